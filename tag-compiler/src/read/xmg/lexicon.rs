//! The lemmas and word forms of an XMG grammar.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::features::Equations;
use super::trees::Catalog;
use super::xml::{Document, Element};
use crate::diagnostic::Diagnostic;
use crate::model::{
    Entry, Equation, EquationsId, Filler, Form, LemmaId, NodeKind, NodeNameId, NodeRef, Origin, SelectionId, SymbolId,
    TreeId, Value, Weight,
};
use crate::read::builder::{TagBuilder, intern, unmatchable};
use crate::read::faults::Faults;

/// What an `anchor` element asks of the trees of a family.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request<'a> {
    family: &'a str,
    category: &'a str,
    equations: EquationsId,
    /// The nodes that its equations name.
    nodes: Vec<NodeNameId>,
    coanchors: Vec<NodeNameId>,
}

/// Where the word at one of a tree's anchors comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Lemma,
    /// The request's coanchor of this rank.
    Coanchor(usize),
    Label(SymbolId),
}

pub(super) struct LexiconReader<'a> {
    tag: &'a mut TagBuilder,
    faults: &'a mut Faults,
    catalog: &'a Catalog<'a>,
    /// By name and category.
    lemmas: FxHashMap<(&'a str, &'a str), LemmaId>,
    /// The trees that fit a request, grouped by the sources of their anchors.
    selections: FxHashMap<Request<'a>, Vec<(Vec<Source>, SelectionId)>>,
}

impl<'a> LexiconReader<'a> {
    pub(super) fn new(tag: &'a mut TagBuilder, faults: &'a mut Faults, catalog: &'a Catalog<'a>) -> Self {
        Self { tag, faults, catalog, lemmas: FxHashMap::default(), selections: FxHashMap::default() }
    }

    /// Lets each anchor read its own category, for lack of a lexicon.
    pub(super) fn anchor_by_labels(&mut self) {
        for tree in self.tag.trees.ids() {
            let labels: Vec<_> = self.tag.trees[tree]
                .nodes
                .iter()
                .filter_map(|node| if let NodeKind::Anchor(label) = node.kind { Some(label) } else { None })
                .collect();
            if !labels.is_empty() && (self.catalog.heads[tree].is_some() || !self.tag.only_selected) {
                let fillers = labels
                    .into_iter()
                    .map(|label| Filler { anchor: None, lemma: Some(self.label_lemma(label)) })
                    .collect();
                let trees = self.tag.lexicon.selections.intern(vec![tree]);
                self.tag.lexicon.entries.push(Entry {
                    trees,
                    fillers,
                    equations: EquationsId::NONE,
                    weight: Weight::ONE,
                });
            }
        }
    }

    fn label_lemma(&mut self, label: SymbolId) -> LemmaId {
        let label = self.tag.labels[label].clone();
        if unmatchable(&label).is_some() {
            return self.tag.lexicon.lemmas.push(label);
        }
        let word = self.tag.word(&label);
        self.tag.plain_lemma(word)
    }

    pub(super) fn lemmas(&mut self, document: &'a Document) {
        for element in document.all("lemma") {
            let Some(key) = self.faults.report(name_and_category(element)) else { continue };
            let lemma = *self.lemmas.entry(key).or_insert_with(|| self.tag.lexicon.lemmas.push(key.0.to_owned()));
            for anchor in element.children("anchor") {
                let outcome = self.anchor(anchor, lemma, key.1);
                self.faults.report(outcome);
            }
        }
    }

    fn anchor(&mut self, anchor: Element<'a>, lemma: LemmaId, category: &'a str) -> Result<(), Diagnostic> {
        let (request, coanchors) = self.request(anchor, category)?;
        let Some(family) = self.catalog.families.get(request.family) else {
            let fault = Diagnostic::warning(anchor.place(), format!("the family `{}` is undefined", request.family));
            self.faults.unknown(fault, request.family, self.catalog.families.keys().copied());
            return Ok(());
        };
        let groups = self.selections.get(&request).cloned().unwrap_or_else(|| self.select(family, &request));
        if groups.is_empty() {
            let message =
                format!("no tree of the family `{}` fits this lemma's category, filter and nodes", request.family);
            self.faults.warn(anchor.place(), message);
        }
        for (sources, trees) in groups {
            let filler = |source| {
                let lemma = match source {
                    Source::Lemma => Some(lemma),
                    Source::Coanchor(rank) => coanchors[rank],
                    Source::Label(label) => Some(self.label_lemma(label)),
                };
                Filler { anchor: None, lemma }
            };
            let fillers = sources.into_iter().map(filler).collect();
            self.tag.lexicon.entries.push(Entry { trees, fillers, equations: request.equations, weight: Weight::ONE });
        }
        Ok(())
    }

