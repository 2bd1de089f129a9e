//! The SLR(1) construction. A push or pop is shifted like a terminal, if the next token can follow it.

use tag_runtime::__private::{Action, DirectPop, DirectRule, DirectTables, Rows, Sort, State};

use super::marks::{Direction, Letter};
use super::sorts::Sorts;
use super::{Dotted, MOST_ENTRIES, Slr};
use crate::backend::grammar::Grammar;
use crate::cfg::Lookahead;
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::{ChildKind, SymbolId, TerminalId};
use crate::numbering::{runtime_index, runtime_label, runtime_terminal};

ids! {
    /// A state, which is its kernel.
    StateId;
    /// A row of a table in which equal rows are stored once.
    RowId;
}

/// A set of sorts.
struct Bits(Vec<u64>);

impl Bits {
    fn has(&self, sort: usize) -> bool {
        self.0[sort / 64] >> (sort % 64) & 1 == 1
    }

    fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    sorts: &'a Sorts,
    rules: Vec<Vec<Letter>>,
    by_left: IdVec<SymbolId, Vec<usize>>,
    /// What can be read next at each item that stands before a push, a pop or the end.
    guards: Map<Dotted, Bits>,
    states: Interner<StateId, Vec<Dotted>>,
    conflicts: Interner<RowId, Vec<Action>>,
    pops: Interner<RowId, Vec<DirectPop>>,
}

/// Gives `None` if the table would be too large.
pub(super) fn build(grammar: &Grammar, direction: Direction, sorts: &Sorts, is_tag: bool) -> Option<Slr> {
    let mut builder = Builder::new(grammar, direction, sorts);
    let nonterminals = grammar.nonterminals.len();
    let (mut actions, mut gotos, mut transitions, mut items_seen) = (Vec::new(), Vec::new(), Vec::new(), 0);
    while transitions.len() < builder.states.len() {
        let items = builder.close(StateId::new(transitions.len()));
        items_seen += items.len();
        if items_seen.max(builder.states.len() * (sorts.count + nonterminals)) > MOST_ENTRIES {
            return None;
        }
        let targets = builder.targets(&items);
        actions.add_all(builder.actions(&items, &targets));
        let row = gotos.len();
        gotos.resize(row + nonterminals, State::default());
        for &(letter, state) in targets.iter() {
            if let Letter::Nonterminal(symbol) = letter {
                gotos[row + symbol.index()] = state;
            }
        }
        transitions.push(targets.entries().to_vec());
    }

    let Builder { rules, states, conflicts, pops, .. } = builder;
    let (mut entries, mut sources) = (vec![0; states.len()], vec![Vec::new(); states.len()]);
    for (source, targets) in transitions.iter().enumerate() {
        for &(letter, state) in targets {
            sources[state.index()].push(State(source as u32));
            entries[state.index()] = match letter {
                Letter::Terminal(terminal) => runtime_terminal(terminal).0,
                Letter::Push(index) => runtime_index(index).0,
                Letter::Nonterminal(_) | Letter::Pop(_) => 0,
            };
        }
    }
    let records = grammar.productions.iter().zip(&rules).map(|(production, letters)| DirectRule {
        left: production.left.symbol.0,
        length: letters.len() as u32,
        children: production.right.len() as u32,
        label: production.label.map(runtime_label),
        is_foot: is_tag && !production.left.indices.is_empty(),
        is_adjunction: is_tag
            && production.right.iter().filter_map(ChildKind::nonterminal).any(|child| !child.indices.is_empty()),
    });
    let tables = DirectTables {
        sorts: sorts.count,
        token_sorts: sorts.of_tokens.iter().copied().collect(),
        byte_sorts: sorts.of_bytes.clone().into(),
        actions: actions.into_iter().collect(),
        any_actions: Rows::default(),
        conflicts: conflicts.iter().cloned().collect(),
        pops: pops.iter().cloned().collect(),
        entries: entries.into_iter().collect(),
        nonterminals,
        gotos: gotos.into_iter().collect(),
        rules: records.collect(),
        correct_prefix: false,
        is_complete: false,
    };
    Some(Slr {
        tables,
        grammar: grammar.clone(),
        rules,
        kernels: states.iter().cloned().gather(),
        transitions,
        sources,
    })
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, direction: Direction, sorts: &'a Sorts) -> Self {
        let mut rules: Vec<_> = grammar.productions.iter().map(|production| direction.spell(production)).gather();
        let mut by_left = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        grammar
            .productions
            .iter()
            .enumerate()
            .for_each(|(rule, production)| by_left[production.left.symbol].push(rule));
        let (guards, mut states) = (guards(grammar, &rules, sorts), Interner::default());
        states.intern(vec![(rules.len(), 0)]);
        rules.push(vec![Letter::Nonterminal(grammar.start)]);
        Self {
            grammar,
            sorts,
            rules,
            by_left,
            guards,
            states,
            conflicts: Interner::default(),
            pops: Interner::default(),
        }
    }

    fn close(&self, state: StateId) -> Vec<Dotted> {
        let (mut items, mut predicted, mut done) = (self.states[state].clone(), Set::default(), 0);
        while let Some(&(rule, dot)) = items.get(done) {
            if let Some(&Letter::Nonterminal(next)) = self.rules[rule].get(dot)
                && predicted.insert(next)
            {
                items.add_all(self.by_left[next].iter().map(|&rule| (rule, 0)));
            }
            done += 1;
        }
        items.order();
        items
    }

    fn targets(&mut self, items: &[Dotted]) -> Map<Letter, State> {
        let mut kernels = Map::<_, Vec<_>>::default();
        for &(rule, dot) in items {
            if let Some(&next) = self.rules[rule].get(dot) {
                kernels.entry(next).or_default().push((rule, dot + 1));
            }
        }
        kernels.into_sorted().into_iter().map(|(letter, kernel)| (letter, State(self.states.intern(kernel).0))).gather()
    }

    /// The row of a state.
    fn actions(&mut self, items: &[Dotted], targets: &Map<Letter, State>) -> Vec<Action> {
        let mut cells = vec![Vec::new(); self.sorts.count];
        let (mut pops, mut before_pops) = (Vec::new(), Bits(vec![0; self.sorts.count.div_ceil(64)]));
        for item @ &(rule, dot) in items {
            let action = match self.rules[rule].get(dot) {
                None if rule == self.grammar.productions.len() => {
                    cells[Sort::END.index()].push(Action::Accept);
                    continue;
                }
                None => Action::Reduce(rule as u32),
                Some(letter @ Letter::Push(_)) => Action::Push(targets[letter]),
                Some(letter @ &Letter::Pop(index)) => {
                    before_pops.add(&self.guards[item]);
                    pops.push((DirectPop { index: runtime_index(index), state: targets[letter] }, &self.guards[item]));
                    continue;
                }
                Some(Letter::Terminal(_) | Letter::Nonterminal(_)) => continue,
            };
            let guard = &self.guards[item];
            for (_, cell) in cells.iter_mut().enumerate().filter(|&(sort, _)| guard.has(sort)) {
                cell.add_all((!cell.contains(&action)).then_some(action));
            }
        }
        for &(letter, state) in targets.iter() {
            if let Letter::Terminal(terminal) = letter {
                self.sorts.of_terminals[terminal]
                    .iter()
                    .for_each(|sort| cells[sort.index()].push(Action::Shift(state)));
            }
        }

        // A pop without a rival need not look at the next token, so all such cells share one row.
        pops.order_by(|(pop, _)| pop.index);
        let mut pop_row = |sort: Option<usize>| {
            let fitting = pops.iter().filter(|(_, guard)| sort.is_none_or(|sort| guard.has(sort)));
            let mut row: Vec<_> = fitting.map(|&(pop, _)| pop).gather();
            row.dedup();
            Action::Pop(self.pops.intern(row).0)
        };
        let mut shared = None;
        for (sort, cell) in cells.iter_mut().enumerate().filter(|&(sort, _)| before_pops.has(sort)) {
            cell.push(if cell.is_empty() { *shared.get_or_insert_with(|| pop_row(None)) } else { pop_row(Some(sort)) });
        }
        let actions = cells.into_iter().map(|cell| match cell[..] {
            [] => Action::Fail,
            [only] => only,
            _ => Action::Several(self.conflicts.intern(cell).0),
        });
        actions.gather()
    }
}

