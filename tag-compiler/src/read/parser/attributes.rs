//! Attributes on items, rules, trees and words.

use super::{Parsed, Parser};
use crate::collections::{Collection, Gather};
use crate::diagnostic::{Diagnostic, suggest};
use crate::limits::Limit;
use crate::model::{Name, Strategy, Weight};
use crate::read::syntax::{Associativity, Precedence, Settings};
use crate::read::token::Kind;

/// `#[name(...)]`, `#[weight(...)]`, and `#[left(...)]` or its kin.
#[derive(Default)]
pub(super) struct Annotations {
    pub(super) name: Option<Name>,
    pub(super) weight: Option<Weight>,
    pub(super) precedence: Option<Precedence>,
}

/// What attributes stand before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Annotated {
    /// A rule, or one of its alternatives.
    Alternative,
    /// Anything that takes only a weight.
    Other,
}

const ASSOCIATIVITIES: &[(&str, Associativity)] =
    &[("left", Associativity::Left), ("right", Associativity::Right), ("nonassoc", Associativity::Neither)];

impl Parser<'_> {
    /// Skips doc comments where there is nothing for them to document.
    pub(super) fn skip_doc_comments(&mut self) {
        self.skip_docs_after("#");
        self.skip_inner_doc_comments();
    }

    pub(super) fn skip_inner_doc_comments(&mut self) {
        self.skip_docs_after("#!");
    }

    fn skip_docs_after(&mut self, marks: &str) {
        let length = marks.len();
        while marks.char_indices().all(|(offset, _)| self.is_at(self.position + offset, &marks[offset..=offset]))
            && self.opens_at(self.position + length, '[')
            && self.is_keyword_at(self.position + length + 1, "doc")
        {
            self.position = self.tokens.after(self.position + length);
        }
    }

    /// Reads each attribute with `content`, which is given its start. A fault in one does not hide the others.
    fn attributes(&mut self, mut content: impl FnMut(&mut Self, usize) -> Parsed<()>) {
        while self.is("#") && self.opens_at(self.position + 1, '[') {
            let start = self.position;
            self.position += 1;
            let outcome = self.group('[', |parser| content(parser, start));
            self.faults.report(outcome);
            self.position = self.tokens.after(start + 1);
        }
    }

    pub(super) fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        self.attributes(|parser, start| parser.setting(&mut settings, start));
        settings
    }

    fn setting(&mut self, settings: &mut Settings, start: usize) -> Parsed<()> {
        let first = self.position;
        if self.is_at(first + 1, "::") {
            self.pass_through(settings, start)?;
        } else if self.eat_keyword("strategy") {
            let name = self.group('(', |parser| parser.name("a strategy"))?;
            let strategy = named(&name, "strategy", Strategy::ALL, Strategy::name)?;
            self.once(&mut settings.strategy, (strategy, Some(name.place)), "strategy", first);
        } else if self.eat_keyword("limits") {
            for (limit, value) in self.group('(', |parser| parser.list(Self::limit))? {
                settings.limits.set(limit, value);
            }
        } else if self.eat_keyword("runtime") {
            let path = self.group('(', |parser| {
                let start = parser.position;
                parser.skip_to_end();
                parser.code(start, "a Rust path", syn::Path::parse_mod_style)
            })?;
            self.once(&mut settings.runtime, path, "runtime", first);
        } else if self.eat_keyword("no_features") {
            settings.no_features = true;
        } else if self.eat_keyword("deterministic") {
            settings.deterministic = true;
        } else if self.eat_keyword("supertags") {
            settings.supertags = true;
        } else {
            if self.is_keyword("allow") && self.opens_at(first + 1, '(') {
                settings.allow_warnings |= self.siblings(first + 2).any(|at| self.is_keyword_at(at, "warnings"));
            }
            self.pass_through(settings, start)?;
            // Only rustc would notice a misspelling, and `tagc` runs without it.
            let name = self.token_at(first);
            let passed = Diagnostic::warning(name.place, format!("the attribute `{}` is left to Rust", name.text));
            let passed = suggest(
                passed,
                &name.text,
                ["strategy", "limits", "runtime", "no_features", "deterministic", "supertags"],
            );
            if passed.hint.is_some() {
                self.faults.push(passed);
            }
        }
        Ok(())
    }

    fn pass_through(&mut self, settings: &mut Settings, start: usize) -> Parsed<()> {
        self.position = self.tokens.after(start + 1);
        settings.passed.add(self.code(start, "an attribute", syn::Attribute::parse_outer)?.tokens);
        self.position -= 1;
        Ok(())
    }

    fn skip_to_end(&mut self) {
        while !self.at_end() {
            self.skip();
        }
    }

    fn limit(&mut self) -> Parsed<(Limit, usize)> {
        let limit = named(&self.name("the name of a limit")?, "limit", Limit::ALL, Limit::name)?;
        self.expect("=")?;
        Ok((limit, self.number().ok_or_else(|| self.expected("a whole number"))?))
    }

    fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        let token = Some(self.peek()).filter(|token| token.kind == Kind::Number)?;
        let value = token.text.replace('_', "").trim_end_matches("f64").parse().ok()?;
        self.position += 1;
        Some(value)
    }

    pub(super) fn annotations(&mut self, annotated: Annotated) -> Annotations {
        let is_alternative = annotated == Annotated::Alternative;
        let mut annotations = Annotations::default();
        self.attributes(|parser, _| {
            let first = parser.position;
            if parser.is_keyword("doc") {
                parser.skip_to_end();
            } else if parser.eat_keyword("weight") {
                let weight = parser.group('(', Self::weight)?;
                parser.once(&mut annotations.weight, weight, "weight", first);
            } else if is_alternative && parser.eat_keyword("name") {
                let name = parser.group('(', |parser| parser.identifier("the name of a rule"))?;
                parser.once(&mut annotations.name, name, "name", first);
            } else if !is_alternative {
                return Err(parser.expected("`weight`"));
            } else if let Some(associativity) = parser.choice(ASSOCIATIVITIES) {
                let level =
                    parser.group('(', |parser| parser.number().ok_or_else(|| parser.expected("a whole number")))?;
                let precedence = Precedence { level, associativity, place: parser.since(first) };
                parser.once(&mut annotations.precedence, precedence, "precedence", first);
            } else {
                return Err(parser.expected("`name`, `weight`, `left`, `right` or `nonassoc`"));
            }
            Ok(())
        });
        annotations
    }

    /// An optional `#[weight(...)]`.
    pub(super) fn weight_attribute(&mut self) -> Weight {
        self.annotations(Annotated::Other).weight.unwrap_or(Weight::ONE)
    }

    fn weight(&mut self) -> Parsed<Weight> {
        let start = self.position;
        self.number().and_then(Weight::new).ok_or_else(|| {
            self.skip_to_end();
            Diagnostic::error(self.since(start), "a weight must be a finite number above zero")
                .hint("weights are multiplied; for a score `s` that should add up, give the value of e^s")
        })
    }
}

fn named<T: Copy>(name: &Name, what: &str, all: &[T], name_of: fn(T) -> &'static str) -> Parsed<T> {
    all.iter().copied().find(|&value| name_of(value) == name.text).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|&value| name_of(value)).gather();
        let fault = Diagnostic::error(name.place, format!("there is no {what} `{}`", name.text));
        suggest(fault.hint(format!("choose from {}", names.join(", "))), &name.text, names)
    })
}
