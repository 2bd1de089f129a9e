//! Rewrites sister adjunction as substitution, with one derivation for each that there was.
//!
//! Every gap among the children of a target `X` gets a site `X~`, for the list of the sisters that stand there. The
//! sister tree `X { a b }` becomes `X~ { a b X~! }`, and a helper `X~ { () }` ends each list.

use quote::quote;

use super::trees::{assemble, root_label};
use crate::collections::{Collection, Gather, Map};
use crate::diagnostic::Place;
use crate::ids::{Id, IdVec};
use crate::model::{
    Code, Equation, Features, Name, Node, NodeId, NodeKind, NodeRef, Origin, Path, SymbolId, Tag, Tree, TreeKind,
    Value, Variant, Weight,
};

pub(super) fn rewrite(tag: &mut Tag) {
    let mut lists = Map::default();
    for id in tag.trees.ids() {
        let Tree { kind: TreeKind::Sister, name: Name { place, .. }, .. } = tag.trees[id] else { continue };
        let target = tag.root_label(id);
        lists.entry(target).or_insert_with(|| add_list(tag, target, place));
    }
    for tree in tag.trees.iter_mut().filter(|_| !lists.is_empty()) {
        let (numbers, gaps) = add_gaps(tree, &lists);
        if let Some(features) = &mut tag.features {
            share_features(tree, features, &numbers, &gaps);
        }
    }
}

/// Adds the label of the lists at a target, and the tree that ends them.
fn add_list(tag: &mut Tag, target: SymbolId, place: Place) -> SymbolId {
    let mut text = format!("{}_sisters", tag.labels[target]);
    while tag.labels.find(&text).is_some() {
        text.push('_');
    }
    let list = tag.labels.intern(text.clone());
    let nodes = [(None, Node::plain(NodeKind::Inner(list), place)), (Some(0), Node::plain(NodeKind::Empty, place))];
    let (end, _) = assemble(Name { text: format!("no_{text}"), place }, nodes, &tag.labels);
    let tree = tag.trees.push(Tree { kind: TreeKind::EndOfSisters, ..end });
    tag.variants.push(Variant { tree, anchors: Vec::new(), weight: Weight::ONE });
    tag.initial_types.push((list, Code { tokens: quote!(()) }));
    tag.sister_targets.insert(list, target);
    list
}

/// A site for sisters, and the node among whose children they go.
struct Gap {
    site: NodeId,
    target: NodeId,
}

/// Gives the new number of each node that the tree had, and its gaps.
fn add_gaps(tree: &mut Tree, lists: &Map<SymbolId, SymbolId>) -> (IdVec<NodeId, NodeId>, Vec<Gap>) {
    enum Child {
        Written(NodeId),
        Gap(SymbolId),
    }
    let own_list = root_label(tree).filter(|_| tree.kind == TreeKind::Sister).map(|target| lists[&target]);
    let mut written: IdVec<NodeId, _> = tree.nodes.iter_mut().map(|node| std::mem::take(&mut node.children)).gather();
    let old = std::mem::take(&mut tree.nodes);
    let (mut numbers, mut gaps) = (IdVec::default(), Vec::new());
    let mut ahead = vec![(None::<NodeId>, Child::Written(NodeId(0)))];
    while let Some((parent, child)) = ahead.pop() {
        let id = NodeId::new(tree.nodes.len());
        parent.into_iter().for_each(|parent| tree.nodes[parent].children.push(id));
        let old_id = match child {
            Child::Written(old_id) => old_id,
            Child::Gap(list) => {
                let target = parent.expect("a gap lies below a node");
                tree.nodes.push(Node::plain(NodeKind::Substitution(list), tree.nodes[target].place));
                gaps.push(Gap { site: id, target });
                continue;
            }
        };
        let mut node = old[old_id].clone();
        let list = match (node.kind, &node.adjunction) {
            (NodeKind::Inner(label), Some(_)) => lists.get(&label).copied(),
            _ => None,
        };
        if let (None, Some(list)) = (parent, own_list) {
            node.kind = NodeKind::Inner(list);
            ahead.push((Some(id), Child::Gap(list)));
        }
        let gap = || list.map(|list| (Some(id), Child::Gap(list)));
        ahead.add_all(gap());
        for child in written[old_id].drain(..).rev() {
            ahead.add_all([(Some(id), Child::Written(child))].into_iter().chain(gap()));
        }
        numbers.push(tree.nodes.push(node));
    }
    tree.foot = tree.foot.map(|foot| numbers[foot]);
    (numbers, gaps)
}

/// Renumbers the nodes in a tree's equations, and gives each gap the bottom of its target.
fn share_features(tree: &mut Tree, features: &mut Features, numbers: &IdVec<NodeId, NodeId>, gaps: &[Gap]) {
    let mut equations = features.equations[tree.equations].clone();
    for Equation { path, value } in &mut equations {
        for path in [path].into_iter().chain(if let Value::Path(other) = value { Some(other) } else { None }) {
            if let Origin::Top(NodeRef::Id(node)) | Origin::Bottom(NodeRef::Id(node)) = &mut path.origin {
                *node = numbers[*node];
            }
        }
    }
    let whole = |origin| Path { origin, features: Vec::new() };
    equations.add_all(gaps.iter().map(|gap| Equation {
        path: whole(Origin::Top(NodeRef::Id(gap.site))),
        value: Value::Path(whole(Origin::Bottom(NodeRef::Id(gap.target)))),
    }));
    tree.equations = features.equations.intern(equations);
}
