//! The tokens that a grammar does not list and takes for unknown words, and what may have been meant.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};
use tag_compiler::InMemory;

use crate::sentence::Sentence;
use crate::tokenize::tokenize;

/// Only so many guesses of a sentence get a hint, or are shown in text.
const SHOWN: usize = 8;
/// Shorter words are near to too many, and longer ones are no slips of the hand.
const NEAR_LENGTHS: std::ops::RangeInclusive<usize> = 3..=24;

#[derive(Default)]
pub struct Guesses(Vec<Guess>);

struct Guess {
    position: usize,
    token: String,
    hint: Option<String>,
}

impl Guesses {
    pub fn of(sentence: &Sentence, grammar: &InMemory) -> Self {
        let tokens: Box<dyn Iterator<Item = &str>> = match sentence {
            // No grammar lists the empty word, so this asks whether it guesses at all.
            _ if !grammar.guesses("") => return Self::default(),
            Sentence::Text(text) => Box::new(text.split_whitespace()),
            Sentence::Tokens(tokens) => Box::new(tokens.iter().map(String::as_str)),
        };
        let guessed = tokens.enumerate().filter(|(_, token)| grammar.guesses(token));
        let guesses = guessed.enumerate().map(|(rank, (position, token))| {
            let would_change = || {
                let tokens = tokenize(token, |word| grammar.lists(word));
                matches!(sentence, Sentence::Text(_)) && (tokens.len() > 1 || position == 0 && tokens != [token])
            };
            let hint = match rank {
                SHOWN.. => None,
                _ if would_change() => Some("try `--tokenize`".to_owned()),
                _ => near_word(token, grammar).map(|word| format!("did you mean {word:?}?")),
            };
            Guess { position, token: token.to_owned(), hint }
        });
        Self(guesses.collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// A listed word in other letter case, or one slip away. Slips are likelier after the first letter.
fn near_word(token: &str, grammar: &InMemory) -> Option<String> {
    let chars: Vec<_> = token.chars().collect();
    let (first, rest) = chars.split_first()?;
    let capitalised = first.to_uppercase().chain(rest.iter().copied()).collect();
    let cases = [token.to_lowercase(), capitalised];

    let is_word = NEAR_LENGTHS.contains(&chars.len()) && chars.iter().all(|char| char.is_alphabetic());
    let (chars, letters) = (&chars, || ('a'..='z').chain(chars.iter().copied()));
    let edit = |at: usize, dropped: usize, added: &[char]| {
        Some(chars[..at].iter().chain(added).chain(chars.get(at + dropped..)?).collect::<String>())
    };
    let slips = [1..chars.len() + 1, 0..1].into_iter().filter(|_| is_word).flat_map(|places| {
        let swapped = places.clone().filter_map(move |at| edit(at, 2, &[*chars.get(at + 1)?, chars[at]]));
        let shortened = places.clone().filter_map(move |at| edit(at, 1, &[]));
        let changes = [0, 1].into_iter().flat_map(move |dropped| places.clone().map(move |at| (at, dropped)));
        let changed = changes.flat_map(move |(at, dropped)| letters().filter_map(move |new| edit(at, dropped, &[new])));
        swapped.chain(shortened).chain(changed)
    });
    cases.into_iter().chain(slips).find(|word| grammar.lists(word))
}

impl fmt::Display for Guesses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("guessed, as not in the lexicon: ")?;
        for (rank, Guess { token, hint, .. }) in self.0.iter().take(SHOWN).enumerate() {
            write!(f, "{}{token:?}", if rank == 0 { "" } else { ", " })?;
            hint.iter().try_for_each(|hint| write!(f, " ({hint})"))?;
        }
        if self.0.len() > SHOWN { write!(f, " and {} more", self.0.len() - SHOWN) } else { Ok(()) }
    }
}

impl Serialize for Guesses {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
    }
}

impl Serialize for Guess {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("position", &self.position)?;
        map.serialize_entry("token", &self.token)?;
        self.hint.iter().try_for_each(|hint| map.serialize_entry("hint", hint))?;
        map.end()
    }
}
