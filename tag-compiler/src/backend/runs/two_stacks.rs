//! The grammar of an SD-2SA.
//!
//! A level begins in write mode and ends in erase mode, with as many indices as it began with. So one list can stand
//! for both, with a pair at each height: the index that is there on the way up, and the one on the way down.

use super::{Converted, Groups, Productions, group, reading};
use crate::backend::grammar::Grammar;
use crate::collections::Gather;
use crate::ids::{Id, Interner};
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{Automaton, ChildKind, IndexId, Indexed, Mark, Mode, Sd2saForm, SymbolId, Transition};

/// The rest of a level, which is to end as `last`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rest {
    mode: Mode,
    symbol: SymbolId,
    last: SymbolId,
    has_indices: bool,
}

impl Rest {
    /// In erase mode no transition looks at an index, but one may test that there is none.
    fn has_list(self) -> bool {
        self.has_indices && self.mode == Mode::Write
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    written: IndexId,
    erased: IndexId,
    is_bottom: bool,
}

struct Converter<'a> {
    by_source: Groups<'a, Sd2saForm>,
    erasures: Groups<'a, Sd2saForm>,
    /// `None` derives the empty string from the lists whose pairs are of equal indices, as they are at a turn.
    nonterminals: Interner<SymbolId, Option<Rest>>,
    pairs: Interner<IndexId, Pair>,
    productions: Productions,
}

pub(super) fn convert(
    automaton: &Automaton,
    transitions: &[Transition<Sd2saForm>],
    limits: &Limits,
) -> Result<Converted, Exceeded> {
    let by_source = group(transitions, |form| match *form {
        Sd2saForm::Swap { from: (_, from), .. } | Sd2saForm::Write { from, .. } => Some(from),
        Sd2saForm::Erase { .. } => None,
    });
    let erasures =
        group(transitions, |form| if let Sd2saForm::Erase { lower, .. } = *form { Some(lower) } else { None });
    let (nonterminals, pairs, productions) = Default::default();
    let mut converter = Converter { by_source, erasures, nonterminals, pairs, productions };
    let whole = Rest { mode: Mode::Write, symbol: automaton.start, last: automaton.end, has_indices: false };
    let mut left = converter.nonterminals.intern(Some(whole));
    while left.index() < converter.nonterminals.len() {
        match converter.nonterminals[left] {
            Some(rest) => converter.expand(rest),
            None => converter.turn(left, automaton),
        }
        limits.check(Limit::Transitions, converter.productions.all.len())?;
        left.0 += 1;
    }

    let Converter { nonterminals, pairs, productions, .. } = converter;
    let name = |rest: &Option<Rest>| {
        rest.map_or_else(
            || "Turn".to_owned(),
            |Rest { mode, symbol, last, has_indices }| {
                let (mode, list) =
                    (if mode == Mode::Write { "w" } else { "e" }, if has_indices { "_deep" } else { "" });
                format!("{}_{mode}_to_{}{list}", automaton.symbols[symbol], automaton.symbols[last])
            },
        )
    };
    let index = |pair: &Pair| {
        let [written, erased] = [pair.written, pair.erased].map(|index| &automaton.indices[index]);
        format!("{written}_{erased}{}", if pair.is_bottom { "_first" } else { "" })
    };
    let (nonterminals, indices) = (nonterminals.iter().map(name).gather(), pairs.iter().map(index).gather());
    Ok((Grammar { nonterminals, indices, start: SymbolId(0), productions: productions.all }, productions.uses))
}

impl Converter<'_> {
    /// The nonterminal, with `top` on what it inherits, or alone if that is nothing.
    fn listed(&mut self, rest: Option<Rest>, top: Option<Pair>) -> Indexed {
        let inherits = top.map_or(rest.is_none_or(Rest::has_list), |top| !top.is_bottom);
        let indices = top.map(|top| self.pairs.intern(top)).into_iter().gather();
        Indexed { symbol: self.nonterminals.intern(rest), inherits, indices }
    }

    fn child(&mut self, rest: Rest, top: Option<Pair>) -> Option<ChildKind> {
        Some(ChildKind::Nonterminal(self.listed(Some(rest), top)))
    }

    fn turn(&mut self, symbol: SymbolId, automaton: &Automaton) {
        let heir = Indexed { symbol, inherits: true, indices: Vec::new() };
        for (index, is_bottom) in automaton.indices.ids().flat_map(|index| [(index, false), (index, true)]) {
            let left = self.listed(None, Some(Pair { written: index, erased: index, is_bottom }));
            self.productions.add(left, [(!is_bottom).then(|| ChildKind::Nonterminal(heir.clone()))], [None; 2]);
        }
    }

    fn expand(&mut self, rest: Rest) {
        let left = self.listed(Some(rest), None);
        if rest.mode == Mode::Erase && rest.symbol == rest.last {
            self.productions.add(left.clone(), [], [None; 2]);
        }
        for first in self.by_source.get(&rest.symbol).cloned().unwrap_or_default() {
            match first.form {
                Sd2saForm::Swap { from: (from, _), to: (mode, symbol), at_bottom } if from == rest.mode => {
                    if at_bottom && rest.has_indices {
                        continue;
                    }
                    let turn = (rest.has_list() && mode == Mode::Erase)
                        .then(|| ChildKind::Nonterminal(self.listed(None, None)));
                    let after = self.child(Rest { mode, symbol, ..rest }, None);
                    self.productions.add(left.clone(), [reading(first.read), turn, after], [first.label, None]);
                }
                Sd2saForm::Write { .. } => {
                    for back in self.erasures.get(&rest.symbol).cloned().unwrap_or_default() {
                        self.level(rest, first, back);
                    }
                }
                Sd2saForm::Swap { .. } | Sd2saForm::Erase { .. } => {}
            }
        }
    }

    /// Adds the productions in which a level above is written and erased, if the marks agree.
    fn level(&mut self, rest: Rest, write: &Transition<Sd2saForm>, erase: &Transition<Sd2saForm>) {
        let (Sd2saForm::Write { mark, upper: symbol, .. }, Sd2saForm::Erase { mark: back, upper: last, to, .. }) =
            (write.form, erase.form)
        else {
            return;
        };
        // Each way has the pair that is popped, the one that is pushed, and whether the level above has indices.
        let ways = match (mark, back) {
            (Mark::New(mode), Mark::New(same)) if mode == same && mode == rest.mode => vec![(None, None, false)],
            _ if rest.mode == Mode::Erase => return,
            (Mark::Horizontal, Mark::Horizontal) => vec![(None, None, rest.has_indices)],
            (Mark::Up(written), Mark::Up(erased)) => {
                vec![(None, Some(Pair { written, erased, is_bottom: !rest.has_indices }), true)]
            }
            (Mark::Down(written), Mark::Down(erased)) if rest.has_indices => {
                [false, true].map(|is_bottom| (Some(Pair { written, erased, is_bottom }), None, !is_bottom)).into()
            }
            _ => return,
        };
        let mode = if let Mark::New(mode) = mark { mode } else { Mode::Erase };
        for (popped, pushed, has_indices) in ways {
            let left = self.listed(Some(rest), popped);
            let above = self.child(Rest { mode: Mode::Write, symbol, last, has_indices }, pushed);
            let right =
                [reading(write.read), above, reading(erase.read), self.child(Rest { mode, symbol: to, ..rest }, None)];
            self.productions.add(left, right, [write.label, erase.label]);
        }
    }
}
