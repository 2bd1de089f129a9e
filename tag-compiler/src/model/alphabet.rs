//! What a parser reads.

use super::{Code, Pattern, Weight};
use crate::collections::{Collection, Gather, Order, Set};
use crate::ids::{Id, IdVec, Interner, ids};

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
    /// Whether one token might match two patterns.
    pub(crate) fn patterns_may_meet(&self) -> bool {
        self.meeting_patterns().next().is_some()
    }

    fn meeting_patterns(&self) -> impl Iterator<Item = [LexemeId; 2]> {
        let outlines: Vec<_> = self.patterns.iter().map(|(id, pattern)| (*id, pattern.outline())).gather();
        let pairs = (0..outlines.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        pairs.filter_map(move |pair| {
            let [(earlier, first), (later, second)] = pair.map(|rank| &outlines[rank]);
            second.may_meet(first).then_some([*earlier, *later])
        })
    }

    /// A function from the lexemes of a token to its terminals, sorted.
    pub(crate) fn matches(&self) -> impl Fn(&[LexemeId]) -> Vec<TerminalId> + use<> {
        let mut matches = IdVec::<LexemeId, _>::filled(Vec::new(), self.lexemes.len());
        for (terminal, members) in self.terminals.enumerate() {
            members.iter().for_each(|&(lexeme, _)| matches[lexeme].push(terminal));
        }
        move |lexemes| lexemes.iter().flat_map(|&lexeme| &matches[lexeme]).copied().distinct()
    }

    /// Cuts the characters wherever a range starts or ends. Gives where each piece starts, and the ranges that hold it.
    pub(crate) fn intervals(&self) -> Vec<(u32, Vec<LexemeId>)> {
        let ranges = || {
            self.lexemes.enumerate().filter_map(|(id, lexeme)| match *lexeme {
                Lexeme::Chars(first, last) => Some((id, [first as u32, last as u32 + 1])),
                _ => None,
            })
        };
        let mut starts: Vec<u32> = ranges().flat_map(|(_, bounds)| bounds).chain([0]).gather();
        starts.order();
        starts.dedup();
        let mut holders = vec![Vec::new(); starts.len()];
        for (lexeme, bounds) in ranges() {
            let [first, end] = bounds.map(|bound| starts.partition_point(|&start| start < bound));
            holders[first..end].iter_mut().for_each(|holders| holders.push(lexeme));
        }
        starts.into_iter().zip(holders).gather()
    }

    /// A token for each set of terminals that a token can match, the most readable first. Of patterns, no more than
    /// two at a time are considered.
    pub(crate) fn samples(&self) -> Vec<Sample> {
        let mut tokens: Vec<(Lexeme, Vec<LexemeId>, Vec<usize>)> = match self.kind {
            TokenKind::Words | TokenKind::Own(_) => {
                self.lexemes.enumerate().map(|(id, own)| (own.clone(), vec![id], vec![id.index()])).gather()
            }
            TokenKind::Chars => {
                let intervals = self.intervals();
                let pieces = intervals.windows(2).enumerate().filter_map(|(interval, pair)| {
                    let characters = (pair[0].0..pair[1].0).filter_map(char::from_u32).take(128);
                    let plainest = characters.min_by_key(|&character| oddness(character))?;
                    Some((plainest, pair[0].1.clone(), interval))
                });
                let mut pieces: Vec<_> = pieces.gather();
                pieces.order_by(|&(character, ..)| oddness(character));
                let token =
                    |(character, holders, interval)| (Lexeme::Chars(character, character), holders, vec![interval]);
                pieces.into_iter().map(token).gather()
            }
        };
        let meeting = self.meeting_patterns();
        tokens.add_all(meeting.map(|pair| (self.lexemes[pair[0]].clone(), pair.into(), pair.map(Id::index).into())));

        let (matches, mut seen) = (self.matches(), Set::default());
        let samples = tokens.into_iter().filter_map(|(token, lexemes, numbers)| {
            let terminals = matches(&lexemes);
            (!terminals.is_empty() && seen.insert(terminals.clone())).then_some(Sample { token, terminals, numbers })
        });
        samples.gather()
    }
}

fn oddness(character: char) -> impl Ord {
    (!character.is_ascii_alphanumeric(), character.is_control())
}

/// A token, and the terminals that it matches, sorted.
pub(crate) struct Sample {
    pub(crate) token: Lexeme,
    pub(crate) terminals: Vec<TerminalId>,
    /// The number of its word, of its patterns, or of its interval of characters.
    pub(crate) numbers: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum TokenKind {
    #[default]
    Words,
    Chars,
    /// The user's token type.
    Own(Code),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
