//! Runs a compiled automaton on tokens.

use alloc::vec::Vec;

use crate::graph::Graph;
use crate::limits::{Limit, Meter};
use crate::table::tables;
use crate::tokens::{Terminal, Tokens};

pub(crate) mod exports {
    pub use super::{Engine, Machines};
}

tables! {
    /// The automata of one parser.
    pub struct Machines {
        /// How many terminals there are, [`Terminal::END`] included.
        pub terminals: usize,
    }
}

/// The code that runs some [`Machines`]. Generated code names only the tabulators that it needs.
#[derive(Clone, Copy, Debug)]
pub struct Engine {}

impl Engine {
    /// The engine for tables in memory.
    pub fn for_tables(_machines: &Machines) -> Self {
        Self {}
    }
}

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

/// An [`Engine`] and its scratch memory. Making one allocates nothing.
pub(crate) struct Runner {}

#[allow(unused_variables)]
impl Runner {
    pub(crate) fn new(engine: Engine) -> Self {
        Self {}
    }

    pub(crate) fn recognize(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<(), Fault> {
        todo!()
    }

    pub(crate) fn parse(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<Graph, Fault> {
        todo!()
    }

    /// Starts on input that comes a token at a time.
    pub(crate) fn begin(&mut self, machines: &Machines, meter: &mut Meter) -> Result<(), Fault> {
        todo!()
    }

    /// Reads the last of `tokens`, all the others being read. After a fault, nothing has changed.
    pub(crate) fn advance(&mut self, machines: &Machines, tokens: &Tokens, meter: &mut Meter) -> Result<(), Fault> {
        todo!()
    }

    /// What may follow the tokens read, as in [`Fault::Syntax`].
    pub(crate) fn expected(&self) -> Vec<Terminal> {
        todo!()
    }

    /// Goes back to when `position` tokens were read.
    pub(crate) fn rollback(&mut self, position: usize) {
        todo!()
    }

    /// The forest of the tokens read, if they are a sentence.
    pub(crate) fn forest(&self) -> Option<Graph> {
        todo!()
    }
}
