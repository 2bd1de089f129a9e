//! The tokens that can stand at some point of the input.

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::RangeInclusive;

use crate::tables::{Terminal, Vocabulary};

/// A token that can stand at some point. It displays as its bare text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected<'a> {
    /// This word.
    Word(&'a str),
    /// Any word that the grammar does not list. It displays as `_`.
    UnknownWord,
    /// This character.
    Char(char),
    /// Any token that matches the Rust pattern with this text.
    Pattern(&'a str),
}

impl<'a> Expected<'a> {
    fn text(self) -> Result<&'a str, char> {
        match self {
            Self::Word(text) | Self::Pattern(text) => Ok(text),
            Self::UnknownWord => Ok("_"),
            Self::Char(char) => Err(char),
        }
    }
}

impl fmt::Display for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text() {
            Ok(text) => text.fmt(f),
            Err(char) => char.fmt(f),
        }
    }
}

/// An iterator over [`Expected`] tokens, each once and sorted by their text. A range gives each of its characters.
#[derive(Clone, Debug)]
pub struct ExpectedTokens<'a> {
    pub(crate) named: vec::IntoIter<Expected<'a>>,
    /// Disjoint ranges of characters, the lowest last.
    pub(crate) ranges: Vec<RangeInclusive<char>>,
}

impl<'a> ExpectedTokens<'a> {
    /// The tokens that match any of `terminals`, which are sorted.
    pub(crate) fn new(vocabulary: &'a Vocabulary, terminals: &[Terminal]) -> Self {
        let classes = &vocabulary.class_terminals;
        let wanted: Vec<bool> = (0..classes.len())
            .map(|class| classes.row(class).any(|terminal| terminals.binary_search(&terminal).is_ok()))
            .collect();
        let is_wanted = |lexeme| wanted[vocabulary.class(lexeme)];

        let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
        for (points, mut lexemes) in vocabulary.intervals() {
            // An interval may start or end among the surrogates, which are not characters.
            let mut chars = points.filter_map(char::from_u32);
            if lexemes.any(is_wanted)
                && let Some(first) = chars.next()
            {
                let touching = ranges.pop_if(|before| *before.end() as u32 + 1 == first as u32);
                ranges.push(touching.map_or(first, |before| *before.start())..=chars.next_back().unwrap_or(first));
            }
        }
        ranges.reverse();

        let mut named = Vec::new();
        if !vocabulary.reads_chars() {
            named.extend(vocabulary.all().filter(|&lexeme| is_wanted(lexeme)).map(
                |lexeme| match vocabulary.name(lexeme) {
                    _ if vocabulary.unknown_word == Some(lexeme) => Expected::UnknownWord,
                    pattern if vocabulary.patterns => Expected::Pattern(pattern),
                    word => Expected::Word(word),
                },
            ));
            named.sort_unstable_by_key(|token| token.text());
        }
        Self { named: named.into_iter(), ranges }
    }
}

impl<'a> Iterator for ExpectedTokens<'a> {
    type Item = Expected<'a>;

    fn next(&mut self) -> Option<Expected<'a>> {
        while let Some(range) = self.ranges.last_mut() {
            match range.next() {
                Some(char) => return Some(Expected::Char(char)),
                None => self.ranges.pop(),
            };
        }
        self.named.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.named.len() + self.ranges.iter().map(|range| range.size_hint().0).sum::<usize>();
        (len, Some(len))
    }
}

impl ExactSizeIterator for ExpectedTokens<'_> {}

impl FusedIterator for ExpectedTokens<'_> {}
