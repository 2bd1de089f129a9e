//! Reads ParTAGe's format: a line for each token, and an empty one after each sentence.

use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::tags::{Tag, Tags, quoted};
use crate::report::counted;
use crate::stream::{Input, Line, Source};

const LINES_AT_ONCE: usize = 256;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Pruning")]
pub struct Pruning {
    /// Ignore the heads
    #[arg(long)]
    no_heads: bool,
    /// Keep only the N best tags of each token
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_tags: Option<u32>,
    /// Keep only the N best heads of each token
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_heads: Option<u32>,
    /// Keep only the tags that are at least 1/F as likely as the token's best
    #[arg(long, value_name = "F", value_parser = factor)]
    tag_factor: Option<f64>,
    /// The same for heads
    #[arg(long, value_name = "F", value_parser = factor)]
    head_factor: Option<f64>,
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&factor| factor >= 1.0).ok_or("give a number of at least 1")
}

pub struct Sentence {
    /// From 1.
    pub number: usize,
    /// Its lines and the empty ones before them, from zero.
    pub lines: Range<usize>,
    /// One that has a fault has only its word.
    pub tokens: Vec<Token>,
    /// The first.
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub struct Token {
    /// From 1.
    pub line: usize,
    pub word: String,
    /// Each is a token's number, from 1, or 0 for the root. `None` allows any.
    pub heads: Option<Vec<(usize, f64)>>,
    pub tags: Vec<(Arc<Tag>, f64)>,
}

pub struct Fault {
    /// As JSON names it.
    pub kind: &'static str,
    pub line: usize,
    pub cause: String,
}

pub struct Reader {
    input: Input,
    ahead: std::vec::IntoIter<Line>,
    tags: Tags,
    pruning: Pruning,
    sentences: usize,
    /// The lines that belong to those sentences.
    lines: usize,
}

impl Reader {
    pub fn new(input: Input, tags: Tags, pruning: Pruning) -> Self {
        Self { input, ahead: Default::default(), tags, pruning, sentences: 0, lines: 0 }
    }

    /// The next sentence, as soon as its end has arrived.
    pub fn sentence(&mut self) -> Result<Option<Sentence>> {
        let (mut tokens, mut fault) = (Vec::new(), None);
        self.tags.begin_sentence();
        while let Some(Line { number: line, text }) = self.line()? {
            let mut token = Token { line, ..Token::default() };
            let outcome = match text {
                Ok(text) if text.trim().is_empty() && !tokens.is_empty() => break,
                Ok(text) if text.trim().is_empty() || text.starts_with('#') && !text.contains('\t') => continue,
                Ok(text) => self.token(&text, &mut token).map_err(|cause| Fault { kind: "input", line, cause }),
                Err(error) => Err(Fault { kind: "encoding", line, cause: error.to_string() }),
            };
            fault = fault.or(outcome.err());
            tokens.push(token);
        }
        let Some(last) = tokens.last().map(|token| token.line) else { return Ok(None) };
        let fault = fault.into_iter().chain(missing_head(&tokens)).min_by_key(|fault| fault.line);
        tokens.iter_mut().for_each(|token| self.pruning.apply(token));
        self.sentences += 1;
        Ok(Some(Sentence {
            number: self.sentences,
            lines: std::mem::replace(&mut self.lines, last)..last,
            tokens,
            fault,
        }))
    }

    fn line(&mut self) -> Result<Option<Line>> {
        if self.ahead.len() == 0 {
            self.ahead = self.input.take(LINES_AT_ONCE)?.into_iter();
        }
        Ok(self.ahead.next())
    }

    fn token(&mut self, line: &str, token: &mut Token) -> Result<(), String> {
        let mut fields = line.split('\t').map(str::trim).skip(1);
        token.word = fields.next().unwrap_or_default().to_owned();
        let (heads, mut tags) = (fields.next().unwrap_or_default(), fields.filter(|tag| !tag.is_empty()).peekable());
        if tags.peek().is_none() {
            return Err("a token needs a number, a word, its heads and at least one tag, with tabs between them".into());
        } else if token.word.is_empty() {
            return Err("the word is empty".into());
        }
        if !heads.is_empty() && !self.pruning.no_heads {
            let heads = heads.split('|').map(|entry| {
                let (head, probability) = weighted(entry, "head")?;
                let number =
                    head.parse().map_err(|_| format!("the head {} is not the number of a token", quoted(head)));
                Ok((number?, probability))
            });
            token.heads = Some(heads.collect::<Result<_, String>>()?);
        }
        let tags = tags.map(|entry| {
            let (tag, probability) = weighted(entry, "tag")?;
            Ok((self.tags.find(tag)?, probability))
        });
        token.tags = tags.collect::<Result<_, String>>()?;
        Ok(())
    }
}

/// Splits an entry at its last colon.
fn weighted<'a>(entry: &'a str, what: &str) -> Result<(&'a str, f64), String> {
    let Some((subject, number)) = entry.rsplit_once(':') else {
        return Err(format!("the {what} {} lacks a colon and a probability", quoted(entry)));
    };
    let (subject, number) = (subject.trim(), number.trim());
    let cause = match number.parse::<f64>() {
        Ok(probability) if probability < 0.0 => "is negative",
        Ok(probability) if probability.is_finite() => return Ok((subject, probability)),
        Ok(probability) if probability.is_infinite() => "is not a finite number",
        _ => "is not a number",
    };
    Err(format!("the probability {} of the {what} {} {cause}", quoted(number), quoted(subject)))
}

fn missing_head(tokens: &[Token]) -> Option<Fault> {
    tokens.iter().find_map(|token| {
        let (head, _) = token.heads.iter().flatten().find(|&&(head, _)| head > tokens.len())?;
        let cause = format!("the head {head} is out of range: the sentence has {}", counted(tokens.len(), "token"));
        Some(Fault { kind: "input", line: token.line, cause })
    })
}

impl Pruning {
    fn apply(&self, token: &mut Token) {
        keep_best(&mut token.tags, self.max_tags, self.tag_factor, |tag| tag.id);
        token.heads.iter_mut().for_each(|heads| keep_best(heads, self.max_heads, self.head_factor, |&head| head));
    }
}

/// Of equally likely entries the earlier stay. A repeated one counts once, and one of probability zero not at all.
fn keep_best<T, K: Eq + Hash>(
    entries: &mut Vec<(T, f64)>,
    most: Option<u32>,
    factor: Option<f64>,
    key: impl Fn(&T) -> K,
) {
    entries.retain(|&(_, probability)| probability > 0.0);
    if most.is_none() && factor.is_none() {
        return;
    }
    entries.sort_by(|(_, first), (_, second)| second.total_cmp(first));
    let (best, mut seen) = (entries.first().map_or(0.0, |&(_, best)| best), FxHashSet::default());
    entries.retain(|(entry, probability)| {
        factor.is_none_or(|factor| probability * factor >= best) && seen.insert(key(entry))
    });
    entries.truncate(most.map_or(usize::MAX, |most| most as usize));
}
