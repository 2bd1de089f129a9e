//! Checks the families, words and lemmas of a TAG in the macro's or tulipac's notation.

use super::counted;
use super::tag::{Equations, Resolver};
use crate::collections::{Collection, Gather, Map};
use crate::diagnostic::Diagnostic;
use crate::model::{
    Entry, EquationsId, Filler, Form, LemmaId, Name, NodeNameId, NodeRef, Origin, SelectionId, TreeId, Weight,
};
use crate::read::faults::Part;
use crate::read::lexer::Dialect;
use crate::read::syntax::{self, TagStatement, Terminal};
use crate::read::trees::anchors;

const ANCHOR: Origin = Origin::Bottom(NodeRef::Anchor);

type Families<'a> = Map<&'a str, Vec<TreeId>>;

impl Resolver<'_> {
    pub(super) fn lexicon(&mut self, statements: &[TagStatement]) {
        self.scope.faults.repeating = false;
        let mut families = Families::default();
        for statement in statements {
            let TagStatement::Family { name, trees } = statement else { continue };
            let find = |name| self.part(Part::Reference, None, |resolver| resolver.find_trees(name, &[], None))?;
            let trees = trees.iter().filter_map(find).flatten().distinct();
            if families.contains_key(&*name.text) {
                self.part(Part::Family, None, |resolver| resolver.scope.duplicate("family", name));
            }
            families.entry(&name.text).or_insert(trees);
        }
        let mut selections = Map::default();
        for statement in statements {
            let TagStatement::Entry(entry) = statement else { continue };
            let key = (entry.target.text.as_str(), entry.is_family, entry.words.len(), entry.turns.last());
            self.scope.faults.repeating = !entry.turns.is_empty();
            let select =
                |resolver: &mut Self| selections.get(&key).copied().or_else(|| resolver.select(entry, &families));
            let Some(selection) = self.part(Part::Entry, None, select) else { continue };
            selections.add_all(selection.map(|selection| (key, selection)));
            self.entry(entry, selection);
        }
    }

    /// The trees that an entry names and whose anchors it can fill.
    fn select(&mut self, entry: &syntax::Entry, families: &Families) -> Option<SelectionId> {
        let (target, name) = (&entry.target, entry.target.text.as_str());
        let trees = match families.get(name) {
            Some(trees) if entry.is_family && trees.is_empty() && self.dialect == Dialect::Tulipac => {
                self.scope.faults.error(target.place, format!("the family `{name}` has no tree"));
                return None;
            }
            Some(trees) if entry.is_family => trees.clone(),
            None if entry.is_family => {
                let mut fault = self.missing("family", target);
                if self.trees.contains_key(&(name, None)) {
                    fault = fault.hint(format!("to select the tree `{name}`, drop the `<` and `>`"));
                }
                self.scope.undefined(fault, target, families.keys().copied());
                return None;
            }
            family => self.find_trees(
                target,
                &entry.turns,
                family.map(|_| format!("to select the family, write `<{name}>`")),
            )?,
        };
        let anchor_count = |tree: TreeId| anchors(&self.tag.trees[tree]).count();
        let fitting: Vec<_> = trees.iter().copied().filter(|&tree| anchor_count(tree) == entry.words.len()).gather();
        if fitting.is_empty() {
            let (filled, first) = (counted(entry.words.len(), "anchor"), *trees.first()?);
            let message = match entry.is_family {
                true => format!("the entry fills {filled}, but no tree of the family `{name}` has that many"),
                false => format!("the entry fills {filled}, but the tree `{name}` has {}", anchor_count(first)),
            };
            self.scope.error(target.place, message, "an anchor is marked `+`, and an entry has one word for each");
            return None;
        }
        Some(self.tag.lexicon.selections.intern(fitting))
    }

    fn entry(&mut self, entry: &syntax::Entry, selection: Option<SelectionId>) {
        let mut equations = Equations::default();
        equations.add(&mut self.tag, ANCHOR, &entry.features);
        for (name, features) in &entry.nodes {
            if let Some(node) = selection.and_then(|selection| self.named_node(name, selection)) {
                equations.add_node(&mut self.tag, NodeRef::Named(node), features);
            }
        }
        let equations = self.tag.equations(equations.list);
        let rows = match &entry.forms {
            None => vec![entry.words.iter().map(|word| word.as_ref().map(|word| self.word_lemma(word))).gather()],
            Some(forms) => self.lemma_rows(entry, forms),
        };
        let Some(trees) = selection else { return };
        for lemmas in rows {
            let fillers = lemmas.into_iter().map(|lemma| Filler { anchor: None, lemma }).gather();
            self.tag.lexicon.entries.push(Entry { trees, fillers, equations, weight: entry.weight });
        }
    }

    fn named_node(&mut self, name: &Name, selection: SelectionId) -> Option<NodeNameId> {
        let tag = &self.tag;
        let named = tag.lexicon.selections[selection]
            .iter()
            .flat_map(|&tree| tag.trees[tree].nodes.iter())
            .flat_map(|node| node.name);
        let found = tag.node_names.find(&name.text).filter(|&id| named.clone().any(|other| other == id));
        if found.is_none() {
            let fault = Diagnostic::error(name.place, format!("no selected tree has a node named `{}`", name.text));
            let fault = fault.hint(format!("a node is named after its label: `NP.{}`", name.text));
            self.scope.undefined(fault, name, named.map(|id| tag.node_names[id].as_str()));
        }
        found
    }

    /// The lemma whose forms are just these words.
    fn word_lemma(&mut self, words: &Terminal) -> LemmaId {
        if let [word] = &words.members[..]
            && word.weight == Weight::ONE
        {
            let word = self.scope.lexeme(&mut self.tag.alphabet, word);
            return self.tag.plain_lemma(word);
        }
        let lemma = self.new_lemma(words);
        self.add_forms(lemma, words, EquationsId::NONE, Weight::ONE);
        lemma
    }

    fn new_lemma(&mut self, name: &Terminal) -> LemmaId {
        self.tag.lexicon.lemmas.push(name.members[0].lexeme.text())
    }

    fn add_forms(&mut self, lemma: LemmaId, words: &Terminal, equations: EquationsId, weight: Weight) {
        for member in &words.members {
            let word = self.scope.lexeme(&mut self.tag.alphabet, member);
            match Weight::new(weight.factor() * member.weight.factor()) {
                Some(weight) => self.tag.lexicon.forms.push(Form { word, lemma, equations, weight }),
                None => self.scope.faults.error(member.place, "this word's weights multiply to a number out of range"),
            }
        }
    }

    /// The lemmas at the anchors of each entry that a `lemma` makes.
    ///
    /// A form inflects the first word. It gives that word alone, or else a word for every anchor.
    fn lemma_rows(&mut self, entry: &syntax::Entry, forms: &[syntax::Form]) -> Vec<Vec<Option<LemmaId>>> {
        let Some((head, name)) = entry.words.iter().enumerate().find_map(|(rank, word)| Some((rank, word.as_ref()?)))
        else {
            self.scope.error(
                entry.target.place,
                "a lemma needs a word to inflect",
                "for empty anchors alone, write `word`",
            );
            return Vec::new();
        };
        let (mut rows, mut shared) = (Vec::new(), None);
        for form in forms {
            let (words, inflected) = match &form.words[..] {
                [word] => (&entry.words, word.as_ref()),
                words => {
                    (&form.words, words.get(head).and_then(Option::as_ref).filter(|_| words.len() == entry.words.len()))
                }
            };
            let Some(inflected) = inflected else {
                let hint = "a form gives the lemma's first word alone, or a word for every anchor";
                self.scope.error(form.place, "this form does not fit the anchors of its lemma", hint);
                continue;
            };
            let is_short = form.words.len() == 1;
            let lemma = shared.filter(|_| is_short).unwrap_or_else(|| {
                let lemma = self.new_lemma(name);
                let fill = |(rank, word): (usize, &Option<Terminal>)| {
                    if rank == head { Some(lemma) } else { word.as_ref().map(|word| self.word_lemma(word)) }
                };
                rows.push(words.iter().enumerate().map(fill).gather());
                lemma
            });
            shared = if is_short { Some(lemma) } else { shared };
            let mut equations = Equations::default();
            equations.add(&mut self.tag, ANCHOR, &form.features);
            let equations = self.tag.equations(equations.list);
            self.add_forms(lemma, inflected, equations, form.weight);
        }
        rows
    }
}
