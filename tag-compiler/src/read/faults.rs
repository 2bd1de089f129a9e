//! Gathers the faults of one reading.
//!
//! In another tool's format, a fault in one part is a *flaw*: a warning that the part is skipped, or read by a guess.

use crate::collections::{Gather, Map, Order};
use crate::diagnostic::{Diagnostic, Place, Severity, suggest};

/// More faults of a kind than this help nobody.
const KEPT: usize = 200;
/// A suggestion compares a name with all that are known.
const MOST_SUGGESTIONS: usize = 1_000;

/// What a flaw can cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Part {
    File,
    Statement,
    Tree,
    Family,
    Entry,
    Form,
    /// One of the names in a family, an entry or a constraint.
    Reference,
    Template,
    Equation,
    Feature,
    Meaning,
}

impl Part {
    pub(super) fn noun(self, count: usize) -> &'static str {
        let (one, several) = match self {
            Self::File => ("file", "files"),
            Self::Statement => ("statement", "statements"),
            Self::Tree => ("tree", "trees"),
            Self::Family => ("family", "families"),
            Self::Entry => ("entry", "entries"),
            Self::Form => ("word form", "word forms"),
            Self::Reference => ("reference", "references"),
            Self::Template => ("template", "templates"),
            Self::Equation => ("equation", "equations"),
            Self::Feature => ("feature", "features"),
            Self::Meaning => ("meaning", "meanings"),
        };
        if count == 1 { one } else { several }
    }
}

#[derive(Default)]
pub(super) struct Faults {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// By what they cost, so that many of one kind hide none of another.
    flaws: Map<Option<Part>, Vec<Diagnostic>>,
    error_count: usize,
    flaw_count: usize,
    suggestions: usize,
    pub(super) skipped: Map<Part, usize>,
    /// Whether flaws are errors.
    strict: bool,
    /// Whether the item being read has `#[allow(warnings)]`.
    pub(super) quiet: bool,
    /// Whether a `for` is going over the same text again, so that no fault need be told twice.
    pub(super) repeating: bool,
}

fn keep(list: &mut Vec<Diagnostic>, fault: Diagnostic, what: &str) {
    if list.len() < KEPT {
        list.push(fault);
    } else if list.len() == KEPT {
        let message = format!("there are more than {KEPT} {what}; the others are not shown");
        list.push(Diagnostic { message, hint: None, ..fault });
    }
}

impl Faults {
    pub(super) fn new(strict: bool) -> Self {
        Self { strict, ..Self::default() }
    }

    pub(super) fn push(&mut self, fault: Diagnostic) {
        self.error_count += usize::from(fault.is_error());
        let (list, what) = match fault.is_error() {
            true => (&mut self.errors, "errors"),
            false if self.quiet => return,
            false => (&mut self.warnings, "warnings"),
        };
        if !(self.repeating && list.iter().any(|known| known.message == fault.message)) {
            keep(list, fault, what);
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
        let fault = self.suggest(fault, name, known);
        self.push(fault);
    }

    /// Makes the nearest known name the fault's hint.
    pub(super) fn suggest<'a>(
        &mut self,
        fault: Diagnostic,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        self.suggestions += 1;
        if self.suggestions <= MOST_SUGGESTIONS { suggest(fault, name, known) } else { fault }
    }

    fn flaw(&mut self, cost: Option<Part>, fault: Diagnostic) {
        self.flaw_count += 1;
        if self.strict || !self.quiet {
            let severity = if self.strict { Severity::Error } else { Severity::Warning };
            let what = cost.map_or("guesses".to_owned(), |part| format!("faults that cost {}", part.noun(2)));
            keep(self.flaws.entry(cost).or_default(), Diagnostic { severity, ..fault }, &what);
        }
    }

    /// Says that something is read by a guess.
    pub(super) fn guess(&mut self, fault: Diagnostic) {
        self.flaw(None, fault);
    }

    /// Keeps a fault whose own message says that so many parts are left out.
    pub(super) fn lose(&mut self, count: usize, part: Part, fault: Diagnostic) {
        *self.skipped.entry(part).or_default() += count;
        self.flaw(Some(part), fault);
    }

    /// Says that one part, with a name if it has one, is left out for this cause.
    pub(super) fn skip(&mut self, part: Part, name: Option<&str>, cause: Diagnostic) {
        let noun = part.noun(1);
        let subject = name.map_or_else(|| format!("this {noun}"), |name| format!("the {noun} `{name}`"));
        self.lose(1, part, Diagnostic { message: format!("{subject} is skipped: {}", cause.message), ..cause });
    }

    /// Skips a part that could not be read.
    pub(super) fn or_skip<T>(&mut self, part: Part, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|cause| self.skip(part, None, cause)).ok()
    }

    /// Takes back the errors that came after the first `earlier`, and skips a part for them. Says if there were any.
    pub(super) fn skip_for_errors(&mut self, earlier: usize, part: Part, name: Option<&str>) -> bool {
        let Some(cause) = self.errors.get(earlier).cloned() else { return false };
        self.errors.truncate(earlier);
        self.error_count = earlier;
        self.skip(part, name, cause);
        true
    }

    pub(super) fn error_count(&self) -> usize {
        self.error_count
    }

    /// The errors, and in a strict reading also the flaws.
    pub(super) fn refusal_count(&self) -> usize {
        self.error_count + if self.strict { self.flaw_count } else { 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty()
    }

    /// Those of each file are in the order of its text.
    pub(super) fn into_sorted(self) -> Vec<Diagnostic> {
        let mut all: Vec<_> = [self.errors, self.warnings]
            .into_iter()
            .chain(self.flaws.into_sorted().into_iter().map(|(_, flaws)| flaws))
            .flatten()
            .gather();
        all.order_by(|fault| match fault.place {
            Place::Tokens(..) => None,
            Place::File { file, start, .. } => Some((file, start)),
        });
        all
    }
}
