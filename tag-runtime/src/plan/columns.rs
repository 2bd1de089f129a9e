//! Runs a tabulator over the input, alone or at a fraction of the chart's pace.

use alloc::boxed::Box;

use super::{Budget, Engine, Fault};
use crate::engine::{Input, Occurrences, Sight, Tabulator};
use crate::limits::{Limit, Meter};

/// A parser's tabulator, which is made when it is first needed.
pub(super) struct Tabulating {
    pub(super) make: fn() -> Box<dyn Tabulator>,
    tabulator: Option<Box<dyn Tabulator>>,
    occurrences: Occurrences,
}

impl Tabulating {
    pub(super) fn new(engine: Engine) -> Self {
        Self { make: engine.tabulator, tabulator: None, occurrences: Occurrences::default() }
    }

    pub(super) fn get(&self) -> &dyn Tabulator {
        self.tabulator.as_deref().expect("the run has begun")
    }

    pub(super) fn get_mut(&mut self) -> &mut dyn Tabulator {
        self.tabulator.get_or_insert_with(self.make).as_mut()
    }
}

/// What a run is for, which decides the filters that it may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Verdict,
    Forest,
    /// Selection by words would stop too soon. Lookahead hides what else could have come, so the last column is
    /// filled again without it.
    ErrorAhead,
    /// Lookahead would also cut short an automaton that reads beyond the error.
    ErrorBlind,
}

/// A run that fills columns until one cannot read its token, or the input ends.
pub(super) struct Columns<'a> {
    tabulating: &'a mut Tabulating,
    input: Input<'a>,
    purpose: Purpose,
    meter: Meter<'a>,
    /// The column to fill next, once the run has begun.
    position: Option<usize>,
    /// The steps of the columns that were broken off.
    wasted: u64,
    /// What the next column is thought to cost.
    estimate: u64,
    end: Option<Result<(), Limit>>,
}

/// The tabulator gets one step for so many of the chart's.
const CHART_SHARE: u64 = 48;
/// Fewer steps than this are not worth beginning for.
const LEAST_STEPS: u64 = 4096;

impl<'a> Columns<'a> {
    pub(super) fn new(tabulating: &'a mut Tabulating, input: Input<'a>, purpose: Purpose, budget: Budget<'a>) -> Self {
        Self {
            tabulating,
            input,
            purpose,
            meter: budget.meter(),
            position: None,
            wasted: 0,
            estimate: LEAST_STEPS,
            end: None,
        }
    }

    pub(super) fn position(&self) -> usize {
        self.position.unwrap_or(0)
    }

    /// Whether the run has come to its end or was cancelled, so that the chart need not go on.
    pub(super) fn has_won(&self) -> bool {
        matches!(self.end, Some(Ok(()) | Err(Limit::Cancelled)))
    }

    /// Takes its share of the time, given the steps that the chart has taken.
    ///
    /// Each column also earns steps in proportion to the input. So a run that is nearly linear on a long input goes
    /// straight to its end, and one that is not costs less than the rows of a chart.
    pub(super) fn keep_up(&mut self, chart_steps: u64) {
        while self.end.is_none() {
            let earned =
                chart_steps / CHART_SHARE + (self.position() as u64 + 16) * (self.input.tokens.len() as u64 / 4);
            match earned.checked_sub(self.meter.spent()) {
                Some(available) if available >= self.estimate => {
                    self.fill(self.meter.spent().saturating_add(2 * available))
                }
                _ => return,
            }
        }
    }

    /// Goes on alone. Gives the position at which the run stopped.
    pub(super) fn finish(mut self) -> Result<usize, Fault> {
        loop {
            match self.end {
                None => self.fill(u64::MAX),
                Some(Ok(())) => return Ok(self.position()),
                Some(Err(limit)) => return Err(Fault::Limit { position: self.position(), limit }),
            }
        }
    }

    /// Fills one column, unless that would take the steps spent beyond `share`.
    fn fill(&mut self, share: u64) {
        let (Input { tokens, .. }, machines) = (self.input, self.input.machines());
        let position = *self.position.get_or_insert_with(|| {
            self.tabulating.get_mut().reset(self.purpose == Purpose::Forest);
            self.tabulating.occurrences.find(machines, tokens);
            0
        });
        let Tabulating { tabulator: Some(tabulator), occurrences, .. } = self.tabulating else { return };
        let sight = match self.purpose {
            Purpose::Verdict | Purpose::Forest => Sight::Everything(occurrences),
            Purpose::ErrorAhead => Sight::NextToken,
            Purpose::ErrorBlind => Sight::Blind,
        };
        let (before, limit) = (self.meter.spent(), self.meter.limits().steps().saturating_add(self.wasted));
        self.meter.allow(share.min(limit));
        let outcome = tabulator.extend(machines, tokens, sight, &mut self.meter);
        self.estimate = self.meter.spent() - before;
        match outcome {
            Err(Limit::Steps) if share < limit => {
                tabulator.truncate(position);
                self.wasted += self.estimate;
            }
            Ok(())
                if position < tokens.len()
                    && tabulator.readable().iter().any(|&read| tokens.matches(position, read)) =>
            {
                self.position = Some(position + 1)
            }
            Ok(()) if self.purpose == Purpose::ErrorAhead => {
                tabulator.truncate(position);
                self.purpose = Purpose::ErrorBlind;
            }
            outcome => self.end = Some(outcome),
        }
    }
}
