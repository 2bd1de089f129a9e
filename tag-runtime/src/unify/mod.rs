//! Checks feature structures on the packed forest, after syntax.
//!
//! [`FeatureTables`](crate::tables::FeatureTables) is what the compiler provides, [`states`] unifies one slot at a
//! time, and [`refine`] does so over the whole forest.

mod fault;
mod heap;
mod lexicon;
mod pool;
mod refine;
mod shape;
mod states;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use self::fault::{Fault, Meeting, Mismatch};
pub use self::heap::{Cell, Conflict, Heap, Value};
use self::refine::{Refiner, Scratch};
use crate::forest::Graph;
use crate::input::Sentence;
use crate::limits::Meter;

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
    fn recognize(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<(), Fault>;

    /// The forest of the derivations whose features unify.
    fn refine(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<Graph, Fault>;
}

impl Check for Scratch {
    fn recognize(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<(), Fault> {
        self.check(graph, sentence, meter, false)
    }

    fn refine(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<Graph, Fault> {
        self.check(graph, sentence, meter, true)?;
        Ok(self.forest(graph))
    }
}

impl Scratch {
    fn check(&mut self, graph: &Graph, sentence: &Sentence, meter: &mut Meter, write: bool) -> Result<(), Fault> {
        let definition = &sentence.definition;
        let tables = definition.features.as_ref().expect("only a grammar with features has a unifier");
        self.states.prepare();
        self.words.clear();
        self.words.extend((0..sentence.len()).map(|position| self.states.word(tables, sentence.lexemes(position))));
        let Some(dead_end) = Refiner::new(tables, graph, meter, self).run(&definition.rules, write)? else {
            return Ok(());
        };
        let mismatch = Mismatch::new(tables, &mut self.states, &dead_end, meter)?;
        Err(Fault::Clash { position: dead_end.position as usize, mismatch })
    }
}

/// The distinct structures that the root of a forest's derivations can have, each as a graph for [`Heap::load`].
pub(crate) fn root_structures(graph: &Graph, sentence: &Sentence, meter: &mut Meter) -> Result<Vec<Vec<u32>>, Fault> {
    let mut scratch = Scratch::default();
    scratch.check(graph, sentence, meter, false)?;
    Ok(scratch.ends().flat_map(|end| scratch.states.graphs(end)).map(Vec::from).collect())
}
