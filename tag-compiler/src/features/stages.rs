//! Lays out the slots of each tree as stages, in preorder and in the order of the chart.

use tag_runtime::__private::{Cell, Entrance, FeatureTables, Heap, Side, Stage, StageId, StageKind};

use super::lexicon::Lexicon;
use super::solve::{Contradiction, Solution};
use super::{GraphId, Graphs, PlanId, patterns, side_in};
use crate::collections::{Collection, Gather};
use crate::ids::{Id, IdVec, Interner, impl_id};
use crate::model::{Features, NodeId, NodeKind, Piece, Slot, Tree, WalkId, Walks};

impl_id!(StageId);

/// A stage before its pattern is cut out.
#[derive(Clone)]
struct Uncut {
    kind: StageKind,
    ports: Vec<Cell>,
}

/// The ways into the stages of one plan.
pub(super) struct Laid {
    /// All its structures, among the graphs of trees.
    pub(super) whole: GraphId,
    pub(super) preorder: Entrance,
    /// For the whole tree and, unless it contradicts itself, for each of its subtrees.
    pub(super) outward: Vec<Entrance>,
}

pub(super) struct Stages<'a> {
    features: &'a Features,
    pub(super) graphs: Graphs,
    pub(super) tree_graphs: Graphs,
    pub(super) lexicon: Lexicon<'a>,
    pub(super) all: Interner<StageId, Stage>,
}

impl<'a> Stages<'a> {
    pub(super) fn new(features: &'a Features, graphs: Graphs, lexicon: Lexicon<'a>) -> Self {
        let mut all = Interner::default();
        all.intern(Stage { kind: StageKind::End, plan: 0, pattern: None, next: StageId::END });
        Self { features, graphs, tree_graphs: Graphs::default(), lexicon, all }
    }

    pub(super) fn add_start(&mut self) -> Result<Laid, Contradiction> {
        let mut solution = Solution::new(&self.features.equations[self.features.start], |_| Some(Side::top(0)))?;
        let root = solution.side(Side::top(0));
        let (whole, site) =
            (self.tree_graphs.intern(solution.graph()), Uncut { kind: StageKind::Substitute, ports: vec![root] });
        let preorder = self.lay(PlanId(0), &mut solution.heap, &[site], &[root]);
        Ok(Laid { whole, preorder, outward: vec![preorder] })
    }

    /// `outward` has the tree's walks, and whether it is chained.
    pub(super) fn add_tree(
        &mut self,
        plan: PlanId,
        tree: &Tree,
        slots: &[Slot],
        outward: Option<(&Walks, bool)>,
    ) -> Result<Laid, Contradiction> {
        let mut solution =
            Solution::new(&self.features.equations[tree.equations], |origin| side_in(tree, origin, None))?;
        for (id, node) in tree.nodes.enumerate() {
            if !matches!(node.kind, NodeKind::Substitution(_)) && !slots.contains(&Slot::Adjunction(id)) {
                solution.equate([Side::top(id.0), Side::bottom(id.0)])?;
            }
        }
        let whole = self.tree_graphs.intern(solution.graph());
        let entry = solution.port(self.lexicon.entry_sides[plan].iter().map(|&side| (side, side)).distinct());
        let uncut = self.uncut(&mut solution, tree, slots, entry);
        let interface = [Side::top(0)].into_iter().chain(tree.foot.map(|foot| Side::bottom(foot.0)));
        let mut interface: Vec<Cell> = interface.map(|side| solution.side(side)).gather();
        let root_bottom = solution.side(Side::bottom(0));

        let has_entries = !self.lexicon.wordless[plan].is_empty();
        let lay_whole = |stages: &mut Self, heap: &mut Heap, mut uncut: Vec<Uncut>, interface: &[Cell]| {
            // Some pattern must give the interface.
            if has_entries || uncut.iter().all(|stage| stage.kind == StageKind::Terminal) {
                uncut.insert(0, Uncut { kind: StageKind::Begin, ports: vec![entry] });
                if !has_entries {
                    stages.lexicon.wordless[plan].insert(GraphId(FeatureTables::NO_EQUATIONS));
                }
            }
            stages.lay(plan, heap, &uncut, interface)
        };
        let preorder = lay_whole(self, &mut solution.heap.clone(), uncut.clone(), &interface);
        let Some((walks, chained)) = outward else { return Ok(Laid { whole, preorder, outward: Vec::new() }) };
        interface.add_all(chained.then_some(root_bottom));

        // A subtree is laid out like a tree that is substituted. Its interface is what it shares with all the rest.
        let stage_of = |piece, interfaces: &IdVec<WalkId, Vec<Cell>>| match piece {
            Piece::Slot(slot) => slots.iter().position(|&known| known == slot).map(|rank| uncut[rank].clone()),
            Piece::Subtree(walk) => Some(Uncut { kind: StageKind::Substitute, ports: interfaces[walk].clone() }),
            Piece::Foot => None,
        };
        let (mut interfaces, mut entrances) = (IdVec::filled(Vec::new(), walks.len()), Vec::new());
        for (id, walk) in walks.enumerate().rev() {
            let own: Vec<_> = walk.pieces().filter_map(|piece| stage_of(piece, &interfaces)).gather();
            if id == WalkId(0) {
                entrances.push(lay_whole(self, &mut solution.heap, own, &interface));
                break;
            }
            let others = walks
                .iter()
                .take(id.index())
                .flat_map(|walk| walk.pieces())
                .filter_map(|piece| stage_of(piece, &interfaces));
            let others: Vec<_> =
                others.flat_map(|stage| stage.ports).chain(interface.iter().copied()).chain([entry]).gather();
            let ports: Vec<_> = own.iter().flat_map(|stage| stage.ports.iter().copied()).gather();
            interfaces[id] = patterns::shared(&solution.heap, &ports, &others);
            entrances.push(self.lay(plan, &mut solution.heap, &own, &interfaces[id]));
        }
        entrances.reverse();
        Ok(Laid { whole, preorder, outward: entrances })
    }

