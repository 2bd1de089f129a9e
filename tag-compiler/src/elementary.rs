//! A grammar's trees and rules, for drawing.

use tag_runtime::Features;

use crate::collections::{Collection, Gather, Set};
use crate::features::{WrittenFeatures, written};
use crate::ids::IdVec;
use crate::model::{
    Alphabet, Body, ChildKind, Indexed, Item, Lig, Node, NodeId, NodeKind, Tag, TerminalId, Tree, TreeId, Written,
};
use crate::tables;

/// An elementary tree of a TAG, or a rule of a LIG.
#[derive(Clone, Debug)]
pub struct ElementaryTree {
    name: String,
    nodes: Vec<ElementaryNode>,
}

/// A node of an [`ElementaryTree`].
#[derive(Clone, Debug)]
pub struct ElementaryNode {
    kind: ElementaryKind,
    label: String,
    constraint: Option<String>,
    children: Vec<usize>,
    features: WrittenFeatures,
}

/// What an [`ElementaryNode`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ElementaryKind {
    /// A node with children, or any nonterminal of a LIG.
    Nonterminal,
    /// A substitution site.
    Substitution,
    /// The foot.
    Foot,
    /// An anchor.
    Anchor,
    /// A terminal leaf.
    Terminal,
    /// An empty leaf.
    Empty,
    /// The root of a sister tree.
    SisterRoot,
}

impl ElementaryTree {
    /// Its name, as derivations show it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its nodes in preorder, so the root is first.
    pub fn nodes(&self) -> &[ElementaryNode] {
        &self.nodes
    }
}

impl ElementaryNode {
    fn leaf(kind: ElementaryKind, label: String) -> Self {
        Self { kind, label, constraint: None, children: Vec::new(), features: WrittenFeatures::default() }
    }

    /// What kind of node it is.
    pub fn kind(&self) -> ElementaryKind {
        self.kind
    }

    /// Its label, with its index list in a LIG; the bare text of a terminal; nothing for an empty leaf.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Its constraint on adjunction as the grammar language writes it, like `@NA` or `@OA(a, b)`.
    pub fn constraint(&self) -> Option<&str> {
        self.constraint.as_deref()
    }

    /// Its top features, or the one structure of a substitution site, if the grammar has features.
    ///
    /// They are what the tree itself says, without any word. A value that several structures of the tree share has
    /// the same [number](Features::shared) in all of them.
    pub fn top(&self) -> Option<&Features> {
        self.features.top.as_ref()
    }

    /// Its bottom features, if the grammar has features and it is no substitution site.
    pub fn bottom(&self) -> Option<&Features> {
        self.features.bottom.as_ref()
    }

    /// The two values that the tree demands here for one feature, if it does. The structures have the first.
    pub fn contradiction(&self) -> Option<&str> {
        self.features.contradiction.as_deref()
    }

    /// Where its children stand in [`ElementaryTree::nodes`].
    pub fn children(&self) -> &[usize] {
        &self.children
    }
}

impl Item {
    /// The elementary trees of a TAG, or the rules of a LIG as trees of depth one, in the order of
    /// [`Rule::index`](tag_runtime::Rule::index). An automaton has none.
    ///
    /// A repetition or group is one node. What stands in a `for` is given for its first token.
    pub fn elementary_trees(&self) -> Vec<ElementaryTree> {
        let (alphabet, names) = (&self.alphabet, tables::rules::build(&self.body).names);
        let trees: Vec<Vec<_>> = match &self.body {
            Body::Lig(lig) => lig.written.iter().map(|rule| rule_nodes(lig, alphabet, rule)).gather(),
            Body::Tag(tag) => {
                let mut copies = IdVec::<TreeId, Vec<&Tree>>::filled(Vec::new(), tag.trees.len());
                tag.trees.enumerate().for_each(|(id, tree)| copies[tree.copy_of.unwrap_or(id)].push(tree));
                tag.written_trees().map(|(id, _)| tree_nodes(tag, alphabet, &copies[id])).gather()
            }
            Body::Automaton(_) => Vec::new(),
        };
        trees
            .into_iter()
            .enumerate()
            .map(|(index, nodes)| ElementaryTree { name: names.get(index).into(), nodes })
            .gather()
    }
}

