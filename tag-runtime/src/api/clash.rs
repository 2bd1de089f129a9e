//! Why features failed to unify.

use alloc::vec::Vec;
use core::fmt;

use super::{Address, Rule};
use crate::tables::{FeatureTables, Handle, NodeKind};
use crate::unify::{Meeting, Mismatch, Value};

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
    mismatch: Mismatch,
}

impl Clash {
    pub(crate) fn new(definition: Handle, mismatch: Mismatch) -> Self {
        Self { definition, mismatch }
    }

    fn tables(&self) -> &FeatureTables {
        self.definition.features.as_ref().expect("only features clash")
    }

    /// The elementary tree in which the values met.
    pub fn tree(&self) -> Rule<'_> {
        Rule::of(&self.definition, self.mismatch.tree)
    }

    /// The label of the node at which they met. It is empty for a terminal or an empty leaf.
    pub fn node(&self) -> &str {
        let (nodes, node) = (self.definition.rules.nodes(self.mismatch.tree), self.mismatch.node);
        if matches!(nodes.kind(node), NodeKind::Terminal | NodeKind::Empty) { "" } else { nodes.symbol(node) }
    }

    /// The address of that node in its tree.
    pub fn address(&self) -> Address {
        Address::of(self.definition.rules.nodes(self.mismatch.tree), self.mismatch.node)
    }

    /// The tree that was to be substituted or adjoined there. There is none if the node met its own bottom, a
    /// word's features or the start features.
    pub fn attached(&self) -> Option<Rule<'_>> {
        match self.mismatch.meeting {
            Meeting::Substituted(tree) | Meeting::Adjoined { tree, .. } => Some(Rule::of(&self.definition, tree)),
            _ => None,
        }
    }

    /// The features that lead from the node's structure to the values.
    pub fn path(&self) -> impl ExactSizeIterator<Item = &str> {
        self.mismatch.path.iter().map(|&name| self.tables().names.get(name as usize))
    }

    /// The value at the node, and the one that it met. Each is the atoms that it may be, in alphabetical order, or
    /// `None` for a structure.
    pub fn values(&self) -> [Option<Vec<&str>>; 2] {
        self.mismatch.values.each_ref().map(|value| match value {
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
        match self.mismatch.path.is_empty() {
            true => f.write_str("a value")?,
            false => write!(f, "`{}`", self.path().collect::<Vec<_>>().join("."))?,
        }
        let [own, other] = self.values().map(Shown);
        let rule = |tree| Rule::of(&self.definition, tree);
        match self.mismatch.meeting {
            Meeting::Substituted(tree) if self.definition.rules.is_sister(tree) => {
                write!(f, " is {own} there, but {other} in the sister `{}`", rule(tree))
            }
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
