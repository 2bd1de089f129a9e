//! From the morphology's parts of speech to the categories of anchors.

use super::index::MAPPING;
use super::lines;
use crate::collections::{Gather, Map, Set};
use crate::read::builder::TagBuilder;
use crate::read::faults::{Faults, Part};
use crate::read::sources::Text;
use crate::read::trees::anchors;

/// What XTAG's parser knew before a file held it.
const USUAL: [(&str, &str); 6] =
    [("PropN", "N"), ("Pron", "N"), ("Adv", "Ad"), ("Part", "PL"), ("Prep", "P"), ("Det", "D")];

pub(super) struct Categories<'a> {
    of_part: Map<&'a str, Vec<&'a str>>,
    has_file: bool,
    anchors: Set<String>,
}

impl<'a> Categories<'a> {
    /// `mapping` has lines of `category -> POS POS`.
    pub(super) fn new(tag: &TagBuilder, mapping: Option<Text<'a>>, faults: &mut Faults) -> Self {
        let mut of_part = Map::<_, Vec<_>>::default();
        for (text, line) in mapping.into_iter().flat_map(|text| lines(text).map(move |line| (text, line))) {
            let halves =
                line.split_once("->").ok_or_else(|| text.error(line, "expected `category -> parts of speech`"));
            let Some((category, parts)) = faults.or_skip(Part::Statement, halves) else { continue };
            parts.split_whitespace().for_each(|part| of_part.entry(part).or_default().push(category.trim()));
        }
        let labels = tag.trees.iter().flat_map(anchors).filter_map(|anchor| anchor.kind.label());
        Self { of_part, has_file: mapping.is_some(), anchors: labels.map(|label| tag.labels[label].clone()).gather() }
    }

    /// `part` is a slice of `text`. Unless it is mapped or some guess fits an anchor, it is its own category.
    pub(super) fn of(&mut self, text: Text, part: &'a str, faults: &mut Faults) -> &[&'a str] {
        self.of_part.entry(part).or_insert_with(|| {
            let usual = USUAL.iter().find(|(usual, _)| !self.has_file && *usual == part);
            let (guess, reason) = match usual {
                Some(&(_, category)) => (category, format!("there is no `{MAPPING}`")),
                None => (part.trim_end_matches(['.', ',', ';']), "no anchor has this category".to_owned()),
            };
            if self.anchors.contains(part) || !self.anchors.contains(guess) {
                return vec![part];
            }
            faults.guess(text.error(part, format!("the part of speech `{part}` is read as `{guess}`: {reason}")));
            vec![guess]
        })
    }
}
