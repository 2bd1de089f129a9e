//! Checks feature structures on the packed forest, after syntax.
//!
//! [`tables`] says what the compiler provides, [`states`] unifies one slot at a time, and [`refine`] does so over
//! the whole forest.

mod clash;
mod heap;
mod lexicon;
mod pool;
mod refine;
mod shape;
mod states;
mod tables;
mod view;

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

pub use self::clash::Clash;
use self::refine::{Refiner, Scratch};
pub use self::view::Features;
use crate::error::{Cause, Error};
use crate::graph::Graph;
use crate::limits::{Limits, Meter};
use crate::sentence::Sentence;

pub(crate) mod exports {
    pub use super::Unifier;
    pub use super::heap::{Cell, Conflict, Heap, Value};
    pub use super::tables::{FeatureTables, Side, StepKind};
}

/// The code that checks features. Only a grammar that has some names it, so no other links it.
#[derive(Clone, Copy, Debug)]
pub struct Unifier(fn() -> Box<dyn Check>);

impl Unifier {
    /// The only one.
    pub const NEW: Self = Self(|| Box::new(Scratch::default()));

    pub(crate) fn start(self) -> Box<dyn Check> {
        self.0()
    }
}

/// A [`Unifier`] with its memory. Every token of a sentence must be located.
pub(crate) trait Check: Send + Sync {
    /// Checks that the features of some derivation unify.
    fn recognize(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<(), Error>;

    /// The forest of the derivations whose features unify.
    fn refine(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<Graph, Error>;
}

impl Check for Scratch {
    fn recognize(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<(), Error> {
        self.check(graph, sentence, meter, false)
    }

    fn refine(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<Graph, Error> {
        self.check(graph, sentence, meter, true)?;
        Ok(self.forest(graph))
    }
}

impl Scratch {
    fn check(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter, write: bool) -> Result<(), Error> {
        let definition = &sentence.definition;
        let tables = definition.features.as_ref().expect("only a grammar with features has a unifier");
        self.states.prepare();
        self.words.clear();
        self.words.extend((0..sentence.len()).map(|position| self.states.word(tables, sentence.lexemes(position))));
        let clash = Refiner::new(tables, graph, meter, self).run(&definition.rules, write).and_then(|dead_end| {
            let Some(dead_end) = dead_end else { return Ok(None) };
            Ok(Some((dead_end.position, Clash::new(definition, tables, &mut self.states, &dead_end, meter)?)))
        });
        match clash {
            Ok(None) => Ok(()),
            Ok(Some((position, clash))) => Err(Error::new(sentence, position as usize, Cause::Clash(clash))),
            Err(limit) => Err(Error::limit(sentence, sentence.len(), limit, meter.limits())),
        }
    }
}

/// The distinct structures that the root of a forest's derivations can have, in the order of their text.
pub(crate) fn of_root(
    graph: impl FnOnce() -> Graph,
    sentence: &Sentence,
    limits: &Limits,
) -> Result<Vec<Features>, Error> {
    let Some(tables) = &sentence.definition.features else { return Ok([Features::empty()].into()) };
    let mut scratch = Scratch::default();
    scratch.check(&graph(), sentence, &mut Meter::new(limits, None), false)?;
    let graphs = scratch.ends().flat_map(|end| scratch.states.graphs(end));
    let mut all: Vec<_> = graphs.map(|graph| Features::new(tables, graph)).collect();
    all.sort_by_cached_key(ToString::to_string);
    Ok(all)
}
