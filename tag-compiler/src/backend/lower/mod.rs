//! From automata and grammars to the tables that the runtime reads.

mod direct;
pub(super) mod left;
mod right;
mod spans;

use tag_runtime::__private::{DirectTables, Machines, SpanTables};

use self::left::{LeftMachine, epda_as_l_lia};
use self::right::RightMachine;
use super::choose::Made;
use super::merge;
use super::passes::{Passes, Source, Trimmed};
use super::strategy::l_lia::Origin;
use crate::model::{Automaton, Body, Strategy, SymbolId, Transitions};
use crate::numbering::terminal_count;

/// What the default strategy has besides its L-LIA, where the grammar allows.
pub(super) struct ShortCuts {
    direct: Option<DirectTables>,
    spans: Option<SpanTables>,
    /// The symbol with which a run begins if it builds no forest.
    merged_start: Option<SymbolId>,
}

impl Passes<'_> {
    /// `None` unless the source is a grammar that names no strategy. A TAG's grammar gains its merged copy.
    pub(super) fn short_cuts(&self, source: &mut Source) -> Option<ShortCuts> {
        let (Source::Grammar(trimmed), None) = (source, self.item.header.strategy) else { return None };
        let (Trimmed { grammar, shapes }, terminals) = (&mut **trimmed, terminal_count(&self.item.alphabet));
        let direct = direct::tables(grammar, terminals);
        let spans = shapes.as_ref().map(|shapes| spans::tables(shapes, grammar, terminals));
        let merged_start = shapes.as_ref().and_then(|shapes| merge::add_merged(shapes, grammar));
        Some(ShortCuts { direct, spans, merged_start })
    }

    pub(super) fn lower(&mut self, made: Made, short_cuts: Option<ShortCuts>) -> Machines {
        let merged_start = short_cuts.as_ref().and_then(|short_cuts| short_cuts.merged_start);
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
                    Lowered::Left(machine) => machines.left = Some(machine.tables(&self.classes, holes, merged_start)),
                    Lowered::Right(machine) => machines.right = Some(machine.tables(&self.classes, !by_hand)),
                }
            }
        }
        if let Some(ShortCuts { direct, spans, .. }) = short_cuts {
            let paths = [direct.as_ref().map(|_| "direct"), spans.as_ref().map(|_| "spans")];
            let paths: Vec<_> = paths.into_iter().flatten().collect();
            self.note("fast paths", if paths.is_empty() { "none".to_owned() } else { paths.join(", ") });
            (machines.direct, machines.spans) = (direct, spans);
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
