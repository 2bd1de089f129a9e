//! A run on a real stack with real index lists, for as long as the input leaves only one move.
//!
//! It is an SLR(1) parser of the grammar without its indices, which tests the lists at each reduction. Where the table
//! and the lists allow several moves, [`forks`] looks ahead. Any second derivation would have to part from the run at a
//! point where two moves survive, so a run without one finds the only derivation.

mod forks;

use alloc::vec::Vec;

use self::forks::{Forks, Question, Settled};
use super::{Outcome, Rejection, Specialised};
use crate::forest::{Part, Writer};
use crate::input::{Read, Tokens};
use crate::limits::{Limit, Meter};
use crate::tables::{Action, DirectRule, DirectTables, Index, ListTest, Machines, Terminal};

/// The top of a list, in [`Stacks::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ListId(u32);

impl ListId {
    const EMPTY: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
struct Level {
    state: u32,
    list: ListId,
    part: Part,
}

impl Level {
    #[inline]
    fn new(state: u32, list: ListId) -> Self {
        Self { state, list, part: Part::NOTHING }
    }
}

/// An action, and the terminal that it reads if it is a shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Move {
    action: Action,
    terminal: Terminal,
}

impl Move {
    #[inline]
    fn new(action: Action, terminal: Terminal) -> Self {
        Self { action, terminal: if let Action::Shift(_) = action { terminal } else { Terminal::END } }
    }
}

#[derive(Clone, Copy, Debug)]
struct ListNode {
    index: Index,
    below: ListId,
    /// In a TAG, what stands under the foot. It follows the auxiliary tree in the forest, so it waits here.
    subtree: Part,
}

#[derive(Debug, Default)]
struct Stacks {
    levels: Vec<Level>,
    lists: Vec<ListNode>,
}

/// Memory that outlasts a sentence.
#[derive(Debug, Default)]
pub(crate) struct Direct {
    stacks: Stacks,
    forks: Forks,
}

/// An SLR parser can reduce for ever on a cyclic grammar, so a run gives up after this many reductions for each
/// token, or at one token for each thing that its stacks held when it came there.
const PATIENCE: usize = 256;
/// The forks of a run may take so many steps for each token,
const FORK_STEPS: usize = 24;
/// but for the first few, since on a very short input the chart is as quick.
const SHORT: usize = 8;
/// To find what was expected, they may take this many more.
const EXPECTATION_STEPS: usize = 4096;

/// How a run ended.
enum End {
    Accepted,
    /// No move reads the token at this position.
    Stuck(usize),
    GaveUp,
}

