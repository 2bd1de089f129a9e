//! The features of a grammar, compiled.
//!
//! Each tree is a sequence of *stages*, one for each slot. The structures that it has at a stage are a graph whose
//! roots are the stage's *ports*, which unify with what fills the slot, and then the values that later stages share.
//!
//! A *pattern* leads on to the next stage. It is a graph whose roots are those shared values, and then the roots of the
//! next stage. So only the values that still matter are carried from slot to slot, and trees whose remaining patterns
//! are equal share their stages. At its end a tree has its *interface*: the top of its root, the bottom of its foot if
//! it has one, and the bottom of its root if it is chained.
//!
//! A *lexical graph* holds the equations of an entry or a form. Its root is a structure whose features are
//! [`Side`]s; a form speaks of node 0. One that contradicts itself has two roots, which conflict.

use alloc::vec::Vec;

use super::{Rows, StageId, Strings, Table, ranked, records, tables};

tables! {
    /// All that is needed to check features.
    pub struct FeatureTables {
        /// The names of features.
        pub names: Strings,
        /// The names of atoms.
        pub atoms: Strings,
        /// Patterns and lexical graphs.
        pub graphs: Rows,
        /// The stages of all trees.
        pub stages: Table<Stage>,
        /// For each label, the way into its stages in preorder. Label 0 has the start, a lone substitution site.
        pub preorder: Table<Entrance>,
        /// The same for the order of the chart, if there is one.
        pub outward: Table<Entrance>,
        /// For each label, its row of `tree_graphs`. Label 0 has the start. Checking needs neither.
        pub trees: Table,
        /// All the structures of a tree, in the form of a lexical graph.
        pub tree_graphs: Rows,
        /// For each lexeme, its row of `forms`. Lexemes that behave alike share one, as do lemmas.
        pub words: Table,
        /// The analyses of words.
        pub forms: Rows<WordForm>,
        /// For each lemma, the entries in which it comes first.
        pub entries: Rows<LexicalEntry>,
        /// Sorted rows. Row 0 serves [`StageKind::Begin`].
        pub selections: Rows<Selected>,
        /// The lemmas of an entry after its first, in the order of the anchors.
        pub partners: Rows,
    }
}

records! {
    /// A stage, and the pattern that leads to it.
    pub struct Entrance {
        /// A row of `graphs`, unless the stage has no ports and changes nothing.
        pub pattern: Option<u32>,
        /// The stage.
        pub stage: StageId,
    }

    /// One slot of some trees.
    pub struct Stage {
        /// What fills it.
        pub kind: StageKind,
        /// For a stage that takes an entry: the tree, and which of its anchors have words.
        pub plan: u32,
        /// The pattern that leads on from it.
        pub pattern: Option<u32>,
        /// The stage to which it leads.
        pub next: StageId,
    }

    /// One analysis of a word.
    pub struct WordForm {
        /// A row of `entries`.
        pub lemma: u32,
        /// Its lexical graph.
        pub graph: u32,
    }

    /// Lemmas that together anchor some trees.
    pub struct LexicalEntry {
        /// A row of `selections`.
        pub selection: u32,
        /// A row of `partners`.
        pub partners: u32,
    }

    /// A tree that an entry selects.
    pub struct Selected {
        /// See [`Stage::plan`].
        pub plan: u32,
        /// The entry's lexical graph in that tree.
        pub graph: u32,
    }
}

impl StageId {
    /// The stage of a finished tree.
    pub const END: Self = Self(0);
}

ranked! {
    /// What a stage takes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum StageKind {
        /// Nothing more.
        End,
        /// An auxiliary tree, or none. The ports are the top and bottom of the site.
        Adjoin,
        /// An initial tree, or a subtree of the tree itself. The ports meet its interface.
        Substitute,
        /// A terminal leaf, without ports.
        Terminal,
        /// The first word. The ports are for the entry, for the form, and for the lemma of each later word.
        FirstAnchor,
        /// Another word. The ports are for its form and its lemma.
        LaterAnchor,
        /// No slot: it is the first stage of a tree that looks up no word. The one port is for the entry.
        Begin,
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

impl FeatureTables {
    /// The row of `graphs` that has the lexical graph of no equations.
    pub const NO_EQUATIONS: u32 = 0;

    /// The names of some atoms, in alphabetical order.
    pub(crate) fn atom_names(&self, atoms: &[u32]) -> Vec<&str> {
        let mut names: Vec<_> = atoms.iter().map(|&atom| self.atoms.get(atom as usize)).collect();
        names.sort_unstable();
        names
    }
}
