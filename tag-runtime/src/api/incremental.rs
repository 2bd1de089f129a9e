//! Input that comes a token at a time.

use core::fmt;
use core::marker::PhantomData;

use super::core::{Core, Settings, error};
use super::input::Inspected;
use super::{Error, ExpectedTokens, Forest, Grammar, InputToken, Parser, ReadsText, TokenClass};
use crate::engine::{Goal, Input};
use crate::input::Reader;
use crate::limits::Limit;
use crate::plan::{Fault, Feeder, Program};
use crate::tables::{Lexeme, Vocabulary};

/// A parse in progress, which takes one token at a time and knows what may come next.
///
/// A push continues the chart and never starts again. The next tokens are exact under the same strategies as the
/// expected tokens of an [`Error`], and like those they refer to the grammar without its features.
///
/// A clone is a fork: it copies the chart, and then goes its own way. To try some tokens and take them back,
/// [`rollback`](Self::rollback) is cheaper.
///
/// ```
/// tag_macros::tag_grammar! {
///     lig Greeting { start S; S -> "good" "day" | "good" "night" | "good" "night" "moon"; }
/// }
///
/// let mut input = Greeting::incremental()?;
/// input.push("good")?;
/// let next: Vec<_> = input.next_tokens().map(|token| token.to_string()).collect();
/// assert_eq!(next, ["day", "night"]);
///
/// input.push("day")?;
/// assert!(input.push("moon").is_err());
/// input.rollback(1);
/// input.push("night")?;
/// assert!(input.can_end());
/// assert_eq!(input.finish()?.only()?.to_string(), "(S_2 good night)");
/// # Ok::<(), tag_runtime::Error>(())
/// ```
pub struct Incremental<G> {
    state: State,
    grammar: PhantomData<fn() -> G>,
}

/// The part that is not generic.
#[derive(Clone)]
struct State {
    program: Program,
    settings: Settings,
    reader: Reader,
    feeder: Feeder,
}

impl<G> Clone for Incremental<G> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), grammar: PhantomData }
    }
}

impl<G: Grammar> Parser<G> {
    /// Starts on input that comes a token at a time, with this parser's settings.
    /// The limit on steps then applies to each push.
    ///
    /// # Errors
    /// A limit that is reached before the first token.
    pub fn incremental(self) -> Result<Incremental<G>, Error> {
        Ok(Incremental { state: State::begin(self.into_core())?, grammar: PhantomData })
    }
}

impl<G: Grammar> Incremental<G> {
    /// Reads one more token.
    ///
    /// # Errors
    /// If no sentence goes on with this token, or a limit is reached. Nothing has then changed.
    pub fn push<M>(&mut self, token: impl InputToken<G, M>) -> Result<(), Error> {
        token.feed_one(&mut self.state.reader);
        self.state.advance()
    }

    /// Reads all of some tokens, or none.
    ///
    /// # Errors
    /// That of the first token which cannot be [pushed](Self::push). Those before it are taken back.
    pub fn push_all<M>(&mut self, tokens: impl IntoIterator<Item: InputToken<G, M>>) -> Result<(), Error> {
        let before = self.position();
        tokens.into_iter().try_for_each(|token| self.push(token)).inspect_err(|_| self.rollback(before))
    }

    /// Whether a token can follow. It is quicker than a push, or than a search among the [next tokens](Self::next_tokens).
    pub fn allows<M>(&self, token: impl InputToken<G, M>) -> bool {
        InputToken::inspect(token, |token| self.state.allows(token))
    }

