//! Replays a run on real stacks.

use std::fmt;

use crate::collections::{Collection, Gather};
use crate::model::{
    Automaton, EpdaForm, Heir, IndexId, LeftForm, ListOp, Mark, Mode, RightForm, Sd2saForm, SymbolId, Transitions,
};

#[derive(Debug)]
pub(super) struct Step {
    pub(super) transition: usize,
    pub(super) token: Option<String>,
}

/// Writes the first configuration, and then a line for each step.
pub(super) fn write(f: &mut fmt::Formatter<'_>, automaton: &Automaton, steps: &[Step]) -> fmt::Result {
    let start = automaton.start;
    let lists = Lists(vec![(start, Vec::new())]);
    match &automaton.transitions {
        Transitions::LLia(all) => replay(f, automaton, steps, lists, |stack, step| stack.left(all[step].form)),
        Transitions::RLia(all) => replay(f, automaton, steps, lists, |stack, step| stack.right(all[step].form)),
        Transitions::Epda(all) => {
            replay(f, automaton, steps, Stacks(vec![vec![start]]), |stack, step| stack.apply(all[step].form))
        }
        Transitions::Sd2sa(all) => {
            let first = TwoStacks { mode: Mode::Write, master: vec![(None, start)], auxiliary: Vec::new() };
            replay(f, automaton, steps, first, |stack, step| stack.apply(all[step].form))
        }
    }
}

trait Configuration {
    fn show(&self, automaton: &Automaton) -> String;
}

fn replay<C: Configuration>(
    f: &mut fmt::Formatter<'_>,
    automaton: &Automaton,
    steps: &[Step],
    mut configuration: C,
    apply: impl Fn(&mut C, usize),
) -> fmt::Result {
    let width = steps.iter().filter_map(|step| Some(step.token.as_ref()?.chars().count())).max().unwrap_or(0);
    writeln!(f, "  {:width$}  {}", "", configuration.show(automaton))?;
    for step in steps {
        apply(&mut configuration, step.transition);
        writeln!(f, "  {:width$}  {}", step.token.as_deref().unwrap_or(""), configuration.show(automaton))?;
    }
    Ok(())
}

fn spaced(words: impl Iterator<Item = impl AsRef<str>>) -> String {
    words.map(|word| word.as_ref().to_owned()).gather::<Vec<_>>().join(" ")
}

const NEVER_EMPTY: &str = "a run never empties its stack";

/// The stack of a linear indexed automaton.
struct Lists(Vec<(SymbolId, Vec<IndexId>)>);

impl Lists {
    fn swap(&mut self, take: bool, put: Option<IndexId>, to: SymbolId) {
        let (symbol, list) = self.0.last_mut().expect(NEVER_EMPTY);
        list.truncate(list.len() - usize::from(take));
        list.add_all(put);
        *symbol = to;
    }

    fn push(&mut self, lower: SymbolId, upper: SymbolId, heir: Heir) {
        let (_, list) = self.0.pop().expect(NEVER_EMPTY);
        let (below, above) = if heir == Heir::Lower { (list, Vec::new()) } else { (Vec::new(), list) };
        self.0.add_all([(lower, below), (upper, above)]);
    }

    /// One of the two lists is empty, so the heir is their concatenation.
    fn pop(&mut self) {
        let (_, upper) = self.0.pop().expect(NEVER_EMPTY);
        self.0.last_mut().expect(NEVER_EMPTY).1.add_all(upper);
    }

    fn left(&mut self, form: LeftForm) {
        match form {
            LeftForm::Swap { op: ListOp::Push(index), to, .. } => self.swap(false, Some(index), to),
            LeftForm::Swap { op, to, .. } => self.swap(op != ListOp::Keep, None, to),
            LeftForm::Call { lower, upper, heir, .. } => self.push(lower, upper, heir),
            LeftForm::Return { to, .. } => {
                self.pop();
                self.swap(false, None, to);
            }
        }
    }

