//! From a checked item to the tables of its automata.

mod ambiguity;
mod chart;
mod choose;
mod classes;
mod convert;
mod determinism;
mod direct;
mod grammar;
mod lists;
mod lower;
mod normal;
mod passes;
mod purity;
mod runs;
mod shapes;
mod strategy;
mod trim;
mod unused;

use tag_runtime::__private::Machines;

pub(crate) use self::chart::tagged_tables;
pub use self::convert::{Target, convert};
pub(crate) use self::determinism::{Determinism, determinism};
pub(crate) use self::direct::{Letter, Slr};
pub(crate) use self::lower::{Blueprint, Listing, symbol_names};
use self::passes::{Passes, Source};
use crate::diagnostic::Diagnostic;
use crate::model::{Item, Outward};

/// The automata of one item.
pub(crate) struct Built {
    pub(crate) machines: Machines,
    pub(crate) blueprint: Blueprint,
    /// Names and values for `tagc check`: sizes, and whether the grammar was pure.
    pub(crate) facts: Vec<(&'static str, String)>,
}

/// Trims the grammar, applies its strategy, and lowers the automaton to tables.
pub(crate) fn build(
    item: &Item,
    outward: Option<&Outward>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Built, Diagnostic> {
    let mut passes = Passes::new(item, warnings);
    let source = passes.source()?;
    if let Source::Automaton(automaton) = source {
        runs::check(automaton, &item.header, passes.warnings)?;
    }
    let short_cuts = passes.short_cuts(&source, outward);
    let made = passes.make(source).map_err(|limit| passes.exceeded(limit))?;
    let (machines, blueprint) = passes.lower(made, short_cuts);
    Ok(Built { machines, blueprint, facts: passes.facts })
}
