//! The grammar of an L-LIA or R-LIA.

use super::{Converted, Productions, group, reading};
use crate::backend::grammar::{Grammar, bare, heir};
use crate::collections::Gather;
use crate::ids::{Id, Interner};
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{Automaton, ChildKind, Heir, IndexId, LeftForm, ListOp, RightForm, SymbolId, Transition};

/// A grammar whose nonterminal `(X, Y)` derives what a stack cell reads on its way from `X` to `Y`.
pub(super) struct Pairs<'a> {
    automaton: &'a Automaton,
    limits: &'a Limits,
    pairs: Interner<SymbolId, [SymbolId; 2]>,
    productions: Productions,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(automaton: &'a Automaton, limits: &'a Limits) -> Self {
        let mut pairs = Interner::default();
        pairs.intern([automaton.start, automaton.end]);
        Self { automaton, limits, pairs, productions: Productions::default() }
    }

    /// `(X, Y)[.. top]`, or with `inherits` false `(X, Y)[]`.
    fn child(&mut self, pair: [SymbolId; 2], inherits: bool, top: Option<IndexId>) -> Option<ChildKind> {
        let symbol = self.pairs.intern(pair);
        Some(ChildKind::Nonterminal(if inherits { heir(symbol, top) } else { bare(symbol) }))
    }

    /// Calls `expand` on each pair that the start reaches.
    fn finish(mut self, mut expand: impl FnMut(&mut Self, SymbolId, [SymbolId; 2])) -> Result<Converted, Exceeded> {
        let mut left = SymbolId(0);
        while left.index() < self.pairs.len() {
            let pair @ [first, last] = self.pairs[left];
            if first == last {
                self.productions.add(bare(left), [], [None; 2]);
            }
            expand(&mut self, left, pair);
            self.limits.check(Limit::Transitions, self.productions.all.len())?;
            left.0 += 1;
        }
        let names = &self.automaton.symbols;
        let nonterminals =
            self.pairs.iter().map(|&[first, last]| format!("{}_to_{}", names[first], names[last])).gather();
        let indices = self.automaton.index_names().iter().cloned().gather();
        let Productions { all: productions, uses } = self.productions;
        Ok((Grammar { nonterminals, indices, start: SymbolId(0), productions }, uses))
    }

    /// By the first transition of the cell; the list is the one that it starts with (Alonso et al. 2000).
    pub(super) fn of_left(self, transitions: &[Transition<LeftForm>]) -> Result<Converted, Exceeded> {
        let by_source = group(transitions, |form| match *form {
            LeftForm::Swap { from, .. } | LeftForm::Call { from, .. } => Some(from),
            LeftForm::Return { .. } => None,
        });
        let returns =
            group(transitions, |form| if let LeftForm::Return { lower, .. } = *form { Some(lower) } else { None });
        self.finish(|grammar, left, [first, last]| {
            for transition in by_source.get(&first).into_iter().flatten() {
                match transition.form {
                    LeftForm::Swap { op, to, .. } => {
                        let (popped, pushed) = match op {
                            ListOp::Keep => (None, None),
                            ListOp::Push(index) => (None, Some(index)),
                            ListOp::Pop(index) => (Some(index), None),
                        };
                        let rest = grammar.child([to, last], true, pushed);
                        grammar.productions.add(
                            heir(left, popped),
                            [reading(transition.read), rest],
                            [transition.label, None],
                        );
                    }
                    LeftForm::Call { lower, upper: entry, heir: side, .. } => {
                        for back in returns.get(&lower).into_iter().flatten() {
                            let LeftForm::Return { upper: exit, to, .. } = back.form else { continue };
                            let above = grammar.child([entry, exit], side == Heir::Upper, None);
                            let rest = grammar.child([to, last], side == Heir::Lower, None);
                            let right = [reading(transition.read), above, reading(back.read), rest];
                            grammar.productions.add(heir(left, None), right, [transition.label, back.label]);
                        }
                    }
                    LeftForm::Return { .. } => {}
                }
            }
        })
    }

    /// By the last transition of the cell; the list is the one that it ends with (Nederhof 1999).
    pub(super) fn of_right(self, transitions: &[Transition<RightForm>]) -> Result<Converted, Exceeded> {
        let by_target = group(transitions, |form| match *form {
            RightForm::Swap { to, .. } | RightForm::Pop { to, .. } => Some(to),
            RightForm::Push { .. } => None,
        });
        let pushes =
            group(transitions, |form| if let RightForm::Push { lower, .. } = *form { Some(lower) } else { None });
        self.finish(|grammar, left, [first, last]| {
            for transition in by_target.get(&last).into_iter().flatten() {
                match transition.form {
                    RightForm::Swap { from, take, put, .. } => {
                        let before = grammar.child([first, from], true, take);
                        grammar.productions.add(
                            heir(left, put),
                            [before, reading(transition.read)],
                            [transition.label, None],
                        );
                    }
                    RightForm::Pop { lower, upper: exit, heir: side, take, put, .. } => {
                        for push in pushes.get(&lower).into_iter().flatten() {
                            let RightForm::Push { from, upper: entry, .. } = push.form else { continue };
                            let before = grammar.child([first, from], side == Heir::Lower, take);
                            let above = grammar.child([entry, exit], side == Heir::Upper, take);
                            let right = [before, reading(push.read), above, reading(transition.read)];
                            grammar.productions.add(heir(left, put), right, [push.label, transition.label]);
                        }
                    }
                    RightForm::Push { .. } => {}
                }
            }
        })
    }
}
