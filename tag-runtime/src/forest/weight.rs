//! Weights that do not underflow.

use core::cmp::Ordering;
use core::f64::consts::{LN_2, LN_10};
use core::fmt;

/// A number above zero with the precision of an `f64` and a far wider range: a product of a million small
/// probabilities does not round to zero.
///
/// It displays like `0.25`, or with an exponent if it is very large or small: `1.500000e-30103`.
#[derive(Clone, Copy, PartialEq)]
pub struct Weight {
    /// From 0.5 up to 1.
    fraction: f64,
    exponent: i64,
}

impl Weight {
    pub(crate) const ONE: Self = Self { fraction: 0.5, exponent: 1 };

    pub(crate) fn new(factor: f64) -> Self {
        Self::scaled(factor, 0)
    }

    /// The product of some factors.
    pub(crate) fn of(factors: impl IntoIterator<Item = f64>) -> Self {
        factors.into_iter().filter(|&factor| factor != 1.0).map(Self::new).fold(Self::ONE, Self::times)
    }

    fn scaled(value: f64, exponent: i64) -> Self {
        let (fraction, more) = libm::frexp(value);
        Self { fraction, exponent: exponent.saturating_add(more.into()) }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        Self::scaled(self.fraction * other.fraction, self.exponent.saturating_add(other.exponent))
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let (high, low) = if self > other { (self, other) } else { (other, self) };
        Self::scaled(high.fraction + shift(low.fraction, low.exponent.saturating_sub(high.exponent)), high.exponent)
    }

    /// The nearest `f64`, which is zero or infinite if the weight is beyond its range.
    pub fn to_f64(self) -> f64 {
        shift(self.fraction, self.exponent)
    }

    /// The natural logarithm, which is always finite.
    pub fn ln(self) -> f64 {
        match self.to_f64() {
            value if value.is_normal() => libm::log(value),
            _ => libm::log(self.fraction) + self.exponent as f64 * LN_2,
        }
    }
}

fn shift(value: f64, exponent: i64) -> f64 {
    libm::ldexp(value, exponent.clamp(-4096, 4096) as i32)
}

impl Eq for Weight {}

impl Ord for Weight {
    fn cmp(&self, other: &Self) -> Ordering {
        self.exponent.cmp(&other.exponent).then(self.fraction.total_cmp(&other.fraction))
    }
}

impl PartialOrd for Weight {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.to_f64();
        if (1e-9..1e16).contains(&value) {
            return fmt::Display::fmt(&value, f);
        } else if value.is_normal() {
            return fmt::LowerExp::fmt(&value, f);
        }
        let decimal_log = self.ln() / LN_10;
        let digits = f.precision().unwrap_or(6);
        // A mantissa that would be rounded to ten begins the next power.
        let exponent = libm::floor(decimal_log - libm::log10(1.0 - 0.05 * libm::exp10(-(digits as f64))));
        write!(f, "{:.digits$}e{exponent}", libm::exp10(decimal_log - exponent))
    }
}

impl fmt::Debug for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
