//! Writes the refined forest, from the root down. It has a node for each answer that some whole derivation uses.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use super::{CallId, Refiner};
use crate::forest::{Draft, DraftMark, Graph, Node, Part};
use crate::limits::Limit;
use crate::unify::STEPS_PER_LOOK_UP;
use crate::unify::sets::Set;
use crate::unify::states::State;

/// The answers that the refined forest needs.
#[derive(Default)]
pub(super) struct Wanted {
    draft: Draft,
    /// For each call, where its answers begin in `nodes`.
    places: Vec<Option<u32>>,
    nodes: Vec<Option<Answer>>,
    /// Calls with answers that have no edges yet. Callers come first, so that most calls are taken only once.
    unwritten: BinaryHeap<(u32, CallId)>,
}

#[derive(Clone, Copy)]
struct Answer {
    node: Node,
    written: bool,
}

/// How a part gives one of its states.
#[derive(Clone, Copy)]
enum Source {
    Event(Part),
    Answer { call: CallId, rank: usize },
}

impl Refiner<'_, '_> {
    /// The forest of the derivations that have one of these answers of the root.
    pub(in crate::unify) fn forest(&mut self, ranks: &[usize]) -> Result<Graph, Limit> {
        let root = self.begin_draft();
        for &rank in ranks {
            let part = self.want(Source::Answer { call: CallId(self.graph.root().0), rank });
            self.scratch.wanted.draft.edge(root, [part, Part::NOTHING]);
        }
        self.finish_draft(root)
    }

    /// If every derivation clashes: some of those in which the least is left over once all that unifies is taken.
    #[cold]
    pub(in crate::unify) fn nearest_misses(&mut self) -> Result<Graph, Limit> {
        #[derive(Clone, Copy)]
        enum Nearest {
            Unifies(CallId),
            Clashes { leftovers: u64, edge: usize },
        }
        let graph = self.graph;
        let mut nearest = vec![None; graph.order().len()];
        for (call, _) in (0..).map(CallId).zip(&self.scratch.calls).filter(|(_, call)| call.answers != Set::EMPTY) {
            nearest[self.place_of(call).0.index()] = Some(Nearest::Unifies(call));
        }
        while nearest[graph.root().index()].is_none() {
            for &node in graph.order() {
                let leftovers = |part: Part| match part.child().map(|child| nearest[child.index()]) {
                    None | Some(Some(Nearest::Unifies(_))) => Some(0),
                    Some(Some(Nearest::Clashes { leftovers, .. })) => Some(leftovers),
                    Some(None) => None,
                };
                let edges = graph.edges(node).iter().enumerate();
                let edges = edges.filter_map(|(edge, &[left, right])| {
                    Some((leftovers(left)?.saturating_add(leftovers(right)?), edge))
                });
                let least =
                    || edges.min().map(|(below, edge)| Nearest::Clashes { leftovers: below.saturating_add(1), edge });
                nearest[node.index()] = nearest[node.index()].or_else(least);
            }
            self.meter.spend(nearest.len(), 0)?;
        }

        let root = self.begin_draft();
        let (mut copies, mut pending) =
            (vec![None; nearest.len()], vec![(root, [Part::node(graph.root()), Part::NOTHING])]);
        while let Some((copy, edge)) = pending.pop() {
            let edge = edge.map(|part| match part.child().and_then(|child| Some((child, nearest[child.index()]?))) {
                None => part,
                Some((_, Nearest::Unifies(call))) => self.want(Source::Answer { call, rank: 0 }),
                Some((child, Nearest::Clashes { edge, .. })) => {
                    Part::node(*copies[child.index()].get_or_insert_with(|| {
                        let copy = self.scratch.wanted.draft.node();
                        pending.push((copy, graph.edges(child)[edge]));
                        copy
                    }))
                }
            });
            self.scratch.wanted.draft.edge(copy, edge);
        }
        self.finish_draft(root)
    }

    /// Gives the root.
    fn begin_draft(&mut self) -> Node {
        let wanted = &mut self.scratch.wanted;
        wanted.draft.rollback(DraftMark::default());
        wanted.places.clear();
        wanted.places.resize(self.scratch.calls.len(), None);
        wanted.nodes.clear();
        wanted.unwritten.clear();
        wanted.draft.node()
    }

