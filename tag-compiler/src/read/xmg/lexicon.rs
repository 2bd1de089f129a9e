//! The lemmas and word forms of an XMG grammar.

use super::features::{Equations, Scope};
use super::trees::Catalog;
use super::xml::{Document, Element};
use crate::collections::{Gather, Map};
use crate::diagnostic::Diagnostic;
use crate::model::{
    Entry, Equation, EquationsId, Filler, LemmaId, LexemeId, NodeKind, NodeNameId, NodeRef, Origin, SelectionId,
    SymbolId, TreeId, Value, Weight,
};
use crate::read::builder::{TagBuilder, intern, unmatchable};
use crate::read::faults::{Faults, Part};

/// The names by which an equation can mean the anchor, in a tree that has no such node.
const ANCHOR_NAMES: [&str; 2] = ["anc", "anchor"];

/// What an `anchor` element asks of the trees of a family.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request<'a> {
    family: &'a str,
    category: &'a str,
    equations: EquationsId,
    /// The nodes that its equations name.
    nodes: Vec<NodeNameId>,
    /// Each with the words that may fill it.
    coanchors: Vec<(NodeNameId, Vec<&'a str>)>,
}

/// Where the word at one of a tree's anchors comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Lemma,
    /// The request's coanchor of this rank.
    Coanchor(usize),
    Label(SymbolId),
}

/// How a tree takes a request.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Fit {
    /// For each anchor in preorder.
    sources: Vec<Source>,
    equations: EquationsId,
}

pub(super) struct LexiconReader<'a> {
    tag: &'a mut TagBuilder,
    faults: &'a mut Faults,
    catalog: &'a Catalog<'a>,
    /// By name and category.
    lemmas: Map<(&'a str, &'a str), LemmaId>,
    /// The trees that fit a request, grouped by how they do.
    selections: Map<Request<'a>, Vec<(Fit, SelectionId)>>,
}

impl<'a> LexiconReader<'a> {
    pub(super) fn new(tag: &'a mut TagBuilder, faults: &'a mut Faults, catalog: &'a Catalog<'a>) -> Self {
        Self { tag, faults, catalog, lemmas: Map::default(), selections: Map::default() }
    }

