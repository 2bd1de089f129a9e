//! Linear indexed grammars, as the user wrote them.

use super::{Code, Name, TerminalId, Weight};
use crate::diagnostic::Place;
use crate::ids::{IdVec, Interner, ids};

ids! {
    /// A nonterminal of a LIG, a node label of a TAG, or a stack symbol of an automaton.
    SymbolId;
    /// An element of an index list.
    IndexId;
    /// One alternative of a LIG.
    RuleId;
}

#[derive(Clone, Debug)]
pub(crate) struct Lig {
    pub(crate) nonterminals: Interner<SymbolId, String>,
    pub(crate) indices: Interner<IndexId, String>,
    pub(crate) start: SymbolId,
    pub(crate) rules: IdVec<RuleId, Rule>,
    /// `type A = T;`
    pub(crate) types: Vec<(SymbolId, Code)>,
}

/// If the left side inherits, exactly one child does; otherwise none does.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) left: Indexed,
    pub(crate) right: Vec<Child>,
    /// `#[name(...)]`
    pub(crate) name: Option<Name>,
    pub(crate) weight: Weight,
    pub(crate) action: Option<Code>,
    pub(crate) place: Place,
}

/// A nonterminal and its index list: `A[.. p q]` or `A[p q]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Indexed {
    pub(crate) symbol: SymbolId,
    /// Whether the list starts with `..`.
    pub(crate) inherits: bool,
    /// The top is last.
    pub(crate) indices: Vec<IndexId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Child {
    pub(crate) kind: ChildKind,
    /// `name:`, for the action.
    pub(crate) binding: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ChildKind {
    Terminal(TerminalId),
    Nonterminal(Indexed),
}
