//! Runs a compiled automaton on tokens.
//!
//! Two tabulators, `left` and `right`, serve every strategy, on the one `chart`. A parser that names no strategy also
//! has up to two fast paths, `direct` and `spans`, which give the same derivations but cannot place an error.

mod chart;
mod direct;
mod filter;
mod left;
mod right;
mod runner;
mod spans;
mod store;
mod trace;

use alloc::boxed::Box;

use self::chart::{Tabulation, Tabulator};
use self::direct::{DirectTables, Stacks};
use self::left::{Left, LeftTables};
use self::right::{Lr, LrTables, Right, RightTables, Written};
pub(crate) use self::runner::{Fault, Runner};
use self::spans::{SpanTables, Spans};
pub(crate) use self::trace::trace;
use crate::graph::Graph;
use crate::limits::{Limit, Meter};
use crate::table::{Table, tables};
use crate::tokens::Tokens;

pub(crate) mod exports {
    pub use super::direct::{Action, DirectTables, ListTest};
    pub use super::filter::{Filter, Guards, lookahead_bit};
    pub use super::left::{LeftMove, LeftTables};
    pub use super::right::{
        Lr, LrIndex, LrKey, LrStep, LrSymbol, LrTables, RightAutomaton, RightMove, RightTables, Written,
    };
    pub use super::spans::{Role, SpanShape, SpanTables};
    pub use super::trace::{TracedItem, TracedList, TracedSpan};
    pub use super::{Engine, InMemory, Index, Machines, Specialised, Symbol};
}

/// A stack symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

/// An element of an index list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index(pub u32);

tables! {
    /// The automata of one parser. It has exactly one of `left`, `right` and `lr`.
    pub struct Machines {
        /// How many terminals there are, the end of input included.
        pub terminals: usize,
        /// For each terminal, its class. Lookahead and LR states do not tell the terminals of a class apart.
        pub classes: Table,
        /// Whether the forest keeps the order of the input, by holes. A TAG's puts a subtree after what adjoins at it.
        pub holes: bool,
        /// Whether the automaton is known to read only prefixes of sentences.
        pub correct_prefix: bool,
        /// A left-oriented automaton.
        pub left: Option<LeftTables>,
        /// A right-oriented automaton.
        pub right: Option<RightTables>,
        /// An LR table.
        pub lr: Option<LrTables>,
        /// The fast path for input that leaves no choice.
        pub direct: Option<DirectTables>,
        /// The fast path for sentences of a TAG.
        pub spans: Option<SpanTables>,
    }
}

/// Describes an automaton to the inference rules.
///
/// Generated code returns its own static tables, and for small ones dispatches by a `match` that makes each symbol or
/// rule a constant. The optimiser then reads the tables at compile time, and drops the rules that they never use.
pub trait Specialised: 'static {
    /// Whether the chart logs each inference.
    const TRACES: bool = false;

    /// The tables, which must equal those given.
    #[inline(always)]
    fn machines(given: &Machines) -> &Machines {
        given
    }

    /// Calls `body` with a stack symbol.
    #[inline(always)]
    fn with_symbol<R>(symbol: u32, mut body: impl FnMut(u32) -> R) -> R {
        body(symbol)
    }

    /// Calls `body` with a rule of the direct run.
    #[inline(always)]
    fn with_rule<R>(rule: u32, mut body: impl FnMut(u32) -> R) -> R {
        body(rule)
    }
}

/// Reads whichever tables it is given.
#[derive(Debug)]
pub struct InMemory;

impl Specialised for InMemory {}

/// What a fast path found.
enum Outcome {
    /// With the forest, if that was asked for.
    Accepted(Option<Graph>),
    Rejected,
    Undecided,
}

/// Takes scratch memory, the input, and whether to build the forest. Fails with a position and a limit.
type FastPath<Scratch> = fn(&mut Scratch, &Machines, &Tokens, bool, &mut Meter) -> Result<Outcome, (usize, Limit)>;

/// The code that runs some [`Machines`]. Generated code names only the parts that it needs, and the linker drops the
/// rest.
///
/// The constants are compiled once, in this crate, which keeps unoptimised builds of a user's crate quick.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    tabulator: fn() -> Box<dyn Tabulator>,
    direct: Option<FastPath<Stacks>>,
    spans: Option<FastPath<Spans>>,
}

impl Engine {
    /// Runs [`Machines::left`].
    pub const LEFT: Self = Self::new(left_in_memory);
    /// Runs [`Machines::right`].
    pub const RIGHT: Self = Self::new(right_in_memory);
    /// Runs [`Machines::lr`].
    pub const LR: Self = Self::new(lr_in_memory);

    const fn new(tabulator: fn() -> Box<dyn Tabulator>) -> Self {
        Self { tabulator, direct: None, spans: None }
    }

    /// [`Self::LEFT`], specialised.
    pub const fn left<S: Specialised>() -> Self {
        Self::new(boxed::<Left<S>>)
    }

    /// [`Self::RIGHT`], specialised.
    pub const fn right<S: Specialised>() -> Self {
        Self::new(boxed::<Right<Written<S>>>)
    }

    /// [`Self::LR`], specialised.
    pub const fn lr<S: Specialised>() -> Self {
        Self::new(boxed::<Right<Lr<S>>>)
    }

    /// Also runs [`Machines::direct`].
    pub const fn with_direct(self) -> Self {
        Self { direct: Some(direct_in_memory), ..self }
    }

    /// [`Self::with_direct`], specialised.
    pub const fn with_specialised_direct<S: Specialised>(self) -> Self {
        Self { direct: Some(direct::run::<S>), ..self }
    }

    /// Also runs [`Machines::spans`].
    pub const fn with_spans(self) -> Self {
        Self { spans: Some(spans::run), ..self }
    }

    /// The engine for tables in memory.
    pub fn for_tables(machines: &Machines) -> Self {
        let engine = match machines {
            Machines { left: Some(_), .. } => Self::LEFT,
            Machines { right: Some(_), .. } => Self::RIGHT,
            _ => Self::LR,
        };
        let engine = if machines.direct.is_some() { engine.with_direct() } else { engine };
        if machines.spans.is_some() { engine.with_spans() } else { engine }
    }
}

fn boxed<R: chart::Rules + 'static>() -> Box<dyn Tabulator> {
    Box::new(Tabulation::<R>::new())
}

#[inline(never)]
fn left_in_memory() -> Box<dyn Tabulator> {
    boxed::<Left<InMemory>>()
}

#[inline(never)]
fn right_in_memory() -> Box<dyn Tabulator> {
    boxed::<Right<Written<InMemory>>>()
}

#[inline(never)]
fn lr_in_memory() -> Box<dyn Tabulator> {
    boxed::<Right<Lr<InMemory>>>()
}

#[inline(never)]
fn direct_in_memory(
    stacks: &mut Stacks,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    direct::run::<InMemory>(stacks, machines, tokens, builds_forest, meter)
}
