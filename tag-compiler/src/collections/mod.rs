//! Maps, sorting and collecting, in forms that are quick to compile.
//!
//! Every user of the macro builds this crate. The standard forms are compiled afresh for each type, and `collect` for
//! each call, which would come to a third of the crate's functions. These keep what is generic to a few lines.

#![allow(
    clippy::manual_find,
    clippy::question_mark,
    clippy::while_let_on_iterator,
    reason = "the shorter forms compile several more functions for each type"
)]

mod gather;
mod map;
mod ranks;
mod set;
mod sort;

pub(crate) use gather::{Collection, Gather};
pub(crate) use map::Map;
pub(crate) use set::Set;
pub(crate) use sort::Order;
