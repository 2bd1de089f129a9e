//! Makes a LIG fit for a run that keeps all its lists on one stack.
//!
//! A child that does not inherit starts with the empty list and ends with it, so its indices can lie on top of its
//! parent's. The run only has to know where one list ends. So the index at the bottom of a list is marked, and each
//! nonterminal knows whether its list is empty. Pushes and pops are then letters of a context-free rule.

use crate::backend::grammar::{Grammar, Production};
use crate::cfg::{Cfg, Element};
use crate::collections::{Collection, Gather};
use crate::ids::{Id, Interner};
use crate::model::{ChildKind, IndexId, Indexed, SymbolId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Letter {
    Terminal(TerminalId),
    Nonterminal(SymbolId),
    Push(IndexId),
    Pop(IndexId),
}

impl Letter {
    /// What it is in the grammar without indices, if anything.
    pub(in crate::backend) fn element(self) -> Option<Element> {
        match self {
            Self::Terminal(terminal) => Some(Element::Terminal(terminal)),
            Self::Nonterminal(symbol) => Some(Element::Nonterminal(symbol)),
            Self::Push(_) | Self::Pop(_) => None,
        }
    }
}

/// Which way lists travel.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// From a rule to its heir, as in an L-LIA.
    HandedDown,
    /// From the heir to its rule, as in an R-LIA.
    BuiltUp,
}

impl Direction {
    pub(super) fn spell(self, Production { left, right, .. }: &Production) -> Vec<Letter> {
        let pushes = |list: &Indexed| list.indices.iter().copied().map(Letter::Push).gather::<Vec<_>>();
        let pops = |list: &Indexed| list.indices.iter().copied().rev().map(Letter::Pop).gather::<Vec<_>>();
        let has_list =
            |child: &ChildKind| child.nonterminal().is_some_and(|own| own.inherits || !own.indices.is_empty());
        // The last list stays on top, so its pops can wait until the input has told the rules apart.
        let last = right.iter().rposition(has_list);
        let (mut letters, mut closing) = match self {
            Self::HandedDown => (pops(left), Vec::new()),
            Self::BuiltUp => (Vec::new(), pushes(left)),
        };
        for (rank, child) in right.iter().enumerate() {
            let child = match child {
                ChildKind::Terminal(terminal) => {
                    letters.push(Letter::Terminal(*terminal));
                    continue;
                }
                ChildKind::Nonterminal(child) => child,
            };
            let own = vec![Letter::Nonterminal(child.symbol)];
            match self {
                Self::HandedDown => letters.add_all([pushes(child), own].concat()),
                Self::BuiltUp if Some(rank) != last => letters.add_all([own, pops(child)].concat()),
                Self::BuiltUp => {
                    letters.add_all(own);
                    closing.splice(..0, pops(child));
                }
            }
        }
        [letters, closing].concat()
    }
}

/// The same derivations, with `A` for the empty list and `A[..]` for any other, and `p!` for a `p` at the bottom.
pub(super) fn mark(grammar: &Grammar) -> Grammar {
    let (mut symbols, mut indices) = (Interner::<SymbolId, _>::default(), Interner::<IndexId, _>::default());
    let start = symbols.intern((grammar.start, false));
    let mut productions = Vec::new();
    for production in &grammar.productions {
        let can_inherit = production.left.inherits && !grammar.indices.is_empty();
        for inherited in [false, true].into_iter().take(1 + usize::from(can_inherit)) {
            let mut marked = |list: &Indexed| {
                let inherits = list.inherits && inherited;
                let own = list
                    .indices
                    .iter()
                    .enumerate()
                    .map(|(rank, &index)| indices.intern((index, rank == 0 && !inherits)));
                let symbol = symbols.intern((list.symbol, inherits || !list.indices.is_empty()));
                Indexed { symbol, inherits, indices: own.gather() }
            };
            let left = marked(&production.left);
            let right = production.right.iter().map(|child| match child {
                ChildKind::Terminal(_) => child.clone(),
                ChildKind::Nonterminal(list) => ChildKind::Nonterminal(marked(list)),
            });
            productions.push(Production { left, right: right.gather(), label: production.label });
        }
    }
    let suffixed = |name: &String, has: bool, suffix: &str| if has { name.clone() + suffix } else { name.clone() };
    let mut marked = Grammar {
        nonterminals: symbols.iter().map(|&(id, filled)| suffixed(&grammar.nonterminals[id], filled, "[..]")).gather(),
        indices: indices.iter().map(|&(id, is_bottom)| suffixed(&grammar.indices[id], is_bottom, "!")).gather(),
        start,
        productions,
    };
    while !grammar.indices.is_empty() && trim(&mut marked) {}
    marked
}

/// Drops the productions that come to no end, and those that nothing leads to. Says whether there were any.
fn trim(grammar: &mut Grammar) -> bool {
    // In this grammar, a symbol derives the empty string if it is reached, and an index if it is pushed.
    let pushed = |index: &IndexId| SymbolId::new(grammar.nonterminals.len() + index.index());
    let used = |production: usize| SymbolId::new(grammar.nonterminals.len() + grammar.indices.len() + production);
    let mut causes = Cfg::new(used(grammar.productions.len()).index());
    causes.add(grammar.start, []);
    let is_useful = grammar.backbone().useful_rules(grammar.start);
    for (number, production) in grammar.productions.iter().enumerate().filter(|&(number, _)| is_useful[number]) {
        let Indexed { symbol, indices, .. } = &production.left;
        causes.add(used(number), indices.iter().map(pushed).chain([*symbol]).map(Into::into));
        for child in production.right.iter().filter_map(ChildKind::nonterminal) {
            let effects = child.indices.iter().map(pushed).chain([child.symbol]);
            effects.for_each(|effect| causes.add(effect, [used(number).into()]));
        }
    }
    let reached = causes.nullable();
    let kept: Vec<_> = (0..grammar.productions.len()).map(|number| reached[used(number)]).gather();
    let drops_some = kept.contains(&false);
    grammar.keep(kept);
    drops_some
}
