//! What generated code needs to run actions over a derivation.

use alloc::vec::Vec;
use core::borrow::Borrow;

use super::derivation::BottomUp;
use super::input::{AsChar, AsSplit, AsText};
use super::{Derivation, Error, Forest, Step, rule_index};
use super::{Grammar, Input, Parser};
use crate::engine::Goal;
use crate::forest::Event;
use crate::input::words;
use crate::tables::{Definition, Slot};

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

/// [`Forest::only`], with no more detail than actions need.
pub fn only_steps(forest: &Forest) -> Result<Derivation, Error> {
    if forest.is_ambiguous() { forest.only() } else { forest.best_steps() }
}

/// [`Parser::best`], with no more detail than actions need.
pub fn best_steps<G: Grammar, M>(mut parser: Parser<G>, input: impl Input<G, M>) -> Result<Derivation, Error> {
    input.feed(parser.core.reset());
    parser.core.forest(Goal::Best)?.best_steps()
}

/// The steps of a derivation in the order in which their actions run.
#[track_caller]
pub fn reductions<'a>(derivation: &'a Derivation, definition: &Definition, tokens: usize) -> BottomUp<'a> {
    rule_index(derivation.root().rule(), definition);
    assert_eq!(derivation.sentence().len(), tokens, "the derivation is of an input with another number of tokens");
    derivation.bottom_up()
}

/// The position of the token at a node of the step's rule, unless the node is an empty anchor.
pub fn token_at(step: Step<'_>, node: u32) -> Option<usize> {
    let Event::Read(read) = step.filled(Slot { node, adjunction: false })? else { return None };
    Some(read.position as usize)
}

/// Whether a tree adjoins at a node of the step's tree.
pub fn adjoins_at(step: Step<'_>, node: u32) -> bool {
    step.filled(Slot { node, adjunction: true }).is_some()
}

/// Unwraps a child's value or token, which the derivation guarantees.
pub fn present<T>(value: Option<T>) -> T {
    value.expect("a derivation fills every slot")
}
