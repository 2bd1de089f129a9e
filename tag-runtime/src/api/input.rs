//! What a parser can be given.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::marker::PhantomData;

use super::{Reads, ReadsText};
use crate::input::Reader;

/// Marks text, or one token given as text.
pub struct AsText;
/// Marks a token given as a character.
pub struct AsChar;
/// Marks a token of the user's type `T`.
pub struct AsOwn<T>(PhantomData<T>);
/// Marks a sequence of tokens that have the marker `M`.
pub struct AsSplit<M>(PhantomData<M>);

/// What a parser sees of one token.
pub enum Inspected<'a> {
    Text(&'a str),
    Patterns(&'a [u32]),
}

/// A whole input for the grammar `G`.
///
/// | Terminals | Input |
/// |---|---|
/// | Words | Text (`&str`, `String`, ...), which is split at Unicode white space |
/// | Characters | Text, of which every `char` is a token, white space included |
/// | Either | An array, slice, vector or iterator of strings or of `char`s, each of which is one token |
/// | Patterns over `T` | `&[T]`, `&Vec<T>`, or any iterator of `&T` |
///
/// Text is compared exactly as given: no case is folded and no accent composed. The words of a grammar are in
/// Unicode's composed form (NFC), so normalise input that may not be.
///
/// `Marker` only keeps the implementations apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{G}` cannot read `{Self}`",
    note = "a grammar of words or characters reads text, or a sequence of strings or characters",
    note = "a grammar with a token type reads a slice of such tokens"
)]
pub trait Input<G, Marker> {
    #[doc(hidden)]
    fn feed(self, reader: &mut Reader);

    /// The input, if it is a text that can be read where it lies.
    #[doc(hidden)]
    fn in_place(_: &Self) -> Option<&str> {
        None
    }
}

impl<G: ReadsText, Text: AsRef<str>> Input<G, AsText> for Text {
    fn feed(self, reader: &mut Reader) {
        reader.text(self.as_ref());
    }

    fn in_place(text: &Self) -> Option<&str> {
        Some(text.as_ref())
    }
}

impl<G, M, Tokens: IntoIterator<Item: InputToken<G, M>>> Input<G, AsSplit<M>> for Tokens {
    fn feed(self, reader: &mut Reader) {
        for token in self {
            if !token.feed_one(reader) {
                break;
            }
        }
    }
}

/// One token for the grammar `G`: a string or a `char`, or a reference to a token of the type that `G` declares.
///
/// `Marker` only keeps the implementations apart, and is always inferred.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a token of `{G}`")]
pub trait InputToken<G, Marker> {
    #[doc(hidden)]
    fn feed_one(self, reader: &mut Reader) -> bool;

    #[doc(hidden)]
    fn inspect<R>(token: Self, work: impl FnOnce(Inspected) -> R) -> R;
}

impl<G: ReadsText, Word: AsRef<str>> InputToken<G, AsText> for Word {
    fn feed_one(self, reader: &mut Reader) -> bool {
        reader.word(self.as_ref())
    }

    fn inspect<R>(word: Self, work: impl FnOnce(Inspected) -> R) -> R {
        work(Inspected::Text(word.as_ref()))
    }
}

impl<G: ReadsText, Char: Borrow<char>> InputToken<G, AsChar> for Char {
    fn feed_one(self, reader: &mut Reader) -> bool {
        reader.char(*self.borrow())
    }

    fn inspect<R>(char: Self, work: impl FnOnce(Inspected) -> R) -> R {
        work(Inspected::Text(char.borrow().encode_utf8(&mut [0; 4])))
    }
}

impl<G: Reads<T>, T> InputToken<G, AsOwn<T>> for &T {
    #[inline]
    fn feed_one(self, reader: &mut Reader) -> bool {
        reader.own(|lexemes| G::classify(self, lexemes))
    }

    fn inspect<R>(token: Self, work: impl FnOnce(Inspected) -> R) -> R {
        let mut patterns = Vec::new();
        G::classify(token, &mut patterns);
        work(Inspected::Patterns(&patterns))
    }
}
