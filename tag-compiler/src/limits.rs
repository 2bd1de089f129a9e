//! Bounds on the costly steps of reading and compiling a grammar.

use crate::diagnostic::{Diagnostic, Place};

/// A bound that `#[limits(name = value)]` or `tagc --limit name=value` can raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// How deeply trees, feature structures, brackets and includes nest.
    Nesting,
    /// The bytes of all the files of one grammar.
    FileSize,
    /// The pairs of a tree and the words at its anchors, and other products that reading multiplies out.
    Expansion,
    /// The nonterminals of the purified grammar.
    PurityStates,
    /// The states of the LR table.
    LrStates,
    /// The transitions of an automaton, the rules of a grammar made from one, or the steps that analyse index lists.
    Transitions,
    /// The rules or trees that `for` makes, and those that precedence or XMG's choices of categories make.
    Copies,
}

impl Limit {
    /// Every limit.
    pub const ALL: &[Self] = &[
        Self::Nesting,
        Self::FileSize,
        Self::Expansion,
        Self::PurityStates,
        Self::LrStates,
        Self::Transitions,
        Self::Copies,
    ];

    /// The name by which the user raises it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nesting => "nesting",
            Self::FileSize => "file_size",
            Self::Expansion => "expansion",
            Self::PurityStates => "purity_states",
            Self::LrStates => "lr_states",
            Self::Transitions => "transitions",
            Self::Copies => "copies",
        }
    }

    /// The limit of that name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|limit| limit.name() == name)
    }

    fn default_value(self) -> usize {
        match self {
            Self::Nesting => 256,
            Self::FileSize => 256 << 20,
            Self::Expansion => 20_000_000,
            Self::PurityStates => 100_000,
            Self::LrStates => 100_000,
            Self::Transitions => 4_000_000,
            Self::Copies => 100_000,
        }
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits([Option<usize>; Limit::ALL.len()]);

impl Limits {
    /// The bound in force.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize].unwrap_or(limit.default_value())
    }

    /// Changes a bound.
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = Some(value);
    }

    /// These bounds, and those of `fallback` where none was set.
    pub(crate) fn or(self, fallback: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index].or(fallback.0[index])))
    }

    pub(crate) fn check(&self, limit: Limit, used: usize) -> Result<(), Exceeded> {
        let value = self.get(limit);
        if used > value { Err(Exceeded { limit, value, in_lists: false }) } else { Ok(()) }
    }

    /// Bounds the steps of an analysis of index lists.
    pub(crate) fn check_lists(&self, steps: usize) -> Result<(), Exceeded> {
        self.check(Limit::Transitions, steps).map_err(|exceeded| Exceeded { in_lists: true, ..exceeded })
    }
}

/// A step went past its limit.
#[derive(Clone, Copy)]
pub(crate) struct Exceeded {
    limit: Limit,
    value: usize,
    in_lists: bool,
}

impl Exceeded {
    pub(crate) fn at(self, place: Place) -> Diagnostic {
        let subject = match self.limit {
            Limit::Nesting => "the nesting is too deep",
            Limit::FileSize => "the grammar's files are too large",
            Limit::Expansion => "the grammar multiplies out to too many cases",
            Limit::PurityStates => "the purity transform needs too many states",
            Limit::LrStates => "the LR table needs too many states",
            Limit::Transitions if self.in_lists => "the analysis of the index lists needs too many steps",
            Limit::Transitions => "the automaton needs too many transitions",
            Limit::Copies => "`for`, precedence or a choice of categories makes too many copies of rules",
        };
        let name = self.limit.name();
        Diagnostic::error(place, format!("{subject}: the limit `{name}` is {}", self.value))
            .hint(format!("raise it with `#[limits({name} = N)]` on the item, or `tagc --limit {name}=N`"))
    }
}
