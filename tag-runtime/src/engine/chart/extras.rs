//! What the wiring for tagged input adds to the chart's phrases and joins.

use alloc::vec::Vec;

use crate::engine::store::ids;
use crate::input::GuessId;
use crate::tables::{Phrase, Spelling};

ids! {
    ExtraId => Extra;
    TrimId => Trim;
}

/// What one join costs and spells besides its operands.
#[derive(Clone, Copy)]
pub(super) struct Extra {
    pub(super) cost: f64,
    /// For its left and right operand.
    pub(super) trims: [Option<TrimId>; 2],
    pub(super) opening: Option<Opening>,
}

/// A phrase that could only copy the items of another is left out, and that other takes its place as an operand. This
/// is the silent phrase that it would have added.
#[derive(Clone, Copy)]
pub(super) struct Trim {
    pub(super) silent: Phrase,
    pub(super) spelling: Spelling,
    /// What is added before this.
    pub(super) inner: Option<TrimId>,
}

/// What a link spells before the dependent.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub(super) tag: GuessId,
    pub(super) head: Option<GuessId>,
    pub(super) label: Phrase,
}

#[derive(Default)]
pub(super) struct Extras {
    pub(super) all: Vec<Extra>,
    pub(super) trims: Vec<Trim>,
}

impl Extras {
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.trims.clear();
    }

    pub(super) fn add(&mut self, extra: Extra) -> ExtraId {
        let id = ExtraId::next(&self.all);
        self.all.push(extra);
        id
    }

    pub(super) fn add_trim(&mut self, trim: Trim) -> TrimId {
        let id = TrimId::next(&self.trims);
        self.trims.push(trim);
        id
    }
}
