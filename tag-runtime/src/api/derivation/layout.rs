//! The derived tree of a derivation, as a flat list in preorder, and where each step lies in the input.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::Index;

/// A node of the derived tree.
pub(super) struct Derived {
    /// The rule that it comes from, or the token that it is.
    pub(super) entry: u32,
    /// The node of that rule, or that at which the token stands.
    pub(super) node: u32,
    pub(super) parent: u32,
    pub(super) end: u32,
    pub(super) span: Range<u32>,
    /// The top of its index list.
    pub(super) list: u32,
}

/// An index, and the list below it. Lists share their lower parts.
pub(super) struct ListNode {
    pub(super) index: Index,
    pub(super) below: u32,
}

/// Where users see an entry: the nearest entry above it that is no helper, and the node of that entry's rule.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) entry: u32,
    pub(super) site: u32,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) owners: Vec<Owner>,
    /// The tokens that each entry covers.
    pub(super) spans: Vec<Range<u32>>,
    /// The tokens under the foot of each entry.
    pub(super) gaps: Vec<Option<Range<u32>>>,
    pub(super) derived: Vec<Derived>,
    pub(super) lists: Vec<ListNode>,
}

pub(super) fn widen(span: &Range<u32>) -> Range<usize> {
    span.start as usize..span.end as usize
}
