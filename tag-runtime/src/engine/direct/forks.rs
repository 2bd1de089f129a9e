//! Tries all the moves of a choice side by side, until the input leaves only one.
//!
//! A *fork* is a pair of stacks whose lower parts are those of the real ones, which it only reads. It remembers the
//! move with which it began. Forks take the tokens in step, so two that come to the same stacks are found out at once.

use alloc::vec::Vec;

use super::run::Stacks;
use super::scanner::{Scanner, Token};
use crate::engine::store::Map;
use crate::tables::{DirectRule, Index, Move, Sort, State, Terminal};

/// No choice is followed for more tokens than this,
const HORIZON: usize = 4096;
/// or with more forks than this,
const MOST_FORKS: usize = 32;
/// or with more levels than this, beyond the few that it takes to reduce each level of the real stack.
const MOST_LEVELS: usize = 1 << 16;

/// The top of a stack. Up to the height of the real one, it is that many of its entries; the others are the forks' own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Top(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Fork {
    state: State,
    below: Top,
    indices: Top,
}

/// What the input makes of a choice.
pub(super) enum Settled {
    Only(Move),
    /// No fork can read the token at this offset.
    Stuck(usize),
    /// The choice is still open, or there are several derivations and all are wanted.
    Open,
}

#[derive(Debug, Default)]
pub(super) struct Forks {
    /// The steps that are left for all the choices of this run. They keep it linear.
    pub(super) allowance: usize,
    /// Whether a second derivation matters. It does not for a verdict.
    wants_all: bool,
    /// The offset of the last token that any fork has looked at.
    pub(super) furthest: usize,
    /// The terminals that can be read at the blank, in no order.
    pub(super) expected: Vec<Terminal>,
    /// The states that forks have put on the real stack, each with the one below.
    levels: Vec<(State, Top)>,
    /// The same for indices.
    indices: Map<(Index, Top), ()>,
    /// The forks at the present token, each with its first move.
    present: Map<Fork, Move>,
    /// Those that have read the token.
    next: Vec<(Fork, Move)>,
    /// The sorts of the present token.
    sorts: Vec<Sort>,
    /// The moves of one fork.
    moves: Vec<Move>,
}

struct Trial<'a, 'b> {
    forks: &'a mut Forks,
    real: &'a Stacks,
    scanner: &'a mut Scanner<'b>,
    token: Token,
}

impl Forks {
    pub(super) fn reset(&mut self, allowance: usize, wants_all: bool) {
        (self.allowance, self.wants_all, self.furthest) = (allowance, wants_all, 0);
        self.expected.clear();
        self.levels.clear();
    }

    /// The move to make before `token`. It is cheap if only one passes the tests of the token and the top index.
    #[inline(never)]
    pub(super) fn settle(&mut self, real: &Stacks, scanner: &mut Scanner, token: Token) -> Settled {
        Trial { forks: self, real, scanner, token }.follow().unwrap_or(Settled::Open)
    }

    pub(super) fn held(&self) -> usize {
        3 * self.levels.len()
    }
}

impl Trial<'_, '_> {
    /// This and the methods that it calls give `None` to give up.
    fn follow(&mut self) -> Option<Settled> {
        let (&state, below) = self.real.states.split_last()?;
        let real = Fork { state, below: Top(below.len()), indices: Top(self.real.indices.len()) };
        self.look(self.token);
        self.find_moves(real);
        match self.forks.moves[..] {
            [] => return Some(Settled::Stuck(self.token.start)),
            [only] if !self.scanner.is_blank(self.token) => return Some(Settled::Only(only)),
            _ => {}
        }
        self.forks.levels.clear();
        self.forks.indices.clear();
        self.forks.next.clear();
        self.make_moves(real, Top(self.real.states.len()), None)?;
        for _ in 0..HORIZON {
            let mut taken = 0;
            while let Some(&(fork, origin)) = self.forks.present.get(taken) {
                self.forks.levels.push((fork.state, fork.below));
                self.find_moves(fork);
                self.make_moves(fork, Top(self.real.states.len() + self.forks.levels.len()), Some(origin))?;
                taken += 1;
            }
            let Some((&(_, origin), others)) = self.forks.next.split_first() else {
                return Some(Settled::Stuck(self.token.start));
            };
            if others.iter().all(|&(_, other)| other == origin) {
                return Some(Settled::Only(origin));
            } else if others.len() >= MOST_FORKS || self.token.sort == Sort::END {
                break;
            }
            let token = self.scanner.token(self.token.end);
            self.look(token);
            while let Some((fork, origin)) = self.forks.next.pop() {
                self.add(fork, origin)?;
            }
        }
        None
    }

