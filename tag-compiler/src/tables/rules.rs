//! The tables that take a forest's events to the user's rules or trees.

use tag_runtime::__private::{self as runtime, NodeKind as Kind, Origin, Rules};

use super::weights;
use crate::collections::Gather;
use crate::ids::Id;
use crate::model::{
    Body, ChildKind, IndexId, Lig, NodeId, NodeKind, Role, Slot, SymbolId, Tag, Tree, TreeKind, Weight,
};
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
    let is_plain = lig.is_plain();
    let rules = lig.rules.iter().map(|rule| {
        let end = NodeId::new(1 + rule.right.len()).0;
        let shown = if let Role::Written(id) = rule.role { lig.written[id].left.symbol } else { rule.left.symbol };
        let left = Node { kind: Kind::Inner, symbol: Some(shown), parent: 0, end, indices: &rule.left.indices };
        let right = rule.right.iter().zip(2..).map(|(child, end)| match child {
            ChildKind::Terminal(_) => Node { kind: Kind::Terminal, symbol: None, parent: 0, end, indices: &[] },
            ChildKind::Nonterminal(child) => {
                let kind = if child.inherits { Kind::Heir } else { Kind::Substitution };
                Node { kind, symbol: Some(child.symbol), parent: 0, end, indices: &child.indices }
            }
        });
        [left].into_iter().chain(right).gather()
    });
    let slots =
        lig.rules.iter().map(|rule| (1..).take(rule.right.len()).map(|node| runtime::Slot { node, adjunction: false }));
    let origins = lig.rules.iter().filter(|_| !is_plain).map(|rule| {
        let number = match rule.role {
            Role::Written(id) => id.index(),
            Role::Helper { id, .. } => lig.helper_number(id),
            // No forest has its label.
            Role::Link => 0,
        };
        Origin { number: number as u32, counts: rule.counts() }
    });
    Rules {
        names: lig.written.iter().map(|written| &written.name).collect(),
        origins: origins.collect(),
        weights: weights(lig.rules.iter().map(|rule| rule.weight)),
        symbols: lig.nonterminals.iter().collect(),
        indices: lig.indices.iter().collect(),
        labels: lig.rules.len(),
        label_rules: lig.rules.ids().map(|rule| rule.0).collect(),
        label_slots: slots.collect(),
        ..of_nodes(&rules.gather::<Vec<_>>())
    }
}

fn of_tag(tag: &Tag) -> Rules {
    let adjoinable = tag.adjoinable_labels();
    let slots = tag.variants.ids().map(|variant| {
        let slots = tag.slots(variant, &adjoinable).into_iter().map(|slot| match slot {
            Slot::Adjunction(node) => runtime::Slot { node: node.0, adjunction: true },
            Slot::Substitution(node) | Slot::Token(node, _) => runtime::Slot { node: node.0, adjunction: false },
        });
        slots.gather()
    });
    let (numbers, is_plain) = (tag.written_numbers(), tag.written_trees().count() == tag.trees.len());
    let origins = tag.trees.enumerate().filter(|_| !is_plain);
    let origins = origins.map(|(id, tree)| Origin { number: numbers[id], counts: tree.kind != TreeKind::EndOfSisters });
    // The first label stands for the lack of an adjunction.
    Rules {
        trees: true,
        names: tag.written_trees().map(|(_, tree)| &tree.name.text).collect(),
        origins: origins.collect(),
        weights: weights(tag.trees.iter().map(|tree| tree.weight)),
        symbols: tag.labels.iter().collect(),
        labels: 1 + tag.variants.len(),
        label_rules: [0].into_iter().chain(tag.variants.iter().map(|variant| variant.tree.0)).collect(),
        label_weights: weights([Weight::ONE].into_iter().chain(tag.variants.iter().map(|variant| variant.weight))),
        label_slots: [Vec::new()].into_iter().chain(slots).collect(),
        ..of_nodes(&tag.trees.iter().map(|tree| tree_nodes(tag, tree)).gather::<Vec<_>>())
    }
}

fn tree_nodes(tag: &Tag, tree: &Tree) -> Vec<Node<'static>> {
    let nodes = tree.nodes.enumerate().map(|(id, node)| {
        let kind = match node.kind {
            NodeKind::Inner(_) if id == NodeId(0) && tree.kind == TreeKind::Sister => Kind::SisterRoot,
            NodeKind::Inner(_) => Kind::Inner,
            NodeKind::Substitution(_) if tag.is_gap(node) => Kind::Gap,
            NodeKind::Substitution(_) => Kind::Substitution,
            NodeKind::Foot(_) => Kind::Foot,
            NodeKind::Anchor(_) => Kind::Anchor,
            NodeKind::Terminal(_) => Kind::Terminal,
            NodeKind::Empty => Kind::Empty,
        };
        let symbol = node.kind.label().map(|label| tag.written_label(label));
        Node { kind, symbol, parent: 0, end: id.0 + 1, indices: &[] }
    });
    let mut nodes: Vec<_> = nodes.gather();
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
