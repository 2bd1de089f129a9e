//! The hash table behind maps and sets.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// Finds entries by their hashes. It knows nothing of their type, so all maps share its code.
#[derive(Clone, Default)]
pub(super) struct Ranks(HashTable<(u32, u32)>);

impl Ranks {
    /// The ranks of the entries that may have this hash.
    pub(super) fn candidates(&self, hash: u32) -> impl Iterator<Item = usize> {
        self.0.iter_hash(Self::spread(hash)).filter(move |&&(own, _)| own == hash).map(|&(_, rank)| rank as usize)
    }

    /// Gives the next rank.
    pub(super) fn push(&mut self, hash: u32) -> usize {
        let rank = u32::try_from(self.0.len()).expect("the size limits keep maps below 2^32 entries");
        self.0.insert_unique(Self::spread(hash), (hash, rank), |&(own, _)| Self::spread(own));
        rank as usize
    }

    /// The table reads both ends of a hash.
    fn spread(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }
}

pub(super) fn hash<Key: Hash + ?Sized>(key: &Key) -> u32 {
    let mut hasher = FxHasher::default();
    key.hash(&mut hasher);
    let hash = hasher.finish();
    (hash ^ hash >> 32) as u32
}
