//! Chooses among a parser's engines for one input, and finds the place of an error.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Engine;
use crate::engine::direct::Stacks;
use crate::engine::spans::{MOST_TOKENS, Spans};
use crate::engine::{Occurrences, Outcome, Sight, Tabulator, TracedItem, left, right};
use crate::forest::Graph;
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Machines, Terminal};

/// Why a run gave no answer.
#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// `expected` is sorted, and starts with [`Terminal::END`] if the input could have ended there.
    Syntax {
        position: usize,
        expected: Vec<Terminal>,
    },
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

/// An [`Engine`] and its scratch memory. Making one allocates nothing.
pub(crate) struct Runner {
    engine: Engine,
    stacks: Stacks,
    spans: Spans,
    occurrences: Occurrences,
    tabulator: Option<Box<dyn Tabulator>>,
}

impl Runner {
    pub(crate) fn new(engine: Engine) -> Self {
        let (stacks, spans, occurrences) = Default::default();
        Self { engine, stacks, spans, occurrences, tabulator: None }
    }

    pub(crate) fn recognize(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<(), Fault> {
        self.run(machines, tokens, false, meter).map(drop)
    }

    pub(crate) fn parse(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<Graph, Fault> {
        self.run(machines, tokens, true, meter).map(|forest| forest.expect("a forest was asked for"))
    }

    fn run(
        &mut self,
        machines: &Machines,
        tokens: &Tokens,
        forest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Graph>, Fault> {
        meter.spend(0, tokens.len()).map_err(|limit| (0, limit))?;
        let mut outcome = Outcome::Undecided;
        if let Some(direct) = self.engine.direct {
            outcome = direct(&mut self.stacks, machines, tokens, forest, meter)?;
        }
        if let (Outcome::Undecided, Some(spans), ..=MOST_TOKENS) = (&outcome, self.engine.spans, tokens.len()) {
            outcome = spans(&mut self.spans, machines, tokens, forest, meter)?;
        }
        if let Outcome::Accepted(forest) = outcome {
            return Ok(forest);
        }
        let tabulator = self.tabulator.get_or_insert_with(self.engine.tabulator).as_mut();
        if let Outcome::Undecided = outcome {
            self.occurrences.find(machines, tokens);
            let stop = tabulate(tabulator, machines, tokens, Sight::Everything(&self.occurrences), forest, meter)?;
            if stop == tokens.len() && tabulator.accepts() {
                return Ok(if forest { tabulator.forest() } else { None });
            }
        }
        // Filters must not change an error. Selection by words may have stopped too soon. Lookahead hides what else
        // could have come, and it also cuts short an automaton that would have read beyond the error.
        let sight = if machines.correct_prefix { Sight::NextToken } else { Sight::Blind };
        let position = tabulate(tabulator, machines, tokens, sight, false, meter)?;
        if machines.correct_prefix {
            tabulator.truncate(position);
            tabulator.extend(machines, tokens, Sight::Blind, meter).map_err(|limit| (position, limit))?;
        }
        Err(Fault::Syntax { position, expected: tabulator.expected() })
    }

    /// Starts on input that comes a token at a time.
    pub(crate) fn begin(&mut self, machines: &Machines, meter: &mut Meter) -> Result<(), Fault> {
        let tabulator = self.tabulator.get_or_insert_with(self.engine.tabulator);
        tabulator.reset(true);
        Ok(tabulator
            .extend(machines, &Tokens::new(machines.terminals), Sight::Blind, meter)
            .map_err(|limit| (0, limit))?)
    }

    /// Reads the last of `tokens`, all the others being read. After a fault, nothing has changed.
    pub(crate) fn advance(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<(), Fault> {
        let (position, tabulator) = (tokens.len() - 1, self.tabulator.as_mut().expect("the run has begun"));
        if !tabulator.can_read(tokens) {
            return Err(Fault::Syntax { position, expected: tabulator.expected() });
        }
        tabulator.extend(machines, tokens, Sight::Blind, meter).map_err(|limit| {
            tabulator.truncate(position + 1);
            Fault::Limit { position, limit }
        })
    }

    /// What may follow the tokens read, as in [`Fault::Syntax`].
    pub(crate) fn expected(&self) -> Vec<Terminal> {
        self.tabulator.as_ref().map_or_else(Vec::new, |tabulator| tabulator.expected())
    }

    /// Goes back to when `position` tokens were read.
    pub(crate) fn rollback(&mut self, position: usize) {
        if let Some(tabulator) = &mut self.tabulator {
            tabulator.truncate(position + 1);
        }
    }

    /// The forest of the tokens read, if they are a sentence.
    pub(crate) fn forest(&self) -> Option<Graph> {
        self.tabulator.as_ref()?.forest()
    }
}

/// Fills columns until one cannot read its token, or the input ends. Returns that position.
fn tabulate(
    tabulator: &mut dyn Tabulator,
    machines: &Machines,
    tokens: &Tokens,
    sight: Sight,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<usize, Fault> {
    tabulator.reset(builds_forest);
    let mut position = 0;
    loop {
        tabulator.extend(machines, tokens, sight, meter).map_err(|limit| (position, limit))?;
        if position == tokens.len() || !tabulator.can_read(tokens) {
            return Ok(position);
        }
        position += 1;
    }
}

/// The whole chart of an automaton whose transitions are written out.
pub(crate) fn trace(machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<Vec<TracedItem>, Fault> {
    let trace = if machines.left.is_some() { left::trace } else { right::trace };
    Ok(trace(machines, tokens, meter)?)
}
