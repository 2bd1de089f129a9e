//! Tables for the left-oriented tabulator, which runs L-LIAs, EPDAs and SD-2SAs.

use tag_runtime::__private::{Guards, Label, LeftMove, LeftPop, LeftReturn, LeftTables, Rows, Symbol, Table};

use crate::backend::classes::Classes;
use crate::cfg::{Cfg, Element, Lookahead};
use crate::collections::{Gather, Map, Set};
use crate::ids::{Id, IdVec};
use crate::model::{
    Automaton, EpdaForm, Heir, IndexId, LeftForm, ListOp, Mark, Mode, Sd2saForm, SymbolId, TerminalId, Transition,
};
use crate::numbering::{model_terminal, runtime_index, runtime_label, runtime_symbol, runtime_terminal};

/// An EPDA's transitions as those of an L-LIA: the top stack is a list of symbols under one more.
pub(in crate::backend) fn epda_as_l_lia(transitions: &[Transition<EpdaForm>]) -> Vec<Transition<LeftForm>> {
    let convert = |form| match form {
        EpdaForm::Swap { from, to } => LeftForm::Swap { from, op: ListOp::Keep, to },
        EpdaForm::Push { from, top } => LeftForm::Swap { from, op: ListOp::Push(IndexId(from.0)), to: top },
        EpdaForm::Pop { under, top, to } => LeftForm::Swap { from: top, op: ListOp::Pop(IndexId(under.0)), to },
        EpdaForm::WrapAbove { from, new } => LeftForm::Call { from, lower: from, upper: new, heir: Heir::Lower },
        EpdaForm::WrapBelow { from, new } => LeftForm::Call { from, lower: from, upper: new, heir: Heir::Upper },
        EpdaForm::Unwrap { lower, upper, to } => LeftForm::Return { lower, upper, to },
    };
    transitions.iter().map(|&Transition { form, read, label }| Transition { form: convert(form), read, label }).gather()
}

#[derive(Clone, Copy)]
struct Return {
    exit: SymbolId,
    to: SymbolId,
    read: Option<TerminalId>,
    index: IndexId,
    label: Option<Label>,
}

#[derive(Default)]
struct Row {
    /// The automaton's own symbol for which this one stands, and how to mark the difference.
    shown: (Option<SymbolId>, &'static str),
    moves: Vec<LeftMove>,
    pops: Vec<(IndexId, SymbolId, Option<Label>)>,
    returns: Vec<Return>,
}

/// An automaton in which only swaps, and returns from calls, read.
pub(super) struct LeftMachine {
    rows: IdVec<SymbolId, Row>,
    indices: usize,
    start: SymbolId,
    end: SymbolId,
    two_stacks: bool,
    /// Whether a run must pop each index that it pushes.
    pops_all: bool,
}

/// With no more than this, it is quicker to offer each end of a level to all its callers than to look them up.
const FEW_EXITS: usize = 8;

const NO_INDEX: IndexId = IndexId(0);

impl LeftMachine {
    pub(super) fn of_l_lia(automaton: &Automaton, transitions: &[Transition<LeftForm>]) -> Self {
        let rows = automaton.symbols.ids().map(|id| Row { shown: (Some(id), ""), ..Row::default() }).gather();
        let indices = automaton.index_names().len();
        let mut machine =
            Self { rows, indices, start: automaton.start, end: automaton.end, two_stacks: false, pops_all: true };
        for &Transition { form, read, label } in transitions {
            let label = label.map(runtime_label);
            match form {
                LeftForm::Swap { from, op: ListOp::Keep, to } => machine.swap(from, read, label, to),
                LeftForm::Swap { from, op: ListOp::Push(index), to } => {
                    let (from, label) = machine.read_first(from, read, label);
                    machine.rows[from].moves.push(LeftMove::Push {
                        to: runtime_symbol(to),
                        index: runtime_index(index),
                        lower: Symbol(0),
                        label,
                    });
                }
                LeftForm::Swap { from, op: ListOp::Pop(index), to } => {
                    let to = machine.read_last(read, to);
                    machine.pop(from, index, to, label, SymbolId(0));
                }
                LeftForm::Call { from, lower, upper, heir } => {
                    let ((from, label), to, lower) =
                        (machine.read_first(from, read, label), runtime_symbol(upper), runtime_symbol(lower));
                    machine.rows[from].moves.push(match heir {
                        Heir::Lower => LeftMove::Call { to, lower, label },
                        Heir::Upper => LeftMove::Pass { to, lower, label },
                    });
                }
                LeftForm::Return { lower, upper, to } => {
                    machine.rows[lower].returns.push(Return { exit: upper, to, read, index: NO_INDEX, label });
                }
            }
        }
        machine.add_exits();
        machine
    }

