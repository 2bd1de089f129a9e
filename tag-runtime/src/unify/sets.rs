//! Sets of states. Most nodes of a forest share theirs with many others, so a whole edge usually costs one look-up.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::pool::Pool;
use super::states::{State, States};
use crate::limits::{Limit, Meter};
use crate::tables::{FeatureTables, Label, SlotOrder};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const EMPTY: Self = Self(0);
    /// It has only [`State::BLANK`].
    pub(super) const BLANK: Self = Self(1);
}

/// Above this size the memory is dropped between sentences.
const MOST_KEPT: usize = 8 << 20;

#[derive(Default)]
pub(super) struct Sets {
    pub(super) states: States,
    pool: Pool,
    /// The set of each state alone, once it is needed. These are most sets, and need no hashing.
    singles: Vec<Set>,
    products: HashMap<(Set, Set), Set, FxBuildHasher>,
    labels: HashMap<(Label, SlotOrder), Set, FxBuildHasher>,
    members: Vec<u32>,
    /// The size when this sentence began.
    kept: usize,
}

impl Sets {
    /// Call this before each sentence.
    pub(super) fn prepare(&mut self) {
        if self.size() == 0 || self.size() > MOST_KEPT {
            *self = Self { states: States::new(), ..Self::default() };
            self.pool.add(&[]);
            self.only(State::BLANK);
        }
        self.kept = self.size();
    }

    #[inline]
    fn size(&self) -> usize {
        self.states.size() + self.pool.size() + 4 * self.products.len()
    }

    /// What this sentence has added, in items of two words.
    #[inline]
    pub(super) fn growth(&self) -> usize {
        (self.size() - self.kept) / 2
    }

    pub(super) fn only(&mut self, state: State) -> Set {
        if self.singles.len() <= state.0 as usize {
            self.singles.resize(state.0 as usize + 1, Set::EMPTY);
        }
        let single = &mut self.singles[state.0 as usize];
        if *single == Set::EMPTY {
            *single = Set(self.pool.add(&[state.0]));
        }
        *single
    }

    #[inline]
    pub(super) fn len(&self, set: Set) -> usize {
        self.pool.get(set.0).len()
    }

    /// The members are sorted.
    #[inline]
    pub(super) fn member(&self, set: Set, rank: usize) -> State {
        State(self.pool.get(set.0)[rank])
    }

    #[inline]
    pub(super) fn contains(&self, set: Set, state: State) -> bool {
        self.pool.get(set.0).binary_search(&state.0).is_ok()
    }

    #[inline]
    pub(super) fn label(
        &mut self,
        tables: &FeatureTables,
        label: Label,
        order: SlotOrder,
        meter: &mut Meter,
    ) -> Result<Set, Limit> {
        if let Some(&known) = self.labels.get(&(label, order)) {
            return Ok(known);
        }
        let entrances = if order == SlotOrder::Preorder { &tables.preorder } else { &tables.outward };
        let state = match label {
            Label::NO_ADJUNCTION => Some(State::NO_ADJUNCTION),
            _ => self.states.begin(tables, entrances.get(label.index()), meter)?,
        };
        let set = state.map_or(Set::EMPTY, |state| self.only(state));
        self.labels.insert((label, order), set);
        Ok(set)
    }

    /// The states of a string of the first set followed by one of the second.
    #[inline]
    pub(super) fn product(
        &mut self,
        tables: &FeatureTables,
        first: Set,
        second: Set,
        meter: &mut Meter,
    ) -> Result<Set, Limit> {
        match (first, second) {
            (Set::EMPTY, _) | (_, Set::EMPTY) => Ok(Set::EMPTY),
            (Set::BLANK, only) | (only, Set::BLANK) => Ok(only),
            _ => self
                .products
                .get(&(first, second))
                .copied()
                .map_or_else(|| self.multiply(tables, first, second, meter), Ok),
        }
    }

    #[inline(never)]
    fn multiply(&mut self, tables: &FeatureTables, first: Set, second: Set, meter: &mut Meter) -> Result<Set, Limit> {
        self.members.clear();
        for &state in self.pool.get(first.0) {
            let fillings = self.pool.get(second.0);
            meter.spend(super::STEPS_PER_LOOK_UP * fillings.len(), self.growth() + self.members.len())?;
            for &filling in fillings {
                self.members
                    .extend(self.states.then(tables, State(state), State(filling), meter)?.map(|after| after.0));
            }
        }
        let product = self.intern_members();
        self.products.insert((first, second), product);
        Ok(product)
    }

    /// The union of some sets, which it may reorder.
    #[inline]
    pub(super) fn union(&mut self, sets: &mut [Set], meter: &mut Meter) -> Result<Set, Limit> {
        if let [] | [_] = sets {
            return Ok(sets.first().copied().unwrap_or(Set::EMPTY));
        }
        sets.sort_unstable();
        self.members.clear();
        for alike in sets.chunk_by(Set::eq) {
            self.members.extend_from_slice(self.pool.get(alike[0].0));
        }
        meter.spend(self.members.len(), self.members.len())?;
        Ok(self.intern_members())
    }

    fn intern_members(&mut self) -> Set {
        self.members.sort_unstable();
        self.members.dedup();
        match self.members[..] {
            [] => Set::EMPTY,
            [only] => self.only(State(only)),
            _ => Set(self.pool.intern(&self.members)),
        }
    }
}
