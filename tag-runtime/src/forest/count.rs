//! The number of derivations in a forest.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::{Graph, Node, Part};

/// A number of derivations. It displays as all its digits, or as `infinite`.
///
/// It is exact up to 10^5,000,000. A few rules that each double an empty string can give a number that no memory
/// holds, so a greater one displays as `more than 10^5000000`.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Count(Size);

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Size {
    /// Below [`OVERFLOW`].
    Small(u128),
    Large(BigUint),
    Vast,
    Infinite,
}

const OVERFLOW: u128 = u128::MAX;
/// Two to this power is just above 10^5,000,000.
const MOST_BITS: u64 = 16_609_641;

impl Count {
    pub(crate) fn of(graph: &Graph) -> Self {
        if graph.is_cyclic() {
            return Self(Size::Infinite);
        } else if !graph.is_ambiguous() {
            return Self(Size::Small(1));
        }
        let mut counts = vec![0; graph.order().len()];
        for &node in graph.order() {
            let count = |part: Part| part.child().map_or(1, |child| counts[child.index()]);
            let products = graph.edges(node).iter().map(|&[left, right]| multiply(count(left), count(right)));
            counts[node.index()] = products.fold(0, u128::saturating_add);
        }
        Self(match counts[graph.root().index()] {
            OVERFLOW => count_large(graph, &counts).map_or(Size::Vast, Size::Large),
            count => Size::Small(count),
        })
    }

    /// Whether a cycle gives infinitely many derivations.
    pub fn is_infinite(&self) -> bool {
        self.0 == Size::Infinite
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Size::Small(count) => count.try_into().ok(),
            _ => None,
        }
    }
}

#[inline]
fn multiply(left: u128, right: u128) -> u128 {
    if (left | right) >> 64 == 0 { left as u64 as u128 * right as u64 as u128 } else { left.saturating_mul(right) }
}

/// Counts again at the nodes that overflowed. A number is dropped after its last use, or memory would be quadratic.
#[cold]
fn count_large(graph: &Graph, small: &[u128]) -> Option<BigUint> {
    let overflowed = || graph.order().iter().copied().filter(|node| small[node.index()] == OVERFLOW);
    let children = |node| graph.edges(node).as_flattened().iter().filter_map(|part| part.child());
    let mut last_user = vec![graph.root(); small.len()];
    for node in overflowed() {
        children(node).for_each(|child| last_user[child.index()] = node);
    }
    let mut large: Vec<BigUint> = vec![BigUint::ZERO; small.len()];
    for node in overflowed() {
        let count = |part: Part| match part.child().map(Node::index) {
            Some(child) if small[child] == OVERFLOW => Err(&large[child]),
            child => Ok(child.map_or(1, |child| small[child])),
        };
        let mut sum = BigUint::ZERO;
        for edge in graph.edges(node) {
            match edge.map(count) {
                [Ok(1), Err(large)] | [Err(large), Ok(1)] => sum += large,
                [Ok(small), Err(large)] | [Err(large), Ok(small)] => sum += large * small,
                [Ok(left), Ok(right)] => sum += BigUint::from(left) * right,
                [Err(left), Err(right)] if left.bits() + right.bits() > MOST_BITS + 1 => return None,
                [Err(left), Err(right)] => sum += left * right,
            }
        }
        if sum.bits() > MOST_BITS {
            return None;
        }
        large[node.index()] = sum;
        for child in children(node).filter(|child| last_user[child.index()] == node) {
            large[child.index()] = BigUint::ZERO;
        }
    }
    Some(large.swap_remove(graph.root().index()))
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(count) => count.fmt(f),
            Size::Large(count) => count.fmt(f),
            Size::Vast => f.pad("more than 10^5000000"),
            Size::Infinite => f.pad("infinite"),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
