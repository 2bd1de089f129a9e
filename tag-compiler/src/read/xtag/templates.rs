//! Named sets of equations: `#name` for the lexicon's entries, `@name` for the morphology.

use super::equations::{Clause, clauses, equation};
use crate::collections::{Collection, Map, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::{Limit, Limits};
use crate::model::{Equation, EquationsId, NodeRef, Origin};
use crate::read::builder::{TagBuilder, intern};
use crate::read::faults::{Faults, Part};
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
    definitions: Map<&'a str, (Text<'a>, Vec<Clause<'a>>)>,
    /// The first template with each name in lower case.
    folded: Map<String, &'a str>,
    /// The equations of each list of `#` templates or morphological features seen so far.
    known: Map<(char, &'a str), EquationsId>,
    /// The templates and features of which a warning has told.
    doubted: Set<&'a str>,
    /// The templates and nodes of which a warning has told.
    absent: Set<(&'a str, &'a str)>,
    limits: Limits,
    work: usize,
}

impl<'a> Templates<'a> {
    pub(super) fn parse(texts: impl Iterator<Item = Text<'a>>, limits: Limits, faults: &mut Faults) -> Self {
        let (definitions, folded, known, doubted, absent) = Default::default();
        let mut templates = Self { definitions, folded, known, doubted, absent, limits, work: 0 };
        for text in texts {
            for piece in text.all.split('!').map(str::trim).filter(|piece| !piece.is_empty()) {
                let (name, body) = piece.split_at(piece.find(char::is_whitespace).unwrap_or(piece.len()));
                let body = if !name.starts_with(['#', '@']) {
                    Err(text.error(name, "the name of a template starts with `#` or `@`"))
                } else if templates.definitions.contains_key(name) {
                    Err(text.error(name, "it is defined twice, and the first counts"))
                } else {
                    clauses(text, body, name.starts_with('#'))
                };
                // What uses a skipped template does without its equations.
                let body = body.map_err(|cause| faults.skip(Part::Template, Some(name), cause)).unwrap_or_default();
                templates.folded.entry(name.to_lowercase()).or_insert(name);
                templates.definitions.entry(name).or_insert((text, body));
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
                self.apply(tag, name, text.place(name), &mut equations, faults);
            } else if self.doubted.insert(name) {
                let fault = text.error(name, format!("the template `{name}` is undefined and is ignored"));
                let fault = faults.suggest(fault, name, self.definitions.keys().copied());
                faults.lose(1, Part::Template, fault);
            }
        }
        *self.known.entry(('#', names)).or_insert(tag.equations(equations))
    }

    pub(super) fn has_feature(&self, feature: &str) -> bool {
        self.definitions.contains_key(&*format!("@{feature}"))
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
            let found = exact.or_else(|| self.folded.get(&name.to_lowercase())).copied();
            if exact.is_none() && self.doubted.insert(feature) {
                let fault = |outcome| {
                    Diagnostic::warning(
                        place,
                        format!("the feature `{feature}` has no template `{name}` and {outcome}"),
                    )
                };
                match found {
                    Some(other) => faults.guess(fault(format!("takes `{other}`"))),
                    None => faults.lose(1, Part::Feature, fault("is ignored".to_owned())),
                }
            }
            if let Some(name) = found {
                self.apply(tag, name, place, &mut equations, faults);
            }
        }
        *self.known.entry(('@', features)).or_insert(tag.equations(equations))
    }

    /// Warns, once for each template and node, of equations that none of an entry's trees can take.
    pub(super) fn check_nodes(&mut self, text: Text, names: &'a str, has: impl Fn(&str) -> bool, faults: &mut Faults) {
        for name in names.split_whitespace() {
            let Some((_, body)) = self.definitions.get(name) else { continue };
            for node in body.iter().flat_map(Clause::nodes).filter(|node| !has(node)) {
                if self.absent.insert((name, node)) {
                    let count = body.iter().filter(|clause| clause.nodes().any(|named| named == node)).count();
                    let dropped = format!("{count} {}", Part::Equation.noun(count));
                    let message = format!("`{name}` loses {dropped} here: no tree of this entry has a node `{node}`");
                    faults.lose(count, Part::Equation, text.error(name, message));
                }
            }
        }
    }

    /// Adds all the equations of a template, or none if it has a flaw.
    fn apply(
        &mut self,
        tag: &mut TagBuilder,
        name: &'a str,
        place: Place,
        all: &mut Vec<Equation>,
        faults: &mut Faults,
    ) {
        let before = all.len();
        let Err(cause) = self.expand(tag, name, place, all) else { return };
        all.truncate(before);
        if self.limits.check(Limit::Expansion, self.work).is_err() {
            faults.push(cause);
        } else if self.doubted.insert(name) {
            faults.skip(Part::Template, Some(name), cause);
        }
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
                    equations.add_all(found);
                }
                Some(&Clause::Template { under, name }) => {
                    let undefined = || text.error(name, format!("the template `{name}` is undefined"));
                    let (inner, body) = self.definitions.get(name).ok_or_else(undefined)?;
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
