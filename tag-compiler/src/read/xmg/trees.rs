//! The trees of an XMG grammar.

use super::choices::{Categories, Choice, Way, choices, combinations};
use super::features::{Equations, MEANINGS, Scope, feature, features};
use super::nodes::{self, Role, WrittenNode, structure};
use super::xml::{Document, Element};
use crate::collections::{Collection, Gather, Map, Set};
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec};
use crate::limits::{Limit, Limits};
use crate::model::{Adjunction, Name, Node, NodeId, NodeKind, NodeRef, Origin, Tree, TreeId, Weight};
use crate::read::builder::{TagBuilder, intern};
use crate::read::faults::{Faults, Part};
use crate::read::trees::{assemble, make_sister};
use crate::read::variants::heaviest;

/// What the lexicon needs to know of the trees.
#[derive(Default)]
pub(super) struct Catalog<'a> {
    pub(super) families: Map<&'a str, Vec<TreeId>>,
    /// The anchor that the selecting word fills. A tree's other anchors are coanchors.
    pub(super) heads: IdVec<TreeId, Option<NodeId>>,
}

/// What the rest of the grammar tells the reader of its trees.
pub(super) struct Context<'a> {
    /// Whether each node's label must also be its feature `cat`.
    pub(super) copy_labels: bool,
    /// The start category and those of the lemmas, which a variable may be though no node has them.
    pub(super) categories: Vec<&'a str>,
    pub(super) limits: Limits,
}

struct WrittenTree<'a> {
    entry: Element<'a>,
    name: String,
    scope: Scope<'a>,
    nodes: Vec<WrittenNode<'a>>,
}

pub(super) fn read<'a>(
    tag: &mut TagBuilder,
    document: &'a Document,
    context: &Context<'a>,
    faults: &mut Faults,
) -> Catalog<'a> {
    let mut catalog = Catalog::default();
    catalog.families.add_all(document.all("entry").map(|entry| (family(entry), Vec::new())));
    let written = written_trees(document, faults);
    let (categories, mut copies) = (categories(&written, context), 0);
    for tree in &written {
        let made = choices(&tree.nodes, &categories, &context.limits)
            .map_err(|exceeded| exceeded.at(tree.entry.place()))
            .and_then(|choices| tree.copies(tag, &choices, context.copy_labels));
        let Ok(made) = made.map_err(|cause| faults.skip(Part::Tree, Some(&tree.name), cause)) else { continue };
        copies += made.len() - 1;
        if let Err(exceeded) = context.limits.check(Limit::Copies, copies) {
            faults.push(exceeded.at(tree.entry.place()));
            break;
        }
        let (head, first) = (tree.nodes.iter().position(|node| node.role == Role::Head), TreeId::new(tag.trees.len()));
        for (rank, copy) in made.into_iter().enumerate() {
            tag.trees.push(Tree { copy_of: (rank > 0).then_some(first), ..copy });
            catalog.families.entry(family(tree.entry)).or_default().push(catalog.heads.push(head.map(NodeId::new)));
        }
    }
    catalog
}

fn family(entry: Element<'_>) -> &str {
    entry.child("family").map_or("", Element::text)
}

fn written_trees<'a>(document: &'a Document, faults: &mut Faults) -> Vec<WrittenTree<'a>> {
    let meaning = |entry: Element<'a>| {
        entry.elements().find(|part| MEANINGS.contains(&part.name()) && part.elements().next().is_some())
    };
    if let meanings @ [first, ..] = &document.all("entry").filter_map(meaning).gather::<Vec<_>>()[..] {
        let message = "frames and semantics are skipped, so no sentence is rejected for its meaning";
        faults.lose(meanings.len(), Part::Meaning, Diagnostic::warning(first.place(), message));
    }
    let mut names = Names { given: document.all("entry").filter_map(given_name).gather(), taken: Set::default() };
    let mut trees = Vec::new();
    for element in document.root().elements() {
        let entries: Vec<_> =
            element.descendants(&["entry"]).chain([element]).flat_map(|holder| holder.children("entry")).gather();
        let entry = match (element.name(), &entries[..]) {
            ("entry", _) => element,
            ("mcset", &[entry]) => entry,
            (other, _) => {
                let message = match other {
                    "mcset" => "this multi-component set is skipped: it is beyond TAG".to_owned(),
                    _ => format!("this `{other}` is skipped: only an `entry` holds a tree"),
                };
                let (count, part) = if entries.is_empty() { (1, Part::Statement) } else { (entries.len(), Part::Tree) };
                faults.lose(count, part, Diagnostic::warning(element.place(), message));
                continue;
            }
        };
        let (name, scope) = (names.of(entry, faults), Scope::of(entry, faults));
        match nodes::read(entry, &scope, faults) {
            Ok(nodes) => trees.push(WrittenTree { entry, name, scope, nodes }),
            Err(cause) => faults.skip(Part::Tree, Some(&name), cause),
        }
    }
    trees
}

