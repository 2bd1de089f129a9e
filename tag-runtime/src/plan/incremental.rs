//! Input that comes a token at a time. The direct run takes it while it can, and then the tabulator, with no forest.

use alloc::boxed::Box;

use super::{Budget, Engine, Fault};
use crate::engine::direct::Fronts;
use crate::engine::{Input, Rejection, Sight, Tabulator};
use crate::limits::Limit;
use crate::tables::{Machines, Terminal};

#[derive(Clone)]
pub(crate) struct Feeder {
    engine: Engine,
    progress: Progress,
}

#[derive(Clone)]
enum Progress {
    Direct(Fronts),
    Tabulated(Box<dyn Tabulator>),
}

impl Clone for Box<dyn Tabulator> {
    fn clone(&self) -> Self {
        self.fork()
    }
}

impl Feeder {
    pub(crate) fn new(engine: Engine, machines: &Machines) -> Self {
        let progress = match &machines.direct {
            Some(tables) if tables.correct_prefix => Progress::Direct(Fronts::default()),
            _ => Progress::Tabulated((engine.tabulator)()),
        };
        Self { engine, progress }
    }

    /// Reads the last token, all the others being read, or else begins. After a fault, nothing has changed.
    #[inline]
    pub(crate) fn advance(&mut self, input: Input, budget: Budget) -> Result<(), Fault> {
        let (columns, position) = (input.tokens.len(), input.tokens.len().saturating_sub(1));
        if columns > 0 && !self.readable().iter().any(|&terminal| input.tokens.matches(position, terminal)) {
            return Err(self.refusal(position));
        }
        let outcome = match &mut self.progress {
            Progress::Direct(fronts) => {
                match fronts.extend(input.machines().direct(), input.tokens, &mut budget.meter()) {
                    Some(()) => return Ok(()),
                    None => self.hand_over(input, budget),
                }
            }
            Progress::Tabulated(tabulator) => extend(tabulator.as_mut(), input, budget),
        };
        outcome.map_err(|limit| {
            self.truncate(input.machines(), columns);
            Fault::Limit { position, limit }
        })
    }

    /// Has the tabulator read all the tokens, each within the steps of one push.
    #[cold]
    fn hand_over(&mut self, input: Input, budget: Budget) -> Result<(), Limit> {
        let mut tabulator = (self.engine.tabulator)();
        (0..=input.tokens.len()).try_for_each(|_| extend(tabulator.as_mut(), input, budget))?;
        self.progress = Progress::Tabulated(tabulator);
        Ok(())
    }

    /// The terminals that may follow the tokens read, in no order and perhaps more than once.
    #[inline]
    pub(crate) fn readable(&self) -> &[Terminal] {
        match &self.progress {
            Progress::Direct(fronts) => fronts.readable(),
            Progress::Tabulated(tabulator) => tabulator.readable(),
        }
    }

    pub(crate) fn accepts(&self) -> bool {
        match &self.progress {
            Progress::Direct(fronts) => fronts.accepts(),
            Progress::Tabulated(tabulator) => tabulator.accepts(),
        }
    }

    /// The fault of a token or an end at `position` that cannot follow the tokens read.
    #[cold]
    pub(crate) fn refusal(&self, position: usize) -> Fault {
        Fault::Syntax(Rejection::of_column(position, self.readable(), self.accepts()))
    }

    /// Goes back to when `position` tokens were read.
    pub(crate) fn rollback(&mut self, machines: &Machines, position: usize) {
        self.truncate(machines, position + 1);
    }

    fn truncate(&mut self, machines: &Machines, columns: usize) {
        match &mut self.progress {
            Progress::Direct(fronts) => fronts.truncate(machines.direct(), columns),
            Progress::Tabulated(tabulator) => tabulator.truncate(columns),
        }
    }
}

fn extend(tabulator: &mut dyn Tabulator, input: Input, budget: Budget) -> Result<(), Limit> {
    tabulator.extend(input.machines(), input.tokens, Sight::Blind, &mut budget.meter())
}
