//! The strategies: each turns a grammar into an automaton.

pub(super) mod epda;
pub(super) mod l_lia;
pub(super) mod lr;
pub(super) mod r_lia;
pub(super) mod sd2sa;

use std::hash::Hash;

use super::grammar::Grammar;
use crate::cfg::Element;
use crate::collections::{Gather, Map, Set};
use crate::ids::IdVec;
use crate::model::{Automaton, IndexId, Label, SymbolId, TerminalId, Transition, Transitions};

/// An automaton under construction. A transition added twice counts once.
pub(super) struct Builder<Form> {
    symbols: IdVec<SymbolId, String>,
    transitions: Set<Transition<Form>>,
}

impl<Form: Hash + Eq> Builder<Form> {
    pub(super) fn new(symbols: IdVec<SymbolId, String>) -> Self {
        Self { symbols, transitions: Set::default() }
    }

    pub(super) fn symbol(&mut self, name: impl Into<String>) -> SymbolId {
        self.symbols.push(name.into())
    }

    pub(super) fn add(&mut self, form: Form) {
        self.add_with(form, None, None);
    }

    pub(super) fn add_with(&mut self, form: Form, read: Option<TerminalId>, label: Option<Label>) {
        self.transitions.insert(Transition { form, read, label });
    }

    pub(super) fn len(&self) -> usize {
        self.transitions.len()
    }

    pub(super) fn finish(
        self,
        indices: IdVec<IndexId, String>,
        [start, end]: [SymbolId; 2],
        model: fn(Vec<Transition<Form>>) -> Transitions,
    ) -> Automaton {
        Automaton {
            symbols: self.symbols,
            indices,
            start,
            end,
            transitions: model(self.transitions.into_iter().gather()),
            written: Vec::new(),
        }
    }
}

/// What the calls and returns of an EPDA or SD-2SA say about the symbol concerned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// Only calls name it.
    TopDown,
    /// Both do.
    Earley,
    /// Only returns name it.
    BottomUp,
}

/// The symbols `>X` and `<X` with which a schema calls `X` and returns from it.
struct Ports<'a> {
    grammar: &'a Grammar,
    direction: Direction,
    known: Map<(&'static str, Option<Element>), SymbolId>,
}

impl<'a> Ports<'a> {
    fn new(grammar: &'a Grammar, direction: Direction) -> Self {
        Self { grammar, direction, known: Map::default() }
    }

    /// `>X` and `<X`.
    fn of<Form: Hash + Eq>(&mut self, builder: &mut Builder<Form>, element: Element) -> [SymbolId; 2] {
        [("call", Direction::BottomUp), ("return", Direction::TopDown)].map(|(port, silent)| {
            let named = (self.direction != silent).then_some(element);
            *self.known.entry((port, named)).or_insert_with(|| match named {
                None => builder.symbol(port),
                Some(Element::Terminal(terminal)) => builder.symbol(format!("{port}_t{}", terminal.0)),
                Some(Element::Nonterminal(symbol)) => {
                    builder.symbol(format!("{port}_{}", self.grammar.nonterminals[symbol]))
                }
            })
        })
    }

    /// The name of a dot in a production.
    fn dot(&self, production: usize, dot: usize) -> String {
        format!("{}_r{production}_{dot}", self.grammar.nonterminals[self.grammar.productions[production].left.symbol])
    }
}
