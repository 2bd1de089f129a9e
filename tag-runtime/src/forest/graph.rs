//! The packed forest that every engine builds.
//!
//! A node stands for a set of strings of *events* (labels and tokens), one for each derivation. Each of its edges
//! gives the strings of its left part followed by those of its right part. A string of the root spells one derivation
//! in preorder, and no two derivations have the same string:
//!
//! - for a LIG, the label of a rule and then its children from left to right;
//! - for a TAG, the label of a tree and then its slots: a token, a derivation, or [`Label::NO_ADJUNCTION`];
//! - for a hand-written automaton, the labels of its transitions in the order of the run, each followed by the token
//!   that it read, if any.
//!
//! A string may hold one [`Part::HOLE`], which an edge above it fills. The forest of a TAG has none.
//!
//! The chart spells the slots of a tree in another order, which [`preorder`](super::preorder) describes and undoes.

use alloc::vec;
use alloc::vec::Vec;

use crate::input::{GuessId, Read};
use crate::tables::{Label, Rules, SlotOrder};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node(pub(crate) u32);

impl Node {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One use of a rule, or one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    Label(Label),
    Read(Read),
}

impl Event {
    /// That of an event which is known to be a rule's.
    #[inline]
    pub(crate) fn label(self) -> Label {
        let Self::Label(label) = self else { unreachable!("a token has no label") };
        label
    }

    /// How many slots follow it in preorder.
    #[inline]
    pub(crate) fn slots(self, rules: &Rules) -> usize {
        match self {
            Self::Label(label) => rules.label_slots.range(label.index()).len(),
            Self::Read(_) => 0,
        }
    }
}

/// Half of an edge, packed. [`Part::kind`] unpacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Node(Node),
    /// Only on the right: its string does not follow that of the left part, but replaces the hole in it.
    Filler(Node),
    Label(Label),
    /// An index into [`Graph::reads`].
    Read(usize),
    Hole,
    Nothing,
    /// It spells nothing, but weighs as much as a tag or head of tagged input.
    Guess(GuessId),
}

impl Part {
    /// One part that stands for two in a row. Unless one of them is nothing, it is the node that `make` gives them.
    #[inline(always)]
    pub(crate) fn joined(edge: Edge, make: impl FnOnce(Edge) -> Self) -> Self {
        match edge {
            [Self::NOTHING, only] | [only, Self::NOTHING] => only,
            _ => make(edge),
        }
    }

    pub(crate) const HOLE: Self = Self(4);
    pub(crate) const NOTHING: Self = Self(5);

    #[inline]
    pub(crate) fn node(node: Node) -> Self {
        Self(node.0 << 3)
    }

    #[inline]
    pub(crate) fn filler(node: Node) -> Self {
        Self(node.0 << 3 | 1)
    }

    #[inline]
    pub(crate) fn label(label: Label) -> Self {
        Self(label.0 << 3 | 2)
    }

    /// The label, or nothing.
    #[inline]
    pub(crate) fn label_if_any(label: Option<Label>) -> Self {
        label.map_or(Self::NOTHING, Self::label)
    }

    #[inline]
    pub(crate) fn read(index: usize) -> Self {
        Self((index as u32) << 3 | 3)
    }

    #[inline]
    pub(crate) fn guess(GuessId(guess): GuessId) -> Self {
        Self(guess << 3 | 6)
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        let payload = self.0 >> 3;
        match self.0 & 7 {
            0 => Kind::Node(Node(payload)),
            1 => Kind::Filler(Node(payload)),
            2 => Kind::Label(Label(payload)),
            3 => Kind::Read(payload as usize),
            4 => Kind::Hole,
            5 => Kind::Nothing,
            _ => Kind::Guess(GuessId(payload)),
        }
    }

    /// The node, if this is a node or a filler.
    #[inline]
    pub(crate) fn child(self) -> Option<Node> {
        (self.0 & 6 == 0).then_some(Node(self.0 >> 3))
    }

    /// This node or filler, with another node.
    #[inline]
    pub(super) fn with_child(self, child: Node) -> Self {
        Self(child.0 << 3 | self.0 & 1)
    }
}

pub(crate) type Edge = [Part; 2];

