//! From the events of a TAG's derivation as the chart spells them, from each anchor outwards, to preorder.
//!
//! In outward order, a tree's label is followed by its slots in the order of `ChartTables::slots`. A *chained*
//! auxiliary tree has no slot for its root. What adjoins there comes next at the site of the tree itself.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Event, Graph};
use crate::tables::{Definition, Label, Machines, SlotOrder};

/// One slot of one use of a tree.
struct Place {
    event: Event,
    /// If the event is the label of a tree, the places of that tree's slots.
    slots: Range<usize>,
    /// The place of the next event that is spelt for this slot.
    next: usize,
}

/// Memory that outlasts a derivation.
#[derive(Default)]
pub(super) struct Reordering {
    places: Vec<Place>,
    /// The slots that are still to be filled, the next one last.
    open: Vec<usize>,
    /// The places that are still to be written.
    pending: Vec<Range<usize>>,
}

impl Reordering {
    /// `events` spell one derivation of the forest.
    pub(super) fn make_preorder(&mut self, graph: &Graph, definition: &Definition, events: &mut Vec<Event>) {
        let chart = match (graph.slot_order(), &definition.machines) {
            (SlotOrder::Outward, Machines { chart: Some(chart), .. }) => chart,
            (SlotOrder::Tagged, Machines { tagged: Some(tagged), .. }) => &tagged.chart,
            _ => return,
        };
        let (Self { places, open, pending }, rules) = (self, &definition.rules);
        let vacant = |next| Place { event: Event::Label(Label::NO_ADJUNCTION), slots: 0..0, next };
        places.clear();
        places.push(vacant(0));
        open.push(0);
        for event in events.drain(..).filter(|&event| !matches!(event, Event::Label(label) if rules.is_subtree(label)))
        {
            let slot = open.pop().expect("each event fills a slot");
            let place = places[slot].next;
            places[place].event = event;
            let label = match event {
                Event::Read(_) | Event::Label(Label::NO_ADJUNCTION) => continue,
                Event::Label(label) => label,
            };
            let slots = places.len()..places.len() + event.slots(rules);
            places[place].slots = slots.clone();
            places.extend(slots.clone().map(vacant));
            if chart.chained.get(label.index()) {
                places[slot].next = slots.start;
                open.push(slot);
            }
            open.extend(chart.slots.row(label.index()).rev().map(|rank| slots.start + rank as usize));
        }

        pending.push(0..1);
        while let Some(mut siblings) = pending.pop() {
            while let Some(Place { event, slots, .. }) = siblings.next().map(|place| &places[place]) {
                events.push(*event);
                if !slots.is_empty() {
                    pending.push(core::mem::replace(&mut siblings, slots.clone()));
                }
            }
        }
    }
}
