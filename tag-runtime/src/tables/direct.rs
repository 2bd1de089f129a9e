//! The table of the direct run: an LR automaton whose rules also push and pop indices.

use alloc::borrow::Cow;

use super::{Field, Index, Label, Rows, Sort, State, Table, Terminal, records, tables};

tables! {
    /// An LR table that may have conflicts. The run starts in state 0.
    pub struct DirectTables {
        /// The length of a row in `actions`.
        pub sorts: usize,
        /// The sort of each word or pattern, or of each interval of characters.
        pub token_sorts: Table<Sort>,
        /// Among characters, the sort of each of the 256 bytes, or [`Sort::UNCLEAR`] where it takes more to tell.
        pub byte_sorts: Cow<'static, [u8]>,
        /// What to do before each sort of token: a row for each state, and then those that [`Action::Peek`] names.
        pub actions: Table<Action>,
        /// For each state, all that it does before some sort of token. It is empty without `correct_prefix`.
        pub any_actions: Rows<Action>,
        /// The rows that [`Action::Several`] names.
        pub conflicts: Rows<Action>,
        /// The rows that [`Action::Pop`] names, sorted.
        pub pops: Rows<DirectPop>,
        /// For each state, the terminal that is read or the index that is pushed on the way into it.
        pub entries: Table,
        /// The length of a state's row in `gotos`.
        pub nonterminals: usize,
        /// For each state and nonterminal, the next state.
        pub gotos: Table<State>,
        /// The rules.
        pub rules: Table<DirectRule>,
        /// Whether all that a run has read begins a sentence.
        pub correct_prefix: bool,
        /// Whether, besides, a run meets no choice and makes few moves for a token, so that it need never give up.
        pub is_complete: bool,
    }
}

impl DirectTables {
    /// No choice is settled by more tokens than this after the next.
    pub const MOST_PEEKS: usize = 3;

    /// An entry in the row of a state, or in one that [`Action::Peek`] names.
    #[inline]
    pub fn action(&self, row: u32, sort: Sort) -> Action {
        self.actions.get(row as usize * self.sorts + sort.index())
    }

    /// Calls `each` with all that a state can do before one sort of token, whatever comes after that.
    pub fn each_action(&self, state: State, sort: Sort, mut each: impl FnMut(Action)) {
        let action = match self.action(state.0, sort) {
            Action::Peek(row) => self.action(row, Sort::UNCLEAR),
            action => action,
        };
        match action {
            Action::Fail => {}
            Action::Several(row) => self.conflicts.row(row as usize).for_each(each),
            only => each(only),
        }
    }

    /// The move that an action is, given the index on top.
    #[inline]
    pub fn resolve(&self, action: Action, top: Option<Index>) -> Option<Move> {
        match action {
            Action::Accept => Some(Move::Accept),
            Action::Shift(state) => Some(Move::Shift(state)),
            Action::Reduce(rule) => Some(Move::Reduce(rule)),
            Action::Push(state) => Some(Move::Push(state)),
            Action::Pop(row) => self.pops.find(row as usize, top?).next().map(|pop| Move::Pop(pop.state)),
            Action::Fail | Action::Several(_) | Action::Peek(_) => None,
        }
    }

    /// The terminal that [`Move::Shift`] reads on its way into a state.
    #[inline]
    pub fn terminal(&self, state: State) -> Terminal {
        Terminal(self.entries.get(state.index()))
    }

    /// The index that [`Move::Push`] pushes on its way into a state.
    #[inline]
    pub fn index(&self, state: State) -> Index {
        Index(self.entries.get(state.index()))
    }

    /// The state after a nonterminal.
    #[inline]
    pub fn goto(&self, below: State, nonterminal: u32) -> State {
        self.gotos.get(below.index() * self.nonterminals + nonterminal as usize)
    }
}

impl Sort {
    /// The end of input.
    pub const END: Self = Self(0);
    /// A token that matches several patterns, or one that may not be looked at.
    pub const UNCLEAR: Self = Self(1);
    /// A token that matches no terminal.
    pub const UNKNOWN: Self = Self(2);
}

records! {
    /// What a reduction needs to know of its rule.
    pub struct DirectRule {
        /// The nonterminal on the left side.
        pub left: u32,
        /// The levels of the stack that it takes: one for each child, push and pop.
        pub length: u32,
        /// The number of children.
        pub children: u32,
        /// What the forest records.
        pub label: Option<Label>,
        /// In a TAG, whether it is a foot. What stands there follows the auxiliary tree in the forest, and must wait.
        pub is_foot: bool,
        /// In a TAG, whether it is an adjunction, which ends that wait.
        pub is_adjunction: bool,
    }

    /// Where the pop of an index leads.
    pub struct DirectPop {
        /// The index.
        pub index: Index,
        /// The state after it.
        pub state: State,
    }
}

/// What to do in a state, before one sort of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Nothing is possible.
    Fail,
    /// The stack holds a sentence.
    Accept,
    /// Read the token and go to this state.
    Shift(State),
    /// Reduce by this rule.
    Reduce(u32),
    /// Push an index and go to this state.
    Push(State),
    /// Pop an index, if it is in this row.
    Pop(u32),
    /// One of the actions in this row.
    Several(u32),
    /// The token after decides, by this row. Its entry for [`Sort::UNCLEAR`] has all the actions that are at stake.
    Peek(u32),
}

impl Field for Action {
    fn encode(self) -> u32 {
        match self {
            Self::Fail => 0,
            Self::Accept => 1,
            Self::Shift(state) => state.0 << 3 | 2,
            Self::Reduce(rule) => rule << 3 | 3,
            Self::Push(state) => state.0 << 3 | 4,
            Self::Pop(row) => row << 3 | 5,
            Self::Several(row) => row << 3 | 6,
            Self::Peek(row) => row << 3 | 7,
        }
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            0 => Self::Fail,
            1 => Self::Accept,
            2 => Self::Shift(State(operand)),
            3 => Self::Reduce(operand),
            4 => Self::Push(State(operand)),
            5 => Self::Pop(operand),
            6 => Self::Several(operand),
            _ => Self::Peek(operand),
        }
    }
}

/// One thing that a run can do. Each state is the one that it then enters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Move {
    Reduce(u32),
    Pop(State),
    Push(State),
    Shift(State),
    Accept,
}
