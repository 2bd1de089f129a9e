//! Reads a grammar in the format of the XTAG project. `docs/formats.md` lists the choices that this takes.

mod categories;
mod equations;
mod index;
mod lexicon;
mod lisp;
mod selection;
mod templates;
mod trees;

use categories::Categories;
use equations::{Clause, clauses, equation};
use lexicon::LexiconReader;
use templates::{Templates, without_comments};

use super::builder::{TagBuilder, intern};
use super::files::{Files, LexiconPaths};
use super::sources::Text;
use crate::collections::{Collection, Gather, Map, Set};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::model::{NodeId, NodeRef, Origin, SymbolId, TreeId};

/// The control character that stands for the empty string.
const EMPTY: char = '\u{6}';

/// The names by which the lexicon selects trees.
#[derive(Default)]
struct Catalog {
    trees: Map<String, TreeId>,
    families: Map<String, Vec<TreeId>>,
    /// The trees that have a flaw.
    skipped: Set<String>,
}

pub(super) fn read(
    files: &mut Files,
    gram: FileId,
    replacements: LexiconPaths,
    start: Option<&str>,
) -> Option<(TagBuilder, SymbolId)> {
    let index = index::open(files, gram, replacements)?;
    let (sources, faults, limits) = (&*files.sources, &mut *files.faults, files.limits);
    let (place, text) = (Place::in_file(gram, 0..0), |&file: &FileId| sources.text(file));
    let (mut tag, mut catalog) = (TagBuilder::new(), Catalog::default());
    tag.only_selected = true;
    for (family, file) in index.trees {
        let trees = trees::read(&mut tag, &mut catalog, text(&file), &limits, faults);
        catalog.families.entry(family).or_default().add_all(trees);
    }

    let uncommented: Vec<_> = index.templates.iter().map(|file| (*file, without_comments(text(file).all))).gather();
    let templates = Templates::parse(uncommented.iter().map(|(file, all)| Text { file: *file, all }), limits, faults);
    let mut categories = Categories::new(&tag, index.mapping.as_ref().map(text), faults);
    let mut lexicon = LexiconReader::new(&mut tag, faults, &catalog, templates);
    index.morphology.iter().for_each(|file| lexicon.morphology(text(file), &mut categories));
    index.entries.iter().for_each(|file| lexicon.entries(text(file)));
    lexicon.finish_with_defaults(&index.defaults.iter().map(text).gather::<Vec<_>>(), &limits, place);

    // The start features describe a sentence, so they do not bind another category.
    let start = start.unwrap_or("S");
    if let Some(written) = index.start_features.and_then(|place| sources.locate(place)).filter(|_| start == "S") {
        faults.report(start_features(&mut tag, text(&gram), &text(&gram).all[written.bytes()]));
    }
    let start = intern(&mut tag.labels, start);
    Some((tag, start))
}

fn lines(text: Text<'_>) -> impl Iterator<Item = &str> {
    text.all.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn start_features(tag: &mut TagBuilder, text: Text, written: &str) -> Result<(), Diagnostic> {
    let mut equations = Vec::new();
    for clause in clauses(text, written, false)? {
        match clause {
            Clause::Equation(left, right) => {
                equations.add_all(equation(tag, (left, &right), &[], |_, _| Some(Origin::Top(NodeRef::Id(NodeId(0))))));
            }
            Clause::Template { name, .. } => return Err(text.error(name, "the start features cannot use a template")),
        }
    }
    tag.features.start = tag.equations(equations);
    Ok(())
}
