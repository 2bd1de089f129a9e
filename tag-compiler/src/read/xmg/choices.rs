//! Categories that are choices or variables. A tree gets a copy for each way to settle them.

use super::nodes::{Role, WrittenNode};
use crate::collections::{Gather, Map, Set};
use crate::limits::{Exceeded, Limit, Limits};

/// What the categories of a grammar can be.
pub(super) struct Categories<'a> {
    pub(super) all: Vec<&'a str>,
    /// Those at the roots of auxiliary trees. `None` if a root has a variable.
    pub(super) adjoining: Option<Set<&'a str>>,
    /// Whether a sister tree, too, may depend on the category of an inner node.
    pub(super) has_sisters: bool,
}

/// Nodes that share an open category.
pub(super) struct Choice<'a> {
    /// Their ranks in preorder.
    pub(super) nodes: Vec<usize>,
    pub(super) ways: Vec<Way<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Way<'a> {
    Settled(&'a str),
    /// Nothing depends on the category, so it stays open, and all its values make one derivation.
    Open,
    /// An adjunction settles it, and the first is at the node of this rank.
    Adjoined(&'a str, usize),
}

pub(super) fn choices<'a>(
    nodes: &[WrittenNode<'a>],
    categories: &Categories<'a>,
    limits: &Limits,
) -> Result<Vec<Choice<'a>>, Exceeded> {
    let mut groups = Map::<Result<&str, usize>, Vec<usize>>::default();
    for (rank, node) in nodes.iter().enumerate().filter(|(_, node)| node.role != Role::Leaf && node.labels.len() != 1) {
        groups.entry(node.variable.ok_or(rank)).or_default().push(rank);
    }
    let (mut choices, mut size) = (Vec::new(), nodes.len());
    for group in groups.into_values() {
        let own = &nodes[group[0]].labels;
        let labels = if own.is_empty() { &categories.all } else { own }.iter().copied();
        let is_passive = |&rank: &usize| rank > 0 && matches!(nodes[rank].role, Role::Inner | Role::Coanchor);
        let ways: Vec<_> = if !categories.has_sisters && group.iter().all(is_passive) {
            let adjoining =
                labels.filter(|label| categories.adjoining.as_ref().is_none_or(|roots| roots.contains(label)));
            let sites = || group.iter().filter(|&&rank| nodes[rank].admits_adjunction);
            let adjoined = adjoining.flat_map(|label| sites().map(move |&rank| Way::Adjoined(label, rank)));
            [Way::Open].into_iter().chain(adjoined).gather()
        } else {
            labels.map(Way::Settled).gather()
        };
        size = size.saturating_mul(ways.len());
        limits.check(Limit::Copies, size)?;
        choices.push(Choice { nodes: group, ways });
    }
    Ok(choices)
}

/// Every way to pick one way of each choice.
pub(super) fn combinations<'a>(choices: &[Choice<'a>]) -> impl Iterator<Item = Vec<Way<'a>>> {
    (0..choices.iter().map(|choice| choice.ways.len()).product()).map(|mut number: usize| {
        let pick = |choice: &Choice<'a>| {
            let way = choice.ways[number % choice.ways.len()];
            number /= choice.ways.len();
            way
        };
        choices.iter().map(pick).gather()
    })
}
