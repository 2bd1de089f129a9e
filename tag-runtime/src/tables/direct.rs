//! The SLR(1) table of the direct run, and the tests of index lists that go with it.

use super::{Field, Index, Label, Rows, Table, Terminal, records, tables};

tables! {
    /// An SLR(1) table that may have conflicts.
    pub struct DirectTables {
        /// For each state and terminal, what to do.
        pub actions: Table<Action>,
        /// The rows that [`Action::Several`] names.
        pub conflicts: Rows<Action>,
        /// The length of a state's row in `gotos`.
        pub nonterminals: usize,
        /// For each state and nonterminal, the next state.
        pub gotos: Table,
        /// The rules, without their indices.
        pub rules: Table<DirectRule>,
        /// Whether any rule has an index.
        pub indexed: bool,
        /// For each rule and each of its children in turn, the tests of the child's list.
        pub tests: Rows<ListTest>,
        /// For each rule, the indices of its left side, the top last.
        pub puts: Rows<Index>,
    }
}

impl DirectTables {
    /// Calls `each` with every action of a state before one of so many terminals.
    #[inline]
    pub fn each_action(&self, terminals: usize, state: u32, terminal: Terminal, mut each: impl FnMut(Action)) {
        match self.actions.get(state as usize * terminals + terminal.index()) {
            Action::Fail => {}
            Action::Several(row) => self.conflicts.row(row as usize).for_each(each),
            only => each(only),
        }
    }
}

records! {
    /// What a reduction needs to know of its rule.
    pub struct DirectRule {
        /// The nonterminal on the left side.
        pub left: u32,
        /// The number of children.
        pub length: u32,
        /// What the forest records.
        pub label: Option<Label>,
    }
}

/// What to do in a state, before a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Nothing is possible.
    Fail,
    /// The stack holds a sentence.
    Accept,
    /// Read the token and go to this state.
    Shift(u32),
    /// Reduce by this rule, if the lists allow.
    Reduce(u32),
    /// One of the actions in this row.
    Several(u32),
}

impl Field for Action {
    fn encode(self) -> u32 {
        match self {
            Self::Fail => 0,
            Self::Accept => 4,
            Self::Shift(state) => state << 2 | 1,
            Self::Reduce(rule) => rule << 2 | 2,
            Self::Several(row) => row << 2 | 3,
        }
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        match entry & 3 {
            1 => Self::Shift(entry >> 2),
            2 => Self::Reduce(entry >> 2),
            3 => Self::Several(entry >> 2),
            _ if entry == 0 => Self::Fail,
            _ => Self::Accept,
        }
    }
}

/// A test of what is left of a child's list, which is read from the top down.
#[derive(Clone, Copy, Debug)]
pub enum ListTest {
    /// Nothing is left.
    Empty,
    /// What is left goes to the left side.
    Inherited,
    /// This index comes next.
    Index(Index),
}

impl Field for ListTest {
    fn encode(self) -> u32 {
        match self {
            Self::Empty => 0,
            Self::Inherited => 1,
            Self::Index(index) => index.0 + 2,
        }
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        match entry {
            0 => Self::Empty,
            1 => Self::Inherited,
            _ => Self::Index(Index(entry - 2)),
        }
    }
}
