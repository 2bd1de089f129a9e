//! Tries all the moves of a choice side by side, until the input leaves only one.
//!
//! A *fork* is a stack whose lower levels are those of the real one, which it only reads. It remembers the move with
//! which it began. Forks take the tokens in step, so two that come to the same stack are found out at once.

use alloc::vec::Vec;

use super::{Level, ListId, Move, Run, Stacks};
use crate::engine::InMemory;
use crate::engine::store::Map;
use crate::input::Tokens;
use crate::tables::{Action, Machines, Terminal};

/// No choice is followed for more tokens than this,
const HORIZON: usize = 4096;
/// or with more forks than this,
const MOST_FORKS: usize = 32;
/// or with more levels than this, beyond the few that it takes to reduce each level of the real stack.
const MOST_LEVELS: usize = 1 << 16;

/// The top level of a fork. Those of the real stack come first, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Top(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Fork {
    state: u32,
    list: ListId,
    below: Top,
}

/// What the input makes of a choice.
pub(super) enum Settled {
    Only(Move),
    /// No fork can read the token at this position.
    Stuck(usize),
    /// The choice is still open, or there are several derivations and all are wanted.
    Open,
}

/// What a run asks of its forks.
#[derive(Clone, Copy)]
pub(super) enum Question {
    Verdict,
    Forest,
    /// Which terminals can be read at this position, whatever token stands there.
    Expected(usize),
}

#[derive(Debug, Default)]
pub(super) struct Forks {
    /// The steps that are left for all the choices of this run. They keep it linear.
    pub(super) allowance: usize,
    /// The answer to [`Question::Expected`], in no order.
    pub(super) expected: Vec<Terminal>,
    /// The levels that forks have put on the real stack.
    levels: Vec<Fork>,
    /// The forks at the present position, each with its first move. They are the last of `levels`.
    present: Map<Fork, Move>,
    /// Those that have read the token.
    next: Vec<(Fork, Move)>,
    /// The moves of one fork.
    moves: Vec<Move>,
    /// The top levels of one fork, on which the real rules work.
    scratch: Stacks,
}

struct Trial<'a> {
    forks: &'a mut Forks,
    real: &'a [Level],
    machines: &'a Machines,
    tokens: &'a Tokens,
    question: Question,
}

impl Forks {
    #[inline]
    pub(super) fn reset(&mut self, allowance: usize) {
        self.allowance = allowance;
        self.expected.clear();
        self.levels.clear();
    }

    #[inline(never)]
    pub(super) fn settle(
        &mut self,
        stacks: &mut Stacks,
        machines: &Machines,
        tokens: &Tokens,
        position: usize,
        question: Question,
    ) -> Settled {
        let lists = stacks.lists.len();
        core::mem::swap(&mut stacks.lists, &mut self.scratch.lists);
        let settled = Trial { forks: self, real: &stacks.levels, machines, tokens, question }.follow(position);
        core::mem::swap(&mut stacks.lists, &mut self.scratch.lists);
        stacks.lists.truncate(lists);
        settled.unwrap_or(Settled::Open)
    }

    #[inline]
    pub(super) fn held(&self) -> usize {
        3 * self.levels.len()
    }
}

impl Trial<'_> {
    /// This and the methods that it calls give `None` to give up.
    fn follow(&mut self, start: usize) -> Option<Settled> {
        self.forks.levels.clear();
        self.forks.next.clear();
        for position in start..start + HORIZON {
            self.forks.present.clear();
            let first = self.real.len() + self.forks.levels.len();
            if position == start {
                self.advance(Top(self.real.len() - 1), None, position)?;
            } else {
                while let Some((fork, origin)) = self.forks.next.pop() {
                    self.add(fork, origin)?;
                }
            }
            let mut taken = 0;
            while let Some(&(_, origin)) = self.forks.present.get(taken) {
                self.advance(Top(first + taken), Some(origin), position)?;
                taken += 1;
            }
            let Some((&(_, origin), others)) = self.forks.next.split_first() else {
                return Some(Settled::Stuck(position));
            };
            if others.iter().all(|&(_, other)| other == origin) {
                return Some(Settled::Only(origin));
            } else if others.len() >= MOST_FORKS || position == self.tokens.len() {
                break;
            }
        }
        None
    }

    /// Two forks with the same stack have the same future, so for a verdict either first move will do.
    fn add(&mut self, fork: Fork, origin: Move) -> Option<()> {
        let (number, is_new) = self.forks.present.entry(fork, || origin);
        self.forks.levels.extend(is_new.then_some(fork));
        let is_ambiguous = self.forks.present[number] != origin && matches!(self.question, Question::Forest);
        (!is_ambiguous && self.forks.levels.len() <= MOST_LEVELS + 4 * self.real.len()).then_some(())
    }

    fn level(&self, Top(top): Top) -> Fork {
        match self.real.get(top) {
            Some(&Level { state, list, .. }) => Fork { state, list, below: Top(top.saturating_sub(1)) },
            None => self.forks.levels[top - self.real.len()],
        }
    }

    /// Makes every move of one fork.
    fn advance(&mut self, top: Top, origin: Option<Move>, position: usize) -> Option<()> {
        let (fork, is_blank) = (self.level(top), matches!(self.question, Question::Expected(at) if at == position));
        let (tables, moves) = (self.machines.direct.as_ref()?, &mut self.forks.moves);
        moves.clear();
        let mut collect = |terminal| {
            tables.each_action(self.machines.terminals, fork.state, terminal, |action| {
                let each = Move::new(action, terminal);
                if matches!(action, Action::Shift(_)) || !moves.contains(&each) {
                    moves.push(each);
                }
            });
        };
        match position < self.tokens.len() {
            _ if is_blank => (0..self.machines.terminals as u32).map(Terminal).for_each(collect),
            true => self.tokens.terminals(position).for_each(collect),
            false => collect(Terminal::END),
        }
        let steps = 1 + if is_blank { self.machines.terminals / 8 } else { 0 };
        self.forks.allowance = self.forks.allowance.checked_sub(steps)?;
        while let Some(each @ Move { action, terminal }) = self.forks.moves.pop() {
            let origin = origin.unwrap_or(each);
            let state = match action {
                Action::Shift(state) => state,
                Action::Accept if fork.list == ListId::EMPTY => fork.state,
                Action::Reduce(rule) => {
                    self.reduce(top, rule as usize).map_or(Some(()), |reduced| self.add(reduced, origin))?;
                    continue;
                }
                _ => continue,
            };
            match is_blank {
                true => self.forks.expected.push(terminal),
                false => self.forks.next.push((Fork { state, list: ListId::EMPTY, below: top }, origin)),
            }
        }
        Some(())
    }

    /// The fork after a reduction, unless the lists forbid it.
    fn reduce(&mut self, mut top: Top, rule: usize) -> Option<Fork> {
        self.forks.scratch.levels.clear();
        for _ in 0..self.machines.direct.as_ref()?.rules.get(rule).length {
            let Fork { state, list, below } = self.level(top);
            self.forks.scratch.levels.push(Level::new(state, list));
            top = below;
        }
        let Fork { state, list, .. } = self.level(top);
        let scratch = &mut self.forks.scratch;
        scratch.levels.push(Level::new(state, list));
        scratch.levels.reverse();
        let state = Run::<InMemory, _>::new(scratch, self.machines, &mut ()).reduce(rule)?;
        Some(Fork { state, list: scratch.levels[1].list, below: top })
    }
}
