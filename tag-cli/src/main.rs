//! `tagc`

fn main() {}
