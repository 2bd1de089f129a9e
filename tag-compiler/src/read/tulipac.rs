//! Reads a tulipac file and those that it includes.

use super::builder::TagBuilder;
use super::files::{Files, Includes};
use super::lexer::{Dialect, lex};
use super::parser::Parser;
use super::resolve::{self, Scope};
use super::syntax::{Preamble, TagStatement};
use crate::diagnostic::FileId;
use crate::model::{Header, Name, SymbolId};

pub(super) fn read(
    files: &mut Files,
    file: FileId,
    header: &Header,
    start: Option<Name>,
) -> Option<(TagBuilder, SymbolId)> {
    let start = start.unwrap_or_else(|| Name { text: "S".to_owned(), place: header.name.place });
    let mut preamble = Preamble { start: Some(start), ..Preamble::default() };
    let mut includes = Includes::default();
    files.faults.report(includes.enter(files.sources.files[file].path(), header.name.place, &files.limits))?;

    let (mut statements, mut open) = (Vec::new(), vec![(file, parse(files, file, &mut preamble)?)]);
    while let Some((file, rest)) = open.last_mut() {
        match rest.next() {
            Some(TagStatement::Include(name)) => {
                let path = files.directory(*file).join(&name.text);
                // A second inclusion would only repeat definitions.
                if files.faults.report(includes.enter(&path, name.place, &files.limits))? {
                    let file = files.open(&path, name.place)?;
                    open.push((file, parse(files, file, &mut preamble)?));
                }
            }
            Some(statement) => statements.push(statement),
            None => {
                includes.leave();
                open.pop();
            }
        }
    }
    resolve::tag(Scope { header, preamble: &preamble, faults: files.faults }, &statements, Dialect::Tulipac)
}

fn parse(files: &mut Files, file: FileId, preamble: &mut Preamble) -> Option<std::vec::IntoIter<TagStatement>> {
    let tokens = lex(files.sources.files[file].text(), file, Dialect::Tulipac, files.faults)?;
    let (statements, excused) = Parser::new(&tokens, Dialect::Tulipac, files.faults).tulipac(&files.limits)?;
    preamble.excused.extend(excused);
    Some(statements.into_iter())
}