    /// Modes go into the symbols, and marks into the symbols that are left below.
    pub(super) fn of_sd2sa(automaton: &Automaton, transitions: &[Transition<Sd2saForm>]) -> Self {
        let in_mode = |mode, id: SymbolId| SymbolId::new(2 * id.index() + usize::from(mode == Mode::Erase));
        let rows = automaton
            .symbols
            .ids()
            .flat_map(|id| [":w", ":e"].map(|mode| Row { shown: (Some(id), mode), ..Row::default() }));
        let turns_early =
            |form| matches!(form, Sd2saForm::Swap { from: (Mode::Write, _), to: (Mode::Erase, _), at_bottom: false });
        let mut machine = Self {
            rows: rows.gather(),
            indices: automaton.indices.len(),
            start: in_mode(Mode::Write, automaton.start),
            end: in_mode(Mode::Erase, automaton.end),
            two_stacks: true,
            pops_all: !transitions.iter().any(|transition| turns_early(transition.form)),
        };
        let mut lowers = Map::default();
        let mut marked = |machine: &mut Self, lower, mark| {
            let kind = match mark {
                Mark::Up(_) => Mark::Up(NO_INDEX),
                Mark::Down(_) => Mark::Down(NO_INDEX),
                Mark::New(_) | Mark::Horizontal => mark,
            };
            *lowers
                .entry((lower, kind))
                .or_insert_with(|| machine.rows.push(Row { shown: (Some(lower), ""), ..Row::default() }))
        };
        for &Transition { form, read, label } in transitions {
            let label = label.map(runtime_label);
            match form {
                Sd2saForm::Swap { from, to, at_bottom } => {
                    let (to, read) = (runtime_symbol(in_mode(to.0, to.1)), read.map(runtime_terminal));
                    let swap = if at_bottom {
                        LeftMove::SwapAtBottom { to, read, label }
                    } else {
                        LeftMove::Swap { to, read, label }
                    };
                    machine.rows[in_mode(from.0, from.1)].moves.push(swap);
                }
                Sd2saForm::Write { from, mark, upper } => {
                    let (below, above) = (marked(&mut machine, from, mark), in_mode(Mode::Write, upper));
                    let mode = if let Mark::New(mode) = mark { mode } else { Mode::Write };
                    let ((from, label), to, lower) = (
                        machine.read_first(in_mode(mode, from), read, label),
                        runtime_symbol(above),
                        runtime_symbol(below),
                    );
                    match mark {
                        Mark::New(_) => machine.rows[from].moves.push(LeftMove::Call { to, lower, label }),
                        Mark::Horizontal => machine.rows[from].moves.push(LeftMove::Pass { to, lower, label }),
                        Mark::Up(index) => machine.rows[from].moves.push(LeftMove::Push {
                            to,
                            index: runtime_index(index),
                            lower,
                            label,
                        }),
                        Mark::Down(index) => machine.pop(from, index, above, label, below),
                    }
                }
                Sd2saForm::Erase { lower, mark, upper, to } => {
                    let mode = if let Mark::New(mode) = mark { mode } else { Mode::Erase };
                    let (lower, to) = (marked(&mut machine, lower, mark), machine.read_last(read, in_mode(mode, to)));
                    let index = if let Mark::Up(index) | Mark::Down(index) = mark { index } else { NO_INDEX };
                    machine.rows[lower].returns.push(Return {
                        exit: in_mode(Mode::Erase, upper),
                        to,
                        read: None,
                        index,
                        label,
                    });
                }
            }
        }
        machine.add_exits();
        machine
    }

