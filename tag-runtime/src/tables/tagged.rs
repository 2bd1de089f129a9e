//! The grammar of the chart for tagged input, in which each phrase belongs to one token's tree.

use super::{ChartTables, Phrase, Rows, Table, Terminal, ranked, records, tables};

tables! {
    /// A TAG, as the chart reads it when each token says which trees it may anchor.
    pub struct TaggedTables {
        /// The phrases and their joins. They are wired from the top down, so nothing says which phrase heads a join.
        /// A join that has its own target as an operand comes after all that do not.
        pub chart: ChartTables,
        /// What each phrase is to the token that it belongs to.
        pub roles: Table<Role>,
        /// For each phrase, whether it adds a list of sisters right beside a like one. The best derivation needs only
        /// the first.
        pub repeats: Table<bool>,
        /// For each of the user's trees, the ways in which a token that is tagged with it can depend on another.
        pub links: Rows<Link>,
        /// The phrase that spells nothing.
        pub nothing: Phrase,
        /// Whether a tree without tokens weighs more than one, so that a part can cost more than the whole.
        pub has_gains: bool,
    }
}

records! {
    /// One way to make a phrase of one token from a phrase of another, its dependent.
    pub struct Link {
        /// What the dependent must match.
        pub terminal: Terminal,
        /// The phrase of the head, whose role is [`Role::Dependents`] or [`Role::Partners`].
        pub target: Phrase,
        /// The phrase of the dependent. It has no items: its joins make those of `target`.
        pub whole: Phrase,
        /// What is spelt before it.
        pub label: Phrase,
    }
}

ranked! {
    /// What a phrase is to the token that it belongs to.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Role {
        /// A part of its tree that does not hold it, or a tree without tokens that is attached to its tree.
        Part,
        /// A part of its tree that holds it.
        Spine,
        /// A part of its tree that ends just before it.
        LeftHalf,
        /// The trees of other tokens that can go to some site. Only links make it.
        Dependents,
        /// A further token of its own tree. Only links make it.
        Partners,
        /// The whole input, which belongs to no token.
        Sentence,
    }
}

impl Role {
    #[inline]
    pub(crate) fn touches_token(self) -> bool {
        matches!(self, Self::Spine | Self::LeftHalf)
    }
}
