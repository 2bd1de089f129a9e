//! From a checked item to the tables of its automata.

mod cfg;
mod classes;
mod convert;
mod emit;
mod grammar;
mod lists;
mod lower;
mod merge;
mod normal;
mod purity;
mod shapes;
mod strategy;
mod trim;

use std::borrow::Cow;

pub use convert::{Target, convert};
pub(crate) use emit::emit_engine;
use tag_runtime::__private::{LrTables, Machines};

use self::classes::Classes;
use self::grammar::Grammar;
use self::lower::left::{LeftMachine, epda_as_l_lia};
use self::lower::right::RightMachine;
use self::normal::Normal;
use self::shapes::Shapes;
use self::strategy::Direction;
use self::strategy::l_lia::Origin;
use crate::diagnostic::Diagnostic;
use crate::limits::{Exceeded, Limit};
use crate::model::{Automaton, Body, Item, Strategy, SymbolId, Transitions};

/// The automata of one item.
pub(crate) struct Built {
    pub(crate) machines: Machines,
    /// Names and values for `tagc check`: sizes, and whether the grammar was pure.
    pub(crate) facts: Vec<(&'static str, String)>,
}

/// Gives `None` only after adding an error.
pub(crate) fn build(item: &Item, diagnostics: &mut Vec<Diagnostic>) -> Option<Built> {
    let mut passes = Passes::new(item, diagnostics);
    let machines = passes.machines();
    let facts = passes.facts;
    machines.map(|machines| Built { machines, facts }).map_err(|error| diagnostics.push(error)).ok()
}

/// The name of each stack symbol in the tables of an automaton.
pub(crate) fn symbol_names(automaton: &Automaton) -> Vec<String> {
    match Lowered::of(automaton) {
        Lowered::Left(machine) => machine.names(automaton),
        Lowered::Right(machine) => machine.names.to_vec(),
    }
}

/// A trimmed grammar, with its shapes if it is a TAG.
struct Trimmed {
    grammar: Grammar,
    shapes: Option<Shapes>,
}

enum Source<'a> {
    Grammar(Box<Trimmed>),
    Automaton(&'a Automaton),
}

/// What a strategy makes.
enum Made<'a> {
    Automaton(Cow<'a, Automaton>),
    Lr(Box<LrTables>),
}

struct Passes<'a> {
    item: &'a Item,
    classes: Classes<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    facts: Vec<(&'static str, String)>,
}

impl<'a> Passes<'a> {
    fn new(item: &'a Item, warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self { item, classes: Classes::of(item), warnings, facts: Vec::new() }
    }

    /// Trims the grammar, applies its strategy, and lowers the automaton to tables.
    fn machines(&mut self) -> Result<Machines, Diagnostic> {
        let machines = match (self.source()?, self.item.header.strategy) {
            (Source::Grammar(trimmed), None) => self.fastest(*trimmed),
            (source, _) => self.make(source).map(|made| self.lower(made, None)),
        };
        machines.map_err(|limit| self.exceeded(limit))
    }

    /// The L-LIA, and whichever short cuts the grammar allows.
    fn fastest(&mut self, mut trimmed: Trimmed) -> Result<Machines, Exceeded> {
        let Trimmed { grammar, shapes } = &mut trimmed;
        let terminals = self.terminals();
        let direct = lower::direct::tables(grammar, terminals);
        let spans = shapes.as_ref().map(|shapes| lower::spans::tables(shapes, grammar, terminals));
        let merged_start = shapes.as_ref().and_then(|shapes| merge::add_merged(shapes, grammar));
        let made = self.apply(Strategy::LLia, &trimmed)?;
        let machines = Machines { direct, spans, ..self.lower(made, merged_start) };
        let paths = [machines.direct.as_ref().map(|_| "direct"), machines.spans.as_ref().map(|_| "spans")];
        let paths: Vec<_> = paths.into_iter().flatten().collect();
        self.note("fast paths", if paths.is_empty() { "none".to_owned() } else { paths.join(", ") });
        Ok(machines)
    }

    /// How many terminals the runtime has: the end of input is one.
    fn terminals(&self) -> usize {
        self.item.alphabet.terminals.len() + 1
    }

    fn note(&mut self, name: &'static str, value: impl ToString) {
        self.facts.push((name, value.to_string()));
    }

    fn exceeded(&self, limit: Exceeded) -> Diagnostic {
        limit.at(self.item.header.name.place)
    }

