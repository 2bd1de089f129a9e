//! Refines a forest to the derivations whose features unify, without unpacking it.
//!
//! The forest is read as a grammar of event strings, and a [`State`] is threaded through it. A *call* is a node and the
//! state before it; its *answers* are the states after it, each with a node of the refined forest. Moves are
//! deterministic, so every string that survives belongs to exactly one answer and counts stay exact. A node that
//! starts a tree is called once, whatever its context.

use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use rustc_hash::FxBuildHasher;

use super::shape::{Outlines, Shape};
use super::states::{Filling, List, State, States};
use crate::forest::{Draft, DraftMark, Edge, Graph, Kind, Node, Part};
use crate::limits::{Limit, Meter};
use crate::tables::features::Step;
use crate::tables::{FeatureTables, Label, Rules, StepKind};

/// The state before a tree's label, in a call without context.
const OUTSIDE: State = State { step: Step(u32::MAX), set: List::EMPTY };

/// A move probes a table that may be far larger than the cache, so it costs several of a tabulator's steps.
const STEPS_PER_MOVE: usize = 4;

#[derive(Clone, Copy, Default)]
struct Call {
    /// Where its answers lie. The index of an answer is its node in the refined forest.
    start: u32,
    end: u32,
    /// The last round in which it was made.
    round: u32,
}

/// A call in progress.
struct Frame {
    call: usize,
    node: Node,
    before: State,
    /// The tokens that precede the node in the string of its first caller, and those up to the current right part.
    tokens: [u32; 2],
    next_edge: usize,
    right: Part,
    /// Where its `middles` and `results` start.
    bases: [usize; 2],
}

/// A step at which every choice clashed.
#[derive(Clone, Copy)]
pub(super) struct DeadEnd {
    pub(super) state: State,
    pub(super) filling: Filling,
    /// The leftmost token of the filling, or failing that of the nearest part around it that has any.
    pub(super) position: u32,
    /// How many tokens had been passed, those of the filling included.
    tokens: u32,
}

/// Memory that outlasts a sentence.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) states: States,
    /// The word of each token.
    pub(super) words: Vec<List>,
    outlines: Outlines,
    /// First that of each node without context, then the others.
    calls: Vec<Call>,
    calls_in_context: HashMap<(Node, State), u32, FxBuildHasher>,
    answers: Vec<State>,
    frames: Vec<Frame>,
    /// States between the two parts of an edge, with the refined left part.
    middles: Vec<(State, Part)>,
    results: Vec<(State, Edge)>,
    draft: Draft,
}

impl Scratch {
    /// The states of the start after the derivations that fit it.
    pub(super) fn ends(&self) -> impl Iterator<Item = State> {
        self.middles.iter().map(|&(state, _)| state)
    }

    /// The refined forest.
    pub(super) fn forest(&mut self, graph: &Graph) -> Graph {
        let root = self.draft.node();
        self.middles.iter().for_each(|&(_, class)| self.draft.edge(root, [class, Part::NOTHING]));
        self.draft.reads.clone_from(&graph.reads);
        self.draft.extract(root)
    }
}

pub(super) struct Refiner<'a, 'm> {
    tables: &'a FeatureTables,
    graph: &'a Graph,
    meter: &'a mut Meter<'m>,
    scratch: &'a mut Scratch,
    /// A call on a cycle sees the answers of the round before. Rounds go on until no call gains any.
    round: u32,
    grew: bool,
    /// Whether this round writes the refined forest.
    writing: bool,
    /// The answers of the call that has just ended, which its caller is about to ask for again.
    returned: Option<Range<u32>>,
    furthest: Option<DeadEnd>,
}

impl<'a, 'm> Refiner<'a, 'm> {
    pub(super) fn new(
        tables: &'a FeatureTables,
        graph: &'a Graph,
        meter: &'a mut Meter<'m>,
        scratch: &'a mut Scratch,
    ) -> Self {
        // Clearing costs as much as the capacity, which one long sentence must not set for good.
        let last_used = scratch.calls_in_context.len();
        scratch.calls_in_context.clear();
        scratch.calls_in_context.shrink_to(64 * last_used.max(64));
        scratch.calls.clear();
        scratch.calls.resize(graph.order().len(), Call::default());
        scratch.answers.clear();
        scratch.frames.clear();
        scratch.middles.clear();
        scratch.results.clear();
        scratch.draft.rollback(DraftMark::default());
        Self { tables, graph, meter, scratch, round: 0, grew: true, writing: false, returned: None, furthest: None }
    }

