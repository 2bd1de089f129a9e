//! The grammar of the chart: phrases with at most one gap, and the joins that make them of two others.
//!
//! The compiler has taken out all that can be empty. A phrase spans at least one token, or else never any, and one
//! with a gap has at least one token on each side of it.

use super::{Field, Label, Phrase, Rows, Table, Terminal, Wide, records, tables};

tables! {
    /// A TAG or a LIG, as the chart reads it.
    pub struct ChartTables {
        /// The sentences that are not empty, if there are any.
        pub start: Option<Phrase>,
        /// The empty sentence, if it is one.
        pub empty: Option<Phrase>,
        /// What each phrase is.
        pub phrases: Table<PhraseFacts>,
        /// For each phrase, the joins that make it.
        pub joins: Rows<Join>,
        /// For each phrase, the joins that cost nothing until a sentence has it.
        pub heads: Rows<Join>,
        /// For each terminal, its phrase.
        pub leaves: Table<Option<Phrase>>,
        /// For each terminal, the guards that it opens. [`Terminal::END`] has those that are always open.
        pub guards: Rows<Phrase>,
        /// The sets of lookahead bits that [`PhraseFacts`] name.
        pub neighbours: Wide,
        /// The silent phrases come first. This has an `f64` for each: the least cost of its derivations.
        pub costs: Wide,
        /// Whether a cycle might lower a cost each time round. If so, `costs` mean nothing.
        pub may_rise: bool,
        /// For each label of a TAG, its slots in the order in which the forest spells them, each by its rank in
        /// preorder. A LIG has no rows.
        pub slots: Rows,
        /// For each of those rows, whether the tree is chained, so that the slot of its root is not among them.
        pub chained: Table<bool>,
    }
}

impl ChartTables {
    #[inline]
    pub(crate) fn kind(&self, phrase: Phrase) -> PhraseKind {
        self.phrases.get(phrase.index()).kind
    }

    #[inline]
    pub(crate) fn cost(&self, silent: Phrase) -> f64 {
        f64::from_bits(self.costs.get(silent.index()))
    }
}

records! {
    /// What is known of a phrase before any input.
    pub struct PhraseFacts {
        /// What it is made of.
        pub kind: PhraseKind,
        /// Without a gap: it is above that of each phrase of which it is a [`Form::Unit`], unless they lie on a cycle.
        ///
        /// With a gap: it is shared by the phrases that can each begin with the others.
        pub rank: u32,
        /// Its entry in `neighbours` for the token before it.
        pub before: u32,
        /// The same for the token after it.
        pub after: u32,
    }

    /// One way to make `target` of two phrases.
    pub struct Join {
        /// The phrase that it makes.
        pub target: Phrase,
        /// How the two lie in the input.
        pub form: Form,
        /// The first operand.
        pub left: Phrase,
        /// The second.
        pub right: Phrase,
        /// How they lie in the forest.
        pub spelling: Spelling,
    }
}

/// What a phrase is. The first four are *silent*: they span no tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PhraseKind {
    /// It spells nothing.
    Nothing,
    /// It spells the hole that a filler fills.
    Hole,
    /// It spells this label.
    Label(Label),
    /// Its joins make it of silent phrases.
    Silent,
    /// One token.
    Terminal(Terminal),
    /// Its joins make it, without a gap.
    Solid,
    /// Its joins make it, with a gap. Its *approach* spans all that it can have before the gap.
    Gapped {
        /// A solid phrase or a terminal.
        approach: Phrase,
    },
    /// This phrase, and then a gap.
    BeforeGap(Phrase),
    /// A gap, and then this phrase.
    AfterGap(Phrase),
    /// It spans nothing and is no operand, but heads the joins of subtrees that only some words need.
    Guard,
}

impl Field for PhraseKind {
    fn encode(self) -> u32 {
        let (kind, operand) = match self {
            Self::Nothing => (0, 0),
            Self::Hole => (0, 1),
            Self::Silent => (0, 2),
            Self::Guard => (0, 3),
            Self::Solid => (1, 0),
            Self::Label(label) => (2, label.0),
            Self::Terminal(terminal) => (3, terminal.0),
            Self::Gapped { approach } => (4, approach.0),
            Self::BeforeGap(phrase) => (5, phrase.0),
            Self::AfterGap(phrase) => (6, phrase.0),
        };
        operand << 3 | kind
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            0 => [Self::Nothing, Self::Hole, Self::Silent, Self::Guard][operand as usize & 3],
            1 => Self::Solid,
            2 => Self::Label(Label(operand)),
            3 => Self::Terminal(Terminal(operand)),
            4 => Self::Gapped { approach: Phrase(operand) },
            5 => Self::BeforeGap(Phrase(operand)),
            _ => Self::AfterGap(Phrase(operand)),
        }
    }
}

/// How the operands of a [`Join`] lie in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Form {
    /// Both are silent.
    Silent,
    /// The right is silent.
    Unit,
    /// One after the other, and neither has a gap.
    Pair,
    /// One after the other, and the right has a gap.
    Prefix,
    /// One after the other, and the left has a gap.
    Suffix,
    /// The right fills the gap of the left, and may have one of its own.
    Wrap,
    /// The gap of the left is empty, and the right is silent.
    WrapSilent,
}

/// Unlike `ranked!`, this and [`Spelling`] mask the entry, so that the chart reads a join without a check of bounds.
impl Field for Form {
    fn encode(self) -> u32 {
        self as u32
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        use Form::*;
        [Silent, Unit, Pair, Prefix, Suffix, Wrap, WrapSilent, WrapSilent][entry as usize & 7]
    }
}

/// How the operands of a [`Join`] lie in an edge of the forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Spelling {
    /// The left, and then the right.
    InOrder,
    /// The right, and then the left.
    Reversed,
    /// The left, with the right in its hole.
    RightFills,
    /// The right, with the left in its hole.
    LeftFills,
}

impl Field for Spelling {
    fn encode(self) -> u32 {
        self as u32
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        [Self::InOrder, Self::Reversed, Self::RightFills, Self::LeftFills][entry as usize & 3]
    }
}