    fn fresh(&mut self, like: SymbolId, mark: &'static str) -> SymbolId {
        self.rows.push(Row { shown: (self.rows[like].shown.0, mark), ..Row::default() })
    }

    fn swap(&mut self, from: SymbolId, read: Option<TerminalId>, label: Option<Label>, to: SymbolId) {
        self.rows[from].moves.push(LeftMove::Swap { to: runtime_symbol(to), read: read.map(runtime_terminal), label });
    }

    /// The source and label of a move that comes after the reading, if there is any.
    fn read_first(
        &mut self,
        from: SymbolId,
        read: Option<TerminalId>,
        label: Option<Label>,
    ) -> (SymbolId, Option<Label>) {
        if read.is_none() {
            return (from, label);
        }
        let between = self.fresh(from, "'");
        self.swap(from, read, label, between);
        (between, None)
    }

    /// The target of a move that comes before the reading, if there is any.
    fn read_last(&mut self, read: Option<TerminalId>, to: SymbolId) -> SymbolId {
        if read.is_none() {
            return to;
        }
        let between = self.fresh(to, "'");
        self.swap(between, read, None, to);
        between
    }

    fn pop(&mut self, from: SymbolId, index: IndexId, to: SymbolId, label: Option<Label>, lower: SymbolId) {
        let row = &mut self.rows[from];
        if row.pops.is_empty() {
            row.moves.push(LeftMove::Pop { lower: runtime_symbol(lower) });
        }
        row.pops.push((index, to, label));
    }

    /// Marks the symbols with which a level can end, and seals those that could also move.
    fn add_exits(&mut self) {
        let returning = self.rows.iter().flat_map(|row| &row.returns).map(|transition| transition.exit);
        let exits = returning.chain([self.end]).distinct();
        let mut seals = Map::default();
        for exit in exits {
            let moves_on = !self.two_stacks && !self.rows[exit].moves.is_empty();
            let sealed = if moves_on { self.fresh(exit, "") } else { exit };
            for source in [exit, sealed].into_iter().distinct() {
                self.rows[source].moves.push(LeftMove::Exit { sealed: runtime_symbol(sealed) });
            }
            seals.insert(exit, sealed);
        }
        self.rows
            .iter_mut()
            .flat_map(|row| &mut row.returns)
            .for_each(|transition| transition.exit = seals[&transition.exit]);
        self.end = seals[&self.end];
    }

    /// What a trace calls each symbol of the tables.
    pub(super) fn names(&self, automaton: &Automaton) -> Vec<String> {
        let name = |row: &Row| row.shown.0.map(|id| format!("{}{}", automaton.symbols[id], row.shown.1));
        self.rows.iter().map(|row| name(row).unwrap_or_default()).gather()
    }

    pub(super) fn tables(&self, classes: &Classes, pops_in_place: bool) -> LeftTables {
        let mut pops = vec![Vec::new(); self.indices];
        for (from, row) in self.rows.enumerate() {
            row.pops.iter().for_each(|&(index, to, label)| {
                pops[index.index()].push(LeftPop { from: runtime_symbol(from), to: runtime_symbol(to), label })
            });
        }
        let record = |&Return { exit, to, read, index, label }: &Return| LeftReturn {
            exit: runtime_symbol(exit),
            to: runtime_symbol(to),
            read: read.map(runtime_terminal),
            index: runtime_index(index),
            label,
        };
        LeftTables {
            start: runtime_symbol(self.start),
            end: runtime_symbol(self.end),
            moves: self.rows.iter().map(|row| row.moves.iter().copied()).collect(),
            pops: Rows::sorted(pops),
            returns: Rows::sorted(self.rows.iter().map(|row| row.returns.iter().map(record).gather())),
            awaits: self.awaits(),
            two_stacks: self.two_stacks,
            pops_in_place: pops_in_place && !self.two_stacks,
            tail: self.tail().map(runtime_symbol),
            guards: self.guards(classes),
        }
    }

