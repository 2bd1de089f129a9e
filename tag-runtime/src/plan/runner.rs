//! Takes one input through the engines and the unifier.

use alloc::boxed::Box;
use core::cell::RefCell;

use super::columns::{Columns, Purpose, Tabulating};
use super::engine::{ChartRun, DirectCode};
use super::{Budget, Engine, Fault, Program};
use crate::engine::chart::Chart;
use crate::engine::direct::{Direct, Ending, Job, Planting, Record, Recording, States};
use crate::engine::{Goal, Input, Outcome, Rejection};
use crate::forest::Graph;
use crate::input::{Form, Source};
use crate::limits::{Limit, Meter};
use crate::tables::{Recipes, SlotOrder};
use crate::unify::{self, Check, Unifier};

/// A parser's engines and their scratch memory. Making one allocates nothing.
pub(crate) struct Runner {
    engine: Engine,
    unifier: Option<Unifier>,
    /// Whether features are checked, if there are any.
    pub(crate) checks_features: bool,
    direct: Direct,
    chart: Chart,
    tabulating: Tabulating,
    /// Made for the first sentence that has features to check.
    checker: Option<Box<dyn Check>>,
}

impl Runner {
    pub(crate) fn new(&Program { engine, unifier, .. }: &Program) -> Self {
        let (direct, chart, checker) = Default::default();
        Self { engine, unifier, checks_features: true, direct, chart, tabulating: Tabulating::new(engine), checker }
    }

    pub(crate) fn engine(&self) -> Engine {
        self.engine
    }

    pub(crate) fn set_engine(&mut self, engine: Engine) {
        (self.engine, self.tabulating.make) = (engine, engine.tabulator);
    }

    /// The verdict of a direct run that is [complete](crate::tables::DirectTables::is_complete).
    pub(crate) fn complete_verdict(&mut self, job: Job, states: Option<States<()>>, budget: Budget) -> Ending {
        self.direct.verdict(job, states, &mut budget.meter())
    }

    /// After a rejection by that run that has no place: where it got stuck, and what stopped the search.
    pub(crate) fn unplaced(&self) -> (usize, Limit) {
        self.direct.unplaced.unwrap_or((0, Limit::Steps))
    }

    /// `None` unless there are features to check.
    pub(crate) fn unifier(&self) -> Option<Unifier> {
        self.unifier.filter(|_| self.checks_features)
    }

    /// Tries the direct run for the verdict. If there are features to check, it gives the forest.
    pub(crate) fn direct_verdict(&mut self, job: Job, states: Option<States<()>>, budget: Budget) -> Ending {
        if self.unifier().is_some() {
            return self.direct_forest(job, None, budget);
        }
        self.direct(job, budget, |code, direct, meter| (code.verdict)(direct, job, states, meter))
    }

    pub(crate) fn direct_forest(&mut self, job: Job, states: Option<States<Planting>>, budget: Budget) -> Ending {
        self.direct(job, budget, |code, direct, meter| (code.forest)(direct, job, states, meter))
    }