    /// The tokens that can follow, sorted. They can also be had as ranges or classes.
    pub fn next_tokens(&self) -> ExpectedTokens<'_> {
        self.state.next_tokens()
    }

    /// Whether the tokens so far are a sentence, features aside.
    pub fn can_end(&self) -> bool {
        self.state.feeder.accepts()
    }

    /// How many tokens have been read.
    pub fn position(&self) -> usize {
        self.state.reader.tokens.len()
    }

    /// Keeps only the first `position` tokens. If there are no more than that, it does nothing.
    pub fn rollback(&mut self, position: usize) {
        if position < self.position() {
            self.state.feeder.rollback(&self.state.program.definition.machines, position);
            self.state.reader.truncate(position);
        }
    }

    /// The derivations of the tokens so far. Pushes build no forest, so this parses the tokens once more. More may
    /// still be pushed afterwards.
    ///
    /// # Errors
    /// If the tokens are not a whole sentence, or their features clash, or a limit is reached.
    pub fn finish(&self) -> Result<Forest, Error> {
        self.state.finish()
    }
}

impl<G: ReadsText> Incremental<G> {
    /// The class of a word or character, unless it can stand nowhere. It does not depend on the tokens read.
    pub fn class_of<M>(&self, token: impl InputToken<G, M>) -> Option<TokenClass> {
        InputToken::inspect(token, |token| self.state.class_of(token))
    }
}

impl<G> fmt::Debug for Incremental<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incremental").field("position", &self.state.reader.tokens.len()).finish_non_exhaustive()
    }
}

impl State {
    fn begin(mut core: Core) -> Result<Self, Error> {
        core.reset();
        let Core { runner, reader, settings, .. } = core;
        let (definition, engine) = (reader.sentence.definition.clone(), runner.engine());
        let feeder = Feeder::new(engine, &definition.machines);
        let program = Program { definition, engine, lookup: reader.lookup, unifier: runner.unifier() };
        let mut state = Self { program, settings, reader, feeder };
        state.advance().map(|()| state)
    }

    fn vocabulary(&self) -> &Vocabulary {
        &self.program.definition.vocabulary
    }

    /// Takes the token that the reader has just been given.
    fn advance(&mut self) -> Result<(), Error> {
        let Reader { tokens, sentence, room, .. } = &self.reader;
        let outcome = match self.reader.is_overfull() {
            true => Err(Fault::Limit { position: *room, limit: Limit::Items }),
            false => self.feeder.advance(Input { tokens, sentence }, self.settings.budget()),
        };
        outcome.map_err(|fault| {
            let error = error(&self.reader, &self.settings.limits, fault);
            self.reader.truncate(self.reader.tokens.len().saturating_sub(1));
            error
        })
    }

    fn next_tokens(&self) -> ExpectedTokens<'_> {
        ExpectedTokens::new(self.vocabulary(), self.feeder.readable().iter().copied())
    }

    fn allows(&self, token: Inspected) -> bool {
        let vocabulary = self.vocabulary();
        let fits =
            |lexeme| self.feeder.readable().iter().any(|&terminal| vocabulary.weight(lexeme, terminal).is_some());
        match token {
            Inspected::Text(text) => vocabulary.lookup(text).any(fits),
            Inspected::Patterns(patterns) => patterns.iter().map(|&pattern| Lexeme(pattern)).any(fits),
        }
    }

    fn class_of(&self, token: Inspected) -> Option<TokenClass> {
        let (Inspected::Text(text), vocabulary) = (token, self.vocabulary()) else { return None };
        let lexeme = vocabulary.lookup(text).find(|&lexeme| vocabulary.terminals(lexeme).next().is_some())?;
        let interval = text.parse().ok().filter(|_| vocabulary.reads_chars()).map(|char| vocabulary.interval(char));
        Some(TokenClass(interval.unwrap_or(vocabulary.class(lexeme))))
    }

    /// Each push had the whole limit on steps, and so the parse gets that for each token.
    fn finish(&self) -> Result<Forest, Error> {
        let (tokens, limits) = (self.reader.tokens.len(), self.settings.limits);
        if !self.feeder.accepts() {
            return Err(error(&self.reader, &limits, self.feeder.refusal(tokens)));
        }
        let mut core = Core::new(self.program.clone());
        (core.reader, core.settings) = (self.reader.clone(), self.settings.clone());
        core.settings.limits = limits.with_steps(limits.steps().saturating_mul(tokens as u64 + 1));
        core.forest(None, Goal::Forest, None).map(|forest| Forest { limits, ..forest })
    }
}
