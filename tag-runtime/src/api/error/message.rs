//! The wording of errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Cause, Error};
use crate::api::{Expected, ExpectedTokens};
use crate::limits::{Limit, Limits};
use crate::tables::Categories;

/// How many expected tokens a message lists.
const LISTED: usize = 8;
/// How many categories it lists in their place.
const CATEGORIES: usize = 16;
/// How many characters of a token a message quotes.
const QUOTED: usize = 60;

pub(super) struct Message<'a>(pub(super) &'a Error);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.0.cause {
            Cause::Syntax { unknown, .. } => {
                self.found(f, *unknown)?;
                self.expected(f)
            }
            Cause::Unplaced { unknown, limit, limits } => {
                if *unknown {
                    self.found(f, true)?;
                    f.write_str("; an earlier error was not ruled out, because ")?;
                } else {
                    f.write_str("the input is no sentence; the error was not found, because ")?;
                }
                reached(f, *limit, limits)
            }
            Cause::Limit { limit, limits } => reached(f, *limit, limits),
            Cause::Clash(clash) => clash.fmt(f),
            Cause::Ambiguous(ambiguity) => ambiguity.fmt(f),
            Cause::Action(message) | Cause::Tags { message, .. } => f.write_str(message),
            Cause::EndlessSum => f.write_str("cannot sum over the derivations: a cycle makes them infinitely many"),
            Cause::RisingCycle => f.write_str("no derivation is the best: a cycle raises the weight each time round"),
        }
    }
}

fn reached(f: &mut fmt::Formatter<'_>, limit: Limit, limits: &Limits) -> fmt::Result {
    let (subject, name, value) = match limit {
        Limit::Items => ("the parse needs too much memory", "items", limits.items() as u64),
        Limit::Steps => ("the parse needs too many steps", "steps", limits.steps()),
        Limit::Derivations => ("too many derivations to list", "derivations", limits.derivations() as u64),
        Limit::DerivationSize => ("the derivation is too large", "derivation_size", limits.derivation_size() as u64),
        Limit::FeatureSize => ("a feature structure is too large", "feature_size", limits.feature_size() as u64),
        Limit::Cancelled => return f.write_str("the parse was cancelled"),
    };
    write!(f, "{subject}: the limit `{name}` is {value}; ")?;
    write!(f, "raise it with `Limits::with_{name}` or `tagc --limit {name}=N`")
}

impl Message<'_> {
    fn found(&self, f: &mut fmt::Formatter<'_>, unknown: bool) -> fmt::Result {
        let vocabulary = &self.0.0.definition.vocabulary;
        let Some(found) = self.0.found() else {
            return f.write_str(if unknown { "unexpected token" } else { "unexpected end of input" });
        };
        match unknown {
            true if !vocabulary.reads_chars() => write!(f, "unknown word {}", self.quote(found))?,
            _ => write!(f, "unexpected {}", self.quote(found))?,
        }
        match unknown.then(|| self.in_other_case(found)).flatten() {
            Some(known) => write!(f, " (the grammar has {}, in other letter case)", self.quote(&known)),
            None => Ok(()),
        }
    }

    fn in_other_case(&self, token: &str) -> Option<String> {
        let vocabulary = &self.0.0.definition.vocabulary;
        let is_known = |text: &str| {
            vocabulary.lists(text)
                && vocabulary.lookup(text).any(|lexeme| vocabulary.terminals(lexeme).next().is_some())
        };
        let lower = || token.chars().flat_map(char::to_lowercase);
        let mut names = vocabulary.all().map(|lexeme| vocabulary.name(lexeme));
        [token.to_lowercase(), token.to_uppercase()].into_iter().find(|text| is_known(text)).or_else(|| {
            names.find(|name| name.chars().flat_map(char::to_lowercase).eq(lower()) && is_known(name)).map(String::from)
        })
    }

    fn quote(&self, token: &str) -> String {
        let vocabulary = &self.0.0.definition.vocabulary;
        match (token.parse::<char>(), token.char_indices().nth(QUOTED)) {
            _ if vocabulary.patterns => format!("`{token}`"),
            (Ok(char), _) if vocabulary.reads_chars() => format!("{char:?}"),
            (_, Some((end, _))) => format!("{:?}...", &token[..end]),
            (_, None) => format!("{token:?}"),
        }
    }

    fn expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (expected, definition) = (self.0.expected(), &self.0.0.definition);
        let (mut choices, unlisted) = match &definition.categories {
            Some(categories) if expected.len() > Categories::MANY => {
                let mut all = categories.of(&definition.vocabulary, &definition.rules, self.0.terminals());
                let unlisted = all.len().saturating_sub(CATEGORIES);
                all.truncate(CATEGORIES);
                (all, unlisted)
            }
            _ => self.tokens(expected),
        };
        choices.extend((unlisted > 0).then(|| format!("{unlisted} more")));
        choices.extend(self.0.can_end().then(|| "end of input".into()));
        match choices.split_last() {
            None => Ok(()),
            Some((only, [])) => write!(f, "; expected {only}"),
            Some((last, others)) => write!(f, "; expected {} or {last}", others.join(", ")),
        }
    }

    /// The first of the expected tokens, and how many others there are.
    fn tokens(&self, expected: ExpectedTokens) -> (Vec<String>, usize) {
        let mut choices: Vec<String> = Vec::new();
        let mut unlisted = expected.len();
        for range in expected.ranges() {
            if choices.len() >= LISTED {
                break;
            }
            let len = range.clone().count();
            unlisted -= len;
            match len {
                ..=4 => choices.extend(range.clone().map(|char| format!("{char:?}"))),
                _ => choices.push(format!("{range:?}")),
            }
        }
        for token in expected.take(if self.0.0.definition.vocabulary.reads_chars() { 0 } else { LISTED }) {
            unlisted -= 1;
            choices.push(match token {
                Expected::Word(text) | Expected::Pattern(text) => self.quote(text),
                _ => "an unknown word".into(),
            });
        }
        (choices, unlisted)
    }
}
