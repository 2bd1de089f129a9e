//! Decides how one forest is checked, and which clash is reported if no derivation stands.

use alloc::vec::Vec;

use super::refine::{Refiner, Scratch};
use super::replay::{Miss, Progress, Replay, Replays};
use super::states::State;
use super::{Check, Fault};
use crate::forest::{Graph, Listing, Order, Ranking, Weighted};
use crate::input::Sentence;
use crate::limits::{Limit, Limits, Meter};

/// Of so few derivations often all, one or none stand, and then the forest needs no refining.
const FEW: u32 = 3;
/// The clashes of at most so many derivations are compared.
const MOST_REPLAYS: u32 = 64;
/// The search for a wrong inflection may multiply the steps by this much, or bring them to the other number.
const EFFORT: u64 = 3;
const LEAST_EFFORT: u64 = 2_000_000;

#[derive(Default)]
pub(super) struct Checker {
    scratch: Scratch,
    listing: Listing,
    replays: Replays,
    /// The state of each token.
    words: Vec<State>,
}

/// What has become of the derivations that were replayed, which are numbered from zero.
#[derive(Default)]
struct Replayed {
    standing: u32,
    first_standing: Option<u32>,
    /// While none stands: the first of the clashes that came furthest.
    latest: Option<Miss>,
}

impl Replayed {
    fn add(&mut self, number: u32, mut replay: Replay, meter: &mut Meter) -> Result<(), Limit> {
        match replay.run(meter)? {
            Ok(_) => (self.standing, self.first_standing) = (self.standing + 1, self.first_standing.or(Some(number))),
            Err(stop)
                if self.standing == 0 && self.latest.as_ref().is_none_or(|miss| miss.progress < stop.progress) =>
            {
                self.latest = Some(replay.explain(stop));
            }
            Err(_) => {}
        }
        Ok(())
    }

    fn clash(self) -> Fault {
        self.latest.expect("every derivation clashes").into()
    }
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
        if let Some(count) = self.listing.count(&graph, FEW, meter.limits().items()) {
            let replayed = self.replay_all(&graph, sentence, count, meter)?;
            match replayed.first_standing {
                None => return Err(replayed.clash()),
                Some(_) if !builds_forest => return Ok(None),
                Some(_) if replayed.standing == count => return Ok(Some(graph)),
                Some(only) if replayed.standing == 1 => return Ok(Some(self.listing.only(&graph, only))),
                Some(_) => {}
            }
        }
        let mut refiner = Refiner::run(&mut self.scratch, &graph, sentence, &self.words, meter)?;
        let sentences = refiner.sentences()?;
        if !sentences.is_empty() {
            return Ok(builds_forest.then(|| refiner.forest(&sentences)).transpose()?);
        }
        // The smallest derivations are the likeliest to be meant, and a nearest miss the likeliest to get furthest.
        let (nearest, mut replayed) = (refiner.nearest_misses()?, Replayed::default());
        self.replay_smallest(&graph, sentence, MOST_REPLAYS, &mut replayed, meter)?;
        self.replay_smallest(&nearest, sentence, 1, &mut replayed, meter)?;
        let miss = replayed.latest.ok_or(Limit::Items)?;
        // The verdict is known, so a better explanation is worth only so much.
        meter.allow(meter.limits().steps().min(meter.spent().saturating_mul(EFFORT).max(LEAST_EFFORT)));
        Err(self.wrong_inflection(&graph, sentence, meter).ok().flatten().unwrap_or(miss).into())
    }
}

impl Checker {
    /// The clash of a derivation that would stand if its words had other forms, which is the commonest slip.
    #[cold]
    fn wrong_inflection(
        &mut self,
        graph: &Graph,
        sentence: &Sentence,
        meter: &mut Meter,
    ) -> Result<Option<Miss>, Limit> {
        let Some(stems) = self.scratch.sets.states.stems(super::tables(sentence), &self.words) else { return Ok(None) };
        let mut refiner = Refiner::run(&mut self.scratch, graph, sentence, &stems, meter)?;
        let (sentences, mut replayed) = (refiner.sentences()?, Replayed::default());
        if !sentences.is_empty() {
            let standing = refiner.forest(&sentences)?;
            self.replay_smallest(&standing, sentence, MOST_REPLAYS, &mut replayed, meter)?;
        }
        Ok(replayed.latest)
    }

    fn replay_all(
        &mut self,
        graph: &Graph,
        sentence: &Sentence,
        count: u32,
        meter: &mut Meter,
    ) -> Result<Replayed, Limit> {
        let mut replayed = Replayed::default();
        for number in 0..count {
            let events = self.listing.events(graph, &sentence.definition, number);
            let replay = self.replays.start(&mut self.scratch.sets.states, sentence, &self.words, events);
            replayed.add(number, replay, meter)?;
        }
        Ok(replayed)
    }

    #[cold]
    fn replay_smallest(
        &mut self,
        graph: &Graph,
        sentence: &Sentence,
        most: u32,
        replayed: &mut Replayed,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (limits, furthest) = (Limits::default(), Progress { tokens: sentence.len(), is_in_tree: true });
        let mut ranking = Ranking::new(Weighted { graph, sentence }, Order::Size, &limits).expect("no cycle shrinks");
        for rank in 0..most {
            let Some(events) = ranking.events(rank) else { break };
            let replay = self.replays.start(&mut self.scratch.sets.states, sentence, &self.words, &events);
            replayed.add(rank, replay, meter)?;
            if replayed.latest.as_ref().is_some_and(|latest| latest.progress == furthest)
                || ranking.advance() != Ok(true)
            {
                break;
            }
        }
        Ok(())
    }
}

impl From<Miss> for Fault {
    fn from(Miss { position, mismatch, .. }: Miss) -> Self {
        Self::Clash { position, mismatch }
    }
}
