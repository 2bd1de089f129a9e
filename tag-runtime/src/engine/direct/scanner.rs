//! Takes the token at any offset to its sort.

use alloc::vec::Vec;

use super::Job;
use crate::input::{Lookup, Source};
use crate::tables::{DirectTables, Sort, Vocabulary};

/// A token, or the end of input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) sort: Sort,
    pub(super) start: usize,
    pub(super) end: usize,
}

pub(super) struct Scanner<'a> {
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    pub(super) tables: &'a DirectTables,
    lookup: Lookup,
    /// The offset of the *blank*, if there is one: a token that may not be looked at, and stands for all.
    blank: usize,
    /// Those of the last of the user's own tokens that was looked at.
    patterns: Vec<u32>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(job: Job<'a>, blank: Option<usize>, patterns: Vec<u32>) -> Self {
        let (vocabulary, tables, blank) = (&job.definition.vocabulary, job.tables(), blank.unwrap_or(usize::MAX));
        Self { source: job.source, vocabulary, tables, lookup: job.lookup, blank, patterns }
    }

    /// Gives back its scratch memory.
    pub(super) fn finish(self) -> Vec<u32> {
        self.patterns
    }

    /// The bytes that can be read without the scanner, and the sort of each.
    pub(super) fn window(&self) -> (&'a [u8], &'a [u8; 256]) {
        match (self.source, self.tables.byte_sorts.first_chunk()) {
            (Source::Text(text), Some(sorts)) => (&text.as_bytes()[..self.blank.min(text.len())], sorts),
            _ => (&[], &[0; 256]),
        }
    }

    pub(super) fn is_blank(&self, token: Token) -> bool {
        token.start >= self.blank
    }

    /// The first token that starts at or after `from`.
    #[inline]
    pub(super) fn token(&mut self, from: usize) -> Token {
        let span = self.source.token(self.vocabulary, from);
        let (start, end, sorts) = (span.start, span.end, &self.tables.token_sorts);
        let sort = if start >= self.blank {
            Sort::UNCLEAR
        } else if start == end {
            Sort::END
        } else if let Some(text) = self.source.text(span) {
            let number = match self.vocabulary.reads_chars() {
                true => text.parse().ok().map(|char| self.vocabulary.interval(char)),
                false => self.lookup.word(self.vocabulary, text).map(|lexeme| lexeme.index()),
            };
            number.map_or(Sort::UNKNOWN, |number| sorts.get(number))
        } else {
            self.patterns.clear();
            self.source.patterns(start, &mut self.patterns);
            match self.patterns[..] {
                [] => Sort::UNKNOWN,
                [only] => sorts.get(only as usize),
                _ => Sort::UNCLEAR,
            }
        };
        Token { sort, start, end }
    }

    /// The same, in the form that makes the least code at a call.
    #[inline(never)]
    pub(super) fn token_into(&mut self, from: usize, token: &mut Token) {
        *token = self.token(from);
    }

    /// The token that comes so many after this one.
    #[inline(never)]
    pub(super) fn ahead(&mut self, token: Token, count: usize) -> Token {
        (0..count).fold(token, |token, _| self.token(token.end))
    }

    /// Replaces `sorts` by all those that a token has.
    pub(super) fn sorts(&mut self, token: Token, sorts: &mut Vec<Sort>) {
        sorts.clear();
        if self.is_blank(token) {
            sorts.extend((0..self.tables.sorts as u32).map(Sort));
        } else if token.sort == Sort::UNCLEAR {
            self.token(token.start);
            sorts.extend(self.patterns.iter().map(|&pattern| self.tables.token_sorts.get(pattern as usize)));
        } else {
            sorts.push(token.sort);
        }
    }
}
