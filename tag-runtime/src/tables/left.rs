//! A left-oriented automaton, as its tabulator reads it.

use super::{Field, Index, Label, Record, Rows, Symbol, Table, Terminal, Wide, records, tables};

tables! {
    /// An L-LIA, an EPDA in its L-LIA form, or an SD-2SA whose modes and marks are folded into its symbols.
    pub struct LeftTables {
        /// The first symbol of a run.
        pub start: Symbol,
        /// The exit that ends a run.
        pub end: Symbol,
        /// For each symbol, its moves.
        pub moves: Rows<LeftMove>,
        /// For each index, its pops, sorted.
        pub pops: Rows<LeftPop>,
        /// For each symbol that lies under another, the returns to it, sorted.
        pub returns: Rows<LeftReturn>,
        /// For each symbol that lies under another, the one exit that it takes, if it takes no other. Without prediction
        /// all callers wait for the same level, and are found by this. With prediction it is empty.
        pub awaits: Table<Option<Symbol>>,
        /// Whether a level may end with its list unpopped, and must return from each push and pop by a transition.
        pub two_stacks: bool,
        /// Whether a pop that leaves the empty list stays in its item, as in the paper.
        pub pops_in_place: bool,
        /// If a call leaves this symbol below, it is the last thing that its level does. Unless the forest is wanted, it
        /// then needs no level of its own, which keeps right recursion linear.
        pub tail: Option<Symbol>,
        /// The filters.
        pub guards: Guards,
    }
}

impl LeftTables {
    #[inline]
    pub(crate) fn awaited(&self, lower: Symbol) -> Option<Symbol> {
        if self.awaits.is_empty() { None } else { self.awaits.get(lower.index()) }
    }
}

tables! {
    /// What must be true of the rest of the input when a symbol is on top of the stack.
    pub struct Guards {
        /// For each symbol, the lookahead bits of the terminals that can come next.
        pub next: Wide,
        /// For each symbol, some terminals that must still come.
        pub needs: Rows<Terminal>,
    }
}

records! {
    /// `from[.. p] -> to[..]`
    pub struct LeftPop {
        /// The symbol that pops.
        pub from: Symbol,
        /// What it becomes.
        pub to: Symbol,
        /// What the forest records.
        pub label: Option<Label>,
    }

    /// `W[..] exit[] -read-> to[..]`
    pub struct LeftReturn {
        /// The symbol with which the level above ends.
        pub exit: Symbol,
        /// What the lower symbol becomes.
        pub to: Symbol,
        /// What it reads.
        pub read: Option<Terminal>,
        /// The index that a two-stack automaton erases or writes back.
        pub index: Index,
        /// What the forest records.
        pub label: Option<Label>,
    }
}

/// What a symbol on top of the stack can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum LeftMove {
    /// `Y[..] -read-> to[..]`
    Swap { to: Symbol, read: Option<Terminal>, label: Option<Label> },
    /// The same, if the list is empty.
    SwapAtBottom { to: Symbol, read: Option<Terminal>, label: Option<Label> },
    /// `Y[..] -> lower[..] to[]`
    Call { to: Symbol, lower: Symbol, label: Option<Label> },
    /// `Y[..] -> lower[] to[..]`
    Pass { to: Symbol, lower: Symbol, label: Option<Label> },
    /// `Y[..] -> to[.. index]`. Only a two-stack automaton leaves `lower` behind.
    Push { to: Symbol, index: Index, lower: Symbol, label: Option<Label> },
    /// `Y[.. p] -> Z[..]`, for each of the symbol's pops. Only a two-stack automaton leaves `lower` behind.
    Pop { lower: Symbol },
    /// The level can end. `sealed` is a copy of the symbol that can do nothing else: what a pop or push hands back
    /// must not move again, or that move would count both inside and outside it.
    Exit { sealed: Symbol },
}

records! {
    /// The fields of every kind of [`LeftMove`].
    #[derive(Default)]
    struct Stored {
        kind: u32,
        to: Symbol,
        /// What is read or pushed.
        operand: u32,
        lower: Symbol,
        label: Option<Label>,
    }
}

impl Record for LeftMove {
    type Key = u32;
    const FIELDS: usize = Stored::FIELDS;

    fn write(self, entries: &mut alloc::vec::Vec<u32>) {
        let unused = Stored::default();
        let stored = match self {
            Self::Swap { to, read, label } => Stored { kind: 0, to, operand: read.encode(), label, ..unused },
            Self::SwapAtBottom { to, read, label } => Stored { kind: 1, to, operand: read.encode(), label, ..unused },
            Self::Call { to, lower, label } => Stored { kind: 2, to, lower, label, ..unused },
            Self::Pass { to, lower, label } => Stored { kind: 3, to, lower, label, ..unused },
            Self::Push { to, index, lower, label } => Stored { kind: 4, to, operand: index.encode(), lower, label },
            Self::Pop { lower } => Stored { kind: 5, lower, ..unused },
            Self::Exit { sealed } => Stored { kind: 6, to: sealed, ..unused },
        };
        stored.write(entries);
    }

    #[inline(always)]
    fn read(entry: impl Fn(usize) -> u32) -> Self {
        let Stored { kind, to, operand, lower, label } = Stored::read(entry);
        match kind {
            0 => Self::Swap { to, read: Field::decode(operand), label },
            1 => Self::SwapAtBottom { to, read: Field::decode(operand), label },
            2 => Self::Call { to, lower, label },
            3 => Self::Pass { to, lower, label },
            4 => Self::Push { to, index: Field::decode(operand), lower, label },
            5 => Self::Pop { lower },
            _ => Self::Exit { sealed: to },
        }
    }
}
