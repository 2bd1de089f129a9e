//! A derivation as a flat list in preorder, and how a forest's events become it.
//!
//! The list has the helper rules of repetitions and groups, which actions need. Users see through them. The
//! sisters of one gap, each of which a forest nests in the one before, all hang from the tree that has the gap.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::layout::Layout;
use crate::forest::Event;
use crate::input::Sentence;
use crate::limits::Limits;
use crate::tables::{Label, Nodes, Rules, Slot, children};

/// The parent of a root, and the empty index list.
pub(super) const NONE: u32 = u32::MAX;

/// A node of the derivation tree.
pub(super) struct Entry {
    pub(super) event: Event,
    /// Where it stands in its parent's rule.
    pub(super) slot: Slot,
    pub(super) parent: u32,
    /// The first entry that is not below it.
    pub(super) end: u32,
}

impl Entry {
    /// What it is and where it hangs. Derivations that agree in these have the same steps.
    pub(super) fn key(&self) -> (Event, Slot, u32) {
        (self.event, self.slot, self.parent)
    }
}

pub(super) struct Arena {
    pub(super) sentence: Arc<Sentence>,
    pub(super) limits: Limits,
    pub(super) entries: Vec<Entry>,
    /// Empty in a derivation that only actions see.
    pub(super) layout: Layout,
}

impl Arena {
    /// `None` if it would have more rules, tokens, nodes and indices than the limit on its size.
    pub(super) fn decode(sentence: &Arc<Sentence>, events: Vec<Event>, limits: Limits) -> Option<Self> {
        let rules = &sentence.definition.rules;
        let size = |event: &Event| match *event {
            Event::Label(label) if rules.is_written(label) => 1 + rules.size(label) as u64,
            _ => 1,
        };
        if events.iter().map(size).sum::<u64>() > limits.derivation_size() as u64 {
            return None;
        }
        let entries = Vec::with_capacity(events.len() + 1);
        let mut arena = Self { sentence: sentence.clone(), limits, entries, layout: Layout::default() };
        if rules.transitions {
            arena.decode_run(rules, events);
        } else {
            arena.decode_tree(rules, events);
        }
        arena.close_entries();
        Some(arena)
    }

    #[inline]
    pub(super) fn label(&self, entry: u32) -> Label {
        self.entries[entry as usize].event.label()
    }

    pub(super) fn nodes(&self, entry: u32) -> Nodes<'_> {
        self.sentence.definition.rules.nodes(self.label(entry))
    }

    /// The entries directly below one.
    pub(super) fn children(&self, entry: u32) -> impl Iterator<Item = u32> + Clone {
        children(entry, |entry| self.entries[entry as usize].end)
    }

    /// The tokens and steps directly below one, in the user's rules.
    pub(super) fn shown_children(&self, entry: u32) -> impl Iterator<Item = u32> + Clone {
        let shown_from =
            move |first: u32| (first..self.entries[entry as usize].end).find(|&child| !self.is_helper(child));
        core::iter::successors(shown_from(entry + 1), move |&child| shown_from(self.entries[child as usize].end))
    }

    pub(super) fn is_helper(&self, entry: u32) -> bool {
        let rules = &self.sentence.definition.rules;
        matches!(self.entries[entry as usize].event, Event::Label(label) if !rules.is_written(label))
    }

    /// The events that spell this derivation of a TAG, in preorder.
    pub(super) fn events(&self) -> Vec<Event> {
        let (mut events, mut ahead) = (Vec::new(), vec![Some(0)]);
        while let Some(next) = ahead.pop() {
            let event =
                next.map_or(Event::Label(Label::NO_ADJUNCTION), |entry: u32| self.entries[entry as usize].event);
            events.push(event);
            if let (Some(entry), Event::Label(label)) = (next, event) {
                let (first, mut children) = (ahead.len(), self.children(entry).peekable());
                for slot in self.sentence.definition.rules.slots(label) {
                    let (before, fills) = (ahead.len(), |&child: &u32| self.entries[child as usize].slot == slot);
                    ahead.extend(core::iter::from_fn(|| children.next_if(fills)).map(Some));
                    ahead.extend((slot.adjunction && ahead.len() == before).then_some(None));
                }
                ahead[first..].reverse();
            }
        }
        events
    }

    fn push_entry(&mut self, event: Event, parent: u32, slot: Slot) -> u32 {
        let entry = self.entries.len() as u32;
        self.entries.push(Entry { event, slot, parent, end: entry + 1 });
        entry
    }

    /// Extends each entry over those below it.
    fn close_entries(&mut self) {
        for entry in (1..self.entries.len()).rev() {
            let Entry { parent, end, .. } = self.entries[entry];
            let parent = &mut self.entries[parent as usize];
            parent.end = parent.end.max(end);
        }
    }

    fn decode_tree(&mut self, rules: &Rules, events: Vec<Event>) {
        let mut open = vec![(NONE, ROOT)];
        for event in events {
            let (parent, slot) = open.pop().expect("each event fills a slot");
            match event {
                Event::Label(label) if !rules.is_rule(label) => {}
                Event::Label(label) => {
                    let (entry, last) = (self.push_entry(event, parent, slot), open.len());
                    open.extend(rules.slots(label).rev().map(|slot| (entry, slot)));
                    if rules.is_sister(label) {
                        open[last] = (parent, slot);
                    }
                }
                Event::Read(_) => _ = self.push_entry(event, parent, slot),
            }
        }
    }

    /// A run is a root with its transitions as children.
    fn decode_run(&mut self, rules: &Rules, events: Vec<Event>) {
        let run = self.push_entry(Event::Label(Label(rules.names.len() as u32 - 1)), NONE, ROOT);
        let mut transition = run;
        for event in events {
            match event {
                Event::Read(_) => _ = self.push_entry(event, transition, ROOT),
                Event::Label(_) => transition = self.push_entry(event, run, ROOT),
            }
        }
    }
}

const ROOT: Slot = Slot { node: 0, adjunction: false };
