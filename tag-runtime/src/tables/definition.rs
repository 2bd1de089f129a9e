//! All that a parser knows of its grammar.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Deref;

use super::{Categories, FeatureTables, Machines, Rules, Vocabulary, tables};

tables! {
    /// The tables of one grammar.
    pub struct Definition {
        /// The automata.
        pub machines: Machines,
        /// How tokens become terminals.
        pub vocabulary: Vocabulary,
        /// Present if there are too many words for a message.
        pub categories: Option<Categories>,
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
