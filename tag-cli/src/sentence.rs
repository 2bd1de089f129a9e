//! From a line of text to the parser's answer, for the commands that take sentences.

use anyhow::{Result, ensure};
use tag_compiler::{DecodeError, InMemory, decode};
use tag_runtime::{Derivation, Error, Forest, Parser};

use crate::tokenize::tokenize;

/// A line, ready for a parser.
pub enum Sentence<'a> {
    Text(&'a str),
    Tokens(Vec<String>),
}

#[derive(Clone, Copy, clap::Args)]
pub struct Splitting {
    /// Read plain English: split off punctuation and contractions, and lower the first word if need be
    #[arg(long)]
    tokenize: bool,
}

impl Splitting {
    pub fn check(self, grammar: &InMemory) -> Result<()> {
        ensure!(
            !(self.tokenize && grammar.reads_chars()),
            "`--tokenize` makes words, but the grammar reads characters"
        );
        Ok(())
    }

    pub fn apply<'a>(self, line: &'a str, grammar: &InMemory) -> Sentence<'a> {
        if self.tokenize {
            return Sentence::Tokens(tokenize(line, |word| grammar.lists(word)));
        }
        // To a grammar of characters, white space may be a token.
        let is_token = |char: char| grammar.reads_chars() && grammar.lists(char.encode_utf8(&mut [0; 4]));
        Sentence::Text(line.trim_end_matches(|char: char| char.is_whitespace() && !is_token(char)))
    }
}

impl Sentence<'_> {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Tokens(tokens) => tokens.is_empty(),
        }
    }

    pub fn recognize(&self, parser: &mut Parser<InMemory>) -> Result<(), Error> {
        match self {
            Self::Text(text) => parser.recognize(text),
            Self::Tokens(tokens) => parser.recognize(tokens),
        }
    }

    pub fn best(&self, parser: &mut Parser<InMemory>) -> Result<Derivation, Error> {
        match self {
            Self::Text(text) => parser.best(text),
            Self::Tokens(tokens) => parser.best(tokens),
        }
    }

    pub fn parse(&self, parser: &mut Parser<InMemory>) -> Result<Forest, Error> {
        match self {
            Self::Text(text) => parser.parse(text),
            Self::Tokens(tokens) => parser.parse(tokens),
        }
    }
}

/// A sentence from the command line, in the form that a line of a file would have.
pub fn argument(text: &str) -> Result<String, DecodeError> {
    // The mark says that it is UTF-8, whatever it declares.
    let mut decoded = decode(format!("\u{FEFF}{text}").as_bytes())?.into_text();
    // Decoding ends the last line.
    if !text.ends_with(['\n', '\r']) {
        decoded.pop();
    }
    Ok(decoded)
}

/// An error with its place in the line.
pub fn describe(error: &Error) -> String {
    use tag_runtime::ErrorKind::{FeatureClash, Syntax, UnknownWord};
    match (error.kind(), error.line_column()) {
        (Syntax | UnknownWord | FeatureClash, Some((1, column))) if error.is_placed() => {
            format!("column {column}: {}", error.message())
        }
        _ => error.to_string(),
    }
}
