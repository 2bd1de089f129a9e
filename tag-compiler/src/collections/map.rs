//! A hash map that keeps its entries in the order in which they came.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::Index;

use super::ranks::{Ranks, hash};
use super::{Collection, Order};

#[derive(Clone)]
pub(crate) struct Map<K, V> {
    entries: Vec<(K, V)>,
    ranks: Ranks,
}

impl<K, V> Map<K, V> {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries, each at its rank.
    pub(crate) fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, (K, V)> {
        self.entries.iter()
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    pub(crate) fn keys(&self) -> impl DoubleEndedIterator<Item = &K> + Clone {
        self.iter().map(|(key, _)| key)
    }

    pub(crate) fn values(&self) -> impl DoubleEndedIterator<Item = &V> + Clone {
        self.iter().map(|(_, value)| value)
    }

    pub(crate) fn into_values(self) -> impl Iterator<Item = V> {
        self.into_iter().map(|(_, value)| value)
    }

    /// The entries in the order of their keys.
    pub(crate) fn into_sorted(self) -> Vec<(K, V)>
    where
        K: Ord + Clone,
    {
        let mut entries = self.entries;
        entries.order_by(|(key, _)| key.clone());
        entries
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    fn find<Key: Eq + ?Sized>(&self, hash: u32, key: &Key) -> Option<usize>
    where
        K: Borrow<Key>,
    {
        for rank in self.ranks.candidates(hash) {
            if self.entries[rank].0.borrow() == key {
                return Some(rank);
            }
        }
        None
    }

    pub(crate) fn rank<Key: Hash + Eq + ?Sized>(&self, key: &Key) -> Option<usize>
    where
        K: Borrow<Key>,
    {
        self.find(hash(key), key)
    }

    pub(crate) fn contains_key<Key: Hash + Eq + ?Sized>(&self, key: &Key) -> bool
    where
        K: Borrow<Key>,
    {
        self.rank(key).is_some()
    }

    pub(crate) fn get<Key: Hash + Eq + ?Sized>(&self, key: &Key) -> Option<&V>
    where
        K: Borrow<Key>,
    {
        let Some(rank) = self.rank(key) else { return None };
        Some(&self.entries[rank].1)
    }

    pub(crate) fn get_key_value<Key: Hash + Eq + ?Sized>(&self, key: &Key) -> Option<&(K, V)>
    where
        K: Borrow<Key>,
    {
        self.entries.get(self.rank(key)?)
    }

    pub(crate) fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Some(rank) = self.rank(key) else { return None };
        Some(&mut self.entries[rank].1)
    }

    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let hash = hash(&key);
        Entry { rank: self.find(hash, &key), map: self, key, hash }
    }

    /// Gives the value that the key had. The key keeps its rank.
    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V> {
        let entry = self.entry(key);
        if let Some(rank) = entry.rank {
            return Some(std::mem::replace(&mut entry.map.entries[rank].1, value));
        }
        entry.or_insert(value);
        None
    }
}

/// A key that has been looked up.
pub(crate) struct Entry<'a, K, V> {
    map: &'a mut Map<K, V>,
    key: K,
    hash: u32,
    rank: Option<usize>,
}

impl<'a, K, V> Entry<'a, K, V> {
    pub(crate) fn or_insert(self, value: V) -> &'a mut V {
        let rank = match self.rank {
            Some(rank) => rank,
            None => {
                self.map.entries.push((self.key, value));
                self.map.ranks.push(self.hash)
            }
        };
        &mut self.map.entries[rank].1
    }

    pub(crate) fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        match self.rank {
            Some(rank) => &mut self.map.entries[rank].1,
            None => self.or_insert(make()),
        }
    }

    pub(crate) fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        if let Some(rank) = self.rank {
            return &mut self.map.entries[rank].1;
        }
        let value = make(&self.key);
        self.or_insert(value)
    }

    pub(crate) fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), ranks: Ranks::default() }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}

impl<K: Hash + Eq, V> Collection<(K, V)> for Map<K, V> {
    fn add(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl<K: Hash + Eq + Borrow<Key>, Key: Hash + Eq + ?Sized, V> Index<&Key> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Key) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}
