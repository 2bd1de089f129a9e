//! From words, characters and patterns to the terminals that they match.

use alloc::vec;
use core::ops::{Range, RangeInclusive};

use super::penalty::factor;
use super::table::partition_point;
use super::{Lexeme, Rows, Strings, Table, Terminal, Wide, tables};

tables! {
    /// The lexemes of a grammar. Those that match the same terminals at the same weights share a class.
    pub struct Vocabulary {
        /// Whether the terminals are patterns.
        pub patterns: bool,
        /// The text of each word or pattern. It is empty for any other lexeme.
        pub names: Strings,
        /// A hash table of the names, from [`Vocabulary::hash_table`].
        pub buckets: Table<Option<Lexeme>>,
        /// The lexeme of every word that is not in `names`.
        pub unknown_word: Option<Lexeme>,
        /// Where each interval of characters starts, from zero up. Empty unless the terminals are characters.
        pub interval_starts: Table,
        /// The interval of each ASCII character.
        pub ascii_intervals: Table,
        /// The terminals of each interval as a set of bits, or nothing if they do not fit.
        pub interval_bits: Wide,
        /// The lexemes that hold each interval.
        pub interval_lexemes: Rows<Lexeme>,
        /// The class of each lexeme.
        pub classes: Table,
        /// The terminals of each class, sorted.
        pub class_terminals: Rows<Terminal>,
        /// For each terminal, the classes that match it or, among characters, the intervals.
        pub terminal_classes: Rows,
        /// How many tokens each of those holds.
        pub class_sizes: Table,
        /// The words or patterns, sorted by their text.
        pub sorted: Table<Lexeme>,
        /// An `f64` for each value of `class_terminals`, or none if all are one.
        pub weights: Wide,
    }
}

/// The buckets in which a name may lie, in order. The hash is FNV-1a, so tables are the same on every target.
#[inline]
fn probes(name: &str, buckets: usize) -> impl Iterator<Item = usize> {
    let hash = name.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let first = (hash ^ hash >> 15) as usize;
    (0..buckets).map(move |probe| first.wrapping_add(probe) & (buckets - 1))
}

impl Vocabulary {
    /// A table for `buckets`, from names and their lexemes.
    pub fn hash_table(names: &[(&str, Lexeme)]) -> Table<Option<Lexeme>> {
        let mut buckets = vec![None; (2 * names.len()).next_power_of_two()];
        for &(name, lexeme) in names {
            let free = probes(name, buckets.len()).find(|&bucket| buckets[bucket].is_none());
            buckets[free.expect("half the buckets stay free")] = Some(lexeme);
        }
        buckets.into_iter().collect()
    }

    /// Whether the terminals are characters.
    #[inline]
    pub fn reads_chars(&self) -> bool {
        self.interval_starts.bytes.len() > Table::<u32>::PADDING
    }

    #[inline]
    pub(crate) fn name(&self, lexeme: Lexeme) -> &str {
        self.names.get(lexeme.index())
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Lexeme> + use<> {
        (0..self.classes.len() as u32).map(Lexeme)
    }

    #[inline]
    pub(crate) fn word(&self, word: &str) -> Option<Lexeme> {
        probes(word, self.buckets.len())
            .map_while(|bucket| self.buckets.get(bucket))
            .find(|&lexeme| self.name(lexeme) == word)
            .or(self.unknown_word)
    }

    #[inline]
    pub(crate) fn interval(&self, char: char) -> usize {
        if char.is_ascii() {
            return self.ascii_intervals.at(char as usize);
        }
        let starts = &self.interval_starts;
        partition_point(0..starts.len(), |interval| starts.get(interval) <= char as u32) - 1
    }

    #[inline]
    pub(crate) fn char(&self, char: char) -> impl Iterator<Item = Lexeme> {
        self.interval_lexemes.row(self.interval(char))
    }

    /// The lexemes that the text of one token matches.
    pub(crate) fn lookup(&self, token: &str) -> impl Iterator<Item = Lexeme> {
        let (word, char) = if self.reads_chars() { (None, token.parse().ok()) } else { (self.word(token), None) };
        word.into_iter().chain(char.into_iter().flat_map(|char| self.char(char)))
    }

    /// Whether the grammar itself has this token: the default for unknown words does not count.
    pub fn lists(&self, token: &str) -> bool {
        self.lookup(token).any(|lexeme| self.unknown_word != Some(lexeme))
    }

    /// The characters of an interval. It may start or end among the surrogates, which are none.
    pub fn chars(&self, interval: usize) -> Option<RangeInclusive<char>> {
        let starts = &self.interval_starts;
        let end = if interval + 1 < starts.len() { starts.get(interval + 1) } else { char::MAX as u32 + 1 };
        let mut chars = (starts.get(interval)..end).filter_map(char::from_u32);
        chars.next().map(|first| first..=chars.next_back().unwrap_or(first))
    }

    #[inline]
    pub(crate) fn class(&self, lexeme: Lexeme) -> usize {
        self.classes.at(lexeme.index())
    }

    /// The terminals that a lexeme matches.
    #[inline]
    pub fn terminals(&self, lexeme: Lexeme) -> impl Iterator<Item = Terminal> {
        self.class_terminals.row(self.class(lexeme))
    }

    /// The same, each with what the lexeme weighs as it.
    pub(crate) fn weighted_terminals(&self, lexeme: Lexeme) -> impl Iterator<Item = (Terminal, f64)> {
        let terminals = &self.class_terminals;
        terminals.range(self.class(lexeme)).map(|index| (terminals.values.get(index), factor(&self.weights, index)))
    }

    /// What the lexeme weighs as this terminal, if it matches it.
    pub(crate) fn weight(&self, lexeme: Lexeme, terminal: Terminal) -> Option<f64> {
        let Range { start, end } = self.class_terminals.range(self.class(lexeme));
        let terminals = &self.class_terminals.values;
        let index = partition_point(start..end, |index| terminals.get(index) < terminal);
        (index < end && terminals.get(index) == terminal).then(|| factor(&self.weights, index))
    }
}
