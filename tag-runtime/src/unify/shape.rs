//! Tells which nodes of a forest start a tree, and so need no context.

use alloc::vec::Vec;

use crate::forest::{Graph, Kind, Node, Part};
use crate::limits::{Limit, Meter};
use crate::tables::{Label, Rules};

/// What the strings of a part are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Whole derivations.
    Whole,
    /// A tree's label and all but this many of its slots.
    Open(u32),
    /// This many slots of one tree.
    Run(u32),
}

impl Shape {
    #[inline]
    fn then(self, next: Self) -> Self {
        let slots = |shape| if let Self::Run(slots) = shape { slots } else { 1 };
        match (self, next) {
            (Self::Run(0), only) | (only, Self::Run(0)) => only,
            (Self::Open(missing), _) => Self::lacking(missing - slots(next)),
            _ => Self::Run(slots(self) + slots(next)),
        }
    }

    #[inline]
    fn lacking(slots: u32) -> Self {
        if slots == 0 { Self::Whole } else { Self::Open(slots) }
    }
}

/// What all the strings of a part have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Outline {
    pub(super) shape: Shape,
    pub(super) tokens: u32,
    /// The position of the leftmost token, if there are any.
    pub(super) first: u32,
}

/// The outline of each node.
#[derive(Default)]
pub(super) struct Outlines(Vec<Option<Outline>>);

impl Outlines {
    pub(super) fn measure(&mut self, rules: &Rules, graph: &Graph, meter: &mut Meter) -> Result<(), Limit> {
        self.0.clear();
        self.0.resize(graph.order().len(), None);
        loop {
            let mut changed = false;
            for &node in graph.order() {
                let mut known = None;
                for edge in graph.edges(node) {
                    let [Some(left), Some(right)] = edge.map(|part| self.of(rules, graph, part)) else { continue };
                    let shape = left.shape.then(right.shape);
                    known =
                        Some(Outline { shape, tokens: left.tokens + right.tokens, first: left.first.min(right.first) });
                    // Whole derivations may share a node with no adjunction, which makes it a run.
                    if shape != Shape::Whole {
                        break;
                    }
                }
                let before = core::mem::replace(&mut self.0[node.index()], known);
                changed |= before.map(|outline| outline.shape) != known.map(|outline| outline.shape);
            }
            if !changed || !graph.is_cyclic() {
                return Ok(());
            }
            meter.spend(self.0.len(), 0)?;
        }
    }

    #[inline]
    fn of(&self, rules: &Rules, graph: &Graph, part: Part) -> Option<Outline> {
        let shape = match part.kind() {
            Kind::Node(node) => return self.0[node.index()],
            Kind::Read(read) => {
                return Some(Outline { shape: Shape::Run(1), tokens: 1, first: graph.reads[read].position });
            }
            Kind::Label(Label::NO_ADJUNCTION) => Shape::Run(1),
            Kind::Label(label) => Shape::lacking(rules.label_slots.range(label.0 as usize).len() as u32),
            Kind::Nothing | Kind::Hole | Kind::Filler(_) => Shape::Run(0),
        };
        Some(Outline { shape, tokens: 0, first: u32::MAX })
    }

    #[inline]
    pub(super) fn get(&self, node: Node) -> Outline {
        self.0[node.index()].expect("every node has a finite derivation")
    }

    #[inline]
    pub(super) fn tokens(&self, part: Part) -> u32 {
        match part.kind() {
            Kind::Node(node) => self.get(node).tokens,
            Kind::Read(_) => 1,
            _ => 0,
        }
    }
}