    /// Lets each anchor read its own category, for lack of a lexicon.
    pub(super) fn anchor_by_labels(&mut self) {
        for tree in self.tag.trees.ids() {
            let labels: Vec<_> = self.tag.trees[tree]
                .nodes
                .iter()
                .filter_map(|node| if let NodeKind::Anchor(label) = node.kind { Some(label) } else { None })
                .gather();
            if !labels.is_empty() && (self.catalog.heads[tree].is_some() || !self.tag.only_selected) {
                let fillers = labels
                    .into_iter()
                    .map(|label| Filler { anchor: None, lemma: Some(self.label_lemma(label)) })
                    .gather();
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
        let words: Vec<_> = label.split('|').filter(|word| !word.is_empty()).gather();
        if words.len() < 2 {
            let word = self.tag.word(&label);
            return self.tag.plain_lemma(word);
        }
        // The category is a choice that stayed open.
        let lemma = self.tag.lexicon.lemmas.push(label.clone());
        words.into_iter().for_each(|word| self.add_form(word, lemma, EquationsId::NONE));
        lemma
    }

    pub(super) fn lemmas(&mut self, document: &'a Document) {
        for element in document.all("lemma") {
            let Some(key) = self.faults.or_skip(Part::Entry, name_and_category(element)) else { continue };
            let lemma = *self.lemmas.entry(key).or_insert_with(|| self.tag.lexicon.lemmas.push(key.0.to_owned()));
            for anchor in element.children("anchor") {
                let outcome = self.anchor(anchor, lemma, key.1);
                self.faults.or_skip(Part::Entry, outcome);
            }
        }
    }

    fn anchor(&mut self, anchor: Element<'a>, lemma: LemmaId, category: &'a str) -> Result<(), Diagnostic> {
        let (request, coanchors) = self.request(anchor, category)?;
        let Some(family) = self.catalog.families.get(request.family) else {
            let fault = Diagnostic::warning(anchor.place(), format!("the family `{}` is undefined", request.family));
            return Err(self.faults.suggest(fault, request.family, self.catalog.families.keys().copied()));
        };
        let groups = self.selections.get(&request).cloned().unwrap_or_else(|| self.select(family, &request));
        if groups.is_empty() {
            let message =
                format!("no tree of the family `{}` fits this lemma's category, filter and nodes", request.family);
            return Err(Diagnostic::warning(anchor.place(), message));
        }
        for (Fit { sources, equations }, trees) in groups {
            let filler = |source| {
                let lemma = match source {
                    Source::Lemma => Some(lemma),
                    Source::Coanchor(rank) => coanchors[rank],
                    Source::Label(label) => Some(self.label_lemma(label)),
                };
                Filler { anchor: None, lemma }
            };
            let fillers = sources.into_iter().map(filler).gather();
            self.tag.lexicon.entries.push(Entry { trees, fillers, equations, weight: Weight::ONE });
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
        let mut equations = Equations::new(Scope::of(anchor, self.faults));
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
        let mut coanchors = Map::<_, Vec<_>>::default();
        for coanchor in anchor.children("coanchor") {
            let words = coanchors.entry(intern(&mut self.tag.node_names, coanchor.required("node_id")?)).or_default();
            for word in coanchor.children("lex").filter(|word| !word.text().is_empty()) {
                words.push(matchable(word, word.text())?);
            }
        }
        let lemma = |words: &Vec<&str>| {
            let lemma = self.tag.lexicon.lemmas.push((*words.first()?).to_owned());
            words.iter().for_each(|word| self.add_form(word, lemma, EquationsId::NONE));
            Some(lemma)
        };
        let (lemmas, coanchors) = (coanchors.values().map(lemma).gather(), coanchors.into_iter().gather());
        let family = family.trim().trim_matches(['\'', '"']);
        Ok((Request { family, category, equations: equations.finish(self.tag), nodes, coanchors }, lemmas))
    }

    fn select(&mut self, family: &[TreeId], request: &Request<'a>) -> Vec<(Fit, SelectionId)> {
        let mut groups = Map::<Fit, Vec<TreeId>>::default();
        for (fit, tree) in family.iter().filter_map(|&tree| Some((self.fit(tree, request)?, tree))) {
            groups.entry(fit).or_default().push(tree);
        }
        let groups: Vec<_> =
            groups.into_iter().map(|(fit, trees)| (fit, self.tag.lexicon.selections.intern(trees))).gather();
        self.selections.insert(request.clone(), groups.clone());
        groups
    }

    /// `None` if the tree plainly does not fit.
    fn fit(&mut self, id: TreeId, request: &Request) -> Option<Fit> {
        let (tag, head) = (&*self.tag, self.catalog.heads[id]?);
        let tree = &tag.trees[id];
        let named = |name| tree.nodes.iter().find(|node| node.name == Some(name));
        let takes = |(name, words): &(NodeNameId, Vec<&str>)| {
            let Some(node) = named(*name).filter(|node| node.name != tree.nodes[head].name) else { return false };
            let is_wanted = |&(word, _): &(LexemeId, _)| words.contains(&&*tag.alphabet.lexemes[word].text());
            match (node.kind, node.children.first().map(|&child| tree.nodes[child].kind)) {
                (NodeKind::Anchor(_), _) => true,
                // The coanchor has its word in the tree.
                (_, Some(NodeKind::Terminal(own))) => tag.alphabet.terminals[own].iter().any(is_wanted),
                _ => false,
            }
        };
        let absent: Vec<_> = request.nodes.iter().copied().filter(|&name| named(name).is_none()).gather();
        let fits = tag.labels[tree.nodes[head].kind.label()?] == request.category
            && absent.iter().all(|&name| ANCHOR_NAMES.contains(&&*tag.node_names[name]))
            && request.coanchors.iter().all(takes)
            && !interfaces_clash(&tag.features.equations[tree.equations], &tag.features.equations[request.equations]);
        if !fits {
            return None;
        }
        let sources = tree.nodes.enumerate().filter_map(|(id, node)| match node.kind {
            NodeKind::Anchor(_) if id == head => Some(Source::Lemma),
            NodeKind::Anchor(label) => {
                let rank = request.coanchors.iter().position(|&(name, _)| node.name == Some(name));
                Some(rank.map_or(Source::Label(label), Source::Coanchor))
            }
            _ => None,
        });
        let (sources, mut equations) = (sources.gather(), tag.features.equations[request.equations].clone());
        for equation in &mut equations {
            if let Origin::Top(node) | Origin::Bottom(node) = &mut equation.path.origin
                && matches!(*node, NodeRef::Named(name) if absent.contains(&name))
            {
                *node = NodeRef::Named(tree.nodes[head].name?);
            }
        }
        Some(Fit { sources, equations: self.tag.equations(equations) })
    }

    pub(super) fn morphs(&mut self, document: &'a Document) {
        for morph in document.all("morph") {
            let word = morph.required("lex").and_then(|word| matchable(morph, word));
            let Some(word) = self.faults.or_skip(Part::Form, word) else { continue };
            // A word without a lemma is still a known word.
            self.tag.word(word);
            if morph.child("lemmaref").is_none() {
                self.faults.skip(Part::Form, Some(word), Diagnostic::warning(morph.place(), "it has no `lemmaref`"));
            }
            for reference in morph.children("lemmaref") {
                match self.lemma_of(reference) {
                    Ok(lemma) => {
                        let mut equations = Equations::new(Scope::of(reference, self.faults));
                        equations.add_structure(self.tag, Origin::Bottom(NodeRef::Anchor), reference.child("fs"));
                        let equations = equations.finish(self.tag);
                        self.add_form(word, lemma, equations);
                    }
                    Err(cause) => self.faults.skip(Part::Form, Some(word), cause),
                }
            }
        }
    }

    fn lemma_of(&mut self, reference: Element<'a>) -> Result<LemmaId, Diagnostic> {
        let (name, category) = name_and_category(reference)?;
        self.lemmas.get(&(name, category)).copied().ok_or_else(|| {
            let message = format!("the lemma `{name}` of the category `{category}` is undefined");
            let known = self.lemmas.keys().filter(|key| key.1 == category).map(|key| key.0);
            self.faults.suggest(Diagnostic::warning(reference.place(), message), name, known)
        })
    }

    fn add_form(&mut self, word: &str, lemma: LemmaId, equations: EquationsId) {
        let word = self.tag.word(word);
        self.tag.add_form(word, lemma, equations);
    }
}

fn matchable<'a>(element: Element, word: &'a str) -> Result<&'a str, Diagnostic> {
    unmatchable(word).map_or(Ok(word), |message| Err(Diagnostic::warning(element.place(), message)))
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
