//! From a TAG to an embedded push-down automaton without states (Alonso et al. 2000).
//!
//! The TAG comes as its LIG, whose nonterminals are its nodes. The transitions have the paper's names.

use super::{Builder, Direction, Ports};
use crate::backend::grammar::{Grammar, Production};
use crate::cfg::Element;
use crate::collections::Gather;
use crate::ids::IdVec;
use crate::model::{Automaton, ChildKind, EpdaForm, IndexId, SymbolId, Transitions};

struct Schema<'a> {
    builder: Builder<EpdaForm>,
    ports: Ports<'a>,
    /// For each site, the symbol that marks it while a tree is adjoined there.
    marks: IdVec<IndexId, SymbolId>,
}

pub(in crate::backend) fn build(grammar: &Grammar, direction: Direction) -> Automaton {
    let mut builder = Builder::new(IdVec::default());
    let [start, end] = ["Start", "Final"].map(|name| builder.symbol(name));
    let marks = grammar.indices.iter().map(|site| builder.symbol(format!("at_{site}"))).gather();
    let mut schema = Schema { builder, ports: Ports::new(grammar, direction), marks };
    schema.call(start, Element::Nonterminal(grammar.start), false, end);
    for (number, production) in grammar.productions.iter().enumerate() {
        let ports = schema.ports.of(&mut schema.builder, Element::Nonterminal(production.left.symbol));
        let first = schema.builder.symbol(schema.ports.dot(number, 0));
        match (&production.left.indices[..], &production.right[..]) {
            (&[site], [below]) => schema.foot(ports, first, site, below.into()),
            (_, [trees @ ChildKind::Nonterminal(child)]) if !child.indices.is_empty() => {
                schema.adjoin(ports, first, child.indices[0], trees.into());
            }
            _ => schema.traverse(ports, first, number, production),
        }
    }
    schema.builder.finish(IdVec::default(), [start, end], Transitions::Epda)
}

impl Schema<'_> {
    /// CALL and RET, or on the spine SCALL and SRET; and SCAN for a terminal.
    fn call(&mut self, from: SymbolId, child: Element, on_spine: bool, to: SymbolId) {
        let [new, upper] = self.ports.of(&mut self.builder, child);
        self.builder.add(if on_spine { EpdaForm::WrapBelow { from, new } } else { EpdaForm::WrapAbove { from, new } });
        self.builder.add(EpdaForm::Unwrap { lower: from, upper, to });
        if let Element::Terminal(read) = child {
            self.builder.add_with(EpdaForm::Swap { from: new, to: upper }, Some(read), None);
        }
    }

    /// SEL, a call for each child, and PUB.
    fn traverse(&mut self, [called, done]: [SymbolId; 2], mut dot: SymbolId, number: usize, production: &Production) {
        self.builder.add_with(EpdaForm::Swap { from: called, to: dot }, None, production.label);
        for (rank, child) in production.right.iter().enumerate() {
            let next = self.builder.symbol(self.ports.dot(number, rank + 1));
            self.call(dot, child.into(), matches!(child, ChildKind::Nonterminal(child) if child.inherits), next);
            dot = next;
        }
        self.builder.add(EpdaForm::Swap { from: dot, to: done });
    }

    /// ACALL and ARET. A node off the spine was called on a stack of its own, so it cannot take the spine's list.
    fn adjoin(&mut self, [called, done]: [SymbolId; 2], waiting: SymbolId, site: IndexId, trees: Element) {
        let ([top, upper], mark) = (self.ports.of(&mut self.builder, trees), self.marks[site]);
        self.builder.add(EpdaForm::Swap { from: called, to: waiting });
        self.builder.add(EpdaForm::WrapBelow { from: waiting, new: mark });
        self.builder.add(EpdaForm::Push { from: mark, top });
        self.builder.add(EpdaForm::Unwrap { lower: waiting, upper, to: done });
    }

    /// FCALL and FRET. `waiting` remembers which site was popped, or bottom-up would take any subtree back.
    fn foot(&mut self, [called, done]: [SymbolId; 2], waiting: SymbolId, site: IndexId, below: Element) {
        self.builder.add(EpdaForm::Pop { under: self.marks[site], top: called, to: waiting });
        self.call(waiting, below, true, done);
    }
}
