//! XTAG's morphology, entries and defaults. A lemma is a stem with a category.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::index::FAMILY_ALIASES;
use super::templates::Templates;
use super::trees::tree_name;
use super::{Catalog, EMPTY};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::{Limit, Limits};
use crate::model::{Entry, EquationsId, Filler, Form, LemmaId, Lexeme, LexemeId, NodeNameId, SelectionId, Weight};
use crate::read::builder::{TagBuilder, anchors, unmatchable};
use crate::read::faults::Faults;
use crate::read::sources::Text;

/// The category and the morphological feature of a word that no file lists.
const UNKNOWN: (&str, &str) = ("N", "3sg");

/// One line of the lexicon or of the defaults.
#[derive(Default)]
struct Line<'a> {
    /// Stems with their parts of speech, such as `P2`.
    words: Vec<(&'a str, &'a str)>,
    trees: &'a str,
    families: &'a str,
    templates: &'a str,
}

impl<'a> Line<'a> {
    fn parse(text: Text, written: &'a str) -> Result<Self, Diagnostic> {
        let (mut line, mut stem) = (Self::default(), None);
        let malformed =
            |part| text.error(part, "expected `<<ENTRY>>stem<<POS>>category` and then `<<TREES>>` or `<<FAMILY>>`");
        for field in written.strip_prefix("<<").ok_or_else(|| malformed(written))?.split("<<") {
            let (key, value) = field.split_once(">>").ok_or_else(|| malformed(field))?;
            match (key, stem.take()) {
                ("ENTRY", None) => stem = Some(value.trim()),
                ("POS", Some(stem)) => line.words.push((stem, value.trim())),
                ("TREES", None) => line.trees = value.trim(),
                ("FAMILY", None) => line.families = value.trim(),
                ("FEATURES", None) => line.templates = value.trim(),
                ("INDEX" | "EXAMPLES" | "COMMENTS", None) => {}
                _ => return Err(malformed(key)),
            }
        }
        let is_whole = stem.is_none() && !line.words.is_empty() && line.trees.len() + line.families.len() > 0;
        if is_whole { Ok(line) } else { Err(malformed(written)) }
    }
}

/// `P2` is of the category `P`, and fills the anchor `P_2`.
fn split_subscript(part_of_speech: &str) -> (&str, &str) {
    let has_digit = part_of_speech.ends_with(|last: char| last.is_ascii_digit());
    part_of_speech.split_at(part_of_speech.len() - usize::from(has_digit))
}

