//! XTAG's morphology, entries and defaults. A lemma is a stem with a category.

use super::categories::Categories;
use super::selection::{Coanchor, Group, Line, Selector, split_subscript};
use super::templates::Templates;
use super::{Catalog, EMPTY, lines};
use crate::collections::{Collection, Gather, Map, Set};
use crate::diagnostic::{Diagnostic, Place, listed};
use crate::ids::IdVec;
use crate::limits::{Limit, Limits};
use crate::model::{Entry, EquationsId, Filler, LemmaId, Lexeme, SelectionId, Weight};
use crate::read::builder::TagBuilder;
use crate::read::faults::{Faults, Part};
use crate::read::sources::Text;

/// The category and the morphological feature of a word that no file lists.
const UNKNOWN: (&str, &str) = ("N", "3sg");

pub(super) struct LexiconReader<'a> {
    tag: &'a mut TagBuilder,
    faults: &'a mut Faults,
    selector: Selector<'a>,
    templates: Templates<'a>,
    /// By stem and category, with where each first stood. The unknown word has no stem.
    lemmas: Map<(Option<&'a str>, &'a str), (LemmaId, Place)>,
    /// The words that the morphology lists.
    inflected: Set<&'a str>,
    /// The lemmas that have an entry to themselves, and so take no defaults.
    entered: Set<LemmaId>,
    /// The words that are their own stem in some category.
    uninflected: Set<LemmaId>,
    /// What the lines without a flaw select, by their trees, families and parts of speech.
    selections: Map<(&'a str, &'a str, Vec<&'a str>), Vec<Group<'a>>>,
    /// The templates and trees whose nodes have been compared.
    compared: Set<(&'a str, Vec<SelectionId>)>,
}

impl<'a> LexiconReader<'a> {
    pub(super) fn new(
        tag: &'a mut TagBuilder,
        faults: &'a mut Faults,
        catalog: &'a Catalog,
        templates: Templates<'a>,
    ) -> Self {
        let (lemmas, inflected, entered, uninflected, selections, compared) = Default::default();
        let selector = Selector::new(catalog);
        Self { tag, faults, selector, templates, lemmas, inflected, entered, uninflected, selections, compared }
    }

    fn lemma(&mut self, stem: Option<&'a str>, category: &'a str, place: Place) -> LemmaId {
        let new = || (self.tag.lexicon.lemmas.push(stem.unwrap_or("_").to_owned()), place);
        self.lemmas.entry((stem, category)).or_insert_with(new).0
    }

    /// Lines of `form stem POS features#stem POS features`.
    pub(super) fn morphology(&mut self, text: Text<'a>, categories: &mut Categories<'a>) {
        let first_word = |text: &'a str| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        for line in lines(text) {
            let (form, analyses) = first_word(line);
            let (mut rest, mut listed) = (Some(analyses), None);
            while let Some(analyses) = rest {
                let (stem, tail) = first_word(analyses.trim_start());
                let analysis;
                (analysis, rest) = tail.split_once('#').map_or((tail, None), |(analysis, next)| (analysis, Some(next)));
                let (part, features) = first_word(analysis.trim());
                if part.is_empty() {
                    let cause = text.error(line, "expected a word, and then a stem and a part of speech");
                    self.faults.skip(Part::Form, None, cause);
                    continue;
                }
                let word = *listed.get_or_insert_with(|| {
                    self.inflected.insert(form);
                    self.tag.word(form)
                });
                let equations =
                    self.templates.of_form(self.tag, features, text.place(features.trim_start()), self.faults);
                for &category in categories.of(text, part, self.faults) {
                    let lemma = self.lemma(Some(stem), category, text.place(form));
                    self.tag.add_form(word, lemma, equations);
                }
            }
        }
    }

    pub(super) fn entries(&mut self, text: Text<'a>) {
        for line in lines(text) {
            let Some(line) = self.faults.or_skip(Part::Entry, Line::parse(text, line)) else { continue };
            let lemmas: Vec<_> =
                line.words.iter().map(|&(stem, part)| self.entry_word(text, stem, split_subscript(part).0)).gather();
            let entries = self.entries_of(text, &line, &lemmas);
            if let [Some(lemma)] = lemmas[..]
                && entries.iter().any(|entry| entry.fillers.len() == 1)
            {
                self.entered.insert(lemma);
            }
            self.tag.lexicon.entries.add_all(entries);
        }
    }

    /// `None` is an empty anchor. A stem that the morphology lacks is its own only form.
    fn entry_word(&mut self, text: Text, stem: &'a str, category: &'a str) -> Option<LemmaId> {
        if stem.starts_with(EMPTY) {
            return None;
        }
        let lemma = self.lemma(Some(stem), category, text.place(stem));
        if !self.inflected.contains(stem) && self.uninflected.insert(lemma) {
            let word = self.tag.word(stem);
            self.tag.add_form(word, lemma, EquationsId::NONE);
        }
        Some(lemma)
    }

    /// The word in brackets is a stem of the anchor's category, or else a token as it stands.
    fn coanchor_word(&mut self, (anchor, word): Coanchor<'a>) -> LemmaId {
        let category = anchor.split_once('_').map_or(anchor, |(category, _)| category);
        self.lemmas.get(&(Some(word), category)).map(|&(lemma, _)| lemma).unwrap_or_else(|| {
            let word = self.tag.word(word);
            self.tag.plain_lemma(word)
        })
    }

    /// Gives each lemma without an entry of its own, and the unknown word, the defaults of its category.
    pub(super) fn finish_with_defaults(mut self, texts: &[Text<'a>], limits: &Limits, place: Place) {
        let mut defaults = Map::<&str, Vec<Entry>>::default();
        for (text, written) in texts.iter().flat_map(|&text| lines(text).map(move |line| (text, line))) {
            let Some(line) = self.faults.or_skip(Part::Entry, Line::parse(text, written)) else { continue };
            match line.words[..] {
                [("%s", part)] => {
                    defaults.entry(split_subscript(part).0).or_default().add_all(self.entries_of(text, &line, &[None]))
                }
                _ => self.faults.skip(Part::Entry, None, text.error(written, "a default has the one word `%s`")),
            }
        }
        if defaults.get(UNKNOWN.0).is_some_and(|entries| !entries.is_empty()) {
            self.unknown_word(place);
        }
        for &((_, category), (lemma, _)) in self.lemmas.iter().filter(|(_, (lemma, _))| !self.entered.contains(lemma)) {
            let entries = &mut self.tag.lexicon.entries;
            for mut entry in defaults.get(category).into_iter().flatten().cloned() {
                entry.fillers[0].lemma = Some(lemma);
                entries.push(entry);
            }
            if let Err(exceeded) = limits.check(Limit::Expansion, entries.len()) {
                return self.faults.push(exceeded.at(place));
            }
        }
        self.warn_of_unused_words(!texts.is_empty());
    }

    /// Words that stand only in trees are as unknown to the lexicon as any other.
    fn unknown_word(&mut self, place: Place) {
        let listed: Set<_> = self.tag.lexicon.forms.iter().map(|form| form.word).gather();
        self.tag.alphabet.lexemes.intern(Lexeme::UnknownWord);
        let words = self.tag.alphabet.lexemes.enumerate().map(|(word, _)| word);
        let unlisted: Vec<_> = words.filter(|word| !listed.contains(word)).gather();
        let lemma = self.lemma(None, UNKNOWN.0, place);
        let features = if self.templates.has_feature(UNKNOWN.1) { UNKNOWN.1 } else { "" };
        let equations = self.templates.of_form(self.tag, features, place, self.faults);
        unlisted.into_iter().for_each(|word| self.tag.add_form(word, lemma, equations));
    }

    /// One warning for each category, at its first word that no entry takes.
    fn warn_of_unused_words(&mut self, has_defaults: bool) {
        let lexicon = &self.tag.lexicon;
        let mut unused = IdVec::<LemmaId, _>::filled(None, lexicon.lemmas.len());
        self.lemmas.iter().for_each(|&((_, category), (lemma, place))| unused[lemma] = Some((category, place)));
        let fillers = lexicon.entries.iter().flat_map(|entry| &entry.fillers);
        fillers.filter_map(|filler| filler.lemma).for_each(|lemma| unused[lemma] = None);
        let mut categories = Map::<&str, (Place, Set<&str>)>::default();
        for form in &lexicon.forms {
            if let (Some((category, place)), Lexeme::Word(word)) =
                (unused[form.lemma], &self.tag.alphabet.lexemes[form.word])
            {
                categories.entry(category).or_insert((place, Set::default())).1.insert(word);
            }
        }
        for (category, (place, words)) in categories {
            let (count, words) = (words.len(), listed(words.into_iter(), 5));
            let message =
                format!("these words go unused as `{category}`, since no entry or default takes them: {words}");
            let hint = match has_defaults {
                true => "the defaults have no line for this category",
                false => "the grammar has no file of defaults; `:syntax-default` names one",
            };
            self.faults.lose(count, Part::Form, Diagnostic::warning(place, message).hint(hint));
        }
    }

    fn entries_of(&mut self, text: Text, line: &Line<'a>, lemmas: &[Option<LemmaId>]) -> Vec<Entry> {
        let groups = self.select(text, line);
        if groups.is_empty() {
            return Vec::new();
        }
        let equations = self.templates.of_entry(self.tag, text, line.templates, self.faults);
        if self.compared.insert((line.templates, groups.iter().map(|group| group.trees).gather())) {
            let TagBuilder { lexicon, trees, node_names, .. } = &*self.tag;
            let selected = groups.iter().flat_map(|group| &lexicon.selections[group.trees]);
            let names: Set<_> = selected.flat_map(|&tree| trees[tree].nodes.iter().flat_map(|node| node.name)).gather();
            let has = |name: &str| node_names.find(name).is_some_and(|name| names.contains(&name));
            self.templates.check_nodes(text, line.templates, has, self.faults);
        }
        let entry = |Group { trees, anchors, coanchors }| {
            let coanchors = coanchors.into_iter().map(|coanchor| Some(self.coanchor_word(coanchor)));
            let fillers = anchors.into_iter().zip(lemmas.iter().copied().chain(coanchors));
            let fillers = fillers.map(|(anchor, lemma)| Filler { anchor: Some(anchor), lemma }).gather();
            Entry { trees, fillers, equations, weight: Weight::ONE }
        };
        groups.into_iter().map(entry).gather()
    }

    fn select(&mut self, text: Text, line: &Line<'a>) -> Vec<Group<'a>> {
        let key = (line.trees, line.families, line.words.iter().map(|&(_, part)| part).gather());
        if let Some(known) = self.selections.get(&key) {
            return known.clone();
        }
        let (groups, flaws) = self.selector.select(self.tag, text, line, self.faults);
        if flaws.is_empty() {
            self.selections.insert(key, groups.clone());
        }
        for (rank, cause) in flaws.into_iter().enumerate() {
            self.faults.skip(if rank == 0 && groups.is_empty() { Part::Entry } else { Part::Reference }, None, cause);
        }
        groups
    }
}
