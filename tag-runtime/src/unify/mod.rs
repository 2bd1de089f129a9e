//! Checks feature structures on the packed forest, after syntax.
//!
//! [`FeatureTables`] is what the compiler provides. [`graphs`], [`states`] and [`sets`] unify one slot at a time,
//! [`refine`] does so over the whole forest and keeps what survives, and [`replay`] explains a clash.
//! [`check`] chooses among them. [`whole`] gives the structures at every node of one derivation.

mod check;
mod fault;
mod graphs;
mod heap;
mod lexicon;
mod outline;
mod pool;
mod refine;
mod replay;
mod sets;
mod states;
mod whole;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::check::Checker;
pub(crate) use self::fault::{Fault, Meeting, Mismatch, Witness};
pub use self::heap::{Cell, Conflict, Heap, Value};
use self::replay::Replays;
use self::states::States;
pub(crate) use self::whole::Unified;
use crate::forest::{Event, Graph};
use crate::input::Sentence;
use crate::limits::Meter;
use crate::tables::FeatureTables;

/// A look-up probes a table that may be far larger than the cache, so it costs several of an engine's steps.
const STEPS_PER_LOOK_UP: usize = 2;

/// The code that checks features. Only a grammar that has some names it, so no other links it.
#[derive(Clone, Copy, Debug)]
pub struct Unifier(fn() -> Box<dyn Check>);

impl Unifier {
    /// The only one.
    pub const NEW: Self = Self(|| Box::new(Checker::default()));

    pub(crate) fn start(self) -> Box<dyn Check> {
        self.0()
    }
}

/// A [`Unifier`] with its memory.
pub(crate) trait Check: Send + Sync {
    /// Checks that the features of some derivation unify, and if asked gives the forest of all such. Every token of the
    /// sentence must be located.
    fn check(
        &mut self,
        graph: Graph,
        sentence: &Sentence,
        builds_forest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Graph>, Fault>;
}

fn tables(sentence: &Sentence) -> &FeatureTables {
    sentence.definition.features.as_ref().expect("only a grammar with features has a unifier")
}

/// The distinct structures that the root of one derivation can have, each as a graph for [`Heap::load`].
pub(crate) fn root_structures(
    events: &[Event],
    sentence: &Sentence,
    meter: &mut Meter,
) -> Result<Vec<Vec<u32>>, Fault> {
    let (mut states, mut words, mut replays) = (States::new(), Vec::new(), Replays::default());
    states.words(sentence, &mut words);
    let mut replay = replays.start(&mut states, sentence, &words, events);
    let end = replay.run(meter)?.map_err(|stop| replay.explain(stop))?;
    Ok(states.graphs_of(end).map(|graph| states.graphs.words(graph).into()).collect())
}
