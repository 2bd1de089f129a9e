//! What the right-oriented tabulator asks of an automaton, and the answers of one whose transitions are written out.

use alloc::boxed::Box;
use core::hash::Hash;

use super::{Head, Item, Right, Taking};
use crate::engine::tabulation::{Column, Found, Known, Tabulation};
use crate::engine::{Filter, Tabulator};
use crate::tables::{Index, Label, Machines, RightMove, RightTables, RightTake, Symbol, Terminal};

/// A right-oriented linear indexed automaton, whose transitions may be computed on demand.
pub trait RightAutomaton: Copy + Send + Sync + 'static {
    /// A stack symbol.
    type Symbol: Copy + Eq + Hash + Send + Sync;
    /// An element of an index list.
    type Index: Copy + Eq + Hash + Send + Sync;
    /// What a pop needs to know of the lower symbol in order to apply.
    type Key: Copy + Eq + Hash + Send + Sync;

    /// The first and last symbol of a run.
    fn start_and_end(machines: &Machines) -> [Self::Symbol; 2];
    /// Whether a label goes before all that its stack level has recorded, as a rule goes before its children.
    fn labels_lead(machines: &Machines) -> bool;
    /// Whether the symbol can be of use before the rest of the input.
    fn admits(&self, machines: &Machines, filter: &Filter, symbol: Self::Symbol) -> bool;
    /// Whether two inferences can give the same item with the symbol.
    fn merges(&self, symbol: Self::Symbol) -> bool;
    /// Makes the transitions of the symbol on top, but for those that take an index.
    fn moves(rules: &mut Right<Self>, column: &mut Column<Right<Self>>, found: Found<Item<Self::Symbol>>);
    /// Makes those that take this one.
    fn takes(rules: &mut Right<Self>, column: &mut Column<Right<Self>>, taking: Taking<Self::Symbol, Self::Index>);
    /// The key of a symbol that a push leaves below.
    fn key(lower: Self::Symbol) -> Self::Key;
    /// The target of a pop, given the one that its move names.
    fn pop_target(lower: Self::Symbol, named: Self::Symbol) -> Self::Symbol;
}

/// A move of the automaton `A`.
pub(super) type Move<A> =
    RightMove<<A as RightAutomaton>::Symbol, <A as RightAutomaton>::Index, <A as RightAutomaton>::Key>;

/// An R-LIA, as functions that call the [`RightRules`] for its transitions.
///
/// For a small automaton the compiler writes them, with a function for each symbol.
#[derive(Clone, Copy, Debug)]
pub struct RightCode {
    /// What is known of each symbol, or of none.
    pub symbols: &'static [Known],
    /// Makes the moves of the symbol on top.
    pub moves: fn(&mut RightRules, &mut RightColumn, RightItem),
    /// Makes the transitions that take the index on top of its list.
    pub takes: fn(&mut RightRules, &mut RightColumn, RightTaking),
}

/// The inference rules for an R-LIA.
pub type RightRules = Right<RightCode>;
/// The column that they fill.
pub type RightColumn<'a> = Column<'a, RightRules>;
/// An item on which they work.
pub type RightItem = Found<Item<Symbol>>;
/// One whose list is not empty.
pub type RightTaking = Taking<Symbol, Index>;

impl RightCode {
    /// Reads the transitions from the [`RightTables`].
    pub const TABLES: Self = Self { symbols: &[], moves, takes };
}

#[inline]
fn tables(machines: &Machines) -> &RightTables {
    machines.right.as_ref().expect("this engine is chosen for right-oriented tables")
}

fn moves(rules: &mut RightRules, column: &mut RightColumn, found: RightItem) {
    rules.apply_all(column, found, tables(column.machines).moves.row(found.symbol().index()));
}

fn takes(rules: &mut RightRules, column: &mut RightColumn, taking: RightTaking) {
    let (symbol, index) = taking.top();
    for RightTake { to, label, .. } in tables(column.machines).takes.find(symbol.index(), index) {
        rules.take(column, taking, to, label);
    }
}

impl RightAutomaton for RightCode {
    type Symbol = Symbol;
    type Index = Index;
    type Key = Symbol;

    fn start_and_end(machines: &Machines) -> [Symbol; 2] {
        [tables(machines).start, tables(machines).end]
    }

    #[inline]
    fn labels_lead(machines: &Machines) -> bool {
        tables(machines).labels_lead
    }

    #[inline]
    fn admits(&self, machines: &Machines, filter: &Filter, symbol: Symbol) -> bool {
        let known = self.symbols.get(symbol.index());
        filter.may_precede(known.map_or_else(|| tables(machines).next.get(symbol.index()), |known| known.next))
    }

    #[inline]
    fn merges(&self, symbol: Symbol) -> bool {
        self.symbols.get(symbol.index()).is_none_or(|known| known.merges)
    }

    #[inline]
    fn moves(rules: &mut RightRules, column: &mut RightColumn, found: RightItem) {
        (rules.automaton.moves)(rules, column, found);
    }

    #[inline]
    fn takes(rules: &mut RightRules, column: &mut RightColumn, taking: RightTaking) {
        (rules.automaton.takes)(rules, column, taking);
    }

    fn key(lower: Symbol) -> Symbol {
        lower
    }

    fn pop_target(_: Symbol, named: Symbol) -> Symbol {
        named
    }
}

/// The rules as generated code calls them. Since these are not generic, a user's crate need not compile them again.
impl RightRules {
    /// A tabulator that runs this code.
    pub fn tabulator(code: RightCode) -> Box<dyn Tabulator> {
        Box::new(Tabulation::new(Self::new(code)))
    }

    /// `Y[..] -read-> to[..]`
    #[inline(never)]
    pub fn keep(&mut self, column: &mut RightColumn, found: RightItem, to: Target) {
        self.keep_list(column, found, to);
    }

    /// Files the item under its head. Only the first item of a head needs to make its puts.
    #[inline(never)]
    pub fn head(&mut self, column: &mut RightColumn, found: RightItem) -> Option<Head> {
        self.enter_head(column, found)
    }

    /// `Y[..] -> to[.. index]`
    #[inline(never)]
    pub fn put(&mut self, column: &mut RightColumn, head: Head, index: Index, to: Symbol, label: Option<Label>) {
        self.put_index(column, head, index, to, label);
    }

    /// `Y[.. index] -> to[..]`
    #[inline(never)]
    pub fn take(&mut self, column: &mut RightColumn, taking: RightTaking, to: Symbol, label: Option<Label>) {
        self.take_index(column, taking, to, label);
    }

    /// `Y[..] -read-> lower[..] upper[]`
    #[inline(never)]
    pub fn push(&mut self, column: &mut RightColumn, found: RightItem, lower: Target, upper: Symbol) {
        self.push_level(column, found, lower, upper);
    }

    /// `lower[..] Y[] -read-> to[..]`, or unless the lower inherits, `lower[] Y[..] -read-> to[..]`
    #[inline(never)]
    pub fn pop(&mut self, column: &mut RightColumn, found: RightItem, lower: Symbol, lower_inherits: bool, to: Target) {
        self.pop_level(column, found, lower, lower_inherits, to);
    }
}

/// The symbol to which a transition leads, what it reads, and what the forest records.
#[derive(Clone, Copy, Debug)]
pub struct Target<S = Symbol>(pub S, pub Option<Terminal>, pub Option<Label>);
