//! The traits that a compiled grammar implements.

use crate::engine::direct::{Notes, States};
use crate::plan::{Engine, Program};

/// A compiled grammar: an item of `tag_grammar!`, or one that `tag-compiler` holds in memory.
///
/// Use it as a bound, to write code for any grammar. Only those two crates can implement it.
pub trait Grammar {
    #[doc(hidden)]
    fn program(&self) -> Program;

    /// The engines, if `program` leaves them out because the direct run can recognise alone. So a program that only
    /// recognises does not link them.
    #[doc(hidden)]
    fn reserve() -> Option<Engine>
    where
        Self: Sized,
    {
        None
    }

    /// The code of the direct run, if it has been generated. Being generic, it is compiled only for the goals in use.
    #[doc(hidden)]
    fn direct_states<N: Notes>() -> Option<States<N>>
    where
        Self: Sized,
    {
        None
    }
}

/// A grammar whose terminals are words or characters.
#[diagnostic::on_unimplemented(message = "`{Self}` does not read text, but tokens of the type that it declares")]
pub trait ReadsText: Grammar {}

/// A grammar whose terminals are patterns over the token type `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not read tokens of type `{T}`")]
pub trait Reads<T>: Grammar {
    /// Lists the lexemes that the token matches, and gives its terminals as bits if there are at most 64.
    #[doc(hidden)]
    fn classify(token: &T, lexemes: &mut alloc::vec::Vec<u32>) -> u64;
}
