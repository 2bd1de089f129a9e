//! The user's rules and trees, as derivations refer to them.
//!
//! A rule of a LIG is stored as a tree of depth one, whose nonterminal children are substitution sites. An automaton
//! has a rule without nodes for each transition, and last one more for the run as a whole.

use super::penalty::factor;
use super::{Field, Index, Label, Rows, Strings, Table, Wide, ranked, records, tables};

tables! {
    /// The rules of a LIG, the elementary trees of a TAG, or the transitions of an automaton.
    pub struct Rules {
        /// Whether they are trees.
        pub trees: bool,
        /// Whether they are transitions.
        pub transitions: bool,
        /// The name of each rule that the user wrote.
        pub names: Strings,
        /// What each rule was made from, or nothing if all stand as the user wrote them.
        pub origins: Table<Origin>,
        /// An `f64` for each rule, or none if all are one.
        pub weights: Wide,
        /// The names of nonterminals or node labels.
        pub symbols: Strings,
        /// The names of a LIG's indices.
        pub indices: Strings,
        /// The kind of each node of each rule, in preorder. The next four have an entry for each of its values.
        pub kinds: Rows<NodeKind>,
        /// The node's symbol, if it has one.
        pub node_symbols: Table,
        /// The node's parent within its rule.
        pub node_parents: Table,
        /// The first node of its rule that is not below the node.
        pub node_ends: Table,
        /// In a LIG, the indices written at the node, the top last.
        pub node_indices: Rows<Index>,
        /// How many labels the next tables describe.
        pub labels: usize,
        /// The rule of each label of the forest.
        pub label_rules: Table,
        /// What each label adds to the weight of its rule, or nothing if all add one.
        pub label_weights: Wide,
        /// The slots that follow each label.
        pub label_slots: Rows<Slot>,
    }
}

records! {
    /// What the compiler made a rule from.
    pub struct Origin {
        /// The rank of the user's rule. Any higher number is of a *helper*: a rule of a repetition or group.
        pub number: u32,
        /// Whether it counts where the fewest rules win. A helper does only if it could be used for ever on no input.
        pub counts: bool,
    }
}

ranked! {
    /// What a node of a rule is.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum NodeKind {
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
        /// A site that the compiler has put among the children of a node. It takes a sister tree, or a helper for none.
        Gap,
        /// The root of a sister tree. Its last child is a gap, for the sisters that follow it.
        SisterRoot,
    }
}

/// A place in a rule at which a derivation says something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// Counted in preorder within the rule.
    pub node: u32,
    /// Whether it holds what adjoins at the node, or else what fills it.
    pub adjunction: bool,
}

impl Field for Slot {
    fn encode(self) -> u32 {
        self.node << 1 | u32::from(self.adjunction)
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        Self { node: entry >> 1, adjunction: entry & 1 == 1 }
    }
}

/// The nodes of one rule, numbered in preorder.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    rules: &'a Rules,
    first: usize,
}

impl Rules {
    pub(crate) fn slots(&self, label: Label) -> impl DoubleEndedIterator<Item = Slot> {
        self.label_slots.row(label.index())
    }

    /// Whether the label stands for a rule, and not for a subtree or the lack of an adjunction.
    #[inline]
    pub(crate) fn is_rule(&self, label: Label) -> bool {
        !self.trees || label != Label::NO_ADJUNCTION && !self.is_subtree(label)
    }

    /// The origin of a label that [is a rule](Self::is_rule).
    #[inline]
    pub(crate) fn origin(&self, label: Label) -> Origin {
        let rule = self.label_rules.get(label.index());
        if self.origins.is_empty() { Origin { number: rule, counts: true } } else { self.origins.get(rule as usize) }
    }

    /// Whether the label stands for a rule that users see.
    #[inline]
    pub(crate) fn is_written(&self, label: Label) -> bool {
        self.is_rule(label) && (self.origins.is_empty() || (self.origin(label).number as usize) < self.names.len())
    }

    /// Whether the label counts where the fewest rules win.
    #[inline]
    pub(crate) fn counts(&self, label: Label) -> bool {
        self.is_rule(label) && (self.origins.is_empty() || self.origin(label).counts)
    }

    /// Whether the label only tells the unifier that a subtree begins. Only the chart's forests have such labels.
    #[inline]
    pub(crate) fn is_subtree(&self, label: Label) -> bool {
        label.index() >= self.labels
    }

    /// Whether a label that [is a rule](Self::is_rule) is that of a sister tree.
    #[inline]
    pub(crate) fn is_sister(&self, label: Label) -> bool {
        self.trees && self.nodes(label).kind(0) == NodeKind::SisterRoot
    }

    /// The factors by which one use of the label weighs a derivation. Their product may not fit an `f64`.
    #[inline]
    pub(crate) fn factors(&self, label: Label) -> [f64; 2] {
        let label = label.index();
        [factor(&self.weights, self.label_rules.at(label)), factor(&self.label_weights, label)]
    }

    /// The nodes of a label's rule, and the indices written at them.
    #[inline]
    pub(crate) fn size(&self, label: Label) -> usize {
        let (nodes, lists) = (self.kinds.range(self.label_rules.at(label.index())), &self.node_indices.starts);
        nodes.len() + if self.node_indices.is_empty() { 0 } else { lists.at(nodes.end) - lists.at(nodes.start) }
    }

    pub(crate) fn nodes(&self, label: Label) -> Nodes<'_> {
        Nodes { rules: self, first: self.kinds.starts.at(self.label_rules.at(label.index())) }
    }
}

impl<'a> Nodes<'a> {
    pub(crate) fn kind(self, node: u32) -> NodeKind {
        self.rules.kinds.values.get(self.index(node))
    }

    pub(crate) fn symbol(self, node: u32) -> &'a str {
        self.rules.symbols.get(self.rules.node_symbols.at(self.index(node)))
    }

    pub(crate) fn children(self, node: u32) -> impl Iterator<Item = u32> {
        children(node, move |node| self.rules.node_ends.get(self.index(node)))
    }

    /// How many of the nodes that the user wrote come before this one among its parent's children.
    pub(crate) fn rank(self, node: u32) -> usize {
        let before = self.children(self.parent(node)).take_while(|&sibling| sibling != node);
        before.filter(|&sibling| self.kind(sibling) != NodeKind::Gap).count()
    }

    pub(crate) fn indices(self, node: u32) -> impl Iterator<Item = Index> {
        let lists = &self.rules.node_indices;
        (!lists.is_empty()).then(|| lists.row(self.index(node))).into_iter().flatten()
    }

    pub(crate) fn parent(self, node: u32) -> u32 {
        self.rules.node_parents.get(self.index(node))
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