fn given_name(entry: Element<'_>) -> Option<&str> {
    entry.attribute("name").filter(|name| !name.is_empty()).or_else(|| entry.child("tree")?.attribute("id"))
}

struct Names<'a> {
    given: Set<&'a str>,
    taken: Set<String>,
}

impl Names<'_> {
    /// An entry without a name of its own gets that of its family or its twin, and its number.
    fn of(&mut self, entry: Element, faults: &mut Faults) -> String {
        let given = given_name(entry).filter(|name| !name.is_empty());
        if let Some(name) = given.filter(|&name| self.taken.insert(name.to_owned())) {
            return name.to_owned();
        }
        let stem = given.or(Some(family(entry)).filter(|family| !family.is_empty())).unwrap_or("tree");
        let mut name = format!("{stem}_{}", self.taken.len() + 1);
        while self.given.contains(&*name) || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        let cause = given.map_or("has no name".to_owned(), |given| format!("is not the first to be named `{given}`"));
        faults.guess(Diagnostic::warning(entry.place(), format!("this entry {cause}, so its tree is called `{name}`")));
        name
    }
}

fn categories<'a>(trees: &[WrittenTree<'a>], context: &Context<'a>) -> Categories<'a> {
    let labelled = trees.iter().flat_map(|tree| &tree.nodes).filter(|node| node.role != Role::Leaf);
    let all: Set<_> = labelled.flat_map(|node| &node.labels).chain(&context.categories).copied().gather();
    let auxiliary = trees.iter().filter(|tree| tree.nodes.iter().any(|node| node.role == Role::Foot));
    let roots: Option<Vec<_>> =
        auxiliary.map(|tree| Some(&tree.nodes[0].labels).filter(|labels| !labels.is_empty())).collect();
    let adjoining = roots.map(|roots| roots.into_iter().flatten().copied().gather());
    Categories { all: all.into_iter().gather(), adjoining, has_sisters: trees.iter().any(WrittenTree::is_sister) }
}

