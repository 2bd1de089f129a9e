//! The binary normal form of a LIG, in which a production does one thing.

use super::grammar::{Grammar, Production, bare, heir};
use crate::cfg::Element;
use crate::collections::{Collection, Gather};
use crate::ids::IdVec;
use crate::model::{ChildKind, IndexId, Indexed, Label, ListOp, SymbolId};

pub(super) struct Normal {
    pub(super) nonterminals: IdVec<SymbolId, String>,
    pub(super) indices: IdVec<IndexId, String>,
    pub(super) start: SymbolId,
    pub(super) productions: Vec<Binary>,
}

#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub(super) left: SymbolId,
    pub(super) form: Form,
    /// Only the first production made from a rule has its label.
    pub(super) label: Option<Label>,
}

/// A *side* is a terminal or a nonterminal with the empty list.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `A[] -> side`, or `A[] -> ()`
    Leaf(Option<Element>),
    /// `A[..] -> B[..]`, `A[..] -> B[.. p]` or `A[.. p] -> B[..]`
    Unit(ListOp, SymbolId),
    /// `A[..] -> side B[..]`
    Left(Element, SymbolId),
    /// `A[..] -> B[..] side`
    Right(SymbolId, Element),
}

impl Form {
    /// The child that inherits the list, and what happens to the list on the way to it.
    pub(super) fn heir(self) -> Option<(ListOp, SymbolId)> {
        match self {
            Self::Leaf(_) => None,
            Self::Unit(op, heir) => Some((op, heir)),
            Self::Left(_, heir) | Self::Right(heir, _) => Some((ListOp::Keep, heir)),
        }
    }

    pub(super) fn side_nonterminal(self) -> Option<SymbolId> {
        match self {
            Self::Leaf(Some(Element::Nonterminal(side)))
            | Self::Left(Element::Nonterminal(side), _)
            | Self::Right(_, Element::Nonterminal(side)) => Some(side),
            _ => None,
        }
    }

    pub(super) fn with_heir(self, heir: SymbolId) -> Self {
        match self {
            Self::Leaf(_) => self,
            Self::Unit(op, _) => Self::Unit(op, heir),
            Self::Left(side, _) => Self::Left(side, heir),
            Self::Right(_, side) => Self::Right(heir, side),
        }
    }

    pub(super) fn with_side(self, side: SymbolId) -> Self {
        match self {
            Self::Leaf(_) => Self::Leaf(Some(Element::Nonterminal(side))),
            Self::Unit(..) => self,
            Self::Left(_, heir) => Self::Left(Element::Nonterminal(side), heir),
            Self::Right(heir, _) => Self::Right(heir, Element::Nonterminal(side)),
        }
    }
}

impl Normal {
    /// Derivations map one to one.
    pub(super) fn of(grammar: &Grammar) -> Self {
        let (nonterminals, indices) = (grammar.nonterminals.clone(), grammar.indices.clone());
        let mut normal = Self { nonterminals, indices, start: grammar.start, productions: Vec::new() };
        grammar.productions.iter().for_each(|production| normal.split(production));
        normal
    }

    /// Pops come first, so that a strategy which works from the top never reads for a rule that cannot apply.
    fn split(&mut self, Production { left, right, label }: &Production) {
        let inherits = |child: &ChildKind| matches!(child, ChildKind::Nonterminal(Indexed { inherits: true, .. }));
        let split = right.iter().position(inherits).unwrap_or(right.len().saturating_sub(1));
        let mut steps: Vec<_> =
            left.indices.iter().rev().map(|&index| Form::Unit(ListOp::Pop(index), left.symbol)).gather();
        steps.add_all(right[..split].iter().map(|child| Form::Left(self.side(child), left.symbol)));
        match right.get(split) {
            Some(ChildKind::Nonterminal(heir)) if heir.inherits => {
                steps.add_all(right[split + 1..].iter().rev().map(|child| Form::Right(heir.symbol, self.side(child))));
                steps.add_all(pushes(heir));
                let last = steps.pop().unwrap_or(Form::Unit(ListOp::Keep, heir.symbol));
                steps.push(last.with_heir(heir.symbol));
            }
            last => steps.push(Form::Leaf(last.map(|child| self.side(child)))),
        }
        self.chain(left.symbol, &steps, *label);
    }

    /// Adds the steps, with a fresh heir for each but the last.
    fn chain(&mut self, first: SymbolId, steps: &[Form], mut label: Option<Label>) {
        let mut left = first;
        for (rank, &step) in steps.iter().enumerate() {
            let next = (rank + 1 < steps.len()).then(|| self.fresh(first));
            let form = next.map_or(step, |next| step.with_heir(next));
            self.productions.push(Binary { left, form, label: label.take() });
            left = next.unwrap_or(left);
        }
    }

    fn fresh(&mut self, like: SymbolId) -> SymbolId {
        self.nonterminals.push(format!("{}_{}", self.nonterminals[like], self.nonterminals.len()))
    }

    fn side(&mut self, child: &ChildKind) -> Element {
        match child {
            ChildKind::Nonterminal(side) if !side.indices.is_empty() => {
                let start = self.fresh(side.symbol);
                self.chain(start, &pushes(side).gather::<Vec<_>>(), None);
                Element::Nonterminal(start)
            }
            _ => child.into(),
        }
    }

    pub(super) fn to_grammar(&self) -> Grammar {
        let side = |element| match element {
            Element::Terminal(terminal) => ChildKind::Terminal(terminal),
            Element::Nonterminal(symbol) => ChildKind::Nonterminal(bare(symbol)),
        };
        let child = |symbol, top| ChildKind::Nonterminal(heir(symbol, top));
        let productions = self.productions.iter().map(|&Binary { left, form, label }| {
            let (left, right) = match form {
                Form::Leaf(only) => (bare(left), only.into_iter().map(side).gather()),
                Form::Unit(ListOp::Keep, to) => (heir(left, None), vec![child(to, None)]),
                Form::Unit(ListOp::Push(index), to) => (heir(left, None), vec![child(to, Some(index))]),
                Form::Unit(ListOp::Pop(index), to) => (heir(left, Some(index)), vec![child(to, None)]),
                Form::Left(first, to) => (heir(left, None), vec![side(first), child(to, None)]),
                Form::Right(to, last) => (heir(left, None), vec![child(to, None), side(last)]),
            };
            Production { left, right, label }
        });
        let (nonterminals, indices) = (self.nonterminals.clone(), self.indices.clone());
        Grammar { nonterminals, indices, start: self.start, productions: productions.gather() }
    }

    /// For each nonterminal, the numbers of its productions.
    pub(super) fn by_left(&self) -> IdVec<SymbolId, Vec<usize>> {
        let mut numbers = IdVec::filled(Vec::new(), self.nonterminals.len());
        for (number, production) in self.productions.iter().enumerate() {
            numbers[production.left].push(number);
        }
        numbers
    }
}

fn pushes(child: &Indexed) -> impl Iterator<Item = Form> {
    child.indices.iter().map(|&index| Form::Unit(ListOp::Push(index), child.symbol))
}
