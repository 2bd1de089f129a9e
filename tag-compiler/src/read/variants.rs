//! Turns a lexicon into variants: trees with a set of words at each anchor, no two of which fit the same tokens.
//!
//! Entries with the same trees form a bundle, and trees in the same bundles share all the work.

use std::cmp::Reverse;

use super::trees::anchors;
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::limits::Limit;
use crate::model::{
    Alphabet, Entry, Header, LemmaId, Lexeme, LexemeId, Lexicon, NodeNameId, SelectionId, TerminalId, Tree, TreeId,
    Variant, VariantId, Weight,
};

/// A bundle, and for each anchor of a tree in preorder the filler that fills it.
type Use = (usize, Vec<usize>);

/// The terminals at a variant's anchors, and its weight.
type Filling = (Vec<Option<TerminalId>>, Weight);

/// A word for each anchor, or none for an empty one.
type Sequence = Vec<Option<LexemeId>>;

/// A set of words for each anchor, empty for an empty anchor, and the weight of every sequence drawn from them.
type Rectangle = (Vec<Vec<LexemeId>>, Weight);

/// With `only_selected`, a tree without anchors has none.
pub(super) fn variants(
    trees: &IdVec<TreeId, Tree>,
    lexicon: &Lexicon,
    alphabet: &mut Alphabet,
    only_selected: bool,
    header: &Header,
) -> Result<IdVec<VariantId, Variant>, Diagnostic> {
    let mut bundles = Map::<(SelectionId, Vec<Option<NodeNameId>>), Vec<&Entry>>::default();
    for entry in &lexicon.entries {
        let anchors = entry.fillers.iter().map(|filler| filler.anchor).gather();
        bundles.entry((entry.trees, anchors)).or_default().push(entry);
    }
    let mut forms = IdVec::filled(Vec::new(), lexicon.lemmas.len());
    for form in &lexicon.forms {
        forms[form.lemma].push((form.word, form.weight));
    }
    let bundled = bundles.values().map(Vec::as_slice).gather();
    let mut lexicaliser = Lexicaliser { alphabet, header, forms, bundles: bundled, work: 0 };

    let mut uses = IdVec::<TreeId, Vec<Use>>::filled(Vec::new(), trees.len());
    for (bundle, (selection, names)) in bundles.keys().enumerate() {
        for &tree in &lexicon.selections[*selection] {
            lexicaliser.spend(names.len())?;
            uses[tree].push((bundle, filler_order(&trees[tree], names)));
        }
    }

    let mut known = Map::<&[Use], Vec<Filling>>::default();
    let mut variants = IdVec::default();
    for (id, tree) in trees.enumerate() {
        let (uses, anchor_count) = (&uses[id][..], anchors(tree).count());
        if anchor_count == 0 && !only_selected {
            variants.push(Variant { tree: id, anchors: Vec::new(), weight: Weight::ONE });
        }
        if !known.contains_key(uses) {
            let fillings = if anchor_count == 1 { lexicaliser.merge(uses)? } else { lexicaliser.tile(tree, uses)? };
            known.insert(uses, fillings);
        }
        lexicaliser.spend(known[uses].len())?;
        for (anchors, weight) in &known[uses] {
            variants.push(Variant { tree: id, anchors: anchors.clone(), weight: *weight });
        }
    }
    Ok(variants)
}

fn filler_order(tree: &Tree, names: &[Option<NodeNameId>]) -> Vec<usize> {
    let by_name = |name| names.iter().position(|&filled| filled == Some(name));
    let fills = |rank: usize, name: Option<_>| names[rank].and(name).and_then(by_name).unwrap_or(rank);
    anchors(tree).enumerate().map(|(rank, anchor)| fills(rank, anchor.name)).gather()
}

/// Sorts weighted lexemes, and keeps the largest weight of each.
pub(super) fn heaviest(mut members: Vec<(LexemeId, Weight)>) -> Vec<(LexemeId, Weight)> {
    members.sort_unstable_by_key(|&(lexeme, _)| lexeme.0);
    members.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        kept.1 = if same { kept.1.max(later.1) } else { kept.1 };
        same
    });
    members
}

struct Lexicaliser<'a> {
    alphabet: &'a mut Alphabet,
    header: &'a Header,
    forms: IdVec<LemmaId, Vec<(LexemeId, Weight)>>,
    bundles: Vec<&'a [&'a Entry]>,
    work: usize,
}

