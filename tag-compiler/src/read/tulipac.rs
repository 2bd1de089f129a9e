//! Reads a tulipac file and those that it includes.

use super::builder::{TagBuilder, unmatchable};
use super::faults::{Faults, Part};
use super::files::{Files, Includes};
use super::lexer::{Dialect, lex};
use super::parser::{Parser, part_of, skip_statement};
use super::resolve::{self, Scope};
use super::syntax::{Preamble, TagStatement, Terminal};
use crate::collections::Collection;
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::model::{Header, Name, SymbolId};

/// The text is split into tokens anew after each statement that prevents it.
const MOST_BLANKED: usize = 200;

pub(super) fn read(
    files: &mut Files,
    file: FileId,
    header: &Header,
    start: Option<&str>,
) -> Option<(TagBuilder, SymbolId)> {
    let start = Name { text: start.unwrap_or("S").to_owned(), place: header.name.place };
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
    let (mut text, mut blanked) = (files.sources.files[file].text().to_owned(), 0);
    let tokens = loop {
        let mut fault = match lex(&text, file, Dialect::Tulipac, files.faults) {
            Ok(tokens) => break tokens,
            Err(fault) => fault,
        };
        let Place::File { start, .. } = fault.place else { unreachable!("the text is a file's") };
        // Nothing tells where a comment was meant to end.
        if blanked == MOST_BLANKED || text[start as usize..].starts_with("/*") {
            files.faults.push(fault);
            return None;
        }
        let bytes = statement_around(&text, start as usize);
        let mut words = text[bytes.clone()].split([' ', '\t', '\n', ':', '\'', '"']).filter(|word| !word.is_empty());
        let (keyword, name) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        if words.any(|word| part_of(word).is_some() && (keyword, word) != ("lemma", "word")) {
            fault.message += "; the statements beside it are lost with it";
        }
        preamble.skipped.add_all(skip_statement(files.faults, keyword, name, fault));
        text.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
        blanked += 1;
    };
    let (mut statements, skipped) = Parser::new(&tokens, Dialect::Tulipac, files.faults).tulipac(&files.limits)?;
    preamble.skipped.add_all(skipped);
    statements.retain_mut(|statement| can_match(statement, files.faults));
    Some(statements.into_iter())
}

/// From the last line that begins with a keyword, up to the next. A lemma's indented words belong to it, and so does the
/// whole of a comment that begins in it.
fn statement_around(text: &str, offset: usize) -> std::ops::Range<usize> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let (mut start, mut position, mut own_indent, mut in_comment) = (0, 0, None, false);
    for line in text.split_inclusive('\n') {
        let keyword = line.split_whitespace().next().filter(|word| !in_comment && part_of(word).is_some());
        in_comment = ends_in_comment(line, in_comment);
        match keyword {
            Some("word") if position > offset && own_indent.is_some_and(|own| indent(line) > own) => {}
            Some(_) if position > offset => break,
            Some(keyword) => (start, own_indent) = (position, (keyword == "lemma").then(|| indent(line))),
            None => {}
        }
        position += line.len();
    }
    start..position
}

/// Quotes may be unclosed, so only a slash that begins a word is taken to open a comment.
fn ends_in_comment(line: &str, mut in_comment: bool) -> bool {
    for word in line.split_whitespace() {
        if !in_comment && word.starts_with("//") {
            break;
        }
        in_comment = (in_comment || word.starts_with("/*")) && !word.contains("*/");
    }
    in_comment
}

/// Drops the words that no token can be, and says whether the statement has any use left.
fn can_match(statement: &mut TagStatement, faults: &mut Faults) -> bool {
    let TagStatement::Entry(entry) = statement else { return true };
    let mut is_sound = |words: &[Option<Terminal>], part| {
        let mut members = words.iter().flatten().flat_map(|word| &word.members);
        let cause = members.find_map(|word| Some(Diagnostic::error(word.place, unmatchable(&word.lexeme.text())?)));
        faults.or_skip(part, cause.map_or(Ok(()), Err)).is_some()
    };
    match &mut entry.forms {
        None => is_sound(&entry.words, Part::Entry),
        Some(forms) => {
            forms.retain(|form| is_sound(&form.words, Part::Form));
            true
        }
    }
}
