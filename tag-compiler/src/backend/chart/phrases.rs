//! The grammar of the chart, before it is numbered and written as tables.

use tag_runtime::__private::{Join, Phrase, PhraseKind};

use super::terms::{GuardId, TermId};
use crate::collections::Map;
use crate::ids::{IdVec, impl_id};
use crate::model::TerminalId;

impl_id!(Phrase);

pub(super) struct Definition {
    pub(super) kind: PhraseKind,
    pub(super) joins: Vec<Join>,
    pub(super) guard: Option<GuardId>,
    /// The term of which it is a part, unless it is a leaf or an approach.
    pub(super) term: Option<TermId>,
}

impl Definition {
    pub(super) fn is_silent(&self) -> bool {
        matches!(self.kind, PhraseKind::Nothing | PhraseKind::Hole | PhraseKind::Label(_) | PhraseKind::Silent)
    }
}

#[derive(Default)]
pub(super) struct Phrases {
    pub(super) all: IdVec<Phrase, Definition>,
    pub(super) start: Option<Phrase>,
    pub(super) empty: Option<Phrase>,
    /// For each guard, the terminals that open it. `None` opens it always.
    pub(super) guards: IdVec<GuardId, Vec<Option<TerminalId>>>,
    leaves: Map<PhraseKind, Phrase>,
}

impl Phrases {
    pub(super) fn fresh(&mut self, kind: PhraseKind, guard: Option<GuardId>) -> Phrase {
        self.all.push(Definition { kind, joins: Vec::new(), guard, term: None })
    }

    /// The one phrase of a kind that has no joins.
    pub(super) fn leaf(&mut self, kind: PhraseKind) -> Phrase {
        let leaf = Definition { kind, joins: Vec::new(), guard: None, term: None };
        *self.leaves.entry(kind).or_insert_with(|| self.all.push(leaf))
    }

    pub(super) fn joins(&self) -> impl Iterator<Item = Join> {
        self.all.iter().flat_map(|phrase| phrase.joins.iter().copied())
    }

    /// The phrase that spans all before the gap of this one, unless the gap comes first.
    pub(super) fn approach(&self, phrase: Phrase) -> Option<Phrase> {
        match self.all[phrase].kind {
            PhraseKind::Gapped { approach } | PhraseKind::BeforeGap(approach) => Some(approach),
            _ => None,
        }
    }
}
