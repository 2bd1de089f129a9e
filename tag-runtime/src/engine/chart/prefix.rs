//! Finds the longest prefix of the input with which some sentence begins, and what can follow it.
//!
//! It predicts phrases from the top down, and steps over those that the chart has found. Every phrase can be
//! completed, so the input up to a prediction is always a prefix of a sentence.

use alloc::vec;
use alloc::vec::Vec;

use super::Run;
use super::gaps::Gap;
use super::rows::{Position, RowId};
use crate::engine::Rejection;
use crate::engine::store::{Arena, Map};
use crate::limits::Limit;
use crate::tables::{Form, Join, Phrase, PhraseKind, Terminal};

const WORD: Position = u64::BITS;

/// Some positions of one word at which a phrase is predicted.
#[derive(Clone, Copy, Default)]
struct Predicted {
    all: u64,
    /// Those whose consequences are still to be drawn.
    fresh: u64,
}

struct Predictor<'a, 'r> {
    run: &'a mut Run<'r>,
    /// The words of positions that each phrase has.
    words: usize,
    predicted: Vec<Predicted>,
    agenda: alloc::collections::VecDeque<(Phrase, Position)>,
    /// The phrases that are predicted at a start, and whose gap has been read.
    resumed: Map<(Phrase, Position, Gap), ()>,
    furthest: Position,
}

impl Run<'_> {
    /// The chart must be filled for prefixes.
    pub(super) fn place_error(&mut self) -> Result<Rejection, Limit> {
        let (tables, words) = (self.tables, (self.end / WORD) as usize + 1);
        let size = words.saturating_mul(tables.phrases.len());
        self.meter.spend(size / 16, self.chart.held().saturating_add(size.saturating_mul(2)))?;
        let whole = tables.start.map_or(RowId::EMPTY, |start| self.row_of(start, 0));
        let furthest = if whole == RowId::EMPTY { 0 } else { self.chart.rows.window(whole).1 };
        let predicted = vec![Predicted::default(); size];
        let (agenda, resumed) = Default::default();
        let mut predictor = Predictor { run: self, words, predicted, agenda, resumed, furthest };
        tables.start.into_iter().for_each(|start| predictor.predict_at(start, 0));
        predictor.saturate()?;

        let position = predictor.furthest;
        let is_predicted = |phrase: Phrase| {
            predictor.predicted[phrase.index() * words + (position / WORD) as usize].all >> (position % WORD) & 1 != 0
        };
        let can_end = position == furthest && (whole != RowId::EMPTY || tables.empty.is_some());
        let terminals =
            (0..tables.leaves.len()).filter(|&terminal| tables.leaves.get(terminal).is_some_and(is_predicted));
        let expected = can_end.then_some(Terminal::END).into_iter().chain(terminals.map(|at| Terminal(at as u32)));
        Ok(Rejection { position: position as usize, expected: expected.collect() })
    }
}

impl Predictor<'_, '_> {
    fn saturate(&mut self) -> Result<(), Limit> {
        let (tables, mut done) = (self.run.tables, 0);
        loop {
            if let Some((phrase, word)) = self.agenda.pop_front() {
                let fresh = core::mem::take(&mut self.predicted[phrase.index() * self.words + word as usize].fresh);
                if let PhraseKind::BeforeGap(side) = tables.kind(phrase) {
                    self.predict(side, word, fresh);
                }
                tables.joins.row(phrase.index()).for_each(|join| self.descend(join, word, fresh));
            } else if let Some(&((phrase, start, gap), ())) = self.resumed.get(done) {
                done += 1;
                tables.joins.row(phrase.index()).try_for_each(|join| self.descend_past_gap(join, start, gap))?;
            } else {
                return Ok(());
            }
            let held = self.run.chart.held() + 2 * self.predicted.len() + 3 * self.resumed.len();
            self.run.meter.spend(1 + core::mem::take(&mut self.run.chart.rows.steps), held)?;
        }
    }

    #[inline]
    fn predict(&mut self, phrase: Phrase, word: Position, positions: u64) {
        let predicted = &mut self.predicted[phrase.index() * self.words + word as usize];
        let new = positions & !predicted.all;
        if new != 0 {
            if predicted.fresh == 0 {
                self.agenda.push_back((phrase, word));
            }
            (predicted.all, predicted.fresh) = (predicted.all | new, predicted.fresh | new);
            self.furthest = self.furthest.max(word * WORD + new.ilog2());
        }
    }

