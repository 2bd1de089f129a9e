//! The tables that join a grammar's automata to its tokens and its derivations.

mod categories;
pub(crate) mod rules;
mod vocabulary;

use tag_runtime::__private::{Definition, FeatureTables, Machines, Wide};

use crate::model::{Item, Weight};

pub(crate) fn build(item: &Item, machines: Machines, features: Option<FeatureTables>) -> Definition {
    let (vocabulary, categories) = (vocabulary::build(&item.alphabet), categories::build(item));
    Definition { machines, vocabulary, categories, rules: rules::build(&item.body), features }
}

/// A table of weights, which is empty if all are one.
fn weights(weights: impl Iterator<Item = Weight> + Clone) -> Wide {
    if weights.clone().all(|weight| weight == Weight::ONE) {
        return Wide::default();
    }
    weights.map(|weight| weight.factor().to_bits()).collect()
}
