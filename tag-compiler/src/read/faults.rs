//! Gathers the faults of one reading.

use crate::diagnostic::{Diagnostic, Place, suggest};

/// More faults than this help nobody: the file is of another kind.
const KEPT: usize = 200;

#[derive(Default)]
pub(super) struct Faults {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    error_count: usize,
    /// Whether the item being read has `#[allow(warnings)]`.
    pub(super) quiet: bool,
    /// Whether a `for` is going over the same text again, so that no fault need be told twice.
    pub(super) repeating: bool,
}

impl Faults {
    pub(super) fn push(&mut self, fault: Diagnostic) {
        self.error_count += usize::from(fault.is_error());
        let (list, what) = match fault.is_error() {
            true => (&mut self.errors, "errors"),
            false if self.quiet => return,
            false => (&mut self.warnings, "warnings"),
        };
        if self.repeating && list.iter().any(|known| known.message == fault.message) {
            return;
        }
        if list.len() < KEPT {
            list.push(fault);
        } else if list.len() == KEPT {
            let message = format!("there are more than {KEPT} {what}; the others are not shown");
            list.push(Diagnostic { message, hint: None, ..fault });
        }
    }

    pub(super) fn error(&mut self, place: Place, message: impl Into<String>) {
        self.push(Diagnostic::error(place, message));
    }

    pub(super) fn warn(&mut self, place: Place, message: impl Into<String>) {
        self.push(Diagnostic::warning(place, message));
    }

    /// Keeps the fault of a step that failed.
    pub(super) fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.push(fault)).ok()
    }

    /// Keeps a fault about an unknown name, with the nearest known name as its hint.
    pub(super) fn unknown<'a>(&mut self, fault: Diagnostic, name: &str, known: impl IntoIterator<Item = &'a str>) {
        let shown = if fault.is_error() { self.errors.len() < KEPT } else { !self.quiet && self.warnings.len() < KEPT };
        self.push(if shown { suggest(fault, name, known) } else { fault });
    }

    pub(super) fn error_count(&self) -> usize {
        self.error_count
    }

    pub(super) fn is_empty(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty()
    }

    /// Those of each file are in the order of its text.
    pub(super) fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.errors.append(&mut self.warnings);
        self.errors.sort_by_key(|fault| match fault.place {
            Place::Tokens(..) => None,
            Place::File { file, start, .. } => Some((file, start)),
        });
        self.errors
    }
}
