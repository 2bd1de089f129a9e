//! Values: how a parser comes by the record over which a grammar's actions run.

use alloc::vec::Vec;
use core::borrow::Borrow;

use super::core::{Core, Given};
use super::input::{AsChar, AsSplit, AsText};
use super::replay::{Replay, Words};
use super::{Derivation, Error, Grammar, Input, Parser};
use crate::engine::direct::{Record, Recording, States};
use crate::engine::{Goal, Outcome};
use crate::input::{Lookup, Reader, Sentence, Source};
use crate::tables::{Definition, Handle, Recipes};

/// A grammar whose actions, given a `Context`, make a `Value` of an input of type `I`.
///
/// `tag_grammar!` implements it for a grammar with a type or an action. `Marker` is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot evaluate `{I}` in the context `{Context}`",
    note = "only a grammar of `tag_grammar!` that has a type or an action has values",
    note = "one that declares a `context` needs `evaluate_with`, and one with `$(...)` a reference to a text"
)]
pub trait Evaluates<I, Marker, Value, Context: ?Sized = ()>: Grammar {
    #[doc(hidden)]
    fn recipes() -> &'static Recipes;

    #[doc(hidden)]
    fn run(replay: Replay, input: I, context: &mut Context) -> Result<Value, Error>;

    /// The number of tokens, if they are the user's own and can be read where they lie.
    #[doc(hidden)]
    fn own_tokens(_: &I) -> Option<usize> {
        None
    }

    /// [`Reads::classify`](crate::Reads::classify) for one of those.
    #[doc(hidden)]
    fn classify_at(_: &I, _: usize, _: &mut Vec<u32>) -> u64 {
        0
    }
}

impl<G: Grammar> Parser<G> {
    /// The value of the input's one derivation, as the grammar's own `evaluate` gives it.
    ///
    /// ```
    /// use tag_runtime::{ErrorKind, Limit, Limits};
    ///
    /// tag_macros::tag_grammar! {
    ///     lig Depth -> usize { start S; S -> '(' inner:S ')' => inner + 1; S -> () => 0; }
    /// }
    ///
    /// let mut parser = Depth::parser();
    /// parser.set_limits(Limits::default().with_items(1000));
    /// assert_eq!(parser.evaluate("((()))")?, 3);
    /// assert_eq!(parser.evaluate("(".repeat(2000)).unwrap_err().kind(), ErrorKind::Limit(Limit::Items));
    /// # Ok::<(), tag_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is rejected or ambiguous, or a limit is reached, and then no action has run; or if an action fails.
    pub fn evaluate<I: Input<G, M> + Clone, M, Value>(&mut self, input: I) -> Result<Value, Error>
    where
        G: Evaluates<I, M, Value>,
    {
        self.evaluate_with(input, &mut ())
    }

    /// The value of the input's [best](Self::best) derivation.
    ///
    /// # Errors
    /// Those of [`best`](Self::best), and then no action has run; or if an action fails.
    pub fn evaluate_best<I: Input<G, M> + Clone, M, Value>(&mut self, input: I) -> Result<Value, Error>
    where
        G: Evaluates<I, M, Value>,
    {
        self.evaluate_best_with(input, &mut ())
    }

    /// [`evaluate`](Self::evaluate), for a grammar that declares a `context`.
    ///
    /// # Errors
    /// Those of [`evaluate`](Self::evaluate).
    pub fn evaluate_with<I: Input<G, M> + Clone, M, Value, Context: ?Sized>(
        &mut self,
        input: I,
        context: &mut Context,
    ) -> Result<Value, Error>
    where
        G: Evaluates<I, M, Value, Context>,
    {
        self.value(input, Goal::Forest, context)
    }

    /// [`evaluate_best`](Self::evaluate_best), for a grammar that declares a `context`.
    ///
    /// # Errors
    /// Those of [`evaluate_best`](Self::evaluate_best).
    pub fn evaluate_best_with<I: Input<G, M> + Clone, M, Value, Context: ?Sized>(
        &mut self,
        input: I,
        context: &mut Context,
    ) -> Result<Value, Error>
    where
        G: Evaluates<I, M, Value, Context>,
    {
        self.value(input, Goal::Best, context)
    }

