//! Finite automata for the index lists of a LIG (Nederhof 1999, appendix A).
//!
//! *Inside* accepts at a nonterminal the lists with which it derives a string; *Outside*, those with which it is
//! reached from the start. Lists are spelt from the bottom up.
//!
//! A nonterminal with an arc for each of n indices often hands them all to n others. So arcs stay with the
//! nonterminal that first has them, their *holder*, and the others only know whose arcs they share.

use super::normal::{Binary, Form, Normal};
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::ids::IdVec;
use crate::limits::{Exceeded, Limits};
use crate::model::{IndexId, ListOp, SymbolId};

/// Some of the lists of a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Share {
    /// The empty list.
    Bottom,
    /// Those that the arcs of this holder lead to.
    Of(SymbolId),
}

/// `holder` has the lists of `below`, with `index` on top.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub(super) below: SymbolId,
    pub(super) index: IndexId,
    pub(super) holder: SymbolId,
    /// The number of the production that makes it so.
    production: usize,
}

pub(super) struct Lists {
    pub(super) shares: IdVec<SymbolId, Set<Share>>,
    /// For each nonterminal, some that have all its lists. All others that do are reached through them.
    pub(super) supersets: IdVec<SymbolId, Set<SymbolId>>,
    /// The arcs that each nonterminal holds, sorted by index.
    pub(super) held: IdVec<SymbolId, Vec<Held>>,
}

/// `to` has the lists of `from`, changed by `op`, provided that `side` can have the empty list.
#[derive(Clone, Copy)]
struct Flow {
    from: Option<(ListOp, SymbolId)>,
    to: SymbolId,
    side: Option<SymbolId>,
}

/// The run of a sorted slice that has one index.
fn with_index<T>(sorted: &[T], index: IndexId, key: impl Fn(&T) -> IndexId) -> &[T] {
    let rest = &sorted[sorted.partition_point(|entry| key(entry) < index)..];
    &rest[..rest.partition_point(|entry| key(entry) == index)]
}

impl Lists {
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

