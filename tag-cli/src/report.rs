//! What `tagc` tells people: faults with their source, short messages, and text made safe to show.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anyhow::Context;
use tag_compiler::{Diagnostic, Sources};

/// Has `write` fill standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).context("cannot write the output")
}

pub fn error(message: impl Display) {
    show(Group::with_title(Level::ERROR.primary_title(message.to_string())), "");
}

pub fn warning(message: impl Display) {
    show(Group::with_title(Level::WARNING.primary_title(message.to_string())), "");
}

/// Shows a fault under the lines in which it stands.
pub fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(diagnostic.message()));
    if let Some(location) = diagnostic.location(sources) {
        let (path, text, bytes) = (location.file().path().to_string_lossy(), location.file().text(), location.bytes());
        // The renderer indexes all that it is given, which for each of many faults must not be a whole lexicon.
        let start = text[..bytes.start].rfind('\n').map_or(0, |feed| feed + 1);
        let end = text[bytes.end..].find('\n').map_or(text.len(), |feed| bytes.end + feed);
        group = if text.is_empty() {
            group.element(Origin::path(path))
        } else {
            let mark = AnnotationKind::Primary.span(bytes.start - start..bytes.end - start);
            group.element(Snippet::source(&text[start..end]).line_start(location.line()).path(path).annotation(mark))
        };
    }
    show(group.elements(diagnostic.help().map(|help| Level::HELP.message(help))), "\n");
}

fn show(group: Group<'_>, gap: &str) {
    // If standard error is closed, there is nobody to tell.
    let _ = writeln!(anstream::stderr(), "{}{gap}", Renderer::styled().render(&[group]));
}

/// `1 error`, `2 errors`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The text with Rust's escapes for the characters that would break or reorder a line, drive a terminal or spoil XML.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |char: char| {
        char.is_control() || matches!(char, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    if !text.contains(is_hidden) {
        return text.into();
    }
    text.chars().map(|char| if is_hidden(char) { char.escape_default().to_string() } else { char.into() }).collect()
}