    #[inline]
    fn want(&mut self, source: Source) -> Part {
        let (id, rank) = match source {
            Source::Event(part) => return part,
            Source::Answer { call, rank } => (call, rank),
        };
        let (call, Wanted { draft, places, nodes, unwritten }) =
            (self.scratch.calls[id.0 as usize], &mut self.scratch.wanted);
        let place = *places[id.0 as usize].get_or_insert_with(|| {
            let place = nodes.len();
            nodes.resize(place + self.scratch.sets.len(call.answers), None);
            place as u32
        });
        let answer = nodes[place as usize + rank].get_or_insert_with(|| {
            unwritten.push((call.ended, id));
            Answer { node: draft.node(), written: false }
        });
        Part::node(answer.node)
    }

    fn finish_draft(&mut self, root: Node) -> Result<Graph, Limit> {
        let (mut goals, mut lefts, mut rights) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((_, call)) = self.scratch.wanted.unwritten.pop() {
            while self.scratch.wanted.unwritten.peek().is_some_and(|&(_, next)| next == call) {
                self.scratch.wanted.unwritten.pop();
            }
            self.take_unwritten(call, &mut goals);
            let (node, before) = self.place_of(call);
            let context = if before == State::BLANK { Set::BLANK } else { self.scratch.sets.only(before) };
            for &edge in self.graph.edges(node) {
                let after = self.through_edge(edge, context)?.expect("every call has been made");
                if !goals.iter().any(|&(goal, _)| self.scratch.sets.contains(after, goal)) {
                    continue;
                }
                self.sources(edge[0], before, &mut lefts)?;
                for &(middle, left) in &lefts {
                    self.sources(edge[1], middle, &mut rights)?;
                    for &(after, right) in &rights {
                        if let Ok(goal) = goals.binary_search_by_key(&after, |&(goal, _)| goal) {
                            let edge = [self.want(left), self.want(right)];
                            self.scratch.wanted.draft.edge(goals[goal].1, edge);
                        }
                    }
                }
            }
            let Wanted { draft, nodes, .. } = &self.scratch.wanted;
            let held = self.scratch.sets.growth() + 2 * self.scratch.calls.len() + draft.size() + nodes.len();
            self.meter.spend(STEPS_PER_LOOK_UP * self.graph.edges(node).len(), held)?;
        }
        let draft = &mut self.scratch.wanted.draft;
        draft.reads.clone_from(&self.graph.reads);
        Ok(draft.extract(root).with_slot_order(self.graph.slot_order()))
    }

    /// Sets `goals` to the wanted answers of a call that have no edges yet, sorted, each with its node.
    fn take_unwritten(&mut self, call: CallId, goals: &mut Vec<(State, Node)>) {
        let (sets, wanted) = (&self.scratch.sets, &mut self.scratch.wanted);
        let answers = self.scratch.calls[call.0 as usize].answers;
        let place = wanted.places[call.0 as usize].expect("the call is wanted") as usize;
        goals.clear();
        for (rank, answer) in wanted.nodes[place..][..sets.len(answers)].iter_mut().enumerate() {
            if let Some(Answer { node, written: written @ false }) = answer {
                *written = true;
                goals.push((sets.member(answers, rank), *node));
            }
        }
    }

    /// Sets `found` to each way in which a part leads on from a state.
    #[inline]
    fn sources(&mut self, part: Part, before: State, found: &mut Vec<(State, Source)>) -> Result<(), Limit> {
        let (call, before) = match part.child() {
            Some(node) if self.scratch.outlines.needs_context(node) => {
                (Some(self.call_in_context(node, before)), State::BLANK)
            }
            child => (child.map(|node| CallId(node.0)), before),
        };
        let own = match call {
            Some(call) => self.scratch.calls[call.0 as usize].answers,
            None => self.own(part)?.expect("an event needs no call"),
        };
        let sets = &mut self.scratch.sets;
        found.clear();
        for rank in 0..sets.len(own) {
            let source = call.map_or(Source::Event(part), |call| Source::Answer { call, rank });
            let filling = sets.member(own, rank);
            found.extend(sets.states.then(self.tables, before, filling, self.meter)?.map(|after| (after, source)));
        }
        self.meter.spend(sets.len(own), 0)
    }
}
