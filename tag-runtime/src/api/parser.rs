//! The reusable parser.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::core::{Core, Given};
use super::{Derivation, Error, Forest, Grammar, Input};
use crate::engine::{Goal, TracedItem};
use crate::input::Source;
use crate::limits::Limits;
use crate::plan::trace;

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
    /// It may lack its engines. See [`Self::core`].
    bare: Core,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Grammar> Parser<G> {
    /// A parser with the default [`Limits`] that checks features.
    pub fn new(grammar: G) -> Self {
        Self { bare: Core::new(grammar.program()), grammar: PhantomData }
    }

    /// Checks that the input is a sentence. Unless there are features to check, it builds no forest.
    ///
    /// # Errors
    /// The earliest fault in the input, or the limit that was reached.
    pub fn recognize<M>(&mut self, input: impl Input<G, M>) -> Result<(), Error> {
        match G::reserve() {
            Some(_) => give(&mut self.bare, input, |core, given| core.recognize_alone(given, G::direct_states())),
            None => give(&mut self.bare, input, |core, given| core.recognize(given, G::direct_states())),
        }
    }

    /// Finds all the derivations of the input.
    ///
    /// # Errors
    /// The earliest fault in the input, or the limit that was reached.
    pub fn parse<M>(&mut self, input: impl Input<G, M>) -> Result<Forest, Error> {
        give(self.core(), input, |core, given| core.forest(given, Goal::Forest, G::direct_states()))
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
        give(self.core(), input, |core, given| core.forest(given, Goal::Best, G::direct_states()))?.best()
    }

    pub(crate) fn core(&mut self) -> &mut Core {
        if let Some(engine) = G::reserve() {
            self.bare.runner.set_engine(engine);
        }
        &mut self.bare
    }

    pub(crate) fn into_core(mut self) -> Core {
        self.core();
        self.bare
    }

    /// The whole chart of an automaton whose transitions are written out.
    #[doc(hidden)]
    pub fn trace<M>(&mut self, input: impl Input<G, M>) -> Result<Vec<TracedItem>, Error> {
        input.feed(self.core().reset());
        self.core().run(|_, input, budget| trace(input, budget))
    }

    /// Sets the limits for each later input, and for the forests that come of it.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Self {
        self.bare.settings.limits = limits;
        self
    }

    /// Sets a check that is called every few thousand steps. When it returns `true`, the parse ends with
    /// [`Limit::Cancelled`](crate::Limit::Cancelled). It may read a clock or a flag that another thread sets.
    pub fn set_cancel(&mut self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> &mut Self {
        self.bare.settings.cancelled = Some(Arc::new(move |_| cancelled()));
        self
    }

    /// Sets whether feature structures are checked. If not, the parser acts as if the grammar had none.
    pub fn set_features(&mut self, checked: bool) -> &mut Self {
        self.bare.runner.checks_features = checked;
        self
    }
}

/// Has `work` done on a text where it lies, or else on the tokens once the reader has them.
fn give<I: Input<G, M>, G, M, T>(core: &mut Core, input: I, work: impl FnOnce(&mut Core, Given) -> T) -> T {
    let reader = core.reset();
    if let Some(text) = I::in_place(&input) {
        return work(core, Some(Source::Text(text)));
    }
    input.feed(reader);
    work(core, None)
}

impl<G> fmt::Debug for Parser<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limits, features) = (&self.bare.settings.limits, &self.bare.runner.checks_features);
        f.debug_struct("Parser").field("limits", limits).field("features", features).finish_non_exhaustive()
    }
}
