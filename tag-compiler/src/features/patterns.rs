//! Cuts the structures of a tree into one pattern for each stage.

use tag_runtime::__private::{Cell, Heap};

use super::solve::write;
use crate::collections::{Collection, Gather};

/// The pattern of each stage, given its ports. The last stage's outputs are the `interface`.
pub(super) fn cut(heap: &mut Heap, ports: &[Vec<Cell>], interface: &[Cell]) -> Vec<Vec<u32>> {
    let mut inputs = Vec::new();
    let mut patterns = Vec::new();
    for (stage, own_ports) in ports.iter().enumerate() {
        let mut roots = [&inputs[..], own_ports].concat();
        let own = reach(heap, &roots, |_| true);
        let outputs = if stage + 1 == ports.len() {
            interface.to_vec()
        } else {
            shared(heap, &roots, &[&ports[stage + 1..].concat(), interface].concat())
        };
        roots.extend_from_slice(&outputs);
        patterns.push(write(heap, &roots));
        // From here on, these values come in as inputs.
        own.iter().for_each(|&cell| heap.forget(cell));
        inputs = outputs;
    }
    patterns
}

/// What `others` see of the values within `roots`, stopping at the first on each path.
pub(super) fn shared(heap: &Heap, roots: &[Cell], others: &[Cell]) -> Vec<Cell> {
    let mut is_own = vec![false; heap.size()];
    reach(heap, roots, |_| true).iter().for_each(|cell| is_own[cell.index()] = true);
    let mut shared = reach(heap, others, |cell| !is_own[cell.index()]);
    shared.retain(|cell| is_own[cell.index()]);
    shared
}

/// The distinct values within `roots`, looking inside only those that are `open`. Atoms never change, so every
/// pattern holds its own and they are left out.
fn reach(heap: &Heap, roots: &[Cell], open: impl Fn(Cell) -> bool) -> Vec<Cell> {
    let mut seen = vec![false; heap.size()];
    let mut pending: Vec<Cell> = roots.iter().rev().map(|&root| heap.resolve(root)).gather();
    let mut reached = Vec::new();
    while let Some(cell) = pending.pop() {
        if heap.is_atom(cell) || std::mem::replace(&mut seen[cell.index()], true) {
            continue;
        }
        reached.push(cell);
        if open(cell) {
            pending.add_all(heap.features(cell).map(|(_, value)| value));
        }
    }
    reached
}
