//! A LIG as the passes see it: no actions or places, and labels that say what the user wrote.

use crate::cfg::{Cfg, Element};
use crate::collections::Gather;
use crate::ids::IdVec;
use crate::model::{ChildKind, IndexId, Indexed, Label, Lig, SymbolId};

#[derive(Clone, Debug)]
pub(super) struct Grammar {
    pub(super) nonterminals: IdVec<SymbolId, String>,
    pub(super) indices: IdVec<IndexId, String>,
    pub(super) start: SymbolId,
    pub(super) productions: Vec<Production>,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub(super) left: Indexed,
    pub(super) right: Vec<ChildKind>,
    pub(super) label: Option<Label>,
}

/// `symbol[]`
pub(super) fn bare(symbol: SymbolId) -> Indexed {
    Indexed { symbol, inherits: false, indices: Vec::new() }
}

/// `symbol[..]` or `symbol[.. top]`
pub(super) fn heir(symbol: SymbolId, top: Option<IndexId>) -> Indexed {
    Indexed { symbol, inherits: true, indices: top.into_iter().gather() }
}

impl Grammar {
    pub(super) fn of(lig: &Lig) -> Self {
        let productions = lig.rules.enumerate().map(|(id, rule)| Production {
            left: rule.left.clone(),
            right: rule.right.clone(),
            label: Some(Label(id.0)),
        });
        Self {
            nonterminals: lig.nonterminals.iter().cloned().gather(),
            indices: lig.indices.iter().cloned().gather(),
            start: lig.start,
            productions: productions.gather(),
        }
    }

    /// The grammar without its indices.
    pub(super) fn backbone(&self) -> Cfg {
        let mut cfg = Cfg::new(self.nonterminals.len());
        for production in &self.productions {
            cfg.add(production.left.symbol, production.right.iter().map(Element::from));
        }
        cfg
    }

    pub(super) fn keep(&mut self, useful: impl IntoIterator<Item = bool>) {
        let mut useful = useful.into_iter();
        self.productions.retain(|_| useful.next() == Some(true));
    }
}
