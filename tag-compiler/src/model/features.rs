//! Feature structures, as path equations.

use super::{NodeId, NodeNameId};
use crate::ids::{Interner, ids};

ids! {
    /// The name of a feature.
    FeatureId;
    /// An atomic value.
    AtomId;
    /// A variable. Its scope is one use of one set of equations.
    VariableId;
    /// A set of equations.
    EquationsId;
}

impl EquationsId {
    /// The empty set.
    pub(crate) const NONE: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Features {
    pub(crate) names: Interner<FeatureId, String>,
    pub(crate) atoms: Interner<AtomId, String>,
    /// The first is empty.
    pub(crate) equations: Interner<EquationsId, Vec<Equation>>,
    /// What must hold of the root of a sentence, which they call node 0.
    pub(crate) start: EquationsId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Equation {
    pub(crate) path: Path,
    pub(crate) value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// Any one of these, sorted.
    Atoms(Vec<AtomId>),
    Path(Path),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    pub(crate) origin: Origin,
    pub(crate) features: Vec<FeatureId>,
}

/// The structure at which a path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Top(NodeRef),
    /// A substitution site has one structure, so its bottom is its top.
    Bottom(NodeRef),
    Variable(VariableId),
    /// XMG's structure for the tree as a whole, which the tree and its entry share.
    Interface,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NodeRef {
    /// In a tree's equations, and in those of the start.
    Id(NodeId),
    /// In an entry's. A tree without such a node ignores the equation.
    Named(NodeNameId),
    /// In a form's, the anchor that it fills; in an entry's, the anchor of its first filler.
    Anchor,
}
