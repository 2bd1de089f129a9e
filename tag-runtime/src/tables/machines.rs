//! The automata of one parser.

use super::{ChartTables, DirectTables, LeftTables, LrTables, RightTables, Table, TaggedTables, tables};

tables! {
    /// The automata of one parser. It has exactly one of `left`, `right` and `lr`, unless it has only `tagged`.
    pub struct Machines {
        /// How many terminals there are, the end of input included.
        pub terminals: usize,
        /// For each terminal, its class. Lookahead and LR states do not tell the terminals of a class apart.
        pub classes: Table,
        /// Whether the forest keeps the order of the input, by holes. A TAG's puts a subtree after what adjoins at it.
        pub holes: bool,
        /// Whether the automaton is known to read only prefixes of sentences.
        pub correct_prefix: bool,
        /// A left-oriented automaton.
        pub left: Option<LeftTables>,
        /// A right-oriented automaton.
        pub right: Option<RightTables>,
        /// An LR table.
        pub lr: Option<LrTables>,
        /// The fast path for input that leaves no choice.
        pub direct: Option<DirectTables>,
        /// The fast path for all other input.
        pub chart: Option<ChartTables>,
        /// The chart for tagged input, which needs none of the others.
        pub tagged: Option<TaggedTables>,
    }
}

impl Machines {
    #[inline]
    pub(crate) fn direct(&self) -> &DirectTables {
        self.direct.as_ref().expect("the direct run is chosen for its table")
    }
}

/// The order in which a forest spells the slots of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SlotOrder {
    Preorder,
    /// That of [`ChartTables::slots`].
    Outward,
    /// The same, in [`TaggedTables::chart`]. It differs only for a grammar without features.
    Tagged,
}

/// The bit that stands for a class of terminals in lookahead sets. Class 0 is the end of input.
pub fn lookahead_bit(class: u32) -> u32 {
    class.checked_sub(1).map_or(0, |class| class % 63 + 1)
}
