//! Why the unifier left no derivation.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::heap::Value;
use crate::forest::Event;
use crate::input::Sentence;
use crate::limits::Limit;
use crate::tables::Label;

pub(crate) enum Fault {
    /// `position` is the first token of what did not fit.
    Clash {
        position: usize,
        mismatch: Mismatch,
    },
    Limit(Limit),
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Two values that do not unify, and the node of a tree at which they met.
#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(crate) tree: Label,
    pub(crate) node: u32,
    pub(crate) meeting: Meeting,
    pub(crate) path: Vec<u32>,
    /// That of the tree, and that of what it met.
    pub(crate) values: [Value; 2],
    pub(crate) witness: Arc<Witness>,
}

/// The derivation in which values met.
pub(crate) struct Witness {
    pub(crate) sentence: Arc<Sentence>,
    pub(crate) events: Vec<Event>,
    /// Where the tree stands among the events.
    pub(crate) tree: usize,
}

/// What a node's features met.
#[derive(Clone, Copy)]
pub(crate) enum Meeting {
    Substituted(Label),
    Adjoined {
        tree: Label,
        at_foot: bool,
    },
    OwnBottom,
    Entry,
    Form,
    /// The equations of the tree, or of an entry without words, before any slot.
    Itself,
    Start,
}