/// A forest in which every node is reached from the root and has a finite derivation.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// Where the edges of each node start, and where those of the last end.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    pub(crate) reads: Vec<Read>,
    order: Vec<Node>,
    cyclic: bool,
    slot_order: SlotOrder,
}

impl Graph {
    /// Every node, the root last. A node comes after its children, unless it lies on a cycle with them.
    #[inline]
    pub(crate) fn order(&self) -> &[Node] {
        &self.order
    }

    pub(crate) fn root(&self) -> Node {
        *self.order.last().expect("a forest has a root")
    }

    /// Whether some node has a choice of edges.
    pub(crate) fn is_ambiguous(&self) -> bool {
        self.alternatives() > 0
    }

    /// The edges beyond the one that each node must have. There are more derivations than that.
    pub(crate) fn alternatives(&self) -> usize {
        self.edges.len() - self.order.len()
    }

    #[inline]
    pub(crate) fn slot_order(&self) -> SlotOrder {
        self.slot_order
    }

    pub(crate) fn with_slot_order(self, slot_order: SlotOrder) -> Self {
        Self { slot_order, ..self }
    }

    /// Whether there are infinitely many derivations.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.cyclic
    }

    #[inline]
    pub(crate) fn edges(&self, node: Node) -> &[Edge] {
        &self.edges[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }

    /// Sorts the nodes by a depth-first search from the root.
    fn sort(&mut self, root: Node) {
        #[derive(Clone, Copy)]
        enum Visit {
            Ahead,
            Open,
            Closed,
        }
        let parts = self.edges.as_flattened();
        let span =
            |node: Node| (node, 2 * self.starts[node.index()] as usize, 2 * self.starts[node.index() + 1] as usize);
        let mut visits = vec![Visit::Ahead; self.starts.len() - 1];
        let mut path = Vec::with_capacity(32);
        visits[root.index()] = Visit::Open;
        self.order.reserve(visits.len());
        let (mut node, mut next, mut end) = span(root);
        loop {
            while next < end {
                let child = parts[next].child();
                next += 1;
                match child.map(|child| (child, visits[child.index()])) {
                    None | Some((_, Visit::Closed)) => {}
                    Some((_, Visit::Open)) => self.cyclic = true,
                    Some((child, Visit::Ahead)) => {
                        visits[child.index()] = Visit::Open;
                        path.push((node, next, end));
                        (node, next, end) = span(child);
                    }
                }
            }
            visits[node.index()] = Visit::Closed;
            self.order.push(node);
            let Some(parent) = path.pop() else { return };
            (node, next, end) = parent;
        }
    }
}

/// Writes a [`Graph`] one node after another.
pub(crate) struct Writer(Graph);

impl Writer {
    pub(crate) fn with_capacity(nodes: usize, edges: usize) -> Self {
        let mut starts = Vec::with_capacity(nodes + 1);
        starts.push(0);
        Self(Graph {
            starts,
            edges: Vec::with_capacity(edges),
            reads: Vec::with_capacity(edges.min(32)),
            order: Vec::new(),
            cyclic: false,
            slot_order: SlotOrder::Preorder,
        })
    }

    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.0.edges.len()
    }

    #[inline]
    pub(crate) fn read(&mut self, read: Read) -> Part {
        self.0.reads.push(read);
        Part::read(self.0.reads.len() - 1)
    }

    /// Adds an edge to the node being written.
    #[inline]
    pub(crate) fn edge(&mut self, edge: Edge) {
        self.0.edges.push(edge);
    }

    /// Ends the node being written.
    #[inline]
    pub(crate) fn close(&mut self) -> Node {
        self.0.starts.push(self.0.edges.len() as u32);
        Node(self.0.starts.len() as u32 - 2)
    }

    /// Finishes a graph whose root was written first.
    pub(crate) fn finish_top_down(mut self) -> Graph {
        self.0.sort(Node(0));
        self.0
    }

    /// Finishes a graph whose nodes were each written after their children.
    pub(crate) fn finish_bottom_up(mut self) -> Graph {
        self.0.order = (0..self.0.starts.len() as u32 - 1).map(Node).collect();
        self.0
    }
}
