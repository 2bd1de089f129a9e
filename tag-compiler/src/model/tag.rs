//! Tree-adjoining grammars and their lexicons.

use super::{Action, Binding, Code, EquationsId, Features, LexemeId, Name, Pattern, SymbolId, TerminalId, Weight};
use crate::collections::{Gather, Map};
use crate::diagnostic::Place;
use crate::ids::{IdVec, Interner, ids};

ids! {
    /// An elementary tree.
    TreeId;
    /// A node of one tree, numbered in preorder.
    NodeId;
    /// The name by which a lexical entry refers to a node.
    NodeNameId;
    /// A tree with terminals at its anchors.
    VariantId;
    /// What the forms of one word have in common.
    LemmaId;
    /// The trees that an entry selects.
    SelectionId;
}

#[derive(Clone, Debug)]
pub(crate) struct Tag {
    pub(crate) labels: Interner<SymbolId, String>,
    pub(crate) start: SymbolId,
    /// Whether these are another tool's trees without their lexicon, which need not make any sentence.
    pub(crate) is_fragment: bool,
    pub(crate) trees: IdVec<TreeId, Tree>,
    pub(crate) lexicon: Lexicon,
    /// The lexicon as the parser sees it, sorted by tree.
    pub(crate) variants: IdVec<VariantId, Variant>,
    /// `None` if no equation stands anywhere, or if the user turned features off.
    pub(crate) features: Option<Features>,
    /// `type A = T;`: the value of initial trees with that root.
    pub(crate) initial_types: Vec<(SymbolId, Code)>,
    /// `type A* = T;`: the value of auxiliary trees with that root.
    pub(crate) auxiliary_types: Vec<(SymbolId, Code)>,
    /// Sister adjunction is rewritten as substitution. For the label of each list of sisters, that of their targets.
    pub(crate) sister_targets: Map<SymbolId, SymbolId>,
    /// Whether a node has a slot for adjunction even if no auxiliary tree has its label.
    pub(crate) has_all_sites: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) name: Name,
    pub(crate) kind: TreeKind,
    /// In preorder, so the root is first and a node's descendants follow it.
    pub(crate) nodes: IdVec<NodeId, Node>,
    pub(crate) foot: Option<NodeId>,
    pub(crate) equations: EquationsId,
    pub(crate) weight: Weight,
    pub(crate) action: Option<Action>,
    /// The first tree that `for`, or a choice of categories, made of the same text, unless this is that one.
    pub(crate) copy_of: Option<TreeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeKind {
    /// An initial or auxiliary tree.
    Plain,
    /// In a finished [`Tag`], its root has the label of a list of sisters, and its last child is the rest of that list.
    Sister,
    /// The helper that ends a list of sisters.
    EndOfSisters,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) kind: NodeKind,
    /// Only inner nodes have any, and they have at least one.
    pub(crate) children: Vec<NodeId>,
    /// `None` where nothing may adjoin: at `@NA`, at a plain foot, and at every other leaf but an anchor.
    pub(crate) adjunction: Option<Adjunction>,
    pub(crate) name: Option<NodeNameId>,
    /// `name:`, which gives the action a leaf's token or substituted value.
    pub(crate) binding: Option<Binding>,
    /// The pattern of a terminal, if it binds names.
    pub(crate) fields: Option<Pattern>,
    pub(crate) place: Place,
}

impl Node {
    /// A node that has no children yet, no names, and no adjunction.
    pub(crate) fn plain(kind: NodeKind, place: Place) -> Self {
        Self { kind, children: Vec::new(), adjunction: None, name: None, binding: None, fields: None, place }
    }

    /// Whether some tree must adjoin here.
    pub(crate) fn needs_adjunction(&self) -> bool {
        self.adjunction.as_ref().is_some_and(|adjunction| adjunction.obligatory)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NodeKind {
    Inner(SymbolId),
    Substitution(SymbolId),
    Foot(SymbolId),
    Anchor(SymbolId),
    Terminal(TerminalId),
    Empty,
}

impl NodeKind {
    pub(crate) fn label(self) -> Option<SymbolId> {
        match self {
            Self::Inner(label) | Self::Substitution(label) | Self::Foot(label) | Self::Anchor(label) => Some(label),
            Self::Terminal(_) | Self::Empty => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Adjunction {
    pub(crate) obligatory: bool,
    /// Sorted auxiliary trees with the node's label. `None` admits them all.
    pub(crate) only: Option<Vec<TreeId>>,
    /// `as name`, which gives the action the adjoined tree's value.
    pub(crate) binding: Option<Binding>,
}

/// A tree and what may stand at each of its anchors.
///
/// No sequence of tokens fits two variants of one tree, so entries that select the same tree on the same tokens give
/// one derivation. An anchored tree that no entry selects has no variant. A tree without anchors has one, except in
/// the formats where only selected trees take part.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) tree: TreeId,
    /// In preorder. `None` is an empty anchor.
    pub(crate) anchors: Vec<Option<TerminalId>>,
    /// What the entry adds to the weights of the tree and the terminals.
    pub(crate) weight: Weight,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    pub(crate) lemmas: IdVec<LemmaId, String>,
    pub(crate) forms: Vec<Form>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) selections: Interner<SelectionId, Vec<TreeId>>,
}

/// One analysis of a word.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub(crate) word: LexemeId,
    pub(crate) lemma: LemmaId,
    /// They speak only of the anchor that the word fills.
    pub(crate) equations: EquationsId,
    pub(crate) weight: Weight,
}

/// Lemmas that together anchor some trees.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// Each of these trees has exactly the anchors that `fillers` fill.
    pub(crate) trees: SelectionId,
    pub(crate) fillers: Vec<Filler>,
    pub(crate) equations: EquationsId,
    pub(crate) weight: Weight,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Filler {
    /// `None` fills the anchor whose rank in preorder is this filler's rank in the entry.
    pub(crate) anchor: Option<NodeNameId>,
    /// `None` leaves the anchor empty.
    pub(crate) lemma: Option<LemmaId>,
}

impl Tag {
    /// The trees as the user wrote them, without helpers and the further copies that `for` makes.
    pub(crate) fn written_trees(&self) -> impl Iterator<Item = (TreeId, &Tree)> {
        self.trees.enumerate().filter(|(_, tree)| tree.copy_of.is_none() && tree.kind != TreeKind::EndOfSisters)
    }

    /// For each tree, the rank of the written one that it is or is a copy of. A helper comes after them all.
    pub(crate) fn written_numbers(&self) -> IdVec<TreeId, u32> {
        let ranks: Map<_, _> = self.written_trees().map(|(id, _)| id).zip(0..).gather();
        let number = |(id, tree): (TreeId, &Tree)| ranks.get(&tree.copy_of.unwrap_or(id)).copied();
        self.trees.enumerate().map(|each| number(each).unwrap_or(ranks.len() as u32)).gather()
    }

    /// Whether the node is the site of a list of sisters, which the user did not write.
    pub(crate) fn is_gap(&self, node: &Node) -> bool {
        matches!(node.kind, NodeKind::Substitution(label) if self.sister_targets.contains_key(&label))
    }

    /// The label that the user wrote where this one stands.
    pub(crate) fn written_label(&self, label: SymbolId) -> SymbolId {
        self.sister_targets.get(&label).copied().unwrap_or(label)
    }
}
