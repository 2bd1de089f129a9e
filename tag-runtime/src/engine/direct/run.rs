//! The moves of a run. Generated code calls them with constants, and [`Run::make`] with what the table says.

use alloc::vec::Vec;

use super::notes::{Notes, Repeat};
use super::scanner::{Scanner, Token};
use crate::tables::{Action, DirectRule, Index, Move, Recipe, Sort, State, Terminal};

/// Generated code for the states of a table. It makes moves until the fuel is used up, or else gives `None` where it
/// leaves one to the table: to accept, to fail, or to settle a choice.
pub type States<N> = fn(&mut Run<N>) -> Option<()>;

/// The states that a run has come through, and the indices of all its lists, each list on top of those around it.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    pub(super) states: Vec<State>,
    pub(super) indices: Vec<Index>,
}

impl Stacks {
    pub(super) fn len(&self) -> usize {
        self.states.len() + self.indices.len()
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.states.clone_from(&other.states);
        self.indices.clone_from(&other.indices);
    }
}

/// A run in progress, which tells `N` of its moves.
pub struct Run<'a, N> {
    pub(super) stacks: Stacks,
    pub(super) next: Token,
    window: &'a [u8],
    byte_sorts: &'a [u8; 256],
    /// The moves that may be made before the limits are checked again.
    pub(super) fuel: isize,
    pub(super) scanner: Scanner<'a>,
    pub(super) notes: N,
}

/// A loop stops after this many bytes, so that the limits are still checked.
const LONGEST_REPEAT: usize = 4096;

impl<'a, N: Notes> Run<'a, N> {
    pub(super) fn new(stacks: Stacks, offset: usize, mut scanner: Scanner<'a>, notes: N) -> Self {
        let (window, byte_sorts) = scanner.window();
        Self { stacks, next: scanner.token(offset), window, byte_sorts, fuel: 0, scanner, notes }
    }

    /// Pays for one move, unless the fuel is used up.
    #[inline]
    pub fn has_fuel(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel >= 0
    }

    /// The state on top of the stack.
    #[inline]
    pub fn state(&self) -> State {
        self.stacks.states.last().copied().unwrap_or_default()
    }

    /// The index on top of the list that is in use.
    #[inline]
    pub fn top(&self) -> Option<Index> {
        self.stacks.indices.last().copied()
    }

    /// The sort of the next token.
    #[inline]
    pub fn next(&self) -> Sort {
        self.next.sort
    }

    /// The sort of the token that comes so many after the next.
    #[inline]
    pub fn peek(&mut self, count: usize) -> Sort {
        match self.byte(self.next.end).filter(|_| count == 1) {
            Some(token) => token.sort,
            None => self.scanner.ahead(self.next, count).sort,
        }
    }

    #[inline]
    fn byte(&self, start: usize) -> Option<Token> {
        let sort = Sort(self.byte_sorts[usize::from(*self.window.get(start)?)].into());
        (sort != Sort::UNCLEAR).then_some(Token { sort, start, end: start + 1 })
    }

    #[inline]
    fn look(&mut self, from: usize) {
        match self.byte(from) {
            Some(token) => self.next = token,
            None => self.scanner.read(from, &mut self.next),
        }
    }

    /// Reads the next token as this terminal.
    #[inline]
    pub fn shift(&mut self, terminal: Terminal) {
        self.notes.read(terminal);
        self.look(self.next.end);
    }

    /// Reads all the ASCII characters that `is_repeated` accepts. Each must lead the state on top back to itself.
    #[inline]
    pub fn repeat(&mut self, repeat: Repeat, is_repeated: impl Fn(u8) -> bool) {
        let start = self.next.start;
        let Some(rest) = self.window.get(start..).filter(|_| N::can_repeat(repeat)) else { return };
        let count = rest.iter().take(LONGEST_REPEAT).take_while(|&&byte| is_repeated(byte)).count();
        if count > 0 {
            self.notes.repeated(repeat, start..start + count);
            self.fuel -= count as isize;
            self.look(start + count);
        }
    }

    /// `A[..] -> B[.. index]` from the top down, or `A[.. index] -> B[..]` from the bottom up.
    #[inline]
    pub fn push(&mut self, index: Index) {
        self.stacks.indices.push(index);
    }

    /// The reverse of [`Self::push`].
    #[inline]
    pub fn pop(&mut self) {
        self.stacks.indices.pop();
    }

    /// Ends a rule. The caller then [leaves](Self::leave) its levels.
    #[inline]
    pub fn reduce(&mut self, rule: u32) {
        self.notes.reduce(self.scanner.tables, rule);
    }

    /// Remembers where the next token starts, for an action.
    #[inline]
    pub fn place(&mut self) {
        self.notes.place(self.next.start);
    }

    /// Records the rule that has just ended, for its action.
    #[inline(always)]
    pub fn record(&mut self, recipe: &Recipe) {
        self.notes.record(recipe, self.next.start);
    }

    /// Takes so many states off the stack.
    #[inline]
    pub fn leave(&mut self, levels: usize) {
        let states = &mut self.stacks.states;
        states.truncate(states.len() - levels);
    }

    /// Puts a state on the stack.
    #[inline]
    pub fn enter(&mut self, state: State) -> State {
        self.stacks.states.push(state);
        state
    }

    /// Takes one or more states off the stack, and puts one in their place.
    #[inline]
    pub fn replace(&mut self, levels: usize, state: State) -> State {
        self.leave(levels - 1);
        self.stacks.states.last_mut().into_iter().for_each(|top| *top = state);
        state
    }

    /// The state that lies under so many others.
    #[inline]
    pub fn under(&self, levels: usize) -> State {
        self.stacks.states[self.stacks.states.len() - 1 - levels]
    }

    /// What the table says for the tokens that come next.
    #[inline]
    pub(super) fn action(&mut self) -> Action {
        let tables = self.scanner.tables;
        let (mut action, mut peeks) = (tables.action(self.state().0, self.next.sort), 0);
        while let Action::Peek(row) = action {
            peeks += 1;
            action = tables.action(row, self.peek(peeks));
        }
        action
    }

    /// Makes any move but to accept.
    #[inline]
    pub(super) fn make(&mut self, only: Move) {
        let tables = self.scanner.tables;
        let state = match only {
            Move::Shift(state) => {
                if self.notes.recipes().is_some_and(|recipes| recipes.places(tables.terminal(state))) {
                    self.place();
                }
                self.shift(tables.terminal(state));
                state
            }
            Move::Push(state) => {
                self.push(tables.index(state));
                state
            }
            Move::Pop(state) => {
                self.pop();
                state
            }
            Move::Reduce(rule) => {
                let DirectRule { left, length, label, .. } = tables.rules.get(rule as usize);
                self.reduce(rule);
                if let Some((recipes, label)) = self.notes.recipes().zip(label) {
                    self.record(&recipes.rules[label.index()]);
                }
                self.leave(length as usize);
                tables.goto(self.state(), left)
            }
            Move::Accept => return,
        };
        self.enter(state);
    }
}
