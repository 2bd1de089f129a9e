//! The compiler behind `tag_grammar!` and `tagc`. Use it directly for grammars that are known only at run time.
//!
//! [`load_file`] and [`load_str`] give a grammar that is ready to parse with. They take two steps, which you can also take
//! yourself. [`read_file`] and [`read_str`] give a [`Reading`]: the checked [`Item`]s of a grammar and its [`Diagnostic`]s.
//! [`compile`] builds the tables of an item, which can then be run [in memory](InMemory) by `tag-runtime` or
//! [written as Rust](Compiled::to_rust).

mod backend;
mod cfg;
mod collections;
mod compile;
mod diagnostic;
mod elementary;
mod emit;
mod features;
mod ids;
mod limits;
mod load;
mod macro_call;
mod model;
mod names;
mod numbering;
mod print;
mod read;
mod tables;
mod trace;

pub use backend::{Target, convert};
#[doc(hidden)]
pub use compile::compile_supertags;
pub use compile::{Compiled, InMemory, compile};
pub use diagnostic::{Diagnostic, Severity};
pub use elementary::{ElementaryKind, ElementaryNode, ElementaryTree};
pub use limits::{Limit, Limits};
pub use load::{LoadError, load_file, load_str};
#[doc(hidden)]
pub use macro_call::expand_macro;
pub use model::{Item, Strategy};
#[doc(hidden)]
pub use read::Supertag;
pub use read::{
    DecodeError, Decoded, DecodedLines, Location, ReadOptions, Reading, SourceFile, Sources, decode, read_file,
    read_str, read_tokens,
};
pub use trace::{Trace, TraceError, trace};
