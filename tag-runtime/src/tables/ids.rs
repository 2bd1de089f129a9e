//! The numbers by which tables refer to things.

use super::{Describe, Field, Literal};

/// Declares ids, each of which is a [`Field`].
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            /// Its place in a table that has something for each.
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Field for $name {
            #[inline(always)]
            fn encode(self) -> u32 {
                self.0
            }

            #[inline(always)]
            fn decode(entry: u32) -> Self {
                Self(entry)
            }
        }

        impl Describe for $name {
            fn describe(&self) -> Literal<'_> {
                Literal::Id(stringify!($name), self.0)
            }
        }
    )*};
}

ids! {
    /// A word, a range of characters or a pattern.
    Lexeme;
    /// A set of lexemes, or the end of input.
    Terminal;
    /// What a forest records: a rule of a LIG, a transition of a hand-written automaton, or a variant of a tree.
    Label;
    /// A stack symbol.
    Symbol;
    /// An element of an index list.
    Index;
    /// A state of the direct run.
    State;
    /// The tokens that match the same terminals, which the direct run need not tell apart.
    Sort;
    /// What an item of the chart is of.
    Phrase;
    /// A slot of some trees, as the unifier sees it.
    StageId;
}

impl Terminal {
    /// The end of input, which no token matches.
    pub const END: Self = Self(0);
}

impl Label {
    /// In a TAG, the label of a site at which nothing adjoins.
    pub(crate) const NO_ADJUNCTION: Self = Self(0);

    #[inline]
    pub(crate) fn of_variant(variant: u32) -> Self {
        Self(variant + 1)
    }
}
