//! One stable sort for slices of every type: it sorts their positions.
//!
//! That is slower, so what grows with a large lexicon takes the standard sort.

use std::cmp::Ordering;

pub(crate) trait Order<T> {
    /// Like `sort`.
    fn order(&mut self)
    where
        T: Ord;

    /// Like `sort_by_cached_key`.
    fn order_by<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        swap_all(self, swaps(self.len(), &|first, second| self[first].cmp(&self[second])));
    }

    fn order_by<Key: Ord>(&mut self, mut key: impl FnMut(&T) -> Key) {
        let mut keys = Vec::with_capacity(self.len());
        for value in &*self {
            keys.push(key(value));
        }
        swap_all(self, swaps(keys.len(), &|first, second| keys[first].cmp(&keys[second])));
    }
}

fn swap_all<T>(values: &mut [T], swaps: Vec<usize>) {
    for (position, other) in swaps.into_iter().enumerate() {
        values.swap(position, other);
    }
}

/// The position with which each in turn must swap its value.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&first, &second| compare(first, second));
    for position in 0..len {
        // A value that stood further left has been swapped away.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn every_short_sequence_is_sorted_stably() {
        for code in 0..5_u32.pow(6) {
            let mut ours: Vec<_> = (0..6).map(|place| (code / 5_u32.pow(place) % 5, place)).collect();
            let mut standard = ours.clone();
            ours.order_by(|&(digit, _)| digit);
            standard.sort_by_key(|&(digit, _)| digit);
            assert_eq!(ours, standard);
        }
    }
}