/// FIRST of the rest of the rule, and FOLLOW of its left side if that rest can be empty. It finds 64 sorts at a time.
fn guards(grammar: &Grammar, rules: &[Vec<Letter>], sorts: &Sorts) -> Map<Dotted, Bits> {
    let (cfg, mut guards) = (grammar.backbone(), Map::<Dotted, Bits>::default());
    for word in 0..sorts.count.div_ceil(64) {
        let bit = |sort: &Sort| u64::from(sort.index() / 64 == word) << (sort.index() % 64);
        let bits: IdVec<TerminalId, u64> = sorts.of_terminals.iter().map(|all| all.iter().map(bit).sum()).gather();
        let Lookahead { nullable, first, follow } = cfg.lookahead(&[grammar.start], bit(&Sort::END), |read| bits[read]);
        for (rule, (letters, production)) in rules.iter().zip(&grammar.productions).enumerate() {
            let mut guard = |dot, next| guards.entry((rule, dot)).or_insert(Bits(Vec::new())).0.push(next);
            let mut next = follow[production.left.symbol];
            guard(letters.len(), next);
            for (dot, &letter) in letters.iter().enumerate().rev() {
                match letter {
                    Letter::Terminal(terminal) => next = bits[terminal],
                    Letter::Nonterminal(symbol) => next = first[symbol] | if nullable[symbol] { next } else { 0 },
                    Letter::Push(_) | Letter::Pop(_) => guard(dot, next),
                }
            }
        }
    }
    guards
}
