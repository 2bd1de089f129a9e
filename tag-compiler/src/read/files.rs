//! Opens the files of a grammar.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::{declared_encoding, decode};
use super::faults::Faults;
use super::sources::Sources;
use crate::collections::{Gather, Order, Set};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::limits::{Limit, Limits};

/// Places count bytes in 32 bits.
const LARGEST_TEXT: usize = u32::MAX as usize;

/// The files that the user names beside a grammar, each with the place of its name.
pub(super) struct LexiconPaths {
    pub(super) lemmas: Option<(PathBuf, Place)>,
    pub(super) morphs: Option<(PathBuf, Place)>,
}

/// Opens files on behalf of one grammar, and keeps their total within its limit.
pub(super) struct Files<'a> {
    pub(super) sources: &'a mut Sources,
    pub(super) faults: &'a mut Faults,
    pub(super) limits: Limits,
    bytes_read: usize,
}

impl<'a> Files<'a> {
    pub(super) fn new(sources: &'a mut Sources, faults: &'a mut Faults, limits: Limits) -> Self {
        Self { sources, faults, limits, bytes_read: 0 }
    }

    /// Reads and decodes a file, or reports why not. `asked_at` is where its name was written.
    pub(super) fn open(&mut self, path: &Path, asked_at: Place) -> Option<FileId> {
        let file = self.try_open(path, asked_at);
        self.faults.report(file)
    }

    pub(super) fn try_open(&mut self, path: &Path, asked_at: Place) -> Result<FileId, Diagnostic> {
        self.permit(path, asked_at)?;
        let room = self.limits.get(Limit::FileSize).saturating_sub(self.bytes_read).min(LARGEST_TEXT);
        let bytes = read_at_most(path, room as u64 + 1).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => unreadable(path, asked_at, "there is no such file"),
            io::ErrorKind::IsADirectory => unreadable(path, asked_at, "it is a directory"),
            _ => unreadable(path, asked_at, &error.to_string()),
        })?;
        self.add(path, &bytes, true, asked_at)
    }

    /// Whether the file is known not to be there. Of one that the grammar may not name, nothing is known.
    pub(super) fn lacks(&self, path: &Path, asked_at: Place) -> bool {
        self.permit(path, asked_at).is_ok() && !path.exists()
    }

    fn permit(&self, path: &Path, asked_at: Place) -> Result<(), Diagnostic> {
        match &self.sources.permitted {
            Some(permitted) if !permitted.iter().any(|each| each == path) => {
                Err(unreadable(path, asked_at, "this grammar may not name other files"))
            }
            _ => Ok(()),
        }
    }

    /// Decodes the bytes of a file.
    pub(super) fn add(
        &mut self,
        path: &Path,
        bytes: &[u8],
        on_disk: bool,
        asked_at: Place,
    ) -> Result<FileId, Diagnostic> {
        self.bytes_read += bytes.len();
        let decoded =
            self.limits.check(Limit::FileSize, self.bytes_read).map_err(|exceeded| exceeded.at(asked_at)).and_then(
                |()| {
                    let decoded = decode(bytes)
                        .map_err(|error| unreadable(path, asked_at, &format!("line {}: {error}", error.line())))?;
                    let (is_guessed, text) = (decoded.guessed_line().is_some(), decoded.into_text());
                    if text.len().max(bytes.len()) > LARGEST_TEXT {
                        return Err(unreadable(path, asked_at, "it holds more than 4 GiB"));
                    }
                    Ok((is_guessed, text))
                },
            );
        // Mending the file must still cause a rebuild.
        let (is_guessed, text) =
            decoded.inspect_err(|_| _ = self.sources.add(path.to_owned(), String::new(), on_disk, Some(asked_at)))?;
        let doubt = match declared_encoding(bytes) {
            Some(declared) if !bytes.is_ascii() && str::from_utf8(bytes).is_ok() => {
                Some(format!("the file may be UTF-8, but it declares {} and is read so", declared.name()))
            }
            _ => is_guessed.then(|| "the file is not UTF-8; it is read as Windows-1252".to_owned()),
        };
        let first = doubt.as_ref().and_then(|_| text.char_indices().find(|(_, character)| !character.is_ascii()));
        let file = self.sources.add(path.to_owned(), text, on_disk, Some(asked_at));
        if let Some(doubt) = doubt {
            let shown = first.map(|(_, character)| format!(", which makes this `{character}`")).unwrap_or_default();
            let offset = first.map_or(0, |(offset, _)| offset);
            self.faults.guess(Diagnostic::warning(Place::in_file(file, offset..offset), doubt + &shown));
        }
        Ok(file)
    }

    /// The paths in a directory, sorted.
    pub(super) fn list(&mut self, directory: &Path, asked_at: Place) -> Option<Vec<PathBuf>> {
        self.faults.report(self.permit(directory, asked_at))?;
        let listing = directory.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).try_gather());
        let mut paths: Vec<_> =
            self.faults.report(listing.map_err(|error| unreadable(directory, asked_at, &error.to_string())))?;
        paths.order();
        self.sources.directories.push(directory.to_owned());
        Some(paths)
    }

    /// The directory that holds a file.
    pub(super) fn directory(&self, file: FileId) -> &Path {
        self.sources.files[file].path().parent().unwrap_or(Path::new(""))
    }
}

fn read_at_most(path: &Path, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(path: &Path, place: Place, cause: &str) -> Diagnostic {
    Diagnostic::error(place, format!("cannot read `{}`: {cause}", path.display()))
}

/// The files that include one another at present, and all that were ever included.
#[derive(Default)]
pub(super) struct Includes {
    open: Vec<PathBuf>,
    seen: Set<PathBuf>,
}

impl Includes {
    /// Whether the file is new. If so, it counts as open until [`Self::leave`].
    pub(super) fn enter(&mut self, path: &Path, place: Place, limits: &Limits) -> Result<bool, Diagnostic> {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(first) = self.open.iter().position(|open| *open == path) {
            let names = self.open[first..].iter().chain([&path]).map(|path| path.file_name().unwrap_or_default());
            let cycle: Vec<_> = names.map(|name| name.to_string_lossy()).gather();
            return Err(Diagnostic::error(place, format!("the includes form a cycle: {}", cycle.join(" -> "))));
        }
        limits.check(Limit::Nesting, self.open.len()).map_err(|exceeded| exceeded.at(place))?;
        let new = self.seen.insert(path.clone());
        if new {
            self.open.push(path);
        }
        Ok(new)
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }
}
