//! Checks feature structures on the packed forest, after syntax.
//!
//! [`FeatureTables`] is what the compiler provides. [`graphs`], [`states`] and [`sets`] unify one slot at a time,
//! [`refine`] does so over the whole forest, [`rewrite`] keeps what survives, and [`replay`] explains a clash.

mod fault;
mod graphs;
mod heap;
mod lexicon;
mod outline;
mod pool;
mod refine;
mod replay;
mod rewrite;
mod sets;
mod states;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use self::fault::{Fault, Meeting, Mismatch};
pub use self::heap::{Cell, Conflict, Heap, Value};
use self::refine::{Refiner, Scratch};
use self::replay::{Miss, replay};
use self::states::States;
use crate::forest::{Count, Event, Graph, Order, Ranking, Weighted};
use crate::input::Sentence;
use crate::limits::{Limit, Limits, Meter};
use crate::tables::FeatureTables;

/// A look-up probes a table that may be far larger than the cache, so it costs several of an engine's steps.
const STEPS_PER_LOOK_UP: usize = 2;

/// If there are no more derivations than this, the clash of each is found, and the one that came latest is reported.
const MOST_REPLAYS: u32 = 64;

/// The code that checks features. Only a grammar that has some names it, so no other links it.
#[derive(Clone, Copy, Debug)]
pub struct Unifier(fn() -> Box<dyn Check>);

impl Unifier {
    /// The only one.
    pub const NEW: Self = Self(|| Box::new(Scratch::default()));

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
        graph: &Graph,
        sentence: &Sentence,
        builds_forest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Graph>, Fault>;
}

impl Check for Scratch {
    fn check(
        &mut self,
        graph: &Graph,
        sentence: &Sentence,
        builds_forest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Graph>, Fault> {
        let mut refiner = Refiner::run(self, graph, sentence, meter)?;
        let sentences = refiner.sentences()?;
        if !sentences.is_empty() {
            return Ok(builds_forest.then(|| refiner.forest(&sentences)).transpose()?);
        }
        let few = (graph.alternatives() < MOST_REPLAYS as usize).then(|| Count::of(graph).to_u64()).flatten();
        let latest = match few.and_then(|count| u32::try_from(count).ok()).filter(|&count| count <= MOST_REPLAYS) {
            Some(count) => latest_miss(&mut self.sets.states, Weighted { graph, sentence }, count, meter)?,
            None => {
                let graph = &refiner.nearest_misses()?;
                latest_miss(&mut self.sets.states, Weighted { graph, sentence }, 1, meter)?
            }
        };
        Err(latest.into())
    }
}

/// Of the clashes of the first few derivations, the one that came after the most tokens.
#[cold]
fn latest_miss(states: &mut States, forest: Weighted, derivations: u32, meter: &mut Meter) -> Result<Miss, Limit> {
    let limits = Limits::default();
    let mut ranking = Ranking::new(forest, Order::Size, &limits).expect("every cycle adds to the size");
    let mut latest: Option<Miss> = None;
    for rank in 0..derivations {
        if rank > 0 {
            ranking.advance()?;
        }
        let events = ranking.events(rank).ok_or(Limit::DerivationSize)?;
        let Err(miss) = replay(states, forest.sentence, &events, meter)? else {
            unreachable!("every derivation clashes")
        };
        latest = latest.filter(|latest| latest.tokens >= miss.tokens).or(Some(miss));
    }
    Ok(latest.expect("a forest has a derivation"))
}

impl From<Miss> for Fault {
    fn from(Miss { position, mismatch, .. }: Miss) -> Self {
        Self::Clash { position, mismatch }
    }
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
    let mut states = States::new();
    let end = replay(&mut states, sentence, events, meter)??;
    Ok(states.graphs_of(end).map(|graph| states.graphs.words(graph).into()).collect())
}
