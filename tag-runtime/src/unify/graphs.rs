//! Unifies one graph with one filler, and remembers the result.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::heap::{Cell, Conflict, Heap, Roots};
use super::pool::Pool;
use crate::limits::{Limit, Meter};
use crate::tables::FeatureTables;

/// The structures of a tree at one stage, under one choice of readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct GraphId(pub(super) u32);

impl GraphId {
    pub(super) const ROOTLESS: Self = Self(0);
}

/// What the ports of a stage may unify with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Filler {
    /// Nothing adjoins, so the top unifies with the bottom.
    OwnBottom,
    Interface(GraphId),
    /// The interface of a chained tree. The site stays open, with the bottom of that tree's root as its own.
    Chained(GraphId),
    /// A list in [`Graphs::readings`]: so many lexical graphs, and then for each further port a list of lemmas.
    Reading {
        lexical: u8,
        list: u32,
    },
}

/// A conflict at a port. The heap still holds it.
pub(super) struct Failure {
    pub(super) conflict: Conflict,
    pub(super) port: usize,
    /// The port and what it was unified with.
    pub(super) cells: [Cell; 2],
}

#[derive(Default)]
pub(super) struct Graphs {
    pool: Pool,
    pub(super) readings: Pool,
    filled: HashMap<(GraphId, Filler), Option<GraphId>, FxBuildHasher>,
    entered: HashMap<(GraphId, u32), GraphId, FxBuildHasher>,
    pub(super) heap: Heap,
    words: Vec<u32>,
}

impl Graphs {
    pub(super) fn new() -> Self {
        let mut graphs = Self::default();
        graphs.heap.write(core::iter::empty(), &mut graphs.words);
        graphs.pool.intern(&graphs.words);
        graphs
    }

    /// The words held.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.pool.size() + self.readings.size() + 4 * (self.filled.len() + self.entered.len())
    }

    /// What [`Heap::load`] takes.
    pub(super) fn words(&self, graph: GraphId) -> &[u32] {
        self.pool.get(graph.0)
    }

    pub(super) fn roots(&self, graph: GraphId) -> usize {
        Heap::count_roots(self.words(graph))
    }

    /// What remains of a graph once its ports are filled, unless they clash.
    #[inline]
    pub(super) fn fill(
        &mut self,
        tables: &FeatureTables,
        graph: GraphId,
        filler: Filler,
        meter: &mut Meter,
    ) -> Result<Option<GraphId>, Limit> {
        if let Some(&known) = self.filled.get(&(graph, filler)) {
            return Ok(known);
        }
        let rest = self.unify(tables, graph, filler);
        meter.spend(1 + self.heap.size() / 8, 0)?;
        let rest = rest.ok().map(|(roots, first)| self.keep(roots, first, meter)).transpose()?;
        self.filled.insert((graph, filler), rest);
        Ok(rest)
    }

    /// The graph of the stage to which a pattern leads.
    #[inline]
    pub(super) fn enter(
        &mut self,
        tables: &FeatureTables,
        graph: GraphId,
        pattern: u32,
        meter: &mut Meter,
    ) -> Result<GraphId, Limit> {
        if let Some(&known) = self.entered.get(&(graph, pattern)) {
            return Ok(known);
        }
        self.heap.clear();
        let shared = self.heap.load(self.pool.get(graph.0).iter().copied());
        let roots = load(tables, pattern, &mut self.heap);
        (0..shared.count).for_each(|root| self.heap.replace(roots.get(root), shared.get(root)));
        meter.spend(1 + self.heap.size() / 8, 0)?;
        let entered = self.keep(roots, shared.count, meter)?;
        self.entered.insert((graph, pattern), entered);
        Ok(entered)
    }

    fn keep(&mut self, roots: Roots, first: usize, meter: &Meter) -> Result<GraphId, Limit> {
        self.heap.write(roots.from(first), &mut self.words);
        if self.words.len() > meter.limits().feature_size() {
            return Err(Limit::FeatureSize);
        }
        Ok(GraphId(self.pool.intern(&self.words)))
    }

    /// Gives the roots of the graph in the heap, and the first of them that remains.
    pub(super) fn unify(
        &mut self,
        tables: &FeatureTables,
        graph: GraphId,
        filler: Filler,
    ) -> Result<(Roots, usize), Failure> {
        let heap = &mut self.heap;
        heap.clear();
        let roots = heap.load(self.pool.get(graph.0).iter().copied());
        let attach = |heap: &mut Heap, port, cell| {
            let cells = [roots.get(port), cell];
            heap.unify(cells[0], cell).map_err(|conflict| Failure { conflict, port, cells })
        };
        match filler {
            Filler::OwnBottom => attach(heap, 0, roots.get(1)).map(|()| (roots, 2)),
            Filler::Interface(interface) => {
                let interface = heap.load(self.pool.get(interface.0).iter().copied());
                interface.from(0).enumerate().try_for_each(|(port, root)| attach(heap, port, root))?;
                Ok((roots, interface.count))
            }
            Filler::Chained(interface) => {
                let interface = heap.load(self.pool.get(interface.0).iter().copied());
                (0..2).try_for_each(|port| attach(heap, port, interface.get(port)))?;
                Ok((heap.roots_with(roots, 1, interface.get(2)), 0))
            }
            Filler::Reading { lexical, list } => {
                let parts = self.readings.get(list);
                for (port, &lemmas) in parts.iter().enumerate().skip(lexical.into()) {
                    let lemmas = heap.atoms(self.readings.get(lemmas).iter().copied());
                    attach(heap, port, lemmas)?;
                }
                for (port, &graph) in parts[..lexical.into()].iter().enumerate() {
                    load(tables, graph, heap).from(0).try_for_each(|root| attach(heap, port, root))?;
                }
                Ok((roots, parts.len()))
            }
        }
    }
}

/// Adds one of the grammar's graphs to a heap.
pub(super) fn load(tables: &FeatureTables, graph: u32, heap: &mut Heap) -> Roots {
    let (words, range) = (&tables.graphs.values, tables.graphs.range(graph as usize));
    if words.width != 2 {
        return heap.load(tables.graphs.row(graph as usize));
    }
    // The usual width, in a form that compiles to vector instructions.
    let (pairs, _) = words.bytes[2 * range.start..2 * range.end].as_chunks();
    heap.load(pairs.iter().map(|&pair| u16::from_le_bytes(pair).into()))
}
