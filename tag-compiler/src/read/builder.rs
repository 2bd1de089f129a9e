//! Puts a TAG together, whatever format it came in.

use rustc_hash::FxHashMap;

use super::faults::Faults;
use super::sisters;
use super::variants::variants;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Interner};
use crate::model::{
    Adjunction, Alphabet, Body, Code, Equation, EquationsId, Features, Form, Header, Item, LemmaId, Lexeme, LexemeId,
    Lexicon, Name, Node, NodeId, NodeKind, NodeNameId, Origin, Path, SymbolId, Tag, Tree, TreeId, TreeKind, Value,
    Weight,
};

pub(super) struct TagBuilder {
    pub(super) alphabet: Alphabet,
    pub(super) labels: Interner<SymbolId, String>,
    pub(super) node_names: Interner<NodeNameId, String>,
    pub(super) trees: IdVec<TreeId, Tree>,
    pub(super) lexicon: Lexicon,
    pub(super) features: Features,
    pub(super) initial_types: Vec<(SymbolId, Code)>,
    pub(super) auxiliary_types: Vec<(SymbolId, Code)>,
    /// Whether trees without anchors are left out, since no word can select them.
    pub(super) only_selected: bool,
    plain_lemmas: FxHashMap<LexemeId, LemmaId>,
}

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

/// Why no token can be this word, if none can.
pub(super) fn unmatchable(word: &str) -> Option<String> {
    if word.is_empty() {
        Some("an empty word can never match".to_owned())
    } else {
        word.contains(char::is_whitespace)
            .then(|| format!("the word {word:?} holds white space, so it can never match"))
    }
}

pub(super) fn undefined_label(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("the category `{}` is undefined: no node has that label", name.text))
}

/// Interns a name without copying one that is known.
pub(super) fn intern<I: Id>(names: &mut Interner<I, String>, name: &str) -> I {
    names.find(name).unwrap_or_else(|| names.intern(name.to_owned()))
}

impl TagBuilder {
    pub(super) fn new() -> Self {
        let mut equations = Interner::default();
        let start = equations.intern(Vec::new());
        Self {
            alphabet: Alphabet::default(),
            labels: Interner::default(),
            node_names: Interner::default(),
            trees: IdVec::default(),
            lexicon: Lexicon::default(),
            features: Features { names: Interner::default(), atoms: Interner::default(), equations, start },
            initial_types: Vec::new(),
            auxiliary_types: Vec::new(),
            only_selected: false,
            plain_lemmas: FxHashMap::default(),
        }
    }

    pub(super) fn word(&mut self, word: &str) -> LexemeId {
        self.alphabet.lexemes.intern(Lexeme::Word(word.to_owned()))
    }

    /// A leaf that reads one word.
    pub(super) fn word_leaf(&mut self, word: &str) -> NodeKind {
        let word = self.word(word);
        NodeKind::Terminal(self.alphabet.terminals.intern(vec![(word, Weight::ONE)]))
    }

    /// The lemma whose only form is this word, without features.
    pub(super) fn plain_lemma(&mut self, word: LexemeId) -> LemmaId {
        *self.plain_lemmas.entry(word).or_insert_with(|| {
            let lemma = self.lexicon.lemmas.push(self.alphabet.lexemes[word].text());
            self.lexicon.forms.push(Form { word, lemma, equations: EquationsId::NONE, weight: Weight::ONE });
            lemma
        })
    }

    pub(super) fn path(&mut self, origin: Origin, features: impl IntoIterator<Item = impl AsRef<str>>) -> Path {
        let names = &mut self.features.names;
        Path { origin, features: features.into_iter().map(|name| intern(names, name.as_ref())).collect() }
    }

    pub(super) fn atoms(&mut self, atoms: impl IntoIterator<Item = impl AsRef<str>>) -> Value {
        let mut atoms: Vec<_> = atoms.into_iter().map(|atom| intern(&mut self.features.atoms, atom.as_ref())).collect();
        atoms.sort_unstable();
        atoms.dedup();
        Value::Atoms(atoms)
    }

    pub(super) fn equations(&mut self, equations: Vec<Equation>) -> EquationsId {
        self.features.equations.intern(equations)
    }

    /// The label of the start category.
    pub(super) fn start(&self, name: &Name, faults: &mut Faults) -> Option<SymbolId> {
        let label = self.labels.find(&name.text);
        if label.is_none() {
            let fault =
                undefined_label(name).hint("choose the start with `--start`, or with `{ start Name; }` after the path");
            faults.unknown(fault, &name.text, self.labels.iter().map(String::as_str));
        }
        label
    }

    /// Works out the variants, and rewrites sister adjunction.
    pub(super) fn finish(mut self, header: Header, start: SymbolId, no_features: bool) -> Result<Item, Diagnostic> {
        let variants = variants(&mut self, &header)?;
        let has_features = !no_features && self.features.equations.len() > 1;
        if !has_features {
            self.trees.iter_mut().for_each(|tree| tree.equations = EquationsId::NONE);
            self.lexicon.forms.iter_mut().for_each(|form| form.equations = EquationsId::NONE);
            self.lexicon.entries.iter_mut().for_each(|entry| entry.equations = EquationsId::NONE);
        }
        let mut tag = Tag {
            labels: self.labels,
            start,
            trees: self.trees,
            lexicon: self.lexicon,
            variants,
            features: has_features.then_some(self.features),
            initial_types: self.initial_types,
            auxiliary_types: self.auxiliary_types,
            sister_targets: FxHashMap::default(),
        };
        sisters::rewrite(&mut tag);
        Ok(Item { header, alphabet: self.alphabet, body: Body::Tag(Box::new(tag)) })
    }
}
