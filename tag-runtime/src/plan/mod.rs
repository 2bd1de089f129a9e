//! Which engines a parser has, which of them it tries on an input, and how it places an error.

mod columns;
mod engine;
mod incremental;
mod program;
mod runner;
mod tagged;

use alloc::vec::Vec;

pub use self::engine::Engine;
pub(crate) use self::incremental::Feeder;
pub use self::program::Program;
pub(crate) use self::runner::Runner;
pub(crate) use self::tagged::{Misfit, TaggedRunner};
use crate::engine::{Input, Rejection, TracedItem, left, right};
use crate::limits::{Limit, Limits, Meter, Watch};
use crate::unify;

/// What each engine may spend.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub(crate) limits: &'a Limits,
    pub(crate) cancelled: Option<Watch<'a>>,
}

impl<'a> Budget<'a> {
    fn meter(self) -> Meter<'a> {
        Meter::new(self.limits, self.cancelled)
    }
}

/// Why a run gave no answer.
pub(crate) enum Fault {
    Syntax(Rejection),
    /// The input is no sentence, but the search for the place of the error reached a limit.
    Unplaced {
        position: usize,
        limit: Limit,
    },
    Features(unify::Fault),
    Limit {
        position: usize,
        limit: Limit,
    },
}

impl From<(usize, Limit)> for Fault {
    fn from((position, limit): (usize, Limit)) -> Self {
        Self::Limit { position, limit }
    }
}

/// All the items of an automaton whose transitions are written out.
pub(crate) fn trace(input: Input, budget: Budget) -> Result<Vec<TracedItem>, Fault> {
    let trace = if input.machines().left.is_some() { left::trace } else { right::trace };
    Ok(trace(input.machines(), input.tokens, &mut budget.meter())?)
}