pub(crate) fn run<S: Specialised>(
    Direct { stacks, forks }: &mut Direct,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    let allowance = FORK_STEPS * tokens.len().saturating_sub(SHORT);
    let mut forest = builds_forest.then(|| Writer::with_capacity(2 * tokens.len(), 2 * tokens.len()));
    forks.reset(allowance);
    let end = match &mut forest {
        Some(forest) => Run::<S, _>::new(stacks, machines, forest).all(forks, tokens, Question::Forest, meter)?,
        None => Run::<S, _>::new(stacks, machines, &mut ()).all(forks, tokens, Question::Verdict, meter)?,
    };
    Ok(match end {
        End::Accepted => Outcome::Accepted(forest.map(|mut forest| {
            forest.edge([stacks.levels[1].part, Part::NOTHING]);
            forest.close();
            forest.finish_bottom_up()
        })),
        // Without indices, what an LR parser has read always begins a sentence. The reductions before the error went
        // by the wrong token, so the run is done again with a blank in its place.
        End::Stuck(position) if S::machines(machines).direct.as_ref().is_some_and(|tables| !tables.indexed) => {
            drop(forest);
            forks.reset(allowance + EXPECTATION_STEPS);
            match Run::<S, _>::new(stacks, machines, &mut ()).all(forks, tokens, Question::Expected(position), meter) {
                Ok(End::Stuck(_)) => {
                    Outcome::Rejected(Some(Rejection::new(position, core::mem::take(&mut forks.expected))))
                }
                _ => Outcome::Rejected(None),
            }
        }
        End::Stuck(_) => Outcome::Rejected(None),
        End::GaveUp => Outcome::GaveUp,
    })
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

    fn all(
        &mut self,
        forks: &mut Forks,
        tokens: &Tokens,
        question: Question,
        meter: &mut Meter,
    ) -> Result<End, (usize, Limit)> {
        const STEPS_BETWEEN_CHECKS: usize = 256;
        self.stacks.lists.clear();
        self.stacks.levels.clear();
        self.stacks.levels.push(Level::new(0, ListId::EMPTY));
        let (mut state, mut position, mut steps, mut allowance) = (0, 0, 0, forks.allowance);
        // The position at the last check, and the steps by which the run must have left it.
        let mut deadline = (usize::MAX, 0);
        let (end, last) = match question {
            Question::Expected(position) => (position, None),
            Question::Verdict | Question::Forest => (tokens.len(), Some(Terminal::END)),
        };
        let only_terminal = |position| if position < end { tokens.only_terminal(position) } else { last };
        let mut next = only_terminal(0);
        loop {
            for _ in 0..STEPS_BETWEEN_CHECKS {
                let known = match next.map(|terminal| Move { action: self.action(state, terminal), terminal }) {
                    Some(Move { action: Action::Several(_), terminal }) => self.choose(state, [terminal].into_iter()),
                    None if position < end => self.choose(state, tokens.terminals(position)),
                    known => known,
                };
                let Move { action, terminal } = match known {
                    Some(only) => only,
                    None => match forks.settle(self.stacks, self.machines, tokens, position, question) {
                        Settled::Only(only) => only,
                        Settled::Stuck(position) => return Ok(End::Stuck(position)),
                        Settled::Open => return Ok(End::GaveUp),
                    },
                };
                state = match action {
                    Action::Shift(state) => {
                        let part = self.output.token(Read { position: position as u32, terminal });
                        self.stacks.levels.push(Level { state, list: ListId::EMPTY, part });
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
                            return Ok(End::Stuck(position));
                        };
                        state
                    }
                    Action::Accept if self.accepts() => return Ok(End::Accepted),
                    _ => return Ok(End::Stuck(position)),
                };
            }
            steps += STEPS_BETWEEN_CHECKS;
            let stacked = self.stacks.levels.len() + self.stacks.lists.len();
            if deadline.0 != position {
                deadline = (position, steps + PATIENCE * (stacked + 16));
            }
            if steps > deadline.1.min(PATIENCE * (position + 16)) {
                return Ok(End::GaveUp);
            }
            let forked = core::mem::replace(&mut allowance, forks.allowance) - forks.allowance;
            let held = position + stacked + self.output.held() + forks.held();
            meter.spend(STEPS_BETWEEN_CHECKS + forked, held).map_err(|limit| (position, limit))?;
        }
    }

    fn accepts(&self) -> bool {
        self.stacks.levels[1].list == ListId::EMPTY
    }

    /// The one move that the terminals and the lists allow, which may be to fail. `None` if they allow several.
    fn choose(&self, state: u32, terminals: impl Iterator<Item = Terminal>) -> Option<Move> {
        let mut chosen = Some(Move::new(Action::Fail, Terminal::END));
        for terminal in terminals {
            self.tables().each_action(S::machines(self.machines).terminals, state, terminal, |action| {
                let is_allowed = match action {
                    Action::Reduce(rule) => self.inherited(rule as usize).is_some(),
                    Action::Accept => self.accepts(),
                    _ => true,
                };
                if is_allowed {
                    let each = Move::new(action, terminal);
                    chosen = chosen.filter(|&known| known.action == Action::Fail || known == each).and(Some(each));
                }
            });
        }
        chosen
    }

    /// If the children's lists fit the rule: the list for its left side to build on, and the subtree that was waiting.
    #[inline(always)]
    fn inherited(&self, rule: usize) -> Option<(ListId, Part)> {
        let mut inherited = (ListId::EMPTY, Part::NOTHING);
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
                ListTest::Empty if list == ListId::EMPTY => {}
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
