//! The purity decision and the purity transform (Nederhof 1999, appendix A).
//!
//! A LIG is *pure* if each nonterminal derives a string with every list with which it can be reached. A top-down
//! automaton for a pure grammar never enters a dead end, so it stops at exactly the first wrong token.

use super::lists::{Held, Lists, Share};
use super::normal::{Binary, Form, Normal};
use crate::collections::{Collection, Gather, Map, Set};
use crate::ids::{IdVec, Interner, ids};
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{IndexId, ListOp, SymbolId};

ids! {
    /// The set `K` of the nonterminals that derive a string with some list.
    SetId;
}

/// The set of the empty list.
const K0: SetId = SetId(0);

/// The subset construction on Inside, done on demand.
struct Subsets<'a> {
    inside: Lists,
    arcs: Map<IndexId, Vec<Held>>,
    sets: Interner<SetId, Vec<SymbolId>>,
    steps: Map<(SetId, IndexId), SetId>,
    /// The set of all that share the arcs of some holders. Many indices lead to the same holders.
    closures: Map<Vec<SymbolId>, SetId>,
    members: usize,
    limits: &'a Limits,
}

impl<'a> Subsets<'a> {
    fn new(inside: Lists, limits: &'a Limits) -> Self {
        let mut arcs: Map<_, Vec<_>> = Map::default();
        inside.arcs().for_each(|arc| arcs.entry(arc.index).or_default().push(arc));
        let mut sets = Interner::default();
        sets.intern(with_empty_list(&inside).gather());
        Self { inside, arcs, sets, steps: Map::default(), closures: Map::default(), members: 0, limits }
    }

    fn contains(&self, set: SetId, symbol: SymbolId) -> bool {
        self.sets[set].binary_search(&symbol).is_ok()
    }

    /// The set of a list after `index` is pushed on it.
    fn step(&mut self, set: SetId, index: IndexId) -> Result<SetId, Exceeded> {
        if let Some(&known) = self.steps.get(&(set, index)) {
            return Ok(known);
        }
        let arcs = self.arcs.get(&index).into_iter().flatten();
        let mut holders: Vec<_> = arcs.filter(|arc| self.contains(set, arc.below)).map(|arc| arc.holder).gather();
        holders.dedup();
        self.members += holders.len();
        let next = *self.closures.entry(holders).or_insert_with_key(|holders| {
            let (mut reached, mut pending): (Set<_>, _) = (holders.iter().copied().gather(), holders.clone());
            while let Some(symbol) = pending.pop() {
                pending.add_all(
                    self.inside.supersets[symbol].iter().filter(|&&superset| reached.insert(superset)).copied(),
                );
            }
            let members = reached.into_sorted();
            self.members += members.len();
            self.sets.intern(members)
        });
        self.steps.insert((set, index), next);
        self.limits.check(Limit::PurityStates, self.sets.len())?;
        self.limits.check_lists(self.members)?;
        Ok(next)
    }
}

fn with_empty_list(lists: &Lists) -> impl Iterator<Item = SymbolId> {
    lists.shares.enumerate().filter(|(_, shares)| shares.contains(&Share::Bottom)).map(|(symbol, _)| symbol)
}

/// A pure grammar with the same derivations, or `None` if this one is pure. It must be trimmed.
pub(super) fn purify(grammar: &Normal, limits: &Limits) -> Result<Option<Normal>, Exceeded> {
    let mut subsets = Subsets::new(Lists::inside(grammar, limits)?, limits);
    if accepts_all(&Lists::outside(grammar, limits)?, &mut subsets)? {
        return Ok(None);
    }
    transform(grammar, &mut subsets).map(Some)
}

/// If the grammar is not trimmed, it may be called impure although it is pure.
pub(super) fn is_pure(grammar: &Normal, limits: &Limits) -> Result<bool, Exceeded> {
    accepts_all(&Lists::outside(grammar, limits)?, &mut Subsets::new(Lists::inside(grammar, limits)?, limits))
}

