//! Derivations in order of cost, found on demand (Huang and Chiang 2005, algorithm 3, without recursion).
//!
//! It also serves on cyclic forests: since no cycle is free, the derivations within a derivation come before it.

use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::best::{self, Best, Cost, Order};
use super::preorder::Reordering;
use super::{Edge, Event, Kind, Node, Part, Weighted};
use crate::limits::{Limit, Limits};

/// One derivation of a node: an edge, and for each of its parts the rank of a derivation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pick {
    cost: Cost,
    edge: u32,
    ranks: [u32; 2],
}

impl Pick {
    /// The sides on which a successor may take the next rank. Each pair of ranks then has one predecessor.
    fn growing_sides(self) -> impl Iterator<Item = usize> {
        usize::from(self.ranks[1] > 0)..2
    }
}

/// What is known of a node beyond its best derivation.
#[derive(Default)]
struct Later {
    /// From the second best on.
    found: Vec<Pick>,
    candidates: BinaryHeap<Reverse<Pick>>,
    exhausted: bool,
}

pub(crate) struct Ranking<'a> {
    forest: Weighted<'a>,
    order: Order,
    limits: &'a Limits,
    /// Empty if there is only one derivation, which then needs no costs.
    best: Vec<Best>,
    later: Vec<Option<Box<Later>>>,
    /// How many picks have been made, for the limit on items.
    picks: usize,
}

/// A pick takes the memory of several chart items.
const ITEMS_PER_PICK: usize = 4;

impl<'a> Ranking<'a> {
    /// `None` if a cycle lowers the cost.
    pub(crate) fn new(forest: Weighted<'a>, order: Order, limits: &'a Limits) -> Option<Self> {
        let best = if forest.graph.is_ambiguous() { best::find(forest, order)? } else { Vec::new() };
        Some(Self { forest, order, limits, later: best.iter().map(|_| None).collect(), best, picks: 0 })
    }

    fn pick(&self, node: Node, rank: u32) -> Option<Pick> {
        let (cost, edge) = self.best.get(node.index()).copied().unwrap_or_default();
        match rank.checked_sub(1) {
            None => Some(Pick { cost, edge, ranks: [0; 2] }),
            Some(later) => self.later[node.index()].as_ref()?.found.get(later as usize).copied(),
        }
    }

    /// The rank of the node's last known derivation, and whether it has no more.
    fn progress(&self, node: Node) -> (u32, bool) {
        self.later[node.index()].as_ref().map_or((0, false), |later| (later.found.len() as u32, later.exhausted))
    }

    fn edge(&self, node: Node, rank: u32) -> Edge {
        self.forest.graph.edges(node)[rank as usize]
    }

    fn candidate(&self, node: Node, edge: u32, ranks: [u32; 2]) -> Option<Reverse<Pick>> {
        let cost = |part: Part, rank| match part.child() {
            Some(child) => self.pick(child, rank).map(|pick| pick.cost),
            None => (rank == 0).then(|| Cost::of_event(self.forest, self.order, part.kind())),
        };
        let [left, right] = self.edge(node, edge);
        Some(Reverse(Pick { cost: cost(left, ranks[0])?.plus(cost(right, ranks[1])?), edge, ranks }))
    }

    /// Finds the root's next derivation, and says whether there was one.
    pub(crate) fn advance(&mut self) -> Result<bool, Limit> {
        if !self.forest.graph.is_ambiguous() {
            return Ok(false);
        }
        let root = self.forest.graph.root();
        let mut pending = vec![root];
        while let Some(&node) = pending.last() {
            let last = self.pick(node, self.progress(node).0).expect("its rank is known");
            let parts = self.edge(node, last.edge);
            let lagging = last.growing_sides().find_map(|side| {
                parts[side].child().filter(|&child| self.progress(child) == (last.ranks[side], false))
            });
            if let Some(child) = lagging {
                pending.push(child);
                continue;
            }
            self.succeed(node, last);
            if self.picks > self.limits.items() / ITEMS_PER_PICK {
                return Err(Limit::Items);
            }
            pending.pop();
        }
        Ok(!self.progress(root).1)
    }

    /// Finds the derivation after `last`, whose children are far enough along.
    fn succeed(&mut self, node: Node, last: Pick) {
        let successors = last.growing_sides().map(|side| {
            let mut ranks = last.ranks;
            ranks[side] += 1;
            (last.edge, ranks)
        });
        let unopened = if self.later[node.index()].is_none() { self.forest.graph.edges(node).len() as u32 } else { 0 };
        let rivals = (0..unopened).filter(|&edge| edge != last.edge).map(|edge| (edge, [0; 2]));
        let new: Vec<_> =
            successors.chain(rivals).filter_map(|(edge, ranks)| self.candidate(node, edge, ranks)).collect();
        self.picks += new.len();
        let later = self.later[node.index()].get_or_insert_default();
        later.candidates.extend(new);
        match later.candidates.pop() {
            Some(Reverse(pick)) => later.found.push(pick),
            None => later.exhausted = true,
        }
    }

    /// The events of the root's derivation of this rank, or `None` if it has more rules than the limit on size.
    pub(crate) fn events(&self, rank: u32) -> Option<Vec<Event>> {
        /// A part to spell out, the rank of its derivation, and which of `fillers` goes into its hole.
        type Task = (Part, u32, Option<usize>);
        let (graph, most) = (self.forest.graph, self.limits.derivation_size());
        if self.pick(graph.root(), rank)?.cost.rules > most as u64 {
            return None;
        }
        let (mut events, mut fillers) = (Vec::new(), Vec::<Task>::new());
        let mut tasks: Vec<Task> = vec![(Part::node(graph.root()), rank, None)];
        while let Some((part, rank, filler)) = tasks.pop() {
            match part.kind() {
                Kind::Label(_) if events.len() > most => return None,
                Kind::Label(label) => events.push(Event::Label(label)),
                Kind::Read(read) => events.push(Event::Read(graph.reads[read])),
                Kind::Hole => tasks.push(fillers[filler.expect("an edge above fills every hole")]),
                Kind::Nothing | Kind::Guess(_) => {}
                Kind::Node(node) | Kind::Filler(node) => {
                    let Pick { edge, ranks, .. } = self.pick(node, rank).expect("a pick refers to earlier picks");
                    let [left, right] = self.edge(node, edge);
                    if let Kind::Filler(_) = right.kind() {
                        fillers.push((right, ranks[1], filler));
                        tasks.push((left, ranks[0], Some(fillers.len() - 1)));
                    } else {
                        tasks.extend([(right, ranks[1], filler), (left, ranks[0], filler)]);
                    }
                }
            }
        }
        Reordering::default().make_preorder(graph, &self.forest.sentence.definition, &mut events);
        Some(events)
    }
}