    fn saturate(nonterminals: usize, all: impl Iterator<Item = Flow>, limits: &Limits) -> Result<Self, Exceeded> {
        let (mut held, mut pops) = (IdVec::filled(Vec::new(), nonterminals), IdVec::filled(Vec::new(), nonterminals));
        let (mut flows, mut found) = (Vec::new(), Vec::new());
        // Pushes and pops have no side, so they hold from the start.
        for (production, flow) in all.enumerate() {
            match flow.from {
                Some((ListOp::Push(index), below)) => {
                    held[flow.to].push(Held { below, index, holder: flow.to, production });
                    found.push((flow.to, Share::Of(flow.to)));
                }
                Some((ListOp::Pop(index), from)) => pops[from].push((index, flow.to)),
                Some((ListOp::Keep, _)) | None => flows.push(flow),
            }
        }
        held.iter_mut().for_each(|arcs| arcs.order_by(|arc| arc.index));
        pops.iter_mut().for_each(|pops| pops.order());

        let mut shares = IdVec::filled(Set::default(), nonterminals);
        let mut supersets = IdVec::filled(Set::default(), nonterminals);
        let (mut blocked, mut steps) = (IdVec::filled(Vec::new(), nonterminals), 0);
        let keep = |from, to| Flow { from: Some((ListOp::Keep, from)), to, side: None };
        loop {
            if let Some(flow @ Flow { from, to, side }) = flows.pop() {
                match (side, from) {
                    (Some(side), _) => blocked[side].push(Flow { side: None, ..flow }),
                    (_, None) => found.push((to, Share::Bottom)),
                    (_, Some((_, from))) => {
                        if supersets[from].insert(to) {
                            found.add_all(shares[from].iter().map(|&share| (to, share)));
                        }
                    }
                }
            } else if let Some((symbol, share)) = found.pop() {
                if shares[symbol].insert(share) {
                    found.add_all(supersets[symbol].iter().map(|&to| (to, share)));
                    match share {
                        Share::Bottom => flows.append(&mut blocked[symbol]),
                        // The shorter list is looked up in the longer.
                        Share::Of(holder) if held[holder].len() < pops[symbol].len() => {
                            for arc in &held[holder] {
                                let undoing = with_index(&pops[symbol], arc.index, |pop| pop.0);
                                flows.add_all(undoing.iter().map(|&(_, to)| keep(arc.below, to)));
                            }
                        }
                        Share::Of(holder) => {
                            for &(index, to) in &pops[symbol] {
                                let undone = with_index(&held[holder], index, |arc| arc.index);
                                flows.add_all(undone.iter().map(|arc| keep(arc.below, to)));
                            }
                        }
                    }
                }
            } else {
                return Ok(Self { shares, supersets, held });
            }
            steps += 1;
            limits.check_lists(steps)?;
        }
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = Held> {
        self.held.iter().flatten().copied()
    }

    /// For each production, whether some derivation of a sentence uses it. `self` is the grammar's Inside.
    ///
    /// A share says that a nonterminal derives its holder, so tracing back why shares hold finds the productions.
    pub(super) fn useful_productions(&self, grammar: &Normal, limits: &Limits) -> Result<Vec<bool>, Exceeded> {
        let holds = |&(symbol, share): &(SymbolId, Share)| self.shares[symbol].contains(&share);
        let mut by_index = Map::<_, Vec<_>>::default();
        self.arcs().for_each(|arc| by_index.entry(arc.index).or_default().push(arc));
        // Pops are found from the pushes that they undo.
        let mut by_left = grammar.by_left();
        let is_pop = |number: usize| matches!(grammar.productions[number].form, Form::Unit(ListOp::Pop(_), _));
        by_left.iter_mut().for_each(|numbers| numbers.retain(|&number| !is_pop(number)));

        let (mut useful, mut seen, mut steps) = (vec![false; grammar.productions.len()], Set::default(), 0);
        let mut goals = vec![(grammar.start, Share::Bottom)];
        while let Some((symbol, share)) = goals.pop() {
            if !seen.insert((symbol, share)) {
                continue;
            }
            for &number in &by_left[symbol] {
                let form = grammar.productions[number].form;
                let side = form.side_nonterminal().map(|side| (side, Share::Bottom));
                let mut prove = |premises: &[(SymbolId, Share)], pop: Option<usize>| {
                    steps += 1;
                    if premises.iter().chain(&side).all(holds) {
                        pop.into_iter().chain([number]).for_each(|used| useful[used] = true);
                        goals.add_all(premises.iter().chain(&side).copied());
                    }
                };
                match form {
                    Form::Leaf(_) if share == Share::Bottom => prove(&[], None),
                    Form::Leaf(_) | Form::Unit(ListOp::Pop(_), _) => {}
                    Form::Unit(ListOp::Keep, heir) | Form::Left(_, heir) | Form::Right(heir, _) => {
                        prove(&[(heir, share)], None)
                    }
                    Form::Unit(ListOp::Push(index), heir) => {
                        let undo = |arc: &Held| {
                            prove(&[(heir, Share::Of(arc.holder)), (arc.below, share)], Some(arc.production))
                        };
                        match by_index.get(&index).map_or(&[][..], Vec::as_slice) {
                            arcs if arcs.len() <= self.shares[heir].len() => arcs.iter().for_each(undo),
                            _ => self
                                .holders(heir)
                                .flat_map(|arcs| with_index(arcs, index, |arc| arc.index))
                                .for_each(undo),
                        }
                    }
                }
            }
            limits.check_lists(steps)?;
        }
        Ok(useful)
    }

    /// The arcs of each holder that a nonterminal shares.
    fn holders(&self, symbol: SymbolId) -> impl Iterator<Item = &[Held]> {
        self.shares[symbol].iter().filter_map(|&share| match share {
            Share::Bottom => None,
            Share::Of(holder) => Some(&self.held[holder][..]),
        })
    }
}

/// An edge into a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Arc {
    /// From the start state: the list may be empty.
    Bottom,
    /// The list may be this index on a list of that nonterminal.
    Over(SymbolId, IndexId),
}

/// [`Lists`] with the arcs of each nonterminal written out, which can take quadratic room.
pub(super) struct ListAutomaton {
    pub(super) arcs: IdVec<SymbolId, Set<Arc>>,
}

impl ListAutomaton {
    pub(super) fn inside(grammar: &Normal, limits: &Limits) -> Result<Self, Exceeded> {
        /// What an arc counts for, with all that is made of it later.
        const STEPS_PER_ARC: usize = 8;
        let lists = Lists::inside(grammar, limits)?;
        let size: usize = lists.shares.ids().flat_map(|symbol| lists.holders(symbol)).map(<[_]>::len).sum();
        limits.check_lists(size.saturating_mul(STEPS_PER_ARC))?;
        let arcs = lists.shares.enumerate().map(|(symbol, shares)| {
            let over = lists.holders(symbol).flatten().map(|arc| Arc::Over(arc.below, arc.index));
            shares.contains(&Share::Bottom).then_some(Arc::Bottom).into_iter().chain(over).gather()
        });
        Ok(Self { arcs: arcs.gather() })
    }
}
