//! All that a parser knows of its grammar.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Deref;

use crate::engine::{Engine, Machines};
use crate::features::exports::{FeatureTables, Unifier};
use crate::rules::Rules;
use crate::table::tables;
use crate::vocabulary::Vocabulary;

tables! {
    /// The tables of one grammar.
    pub struct Definition {
        /// The automata.
        pub machines: Machines,
        /// How tokens become terminals.
        pub vocabulary: Vocabulary,
        /// How the events of a forest become the user's rules or trees.
        pub rules: Rules,
        /// The feature structures, if there are any.
        pub features: Option<FeatureTables>,
    }
}

/// Lets errors, forests and derivations reach their grammar without a lifetime.
#[derive(Clone)]
pub enum Handle {
    /// Tables in generated code.
    Static(&'static Definition),
    /// Tables in memory.
    Shared(Arc<Definition>),
}

impl Deref for Handle {
    type Target = Definition;

    #[inline]
    fn deref(&self) -> &Definition {
        match self {
            Self::Static(definition) => definition,
            Self::Shared(definition) => definition,
        }
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq::<Definition>(&raw const **self, &raw const **other)
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").finish_non_exhaustive()
    }
}

/// How a piece of text becomes a set of terminals. The functions give it as bits.
#[derive(Clone, Copy, Debug)]
pub enum Lookup {
    /// By the tables of the [`Vocabulary`].
    Tables,
    /// By a generated `match` on the word.
    Word(fn(&str) -> u64),
    /// By a generated `match` on the character.
    Char(fn(char) -> u64),
}

/// Tables, and the code that runs them. Generated code names only the code that it needs.
#[derive(Clone, Debug)]
pub struct Program {
    /// The tables.
    pub definition: Handle,
    /// The tabulators.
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

/// A compiled grammar: an item of `tag_grammar!`, or one that `tag-compiler` holds in memory.
///
/// Use it as a bound, to write code for any grammar. Only those two crates can implement it.
pub trait Grammar {
    #[doc(hidden)]
    fn program(&self) -> Program;
}

/// A grammar whose terminals are words or characters.
#[diagnostic::on_unimplemented(message = "`{Self}` does not read text, but tokens of the type that it declares")]
pub trait ReadsText: Grammar {}

/// A grammar whose terminals are patterns over the token type `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not read tokens of type `{T}`")]
pub trait Reads<T>: Grammar {
    /// Lists the lexemes that the token matches, and gives its terminals as bits if there are at most 64.
    #[doc(hidden)]
    fn classify(token: &T, lexemes: &mut alloc::vec::Vec<u32>) -> u64;
}