    #[inline]
    fn predict_at(&mut self, phrase: Phrase, position: Position) {
        self.run.chart.rows.steps += 1;
        self.predict(phrase, position / WORD, 1 << (position % WORD));
    }

    fn predict_after(&mut self, phrase: Phrase, row: RowId) {
        let mut ends = self.run.chart.rows.ends(row, self.run.end);
        while let Some(end) = ends.next(&self.run.chart.rows) {
            self.predict_at(phrase, end);
        }
    }

    /// The row of the approach of a phrase that wraps.
    fn approach(&self, outer: Phrase, start: Position) -> RowId {
        let PhraseKind::Gapped { approach } = self.run.tables.kind(outer) else { unreachable!("it has a gap") };
        self.run.row_of(approach, start)
    }

    /// Follows a join of a phrase that is predicted at these starts, as far as its gap if it has one.
    #[inline]
    fn descend(&mut self, Join { target, form, left, right, .. }: Join, word: Position, starts: u64) {
        self.run.chart.rows.steps += 1;
        self.predict(left, word, starts);
        let starts = crate::input::ones(starts).map(|bit| word * WORD + bit as Position);
        match form {
            Form::Pair | Form::Prefix if self.run.chart.by_phrase[left.index()].is_some() => {
                starts.for_each(|start| self.predict_after(right, self.run.row_of(left, start)));
            }
            Form::Wrap | Form::WrapSilent => {
                let fills = self.run.tables.kind(target) == PhraseKind::Solid;
                for start in starts {
                    let mut middles = self.run.chart.rows.ends(self.approach(left, start), self.run.end);
                    while let Some(middle) = middles.next(&self.run.chart.rows) {
                        if form == Form::WrapSilent {
                            self.resume(left, start, Gap { start: middle, end: middle });
                            continue;
                        }
                        self.predict_at(right, middle);
                        if fills {
                            self.resume_after(left, start, middle, self.run.row_of(right, middle));
                        }
                    }
                }
            }
            _ => {}
        }
    }

    /// Notes that the gap of a predicted phrase has been read.
    fn resume(&mut self, phrase: Phrase, start: Position, gap: Gap) {
        self.run.chart.rows.steps += 1;
        match self.run.tables.kind(phrase) {
            PhraseKind::AfterGap(side) if start == gap.start => self.predict_at(side, gap.end),
            PhraseKind::Gapped { approach } if self.run.chart.rows.has(self.run.row_of(approach, start), gap.start) => {
                self.resumed.insert((phrase, start, gap));
            }
            _ => {}
        }
    }

    /// The same, for each gap that an item of the row fills.
    fn resume_after(&mut self, phrase: Phrase, start: Position, gap_start: Position, row: RowId) {
        let mut ends = self.run.chart.rows.ends(row, self.run.end);
        while let Some(end) = ends.next(&self.run.chart.rows) {
            self.resume(phrase, start, Gap { start: gap_start, end });
        }
    }

    /// Follows a join of a phrase whose gap has been read, to all that can come after the gap.
    fn descend_past_gap(
        &mut self,
        Join { form, left, right, .. }: Join,
        start: Position,
        gap: Gap,
    ) -> Result<(), Limit> {
        let row_with_gap = |run: &mut Run, phrase, start| {
            let active = run.activate(phrase);
            run.demand(active, start, gap)
        };
        let before = match form {
            Form::Prefix => self.run.row_of(left, start),
            Form::Wrap => self.approach(left, start),
            _ => {
                self.resume(left, start, gap);
                if form == Form::Suffix {
                    let row = row_with_gap(self.run, left, start)?;
                    self.predict_after(right, row);
                }
                return Ok(());
            }
        };
        let mut middles = self.run.chart.rows.ends(before, gap.start);
        while let Some(middle) = middles.next(&self.run.chart.rows) {
            self.resume(right, middle, gap);
            if form == Form::Wrap {
                let row = row_with_gap(self.run, right, middle)?;
                self.resume_after(left, start, middle, row);
            }
        }
        Ok(())
    }
}
