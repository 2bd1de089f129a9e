//! Checks that each transition of a hand-written automaton has a form that its model allows.

use std::ops::Range;

use super::Scope;
use crate::collections::Gather;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, Interner};
use crate::limits::Limit;
use crate::model::{
    Alphabet, Automaton, Body, EpdaForm, Heir, IndexId, Item, Label, LeftForm, ListOp, Mark, Mode, Name, RightForm,
    Sd2saForm, SymbolId, Transition, Transitions,
};
use crate::read::builder::intern;
use crate::read::syntax::{self, Auxiliary, Configuration, EpdaCell, Indexed, Machine, MarkKind, Sides};

/// A form, or why the model forbids what was written.
type Checked<Form> = Result<Form, &'static str>;

/// Stands for `_` until every symbol is known.
const ANY: SymbolId = SymbolId(u32::MAX);

pub(in crate::read) fn automaton(mut scope: Scope, machine: Machine, written: &[syntax::Transition]) -> Option<Item> {
    let preamble = scope.preamble;
    let (start, end) = (scope.declared("start", &preamble.start), scope.declared("final", &preamble.end));
    let alphabet = Alphabet { kind: scope.token_kind(), ..Alphabet::default() };
    let mut resolver =
        Resolver { scope, alphabet, symbols: Interner::default(), indices: Interner::default(), ranks: Vec::new() };
    let transitions = match machine {
        Machine::LLia => Transitions::LLia(resolver.lia(written, "an L-LIA", left_form)?),
        Machine::RLia => Transitions::RLia(resolver.lia(written, "an R-LIA", right_form)?),
        Machine::Epda => Transitions::Epda(resolver.each(written, "an EPDA", |resolver, sides| match sides {
            Sides::Epda(from, to) => resolver.epda(from, to),
            _ => unreachable!("the parser reads the notation of the item's model"),
        })),
        Machine::Sd2sa => Transitions::Sd2sa(resolver.each(written, "an SD-2SA", |resolver, sides| match sides {
            Sides::Sd2sa(sides) => resolver.sd2sa(&sides.0, &sides.1),
            _ => unreachable!("the parser reads the notation of the item's model"),
        })),
    };
    let is_trivial = start.zip(end).is_some_and(|(start, end)| start.text == end.text);
    let [start, end] = [start, end].map(|name| name.and_then(|name| resolver.known(name, is_trivial)));
    let Resolver { scope, alphabet, symbols, indices, ranks } = resolver;
    let (symbols, indices) = (symbols.iter().cloned().gather(), indices.iter().cloned().gather());
    let ranks = (0..).map(|rank| ranks.get(rank).cloned().unwrap_or(rank..rank + 1));
    let written = written.iter().map(|transition| transition.place).zip(ranks).gather();
    let body = Body::Automaton(Automaton { symbols, indices, start: start?, end: end?, transitions, written });
    Some(Item { header: scope.header.clone(), alphabet, body })
}

struct Resolver<'a> {
    scope: Scope<'a>,
    alphabet: Alphabet,
    symbols: Interner<SymbolId, String>,
    indices: Interner<IndexId, String>,
    /// For each transition of a model that allows `_`, the ranks of those that it stands for.
    ranks: Vec<Range<usize>>,
}

/// A stack cell of a linear indexed automaton: `A[]`, `A[..]` or `A[.. p]`.
#[derive(Clone, Copy)]
struct Cell {
    symbol: SymbolId,
    inherits: bool,
    top: Option<IndexId>,
}

/// The forms in which `_` may stand.
trait LowerCell: Copy {
    /// The lower symbol before and after the step, if the step has two cells on one side.
    fn lower(&mut self) -> Option<[&mut SymbolId; 2]>;
    /// Whether the step puts a cell on the lower one.
    fn pushes(self) -> bool;
}

impl LowerCell for LeftForm {
    fn lower(&mut self) -> Option<[&mut SymbolId; 2]> {
        match self {
            Self::Swap { .. } => None,
            Self::Call { from, lower: to, .. } | Self::Return { lower: from, to, .. } => Some([from, to]),
        }
    }

    fn pushes(self) -> bool {
        matches!(self, Self::Call { .. })
    }
}

