//! A forest under construction.

use alloc::vec;
use alloc::vec::Vec;

use super::{Edge, Graph, Node, Part, Writer};
use crate::input::Read;

/// A forest under construction, whose nodes gain edges in any order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    /// The latest edge of each node.
    latest: Vec<u32>,
    /// Each edge, and the one that its node had before.
    edges: Vec<(Edge, u32)>,
    pub(crate) reads: Vec<Read>,
}

const NONE: u32 = u32::MAX;

/// The size of a [`Draft`] at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DraftMark([u32; 3]);

impl Draft {
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn nodes(&self) -> usize {
        self.latest.len()
    }

    pub(crate) fn edges(&self, node: Node) -> impl Iterator<Item = Edge> {
        let link = |index: u32| self.edges.get(index as usize);
        core::iter::successors(link(self.latest[node.index()]), move |&&(_, earlier)| link(earlier))
            .map(|&(edge, _)| edge)
    }

    #[inline]
    pub(crate) fn node(&mut self) -> Node {
        self.latest.push(NONE);
        Node(self.latest.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn edge(&mut self, node: Node, edge: Edge) {
        let earlier = core::mem::replace(&mut self.latest[node.index()], self.edges.len() as u32);
        self.edges.push((edge, earlier));
    }

    /// One part that stands for two in a row.
    #[inline]
    pub(crate) fn join(&mut self, left: Part, right: Part) -> Part {
        Part::joined([left, right], |edge| Part::node(self.only(edge)))
    }

    /// A new node with this edge.
    pub(crate) fn only(&mut self, edge: Edge) -> Node {
        let node = self.node();
        self.edge(node, edge);
        node
    }

    #[inline]
    pub(crate) fn read(&mut self, read: Read) -> Part {
        self.reads.push(read);
        Part::read(self.reads.len() - 1)
    }

    pub(crate) fn mark(&self) -> DraftMark {
        DraftMark([self.latest.len(), self.edges.len(), self.reads.len()].map(|len| len as u32))
    }

    /// Forgets all that came after the mark. Older nodes must not have gained edges since.
    pub(crate) fn rollback(&mut self, DraftMark([nodes, edges, reads]): DraftMark) {
        self.latest.truncate(nodes as usize);
        self.edges.truncate(edges as usize);
        self.reads.truncate(reads as usize);
    }

    /// The part of the draft that `root` reaches.
    pub(crate) fn extract(&self, root: Node) -> Graph {
        // Little of a large draft may be reached, but a small one should not cost a series of reallocations.
        let guess = self.latest.len().min(256);
        let mut writer = Writer::with_capacity(guess, guess);
        let mut numbers = vec![NONE; self.latest.len()];
        let mut reached = Vec::with_capacity(guess);
        reached.push(root);
        numbers[root.index()] = 0;
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            for edge in self.edges(node) {
                writer.edge(edge.map(|part| {
                    let Some(child) = part.child() else { return part };
                    if numbers[child.index()] == NONE {
                        numbers[child.index()] = reached.len() as u32;
                        reached.push(child);
                    }
                    part.with_child(Node(numbers[child.index()]))
                }));
            }
            writer.close();
            done += 1;
        }
        let mut graph = writer.finish_top_down();
        graph.reads.clone_from(&self.reads);
        graph
    }
}
