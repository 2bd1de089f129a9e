//! From the words at a tree's anchors to their entries and forms.

use alloc::vec::Vec;

use crate::tables::FeatureTables;
use crate::tables::features::Step;

impl FeatureTables {
    /// The *readings* of the words at a step that looks them up, end to end. A reading is the lexical graph of an
    /// entry, and then that of a form of each word. A word is given as its rows of `forms`.
    ///
    /// Gives `None` once they are more than `most`.
    pub(super) fn readings(&self, step: Step, words: &[&[u32]], most: usize) -> Option<Vec<u32>> {
        let forms = |word: usize| words[word].iter().flat_map(|&row| self.forms.row(row as usize));
        if words.is_empty() {
            return Some(self.selections.find(0, step.0).map(|[_, entry]| entry).collect());
        }
        let (mut readings, mut partial, mut longer) = (Vec::new(), Vec::new(), Vec::new());
        for [lemma, form] in forms(0) {
            for [selection, partners] in self.entries.row(lemma as usize) {
                partial.clear();
                partial.extend(self.selections.find(selection as usize, step.0).flat_map(|[_, entry]| [entry, form]));
                if partial.is_empty() {
                    continue;
                }
                for (word, partner) in (1..).zip(self.partners.row(partners as usize)) {
                    longer.clear();
                    for [_, form] in forms(word).filter(|&[lemma, _]| lemma == partner) {
                        longer.extend(partial.chunks(word + 1).flat_map(|start| start.iter().copied().chain([form])));
                        if longer.len() > most {
                            return None;
                        }
                    }
                    core::mem::swap(&mut partial, &mut longer);
                }
                readings.extend_from_slice(&partial);
                if readings.len() > most {
                    return None;
                }
            }
        }
        Some(readings)
    }
}
