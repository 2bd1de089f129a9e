//! The order in which actions run, and the record of a derivation that they run over.

use alloc::vec::Vec;
use core::cell::LazyCell;

use super::Derivation;
use super::arena::{Arena, NONE};
use super::layout::Layout;
use crate::engine::direct::Record;
use crate::forest::Event;
use crate::input::Sentence;
use crate::tables::{Recipes, Slot, Want};

/// The entries that are rules, helpers included, each after its children.
pub(super) struct BottomUp<'a> {
    arena: &'a Arena,
    /// The innermost rule that has begun and not ended.
    open: u32,
    /// The first entry that has not been looked at.
    ahead: u32,
}

impl<'a> BottomUp<'a> {
    pub(super) fn new(arena: &'a Arena) -> Self {
        Self { arena, open: NONE, ahead: 0 }
    }

    /// It passes over what is below a rule unless `enters` allows it.
    #[inline]
    pub(super) fn next(&mut self, enters: impl Fn(u32) -> bool) -> Option<u32> {
        let entries = &self.arena.entries;
        loop {
            if let Some(ended) = entries.get(self.open as usize).filter(|open| open.end == self.ahead) {
                return Some(core::mem::replace(&mut self.open, ended.parent));
            }
            let (entry, next) = (self.ahead, entries.get(self.ahead as usize)?);
            let is_rule = matches!(next.event, Event::Label(_));
            self.open = if is_rule { entry } else { self.open };
            self.ahead = if is_rule && enters(entry) { entry + 1 } else { next.end };
        }
    }
}

impl Derivation {
    /// Its offsets are those of `sentence`, which has the derivation's tokens in some form.
    pub(crate) fn record(&self, recipes: &Recipes, sentence: &Sentence) -> Record {
        let (arena, rules) = (&*self.0, &sentence.definition.rules);
        let recipe = |entry| &recipes.rules[rules.label_rules.at(arena.label(entry).index())];
        // In a LIG the tokens come in the order of the entries, so counting them is enough.
        let (layout, before) = (LazyCell::new(|| Layout::of(arena)), LazyCell::new(|| tokens_before(arena)));
        let span = |entry: u32| match rules.trees {
            true => layout.spans[entry as usize].clone(),
            false => before[entry as usize]..before[arena.entries[entry as usize].end as usize],
        };
        let start = |entry: u32| match arena.entries[entry as usize].event {
            Event::Read(read) => read.position,
            Event::Label(_) => span(entry).start,
        };
        let offset = |position: u32| {
            let position = position as usize;
            sentence.bytes(position..position).map_or(position, |bytes| bytes.start)
        };

        let (mut record, mut entries) = (Record::default(), BottomUp::new(arena));
        while let Some(entry) = entries.next(|entry| !recipe(entry).hides) {
            let child = |node, adjunction| {
                arena.children(entry).find(|&child| arena.entries[child as usize].slot == Slot { node, adjunction })
            };
            recipe(entry).step.into_iter().for_each(|step| record.step(step));
            for want in recipe(entry).wants {
                let position = match *want {
                    Want::Start => Some(span(entry).start),
                    Want::End => Some(span(entry).end),
                    Want::Child { node, .. } => child(node, false).map(start),
                    Want::Anchor { node } => {
                        record.flag(child(node, false).is_some());
                        child(node, false).map(start)
                    }
                    Want::Adjunction { node } => {
                        record.flag(child(node, true).is_some());
                        None
                    }
                };
                position.into_iter().for_each(|position| record.offset(offset(position)));
            }
        }
        record
    }
}

/// How many tokens come before each entry, and before the end.
fn tokens_before(arena: &Arena) -> Vec<u32> {
    let counts = arena.entries.iter().scan(0, |count, entry| {
        *count += u32::from(matches!(entry.event, Event::Read(_)));
        Some(*count)
    });
    [0].into_iter().chain(counts).collect()
}
