//! Faults in grammars, and where they stand.

use std::ops::Range;

use proc_macro2::Span;

use crate::collections::Gather;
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

impl Place {
    pub(crate) fn in_file(file: FileId, bytes: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).expect("larger files are refused");
        Self::File { file, start: narrow(bytes.start), end: narrow(bytes.end) }
    }

    /// From the start of this place to the end of a later one in the same source.
    pub(crate) fn to(self, last: Self) -> Self {
        match (self, last) {
            (Self::Tokens(first, _), Self::Tokens(_, last)) => Self::Tokens(first, last),
            (Self::File { file, start, .. }, Self::File { end, .. }) => Self::File { file, start, end: end.max(start) },
            _ => self,
        }
    }
}

/// Whether a fault stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No parser is made.
    Error,
    /// The parser works, but part of the grammar does nothing, or likely not what was meant.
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
    /// Whether it stops the compilation.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What might mend it.
    pub fn help(&self) -> Option<&str> {
        self.hint.as_deref()
    }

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

/// The first of some names in backticks, and how many more there are.
pub(crate) fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let more = names.len().saturating_sub(most);
    let shown = names.take(most).map(|name| format!("`{name}`")).gather::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// Makes a near miss of `name`, if there is one, the fault's hint.
pub(crate) fn suggest<'a>(fault: Diagnostic, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    match nearest(name, known) {
        Some(known) => fault.hint(format!("did you mean `{known}`?")),
        None => fault,
    }
}

/// The known name of which `name` may be a misspelling.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// The distance takes quadratic time.
    const LONGEST: usize = 64;
    let (folded, tolerance) = (name.to_lowercase(), (name.chars().count() + 1) / 3);
    let (distance, nearest) = known
        .into_iter()
        .filter(|known| *known != name && known.len() <= LONGEST && known.len().abs_diff(name.len()) <= 4)
        .map(|known| (strsim::osa_distance(&folded, &known.to_lowercase()), known))
        .min()?;
    (distance <= tolerance).then_some(nearest)
}
