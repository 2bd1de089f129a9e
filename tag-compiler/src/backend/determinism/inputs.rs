//! Short inputs that lead the direct run to a choice.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;
use tag_runtime::__private::Action;

use super::{Lookahead, Table, pairs};
use crate::backend::cfg::Element;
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
    table: &'a Table<'a>,
    /// The length of each nonterminal's shortest string, and the production with which it starts.
    strings: IdVec<SymbolId, Option<(usize, usize)>>,
    /// The state before each, and what lies between them.
    steps: Vec<Option<(usize, Element)>>,
    /// The states, the nearest first.
    order: Vec<usize>,
}

impl<'a> Shortest<'a> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        let (strings, steps) = (table.grammar.backbone().shortest(), vec![None; table.slr.kernels.len()]);
        let mut shortest = Self { table, strings, steps, order: Vec::new() };
        let (mut queue, mut reached) = (BinaryHeap::from([Reverse((0, 0, None))]), FxHashSet::default());
        while let Some(Reverse((length, state, step))) = queue.pop() {
            if reached.insert(state) {
                shortest.steps[state] = step;
                shortest.order.push(state);
                for &(element, next) in &table.slr.transitions[state] {
                    queue.push(Reverse((
                        shortest.length(element).saturating_add(length),
                        next,
                        Some((state, element)),
                    )));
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

    pub(super) fn states(&self) -> impl Iterator<Item = usize> {
        self.order.iter().copied()
    }

    pub(super) fn example(&self, state: usize, next: Lookahead) -> Example {
        let steps = std::iter::successors(self.steps[state], |&(before, _)| self.steps[before]);
        let mut pending: Vec<_> = steps.map(|(_, element)| element).collect();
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
                    tokens.extend(matching.map(|(rank, _)| rank).next());
                }
                Element::Nonterminal(symbol) => {
                    if let Some((1.., production)) = self.strings[symbol] {
                        pending.extend(self.table.grammar.productions[production].right.iter().map(Element::from));
                    }
                }
            }
        }
        tokens.reverse();
        let is_cut = pending.into_iter().any(|element| self.length(element) > 0);
        Example { tokens, is_cut, next, heeds_lists: !self.table.slr.tables.indexed }
    }
}

/// A state and an index list for each level, and the next token if it has been looked at.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    stack: Vec<(usize, Vec<IndexId>)>,
    next: Option<Lookahead>,
}

/// Tries the shortest runs with real index lists, on any input or only on `along`, and tells `found` of the choices
/// that they meet until it answers `true`. Returns whether it has tried all the runs.
pub(super) fn search(
    table: &Table,
    along: Option<&Example>,
    mut found: impl FnMut([Action; 2], &dyn Fn() -> Example) -> bool,
) -> bool {
    /// Counted in moves, and in the levels and indices that they copy.
    const MOST_WORK: usize = 1 << 17;
    let start = Run { stack: vec![(0, Vec::new())], next: None };
    let (mut queue, mut seen, mut work) = (VecDeque::from([(start, Vec::new())]), FxHashSet::default(), 0);
    while let Some((run, tokens)) = queue.pop_front() {
        let state = run.stack[run.stack.len() - 1].0;
        let size: usize = run.stack.iter().map(|(_, list)| 1 + list.len()).sum();
        let known = run.next.or(along.map(|along| along.tokens.get(tokens.len()).copied().or(along.next)));
        for next in known.map_or_else(|| table.lookaheads().collect(), |known| vec![known]) {
            let actions = table.actions(state, next);
            work += 1 + actions.len() * (actions.len() + size);
            let moves = actions.into_iter().filter_map(|action| Some((action, run.after(table, action, next)?)));
            let (actions, runs): (Vec<_>, Vec<_>) = moves.unzip();
            let example = || Example { tokens: tokens.clone(), is_cut: false, next, heeds_lists: true };
            if pairs(&actions).any(|pair| found(pair, &example)) || work > MOST_WORK {
                return false;
            }
            for run in runs {
                let tokens: Vec<_> = tokens.iter().copied().chain(next.filter(|_| run.next.is_none())).collect();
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
    /// `None` if the lists forbid the action.
    fn after(&self, table: &Table, action: Action, next: Lookahead) -> Option<Self> {
        let mut stack = self.stack.clone();
        match action {
            Action::Shift(state) => {
                stack.push((state as usize, Vec::new()));
                return Some(Self { stack, next: None });
            }
            Action::Reduce(rule) => {
                let (production, mut list) = (&table.grammar.productions[rule as usize], Vec::new());
                for (child, (_, own)) in
                    production.right.iter().zip(stack.split_off(stack.len() - production.right.len()))
                {
                    let Some(child) = child.nonterminal() else { continue };
                    let rest = own.strip_suffix(&child.indices[..]).filter(|rest| child.inherits || rest.is_empty())?;
                    list.extend(rest);
                }
                list.extend(&production.left.indices);
                stack.push((table.goto(stack[stack.len() - 1].0, rule as usize), list));
            }
            _ if stack[1].1.is_empty() => {}
            _ => return None,
        }
        Some(Self { stack, next: Some(next) })
    }
}
