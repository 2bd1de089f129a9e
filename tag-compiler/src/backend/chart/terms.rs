//! The common form of a TAG and a LIG: rules over strings that may have one foot.

use tag_runtime::__private::Spelling;

use crate::backend::trim::TreeSetId;
use crate::collections::Map;
use crate::ids::{IdVec, ids};
use crate::model::{Label, TerminalId};

ids! {
    /// A set of strings, each with the events that it spells. Either all have a foot, or none has.
    TermId;
    /// The terms of a subtree, which only the words of its trees need.
    GuardId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Leaf {
    Nothing,
    Label(Label),
    Terminal(TerminalId),
    /// In a LIG, what stands under the foot is spelt in its place, so the foot spells a hole.
    Foot {
        hole: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    /// Whether `right` goes under the foot of `left`, or else after it.
    pub(super) wraps: bool,
    pub(super) left: TermId,
    pub(super) right: TermId,
    pub(super) spelling: Spelling,
}

impl Rule {
    pub(super) fn sequence(left: TermId, right: TermId) -> Self {
        Self { wraps: false, left, right, spelling: Spelling::InOrder }
    }
}

/// What may adjoin at a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub(super) trees: TreeSetId,
    pub(super) optional: bool,
}

#[derive(Default)]
pub(super) struct Term {
    pub(super) leaf: Option<Leaf>,
    pub(super) rules: Vec<Rule>,
    pub(super) guard: Option<GuardId>,
}

/// The ways to unfold [`Terms::START`] are the grammar's derivations, one for one.
pub(super) struct Terms {
    pub(super) all: IdVec<TermId, Term>,
    /// For each guard, the terminals that open it. `None` opens it always.
    pub(super) guards: IdVec<GuardId, Vec<Option<TerminalId>>>,
    pub(super) rules: usize,
    /// The terms that are needed even if the start does not lead to them.
    pub(super) roots: Vec<TermId>,
    leaves: Map<Leaf, TermId>,
}

impl Terms {
    pub(super) const START: TermId = TermId(0);

    pub(super) fn new() -> Self {
        let (guards, roots, leaves) = Default::default();
        Self { all: vec![Term::default()].into(), guards, rules: 0, roots, leaves }
    }

    pub(super) fn leaf(&mut self, leaf: Leaf) -> TermId {
        *self.leaves.entry(leaf).or_insert_with(|| self.all.push(Term { leaf: Some(leaf), ..Term::default() }))
    }

    /// The leaf of a label, or else of nothing.
    pub(super) fn label(&mut self, label: Option<Label>) -> TermId {
        self.leaf(label.map_or(Leaf::Nothing, Leaf::Label))
    }

    /// A term that has no rules yet.
    pub(super) fn fresh(&mut self, guard: Option<GuardId>) -> TermId {
        self.all.push(Term { guard, ..Term::default() })
    }

    pub(super) fn add(&mut self, target: TermId, rule: Rule) {
        self.all[target].rules.push(rule);
        self.rules += 1;
    }
}
