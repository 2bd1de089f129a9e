//! Turns input into the sets of terminals that the chart and the tabulators read.

use alloc::vec::Vec;

use super::sentence::Form;
use super::{Sentence, Source, Tokens, words};
use crate::tables::{Handle, Lexeme, Vocabulary};

/// How a word becomes its lexeme.
#[derive(Clone, Copy, Debug)]
pub enum Lookup {
    /// By the tables of the [`Vocabulary`].
    Tables,
    /// By a generated `match`.
    Match(fn(&str) -> Option<Lexeme>),
}

impl Lookup {
    #[inline]
    pub(crate) fn word(self, vocabulary: &Vocabulary, word: &str) -> Option<Lexeme> {
        match self {
            Self::Tables => vocabulary.word(word),
            Self::Match(lexeme) => lexeme(word),
        }
    }
}

/// The input so far.
///
/// Its methods say whether to go on: nothing after an unknown word or past the limit can change the answer.
#[derive(Clone, Debug)]
pub struct Reader {
    pub(crate) lookup: Lookup,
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

    /// Keeps a text, without looking up its tokens.
    pub(crate) fn keep(&mut self, text: &str) {
        self.sentence.form = Form::Text;
        self.sentence.text.push_str(text);
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.keep(text);
        let (tokens, vocabulary, most) = (&mut self.tokens, &self.sentence.definition.vocabulary, self.room + 1);
        if vocabulary.reads_chars() {
            text.chars().take(most).all(|char| push_char(tokens, vocabulary, char));
        } else {
            let mut lexemes = words(text).take(most).map(|span| self.lookup.word(vocabulary, &text[span]));
            lexemes.all(|lexeme| push_lexemes(tokens, vocabulary, lexeme));
        }
    }

    pub(crate) fn char(&mut self, char: char) -> bool {
        let Sentence { definition, text, spans, .. } = &mut self.sentence;
        let vocabulary = &definition.vocabulary;
        if !vocabulary.reads_chars() {
            return self.word(char.encode_utf8(&mut [0; 4]));
        }
        spans.push(text.len()..text.len() + char.len_utf8());
        text.push(char);
        push_char(&mut self.tokens, vocabulary, char) && !self.is_overfull()
    }

    pub(crate) fn word(&mut self, word: &str) -> bool {
        let Sentence { definition, text, spans, .. } = &mut self.sentence;
        spans.push(text.len()..text.len() + word.len());
        text.push_str(word);
        let vocabulary = &definition.vocabulary;
        let known = match vocabulary.reads_chars() {
            true => push_lexemes(&mut self.tokens, vocabulary, vocabulary.lookup(word)),
            false => push_lexemes(&mut self.tokens, vocabulary, self.lookup.word(vocabulary, word)),
        };
        known && !self.is_overfull()
    }

    /// Reads what has so far been read only in place.
    pub(crate) fn source(&mut self, source: Source) {
        match source {
            Source::Text(text) => self.text(text),
            Source::Own { len, classify } => _ = (0..len).all(|position| self.own(|all| classify(position, all))),
            Source::Split(_) => {}
        }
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
        if bits != 0 {
            self.tokens.push_bits(bits);
        }
        (bits != 0 || self.push_patterns(start)) && !self.is_overfull()
    }

    fn push_patterns(&mut self, start: usize) -> bool {
        let lexemes = self.sentence.patterns[start..].iter().map(|&lexeme| Lexeme(lexeme));
        push_lexemes(&mut self.tokens, &self.sentence.definition.vocabulary, lexemes)
    }

    #[inline]
    pub(crate) fn is_overfull(&self) -> bool {
        self.tokens.len() > self.room
    }
}

#[inline]
fn push_char(tokens: &mut Tokens, vocabulary: &Vocabulary, char: char) -> bool {
    if vocabulary.interval_bits.is_empty() {
        return push_lexemes(tokens, vocabulary, vocabulary.char(char));
    }
    let bits = vocabulary.interval_bits.get(vocabulary.interval(char));
    tokens.push_bits(bits);
    bits != 0
}

#[inline]
fn push_lexemes(tokens: &mut Tokens, vocabulary: &Vocabulary, lexemes: impl IntoIterator<Item = Lexeme>) -> bool {
    let mut known = false;
    tokens.push(lexemes.into_iter().flat_map(|lexeme| vocabulary.terminals(lexeme)).inspect(|_| known = true));
    known
}
