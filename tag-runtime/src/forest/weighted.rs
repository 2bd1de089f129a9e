//! What the events of a forest weigh, and all its derivations together.

use alloc::vec;

use super::{Graph, Kind, Node, Part, Weight};
use crate::input::Sentence;

/// A graph, with the sentence whose grammar and tokens give its events their weights.
#[derive(Clone, Copy)]
pub(crate) struct Weighted<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) sentence: &'a Sentence,
}

impl Weighted<'_> {
    /// What an event multiplies a derivation's weight by.
    #[inline]
    pub(super) fn factors(self, kind: Kind) -> [f64; 2] {
        let rules = &self.sentence.definition.rules;
        match kind {
            Kind::Label(label) if rules.is_rule(label) => rules.factors(label),
            Kind::Read(read) => [self.sentence.weight(self.graph.reads[read]), 1.0],
            Kind::Guess(guess) => [self.sentence.tags.as_ref().map_or(1.0, |tags| tags.weight(guess)), 1.0],
            _ => [1.0; 2],
        }
    }

    /// The sum of the weights of all the derivations. In `order`, each node comes after its children.
    pub(crate) fn total(self, order: &[Node]) -> Weight {
        let mut totals = vec![Weight::ONE; order.len()];
        for &node in order {
            let weight = |part: Part| match part.child() {
                Some(child) => totals[child.index()],
                None => Weight::of(self.factors(part.kind())),
            };
            let products = self.graph.edges(node).iter().map(|&[left, right]| weight(left).times(weight(right)));
            totals[node.index()] = products.reduce(Weight::plus).expect("a node has an edge");
        }
        totals[self.graph.root().index()]
    }
}