/// Runs Inside on all the lists of Outside.
fn accepts_all(outside: &Lists, subsets: &mut Subsets) -> Result<bool, Exceeded> {
    let mut successors = IdVec::filled(Vec::new(), outside.shares.len());
    outside.arcs().for_each(|arc| successors[arc.below].push((arc.index, arc.holder)));
    let mut pending: Vec<_> = with_empty_list(outside).map(|symbol| (symbol, K0)).gather();
    let mut seen: Set<_> = pending.iter().copied().gather();
    while let Some((symbol, set)) = pending.pop() {
        if !subsets.contains(set, symbol) {
            return Ok(false);
        }
        for &(index, next) in &successors[symbol] {
            let pair = (next, subsets.step(set, index)?);
            pending.add_all(seen.insert(pair).then_some(pair));
        }
        pending.add_all(outside.supersets[symbol].iter().map(|&next| (next, set)).filter(|&pair| seen.insert(pair)));
        subsets.limits.check_lists(seen.len())?;
    }
    Ok(true)
}

/// The pushes that make lists of one set with one index on top, and the pops that undo them.
#[derive(Default)]
struct Top {
    /// The sets of the lists below.
    under: Vec<SetId>,
    /// The new left side and the old production of each pop.
    pops: Vec<(SymbolId, Binary)>,
}

/// Pairs each nonterminal with the set of its list, and each index with the set of the list below it. A production is
/// kept only where its children are in their sets.
fn transform(grammar: &Normal, subsets: &mut Subsets) -> Result<Normal, Exceeded> {
    let by_left = grammar.by_left();
    let mut nonterminals: Interner<SymbolId, (SymbolId, SetId)> = Interner::default();
    let mut indices: Interner<IndexId, (IndexId, SetId)> = Interner::default();
    let mut tops: Map<(IndexId, SetId), Top> = Map::default();
    let mut productions = Vec::new();
    let start = nonterminals.intern((grammar.start, K0));
    let mut left = start;
    while (left.0 as usize) < nonterminals.len() {
        let (symbol, set) = nonterminals[left];
        // Each is a new left side, an old production, the set for its heir, and the set that goes with its index.
        let mut candidates = Vec::new();
        for production in by_left[symbol].iter().map(|&number| grammar.productions[number]) {
            match production.form.heir() {
                None if set != K0 => {}
                None | Some((ListOp::Keep, _)) => candidates.push((left, production, set, set)),
                Some((ListOp::Push(index), heir)) => {
                    let above = subsets.step(set, index)?;
                    candidates.push((left, production, above, set));
                    let top = tops.entry((index, above)).or_default();
                    if subsets.contains(above, heir) && !top.under.contains(&set) {
                        top.under.push(set);
                        candidates.add_all(top.pops.iter().map(|&(left, pop)| (left, pop, set, set)));
                    }
                }
                Some((ListOp::Pop(index), _)) => {
                    let top = tops.entry((index, set)).or_default();
                    top.pops.push((left, production));
                    candidates.add_all(top.under.iter().map(|&below| (left, production, below, below)));
                }
            }
        }
        for (left, Binary { mut form, label, .. }, set, below) in candidates {
            let (side, heir) = (form.side_nonterminal(), form.heir().map(|(_, heir)| heir));
            if side.is_some_and(|side| !subsets.contains(K0, side))
                || heir.is_some_and(|heir| !subsets.contains(set, heir))
            {
                continue;
            }
            form = side.map_or(form, |side| form.with_side(nonterminals.intern((side, K0))));
            form = heir.map_or(form, |heir| form.with_heir(nonterminals.intern((heir, set))));
            if let Form::Unit(ListOp::Push(index) | ListOp::Pop(index), _) = &mut form {
                *index = indices.intern((*index, below));
            }
            productions.push(Binary { left, form, label });
        }
        subsets.limits.check(Limit::PurityStates, nonterminals.len())?;
        subsets.limits.check(Limit::Transitions, productions.len())?;
        left.0 += 1;
    }
    Ok(Normal {
        nonterminals: nonterminals
            .iter()
            .map(|&(symbol, set)| format!("{}_k{}", grammar.nonterminals[symbol], set.0))
            .gather(),
        indices: indices.iter().map(|&(index, set)| format!("{}_k{}", grammar.indices[index], set.0)).gather(),
        start,
        productions,
    })
}
