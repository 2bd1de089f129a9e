//! Named sets of equations: `#name` for the lexicon's entries, `@name` for the morphology.

use rustc_hash::{FxHashMap, FxHashSet};

use super::equations::{Clause, clauses, equation};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::{Limit, Limits};
use crate::model::{Equation, EquationsId, NodeRef, Origin};
use crate::read::builder::{TagBuilder, intern};
use crate::read::faults::Faults;
use crate::read::sources::Text;

/// What one clause counts towards the limit on expansion, beside its path: it takes about so many words of memory.
const CLAUSE_COST: usize = 16;

/// The text with spaces for its comments, so that places stay right.
pub(super) fn without_comments(text: &str) -> String {
    let blank = |line: &str| {
        let (code, comment) = line.split_at(line.find(';').unwrap_or(line.len()));
        format!("{code}{}\n", " ".repeat(comment.len()))
    };
    text.lines().map(blank).collect()
}

pub(super) struct Templates<'a> {
    definitions: FxHashMap<&'a str, (Text<'a>, Vec<Clause<'a>>)>,
    /// The first template with each name in lower case.
    folded: FxHashMap<String, &'a str>,
    /// The equations of each list of `#` templates or morphological features seen so far.
    known: FxHashMap<(char, &'a str), EquationsId>,
    ignored: FxHashSet<&'a str>,
    limits: Limits,
    work: usize,
}

impl<'a> Templates<'a> {
    pub(super) fn parse(texts: impl Iterator<Item = Text<'a>>, limits: Limits, faults: &mut Faults) -> Self {
        let (definitions, folded, known, ignored) = Default::default();
        let mut templates = Self { definitions, folded, known, ignored, limits, work: 0 };
        for text in texts {
            for piece in text.all.split('!').map(str::trim).filter(|piece| !piece.is_empty()) {
                let (name, body) = piece.split_at(piece.find(char::is_whitespace).unwrap_or(piece.len()));
                if !name.starts_with(['#', '@']) {
                    faults.push(text.error(name, "the name of a template starts with `#` or `@`"));
                    continue;
                }
                let body = faults.report(clauses(text, body, name.starts_with('#'))).unwrap_or_default();
                templates.folded.entry(name.to_lowercase()).or_insert(name);
                if templates.definitions.insert(name, (text, body)).is_some() {
                    faults.push(text.error(name, format!("the template `{name}` is defined twice")));
                }
            }
        }
        templates
    }

    /// The equations of an entry's `#` templates.
    pub(super) fn of_entry(
        &mut self,
        tag: &mut TagBuilder,
        text: Text,
        names: &'a str,
        faults: &mut Faults,
    ) -> EquationsId {
        if let Some(&known) = self.known.get(&('#', names)) {
            return known;
        }
        let mut equations = Vec::new();
        for name in names.split_whitespace() {
            if name.starts_with('#') && self.definitions.contains_key(name) {
                faults.report(self.expand(tag, name, text.place(name), &mut equations));
            } else {
                faults.unknown(undefined(name, text.place(name)), name, self.definitions.keys().copied());
            }
        }
        *self.known.entry(('#', names)).or_insert(tag.equations(equations))
    }

    /// The equations of a word's morphological features, each of which names an `@` template.
    pub(super) fn of_form(
        &mut self,
        tag: &mut TagBuilder,
        features: &'a str,
        place: Place,
        faults: &mut Faults,
    ) -> EquationsId {
        if let Some(&known) = self.known.get(&('@', features)) {
            return known;
        }
        let mut equations = Vec::new();
        for feature in features.split_whitespace() {
            let name = format!("@{feature}");
            let exact = self.definitions.get_key_value(name.as_str()).map(|(name, _)| name);
            if let Some(&name) = exact.or_else(|| self.folded.get(&name.to_lowercase())) {
                faults.report(self.expand(tag, name, place, &mut equations));
            } else if self.ignored.insert(feature) {
                faults.warn(place, format!("the feature `{feature}` has no template `{name}` and is ignored"));
            }
        }
        *self.known.entry(('@', features)).or_insert(tag.equations(equations))
    }

    fn expand(
        &mut self,
        tag: &mut TagBuilder,
        name: &'a str,
        place: Place,
        equations: &mut Vec<Equation>,
    ) -> Result<(), Diagnostic> {
        let (text, body) = &self.definitions[name];
        let (mut open, mut prefix) = (vec![(name, *text, body.iter())], Vec::new());
        while let Some((_, text, rest)) = open.last_mut() {
            let text = *text;
            match rest.next() {
                None => {
                    open.pop();
                    prefix.pop();
                }
                Some(Clause::Equation(left, right)) => {
                    let found = equation(tag, (*left, right), &prefix, |tag, side| {
                        let named = |node| side.of(NodeRef::Named(intern(&mut tag.node_names, node)));
                        Some(side.node.map_or(Origin::Bottom(NodeRef::Anchor), named))
                    });
                    self.work += found.iter().map(|equation| equation.path.features.len()).sum::<usize>();
                    equations.extend(found);
                }
                Some(&Clause::Template { under, name }) => {
                    let (inner, body) = self.definitions.get(name).ok_or_else(|| undefined(name, text.place(name)))?;
                    if open.iter().any(|(outer, ..)| *outer == name) {
                        return Err(text.error(name, format!("the template `{name}` includes itself")));
                    }
                    self.limits.check(Limit::Nesting, open.len()).map_err(|exceeded| exceeded.at(text.place(name)))?;
                    open.push((name, *inner, body.iter()));
                    prefix.push(under);
                }
            }
            self.work += CLAUSE_COST;
            self.limits.check(Limit::Expansion, self.work).map_err(|exceeded| exceeded.at(place))?;
        }
        Ok(())
    }
}

fn undefined(name: &str, place: Place) -> Diagnostic {
    Diagnostic::error(place, format!("the template `{name}` is undefined"))
}
