//! The bottom-up chart, for a TAG or a LIG and input of any length.
//!
//! It reads [`ChartTables`]: *phrases* with at most one gap, and *joins* that make one of two others. The items of one
//! phrase and start form a dense *row*, so that a join adds a whole row at a time. The chart keeps no edges: the forest
//! or the best derivation is read off afterwards.
//!
//! [`tagged`] input differs only in how the joins are wired.

mod extras;
mod forest;
mod gaps;
mod marks;
mod offers;
mod prefix;
mod rows;
mod sweep;
pub(crate) mod tagged;
mod wiring;

use alloc::vec::Vec;

use self::extras::Extras;
use self::forest::{Numbering, Operand};
use self::gaps::Gaps;
use self::rows::{Position, RowId, Rows};
use self::sweep::Sweep;
use self::wiring::{Active, ActiveId, Entry, Pair, Unit, Wait, Wired, WrapSilent};
use super::store::{Arena, Lists};
use super::{Goal, Input, Occurrences, Outcome, Rejection};
use crate::limits::{Limit, Meter};
use crate::tables::{ChartTables, Phrase};

/// The chart's memory, which outlasts a sentence.
#[derive(Default)]
pub(crate) struct Chart {
    by_phrase: Vec<Option<ActiveId>>,
    actives: Vec<Active>,
    /// For each active phrase, one for each position.
    entries: Vec<Entry>,
    units: Lists<Unit>,
    pairs: Lists<Pair>,
    wraps: Lists<WrapSilent>,
    waits: Lists<Wait>,
    wired: Lists<Wired>,
    waiting: Lists<(Wait, RowId)>,
    rows: Rows,
    gaps: Gaps,
    sweep: Sweep,
    /// The lookahead bits of each token, between those of the two ends of the input.
    lookaheads: Vec<u64>,
    /// The phrases with a gap whose joins are still to be wired.
    unannounced: Vec<Phrase>,
    guards: Vec<Phrase>,
    occurrences: Occurrences,
    numbering: Numbering,
    extras: Extras,
    /// On tagged input, the terminals that are still to be read, each with the token that it belongs to. They are sorted.
    anchors: Vec<(Position, ActiveId)>,
}

/// Which items the chart must not drop.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    /// Those of a derivation of the input.
    Sentence,
    /// Those of a sentence that begins with some of the input.
    Prefixes,
}

/// The chart at work on one input.
struct Run<'a, const TAGGED: bool = false> {
    chart: &'a mut Chart,
    tables: &'a ChartTables,
    input: Input<'a>,
    meter: Meter<'a>,
    sight: Sight,
    /// The last position.
    end: Position,
    /// The start being worked on, and the lookahead bits of the token before it.
    start: Position,
    behind: u64,
}

/// Decides the input, and reads off what the goal asks for.
pub(crate) fn run<'a>(chart: &'a mut Chart, input: Input<'a>, goal: Goal, meter: Meter<'a>) -> Result<Outcome, Limit> {
    let mut run = Run::new(chart, input, goal, Sight::Sentence, meter);
    run.fill()?;
    Ok(match (run.sentence(), goal) {
        (None, _) => Outcome::Rejected(None),
        (Some(_), Goal::Verdict) => Outcome::Accepted(None),
        (Some(sentence), Goal::Forest | Goal::Best) => Outcome::Accepted(Some(run.forest(sentence)?)),
    })
}

/// Finds the exact place of the error in what is no sentence.
pub(crate) fn place_error<'a>(chart: &'a mut Chart, input: Input<'a>, meter: Meter<'a>) -> Result<Rejection, Limit> {
    let mut run = Run::new(chart, input, Goal::Verdict, Sight::Prefixes, meter);
    run.fill()?;
    run.place_error()
}

impl Chart {
    #[inline]
    fn held(&self) -> usize {
        self.rows.held() + self.gaps.held() + 3 * self.entries.len() / 2 + 3 * (self.waiting.len() + self.wired.len())
    }
}

impl<'a> Run<'a> {
    fn new(chart: &'a mut Chart, input: Input<'a>, goal: Goal, sight: Sight, meter: Meter<'a>) -> Self {
        let (machines, tokens) = (input.machines(), input.tokens);
        let tables = machines.chart.as_ref().expect("this engine is chosen for the tables of a chart");
        for active in &chart.actives {
            chart.by_phrase[active.phrase.index()] = None;
        }
        chart.by_phrase.resize(tables.phrases.len(), None);
        chart.unannounced.clear();
        chart.occurrences.find(machines, tokens);
        chart.lookaheads.clear();
        let positions = [tokens.len()].into_iter().chain(0..=tokens.len());
        chart.lookaheads.extend(positions.map(|position| tokens.lookahead(machines, position)));
        let end = tokens.len() as Position;
        let mut run = Self { chart, tables, input, meter, sight, end, start: end, behind: 0 };
        run.clear(goal);
        run
    }

    fn fill(&mut self) -> Result<(), Limit> {
        self.open_guards()?;
        self.sweep_all()
    }

    /// `(S, 0, n)`, if the chart has it.
    fn sentence(&self) -> Option<Operand> {
        self.whole_input(self.tables.start.and_then(|start| self.chart.by_phrase[start.index()]))
    }
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    /// Forgets all phrases and items.
    fn clear(&mut self, goal: Goal) {
        let chart = &mut *self.chart;
        chart.actives.clear();
        chart.entries.clear();
        chart.units.truncate(0);
        chart.pairs.truncate(0);
        chart.wraps.truncate(0);
        chart.waits.truncate(0);
        chart.wired.truncate(0);
        chart.waiting.truncate(0);
        // Only the whole forest tells whether a cycle that raises the weight lies in a derivation.
        chart.rows.reset(self.end, goal == Goal::Best && !self.tables.may_rise);
        chart.gaps.reset();
        chart.sweep.reset();
    }

    #[inline]
    fn spend(&mut self) -> Result<(), Limit> {
        self.meter.spend(core::mem::take(&mut self.chart.rows.steps), self.chart.held())
    }

    /// The item of the start phrase that spans the input, if the chart has it.
    fn whole_input(&self, start: Option<ActiveId>) -> Option<Operand> {
        if self.end == 0 {
            return self.tables.empty.map(Operand::Silent);
        }
        self.item(start?, 0, None, self.row(start?, 0), self.end)
    }
}
