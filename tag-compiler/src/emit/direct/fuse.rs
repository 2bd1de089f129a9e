//! Works out the code of each state, by making at compile time all the moves that the next token decides.
//!
//! The states that such a chain only passes through never reach the stack, and need no code.

use tag_runtime::__private::{Action, DirectPop, DirectRule, Move, Repeat, Sort, State};

use super::code::{Call, Code, Key, Number};
use crate::backend::Slr;
use crate::collections::{Collection, Gather, Map};
use crate::emit::recipes::Values;

/// A chain ends after so many calls, since the automaton may have a cycle that reads nothing.
const LONGEST: usize = 24;

pub(super) struct StateCode {
    /// The ASCII characters that lead straight back to the state, by what the actions make of them.
    pub(super) loops: Vec<(Repeat, Vec<u8>)>,
    pub(super) code: Code,
}

pub(super) struct Fuser<'a> {
    slr: &'a Slr,
    values: Option<&'a Values>,
    /// For each state that has only one action, that action. It need not wait for the next token.
    defaults: Vec<Option<Action>>,
    /// The code of shifts and pops that do not depend on the state which makes them.
    known: Map<Action, Option<Code>>,
    /// How many reductions have reached into the real stack, and so did depend on it.
    reaching: usize,
    /// The states in which some code ends, and whose own code has not been asked for.
    pending: Vec<State>,
}

/// The moves so far.
struct Chain {
    calls: Vec<Call>,
    /// How many levels of the real stack have gone, and the states that can then be on top of it.
    left: usize,
    floor: Vec<State>,
    /// The states that lie on those.
    entered: Vec<State>,
}

impl<'a> Fuser<'a> {
    pub(super) fn states(slr: &'a Slr, values: Option<&'a Values>) -> Vec<(State, StateCode)> {
        let default = |state: State| {
            let mut actions =
                slr.sorts().map(|sort| slr.tables.action(state.0, sort)).filter(|&action| action != Action::Fail);
            let first =
                actions.next().filter(|action| matches!(action, Action::Reduce(_) | Action::Push(_) | Action::Pop(_)));
            first.filter(|&first| actions.all(|action| action == first))
        };
        // After a choice that the table has settled, a run can be in any state.
        let pending = if slr.choices() > 0 { slr.states().gather() } else { vec![State::default()] };
        let mut fuser = Self {
            slr,
            values,
            defaults: slr.states().map(default).gather(),
            known: Map::default(),
            reaching: 0,
            pending,
        };
        let mut states = Map::default();
        while let Some(state) = fuser.pending.pop() {
            states.entry(state).or_insert_with(|| fuser.state(state));
        }
        states.into_sorted().into_iter().filter_map(|(state, code)| Some((state, code?))).gather()
    }

    fn state(&mut self, state: State) -> Option<StateCode> {
        if let Some(action) = self.defaults[state.index()] {
            return Some(StateCode { loops: Vec::new(), code: self.action(state, action, None, 0)? });
        }
        let slr @ Slr { tables, .. } = self.slr;
        let arm = |sort: Sort| Some((sort.0, self.action(state, tables.action(state.0, sort), Some(sort), 0)?));
        let arms: Vec<_> = slr.sorts().filter_map(arm).gather();
        let repeats: Map<_, _> = arms.iter().filter_map(|(sort, code)| Some((*sort, self.repeat(code)?))).gather();
        let mut loops: Vec<(Repeat, Vec<u8>)> = Vec::new();
        for (byte, sort) in (0..=u8::MAX).zip(tables.byte_sorts.iter()).filter(|_| !repeats.is_empty()) {
            let Some(&repeat) = repeats.get(&u32::from(*sort)) else { continue };
            match loops.iter_mut().find(|(known, _)| *known == repeat) {
                Some((_, bytes)) => bytes.push(byte),
                None => loops.push((repeat, vec![byte])),
            }
        }
        Some(StateCode { loops, code: Code::choose(Key::Next, arms)? })
    }

    /// If the code reads a token and leaves the stacks as they were: what the actions make of that.
    fn repeat(&self, code: &Code) -> Option<Repeat> {
        let Code::Calls(calls) = code else { return None };
        let has = |test: fn(&Call) -> bool| calls.iter().any(test);
        let recipes =
            calls.iter().filter_map(|call| if let Call::Record(recipe) = *call { Some(recipe) } else { None });
        (has(|call| *call == Call::Stay)
            && has(|call| matches!(call, Call::Shift(_)))
            && !has(|call| matches!(call, Call::Push(_) | Call::Pop)))
        .then(|| self.values.map_or(Repeat::Silent, |values| values.repeat(recipes)))
    }

