//! From files, text or macro tokens to checked items.
//!
//! The macro's notation and tulipac's go through [`lexer`] or [`token`], [`parser`] and [`resolve`]. Every TAG, of
//! whatever format, ends in a [`builder`], and its lexicon in [`variants`].

mod builder;
mod decode;
mod faults;
mod files;
mod lexer;
mod options;
mod parser;
mod reader;
mod resolve;
mod sisters;
mod sources;
mod supertags;
mod syntax;
mod token;
mod trees;
mod tulipac;
mod variants;
mod xmg;
mod xtag;

use std::path::Path;

pub use decode::{DecodeError, Decoded, DecodedLines, decode};
use faults::Part;
pub use options::ReadOptions;
use proc_macro2::TokenStream;
use reader::Reader;
pub use sources::{Location, SourceFile, Sources};
pub use supertags::Supertag;
pub(crate) use supertags::inventory;

use crate::diagnostic::Diagnostic;
use crate::model::{Header, Item};

/// All that came of reading a file, a text or a macro call.
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) items: Vec<Item>,
    /// The items that had errors, and the names of their rules, for which the macro emits stubs.
    pub(crate) failed: Vec<(Header, Vec<String>)>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) sources: Sources,
    skipped: Vec<(Part, usize)>,
}

impl Reading {
    /// The items that are free of errors, in the order of their writing.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// All errors and warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// How much of a grammar in another tool's format was left out, as in `(2, "trees")` and `(1, "entry")`.
    pub fn skipped(&self) -> impl Iterator<Item = (usize, &str)> {
        self.skipped.iter().map(|&(part, count)| (count, part.noun(count)))
    }

    /// The files that were read.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
}

/// Reads a grammar file. Its extension tells the format: `.tg`, `.tag` (tulipac), `.gram` (XTAG), `.xml` (XMG)
/// or `.supertags`.
pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Reading {
    Reader::run(options, |reader| reader.file(path.as_ref()))
}

/// Reads the text of a `.tg` file.
pub fn read_str(text: &str, options: &ReadOptions) -> Reading {
    Reader::run(options, |reader| reader.text(text))
}

/// Reads what stands between the braces of a macro call.
pub fn read_tokens(tokens: TokenStream, options: &ReadOptions) -> Reading {
    Reader::run(options, |reader| reader.tokens(tokens))
}
