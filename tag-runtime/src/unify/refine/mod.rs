//! Finds the states that each node of a forest can have, without unpacking it.
//!
//! The forest is read as a grammar of event strings. A *call* is a node and the state before it, and its *answers* are
//! the states after it. Moves are deterministic, so every string that survives has exactly one answer, and counts stay
//! exact. Most nodes need no context, and are called once with [`State::BLANK`].

mod rewrite;

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use self::rewrite::Wanted;
use super::STEPS_PER_LOOK_UP;
use super::outline::Outlines;
use super::sets::{Set, Sets};
use super::states::State;
use crate::forest::{Graph, Kind, Node, Part};
use crate::input::Sentence;
use crate::limits::{Limit, Meter};
use crate::tables::FeatureTables;

/// The call of a node without context has the node's own number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CallId(pub(super) u32);

#[derive(Clone, Copy, Default)]
pub(super) struct Call {
    pub(super) answers: Set,
    /// When it last began. A call that began in this round is not made again.
    began: u32,
    /// When it last ended, which is after the calls that it made, cycles aside.
    pub(super) ended: u32,
}

/// A call in progress, or one that waits for its turn.
struct Frame {
    call: CallId,
    next_edge: Option<usize>,
    /// Where its results start.
    base: usize,
}

/// Memory that outlasts a sentence.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) sets: Sets,
    /// The set of each token.
    words: Vec<Set>,
    pub(super) outlines: Outlines,
    pub(super) calls: Vec<Call>,
    /// The node and the state of each call that has a context.
    contexts: Vec<(Node, State)>,
    in_context: HashMap<(Node, State), CallId, FxBuildHasher>,
    frames: Vec<Frame>,
    results: Vec<Set>,
    wanted: Wanted,
}

pub(super) struct Refiner<'a, 'm> {
    pub(super) tables: &'a FeatureTables,
    pub(super) graph: &'a Graph,
    pub(super) meter: &'a mut Meter<'m>,
    pub(super) scratch: &'a mut Scratch,
    /// A call on a cycle sees the answers of the round before. Rounds go on until no call gains any.
    round: u32,
    grew: bool,
    clock: u32,
}

impl<'a, 'm> Refiner<'a, 'm> {
    /// Answers all the calls that the root leads to. `words` has the state of each token.
    pub(super) fn run(
        scratch: &'a mut Scratch,
        graph: &'a Graph,
        sentence: &'a Sentence,
        words: &[State],
        meter: &'a mut Meter<'m>,
    ) -> Result<Self, Limit> {
        let tables = super::tables(sentence);
        scratch.words.clear();
        scratch.words.extend(words.iter().map(|&word| scratch.sets.only(word)));
        // Clearing costs as much as the capacity, which one long sentence must not set for good.
        scratch.in_context.clear();
        scratch.in_context.shrink_to(64 * scratch.contexts.len().max(64));
        scratch.contexts.clear();
        scratch.calls.clear();
        scratch.calls.resize(graph.order().len(), Call::default());
        scratch.frames.clear();
        scratch.results.clear();
        scratch.outlines.measure(&sentence.definition.rules, graph, meter)?;

        let mut refiner = Self { tables, graph, meter, scratch, round: 0, grew: true, clock: 0 };
        while core::mem::take(&mut refiner.grew) && (refiner.round == 0 || graph.is_cyclic()) {
            (refiner.round, refiner.clock) = (refiner.round + 1, 0);
            refiner.answers(CallId(graph.root().0));
            refiner.finish_calls()?;
        }
        Ok(refiner)
    }

    /// The ranks of the root's answers that fit the start features.
    pub(super) fn sentences(&mut self) -> Result<Vec<usize>, Limit> {
        let (sets, answers) = (&mut self.scratch.sets, self.scratch.calls[self.graph.root().index()].answers);
        let start = sets.states.enter(self.tables, self.tables.preorder.get(0), self.meter)?;
        let mut ranks = Vec::new();
        for rank in 0..sets.len(answers) {
            let class = sets.member(answers, rank);
            ranks.extend(sets.states.then(self.tables, start, class, self.meter)?.map(|_| rank));
        }
        Ok(ranks)
    }

    /// The node of a call, and the state before it.
    #[inline]
    pub(super) fn place_of(&self, call: CallId) -> (Node, State) {
        let context = (call.0 as usize).checked_sub(self.graph.order().len());
        context.map_or((Node(call.0), State::BLANK), |context| self.scratch.contexts[context])
    }

