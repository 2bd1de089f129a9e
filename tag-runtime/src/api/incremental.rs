//! Input that comes a token at a time.

use core::fmt;
use core::marker::PhantomData;

use super::core::Core;
use super::{Error, ExpectedTokens, Forest, Grammar, InputToken, Parser};
use crate::engine::Input;
use crate::input::Reader;
use crate::plan::Runner;
use crate::tables::Terminal;

/// A parse in progress, which takes one token at a time and knows what may come next.
///
/// A push continues the chart and never starts again. The next tokens are exact under the same strategies as the
/// expected tokens of an [`Error`], and like those they refer to the grammar without its features.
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
    core: Core,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Grammar> Parser<G> {
    /// Starts on input that comes a token at a time, with this parser's settings.
    /// The limit on steps then applies to each push.
    ///
    /// # Errors
    /// A limit that is reached before the first token.
    pub fn incremental(self) -> Result<Incremental<G>, Error> {
        let mut core = self.into_core();
        core.begin()?;
        Ok(Incremental { core, grammar: PhantomData })
    }
}

impl<G: Grammar> Incremental<G> {
    /// Reads one more token.
    ///
    /// # Errors
    /// If no sentence goes on with this token, or a limit is reached. Nothing has then changed.
    pub fn push<M>(&mut self, token: impl InputToken<G, M>) -> Result<(), Error> {
        token.feed_one(&mut self.core.reader);
        self.core.advance()
    }

    /// The tokens that can follow, sorted.
    pub fn next_tokens(&self) -> ExpectedTokens<'_> {
        ExpectedTokens::new(&self.core.reader.sentence.definition.vocabulary, &self.core.runner.expected())
    }

    /// Whether the tokens so far are a sentence, features aside.
    pub fn can_end(&self) -> bool {
        self.core.runner.expected().first() == Some(&Terminal::END)
    }

    /// How many tokens have been read.
    pub fn position(&self) -> usize {
        self.core.reader.tokens.len()
    }

    /// Keeps only the first `position` tokens. If there are no more than that, it does nothing.
    pub fn rollback(&mut self, position: usize) {
        if position < self.position() {
            self.core.runner.rollback(position);
            self.core.reader.truncate(position);
        }
    }

    /// The derivations of the tokens so far. More may still be pushed afterwards.
    ///
    /// # Errors
    /// If the tokens are not a whole sentence, or their features clash.
    pub fn finish(&self) -> Result<Forest, Error> {
        self.core.finish()
    }
}

impl<G> fmt::Debug for Incremental<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incremental").field("position", &self.core.reader.tokens.len()).finish_non_exhaustive()
    }
}

impl Core {
    fn begin(&mut self) -> Result<(), Error> {
        self.reset();
        self.run(Runner::begin)
    }

    fn advance(&mut self) -> Result<(), Error> {
        self.run(Runner::advance).inspect_err(|_| self.reader.truncate(self.reader.tokens.len() - 1))
    }

    fn finish(&self) -> Result<Forest, Error> {
        let Reader { tokens, sentence, .. } = &self.reader;
        let graph = self.runner.finish(Input { tokens, sentence }, self.settings.budget());
        Ok(Forest::new(graph.map_err(|fault| self.error(fault))?, sentence.clone(), self.settings.limits))
    }
}
