//! What a record must say of each rule, so that its action can run. Only generated code has these tables.

use super::Terminal;

/// The recipes of one grammar.
#[derive(Debug)]
pub struct Recipes {
    /// One for each plain rule of a LIG, or each tree of a TAG.
    pub rules: &'static [Recipe],
    /// For each terminal, whether it is [placed](Recipe::is_placed). Those beyond the last are not.
    pub terminals: &'static [bool],
}

impl Recipes {
    #[inline]
    pub(crate) fn places(&self, terminal: Terminal) -> bool {
        self.terminals.get(terminal.index()) == Some(&true)
    }
}

/// What is recorded for one use of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    /// The number of the code that makes its value, unless there is nothing to do.
    pub step: Option<u32>,
    /// What that code asks of the input, in order.
    pub wants: &'static [Want],
    /// Whether nothing below it is evaluated.
    pub hides: bool,
    /// Whether its left side is *placed*: some rule asks where that symbol starts, so a run must remember it.
    pub is_placed: bool,
    /// How many of its children are placed.
    pub placed_children: usize,
}

/// Something that an action needs to know. Nodes are counted in preorder within the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Want {
    /// Where the rule's tokens start.
    Start,
    /// Where the token after them starts.
    End,
    /// Where the child at a node starts. In a LIG, it has this rank among the placed children.
    Child { node: u32, rank: usize },
    /// Whether an anchor has a token, and if so where that starts.
    Anchor { node: u32 },
    /// Whether a tree adjoins at a node.
    Adjunction { node: u32 },
}