    /// The stage of each slot.
    fn uncut(&self, solution: &mut Solution, tree: &Tree, slots: &[Slot], entry: Cell) -> Vec<Uncut> {
        let is_anchor = |node: NodeId| matches!(tree.nodes[node].kind, NodeKind::Anchor(_));
        let (mut stages, mut first_anchor) = (Vec::<Uncut>::new(), None::<usize>);
        for &slot in slots {
            let (kind, ports) = match slot {
                Slot::Adjunction(node) => {
                    (StageKind::Adjoin, [Side::top, Side::bottom].map(|side| solution.side(side(node.0))).to_vec())
                }
                Slot::Substitution(node) => (StageKind::Substitute, vec![solution.side(Side::top(node.0))]),
                Slot::Token(node, _) if !is_anchor(node) => (StageKind::Terminal, Vec::new()),
                Slot::Token(node, _) => {
                    let form = solution
                        .port(self.lexicon.form_sides.iter().map(|&side| (side, side.moved_to(node.0))).distinct());
                    if let Some(first) = first_anchor {
                        let lemma = solution.heap.variable();
                        stages[first].ports.push(lemma);
                        (StageKind::LaterAnchor, vec![form, lemma])
                    } else {
                        first_anchor = Some(stages.len());
                        (StageKind::FirstAnchor, vec![entry, form])
                    }
                }
            };
            stages.push(Uncut { kind, ports });
        }
        stages
    }

    /// Makes a plan clash as it begins.
    pub(super) fn add_contradiction(&mut self, plan: PlanId, contradiction: &Contradiction) -> Laid {
        self.lexicon.wordless[plan] = [self.graphs.intern(contradiction.graph())].into();
        let mut heap = Heap::default();
        let begin = Uncut { kind: StageKind::Begin, ports: vec![heap.variable()] };
        let preorder = self.lay(plan, &mut heap, &[begin], &[]);
        Laid { whole: self.tree_graphs.intern(Solution::default().graph()), preorder, outward: vec![preorder] }
    }

    fn lay(&mut self, plan: PlanId, heap: &mut Heap, stages: &[Uncut], interface: &[Cell]) -> Entrance {
        let has_pattern = |stage: &Uncut| stage.kind != StageKind::Terminal;
        let ports: Vec<_> = stages.iter().filter(|stage| has_pattern(stage)).map(|stage| stage.ports.clone()).gather();
        let mut patterns = patterns::cut(heap, &ports, interface);
        stages.iter().rfold(Entrance { pattern: None, stage: StageId::END }, |next, stage| {
            let plan = if matches!(stage.kind, StageKind::FirstAnchor | StageKind::Begin) { plan.0 } else { 0 };
            Entrance {
                pattern: has_pattern(stage)
                    .then(|| patterns.pop())
                    .flatten()
                    .map(|pattern| self.graphs.intern(pattern).0),
                stage: self.all.intern(Stage { kind: stage.kind, plan, pattern: next.pattern, next: next.stage }),
            }
        })
    }
}
