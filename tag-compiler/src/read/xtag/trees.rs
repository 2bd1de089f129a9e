//! XTAG's tree files.

use super::equations::{Clause, clauses, equation};
use super::lisp::{Expression, Lisp};
use super::{Catalog, EMPTY};
use crate::collections::{Collection, Gather, Map, Set};
use crate::diagnostic::{Diagnostic, listed};
use crate::limits::Limits;
use crate::model::{Adjunction, Name, Node, NodeKind, NodeRef, Tree, TreeId};
use crate::read::builder::{TagBuilder, intern, unmatchable};
use crate::read::faults::{Faults, Part};
use crate::read::sources::Text;
use crate::read::trees::assemble;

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
    let parts = match Lisp::parse(text, text.all, limits) {
        Ok(whole) => vec![whole],
        Err(_) => {
            let mut skip = |part: &str, cause| catalog.skip(part.split('"').nth(1), cause, faults);
            let parts = headed_parts(text.all).map(|part| (part, Lisp::parse(text, part, limits)));
            parts.filter_map(|(part, lisp)| lisp.map_err(|cause| skip(part, cause)).ok()).gather()
        }
    };
    let (mut trees, mut own_names) = (Vec::new(), Set::default());
    let mut expressions = parts.iter().flat_map(|part| part.top().elements()).peekable();
    while let Some(heading) = expressions.next() {
        let root = expressions.next_if(|&next| heading_name(next).is_none());
        let Some((written, root)) = heading_name(heading).zip(root) else {
            let cause = text.error(heading.text(), "expected `(\"name\" ...)` and then a tree");
            catalog.skip(heading_name(heading), cause, faults);
            continue;
        };
        let tree = match own_names.contains(written) {
            true => Err(text.error(written, "it is defined twice in this file, and the first counts")),
            false => {
                tree(tag, text, Name { text: tree_name(written), place: text.place(written) }, heading, root, faults)
            }
        };
        match tree {
            Ok(tree) => {
                own_names.insert(written);
                trees.push(catalog.add(tag, tree, faults));
            }
            Err(cause) => catalog.skip(Some(written), cause, faults),
        }
    }
    trees
}

fn heading_name(heading: Expression<'_>) -> Option<&str> {
    heading.first()?.string()
}

/// Cuts a text before each line that begins as a heading does, so that a stray bracket or quote spoils one tree.
fn headed_parts(text: &str) -> impl Iterator<Item = &str> {
    let ends = text.match_indices("\n(\"").map(|(end, _)| end).chain([text.len()]);
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]))
}

impl Catalog {
    fn skip(&mut self, written: Option<&str>, cause: Diagnostic, faults: &mut Faults) {
        let name = written.map(tree_name);
        faults.skip(Part::Tree, name.as_deref(), cause);
        self.skipped.add_all(name);
    }

    /// A tree with the name of one in another file stays in its family, under a new name.
    fn add(&mut self, tag: &mut TagBuilder, mut tree: Tree, faults: &mut Faults) -> TreeId {
        if self.trees.contains_key(&tree.name.text) {
            let new = format!("{}_{}", tree.name.text, tag.trees.len() + 1);
            let message = format!("another file has a tree `{}`, so this one is called `{new}`", tree.name.text);
            faults.guess(Diagnostic::warning(tree.name.place, message));
            tree.name.text = new;
        }
        let (name, id) = (tree.name.text.clone(), tag.trees.push(tree));
        self.trees.entry(name).or_insert(id);
        id
    }
}

fn tree(
    tag: &mut TagBuilder,
    text: Text,
    name: Name,
    heading: Expression,
    root: Expression,
    faults: &mut Faults,
) -> Result<Tree, Diagnostic> {
    let nodes = nodes(tag, text, root)?;
    let (mut tree, misshapen) = assemble(name, nodes, &tag.labels);
    if let Some(fault) = misshapen.into_iter().next() {
        return Err(Diagnostic { hint: None, ..fault });
    }
    let written = heading.value(":unification-equations").and_then(Expression::string);
    add_equations(tag, &mut tree, text, written.unwrap_or_default(), faults)?;
    Ok(tree)
}

fn nodes(tag: &mut TagBuilder, text: Text, root: Expression) -> Result<Vec<(Option<usize>, Node)>, Diagnostic> {
    let (mut nodes, mut pending) = (Vec::new(), vec![(None, root)]);
    while let Some((parent, subtree)) = pending.pop() {
        let children: Vec<_> = subtree.elements().skip(1).map(|child| (Some(nodes.len()), child)).gather();
        nodes.push((parent, node(tag, text, subtree, !children.is_empty())?));
        pending.add_all(children.into_iter().rev());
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
    let leaf = |kind| Ok(Node::plain(kind, place));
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
fn add_equations(
    tag: &mut TagBuilder,
    tree: &mut Tree,
    text: Text,
    written: &str,
    faults: &mut Faults,
) -> Result<(), Diagnostic> {
    let mut named = Map::default();
    for (id, node) in tree.nodes.enumerate() {
        if let Some(name) = node.name.filter(|&name| named.insert(name, id).is_some()) {
            return Err(Diagnostic::error(node.place, format!("the node `{}` is defined twice", tag.node_names[name])));
        }
    }
    let (clauses, mut equations, mut absent) = (clauses(text, written, true)?, Vec::new(), Set::default());
    for clause in &clauses {
        let Clause::Equation(left, right) = clause else { continue };
        equations.add_all(equation(tag, (*left, right), &[], |tag, side| {
            let node = tag.node_names.find(side.node?).and_then(|name| named.get(&name));
            absent.add_all(side.node.filter(|_| node.is_none()));
            Some(side.of(NodeRef::Id(*node?)))
        }));
    }
    if let Some(first) = absent.first() {
        let (count, names) = (clauses.len() - equations.len(), listed(absent.iter().copied(), 4));
        let dropped = format!("{count} {}", Part::Equation.noun(count));
        let message = format!("the tree `{}` loses {dropped}: it has no node {names}", tree.name.text);
        faults.lose(count, Part::Equation, text.error(first, message));
    }
    tree.equations = tag.equations(equations);
    Ok(())
}
