//! All that a parser needs of its grammar.

use alloc::sync::Arc;

use super::Engine;
use crate::input::Lookup;
use crate::tables::{Definition, Handle};
use crate::unify::Unifier;

/// Tables, and the code that runs them. Generated code names only the code that it needs.
#[derive(Clone, Debug)]
pub struct Program {
    /// The tables.
    pub definition: Handle,
    /// The code of the engines.
    pub engine: Engine,
    /// The way from text to terminals.
    pub lookup: Lookup,
    /// The check of features, if there are any.
    pub unifier: Option<Unifier>,
}

impl Program {
    /// The program for tables in memory.
    pub fn for_tables(definition: Arc<Definition>) -> Self {
        let engine = Engine::for_tables(&definition.machines);
        let unifier = definition.features.as_ref().map(|_| Unifier::NEW);
        Self { definition: Handle::Shared(definition), engine, lookup: Lookup::Tables, unifier }
    }
}
