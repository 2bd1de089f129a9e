//! Tells which nodes of a forest in preorder spell several slots of a tree that they do not start.
//!
//! Only those need to know what came before them. The chart's forests have none.

use alloc::vec::Vec;

use crate::forest::{Graph, Kind, Node, Part};
use crate::limits::{Limit, Meter};
use crate::tables::{Label, Rules, SlotOrder};

/// What the strings of a part are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outline {
    /// A tree's label and all but this many of its slots, which are at least one.
    Open(u32),
    /// This many slots of one tree. A whole derivation counts as one.
    Run(u32),
}

impl Outline {
    #[inline]
    fn then(self, next: Self) -> Self {
        let slots = |outline| if let Self::Run(slots) = outline { slots } else { 1 };
        match (self, next) {
            (Self::Run(0), only) | (only, Self::Run(0)) => only,
            (Self::Open(missing), _) => Self::lacking(missing - slots(next)),
            _ => Self::Run(slots(self) + slots(next)),
        }
    }

    #[inline]
    fn lacking(slots: u32) -> Self {
        if slots == 0 { Self::Run(1) } else { Self::Open(slots) }
    }
}

/// The outline of each node, or nothing for a forest of the chart.
#[derive(Default)]
pub(super) struct Outlines(Vec<Option<Outline>>);

impl Outlines {
    pub(super) fn measure(&mut self, rules: &Rules, graph: &Graph, meter: &mut Meter) -> Result<(), Limit> {
        self.0.clear();
        if graph.slot_order() != SlotOrder::Preorder {
            return Ok(());
        }
        self.0.resize(graph.order().len(), None);
        while self.0.contains(&None) {
            for &node in graph.order() {
                let of_edge = |&[left, right]: &[Part; 2]| Some(self.of(rules, left)?.then(self.of(rules, right)?));
                self.0[node.index()] = graph.edges(node).iter().find_map(of_edge);
            }
            meter.spend(self.0.len(), 0)?;
        }
        Ok(())
    }

    #[inline]
    fn of(&self, rules: &Rules, part: Part) -> Option<Outline> {
        match part.kind() {
            Kind::Node(node) => self.0[node.index()],
            Kind::Read(_) | Kind::Label(Label::NO_ADJUNCTION) => Some(Outline::Run(1)),
            Kind::Label(label) => Some(Outline::lacking(rules.label_slots.range(label.index()).len() as u32)),
            Kind::Nothing | Kind::Guess(_) | Kind::Hole | Kind::Filler(_) => Some(Outline::Run(0)),
        }
    }

    #[inline]
    pub(super) fn needs_context(&self, node: Node) -> bool {
        matches!(self.0.get(node.index()), Some(Some(Outline::Run(2..))))
    }
}
