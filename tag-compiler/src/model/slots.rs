//! The places in a tree at which a derivation says something.

use super::{Label, NodeId, NodeKind, SymbolId, Tag, TerminalId, TreeId, VariantId};
use crate::collections::Collection;
use crate::ids::IdVec;

/// In a forest, the label of a variant is followed by one event or derivation for each of its slots, in order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    /// The derivation of an auxiliary tree, or [`Label::NO_ADJUNCTION`].
    Adjunction(NodeId),
    /// The derivation of an initial tree.
    Substitution(NodeId),
    /// The token at an anchor or a terminal leaf.
    Token(NodeId, TerminalId),
}

impl Label {
    pub(crate) const NO_ADJUNCTION: Self = Self(0);

    pub(crate) fn of(variant: VariantId) -> Self {
        Self(variant.0 + 1)
    }

    /// Undoes [`Self::of`]. [`Self::NO_ADJUNCTION`] is of no variant.
    pub(crate) fn variant(self) -> Option<VariantId> {
        self.0.checked_sub(1).map(VariantId)
    }
}

impl Tag {
    pub(crate) fn root_label(&self, tree: TreeId) -> SymbolId {
        self.trees[tree].nodes[NodeId(0)].kind.label().expect("a root has a label")
    }

    /// For each label, whether its nodes have a slot for adjunction: as a rule, if some auxiliary tree has it.
    pub(crate) fn adjoinable_labels(&self) -> IdVec<SymbolId, bool> {
        let mut adjoinable = IdVec::filled(self.has_all_sites, self.labels.len());
        for (id, tree) in self.trees.enumerate() {
            adjoinable[self.root_label(id)] |= tree.foot.is_some();
        }
        adjoinable
    }

    /// The slots of a variant: in preorder, with the adjunction at a node before all else at or below it.
    ///
    /// An optional site whose label is not `adjoinable` has none.
    pub(crate) fn slots(&self, variant: VariantId, adjoinable: &IdVec<SymbolId, bool>) -> Vec<Slot> {
        let variant = &self.variants[variant];
        let mut anchors = variant.anchors.iter();
        let mut slots = Vec::new();
        for (id, node) in self.trees[variant.tree].nodes.enumerate() {
            if let (Some(adjunction), Some(label)) = (&node.adjunction, node.kind.label())
                && (adjunction.obligatory || adjoinable[label])
            {
                slots.push(Slot::Adjunction(id));
            }
            slots.add_all(match node.kind {
                NodeKind::Substitution(_) => Some(Slot::Substitution(id)),
                NodeKind::Terminal(terminal) => Some(Slot::Token(id, terminal)),
                NodeKind::Anchor(_) => anchors.next().copied().flatten().map(|terminal| Slot::Token(id, terminal)),
                NodeKind::Inner(_) | NodeKind::Foot(_) | NodeKind::Empty => None,
            });
        }
        slots
    }
}
