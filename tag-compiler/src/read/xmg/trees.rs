//! The trees of an XMG grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::features::{Equations, constants, feature, features};
use super::xml::{Document, Element};
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec};
use crate::model::{Adjunction, Name, Node, NodeId, NodeKind, NodeRef, Origin, TreeId};
use crate::read::builder::{TagBuilder, assemble, intern, make_sister, unmatchable};
use crate::read::faults::Faults;

/// What the lexicon needs to know of the trees.
#[derive(Default)]
pub(super) struct Catalog<'a> {
    pub(super) families: FxHashMap<&'a str, Vec<TreeId>>,
    /// The anchor that the selecting word fills. A tree's other anchors are coanchors.
    pub(super) heads: IdVec<TreeId, Option<NodeId>>,
}

/// `copy_labels` tells whether each node's label must also be its feature `cat`.
pub(super) fn read<'a>(
    tag: &mut TagBuilder,
    document: &'a Document,
    copy_labels: bool,
    faults: &mut Faults,
) -> Catalog<'a> {
    if let Some(meaning) =
        document.all("frame").chain(document.all("semantics")).find(|meaning| meaning.elements().next().is_some())
    {
        faults.warn(meaning.place(), "frames and semantics are skipped, so no sentence is rejected for its meaning");
    }
    let (mut catalog, mut names) = (Catalog::default(), FxHashSet::default());
    for element in document.root().elements() {
        let entries: Vec<_> =
            if element.name() == "entry" { vec![element] } else { element.children("entry").collect() };
        let family = |entry: Element<'a>| entry.child("family").map_or("", Element::text);
        entries.iter().for_each(|&entry| _ = catalog.families.entry(family(entry)).or_default());
        match (element.name(), &entries[..]) {
            ("entry" | "mcset", &[entry]) => {
                let Some(name) = faults.report(entry.required("name")) else { continue };
                if !names.insert(name) {
                    faults.error(entry.place(), format!("the tree `{name}` is defined twice"));
                }
                match tree(tag, entry, name, copy_labels) {
                    Ok(head) => catalog.families.entry(family(entry)).or_default().push(catalog.heads.push(head)),
                    Err(fault) => faults.warn(fault.place, format!("the tree `{name}` is skipped: {}", fault.message)),
                }
            }
            ("mcset", _) => faults.warn(element.place(), "this multi-component set is skipped: it is beyond TAG"),
            (other, _) => {
                faults.warn(element.place(), format!("this `{other}` is skipped: only an `entry` holds a tree"))
            }
        }
    }
    catalog
}

/// Adds an entry's tree, and gives its head.
fn tree(tag: &mut TagBuilder, entry: Element, name: &str, copy_labels: bool) -> Result<Option<NodeId>, Diagnostic> {
    let roots: Vec<_> = entry.children("tree").flat_map(|tree| tree.children("node")).collect();
    let [root] = roots[..] else { return Err(Diagnostic::error(entry.place(), "it does not have exactly one root")) };
    let (mut nodes, mut pending, mut head, mut equations) =
        (Vec::new(), vec![(None, root)], None, Equations::default());
    while let Some((parent, element)) = pending.pop() {
        let (id, node) = (NodeId::new(nodes.len()), node(tag, element)?);
        if matches!(element.attribute("type"), Some("anchor" | "nadjanc")) && head.replace(id).is_some() {
            return Err(Diagnostic::error(element.place(), "it has a second anchor"));
        }
        if node.kind.label().is_some() {
            node_features(tag, &mut equations, (id, node.kind), element, copy_labels);
        }
        pending.extend(element.children("node").rev().map(|child| (Some(nodes.len()), child)));
        nodes.push((parent, node));
    }
    equations.add_structure(
        tag,
        Origin::Interface,
        entry.child("interface").and_then(|interface| interface.child("fs")),
    );
    let (mut tree, misshapen) = assemble(Name { text: name.to_owned(), place: entry.place() }, nodes, &tag.labels);
    if let Some(fault) = misshapen.into_iter().next() {
        return Err(fault);
    }
    if root.attribute("type") == Some("star") {
        make_sister(&mut tree)?;
    }
    tree.equations = equations.finish(tag);
    tag.trees.push(tree);
    Ok(head)
}

