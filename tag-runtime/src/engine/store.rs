//! Storage for charts. All of it only grows within a column, so going back is truncating.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;

use rustc_hash::FxBuildHasher;

/// Storage that can forget its latest entries.
pub trait Arena {
    fn len(&self) -> usize;
    fn truncate(&mut self, len: usize);
}

impl<T> Arena for Vec<T> {
    fn len(&self) -> usize {
        self.len()
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

/// The head of a list in some [`Lists`], or a cursor within one.
#[derive(Debug)]
pub(super) struct List<T>(u32, PhantomData<T>);

impl<T> List<T> {
    pub(super) const EMPTY: Self = Self(u32::MAX, PhantomData);
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<T> {}

/// Linked lists that share one vector. A cursor does not see what is pushed after it was taken, so two antecedents
/// meet exactly once if each first joins its own list and then walks the other's.
#[derive(Clone, Debug)]
pub(super) struct Lists<T>(Vec<(T, List<T>)>);

impl<T: Copy> Lists<T> {
    #[inline]
    pub(super) fn push(&mut self, list: &mut List<T>, value: T) {
        self.0.push((value, *list));
        list.0 = self.0.len() as u32 - 1;
    }

    #[inline]
    pub(super) fn next(&self, cursor: &mut List<T>) -> Option<T> {
        let &(value, rest) = self.0.get(cursor.0 as usize)?;
        *cursor = rest;
        Some(value)
    }
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Arena for Lists<T> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

/// A hash map that numbers its entries.
///
/// Unlike the usual ones it is cleared in constant time. Charts clear theirs at every token, and one wide column
/// must not slow all the later ones.
#[derive(Clone, Debug)]
pub(super) struct Map<K, V> {
    entries: Vec<(K, V)>,
    /// `base` plus an entry's number, under linear probing. Anything below `base` is free.
    slots: Vec<u32>,
    base: u32,
}

impl<K: Copy + Eq + Hash, V> Map<K, V> {
    /// The number of the key's entry, or else the free slot for it.
    #[inline(always)]
    fn probe(&self, key: &K) -> Result<usize, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = FxBuildHasher.hash_one(key) as usize & mask;
        while let Some(number) = self.slots[slot].checked_sub(self.base) {
            if self.entries[number as usize].0 == *key {
                return Ok(number as usize);
            }
            slot = (slot + 1) & mask;
        }
        Err(slot)
    }

    #[inline]
    pub(super) fn find(&self, key: &K) -> Option<usize> {
        if self.entries.is_empty() { None } else { self.probe(key).ok() }
    }

    /// The number of the key's entry, and whether it had to be made.
    #[inline(always)]
    pub(super) fn entry(&mut self, key: K, make: impl FnOnce() -> V) -> (usize, bool) {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        match self.probe(&key) {
            Ok(number) => (number, false),
            Err(slot) => {
                self.slots[slot] = self.base + self.entries.len() as u32;
                self.entries.push((key, make()));
                (self.entries.len() - 1, true)
            }
        }
    }

    /// Adds an entry that nobody will look for, and so saves the hashing.
    #[inline]
    pub(super) fn append(&mut self, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.entries.len() - 1
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = alloc::vec![0; (2 * self.entries.len() + 1).next_power_of_two().max(16)];
        for number in 0..self.entries.len() {
            if let Err(slot) = self.probe(&self.entries[number].0) {
                self.slots[slot] = self.base + number as u32;
            }
        }
    }

    #[inline]
    pub(super) fn get(&self, number: usize) -> Option<&(K, V)> {
        self.entries.get(number)
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.base += self.entries.len() as u32;
        self.entries.clear();
        if self.base > u32::MAX / 2 {
            self.slots.fill(0);
            self.base = 1;
        }
    }
}

impl<K: Copy + Eq + Hash> Map<K, ()> {
    /// Whether the key is new.
    #[inline]
    pub(super) fn insert(&mut self, key: K) -> bool {
        self.entry(key, || ()).1
    }
}

impl<K, V> core::ops::Index<usize> for Map<K, V> {
    type Output = V;

    #[inline]
    fn index(&self, number: usize) -> &V {
        &self.entries[number].1
    }
}

impl<K, V> core::ops::IndexMut<usize> for Map<K, V> {
    #[inline]
    fn index_mut(&mut self, number: usize) -> &mut V {
        &mut self.entries[number].1
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: Vec::new(), base: 1 }
    }
}

impl<K: Copy + Eq + Hash, V> Arena for Map<K, V> {
    fn len(&self) -> usize {
        self.entries.len()
    }

    /// Freeing a slot is safe only because no later entry, which might have probed past it, stays.
    #[inline]
    fn truncate(&mut self, len: usize) {
        if len == 0 {
            return self.clear();
        }
        while self.entries.len() > len {
            let mask = self.slots.len() - 1;
            let (key, _) = self.entries.pop().expect("the map is not empty");
            let mut slot = FxBuildHasher.hash_one(key) as usize & mask;
            while self.slots[slot] != self.base + self.entries.len() as u32 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = 0;
        }
    }
}

/// Declares ids that index a vector of records.
macro_rules! ids {
    ($($id:ident => $record:ident;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $id(u32);

        impl $id {
            /// The id that the next record will have.
            #[inline]
            fn next(records: &[$record]) -> Self {
                Self(records.len() as u32)
            }

            #[inline]
            pub(super) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl core::ops::Index<$id> for alloc::vec::Vec<$record> {
            type Output = $record;

            #[inline]
            fn index(&self, id: $id) -> &$record {
                &self[id.index()]
            }
        }

        impl core::ops::IndexMut<$id> for alloc::vec::Vec<$record> {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $record {
                &mut self[id.index()]
            }
        }
    )*};
}
pub(super) use ids;
