//! The direct run on input that comes a token at a time.
//!
//! The next token is not known, so after each one all the moves are made that any token would allow, up to its shift.
//! The stacks that result are the *front*. They are linked lists that share their lower parts, so a front that is kept
//! is all that going back needs.

use alloc::vec::Vec;

use crate::engine::store::{Arena, List, Lists};
use crate::input::Tokens;
use crate::limits::Meter;
use crate::tables::{DirectRule, DirectTables, Index, Move, State, Terminal};

/// More stacks than this between two tokens show ambiguity or deep right recursion, at which a tabulator is better.
const MOST_STACKS: usize = 128;

#[derive(Clone, Copy)]
struct Stack {
    state: State,
    below: List<State>,
    indices: List<Index>,
}

/// Where a front starts in each arena.
#[derive(Clone, Copy)]
struct Front {
    states: u32,
    indices: u32,
    shifted: u32,
    accepts: bool,
}

/// The front at each position. The table must have the correct prefix property.
#[derive(Clone, Default)]
pub(crate) struct Fronts {
    fronts: Vec<Front>,
    states: Lists<State>,
    indices: Lists<Index>,
    /// The stacks of each front, as they will be if the next token is the terminal of their state.
    shifted: Vec<Stack>,
    /// Those terminals, for the last front.
    readable: Vec<Terminal>,
    pending: Vec<Stack>,
}

impl Fronts {
    /// Reads the last token, or else begins. If it gives up, that front must be truncated.
    #[inline]
    pub(crate) fn extend(&mut self, tables: &DirectTables, tokens: &Tokens, meter: &mut Meter) -> Option<()> {
        self.pending.clear();
        match self.fronts.last() {
            None => self.pending.push(Stack { state: State::default(), below: List::EMPTY, indices: List::EMPTY }),
            Some(last) => {
                for (&stack, &terminal) in self.shifted[last.shifted as usize..].iter().zip(&self.readable) {
                    if tokens.matches(tokens.len() - 1, terminal) {
                        self.pending.push(stack);
                    }
                }
            }
        }
        let [states, indices, shifted] = self.sizes().map(|size| size as u32);
        self.fronts.push(Front { states, indices, shifted, accepts: false });
        self.readable.clear();
        for steps in 0..=MOST_STACKS {
            let Some(stack) = self.pending.pop() else { return meter.spend(steps, self.sizes().iter().sum()).ok() };
            self.make_moves(tables, stack)?;
        }
        None
    }

    #[inline]
    fn sizes(&self) -> [usize; 3] {
        [self.states.len(), self.indices.len(), self.shifted.len()]
    }

    #[inline]
    fn make_moves(&mut self, tables: &DirectTables, stack: Stack) -> Option<()> {
        let mut popped = stack.indices;
        let top = self.indices.next(&mut popped);
        // The state goes onto the list below it only if some move leaves it there.
        let mut whole = None;
        let mut covered = |states: &mut Lists<State>| {
            *whole.get_or_insert_with(|| {
                let mut list = stack.below;
                states.push(&mut list, stack.state);
                list
            })
        };
        for action in tables.any_actions.row(stack.state.index()) {
            match tables.resolve(action, top) {
                None => {}
                Some(Move::Accept) => self.fronts.last_mut()?.accepts = true,
                Some(Move::Shift(state)) => {
                    self.shifted.push(Stack { state, below: covered(&mut self.states), ..stack });
                    self.readable.push(tables.terminal(state));
                }
                Some(Move::Push(state)) => {
                    let mut indices = stack.indices;
                    self.indices.push(&mut indices, tables.index(state));
                    self.pending.push(Stack { state, below: covered(&mut self.states), indices });
                }
                Some(Move::Pop(state)) => {
                    self.pending.push(Stack { state, below: covered(&mut self.states), indices: popped });
                }
                Some(Move::Reduce(rule)) => {
                    let DirectRule { left, length, .. } = tables.rules.get(rule as usize);
                    let mut below = if length == 0 { covered(&mut self.states) } else { stack.below };
                    for _ in 1..length {
                        self.states.next(&mut below);
                    }
                    let state = tables.goto(self.states.next(&mut { below })?, left);
                    self.pending.push(Stack { state, below, ..stack });
                }
            }
        }
        Some(())
    }

    /// Keeps this many fronts.
    pub(crate) fn truncate(&mut self, tables: &DirectTables, fronts: usize) {
        let Some(&Front { states, indices, shifted, .. }) = self.fronts.get(fronts) else { return };
        self.fronts.truncate(fronts);
        self.states.truncate(states as usize);
        self.indices.truncate(indices as usize);
        self.shifted.truncate(shifted as usize);
        let last = &self.shifted[self.fronts.last().map_or(0, |front| front.shifted as usize)..];
        self.readable.clear();
        self.readable.extend(last.iter().map(|stack| tables.terminal(stack.state)));
    }

    /// What the last front can read, in no order and perhaps more than once.
    #[inline]
    pub(crate) fn readable(&self) -> &[Terminal] {
        &self.readable
    }

    pub(crate) fn accepts(&self) -> bool {
        self.fronts.last().is_some_and(|front| front.accepts)
    }
}
