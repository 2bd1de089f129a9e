//! From automata and grammars to the tables that the runtime reads.

pub(super) mod direct;
pub(super) mod left;
mod right;

use tag_runtime::__private::{ChartTables, DirectTables, Machines};

use self::left::{LeftMachine, epda_as_l_lia};
use self::right::RightMachine;
use super::choose::Made;
use super::passes::{Passes, Source};
use super::strategy::l_lia::Origin;
use crate::model::{Automaton, Body, Outward, Strategy, Transitions};
use crate::numbering::terminal_count;

/// What the default strategy has besides its L-LIA, where the grammar allows.
pub(super) struct ShortCuts {
    direct: Option<DirectTables>,
    chart: Option<ChartTables>,
}

impl Passes<'_> {
    /// `None` unless the source is a grammar that names no strategy.
    pub(super) fn short_cuts(&self, source: &Source, outward: Option<&Outward>) -> Option<ShortCuts> {
        let (Source::Grammar(trimmed), None) = (source, self.item.header.strategy) else { return None };
        let direct = direct::table(&trimmed.grammar, terminal_count(&self.item.alphabet)).map(|slr| slr.tables);
        let is_deterministic = direct.as_ref().is_some_and(|direct| direct.conflicts.is_empty());
        let needs_chart = !is_deterministic || self.item.alphabet.may_overlap();
        Some(ShortCuts { direct, chart: needs_chart.then(|| self.chart(trimmed, outward)).flatten() })
    }

    pub(super) fn lower(&mut self, made: Made, short_cuts: Option<ShortCuts>) -> Machines {
        let (holes, by_hand) = (self.origin() == Origin::Lig, matches!(self.item.body, Body::Automaton(_)));
        let mut machines = Machines {
            terminals: terminal_count(&self.item.alphabet),
            classes: self.classes.table(),
            holes,
            correct_prefix: !by_hand && self.item.header.strategy.is_none_or(Strategy::has_exact_errors),
            ..Machines::default()
        };
        match made {
            Made::Lr(tables) => {
                self.note("LR states", tables.states.len());
                machines.lr = Some(*tables);
            }
            Made::Automaton(automaton) => {
                self.note("stack symbols", automaton.symbols.len());
                self.note("transitions", automaton.transitions.len());
                match Lowered::of(&automaton) {
                    // A pop in place would put what is under a foot inside the auxiliary tree's part of the forest.
                    Lowered::Left(machine) => machines.left = Some(machine.tables(&self.classes, holes)),
                    Lowered::Right(machine) => machines.right = Some(machine.tables(&self.classes, !by_hand)),
                }
            }
        }
        if let Some(ShortCuts { direct, chart }) = short_cuts {
            let paths = [direct.as_ref().map(|_| "direct"), chart.as_ref().map(|_| "chart")];
            let paths: Vec<_> = paths.into_iter().flatten().collect();
            self.note("fast paths", if paths.is_empty() { "none".to_owned() } else { paths.join(", ") });
            (machines.direct, machines.chart) = (direct, chart);
        }
        machines
    }
}

/// The name of each stack symbol in the tables of an automaton.
pub(crate) fn symbol_names(automaton: &Automaton) -> Vec<String> {
    match Lowered::of(automaton) {
        Lowered::Left(machine) => machine.names(automaton),
        Lowered::Right(machine) => machine.names.to_vec(),
    }
}

/// An automaton in the form that its tabulator runs.
enum Lowered {
    Left(LeftMachine),
    Right(RightMachine),
}

impl Lowered {
    fn of(automaton: &Automaton) -> Self {
        match &automaton.transitions {
            Transitions::LLia(transitions) => Self::Left(LeftMachine::of_l_lia(automaton, transitions)),
            Transitions::Epda(transitions) => Self::Left(LeftMachine::of_l_lia(automaton, &epda_as_l_lia(transitions))),
            Transitions::Sd2sa(transitions) => Self::Left(LeftMachine::of_sd2sa(automaton, transitions)),
            Transitions::RLia(transitions) => Self::Right(RightMachine::of(automaton, transitions)),
        }
    }
}
