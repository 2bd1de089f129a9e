//! The compiler behind `tag_grammar!` and `tagc`.

mod backend;
mod diagnostic;
mod ids;
mod limits;
mod model;
mod read;

pub use diagnostic::{Diagnostic, Severity};
pub use limits::{Limit, Limits};
pub use model::{Item, Strategy};
pub use read::{
    DecodeError, Decoded, DecodedLines, Location, ReadOptions, Reading, SourceFile, Sources, decode, read_file,
    read_str, read_tokens,
};
