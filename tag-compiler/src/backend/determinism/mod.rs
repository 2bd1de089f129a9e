//! Finds the choices at which the direct run has several moves, and so may leave the input to the general engines.
//!
//! They are the conflicts of its table, also between terminals that one token matches, less those between reductions
//! that no index lists allow together.

mod inputs;
mod wording;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use tag_runtime::__private::{Action, Terminal};

use self::inputs::Example;
use self::wording::{Source, Wording};
use super::grammar::{Grammar, bare};
use super::lower::direct::{self, MOST_ENTRIES, Slr};
use super::passes::{self, Passes};
use crate::diagnostic::Diagnostic;
use crate::model::{Indexed, Item, Sample};
use crate::numbering::{runtime_terminal, terminal_count};

/// More than this many choices help nobody.
const MOST_CHOICES: usize = 100;

/// Two actions and an input, for each pair of things that the user wrote.
type Choices = IndexMap<[Source; 2], ([Action; 2], Example), FxBuildHasher>;

pub(crate) enum Determinism {
    /// The grammar is deterministic if there are none.
    Choices(Vec<Diagnostic>),
    /// The grammar has no table for a direct run.
    TooLarge,
}

impl Determinism {
    /// Names and values for `tagc check`.
    pub(crate) fn facts(self) -> Vec<(&'static str, String)> {
        let (verdict, choices) = match self {
            Self::TooLarge => (format!("not known, because {}", too_large()), Vec::new()),
            Self::Choices(choices) => (if choices.is_empty() { "yes" } else { "no" }.to_owned(), choices),
        };
        [("deterministic", verdict)]
            .into_iter()
            .chain(choices.into_iter().map(|choice| ("choice", choice.message)))
            .collect()
    }

    /// What `#[deterministic]` makes of it.
    pub(crate) fn errors(self, item: &Item) -> Vec<Diagnostic> {
        let name = &item.header.name;
        let Self::Choices(choices) = self else {
            let message = format!("`{}` cannot be shown to be deterministic: {}", name.text, too_large());
            return vec![
                Diagnostic::error(name.place, message).hint("use fewer rules or terminals, or drop `#[deterministic]`"),
            ];
        };
        let errors = choices.into_iter().map(|choice| {
            Diagnostic::error(choice.place, format!("`{}` is not deterministic: {}", name.text, choice.message))
                .hint("let the next token decide, or drop `#[deterministic]`")
        });
        errors.collect()
    }
}

fn too_large() -> String {
    format!("its SLR(1) table would have more than {MOST_ENTRIES} entries")
}

/// There is no answer for an automaton, or for a grammar with errors.
pub(crate) fn determinism(item: &Item) -> Option<Determinism> {
    let passes::Source::Grammar(trimmed) = Passes::new(item, &mut Vec::new()).source().ok()? else { return None };
    let grammar = &trimmed.grammar;
    let Some(slr) = direct::table(grammar, terminal_count(&item.alphabet)) else { return Some(Determinism::TooLarge) };
    let table = Table { grammar, slr, terminals: terminal_count(&item.alphabet), samples: item.alphabet.samples() };
    let wording = Wording::new(item, &table);
    let shortest = inputs::Shortest::new(&table);

    let mut found = Choices::default();
    let mut seen = FxHashSet::default();
    for state in shortest.states() {
        for next in table.lookaheads() {
            let actions = table.actions(state, next);
            if actions.len() < 2 || !seen.insert(actions.clone()) {
                continue;
            }
            for pair in pairs(&actions).filter(|&pair| !table.are_exclusive(pair)) {
                if found.len() <= MOST_CHOICES {
                    found.entry(wording.sources(pair)).or_insert_with(|| (pair, shortest.example(state, next)));
                }
            }
        }
    }
    heed_lists(&table, &wording, &mut found);
    let errors = found.values().take(MOST_CHOICES).map(|(pair, example)| wording.choice(*pair, example));
    let more = (found.len() > MOST_CHOICES)
        .then(|| format!("there are more than {MOST_CHOICES} choices; the others are not shown"));
    let more = more.map(|message| Diagnostic::error(item.header.name.place, message));
    Some(Determinism::Choices(errors.chain(more).collect()))
}

/// Looks for inputs that the index lists allow, and drops the choices for which there is none.
fn heed_lists(table: &Table, wording: &Wording, found: &mut Choices) {
    for (&sources, known) in found.iter_mut().filter(|(_, (_, example))| !example.heeds_lists) {
        let along = known.1.clone();
        inputs::search(table, Some(&along), |pair, example| {
            let is_same = wording.sources(pair) == sources;
            is_same.then(|| *known = (pair, example())).is_some()
        });
    }
    let mut open = found.values().filter(|(_, example)| !example.heeds_lists).count();
    if open > 0 {
        let tried_all = inputs::search(table, None, |pair, example| {
            if let Some(known) = found.get_mut(&wording.sources(pair)).filter(|(_, known)| !known.heeds_lists) {
                (*known, open) = ((pair, example()), open - 1);
            }
            open == 0
        });
        found.retain(|_, (_, example)| example.heeds_lists || !tried_all);
    }
}

fn pairs(actions: &[Action]) -> impl Iterator<Item = [Action; 2]> {
    actions.iter().enumerate().flat_map(|(rank, &first)| actions[rank + 1..].iter().map(move |&second| [first, second]))
}

/// The rank of a sample token, or `None` for the end of input.
type Lookahead = Option<usize>;

struct Table<'a> {
    grammar: &'a Grammar,
    slr: Slr,
    terminals: usize,
    samples: Vec<Sample>,
}

impl Table<'_> {
    fn lookaheads(&self) -> impl Iterator<Item = Lookahead> + use<> {
        (0..self.samples.len()).map(Some).chain([None])
    }

    /// The distinct actions for all the terminals of a token, the reductions first.
    fn actions(&self, state: usize, next: Lookahead) -> Vec<Action> {
        let matched = next.iter().flat_map(|&sample| &self.samples[sample].terminals).copied().map(runtime_terminal);
        let mut actions = Vec::new();
        for terminal in matched.chain(next.is_none().then_some(Terminal::END)) {
            self.slr.tables.each_action(self.terminals, state as u32, terminal, |action| actions.push(action));
        }
        actions.sort_by_key(|&action| match action {
            Action::Reduce(rule) => (0, rule),
            Action::Shift(state) => (1, state),
            _ => (2, 0),
        });
        actions.dedup();
        actions
    }

    fn goto(&self, state: usize, rule: usize) -> usize {
        let tables = &self.slr.tables;
        tables.gotos.at(state * tables.nonterminals + tables.rules.get(rule).left as usize)
    }

    /// Whether two actions ask for lists on the stack that cannot both be there.
    fn are_exclusive(&self, pair: [Action; 2]) -> bool {
        let start = bare(self.grammar.start);
        let [ours, theirs] = pair.map(|action| -> Vec<Option<&Indexed>> {
            match action {
                Action::Reduce(rule) => self.grammar.productions[rule as usize]
                    .right
                    .iter()
                    .rev()
                    .map(|child| child.nonterminal())
                    .collect(),
                Action::Accept => vec![Some(&start)],
                _ => Vec::new(),
            }
        });
        ours.into_iter().zip(theirs).filter_map(|(our, their)| our.zip(their)).any(|(our, their)| {
            let is_short = |own: &Indexed, other: &Indexed| !own.inherits && own.indices.len() < other.indices.len();
            let tops_differ = our.indices.iter().rev().zip(their.indices.iter().rev()).any(|(our, their)| our != their);
            tops_differ || is_short(our, their) || is_short(their, our)
        })
    }
}
