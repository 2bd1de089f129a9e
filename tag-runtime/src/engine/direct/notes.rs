//! What a run writes down: nothing, a forest, or a record for actions.

use alloc::vec::Vec;
use core::ops::Range;

use super::record::{Mark, Record};
use crate::forest::{Graph, Part, Writer};
use crate::input::Read;
use crate::tables::{DirectRule, DirectTables, Recipe, Recipes, Terminal, Want};

/// What the actions make of each token that a loop reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// Nothing.
    Silent,
    /// This one step, which can take many tokens at once.
    Step(u32),
    /// More than that.
    Steps,
}

/// Is told of a run's moves, and by default ignores them. The methods go with those of [`Run`](super::Run).
#[allow(missing_docs)]
pub trait Notes {
    #[inline]
    fn read(&mut self, _: Terminal) {}

    #[inline]
    fn reduce(&mut self, _: &DirectTables, _: u32) {}

    /// Whether it can do without hearing of each token of a loop.
    fn can_repeat(repeat: Repeat) -> bool;

    #[inline]
    fn repeated(&mut self, _: Repeat, _: Range<usize>) {}

    #[inline]
    fn recipes(&self) -> Option<&'static Recipes> {
        None
    }

    #[inline]
    fn place(&mut self, _: usize) {}

    #[inline]
    fn record(&mut self, _: &Recipe, _: usize) {}

    /// What counts against the limit on items.
    fn held(&self) -> usize {
        0
    }
}

impl Notes for () {
    #[inline]
    fn can_repeat(_: Repeat) -> bool {
        true
    }
}

/// The forest of a run, which has one derivation.
pub struct Planting {
    writer: Writer,
    /// What has been made of each child on the stack.
    parts: Vec<Part>,
    /// The subtrees that wait for the end of an adjunction.
    waiting: Vec<Part>,
    tokens: u32,
}

impl Planting {
    pub(super) fn new(tokens: usize) -> Self {
        // A huge input may be wrong at its first token.
        const MOST_RESERVED: usize = 1 << 21;
        let room = 3 * tokens.min(MOST_RESERVED);
        let writer = Writer::with_capacity(room, room);
        Self { writer, parts: Vec::new(), waiting: Vec::new(), tokens: 0 }
    }

    pub(super) fn finish(mut self) -> Graph {
        self.writer.edge([self.parts[0], Part::NOTHING]);
        self.writer.close();
        self.writer.finish_bottom_up()
    }
}

impl Notes for Planting {
    #[inline(never)]
    fn read(&mut self, terminal: Terminal) {
        self.parts.push(self.writer.read(Read { position: self.tokens, terminal }));
        self.tokens += 1;
    }

    #[inline(never)]
    fn reduce(&mut self, tables: &DirectTables, rule: u32) {
        let DirectRule { children, label, is_foot, is_adjunction, .. } = tables.rules.get(rule as usize);
        let (first, mut whole) = (self.parts.len() - children as usize, Part::label_if_any(label));
        for &part in &self.parts[first..] {
            whole = join(&mut self.writer, whole, part);
        }
        if let Some(subtree) = self.waiting.pop_if(|_| is_adjunction) {
            whole = join(&mut self.writer, whole, subtree);
        }
        if is_foot {
            self.waiting.push(core::mem::replace(&mut whole, Part::NOTHING));
        }
        self.parts.truncate(first);
        self.parts.push(whole);
    }

    #[inline]
    fn can_repeat(_: Repeat) -> bool {
        false
    }

    fn held(&self) -> usize {
        self.tokens as usize + self.writer.size()
    }
}

#[inline]
fn join(writer: &mut Writer, left: Part, right: Part) -> Part {
    Part::joined([left, right], |edge| {
        writer.edge(edge);
        Part::node(writer.close())
    })
}

/// Writes the [`Record`] of a run over a LIG.
pub struct Recording {
    pub(super) record: Record,
    pub(super) recipes: &'static Recipes,
    /// For each placed child on the stack: where it starts in the input, and in the record.
    pub(super) places: Vec<(usize, Mark)>,
}

impl Notes for Recording {
    #[inline]
    fn can_repeat(repeat: Repeat) -> bool {
        repeat != Repeat::Steps
    }

    #[inline]
    fn repeated(&mut self, repeat: Repeat, tokens: Range<usize>) {
        if let Repeat::Step(step) = repeat {
            self.record.step(step);
            self.record.offset(tokens.start);
            self.record.offset(tokens.end);
        }
    }

    #[inline]
    fn recipes(&self) -> Option<&'static Recipes> {
        Some(self.recipes)
    }

    #[inline]
    fn place(&mut self, offset: usize) {
        self.places.push((offset, self.record.mark()));
    }

    #[inline(always)]
    fn record(&mut self, recipe: &Recipe, end: usize) {
        let &Recipe { step, wants, hides, is_placed, placed_children } = recipe;
        if is_placed && placed_children == 0 {
            self.place(end);
        }
        let first = self.places.len() - placed_children;
        if hides && placed_children > 0 {
            self.record.rollback(self.places[first].1);
        }
        if let Some(step) = step {
            self.record.step(step);
        }
        for want in wants {
            self.record.offset(match *want {
                Want::Start if placed_children > 0 => self.places[first].0,
                Want::Child { rank, .. } => self.places[first + rank].0,
                _ => end,
            });
        }
        if placed_children > usize::from(is_placed) {
            self.places.truncate(first + usize::from(is_placed));
        }
    }

    fn held(&self) -> usize {
        self.record.items() + 2 * self.places.len()
    }
}
