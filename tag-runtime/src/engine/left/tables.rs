//! A left-oriented automaton, as its tabulator reads it.

use crate::engine::filter::Guards;
use crate::engine::{Index, Symbol};
use crate::table::{Rows, tables};
use crate::tokens::Terminal;

tables! {
    /// An L-LIA, an EPDA in its L-LIA form, or an SD-2SA whose modes and marks are folded into its symbols.
    ///
    /// Labels are stored as one more than their number, with 0 for none.
    pub struct LeftTables {
        /// The first symbol of a run.
        pub start: u32,
        /// The same, or one with the same language that needs fewer items but records no derivations.
        pub start_without_forest: u32,
        /// The exit that ends a run.
        pub end: u32,
        /// For each symbol, its encoded [`LeftMove`]s.
        pub moves: Rows,
        /// For each index, `[source, target, label]`, sorted.
        pub pops: Rows,
        /// For each symbol that lies under another, `[exit, target, terminal, index, label]`, sorted. The index is
        /// the one that a two-stack automaton erases or writes back.
        pub returns: Rows,
        /// Whether a level may end with its list unpopped, and must return from each push and pop by a transition.
        pub two_stacks: bool,
        /// Whether a pop that leaves the empty list stays in its item, as in the paper.
        pub pops_in_place: bool,
        /// The filters.
        pub guards: Guards,
    }
}

/// What a symbol on top of the stack can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum LeftMove {
    /// `Y[..] -read-> to[..]`
    Swap { to: Symbol, read: Terminal, label: u32 },
    /// The same, if the list is empty.
    SwapAtBottom { to: Symbol, read: Terminal, label: u32 },
    /// `Y[..] -> lower[..] to[]`
    Call { to: Symbol, lower: Symbol, label: u32 },
    /// `Y[..] -> lower[] to[..]`
    Pass { to: Symbol, lower: Symbol, label: u32 },
    /// `Y[..] -> to[.. index]`. Only a two-stack automaton leaves `lower` behind.
    Push { to: Symbol, index: Index, lower: Symbol, label: u32 },
    /// `Y[.. p] -> Z[..]`, for each of the symbol's pops. Only a two-stack automaton leaves `lower` behind.
    Pop { lower: Symbol },
    /// The level can end. `sealed` is a copy of the symbol that can do nothing else: what a pop or push hands back
    /// must not move again, or that move would count both inside and outside it.
    Exit { sealed: Symbol },
}

impl LeftMove {
    /// Its record in [`LeftTables::moves`].
    pub fn encode(self) -> [u32; 5] {
        match self {
            Self::Swap { to, read, label } => [0, to.0, read.0, 0, label],
            Self::SwapAtBottom { to, read, label } => [1, to.0, read.0, 0, label],
            Self::Call { to, lower, label } => [2, to.0, 0, lower.0, label],
            Self::Pass { to, lower, label } => [3, to.0, 0, lower.0, label],
            Self::Push { to, index, lower, label } => [4, to.0, index.0, lower.0, label],
            Self::Pop { lower } => [5, 0, 0, lower.0, 0],
            Self::Exit { sealed } => [6, sealed.0, 0, 0, 0],
        }
    }

    #[inline(always)]
    pub(super) fn decode([kind, to, operand, lower, label]: [u32; 5]) -> Self {
        let (to, lower) = (Symbol(to), Symbol(lower));
        match kind {
            0 => Self::Swap { to, read: Terminal(operand), label },
            1 => Self::SwapAtBottom { to, read: Terminal(operand), label },
            2 => Self::Call { to, lower, label },
            3 => Self::Pass { to, lower, label },
            4 => Self::Push { to, index: Index(operand), lower, label },
            5 => Self::Pop { lower },
            _ => Self::Exit { sealed: to },
        }
    }
}
