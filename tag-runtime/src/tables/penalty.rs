//! Weights as costs, which add where weights multiply. Lower is better.

use super::Wide;

/// The negated logarithm of a factor, in units of 2^-44. Whole numbers add exactly, so the order of derivations does
/// not depend on how an engine groups them.
#[inline]
pub(crate) fn penalty(factor: f64) -> i64 {
    const UNITS: f64 = (1u64 << 44) as f64;
    if factor == 1.0 { 0 } else { -libm::round(libm::log(factor) * UNITS) as i64 }
}

/// What the chart adds for one use of a rule with these factors. The chart has one number for an item, so a little
/// more for each rule stands in for the second key of a ranking: among equal weights, the fewest rules win.
pub fn rule_cost(factors: [f64; 2]) -> f64 {
    const PER_RULE: i64 = 16;
    (PER_RULE + penalty(factors[0]) + penalty(factors[1])) as f64
}

/// An entry of a table of weights, which is empty if all are one.
#[inline]
pub(super) fn factor(weights: &Wide, index: usize) -> f64 {
    if weights.is_empty() { 1.0 } else { f64::from_bits(weights.get(index)) }
}
