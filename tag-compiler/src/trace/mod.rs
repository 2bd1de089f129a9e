//! The chart and the accepting run of one sentence, as the papers' figures show them.

mod run;

use std::fmt;

use tag_runtime::__private::{Index, Symbol, TracedItem, TracedList, TracedSpan};
use tag_runtime::{ErrorKind, Limits};

use crate::backend::{Target, convert, symbol_names};
use crate::collections::Gather;
use crate::compile::compile;
use crate::diagnostic::Diagnostic;
use crate::model::{Automaton, Body, Item};

/// Runs the automaton of an item's strategy on a sentence, without filters, and records every inference.
///
/// Features are not checked. A rejected sentence has a trace too.
///
/// # Errors
/// If the automaton cannot be built, or the run reaches a limit.
pub fn trace(item: &Item, sentence: &str, limits: Limits) -> Result<Trace, TraceError> {
    let (converted, diagnostics) = convert(item, Target::Automaton);
    let item = converted.ok_or(TraceError::Grammar(diagnostics))?;
    let (compiled, diagnostics) = compile(&item);
    let mut parser = compiled.ok_or(TraceError::Grammar(diagnostics))?.grammar().parser();
    parser.set_limits(limits);
    let items = parser.trace(sentence).map_err(TraceError::Run)?;
    let run = match parser.parse(sentence).and_then(|forest| forest.best()) {
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => return Err(TraceError::Run(error)),
        outcome => outcome.map(|run| {
            let token = |step: tag_runtime::Step| step.tokens().next().map(|token| token.text().to_owned());
            run.root().children().map(|step| run::Step { transition: step.rule().index(), token: token(step) }).gather()
        }),
    };
    let Body::Automaton(automaton) = item.body else { unreachable!("the item was converted to an automaton") };
    Ok(Trace { names: symbol_names(&automaton), automaton, items, run })
}

/// Why there is no [`Trace`].
#[derive(Debug)]
#[non_exhaustive]
pub enum TraceError {
    /// The automaton could not be built. At least one of these is an error.
    Grammar(Vec<Diagnostic>),
    /// The run reached a limit.
    Run(tag_runtime::Error),
}

impl fmt::Display for TraceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grammar(_) => f.write_str("the grammar's automaton could not be built"),
            Self::Run(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for TraceError {}

/// It displays as the numbered items, each with its rules and antecedents, and then the stacks of a shortest run.
#[derive(Debug)]
pub struct Trace {
    automaton: Automaton,
    names: Vec<String>,
    items: Vec<TracedItem>,
    run: Result<Vec<run::Step>, tag_runtime::Error>,
}

impl Trace {
    /// Whether the sentence was accepted.
    pub fn accepted(&self) -> bool {
        self.run.is_ok()
    }

    fn symbol(&self, Symbol(symbol): Symbol) -> &str {
        &self.names[symbol as usize]
    }

    fn index(&self, Index(index): Index) -> &str {
        &self.automaton.index_names()[index as usize]
    }

    fn span(&self, TracedSpan { from, start, to, end }: TracedSpan) -> String {
        format!("{},{},{start},{end}", self.symbol(from), self.symbol(to))
    }

    fn item(&self, item: &TracedItem) -> String {
        let list = match item.list {
            TracedList::Empty => "-".to_owned(),
            TracedList::Pushed { symbol, position } => format!("pushed {},{position}", self.symbol(symbol)),
            TracedList::Popped(index) => format!("popped {}", self.index(index)),
            TracedList::Hole(hole) => format!("hole {}", self.span(hole)),
            TracedList::Tail(index, head) => format!("{} {}", self.index(index), self.span(head)),
        };
        format!("({} | {list})", self.span(item.span))
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let useful = self.items.iter().filter(|item| item.useful).count();
        writeln!(f, "{} items, of which {useful} (*) are in the forest:", self.items.len())?;
        let width = self.items.iter().map(|item| self.item(item).chars().count()).max().unwrap_or(0).min(60);
        for (rank, item) in self.items.iter().enumerate() {
            let inferences = item.inferences.iter().map(|(rule, antecedents)| {
                antecedents.iter().fold((*rule).to_owned(), |text, antecedent| format!("{text} {antecedent}"))
            });
            let mark = if item.useful { '*' } else { ' ' };
            writeln!(f, "{rank:>5} {mark} {:width$}  {}", self.item(item), inferences.gather::<Vec<_>>().join("; "))?;
        }
        match &self.run {
            Ok(steps) => {
                writeln!(f, "\nAn accepting run, with the token that each step reads:")?;
                run::write(f, &self.automaton, steps)
            }
            Err(error) => writeln!(f, "\nRejected: {error}"),
        }
    }
}
