//! Spells each derivation of a TAG's forest that has only a few, in no particular order and without allocating.

use alloc::vec::Vec;

use super::preorder::Reordering;
use super::{Event, Graph, Kind, Part};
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

    /// The events, in preorder, of the derivation with this number in the forest that was counted last.
    pub(crate) fn events(&mut self, graph: &Graph, definition: &Definition, number: u32) -> &[Event] {
        self.events.clear();
        self.tasks.push((Part::node(graph.root()), number));
        while let Some((part, mut number)) = self.tasks.pop() {
            match part.kind() {
                Kind::Label(label) => self.events.push(Event::Label(label)),
                Kind::Read(read) => self.events.push(Event::Read(graph.reads[read])),
                Kind::Node(node) => {
                    for &[left, right] in graph.edges(node) {
                        let (lefts, rights) = (self.size(left).0, self.size(right).0);
                        if number < lefts * rights {
                            let (high, low) =
                                if rights == 1 { (number, 0) } else { (number / rights, number % rights) };
                            self.tasks.extend([(right, low), (left, high)]);
                            break;
                        }
                        number -= lefts * rights;
                    }
                }
                Kind::Nothing | Kind::Hole | Kind::Filler(_) => {}
            }
        }
        self.reordering.make_preorder(graph, definition, &mut self.events);
        &self.events
    }
}