impl LowerCell for RightForm {
    fn lower(&mut self) -> Option<[&mut SymbolId; 2]> {
        match self {
            Self::Swap { .. } => None,
            Self::Push { from, lower: to, .. } | Self::Pop { lower: from, to, .. } => Some([from, to]),
        }
    }

    fn pushes(self) -> bool {
        matches!(self, Self::Push { .. })
    }
}

impl Resolver<'_> {
    fn symbol(&mut self, name: &Name) -> SymbolId {
        intern(&mut self.symbols, &name.text)
    }

    fn known(&mut self, name: &Name, is_trivial: bool) -> Option<SymbolId> {
        let symbol = if is_trivial { Some(self.symbol(name)) } else { self.symbols.find(&name.text) };
        if symbol.is_none() {
            let fault =
                Diagnostic::error(name.place, format!("the symbol `{}` is undefined: no transition has it", name.text));
            self.scope.undefined(fault, name, self.symbols.iter().map(String::as_str));
        }
        symbol
    }

    fn each<Form>(
        &mut self,
        written: &[syntax::Transition],
        model: &str,
        mut form: impl FnMut(&mut Self, &Sides) -> Checked<Form>,
    ) -> Vec<Transition<Form>> {
        let mut transitions = Vec::new();
        for transition in written {
            let read = transition.read.as_ref().map(|terminal| self.scope.terminal(&mut self.alphabet, terminal));
            match form(self, &transition.sides) {
                Ok(form) => transitions.push(Transition { form, read, label: Some(Label::new(transitions.len())) }),
                Err(why) => self.scope.faults.error(transition.place, format!("{model} has no such transition: {why}")),
            }
        }
        transitions
    }

    fn lia<Form: LowerCell>(
        &mut self,
        written: &[syntax::Transition],
        model: &str,
        form: fn(&[Cell], &[Cell]) -> Checked<Form>,
    ) -> Option<Vec<Transition<Form>>> {
        let transitions = self.each(written, model, |resolver, sides| {
            let Sides::Lia(from, to) = sides else { unreachable!("the parser reads the notation of the item's model") };
            let (from, to) = (resolver.cells(from), resolver.cells(to));
            let (from, to) = (from?, to?);
            let wildcards = from.iter().chain(&to).filter(|cell| cell.symbol == ANY).count();
            let is_lower = wildcards == 2 && from[0].symbol == ANY && to[0].symbol == ANY && from.len() != to.len();
            if wildcards > 0 && !is_lower {
                return Err("`_` can only be the lower symbol on both sides of a step that adds or removes a cell");
            }
            if [&from, &to].iter().any(|cells| cells.iter().filter(|cell| cell.inherits).count() != 1) {
                return Err("exactly one cell on each side has the list `[..]`");
            }
            form(&from, &to)
        });
        let expanded = self.expand(transitions);
        self.scope.faults.report(expanded)
    }

    fn cells(&mut self, cells: &[Indexed]) -> Checked<Vec<Cell>> {
        let cell = |cell: &Indexed| {
            let symbol = if cell.symbol.text == "_" { ANY } else { self.symbol(&cell.symbol) };
            match (&cell.indices[..], cell.inherits.is_some()) {
                ([_, ..], false) => Err("a list without `..` must be empty"),
                ([_, _, ..], true) => Err("a step sees only the top index of a list"),
                (top, inherits) => {
                    Ok(Cell { symbol, inherits, top: top.first().map(|index| intern(&mut self.indices, &index.text)) })
                }
            }
        };
        // All are resolved before a fault is returned, so that their symbols count as defined.
        cells.iter().map(cell).gather::<Vec<_>>().into_iter().collect()
    }

    /// Replaces `_` by every symbol where a cell is added, and by every symbol that is ever covered where one is removed.
    fn expand<Form: LowerCell>(&mut self, written: Vec<Transition<Form>>) -> Result<Vec<Transition<Form>>, Diagnostic> {
        let lower = |mut form: Form| form.lower().map(|[_, after]| *after);
        let covered = written.iter().filter(|step| step.form.pushes()).filter_map(|step| lower(step.form)).distinct();
        // The start symbol may stand in no other transition.
        if let (Some(&ANY), Some(start)) = (covered.last(), &self.scope.preamble.start) {
            self.symbol(start);
        }
        let all: Vec<_> = (0..self.symbols.len()).map(SymbolId::new).gather();
        let covered = if covered.last() == Some(&ANY) { &all } else { &covered };

        let (header, mut transitions) = (self.scope.header, Vec::new());
        for step in written {
            let symbols = if step.form.pushes() { &all } else { covered };
            let copies = if lower(step.form) == Some(ANY) { symbols.len() } else { 1 };
            self.ranks.push(transitions.len()..transitions.len() + copies);
            let mut add =
                |form| transitions.push(Transition { form, label: Some(Label::new(transitions.len())), ..step });
            if lower(step.form) != Some(ANY) {
                add(step.form);
                continue;
            }
            for &symbol in symbols {
                let mut form = step.form;
                form.lower().into_iter().flatten().for_each(|lower| *lower = symbol);
                add(form);
            }
            header
                .limits
                .check(Limit::Expansion, transitions.len())
                .map_err(|exceeded| exceeded.at(header.name.place))?;
        }
        Ok(transitions)
    }

    fn epda(&mut self, from: &[EpdaCell], to: &[EpdaCell]) -> Checked<EpdaForm> {
        let has_wildcard = from.iter().chain(to).any(|cell| cell.symbol.text == "_");
        let [from, to] = [from, to]
            .map(|cells| cells.iter().map(|cell| (self.symbol(&cell.symbol), cell.bracketed)).gather::<Vec<_>>());
        match (&from[..], &to[..]) {
            _ if has_wildcard => Err("`_` stands only in `l_lia` and `r_lia`"),
            (&[(from, false)], &[(to, false)]) => Ok(EpdaForm::Swap { from, to }),
            (&[(from, false)], &[(kept, _), _]) if kept != from => Err("a push or a wrap keeps the old top symbol"),
            (&[(from, false)], &[(_, false), (top, false)]) => Ok(EpdaForm::Push { from, top }),
            (&[(from, false)], &[(_, false), (new, true)]) => Ok(EpdaForm::WrapAbove { from, new }),
            (&[(from, false)], &[(_, true), (new, false)]) => Ok(EpdaForm::WrapBelow { from, new }),
            (&[(under, false), (top, false)], &[(to, false)]) => Ok(EpdaForm::Pop { under, top, to }),
            (&[(lower, false), (upper, true)], &[(to, false)]) => Ok(EpdaForm::Unwrap { lower, upper, to }),
            (&[(_, true), (_, false)], &[(_, false)]) => Err("only the top stack can be unwrapped: `A [B] -> C`"),
            _ => Err("its forms are `A -> B`, `A -> A B`, `A B -> C`, `A -> A [B]`, `A -> [A] B` and `A [B] -> C`"),
        }
    }

    fn sd2sa(&mut self, from: &Configuration, to: &Configuration) -> Checked<Sd2saForm> {
        let (before, after) = (self.symbol(&from.lower), self.symbol(&to.lower));
        let uppers = [from, to].map(|side| side.upper.as_ref().map(|(mark, name)| (*mark, self.symbol(name))));
        if self.symbols.find("_").is_some_and(|any| [before, after].contains(&any)) {
            return Err("`_` stands only in `l_lia` and `r_lia`");
        }
        match uppers {
            [None, None] => {
                let at_bottom = match (&from.auxiliary, &to.auxiliary) {
                    (Auxiliary::Any, Auxiliary::Any) => false,
                    (Auxiliary::Bottom, Auxiliary::Any | Auxiliary::Bottom) => true,
                    _ => return Err("a swap leaves the auxiliary stack alone, and can only check that it is `[]`"),
                };
                if (from.mode, to.mode) == (Mode::Erase, Mode::Write) {
                    return Err("a swap cannot go from erasing back to writing");
                }
                Ok(Sd2saForm::Swap { from: (from.mode, before), to: (to.mode, after), at_bottom })
            }
            [None, Some(_)] if before != after => Err("a write keeps the old top symbol under the new one"),
            [None, Some((mark, _))] if to.mode != Mode::Write || from.mode != Mode::Write && mark != MarkKind::New => {
                Err("a write ends in mode `w`, and only `new` may start in mode `e`")
            }
            [None, Some((mark, upper))] => {
                Ok(Sd2saForm::Write { from: before, mark: self.mark(mark, from, to)?, upper })
            }
            [Some((mark, _)), None] if from.mode != Mode::Erase || to.mode != Mode::Erase && mark != MarkKind::New => {
                Err("an erasure starts in mode `e`, and only `new` may end in mode `w`")
            }
            [Some((mark, upper)), None] => {
                Ok(Sd2saForm::Erase { lower: before, mark: self.mark(mark, to, from)?, upper, to: after })
            }
            [Some(_), Some(_)] => Err("a step writes one symbol, erases one or swaps the top one"),
        }
    }

    /// An erasure mirrors its write, so both are checked by the side without the mark and the side with it.
    fn mark(&mut self, kind: MarkKind, unmarked: &Configuration, marked: &Configuration) -> Checked<Mark> {
        match (kind, &unmarked.auxiliary, &marked.auxiliary) {
            (MarkKind::New, Auxiliary::Any, Auxiliary::Any) => Ok(Mark::New(unmarked.mode)),
            (MarkKind::Horizontal, Auxiliary::Any, Auxiliary::Any) => Ok(Mark::Horizontal),
            (MarkKind::Up, Auxiliary::Any, Auxiliary::Top(index)) => {
                Ok(Mark::Up(intern(&mut self.indices, &index.text)))
            }
            (MarkKind::Down, Auxiliary::Top(index), Auxiliary::Any) => {
                Ok(Mark::Down(intern(&mut self.indices, &index.text)))
            }
            (MarkKind::New | MarkKind::Horizontal, ..) => Err("`new` and `hor` name nothing on the auxiliary stack"),
            (MarkKind::Up, ..) => Err("`up` has an index on the side with the mark, and nothing on the other"),
            (MarkKind::Down, ..) => Err("`down` has an index on the side without the mark, and nothing on the other"),
        }
    }
}

