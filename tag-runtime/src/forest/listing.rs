//! Spells each derivation of a TAG's forest that has only a few, in no particular order.

use alloc::vec::Vec;

use super::preorder::Reordering;
use super::{Event, Graph, Kind, Node, Part, Writer};
use crate::tables::Definition;

/// Memory that outlasts a forest.
#[derive(Default)]
pub(crate) struct Listing {
    /// The derivations and the events of the longest, at each node. Both saturate.
    sizes: Vec<(u32, u32)>,
    tasks: Vec<(Part, u32)>,
    events: Vec<Event>,
    reordering: Reordering,
}

impl Listing {
    /// The number of derivations, unless they are more than `most` or one has more than `most_events`.
    pub(crate) fn count(&mut self, graph: &Graph, most: u32, most_events: usize) -> Option<u32> {
        if graph.is_cyclic() || graph.alternatives() >= most as usize {
            return None;
        }
        self.sizes.resize(graph.order().len(), (0, 0));
        for &node in graph.order() {
            let edges = graph.edges(node).iter().map(|edge| edge.map(|part| self.size(part)));
            self.sizes[node.index()] = edges.fold((0, 0), |(count, events): (u32, u32), [left, right]| {
                (count.saturating_add(left.0.saturating_mul(right.0)), events.max(left.1.saturating_add(right.1)))
            });
        }
        let (count, events) = self.sizes[graph.root().index()];
        (count <= most && events as usize <= most_events).then_some(count)
    }

    #[inline]
    fn size(&self, part: Part) -> (u32, u32) {
        part.child().map_or((1, 1), |child| self.sizes[child.index()])
    }

    /// The edge that a node's derivation with this number takes, and the number of the derivation of each part.
    #[inline(always)]
    fn choose(&self, graph: &Graph, node: Node, mut number: u32) -> [(Part, u32); 2] {
        for &[left, right] in graph.edges(node) {
            if number == 0 {
                return [(left, 0), (right, 0)];
            }
            let (lefts, rights) = (self.size(left).0, self.size(right).0);
            match number.checked_sub(lefts * rights) {
                Some(rest) => number = rest,
                None if rights == 1 => return [(left, number), (right, 0)],
                None => return [(left, number / rights), (right, number % rights)],
            }
        }
        unreachable!("the node has more derivations than that")
    }

    /// The events, in preorder, of the derivation with this number in the forest that was counted last.
    pub(crate) fn events(&mut self, graph: &Graph, definition: &Definition, number: u32) -> &[Event] {
        self.events.clear();
        self.tasks.clear();
        let mut next = Some((Part::node(graph.root()), number));
        while let Some((part, number)) = next.take().or_else(|| self.tasks.pop()) {
            match part.kind() {
                Kind::Label(label) => self.events.push(Event::Label(label)),
                Kind::Read(read) => self.events.push(Event::Read(graph.reads[read])),
                Kind::Node(node) => {
                    let [left, right] = self.choose(graph, node, number);
                    self.tasks.push(right);
                    next = Some(left);
                }
                Kind::Nothing | Kind::Guess(_) | Kind::Hole | Kind::Filler(_) => {}
            }
        }
        self.reordering.make_preorder(graph, definition, &mut self.events);
        &self.events
    }

    /// The forest of that derivation alone.
    pub(crate) fn only(&mut self, graph: &Graph, number: u32) -> Graph {
        let mut writer = Writer::with_capacity(graph.order().len(), graph.order().len());
        self.tasks.clear();
        self.tasks.push((Part::node(graph.root()), number));
        while let Some(&(part, number)) = self.tasks.get(writer.size()) {
            let node = part.child().expect("only nodes wait their turn");
            let edge = self.choose(graph, node, number).map(|task @ (part, _)| match part.kind() {
                Kind::Node(_) => {
                    self.tasks.push(task);
                    Part::node(Node(self.tasks.len() as u32 - 1))
                }
                Kind::Read(read) => writer.read(graph.reads[read]),
                _ => part,
            });
            writer.edge(edge);
            writer.close();
        }
        writer.finish_top_down().with_slot_order(graph.slot_order())
    }
}
