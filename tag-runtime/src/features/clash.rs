//! Why features failed to unify.

use alloc::vec::Vec;
use core::fmt;

use super::heap::Value;
use super::refine::DeadEnd;
use super::states::{Failure, Filling, States};
use super::tables::{FeatureTables, Side, Step, StepKind};
use crate::definition::Handle;
use crate::graph::Label;
use crate::limits::{Limit, Meter};
use crate::rule::Rule;
use crate::rules::{Address, Shape};

/// Two values of a feature that do not unify, and where they met.
///
/// Every derivation of the input has some clash. This is one of those that came after the most tokens had been
/// accounted for. In a very ambiguous grammar it may belong to a reading that was not meant.
///
/// ```
/// tag_macros::tag_grammar! {
///     tag English {
///         start S;
///         tree sleeps: S { NP! [agr=[num=sg]] "sleeps" };
///         tree they: NP [agr=[num=pl]] { "they" };
///     }
/// }
///
/// let error = English::recognize("they sleeps").unwrap_err();
/// let clash = error.clash().unwrap();
/// assert_eq!((clash.tree().name(), clash.node(), clash.address().path()), ("sleeps", "NP", &[1][..]));
/// assert_eq!(clash.attached().unwrap().name(), "they");
/// assert_eq!(clash.path().collect::<Vec<_>>(), ["agr", "num"]);
/// assert_eq!(clash.values(), [Some(vec!["sg"]), Some(vec!["pl"])]);
/// ```
#[derive(Clone)]
pub struct Clash {
    definition: Handle,
    tree: Label,
    node: u32,
    meeting: Meeting,
    path: Vec<u32>,
    /// That of the tree, and that of what it met.
    values: [Value; 2],
}

/// What a node's features met.
#[derive(Clone, Copy)]
enum Meeting {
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

impl Clash {
    /// Works out again what happened at a dead end.
    #[cold]
    pub(super) fn new(
        definition: &Handle,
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
        Ok(Self { definition: definition.clone(), tree, node, meeting, path, values })
    }

    fn tables(&self) -> &FeatureTables {
        self.definition.features.as_ref().expect("only features clash")
    }

    /// The elementary tree in which the values met.
    pub fn tree(&self) -> Rule<'_> {
        Rule::of(&self.definition, self.tree)
    }

    /// The label of the node at which they met. It is empty for a terminal or an empty leaf.
    pub fn node(&self) -> &str {
        let nodes = self.definition.rules.nodes(self.tree);
        if matches!(nodes.shape(self.node), Shape::Terminal | Shape::Empty) { "" } else { nodes.symbol(self.node) }
    }

    /// The address of that node in its tree.
    pub fn address(&self) -> Address {
        self.definition.rules.nodes(self.tree).address(self.node)
    }

    /// The tree that was to be substituted or adjoined there. There is none if the node met its own bottom, a
    /// word's features or the start features.
    pub fn attached(&self) -> Option<Rule<'_>> {
        match self.meeting {
            Meeting::Substituted(tree) | Meeting::Adjoined { tree, .. } => Some(Rule::of(&self.definition, tree)),
            _ => None,
        }
    }

    /// The features that lead from the node's structure to the values.
    pub fn path(&self) -> impl ExactSizeIterator<Item = &str> {
        self.path.iter().map(|&name| self.tables().names.get(name as usize))
    }

    /// The value at the node, and the one that it met. Each is the atoms that it may be, in alphabetical order, or
    /// `None` for a structure.
    pub fn values(&self) -> [Option<Vec<&str>>; 2] {
        self.values.each_ref().map(|value| match value {
            Value::Atoms(atoms) => Some(self.tables().atom_names(atoms)),
            Value::Structure | Value::Unset => None,
        })
    }
}

struct Shown<'a>(Option<Vec<&'a str>>);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(atoms) => write!(f, "`{}`", atoms.join("/")),
            None => f.write_str("a structure"),
        }
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let node = if self.node().is_empty() { "a leaf" } else { self.node() };
        write!(f, "feature clash at {node} (address {}) of `{}`: ", self.address(), self.tree())?;
        match self.path.is_empty() {
            true => f.write_str("a value")?,
            false => write!(f, "`{}`", self.path().collect::<Vec<_>>().join("."))?,
        }
        let [own, other] = self.values().map(Shown);
        let rule = |tree| Rule::of(&self.definition, tree);
        match self.meeting {
            Meeting::Substituted(tree) => write!(f, " is {own} there, but {other} in the substituted `{}`", rule(tree)),
            Meeting::Adjoined { tree, at_foot } => {
                let (side, end) = if at_foot { ("bottom", "foot") } else { ("top", "root") };
                write!(f, " is {own} in its {side}, but {other} at the {end} of the adjoined `{}`", rule(tree))
            }
            Meeting::OwnBottom => write!(f, " is {own} in its top, but {other} in its bottom, and nothing adjoins"),
            Meeting::Entry => write!(f, " is {own} there, but {other} in the word's entry"),
            Meeting::Form => write!(f, " is {own} there, but {other} in the word's form"),
            Meeting::Itself => write!(f, " is both {own} and {other}"),
            Meeting::Start => write!(f, " is {own} there, but {other} in the start features"),
        }
    }
}

impl fmt::Debug for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
