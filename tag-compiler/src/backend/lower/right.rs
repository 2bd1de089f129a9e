//! Tables for the right-oriented tabulator.

use tag_runtime::__private::{RightMove, RightTables, RightTake, Rows};

use crate::backend::classes::Classes;
use crate::cfg::{Cfg, Element};
use crate::ids::{Id, IdVec};
use crate::model::{Automaton, Heir, IndexId, RightForm, SymbolId, TerminalId, Transition};
use crate::numbering::{runtime_index, runtime_label, runtime_symbol, runtime_terminal};

/// An R-LIA in the forms of 1999, but that a KEEP may read.
pub(super) struct RightMachine {
    /// What a trace calls each symbol.
    pub(super) names: IdVec<SymbolId, String>,
    transitions: Vec<Transition<RightForm>>,
    start: SymbolId,
    end: SymbolId,
}

impl RightMachine {
    /// Splits each transition that does several things, as those of 1998 may.
    pub(super) fn of(automaton: &Automaton, transitions: &[Transition<RightForm>]) -> Self {
        let mut machine = Self {
            names: automaton.symbols.clone(),
            transitions: Vec::new(),
            start: automaton.start,
            end: automaton.end,
        };
        for &Transition { form, read, label } in transitions {
            let first = machine.transitions.len();
            match form {
                RightForm::Swap { from, take, put, to } => machine.swap(from, take, put, read, to),
                RightForm::Pop { lower, upper, heir, take, put, to } if take.or(put).is_some() => {
                    let between = machine.before(to);
                    machine.add(RightForm::Pop { lower, upper, heir, take: None, put: None, to: between }, read);
                    machine.swap(between, take, put, None, to);
                }
                RightForm::Push { .. } | RightForm::Pop { .. } => machine.add(form, read),
            }
            machine.transitions[first].label = label;
        }
        machine
    }

    fn add(&mut self, form: RightForm, read: Option<TerminalId>) {
        self.transitions.push(Transition { form, read, label: None });
    }

    fn before(&mut self, to: SymbolId) -> SymbolId {
        self.names.push(format!("{}'", self.names[to]))
    }

    fn swap(
        &mut self,
        mut from: SymbolId,
        take: Option<IndexId>,
        put: Option<IndexId>,
        read: Option<TerminalId>,
        last: SymbolId,
    ) {
        let mut steps = vec![(take, None, None), (None, put, None), (None, None, read)];
        steps.retain(|&step| step != (None, None, None));
        let (take, put, read) = steps.pop().unwrap_or_default();
        for (take, put, read) in steps {
            let to = self.before(last);
            self.add(RightForm::Swap { from, take, put, to }, read);
            from = to;
        }
        self.add(RightForm::Swap { from, take, put, to: last }, read);
    }

    pub(super) fn tables(&self, classes: &Classes, labels_lead: bool) -> RightTables {
        let mut moves = IdVec::filled(Vec::new(), self.names.len());
        let mut takes = IdVec::filled(Vec::new(), self.names.len());
        for &Transition { form, read, label } in &self.transitions {
            let (read, label) = (read.map(runtime_terminal), label.map(runtime_label));
            let (from, action) = match form {
                RightForm::Swap { from, take: Some(index), to, .. } => {
                    takes[from].push(RightTake { index: runtime_index(index), to: runtime_symbol(to), label });
                    continue;
                }
                RightForm::Swap { from, put: Some(index), to, .. } => {
                    (from, RightMove::Put { to: runtime_symbol(to), index: runtime_index(index), label })
                }
                RightForm::Swap { from, to, .. } => (from, RightMove::Keep { to: runtime_symbol(to), read, label }),
                RightForm::Push { from, lower, upper } => {
                    (from, RightMove::Push { lower: runtime_symbol(lower), upper: runtime_symbol(upper), read, label })
                }
                RightForm::Pop { lower, upper, heir, to, .. } => (
                    upper,
                    RightMove::Pop {
                        lower: runtime_symbol(lower),
                        lower_inherits: heir == Heir::Lower,
                        to: runtime_symbol(to),
                        read,
                        label,
                    },
                ),
            };
            moves[from].push(action);
        }
        let follow = classes.lookahead(&self.pasts(), &[self.end]).follow;
        RightTables {
            start: runtime_symbol(self.start),
            end: runtime_symbol(self.end),
            moves: Rows::sorted(moves.iter().cloned()),
            takes: Rows::sorted(takes.iter().cloned()),
            labels_lead,
            next: self.names.ids().map(|id| follow[id]).collect(),
        }
    }

    /// A grammar in which a symbol derives all that its stack cell may have read.
    fn pasts(&self) -> Cfg {
        let left_below = |lower: SymbolId| SymbolId::new(self.names.len() + lower.index());
        let mut cfg = Cfg::new(2 * self.names.len());
        cfg.add(self.start, []);
        for &Transition { form, read, .. } in &self.transitions {
            let (left, right) = match form {
                RightForm::Swap { from, to, .. } => (to, vec![from]),
                RightForm::Pop { lower, upper, to, .. } => (to, vec![left_below(lower), upper]),
                RightForm::Push { from, lower, upper } => {
                    cfg.add(upper, []);
                    (left_below(lower), vec![from])
                }
            };
            cfg.add(left, right.into_iter().map(Element::Nonterminal).chain(read.map(Element::Terminal)));
        }
        cfg
    }
}
