//! The seeds of a property test, and their dice.

use crate::dice::Dice;

pub fn dice(seed: u64) -> Dice<'static> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Dice::new(std::iter::repeat_with(move || rng.u8(..)))
}

/// `TAG_SEEDS` multiplies the seeds.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("TAG_SEEDS").map_or(1, |scale| scale.parse().expect("TAG_SEEDS is a whole number"))
}
