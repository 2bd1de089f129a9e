//! The reusable parser.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::{Error, Forest, Grammar, Input};
use crate::engine::TracedItem;
use crate::input::{Reader, Sentence, Tokens};
use crate::limits::{Limit, Limits, Meter};
use crate::plan::{Fault, Program, Runner, trace};
use crate::tables::Machines;
use crate::unify::{self, Check, Unifier};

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
        self.core.parse()
    }

    /// The whole chart of an automaton whose transitions are written out.
    #[doc(hidden)]
    pub fn trace<M>(&mut self, input: impl Input<G, M>) -> Result<Vec<TracedItem>, Error> {
        input.feed(self.core.reset());
        self.core.run(|_, machines, tokens, meter| trace(machines, tokens, meter))
    }

    /// Sets the limits for each later input, and for the forests that come of it.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Self {
        self.core.settings.limits = limits;
        self
    }

    /// Sets a check that is called every few thousand steps. When it returns `true`, the parse ends with
    /// [`Limit::Cancelled`]. It may read a clock or a flag that another thread sets.
    pub fn set_cancel(&mut self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> &mut Self {
        self.core.settings.cancelled = Some(Box::new(cancelled));
        self
    }

    /// Sets whether feature structures are checked. If not, the parser acts as if the grammar had none.
    pub fn set_features(&mut self, checked: bool) -> &mut Self {
        self.core.settings.features = checked;
        self
    }
}

impl<G> fmt::Debug for Parser<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { limits, features, .. } = &self.core.settings;
        f.debug_struct("Parser").field("limits", limits).field("features", features).finish_non_exhaustive()
    }
}

pub(crate) struct Settings {
    pub(crate) limits: Limits,
    cancelled: Option<Box<dyn Fn() -> bool + Send + Sync>>,
    features: bool,
}

impl Settings {
    pub(crate) fn meter(&self) -> Meter<'_> {
        Meter::new(&self.limits, self.cancelled.as_deref().map(|cancelled| cancelled as &dyn Fn() -> bool))
    }
}

/// The part of a parser that is not generic, so that users' crates need not compile it.
pub(crate) struct Core {
    pub(crate) program: Program,
    pub(crate) runner: Runner,
    pub(crate) reader: Reader,
    pub(crate) settings: Settings,
    /// Made for the first sentence that has features to check.
    checker: Option<Box<dyn Check>>,
}

impl Core {
    #[inline(never)]
    fn new(program: Program) -> Self {
        let settings = Settings { limits: Limits::default(), cancelled: None, features: true };
        let reader = Reader::new(program.definition.clone(), program.lookup);
        Self { runner: Runner::new(program.engine), reader, program, settings, checker: None }
    }

    pub(crate) fn reset(&mut self) -> &mut Reader {
        self.reader.reset(self.settings.limits.items());
        &mut self.reader
    }

    fn recognize(&mut self) -> Result<(), Error> {
        let Some(unifier) = self.unifier() else { return self.run(Runner::recognize) };
        let graph = self.run(Runner::parse)?;
        self.reader.sentence.locate(self.reader.tokens.len());
        let checker = self.checker.get_or_insert_with(|| unifier.start());
        checker
            .recognize(&graph, &self.reader.sentence, &mut self.settings.meter())
            .map_err(|fault| self.feature_error(fault))
    }

    pub(crate) fn parse(&mut self) -> Result<Forest, Error> {
        let mut graph = self.run(Runner::parse)?;
        self.reader.sentence.locate(self.reader.tokens.len());
        if let Some(unifier) = self.unifier() {
            let checker = self.checker.get_or_insert_with(|| unifier.start());
            graph = checker
                .refine(&graph, &self.reader.sentence, &mut self.settings.meter())
                .map_err(|fault| self.feature_error(fault))?;
        }
        let sentence = core::mem::replace(&mut self.reader.sentence, Sentence::new(self.program.definition.clone()));
        Ok(Forest::new(graph, sentence, self.settings.limits))
    }

    /// `None` unless there are features to check.
    pub(crate) fn unifier(&self) -> Option<Unifier> {
        self.program.unifier.filter(|_| self.settings.features)
    }

    /// Has the runner do `work` on the tokens that were read.
    pub(crate) fn run<T>(
        &mut self,
        work: impl FnOnce(&mut Runner, &Machines, &Tokens, &mut Meter) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        let outcome = if self.reader.is_overfull() {
            Err(Fault::Limit { position: self.reader.room, limit: Limit::Items })
        } else {
            work(&mut self.runner, &self.program.definition.machines, &self.reader.tokens, &mut self.settings.meter())
        };
        outcome.map_err(|fault| self.error(fault))
    }

    #[cold]
    pub(crate) fn feature_error(&self, fault: unify::Fault) -> Error {
        Error::unification(&self.reader.sentence, fault, &self.settings.limits)
    }

    #[cold]
    pub(crate) fn error(&mut self, fault: Fault) -> Error {
        let (Fault::Syntax { position, .. } | Fault::Limit { position, .. }) = fault;
        self.reader.sentence.locate(position + 1);
        let sentence = &self.reader.sentence;
        match fault {
            Fault::Syntax { expected, .. } => {
                Error::syntax(sentence, position, expected, self.reader.is_unknown(position))
            }
            Fault::Limit { limit, .. } => Error::limit(sentence, position, limit, &self.settings.limits),
        }
    }
}
