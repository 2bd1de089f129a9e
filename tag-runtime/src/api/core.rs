//! The part of a parser that is not generic, so that users' crates need not compile it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;

use super::error::Cause;
use super::{Error, Forest};
use crate::engine::direct::{Ending, Job, Planting, Record, States};
use crate::engine::{self, Goal, Outcome, Rejection};
use crate::forest::Graph;
use crate::input::{Reader, Source};
use crate::limits::{Limit, Limits, Watch};
use crate::plan::{Budget, Fault, Program, Runner};

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) limits: Limits,
    pub(crate) cancelled: Option<Arc<dyn Fn(u64) -> bool + Send + Sync>>,
}

impl Settings {
    pub(crate) fn budget(&self) -> Budget<'_> {
        Budget { limits: &self.limits, cancelled: self.cancelled.as_deref().map(|cancelled| cancelled as Watch) }
    }
}

/// Input that lies where the user has it, or `None` if the reader has it. The reader gets it only if it must.
pub(crate) type Given<'a> = Option<Source<'a>>;

pub(crate) struct Core {
    pub(crate) runner: Runner,
    pub(crate) reader: Reader,
    pub(crate) settings: Settings,
    /// That of the last input that was evaluated.
    pub(crate) record: Record,
    /// The scratch memory for tagged input. Its type is hidden, so that a parser without such input links none of it.
    pub(crate) tagged: Option<Box<dyn Any + Send + Sync>>,
}

impl Core {
    #[inline(never)]
    pub(crate) fn new(program: Program) -> Self {
        let (runner, settings) = (Runner::new(&program), Settings { limits: Limits::default(), cancelled: None });
        let reader = Reader::new(program.definition, program.lookup);
        Self { runner, reader, settings, record: Record::default(), tagged: None }
    }

    pub(crate) fn reset(&mut self) -> &mut Reader {
        self.reader.reset(self.settings.limits.items());
        &mut self.reader
    }

    pub(crate) fn recognize(&mut self, given: Given, states: Option<States<()>>) -> Result<(), Error> {
        match self.direct(given, |runner, job, budget| runner.direct_verdict(job, states, budget))? {
            Outcome::Accepted(None) => Ok(()),
            found => self.pursue(given, found, Goal::Verdict).map(drop),
        }
    }

    /// The same without any other engine, since the direct run is complete.
    pub(crate) fn recognize_alone(&mut self, given: Given, states: Option<States<()>>) -> Result<(), Error> {
        let found = self.direct(given, |runner, job, budget| runner.complete_verdict(job, states, budget))?;
        let (Reader { sentence, room, .. }, limits) = (&self.reader, self.settings.limits);
        let (offset, cause) = match found {
            Outcome::Accepted(_) => return Ok(()),
            Outcome::GaveUp => (*room, Cause::Limit { limit: Limit::Items, limits }),
            Outcome::Rejected(_) => {
                let (offset, limit) = self.runner.unplaced();
                (offset, Cause::Unplaced { unknown: false, limit, limits })
            }
        };
        Err(Error::at(&sentence.definition, given.unwrap_or(Source::Split(sentence)), offset, cause))
    }

    pub(crate) fn forest(
        &mut self,
        given: Given,
        goal: Goal,
        states: Option<States<Planting>>,
    ) -> Result<Forest, Error> {
        let found = self.direct(given, |runner, job, budget| runner.direct_forest(job, states, budget))?;
        self.finish_forest(given, found, goal)
    }

    pub(crate) fn finish_forest(&mut self, given: Given, found: Outcome, goal: Goal) -> Result<Forest, Error> {
        let graph = self.pursue(given, found, goal)?.expect("a forest was asked for");
        Ok(Forest::new(graph, self.reader.sentence.take(), self.settings.limits))
    }

    /// Has the runner try the direct run. If that places an error, this is the error.
    pub(crate) fn direct(
        &mut self,
        given: Given,
        run: impl FnOnce(&mut Runner, Job, Budget) -> Ending,
    ) -> Result<Outcome, Error> {
        if self.reader.is_overfull() {
            return Ok(Outcome::GaveUp);
        }
        let Reader { sentence, lookup, .. } = &self.reader;
        let (definition, source) = (&sentence.definition, given.unwrap_or(Source::Split(sentence)));
        match run(&mut self.runner, Job { definition, lookup: *lookup, source }, self.settings.budget()) {
            Ok(Outcome::Rejected(Some(Rejection { position, expected }))) => {
                Err(Error::syntax_at(definition, source, position, expected))
            }
            Err((offset, limit)) => {
                Err(Error::at(definition, source, offset, Cause::Limit { limit, limits: self.settings.limits }))
            }
            Ok(outcome) => Ok(outcome),
        }
    }

    /// Goes on from what the direct run has `found`.
    fn pursue(&mut self, given: Given, found: Outcome, goal: Goal) -> Result<Option<Graph>, Error> {
        match (given, &found) {
            (Some(Source::Text(text)), Outcome::Accepted(_)) => self.reader.keep(text),
            (Some(source), _) => self.reader.source(source),
            (None, _) => {}
        }
        if goal != Goal::Verdict || self.runner.unifier().is_some() {
            let tokens =
                if let Outcome::Accepted(Some(graph)) = &found { graph.reads.len() } else { self.reader.tokens.len() };
            self.reader.sentence.locate(tokens);
        }
        if matches!(found, Outcome::Rejected(_)) && self.reader.is_overfull() {
            return Err(self.place(Fault::Unplaced { position: 0, limit: Limit::Items }));
        }
        self.run(|runner, input, budget| runner.run(found, input, goal, budget))
    }

    /// Has the runner do `work` on the tokens that were read.
    pub(crate) fn run<T>(
        &mut self,
        work: impl FnOnce(&mut Runner, engine::Input, Budget) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        let Reader { tokens, sentence, room, .. } = &self.reader;
        let outcome = if self.reader.is_overfull() {
            Err(Fault::Limit { position: *room, limit: Limit::Items })
        } else {
            work(&mut self.runner, engine::Input { tokens, sentence }, self.settings.budget())
        };
        outcome.map_err(|fault| self.place(fault))
    }

    #[cold]
    fn place(&mut self, fault: Fault) -> Error {
        if let Fault::Syntax(Rejection { position, .. })
        | Fault::Unplaced { position, .. }
        | Fault::Limit { position, .. } = fault
        {
            self.reader.sentence.locate(position + 1);
        }
        error(&self.reader, &self.settings.limits, fault)
    }
}

/// The sentence must be located as far as the fault.
#[cold]
pub(crate) fn error(reader: &Reader, limits: &Limits, fault: Fault) -> Error {
    let Reader { tokens, sentence, .. } = reader;
    match fault {
        Fault::Syntax(Rejection { position, expected }) => {
            Error::new(sentence, position, Cause::Syntax { expected, unknown: tokens.is_unknown(position) })
        }
        Fault::Unplaced { position, limit } => {
            let unknown = tokens.is_unknown(position);
            Error::new(sentence, position, Cause::Unplaced { unknown, limit, limits: *limits })
        }
        Fault::Features(fault) => Error::unification(sentence, fault, limits),
        Fault::Limit { position, limit } => Error::limit(sentence, position, limit, limits),
    }
}