    /// If no derivation is left, gives the dead end that got furthest. With `write`, it prepares [`Scratch::forest`].
    pub(super) fn run(mut self, rules: &Rules, write: bool) -> Result<Option<DeadEnd>, Limit> {
        self.scratch.outlines.measure(rules, self.graph, self.meter)?;
        while self.graph.is_cyclic() && core::mem::take(&mut self.grew) {
            self.round()?;
        }
        self.writing = write;
        self.round()?;
        Ok(self.scratch.middles.is_empty().then(|| self.furthest.expect("every derivation met a dead end")))
    }

    /// Leaves in `middles` the answers of the root that fit the start.
    fn round(&mut self) -> Result<(), Limit> {
        let start = States::initial(self.tables, Label::NO_ADJUNCTION);
        self.round += 1;
        self.scratch.middles.clear();
        let keep = |scratch: &mut Scratch, state, part| scratch.middles.push((state, part));
        while !self.pass(Part::node(self.graph.root()), start, 0, keep)? {
            self.finish_calls()?;
        }
        Ok(())
    }

    fn finish_calls(&mut self) -> Result<(), Limit> {
        while let Some(top) = self.scratch.frames.len().checked_sub(1) {
            let &Frame { node, before, tokens, next_edge, right, bases, .. } = &self.scratch.frames[top];
            if let Some(&(middle, left)) = self.scratch.middles[bases[0]..].last() {
                let keep = |scratch: &mut Scratch, state, right| scratch.results.push((state, [left, right]));
                if self.pass(right, middle, tokens[1], keep)? {
                    self.scratch.middles.pop();
                }
            } else if let Some(&[left, right]) = self.graph.edges(node).get(next_edge) {
                if self.pass(left, before, tokens[0], |scratch, state, left| scratch.middles.push((state, left)))? {
                    let frame = &mut self.scratch.frames[top];
                    frame.tokens[1] = tokens[0] + self.scratch.outlines.tokens(left);
                    (frame.next_edge, frame.right) = (next_edge + 1, right);
                }
            } else {
                self.close();
            }
        }
        Ok(())
    }

    /// Passes a state through a part, and keeps each state after it with its refined part.
    ///
    /// Gives `false`, having kept nothing, if it had to open a call first.
    #[inline(always)]
    fn pass(
        &mut self,
        part: Part,
        before: State,
        tokens: u32,
        keep: impl Fn(&mut Scratch, State, Part),
    ) -> Result<bool, Limit> {
        let after = match part.kind() {
            Kind::Node(node) => {
                let outline = self.scratch.outlines.get(node);
                let context = if matches!(outline.shape, Shape::Run(_)) { before } else { OUTSIDE };
                let Some(answers) = self.returned.take().or_else(|| self.call(node, context, tokens)) else {
                    return Ok(false);
                };
                let Scratch { states, calls, results, draft, .. } = &self.scratch;
                let held = states.growth() + calls.len() + results.len() + draft.size() + self.scratch.answers.len();
                self.meter.spend(STEPS_PER_MOVE * (1 + answers.len()), held)?;
                for answer in answers {
                    let mut after = Some(self.scratch.answers[answer as usize]);
                    if let (Some(class), true) = (after, context != before) {
                        after = self.advance(before, Filling::Derivation(class), part, tokens + outline.tokens)?;
                    }
                    after.into_iter().for_each(|after| keep(self.scratch, after, Part::node(Node(answer))));
                }
                return Ok(true);
            }
            Kind::Label(Label::NO_ADJUNCTION) => self.advance(before, Filling::NoAdjunction, part, tokens)?,
            Kind::Label(label) => match self.begin(label, part, tokens)? {
                Some(class) if before != OUTSIDE => self.advance(before, Filling::Derivation(class), part, tokens)?,
                state => state,
            },
            Kind::Read(read) => {
                let word = self.scratch.words[self.graph.reads[read].position as usize];
                self.advance(before, Filling::Word(word), part, tokens + 1)?
            }
            Kind::Nothing => Some(before),
            Kind::Hole | Kind::Filler(_) => unreachable!("the forest of a TAG has no holes"),
        };
        after.into_iter().for_each(|after| keep(self.scratch, after, part));
        Ok(true)
    }

