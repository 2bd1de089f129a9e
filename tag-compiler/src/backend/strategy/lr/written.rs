//! Writes out the R-LIA whose transitions the runtime computes from an LR table.

use tag_runtime::__private::{
    Filter, Lr, LrIndex, LrKey, LrLetter, LrSymbol, LrWalk, Machines, RightAutomaton, RightMove,
};

use crate::backend::strategy::Builder;
use crate::collections::{Gather, Map};
use crate::ids::{Id, IdVec, Interner};
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{Automaton, Heir, IndexId, RightForm, SymbolId, Transitions};
use crate::numbering::model_terminal;

/// The symbols that meet in pops with one key.
#[derive(Default)]
struct Meeting {
    lowers: Vec<SymbolId>,
    /// The upper symbol, the heir and the named target of each pop.
    pops: Vec<(SymbolId, Heir, LrSymbol)>,
}

struct Writer<'a> {
    machines: &'a Machines,
    builder: Builder<RightForm>,
    symbols: Interner<SymbolId, LrSymbol>,
    indices: Interner<IndexId, LrIndex>,
    meetings: Map<(u32, LrKey), Meeting>,
}

pub(in crate::backend) fn write_out(machines: &Machines, limits: &Limits) -> Result<Automaton, Exceeded> {
    let (builder, symbols, indices, meetings) =
        (Builder::new(IdVec::default()), Interner::default(), Interner::default(), Map::default());
    let mut writer = Writer { machines, builder, symbols, indices, meetings };
    let ends = Lr::start_and_end(machines).map(|symbol| writer.symbol(symbol));
    let (mut symbols, mut indices, mut tried) = (0, 0, 0);
    // Each symbol is tried with each index once, whichever is found last.
    while symbols < writer.symbols.len() || indices < writer.indices.len() {
        if indices < writer.indices.len() {
            (0..symbols).for_each(|symbol| writer.takes(SymbolId::new(symbol), IndexId::new(indices)));
            (indices, tried) = (indices + 1, tried + symbols);
        } else {
            writer.moves(SymbolId::new(symbols));
            (0..indices).for_each(|index| writer.takes(SymbolId::new(symbols), IndexId::new(index)));
            (symbols, tried) = (symbols + 1, tried + indices);
        }
        limits.check(Limit::Transitions, writer.builder.len().max(tried / TRIES_PER_TRANSITION))?;
    }
    let indices = (0..indices).map(|index| format!("node{index}")).gather();
    Ok(writer.builder.finish(indices, ends, Transitions::RLia))
}

/// Most tries give no transition, so time needs a bound of its own.
const TRIES_PER_TRANSITION: usize = 16;

impl Writer<'_> {
    fn symbol(&mut self, symbol: LrSymbol) -> SymbolId {
        let known = self.symbols.len();
        let id = self.symbols.intern(symbol);
        if id.index() == known {
            self.builder.symbol(match symbol {
                LrSymbol::State { below, state, .. } => format!("q{state}_on{below}"),
                LrSymbol::Above(state) => format!("above{state}"),
                LrSymbol::Walk(LrWalk { below, variant, at, first }) => {
                    let letters = &self.machines.lr.as_ref().expect("only an LR table is written out").letters;
                    let is_subtree = matches!(letters.get(first as usize - 1), LrLetter::Open(_));
                    format!("{}{variant}_at{at}_on{below}", if is_subtree { "subtree" } else { "tree" })
                }
                LrSymbol::Accept => "Final".to_owned(),
            });
        }
        id
    }

    fn takes(&mut self, from: SymbolId, index: IndexId) {
        if let Some((to, _)) = Lr::adjoin(self.machines, self.symbols[from], self.indices[index]) {
            let to = self.symbol(to);
            self.builder.add(RightForm::Swap { from, take: Some(index), put: None, to });
        }
    }

    fn moves(&mut self, from: SymbolId) {
        let (machines, mut moves) = (self.machines, Vec::new());
        Filter::blind(machines, |filter| Lr::TABLES.transitions(machines, filter, self.symbols[from], &mut moves));
        for action in moves {
            match action {
                RightMove::Keep { to, read, .. } => {
                    let (to, read) = (self.symbol(to), read.map(model_terminal));
                    self.builder.add_with(RightForm::Swap { from, take: None, put: None, to }, read, None);
                }
                RightMove::Put { to, index, .. } => {
                    let (to, put) = (self.symbol(to), Some(self.indices.intern(index)));
                    self.builder.add(RightForm::Swap { from, take: None, put, to });
                }
                RightMove::Push { lower, upper, .. } => {
                    let upper = self.symbol(upper);
                    self.builder.add(RightForm::Push { from, lower: from, upper });
                    let meeting = self.meetings.entry(Lr::key(lower)).or_default();
                    meeting.lowers.push(from);
                    meeting.pops.clone().into_iter().for_each(|pop| self.pop(from, pop));
                }
                RightMove::Pop { lower, lower_inherits, to, .. } => {
                    let pop = (from, if lower_inherits { Heir::Lower } else { Heir::Upper }, to);
                    let meeting = self.meetings.entry(lower).or_default();
                    meeting.pops.push(pop);
                    meeting.lowers.clone().into_iter().for_each(|lower| self.pop(lower, pop));
                }
            }
        }
    }

    fn pop(&mut self, lower: SymbolId, (upper, heir, named): (SymbolId, Heir, LrSymbol)) {
        let to = self.symbol(Lr::pop_target(self.symbols[lower], named));
        self.builder.add(RightForm::Pop { lower, upper, heir, take: None, put: None, to });
    }
}
