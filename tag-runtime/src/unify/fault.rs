//! Why the unifier left no derivation.

use alloc::vec::Vec;

use super::heap::Value;
use super::refine::DeadEnd;
use super::states::{Failure, Filling, States};
use crate::limits::{Limit, Meter};
use crate::tables::features::Step;
use crate::tables::{FeatureTables, Label, Side, StepKind};

pub(crate) enum Fault {
    /// `position` is the first token of what did not fit.
    Clash {
        position: usize,
        mismatch: Mismatch,
    },
    Limit(Limit),
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Two values that do not unify, and the node of a tree at which they met.
#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(crate) tree: Label,
    pub(crate) node: u32,
    pub(crate) meeting: Meeting,
    pub(crate) path: Vec<u32>,
    /// That of the tree, and that of what it met.
    pub(crate) values: [Value; 2],
}

/// What a node's features met.
#[derive(Clone, Copy)]
pub(crate) enum Meeting {
    Substituted(Label),
    Adjoined {
        tree: Label,
        at_foot: bool,
    },
    OwnBottom,
    Entry,
    Form,
    /// The equations of the tree, or of an entry without words, before any slot.
    Itself,
    Start,
}

impl Mismatch {
    /// Works out again what happened at a dead end.
    #[cold]
    pub(super) fn new(
        tables: &FeatureTables,
        states: &mut States,
        &DeadEnd { state, filling, .. }: &DeadEnd,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let Failure { conflict, port, cells } = states.failure(tables, state, filling, meter)?;
        let (_, mut path) = states.heap.path(&cells, conflict).expect("a conflict lies within what was unified");
        let mut values = conflict.0.map(|end| states.heap.value(end));
        let label = |step: Step| Label(tables.step_labels.get(step.index()));
        let (mut tree, mut node) = (label(state.step), tables.step_nodes.get(state.step.index()));
        let meeting = match (tables.kind(state.step), filling) {
            (_, Filling::Derivation(root)) if tree == Label::NO_ADJUNCTION => {
                tree = label(root.step);
                values.reverse();
                Meeting::Start
            }
            (StepKind::Substitute, Filling::Derivation(other)) => Meeting::Substituted(label(other.step)),
            (_, Filling::Derivation(other)) => Meeting::Adjoined { tree: label(other.step), at_foot: port == 1 },
            (StepKind::Adjoin, _) => Meeting::OwnBottom,
            (kind, _) => {
                let side = Side(path.remove(0));
                if port == 0 {
                    node = side.node();
                    if kind == StepKind::Begin { Meeting::Itself } else { Meeting::Entry }
                } else {
                    let steps = (tables.first_steps.get(tree.0 as usize)..).map(Step);
                    let mut anchors =
                        steps.filter(|&step| matches!(tables.kind(step), StepKind::Keep | StepKind::LookUp));
                    node = tables.step_nodes.get(anchors.nth(port - 1).expect("a form has an anchor").index());
                    Meeting::Form
                }
            }
        };
        Ok(Self { tree, node, meeting, path, values })
    }
}
