//! Compiles the equations of a TAG and its lexicon to [`FeatureTables`].

mod lexicon;
mod patterns;
mod solve;
mod stages;
mod written;

use tag_runtime::__private::{Entrance, FeatureTables, Side, Value};

use self::lexicon::Lexicon;
use self::solve::Contradiction;
use self::stages::{Laid, Stages};
pub(crate) use self::written::{WrittenFeatures, written};
use crate::collections::Gather;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::{
    AtomId, Body, FeatureId, Features, Item, Label, NodeId, NodeKind, NodeRef, Origin, Outward, Tree, TreeId, VariantId,
};

ids! {
    /// A pattern or a lexical graph.
    GraphId;
    /// A [`Plan`].
    PlanId;
    /// The subtrees that have the same stages.
    SubtreeId;
}

type Graphs = Interner<GraphId, Vec<u32>>;

/// The variants of a tree that have words at the same anchors. They share their stages.
#[derive(PartialEq, Eq, Hash)]
struct Plan {
    tree: TreeId,
    /// For each anchor, whether it has a word.
    filled: Vec<bool>,
}

/// The tables of an item's features, if it has any. A tree that contradicts itself gets a warning; a start
/// that does is an error. The subtrees in `outward` get their labels.
pub(crate) fn build(
    item: &Item,
    mut outward: Option<&mut Outward>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FeatureTables> {
    let Body::Tag(tag) = &item.body else { return None };
    let features = tag.features.as_ref()?;

    let mut plans = Interner::<PlanId, Plan>::default();
    let plan_of: IdVec<VariantId, PlanId> = (tag.variants.iter())
        .map(|variant| Plan { tree: variant.tree, filled: variant.anchors.iter().map(Option::is_some).gather() })
        .map(|plan| plans.intern(plan))
        .gather();
    let mut graphs = Graphs::default();
    graphs.intern(solve::Solution::default().graph());
    let lexicon = Lexicon::new(tag, features, &plans, &mut graphs);
    let mut stages = Stages::new(features, graphs, lexicon);
    let start = stages.add_start().map_err(|contradiction| {
        let message = format!("the start features contradict each other: {}", describe(features, &contradiction));
        diagnostics.push(Diagnostic::error(item.header.name.place, message));
    });
    let start = start.ok()?;

    let (adjoinable, mut laid, mut warned) = (tag.adjoinable_labels(), IdVec::<PlanId, Laid>::default(), None);
    for (id, variant) in tag.variants.enumerate() {
        let (plan, tree) = (plan_of[id], &tag.trees[variant.tree]);
        if plan.index() < laid.len() {
            continue;
        }
        let walks = outward.as_ref().map(|outward| (&outward.walks[id], outward.chained[variant.tree]));
        laid.push(stages.add_tree(plan, tree, &tag.slots(id, &adjoinable), walks).unwrap_or_else(|contradiction| {
            if tree.copy_of.is_none() && warned.replace(variant.tree) != Some(variant.tree) {
                diagnostics.push(contradicts_itself(features, tree, &contradiction));
            }
            stages.add_contradiction(plan, &contradiction)
        }));
    }

    let mut subtrees = Interner::<SubtreeId, Entrance>::default();
    for (walks, &plan) in outward.iter_mut().flat_map(|outward| outward.walks.iter_mut()).zip(plan_of.iter()) {
        for (walk, &entrance) in walks.iter_mut().zip(&laid[plan].outward).skip(1) {
            walk.label = Some(Label::of(VariantId::new(tag.variants.len() + subtrees.intern(entrance).index())));
        }
    }
    let by_label = || [&start].into_iter().chain(plan_of.iter().map(|&plan| &laid[plan]));
    let mut tables = FeatureTables {
        names: features.names.iter().collect(),
        atoms: features.atoms.iter().collect(),
        graphs: stages.graphs.iter().map(|graph| graph.iter().copied()).collect(),
        stages: stages.all.iter().copied().collect(),
        preorder: by_label().map(|laid| laid.preorder).collect(),
        trees: by_label().map(|laid| laid.whole.0).collect(),
        tree_graphs: stages.tree_graphs.iter().map(|graph| graph.iter().copied()).collect(),
        ..FeatureTables::default()
    };
    if outward.is_some() {
        tables.outward = by_label().map(|laid| laid.outward[0]).chain(subtrees.iter().copied()).collect();
    }
    stages.lexicon.finish(item.alphabet.lexemes.len(), &mut tables);
    Some(tables)
}

fn contradicts_itself(features: &Features, tree: &Tree, contradiction: &Contradiction) -> Diagnostic {
    let message = format!("the tree `{}` contradicts itself: {}", tree.name.text, describe(features, contradiction));
    Diagnostic::warning(tree.nodes[NodeId(contradiction.side.node())].place, message)
        .hint("every use of it ends in a feature clash; where nothing can adjoin, top and bottom unify")
}

fn describe(features: &Features, contradiction: &Contradiction) -> String {
    let path: Vec<&str> = contradiction.path.iter().map(|&name| &*features.names[FeatureId(name)]).gather();
    let path = if path.is_empty() { "a value".to_owned() } else { format!("`{}`", path.join(".")) };
    let [first, second] = contradiction.values.each_ref().map(|value| match value {
        Value::Atoms(atoms) => {
            let atoms: Vec<&str> = atoms.iter().map(|&atom| &*features.atoms[AtomId(atom)]).gather();
            format!("`{}`", atoms.join("/"))
        }
        Value::Structure | Value::Unset => "a structure".to_owned(),
    });
    format!("{path} is both {first} and {second}")
}

/// The side of a tree at which a path starts, unless the tree lacks that node.
fn side_in(tree: &Tree, origin: Origin, anchor: Option<NodeId>) -> Option<Side> {
    let (Origin::Top(node) | Origin::Bottom(node)) = origin else { return Some(Side::TREE) };
    let node = match node {
        NodeRef::Id(node) => node,
        NodeRef::Named(name) => tree.nodes.enumerate().find(|(_, node)| node.name == Some(name))?.0,
        NodeRef::Anchor => anchor?,
    };
    let top = matches!(origin, Origin::Top(_)) || matches!(tree.nodes[node].kind, NodeKind::Substitution(_));
    Some(if top { Side::top(node.0) } else { Side::bottom(node.0) })
}
