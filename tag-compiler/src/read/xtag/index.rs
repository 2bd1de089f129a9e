//! The `.gram` file, which names the other files of an XTAG grammar.

use std::path::{Path, PathBuf};

use super::lisp::{Expression, Lisp};
use crate::collections::{Collection, Gather, Set};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::read::faults::Part;
use crate::read::files::{Files, LexiconPaths};

/// Two families that the release's lexicon calls by other names than their files have.
pub(super) const FAMILY_ALIASES: [(&str, &str); 2] = [("Tnx0VPnx1", "Tnx0V_pnx1"), ("Tnx0Vnx1Pnx2", "Tnx0Vnx1_pnx2")];

pub(super) const MAPPING: &str = "syntax_morph.mapping";

/// The files of a grammar, all opened.
pub(super) struct Index {
    /// Each with the name of the family that it makes.
    pub(super) trees: Vec<(String, FileId)>,
    pub(super) templates: Vec<FileId>,
    pub(super) morphology: Vec<FileId>,
    pub(super) entries: Vec<FileId>,
    pub(super) defaults: Vec<FileId>,
    pub(super) mapping: Option<FileId>,
    pub(super) start_features: Option<Place>,
}

/// `(:keyword "name"... (:default-pathname ... "directory" :type "extension"))`
struct Section {
    directory: PathBuf,
    extension: String,
    names: Vec<(String, Place)>,
    place: Place,
}

pub(super) fn open(files: &mut Files, gram: FileId, replacements: LexiconPaths) -> Option<Index> {
    let text = files.sources.text(gram);
    let lisp = files.faults.report(Lisp::parse(text, text.all, &files.limits))?;
    let grammar = lisp.top().elements().find(|list| list.first().is_some_and(|head| head.is("defgrammar")));
    let place = text.place(grammar.unwrap_or(lisp.top()).text());
    let grammar = files.faults.report(
        grammar.ok_or_else(|| Diagnostic::error(place, "this is no XTAG grammar: it has no `(defgrammar ...)`")),
    )?;
    let start_features = grammar
        .elements()
        .find_map(|list| list.value(":start-feature")?.string())
        .map(|equations| text.place(equations));

    let home = files.directory(gram).to_owned();
    let section = |keyword: &str, extension: &str| {
        let list = grammar.elements().find(|list| list.first().is_some_and(|head| head.is(keyword)))?;
        let option = |keyword| list.elements().find_map(|options| options.value(keyword));
        // The path is a string, or code that appends one to the directory of the installation.
        let directory = option(":default-pathname")
            .and_then(|path| path.string().or(path.elements().filter_map(Expression::string).last()));
        // The databases are published as flat files.
        let written = option(":type").and_then(Expression::string).filter(|&written| written != "db");
        Some(Section {
            directory: home.join(directory.unwrap_or_default()),
            extension: written.unwrap_or(extension).to_owned(),
            names: list
                .elements()
                .filter_map(Expression::string)
                .map(|name| (name.to_owned(), text.place(name)))
                .gather(),
            place: text.place(list.text()),
        })
    };
    let [single, families, templates, morphology, entries, defaults] = [
        (":tree-files", "trees"),
        (":family-files", "trees"),
        (":templates-files", "lex"),
        (":morphology-files", "flat"),
        (":lexicon-files", "flat"),
        (":syntax-default", "dat"),
    ]
    .map(|(keyword, extension)| section(keyword, extension));

    let errors = files.faults.error_count();
    let trees = open_trees(files, single, families);
    let mapping =
        Some(home.join(MAPPING)).filter(|path| !files.lacks(path, place)).and_then(|path| files.open(&path, place));
    let templates = paths(&templates).filter_map(|(path, place)| files.open(&path, place)).gather();
    let morphology = open_lexicon(files, morphology, replacements.morphs, ["morphology", "morphs"]);
    let entries = open_lexicon(files, entries, replacements.lemmas, ["lexicon", "lemmas"]);
    let defaults = paths(&defaults).filter_map(|(path, place)| open_or_skip(files, &path, place)).gather();
    (files.faults.error_count() == errors).then_some(Index {
        trees,
        templates,
        morphology,
        entries,
        defaults,
        mapping,
        start_features,
    })
}

fn open_or_skip(files: &mut Files, path: &Path, place: Place) -> Option<FileId> {
    let file = files.try_open(path, place);
    files.faults.or_skip(Part::File, file)
}

fn open_trees(files: &mut Files, single: Option<Section>, families: Option<Section>) -> Vec<(String, FileId)> {
    let mut wanted: Vec<_> = paths(&single).gather();
    // The release uses families that it does not list, so every file in their directory is read.
    if let Some(section) = &families {
        let present = files.list(&section.directory, section.place).unwrap_or_default();
        let is_family = |path: &PathBuf| {
            path.extension().is_some_and(|extension| *extension == *section.extension) && !is_hidden(path)
        };
        wanted.add_all(present.into_iter().filter(is_family).map(|path| (path, section.place)));
    }
    let is_alias = |path: &Path| FAMILY_ALIASES.iter().any(|&(alias, _)| path.file_stem() == Some(alias.as_ref()));
    wanted.add_all(paths(&families).filter(|(path, _)| !is_alias(path)));
    let mut seen = Set::default();
    let opened = wanted.iter().filter(|(path, _)| seen.insert(path)).filter_map(|(path, place)| {
        Some((path.file_stem()?.to_string_lossy().into_owned(), open_or_skip(files, path, *place)?))
    });
    opened.gather()
}

/// The files of the section `:{what}-files`, unless the user's `option` has replaced them.
fn open_lexicon(
    files: &mut Files,
    section: Option<Section>,
    replacement: Option<(PathBuf, Place)>,
    [what, option]: [&str; 2],
) -> Vec<FileId> {
    if let Some((path, place)) = replacement {
        return files.open(&path, place).into_iter().gather();
    }
    let hint = format!(
        "this is the grammar's {what}; name another with `--{option} FILE`, with `{{ {option} \"file\"; }}` after the \
         path, or under `:{what}-files`"
    );
    let open = |(path, place): (PathBuf, _)| {
        let file = files.try_open(&path, place);
        let file = file.map_err(|fault| if files.lacks(&path, place) { fault.hint(&hint) } else { fault });
        files.faults.report(file)
    };
    paths(&section).filter_map(open).gather()
}

fn paths(section: &Option<Section>) -> impl Iterator<Item = (PathBuf, Place)> {
    section.iter().flat_map(|Section { directory, extension, names, .. }| {
        names.iter().map(move |(name, place)| (directory.join(format!("{name}.{extension}")), *place))
    })
}

/// Editors and archivers leave such files beside the real ones.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