fn terminal(alphabet: &Alphabet, terminal: TerminalId) -> ElementaryNode {
    let texts = alphabet.terminals[terminal].iter().map(|&(lexeme, _)| alphabet.lexemes[lexeme].text());
    ElementaryNode::leaf(ElementaryKind::Terminal, texts.gather::<Vec<_>>().join(" | "))
}

fn rule_nodes(lig: &Lig, alphabet: &Alphabet, rule: &Written) -> Vec<ElementaryNode> {
    let nonterminal = |indexed: &Indexed| ElementaryNode::leaf(ElementaryKind::Nonterminal, lig.spelling(indexed));
    let mut nodes = vec![nonterminal(&rule.left)];
    nodes.add_all(rule.right.iter().map(|child| match child {
        ChildKind::Terminal(id) => terminal(alphabet, *id),
        ChildKind::Nonterminal(indexed) => nonterminal(indexed),
    }));
    nodes.add_all(rule.right.is_empty().then(|| ElementaryNode::leaf(ElementaryKind::Empty, String::new())));
    nodes[0].children = (1..nodes.len()).gather();
    nodes
}

/// The nodes that the user wrote, which are all but the gaps for sisters, from the copies that were made of a tree.
fn tree_nodes(tag: &Tag, alphabet: &Alphabet, copies: &[&Tree]) -> Vec<ElementaryNode> {
    let (tree, mut free) = (copies[0], 0..);
    let numbers: IdVec<NodeId, _> =
        tree.nodes.iter().map(|node| if tag.is_gap(node) { None } else { free.next() }).gather();
    let mut categories = vec![Set::default(); free.start];
    for copy in copies {
        for (categories, node) in categories.iter_mut().zip(copy.nodes.iter().filter(|node| !tag.is_gap(node))) {
            categories.add_all(
                node.kind.label().into_iter().flat_map(|label| tag.labels[tag.written_label(label)].split('|')),
            );
        }
    }
    let mut features = written(tag, tree);
    let nodes =
        tree.nodes.enumerate().filter(|(_, node)| !tag.is_gap(node)).zip(categories).map(|((id, node), categories)| {
            let children = node.children.iter().filter_map(|&child| numbers[child]).gather();
            let mut node = ElementaryNode {
                children,
                features: std::mem::take(&mut features[id]),
                ..tree_node(tag, alphabet, node)
            };
            if copies.len() > 1 && categories.len() > 1 && !categories.contains("_") {
                node.label = categories.join("|");
            }
            node
        });
    nodes.gather()
}

/// A node without its children.
fn tree_node(tag: &Tag, alphabet: &Alphabet, node: &Node) -> ElementaryNode {
    let (kind, label) = match node.kind {
        NodeKind::Inner(list) if tag.written_label(list) != list => {
            (ElementaryKind::SisterRoot, tag.written_label(list))
        }
        NodeKind::Inner(label) => (ElementaryKind::Nonterminal, label),
        NodeKind::Substitution(label) => (ElementaryKind::Substitution, label),
        NodeKind::Foot(label) => (ElementaryKind::Foot, label),
        NodeKind::Anchor(label) => (ElementaryKind::Anchor, label),
        NodeKind::Terminal(id) => return terminal(alphabet, id),
        NodeKind::Empty => return ElementaryNode::leaf(ElementaryKind::Empty, String::new()),
    };
    let free_by_default = matches!(kind, ElementaryKind::Nonterminal | ElementaryKind::Anchor);
    let constraint = match &node.adjunction {
        None => free_by_default.then(|| "@NA".to_owned()),
        Some(adjunction) => {
            let mark = if adjunction.obligatory { "@OA" } else { "@SA" };
            match &adjunction.only {
                None => (adjunction.obligatory || !free_by_default).then(|| mark.to_owned()),
                Some(trees) => {
                    let mut seen = Set::default();
                    let names = trees.iter().map(|&tree| tag.trees[tree].name.text.as_str());
                    let names: Vec<_> = names.filter(|&name| seen.insert(name)).gather();
                    Some(format!("{mark}({})", names.join(", ")))
                }
            }
        }
    };
    ElementaryNode { constraint, ..ElementaryNode::leaf(kind, tag.labels[label].clone()) }
}
