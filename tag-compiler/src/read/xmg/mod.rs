//! Reads the XML that the XMG compiler writes, and its lexicons. `docs/formats.md` lists the choices that this takes.

mod choices;
mod features;
mod lexicon;
mod nodes;
mod text;
mod trees;
mod xml;

use lexicon::LexiconReader;
use trees::Context;
use xml::Document;

use super::builder::{TagBuilder, intern};
use super::faults::{Faults, Part};
use super::files::{Files, LexiconPaths};
use super::sources::Text;
use super::trees::root_label;
use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, FileId};
use crate::limits::Limits;
use crate::model::SymbolId;

const LEXICON_HINT: &str = "give `--lemmas` and `--morphs`, or `{ lemmas \"file\"; morphs \"file\"; }` after the path";

/// The element of which a kind of file holds at least one, what that is, and the reader of its text form.
struct Kind(&'static str, &'static str, Option<fn(Text, &Limits, &mut Faults) -> Document>);

const TREES: Kind = Kind("entry", "trees", None);
const LEMMAS: Kind = Kind("lemma", "lemmas", Some(text::lemmas));
const MORPHS: Kind = Kind("morph", "word forms", Some(text::morphs));

pub(super) fn read(
    files: &mut Files,
    file: FileId,
    paths: LexiconPaths,
    start: Option<&str>,
) -> Option<(TagBuilder, SymbolId)> {
    let grammar = document(files, file, TREES);
    let lexicon = match (paths.lemmas, paths.morphs) {
        (None, None) => None,
        (Some(lemmas), Some(morphs)) => {
            let [lemmas, morphs] = [(lemmas, LEMMAS), (morphs, MORPHS)]
                .map(|((path, place), kind)| files.open(&path, place).and_then(|file| document(files, file, kind)));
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
    let of_lemmas =
        lexicon.iter().flat_map(|[lemmas, _]| lemmas.all("lemma")).filter_map(|lemma| lemma.attribute("cat"));
    let context = Context { copy_labels, categories: of_lemmas.chain(start).gather(), limits: files.limits };
    let catalog = trees::read(&mut tag, &grammar, &context, faults);
    let is_anchored = catalog.heads.iter().any(Option::is_some);
    (tag.only_selected, tag.is_fragment) = (is_anchored, lexicon.is_none());
    match (is_anchored, &lexicon) {
        (true, None) => {
            let fault =
                Diagnostic::warning(place, "no lexicon is given, so each anchor reads its category as its word");
            faults.guess(fault.hint(LEXICON_HINT));
        }
        (false, Some(_)) => {
            faults.lose(2, Part::File, Diagnostic::warning(place, "no tree has an anchor, so the lexicon is not used"))
        }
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

    let is_root = |name| tag.trees.iter().any(|tree| root_label(tree).is_some_and(|label| tag.labels[label] == name));
    let usual = if !is_root("s") && is_root("S") { "S" } else { "s" };
    let start = intern(&mut tag.labels, start.unwrap_or(usual));
    Some((tag, start))
}

/// A lexicon is in text form unless its name or its first character shows XML.
fn document(files: &mut Files, file: FileId, Kind(element, what, read_text): Kind) -> Option<Document> {
    let (text, path) = (files.sources.text(file), files.sources.files[file].path());
    let is_xml =
        text.all.trim_start().starts_with('<') || path.extension().is_some_and(|own| own.eq_ignore_ascii_case("xml"));
    let document = match read_text.filter(|_| !is_xml) {
        Some(read) => read(text, &files.limits, files.faults),
        None => files.faults.report(Document::parse(text, &files.limits))?,
    };
    if document.all(element).next().is_none() {
        files.faults.error(document.root().place(), format!("this is not a file of XMG {what}: it has no `{element}`"));
        return None;
    }
    features::check_slashes(&document, files.faults);
    Some(document)
}

/// Whether `cat` stands anywhere but as a node's label. If not, no unification needs it.
fn constrains_category(document: &Document) -> bool {
    let mut categories = document.all("f").filter(|feature| feature.attribute("name") == Some("cat"));
    categories.any(|feature| {
        feature.parent().and_then(|structure| structure.parent()).is_none_or(|holder| holder.name() != "narg")
    })
}
