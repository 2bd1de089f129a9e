//! A run on a real stack with real index lists, for as long as only one move is possible.
//!
//! It is an SLR(1) parser of the grammar without its indices, which tests the lists at each reduction. Any second
//! derivation would have to part from the run at a point with two moves, so a run without one finds the only
//! derivation.

use alloc::vec::Vec;

use super::{Outcome, Specialised};
use crate::forest::{Part, Writer};
use crate::input::{Read, Tokens};
use crate::limits::{Limit, Meter};
use crate::tables::{Action, DirectRule, DirectTables, Index, ListTest, Machines, Terminal};

/// The top of a list, in [`Stacks::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ListId(u32);

const EMPTY: ListId = ListId(u32::MAX);

#[derive(Clone, Copy, Debug)]
struct Level {
    state: u32,
    list: ListId,
    part: Part,
}

#[derive(Clone, Copy, Debug)]
struct ListNode {
    index: Index,
    below: ListId,
    /// In a TAG, what stands under the foot. It follows the auxiliary tree in the forest, so it waits here.
    subtree: Part,
}

#[derive(Debug, Default)]
pub(crate) struct Stacks {
    levels: Vec<Level>,
    lists: Vec<ListNode>,
}

/// An SLR parser can reduce for ever on a cyclic grammar, so a run gives up after this many reductions for each
/// token, or at one token for each thing that its stacks held when it came there.
const PATIENCE: usize = 256;

pub(crate) fn run<S: Specialised>(
    stacks: &mut Stacks,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    stacks.lists.clear();
    stacks.levels.clear();
    stacks.levels.push(Level { state: 0, list: EMPTY, part: Part::NOTHING });
    if builds_forest {
        let mut forest = Writer::with_capacity(2 * tokens.len(), 2 * tokens.len());
        let outcome = Run::<S, _>::new(stacks, machines, &mut forest).all(tokens, meter)?;
        if !matches!(outcome, Outcome::Accepted(_)) {
            return Ok(outcome);
        }
        forest.edge([stacks.levels[1].part, Part::NOTHING]);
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
        self.tables().actions.get(row + terminal as usize)
    }

    fn all(&mut self, tokens: &Tokens, meter: &mut Meter) -> Result<Outcome, (usize, Limit)> {
        const STEPS_BETWEEN_CHECKS: usize = 256;
        let (mut state, mut position, mut steps) = (0, 0, 0);
        // The position at the last check, and the steps by which the run must have left it.
        let mut deadline = (usize::MAX, 0);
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
                        self.stacks.levels.push(Level { state, list: EMPTY, part });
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
                    Action::Several(_) => return Ok(Outcome::GaveUp),
                };
            }
            steps += STEPS_BETWEEN_CHECKS;
            let stacked = self.stacks.levels.len() + self.stacks.lists.len();
            if deadline.0 != position {
                deadline = (position, steps + PATIENCE * (stacked + 16));
            }
            if steps > deadline.1.min(PATIENCE * (position + 16)) {
                return Ok(Outcome::GaveUp);
            }
            let held = position + stacked + self.output.held();
            meter.spend(STEPS_BETWEEN_CHECKS, held).map_err(|limit| (position, limit))?;
        }
    }

    fn accepts(&self) -> bool {
        self.stacks.levels[1].list == EMPTY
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
                    self.tables().conflicts.row(row as usize).for_each(|action| consider(action, terminal));
                }
                only => consider(only, terminal),
            }
        }
        chosen
    }

    /// If the children's lists fit the rule: the list for its left side to build on, and the subtree that was waiting.
    #[inline(always)]
    fn inherited(&self, rule: usize) -> Option<(ListId, Part)> {
        let mut inherited = (EMPTY, Part::NOTHING);
        if !self.tables().indexed {
            return Some(inherited);
        }
        let Stacks { levels, lists } = &*self.stacks;
        let mut child = levels.len() - self.tables().rules.get(rule).length as usize;
        let mut rest = None;
        for test in self.tables().tests.row(rule) {
            let list = rest.take().unwrap_or_else(|| levels[child].list);
            match test {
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
        let tables = self.tables();
        let DirectRule { left, length, label } = tables.rules.get(rule);
        let (mut list, subtree) = self.inherited(rule)?;
        let Stacks { levels, lists } = &mut *self.stacks;
        let first = levels.len() - length as usize;
        let mut part = Part::label_if_any(label);
        for child in &levels[first..] {
            part = self.output.join(part, child.part);
        }
        if tables.indexed {
            part = self.output.join(part, subtree);
            for index in tables.puts.row(rule) {
                let in_place = S::machines(self.machines).holes;
                let subtree = if in_place { Part::NOTHING } else { core::mem::replace(&mut part, Part::NOTHING) };
                lists.push(ListNode { index, below: list, subtree });
                list = ListId(lists.len() as u32 - 1);
            }
        }
        let state = tables.gotos.get(levels[first - 1].state as usize * tables.nonterminals + left as usize);
        levels.truncate(first);
        levels.push(Level { state, list, part });
        Some(state)
    }
}