    fn look(&mut self, token: Token) {
        (self.token, self.forks.furthest) = (token, self.forks.furthest.max(token.start));
        self.scanner.sorts(token, &mut self.forks.sorts);
        self.forks.present.clear();
    }

    /// Two forks with the same stacks have the same future, so for a verdict either first move will do.
    fn add(&mut self, fork: Fork, origin: Move) -> Option<()> {
        let (number, _) = self.forks.present.entry(fork, || origin);
        let is_ambiguous = self.forks.present[number] != origin && self.forks.wants_all;
        let has_room = self.forks.levels.len() <= MOST_LEVELS + 4 * self.real.len() || self.scanner.tables.is_complete;
        (!is_ambiguous && has_room).then_some(())
    }

    fn level(&self, Top(top): Top) -> (State, Top) {
        match self.real.states.get(top - 1) {
            Some(&state) => (state, Top(top - 1)),
            None => self.forks.levels[top - 1 - self.real.states.len()],
        }
    }

    fn index(&self, Top(top): Top) -> Option<(Index, Top)> {
        match self.real.indices.get(top.checked_sub(1)?) {
            Some(&index) => Some((index, Top(top - 1))),
            None => self.forks.indices.get(top - 1 - self.real.indices.len()).map(|&(entry, ())| entry),
        }
    }

    fn find_moves(&mut self, fork: Fork) {
        let (tables, top) = (self.scanner.tables, self.index(fork.indices).map(|(index, _)| index));
        let Forks { sorts, moves, .. } = self.forks;
        moves.clear();
        for &sort in &*sorts {
            tables.each_action(fork.state, sort, |action| {
                moves.extend(tables.resolve(action, top).filter(|each| !moves.contains(each)));
            });
        }
    }

    /// Makes the moves that were found for a fork, whose own level is `top`.
    fn make_moves(&mut self, fork: Fork, top: Top, origin: Option<Move>) -> Option<()> {
        let tables = self.scanner.tables;
        self.forks.allowance = self.forks.allowance.checked_sub(1 + self.forks.sorts.len() / 8)?;
        while let Some(each) = self.forks.moves.pop() {
            let origin = origin.unwrap_or(each);
            let above = |state, indices| Fork { state, below: top, indices };
            match each {
                Move::Shift(state) if self.scanner.is_blank(self.token) => {
                    self.forks.expected.push(tables.terminal(state))
                }
                Move::Accept if self.scanner.is_blank(self.token) => self.forks.expected.push(Terminal::END),
                Move::Shift(state) => self.forks.next.push((above(state, fork.indices), origin)),
                Move::Accept => self.forks.next.push((fork, origin)),
                Move::Push(state) => {
                    let (number, _) = self.forks.indices.entry((tables.index(state), fork.indices), || ());
                    self.add(above(state, Top(self.real.indices.len() + number + 1)), origin)?;
                }
                Move::Pop(state) => self.add(above(state, self.index(fork.indices)?.1), origin)?,
                Move::Reduce(rule) => {
                    let DirectRule { left, length, .. } = tables.rules.get(rule as usize);
                    let below = (0..length).fold(top, |top, _| self.level(top).1);
                    self.add(Fork { state: tables.goto(self.level(below).0, left), below, ..fork }, origin)?;
                }
            }
        }
        Some(())
    }
}
