//! What a parser reads.

use super::{Code, Weight};
use crate::ids::{Interner, ids};

ids! {
    /// A word, a range of characters or a pattern.
    LexemeId;
    /// A set of lexemes. Sets may overlap, so a token can match several terminals.
    TerminalId;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet {
    pub(crate) kind: TokenKind,
    pub(crate) lexemes: Interner<LexemeId, Lexeme>,
    /// Each is sorted by lexeme, has none twice, and is not empty.
    pub(crate) terminals: Interner<TerminalId, Vec<(LexemeId, Weight)>>,
    /// The Rust of each [`Lexeme::Pattern`], where it first stood.
    pub(crate) patterns: Vec<(LexemeId, Code)>,
}

impl Alphabet {
    /// Whether one token might match two terminals.
    pub(crate) fn may_overlap(&self) -> bool {
        let mut lexemes: Vec<_> = self.terminals.iter().flatten().map(|&(lexeme, _)| &self.lexemes[lexeme]).collect();
        lexemes.sort_unstable();
        lexemes.windows(2).any(|pair| match (pair[0], pair[1]) {
            (Lexeme::Chars(_, last), Lexeme::Chars(first, _)) => last >= first,
            (first, second) => first == second || matches!(first, Lexeme::Pattern(_)),
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) enum TokenKind {
    #[default]
    Words,
    Chars,
    /// The user's token type.
    Own(Code),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Lexeme {
    Word(String),
    /// `_`: any word that is no [`Lexeme::Word`] of the alphabet.
    UnknownWord,
    /// The first and last character of a range; a lone character is both.
    Chars(char, char),
    /// The text of a Rust pattern, as errors show it.
    Pattern(String),
}

impl Lexeme {
    /// As people read it, without quotes.
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Word(text) | Self::Pattern(text) => text.clone(),
            Self::UnknownWord => "_".to_owned(),
            Self::Chars(first, last) if first == last => first.to_string(),
            Self::Chars(first, last) => format!("{first}..={last}"),
        }
    }
}
