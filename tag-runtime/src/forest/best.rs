//! The best derivation at every node of a forest.

use alloc::vec;
use alloc::vec::Vec;

use super::{Graph, Kind, Node, Part, Weighted};
use crate::tables::penalty;

/// What makes one derivation come before another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Size,
    Weight,
}

/// Lower is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    /// The sum of the [`penalty`] of each factor.
    penalty: i128,
    /// Every cycle adds to this, so no cycle is free.
    pub(super) rules: u64,
}

impl Cost {
    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self { penalty: self.penalty.saturating_add(other.penalty), rules: self.rules.saturating_add(other.rules) }
    }

    /// The cost of a part that is not a node.
    #[inline]
    pub(super) fn of_event(forest: Weighted, order: Order, kind: Kind) -> Self {
        let penalty = match order {
            Order::Size => 0,
            Order::Weight => forest.factors(kind).map(penalty).iter().sum(),
        };
        let counts = matches!(kind, Kind::Label(label) if forest.sentence.definition.rules.counts(label));
        Self { penalty: penalty.into(), rules: counts.into() }
    }
}

/// The cost of a node's best derivation, and the rank of the edge with which it starts.
pub(super) type Best = (Cost, u32);

/// The best of each node, or `None` if a cycle lowers the cost.
pub(super) fn find(forest: Weighted, order: Order) -> Option<Vec<Best>> {
    let graph = forest.graph;
    let mut best: Vec<Option<Best>> = vec![None; graph.order().len()];
    let improve = |best: &mut [Option<Best>], node: Node| {
        let cost = |part: Part| match part.child() {
            Some(child) => best[child.index()].map(|(cost, _)| cost),
            None => Some(Cost::of_event(forest, order, part.kind())),
        };
        let edges = graph.edges(node).iter().zip(0..);
        let found = edges.filter_map(|(&[left, right], rank)| Some((cost(left)?.plus(cost(right)?), rank))).min();
        let better = found.filter(|(new, _)| best[node.index()].is_none_or(|(old, _)| *new < old));
        best[node.index()] = better.or(best[node.index()]);
        better.is_some()
    };
    if graph.is_cyclic() {
        // Bellman-Ford within each component. The best edges form a cycle if, and in the end only if, it lowers the cost.
        let mut visits = vec![Visit::Done; best.len()];
        for_each_component(graph, |component| {
            while component.iter().rev().fold(false, |changed, &node| improve(&mut best, node) | changed) {
                if best_edges_cycle(graph, &best, component, &mut visits) {
                    return None;
                }
            }
            Some(())
        })?;
    } else {
        for &node in graph.order() {
            improve(&mut best, node);
        }
    }
    Some(best.into_iter().map(|best| best.expect("every node has a finite derivation")).collect())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Ahead,
    Open,
    Done,
}

/// Whether following the best edges goes round for ever. `visits` must be `Done` outside the component.
fn best_edges_cycle(graph: &Graph, best: &[Option<Best>], component: &[Node], visits: &mut [Visit]) -> bool {
    let mut pending: Vec<(Node, Visit)> = component.iter().map(|&node| (node, Visit::Open)).collect();
    component.iter().for_each(|node| visits[node.index()] = Visit::Ahead);
    while let Some((node, next)) = pending.pop() {
        match (visits[node.index()], next) {
            (Visit::Open, Visit::Open) => return true,
            (Visit::Ahead, _) => {
                visits[node.index()] = Visit::Open;
                pending.push((node, Visit::Done));
                let parts = best[node.index()].into_iter().flat_map(|(_, rank)| graph.edges(node)[rank as usize]);
                pending.extend(parts.filter_map(Part::child).map(|child| (child, Visit::Open)));
            }
            _ => visits[node.index()] = Visit::Done,
        }
    }
    false
}

/// Visits the strongly connected components, each after those below it, by Gabow's path-based search.
fn for_each_component(graph: &Graph, mut visit: impl FnMut(&[Node]) -> Option<()>) -> Option<()> {
    const AHEAD: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    let mut heights = vec![AHEAD; graph.order().len()];
    let (mut open, mut boundaries) = (Vec::new(), Vec::new());
    let mut path = vec![(graph.root(), 0)];
    while let Some((node, next)) = path.pop() {
        if next == 0 {
            heights[node.index()] = open.len();
            boundaries.push(open.len());
            open.push(node);
        }
        if let Some(part) = graph.edges(node).as_flattened().get(next) {
            path.push((node, next + 1));
            match part.child().map(|child| (child, heights[child.index()])) {
                Some((child, AHEAD)) => path.push((child, 0)),
                Some((_, height)) => while boundaries.pop_if(|boundary| *boundary > height).is_some() {},
                None => {}
            }
        } else if let Some(start) = boundaries.pop_if(|boundary| *boundary == heights[node.index()]) {
            visit(&open[start..])?;
            open.drain(start..).for_each(|node| heights[node.index()] = DONE);
        }
    }
    Some(())
}
