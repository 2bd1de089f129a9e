//! Settles the conflicts of a table by more lookahead, where a few tokens are always enough.
//!
//! Each action of a conflict is followed on all the stacks that can lie under its state, and with any index on top. So
//! an action that cannot read some tokens here cannot read them in any run.

use tag_runtime::__private::{Action, DirectRule, DirectTables, Move, Sort, State};

use super::Slr;
use crate::collections::{Collection, Gather, Set};
use crate::ids::{Interner, ids};

ids! {
    /// A row of actions.
    RowId;
}

/// The top of a stack, and empty once it has accepted.
type Stack = Vec<State>;

/// What lies deeper than this is forgotten, so there are only so many stacks.
const DEEPEST: usize = 6;
/// The moves that are tried for one conflict, for each sort of token.
const WORK_PER_SORT: usize = 64;
/// The search ends after so many moves in all,
const MOST_WORK: usize = 1 << 18;
/// or so many on conflicts that it did not settle. An ambiguous grammar has no others.
const MOST_WASTE: usize = 1 << 10;

/// An action of a conflict, and where it can have led after some tokens.
struct Rival {
    action: Action,
    stacks: Vec<Stack>,
}

/// How a choice is made.
enum Decision {
    Action(Action),
    /// For each sort of the token after.
    Peek(Vec<Self>),
}

struct Search<'a> {
    slr: &'a Slr,
    work: usize,
    waste: usize,
    /// The work at which the present conflict is given up.
    deadline: usize,
    conflicts: Interner<RowId, Vec<Action>>,
    peeks: Interner<RowId, Vec<Action>>,
}

pub(super) fn add(mut slr: Slr) -> Slr {
    if slr.tables.conflicts.is_empty() {
        return slr;
    }
    let mut search = Search {
        slr: &slr,
        work: 0,
        waste: 0,
        deadline: 0,
        conflicts: Interner::default(),
        peeks: Interner::default(),
    };
    let cells = slr.states().flat_map(|state| slr.sorts().map(move |sort| (state, sort)));
    let actions: Vec<_> = cells.map(|(state, sort)| search.settle(state, sort)).gather();
    let Search { conflicts, peeks, .. } = search;
    slr.tables.actions = actions.into_iter().chain(peeks.iter().flatten().copied()).collect();
    slr.tables.conflicts = conflicts.iter().cloned().collect();
    slr
}

impl Search<'_> {
    /// The new entry of a cell.
    fn settle(&mut self, state: State, sort: Sort) -> Action {
        let tables = &self.slr.tables;
        let row = match tables.action(state.0, sort) {
            Action::Several(row) => tables.conflicts.row(row as usize),
            only => return only,
        };
        let (before, mut actions) = (self.work, row.gather());
        self.deadline = before + WORK_PER_SORT * tables.sorts;
        let decision = (before < MOST_WORK && self.waste < MOST_WASTE).then(|| self.examine(state, sort, &mut actions));
        let mut several = || Action::Several(self.conflicts.intern(std::mem::take(&mut actions)).0);
        match decision.flatten() {
            Some(Decision::Action(only)) => only,
            Some(decision) => {
                let several = several();
                self.write(decision, several)
            }
            None => {
                self.waste += self.work - before;
                several()
            }
        }
    }

    /// Drops the actions that cannot even read the next token, and tries to tell the others apart.
    fn examine(&mut self, state: State, sort: Sort, actions: &mut Vec<Action>) -> Option<Decision> {
        let mut rivals = Vec::new();
        for &action in &*actions {
            let stacks =
                self.read(self.slr.moves(action).into_iter().map(|first| (vec![state], first)).gather(), sort)?;
            rivals.add_all((!stacks.is_empty()).then_some(Rival { action, stacks }));
        }
        *actions = rivals.iter().map(|rival| rival.action).gather();
        self.decide(&rivals, 0)
    }

    fn write(&mut self, decision: Decision, several: Action) -> Action {
        match decision {
            Decision::Action(action) => action,
            Decision::Peek(decisions) => {
                let mut row: Vec<_> = decisions.into_iter().map(|decision| self.write(decision, several)).gather();
                row[Sort::UNCLEAR.index()] = several;
                Action::Peek(self.slr.kernels.len() as u32 + self.peeks.intern(row).0)
            }
        }
    }

    /// `None` unless every input leaves at most one of the rivals in time. Two with a stack in common never part.
    fn decide(&mut self, rivals: &[Rival], peeks: usize) -> Option<Decision> {
        if let [] | [_] = rivals {
            return Some(Decision::Action(rivals.first().map_or(Action::Fail, |only| only.action)));
        }
        let mut seen = Set::default();
        if peeks == DirectTables::MOST_PEEKS
            || !rivals.iter().flat_map(|rival| &rival.stacks).all(|stack| seen.insert(stack))
        {
            return None;
        }
        let decisions = self.slr.sorts().map(|sort| {
            let mut left = Vec::new();
            for Rival { action, stacks } in rivals {
                let stacks = self.read(stacks.iter().flat_map(|stack| self.moves(stack, sort)).gather(), sort)?;
                left.add_all((!stacks.is_empty()).then_some(Rival { action: *action, stacks }));
            }
            self.decide(&left, peeks + 1)
        });
        decisions.collect::<Option<_>>().map(Decision::Peek)
    }

    fn moves(&self, stack: &Stack, sort: Sort) -> Vec<(Stack, Move)> {
        let mut moves = Vec::new();
        if let Some(&top) = stack.last() {
            self.slr.tables.each_action(top, sort, |action| moves.add_all(self.slr.moves(action)));
        }
        moves.into_iter().map(|each| (stack.clone(), each)).gather()
    }

    /// The stacks on which some moves, and those after them, have read a token. `None` if that is too much work.
    fn read(&mut self, mut moves: Vec<(Stack, Move)>, sort: Sort) -> Option<Vec<Stack>> {
        let (mut seen, mut read) = (Set::default(), Set::default());
        while let Some((stack, each)) = moves.pop() {
            let above = |below: &[State], state| [&below[below.len().saturating_sub(DEEPEST)..], &[state]].concat();
            let after = match each {
                Move::Accept | Move::Shift(_) => {
                    read.insert(if let Move::Shift(state) = each { above(&stack, state) } else { Vec::new() });
                    Vec::new()
                }
                Move::Push(state) | Move::Pop(state) => vec![above(&stack, state)],
                Move::Reduce(rule) => {
                    let DirectRule { left, length, .. } = self.slr.tables.rules.get(rule as usize);
                    let goto = |below: &[State]| above(below, self.slr.tables.goto(below[below.len() - 1], left));
                    match (length as usize + 1).checked_sub(stack.len()) {
                        Some(deeper) => {
                            self.slr.under(&stack[..1], deeper).iter().map(|&floor| goto(&[floor])).gather()
                        }
                        None => vec![goto(&stack[..stack.len() - length as usize])],
                    }
                }
            };
            self.work += 1 + after.len();
            if self.work > self.deadline {
                return None;
            }
            for stack in after.into_iter().filter(|stack| seen.insert(stack.clone())) {
                moves.add_all(self.moves(&stack, sort));
            }
        }
        Some(read.into_sorted())
    }
}
