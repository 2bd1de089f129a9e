//! A second LIG for a TAG, with the same language, in which trees that begin alike are merged.
//!
//! It no longer tells the trees apart, so it serves where no forest is built: above all to place an error, which must
//! be done without selection by words and would otherwise predict every tree at every token.

use std::collections::BTreeMap;

use super::grammar::{Grammar, Production, bare, heir};
use super::shapes::{Shape, ShapeId, Shapes};
use crate::ids::{Id, Interner};
use crate::model::{ChildKind, Indexed, SymbolId};

struct Merger<'a> {
    shapes: &'a Shapes,
    grammar: Grammar,
    /// The nonterminals of the grammar that was given come before those of the unions.
    given: usize,
    /// Each derives what any of its shapes does. They all have a foot, or none has.
    unions: Interner<SymbolId, Vec<ShapeId>>,
    merged_any: bool,
}

/// Adds the merged LIG to that of the shapes and returns its start symbol, unless nothing merges.
pub(super) fn add_merged(shapes: &Shapes, grammar: &mut Grammar) -> Option<SymbolId> {
    let (given, unions) = (grammar.nonterminals.len(), Interner::default());
    let mut merger = Merger { shapes, grammar: grammar.clone(), given, unions, merged_any: false };
    let start = merger.union(vec![shapes.start]).symbol;
    let mut next = SymbolId(0);
    while next.index() < merger.unions.len() {
        merger.expand(merger.unions[next].clone());
        next.0 += 1;
    }
    merger.merged_any.then(|| *grammar = merger.grammar).and(Some(start))
}

impl Merger<'_> {
    fn union(&mut self, mut members: Vec<ShapeId>) -> Indexed {
        for member in &mut members {
            while let Shape::Unadjoined(below) = self.shapes.shapes[*member] {
                *member = below;
            }
        }
        members.sort_unstable();
        members.dedup();
        let has_foot = self.shapes.has_foot[members[0]];
        let symbol = SymbolId::new(self.given + self.unions.intern(members).index());
        if symbol.index() == self.grammar.nonterminals.len() {
            self.grammar.nonterminals.push(String::new());
        }
        if has_foot { heir(symbol, None) } else { bare(symbol) }
    }

    fn child(&mut self, members: Vec<ShapeId>) -> ChildKind {
        self.merged_any |= members.len() > 1;
        match (&members[..], self.shapes.shapes[members[0]]) {
            ([_], Shape::Terminal(terminal)) => ChildKind::Terminal(terminal),
            _ => ChildKind::Nonterminal(self.union(members)),
        }
    }

    fn add(&mut self, left: &Indexed, right: impl Into<Vec<ChildKind>>) {
        self.grammar.productions.push(Production { left: left.clone(), right: right.into(), label: None });
    }

    fn expand(&mut self, members: Vec<ShapeId>) {
        let left = &self.union(members.clone());
        let (mut rights, mut belows) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for &member in &members {
            match self.shapes.shapes[member] {
                Shape::Empty => self.add(left, []),
                Shape::Pair(first, second) => rights.entry(first).or_default().push(second),
                Shape::Site { trees, foot, below, optional } => {
                    belows.entry((trees, foot, optional)).or_default().push(below)
                }
                Shape::Trees(set) if members.len() == 1 => {
                    let roots = self.union(self.shapes.alternatives(set).map(|(_, root)| root).collect());
                    self.add(left, [ChildKind::Nonterminal(roots)]);
                }
                Shape::Foot(_) if members.len() == 1 => {}
                Shape::Terminal(_) | Shape::Trees(_) | Shape::Foot(_) | Shape::Unadjoined(_) => {
                    let alone = self.child(vec![member]);
                    self.add(left, [alone]);
                }
            }
        }
        let mut lefts = BTreeMap::<_, Vec<_>>::new();
        for (first, mut seconds) in rights {
            seconds.sort_unstable();
            lefts.entry(seconds).or_default().push(first);
        }
        for (seconds, firsts) in lefts {
            let pair = [self.child(firsts), self.child(seconds)];
            self.add(left, pair);
        }
        for ((trees, foot, optional), belows) in belows {
            let [trees, foot, below] =
                [vec![trees], vec![foot], belows.clone()].map(|members| self.union(members).symbol);
            if optional {
                let below = self.child(belows);
                self.add(left, [below]);
            }
            let site = Some(self.grammar.indices.push(String::new()));
            self.add(&heir(left.symbol, None), [ChildKind::Nonterminal(heir(trees, site))]);
            self.add(&heir(foot, site), [ChildKind::Nonterminal(heir(below, None))]);
        }
    }
}
