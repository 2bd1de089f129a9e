//! What the right-oriented tabulator asks of an automaton, and how plain tables answer it.

use core::hash::Hash;
use core::marker::PhantomData;

use crate::engine::{Filter, Specialised};
use crate::tables::{Index, Label, Machines, RightMove, RightTables, RightTake, Symbol};

/// A right-oriented linear indexed automaton, whose transitions may be computed on demand.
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
    /// Whether a label goes before all that its stack level has recorded, as a rule goes before its children.
    fn labels_lead(machines: &Machines) -> bool;
    /// Whether the symbol can be of use before the rest of the input.
    fn admits(machines: &Machines, filter: &Filter, symbol: Self::Symbol) -> bool;
    /// The transitions with `symbol` on top. Pushes come before pops, so that an item which is pushed under itself
    /// meets itself once.
    fn moves(machines: &Machines, filter: &Filter, symbol: Self::Symbol, each: impl FnMut(Move<Self>));
    /// The target and label of each transition `symbol[.. index] -> target[..]`.
    fn takes(
        machines: &Machines,
        symbol: Self::Symbol,
        index: Self::Index,
        each: impl FnMut(Self::Symbol, Option<Label>),
    );
    /// The key of a symbol that a push leaves below.
    fn key(lower: Self::Symbol) -> Self::Key;
    /// The target of a pop, given the one that its move names.
    fn pop_target(lower: Self::Symbol, named: Self::Symbol) -> Self::Symbol;
}

/// A move of the automaton `A`.
pub(super) type Move<A> =
    RightMove<<A as RightAutomaton>::Symbol, <A as RightAutomaton>::Index, <A as RightAutomaton>::Key>;

/// The automaton of some [`RightTables`].
pub(crate) struct Written<S>(PhantomData<S>);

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
        [Self::tables(machines).start, Self::tables(machines).end]
    }

    #[inline(always)]
    fn labels_lead(machines: &Machines) -> bool {
        Self::tables(machines).labels_lead
    }

    #[inline(always)]
    fn admits(machines: &Machines, filter: &Filter, symbol: Symbol) -> bool {
        filter.may_precede(Self::tables(machines).next.get(symbol.index()))
    }

    #[inline]
    fn moves(machines: &Machines, _: &Filter, symbol: Symbol, mut each: impl FnMut(Move<Self>)) {
        S::with_symbol(
            symbol.0,
            #[inline(always)]
            |symbol| Self::tables(machines).moves.row(symbol as usize).for_each(&mut each),
        );
    }

    #[inline]
    fn takes(machines: &Machines, symbol: Symbol, index: Index, mut each: impl FnMut(Symbol, Option<Label>)) {
        for RightTake { to, label, .. } in Self::tables(machines).takes.find(symbol.index(), index) {
            each(to, label);
        }
    }

    fn key(lower: Symbol) -> Symbol {
        lower
    }

    fn pop_target(_: Symbol, named: Symbol) -> Symbol {
        named
    }
}
