//! Puts a TAG together, whatever format it came in.

use super::sisters;
use super::trees::{anchors, root_label};
use super::variants::variants;
use crate::collections::{Collection, Gather, Map};
use crate::diagnostic::{Diagnostic, Place, listed};
use crate::ids::{Id, IdVec, Interner};
use crate::model::{
    Alphabet, Body, Code, Entry, Equation, EquationsId, Features, Filler, Form, Header, Item, LemmaId, Lexeme,
    LexemeId, Lexicon, Name, NodeKind, NodeNameId, Origin, Path, SymbolId, Tag, TokenKind, Tree, TreeId, TreeKind,
    Value, Weight,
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
    /// See [`Tag::is_fragment`].
    pub(super) is_fragment: bool,
    /// Whether the format itself is one for tagged input.
    pub(super) supertags: bool,
    plain_lemmas: Map<LexemeId, LemmaId>,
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
            is_fragment: false,
            supertags: false,
            plain_lemmas: Map::default(),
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

    pub(super) fn add_form(&mut self, word: LexemeId, lemma: LemmaId, equations: EquationsId) {
        self.lexicon.forms.push(Form { word, lemma, equations, weight: Weight::ONE });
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
        Path { origin, features: features.into_iter().map(|name| intern(names, name.as_ref())).gather() }
    }

    pub(super) fn atoms(&mut self, atoms: impl IntoIterator<Item = impl AsRef<str>>) -> Value {
        let atoms = atoms.into_iter().map(|atom| intern(&mut self.features.atoms, atom.as_ref())).distinct();
        Value::Atoms(atoms)
    }

    pub(super) fn equations(&mut self, equations: Vec<Equation>) -> EquationsId {
        self.features.equations.intern(equations)
    }

    /// Checks that a derivation can begin at the start category.
    pub(super) fn check_start(&self, start: SymbolId, place: Place) -> Result<(), Diagnostic> {
        let initial = self.trees.iter().filter(|tree| tree.foot.is_none() && tree.kind == TreeKind::Plain);
        let roots = initial.filter_map(root_label).map(|label| &*self.labels[label]).distinct();
        let name = &*self.labels[start];
        if roots.contains(&name) {
            return Ok(());
        }
        let mut hint = "choose the start with `--start`, or with `{ start Name; }` after the path".to_owned();
        if !roots.is_empty() {
            hint += &format!("; the roots are {}", listed(roots.into_iter(), 40));
        }
        Err(Diagnostic::error(place, format!("no initial tree has the start category `{name}` at its root")).hint(hint))
    }

    /// Lets any word stand at any anchor.
    fn open_anchors(&mut self) {
        let mut by_anchors = Map::<usize, Vec<TreeId>>::default();
        for (id, tree) in self.trees.enumerate().filter(|(_, tree)| anchors(tree).next().is_some()) {
            by_anchors.entry(anchors(tree).count()).or_default().push(id);
        }
        if by_anchors.is_empty() {
            return;
        }
        self.alphabet.lexemes.intern(Lexeme::UnknownWord);
        let (lemma, equations, weight) = (self.lexicon.lemmas.push("_".to_owned()), EquationsId::NONE, Weight::ONE);
        let words = self.alphabet.lexemes.enumerate().map(|(word, _)| word);
        self.lexicon.forms.add_all(words.map(|word| Form { word, lemma, equations, weight }));
        for (count, trees) in by_anchors.into_sorted() {
            let (trees, filler) = (self.lexicon.selections.intern(trees), Filler { anchor: None, lemma: Some(lemma) });
            self.lexicon.entries.push(Entry { trees, fillers: vec![filler; count], equations, weight });
        }
    }

    /// Works out the variants, and rewrites sister adjunction.
    pub(super) fn finish(mut self, mut header: Header, start: SymbolId, no_features: bool) -> Result<Item, Diagnostic> {
        header.supertags |= self.supertags;
        if header.supertags && self.lexicon.entries.is_empty() && matches!(self.alphabet.kind, TokenKind::Words) {
            self.open_anchors();
        }
        let variants = variants(&self.trees, &self.lexicon, &mut self.alphabet, self.only_selected, &header)?;
        let has_features = !no_features && self.features.equations.len() > 1;
        if !has_features {
            self.trees.iter_mut().for_each(|tree| tree.equations = EquationsId::NONE);
            self.lexicon.forms.iter_mut().for_each(|form| form.equations = EquationsId::NONE);
            self.lexicon.entries.iter_mut().for_each(|entry| entry.equations = EquationsId::NONE);
        }
        let mut tag = Tag {
            labels: self.labels,
            start,
            is_fragment: self.is_fragment,
            trees: self.trees,
            lexicon: self.lexicon,
            variants,
            features: has_features.then_some(self.features),
            initial_types: self.initial_types,
            auxiliary_types: self.auxiliary_types,
            sister_targets: Map::default(),
            has_all_sites: false,
        };
        sisters::rewrite(&mut tag);
        Ok(Item { header, alphabet: self.alphabet, body: Body::Tag(Box::new(tag)) })
    }
}