fn structure(node: Element) -> Option<Element> {
    node.child("narg")?.child("fs")
}

/// The value of `lex` or else of `cat`, which may also stand in the top or the bottom.
fn label_value(node: Element) -> Option<Element> {
    let own = structure(node);
    let structures = [own, feature(own, "top"), feature(own, "bot")];
    feature(own, "lex").or_else(|| structures.into_iter().find_map(|structure| feature(structure, "cat")))
}

fn node(tag: &mut TagBuilder, element: Element) -> Result<Node, Diagnostic> {
    let place = element.place();
    let fault = |message: &str| Diagnostic::error(place, message);
    let label = label_value(element).map(|value| match constants(value)[..] {
        [label] => Ok(label),
        _ => Err(fault("this node's category is a variable or a choice")),
    });
    let (label, has_children) = (label.transpose()?, element.child("node").is_some());
    let written = element.attribute("type").unwrap_or("std");
    let mut symbol =
        || label.map(|label| intern(&mut tag.labels, label)).ok_or_else(|| fault("this node has no category"));
    let kind = match (written, has_children) {
        ("lex" | "subst" | "foot" | "anchor" | "nadjanc" | "coanchor" | "nadjcoanc", true) => {
            return Err(fault(&format!("this node of the type `{written}` has children")));
        }
        ("lex", _) => match label.filter(|word| !word.is_empty()) {
            Some(word) => unmatchable(word).map_or_else(|| Ok(tag.word_leaf(word)), |message| Err(fault(&message)))?,
            None => NodeKind::Empty,
        },
        ("foot", _) => NodeKind::Foot(symbol()?),
        ("anchor" | "nadjanc" | "coanchor" | "nadjcoanc", _) => NodeKind::Anchor(symbol()?),
        (_, true) => NodeKind::Inner(symbol()?),
        (_, false) => NodeKind::Substitution(symbol()?),
    };
    let adjoinable = matches!(kind, NodeKind::Inner(_) | NodeKind::Anchor(_))
        && !matches!(written, "nadj" | "nadjanc" | "nadjcoanc");
    let name =
        element.attribute("name").filter(|_| kind.label().is_some()).map(|name| intern(&mut tag.node_names, name));
    Ok(Node {
        kind,
        children: Vec::new(),
        adjunction: adjoinable.then_some(Adjunction::FREE),
        name,
        binding: None,
        fields: None,
        place,
    })
}

/// A feature outside `top` and `bot` goes into each of them that lacks it.
fn node_features(
    tag: &mut TagBuilder,
    equations: &mut Equations,
    (id, kind): (NodeId, NodeKind),
    node: Element,
    copy_labels: bool,
) {
    let own = structure(node);
    let mut shared = features(own);
    shared.retain(|(name, _)| !matches!(*name, "top" | "bot" | "cat"));
    shared.extend(label_value(node).filter(|_| copy_labels).map(|label| ("cat", label)));
    let is_site = matches!(kind, NodeKind::Substitution(_));
    for (half, origin) in [("top", Origin::Top(NodeRef::Id(id))), ("bot", Origin::Bottom(NodeRef::Id(id)))] {
        let written = feature(own, half);
        equations.add_structure(tag, origin, written);
        if is_site && half == "bot" {
            break;
        }
        let present: FxHashSet<_> = features(written).into_iter().map(|(name, _)| name).collect();
        for &(name, value) in shared.iter().filter(|(name, _)| !present.contains(name)) {
            equations.add(tag, origin, &[name], value);
        }
    }
}
