//! Input that comes a token at a time. Only a tabulator can take it, and that builds no forest.

use alloc::boxed::Box;

use super::{Budget, Engine, Fault};
use crate::engine::{Input, Rejection, Sight, Tabulator};
use crate::tables::Terminal;

pub(crate) struct Feeder(Box<dyn Tabulator>);

impl Clone for Feeder {
    fn clone(&self) -> Self {
        Self(self.0.fork())
    }
}

impl Feeder {
    pub(crate) fn new(engine: Engine) -> Self {
        Self((engine.tabulator)())
    }

    /// Reads the last token, all the others being read, or else begins. After a fault, nothing has changed.
    #[inline]
    pub(crate) fn advance(&mut self, input: Input, budget: Budget) -> Result<(), Fault> {
        let (columns, position) = (input.tokens.len(), input.tokens.len().saturating_sub(1));
        if columns > 0 && !self.readable().any(|terminal| input.tokens.matches(position, terminal)) {
            return Err(Fault::Syntax(Rejection { position, expected: self.0.expected() }));
        }
        self.0.extend(input.machines(), input.tokens, Sight::Blind, &mut budget.meter()).map_err(|limit| {
            self.0.truncate(columns);
            Fault::Limit { position, limit }
        })
    }

    /// The terminals that may follow the tokens read, in no order and perhaps more than once.
    #[inline]
    pub(crate) fn readable(&self) -> impl Iterator<Item = Terminal> {
        self.0.readable().iter().copied()
    }

    pub(crate) fn accepts(&self) -> bool {
        self.0.accepts()
    }

    /// The fault of input that ends at `position`, where it cannot.
    pub(crate) fn unfinished(&self, position: usize) -> Fault {
        Fault::Syntax(Rejection { position, expected: self.0.expected() })
    }

    /// Goes back to when `position` tokens were read.
    pub(crate) fn rollback(&mut self, position: usize) {
        self.0.truncate(position + 1);
    }
}
