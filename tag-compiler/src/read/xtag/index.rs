//! The `.gram` file, which names the other files of an XTAG grammar.

use std::path::{Path, PathBuf};

use super::lisp::{Expression, Lisp};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::read::files::Files;

/// Two families that the release's lexicon calls by other names than their files have.
pub(super) const FAMILY_ALIASES: [(&str, &str); 2] = [("Tnx0VPnx1", "Tnx0V_pnx1"), ("Tnx0Vnx1Pnx2", "Tnx0Vnx1_pnx2")];

const MAPPING: &str = "syntax_morph.mapping";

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

pub(super) fn open(files: &mut Files, gram: FileId) -> Option<Index> {
    let text = files.sources.text(gram);
    let lisp = files.faults.report(Lisp::parse(text, &files.limits))?;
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
                .collect(),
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
    let mut trees = single.iter().flat_map(Section::paths).collect::<Vec<_>>();
    // The release uses families that it does not list, so every file in their directory is read.
    if let Some(section) = families {
        let listed = files.list(&section.directory, section.place).unwrap_or_default();
        let is_family = |path: &PathBuf| {
            path.extension().is_some_and(|extension| *extension == *section.extension) && !is_hidden(path)
        };
        let named: rustc_hash::FxHashSet<_> = trees.iter().map(|(path, _)| path.clone()).collect();
        trees.extend(
            listed
                .into_iter()
                .filter(|path| is_family(path) && !named.contains(path))
                .map(|path| (path, section.place)),
        );
    }
    let trees = trees
        .iter()
        .filter_map(|(path, place)| Some((path.file_stem()?.to_string_lossy().into_owned(), files.open(path, *place)?)))
        .collect();
    let mapping = morphology.as_ref().and_then(|section| files.open(&home.join(MAPPING), section.place));
    let [templates, morphology, entries, defaults] = [templates, morphology, entries, defaults].map(|section| {
        section.iter().flat_map(Section::paths).filter_map(|(path, place)| files.open(&path, place)).collect()
    });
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

impl Section {
    fn paths(&self) -> impl Iterator<Item = (PathBuf, Place)> {
        self.names.iter().map(|(name, place)| (self.directory.join(format!("{name}.{}", self.extension)), *place))
    }
}

/// Editors and archivers leave such files beside the real ones.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
