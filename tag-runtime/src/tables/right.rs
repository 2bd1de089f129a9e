//! A right-oriented automaton, as its tabulator reads it.

use super::{Field, Index, Label, Record, Rows, Symbol, Terminal, Wide, records, tables};

/// What a symbol `Y` on top of the stack can do. An automaton that computes its moves has its own types of
/// symbol, index and key.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum RightMove<S = Symbol, I = Index, K = Symbol> {
    /// `Y[..] -read-> to[..]`
    Keep { to: S, read: Option<Terminal>, label: Option<Label> },
    /// `Y[..] -> to[.. index]`
    Put { to: S, index: I, label: Option<Label> },
    /// `Y[..] -read-> lower[..] upper[]`
    Push { lower: S, upper: S, read: Option<Terminal>, label: Option<Label> },
    /// `R[..] Y[] -read-> to[..]` or `R[] Y[..] -read-> to[..]`, for each `R` with this key.
    Pop { lower: K, lower_inherits: bool, to: S, read: Option<Terminal>, label: Option<Label> },
}

tables! {
    /// An R-LIA with all its transitions written out.
    pub struct RightTables {
        /// The first symbol of a run.
        pub start: Symbol,
        /// The last.
        pub end: Symbol,
        /// For each symbol, its moves, sorted.
        pub moves: Rows<RightMove>,
        /// For each symbol, its takes, sorted.
        pub takes: Rows<RightTake>,
        /// Whether a label goes before all that its stack level has recorded, as a rule goes before its children.
        pub labels_lead: bool,
        /// For each symbol, the lookahead bits of the terminals that can come next.
        pub next: Wide,
    }
}

records! {
    /// `Y[.. index] -> to[..]`
    pub struct RightTake {
        /// The index that is taken off the list.
        pub index: Index,
        /// What the symbol becomes.
        pub to: Symbol,
        /// What the forest records.
        pub label: Option<Label>,
    }

    /// The fields of every kind of [`RightMove`].
    struct Stored {
        kind: u32,
        to: Symbol,
        /// The index or the lower symbol.
        operand: u32,
        read: Option<Terminal>,
        label: Option<Label>,
    }
}

/// Pushes sort before pops, as the tabulator needs.
impl Record for RightMove {
    type Key = u32;
    const FIELDS: usize = Stored::FIELDS;

    fn write(self, entries: &mut alloc::vec::Vec<u32>) {
        let stored = match self {
            Self::Keep { to, read, label } => Stored { kind: 0, to, operand: 0, read, label },
            Self::Put { to, index, label } => Stored { kind: 1, to, operand: index.encode(), read: None, label },
            Self::Push { lower, upper, read, label } => {
                Stored { kind: 2, to: upper, operand: lower.encode(), read, label }
            }
            Self::Pop { lower, lower_inherits, to, read, label } => {
                Stored { kind: 3 + u32::from(lower_inherits), to, operand: lower.encode(), read, label }
            }
        };
        stored.write(entries);
    }

    #[inline(always)]
    fn read(entry: impl Fn(usize) -> u32) -> Self {
        let Stored { kind, to, operand, read, label } = Stored::read(entry);
        match kind {
            0 => Self::Keep { to, read, label },
            1 => Self::Put { to, index: Field::decode(operand), label },
            2 => Self::Push { lower: Field::decode(operand), upper: to, read, label },
            _ => Self::Pop { lower: Field::decode(operand), lower_inherits: kind == 4, to, read, label },
        }
    }
}
