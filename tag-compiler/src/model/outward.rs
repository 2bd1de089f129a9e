//! The order in which the chart takes the slots of a tree: from its anchor outwards.

use super::{Label, NodeId, NodeKind, Slot, Tag, TerminalId, Tree, TreeId, TreeKind, VariantId};
use crate::collections::{Collection, Gather, Set};
use crate::ids::{Id, IdVec, ids};

ids! {
    /// A walk of one variant. The first is that of the whole tree, and each comes before those of its subtrees.
    WalkId;
}

/// How the chart parses each tree of a TAG.
pub(crate) struct Outward {
    /// The auxiliary trees that have no slot for their root. What would adjoin there is *chained*: it adjoins next at
    /// the same site as the tree itself. So a tree on one side of its foot stays on that side.
    pub(crate) chained: IdVec<TreeId, bool>,
    pub(crate) walks: IdVec<VariantId, Walks>,
}

pub(crate) type Walks = IdVec<WalkId, Walk>;

/// The way from one leaf up to the root of a tree, or to that of a subtree which has an adjunction site.
pub(crate) struct Walk {
    /// What the forest spells first. A subtree has a label only if it has features to begin with.
    pub(crate) label: Option<Label>,
    pub(crate) head: Option<Piece>,
    pub(crate) moves: Vec<Move>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A token or a substitution.
    Slot(Slot),
    Foot,
    Subtree(WalkId),
}

#[derive(Clone, Copy)]
pub(crate) enum Move {
    Left(Piece),
    Right(Piece),
    Adjoin(NodeId),
}

impl Walk {
    /// What it takes, in order.
    pub(crate) fn pieces(&self) -> impl DoubleEndedIterator<Item = Piece> {
        self.head.into_iter().chain(self.moves.iter().map(|&each| match each {
            Move::Left(piece) | Move::Right(piece) => piece,
            Move::Adjoin(node) => Piece::Slot(Slot::Adjunction(node)),
        }))
    }
}

/// A site has a state for each constraint that a chained root can leave there, so their number is bounded.
const MOST_CONSTRAINTS: usize = 8;

impl Outward {
    /// For tagged input every root is chained that can be, since that decides the head of what adjoins there.
    pub(crate) fn of(tag: &Tag, is_tagged: bool) -> Self {
        let constraint = |tree: &Tree| {
            let root = tree.foot.and(tree.nodes[NodeId(0)].adjunction.as_ref())?;
            Some((root.obligatory, root.only.clone()))
        };
        let mut constraints = IdVec::filled(Set::default(), tag.labels.len());
        tag.trees.enumerate().for_each(|(id, tree)| constraints[tag.root_label(id)].add_all(constraint(tree)));
        let chained = tag.trees.enumerate().map(|(id, tree)| {
            let has_room = is_tagged || constraints[tag.root_label(id)].len() <= MOST_CONSTRAINTS;
            constraint(tree).is_some_and(|(_, only)| only.is_none() || has_room)
        });
        let (chained, adjoinable): (IdVec<TreeId, bool>, _) = (chained.gather(), tag.adjoinable_labels());
        let walks = tag.variants.enumerate().map(|(id, variant)| {
            let slots = tag.slots(id, &adjoinable);
            Walker::new(tag, &tag.trees[variant.tree], &slots[usize::from(chained[variant.tree])..])
                .walks(Label::of(id))
        });
        Self { walks: walks.gather(), chained }
    }

    /// The token from which a variant is walked. One without has no tokens at all.
    pub(crate) fn anchor(&self, variant: VariantId) -> Option<(NodeId, TerminalId)> {
        let Some(Piece::Slot(Slot::Token(node, terminal))) = self.walks[variant][WalkId(0)].head else { return None };
        Some((node, terminal))
    }

    /// The slots of a variant in the order in which the forest spells them.
    pub(crate) fn slots(&self, variant: VariantId) -> Vec<Slot> {
        let (mut slots, mut ahead) = (Vec::new(), vec![Piece::Subtree(WalkId(0))]);
        while let Some(piece) = ahead.pop() {
            match piece {
                Piece::Slot(slot) => slots.push(slot),
                Piece::Foot => {}
                Piece::Subtree(walk) => ahead.add_all(self.walks[variant][walk].pieces().rev()),
            }
        }
        slots
    }
}

struct Walker<'a> {
    tree: &'a Tree,
    leaves: IdVec<NodeId, Option<Piece>>,
    sites: IdVec<NodeId, bool>,
    parents: IdVec<NodeId, NodeId>,
    /// The leaf below each node from which a walk would start, and how poor a start it is.
    heads: IdVec<NodeId, (Start, NodeId)>,
    covers_foot: IdVec<NodeId, bool>,
    roots: IdVec<WalkId, NodeId>,
}

