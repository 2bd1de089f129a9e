//! Tables for the right-oriented tabulator.

use tag_runtime::__private::{InMemory, Index, RightMove, RightTables, Written};

use super::{sorted_rows, stored, symbol};
use crate::backend::cfg::{Cfg, Element};
use crate::backend::classes::{Classes, runtime_terminal};
use crate::ids::{Id, IdVec};
use crate::model::{Automaton, Heir, IndexId, RightForm, SymbolId, TerminalId, Transition};

/// An R-LIA in the forms of 1999, but that a KEEP may read.
pub(in crate::backend) struct RightMachine {
    /// What a trace calls each symbol.
    pub(in crate::backend) names: IdVec<SymbolId, String>,
    transitions: Vec<Transition<RightForm>>,
    start: SymbolId,
    end: SymbolId,
}

impl RightMachine {
    /// Splits each transition that does several things, as those of 1998 may.
    pub(in crate::backend) fn of(automaton: &Automaton, transitions: &[Transition<RightForm>]) -> Self {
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

    pub(in crate::backend) fn tables(&self, classes: &Classes, labels_lead: bool) -> RightTables {
        let mut moves = IdVec::filled(Vec::new(), self.names.len());
        let mut takes = IdVec::filled(Vec::new(), self.names.len());
        for &Transition { form, read, label } in &self.transitions {
            let (read, label) = (runtime_terminal(read), stored(label));
            let (from, action): (_, RightMove<Written<InMemory>>) = match form {
                RightForm::Swap { from, take: Some(index), to, .. } => {
                    takes[from].push([index.0, to.0, label]);
                    continue;
                }
                RightForm::Swap { from, put: Some(index), to, .. } => {
                    (from, RightMove::Put { to: symbol(to), index: Index(index.0), label })
                }
                RightForm::Swap { from, to, .. } => (from, RightMove::Keep { to: symbol(to), read, label }),
                RightForm::Push { from, lower, upper } => {
                    (from, RightMove::Push { lower: symbol(lower), upper: symbol(upper), read, label })
                }
                RightForm::Pop { lower, upper, heir, to, .. } => (
                    upper,
                    RightMove::Pop {
                        lower: symbol(lower),
                        lower_inherits: heir == Heir::Lower,
                        to: symbol(to),
                        read,
                        label,
                    },
                ),
            };
            moves[from].push(action.encode());
        }
        let follow = classes.lookahead(&self.pasts(), &[self.end]).follow;
        RightTables {
            start: self.start.0,
            end: self.end.0,
            moves: sorted_rows(moves.iter().cloned()),
            takes: sorted_rows(takes.iter().cloned()),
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
