//! The runtime.
#![no_std]

extern crate alloc;

mod engine;
mod graph;
mod limits;
mod table;
mod tokens;

pub use limits::{Limit, Limits};

/// What generated code and the compiler need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::borrow::Cow;

    pub use crate::engine::exports::*;
    pub use crate::table::{Describe, Literal, Rows, Strings, Table, Wide};
    pub use crate::tokens::Terminal;
}
