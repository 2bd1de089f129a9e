//! Faults in grammars, and where they stand.

use proc_macro2::Span;

use crate::ids::ids;

ids! {
    /// A file that was read.
    FileId;
}

/// Where something was written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    /// The first and last of some tokens of the macro call.
    Tokens(Span, Span),
    /// A range of bytes in the decoded text of a file.
    File { file: FileId, start: u32, end: u32 },
}

/// Whether a fault stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser is made.
    Error,
    /// The parser works, but part of the grammar does nothing.
    Warning,
}

/// One fault.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place, message: message.into(), hint: None }
    }

    pub(crate) fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}
