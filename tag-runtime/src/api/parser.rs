//! The reusable parser.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::{Derivation, Error, Forest, Grammar, Input};
use crate::engine::{self, Goal, Rejection, TracedItem};
use crate::forest::Graph;
use crate::input::{Reader, Sentence};
use crate::limits::{Limit, Limits, Watch};
use crate::plan::{Budget, Fault, Program, Runner, trace};

/// A parser for the grammar `G` that keeps its settings and scratch memory from one input to the next.
///
/// Making one allocates nothing. Once it has seen input of some size, recognising more allocates nothing either,
/// unless the input is rejected or has features to check. For several threads, give each a parser of its own.
///
/// ```
/// use std::time::{Duration, Instant};
/// use tag_runtime::Limits;
///
/// tag_macros::tag_grammar! {
///     lig Pairs { start S; S -> 'a' | S S; }
/// }
///
/// let mut parser = Pairs::parser();
/// parser.set_limits(Limits::default().with_items(1_000_000));
/// for (input, count) in [("aaa", "2"), ("aaaaaa", "42")] {
///     let deadline = Instant::now() + Duration::from_secs(10);
///     parser.set_cancel(move || Instant::now() > deadline);
///     assert_eq!(parser.parse(input)?.count().to_string(), count);
/// }
/// # Ok::<(), tag_runtime::Error>(())
/// ```
pub struct Parser<G> {
    pub(crate) core: Core,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Grammar> Parser<G> {
    /// A parser with the default [`Limits`] that checks features.
    pub fn new(grammar: G) -> Self {
        Self { core: Core::new(grammar.program()), grammar: PhantomData }
    }

    /// Checks that the input is a sentence. Unless there are features to check, it builds no forest.
    ///
    /// # Errors
    /// The earliest fault in the input, or the limit that was reached.
    pub fn recognize<M>(&mut self, input: impl Input<G, M>) -> Result<(), Error> {
        input.feed(self.core.reset());
        self.core.recognize()
    }

    /// Finds all the derivations of the input.
    ///
    /// # Errors
    /// The earliest fault in the input, or the limit that was reached.
    pub fn parse<M>(&mut self, input: impl Input<G, M>) -> Result<Forest, Error> {
        input.feed(self.core.reset());
        self.core.forest(Goal::Forest)
    }

    /// Finds the derivation of greatest weight, without building the forest of the others.
    ///
    /// Its weight is that of [`Forest::best`], up to a relative difference of about 10^-12 for each rule. Among equal
    /// weights the fewest rules win, and further ties fall the same way on every run.
    ///
    /// A forest is still built inside under a named strategy, if there are features to check, or if the grammar has
    /// both a weight above one and a cycle that reads nothing.
    ///
    /// # Errors
    /// The earliest fault in the input, the limit that was reached, or a cycle that raises the weight.
    pub fn best<M>(&mut self, input: impl Input<G, M>) -> Result<Derivation, Error> {
        input.feed(self.core.reset());
        self.core.forest(Goal::Best)?.best()
    }

    /// The whole chart of an automaton whose transitions are written out.
    #[doc(hidden)]
    pub fn trace<M>(&mut self, input: impl Input<G, M>) -> Result<Vec<TracedItem>, Error> {
        input.feed(self.core.reset());
        self.core.run(|_, input, budget| trace(input, budget))
    }

    /// Sets the limits for each later input, and for the forests that come of it.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Self {
        self.core.settings.limits = limits;
        self
    }

    /// Sets a check that is called every few thousand steps. When it returns `true`, the parse ends with
    /// [`Limit::Cancelled`]. It may read a clock or a flag that another thread sets.
    pub fn set_cancel(&mut self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> &mut Self {
        self.core.settings.cancelled = Some(Box::new(move |_| cancelled()));
        self
    }

    /// Sets whether feature structures are checked. If not, the parser acts as if the grammar had none.
    pub fn set_features(&mut self, checked: bool) -> &mut Self {
        self.core.runner.checks_features = checked;
        self
    }
}

impl<G> fmt::Debug for Parser<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limits, features) = (&self.core.settings.limits, &self.core.runner.checks_features);
        f.debug_struct("Parser").field("limits", limits).field("features", features).finish_non_exhaustive()
    }
}

pub(crate) struct Settings {
    pub(crate) limits: Limits,
    cancelled: Option<Box<dyn Fn(u64) -> bool + Send + Sync>>,
}

impl Settings {
    pub(crate) fn budget(&self) -> Budget<'_> {
        Budget { limits: &self.limits, cancelled: self.cancelled.as_deref().map(|cancelled| cancelled as Watch) }
    }
}

/// The part of a parser that is not generic, so that users' crates need not compile it.
pub(crate) struct Core {
    pub(crate) runner: Runner,
    pub(crate) reader: Reader,
    pub(crate) settings: Settings,
}

impl Core {
    #[inline(never)]
    fn new(program: Program) -> Self {
        let settings = Settings { limits: Limits::default(), cancelled: None };
        Self { runner: Runner::new(&program), reader: Reader::new(program.definition, program.lookup), settings }
    }

    pub(crate) fn reset(&mut self) -> &mut Reader {
        self.reader.reset(self.settings.limits.items());
        &mut self.reader
    }

    fn recognize(&mut self) -> Result<(), Error> {
        self.pursue(Goal::Verdict).map(drop)
    }

    pub(crate) fn forest(&mut self, goal: Goal) -> Result<Forest, Error> {
        let graph = self.pursue(goal)?.expect("a forest was asked for");
        let blank = Sentence::new(self.reader.sentence.definition.clone());
        Ok(Forest::new(graph, core::mem::replace(&mut self.reader.sentence, blank), self.settings.limits))
    }

    fn pursue(&mut self, goal: Goal) -> Result<Option<Graph>, Error> {
        if goal != Goal::Verdict || self.runner.unifier().is_some() {
            self.reader.sentence.locate(self.reader.tokens.len());
        }
        self.run(|runner, input, budget| runner.run(input, goal, budget))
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
        outcome.map_err(|fault| {
            if let Fault::Syntax(Rejection { position, .. })
            | Fault::Unplaced { position, .. }
            | Fault::Limit { position, .. } = fault
            {
                self.reader.sentence.locate(position + 1);
            }
            self.error(fault)
        })
    }

    /// The sentence must be located as far as the fault.
    #[cold]
    pub(crate) fn error(&self, fault: Fault) -> Error {
        let (sentence, limits) = (&self.reader.sentence, &self.settings.limits);
        match fault {
            Fault::Syntax(Rejection { position, expected }) => {
                Error::syntax(sentence, position, expected, self.reader.is_unknown(position))
            }
            Fault::Unplaced { position, limit } => {
                Error::unplaced(sentence, position, self.reader.is_unknown(position), limit, limits)
            }
            Fault::Features(fault) => Error::unification(sentence, fault, limits),
            Fault::Limit { position, limit } => Error::limit(sentence, position, limit, limits),
        }
    }
}
