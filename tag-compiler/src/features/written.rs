//! The structures that a tree's own equations give its nodes, for people to read.

use tag_runtime::__private::Side;
use tag_runtime::Features as Structure;

use super::solve::Solution;
use super::{describe, side_in};
use crate::collections::{Collection, Gather};
use crate::ids::IdVec;
use crate::model::{AtomId, FeatureId, NodeId, NodeKind, Tag, Tree};

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenFeatures {
    pub(crate) top: Option<Structure>,
    pub(crate) bottom: Option<Structure>,
    /// What the equations say here that cannot hold.
    pub(crate) contradiction: Option<String>,
}

pub(crate) fn written(tag: &Tag, tree: &Tree) -> IdVec<NodeId, WrittenFeatures> {
    let mut nodes = IdVec::filled(WrittenFeatures::default(), tree.nodes.len());
    let Some(features) = &tag.features else { return nodes };
    let (mut solution, contradictions) =
        Solution::as_far_as_possible(&features.equations[tree.equations], |origin| side_in(tree, origin, None));
    for contradiction in contradictions {
        nodes[NodeId(contradiction.side.node())]
            .contradiction
            .get_or_insert_with(|| describe(features, &contradiction));
    }
    let mut sides = Vec::new();
    for (id, node) in tree.nodes.enumerate().filter(|(_, node)| !tag.is_gap(node)) {
        sides.push(Side::top(id.0));
        sides.add_all((!matches!(node.kind, NodeKind::Substitution(_))).then_some(Side::bottom(id.0)));
    }
    let cells: Vec<_> = sides.iter().map(|&side| solution.side(side)).gather();
    let (name, atom) = (|name| &*features.names[FeatureId(name)], |atom| &*features.atoms[AtomId(atom)]);
    for (side, structure) in sides.into_iter().zip(Structure::of_cells(&solution.heap, &cells, name, atom)) {
        let node = &mut nodes[NodeId(side.node())];
        *(if side == Side::top(side.node()) { &mut node.top } else { &mut node.bottom }) = Some(structure);
    }
    nodes
}
