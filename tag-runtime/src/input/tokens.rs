//! The input as the chart and the tabulators see it: for each token, the terminals that it matches.

use alloc::vec::Vec;

use crate::tables::{Machines, Terminal, lookahead_bit};

/// A token of the input, and the terminal as which it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Read {
    pub(crate) position: u32,
    pub(crate) terminal: Terminal,
}

/// The positions of the bits set in `word`, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// A bit set of terminals for each token.
#[derive(Clone, Debug)]
pub(crate) struct Tokens {
    stride: usize,
    len: usize,
    bits: Vec<u64>,
}

impl Tokens {
    /// No tokens yet, for a grammar with this many terminals, [`Terminal::END`] included.
    pub(crate) fn new(terminals: usize) -> Self {
        Self { stride: terminals.div_ceil(64).max(1), len: 0, bits: Vec::new() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.bits.truncate(self.len * self.stride);
    }

    /// Adds a token that matches these terminals.
    #[inline]
    pub(crate) fn push(&mut self, terminals: impl IntoIterator<Item = Terminal>) {
        let start = self.bits.len();
        self.len += 1;
        self.bits.resize(start + self.stride, 0);
        let bits = &mut self.bits[start..];
        terminals.into_iter().for_each(|Terminal(terminal)| bits[terminal as usize / 64] |= 1 << (terminal % 64));
    }

    /// Adds a token from its bit set, in a grammar of at most 64 terminals.
    #[inline]
    pub(crate) fn push_bits(&mut self, terminals: u64) {
        debug_assert_eq!(self.stride, 1);
        self.len += 1;
        self.bits.push(terminals);
    }

    #[inline]
    pub(crate) fn bits(&self, position: usize) -> &[u64] {
        &self.bits[position * self.stride..(position + 1) * self.stride]
    }

    #[inline]
    pub(crate) fn matches(&self, position: usize, Terminal(terminal): Terminal) -> bool {
        self.bits[position * self.stride + terminal as usize / 64] >> (terminal % 64) & 1 != 0
    }

    /// Whether there is a token at `position` that matches no terminal.
    pub(crate) fn is_unknown(&self, position: usize) -> bool {
        position < self.len && self.terminals(position).next().is_none()
    }

    /// The lookahead bits of a token, or of the end of input.
    #[inline]
    pub(crate) fn lookahead(&self, machines: &Machines, position: usize) -> u64 {
        let bit = |terminal: Terminal| 1 << lookahead_bit(machines.classes.get(terminal.index()));
        if position == self.len {
            bit(Terminal::END)
        } else {
            self.terminals(position).map(bit).fold(0, |all, bit| all | bit)
        }
    }

    #[inline]
    pub(crate) fn terminals(&self, position: usize) -> impl Iterator<Item = Terminal> {
        let words = self.bits(position).iter().enumerate();
        words.flat_map(|(index, &word)| ones(word).map(move |bit| Terminal((index * 64 + bit) as u32)))
    }
}
