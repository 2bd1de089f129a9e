//! Short inputs that lead the direct run to a choice.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use tag_runtime::__private::{DirectRule, Move, State};

use super::{Lookahead, Table, pairs};
use crate::backend::direct::Letter;
use crate::cfg::Element;
use crate::collections::{Collection, Gather, Set};
use crate::ids::IdVec;
use crate::model::{IndexId, SymbolId};

/// How many tokens of an input are shown.
const LONGEST: usize = 40;

#[derive(Clone)]
pub(super) struct Example {
    /// Ranks of samples.
    pub(super) tokens: Vec<usize>,
    /// Whether more tokens went before these.
    pub(super) is_cut: bool,
    pub(super) next: Lookahead,
    /// Whether the index lists are known to allow it.
    pub(super) heeds_lists: bool,
}

/// The shortest way to each state, index lists aside.
pub(super) struct Shortest<'a> {
    table: &'a Table,
    /// The length of each nonterminal's shortest string, and the production with which it starts.
    strings: IdVec<SymbolId, Option<(usize, usize)>>,
    /// The state before each, and what lies between them.
    steps: Vec<Option<(State, Letter)>>,
    /// The states, the nearest first.
    order: Vec<State>,
}

impl<'a> Shortest<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        let (strings, steps) = (table.slr.grammar.backbone().shortest(), vec![None; table.slr.kernels.len()]);
        let mut shortest = Self { table, strings, steps, order: Vec::new() };
        let (mut queue, mut reached) = (BinaryHeap::from([Reverse((0, State::default(), None))]), Set::default());
        while let Some(Reverse((length, state, step))) = queue.pop() {
            if reached.insert(state) {
                shortest.steps[state.index()] = step;
                shortest.order.push(state);
                for &(letter, next) in &table.slr.transitions[state.index()] {
                    let added = letter.element().map_or(0, |element| shortest.length(element));
                    queue.push(Reverse((added.saturating_add(length), next, Some((state, letter)))));
                }
            }
        }
        shortest
    }

    fn length(&self, element: Element) -> usize {
        match element {
            Element::Terminal(_) => 1,
            Element::Nonterminal(symbol) => self.strings[symbol].map_or(usize::MAX, |(length, _)| length),
        }
    }

    pub(super) fn states(&self) -> impl Iterator<Item = State> {
        self.order.iter().copied()
    }

    pub(super) fn example(&self, state: State, next: Lookahead) -> Example {
        let steps = std::iter::successors(self.steps[state.index()], |&(before, _)| self.steps[before.index()]);
        let mut pending: Vec<_> = steps.filter_map(|(_, letter)| letter.element()).gather();
        pending.reverse();
        // From the last token backwards, since the whole may be very long.
        let mut tokens = Vec::new();
        while let Some(element) = pending.pop_if(|_| tokens.len() < LONGEST) {
            match element {
                Element::Terminal(terminal) => {
                    let matching = self
                        .table
                        .samples
                        .iter()
                        .enumerate()
                        .filter(|(_, sample)| sample.terminals.contains(&terminal));
                    tokens.add_all(matching.map(|(rank, _)| rank).next());
                }
                Element::Nonterminal(symbol) => {
                    if let Some((1.., production)) = self.strings[symbol] {
                        pending.add_all(self.table.slr.grammar.productions[production].right.iter().map(Element::from));
                    }
                }
            }
        }
        tokens.reverse();
        let is_cut = pending.into_iter().any(|element| self.length(element) > 0);
        Example { tokens, is_cut, next, heeds_lists: self.table.slr.tables.pops.is_empty() }
    }
}

/// The two stacks, and the next token if it has been looked at.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    states: Vec<State>,
    indices: Vec<IndexId>,
    next: Option<Lookahead>,
}

/// Tries the shortest runs with real index lists, on any input or only on `along`, and tells `found` of the choices
/// that they meet until it answers `true`. Returns whether it has tried all the runs.
pub(super) fn search(
    table: &Table,
    along: Option<&Example>,
    mut found: impl FnMut([Move; 2], &dyn Fn() -> Example) -> bool,
) -> bool {
    /// Counted in moves, and in the levels and indices that they copy.
    const MOST_WORK: usize = 1 << 17;
    let start = Run { states: vec![State::default()], indices: Vec::new(), next: None };
    let (mut queue, mut seen, mut work) = (VecDeque::from([(start, Vec::new())]), Set::default(), 0);
    while let Some((run, tokens)) = queue.pop_front() {
        let (state, size) = (run.states[run.states.len() - 1], run.states.len() + run.indices.len());
        let known = run.next.or(along.map(|along| along.tokens.get(tokens.len()).copied().or(along.next)));
        for next in known.map_or_else(|| table.lookaheads().gather(), |known| vec![known]) {
            let actions = table.moves(state, next);
            work += 1 + actions.len() * (1 + size);
            let moves = actions.into_iter().filter_map(|action| Some((action, run.after(table, action, next)?)));
            let (actions, runs): (Vec<_>, Vec<_>) = moves.unzip();
            let example = || Example { tokens: tokens.clone(), is_cut: false, next, heeds_lists: true };
            if !table.is_settled(state, next) && pairs(&actions).any(|pair| found(pair, &example)) || work > MOST_WORK {
                return false;
            }
            for run in runs {
                let tokens: Vec<_> = tokens.iter().copied().chain(next.filter(|_| run.next.is_none())).gather();
                let is_within = along.is_none_or(|along| tokens.len() <= along.tokens.len());
                if is_within && seen.insert((run.clone(), along.map(|_| tokens.len()))) {
                    queue.push_back((run, tokens));
                }
            }
        }
    }
    true
}

impl Run {
    /// `None` if the lists forbid the move.
    fn after(&self, table: &Table, each: Move, next: Lookahead) -> Option<Self> {
        let (Self { mut states, mut indices, .. }, slr) = (self.clone(), &table.slr);
        match each {
            Move::Shift(state) | Move::Push(state) | Move::Pop(state) => {
                match slr.entry(state) {
                    Letter::Push(index) => indices.push(index),
                    Letter::Pop(index) => _ = indices.pop_if(|top| *top == index)?,
                    Letter::Terminal(_) | Letter::Nonterminal(_) => {}
                }
                states.push(state);
            }
            Move::Reduce(rule) => {
                let DirectRule { left, length, .. } = slr.tables.rules.get(rule as usize);
                states.truncate(states.len() - length as usize);
                states.push(slr.tables.goto(states[states.len() - 1], left));
            }
            Move::Accept => {}
        }
        Some(Self { states, indices, next: (!matches!(each, Move::Shift(_))).then_some(next) })
    }
}