    /// Nothing, unless a level that begins with one symbol can end with many.
    fn awaits(&self) -> Table<Option<Symbol>> {
        let only_exit = |row: &Row| match row.returns.iter().map(|step| step.exit).distinct()[..] {
            [exit] => Some(runtime_symbol(exit)),
            _ => None,
        };
        let awaits: IdVec<SymbolId, _> = self.rows.iter().map(only_exit).gather();
        let calls = self.rows.iter().flat_map(|row| &row.moves).filter_map(|action| match *action {
            LeftMove::Call { to, lower, .. } | LeftMove::Pass { to, lower, .. } => {
                Some((to, awaits[SymbolId(lower.0)]))
            }
            _ => None,
        });
        let calls = calls.distinct();
        let is_needed = calls.chunk_by(|first, second| first.0 == second.0).any(|exits| exits.len() > FEW_EXITS);
        if is_needed { awaits.iter().copied().collect() } else { Table::default() }
    }

    /// The final symbol, if it is the only exit, and waits under a level only to end its own as soon as that has ended.
    fn tail(&self) -> Option<SymbolId> {
        let is_bare = |step: &Return| step.to == self.end && step.read.is_none();
        let only_exit = self.rows.iter().flat_map(|row| &row.returns).all(|step| step.exit == self.end);
        (only_exit && !self.two_stacks && matches!(&self.rows[self.end].returns[..], [only] if is_bare(only)))
            .then_some(self.end)
    }

    fn guards(&self, classes: &Classes) -> Guards {
        let Lookahead { nullable, first, follow } = classes.lookahead(&self.futures(false), &[self.start]);
        let futures = self.futures(self.pops_all);
        let exits = self.rows.iter().flat_map(|row| &row.returns).map(|step| step.exit).distinct();
        let needs = classes.needs(&if exits.len() > 1 { self.with_pasts(futures) } else { futures });
        Guards {
            next: self.rows.ids().map(|id| first[id] | if nullable[id] { follow[id] } else { 0 }).collect(),
            needs: self.rows.ids().map(|id| needs[id].iter().copied().map(runtime_terminal)).collect(),
        }
    }

    /// Adds to [`Self::futures`] what a level must have read, if it ends with a symbol that only some levels end with.
    ///
    /// Without prediction every level begins with the same symbol, so only its exit tells which words a caller needs.
    fn with_pasts(&self, mut cfg: Cfg) -> Cfg {
        let first = cfg.nonterminals;
        let past = |symbol: SymbolId| SymbolId::new(first + symbol.index());
        let left_below = |lower: Symbol| SymbolId::new(first + self.rows.len() + lower.index());
        let written = |index: IndexId| SymbolId::new(first + 2 * self.rows.len() + index.index());
        let resumed = self.rows.len()..2 * self.rows.len();
        cfg.nonterminals += 2 * self.rows.len() + self.indices;
        // A two-stack automaton may learn an index only on the way back, where the end of a pop writes it.
        let (mut under_push, mut under_pop) = (Set::default(), Set::default());
        for &action in self.rows.iter().flat_map(|row| &row.moves).filter(|_| self.two_stacks && self.pops_all) {
            match action {
                LeftMove::Push { lower, .. } => under_push.insert(lower),
                LeftMove::Pop { lower } => under_pop.insert(lower),
                _ => continue,
            };
        }
        cfg.rules.retain(|(left, _)| !resumed.contains(&left.index()));
        cfg.add(past(self.start), []);
        for (from, row) in self.rows.enumerate() {
            let (before, to) = (Element::from(past(from)), |symbol: Symbol| past(SymbolId(symbol.0)));
            // An index is pushed or popped on the same level, but by a two-stack automaton on a new one.
            // The future of a new level counts too, since only that has the words below a site.
            let begin = |cfg: &mut Cfg, entry: SymbolId, lower, is_new_level: bool| {
                cfg.add(past(entry), (!is_new_level).then_some(before));
                is_new_level.then(|| cfg.add(left_below(lower), [before, entry.into()]));
            };
            for &action in &row.moves {
                match action {
                    LeftMove::Swap { to: next, read, .. } | LeftMove::SwapAtBottom { to: next, read, .. } => {
                        cfg.add(to(next), read.map(model_terminal).map(Element::Terminal).into_iter().chain([before]));
                    }
                    LeftMove::Call { to: entry, lower, .. } | LeftMove::Pass { to: entry, lower, .. } => {
                        begin(&mut cfg, SymbolId(entry.0), lower, true);
                    }
                    LeftMove::Push { to: entry, lower, .. } => {
                        begin(&mut cfg, SymbolId(entry.0), lower, self.two_stacks)
                    }
                    LeftMove::Pop { lower } => {
                        row.pops.iter().for_each(|&(_, entry, _)| begin(&mut cfg, entry, lower, self.two_stacks));
                    }
                    LeftMove::Exit { sealed } if sealed != runtime_symbol(from) => cfg.add(to(sealed), [before]),
                    LeftMove::Exit { .. } => {}
                }
            }
            for step in &row.returns {
                if under_pop.contains(&runtime_symbol(from)) {
                    cfg.add(written(step.index), [past(step.exit).into()]);
                }
                let found = under_push.contains(&runtime_symbol(from)).then(|| written(step.index).into());
                let level =
                    || step.read.map(Element::Terminal).into_iter().chain([past(step.exit).into()]).chain(found);
                cfg.add(past(step.to), level().chain([left_below(runtime_symbol(from)).into()]));
                cfg.add(SymbolId::new(resumed.start + from.index()), level().chain([step.to.into()]));
            }
        }
        cfg
    }

