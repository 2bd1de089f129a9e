//! The tokens that can stand at some point of the input.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::RangeInclusive;

use crate::input::ones;
use crate::tables::{Lexeme, Terminal, Vocabulary};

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
    fn named(vocabulary: &'a Vocabulary, lexeme: Lexeme) -> Self {
        match vocabulary.name(lexeme) {
            _ if vocabulary.unknown_word == Some(lexeme) => Self::UnknownWord,
            pattern if vocabulary.patterns => Self::Pattern(pattern),
            word => Self::Word(word),
        }
    }
}

impl fmt::Display for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Pattern(text) => text.fmt(f),
            Self::UnknownWord => "_".fmt(f),
            Self::Char(char) => char.fmt(f),
        }
    }
}

/// Some tokens that the grammar treats alike: wherever one of them can stand, all can, features aside.
///
/// Among characters a class is a range. A sampler can find the [class of](crate::Incremental::class_of) each of its tokens
/// once, and then look only at the [classes](ExpectedTokens::classes) that may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TokenClass(pub(super) usize);

impl TokenClass {
    /// A small number that no other class of the grammar has.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A set of classes. The first 64 need no allocation.
#[derive(Clone, Debug, Default)]
struct Classes {
    first: u64,
    others: Vec<u64>,
}

impl Classes {
    #[inline]
    fn insert(&mut self, class: usize) {
        let Some(word) = (class / 64).checked_sub(1) else { return self.first |= 1 << class };
        self.others.resize(self.others.len().max(word + 1), 0);
        self.others[word] |= 1 << (class % 64);
    }

    #[inline]
    fn contains(&self, class: usize) -> bool {
        let word = (class / 64).checked_sub(1).map_or(Some(&self.first), |word| self.others.get(word));
        word.is_some_and(|word| word >> (class % 64) & 1 == 1)
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> {
        let others = self.others.iter().zip(1..).flat_map(|(&word, rank)| ones(word).map(move |bit| 64 * rank + bit));
        ones(self.first).chain(others)
    }
}

/// An iterator over [`Expected`] tokens, each once and sorted by their text. A range gives each of its characters.
///
/// It is lazy, and knows its length. A negated set has over a million characters, so where one can stand, prefer
/// [`ranges`](Self::ranges) or [`classes`](Self::classes) to listing them.
#[derive(Clone)]
pub struct ExpectedTokens<'a> {
    vocabulary: &'a Vocabulary,
    classes: Classes,
    /// The next interval of characters, or the next rank among the sorted names.
    cursor: usize,
    /// What is left of the last interval.
    chars: Option<RangeInclusive<char>>,
    len: usize,
}

impl<'a> ExpectedTokens<'a> {
    /// The tokens that match any of `terminals`.
    #[inline]
    pub(crate) fn new(vocabulary: &'a Vocabulary, terminals: impl Iterator<Item = Terminal>) -> Self {
        let (mut classes, mut len) = (Classes::default(), 0);
        for terminal in terminals {
            for class in vocabulary.terminal_classes.row(terminal.index()).map(|class| class as usize) {
                if !classes.contains(class) {
                    classes.insert(class);
                    len += vocabulary.class_sizes.at(class);
                }
            }
        }
        Self { vocabulary, classes, cursor: 0, chars: None, len }
    }

    /// The classes of all the tokens, in order, however far the iterator has come.
    pub fn classes(&self) -> impl Iterator<Item = TokenClass> {
        self.classes.iter().map(TokenClass)
    }

    /// Whether a class is among those.
    pub fn has_class(&self, class: TokenClass) -> bool {
        self.classes.contains(class.0)
    }

    /// All the characters, as the fewest ranges, in order. There are none in a grammar of words or patterns.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        let intervals = self.classes.iter().filter(|_| self.vocabulary.reads_chars());
        let mut ranges = intervals.filter_map(|interval| self.vocabulary.chars(interval)).peekable();
        core::iter::from_fn(move || {
            let (first, mut last) = ranges.next()?.into_inner();
            while let Some(touching) = ranges.next_if(|next| *next.start() as u32 == last as u32 + 1) {
                last = *touching.end();
            }
            Some(first..=last)
        })
    }
}

impl<'a> Iterator for ExpectedTokens<'a> {
    type Item = Expected<'a>;

    fn next(&mut self) -> Option<Expected<'a>> {
        let vocabulary = self.vocabulary;
        self.len = self.len.checked_sub(1)?;
        loop {
            if let Some(char) = self.chars.as_mut().and_then(Iterator::next) {
                return Some(Expected::Char(char));
            }
            let rank = self.cursor;
            self.cursor += 1;
            if vocabulary.reads_chars() {
                self.chars = self.classes.contains(rank).then(|| vocabulary.chars(rank)).flatten();
            } else if self.classes.contains(vocabulary.class(vocabulary.sorted.get(rank))) {
                return Some(Expected::named(vocabulary, vocabulary.sorted.get(rank)));
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    #[inline]
    fn count(self) -> usize {
        self.len
    }
}

impl ExactSizeIterator for ExpectedTokens<'_> {}

impl FusedIterator for ExpectedTokens<'_> {}

impl fmt::Debug for ExpectedTokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExpectedTokens").field("len", &self.len).finish_non_exhaustive()
    }
}
