//! The order in which actions run, and what they may ask of each step.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::Derivation;
use super::arena::{Arena, NONE};
use super::layout::{Layout, widen};
use crate::api::{Error, rule_index};
use crate::forest::Event;
use crate::input::{Form, Sentence};
use crate::tables::{Definition, Slot};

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

/// Takes generated code through a derivation. All but [`next`](Self::next) is about the step that it gave last.
pub struct Walk<'a> {
    arena: &'a Arena,
    entries: BottomUp<'a>,
    entry: u32,
    sentence: Cow<'a, Sentence>,
    /// In a LIG, how many tokens come before each entry and before the end. Empty until it is needed.
    starts: Vec<u32>,
}

impl<'a> Walk<'a> {
    /// The derivation must be of that grammar, and of so many tokens.
    #[track_caller]
    pub fn new(derivation: &'a Derivation, definition: &Definition, tokens: usize) -> Self {
        let arena = &*derivation.0;
        rule_index(derivation.root().rule(), definition);
        assert_eq!(arena.sentence.len(), tokens, "the derivation is of an input with another number of tokens");
        Self {
            arena,
            entries: BottomUp::new(arena),
            entry: 0,
            sentence: Cow::Borrowed(&arena.sentence),
            starts: Vec::new(),
        }
    }

    /// Makes bytes refer to this text, though the derivation may have come of split tokens.
    pub fn locate(&mut self, text: &str) {
        if self.sentence.form != Form::Text || self.sentence.text != text {
            let mut sentence =
                Sentence { form: Form::Text, text: text.into(), ..Sentence::new(self.sentence.definition.clone()) };
            sentence.locate(self.sentence.len());
            self.sentence = Cow::Owned(sentence);
        }
    }

    /// The number of the next step's origin. Nothing is visited below those that are `closed`.
    #[inline]
    pub fn next(&mut self, closed: &[usize]) -> Option<usize> {
        let arena = self.arena;
        let number = |entry| arena.sentence.definition.rules.origin(arena.label(entry)).number as usize;
        self.entry = self.entries.next(|entry| closed.is_empty() || !closed.contains(&number(entry)))?;
        Some(number(self.entry))
    }

    fn child(&self, slot: Slot) -> Option<u32> {
        self.arena.children(self.entry).find(|&child| self.arena.entries[child as usize].slot == slot)
    }

    /// The position of the token at a node, unless the node is an empty anchor.
    pub fn token(&self, node: u32) -> Option<usize> {
        let child = self.child(Slot { node, adjunction: false })?;
        let Event::Read(read) = self.arena.entries[child as usize].event else { return None };
        Some(read.position as usize)
    }

    /// Whether a tree adjoins at a node.
    pub fn adjoins(&self, node: u32) -> bool {
        self.child(Slot { node, adjunction: true }).is_some()
    }

    fn tokens_before(&mut self, entry: u32) -> usize {
        if self.starts.is_empty() {
            let counts = self.arena.entries.iter().scan(0, |count, entry| {
                *count += u32::from(matches!(entry.event, Event::Read(_)));
                Some(*count)
            });
            self.starts = [0].into_iter().chain(counts).collect();
        }
        self.starts[entry as usize] as usize
    }

    /// The positions of the tokens of a LIG's step.
    pub fn span(&mut self) -> Range<usize> {
        self.tokens_before(self.entry)..self.tokens_before(self.arena.entries[self.entry as usize].end)
    }

    /// The bytes of those tokens in the [located](Self::locate) text.
    pub fn bytes(&mut self) -> Range<usize> {
        let span = self.span();
        self.sentence.bytes(span).expect("the text has been located")
    }

    /// Where the child at a node starts or, past the last node, where the step ends: a byte of a text, or a position.
    pub fn offset(&mut self, node: u32) -> usize {
        let next = self.child(Slot { node, adjunction: false }).unwrap_or(self.arena.entries[self.entry as usize].end);
        let position = self.tokens_before(next);
        self.sentence.bytes(position..position).map_or(position, |bytes| bytes.start)
    }

    /// Places the failure of the step's action.
    pub fn check<T, Failure: Display>(&self, outcome: Result<T, Failure>) -> Result<T, Error> {
        outcome.map_err(|failure| {
            let span = widen(&Layout::of(self.arena).spans[self.entry as usize]);
            Error::action(&self.sentence, span, failure.to_string())
        })
    }
}
