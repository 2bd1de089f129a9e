//! The place of a node in a rule or tree.

use alloc::vec::Vec;
use core::fmt;

use crate::tables::{NodeKind, Nodes};

/// The Gorn address of a node in an elementary tree.
///
/// It displays as `0` for the root, and as `2.1` for the first child of the root's second child. In a rule of a LIG,
/// the left side is the root and the right side holds its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(Vec<usize>);

impl Address {
    /// A gap for sisters has the address of their target.
    pub(crate) fn of(nodes: Nodes<'_>, mut node: u32) -> Self {
        let mut ranks = Vec::new();
        while node != 0 {
            ranks.extend((nodes.kind(node) != NodeKind::Gap).then(|| 1 + nodes.rank(node)));
            node = nodes.parent(node);
        }
        ranks.reverse();
        Self(ranks)
    }

    /// Which child to take at each node on the way down from the root, counted from one.
    pub fn path(&self) -> &[usize] {
        &self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, others) = self.0.split_first().unwrap_or((&0, &[]));
        write!(f, "{first}")?;
        others.iter().try_for_each(|rank| write!(f, ".{rank}"))
    }
}
