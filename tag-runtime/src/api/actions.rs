//! Values: how a parser runs a grammar's actions, and what the generated code needs for them.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::marker::PhantomData;

use super::input::{AsChar, AsSplit, AsText};
use super::{Derivation, Error, Grammar, Input, Parser};
use crate::engine::Goal;
use crate::input::words;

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
    fn run(derivation: &Derivation, input: I, context: &mut Context) -> Result<Value, Error>;
}

impl<G: Grammar> Parser<G> {
    /// The value of the input's one derivation, as the grammar's own `evaluate` gives it.
    ///
    /// ```
    /// use tag_runtime::{ErrorKind, Limit, Limits};
    ///
    /// tag_macros::tag_grammar! {
    ///     lig Length -> usize { start S; S -> letters:'a'* => letters.len(); }
    /// }
    ///
    /// let mut parser = Length::parser();
    /// parser.set_limits(Limits::default().with_items(1000));
    /// assert_eq!(parser.evaluate("aaa")?, 3);
    /// assert_eq!(parser.evaluate("a".repeat(2000)).unwrap_err().kind(), ErrorKind::Limit(Limit::Items));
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
        let only = self
            .parse(input.clone())
            .and_then(|forest| if forest.is_ambiguous() { forest.only() } else { forest.best_steps() })?;
        G::run(&only, input, context)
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
        input.clone().feed(self.core.reset());
        let best = self.core.forest(Goal::Best)?.best_steps()?;
        G::run(&best, input, context)
    }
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
    #[doc(hidden)]
    fn reread(self) -> Vec<T>;
}

impl<'a, Text: AsRef<str> + ?Sized> Reread<&'a str, AsText> for &'a Text {
    fn reread(self) -> Vec<&'a str> {
        split(self.as_ref())
    }
}

fn split(text: &str) -> Vec<&str> {
    words(text).map(|span| &text[span]).collect()
}

impl<Text: AsRef<str> + Clone> Reread<char, AsText> for Text {
    fn reread(self) -> Vec<char> {
        self.as_ref().chars().collect()
    }
}

impl<'a, Word: AsRef<str> + ?Sized + 'a, Words> Reread<&'a str, AsSplit<AsText>> for Words
where
    Words: IntoIterator<Item = &'a Word> + Clone,
{
    fn reread(self) -> Vec<&'a str> {
        self.into_iter().map(AsRef::as_ref).collect()
    }
}

impl<Chars: IntoIterator<Item: Borrow<char>> + Clone> Reread<char, AsSplit<AsChar>> for Chars {
    fn reread(self) -> Vec<char> {
        self.into_iter().map(|char| *char.borrow()).collect()
    }
}

/// The value that a rule has without an action must be of its type.
#[diagnostic::on_unimplemented(
    message = "this rule has no action, and the value `{Self}` that it then has is not of its type, `{Value}`",
    label = "needs an action or another type",
    note = "add `=> value`; or, if its left side has no value, declare `type Name = ();`"
)]
pub trait Implied<Value> {
    fn value(self) -> Value;
}

impl<Value> Implied<Value> for Value {
    fn value(self) -> Value {
        self
    }
}

/// Gives back its argument. If that has another type, the compiler's message names the cure.
pub fn implied<Value, Own: Implied<Value>>(own: Own) -> Value {
    own.value()
}

/// Passes on the value of one child among several, but drops it if the rule's type is `()` under another name.
pub struct Wanted<Value>(pub PhantomData<Value>);

impl Wanted<()> {
    /// This goes before [`PassOn::of`], because it is inherent.
    pub fn of<Own>(self, _: Own) {}
}

/// What [`Wanted`] does for any other type.
pub trait PassOn<Value>: Sized {
    /// Gives back its argument.
    fn of(self, own: Value) -> Value {
        own
    }
}

impl<Value> PassOn<Value> for Wanted<Value> {}

/// Runs an action, which may give away what it has borrowed.
#[inline(always)]
pub fn call<Value>(action: impl FnOnce() -> Value) -> Value {
    action()
}

/// Adds to the value of a repetition.
#[inline]
pub fn append<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}

/// A token does not match the pattern as which the derivation read it.
#[track_caller]
pub fn mismatched() -> ! {
    panic!("the derivation is of other tokens")
}

/// Unwraps a child's value or token, which the derivation guarantees.
pub fn present<T>(value: Option<T>) -> T {
    value.expect("a derivation fills every slot")
}