    /// The state of a tree before its first slot.
    #[inline(always)]
    fn begin(&mut self, label: Label, part: Part, tokens: u32) -> Result<Option<State>, Limit> {
        let state = States::initial(self.tables, label);
        match self.tables.kind(state.step) {
            StepKind::Begin => self.advance(state, Filling::NoSlot, part, tokens),
            _ => Ok(Some(state)),
        }
    }

    #[inline(always)]
    fn advance(&mut self, state: State, filling: Filling, part: Part, tokens: u32) -> Result<Option<State>, Limit> {
        let after = self.scratch.states.advance(self.tables, state, filling, self.meter)?;
        if after.is_none() && self.furthest.is_none_or(|furthest| furthest.tokens < tokens) {
            self.furthest = Some(DeadEnd { state, filling, position: self.position(part), tokens });
        }
        Ok(after)
    }

    #[cold]
    fn position(&self, part: Part) -> u32 {
        if let Kind::Read(read) = part.kind() {
            return self.graph.reads[read].position;
        }
        let nodes = part.child().into_iter().chain(self.scratch.frames.iter().rev().map(|frame| frame.node));
        let mut outlines = nodes.map(|node| self.scratch.outlines.get(node));
        outlines.find(|outline| outline.tokens > 0).map_or(0, |outline| outline.first)
    }

    /// The answers of a call, or `None` after opening it.
    #[inline(always)]
    fn call(&mut self, node: Node, before: State, tokens: u32) -> Option<Range<u32>> {
        let Scratch { calls, calls_in_context, frames, middles, results, .. } = self.scratch;
        let index = if before == OUTSIDE {
            node.index()
        } else {
            match calls_in_context.entry((node, before)) {
                Entry::Occupied(entry) => *entry.get() as usize,
                Entry::Vacant(entry) => {
                    calls.push(Call::default());
                    *entry.insert(calls.len() as u32 - 1) as usize
                }
            }
        };
        let call = &mut calls[index];
        if core::mem::replace(&mut call.round, self.round) == self.round {
            return Some(call.start..call.end);
        }
        let bases = [middles.len(), results.len()];
        frames.push(Frame {
            call: index,
            node,
            before,
            tokens: [tokens; 2],
            next_edge: 0,
            right: Part::NOTHING,
            bases,
        });
        None
    }

    /// Ends the call in progress, grouping its results into answers.
    fn close(&mut self) {
        let Scratch { outlines, calls, answers, frames, results, draft, .. } = self.scratch;
        let frame = frames.pop().expect("a call is in progress");
        // Whole derivations of different trees fall into the same class.
        let whole = outlines.get(frame.node).shape == Shape::Whole;
        let key = |&(state, _): &(State, Edge)| {
            u64::from(state.set.0) << 32 | u64::from(if whole { 0 } else { state.step.0 })
        };
        let own = &mut results[frame.bases[1]..];
        own.sort_unstable_by_key(key);
        let groups = || own.chunk_by(|first, second| key(first) == key(second));
        let call = &mut calls[frame.call];
        if call.start == call.end || groups().count() > (call.start..call.end).len() {
            call.start = answers.len() as u32;
            for group in groups() {
                answers.push(group[0].0);
                draft.node();
                self.grew = true;
            }
            call.end = answers.len() as u32;
        }
        if self.writing {
            for (answer, group) in (call.start..).zip(groups()) {
                group.iter().for_each(|&(_, edge)| draft.edge(Node(answer), edge));
            }
        }
        self.returned = Some(call.start..call.end);
        results.truncate(frame.bases[1]);
    }
}
