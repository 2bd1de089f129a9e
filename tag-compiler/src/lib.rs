//! The compiler behind `tag_grammar!` and `tagc`.

mod diagnostic;
mod ids;
mod limits;
mod model;
