//! The engines, each of which runs some tables on tokens and knows no other.
//!
//! Two tabulators, `left` and `right`, serve every strategy, on the one `tabulation`. The fast paths, `direct` and
//! `spans`, give the same derivations but cannot place an error.

pub(crate) mod direct;
mod filter;
pub(crate) mod left;
pub(crate) mod right;
pub(crate) mod spans;
mod store;
mod tabulation;
mod trace;

pub use self::filter::Filter;
pub(crate) use self::filter::{Occurrences, Sight};
pub(crate) use self::tabulation::Tabulator;
pub use self::trace::{TracedItem, TracedList, TracedSpan};
use crate::forest::Graph;
use crate::tables::Machines;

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
pub(crate) enum Outcome {
    /// With the forest, if that was asked for.
    Accepted(Option<Graph>),
    Rejected,
    Undecided,
}
