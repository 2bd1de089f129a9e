//! What generated code needs to run actions over a record.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::str::Chars;

use super::Error;
use crate::engine::direct::{Playback, Record};
use crate::input::{Source, words_from};
use crate::tables::Handle;

/// Gives the steps of a record. After each, the caller must take all that its recipe wants, in order.
pub struct Replay<'a> {
    playback: Playback<'a>,
    source: Source<'a>,
    definition: &'a Handle,
}

impl<'a> Replay<'a> {
    pub(super) fn new(record: &'a Record, source: Source<'a>, definition: &'a Handle) -> Self {
        Self { playback: record.play(), source, definition }
    }

    /// The number of the next step.
    #[inline]
    pub fn step(&mut self) -> Option<usize> {
        self.playback.step()
    }

    /// A byte of a text, or else the number of a token.
    #[inline]
    pub fn offset(&mut self) -> usize {
        self.playback.offset()
    }

    /// That of an anchor's token, if it has one.
    #[inline]
    pub fn anchor(&mut self) -> Option<usize> {
        self.playback.flag().then(|| self.offset())
    }

    /// Whether a tree adjoins at a node.
    #[inline]
    pub fn adjoins(&mut self) -> bool {
        self.playback.flag()
    }

    /// The characters between two offsets, of which there must be at least one.
    #[inline]
    pub fn chars(&self, start: usize, end: usize) -> Chars<'a> {
        self.source.text(start..end).unwrap_or_default().chars()
    }

    /// The character at an offset.
    #[inline]
    pub fn char(&self, offset: usize) -> char {
        present(self.chars(offset, self.source.len()).next())
    }

    /// Places the failure of an action, whose rule lies between two offsets.
    #[inline]
    pub fn check<T, Failure: Display>(
        &self,
        start: usize,
        end: usize,
        outcome: Result<T, Failure>,
    ) -> Result<T, Error> {
        let Self { definition, source, .. } = *self;
        outcome.map_err(move |failure| Error::action(definition, source, start..end, failure.to_string()))
    }
}

/// The words of an input, for actions that borrow them.
#[derive(Debug)]
pub enum Words<T> {
    /// All of them, as one text.
    Text(T),
    /// Each by itself.
    Split(Vec<T>),
}

impl<'a> Words<&'a str> {
    /// The word at an offset.
    pub fn at(&self, offset: usize) -> &'a str {
        match self {
            Self::Text(text) => &text[present(words_from(text, offset).next())],
            Self::Split(words) => words[offset],
        }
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

/// Takes the value of a repetition, whose elements lie on top of their stack from the last of `starts` on.
///
/// So a list is allocated once, at its size. One that is long, and most of its stack, takes over the stack's memory.
#[inline]
pub fn list<T>(starts: &mut Vec<usize>, stack: &mut Vec<T>) -> Vec<T> {
    const LONG: usize = 1024;
    let start = present(starts.pop());
    if stack.len() - start < LONG.max(start) {
        return stack.split_off(start);
    }
    let rest = stack.drain(..start).collect();
    core::mem::replace(stack, rest)
}

/// A token does not match the pattern as which the derivation read it.
#[track_caller]
pub fn mismatched() -> ! {
    panic!("the derivation is of other tokens")
}

/// Unwraps a child's value or token, which the derivation guarantees.
#[inline]
pub fn present<T>(value: Option<T>) -> T {
    value.expect("a derivation fills every slot")
}
