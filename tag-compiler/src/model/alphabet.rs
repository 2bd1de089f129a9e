//! What a parser reads.

use rustc_hash::FxHashSet;

use super::{Code, Pattern, Weight};
use crate::ids::{IdVec, Interner, ids};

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
    pub(crate) patterns: Vec<(LexemeId, Pattern)>,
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

    /// Cuts the characters wherever a range starts or ends. Gives where each piece starts, and the ranges that hold it.
    pub(crate) fn intervals(&self) -> Vec<(u32, Vec<LexemeId>)> {
        let ranges = || {
            self.lexemes.enumerate().filter_map(|(id, lexeme)| match *lexeme {
                Lexeme::Chars(first, last) => Some((id, [first as u32, last as u32 + 1])),
                _ => None,
            })
        };
        let mut starts: Vec<u32> = ranges().flat_map(|(_, bounds)| bounds).chain([0]).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut holders = vec![Vec::new(); starts.len()];
        for (lexeme, bounds) in ranges() {
            let [first, end] = bounds.map(|bound| starts.partition_point(|&start| start < bound));
            holders[first..end].iter_mut().for_each(|holders| holders.push(lexeme));
        }
        starts.into_iter().zip(holders).collect()
    }

    /// A token for each set of terminals that a token can match, the most readable first. Of patterns, no more than
    /// two at a time are considered.
    pub(crate) fn samples(&self) -> Vec<Sample> {
        let mut tokens: Vec<(Lexeme, Vec<LexemeId>)> = match self.kind {
            TokenKind::Words | TokenKind::Own(_) => {
                self.lexemes.enumerate().map(|(id, own)| (own.clone(), vec![id])).collect()
            }
            TokenKind::Chars => {
                let intervals = self.intervals();
                let pieces = intervals.windows(2).filter_map(|pair| {
                    let characters = (pair[0].0..pair[1].0).filter_map(char::from_u32).take(128);
                    let plainest = characters.min_by_key(|&character| oddness(character))?;
                    Some((plainest, pair[0].1.clone()))
                });
                let mut pieces: Vec<_> = pieces.collect();
                pieces.sort_by_key(|&(character, _)| oddness(character));
                pieces.into_iter().map(|(character, holders)| (Lexeme::Chars(character, character), holders)).collect()
            }
        };
        let outlines: Vec<_> = self.patterns.iter().map(|(id, pattern)| (*id, pattern.outline())).collect();
        for (rank, (id, outline)) in outlines.iter().enumerate() {
            let meeting = outlines[..rank].iter().filter(|(_, other)| outline.may_meet(other));
            tokens.extend(meeting.map(|&(other, _)| (self.lexemes[other].clone(), vec![other, *id])));
        }

        let mut matches = IdVec::<LexemeId, _>::filled(Vec::new(), self.lexemes.len());
        for (terminal, members) in self.terminals.enumerate() {
            members.iter().for_each(|&(lexeme, _)| matches[lexeme].push(terminal));
        }
        let mut seen = FxHashSet::default();
        let samples = tokens.into_iter().filter_map(|(token, lexemes)| {
            let mut terminals: Vec<_> = lexemes.into_iter().flat_map(|lexeme| &matches[lexeme]).copied().collect();
            terminals.sort_unstable();
            terminals.dedup();
            (!terminals.is_empty() && seen.insert(terminals.clone())).then_some(Sample { token, terminals })
        });
        samples.collect()
    }
}

fn oddness(character: char) -> impl Ord {
    (!character.is_ascii_alphanumeric(), character.is_control())
}

/// A token, and the terminals that it matches, sorted.
pub(crate) struct Sample {
    pub(crate) token: Lexeme,
    pub(crate) terminals: Vec<TerminalId>,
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
    /// As the grammar language writes it.
    pub(crate) fn spelling(&self) -> String {
        match self {
            Self::Word(word) => format!("{word:?}"),
            Self::UnknownWord | Self::Pattern(_) => self.text(),
            Self::Chars(first, last) if first == last => format!("{first:?}"),
            Self::Chars(first, last) => format!("{first:?}..={last:?}"),
        }
    }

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
