//! A run on a real stack with real index lists, for as long as only one move is possible.
//!
//! It is an SLR(1) parser of the grammar without its indices, which tests the lists at each reduction. Any second
//! derivation would have to part from the run at a step with two moves, so a run without one finds the only
//! derivation.

mod tables;

use alloc::vec::Vec;

pub use self::tables::{Action, DirectTables, ListTest};
use super::chart::label_part;
use super::{Machines, Outcome, Specialised};
use crate::graph::{Part, Read, Writer};
use crate::limits::{Limit, Meter};
use crate::tokens::{Terminal, Tokens};

/// The top of a list, in [`Stacks::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ListId(u32);

const EMPTY: ListId = ListId(u32::MAX);

#[derive(Clone, Copy, Debug)]
struct Cell {
    state: u32,
    list: ListId,
    part: Part,
}

#[derive(Clone, Copy, Debug)]
struct ListCell {
    index: u32,
    below: ListId,
    /// In a TAG, what stands under the foot. It follows the auxiliary tree in the forest, so it waits here.
    subtree: Part,
}

#[derive(Debug, Default)]
pub(super) struct Stacks {
    cells: Vec<Cell>,
    lists: Vec<ListCell>,
}

/// An SLR parser can reduce for ever on a cyclic grammar, so a run gives up after this many reductions a token.
const PATIENCE: usize = 256;

pub(super) fn run<S: Specialised>(
    stacks: &mut Stacks,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    stacks.lists.clear();
    stacks.cells.clear();
    stacks.cells.push(Cell { state: 0, list: EMPTY, part: Part::NOTHING });
    if builds_forest {
        let mut forest = Writer::with_capacity(2 * tokens.len(), 2 * tokens.len());
        let outcome = Run::<S, _>::new(stacks, machines, &mut forest).all(tokens, meter)?;
        if !matches!(outcome, Outcome::Accepted(_)) {
            return Ok(outcome);
        }
        forest.edge([stacks.cells[1].part, Part::NOTHING]);
        forest.close();
        Ok(Outcome::Accepted(Some(forest.finish_bottom_up())))
    } else {
        Run::<S, _>::new(stacks, machines, &mut ()).all(tokens, meter)
    }
}

/// Where a run writes its derivation, if anywhere.
trait Output {
    #[inline(always)]
    fn token(&mut self, _: Read) -> Part {
        Part::NOTHING
    }

    #[inline(always)]
    fn join(&mut self, _: Part, _: Part) -> Part {
        Part::NOTHING
    }

    #[inline(always)]
    fn held(&self) -> usize {
        0
    }
}

impl Output for () {}

impl Output for Writer {
    #[inline(always)]
    fn token(&mut self, read: Read) -> Part {
        self.read(read)
    }

    #[inline]
    fn join(&mut self, left: Part, right: Part) -> Part {
        match (left, right) {
            (Part::NOTHING, only) | (only, Part::NOTHING) => only,
            _ => {
                self.edge([left, right]);
                Part::node(self.close())
            }
        }
    }

    #[inline(always)]
    fn held(&self) -> usize {
        self.size()
    }
}

struct Run<'a, S, O> {
    stacks: &'a mut Stacks,
    machines: &'a Machines,
    output: &'a mut O,
    specialised: core::marker::PhantomData<S>,
}

impl<'a, S: Specialised, O: Output> Run<'a, S, O> {
    fn new(stacks: &'a mut Stacks, machines: &'a Machines, output: &'a mut O) -> Self {
        Self { stacks, machines, output, specialised: core::marker::PhantomData }
    }

