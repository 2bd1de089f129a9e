//! The SLR(1) table of a LIG without its indices, for the run on a real stack.

use std::collections::{BTreeMap, BTreeSet};

use tag_runtime::__private::{Action, DirectRule, DirectTables, ListTest, Terminal};

use crate::backend::cfg::{Cfg, Element};
use crate::backend::grammar::{Grammar, Production};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::{ChildKind, SymbolId};
use crate::numbering::{runtime_index, runtime_label, runtime_terminal};

ids! {
    /// A state, which is its kernel.
    StateId;
    /// A set of actions in conflict.
    ConflictId;
}

/// The table is dense. A grammar that needs more entries is of the kind that is ambiguous everywhere.
pub(in crate::backend) const MOST_ENTRIES: usize = 1 << 20;

/// A rule's number and a dot.
pub(in crate::backend) type Item = (usize, usize);

pub(in crate::backend) struct Slr {
    pub(in crate::backend) tables: DirectTables,
    /// The items of each state that have read something. The rule after the last accepts the start symbol.
    pub(in crate::backend) kernels: Vec<Vec<Item>>,
    /// For each state, the state after each terminal or nonterminal.
    pub(in crate::backend) transitions: Vec<Vec<(Element, usize)>>,
}

/// Gives `None` if the table would be too large to be worth having. `terminals` counts the end of input.
pub(in crate::backend) fn table(grammar: &Grammar, terminals: usize) -> Option<Slr> {
    // Nearly every rule has a state of its own.
    if grammar.productions.len() * (terminals + grammar.nonterminals.len()) > MOST_ENTRIES {
        return None;
    }
    let mut cfg = grammar.backbone();
    let follow = follow_sets(&cfg, grammar.start, terminals);
    let accept = cfg.rules.len();
    let mut by_left = IdVec::filled(Vec::new(), cfg.nonterminals);
    cfg.rules.iter().enumerate().for_each(|(rule, (left, _))| by_left[*left].push(rule));
    cfg.add(grammar.start, [Element::Nonterminal(grammar.start)]);

    let mut states = Interner::<StateId, Vec<Item>>::default();
    states.intern(vec![(accept, 0)]);
    let mut conflicts = Interner::<ConflictId, Vec<Action>>::default();
    let (mut actions, mut gotos, mut transitions, mut items_seen) = (Vec::new(), Vec::new(), Vec::new(), 0);
    while actions.len() < states.len() * terminals {
        let items = close(&cfg, &by_left, &states[StateId::new(actions.len() / terminals)]);
        items_seen += items.len();
        if items_seen.max(states.len() * (terminals + cfg.nonterminals)) > MOST_ENTRIES {
            return None;
        }
        let (mut choices, mut kernels) = (vec![Vec::new(); terminals], BTreeMap::<_, Vec<_>>::new());
        for (rule, dot) in items {
            let (left, right) = &cfg.rules[rule];
            match right.get(dot) {
                Some(&next) => kernels.entry(next).or_default().push((rule, dot + 1)),
                None if rule == accept => choices[Terminal::END.index()].push(Action::Accept),
                None => follow[*left].iter().for_each(|&terminal| choices[terminal].push(Action::Reduce(rule as u32))),
            }
        }
        let mut row = IdVec::<SymbolId, _>::filled(0, cfg.nonterminals);
        let targets: Vec<_> = kernels.into_iter().map(|(element, kernel)| (element, states.intern(kernel))).collect();
        transitions.push(targets.iter().map(|&(element, target)| (element, target.index())).collect());
        for (element, StateId(target)) in targets {
            match element {
                Element::Terminal(read) => choices[runtime_terminal(read).index()].push(Action::Shift(target)),
                Element::Nonterminal(symbol) => row[symbol] = target,
            }
        }
        gotos.extend_from_slice(&row);
        actions.extend(choices.into_iter().map(|choice| match choice[..] {
            [] => Action::Fail,
            [only] => only,
            _ => Action::Several(conflicts.intern(choice).0),
        }));
    }
    let productions = || grammar.productions.iter();
    let has_index = |child: &ChildKind| matches!(child, ChildKind::Nonterminal(child) if !child.indices.is_empty());
    let tables = DirectTables {
        actions: actions.into_iter().collect(),
        conflicts: conflicts.iter().cloned().collect(),
        nonterminals: cfg.nonterminals,
        gotos: gotos.into_iter().collect(),
        rules: productions()
            .map(|rule| DirectRule {
                left: rule.left.symbol.0,
                length: rule.right.len() as u32,
                label: rule.label.map(runtime_label),
            })
            .collect(),
        indexed: productions().any(|rule| !rule.left.indices.is_empty() || rule.right.iter().any(has_index)),
        tests: productions().map(list_tests).collect(),
        puts: productions().map(|rule| rule.left.indices.iter().copied().map(runtime_index)).collect(),
    };
    Some(Slr { tables, kernels: states.iter().cloned().collect(), transitions })
}

/// The runtime's numbers of the terminals that can follow each nonterminal, found 64 at a time.
fn follow_sets(cfg: &Cfg, start: SymbolId, terminals: usize) -> IdVec<SymbolId, Vec<usize>> {
    let mut sets = IdVec::filled(Vec::new(), cfg.nonterminals);
    for word in 0..terminals.div_ceil(64) {
        let bit = |terminal: usize| u64::from(terminal / 64 == word) << (terminal % 64);
        let follow = cfg
            .lookahead(&[start], bit(Terminal::END.index()), |terminal| bit(runtime_terminal(terminal).index()))
            .follow;
        for (set, bits) in sets.iter_mut().zip(follow.iter()) {
            set.extend((64 * word..64 * (word + 1)).filter(|&terminal| bits & bit(terminal) != 0));
        }
    }
    sets
}

fn close(cfg: &Cfg, by_left: &IdVec<SymbolId, Vec<usize>>, kernel: &[Item]) -> Vec<Item> {
    let (mut items, mut predicted, mut done) = (kernel.to_vec(), BTreeSet::new(), 0);
    while let Some(&(rule, dot)) = items.get(done) {
        if let Some(&Element::Nonterminal(next)) = cfg.rules[rule].1.get(dot)
            && predicted.insert(next)
        {
            items.extend(by_left[next].iter().map(|&rule| (rule, 0)));
        }
        done += 1;
    }
    items.sort_unstable();
    items
}

fn list_tests(production: &Production) -> Vec<ListTest> {
    let mut tests = Vec::new();
    for child in &production.right {
        let (indices, inherits) = match child {
            ChildKind::Terminal(_) => (&[][..], false),
            ChildKind::Nonterminal(child) => (&child.indices[..], child.inherits),
        };
        tests.extend(indices.iter().rev().map(|&index| ListTest::Index(runtime_index(index))));
        tests.push(if inherits { ListTest::Inherited } else { ListTest::Empty });
    }
    tests
}
