//! What a flaw in one of tulipac's statements costs.

use crate::diagnostic::Diagnostic;
use crate::read::faults::{Faults, Part};

/// What the statement with this keyword defines.
pub(in crate::read) fn part_of(keyword: &str) -> Option<Part> {
    match keyword {
        "tree" => Some(Part::Tree),
        "family" => Some(Part::Family),
        "word" | "lemma" => Some(Part::Entry),
        "#include" => Some(Part::File),
        _ => None,
    }
}

/// Skips the statement that begins with these two words. Gives its name, if other statements may refer to that.
pub(in crate::read) fn skip_statement(
    faults: &mut Faults,
    keyword: &str,
    name: &str,
    cause: Diagnostic,
) -> Option<String> {
    let part = part_of(keyword).unwrap_or(Part::Statement);
    let name = Some(name).filter(|name| matches!(part, Part::Tree | Part::Family) && !name.is_empty());
    faults.skip(part, name, cause);
    name.map(String::from)
}
