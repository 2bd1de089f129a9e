//! Interned lists of words.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers distinct lists in the order in which they come.
#[derive(Default)]
pub(super) struct Pool {
    words: Vec<u32>,
    ends: Vec<u32>,
    /// The hash and number of each list.
    index: HashTable<(u32, u32)>,
}

impl Pool {
    #[inline]
    pub(super) fn get(&self, list: u32) -> &[u32] {
        let start = list.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.words[start as usize..self.ends[list as usize] as usize]
    }

    pub(super) fn intern(&mut self, words: &[u32]) -> u32 {
        // The table reads both ends of a hash.
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one(words) as u32;
        if let Some(&(_, list)) =
            self.index.find(widen(hash), |&(other, list)| other == hash && self.get(list) == words)
        {
            return list;
        }
        let list = self.add(words);
        self.index.insert_unique(widen(hash), (hash, list), |&(hash, _)| widen(hash));
        list
    }

    /// Numbers a list that will never be interned.
    #[inline]
    pub(super) fn add(&mut self, words: &[u32]) -> u32 {
        self.words.extend_from_slice(words);
        self.ends.push(self.words.len() as u32);
        self.ends.len() as u32 - 1
    }

    /// The words held.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.words.len()
    }
}
