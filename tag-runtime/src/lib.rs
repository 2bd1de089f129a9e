//! The runtime of the parsers that `tag_grammar!` generates for linear indexed and tree-adjoining grammars.
//!
//! The macro, in the crate `tag-macros`, turns a grammar into code and static tables. This crate has the inference
//! rules that they use, and the types that a parser takes and gives. It needs `alloc` but not `std`. Use the same version of both crates.
//!
//! ```
//! tag_macros::tag_grammar! {
//!     /// Any string, twice over. No context-free grammar has this language.
//!     pub tag Twice {
//!         start S;
//!         tree seed: S { () };
//!         tree a: S @NA { "a" S { S* "a" } };
//!         tree b: S @NA { "b" S { S* "b" } };
//!     }
//! }
//!
//! let forest = Twice::parse("a b a b")?;
//! assert_eq!(forest.count(), 1);
//! assert_eq!(forest.only()?.to_string(), "(seed (a@0 a a (b@2 b b)))");
//!
//! let error = Twice::recognize("a b a").unwrap_err();
//! assert_eq!(error.to_string(), r#"line 1, column 6: unexpected end of input; expected "a" or "b""#);
//! # Ok::<(), tag_runtime::Error>(())
//! ```
//!
//! # What to use
//!
//! | To | Use |
//! |---|---|
//! | Check one input | The grammar's `recognize`, which takes any [`Input`] and may give an [`Error`] |
//! | Count, rank or sum over its readings | The grammar's `parse`, which gives a [`Forest`] |
//! | Get only the heaviest reading | The grammar's `best`, which needs no forest |
//! | Look at one reading | A [`Derivation`], and the [`DerivedTree`] that it builds |
//! | Get a typed value | Actions in the grammar, and its `evaluate`, `evaluate_best` or `value_of`, or [`Parser::evaluate`] |
//! | Parse many inputs, set [`Limits`] or a deadline | A [`Parser`] |
//! | Parse a supertagger's output | [`Tagged`], and [`Parser::best_tagged`] or [`Parser::parse_tagged`] |
//! | Know what may come next | An [`Incremental`] parse |
//!
//! Errors, forests, derivations and derived trees have no lifetime or type parameter, and are `Send` and `Sync`.
//! Nothing recurses on the length of the input or the depth of a tree.
//!
//! # Cargo features
//!
//! `serde` implements `Serialize` for errors, counts, weights, derivations and derived trees.
#![no_std]

extern crate alloc;

// The layers, from the bottom up. Each imports only from the groups before its own.
mod limits;
mod tables;

mod forest;
mod input;

// Generated code holds the tabulators, but calls none of the methods that take private types.
#[allow(private_interfaces)]
mod engine;
mod unify;

mod plan;

mod api;

pub use api::{
    Address, Alternative, Ambiguity, Attachment, Choice, Clash, Dependency, Derivation, Derivations, DerivedNode,
    DerivedTree, Error, ErrorKind, Evaluates, Expected, ExpectedTokens, Features, Forest, Grammar, Incremental, Input,
    InputToken, Operation, Parser, Piece, Reads, ReadsText, Reread, Rule, Semiring, Step, Tagged, Token, TokenClass,
};
pub use forest::{Count, Weight};
pub use limits::{Limit, Limits};

/// What generated code and the compiler need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::borrow::Cow;
    pub use alloc::vec::Vec;

    pub use crate::api::actions::value_of;
    pub use crate::api::replay::{PassOn, Replay, Wanted, Words, call, implied, list, mismatched, present};
    pub use crate::api::{Atom, Blanks, rule_index};
    pub use crate::engine::direct::{Notes, Repeat, Run, States};
    pub use crate::engine::left::{Ended, Erasure, Left, LeftCode, LeftColumn, LeftItem, Popping};
    pub use crate::engine::right::{
        Lr, LrIndex, LrKey, LrMoves, LrSymbol, LrWalk, RightAutomaton, RightCode, RightColumn, RightItem, RightRules,
        RightTaking, Target,
    };
    pub use crate::engine::{Filter, Known, TracedItem, TracedList, TracedSpan};
    pub use crate::input::Lookup;
    pub use crate::plan::{Engine, Program};
    pub use crate::tables::*;
    pub use crate::unify::{Cell, Conflict, Heap, Unifier, Value};
}
