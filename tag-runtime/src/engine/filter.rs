//! Lookahead and selection by words: tests that drop items which cannot lead to a sentence.

use alloc::vec::Vec;

use crate::input::Tokens;
use crate::tables::{Guards, Machines, Symbol, Terminal};

/// For each terminal, where the last token that matches it ends, or 0.
#[derive(Debug, Default)]
pub(crate) struct Occurrences(Vec<u32>);

impl Occurrences {
    pub(crate) fn find(&mut self, machines: &Machines, tokens: &Tokens) {
        self.0.clear();
        self.0.resize(machines.terminals, 0);
        for position in 0..tokens.len() {
            for Terminal(terminal) in tokens.terminals(position) {
                self.0[terminal as usize] = position as u32 + 1;
            }
        }
    }

    #[inline]
    pub(super) fn has(&self, terminal: Terminal) -> bool {
        self.0[terminal.index()] > 0
    }
}

/// How much of the input a column may look at.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sight<'a> {
    /// Nothing, so that the column knows all that can follow.
    Blind,
    /// The next token. A run still reads every prefix of a sentence.
    NextToken,
    /// All of it. A run on what is no sentence may stop early.
    Everything(&'a Occurrences),
}

/// The tests of one column.
#[derive(Clone, Copy, Debug)]
pub struct Filter<'a> {
    tokens: &'a Tokens,
    position: usize,
    sight: Sight<'a>,
    next: u64,
    /// Which of the first 64 terminals can be read.
    readable: u64,
}

impl<'a> Filter<'a> {
    pub(super) fn new(machines: &Machines, tokens: &'a Tokens, position: usize, sight: Sight<'a>) -> Self {
        let (next, readable) = match sight {
            Sight::Blind => (u64::MAX, u64::MAX),
            _ if position == tokens.len() => (tokens.lookahead(machines, position), 0),
            _ => (tokens.lookahead(machines, position), tokens.bits(position)[0]),
        };
        Self { tokens, position, sight, next, readable }
    }

    /// Calls `body` with a filter that passes everything.
    pub fn blind<R>(machines: &Machines, body: impl FnOnce(&Filter) -> R) -> R {
        body(&Filter::new(machines, &Tokens::new(machines.terminals), 0, Sight::Blind))
    }

    #[inline]
    pub(super) fn can_read(&self, terminal: Terminal) -> bool {
        if let Some(bits) = self.readable.checked_shr(terminal.0) {
            return bits & 1 == 1;
        }
        matches!(self.sight, Sight::Blind)
            || self.position < self.tokens.len() && self.tokens.matches(self.position, terminal)
    }

    /// The terminals that pass [`Self::can_read`].
    pub(super) fn readable(&self, machines: &Machines) -> impl Iterator<Item = Terminal> {
        let blind = matches!(self.sight, Sight::Blind);
        let all = (1..if blind { machines.terminals as u32 } else { 0 }).map(Terminal);
        let next = (!blind && self.position < self.tokens.len()).then(|| self.tokens.terminals(self.position));
        all.chain(next.into_iter().flatten())
    }

    #[inline]
    pub(super) fn may_precede(&self, lookahead: u64) -> bool {
        self.next & lookahead != 0
    }

    /// Whether each of the terminals may occur at or after `position`.
    #[inline]
    pub(super) fn may_occur(&self, mut terminals: impl Iterator<Item = Terminal>, position: usize) -> bool {
        let Sight::Everything(last) = self.sight else { return true };
        terminals.all(|terminal| last.0[terminal.index()] as usize > position)
    }

    #[inline]
    pub(super) fn has_ahead(&self, terminals: &[Terminal]) -> bool {
        self.may_occur(terminals.iter().copied(), self.position)
    }

    #[inline(always)]
    pub(super) fn admits(&self, guards: &Guards, Symbol(symbol): Symbol) -> bool {
        self.may_precede(guards.next.get(symbol as usize))
            && self.may_occur(guards.needs.row(symbol as usize), self.position)
    }
}
