//! Classes of terminals, which lookahead and LR states do not tell apart.

use tag_runtime::__private::{Table, lookahead_bit};

use crate::cfg::{Cfg, Lookahead};
use crate::collections::Gather;
use crate::ids::{IdVec, Interner, ids};
use crate::model::{Alphabet, Body, Item, NodeKind, SymbolId, TerminalId};

ids! {
    /// One less than the number that the runtime has for a class.
    ClassId;
}

pub(super) struct Classes<'a> {
    alphabet: &'a Alphabet,
    of: IdVec<TerminalId, ClassId>,
    count: usize,
}

impl<'a> Classes<'a> {
    /// A large lexicon has thousands of terminals but few categories, so those at anchors go by the anchor's label.
    pub(super) fn of(item: &'a Item) -> Self {
        let alphabet = &item.alphabet;
        let mut categories = IdVec::<TerminalId, Option<SymbolId>>::filled(None, alphabet.terminals.len());
        if let Body::Tag(tag) = &item.body {
            for variant in tag.variants.iter() {
                let anchors =
                    tag.trees[variant.tree].nodes.iter().filter(|node| matches!(node.kind, NodeKind::Anchor(_)));
                for (node, terminal) in anchors.zip(&variant.anchors) {
                    if let Some(terminal) = *terminal {
                        categories[terminal] = categories[terminal].or(node.kind.label());
                    }
                }
            }
        }
        let mut classes = Interner::default();
        let of = categories.enumerate().map(|(terminal, category)| classes.intern(category.ok_or(terminal))).gather();
        Self { alphabet, of, count: classes.len() }
    }

    /// The runtime's number for the class of a terminal.
    pub(super) fn number(&self, terminal: TerminalId) -> u32 {
        self.of[terminal].0 + 1
    }

    /// The first number that is no class.
    pub(super) fn end(&self) -> u32 {
        self.count as u32 + 1
    }

    pub(super) fn table(&self) -> Table {
        std::iter::once(0).chain(self.of.ids().map(|terminal| self.number(terminal))).collect()
    }

    pub(super) fn lookahead(&self, cfg: &Cfg, starts: &[SymbolId]) -> Lookahead {
        cfg.lookahead(starts, 1 << lookahead_bit(0), |terminal| 1 << lookahead_bit(self.number(terminal)))
    }

    /// Terminals of few words come first, as the least likely to occur.
    pub(super) fn needs(&self, cfg: &Cfg) -> IdVec<SymbolId, Vec<TerminalId>> {
        cfg.needs(|terminal| self.alphabet.terminals[terminal].len())
    }
}