    pub(crate) fn direct_record(
        &mut self,
        job: Job,
        values: (&'static Recipes, Option<States<Recording>>),
        record: &mut Record,
        budget: Budget,
    ) -> Ending {
        self.direct(job, budget, |_, direct, meter| direct.record(job, values, record, meter))
    }

    /// It fails only if it is cancelled. At any other limit, it leaves the input to the other engines.
    fn direct(
        &mut self,
        job: Job,
        budget: Budget,
        run: impl FnOnce(DirectCode, &mut Direct, &mut Meter) -> Ending,
    ) -> Ending {
        // A blank among characters stands for ranges, and only a character has a sort.
        let has_blanks = matches!(job.source, Source::Split(sentence) if sentence.form == Form::Own)
            && job.definition.vocabulary.reads_chars();
        let Some(code) = self.engine.direct.filter(|_| !has_blanks) else { return Ok(Outcome::GaveUp) };
        match run(code, &mut self.direct, &mut budget.meter()) {
            Err((_, limit)) if limit != Limit::Cancelled => Ok(Outcome::GaveUp),
            ending => ending,
        }
    }

    /// Goes on from what the direct run has `found`. Gives a forest unless the goal is the verdict. For [`Goal::Best`],
    /// it has at least the best derivation.
    ///
    /// Unless a verdict without features is asked for, the tokens of the sentence must be located.
    pub(crate) fn run(
        &mut self,
        found: Outcome,
        input: Input,
        goal: Goal,
        budget: Budget,
    ) -> Result<Option<Graph>, Fault> {
        let Some(unifier) = self.unifier() else { return self.syntax(found, input, goal, budget) };
        let forest = self.syntax(found, input, Goal::Forest, budget)?.expect("a forest was asked for");
        let check = |runner: &mut Self, forest: Graph| {
            let checker = runner.checker.get_or_insert_with(|| unifier.start());
            checker.check(forest, input.sentence, goal != Goal::Verdict, &mut budget.meter())
        };
        // Structures may grow without end in one order of the slots, and clash in time in the other.
        let may_diverge = forest.slot_order() == SlotOrder::Outward && forest.is_cyclic();
        match check(self, forest) {
            Err(unify::Fault::Limit(limit)) if may_diverge && limit != Limit::Cancelled => {
                match self.tabulate(None, input, Goal::Forest, budget) {
                    Ok(Outcome::Accepted(Some(forest))) => check(self, forest),
                    _ => Err(limit.into()),
                }
            }
            outcome => outcome,
        }
        .map_err(Fault::Features)
    }

    /// The same, features aside.
    fn syntax(
        &mut self,
        mut outcome: Outcome,
        input: Input,
        goal: Goal,
        budget: Budget,
    ) -> Result<Option<Graph>, Fault> {
        budget.meter().spend(0, input.tokens.len()).map_err(|limit| (0, limit))?;
        if matches!(outcome, Outcome::GaveUp) && !input.ends_in_unknown_token() {
            outcome = self.tabulate(self.engine.chart.map(|chart| chart.run), input, goal, budget)?;
        }
        match outcome {
            Outcome::Accepted(forest) => Ok(forest),
            Outcome::Rejected(Some(rejection)) => Err(Fault::Syntax(rejection)),
            Outcome::Rejected(None) | Outcome::GaveUp => Err(self.place_error(input, budget)),
        }
    }

    /// Decides the input by the chart, if it is given, or else by the tabulator.
    fn tabulate(
        &mut self,
        chart: Option<ChartRun>,
        input: Input,
        goal: Goal,
        budget: Budget,
    ) -> Result<Outcome, Fault> {
        let purpose = if goal == Goal::Verdict { Purpose::Verdict } else { Purpose::Forest };
        let columns = Columns::new(&mut self.tabulating, input, purpose, budget);
        let chart = chart.map(|run| move |chart: &mut Chart, meter: Meter| run(chart, input, goal, meter));
        Ok(match race(&mut self.chart, chart, columns, budget)? {
            Winner::Chart(outcome) => outcome,
            Winner::Tabulator { stop } if stop == input.tokens.len() && self.tabulating.get().accepts() => {
                Outcome::Accepted((goal != Goal::Verdict).then(|| self.tabulating.get().forest()).flatten())
            }
            Winner::Tabulator { .. } => Outcome::Rejected(None),
        })
    }

    /// The input is known to be no sentence, and stays so even if the search for the place gives up.
    #[cold]
    fn place_error(&mut self, input: Input, budget: Budget) -> Fault {
        let purpose = if input.machines().correct_prefix { Purpose::ErrorAhead } else { Purpose::ErrorBlind };
        let columns = Columns::new(&mut self.tabulating, input, purpose, budget);
        let chart = self
            .engine
            .chart
            .map(|engine| move |chart: &mut Chart, meter: Meter| (engine.place_error)(chart, input, meter));
        match race(&mut self.chart, chart, columns, budget) {
            Ok(Winner::Chart(rejection)) => Fault::Syntax(rejection),
            Ok(Winner::Tabulator { stop }) => {
                let tabulator = self.tabulating.get();
                Fault::Syntax(Rejection::of_column(stop, tabulator.readable(), tabulator.accepts()))
            }
            Err(Fault::Limit { position, limit }) => {
                let position = if input.ends_in_unknown_token() { input.tokens.len() - 1 } else { position };
                Fault::Unplaced { position, limit }
            }
            Err(fault) => fault,
        }
    }
}

enum Winner<T> {
    Chart(T),
    Tabulator { stop: usize },
}

/// Runs the chart, and beside it the tabulator at a fraction of its pace, until either is done.
///
/// The chart is far faster on most ambiguous input. But it finds what no prediction would ask for, and is quadratic
/// where the tabulator can be linear. Each has the whole of the limits, so neither can make the other fail.
fn race<T>(
    chart: &mut Chart,
    work: Option<impl FnOnce(&mut Chart, Meter) -> Result<T, Limit>>,
    columns: Columns,
    budget: Budget,
) -> Result<Winner<T>, Fault> {
    let columns = RefCell::new(columns);
    if let Some(work) = work {
        let should_stop = |steps| {
            let mut columns = columns.borrow_mut();
            columns.keep_up(steps);
            columns.has_won() || budget.cancelled.is_some_and(|cancelled| cancelled(steps))
        };
        match work(chart, Meter::new(budget.limits, Some(&should_stop))) {
            Ok(result) => return Ok(Winner::Chart(result)),
            Err(Limit::Cancelled) if columns.borrow().has_won() => {}
            Err(limit @ Limit::Cancelled) => return Err(Fault::Limit { position: columns.borrow().position(), limit }),
            Err(_) => *chart = Chart::default(),
        }
    }
    Ok(Winner::Tabulator { stop: columns.into_inner().finish()? })
}
