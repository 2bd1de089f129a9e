//! Which engines a parser has, which of them it tries on an input, and how it places an error.

mod engine;
mod program;
mod runner;

pub use self::engine::Engine;
pub use self::program::Program;
pub(crate) use self::runner::{Fault, Runner, trace};
