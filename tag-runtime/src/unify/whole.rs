//! The structures at all the nodes of one derivation.
//!
//! Checking keeps only what later slots can see. So a replay is followed backwards, to pick one reading of each word
//! with which all unifies, and then the whole trees are unified under that choice.

use alloc::vec;
use alloc::vec::Vec;

use super::graphs::{Filler, GraphId, load};
use super::heap::{Cell, Heap};
use super::replay::{Miss, Replays};
use super::states::Move;
use super::states::States;
use crate::forest::Event;
use crate::input::Sentence;
use crate::limits::{Limit, Meter};
use crate::tables::{FeatureTables, Label, NodeKind, Rules, Side, StageKind};

/// A derivation whose features are unified, up to its first clash if it has one.
pub(crate) struct Unified {
    pub(crate) heap: Heap,
    /// For each event that is a tree, a structure whose features are its [`Side`]s.
    trees: Vec<Option<Cell>>,
    miss: Option<Miss>,
}

impl Unified {
    pub(crate) fn new(events: &[Event], sentence: &Sentence, meter: &mut Meter) -> Result<Self, Limit> {
        let (tables, mut states, mut words, mut replays) =
            (super::tables(sentence), States::new(), Vec::new(), Replays::default());
        states.words(sentence, &mut words);
        let (mut replay, mut moves) = (replays.start(&mut states, sentence, &words, events), Vec::new());
        let stop = replay.follow(meter, |made| moves.push(made))?.err();

        // The graph with which each tree must go on. That of the start is last.
        let mut wanted = vec![None::<GraphId>; events.len() + 1];
        let mut want =
            |tree: Option<usize>, graph| core::mem::replace(&mut wanted[tree.unwrap_or(events.len())], graph);
        if let Some(stop) = stop {
            let (tree, graph, filler, _) = replay.failure(stop);
            want(tree, Some(graph));
            if let Filler::Interface(interface) = filler {
                want(Some(stop.source), Some(interface));
            }
        }
        let miss = stop.map(|stop| replay.explain(stop));
        let mut fillers = Vec::with_capacity(moves.len());
        for made in moves.iter().rev() {
            let (graph, filler) = states.origin(tables, made, want(made.tree, None), meter)?;
            want(made.tree, Some(graph));
            if let Some(Filler::Interface(interface)) = filler {
                want(Some(made.source), Some(interface));
            }
            fillers.push(filler);
        }

        let mut unified = Self { heap: Heap::default(), trees: Vec::new(), miss };
        unified.heap.joins_atoms = true;
        for &event in events {
            let label = if let Event::Label(label) = event { Some(label) } else { None };
            let tree = label.filter(|&label| label != Label::NO_ADJUNCTION).map(|label| unified.load(tables, label));
            unified.trees.push(tree);
            meter.spend(1, unified.heap.size() / 8)?;
        }
        let start = unified.load(tables, Label::NO_ADJUNCTION);
        let mut joiner = Joiner { unified: &mut unified, tables, rules: &sentence.definition.rules, events, start };
        for (made, filler) in moves.iter().zip(fillers.into_iter().rev()) {
            filler.into_iter().for_each(|filler| joiner.fill(made, filler, &states));
            meter.spend(1, joiner.unified.heap.size() / 8)?;
        }
        Ok(unified)
    }

    fn load(&mut self, tables: &FeatureTables, label: Label) -> Cell {
        self.heap.load(tables.tree_graphs.row(tables.trees.at(label.index()))).get(0)
    }

    /// Fails if the derivation has a clash.
    pub(crate) fn check(&mut self) -> Result<(), super::Fault> {
        self.miss.take().map_or(Ok(()), |miss| Err(miss.into()))
    }

    /// The bottom of a node in the tree of an event. In the derived tree it is the node's one structure.
    pub(crate) fn bottom(&mut self, event: usize, node: u32) -> Cell {
        self.side(self.tree(event), Side::bottom(node))
    }

    fn tree(&self, event: usize) -> Cell {
        self.trees[event].expect("the event is a tree")
    }

    fn side(&mut self, tree: Cell, side: Side) -> Cell {
        let known = self.heap.features(tree).find(|&(feature, _)| feature == side.0);
        known.map(|(_, structure)| structure).unwrap_or_else(|| {
            let structure = self.heap.structure(&[]);
            let holder = self.heap.structure(&[(side.0, structure)]);
            self.unify(tree, holder);
            structure
        })
    }

    fn unify(&mut self, left: Cell, right: Cell) {
        self.heap.unify(left, right).expect("the replay has made this unification");
    }
}

struct Joiner<'a> {
    unified: &'a mut Unified,
    tables: &'a FeatureTables,
    rules: &'a Rules,
    events: &'a [Event],
    start: Cell,
}

impl Joiner<'_> {
    fn equate(&mut self, sides: [(Cell, Side); 2]) {
        let [left, right] = sides.map(|(tree, side)| self.unified.side(tree, side));
        self.unified.unify(left, right);
    }

    /// Does to whole trees what a move did to the ports of a stage.
    fn fill(&mut self, made: &Move, filler: Filler, states: &States) {
        let tree = made.tree.map_or(self.start, |event| self.unified.tree(event));
        let node = made
            .tree
            .and_then(|event| self.rules.slots(self.events[event].label()).nth(made.filled))
            .map_or(0, |slot| slot.node);
        match filler {
            Filler::OwnBottom => self.equate([(tree, Side::top(node)), (tree, Side::bottom(node))]),
            Filler::Interface(_) | Filler::Chained(_) => {
                let (attached, nodes) =
                    (self.unified.tree(made.source), self.rules.nodes(self.events[made.source].label()));
                self.equate([(tree, Side::top(node)), (attached, Side::top(0))]);
                if made.stage.kind == StageKind::Adjoin {
                    let foot = (0..).find(|&node| nodes.kind(node) == NodeKind::Foot).expect("the search ends");
                    self.equate([(tree, Side::bottom(node)), (attached, Side::bottom(foot))]);
                }
            }
            Filler::Reading { lexical, list } => {
                for (port, &graph) in states.graphs.readings.get(list)[..lexical.into()].iter().enumerate() {
                    let is_entry = port == 0 && made.stage.kind != StageKind::LaterAnchor;
                    let root = load(self.tables, graph, &mut self.unified.heap).get(0);
                    for (side, value) in Vec::from_iter(self.unified.heap.features(root)) {
                        let own =
                            self.unified.side(tree, if is_entry { Side(side) } else { Side(side).moved_to(node) });
                        self.unified.unify(own, value);
                    }
                }
            }
        }
    }
}
