//! Takes tagged input through the chart and the unifier. Only the calls for such input lead here, so no other parser
//! links it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Budget, Fault};
use crate::engine::chart::tagged::TaggedChart;
use crate::engine::{Goal, Input};
use crate::forest::Graph;
use crate::limits::Limit;
use crate::unify::{Check, Unifier};

/// Scratch memory.
#[derive(Default)]
pub(crate) struct TaggedRunner {
    chart: TaggedChart,
    checker: Option<Box<dyn Check>>,
}

/// Why tagged input has no derivation, features aside.
pub(crate) enum Misfit {
    /// None of the trees of the token at this position can read it.
    Token(usize),
    Sentence,
}

/// The chart works from right to left, so no part of the input is settled when it stops.
fn stopped(limit: Limit) -> Fault {
    Fault::Limit { position: 0, limit }
}

impl TaggedRunner {
    /// A forest that has what the goal asks for.
    pub(crate) fn run(
        &mut self,
        input: Input,
        goal: Goal,
        unifier: Option<Unifier>,
        budget: Budget,
    ) -> Result<Result<Graph, Misfit>, Fault> {
        let mut run = self.chart.start(input, budget.meter()).map_err(stopped)?;
        if let Some(position) = run.unreadable_token() {
            return Ok(Err(Misfit::Token(position)));
        }
        let forest = run.forest(if unifier.is_some() { Goal::Forest } else { goal }).map_err(stopped)?;
        match (forest, unifier) {
            (Some(forest), Some(unifier)) => {
                let checker = self.checker.get_or_insert_with(|| unifier.start());
                let checked = checker.check(forest, input.sentence, true, &mut budget.meter());
                Ok(Ok(checked.map_err(Fault::Features)?.expect("a forest was asked for")))
            }
            (forest, _) => Ok(forest.ok_or(Misfit::Sentence)),
        }
    }

    /// For each piece, a forest that has its best derivation.
    pub(crate) fn pieces(&mut self, input: Input, budget: Budget) -> Result<Vec<Graph>, Fault> {
        self.chart.start(input, budget.meter()).and_then(|mut run| run.pieces()).map_err(stopped)
    }
}
