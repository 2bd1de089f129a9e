//! The rules of a LIG.

use rustc_hash::FxHashSet;

use super::attributes::Annotations;
use super::item::ItemKind;
use super::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::model::Weight;
use crate::read::syntax::{Alternative, Body, Child, Indexed, Rule};
use crate::read::token::Kind;

impl Parser<'_> {
    pub(super) fn lig(&mut self) -> Body {
        let defined = self.statement_starts().into_iter().map(|start| self.token_at(start).text.as_str()).collect();
        let (preamble, rules) = self.preamble_and(ItemKind::Lig, |parser| parser.rule(&defined));
        Body::Lig(preamble, rules)
    }

    /// `defined` tells a nonterminal before a set from a pattern with fields.
    fn rule(&mut self, defined: &FxHashSet<&str>) -> Parsed<Rule> {
        let Annotations { mut name, weight } = self.annotations(true);
        let start = self.position;
        if self.is_keyword("_") {
            return Err(self.expected("a nonterminal").hint("`_` is the unknown word"));
        }
        let left = self.indexed("a nonterminal")?;
        self.expect("->")?;
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            let own = self.annotations(true);
            if let (Some(_), Some(second)) = (&name, &own.name) {
                self.faults.error(second.place, "`name` is given twice");
            }
            let annotations = Annotations { name: name.take().or(own.name), weight: own.weight.or(weight) };
            alternatives.push(self.alternative(annotations, defined)?);
        }
        if let [only] = &mut alternatives[..] {
            only.place = self.token_at(start).place.to(only.place);
        }
        self.expect(";")?;
        Ok(Rule { left, alternatives })
    }

    fn alternative(&mut self, annotations: Annotations, defined: &FxHashSet<&str>) -> Parsed<Alternative> {
        let start = self.position;
        let mut children = Vec::new();
        while !self.at_end() && !self.is(";") && !self.is("|") && !self.is("=>") {
            let binding = self.binding()?;
            match (self.eat_unit(), binding) {
                (false, binding) => children.push((binding, self.child(defined)?)),
                (true, Some(name)) => self.faults.error(name.place, "`()` has no value to name"),
                (true, None) => {}
            }
        }
        if self.position == start {
            return Err(self.expected("a terminal or a nonterminal").hint("the empty string is `()`"));
        }
        let place = self.since(start);
        let weight = annotations.weight.unwrap_or(Weight::ONE);
        Ok(Alternative { children, name: annotations.name, weight, action: self.action()?, place })
    }

    fn child(&mut self, defined: &FxHashSet<&str>) -> Parsed<Child> {
        let (token, next) = (self.peek(), self.position + 1);
        let has_fields = self.starts_tuple_struct() || self.own_tokens && self.opens_at(next, '{');
        let is_quoted_name = token.kind == Kind::Str && self.opens_at(next, '[');
        if self.starts_terminal() && !is_quoted_name || has_fields && !defined.contains(token.text.as_str()) {
            return self.terminal().map(Child::Terminal);
        }
        if self.is("->") || self.is("#") {
            return Err(self.expected("`;`").hint("the `;` after the rule before this one is missing"));
        }
        self.indexed("a terminal or a nonterminal").map(Child::Nonterminal)
    }

    /// `A`, `A[p q]` or `A[.. p q]`
    pub(super) fn indexed(&mut self, what: &str) -> Parsed<Indexed> {
        let symbol = self.name(what)?;
        let (mut inherits, mut indices) = (None, Vec::new());
        if self.opens('[') {
            self.group('[', |parser| {
                while !parser.at_end() {
                    let dots = parser.position;
                    if !parser.eat("..") {
                        indices.push(parser.name("an index")?);
                    } else if inherits.replace(parser.since(dots)).is_some() || !indices.is_empty() {
                        let fault = Diagnostic::error(parser.since(dots), "`..` can only stand first in an index list");
                        parser.faults.push(fault.hint("the top of a list is at the right: `A[.. p]`"));
                    }
                    parser.eat(",");
                }
                Ok(())
            })?;
        }
        Ok(Indexed { symbol, inherits, indices })
    }
}