    /// `None` for what is left to the table.
    fn action(&mut self, state: State, action: Action, next: Option<Sort>, peeks: usize) -> Option<Code> {
        if let Some(known) = self.known.get(&action) {
            return known.clone();
        }
        let (slr @ Slr { tables, .. }, reaching) = (self.slr, self.reaching);
        let code = match action {
            Action::Fail | Action::Accept | Action::Several(_) => return None,
            Action::Peek(row) => {
                let arm = |sort: Sort| Some((sort.0, self.action(state, tables.action(row, sort), next, peeks + 1)?));
                return Code::choose(Key::Peek(peeks + 1), slr.sorts().filter_map(arm).gather::<Vec<_>>());
            }
            Action::Pop(row) => {
                let arm = |pop: DirectPop| (pop.index.0, self.chain(state, Move::Pop(pop.state), None));
                Code::choose(Key::Top, tables.pops.row(row as usize).map(arm).gather::<Vec<_>>())
            }
            _ => Some(self.chain(state, tables.resolve(action, None)?, next)),
        };
        if matches!(action, Action::Shift(_) | Action::Pop(_)) && self.reaching == reaching {
            self.known.insert(action, code.clone());
        }
        code
    }

    /// The first move, and all that must follow it.
    fn chain(&mut self, state: State, first: Move, mut next: Option<Sort>) -> Code {
        let tables = &self.slr.tables;
        let mut chain = Chain { calls: Vec::new(), left: 0, floor: vec![state], entered: Vec::new() };
        let mut coming = Some(first);
        while let Some(each) = coming {
            let Some(top) = self.make(&mut chain, each) else { return Code::Calls(chain.calls) };
            chain.entered.push(top);
            next.take_if(|_| matches!(each, Move::Shift(_)));
            let action = self.defaults[top.index()].or(next.map(|sort| tables.action(top.0, sort)));
            coming = action.and_then(|action| tables.resolve(action, None));
            coming.take_if(|each| *each == Move::Accept || chain.calls.len() >= LONGEST);
        }
        let Chain { mut calls, left, entered, .. } = chain;
        self.pending.add_all(entered.last().copied());
        let mut numbers = entered.iter().map(|state| Number::Is(state.0));
        if left == 1 && entered[0] == state {
            numbers.next();
            calls.add_all((entered.len() == 1).then_some(Call::Stay));
        } else if left > 0 {
            calls.add_all(numbers.next().map(|first| Call::Replace(left, first)));
        }
        calls.add_all(numbers.map(Call::Enter));
        Code::Calls(calls)
    }

    /// Gives the state that the move enters. If only a run can tell which that is, it ends the chain.
    fn make(&mut self, chain: &mut Chain, each: Move) -> Option<State> {
        let tables = &self.slr.tables;
        let rule = match each {
            Move::Shift(state) => {
                let terminal = tables.terminal(state);
                chain.calls.add_all(self.values.filter(|values| values.places(terminal)).map(|_| Call::Place));
                chain.calls.push(Call::Shift(Number::Is(terminal.0)));
                return Some(state);
            }
            Move::Push(state) => {
                chain.calls.push(Call::Push(Number::Is(tables.index(state).0)));
                return Some(state);
            }
            Move::Pop(state) => {
                chain.calls.push(Call::Pop);
                return Some(state);
            }
            Move::Reduce(rule) => rule,
            Move::Accept => unreachable!("accepting is left to the table"),
        };
        let DirectRule { left: nonterminal, length, label, .. } = tables.rules.get(rule as usize);
        chain.calls.push(Call::Reduce(Number::Is(rule)));
        chain.calls.add_all(self.values.zip(label).and_then(|(values, label)| values.recipe(label)).map(Call::Record));
        let deeper = (length as usize).saturating_sub(chain.entered.len());
        chain.entered.truncate(chain.entered.len() + deeper - length as usize);
        (chain.left, chain.floor) = (chain.left + deeper, self.slr.under(&chain.floor, deeper));
        self.reaching += usize::from(chain.entered.is_empty());
        let below = chain.entered.last().map_or(&chain.floor[..], std::slice::from_ref);
        let targets: Vec<_> = below.iter().map(|&below| tables.goto(below, nonterminal)).gather();
        if targets.iter().all(|&target| target == targets[0]) {
            return Some(targets[0]);
        }
        chain.calls.push(Call::Goto { levels: chain.left, nonterminal });
        self.pending.add_all(targets);
        None
    }
}
