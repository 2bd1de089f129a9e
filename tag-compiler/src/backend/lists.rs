//! Finite automata for the index lists of a LIG (Nederhof 1999, appendix A).
//!
//! *Inside* accepts at a nonterminal the lists with which it derives a string; *Outside*, those with which it is
//! reached from the start. Lists are spelt from the bottom up.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::normal::{Binary, Form, Normal};
use crate::ids::IdVec;
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{IndexId, ListOp, SymbolId};

/// An edge into a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Arc {
    /// From the start state: the list may be empty.
    Bottom,
    /// The list may be this index on a list of that nonterminal.
    Over(SymbolId, IndexId),
}

pub(super) struct ListAutomaton {
    pub(super) arcs: IdVec<SymbolId, IndexSet<Arc, FxBuildHasher>>,
}

/// `to` has the lists of `from`, changed by `op`, provided that `side` can have the empty list.
#[derive(Clone, Copy)]
struct Flow {
    from: Option<(ListOp, SymbolId)>,
    to: SymbolId,
    side: Option<SymbolId>,
}

impl ListAutomaton {
    pub(super) fn inside(grammar: &Normal, limits: &Limits) -> Result<Self, Exceeded> {
        let undo = |op| match op {
            ListOp::Keep => ListOp::Keep,
            ListOp::Push(index) => ListOp::Pop(index),
            ListOp::Pop(index) => ListOp::Push(index),
        };
        let flows = grammar.productions.iter().map(|&Binary { left, form, .. }| Flow {
            from: form.heir().map(|(op, heir)| (undo(op), heir)),
            to: left,
            side: form.side_nonterminal(),
        });
        Self::saturate(grammar.nonterminals.len(), flows, limits)
    }

    /// The grammar must be trimmed.
    pub(super) fn outside(grammar: &Normal, limits: &Limits) -> Result<Self, Exceeded> {
        let sides = grammar.productions.iter().filter_map(|production| production.form.side_nonterminal());
        let empty = sides.chain([grammar.start]).map(|to| Flow { from: None, to, side: None });
        let inherited = grammar.productions.iter().filter_map(|&Binary { left, form, .. }| {
            form.heir().map(|(op, to)| Flow { from: Some((op, left)), to, side: None })
        });
        Self::saturate(grammar.nonterminals.len(), empty.chain(inherited), limits)
    }

    fn saturate(nonterminals: usize, flows: impl Iterator<Item = Flow>, limits: &Limits) -> Result<Self, Exceeded> {
        let mut arcs = IdVec::filled(IndexSet::default(), nonterminals);
        let mut supersets = IdVec::filled(IndexSet::<SymbolId, FxBuildHasher>::default(), nonterminals);
        let mut poppers: FxHashMap<(SymbolId, IndexId), Vec<SymbolId>> = FxHashMap::default();
        let mut blocked = IdVec::filled(Vec::new(), nonterminals);
        let (mut flows, mut found, mut steps): (Vec<_>, Vec<(SymbolId, Arc)>, _) = (flows.collect(), Vec::new(), 0);
        let keep = |from, to| Flow { from: Some((ListOp::Keep, from)), to, side: None };
        loop {
            if let Some(flow @ Flow { from, to, side }) = flows.pop() {
                match (side, from) {
                    (Some(side), _) => blocked[side].push(Flow { side: None, ..flow }),
                    (_, None) => found.push((to, Arc::Bottom)),
                    (_, Some((ListOp::Push(index), from))) => found.push((to, Arc::Over(from, index))),
                    // Pops have no side, so all of them are filed before any arc is found.
                    (_, Some((ListOp::Pop(index), from))) => poppers.entry((from, index)).or_default().push(to),
                    (_, Some((ListOp::Keep, from))) => {
                        if supersets[from].insert(to) {
                            found.extend(arcs[from].iter().map(|&arc| (to, arc)));
                        }
                    }
                }
            } else if let Some((symbol, arc)) = found.pop() {
                if arcs[symbol].insert(arc) {
                    found.extend(supersets[symbol].iter().map(|&to| (to, arc)));
                    match arc {
                        Arc::Bottom => flows.append(&mut blocked[symbol]),
                        Arc::Over(below, index) => {
                            flows
                                .extend(poppers.get(&(symbol, index)).into_iter().flatten().map(|&to| keep(below, to)));
                        }
                    }
                }
            } else {
                return Ok(Self { arcs });
            }
            steps += 1;
            limits.check(Limit::Transitions, steps)?;
        }
    }

    /// For each production, whether some derivation of a sentence uses it. `self` is the grammar's Inside.
    ///
    /// An arc says that a nonterminal derives the arc's source, so tracing back why arcs hold finds the productions.
    pub(super) fn useful_productions(&self, grammar: &Normal, limits: &Limits) -> Result<Vec<bool>, Exceeded> {
        let holds = |&(symbol, arc): &(SymbolId, Arc)| self.arcs[symbol].contains(&arc);
        let by_left = grammar.by_left();
        let (mut useful, mut seen, mut steps) = (vec![false; grammar.productions.len()], FxHashSet::default(), 0);
        let mut goals = vec![(grammar.start, Arc::Bottom)];
        while let Some((symbol, arc)) = goals.pop() {
            if !seen.insert((symbol, arc)) {
                continue;
            }
            for &number in &by_left[symbol] {
                let form = grammar.productions[number].form;
                let side = form.side_nonterminal().map(|side| (side, Arc::Bottom));
                let mut prove = |premises: &[(SymbolId, Arc)]| {
                    steps += 1;
                    if premises.iter().chain(&side).all(holds) {
                        useful[number] = true;
                        goals.extend(premises.iter().chain(&side));
                    }
                };
                match form {
                    Form::Leaf(_) if arc == Arc::Bottom => prove(&[]),
                    Form::Unit(ListOp::Pop(index), heir) if arc == Arc::Over(heir, index) => prove(&[]),
                    Form::Leaf(_) | Form::Unit(ListOp::Pop(_), _) => {}
                    Form::Unit(ListOp::Keep, heir) | Form::Left(_, heir) | Form::Right(heir, _) => {
                        prove(&[(heir, arc)])
                    }
                    Form::Unit(ListOp::Push(pushed), heir) => {
                        for &top in &self.arcs[heir] {
                            if let Arc::Over(below, index) = top
                                && index == pushed
                            {
                                prove(&[(heir, top), (below, arc)]);
                            }
                        }
                    }
                }
            }
            limits.check(Limit::Transitions, steps)?;
        }
        Ok(useful)
    }
}
