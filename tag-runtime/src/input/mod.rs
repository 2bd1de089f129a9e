//! The input: tokens as sets of terminals for the engines, and as text for errors and derivations.

mod reader;
mod sentence;
mod source;
mod tags;
mod tokens;

pub use self::reader::{Lookup, Reader};
pub(crate) use self::sentence::{Form, Sentence, words, words_from};
pub(crate) use self::source::Source;
pub(crate) use self::tags::{Guess, GuessId, Tags};
pub(crate) use self::tokens::{Read, Tokens, ones};