    /// A grammar in which a symbol derives all that may be read from it to the end of its level.
    ///
    /// With `foresee_pops`, a push also derives what its index leads to when popped. That is out of order, but shows
    /// that a node needs its words even if a tree adjoins at it.
    fn futures(&self, foresee_pops: bool) -> Cfg {
        let on_top = |symbol: Symbol| Element::Nonterminal(SymbolId(symbol.0));
        let resumed = |lower: Symbol| SymbolId::new(self.rows.len() + lower.0 as usize);
        let popped = |index: u32| SymbolId::new(2 * self.rows.len() + index as usize);
        let after = |lower| self.two_stacks.then(|| Element::Nonterminal(resumed(lower)));
        let mut cfg = Cfg::new(2 * self.rows.len() + self.indices);
        for (from, row) in self.rows.enumerate() {
            for &action in &row.moves {
                match action {
                    LeftMove::Swap { to, read, .. } | LeftMove::SwapAtBottom { to, read, .. } => {
                        cfg.add(from, read.map(model_terminal).map(Element::Terminal).into_iter().chain([on_top(to)]));
                    }
                    LeftMove::Call { to, lower, .. } | LeftMove::Pass { to, lower, .. } => {
                        cfg.add(from, [on_top(to), Element::Nonterminal(resumed(lower))]);
                    }
                    LeftMove::Push { to, index, lower, .. } => {
                        let foreseen = foresee_pops.then(|| Element::Nonterminal(popped(index.0)));
                        cfg.add(from, [on_top(to)].into_iter().chain(after(lower)).chain(foreseen));
                    }
                    LeftMove::Pop { lower } => {
                        for &(index, to, _) in &row.pops {
                            cfg.add(from, [Element::Nonterminal(to)].into_iter().chain(after(lower)));
                            cfg.add(popped(index.0), [Element::Nonterminal(to)]);
                        }
                    }
                    LeftMove::Exit { sealed } => {
                        cfg.add(from, (sealed != runtime_symbol(from)).then(|| on_top(sealed)))
                    }
                }
            }
            for step in &row.returns {
                cfg.add(
                    resumed(runtime_symbol(from)),
                    step.read.map(Element::Terminal).into_iter().chain([Element::Nonterminal(step.to)]),
                );
            }
        }
        cfg
    }
}
