//! `tag_grammar!`
