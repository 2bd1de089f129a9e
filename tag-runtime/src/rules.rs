//! The user's rules and trees, as derivations refer to them.
//!
//! A rule of a LIG is stored as a tree of depth one, whose nonterminal children are substitution sites. An automaton
//! has a rule without nodes for each transition, and last one more for the run as a whole.

use alloc::vec::Vec;
use core::fmt;

use crate::graph::Label;
use crate::table::{Rows, Strings, Table, Wide, tables};
use crate::vocabulary::factor;

tables! {
    /// The rules of a LIG, the elementary trees of a TAG, or the transitions of an automaton.
    pub struct Rules {
        /// Whether they are trees.
        pub trees: bool,
        /// Whether they are transitions.
        pub transitions: bool,
        /// The name of each rule.
        pub names: Strings,
        /// An `f64` for each rule, or none if all are one.
        pub weights: Wide,
        /// The names of nonterminals or node labels.
        pub symbols: Strings,
        /// The names of a LIG's indices.
        pub indices: Strings,
        /// The [`Shape`] of each node of each rule, in preorder. The next four have an entry for each of its values.
        pub shapes: Rows,
        /// The node's symbol, if it has one.
        pub node_symbols: Table,
        /// The node's parent within its rule.
        pub node_parents: Table,
        /// The first node of its rule that is not below the node.
        pub node_ends: Table,
        /// In a LIG, the indices written at the node, the top last.
        pub node_indices: Rows,
        /// The rule of each label of the forest.
        pub label_rules: Table,
        /// What each label adds to the weight of its rule, or nothing if all add one.
        pub label_weights: Wide,
        /// The slots that follow each label, from [`Rules::slot`].
        pub label_slots: Rows,
    }
}

/// What a node of a rule is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A node with children, or the left side of a rule.
    Inner,
    /// A substitution site, or a nonterminal with a fixed list.
    Substitution,
    /// The nonterminal that inherits the list.
    Heir,
    /// The foot.
    Foot,
    /// An anchor.
    Anchor,
    /// A terminal leaf.
    Terminal,
    /// An empty leaf.
    Empty,
}

/// A place in a rule at which a derivation says something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    /// Counted in preorder within the rule.
    pub(crate) node: u32,
    pub(crate) adjunction: bool,
}

/// The nodes of one rule, numbered in preorder.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    rules: &'a Rules,
    first: usize,
}

impl Rules {
    /// An entry of `label_slots`: what adjoins at the node, or else what fills it.
    pub fn slot(node: u32, adjunction: bool) -> u32 {
        node << 1 | u32::from(adjunction)
    }

    pub(crate) fn slots(&self, label: Label) -> impl DoubleEndedIterator<Item = Slot> {
        self.label_slots.row(label.0 as usize).map(|slot| Slot { node: slot >> 1, adjunction: slot & 1 == 1 })
    }

    /// Whether the label stands for a rule, and not for the lack of an adjunction.
    #[inline]
    pub(crate) fn is_rule(&self, label: Label) -> bool {
        !self.trees || label != Label::NO_ADJUNCTION
    }

    /// The factors by which one use of the label weighs a derivation. Their product may not fit an `f64`.
    #[inline]
    pub(crate) fn factors(&self, label: Label) -> [f64; 2] {
        let label = label.0 as usize;
        [factor(&self.weights, self.label_rules.at(label)), factor(&self.label_weights, label)]
    }

    /// The nodes of a label's rule, and the indices written at them.
    #[inline]
    pub(crate) fn size(&self, label: Label) -> usize {
        let (nodes, lists) = (self.shapes.range(self.label_rules.at(label.0 as usize)), &self.node_indices.starts);
        nodes.len() + if self.node_indices.is_empty() { 0 } else { lists.at(nodes.end) - lists.at(nodes.start) }
    }

    pub(crate) fn nodes(&self, label: Label) -> Nodes<'_> {
        Nodes { rules: self, first: self.shapes.starts.at(self.label_rules.at(label.0 as usize)) }
    }
}

impl<'a> Nodes<'a> {
    pub(crate) fn shape(self, node: u32) -> Shape {
        use Shape::*;
        [Inner, Substitution, Heir, Foot, Anchor, Terminal, Empty][self.rules.shapes.values.at(self.index(node))]
    }

    pub(crate) fn symbol(self, node: u32) -> &'a str {
        self.rules.symbols.get(self.rules.node_symbols.at(self.index(node)))
    }

    pub(crate) fn children(self, node: u32) -> impl Iterator<Item = u32> {
        children(node, move |node| self.rules.node_ends.get(self.index(node)))
    }

    pub(crate) fn indices(self, node: u32) -> impl Iterator<Item = u32> {
        let lists = &self.rules.node_indices;
        (!lists.is_empty()).then(|| lists.row(self.index(node))).into_iter().flatten()
    }

    pub(crate) fn address(self, mut node: u32) -> Address {
        let mut ranks = Vec::new();
        while node != 0 {
            let parent = self.rules.node_parents.get(self.index(node));
            ranks.push(1 + self.children(parent).take_while(|&sibling| sibling != node).count());
            node = parent;
        }
        ranks.reverse();
        Address(ranks)
    }

    fn index(self, node: u32) -> usize {
        self.first + node as usize
    }
}

/// The children of a node in a tree that is numbered in preorder. `end` gives the first node that is not below one.
pub(crate) fn children(node: u32, end: impl Fn(u32) -> u32 + Copy) -> impl Iterator<Item = u32> + Clone {
    let within = move |child: u32| (child < end(node)).then_some(child);
    core::iter::successors(within(node + 1), move |&child| within(end(child)))
}

/// The Gorn address of a node in an elementary tree.
///
/// It displays as `0` for the root, and as `2.1` for the first child of the root's second child. In a rule of a LIG,
/// the left side is the root and the right side holds its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(Vec<usize>);

impl Address {
    /// Which child to take at each step down from the root, counted from one.
    pub fn path(&self) -> &[usize] {
        &self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, others) = self.0.split_first().unwrap_or((&0, &[]));
        write!(f, "{first}")?;
        others.iter().try_for_each(|rank| write!(f, ".{rank}"))
    }
}
