//! The compiler behind `tag_grammar!` and `tagc`.

mod backend;
mod diagnostic;
mod ids;
mod limits;
mod model;
