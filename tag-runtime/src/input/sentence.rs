//! The parser's own copy of its input, which keeps forests and derivations free of lifetimes.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Read, Tags};
use crate::tables::{Handle, Lexeme, Terminal};

/// The form in which the input came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// One text. Its spans are missing until [`Sentence::locate`] finds them, so recognition does not pay for them.
    Text,
    /// Pieces of text, here end to end.
    Split,
    /// The user's own tokens, of which only the patterns that they matched are kept.
    Own,
}

#[derive(Clone, Debug)]
pub(crate) struct Sentence {
    pub(crate) definition: Handle,
    pub(crate) form: Form,
    pub(crate) text: String,
    pub(crate) patterns: Vec<u32>,
    /// Where each token lies in `text`, or for own tokens in `patterns`.
    pub(crate) spans: Vec<Range<usize>>,
    /// Only tagged input has any.
    pub(crate) tags: Option<Box<Tags>>,
}

impl Sentence {
    pub(crate) fn new(definition: Handle) -> Self {
        Self { definition, form: Form::Split, text: String::new(), patterns: Vec::new(), spans: Vec::new(), tags: None }
    }

    /// Gives it away, and leaves an empty one of the same grammar.
    pub(crate) fn take(&mut self) -> Self {
        let empty = Self::new(self.definition.clone());
        core::mem::replace(self, empty)
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// Keeps the first `len` tokens. A text is dropped whole.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.spans.truncate(len);
        let end = self.spans.last().map_or(0, |span| span.end);
        self.text.truncate(end);
        self.patterns.truncate(end);
    }

    /// Finds the spans of the first `count` tokens of a text.
    pub(crate) fn locate(&mut self, count: usize) {
        if self.form != Form::Text {
            return;
        }
        self.spans.clear();
        self.spans.reserve(count);
        if self.definition.vocabulary.reads_chars() {
            self.spans.extend(self.text.char_indices().take(count).map(|(start, char)| start..start + char.len_utf8()));
        } else {
            self.spans.extend(words(&self.text).take(count));
        }
    }

    /// The lexemes that a token matches.
    pub(crate) fn lexemes(&self, position: usize) -> impl Iterator<Item = Lexeme> {
        let span = self.spans[position].clone();
        let (patterns, text) = match self.form {
            Form::Own => (&self.patterns[span], None),
            Form::Text | Form::Split => (&[][..], Some(&self.text[span])),
        };
        let looked_up = text.into_iter().flat_map(|text| self.definition.vocabulary.lookup(text));
        patterns.iter().map(|&lexeme| Lexeme(lexeme)).chain(looked_up)
    }

    /// The text of a token; for an own token, that of the first pattern that it matches.
    pub(crate) fn text(&self, position: usize) -> Option<&str> {
        let span = self.spans.get(position)?;
        match self.form {
            Form::Own => self.lexemes(position).next().map(|lexeme| self.definition.vocabulary.name(lexeme)),
            Form::Text | Form::Split => Some(&self.text[span.clone()]),
        }
    }

    /// The text of a token; for an own token, that of the pattern as which it was read.
    pub(crate) fn text_as(&self, Read { position, terminal }: Read) -> &str {
        let vocabulary = &self.definition.vocabulary;
        if self.form != Form::Own {
            return &self.text[self.spans[position as usize].clone()];
        }
        let pattern = self.lexemes(position as usize).find(|&lexeme| vocabulary.weight(lexeme, terminal).is_some());
        vocabulary.name(pattern.expect("a token matches the terminal as which it was read"))
    }

    /// What a token weighs as a terminal. If it matches in several ways, the heaviest counts.
    pub(crate) fn weight(&self, Read { position, terminal }: Read) -> f64 {
        let vocabulary = &self.definition.vocabulary;
        if vocabulary.weights.is_empty() {
            return 1.0;
        }
        self.lexemes(position as usize).filter_map(|lexeme| vocabulary.weight(lexeme, terminal)).fold(0.0, f64::max)
    }

    /// Adds each terminal of a token to an empty list, with its [`weight`](Self::weight).
    pub(crate) fn weighted_terminals(&self, position: usize, terminals: &mut Vec<(Terminal, f64)>) {
        terminals
            .extend(self.lexemes(position).flat_map(|lexeme| self.definition.vocabulary.weighted_terminals(lexeme)));
        terminals.sort_unstable_by(|first, second| first.0.cmp(&second.0).then(second.1.total_cmp(&first.1)));
        terminals.dedup_by_key(|&mut (terminal, _)| terminal);
    }

    /// Where some tokens lie in the text, if the input was one.
    pub(crate) fn bytes(&self, tokens: Range<usize>) -> Option<Range<usize>> {
        let start = self.spans.get(tokens.start).map_or(self.text.len(), |span| span.start);
        let end = tokens.last().and_then(|last| self.spans.get(last)).map_or(start, |span| span.end);
        (self.form == Form::Text).then_some(start..end)
    }
}

/// The spans of [`str::split_whitespace`], found without decoding most ASCII.
#[inline]
pub(crate) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    words_from(text, 0)
}

/// The same from one byte on.
#[inline]
pub(crate) fn words_from(text: &str, mut next: usize) -> impl Iterator<Item = Range<usize>> {
    core::iter::from_fn(move || {
        let bytes = text.as_bytes();
        next += usize::from(bytes.get(next) == Some(&b' '));
        let mut start = next;
        loop {
            while bytes.get(next).is_some_and(u8::is_ascii_graphic) {
                next += 1;
            }
            let end = next;
            if bytes.get(end) == Some(&b' ') && start < end {
                return Some(start..end);
            }
            let Some(char) = text[next..].chars().next() else { return (start < end).then_some(start..end) };
            next += char.len_utf8();
            if char.is_whitespace() {
                if start < end {
                    return Some(start..end);
                }
                start = next;
            }
        }
    })
}
