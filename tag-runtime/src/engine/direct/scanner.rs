//! Takes the token at any offset to its sort.

use alloc::vec::Vec;
use core::ops::Range;

use super::Job;
use crate::input::{Form, Lookup, Sentence, Source, words_from};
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
    /// That of the blank or of the end of input, whichever is first.
    end: usize,
    /// Those of the last of the user's own tokens that was looked at.
    patterns: Vec<u32>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(job: Job<'a>, blank: Option<usize>, patterns: Vec<u32>) -> Self {
        let (vocabulary, tables, blank) = (&job.definition.vocabulary, job.tables(), blank.unwrap_or(usize::MAX));
        Self {
            source: job.source,
            vocabulary,
            tables,
            lookup: job.lookup,
            blank,
            end: blank.min(job.source.len()),
            patterns,
        }
    }

    /// Gives back its scratch memory.
    pub(super) fn finish(self) -> Vec<u32> {
        self.patterns
    }

    /// The bytes that can be read without the scanner, and the sort of each.
    pub(super) fn window(&self) -> (&'a [u8], &'a [u8; 256]) {
        match (self.source, self.tables.byte_sorts.first_chunk()) {
            (Source::Text(text), Some(sorts)) => (&text.as_bytes()[..self.end], sorts),
            _ => (&[], &[0; 256]),
        }
    }

    pub(super) fn is_blank(&self, token: Token) -> bool {
        token.start >= self.blank
    }

    /// Replaces `token` by the first that starts at or after `from`. Writing in place saves a slow copy.
    #[inline(never)]
    pub(super) fn read(&mut self, from: usize, token: &mut Token) {
        let patterns = match self.source {
            Source::Own { classify, .. } if from < self.end => {
                self.patterns.clear();
                classify(from, &mut self.patterns);
                &self.patterns
            }
            Source::Split(Sentence { form: Form::Own, patterns, spans, .. }) if from < self.end => {
                &patterns[spans[from].clone()]
            }
            Source::Text(text) if !self.vocabulary.reads_chars() => return self.read_word(text, from, token),
            _ => return self.read_any(from, token),
        };
        let sort = match *patterns {
            [] => Sort::UNKNOWN,
            [only] => self.tables.token_sorts.get(only as usize),
            _ => Sort::UNCLEAR,
        };
        *token = Token { sort, start: from, end: from + 1 };
    }

    #[inline(never)]
    fn read_word(&self, text: &str, from: usize, token: &mut Token) {
        match words_from(text, from).next() {
            Some(Range { start, end }) if start < self.end => {
                *token = Token { sort: self.word(&text[start..end]), start, end }
            }
            _ => self.read_any(from, token),
        }
    }

    /// The cases that are less common, or that the [window](Self::window) mostly covers.
    #[inline(never)]
    fn read_any(&self, from: usize, token: &mut Token) {
        let Range { start, end } = self.source.token(self.vocabulary, from);
        let sort = match (start < self.end).then(|| self.source.text(start..end)).flatten() {
            Some(text) if self.vocabulary.reads_chars() => {
                text.parse().map_or(Sort::UNKNOWN, |char| self.tables.token_sorts.get(self.vocabulary.interval(char)))
            }
            Some(word) => self.word(word),
            None if start >= self.blank => Sort::UNCLEAR,
            None => Sort::END,
        };
        *token = Token { sort, start, end };
    }

    #[inline(always)]
    fn word(&self, word: &str) -> Sort {
        self.lookup
            .word(self.vocabulary, word)
            .map_or(Sort::UNKNOWN, |lexeme| self.tables.token_sorts.get(lexeme.index()))
    }

    pub(super) fn token(&mut self, from: usize) -> Token {
        let mut token = Token { sort: Sort::END, start: from, end: from };
        self.read(from, &mut token);
        token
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
            self.patterns.clear();
            self.source.patterns(token.start, &mut self.patterns);
            sorts.extend(self.patterns.iter().map(|&pattern| self.tables.token_sorts.get(pattern as usize)));
        } else {
            sorts.push(token.sort);
        }
    }
}
