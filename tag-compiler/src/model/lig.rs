//! Linear indexed grammars, with the user's repetitions, groups, precedence and loops rewritten as plain rules.

use super::{Code, Reduction, TerminalId, TypeId, Types, Weight};
use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{Id, IdVec, Interner, ids};

ids! {
    /// A nonterminal of a LIG, a node label of a TAG, or a stack symbol of an automaton.
    SymbolId;
    /// An element of an index list.
    IndexId;
    /// One plain rule of a LIG.
    RuleId;
    /// One alternative as the user wrote it.
    WrittenId;
    /// What some rules of repetitions or groups compute.
    HelperId;
}

#[derive(Clone, Debug)]
pub(crate) struct Lig {
    pub(crate) nonterminals: Interner<SymbolId, String>,
    pub(crate) indices: Interner<IndexId, String>,
    pub(crate) start: SymbolId,
    pub(crate) rules: IdVec<RuleId, Rule>,
    pub(crate) written: IdVec<WrittenId, Written>,
    /// Each comes after those whose values it takes.
    pub(crate) helpers: IdVec<HelperId, Reduction>,
    pub(crate) types: Types,
    /// The type of the start symbol.
    pub(crate) value: TypeId,
    /// `type A = T;`
    pub(crate) declared: Vec<(SymbolId, Code)>,
    /// The nonterminals that stand for `X?`, `X+` and the like.
    pub(crate) repetitions: Vec<Repetition>,
    /// Warnings of alternatives that an action seems to have swallowed. They explain an empty language.
    pub(crate) swallowed: Vec<Diagnostic>,
}

/// If the left side inherits, exactly one child does; otherwise none does.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) left: Indexed,
    pub(crate) right: Vec<ChildKind>,
    pub(crate) weight: Weight,
    pub(crate) role: Role,
}

/// Why a rule is there.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    /// It is the user's, or one of its copies for a token of a `for` or a level of precedence.
    Written(WrittenId),
    /// It is part of a repetition or group, first met in `owner`. Derivations hide it.
    Helper {
        id: HelperId,
        owner: WrittenId,
        /// Whether it can be used over and over without reading, so that rankings must count it to come to an end.
        may_idle: bool,
    },
    /// It leads from one level of precedence to the next, and leaves no trace in a forest.
    Link,
}

impl Rule {
    /// The user's rule that it is, or is part of. A link has none.
    pub(crate) fn owner(&self) -> Option<WrittenId> {
        match self.role {
            Role::Written(id) | Role::Helper { owner: id, .. } => Some(id),
            Role::Link => None,
        }
    }

    /// Whether it counts where the fewest rules win.
    pub(crate) fn counts(&self) -> bool {
        matches!(self.role, Role::Written(_) | Role::Helper { may_idle: true, .. })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) name: String,
    /// Whether `#[name(...)]` gave it that name.
    pub(crate) is_named: bool,
    /// Its sides before precedence; in a `for`, those for the first token.
    pub(crate) left: Indexed,
    pub(crate) right: Vec<ChildKind>,
    pub(crate) reduction: Reduction,
}

#[derive(Clone, Debug)]
pub(crate) struct Repetition {
    pub(crate) symbol: SymbolId,
    /// Its one nonterminal or terminal that must not be empty, or the two that must not both be.
    pub(crate) parts: Vec<ChildKind>,
    /// Whether it goes on without a bound or a separator.
    pub(crate) is_run: bool,
    pub(crate) place: Place,
}

impl Lig {
    /// Whether each rule is one that the user wrote.
    pub(crate) fn is_plain(&self) -> bool {
        let is_own = |(id, rule): (RuleId, &Rule)| matches!(rule.role, Role::Written(own) if own.index() == id.index());
        self.rules.enumerate().all(is_own)
    }

    /// `A`, or `A[.. p q]`
    pub(crate) fn spelling(&self, indexed: &Indexed) -> String {
        let indices = indexed.indices.iter().map(|&index| self.indices[index].as_str());
        let list: Vec<_> = indexed.inherits.then_some("..").into_iter().chain(indices).gather();
        let name = &self.nonterminals[indexed.symbol];
        if list.is_empty() { name.clone() } else { format!("{name}[{}]", list.join(" ")) }
    }

    /// The number by which generated code knows what a helper computes. The user's rules come first.
    pub(crate) fn helper_number(&self, helper: HelperId) -> usize {
        self.written.len() + helper.index()
    }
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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ChildKind {
    Terminal(TerminalId),
    Nonterminal(Indexed),
}

impl ChildKind {
    pub(crate) fn nonterminal(&self) -> Option<&Indexed> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(indexed) => Some(indexed),
        }
    }
}
