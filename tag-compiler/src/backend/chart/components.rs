//! The strongly connected components of a graph.

use crate::collections::{Collection, Gather};
use crate::ids::{Id, IdVec};

/// The components, each after all that it leads to, by Gabow's path-based search.
pub(super) fn components<I: Id>(successors: &IdVec<I, Vec<I>>) -> Vec<Vec<I>> {
    #[derive(Clone, Copy)]
    enum Visit {
        Ahead,
        Open { height: usize },
        Done,
    }
    let mut visits = IdVec::filled(Visit::Ahead, successors.len());
    let (mut components, mut open, mut boundaries) = (Vec::new(), Vec::new(), Vec::new());
    let mut path: Vec<_> = successors.ids().rev().map(|root| (root, 0)).gather();
    while let Some((node, next)) = path.pop() {
        match (visits[node], next) {
            (Visit::Ahead, _) => {
                visits[node] = Visit::Open { height: open.len() };
                boundaries.push(open.len());
                open.push(node);
            }
            (Visit::Open { height }, 0) => {
                while boundaries.pop_if(|boundary| *boundary > height).is_some() {}
                continue;
            }
            (Visit::Open { .. }, _) => {}
            (Visit::Done, _) => continue,
        }
        if let Some(&successor) = successors[node].get(next) {
            path.add_all([(node, next + 1), (successor, 0)]);
        } else if let Visit::Open { height } = visits[node]
            && boundaries.pop_if(|boundary| *boundary == height).is_some()
        {
            components.push(open.split_off(height));
            components.last().into_iter().flatten().for_each(|&member| visits[member] = Visit::Done);
        }
    }
    components
}
