//! From a LIG to a left-oriented linear indexed automaton that works top-down (Nederhof 1999).
//!
//! The paper ends a level with the nonterminal that derived its last leaf, which takes a return for every pair of
//! symbols. Here every level ends with the one symbol `Done`.

use super::Builder;
use crate::backend::normal::{Binary, Form, Normal};
use crate::cfg::Element;
use crate::collections::{Collection, Gather, Map};
use crate::ids::IdVec;
use crate::model::{Automaton, Heir, Label, LeftForm, ListOp, SymbolId, Transitions};

/// What is known of the grammar's origin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::backend) enum Origin {
    Lig,
    /// A leaf is reached only with the empty list.
    Tag,
    /// Also, each elementary tree needs a level of its own, so that unification finds its derivations under one node.
    TagWithFeatures,
}

struct Schema {
    builder: Builder<LeftForm>,
    done: SymbolId,
    origin: Origin,
    /// For each side, the symbol that waits to derive it.
    waiting: Map<Element, SymbolId>,
}

pub(in crate::backend) fn build(grammar: &Normal, origin: Origin) -> Automaton {
    let mut builder = Builder::new(grammar.nonterminals.clone());
    let done = builder.symbol("Done");
    let mut schema = Schema { builder, done, origin, waiting: Map::default() };
    let may_have_list =
        if origin == Origin::Lig { below_pushes(grammar) } else { IdVec::filled(false, grammar.nonterminals.len()) };
    for &Binary { left: from, form, label } in &grammar.productions {
        match form {
            Form::Leaf(None) => schema.swap(from, ListOp::Keep, done, label),
            // Only an empty list lets `Done` return, and that must be known before anything is read.
            Form::Leaf(Some(side)) if may_have_list[from] => schema.heir_then_side(from, done, side, label),
            Form::Leaf(Some(side)) => schema.last_side(from, side, label),
            Form::Unit(op, to) => schema.swap(from, op, to, label),
            Form::Left(side, heir) => schema.side_then_heir(from, side, heir, label),
            Form::Right(heir, side) => schema.heir_then_side(from, heir, side, label),
        }
    }
    schema.builder.finish(grammar.indices.clone(), [grammar.start, done], Transitions::LLia)
}

/// The nonterminals that inherit a list from some push.
fn below_pushes(grammar: &Normal) -> IdVec<SymbolId, bool> {
    let heir = |number: &usize| grammar.productions[*number].form.heir();
    let pushes = (0..grammar.productions.len()).filter_map(|number| heir(&number));
    let mut reached: Vec<_> = pushes.filter(|(op, _)| matches!(op, ListOp::Push(_))).gather();
    let (by_left, mut below) = (grammar.by_left(), IdVec::filled(false, grammar.nonterminals.len()));
    while let Some((_, symbol)) = reached.pop() {
        if !std::mem::replace(&mut below[symbol], true) {
            reached.add_all(by_left[symbol].iter().filter_map(heir));
        }
    }
    below
}

impl Schema {
    fn swap(&mut self, from: SymbolId, op: ListOp, to: SymbolId, label: Option<Label>) {
        self.builder.add_with(LeftForm::Swap { from, op, to }, None, label);
    }

    /// `A[..] -z-> B[..]`, or `A[..] -> B[..] C[]` and `B[..] Done[] -> B[..]`
    fn side_then_heir(&mut self, from: SymbolId, side: Element, to: SymbolId, label: Option<Label>) {
        match side {
            Element::Terminal(read) => {
                self.builder.add_with(LeftForm::Swap { from, op: ListOp::Keep, to }, Some(read), label)
            }
            Element::Nonterminal(upper) => {
                self.builder.add_with(LeftForm::Call { from, lower: to, upper, heir: Heir::Lower }, None, label);
                self.builder.add(LeftForm::Return { lower: to, upper: self.done, to });
            }
        }
    }

    /// Derives a side with a list that is known to be empty. Staying on the level keeps right recursion linear.
    fn last_side(&mut self, from: SymbolId, side: Element, label: Option<Label>) {
        match side {
            Element::Nonterminal(to) if self.origin != Origin::TagWithFeatures => {
                self.swap(from, ListOp::Keep, to, label)
            }
            _ => self.side_then_heir(from, side, self.done, label),
        }
    }

    /// `A[..] -> W[] B[..]`, after which `W` derives the side.
    fn heir_then_side(&mut self, from: SymbolId, upper: SymbolId, side: Element, label: Option<Label>) {
        let lower = self.waiting.get(&side).copied().unwrap_or_else(|| {
            let lower = self.builder.symbol(match side {
                Element::Terminal(terminal) => format!("Then_t{}", terminal.0),
                Element::Nonterminal(symbol) => format!("Then_{}", self.builder.symbols[symbol]),
            });
            self.builder.add(LeftForm::Return { lower, upper: self.done, to: lower });
            self.last_side(lower, side, None);
            self.waiting.insert(side, lower);
            lower
        });
        self.builder.add_with(LeftForm::Call { from, lower, upper, heir: Heir::Upper }, None, label);
    }
}
