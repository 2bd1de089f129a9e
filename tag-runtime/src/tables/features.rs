//! The features of a grammar, compiled.
//!
//! Each tree is a sequence of *steps*, one for each slot. A step's *pattern* is a graph whose roots are, in order:
//!
//! 1. its *inputs*: the values that earlier steps share with this or later ones;
//! 2. its *ports*, which unify with what fills the slot;
//! 3. its *outputs*, the next pattern's inputs. Those of a tree's last pattern are its *interface*: the top of its
//!    root, and the bottom of its foot if it has one.
//!
//! So only the values that still matter are carried from slot to slot.
//!
//! A *lexical graph* holds the equations of an entry or a form. Its root is a structure whose features are
//! [`Side`]s; a form speaks of node 0. One that contradicts itself has two roots, which conflict.

use alloc::vec::Vec;

use super::{Rows, Strings, Table, tables};

tables! {
    /// All that is needed to check features.
    pub struct FeatureTables {
        /// The names of features.
        pub names: Strings,
        /// The names of atoms.
        pub atoms: Strings,
        /// Patterns and lexical graphs.
        pub graphs: Rows,
        /// For each label, its first step. Label 0 has that of the start, a lone substitution site.
        pub first_steps: Table,
        /// For each step, [`StepKind::with`] its pattern.
        pub steps: Table,
        /// For each step, its node.
        pub step_nodes: Table,
        /// For each step, a label of its tree.
        pub step_labels: Table,
        /// For each lexeme, its row of `forms`. Lexemes that behave alike share one, as do lemmas.
        pub words: Table,
        /// Records of a lemma and a lexical graph.
        pub forms: Rows<[u32; 2]>,
        /// For each lemma, the entries in which it comes first: records of a row of `selections` and one of `partners`.
        pub entries: Rows<[u32; 2]>,
        /// Sorted records of a step and the entry's lexical graph there. Row 0 serves [`StepKind::Begin`].
        pub selections: Rows<[u32; 2]>,
        /// The lemmas of an entry after its first, in the order of the anchors.
        pub partners: Rows,
    }
}

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// An adjunction site. The ports are its top and bottom.
    Adjoin,
    /// A substitution site, which is the port.
    Substitute,
    /// A terminal leaf. It has no pattern.
    Skip,
    /// An anchor before the last: its word is kept for later. It has no pattern.
    Keep,
    /// The last anchor. There is a port for the entry, and one for the form of each word.
    LookUp,
    /// The first step of a tree that looks up no word. It has no slot, and one port, for the entry.
    Begin,
    /// After the last slot.
    End,
}

impl StepKind {
    /// The entry of [`FeatureTables::steps`] for this kind and pattern.
    #[inline]
    pub fn with(self, pattern: u32) -> u32 {
        pattern << 3 | self as u32
    }
}

/// The top or bottom of a node, as a feature in a lexical graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Side(pub u32);

impl Side {
    /// The structure of the tree as a whole.
    pub const TREE: Self = Self(0);

    /// The top of a node.
    pub fn top(node: u32) -> Self {
        Self(2 * node + 1)
    }

    /// The bottom of a node.
    pub fn bottom(node: u32) -> Self {
        Self(2 * node + 2)
    }

    /// The node. That of the tree as a whole is its root.
    pub fn node(self) -> u32 {
        self.0.saturating_sub(1) / 2
    }

    /// What a form means by this side when it fills `anchor`.
    pub fn moved_to(self, anchor: u32) -> Self {
        if self == Self::TREE { self } else { Self(self.0 + 2 * anchor) }
    }
}

/// An index into [`FeatureTables::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step(pub(crate) u32);

impl Step {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl FeatureTables {
    #[inline]
    pub(crate) fn kind(&self, step: Step) -> StepKind {
        use StepKind::{Adjoin, Begin, End, Keep, LookUp, Skip, Substitute};
        [Adjoin, Substitute, Skip, Keep, LookUp, Begin, End, End][self.steps.at(step.index()) & 7]
    }

    #[inline]
    pub(crate) fn pattern(&self, step: Step) -> u32 {
        self.steps.get(step.index()) >> 3
    }

    /// The names of some atoms, in alphabetical order.
    pub(crate) fn atom_names(&self, atoms: &[u32]) -> Vec<&str> {
        let mut names: Vec<_> = atoms.iter().map(|&atom| self.atoms.get(atom as usize)).collect();
        names.sort_unstable();
        names
    }
}
