//! The bracketed form of trees.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// Text that reads back as one piece: bare if it can be, and otherwise as a Rust string.
#[derive(Debug)]
pub struct Atom<'a>(pub &'a str);

impl fmt::Display for Atom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_odd = |char: char| char.is_whitespace() || char.is_control() || "()[]\"\\".contains(char);
        if self.0.is_empty() || self.0.contains(is_odd) { write!(f, "{:?}", self.0) } else { f.write_str(self.0) }
    }
}

/// Writes the tree below `root`. For a node that is no `token`, `head` writes its name and lists its children.
pub(super) fn write<'a>(
    f: &mut fmt::Formatter<'_>,
    root: u32,
    token: impl Fn(u32) -> Option<&'a str>,
    head: impl Fn(&mut fmt::Formatter<'_>, u32, &mut Vec<u32>) -> fmt::Result,
) -> fmt::Result {
    // `None` closes a bracket.
    let mut pending = vec![Some(root)];
    let mut children = Vec::new();
    while let Some(next) = pending.pop() {
        let Some(node) = next else {
            f.write_char(')')?;
            continue;
        };
        if node != root {
            f.write_char(' ')?;
        }
        if let Some(token) = token(node) {
            write!(f, "{}", Atom(token))?;
        } else {
            f.write_char('(')?;
            head(f, node, &mut children)?;
            pending.push(None);
            pending.extend(children.drain(..).rev().map(Some));
        }
    }
    Ok(())
}
