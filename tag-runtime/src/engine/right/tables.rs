//! What the right-oriented tabulator asks of an automaton, and the plain tables that answer it.

use core::hash::Hash;
use core::marker::PhantomData;

use crate::engine::filter::Filter;
use crate::engine::{Index, Machines, Specialised, Symbol};
use crate::table::{Rows, Wide, tables};
use crate::tokens::Terminal;

/// A right-oriented linear indexed automaton, whose transitions may be computed on demand.
///
/// Labels are one more than their number, with 0 for none.
pub trait RightAutomaton: 'static {
    /// A stack symbol.
    type Symbol: Copy + Eq + Hash + Send;
    /// An element of an index list.
    type Index: Copy + Eq + Hash + Send;
    /// What a pop needs to know of the lower symbol in order to apply.
    type Key: Copy + Eq + Hash + Send;
    /// Whether the chart logs each inference.
    const TRACES: bool = false;

    /// The first and last symbol of a run.
    fn start_and_end(machines: &Machines) -> [Self::Symbol; 2];
    /// Whether a label goes before all that its stack cell has recorded, as a rule goes before its children.
    fn labels_lead(machines: &Machines) -> bool;
    /// Whether the symbol can be of use before the rest of the input.
    fn admits(machines: &Machines, filter: &Filter, symbol: Self::Symbol) -> bool;
    /// The transitions with `symbol` on top. Pushes come before pops, so that an item which is pushed under itself
    /// meets itself once.
    fn moves(machines: &Machines, filter: &Filter, symbol: Self::Symbol, each: impl FnMut(RightMove<Self>));
    /// The target and label of each transition `symbol[.. index] -> target[..]`.
    fn takes(machines: &Machines, symbol: Self::Symbol, index: Self::Index, each: impl FnMut(Self::Symbol, u32));
    /// The key of a symbol that a push leaves below.
    fn key(lower: Self::Symbol) -> Self::Key;
    /// The target of a pop, given the one that its move names.
    fn pop_target(lower: Self::Symbol, named: Self::Symbol) -> Self::Symbol;
}

/// What a symbol `Y` on top of the stack can do.
#[allow(missing_docs)]
pub enum RightMove<A: RightAutomaton + ?Sized> {
    /// `Y[..] -read-> to[..]`
    Keep { to: A::Symbol, read: Terminal, label: u32 },
    /// `Y[..] -> to[.. index]`
    Put { to: A::Symbol, index: A::Index, label: u32 },
    /// `Y[..] -read-> lower[..] upper[]`
    Push { lower: A::Symbol, upper: A::Symbol, read: Terminal, label: u32 },
    /// `R[..] Y[] -read-> to[..]` or `R[] Y[..] -read-> to[..]`, for each `R` with this key.
    Pop { lower: A::Key, lower_inherits: bool, to: A::Symbol, read: Terminal, label: u32 },
}

tables! {
    /// An R-LIA with all its transitions written out.
    pub struct RightTables {
        /// The first symbol of a run.
        pub start: u32,
        /// The last.
        pub end: u32,
        /// For each symbol, its encoded [`RightMove`]s.
        pub moves: Rows,
        /// For each symbol, `[index, target, label]`, sorted.
        pub takes: Rows,
        /// See [`RightAutomaton::labels_lead`].
        pub labels_lead: bool,
        /// For each symbol, the lookahead bits of the terminals that can come next.
        pub next: Wide,
    }
}

/// The automaton of some [`RightTables`].
pub struct Written<S>(PhantomData<S>);

impl<S: Specialised> RightMove<Written<S>> {
    /// Its record in [`RightTables::moves`].
    pub fn encode(self) -> [u32; 5] {
        match self {
            Self::Keep { to, read, label } => [0, to.0, 0, read.0, label],
            Self::Put { to, index, label } => [1, to.0, index.0, 0, label],
            Self::Push { lower, upper, read, label } => [2, upper.0, lower.0, read.0, label],
            Self::Pop { lower, lower_inherits, to, read, label } => {
                [3 + u32::from(lower_inherits), to.0, lower.0, read.0, label]
            }
        }
    }

    #[inline(always)]
    fn decode([kind, to, operand, read, label]: [u32; 5]) -> Self {
        let (to, lower, read) = (Symbol(to), Symbol(operand), Terminal(read));
        match kind {
            0 => Self::Keep { to, read, label },
            1 => Self::Put { to, index: Index(operand), label },
            2 => Self::Push { lower, upper: to, read, label },
            _ => Self::Pop { lower, lower_inherits: kind == 4, to, read, label },
        }
    }
}

impl<S: Specialised> Written<S> {
    #[inline(always)]
    fn tables(machines: &Machines) -> &RightTables {
        S::machines(machines).right.as_ref().expect("this engine is chosen for right-oriented tables")
    }
}

impl<S: Specialised> RightAutomaton for Written<S> {
    type Symbol = Symbol;
    type Index = Index;
    type Key = Symbol;
    const TRACES: bool = S::TRACES;

    fn start_and_end(machines: &Machines) -> [Symbol; 2] {
        [Self::tables(machines).start, Self::tables(machines).end].map(Symbol)
    }

    #[inline(always)]
    fn labels_lead(machines: &Machines) -> bool {
        Self::tables(machines).labels_lead
    }

    #[inline(always)]
    fn admits(machines: &Machines, filter: &Filter, symbol: Symbol) -> bool {
        filter.may_precede(Self::tables(machines).next.get(symbol.0 as usize))
    }

    #[inline]
    fn moves(machines: &Machines, _: &Filter, symbol: Symbol, mut each: impl FnMut(RightMove<Self>)) {
        S::with_symbol(
            symbol.0,
            #[inline(always)]
            |symbol| Self::tables(machines).moves.records(symbol as usize).map(RightMove::decode).for_each(&mut each),
        );
    }

    #[inline]
    fn takes(machines: &Machines, symbol: Symbol, index: Index, mut each: impl FnMut(Symbol, u32)) {
        for [_, to, label] in Self::tables(machines).takes.find(symbol.0 as usize, index.0) {
            each(Symbol(to), label);
        }
    }

    fn key(lower: Symbol) -> Symbol {
        lower
    }

    fn pop_target(_: Symbol, named: Symbol) -> Symbol {
        named
    }
}