    #[inline(always)]
    fn tables(&self) -> &'a DirectTables {
        S::machines(self.machines).direct.as_ref().expect("this engine is chosen for an SLR table")
    }

    #[inline(always)]
    fn action(&self, state: u32, Terminal(terminal): Terminal) -> Action {
        let row = state as usize * S::machines(self.machines).terminals;
        Action::decode(self.tables().actions.get(row + terminal as usize))
    }

    fn all(&mut self, tokens: &Tokens, meter: &mut Meter) -> Result<Outcome, (usize, Limit)> {
        const STEPS_BETWEEN_CHECKS: usize = 256;
        let (mut state, mut position, mut steps) = (0, 0, 0);
        let only_terminal =
            |position| if position < tokens.len() { tokens.only_terminal(position) } else { Some(Terminal::END) };
        let mut next = only_terminal(0);
        loop {
            for _ in 0..STEPS_BETWEEN_CHECKS {
                let (action, terminal) = match next.map(|terminal| (self.action(state, terminal), terminal)) {
                    Some((Action::Several(_), terminal)) => self.choose(state, core::iter::once(terminal)),
                    Some(only) => only,
                    None => self.choose(state, tokens.terminals(position)),
                };
                state = match action {
                    Action::Shift(state) => {
                        let part = self.output.token(Read { position: position as u32, terminal });
                        self.stacks.cells.push(Cell { state, list: EMPTY, part });
                        position += 1;
                        next = only_terminal(position);
                        state
                    }
                    Action::Reduce(rule) => {
                        let Some(state) = S::with_rule(
                            rule,
                            #[inline(always)]
                            |rule| self.reduce(rule as usize),
                        ) else {
                            return Ok(Outcome::Rejected);
                        };
                        state
                    }
                    Action::Accept if self.accepts() => return Ok(Outcome::Accepted(None)),
                    Action::Accept | Action::Fail => return Ok(Outcome::Rejected),
                    Action::Several(_) => return Ok(Outcome::Undecided),
                };
            }
            steps += STEPS_BETWEEN_CHECKS;
            if steps > PATIENCE * (position + 16) {
                return Ok(Outcome::Undecided);
            }
            let held = position + self.stacks.cells.len() + self.stacks.lists.len() + self.output.held();
            meter.spend(STEPS_BETWEEN_CHECKS, held).map_err(|limit| (position, limit))?;
        }
    }

    fn accepts(&self) -> bool {
        self.stacks.cells[1].list == EMPTY
    }

    /// The one action that the terminals and the lists allow, or `Fail`, or `Several`.
    fn choose(&self, state: u32, terminals: impl Iterator<Item = Terminal>) -> (Action, Terminal) {
        let mut chosen = (Action::Fail, Terminal::END);
        let mut consider = |action, terminal| {
            let candidate = match action {
                Action::Shift(_) => (action, terminal),
                Action::Reduce(rule) if self.inherited(rule as usize).is_some() => (action, Terminal::END),
                Action::Accept if self.accepts() => (action, Terminal::END),
                _ => return,
            };
            let alone = chosen.0 == Action::Fail || chosen == candidate;
            chosen = if alone { candidate } else { (Action::Several(0), Terminal::END) };
        };
        for terminal in terminals {
            match self.action(state, terminal) {
                Action::Several(row) => {
                    self.tables()
                        .conflicts
                        .row(row as usize)
                        .for_each(|entry| consider(Action::decode(entry), terminal));
                }
                only => consider(only, terminal),
            }
        }
        chosen
    }

    #[inline(always)]
    fn rule(&self, rule: usize) -> [u32; 3] {
        self.tables().rules.records(rule).next().expect("a record")
    }

    /// If the children's lists fit the rule: the list for its left side to build on, and the subtree that was waiting.
    #[inline(always)]
    fn inherited(&self, rule: usize) -> Option<(ListId, Part)> {
        let mut inherited = (EMPTY, Part::NOTHING);
        if !self.tables().indexed {
            return Some(inherited);
        }
        let Stacks { cells, lists } = &*self.stacks;
        let mut child = cells.len() - self.rule(rule)[1] as usize;
        let mut rest = None;
        for test in self.tables().tests.row(rule) {
            let list = rest.take().unwrap_or_else(|| cells[child].list);
            match ListTest::decode(test) {
                ListTest::Index(index) => {
                    let top = lists.get(list.0 as usize).filter(|top| top.index == index)?;
                    (rest, inherited.1) = (Some(top.below), top.subtree);
                    continue;
                }
                ListTest::Inherited => inherited.0 = list,
                ListTest::Empty if list == EMPTY => {}
                ListTest::Empty => return None,
            }
            child += 1;
        }
        Some(inherited)
    }

    /// Returns the new state, unless the lists forbid the rule.
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Option<u32> {
        let (tables, [left, length, label]) = (self.tables(), self.rule(rule));
        let (mut list, subtree) = self.inherited(rule)?;
        let Stacks { cells, lists } = &mut *self.stacks;
        let first = cells.len() - length as usize;
        let mut part = label_part(label);
        for child in &cells[first..] {
            part = self.output.join(part, child.part);
        }
        if tables.indexed {
            part = self.output.join(part, subtree);
            for index in tables.puts.row(rule) {
                let in_place = S::machines(self.machines).holes;
                let subtree = if in_place { Part::NOTHING } else { core::mem::replace(&mut part, Part::NOTHING) };
                lists.push(ListCell { index, below: list, subtree });
                list = ListId(lists.len() as u32 - 1);
            }
        }
        let state = tables.gotos.get(cells[first - 1].state as usize * tables.nonterminals + left as usize);
        cells.truncate(first);
        cells.push(Cell { state, list, part });
        Some(state)
    }
}
