//! Turns input into the sets of terminals that the tabulators read.

use alloc::vec::Vec;

use super::sentence::Form;
use super::{Sentence, Tokens, words};
use crate::tables::{Handle, Lexeme, Vocabulary};

/// How a piece of text becomes a set of terminals. The functions give it as bits.
#[derive(Clone, Copy, Debug)]
pub enum Lookup {
    /// By the tables of the [`Vocabulary`].
    Tables,
    /// By a generated `match` on the word.
    Word(fn(&str) -> u64),
    /// By a generated `match` on the character.
    Char(fn(char) -> u64),
}

/// The input so far.
///
/// Its methods say whether to go on: nothing after an unknown word or past the limit can change the answer.
#[derive(Debug)]
pub struct Reader {
    lookup: Lookup,
    pub(crate) tokens: Tokens,
    pub(crate) sentence: Sentence,
    /// How many tokens the limit on items admits.
    pub(crate) room: usize,
}

impl Reader {
    pub(crate) fn new(definition: Handle, lookup: Lookup) -> Self {
        let tokens = Tokens::new(definition.machines.terminals);
        Self { lookup, tokens, sentence: Sentence::new(definition), room: 0 }
    }

    /// Forgets the input. A token counts as an item for each 64 terminals.
    pub(crate) fn reset(&mut self, items: usize) {
        self.truncate(0);
        self.sentence.form = Form::Split;
        self.room = items / self.sentence.definition.machines.terminals.div_ceil(64).max(1);
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.tokens.truncate(len);
        self.sentence.truncate(len);
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.sentence.form = Form::Text;
        self.sentence.text.push_str(text);
        let (tokens, vocabulary, most) = (&mut self.tokens, &self.sentence.definition.vocabulary, self.room + 1);
        let mut chars = text.chars().take(most);
        let mut words = words(text).take(most).map(|span| &text[span]);
        match self.lookup {
            Lookup::Char(bits) => chars.all(|char| push_bits(tokens, bits(char))),
            Lookup::Word(bits) => words.all(|word| push_bits(tokens, bits(word))),
            Lookup::Tables if vocabulary.reads_chars() => {
                chars.all(|char| push_lexemes(tokens, vocabulary, vocabulary.char(char)))
            }
            Lookup::Tables => words.all(|word| push_lexemes(tokens, vocabulary, vocabulary.word(word))),
        };
    }

    pub(crate) fn word(&mut self, word: &str) -> bool {
        let Sentence { definition, text, spans, .. } = &mut self.sentence;
        spans.push(text.len()..text.len() + word.len());
        text.push_str(word);
        let known = match self.lookup {
            Lookup::Char(bits) => push_bits(&mut self.tokens, word.parse().map_or(0, bits)),
            Lookup::Word(bits) => push_bits(&mut self.tokens, bits(word)),
            Lookup::Tables => {
                push_lexemes(&mut self.tokens, &definition.vocabulary, definition.vocabulary.lookup(word))
            }
        };
        known && !self.is_overfull()
    }

    #[inline]
    pub(crate) fn own(&mut self, classify: impl FnOnce(&mut Vec<u32>) -> u64) -> bool {
        let start = self.sentence.patterns.len();
        let bits = classify(&mut self.sentence.patterns);
        self.classified(start, bits)
    }

    #[inline]
    fn classified(&mut self, start: usize, bits: u64) -> bool {
        self.sentence.form = Form::Own;
        self.sentence.spans.push(start..self.sentence.patterns.len());
        let known = if bits == 0 { self.push_patterns(start) } else { push_bits(&mut self.tokens, bits) };
        known && !self.is_overfull()
    }

    fn push_patterns(&mut self, start: usize) -> bool {
        let lexemes = self.sentence.patterns[start..].iter().map(|&lexeme| Lexeme(lexeme));
        push_lexemes(&mut self.tokens, &self.sentence.definition.vocabulary, lexemes)
    }

    #[inline]
    pub(crate) fn is_overfull(&self) -> bool {
        self.tokens.len() > self.room
    }

    /// Whether there is a token at `position` that matches no terminal.
    pub(crate) fn is_unknown(&self, position: usize) -> bool {
        position < self.tokens.len() && self.tokens.terminals(position).next().is_none()
    }
}

#[inline]
fn push_bits(tokens: &mut Tokens, bits: u64) -> bool {
    tokens.push_bits(bits);
    bits != 0
}

#[inline]
fn push_lexemes(tokens: &mut Tokens, vocabulary: &Vocabulary, lexemes: impl IntoIterator<Item = Lexeme>) -> bool {
    let mut known = false;
    tokens.push(lexemes.into_iter().flat_map(|lexeme| vocabulary.terminals(lexeme)).inspect(|_| known = true));
    known
}
