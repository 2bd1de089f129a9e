//! From a LIG to a right-oriented linear indexed automaton that works bottom-up (Nederhof 1999).
//!
//! The paper pushes each leaf on every stack symbol. Here every symbol that can lie below pushes the one symbol
//! `Shift`, which then becomes the leaf.

use super::Builder;
use crate::backend::normal::{Binary, Form, Normal};
use crate::cfg::Element;
use crate::collections::Map;
use crate::model::{Automaton, Heir, Label, ListOp, RightForm, SymbolId, TerminalId, Transitions};

struct Schema {
    builder: Builder<RightForm>,
    shift: SymbolId,
    terminals: Map<TerminalId, SymbolId>,
}

pub(in crate::backend) fn build(grammar: &Normal) -> Automaton {
    let mut builder = Builder::new(grammar.nonterminals.clone());
    let [start, end, shift] = ["Start", "Final", "Shift"].map(|name| builder.symbol(name));
    let mut schema = Schema { builder, shift, terminals: Map::default() };
    schema.reduce([start, grammar.start], Heir::Lower, end, None);
    for &Binary { left: to, form, label } in &grammar.productions {
        let swap = |from, take, put| RightForm::Swap { from, take, put, to };
        match form {
            Form::Leaf(None) => schema.builder.add_with(swap(shift, None, None), None, label),
            Form::Leaf(Some(Element::Terminal(read))) => {
                schema.builder.add_with(swap(shift, None, None), Some(read), label)
            }
            Form::Leaf(Some(Element::Nonterminal(side))) => schema.reduce([side, shift], Heir::Upper, to, label),
            Form::Unit(ListOp::Keep, from) => schema.builder.add_with(swap(from, None, None), None, label),
            Form::Unit(ListOp::Push(index), from) => {
                schema.builder.add_with(swap(from, Some(index), None), None, label)
            }
            Form::Unit(ListOp::Pop(index), from) => schema.builder.add_with(swap(from, None, Some(index)), None, label),
            Form::Left(side, heir) => {
                let side = schema.cell(side);
                schema.reduce([side, heir], Heir::Upper, to, label);
            }
            Form::Right(heir, side) => {
                let side = schema.cell(side);
                schema.reduce([heir, side], Heir::Lower, to, label);
            }
        }
    }
    schema.builder.finish(grammar.indices.clone(), [start, end], Transitions::RLia)
}

impl Schema {
    fn reduce(&mut self, [lower, upper]: [SymbolId; 2], heir: Heir, to: SymbolId, label: Option<Label>) {
        self.builder.add(RightForm::Push { from: lower, lower, upper: self.shift });
        self.builder.add_with(RightForm::Pop { lower, upper, heir, take: None, put: None, to }, None, label);
    }

    /// The symbol that stands for a side on the stack.
    fn cell(&mut self, side: Element) -> SymbolId {
        match side {
            Element::Nonterminal(symbol) => symbol,
            Element::Terminal(read) => *self.terminals.entry(read).or_insert_with(|| {
                let to = self.builder.symbol(format!("Read_t{}", read.0));
                self.builder.add_with(
                    RightForm::Swap { from: self.shift, take: None, put: None, to },
                    Some(read),
                    None,
                );
                to
            }),
        }
    }
}
