//! From the word at an anchor to its entries and forms.

use alloc::vec::Vec;

use super::graphs::Filler;
use super::pool::Pool;
use crate::tables::{FeatureTables, Stage, StageKind, WordForm};

/// A token, as its rows of [`FeatureTables::forms`].
pub(super) type Word<'a> = &'a [u32];

fn forms(tables: &FeatureTables, word: Word) -> impl Iterator<Item = WordForm> {
    word.iter().flat_map(|&row| tables.forms.row(row as usize))
}

/// Whether some form of a word has features.
pub(super) fn is_inflected(tables: &FeatureTables, word: Word) -> bool {
    forms(tables, word).any(|form| form.graph != FeatureTables::NO_EQUATIONS)
}

/// Adds the *readings* of a word at a stage. If the tree's later words are given, only entries that fit them count.
///
/// The first anchor chooses the entry, and leaves the lemmas that the later anchors must have among the features.
pub(super) fn readings(
    tables: &FeatureTables,
    stage: Stage,
    word: Word,
    inflects: bool,
    later: &[Word],
    lists: &mut Pool,
    fillers: &mut Vec<Filler>,
) {
    let graph_of = |form: WordForm| if inflects { form.graph } else { FeatureTables::NO_EQUATIONS };
    let mut add = |lists: &mut Pool, lexical, parts: &[u32]| {
        let reading = Filler::Reading { lexical, list: lists.intern(parts) };
        // Entries often repeat a recent reading.
        if !fillers.iter().rev().take(8).any(|&known| known == reading) {
            fillers.push(reading);
        }
    };
    match stage.kind {
        StageKind::Begin => tables.selections.find(0, stage.plan).for_each(|entry| add(lists, 1, &[entry.graph])),
        StageKind::LaterAnchor => {
            for form in forms(tables, word) {
                let lemmas = lists.intern(&[form.lemma]);
                add(lists, 1, &[graph_of(form), lemmas]);
            }
        }
        _ => {
            let mut found = Vec::new();
            for form in forms(tables, word) {
                for entry in tables.entries.row(form.lemma as usize) {
                    let partners = tables.partners.row(entry.partners as usize);
                    let fits = |(partner, &word): (u32, &Word)| forms(tables, word).any(|form| form.lemma == partner);
                    for selected in tables.selections.find(entry.selection as usize, stage.plan) {
                        if partners.len() == 0 {
                            add(lists, 2, &[selected.graph, graph_of(form)]);
                        } else if partners.clone().zip(later).all(fits) {
                            found.push(([selected.graph, graph_of(form)], partners.clone().collect::<Vec<_>>()));
                        }
                    }
                }
            }
            found.sort_unstable();
            found.dedup();
            // Entries that differ only in their last lemma, such as a verb's particle, are one reading.
            let but_last = |lemmas: &[u32]| lemmas.len() - 1;
            for alike in found.chunk_by(|first, second| {
                first.0 == second.0 && first.1[..but_last(&first.1)] == second.1[..but_last(&second.1)]
            }) {
                let (graphs, lemmas) = &alike[0];
                let mut parts = Vec::from(graphs);
                parts.extend(lemmas[..but_last(lemmas)].iter().map(|&lemma| lists.intern(&[lemma])));
                let last: Vec<_> = alike.iter().filter_map(|(_, lemmas)| lemmas.last().copied()).collect();
                parts.push(lists.intern(&last));
                add(lists, 2, &parts);
            }
        }
    }
}