/// The better starts come first: words select the tree, and the first anchor also looks up its entry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Anchor,
    Terminal,
    Foot,
    Substitution,
    Empty,
    Gap,
}

impl<'a> Walker<'a> {
    fn new(tag: &Tag, tree: &'a Tree, slots: &[Slot]) -> Self {
        let size = tree.nodes.len();
        let (mut leaves, mut sites) = (IdVec::filled(None, size), IdVec::filled(false, size));
        for &slot in slots {
            match slot {
                Slot::Adjunction(node) => sites[node] = true,
                Slot::Substitution(node) | Slot::Token(node, _) => leaves[node] = Some(Piece::Slot(slot)),
            }
        }
        tree.foot.into_iter().for_each(|foot| leaves[foot] = Some(Piece::Foot));
        let start = |(id, node): (NodeId, &super::Node)| match (leaves[id], node.kind) {
            (None, _) => (Start::Empty, id),
            (_, NodeKind::Anchor(_)) => (Start::Anchor, id),
            (_, NodeKind::Terminal(_)) => (Start::Terminal, id),
            (_, NodeKind::Foot(_)) => (Start::Foot, id),
            _ if tag.is_gap(node) => (Start::Gap, id),
            _ => (Start::Substitution, id),
        };
        let mut heads: IdVec<NodeId, _> = tree.nodes.enumerate().map(start).gather();
        let mut covers_foot: IdVec<NodeId, _> = tree.nodes.ids().map(|id| tree.foot == Some(id)).gather();
        let mut parents = IdVec::filled(NodeId(0), size);
        for (id, node) in tree.nodes.enumerate().rev() {
            heads[id] = node.children.iter().map(|&child| heads[child]).min().unwrap_or(heads[id]);
            for &child in &node.children {
                parents[child] = id;
                covers_foot[id] |= covers_foot[child];
            }
        }
        Self { tree, leaves, sites, parents, heads, covers_foot, roots: vec![NodeId(0)].into() }
    }

    fn walks(mut self, label: Label) -> Walks {
        let mut walks = Walks::default();
        while walks.len() < self.roots.len() {
            let walk = self.walk(self.roots[WalkId::new(walks.len())]);
            walks.push(walk);
        }
        walks[WalkId(0)].label = Some(label);
        walks
    }

    fn walk(&mut self, root: NodeId) -> Walk {
        let (_, head) = self.heads[root];
        let (mut moves, mut lefts, mut rights, mut node) = (Vec::new(), Vec::new(), Vec::new(), head);
        loop {
            if self.sites[node] || node == root {
                // Until it has both the foot and tokens beyond it, an item needs no gap. So that side goes last. So
                // do the sisters after a sister tree, which are no part of it.
                let ends_sister = node == NodeId(0) && self.tree.kind == TreeKind::Sister;
                if ends_sister || rights.iter().any(|&piece| self.has_foot(piece)) {
                    moves.add_all(lefts.drain(..).map(Move::Left));
                }
                moves.add_all(rights.drain(..).map(Move::Right).chain(lefts.drain(..).map(Move::Left)));
                moves.add_all(self.sites[node].then_some(Move::Adjoin(node)));
            }
            if node == root {
                return Walk { label: None, head: self.leaves[head], moves };
            }
            let siblings = &self.tree.nodes[self.parents[node]].children;
            let rank = siblings.partition_point(|&sibling| sibling < node);
            lefts.add_all(self.pieces(&siblings[..rank]).into_iter().rev());
            rights.add_all(self.pieces(&siblings[rank + 1..]));
            node = self.parents[node];
        }
    }

    fn has_foot(&self, piece: Piece) -> bool {
        piece == Piece::Foot || matches!(piece, Piece::Subtree(walk) if self.covers_foot[self.roots[walk]])
    }

    /// The pieces of some nodes beside the walk, from left to right.
    fn pieces(&mut self, nodes: &[NodeId]) -> Vec<Piece> {
        let (mut pieces, mut ahead) = (Vec::new(), nodes.iter().rev().copied().gather::<Vec<_>>());
        while let Some(node) = ahead.pop() {
            if self.sites[node] {
                pieces.push(Piece::Subtree(self.roots.push(node)));
            } else {
                pieces.add_all(self.leaves[node]);
                ahead.add_all(self.tree.nodes[node].children.iter().rev().copied());
            }
        }
        pieces
    }
}