impl<'a> WrittenTree<'a> {
    /// The copies that have a sound shape, if any has. A foot and its root may have settled on different categories.
    fn copies(&self, tag: &mut TagBuilder, choices: &[Choice<'a>], copy_labels: bool) -> Result<Vec<Tree>, Diagnostic> {
        let (mut copies, mut fault) = (Vec::new(), None);
        for ways in combinations(choices) {
            match self.copy(tag, choices, &ways, copy_labels) {
                Ok(copy) => copies.push(copy),
                Err(cause) => fault = fault.or(Some(Diagnostic { hint: None, ..cause })),
            }
        }
        let no_category = || Diagnostic::error(self.entry.place(), "no category is known for its variable");
        if copies.is_empty() { Err(fault.unwrap_or_else(no_category)) } else { Ok(copies) }
    }

    fn copy(
        &self,
        tag: &mut TagBuilder,
        choices: &[Choice<'a>],
        ways: &[Way<'a>],
        copy_labels: bool,
    ) -> Result<Tree, Diagnostic> {
        let mut equations = Equations::new(self.scope.clone());
        let mut labels: Vec<_> = self.nodes.iter().map(|node| node.labels.clone()).gather();
        let mut adjunctions: Vec<_> =
            self.nodes.iter().map(|node| node.admits_adjunction.then_some(Adjunction::FREE)).gather();
        for (choice, &way) in choices.iter().zip(ways) {
            for &rank in &choice.nodes {
                match way {
                    Way::Open => adjunctions[rank] = None,
                    Way::Adjoined(_, first) if rank < first => adjunctions[rank] = None,
                    Way::Adjoined(_, first) if rank == first => {
                        adjunctions[rank] = Some(Adjunction { obligatory: true, ..Adjunction::FREE });
                    }
                    _ => {}
                }
                if let Way::Settled(label) | Way::Adjoined(label, _) = way {
                    labels[rank] = vec![label];
                    self.nodes[rank].variable.into_iter().for_each(|name| equations.scope.bind(name, label));
                }
            }
        }
        let mut nodes = Vec::new();
        for ((written, labels), adjunction) in self.nodes.iter().zip(&labels).zip(adjunctions) {
            let copied = if copy_labels && written.role != Role::Leaf { &labels[..] } else { &[] };
            node_features(tag, &mut equations, NodeId::new(nodes.len()), written, copied);
            let (element, kind) = (written.element, kind(tag, written.role, labels));
            // The lexicon's equations can speak of any head, so it needs a name.
            let name = element.attribute("name").or((written.role == Role::Head).then_some("anchor"));
            let name = name.map(|name| intern(&mut tag.node_names, name));
            nodes.push((written.parent, Node { adjunction, name, ..Node::plain(kind, element.place()) }));
        }
        let interface = self.entry.child("interface").and_then(|interface| interface.child("fs"));
        equations.add_structure(tag, Origin::Interface, interface);
        let (mut tree, misshapen) =
            assemble(Name { text: self.name.clone(), place: self.entry.place() }, nodes, &tag.labels);
        misshapen.into_iter().next().map_or(Ok(()), Err)?;
        if self.is_sister() {
            make_sister(&mut tree)?;
        }
        Ok(Tree { equations: equations.finish(tag), ..tree })
    }

    fn is_sister(&self) -> bool {
        self.nodes[0].element.attribute("type") == Some("star")
    }
}

/// A category that stays open is labelled with all that it may be, or `_`.
fn kind(tag: &mut TagBuilder, role: Role, labels: &[&str]) -> NodeKind {
    let kind: fn(_) -> _ = match role {
        Role::Leaf if labels.is_empty() => return NodeKind::Empty,
        Role::Leaf => {
            let words = labels.iter().map(|word| (tag.word(word), Weight::ONE)).gather();
            return NodeKind::Terminal(tag.alphabet.terminals.intern(heaviest(words)));
        }
        Role::Inner => NodeKind::Inner,
        Role::Site => NodeKind::Substitution,
        Role::Foot => NodeKind::Foot,
        Role::Head | Role::Coanchor => NodeKind::Anchor,
    };
    kind(tag.labels.intern(if labels.is_empty() { "_".to_owned() } else { labels.join("|") }))
}

/// A feature outside `top` and `bot` goes into each of them that lacks it, and so does a `category` that is given.
fn node_features<'a>(
    tag: &mut TagBuilder,
    equations: &mut Equations<'a>,
    id: NodeId,
    node: &WrittenNode<'a>,
    category: &[&str],
) {
    let own = structure(node.element);
    let mut shared = features(own);
    shared.retain(|&(name, value)| match name {
        "top" | "bot" | "cat" => false,
        "lex" | "phon" => node.role != Role::Leaf || equations.scope.name(value).is_some(),
        _ => true,
    });
    for (half, origin) in [("top", Origin::Top(NodeRef::Id(id))), ("bot", Origin::Bottom(NodeRef::Id(id)))] {
        let written = feature(own, half);
        equations.add_structure(tag, origin, written);
        if node.role == Role::Site && half == "bot" {
            break;
        }
        let present: Set<_> = features(written).into_iter().map(|(name, _)| name).gather();
        for &(name, value) in shared.iter().filter(|(name, _)| !present.contains(name)) {
            equations.add(tag, origin, &[name], value);
        }
        if !category.is_empty() && !present.contains("cat") {
            let path = tag.path(origin, ["cat"]);
            equations.add_atoms(tag, path, category);
        }
    }
}
