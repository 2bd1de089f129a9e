//! From the events of a TAG's derivation as the chart spells them, from each anchor outwards, to preorder.
//!
//! In outward order, a tree's label is followed by its slots in the order of [`ChartTables::slots`]. A *chained*
//! auxiliary tree has no slot for its root. What adjoins there comes next at the site of the tree itself.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Event;
use crate::tables::{ChartTables, Label, Rules};

/// One slot of one use of a tree.
#[derive(Clone, Copy)]
struct Place {
    event: Event,
    /// If the event is the label of a tree, the place of that tree's first slot.
    slots: usize,
    /// The place of the next event that is spelt for this slot.
    next: usize,
}

pub(super) fn from_outward(chart: &ChartTables, rules: &Rules, events: &[Event]) -> Vec<Event> {
    let vacant = |next| Place { event: Event::Label(Label::NO_ADJUNCTION), slots: 0, next };
    let mut places = vec![vacant(0)];
    // The slots that are still to be filled, the next one last.
    let mut open = vec![0];
    for &event in events {
        if matches!(event, Event::Label(label) if rules.is_subtree(label)) {
            continue;
        }
        let (slot, first) = (open.pop().expect("each event fills a slot"), places.len());
        let place = places[slot].next;
        (places[place].event, places[place].slots) = (event, first);
        places.extend((first..first + event.slots(rules)).map(vacant));
        let Event::Label(label) = event else { continue };
        if chart.chained.get(label.index()) {
            places[slot].next = first;
            open.push(slot);
        }
        open.extend(chart.slots.row(label.index()).rev().map(|rank| first + rank as usize));
    }

    let mut preorder = Vec::with_capacity(places.len());
    let mut pending: Vec<Range<usize>> = Vec::from([Range { start: 0, end: 1 }]);
    while let Some(slots) = pending.last_mut() {
        let Some(Place { event, slots, .. }) = slots.next().map(|place| places[place]) else {
            pending.pop();
            continue;
        };
        preorder.push(event);
        pending.push(slots..slots + event.slots(rules));
    }
    preorder
}
