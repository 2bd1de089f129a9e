//! Reads the XML that the XMG compiler writes. `docs/formats.md` lists the choices that this takes.

mod features;
mod lexicon;
mod trees;
mod xml;

use std::path::PathBuf;

use lexicon::LexiconReader;
use xml::Document;

use super::builder::TagBuilder;
use super::files::Files;
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::model::{Name, SymbolId};

const LEXICON_HINT: &str = "give `--lemmas` and `--morphs`, or `{ lemmas \"file\"; morphs \"file\"; }` after the path";

/// `lemmas` and `morphs` come with the places that name them.
pub(super) fn read(
    files: &mut Files,
    file: FileId,
    lemmas: Option<(PathBuf, Place)>,
    morphs: Option<(PathBuf, Place)>,
    start: Option<Name>,
) -> Option<(TagBuilder, SymbolId)> {
    let grammar = document(files, file, "entry", "trees");
    let lexicon = match (lemmas, morphs) {
        (None, None) => None,
        (Some(lemmas), Some(morphs)) => {
            let [lemmas, morphs] =
                [(lemmas, "lemma", "lemmas"), (morphs, "morph", "word forms")].map(|((path, place), element, what)| {
                    files.open(&path, place).and_then(|file| document(files, file, element, what))
                });
            Some([lemmas?, morphs?])
        }
        (Some((_, place)), None) | (None, Some((_, place))) => {
            files.faults.push(
                Diagnostic::error(place, "an XMG lexicon needs both its lemmas and its morphs").hint(LEXICON_HINT),
            );
            return None;
        }
    };
    let (grammar, faults, mut tag) = (grammar?, &mut *files.faults, TagBuilder::new());
    let place = grammar.root().place();

    let copy_labels = lexicon.iter().flatten().chain([&grammar]).any(constrains_category);
    let catalog = trees::read(&mut tag, &grammar, copy_labels, faults);
    let is_anchored = catalog.heads.iter().any(Option::is_some);
    tag.only_selected = is_anchored;
    match (is_anchored, &lexicon) {
        (true, None) => {
            let fault =
                Diagnostic::warning(place, "no lexicon is given, so each anchor reads its category as its word");
            faults.push(fault.hint(LEXICON_HINT));
        }
        (false, Some(_)) => faults.warn(place, "no tree has an anchor, so the lexicon is not used"),
        _ => {}
    }
    let mut reader = LexiconReader::new(&mut tag, faults, &catalog);
    match lexicon.as_ref().filter(|_| is_anchored) {
        Some([lemmas, morphs]) => {
            reader.lemmas(lemmas);
            reader.morphs(morphs);
        }
        None => reader.anchor_by_labels(),
    }

    let usual = if tag.labels.find("s").is_none() && tag.labels.find("S").is_some() { "S" } else { "s" };
    let start = tag.start(&start.unwrap_or_else(|| Name { text: usual.to_owned(), place }), faults)?;
    Some((tag, start))
}

/// Parses a file that must hold at least one `element`.
fn document(files: &mut Files, file: FileId, element: &str, what: &str) -> Option<Document> {
    let document = files.faults.report(Document::parse(files.sources.text(file), &files.limits))?;
    if document.all(element).next().is_none() {
        files.faults.error(document.root().place(), format!("this is not a file of XMG {what}: it has no `{element}`"));
        return None;
    }
    Some(document)
}

/// Whether `cat` stands anywhere but as a node's label. If not, no unification needs it.
fn constrains_category(document: &Document) -> bool {
    let mut categories = document.all("f").filter(|feature| feature.attribute("name") == Some("cat"));
    categories.any(|feature| {
        feature.parent().and_then(|structure| structure.parent()).is_none_or(|holder| holder.name() != "narg")
    })
}
