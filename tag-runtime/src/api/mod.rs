//! What users hold, and what generated code calls.

pub(crate) mod actions;
mod address;
mod blanks;
mod clash;
mod core;
mod derivation;
mod error;
mod expected;
mod features;
mod forest;
mod grammar;
mod incremental;
mod input;
mod parser;
pub(crate) mod replay;
mod rule;
#[cfg(feature = "serde")]
mod serialize;
mod tagged;

pub use self::actions::{Evaluates, Reread};
pub use self::address::Address;
pub use self::blanks::Blanks;
pub use self::clash::Clash;
pub use self::derivation::{
    Ambiguity, Atom, Attachment, Dependency, Derivation, DerivedNode, DerivedTree, Operation, Step, Token,
};
pub use self::error::{Error, ErrorKind};
pub use self::expected::{Expected, ExpectedTokens, TokenClass};
pub use self::features::Features;
pub use self::forest::{Alternative, Choice, Derivations, Forest, Piece, Semiring};
pub use self::grammar::{Grammar, Reads, ReadsText};
pub use self::incremental::Incremental;
pub use self::input::{Input, InputToken};
pub use self::parser::Parser;
pub use self::rule::{Rule, rule_index};
pub use self::tagged::Tagged;