impl Lexicaliser<'_> {
    fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        self.work = self.work.saturating_add(work);
        self.header.limits.check(Limit::Expansion, self.work).map_err(|exceeded| exceeded.at(self.header.name.place))
    }

    fn product(&self, first: Weight, second: Weight) -> Result<Weight, Diagnostic> {
        Weight::new(first.factor() * second.factor()).ok_or_else(|| {
            let message = "the weights of an entry and its words multiply to a number too large or too small to hold";
            Diagnostic::error(self.header.name.place, message)
        })
    }

    /// One terminal for all the words of a lone anchor, and one more filling if it may be empty.
    fn merge(&mut self, uses: &[Use]) -> Result<Vec<Filling>, Diagnostic> {
        let (mut words, mut empty) = (Vec::new(), None);
        for &(bundle, _) in uses {
            for entry in self.bundles[bundle] {
                let Some(lemma) = entry.fillers[0].lemma else {
                    empty = empty.max(Some(entry.weight));
                    continue;
                };
                self.spend(self.forms[lemma].len())?;
                for &(word, weight) in &self.forms[lemma] {
                    words.push((word, self.product(entry.weight, weight)?));
                }
            }
        }
        let terminal = (!words.is_empty()).then(|| self.alphabet.terminals.intern(heaviest(words)));
        let filled = terminal.map(|terminal| (vec![Some(terminal)], Weight::ONE));
        Ok(filled.into_iter().chain(empty.map(|weight| (vec![None], weight))).gather())
    }

    /// Covers the sequences of words at several anchors with disjoint rectangles.
    fn tile(&mut self, tree: &Tree, uses: &[Use]) -> Result<Vec<Filling>, Diagnostic> {
        let mut sequences = Map::<Sequence, Weight>::default();
        for (bundle, order) in uses {
            for entry in self.bundles[*bundle] {
                for (sequence, weight) in self.multiply_out(entry, order)? {
                    let best = sequences.entry(sequence).or_insert(weight);
                    *best = weight.max(*best);
                }
            }
        }
        let mut columns: Vec<_> = (0..uses.first().map_or(0, |(_, order)| order.len()))
            .map(|column| (sequences.keys().map(|words| words[column]).gather::<Set<_>>().len(), column))
            .filter(|&(distinct, _)| distinct > 1)
            .gather();
        columns.order_by(|&(distinct, _)| Reverse(distinct));
        let mut rectangles: Vec<Rectangle> = sequences
            .into_iter()
            .map(|(words, weight)| (words.into_iter().map(|word| word.as_slice().to_vec()).gather(), weight))
            .gather();
        for (_, column) in columns {
            self.spend(rectangles.len() * rectangles[0].0.len())?;
            rectangles = merge_column(rectangles, column);
        }
        self.check_disjoint(tree, &rectangles)?;
        let mut terminal = |words: Vec<LexemeId>| {
            let members: Vec<_> = words.into_iter().map(|word| (word, Weight::ONE)).gather();
            (!members.is_empty()).then(|| self.alphabet.terminals.intern(members))
        };
        Ok(rectangles.into_iter().map(|(sets, weight)| (sets.into_iter().map(&mut terminal).gather(), weight)).gather())
    }

    fn multiply_out(&mut self, entry: &Entry, order: &[usize]) -> Result<Vec<(Sequence, Weight)>, Diagnostic> {
        let lemmas: Vec<_> = order.iter().map(|&filler| entry.fillers[filler].lemma).gather();
        let count = lemmas.iter().flatten().map(|&lemma| self.forms[lemma].len()).fold(1, usize::saturating_mul);
        self.spend(count.saturating_mul(lemmas.len()))?;
        let sequence = |mut rank: usize| {
            let (mut words, mut weight) = (Vec::with_capacity(lemmas.len()), entry.weight);
            for lemma in &lemmas {
                let form = lemma.map(|lemma| {
                    let forms = &self.forms[lemma];
                    let form = forms[rank % forms.len()];
                    rank /= forms.len();
                    form
                });
                words.push(form.map(|(word, _)| word));
                weight = self.product(weight, form.map_or(Weight::ONE, |(_, weight)| weight))?;
            }
            Ok((words, weight))
        };
        (0..count).map(sequence).collect()
    }

    /// Distinct ranges and patterns may match the same token, which would then give two derivations for one.
    fn check_disjoint(&self, tree: &Tree, rectangles: &[Rectangle]) -> Result<(), Diagnostic> {
        let is_wide = |word: &LexemeId| match self.alphabet.lexemes[*word] {
            Lexeme::Chars(first, last) => first != last,
            Lexeme::Pattern(_) => true,
            Lexeme::Word(_) | Lexeme::UnknownWord => false,
        };
        if rectangles.len() > 1 && rectangles.iter().flat_map(|(sets, _)| sets).flatten().any(is_wide) {
            let message =
                format!("the entries for the anchors of `{}` hold ranges or patterns that may overlap", tree.name.text);
            return Err(Diagnostic::error(tree.name.place, message).hint("give each such entry a tree of its own"));
        }
        Ok(())
    }
}

/// Joins the rectangles that differ only in the words of one column.
fn merge_column(rectangles: Vec<Rectangle>, column: usize) -> Vec<Rectangle> {
    let mut merged = Map::<(Rectangle, bool), Vec<LexemeId>>::default();
    for mut rectangle in rectangles {
        let words = std::mem::take(&mut rectangle.0[column]);
        merged.entry((rectangle, words.is_empty())).or_default().add_all(words);
    }
    let restore = |((mut rectangle, _), mut words): ((Rectangle, bool), Vec<LexemeId>)| {
        words.order();
        rectangle.0[column] = words;
        rectangle
    };
    merged.into_iter().map(restore).gather()
}

#[cfg(test)]
mod tests {
    use crate::model::{Body, Item};
    use crate::read::{ReadOptions, read_file, read_str};

    /// The numbers of trees, variants and terminals.
    fn sizes(item: &Item) -> [usize; 3] {
        let Body::Tag(tag) = &item.body else { panic!("not a TAG") };
        [tag.trees.len(), tag.variants.len(), item.alphabet.terminals.len()]
    }

    #[test]
    fn entries_merge_by_columns() {
        let text = r#"tag G { start S; tree t: S { V+ P+ }; tree u: S { P+ V+ }; family f: { t, u };
            word "call" "up": <f>; word "give" "up": <f>; word "call" "in": <f>; word "give" "in": <f>;
            word "give" ("up" | "in"): <f>; word "run" "off": <f>; }"#;
        assert_eq!(sizes(&read_str(text, &ReadOptions::new()).items[0]), [2, 4, 4]);
    }

    #[test]
    #[ignore = "needs TAG_DATA"]
    fn xtag_has_few_variants() {
        let data = std::env::var_os("TAG_DATA").expect("TAG_DATA names the data folder");
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let reading = read_file(root.join(data).join("corpora/xtag/english.gram"), &ReadOptions::new());
        assert_eq!(sizes(&reading.items[0]), [1_226, 5_395, 437]);
    }
}