    #[inline]
    pub(super) fn call_in_context(&mut self, node: Node, before: State) -> CallId {
        let Scratch { calls, contexts, in_context, .. } = self.scratch;
        *in_context.entry((node, before)).or_insert_with(|| {
            contexts.push((node, before));
            calls.push(Call::default());
            CallId(calls.len() as u32 - 1)
        })
    }

    /// The answers of a call, or `None` after putting it next in turn.
    #[inline(always)]
    fn answers(&mut self, id: CallId) -> Option<Set> {
        let call = self.scratch.calls[id.0 as usize];
        if call.began != self.round {
            self.scratch.frames.push(Frame { call: id, next_edge: None, base: 0 });
        }
        (call.began == self.round).then_some(call.answers)
    }

    fn finish_calls(&mut self) -> Result<(), Limit> {
        'frames: while let Some(top) = self.scratch.frames.len().checked_sub(1) {
            let Scratch { frames, calls, results, .. } = self.scratch;
            let frame = &mut frames[top];
            if frame.next_edge.is_none() {
                if core::mem::replace(&mut calls[frame.call.0 as usize].began, self.round) == self.round {
                    frames.pop();
                    continue;
                }
                frame.base = results.len();
            }
            let (call, first, base) = (frame.call, frame.next_edge.unwrap_or(0), frame.base);
            let (node, before) = self.place_of(call);
            let before = if before == State::BLANK { Set::BLANK } else { self.scratch.sets.only(before) };
            let edges = self.graph.edges(node);
            for (rank, &edge) in edges.iter().enumerate().skip(first) {
                let Some(after) = self.through_edge(edge, before)? else {
                    self.scratch.frames[top].next_edge = Some(rank);
                    continue 'frames;
                };
                if after != Set::EMPTY && self.scratch.results[base..].last() != Some(&after) {
                    self.scratch.results.push(after);
                }
            }
            let Scratch { sets, frames, calls, results, .. } = self.scratch;
            let answers = sets.union(&mut results[base..], self.meter)?;
            results.truncate(base);
            frames.pop();
            self.clock += 1;
            let call = &mut calls[call.0 as usize];
            self.grew |= call.answers != answers;
            (call.answers, call.ended) = (answers, self.clock);
            self.meter.spend(STEPS_PER_LOOK_UP * edges.len(), sets.growth() + 2 * calls.len() + frames.len())?;
        }
        Ok(())
    }

    /// The states after an edge, or `None` if some calls must come first.
    #[inline(always)]
    pub(super) fn through_edge(&mut self, [left, right]: [Part; 2], before: Set) -> Result<Option<Set>, Limit> {
        match self.through(left, before)? {
            Some(middle) if middle != Set::EMPTY => self.through(right, middle),
            settled => Ok(settled),
        }
    }

    #[inline(always)]
    fn through(&mut self, part: Part, before: Set) -> Result<Option<Set>, Limit> {
        if let Some(node) = part.child().filter(|&node| self.scratch.outlines.needs_context(node)) {
            return self.through_in_context(node, before);
        }
        self.own(part)?.map(|own| self.scratch.sets.product(self.tables, before, own, self.meter)).transpose()
    }

    /// The states of a part that needs no context.
    #[inline(always)]
    pub(super) fn own(&mut self, part: Part) -> Result<Option<Set>, Limit> {
        Ok(match part.kind() {
            Kind::Node(node) => self.answers(CallId(node.0)),
            Kind::Label(label) => {
                Some(self.scratch.sets.label(self.tables, label, self.graph.slot_order(), self.meter)?)
            }
            Kind::Read(read) => Some(self.scratch.words[self.graph.reads[read].position as usize]),
            Kind::Nothing | Kind::Guess(_) => Some(Set::BLANK),
            Kind::Hole | Kind::Filler(_) => unreachable!("the forest of a TAG has no holes"),
        })
    }

    fn through_in_context(&mut self, node: Node, before: Set) -> Result<Option<Set>, Limit> {
        let (base, states) = (self.scratch.results.len(), self.scratch.sets.len(before));
        for rank in 0..states {
            let call = self.call_in_context(node, self.scratch.sets.member(before, rank));
            let answers = self.answers(call);
            self.scratch.results.extend(answers);
        }
        self.meter.spend(STEPS_PER_LOOK_UP * states, 0)?;
        let Scratch { sets, results, .. } = self.scratch;
        let after = (results.len() == base + states).then(|| sets.union(&mut results[base..], self.meter)).transpose();
        results.truncate(base);
        after
    }
}
