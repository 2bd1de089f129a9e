//! The terms of a LIG. A term is a nonterminal and an arc of the grammar's Inside.
//!
//! With [`Arc::Bottom`], it is what the nonterminal derives from the empty list. With `Arc::Over(B, p)`, it is the way
//! from the nonterminal down to where it first pops the `p` that it was given, and its foot is the `B` below that pop.

use tag_runtime::__private::Spelling;

use super::MOST_RULES;
use super::terms::{Leaf, Rule, TermId, Terms};
use crate::backend::grammar::Grammar;
use crate::backend::lists::{Arc, ListAutomaton};
use crate::backend::normal::{Binary, Form, Normal};
use crate::cfg::Element;
use crate::collections::{Gather, Map};
use crate::ids::IdVec;
use crate::limits::Limits;
use crate::model::{Label, ListOp, SymbolId};

struct Builder<'a> {
    grammar: &'a Normal,
    by_left: IdVec<SymbolId, Vec<usize>>,
    inside: ListAutomaton,
    terms: Terms,
    known: Map<(SymbolId, Arc), TermId>,
    /// The terms that have just one rule.
    singles: Map<Rule, TermId>,
    pending: Vec<(SymbolId, Arc, TermId)>,
}

/// `None` if they would be too many.
pub(super) fn terms(grammar: &Grammar, limits: &Limits) -> Option<Terms> {
    let grammar = &Normal::of(grammar);
    let mut builder = Builder {
        grammar,
        by_left: grammar.by_left(),
        inside: ListAutomaton::inside(grammar, limits).ok()?,
        terms: Terms::new(),
        known: [((grammar.start, Arc::Bottom), Terms::START)].into_iter().gather(),
        singles: Map::default(),
        pending: vec![(grammar.start, Arc::Bottom, Terms::START)],
    };
    while let Some((symbol, arc, term)) = builder.pending.pop() {
        for rank in 0..builder.by_left[symbol].len() {
            builder.add(term, grammar.productions[builder.by_left[symbol][rank]], arc);
        }
        if builder.terms.rules > 2 * grammar.productions.len() + MOST_RULES {
            return None;
        }
    }
    Some(builder.terms)
}

impl Builder<'_> {
    fn holds(&self, symbol: SymbolId, arc: Arc) -> bool {
        self.inside.arcs[symbol].contains(&arc)
    }

    fn term(&mut self, symbol: SymbolId, arc: Arc) -> TermId {
        *self.known.entry((symbol, arc)).or_insert_with(|| {
            let term = self.terms.fresh(None);
            self.pending.push((symbol, arc, term));
            term
        })
    }

    fn side(&mut self, side: Element) -> TermId {
        match side {
            Element::Terminal(terminal) => self.terms.leaf(Leaf::Terminal(terminal)),
            Element::Nonterminal(symbol) => self.term(symbol, Arc::Bottom),
        }
    }

    /// The normal form ends a long rule with a nonterminal for its last child alone, whose rows would only be copies.
    fn heir(&mut self, heir: SymbolId, arc: Arc) -> TermId {
        let only = if let [number] = self.by_left[heir][..] { Some(self.grammar.productions[number]) } else { None };
        match only {
            Some(Binary { form: Form::Leaf(Some(last)), label: None, .. }) => self.side(last),
            _ => self.term(heir, arc),
        }
    }

    /// Adds a rule that spells the label first.
    fn labelled(&mut self, target: TermId, label: Option<Label>, rule: Rule) {
        let rule = if label.is_some() { Rule::sequence(self.terms.label(label), self.only(rule)) } else { rule };
        self.terms.add(target, rule);
    }

    fn only(&mut self, rule: Rule) -> TermId {
        *self.singles.entry(rule).or_insert_with(|| {
            let term = self.terms.fresh(None);
            self.terms.add(term, rule);
            term
        })
    }

    fn add(&mut self, target: TermId, Binary { form, label, .. }: Binary, arc: Arc) {
        let lead = self.terms.label(label);
        let rule = match form {
            Form::Leaf(side) if arc == Arc::Bottom => {
                Rule::sequence(lead, side.map(|side| self.side(side)).unwrap_or_else(|| self.terms.label(None)))
            }
            Form::Unit(ListOp::Pop(index), heir) if arc == Arc::Over(heir, index) => {
                Rule::sequence(lead, self.terms.leaf(Leaf::Foot { hole: true }))
            }
            Form::Unit(ListOp::Keep, heir) if self.holds(heir, arc) => Rule::sequence(lead, self.term(heir, arc)),
            Form::Left(side, heir) if self.holds(heir, arc) => {
                // The label goes with the side, which never has a gap.
                let side = self.side(side);
                let side = if label.is_some() { self.only(Rule::sequence(lead, side)) } else { side };
                Rule::sequence(side, self.heir(heir, arc))
            }
            Form::Right(heir, side) if self.holds(heir, arc) => {
                let rule = Rule::sequence(self.term(heir, arc), self.side(side));
                return self.labelled(target, label, rule);
            }
            Form::Unit(ListOp::Push(pushed), heir) => {
                let pops = self.inside.arcs[heir].iter().filter_map(|&top| match top {
                    Arc::Over(below, index) if index == pushed && self.holds(below, arc) => Some((top, below)),
                    _ => None,
                });
                for (top, below) in pops.gather::<Vec<_>>() {
                    let (left, right) = (self.term(heir, top), self.term(below, arc));
                    self.labelled(target, label, Rule { wraps: true, left, right, spelling: Spelling::RightFills });
                }
                return;
            }
            _ => return,
        };
        self.terms.add(target, rule);
    }
}
