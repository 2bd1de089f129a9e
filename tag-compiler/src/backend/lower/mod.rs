//! From automata and grammars to the tables that the runtime reads.

pub(super) mod left;
mod right;

use tag_runtime::__private::{ChartTables, Machines};

use self::left::{LeftMachine, epda_as_l_lia};
use self::right::RightMachine;
use super::choose::Made;
use super::direct::{self, Slr};
use super::passes::{Passes, Source};
use super::strategy::l_lia::Origin;
use crate::collections::Gather;
use crate::model::{Automaton, Body, Outward, Strategy, Transitions};
use crate::numbering::terminal_count;

/// What the default strategy has besides its L-LIA, where the grammar allows.
pub(super) struct ShortCuts {
    direct: Option<Slr>,
    chart: Option<ChartTables>,
}

/// What it takes, besides the tables, to write the automata as code.
#[derive(Debug, Default)]
pub(crate) struct Blueprint {
    pub(crate) direct: Option<Slr>,
    /// Only for a tabulator's automaton that is small enough.
    pub(crate) listing: Option<Listing>,
}

/// The names of the stack symbols and indices in the tables. An LR table has none.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub(crate) symbols: Vec<String>,
    pub(crate) indices: Vec<String>,
}

/// An automaton with more transitions than this keeps its tables.
const MOST_LISTED: usize = 1024;

impl Passes<'_> {
    /// `None` unless the source is a grammar that names no strategy.
    pub(super) fn short_cuts(&self, source: &Source, outward: Option<&Outward>) -> Option<ShortCuts> {
        let (Source::Grammar(trimmed), None) = (source, self.item.header.strategy) else { return None };
        let direct = direct::build(trimmed, self.item);
        let needs_chart = direct.as_ref().is_none_or(|slr| slr.choices() > 0) || self.item.alphabet.patterns_may_meet();
        Some(ShortCuts { direct, chart: needs_chart.then(|| self.chart(trimmed, outward)).flatten() })
    }

    pub(super) fn lower(&mut self, made: Made, short_cuts: Option<ShortCuts>) -> (Machines, Blueprint) {
        let (holes, by_hand) = (self.origin() == Origin::Lig, matches!(self.item.body, Body::Automaton(_)));
        let mut machines = Machines {
            terminals: terminal_count(&self.item.alphabet),
            classes: self.classes.table(),
            holes,
            correct_prefix: !by_hand && self.item.header.strategy.is_none_or(Strategy::has_exact_errors),
            ..Machines::default()
        };
        let mut blueprint = Blueprint::default();
        match made {
            Made::Lr(tables) => {
                self.note("LR states", tables.states.len());
                let size =
                    tables.states.len() * (machines.terminals + tables.terminals.len()) / 4 + tables.letters.len();
                blueprint.listing = (size <= MOST_LISTED).then(Listing::default);
                machines.lr = Some(*tables);
            }
            Made::Automaton(automaton) => {
                self.note("stack symbols", automaton.symbols.len());
                self.note("transitions", automaton.transitions.len());
                let lowered = Lowered::of(&automaton);
                blueprint.listing = (automaton.transitions.len() <= MOST_LISTED).then(|| lowered.listing(&automaton));
                match lowered {
                    // A pop in place would put what is under a foot inside the auxiliary tree's part of the forest.
                    Lowered::Left(machine) => machines.left = Some(machine.tables(&self.classes, holes)),
                    Lowered::Right(machine) => machines.right = Some(machine.tables(&self.classes, !by_hand)),
                }
            }
        }
        if let Some(ShortCuts { direct, chart }) = short_cuts {
            let paths = [direct.as_ref().map(|_| "direct"), chart.as_ref().map(|_| "chart")];
            let paths: Vec<_> = paths.into_iter().flatten().gather();
            self.note("fast paths", if paths.is_empty() { "none".to_owned() } else { paths.join(", ") });
            (machines.direct, machines.chart) = (direct.as_ref().map(|slr| slr.tables.clone()), chart);
            blueprint.direct = direct;
        }
        (machines, blueprint)
    }
}

/// The name of each stack symbol in the tables of an automaton.
pub(crate) fn symbol_names(automaton: &Automaton) -> Vec<String> {
    Lowered::of(automaton).listing(automaton).symbols
}

/// An automaton in the form that its tabulator runs.
enum Lowered {
    Left(LeftMachine),
    Right(RightMachine),
}

impl Lowered {
    fn listing(&self, automaton: &Automaton) -> Listing {
        let symbols = match self {
            Self::Left(machine) => machine.names(automaton),
            Self::Right(machine) => machine.names.to_vec(),
        };
        Listing { symbols, indices: automaton.index_names().to_vec() }
    }

    fn of(automaton: &Automaton) -> Self {
        match &automaton.transitions {
            Transitions::LLia(transitions) => Self::Left(LeftMachine::of_l_lia(automaton, transitions)),
            Transitions::Epda(transitions) => Self::Left(LeftMachine::of_l_lia(automaton, &epda_as_l_lia(transitions))),
            Transitions::Sd2sa(transitions) => Self::Left(LeftMachine::of_sd2sa(automaton, transitions)),
            Transitions::RLia(transitions) => Self::Right(RightMachine::of(automaton, transitions)),
        }
    }
}