    fn right(&mut self, form: RightForm) {
        match form {
            RightForm::Swap { take, put, to, .. } => self.swap(take.is_some(), put, to),
            RightForm::Push { lower, upper, .. } => self.push(lower, upper, Heir::Lower),
            RightForm::Pop { take, put, to, .. } => {
                self.pop();
                self.swap(take.is_some(), put, to);
            }
        }
    }
}

impl Configuration for Lists {
    fn show(&self, automaton: &Automaton) -> String {
        let list = |list: &[IndexId]| spaced(list.iter().map(|&index| &automaton.indices[index]));
        spaced(self.0.iter().map(|(symbol, indices)| format!("{}[{}]", automaton.symbols[*symbol], list(indices))))
    }
}

/// The stack of stacks of an EPDA.
struct Stacks(Vec<Vec<SymbolId>>);

impl Stacks {
    fn replace(&mut self, count: usize, to: SymbolId) {
        let top = self.0.last_mut().expect(NEVER_EMPTY);
        top.truncate(top.len() - count);
        top.push(to);
    }

    fn apply(&mut self, form: EpdaForm) {
        match form {
            EpdaForm::Swap { to, .. } => self.replace(1, to),
            EpdaForm::Push { top, .. } => self.replace(0, top),
            EpdaForm::Pop { to, .. } => self.replace(2, to),
            EpdaForm::WrapAbove { new, .. } => self.0.push(vec![new]),
            EpdaForm::WrapBelow { from, new } => {
                self.replace(1, new);
                self.0.insert(self.0.len() - 1, vec![from]);
            }
            EpdaForm::Unwrap { to, .. } => {
                self.0.pop();
                self.replace(1, to);
            }
        }
    }
}

impl Configuration for Stacks {
    fn show(&self, automaton: &Automaton) -> String {
        spaced(
            self.0.iter().map(|stack| format!("[{}]", spaced(stack.iter().map(|&symbol| &automaton.symbols[symbol])))),
        )
    }
}

/// The configuration of an SD-2SA. In the auxiliary stack, `None` is the bottom of a session.
struct TwoStacks {
    mode: Mode,
    master: Vec<(Option<Mark>, SymbolId)>,
    auxiliary: Vec<Option<IndexId>>,
}

impl TwoStacks {
    fn apply(&mut self, form: Sd2saForm) {
        let (mode, top) = match form {
            Sd2saForm::Swap { to, .. } => to,
            Sd2saForm::Write { mark, upper, .. } => {
                self.master.push((Some(mark), upper));
                match mark {
                    Mark::New(_) => self.auxiliary.push(None),
                    Mark::Up(index) => self.auxiliary.push(Some(index)),
                    Mark::Down(_) => drop(self.auxiliary.pop()),
                    Mark::Horizontal => {}
                }
                (Mode::Write, upper)
            }
            Sd2saForm::Erase { mark, to, .. } => {
                self.master.pop();
                match mark {
                    Mark::New(_) | Mark::Up(_) => drop(self.auxiliary.pop()),
                    Mark::Down(index) => self.auxiliary.push(Some(index)),
                    Mark::Horizontal => {}
                }
                (if let Mark::New(mode) = mark { mode } else { Mode::Erase }, to)
            }
        };
        self.mode = mode;
        self.master.last_mut().expect(NEVER_EMPTY).1 = top;
    }
}

impl Configuration for TwoStacks {
    fn show(&self, automaton: &Automaton) -> String {
        let master = self.master.iter().map(|&(mark, symbol)| {
            let mark = mark.map_or("", |mark| match mark {
                Mark::New(_) => "new ",
                Mark::Horizontal => "hor ",
                Mark::Up(_) => "up ",
                Mark::Down(_) => "down ",
            });
            format!("{mark}{}", automaton.symbols[symbol])
        });
        let auxiliary = self.auxiliary.iter().map(|index| index.map_or("#", |index| &automaton.indices[index]));
        let mode = if self.mode == Mode::Write { 'w' } else { 'e' };
        format!("({mode}, {}, {})", spaced(master), spaced(std::iter::once("#").chain(auxiliary)))
    }
}
