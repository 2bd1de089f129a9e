//! Puts one tree together from its nodes.

use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Interner};
use crate::model::{Adjunction, EquationsId, Name, Node, NodeId, NodeKind, SymbolId, Tree, TreeKind, Weight};

impl Adjunction {
    pub(super) const FREE: Self = Self { obligatory: false, only: None, binding: None };
}

/// Joins nodes, given in preorder with the rank of their parent, and checks the root and the foot.
pub(super) fn assemble(
    name: Name,
    nodes: impl IntoIterator<Item = (Option<usize>, Node)>,
    labels: &Interner<SymbolId, String>,
) -> (Tree, Vec<Diagnostic>) {
    let mut tree = Tree {
        name,
        kind: TreeKind::Plain,
        nodes: IdVec::default(),
        foot: None,
        equations: EquationsId::NONE,
        weight: Weight::ONE,
        action: None,
        copy_of: None,
    };
    let mut faults = Vec::new();
    for (parent, node) in nodes {
        let (kind, place) = (node.kind, node.place);
        let id = tree.nodes.push(node);
        let Some(parent) = parent else {
            if !matches!(kind, NodeKind::Inner(_) | NodeKind::Anchor(_)) {
                faults.push(Diagnostic::error(place, "the root of a tree must have children or be an anchor"));
            }
            continue;
        };
        tree.nodes[NodeId::new(parent)].children.push(id);
        let (NodeKind::Foot(label), Some(root)) = (kind, root_label(&tree)) else { continue };
        if tree.foot.is_some() {
            let fault = Diagnostic::error(place, format!("the tree `{}` has two feet", tree.name.text));
            faults.push(fault.hint("a substitution site is marked `!`"));
        } else if label != root {
            let message = format!("the foot `{}` is unlike its root `{}`", labels[label], labels[root]);
            faults.push(Diagnostic::error(place, message).hint("a foot has the label of its tree's root"));
        }
        tree.foot.get_or_insert(id);
    }
    (tree, faults)
}

/// Makes a sister tree of one that has been assembled, unless its form forbids that.
pub(super) fn make_sister(tree: &mut Tree) -> Result<(), Diagnostic> {
    let (name, root) = (&tree.name.text, &tree.nodes[NodeId(0)]);
    if let Some(foot) = tree.foot {
        return Err(Diagnostic::error(tree.nodes[foot].place, format!("the sister tree `{name}` has a foot")));
    } else if !matches!(root.kind, NodeKind::Inner(_)) {
        let fault = Diagnostic::error(root.place, format!("the root of the sister tree `{name}` has no children"));
        return Err(fault.hint("they are what goes among the children of its target"));
    }
    (tree.kind, tree.nodes[NodeId(0)].adjunction) = (TreeKind::Sister, None);
    Ok(())
}

pub(super) fn root_label(tree: &Tree) -> Option<SymbolId> {
    tree.nodes.first()?.kind.label()
}

/// A tree's anchors, in preorder.
pub(super) fn anchors(tree: &Tree) -> impl Iterator<Item = &Node> {
    tree.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Anchor(_)))
}
