//! The tables that take a forest's events to the user's rules or trees.

use tag_runtime::__private::{self as runtime, NodeKind as Kind, Rules};

use super::weights;
use crate::ids::Id;
use crate::model::{Body, ChildKind, IndexId, Lig, NodeId, NodeKind, Slot, SymbolId, Tag, Tree, Weight};
use crate::names;
use crate::numbering::runtime_index;

pub(crate) fn build(body: &Body) -> Rules {
    match body {
        Body::Lig(lig) => of_lig(lig),
        Body::Tag(tag) => of_tag(tag),
        Body::Automaton(automaton) => of_run(automaton.transitions.len()),
    }
}

/// A node of a rule, as [`Rules`] describes it.
#[derive(Clone, Copy)]
struct Node<'a> {
    kind: Kind,
    symbol: Option<SymbolId>,
    parent: u32,
    end: u32,
    indices: &'a [IndexId],
}

/// The tables of the nodes of each rule.
fn of_nodes(rules: &[Vec<Node<'_>>]) -> Rules {
    let nodes = || rules.iter().flatten();
    let with_indices = nodes().any(|node| !node.indices.is_empty());
    Rules {
        kinds: rules.iter().map(|nodes| nodes.iter().map(|node| node.kind)).collect(),
        node_symbols: nodes().map(|node| node.symbol.map_or(0, |symbol| symbol.0)).collect(),
        node_parents: nodes().map(|node| node.parent).collect(),
        node_ends: nodes().map(|node| node.end).collect(),
        node_indices: nodes()
            .filter(|_| with_indices)
            .map(|node| node.indices.iter().copied().map(runtime_index))
            .collect(),
        ..Rules::default()
    }
}

fn of_lig(lig: &Lig) -> Rules {
    let rules = lig.rules.iter().map(|rule| {
        let end = NodeId::new(1 + rule.right.len()).0;
        let left =
            Node { kind: Kind::Inner, symbol: Some(rule.left.symbol), parent: 0, end, indices: &rule.left.indices };
        let right = rule.right.iter().zip(2..).map(|(child, end)| match &child.kind {
            ChildKind::Terminal(_) => Node { kind: Kind::Terminal, symbol: None, parent: 0, end, indices: &[] },
            ChildKind::Nonterminal(child) => {
                let kind = if child.inherits { Kind::Heir } else { Kind::Substitution };
                Node { kind, symbol: Some(child.symbol), parent: 0, end, indices: &child.indices }
            }
        });
        [left].into_iter().chain(right).collect()
    });
    let slots =
        lig.rules.iter().map(|rule| (1..).take(rule.right.len()).map(|node| runtime::Slot { node, adjunction: false }));
    let written =
        lig.rules.iter().map(|rule| (&*lig.nonterminals[rule.left.symbol], rule.name.as_ref().map(|name| &*name.text)));
    Rules {
        names: names::of_rules(written).into_iter().collect(),
        weights: weights(lig.rules.iter().map(|rule| rule.weight)),
        symbols: lig.nonterminals.iter().collect(),
        indices: lig.indices.iter().collect(),
        labels: lig.rules.len(),
        label_rules: lig.rules.ids().map(|rule| rule.0).collect(),
        label_slots: slots.collect(),
        ..of_nodes(&rules.collect::<Vec<_>>())
    }
}

fn of_tag(tag: &Tag) -> Rules {
    let adjoinable = tag.adjoinable_labels();
    let slots = tag.variants.ids().map(|variant| {
        let slots = tag.slots(variant, &adjoinable).into_iter().map(|slot| match slot {
            Slot::Adjunction(node) => runtime::Slot { node: node.0, adjunction: true },
            Slot::Substitution(node) | Slot::Token(node, _) => runtime::Slot { node: node.0, adjunction: false },
        });
        slots.collect()
    });
    // The first label stands for the lack of an adjunction.
    Rules {
        trees: true,
        names: tag.trees.iter().map(|tree| &tree.name.text).collect(),
        weights: weights(tag.trees.iter().map(|tree| tree.weight)),
        symbols: tag.labels.iter().collect(),
        labels: 1 + tag.variants.len(),
        label_rules: [0].into_iter().chain(tag.variants.iter().map(|variant| variant.tree.0)).collect(),
        label_weights: weights([Weight::ONE].into_iter().chain(tag.variants.iter().map(|variant| variant.weight))),
        label_slots: [Vec::new()].into_iter().chain(slots).collect(),
        ..of_nodes(&tag.trees.iter().map(tree_nodes).collect::<Vec<_>>())
    }
}

fn tree_nodes(tree: &Tree) -> Vec<Node<'static>> {
    let nodes = tree.nodes.enumerate().map(|(id, node)| {
        let kind = match node.kind {
            NodeKind::Inner(_) => Kind::Inner,
            NodeKind::Substitution(_) => Kind::Substitution,
            NodeKind::Foot(_) => Kind::Foot,
            NodeKind::Anchor(_) => Kind::Anchor,
            NodeKind::Terminal(_) => Kind::Terminal,
            NodeKind::Empty => Kind::Empty,
        };
        Node { kind, symbol: node.kind.label(), parent: 0, end: id.0 + 1, indices: &[] }
    });
    let mut nodes: Vec<_> = nodes.collect();
    for (parent, node) in tree.nodes.enumerate().rev() {
        for child in &node.children {
            nodes[child.index()].parent = parent.0;
            nodes[parent.index()].end = nodes[child.index()].end;
        }
    }
    nodes
}

fn of_run(transitions: usize) -> Rules {
    let mut rules = vec![Vec::new(); transitions];
    rules.push(vec![Node { kind: Kind::Inner, symbol: Some(SymbolId(0)), parent: 0, end: 1, indices: &[] }]);
    Rules {
        transitions: true,
        names: names::of_transitions(transitions).into_iter().collect(),
        symbols: [names::RUN].into_iter().collect(),
        labels: rules.len(),
        label_rules: (0..).take(rules.len()).collect(),
        ..of_nodes(&rules)
    }
}
