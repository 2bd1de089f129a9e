//! The table of the direct run: an SLR(1) automaton whose rules also push and pop indices, with more lookahead where
//! that settles a choice.

mod automaton;
mod marks;
mod peeks;
mod sorts;

use tag_runtime::__private::{Action, DirectTables, Move, Sort, State};

pub(crate) use self::marks::Letter;
use self::marks::{Direction, mark};
use self::sorts::Sorts;
use super::grammar::{Grammar, Production};
use super::normal::Normal;
use super::passes::Trimmed;
use super::purity;
use crate::collections::{Collection, Gather, Set};
use crate::ids::IdVec;
use crate::model::{ChildKind, Indexed, Item, SymbolId, TerminalId};
use crate::numbering::terminal_count;

/// The table is dense. A grammar that needs more entries is of the kind that is ambiguous everywhere.
pub(in crate::backend) const MOST_ENTRIES: usize = 1 << 20;

/// A rule's number and a dot.
pub(crate) type Dotted = (usize, usize);

/// The table, and what it was made from.
#[derive(Debug)]
pub(crate) struct Slr {
    pub(crate) tables: DirectTables,
    /// The grammar, with [marks](mark).
    pub(in crate::backend) grammar: Grammar,
    /// The right side of each of its productions. One more accepts the start symbol.
    pub(crate) rules: Vec<Vec<Letter>>,
    /// The items of each state that are not predicted.
    pub(crate) kernels: Vec<Vec<Dotted>>,
    /// For each state, the state after each letter.
    pub(crate) transitions: Vec<Vec<(Letter, State)>>,
    /// For each state, those that lead to it.
    pub(crate) sources: Vec<Vec<State>>,
}

/// Gives `None` if the table would be too large to be worth having.
///
/// Lists are handed down unless building them up leaves fewer choices. Handing down finds an error at once, and needs
/// no guess where a list is dropped. Building up needs none where pushes come before what tells them apart.
pub(in crate::backend) fn build(trimmed: &Trimmed, item: &Item) -> Option<Slr> {
    let (grammar, is_tag) = (&trimmed.grammar, trimmed.trees.is_some());
    // Nearly every rule has a state of its own.
    if grammar.productions.len().saturating_mul(terminal_count(&item.alphabet) + grammar.nonterminals.len())
        > MOST_ENTRIES
    {
        return None;
    }
    let (grammar, sorts) = (mark(grammar), Sorts::of(&item.alphabet));
    let table = |direction| automaton::build(&grammar, direction, &sorts, is_tag).map(peeks::add);
    let is_indexed = grammar.productions.iter().any(|production| !production.left.indices.is_empty());
    let handed_down = table(Direction::HandedDown);
    let choices = handed_down.as_ref().map_or(usize::MAX, Slr::choices);
    if is_indexed && choices > 0 {
        let built_up = table(Direction::BuiltUp).filter(|built_up| built_up.choices() < choices);
        if built_up.is_some() {
            return built_up;
        }
    }
    let mut slr = handed_down?;
    slr.tables.correct_prefix =
        !is_indexed || is_tag || purity::is_pure(&Normal::of(&grammar), &item.header.limits).is_ok_and(|pure| pure);
    slr.tables.is_complete =
        slr.tables.correct_prefix && choices == 0 && !item.alphabet.patterns_may_meet() && is_brief(&grammar);
    if slr.tables.correct_prefix {
        slr.tables.any_actions =
            (0..slr.kernels.len()).map(|state| any_actions(&slr.tables, State(state as u32))).collect();
    }
    Some(slr)
}

fn any_actions(tables: &DirectTables, state: State) -> Vec<Action> {
    let (mut actions, mut seen) = (Vec::new(), Set::default());
    for sort in 0..tables.sorts {
        tables.each_action(state, Sort(sort as u32), |action| actions.add_all(seen.insert(action).then_some(action)));
    }
    actions
}

