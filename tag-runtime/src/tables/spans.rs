//! The shapes of a TAG, as the chart of bit rows reads them.

use super::{Rows, Table, tables};

tables! {
    /// The shapes of a TAG.
    pub struct SpanTables {
        /// The shape of a sentence.
        pub start: u32,
        /// One more than the shape of the empty string, or 0.
        pub empty: u32,
        /// For each terminal, one more than its shape, or 0.
        pub leaves: Table,
        /// For each shape, three entries: its encoded [`SpanShape`].
        pub shapes: Table,
        /// For each shape, `[role, parent, operand]` for each encoded [`Role`] in which it is the head.
        pub heads: Rows<[u32; 3]>,
    }
}

/// A binarised subtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum SpanShape {
    Terminal(u32),
    /// The empty string or a foot.
    Silent,
    /// Any of the shapes that name it in a [`Role::Alternative`].
    Choice,
    Pair {
        left: u32,
        right: u32,
    },
    /// A node at which one of `trees` adjoins.
    Site {
        trees: u32,
        below: u32,
        optional: bool,
    },
}

impl SpanShape {
    /// Its entries in [`SpanTables::shapes`].
    pub fn encode(self, has_foot: bool) -> [u32; 3] {
        let [kind, first, second] = match self {
            Self::Terminal(terminal) => [0, terminal, 0],
            Self::Silent => [1, 0, 0],
            Self::Choice => [2, 0, 0],
            Self::Pair { left, right } => [3, left, right],
            Self::Site { trees, below, optional } => [4 + u32::from(optional), trees, below],
        };
        [kind << 1 | u32::from(has_foot), first, second]
    }
}

impl SpanTables {
    #[inline]
    pub(crate) fn has_foot(&self, shape: u32) -> bool {
        self.shapes.get(3 * shape as usize) & 1 != 0
    }

    #[inline]
    pub(crate) fn shape(&self, shape: u32) -> SpanShape {
        let [kind, first, second] = core::array::from_fn(|field| self.shapes.get(3 * shape as usize + field));
        match kind >> 1 {
            0 => SpanShape::Terminal(first),
            1 => SpanShape::Silent,
            2 => SpanShape::Choice,
            3 => SpanShape::Pair { left: first, right: second },
            kind => SpanShape::Site { trees: first, below: second, optional: kind == 5 },
        }
    }
}

/// What a shape is to a parent, of which it is the head.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Role {
    Left {
        right: u32,
    },
    Right {
        left: u32,
    },
    /// The right of a pair whose left can span nothing.
    RightOfNullable {
        left: u32,
    },
    Alternative {
        label: u32,
    },
    /// What is below a site, whose trees have this foot.
    Below {
        foot: u32,
    },
}

impl Role {
    /// Its record in [`SpanTables::heads`].
    pub fn encode(self, parent: u32) -> [u32; 3] {
        match self {
            Self::Left { right } => [0, parent, right],
            Self::Right { left } => [1, parent, left],
            Self::RightOfNullable { left } => [2, parent, left],
            Self::Alternative { label } => [3, parent, label],
            Self::Below { foot } => [4, parent, foot],
        }
    }

    #[inline]
    pub(crate) fn decode([role, _, operand]: [u32; 3]) -> Self {
        match role {
            0 => Self::Left { right: operand },
            1 => Self::Right { left: operand },
            2 => Self::RightOfNullable { left: operand },
            3 => Self::Alternative { label: operand },
            _ => Self::Below { foot: operand },
        }
    }
}
