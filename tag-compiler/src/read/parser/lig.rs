//! The rules of a LIG.

use super::attributes::{Annotated, Annotations};
use super::item::ItemKind;
use super::{Parsed, Parser};
use crate::collections::{Gather, Set};
use crate::diagnostic::Diagnostic;
use crate::model::{Name, Weight};
use crate::read::syntax::{Alternative, Atom, Body, Child, Count, Indexed, Repetition, Rule};
use crate::read::token::Kind;

/// Groups are read and rewritten by recursion, so no limit can raise this.
const DEEPEST_GROUP: usize = 32;

/// What surrounds a part of a rule.
#[derive(Clone, Copy)]
struct Around<'a> {
    /// The nonterminals that have rules. They tell a nonterminal before a group from a pattern with fields.
    defined: &'a Set<&'a str>,
    groups: usize,
}

impl Parser<'_> {
    pub(super) fn lig(&mut self) -> Body {
        let defined = self.statement_starts().into_iter().map(|start| self.token_at(start).text.as_str()).gather();
        let around = Around { defined: &defined, groups: 0 };
        let (preamble, rules) = self.preamble_and(ItemKind::Lig, |parser| parser.rule(around));
        Body::Lig(preamble, rules)
    }

    fn rule(&mut self, around: Around) -> Parsed<Rule> {
        let shared = self.annotations(Annotated::Alternative);
        let start = self.position;
        if self.is_keyword("_") {
            return Err(self.expected("a nonterminal").hint("`_` is the unknown word"));
        }
        let left = self.indexed("a nonterminal")?;
        self.expect("->")?;
        let mut alternatives = self.alternatives(shared, Annotated::Alternative, around)?;
        if let [only] = &mut alternatives[..] {
            only.place = self.token_at(start).place.to(only.place);
        }
        self.expect(";")?;
        Ok(Rule { left, alternatives, is_copy: self.is_copy() })
    }

    fn alternatives(&mut self, mut shared: Annotations, kind: Annotated, around: Around) -> Parsed<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            let own = self.annotations(kind);
            if let (Some(_), Some(second)) = (&shared.name, &own.name) {
                self.faults.error(second.place, "`name` is given twice");
            }
            let annotations = Annotations {
                name: shared.name.take().or(own.name),
                weight: own.weight.or(shared.weight),
                precedence: own.precedence.or(shared.precedence),
            };
            alternatives.push(self.alternative(annotations, around)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, annotations: Annotations, around: Around) -> Parsed<Alternative> {
        let (start, site) = (self.position, self.site());
        let mut children = Vec::new();
        while !self.at_end() && !self.is(";") && !self.is("|") && !self.is("=>") {
            // A nonterminal may be called `mut`.
            let is_nonterminal = self.is_keyword("mut") && around.defined.contains("mut");
            let binding = if is_nonterminal { None } else { self.binding()? };
            match (self.eat_unit(), binding) {
                (false, binding) => children.push(Child { binding, ..self.child(around)? }),
                (true, Some(binding)) => self.faults.error(binding.place, "`()` has no value to name"),
                (true, None) => {}
            }
        }
        if self.position == start {
            return Err(self.expected("a terminal or a nonterminal").hint("the empty string is `()`"));
        }
        let (place, arrow) = (self.since(start), self.position);
        let action = self.action()?;
        let Annotations { name, weight, precedence } = annotations;
        let swallowed = self.swallowed(arrow, &children, around);
        Ok(Alternative {
            children,
            name,
            weight: weight.unwrap_or(Weight::ONE),
            precedence,
            action,
            swallowed,
            place,
            site,
        })
    }

    /// A warning if the action that was read from `arrow` to here has a `|` that seems meant to start an alternative.
    fn swallowed(&self, arrow: usize, children: &[Child], around: Around) -> Option<Diagnostic> {
        let action = || self.siblings(arrow).take_while(|&at| at < self.position);
        let is_bound = |name: &str| {
            children
                .iter()
                .flat_map(|child| &child.binding)
                .flat_map(|binding| &binding.names)
                .any(|own| own.text == name)
        };
        let starts_alternative = |at: usize| match self.token_at(at) {
            token if token.kind == Kind::Ident && self.is_at(at + 1, "::") => false,
            token if token.kind == Kind::Ident => around.defined.contains(&*token.text) && !is_bound(&token.text),
            token => matches!(token.kind, Kind::Str | Kind::Char(_)) && !self.is_at(at + 1, ".") || self.is_unit_at(at),
        };
        let is_closure = action().find(|&at| self.is_at(at, "|")).is_some_and(|bar| {
            self.is_keyword_at(bar - 1, "move") || self.is_at(bar - 2, "=>") || self.is_at(bar - 3, "=>?")
        });
        let is_bar = |at: usize| self.is_at(at, "|") && !self.is_at(at - 1, "||");
        let bar = action().find(|&at| !is_closure && is_bar(at) && starts_alternative(at + 1))?;
        let fault =
            Diagnostic::warning(self.since(bar), "the action swallows this alternative: its `|` is read as Rust's");
        Some(fault.hint("an action that another alternative follows stands in braces: `=> { ... } | ...`"))
    }

    fn child(&mut self, around: Around) -> Parsed<Child> {
        let (start, single) = (self.position, self.single(around)?);
        let marks = [
            ("**", Count::Any),
            ("++", Count::Several),
            ("*", Count::Any),
            ("+", Count::Several),
            ("?", Count::Optional),
        ];
        let repetition = marks.into_iter().find(|(mark, _)| self.eat(mark)).map(|(mark, count)| {
            let separator = (mark.len() == 2).then(|| self.single(around).map(Box::new)).transpose()?;
            Ok(Repetition { count, separator })
        });
        let repetition = repetition.transpose()?;
        if ["*", "+", "?"].iter().any(|mark| self.is(mark)) {
            let fault = Diagnostic::error(self.peek().place, "a repetition or separator cannot be repeated directly");
            return Err(fault.hint("put it in parentheses first"));
        }
        Ok(Child { repetition, place: self.since(start), ..single })
    }

    /// A child without a name or a repetition.
    fn single(&mut self, around: Around) -> Parsed<Child> {
        let (start, atom) = (self.position, self.atom(around)?);
        Ok(Child { binding: None, atom, text: self.rule_text(start), repetition: None, place: self.since(start) })
    }

    fn atom(&mut self, around: Around) -> Parsed<Atom> {
        if self.eat("@") {
            return Ok(Atom::Position);
        } else if self.eat("$") {
            return self.inner_alternatives(around).map(Atom::Text);
        } else if self.eat("!") {
            if self.is("!") {
                return Err(self.expected("a terminal or a set"));
            }
            return Ok(Atom::Negation(Box::new(self.atom(around)?)));
        } else if self.opens('(') {
            return self.set_or_group(around);
        }
        let (token, next) = (self.peek(), self.position + 1);
        let has_fields = self.starts_tuple_struct() || self.own_tokens && self.opens_at(next, '{');
        let is_quoted_name = token.kind == Kind::Str && self.opens_at(next, '[');
        if self.starts_terminal() && !is_quoted_name || has_fields && !around.defined.contains(token.text.as_str()) {
            return self.terminal_before_group().map(Atom::Terminal);
        }
        if self.is("->") || self.is("#") {
            return Err(self.expected("`;`").hint("the `;` after the rule before this one is missing"));
        }
        self.indexed("a terminal or a nonterminal").map(Atom::Nonterminal)
    }

    /// Whatever reads as a set of terminals or a tuple pattern is one.
    fn set_or_group(&mut self, around: Around) -> Parsed<Atom> {
        if let Some(set) = self.attempt(Self::terminal) {
            return Ok(Atom::Terminal(set));
        }
        let mut before_action = self.siblings(self.position + 1).take_while(|&at| !self.is_at(at, "=>"));
        if self.own_tokens && before_action.any(|at| self.is_at(at, ",")) {
            return self.terminal().map(Atom::Terminal);
        }
        self.inner_alternatives(around).map(Atom::Group)
    }

    fn inner_alternatives(&mut self, around: Around) -> Parsed<Vec<Alternative>> {
        if around.groups == DEEPEST_GROUP {
            let fault = Diagnostic::error(self.peek().place, format!("groups nest more than {DEEPEST_GROUP} deep"));
            return Err(fault.hint("give an inner group a nonterminal of its own"));
        }
        let around = Around { groups: around.groups + 1, ..around };
        self.group('(', |parser| parser.alternatives(Annotations::default(), Annotated::Other, around))
    }

    /// The start of what was read from `start` to here, as a name for it.
    fn rule_text(&self, start: usize) -> String {
        const LONGEST: usize = 24;
        let mut text = String::new();
        for position in (start..self.position).take(LONGEST) {
            let (before, token) = (self.token_at(position - 1), self.token_at(position));
            let is_tight =
                match (before.kind, token.kind) {
                    (Kind::Open(..) | Kind::Punct('$' | '!' | ':', _), _)
                    | (_, Kind::Close(_) | Kind::Open('[', _)) => true,
                    (Kind::Punct('.' | '=', _), Kind::Char(_) | Kind::Number)
                    | (Kind::Punct(_, true), Kind::Punct(..)) => true,
                    (_, Kind::Punct('*' | '+' | '?' | '.' | ':', _)) => {
                        !self.is_at(position, "**") && !self.is_at(position, "++")
                    }
                    _ => position == start,
                };
            text += if is_tight { "" } else { " " };
            text += &token.spelling();
        }
        text + if self.position - start > LONGEST { " ..." } else { "" }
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
                        indices.push(parser.index()?);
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

    /// The index of a token is its text in single quotes, which no identifier is.
    fn index(&mut self) -> Parsed<Name> {
        let of_token = self.variable().map(|token| format!("'{}'", token.lexeme.text().escape_debug()));
        let name = self.name("an index")?;
        Ok(Name { text: of_token.unwrap_or(name.text), ..name })
    }
}
