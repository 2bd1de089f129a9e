//! Input that comes a token at a time. Only a tabulator can take it.

use alloc::vec::Vec;

use super::{Budget, Fault, Runner};
use crate::engine::{Input, Rejection, Sight};
use crate::forest::Graph;
use crate::tables::Terminal;

impl Runner {
    /// The input must be empty.
    pub(crate) fn begin(&mut self, input: Input, budget: Budget) -> Result<(), Fault> {
        let tabulator = self.tabulating.get_mut();
        tabulator.reset(true);
        Ok(tabulator
            .extend(input.machines(), input.tokens, Sight::Blind, &mut budget.meter())
            .map_err(|limit| (0, limit))?)
    }

    /// Reads the last token, all the others being read. After a fault, nothing has changed.
    pub(crate) fn advance(&mut self, input: Input, budget: Budget) -> Result<(), Fault> {
        let (position, tabulator) = (input.tokens.len() - 1, self.tabulating.get_mut());
        if !tabulator.can_read(input.tokens) {
            return Err(Fault::Syntax(Rejection { position, expected: tabulator.expected() }));
        }
        tabulator.extend(input.machines(), input.tokens, Sight::Blind, &mut budget.meter()).map_err(|limit| {
            tabulator.truncate(position + 1);
            Fault::Limit { position, limit }
        })
    }

    /// What may follow the tokens read, as in a [`Rejection`].
    pub(crate) fn expected(&self) -> Vec<Terminal> {
        self.tabulating.get().expected()
    }

    /// Goes back to when `position` tokens were read.
    pub(crate) fn rollback(&mut self, position: usize) {
        self.tabulating.get_mut().truncate(position + 1);
    }

    /// The forest of the tokens read.
    pub(crate) fn finish(&self, input: Input, budget: Budget) -> Result<Graph, Fault> {
        let unfinished = || Fault::Syntax(Rejection { position: input.tokens.len(), expected: self.expected() });
        let forest = self.tabulating.get().forest().ok_or_else(unfinished)?;
        let Some(unifier) = self.unifier() else { return Ok(forest) };
        let refined = unifier.start().check(forest, input.sentence, true, &mut budget.meter());
        Ok(refined.map_err(Fault::Features)?.expect("a forest was asked for"))
    }
}
