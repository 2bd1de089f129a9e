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
use self::replay::{Miss, Replays};
use self::states::{State, States};
use crate::forest::{Event, Graph, Listing, Order, Ranking, Weighted};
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

#[derive(Default)]
struct Checker {
    scratch: Scratch,
    listing: Listing,
    replays: Replays,
    /// The state of each token.
    words: Vec<State>,
}

impl Check for Checker {
    fn check(
        &mut self,
        graph: Graph,
        sentence: &Sentence,
        builds_forest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Graph>, Fault> {
        self.scratch.sets.prepare();
        self.scratch.sets.states.words(sentence, &mut self.words);
        let count = self.listing.count(&graph, MOST_REPLAYS, meter.limits().items());
        // Of a very few derivations often all, one or none stand, and then the forest needs no refining.
        if let Some(count @ ..=3) = count {
            match self.replay_all(&graph, sentence, count, meter)? {
                Replayed::Clash(latest) => return Err(latest.into()),
                Replayed::Standing { .. } if !builds_forest => return Ok(None),
                Replayed::Standing { how_many, .. } if how_many == count => return Ok(Some(graph)),
                Replayed::Standing { how_many: 1, first } => return Ok(Some(self.listing.only(&graph, first))),
                Replayed::Standing { .. } => {}
            }
        }
        let mut refiner = Refiner::run(&mut self.scratch, &graph, sentence, &self.words, meter)?;
        let sentences = refiner.sentences()?;
        if !sentences.is_empty() {
            return Ok(builds_forest.then(|| refiner.forest(&sentences)).transpose()?);
        }
        let replayed = match count {
            Some(count) => self.replay_all(&graph, sentence, count, meter)?,
            None => {
                let (graph, limits) = (&refiner.nearest_misses()?, Limits::default());
                let ranking = Ranking::new(Weighted { graph, sentence }, Order::Size, &limits);
                let events = ranking.and_then(|ranking| ranking.events(0)).ok_or(Limit::Items)?;
                let mut replay = self.replays.start(&mut self.scratch.sets.states, sentence, &self.words, &events);
                let stop = replay.run(meter)?.expect_err("every derivation clashes");
                Replayed::Clash(replay.explain(stop))
            }
        };
        let Replayed::Clash(latest) = replayed else { unreachable!("every derivation clashes") };
        Err(latest.into())
    }
}

/// What became of all the derivations of a small forest.
enum Replayed {
    /// None stands, and this clash came after the most tokens.
    Clash(Miss),
    /// `first` is the number of one that stands.
    Standing { how_many: u32, first: u32 },
}

impl Checker {
    fn replay_all(
        &mut self,
        graph: &Graph,
        sentence: &Sentence,
        count: u32,
        meter: &mut Meter,
    ) -> Result<Replayed, Limit> {
        let (mut standing, mut first, mut latest) = (0, None, None::<Miss>);
        for number in 0..count {
            let events = self.listing.events(graph, &sentence.definition, number);
            let mut replay = self.replays.start(&mut self.scratch.sets.states, sentence, &self.words, events);
            match replay.run(meter)? {
                Ok(_) => (standing, first) = (standing + 1, first.or(Some(number))),
                Err(stop) if first.is_none() && latest.as_ref().is_none_or(|latest| latest.tokens < stop.tokens) => {
                    latest = Some(replay.explain(stop));
                }
                Err(_) => {}
            }
        }
        Ok(match first {
            Some(first) => Replayed::Standing { how_many: standing, first },
            None => Replayed::Clash(latest.expect("a forest has a derivation")),
        })
    }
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
    let (mut states, mut words, mut replays) = (States::new(), Vec::new(), Replays::default());
    states.words(sentence, &mut words);
    let mut replay = replays.start(&mut states, sentence, &words, events);
    let end = replay.run(meter)?.map_err(|stop| replay.explain(stop))?;
    Ok(states.graphs_of(end).map(|graph| states.graphs.words(graph).into()).collect())
}
