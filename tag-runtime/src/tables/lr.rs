//! The LR table of a TAG. A tree is written as a string of [`LrLetter`]s, and an LR item is a position in one.

use super::{Field, Rows, Table, Terminal, Wide, records, tables};

tables! {
    /// The compact LR table.
    ///
    /// What a state predicts depends only on a set of *classes*: the trees of one site, or the subtrees that can stand
    /// under one foot. Few such sets occur, so the predicted part of the table is stored once for each.
    pub struct LrTables {
        /// The strings of all trees, end to end. Trees that are spelt alike share one.
        pub letters: Table<LrLetter>,
        /// The leaf of the start symbol.
        pub start: u32,
        /// The leaf of the empty string. The leaves below it are classes of terminals.
        pub empty: u32,
        /// The states.
        pub states: Table<LrState>,
        /// For each set of classes, its row in `gotos`.
        pub predicted_gotos: Table,
        /// Sorted rows of gotos.
        pub gotos: Rows<LrGoto>,
        /// Sorted rows of numbers.
        pub sets: Rows,
        /// For each set of classes, its members, sorted.
        pub classes: Rows,
        /// For each node, the classes that predict it.
        pub predictors: Rows,
        /// The nodes that have a slot for adjunction.
        pub nodes: Table<LrNode>,
        /// The whole trees, and then the subtree of each node.
        pub reductions: Table<LrReduction>,
        /// For each reduction, the lookahead bits of the terminals that can follow.
        pub next: Wide,
        /// For each string, its variants.
        pub variants: Rows,
        /// For each variant, its terminals from left to right.
        pub terminals: Rows<Terminal>,
        /// For each class of trees, its variants, sorted.
        pub members: Rows,
    }
}

records! {
    /// Where the rows of a state lie.
    pub struct LrState {
        /// Its set of classes.
        pub prediction: u32,
        /// The row in `gotos` of its own items.
        pub gotos: u32,
        /// The row in `sets` of the nodes that its own items stand before.
        pub nodes: u32,
        /// The row in `sets` of its reductions.
        pub reductions: u32,
    }

    /// Where a leaf leads.
    pub struct LrGoto {
        /// What was shifted or reduced to.
        pub leaf: u32,
        /// The state after it.
        pub state: u32,
    }

    /// A node with a slot for adjunction. If no tree adjoins there, `class`, `foot` and `after` mean nothing.
    pub struct LrNode {
        /// The position before its [`LrLetter::Open`].
        pub open: u32,
        /// The class of the trees that adjoin.
        pub class: u32,
        /// The leaf of their foot.
        pub foot: u32,
        /// The state after the node.
        pub after: u32,
        /// Whether the foot of its own tree is below it.
        pub covers_foot: bool,
    }

    /// A tree or subtree that can be reduced.
    pub struct LrReduction {
        /// The string in which it lies.
        pub string: u32,
        /// The position after the letter that starts it.
        pub first: u32,
        /// The position at which it ends.
        pub last: u32,
    }
}

/// One element of the string of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LrLetter {
    /// The start of an initial tree, and the leaf for which it substitutes.
    Initial(u32),
    /// The start of an auxiliary tree.
    Auxiliary,
    /// The left side of a node at which trees can adjoin.
    Open(u32),
    /// Its right side, if adjunction is optional.
    Close(u32),
    /// Its right side, if it is obligatory.
    CloseAdjoined(u32),
    /// A terminal, by its rank in the tree.
    Terminal(u32),
    /// The empty string or a substitution site.
    Leaf(u32),
    /// The foot, and its leaf.
    Foot(u32),
}

impl Field for LrLetter {
    fn encode(self) -> u32 {
        match self {
            Self::Initial(leaf) => leaf << 3,
            Self::Auxiliary => 1,
            Self::Open(node) => node << 3 | 2,
            Self::Close(node) => node << 3 | 3,
            Self::CloseAdjoined(node) => node << 3 | 4,
            Self::Terminal(rank) => rank << 3 | 5,
            Self::Leaf(leaf) => leaf << 3 | 6,
            Self::Foot(leaf) => leaf << 3 | 7,
        }
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            0 => Self::Initial(operand),
            1 => Self::Auxiliary,
            2 => Self::Open(operand),
            3 => Self::Close(operand),
            4 => Self::CloseAdjoined(operand),
            5 => Self::Terminal(operand),
            6 => Self::Leaf(operand),
            _ => Self::Foot(operand),
        }
    }
}