fn heir(lower: Cell) -> Heir {
    if lower.inherits { Heir::Lower } else { Heir::Upper }
}

const CELL_COUNT: &str = "a step turns one cell into one or two, or two cells into one";

fn left_form(from: &[Cell], to: &[Cell]) -> Checked<LeftForm> {
    let touches_list = from.iter().chain(to).any(|cell| cell.top.is_some());
    match (from, to) {
        (&[from], &[to]) => {
            let op = match (from.top, to.top) {
                (None, None) => ListOp::Keep,
                (None, Some(index)) => ListOp::Push(index),
                (Some(index), None) => ListOp::Pop(index),
                (Some(_), Some(_)) => return Err("a step pushes an index or pops one, but not both"),
            };
            Ok(LeftForm::Swap { from: from.symbol, op, to: to.symbol })
        }
        ([_], [_, _]) | ([_, _], [_]) if touches_list => Err("a step that adds or removes a cell cannot change a list"),
        (&[from], &[lower, upper]) => {
            Ok(LeftForm::Call { from: from.symbol, lower: lower.symbol, upper: upper.symbol, heir: heir(lower) })
        }
        (&[lower, _], [_]) if !lower.inherits => {
            Err("lists only travel up its stack, so the cell removed must have `[]`")
        }
        (&[lower, upper], &[to]) => Ok(LeftForm::Return { lower: lower.symbol, upper: upper.symbol, to: to.symbol }),
        _ => Err(CELL_COUNT),
    }
}

fn right_form(from: &[Cell], to: &[Cell]) -> Checked<RightForm> {
    match (from, to) {
        (&[from], &[to]) => Ok(RightForm::Swap { from: from.symbol, take: from.top, put: to.top, to: to.symbol }),
        ([_], &[lower, _]) if !lower.inherits => {
            Err("lists only travel down its stack, so the cell added must have `[]`")
        }
        (&[from], &[lower, _]) if from.top.or(lower.top).is_some() => {
            Err("a step that adds a cell cannot change a list")
        }
        (&[from], &[lower, upper]) => {
            Ok(RightForm::Push { from: from.symbol, lower: lower.symbol, upper: upper.symbol })
        }
        (&[lower, upper], &[to]) => Ok(RightForm::Pop {
            lower: lower.symbol,
            upper: upper.symbol,
            heir: heir(lower),
            take: lower.top.or(upper.top),
            put: to.top,
            to: to.symbol,
        }),
        _ => Err(CELL_COUNT),
    }
}
