//! The names of rules, which must differ from one another.

use crate::collections::{Gather, Map, Set};

/// The name of each rule of a LIG, from its left side and any name that it was given.
///
/// The second rule for `S` is `S_2`, unless the user has named it or taken that name.
pub(crate) fn of_rules<'a>(rules: impl Iterator<Item = (&'a str, Option<&'a str>)> + Clone) -> Vec<String> {
    let mut taken = rules.clone().filter_map(|(_, given)| given.map(String::from)).gather();
    let mut ranks = Map::<&str, usize>::default();
    let names = rules.map(|(left, given)| {
        let rank = ranks.entry(left).or_insert(0);
        *rank += 1;
        given.map_or_else(|| claim(&mut taken, format!("{left}_{rank}")), String::from)
    });
    names.gather()
}

/// The name of each transition of an automaton, and last that of a whole run.
pub(crate) fn of_transitions(count: usize) -> Vec<String> {
    (1..=count).map(|rank| format!("t{rank}")).chain([RUN.to_owned()]).gather()
}

pub(crate) const RUN: &str = "run";

/// Takes `name`, with underscores added until it is free.
pub(crate) fn claim(taken: &mut Set<String>, mut name: String) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}