    fn value<I: Input<G, M> + Clone, M, Value, Context: ?Sized>(
        &mut self,
        input: I,
        goal: Goal,
        context: &mut Context,
    ) -> Result<Value, Error>
    where
        G: Evaluates<I, M, Value, Context>,
    {
        let core = self.core();
        let (reader, classify) = (core.reset(), |position, all: &mut _| G::classify_at(&input, position, all));
        let own = G::own_tokens(&input).map(|len| Source::Own { len, classify: &classify });
        let given = I::in_place(&input).map(Source::Text).or(own);
        if given.is_none() {
            input.clone().feed(reader);
        }
        let derivation = core.record(given, goal, G::recipes(), G::direct_states())?;
        let sentence = derivation.as_ref().map_or(&core.reader.sentence, Derivation::sentence);
        let replay = Replay::new(&core.record, given.unwrap_or(Source::Split(sentence)), &sentence.definition);
        G::run(replay, input.clone(), context)
    }
}

impl Core {
    /// Records the best derivation or, if the goal is the forest, the only one. Gives it if it had to be built.
    fn record(
        &mut self,
        given: Given,
        goal: Goal,
        recipes: &'static Recipes,
        states: Option<States<Recording>>,
    ) -> Result<Option<Derivation>, Error> {
        // A run meets the slots of a tree in another order than that of the actions.
        let forest = if self.reader.sentence.definition.rules.trees {
            self.forest(given, goal, None)?
        } else {
            let (mut record, values) = (core::mem::take(&mut self.record), (recipes, states));
            let found =
                self.direct(given, |runner, job, budget| runner.direct_record(job, values, &mut record, budget));
            self.record = record;
            match found? {
                Outcome::Accepted(_) => return Ok(None),
                found => self.finish_forest(given, found, goal)?,
            }
        };
        let derivation =
            if goal == Goal::Forest && forest.is_ambiguous() { forest.only() } else { forest.best_steps() }?;
        self.record = derivation.record(recipes, derivation.sentence());
        Ok(Some(derivation))
    }
}

/// Runs the actions of a derivation, which must be of this grammar and this input.
#[track_caller]
pub fn value_of<G: Evaluates<I, M, Value, Context>, I: Input<G, M> + Clone, M, Value, Context: ?Sized>(
    definition: &'static Definition,
    derivation: &Derivation,
    input: I,
    context: &mut Context,
) -> Result<Value, Error> {
    let mut reader = Reader::new(Handle::Static(definition), Lookup::Tables);
    reader.room = derivation.sentence().len();
    input.clone().feed(&mut reader);
    let (record, sentence) = record_for(derivation, G::recipes(), reader);
    G::run(Replay::new(&record, Source::of(&sentence), &sentence.definition), input, context)
}

#[track_caller]
fn record_for(derivation: &Derivation, recipes: &Recipes, reader: Reader) -> (Record, Sentence) {
    let (Reader { tokens, mut sentence, .. }, own) = (reader, derivation.sentence());
    assert!(own.definition == sentence.definition, "`{}` belongs to another grammar", derivation.root().rule());
    sentence.locate(tokens.len());
    let is_same = |position| {
        own.text(position) == sentence.text(position) && own.lexemes(position).eq(sentence.lexemes(position))
    };
    let differing = (0..own.len().min(sentence.len())).find(|&position| !is_same(position));
    if let Some(position) = differing {
        panic!("the derivation is of other tokens: they differ at position {position}");
    }
    assert_eq!(own.len(), sentence.len(), "the derivation is of an input with another number of tokens");
    (derivation.record(recipes, &sentence), sentence)
}

/// An [`Input`](crate::Input) that can be read a second time, to give actions its tokens as `T`.
///
/// For words, `T` is a `&str` that borrows from the input, which is a reference to a text or to some strings.
/// For characters, `T` is `char`.
#[diagnostic::on_unimplemented(
    message = "actions cannot take their tokens from `{Self}`",
    note = "pass a reference to the text or to its tokens"
)]
pub trait Reread<T, Marker>: Clone {
    /// Characters borrow nothing, so actions take them from the parser.
    #[doc(hidden)]
    fn reread(self) -> Words<T> {
        Words::Split(Vec::new())
    }
}

impl<'a, Text: AsRef<str> + ?Sized> Reread<&'a str, AsText> for &'a Text {
    fn reread(self) -> Words<&'a str> {
        Words::Text(self.as_ref())
    }
}

impl<'a, Word: AsRef<str> + ?Sized + 'a, All> Reread<&'a str, AsSplit<AsText>> for All
where
    All: IntoIterator<Item = &'a Word> + Clone,
{
    fn reread(self) -> Words<&'a str> {
        Words::Split(self.into_iter().map(AsRef::as_ref).collect())
    }
}

impl<Text: AsRef<str> + Clone> Reread<char, AsText> for Text {}

impl<Chars: IntoIterator<Item: Borrow<char>> + Clone> Reread<char, AsSplit<AsChar>> for Chars {}
