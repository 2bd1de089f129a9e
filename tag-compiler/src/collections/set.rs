//! A hash set that keeps its values in the order in which they came.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::Deref;

use super::ranks::{Ranks, hash};
use super::{Collection, Order};

/// As a slice it has each value at its rank.
#[derive(Clone)]
pub(crate) struct Set<T> {
    values: Vec<T>,
    ranks: Ranks,
}

impl<T: Hash + Eq> Set<T> {
    fn find<Key: Eq + ?Sized>(&self, hash: u32, value: &Key) -> Option<usize>
    where
        T: Borrow<Key>,
    {
        for rank in self.ranks.candidates(hash) {
            if self.values[rank].borrow() == value {
                return Some(rank);
            }
        }
        None
    }

    pub(crate) fn rank<Key: Hash + Eq + ?Sized>(&self, value: &Key) -> Option<usize>
    where
        T: Borrow<Key>,
    {
        self.find(hash(value), value)
    }

    pub(crate) fn contains<Key: Hash + Eq + ?Sized>(&self, value: &Key) -> bool
    where
        T: Borrow<Key>,
    {
        self.rank(value).is_some()
    }

    /// The rank of a value, which is added if it is new.
    pub(crate) fn intern(&mut self, value: T) -> usize {
        let hash = hash(&value);
        if let Some(rank) = self.find(hash, &value) {
            return rank;
        }
        self.values.push(value);
        self.ranks.push(hash)
    }

    /// Whether the value is new.
    pub(crate) fn insert(&mut self, value: T) -> bool {
        self.values.len() == self.intern(value)
    }

    pub(crate) fn into_sorted(mut self) -> Vec<T>
    where
        T: Ord,
    {
        self.values.order();
        self.values
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ranks: Ranks::default() }
    }
}

impl<T: fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.fmt(f)
    }
}

impl<T> Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<T: Hash + Eq> Collection<T> for Set<T> {
    fn add(&mut self, value: T) {
        self.intern(value);
    }
}

impl<T: Hash + Eq, const N: usize> From<[T; N]> for Set<T> {
    fn from(values: [T; N]) -> Self {
        let mut set = Self::default();
        set.add_all(values);
        set
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.into_iter()
    }
}
