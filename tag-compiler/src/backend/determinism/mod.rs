//! Finds the choices at which the direct run has several moves, and so may leave the input to the general engines.
//!
//! They are the conflicts of its table that no bounded lookahead settles, also between patterns that one token matches,
//! less those that no index lists let a run come to.

mod inputs;
mod wording;

use tag_runtime::__private::{Action, Move, Sort, State};

use self::inputs::Example;
use self::wording::{Source, Wording};
use super::direct::{self, MOST_ENTRIES, Slr};
use super::passes::{self, Passes};
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::diagnostic::Diagnostic;
use crate::model::{Item, Sample};

/// More than this many choices help nobody.
const MOST_CHOICES: usize = 100;

/// Two moves and an input, for each pair of things that the user wrote.
type Choices = Map<[Source; 2], ([Move; 2], Example)>;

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
            .gather()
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
        errors.gather()
    }
}

fn too_large() -> String {
    format!("its SLR(1) table would have more than {MOST_ENTRIES} entries")
}

/// There is no answer for an automaton, or for a grammar with errors.
pub(crate) fn determinism(item: &Item) -> Option<Determinism> {
    let passes::Source::Grammar(trimmed) = Passes::new(item, &mut Vec::new()).source().ok()? else { return None };
    let Some(slr) = direct::build(&trimmed, item) else { return Some(Determinism::TooLarge) };
    let table = Table { slr, samples: item.alphabet.samples() };
    let wording = Wording::new(item, &table);
    let shortest = inputs::Shortest::new(&table);

    let mut found = Choices::default();
    let mut seen = Set::default();
    for state in shortest.states() {
        for next in table.lookaheads() {
            if table.is_settled(state, next) {
                continue;
            }
            let moves = table.moves(state, next);
            if !seen.insert(moves.clone()) {
                continue;
            }
            for pair in pairs(&moves) {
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
    Some(Determinism::Choices(errors.chain(more).gather()))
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
        *found =
            std::mem::take(found).into_iter().filter(|(_, (_, example))| example.heeds_lists || !tried_all).gather();
    }
}

/// Two pops are no choice, since only one index is on top.
fn pairs(moves: &[Move]) -> impl Iterator<Item = [Move; 2]> {
    let all = moves
        .iter()
        .enumerate()
        .flat_map(|(rank, &first)| moves[rank + 1..].iter().map(move |&second| [first, second]));
    all.filter(|pair| !matches!(pair, [Move::Pop(_), Move::Pop(_)]))
}

/// The rank of a sample token, or `None` for the end of input.
type Lookahead = Option<usize>;

struct Table {
    slr: Slr,
    samples: Vec<Sample>,
}

impl Table {
    fn lookaheads(&self) -> impl Iterator<Item = Lookahead> + use<> {
        (0..self.samples.len()).map(Some).chain([None])
    }

    fn sorts(&self, next: Lookahead) -> impl Iterator<Item = Sort> {
        let numbers = next.into_iter().flat_map(|sample| &self.samples[sample].numbers);
        numbers.map(|&number| self.slr.tables.token_sorts.get(number)).chain(next.is_none().then_some(Sort::END))
    }

    /// Whether the table has at most one action for the token, if need be after more lookahead.
    fn is_settled(&self, state: State, next: Lookahead) -> bool {
        let actions = self.sorts(next).map(|sort| self.slr.tables.action(state.0, sort));
        let actions: Set<_> = actions.filter(|&action| action != Action::Fail).gather();
        actions.len() <= 1 && !actions.iter().any(|action| matches!(action, Action::Several(_)))
    }

    /// The distinct moves for all the sorts of a token, the reductions first.
    fn moves(&self, state: State, next: Lookahead) -> Vec<Move> {
        let mut moves = Vec::new();
        for sort in self.sorts(next) {
            self.slr.tables.each_action(state, sort, |action| moves.add_all(self.slr.moves(action)));
        }
        moves.order();
        moves.dedup();
        moves
    }
}