    /// With the lemma at each coanchor.
    fn request(
        &mut self,
        anchor: Element<'a>,
        category: &'a str,
    ) -> Result<(Request<'a>, Vec<Option<LemmaId>>), Diagnostic> {
        let family = anchor.required("tree_id")?.strip_prefix("family[@name=").and_then(|rest| rest.strip_suffix(']'));
        let family =
            family.ok_or_else(|| Diagnostic::error(anchor.place(), "a `tree_id` must read `family[@name=...]`"))?;
        let mut equations = Equations::default();
        let filters = anchor.children("filter").flat_map(|filter| filter.children("fs"));
        let classes = anchor.children("sem").flat_map(|meaning| meaning.children("semclass"));
        for structure in filters.chain(classes.flat_map(|class| class.children("args"))) {
            equations.add_structure(self.tag, Origin::Interface, Some(structure));
        }
        let mut nodes = Vec::new();
        for equation in anchor.children("equation") {
            let node = intern(&mut self.tag.node_names, equation.required("node_id")?);
            let origin = match equation.required("type")? {
                "top" => Origin::Top(NodeRef::Named(node)),
                "bot" => Origin::Bottom(NodeRef::Named(node)),
                _ => return Err(Diagnostic::error(equation.place(), "the `type` of an equation is `top` or `bot`")),
            };
            equations.add_structure(self.tag, origin, equation.child("fs"));
            nodes.push(node);
        }
        let (mut coanchors, mut lemmas) = (Vec::new(), Vec::new());
        for coanchor in anchor.children("coanchor") {
            coanchors.push(intern(&mut self.tag.node_names, coanchor.required("node_id")?));
            let words: Vec<_> = coanchor.children("lex").filter(|word| !word.text().is_empty()).collect();
            let lemma = words.first().map(|first| self.tag.lexicon.lemmas.push(first.text().to_owned()));
            words.into_iter().for_each(|word| self.add_form(word, word.text(), lemma, EquationsId::NONE));
            lemmas.push(lemma);
        }
        let family = family.trim().trim_matches(['\'', '"']);
        Ok((Request { family, category, equations: equations.finish(self.tag), nodes, coanchors }, lemmas))
    }

    fn select(&mut self, family: &[TreeId], request: &Request<'a>) -> Vec<(Vec<Source>, SelectionId)> {
        let mut groups = IndexMap::<Vec<Source>, Vec<TreeId>, FxBuildHasher>::default();
        for (sources, tree) in family.iter().filter_map(|&tree| Some((self.fit(tree, request)?, tree))) {
            groups.entry(sources).or_default().push(tree);
        }
        let groups: Vec<_> =
            groups.into_iter().map(|(sources, trees)| (sources, self.tag.lexicon.selections.intern(trees))).collect();
        self.selections.insert(request.clone(), groups.clone());
        groups
    }

    /// The source of each anchor in preorder, unless the tree plainly does not fit.
    fn fit(&self, id: TreeId, request: &Request) -> Option<Vec<Source>> {
        let (tree, head) = (&self.tag.trees[id], self.catalog.heads[id]?);
        let sources = tree.nodes.enumerate().filter_map(|(id, node)| match node.kind {
            NodeKind::Anchor(_) if id == head => Some(Source::Lemma),
            NodeKind::Anchor(label) => {
                let rank = request.coanchors.iter().position(|&name| node.name == Some(name));
                Some(rank.map_or(Source::Label(label), Source::Coanchor))
            }
            _ => None,
        });
        let sources: Vec<_> = sources.collect();
        let equations = &self.tag.features.equations;
        let fits = self.tag.labels[tree.nodes[head].kind.label()?] == request.category
            && request.nodes.iter().all(|&name| tree.nodes.iter().any(|node| node.name == Some(name)))
            && (0..request.coanchors.len()).all(|rank| sources.contains(&Source::Coanchor(rank)))
            && !interfaces_clash(&equations[tree.equations], &equations[request.equations]);
        fits.then_some(sources)
    }

    pub(super) fn morphs(&mut self, document: &'a Document) {
        for morph in document.all("morph") {
            let Some(word) = self.faults.report(morph.required("lex")) else { continue };
            if morph.child("lemmaref").is_none() {
                self.add_form(morph, word, None, EquationsId::NONE);
            }
            for reference in morph.children("lemmaref") {
                let Some((name, category)) = self.faults.report(name_and_category(reference)) else { continue };
                let lemma = self.lemmas.get(&(name, category)).copied();
                if lemma.is_none() {
                    let message = format!("the lemma `{name}` of the category `{category}` is undefined");
                    let known = self.lemmas.keys().filter(|key| key.1 == category).map(|key| key.0);
                    self.faults.unknown(Diagnostic::warning(reference.place(), message), name, known);
                }
                let mut equations = Equations::default();
                equations.add_structure(self.tag, Origin::Bottom(NodeRef::Anchor), reference.child("fs"));
                let equations = equations.finish(self.tag);
                self.add_form(morph, word, lemma, equations);
            }
        }
    }

    /// A word without a lemma is still a known word.
    fn add_form(&mut self, element: Element, word: &str, lemma: Option<LemmaId>, equations: EquationsId) {
        if let Some(message) = unmatchable(word) {
            return self.faults.warn(element.place(), message);
        }
        let word = self.tag.word(word);
        self.tag.lexicon.forms.extend(lemma.map(|lemma| Form { word, lemma, equations, weight: Weight::ONE }));
    }
}

fn name_and_category(element: Element<'_>) -> Result<(&str, &str), Diagnostic> {
    Ok((element.required("name")?, element.required("cat")?))
}

/// Whether the two give one path of the interface no atom in common.
fn interfaces_clash(tree: &[Equation], filter: &[Equation]) -> bool {
    filter.iter().filter(|wanted| wanted.path.origin == Origin::Interface).any(|wanted| {
        tree.iter().filter(|given| given.path == wanted.path).any(|given| match (&given.value, &wanted.value) {
            (Value::Atoms(given), Value::Atoms(wanted)) => !given.iter().any(|atom| wanted.contains(atom)),
            _ => false,
        })
    })
}
