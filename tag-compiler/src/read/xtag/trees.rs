//! XTAG's tree files.

use rustc_hash::FxHashMap;

use super::equations::{Clause, clauses, equation};
use super::lisp::{Expression, Lisp};
use super::{Catalog, EMPTY};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::model::{Adjunction, Name, Node, NodeKind, NodeRef, Tree, TreeId};
use crate::read::builder::{TagBuilder, assemble, intern, unmatchable};
use crate::read::faults::Faults;
use crate::read::sources::Text;

/// Spells out the control character that starts a tree's name. It says nothing certain about the tree's foot.
pub(super) fn tree_name(written: &str) -> String {
    written.replace('\u{2}', "alpha").replace('\u{3}', "beta")
}

/// Reads the trees of one file.
pub(super) fn read(
    tag: &mut TagBuilder,
    catalog: &mut Catalog,
    text: Text,
    limits: &Limits,
    faults: &mut Faults,
) -> Vec<TreeId> {
    let Some(lisp) = faults.report(Lisp::parse(text, limits)) else { return Vec::new() };
    let (mut expressions, mut trees) = (lisp.top().elements(), Vec::new());
    while let Some(heading) = expressions.next() {
        let Some((name, root)) = heading.first().and_then(Expression::string).zip(expressions.next()) else {
            faults.push(text.error(heading.text(), "expected `(\"name\" ...)` and then a tree"));
            break;
        };
        let name = Name { text: tree_name(name), place: text.place(name) };
        let nodes = faults.report(nodes(tag, text, root)).unwrap_or_default();
        let (mut tree, misshapen) = assemble(name.clone(), nodes, &tag.labels);
        misshapen.into_iter().for_each(|fault| faults.push(fault));
        let written = heading.value(":unification-equations").and_then(Expression::string);
        faults.report(add_equations(tag, &mut tree, text, written.unwrap_or_default()));
        let id = tag.trees.push(tree);
        if catalog.trees.insert(name.text.clone(), id).is_some() {
            faults.error(name.place, format!("the tree `{}` is defined twice", name.text));
        }
        trees.push(id);
    }
    trees
}

fn nodes(tag: &mut TagBuilder, text: Text, root: Expression) -> Result<Vec<(Option<usize>, Node)>, Diagnostic> {
    let (mut nodes, mut pending) = (Vec::new(), vec![(None, root)]);
    while let Some((parent, subtree)) = pending.pop() {
        let children: Vec<_> = subtree.elements().skip(1).map(|child| (Some(nodes.len()), child)).collect();
        nodes.push((parent, node(tag, text, subtree, !children.is_empty())?));
        pending.extend(children.into_iter().rev());
    }
    Ok(nodes)
}

/// `(((("NP" . "0")) :substp T) children...)`
fn node(tag: &mut TagBuilder, text: Text, subtree: Expression, has_children: bool) -> Result<Node, Diagnostic> {
    let parts = subtree.first().and_then(|head| {
        let mut strings = head.first()?.first()?.elements().filter_map(Expression::string);
        Some((head, strings.next()?, strings.next().unwrap_or_default()))
    });
    let (head, category, subscript) = parts
        .ok_or_else(|| text.error(subtree.text(), "expected a node: `((((\"category\" . \"subscript\")) ...) ...)`"))?;
    let place = text.place(category);
    let leaf = |kind| {
        Ok(Node { kind, children: Vec::new(), adjunction: None, name: None, binding: None, fields: None, place })
    };
    let kind: fn(_) -> _ = match ([":headp", ":substp", ":footp"].map(|mark| head.value(mark).is_some()), has_children)
    {
        ([false, false, false], true) => NodeKind::Inner,
        ([true, false, false], false) => NodeKind::Anchor,
        ([false, true, false], false) => NodeKind::Substitution,
        ([false, false, true], false) => NodeKind::Foot,
        ([false, false, false], false) if category.starts_with(EMPTY) || category == "PRO" => {
            return leaf(NodeKind::Empty);
        }
        ([false, false, false], false) => {
            let word = category.replace("\\\"", "\"");
            return unmatchable(&word)
                .map_or_else(|| leaf(tag.word_leaf(&word)), |message| Err(Diagnostic::error(place, message)));
        }
        _ => return Err(Diagnostic::error(place, "an anchor, substitution site or foot has one mark and no children")),
    };
    let kind = kind(intern(&mut tag.labels, category));
    let adjoinable = match head.value(":constraints").map(Expression::text) {
        None | Some("") => matches!(kind, NodeKind::Inner(_) | NodeKind::Anchor(_)),
        Some("NA") => false,
        Some(other) => return Err(text.error(other, format!("the constraint `{other}` is unknown; only `NA` is read"))),
    };
    let name = tag.node_names.intern(if subscript.is_empty() {
        category.to_owned()
    } else {
        format!("{category}_{subscript}")
    });
    leaf(kind).map(|node| Node { adjunction: adjoinable.then_some(Adjunction::FREE), name: Some(name), ..node })
}

/// An equation that names an absent node is dropped.
fn add_equations(tag: &mut TagBuilder, tree: &mut Tree, text: Text, written: &str) -> Result<(), Diagnostic> {
    let mut named = FxHashMap::default();
    for (id, node) in tree.nodes.enumerate() {
        if let Some(name) = node.name.filter(|&name| named.insert(name, id).is_some()) {
            return Err(Diagnostic::error(node.place, format!("the node `{}` is defined twice", tag.node_names[name])));
        }
    }
    let mut equations = Vec::new();
    for clause in clauses(text, written, true)? {
        let Clause::Equation(left, right) = clause else { continue };
        equations.extend(equation(tag, (left, &right), &[], |tag, side| {
            Some(side.of(NodeRef::Id(*named.get(&tag.node_names.find(side.node?)?)?)))
        }));
    }
    tree.equations = tag.equations(equations);
    Ok(())
}
