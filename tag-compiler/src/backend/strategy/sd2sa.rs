//! From a LIG or TAG to a strongly-driven two-stack automaton (de la Clergerie and Alonso Pardo 1998).
//!
//! A TAG comes as its LIG, whose nonterminals are its nodes. The transitions have the paper's names.

use super::{Builder, Direction, Ports};
use crate::backend::grammar::{Grammar, Production};
use crate::cfg::Element;
use crate::ids::IdVec;
use crate::model::{Automaton, ChildKind, IndexId, Mark, Mode, Sd2saForm, SymbolId, Transitions};

struct Schema<'a> {
    builder: Builder<Sd2saForm>,
    ports: Ports<'a>,
    /// The index that stands for any other where the strategy does not name it.
    dummy: IndexId,
}

/// Each production may push or pop one index, and has no fixed lists.
pub(in crate::backend) fn build(grammar: &Grammar, direction: Direction, is_tag: bool) -> Automaton {
    let mut indices = grammar.indices.clone();
    let dummy = indices.push("any".to_owned());
    let mut schema = Schema { builder: Builder::new(IdVec::default()), ports: Ports::new(grammar, direction), dummy };
    let ends = schema.ports.of(&mut schema.builder, Element::Nonterminal(grammar.start));
    for (number, production) in grammar.productions.iter().enumerate() {
        let ports @ [called, done] = schema.ports.of(&mut schema.builder, Element::Nonterminal(production.left.symbol));
        match (schema.spine_marks(production), &production.right[..]) {
            // ACALL and ARET, or FCALL and FRET: the index tells the sites apart, so they need no dots.
            (marks @ [Mark::Up(_) | Mark::Down(_), _], [child]) if is_tag => {
                schema.call(called, marks, child.into(), done)
            }
            _ => schema.traverse(ports, number, production),
        }
    }
    schema.builder.finish(indices, ends, Transitions::Sd2sa)
}

impl Schema<'_> {
    /// The marks with which the child that inherits the list is written and erased.
    fn spine_marks(&self, production: &Production) -> [Mark; 2] {
        let named = |index| {
            [Direction::BottomUp, Direction::TopDown]
                .map(|silent| if self.ports.direction == silent { self.dummy } else { index })
        };
        let pushed = production.right.iter().find_map(|child| match child {
            ChildKind::Nonterminal(child) => child.indices.first(),
            ChildKind::Terminal(_) => None,
        });
        match (production.left.indices.first(), pushed) {
            (Some(&popped), _) => named(popped).map(Mark::Down),
            (_, Some(&pushed)) => named(pushed).map(Mark::Up),
            (None, None) => [Mark::Horizontal; 2],
        }
    }

    /// CALL and RET with these marks; and SCAN for a terminal.
    fn call(&mut self, from: SymbolId, [write, erase]: [Mark; 2], child: Element, to: SymbolId) {
        let [called, done] = self.ports.of(&mut self.builder, child);
        self.builder.add(Sd2saForm::Write { from, mark: write, upper: called });
        self.builder.add(Sd2saForm::Erase { lower: from, mark: erase, upper: done, to });
        if let Element::Terminal(read) = child {
            let scan = Sd2saForm::Swap { from: (Mode::Write, called), to: (Mode::Erase, done), at_bottom: true };
            self.builder.add_with(scan, Some(read), None);
        }
    }

    /// SEL, a call for each child, and PUB.
    fn traverse(&mut self, [called, done]: [SymbolId; 2], number: usize, production: &Production) {
        let at_bottom = !production.left.inherits;
        let (mut mode, mut dot) = (Mode::Write, self.builder.symbol(self.ports.dot(number, 0)));
        self.builder.add_with(
            Sd2saForm::Swap { from: (mode, called), to: (mode, dot), at_bottom },
            None,
            production.label,
        );
        for (rank, child) in production.right.iter().enumerate() {
            let next = self.builder.symbol(self.ports.dot(number, rank + 1));
            if matches!(child, ChildKind::Nonterminal(child) if child.inherits) {
                self.call(dot, self.spine_marks(production), child.into(), next);
                mode = Mode::Erase;
            } else {
                self.call(dot, [Mark::New(mode); 2], child.into(), next);
            }
            dot = next;
        }
        self.builder.add(Sd2saForm::Swap { from: (mode, dot), to: (Mode::Erase, done), at_bottom });
    }
}