/// Whether each derivation of the empty string is small, but for the pops, which are paid for by the tokens that pushed.
fn is_brief(grammar: &Grammar) -> bool {
    const LARGEST: usize = 256;
    let nullable = grammar.backbone().nullable();
    let is_silent = |child: &ChildKind| child.nonterminal().is_some_and(|child| nullable[child.symbol]);
    let silent: Vec<_> =
        grammar.productions.iter().filter(|production| production.right.iter().all(is_silent)).gather();
    let children = |production: &Production| {
        production.right.iter().filter_map(ChildKind::nonterminal).cloned().gather::<Vec<_>>()
    };
    let pushes = silent.iter().any(|production| children(production).iter().any(|child| !child.indices.is_empty()));
    let mut sizes = IdVec::<SymbolId, usize>::filled(0, nullable.len());
    loop {
        let mut has_grown = false;
        for production in &silent {
            let is_paid = |child: &Indexed| child.inherits && !production.left.indices.is_empty() && !pushes;
            let size = 1 + children(production)
                .iter()
                .filter(|child| !is_paid(child))
                .map(|child| sizes[child.symbol])
                .sum::<usize>();
            if size > LARGEST {
                return false;
            }
            let known = &mut sizes[production.left.symbol];
            has_grown |= size > *known;
            *known = size.max(*known);
        }
        if !has_grown {
            return true;
        }
    }
}

impl Slr {
    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.kernels.len() as u32).map(State)
    }

    pub(crate) fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.tables.sorts as u32).map(Sort)
    }

    /// How many distinct conflicts no lookahead settles.
    pub(crate) fn choices(&self) -> usize {
        if self.tables.conflicts.is_empty() {
            return 0;
        }
        let actions = self.states().flat_map(|state| self.sorts().map(move |sort| self.tables.action(state.0, sort)));
        actions.filter(|action| matches!(action, Action::Several(_))).gather::<Set<_>>().len()
    }

    /// The moves that an action can be, whatever index is on top.
    pub(in crate::backend) fn moves(&self, action: Action) -> Vec<Move> {
        match action {
            Action::Pop(row) => self.tables.pops.row(row as usize).map(|pop| Move::Pop(pop.state)).gather(),
            _ => self.tables.resolve(action, None).into_iter().gather(),
        }
    }

    /// The states that can lie so many levels under any of these, sorted.
    pub(crate) fn under(&self, states: &[State], levels: usize) -> Vec<State> {
        (0..levels).fold(states.to_vec(), |states, _| {
            states.iter().flat_map(|state| &self.sources[state.index()]).copied().distinct()
        })
    }

    /// The letter that leads into a state, which must not be the first.
    pub(in crate::backend) fn entry(&self, state: State) -> Letter {
        let (rule, dot) = self.kernels[state.index()][0];
        self.rules[rule][dot - 1]
    }

    pub(crate) fn nonterminal_name(&self, symbol: SymbolId) -> &str {
        &self.grammar.nonterminals[symbol]
    }

    /// An item as people write it. `terminal` spells those.
    pub(crate) fn spelling(&self, (rule, dot): Dotted, terminal: impl Fn(TerminalId) -> String) -> String {
        let letters = self.rules[rule].iter().map(|&letter| match letter {
            Letter::Terminal(read) => terminal(read),
            Letter::Nonterminal(symbol) => self.grammar.nonterminals[symbol].clone(),
            Letter::Push(index) => format!("+{}", self.grammar.indices[index]),
            Letter::Pop(index) => format!("-{}", self.grammar.indices[index]),
        });
        let mut letters: Vec<_> = letters.gather();
        letters.insert(dot, "•".to_owned());
        match self.grammar.productions.get(rule) {
            Some(production) => {
                format!("{} -> {}", self.grammar.nonterminals[production.left.symbol], letters.join(" "))
            }
            None => letters.join(" "),
        }
    }
}