    fn source(&mut self) -> Result<Source<'a>, Diagnostic> {
        let header = &self.item.header;
        Ok(Source::Grammar(Box::new(match &self.item.body {
            Body::Automaton(automaton) => return Ok(Source::Automaton(automaton)),
            Body::Lig(lig) => {
                self.note("rules", lig.rules.len());
                Trimmed { grammar: trim::trim_lig(lig, header, self.warnings)?, shapes: None }
            }
            Body::Tag(tag) => {
                let shapes = Shapes::of(tag, &trim::trim_tag(tag, header, self.warnings)?);
                self.note("trees", tag.trees.len());
                self.note("trees with their anchors", tag.variants.len());
                self.note("distinct subtrees", shapes.shapes.len());
                Trimmed { grammar: shapes.to_grammar(), shapes: Some(shapes) }
            }
        })))
    }

    fn make(&mut self, source: Source<'a>) -> Result<Made<'a>, Exceeded> {
        match source {
            Source::Automaton(automaton) => Ok(Made::Automaton(Cow::Borrowed(automaton))),
            Source::Grammar(trimmed) => self.apply(self.item.header.strategy.unwrap_or(Strategy::LLia), &trimmed),
        }
    }

    fn apply(
        &mut self,
        strategy: Strategy,
        trimmed @ Trimmed { grammar, shapes }: &Trimmed,
    ) -> Result<Made<'a>, Exceeded> {
        let limits = &self.item.header.limits;
        let direction = match strategy {
            Strategy::EpdaTopDown | Strategy::Sd2saTopDown => Direction::TopDown,
            Strategy::EpdaEarley | Strategy::Sd2saEarley => Direction::Earley,
            _ => Direction::BottomUp,
        };
        let automaton = match (strategy, shapes) {
            (Strategy::LLia, _) => strategy::l_lia::build(&self.pure(trimmed)?, self.origin()),
            (Strategy::RLia, _) => strategy::r_lia::build(&Normal::of(grammar)),
            (Strategy::Lr, Some(shapes)) => {
                return Ok(Made::Lr(strategy::lr::build(shapes, grammar, &self.classes, limits)?.into()));
            }
            (Strategy::EpdaTopDown | Strategy::EpdaEarley | Strategy::EpdaBottomUp, Some(_)) => {
                strategy::epda::build(grammar, direction)
            }
            (_, Some(_)) => strategy::sd2sa::build(grammar, direction, true),
            (Strategy::Sd2saBottomUp, None) => {
                strategy::sd2sa::build(&Normal::of(grammar).to_grammar(), direction, false)
            }
            (Strategy::Sd2saTopDown | Strategy::Sd2saEarley, None) => {
                strategy::sd2sa::build(&self.pure(trimmed)?.to_grammar(), direction, false)
            }
            (_, None) => unreachable!("the reader refuses this strategy for a LIG"),
        };
        limits.check(Limit::Transitions, automaton.transitions.len())?;
        Ok(Made::Automaton(Cow::Owned(automaton)))
    }

    fn origin(&self) -> Origin {
        match &self.item.body {
            Body::Tag(tag) if tag.features.is_some() => Origin::TagWithFeatures,
            Body::Tag(_) => Origin::Tag,
            _ => Origin::Lig,
        }
    }

    /// The grammar in normal form, transformed if it is not pure. That of a trimmed TAG always is.
    fn pure(&mut self, trimmed: &Trimmed) -> Result<Normal, Exceeded> {
        let normal = Normal::of(&trimmed.grammar);
        let purified = if trimmed.shapes.is_some() { None } else { purity::purify(&normal, &self.item.header.limits)? };
        self.note("pure", if purified.is_some() { "no" } else { "yes" });
        if let Some(purified) = &purified {
            self.note(
                "productions before and after the purity transform",
                format!("{}, {}", normal.productions.len(), purified.productions.len()),
            );
        }
        Ok(purified.unwrap_or(normal))
    }

    /// A run that builds no forest begins with `merged_start`, if there is one.
    fn lower(&mut self, made: Made, merged_start: Option<SymbolId>) -> Machines {
        let (holes, by_hand) = (self.origin() == Origin::Lig, matches!(self.item.body, Body::Automaton(_)));
        let mut machines = Machines {
            terminals: self.terminals(),
            classes: self.classes.table(),
            holes,
            correct_prefix: !by_hand && self.item.header.strategy.is_none_or(Strategy::has_exact_errors),
            ..Machines::default()
        };
        match made {
            Made::Lr(tables) => {
                self.note("LR states", tables.predictions.len());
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
        machines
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
