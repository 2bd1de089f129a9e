//! The chart on tagged input, in which each token lists the trees that it may anchor and the heads that it may have.

use alloc::vec;
use alloc::vec::Vec;

use super::forest::Operand;
use super::marks::{Bounds, Marker, Marks};
use super::offers::Offers;
use super::rows::Position;
use super::wiring::ActiveId;
use super::{Chart, Run, Sight};
use crate::engine::{Goal, Input};
use crate::forest::Graph;
use crate::limits::{Limit, Meter};
use crate::tables::{TaggedTables, penalty};

/// The first search for the best derivation leaves out what is this many times as light as the best guesses. It bears
/// only on speed.
const FIRST_BEAM: f64 = 250.0;

const UNBOUNDED: Bounds = Bounds { path: f64::INFINITY, item: f64::INFINITY };

/// The chart's memory, which outlasts a sentence.
#[derive(Default)]
pub(crate) struct TaggedChart {
    chart: Chart,
    offers: Offers,
    marks: Marks,
}

/// The chart at work on one input.
pub(crate) struct TaggedRun<'a> {
    run: Run<'a, true>,
    offers: &'a Offers,
    marks: &'a mut Marks,
    tables: &'a TaggedTables,
}

impl TaggedChart {
    pub(crate) fn start<'a>(&'a mut self, input: Input<'a>, mut meter: Meter<'a>) -> Result<TaggedRun<'a>, Limit> {
        let Self { chart, offers, marks } = self;
        let tables = input.machines().tagged.as_ref().expect("the grammar takes tagged input");
        offers.collect(input, tables, &mut meter)?;
        let (sight, end) = (Sight::Sentence, input.tokens.len() as Position);
        let run = Run { chart, tables: &tables.chart, input, meter, sight, end, start: end, behind: 0 };
        Ok(TaggedRun { run, offers, marks, tables })
    }
}

impl<'a> TaggedRun<'a> {
    /// The first token that none of its trees can read.
    pub(crate) fn unreadable_token(&self) -> Option<usize> {
        let has_candidate = |token| self.offers.candidates.binary_search_by_key(&token, |each| each.token).is_ok();
        (0..self.run.end).find(|&token| !has_candidate(token)).map(|token| token as usize)
    }

    /// A forest that has what the goal asks for, unless there is no derivation.
    pub(crate) fn forest(&mut self, goal: Goal) -> Result<Option<Graph>, Limit> {
        let may_prune = goal == Goal::Best && !self.tables.has_gains && !self.tables.chart.may_rise;
        let sentence = if may_prune { self.cheapest()? } else { self.fill(goal, UNBOUNDED)? };
        sentence.map(|sentence| self.run.forest(sentence)).transpose()
    }

    /// Narrow searches find some derivation. Unless they have left out nothing that could beat it, its cost then
    /// bounds an exact one.
    fn cheapest(&mut self) -> Result<Option<Operand>, Limit> {
        let mut path = -penalty(FIRST_BEAM) as f64;
        loop {
            let found = self.fill(Goal::Best, Bounds { path, ..UNBOUNDED })?;
            match found.map(|sentence| self.run.cost(sentence)) {
                _ if !self.marks.has_declined => return Ok(found),
                Some(cost) if cost <= path => return Ok(found),
                Some(cost) => {
                    // Sums beyond 2^53 are rounded, each in its own way.
                    let most = cost * (1.0 + 1e-9);
                    return self.fill(Goal::Best, Bounds { path: most, item: most });
                }
                None => path *= 2.0,
            }
        }
    }

    fn marker(&mut self, goal: Goal, bounds: Bounds) -> Marker<'_, 'a> {
        self.run.clear(goal);
        Marker::new(&mut self.run, self.marks, self.offers, self.tables, bounds)
    }

    fn fill(&mut self, goal: Goal, bounds: Bounds) -> Result<Option<Operand>, Limit> {
        let sentence = self.marker(goal, bounds).sentence()?;
        self.run.sweep_all()?;
        Ok(self.run.whole_input(sentence))
    }

    /// The forests of the pieces in the best [`Cover`] of the input, from left to right.
    pub(crate) fn pieces(&mut self) -> Result<Vec<Graph>, Limit> {
        let pieces = self.marker(Goal::Best, UNBOUNDED).pieces()?;
        self.run.sweep_all()?;
        let (covers, mut start, mut forests) = (self.covers(pieces), 0, Vec::new());
        while start < self.run.end {
            let first = covers[start as usize].first;
            forests.extend(first.map(|piece| self.run.forest(piece)).transpose()?);
            start = if let Some(Operand::Item(piece)) = first { piece.end } else { start + 1 };
        }
        Ok(forests)
    }

    /// For each position, the best cover of all that follows it.
    fn covers(&self, pieces: ActiveId) -> Vec<Cover> {
        let run = &self.run;
        let mut covers = vec![Cover::default(); run.end as usize + 1];
        for start in (0..run.end).rev() {
            let (rest, row) = (covers[start as usize + 1], run.row(pieces, start));
            let mut best = Cover { pieces: rest.pieces + 1, lone_tokens: rest.lone_tokens + 1, first: None, ..rest };
            for end in start + 1..=run.end {
                let (Some(piece), rest) = (run.item(pieces, start, None, row, end), covers[end as usize]) else {
                    continue;
                };
                let cover =
                    Cover { pieces: rest.pieces + 1, cost: rest.cost + run.cost(piece), first: Some(piece), ..rest };
                if (cover.pieces, cover.lone_tokens, cover.cost) < (best.pieces, best.lone_tokens, best.cost) {
                    best = cover;
                }
            }
            covers[start as usize] = best;
        }
        covers
    }
}

/// Pieces that follow one another. The fewest are best, then the fewest lone tokens among them, then the cheapest.
#[derive(Clone, Copy, Default)]
struct Cover {
    pieces: u32,
    /// The pieces that are one token without a tree.
    lone_tokens: u32,
    cost: f64,
    /// `None` for a lone token.
    first: Option<Operand>,
}
