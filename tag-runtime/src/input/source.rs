//! The input as it was given, for those who read it in place.
//!
//! A place in it is an *offset*: a byte of a text, or else the number of a token. An offset is always that of the start
//! of a token, or of the end of the input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Form, Sentence, words, words_from};
use crate::tables::{Lexeme, Vocabulary};

/// Lists the patterns that the token with some number matches. See [`Reads`](crate::Reads).
pub(crate) type Classify<'a> = &'a dyn Fn(usize, &mut Vec<u32>) -> u64;

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Text(&'a str),
    /// Tokens that came one by one, and so had to be kept.
    Split(&'a Sentence),
    /// A slice of the user's own tokens.
    Own {
        len: usize,
        classify: Classify<'a>,
    },
}

impl<'a> Source<'a> {
    pub(crate) fn of(sentence: &'a Sentence) -> Self {
        if sentence.form == Form::Text { Self::Text(&sentence.text) } else { Self::Split(sentence) }
    }

    /// The offset of the end.
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Split(sentence) => sentence.len(),
            Self::Own { len, .. } => len,
        }
    }

    /// About how many tokens there are.
    pub(crate) fn size(self, vocabulary: &Vocabulary) -> usize {
        const BYTES_PER_WORD: usize = 4;
        match self {
            Self::Text(text) if !vocabulary.reads_chars() => text.len() / BYTES_PER_WORD,
            _ => self.len(),
        }
    }

    /// The first token that starts at or after `from`. At the end of input the range is empty.
    #[inline]
    pub(crate) fn token(self, vocabulary: &Vocabulary, from: usize) -> Range<usize> {
        let Self::Text(text) = self else { return from..self.len().min(from + 1) };
        if vocabulary.reads_chars() {
            return from..from + text[from..].chars().next().map_or(0, char::len_utf8);
        }
        words_from(text, from).next().unwrap_or(text.len()..text.len())
    }

    /// How many tokens come before an offset.
    pub(crate) fn position(self, vocabulary: &Vocabulary, offset: usize) -> usize {
        match self {
            Self::Text(text) if vocabulary.reads_chars() => text[..offset].chars().count(),
            Self::Text(text) => words(&text[..offset]).count(),
            _ => offset,
        }
    }

    /// The text of some tokens, unless they are the user's own. There must be at least one.
    #[inline]
    pub(crate) fn text(self, tokens: Range<usize>) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(&text[tokens]),
            Self::Split(Sentence { form: Form::Split, text, spans, .. }) => {
                Some(&text[spans[tokens.start].start..spans[tokens.end - 1].end])
            }
            Self::Split(_) | Self::Own { .. } => None,
        }
    }

    /// Adds the numbers of the patterns that one of the user's own tokens matches.
    #[inline]
    pub(crate) fn patterns(self, position: usize, patterns: &mut Vec<u32>) {
        match self {
            Self::Own { classify, .. } => _ = classify(position, patterns),
            Self::Split(sentence) => patterns.extend(&sentence.patterns[sentence.spans[position].clone()]),
            Self::Text(_) => {}
        }
    }

    /// The lexemes that a token matches.
    pub(crate) fn lexemes(self, vocabulary: &Vocabulary, token: Range<usize>) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        if !token.is_empty() {
            match self.text(token.clone()) {
                Some(text) => vocabulary.lookup(text).for_each(|lexeme| lexemes.push(lexeme.0)),
                None => self.patterns(token.start, &mut lexemes),
            }
        }
        lexemes.into_iter().map(Lexeme).collect()
    }
}
