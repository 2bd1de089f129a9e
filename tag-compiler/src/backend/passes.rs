//! What the passes over one item share, and the first of them.

use super::ambiguity;
use super::classes::Classes;
use super::grammar::Grammar;
use super::shapes::Shapes;
use super::trim::{self, UsefulTrees};
use crate::collections::Collection;
use crate::diagnostic::Diagnostic;
use crate::limits::Exceeded;
use crate::model::{Automaton, Body, Item};

/// A trimmed grammar, with its useful trees and their shapes if it is a TAG.
pub(super) struct Trimmed {
    pub(super) grammar: Grammar,
    pub(super) trees: Option<(UsefulTrees, Shapes)>,
}

pub(super) enum Source<'a> {
    Grammar(Box<Trimmed>),
    Automaton(&'a Automaton),
}

pub(super) struct Passes<'a> {
    pub(super) item: &'a Item,
    pub(super) classes: Classes<'a>,
    pub(super) warnings: &'a mut Vec<Diagnostic>,
    pub(super) facts: Vec<(&'static str, String)>,
}

impl<'a> Passes<'a> {
    pub(super) fn new(item: &'a Item, warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self { item, classes: Classes::of(item), warnings, facts: Vec::new() }
    }

    pub(super) fn note(&mut self, name: &'static str, value: impl ToString) {
        self.facts.push((name, value.to_string()));
    }

    pub(super) fn exceeded(&self, limit: Exceeded) -> Diagnostic {
        limit.at(self.item.header.name.place)
    }

    /// The trimmed grammar, or the automaton that the user wrote.
    pub(super) fn source(&mut self) -> Result<Source<'a>, Diagnostic> {
        let header = &self.item.header;
        Ok(Source::Grammar(Box::new(match &self.item.body {
            Body::Automaton(automaton) => return Ok(Source::Automaton(automaton)),
            Body::Lig(lig) => {
                self.note("rules", lig.written.len());
                if !lig.is_plain() {
                    self.note("rules after rewriting", lig.rules.len());
                }
                let grammar = trim::trim_lig(lig, header, self.warnings)?;
                self.warnings.add_all(ambiguity::warnings(lig, &grammar, &self.item.alphabet));
                Trimmed { grammar, trees: None }
            }
            Body::Tag(tag) => {
                let useful = trim::trim_tag(tag, header, self.warnings)?;
                let shapes = Shapes::of(tag, &useful);
                self.note("trees", tag.written_trees().count());
                self.note("trees with their anchors", tag.variants.len() - tag.sister_targets.len());
                self.note("distinct subtrees", shapes.shapes.len());
                Trimmed { grammar: shapes.to_grammar(), trees: Some((useful, shapes)) }
            }
        })))
    }
}
