//! The files that a reading looked at, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::ids::IdVec;

/// Every file and directory that was read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub(crate) files: IdVec<FileId, SourceFile>,
    pub(super) directories: Vec<PathBuf>,
    /// The only files that may be read, unless any may.
    pub(super) permitted: Option<Vec<PathBuf>>,
}

/// The decoded text of a file.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: String,
    on_disk: bool,
    /// The tokens of the macro call that led here, through however many other files.
    pub(crate) cause: Option<Place>,
    line_starts: OnceLock<Vec<usize>>,
}

/// A stretch of a file.
#[derive(Clone, Debug)]
pub struct Location<'a> {
    file: &'a SourceFile,
    bytes: Range<usize>,
}

impl Sources {
    /// The files on disk, whose change calls for a rebuild. One that is not text has an empty text.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().filter(|file| file.on_disk)
    }

    /// The directories whose listing mattered.
    pub fn directories(&self) -> impl Iterator<Item = &Path> {
        self.directories.iter().map(PathBuf::as_path)
    }

    pub(crate) fn locate(&self, place: Place) -> Option<Location<'_>> {
        match place {
            Place::Tokens(..) => None,
            Place::File { file, start, end } => {
                Some(Location { file: &self.files[file], bytes: start as usize..end as usize })
            }
        }
    }

    /// The tokens of the macro call that a place is, or that led to its file.
    pub(crate) fn tokens(&self, place: Place) -> Option<Place> {
        match place {
            Place::Tokens(..) => Some(place),
            Place::File { file, .. } => self.files[file].cause,
        }
    }

    pub(super) fn text(&self, file: FileId) -> Text<'_> {
        Text { file, all: &self.files[file].text }
    }

    pub(super) fn add(&mut self, path: PathBuf, text: String, on_disk: bool, asked_at: Option<Place>) -> FileId {
        let cause = asked_at.and_then(|place| self.tokens(place));
        self.files.push(SourceFile { path, text, on_disk, cause, line_starts: OnceLock::new() })
    }
}

impl SourceFile {
    /// The path by which it was opened.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its text as [`decode`](crate::decode) gives it.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[usize] {
        let after_line_feeds = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
        self.line_starts.get_or_init(|| [0].into_iter().chain(after_line_feeds).gather())
    }
}

impl<'a> Location<'a> {
    /// The file.
    pub fn file(&self) -> &'a SourceFile {
        self.file
    }

    /// The bytes in [`SourceFile::text`].
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The first line, from 1.
    pub fn line(&self) -> usize {
        self.file.line_starts().partition_point(|&start| start <= self.bytes.start)
    }

    /// The first column, in characters from 1.
    pub fn column(&self) -> usize {
        self.file.text[self.line_start()..self.bytes.start].chars().count() + 1
    }

    /// The whole first line.
    pub fn excerpt(&self) -> &'a str {
        self.file.text[self.line_start()..].lines().next().unwrap_or_default()
    }

    fn line_start(&self) -> usize {
        self.file.line_starts()[self.line() - 1]
    }
}

impl Diagnostic {
    /// Where it stands, unless that is among the tokens of a macro call.
    pub fn location<'a>(&self, sources: &'a Sources) -> Option<Location<'a>> {
        sources.locate(self.place)
    }

    /// `file:line:column: message`, with `warning: ` before a warning's message and the hint on a second line.
    pub fn render(&self, sources: &Sources) -> String {
        let place = self.location(sources).map_or_else(String::new, |location| {
            format!("{}:{}:{}: ", location.file.path.display(), location.line(), location.column())
        });
        let severity = if self.is_error() { "" } else { "warning: " };
        let hint = self.hint.as_ref().map_or_else(String::new, |hint| format!("\n  hint: {hint}"));
        format!("{place}{severity}{}{hint}", self.message)
    }
}

/// A file's text, for readers that cut it into slices and later need their places.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) file: FileId,
    pub(super) all: &'a str,
}

impl Text<'_> {
    /// The place of a slice of this text.
    pub(super) fn place(self, part: &str) -> Place {
        let start = part.as_ptr().addr() - self.all.as_ptr().addr();
        Place::in_file(self.file, start..start + part.len())
    }

    pub(super) fn error(self, part: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.place(part), message)
    }
}