fn lines(text: Text<'_>) -> impl Iterator<Item = &str> {
    text.all.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// The trees that a line selects, and the anchor that each of its words fills.
type Selection = Option<(SelectionId, Vec<NodeNameId>)>;

pub(super) struct LexiconReader<'a> {
    tag: &'a mut TagBuilder,
    faults: &'a mut Faults,
    catalog: &'a Catalog,
    templates: Templates<'a>,
    /// By stem and category. The unknown word has no stem.
    lemmas: IndexMap<(Option<&'a str>, &'a str), LemmaId, FxBuildHasher>,
    /// The words that the morphology lists.
    inflected: FxHashSet<&'a str>,
    /// The lemmas that have an entry to themselves, and so take no defaults.
    entered: FxHashSet<LemmaId>,
    /// The words that are their own stem in some category.
    uninflected: FxHashSet<LemmaId>,
    selections: FxHashMap<(&'a str, &'a str, Vec<&'a str>), Selection>,
}

impl<'a> LexiconReader<'a> {
    pub(super) fn new(
        tag: &'a mut TagBuilder,
        faults: &'a mut Faults,
        catalog: &'a Catalog,
        templates: Templates<'a>,
    ) -> Self {
        let (lemmas, inflected, entered, uninflected, selections) = Default::default();
        Self { tag, faults, catalog, templates, lemmas, inflected, entered, uninflected, selections }
    }

    fn lemma(&mut self, stem: Option<&'a str>, category: &'a str) -> LemmaId {
        *self
            .lemmas
            .entry((stem, category))
            .or_insert_with(|| self.tag.lexicon.lemmas.push(stem.unwrap_or("_").to_owned()))
    }

    fn add_form(&mut self, word: LexemeId, lemma: LemmaId, equations: EquationsId) {
        self.tag.lexicon.forms.push(Form { word, lemma, equations, weight: Weight::ONE });
    }

    /// Lines of `form stem POS features#stem POS features`, and a mapping with lines of `category -> POS POS`.
    pub(super) fn morphology(&mut self, text: Text<'a>, mapping: Text<'a>) {
        let mut categories = FxHashMap::<&str, Vec<&str>>::default();
        for line in lines(mapping) {
            match line.split_once("->") {
                Some((category, parts)) => {
                    parts.split_whitespace().for_each(|part| categories.entry(part).or_default().push(category.trim()))
                }
                None => self.faults.push(mapping.error(line, "expected `category -> parts of speech`")),
            }
        }
        let first_word = |text: &'a str| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        for line in lines(text) {
            let (form, analyses) = first_word(line);
            let word = self.tag.word(form);
            self.inflected.insert(form);
            let mut rest = Some(analyses);
            while let Some(analyses) = rest {
                let (stem, tail) = first_word(analyses.trim_start());
                let (analysis, next) =
                    tail.split_once('#').map_or((tail, None), |(analysis, next)| (analysis, Some(next)));
                let (part, features) = first_word(analysis.trim());
                if part.is_empty() {
                    self.faults.push(text.error(line, "expected a word, and then a stem and a part of speech"));
                    break;
                }
                let equations =
                    self.templates.of_form(self.tag, features, text.place(features.trim_start()), self.faults);
                for &category in categories.get(part).map_or(&[part][..], Vec::as_slice) {
                    let lemma = self.lemma(Some(stem), category);
                    self.add_form(word, lemma, equations);
                }
                rest = next;
            }
        }
    }

    pub(super) fn entries(&mut self, text: Text<'a>) {
        for line in lines(text) {
            let Some(line) = self.faults.report(Line::parse(text, line)) else { continue };
            let lemmas: Vec<_> =
                line.words.iter().map(|&(stem, part)| self.entry_word(text, stem, split_subscript(part).0)).collect();
            if let [Some(lemma)] = lemmas[..] {
                self.entered.insert(lemma);
            }
            let entry = self.entry(text, &line, &lemmas);
            self.tag.lexicon.entries.extend(entry);
        }
    }

    /// `None` is an empty anchor. A stem that the morphology lacks is its own only form.
    fn entry_word(&mut self, text: Text, stem: &'a str, category: &'a str) -> Option<LemmaId> {
        if stem.starts_with(EMPTY) {
            return None;
        }
        let lemma = self.lemma(Some(stem), category);
        if !self.inflected.contains(stem) && self.uninflected.insert(lemma) {
            if let Some(message) = unmatchable(stem) {
                self.faults.warn(text.place(stem), message);
            } else {
                let word = self.tag.word(stem);
                self.add_form(word, lemma, EquationsId::NONE);
            }
        }
        Some(lemma)
    }

    /// Gives each lemma without an entry of its own, and the unknown word, the defaults of its category.
    pub(super) fn finish_with_defaults(mut self, texts: impl Iterator<Item = Text<'a>>, limits: &Limits, place: Place) {
        let mut defaults = FxHashMap::<&str, Vec<Entry>>::default();
        for (text, written) in texts.flat_map(|text| lines(text).map(move |line| (text, line))) {
            let Some(line) = self.faults.report(Line::parse(text, written)) else { continue };
            match line.words[..] {
                [("%s", part)] => {
                    defaults.entry(split_subscript(part).0).or_default().extend(self.entry(text, &line, &[None]))
                }
                _ => self.faults.push(text.error(written, "a default has the one word `%s`")),
            }
        }
        if defaults.contains_key(UNKNOWN.0) {
            self.unknown_word(place);
        }
        for (&(_, category), &lemma) in self.lemmas.iter().filter(|(_, lemma)| !self.entered.contains(lemma)) {
            let entries = &mut self.tag.lexicon.entries;
            for default in defaults.get(category).into_iter().flatten() {
                entries.push(Entry { fillers: vec![Filler { lemma: Some(lemma), ..default.fillers[0] }], ..*default });
            }
            if let Err(exceeded) = limits.check(Limit::Expansion, entries.len()) {
                return self.faults.push(exceeded.at(place));
            }
        }
    }

    /// Words that stand only in trees are as unknown to the lexicon as any other.
    fn unknown_word(&mut self, place: Place) {
        let listed: FxHashSet<_> = self.tag.lexicon.forms.iter().map(|form| form.word).collect();
        self.tag.alphabet.lexemes.intern(Lexeme::UnknownWord);
        let words = self.tag.alphabet.lexemes.enumerate().map(|(word, _)| word);
        let unlisted: Vec<_> = words.filter(|word| !listed.contains(word)).collect();
        let lemma = self.lemma(None, UNKNOWN.0);
        let equations = self.templates.of_form(self.tag, UNKNOWN.1, place, self.faults);
        unlisted.into_iter().for_each(|word| self.add_form(word, lemma, equations));
    }

    fn entry(&mut self, text: Text, line: &Line<'a>, lemmas: &[Option<LemmaId>]) -> Option<Entry> {
        let equations = self.templates.of_entry(self.tag, text, line.templates, self.faults);
        let key = (line.trees, line.families, line.words.iter().map(|&(_, part)| part).collect());
        let selection = self.selections.get(&key).cloned().unwrap_or_else(|| {
            let selection = self.select(text, line);
            self.selections.insert(key, selection.clone());
            selection
        });
        let (trees, anchors) = selection?;
        let fillers =
            anchors.into_iter().zip(lemmas).map(|(anchor, &lemma)| Filler { anchor: Some(anchor), lemma }).collect();
        Some(Entry { trees, fillers, equations, weight: Weight::ONE })
    }

    /// Skips the trees whose anchors do not have the names of the line's words.
    fn select(&mut self, text: Text, line: &Line) -> Selection {
        let (Catalog { trees: by_name, families }, mut trees) = (self.catalog, Vec::new());
        for written in line.trees.split_whitespace() {
            let name = tree_name(written);
            match by_name.get(&name) {
                Some(&tree) => trees.push(tree),
                None => self.faults.unknown(
                    text.error(written, format!("the tree `{name}` is undefined")),
                    &name,
                    by_name.keys().map(String::as_str),
                ),
            }
        }
        for name in line.families.split_whitespace() {
            let alias = || families.get(FAMILY_ALIASES.iter().find(|(alias, _)| *alias == name)?.1);
            match families.get(name).or_else(alias) {
                Some(family) => trees.extend(family),
                None => self.faults.unknown(
                    text.error(name, format!("the family `{name}` is undefined")),
                    name,
                    families.keys().map(String::as_str),
                ),
            }
        }
        let anchor = |&(_, part): &(&str, &str)| match split_subscript(part) {
            (category, "") => self.tag.node_names.find(category),
            (category, digit) => self.tag.node_names.find(&format!("{category}_{digit}")),
        };
        let filled: Vec<_> = line.words.iter().map(anchor).collect::<Option<_>>()?;
        let sorted = |names: &mut dyn Iterator<Item = NodeNameId>| {
            let mut names: Vec<_> = names.collect();
            names.sort_unstable();
            names
        };
        let wanted = sorted(&mut filled.iter().copied());
        trees.retain(|&tree| sorted(&mut anchors(&self.tag.trees[tree]).flat_map(|anchor| anchor.name)) == wanted);
        trees.sort_unstable();
        trees.dedup();
        (!trees.is_empty()).then(|| (self.tag.lexicon.selections.intern(trees), filled))
    }
}
