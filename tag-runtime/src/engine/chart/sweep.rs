//! The items without a gap, found from the bottom up, for one start after another from right to left.
//!
//! An item `(A, i, j)` says that the phrase `A` spans from `i` to `j`. All rows that start after `i` are finished, so
//! one item joins a whole row at a time. The items of one start are taken by their ends, and then by the ranks of
//! their phrases. All that can lower the cost of an item then comes before it, unless it lies on a cycle.

use alloc::vec::Vec;

use super::gaps::Gap;
use super::rows::{Line, Position, Positions, RowId};
use super::wiring::{Active, ActiveId, Pair, Unit, Wait, WrapSilent};
use super::{Run, Sight};
use crate::input::ones;
use crate::limits::Limit;
use crate::tables::{Terminal, penalty};

/// What matters only while one start is worked on.
#[derive(Default)]
pub(super) struct Sweep {
    /// For each rank, the phrases that have a line, and its ends.
    opened: Vec<Vec<(ActiveId, Positions)>>,
    /// A bit for each rank that has any.
    ranks: u64,
    /// The terminals of the token with their weights, and those that have an item.
    matches: Vec<(Terminal, f64)>,
    scanned: Vec<ActiveId>,
    wrappings: Vec<Wrapping>,
    /// No item ends after this.
    furthest: Position,
    /// The rank being worked on, and whether an item of that rank has changed meanwhile.
    rank: u8,
    changed: bool,
}

impl Sweep {
    pub(super) fn reset(&mut self) {
        self.opened.iter_mut().for_each(Vec::clear);
        self.ranks = 0;
        self.scanned.clear();
        self.wrappings.clear();
    }
}

/// A wrap that waits until all items of the present end are known.
#[derive(Clone, Copy)]
struct Wrapping {
    target: ActiveId,
    outer: ActiveId,
    under: Under,
}

/// What goes into a gap.
#[derive(Clone, Copy)]
enum Under {
    Silent { cost: f64 },
    Row(RowId),
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    /// Finds every item without a gap.
    pub(super) fn sweep_all(&mut self) -> Result<(), Limit> {
        (0..self.end).rev().try_for_each(|start| self.sweep(start))
    }

    pub(super) fn open_guards(&mut self) -> Result<(), Limit> {
        let (tables, tokens) = (self.tables, self.input.tokens);
        if tables.guards.values.is_empty() {
            return Ok(());
        }
        let mut guards = core::mem::take(&mut self.chart.guards);
        guards.clear();
        match self.sight {
            Sight::Sentence => {
                let terminals = (0..tokens.len()).flat_map(|position| tokens.terminals(position));
                guards
                    .extend(terminals.chain([Terminal::END]).flat_map(|terminal| tables.guards.row(terminal.index())));
            }
            // The words that need a subtree may lie beyond the error.
            Sight::Prefixes => guards.extend((0..tables.guards.values.len()).map(|at| tables.guards.values.get(at))),
        }
        guards.sort_unstable();
        guards.dedup();
        guards.iter().try_for_each(|&guard| self.wire_all(guard))?;
        self.chart.guards = guards;
        Ok(())
    }

    /// Finds all the items with this start.
    fn sweep(&mut self, start: Position) -> Result<(), Limit> {
        (self.start, self.behind) = (start, self.chart.lookaheads[start as usize]);
        self.chart.sweep.furthest = start + 1;
        if TAGGED { self.scan_anchors() } else { self.scan() }?;
        let mut next = Some(start + 1);
        while let Some(end) = next {
            let found = self.take_items(end)?;
            while let Some(wrapping) = self.chart.sweep.wrappings.pop() {
                self.wrap(wrapping, end)?;
            }
            self.spend()?;
            next = match (end < self.chart.sweep.furthest, found) {
                (false, _) => None,
                (true, true) => Some(end + 1),
                (true, false) => self.next_end(end),
            };
        }
        while let Some(terminal) = self.chart.sweep.scanned.pop() {
            self.finish_row(terminal, self.row(terminal, start));
        }
        for rank in ones(core::mem::take(&mut self.chart.sweep.ranks)) {
            while let Some((id, _)) = self.chart.sweep.opened[rank].pop() {
                let line = self.chart.actives[id].line.take().expect("it was opened");
                let row = self.chart.rows.close(line, self.chart.sweep.furthest);
                self.finish_row(id, row);
            }
        }
        Ok(())
    }

    /// Steps over a stretch of input in which nothing ends.
    #[cold]
    fn next_end(&mut self, end: Position) -> Option<Position> {
        let (rows, opened) = (&mut self.chart.rows, self.chart.sweep.opened.iter().flatten());
        rows.steps += opened.clone().count() * (self.end - end) as usize / 256;
        opened.filter_map(|&(_, ends)| rows.first_from(ends, end + 1)).min()
    }

    /// The lookahead bits of what follows an item with this end.
    #[inline]
    fn ahead(&self, end: Position) -> u64 {
        if self.sight == Sight::Sentence { self.chart.lookaheads[end as usize + 1] } else { u64::MAX }
    }

    /// Draws the consequences of the items with this end, but drops those that the next token cannot follow, and
    /// those that cost too much. Says whether there were any.
    fn take_items(&mut self, end: Position) -> Result<bool, Limit> {
        let (ahead, mut undone, mut found) = (self.ahead(end), u64::MAX, false);
        while let Some(rank) = ones(self.chart.sweep.ranks & undone).next() {
            (self.chart.sweep.rank, self.chart.sweep.changed) = (rank as u8, false);
            let mut taken = 0;
            while taken < self.chart.sweep.opened[rank].len() {
                // Testing a batch of lines without a branch saves one that could not be predicted.
                let batch = self.chart.sweep.opened[rank][taken..].iter().take(u64::BITS as usize);
                let (size, rows) = (batch.len(), &self.chart.rows);
                let hits = batch.rfold(0, |hits, &(_, ends)| hits << 1 | u64::from(rows.contains(ends, end)));
                for hit in ones(hits) {
                    let (id, _) = self.chart.sweep.opened[rank][taken + hit];
                    let Active { line: Some(line), after, most, .. } = self.chart.actives[id] else { continue };
                    match self.chart.rows.cost_in(line, end) {
                        cost if after & ahead == 0 || TAGGED && cost > most => self.chart.rows.remove(line, end),
                        cost => self.infer(id, end, cost)?,
                    }
                }
                (taken, found) = (taken + size, found || hits != 0);
            }
            self.chart.rows.steps += taken / 4;
            // On a cycle, an item may change after it was taken.
            if self.chart.sweep.changed { self.spend()? } else { undone = u64::MAX << rank << 1 }
        }
        Ok(found)
    }

    /// The line of a phrase, unless it cannot follow the token before this start.
    #[inline(always)]
    fn line(&mut self, id: ActiveId) -> Option<Line> {
        let active = &self.chart.actives[id];
        if active.line.is_none() && active.before & self.behind != 0 {
            self.open(id);
        }
        self.chart.actives[id].line
    }

    #[inline(never)]
    fn open(&mut self, id: ActiveId) {
        let (line, active) = (self.chart.rows.open(self.start + 1), &mut self.chart.actives[id]);
        let (opened, rank) = (&mut self.chart.sweep.opened, usize::from(active.rank));
        active.line = Some(line);
        if opened.len() <= rank {
            opened.resize_with(rank + 1, Vec::new);
        }
        opened[rank].push((id, line.ends));
        self.chart.sweep.ranks |= 1 << rank;
        self.entry_mut(id, self.start).row = line.row;
    }

    /// Files a finished row, and hands it to the joins that may find a left operand for it.
    fn finish_row(&mut self, id: ActiveId, row: RowId) {
        self.entry_mut(id, self.start).row = row;
        if row == RowId::EMPTY {
            return;
        }
        let Active { starts, mut waits, .. } = self.chart.actives[id];
        self.chart.rows.insert(starts, self.start);
        while let Some(wait) = self.chart.waits.next(&mut waits) {
            let mut waiting = self.entry(wait.left, self.start).waiting;
            self.chart.waiting.push(&mut waiting, (wait, row));
            self.entry_mut(wait.left, self.start).waiting = waiting;
        }
    }

    /// `=> (t, i, i+1)`, if the token at `i` matches the terminal `t`
    #[inline(never)]
    fn scan(&mut self) -> Result<(), Limit> {
        let (input, start, ahead) = (self.input, self.start, self.ahead(self.start + 1));
        let mut matches = core::mem::take(&mut self.chart.sweep.matches);
        matches.clear();
        if self.chart.rows.weighs() {
            input.sentence.weighted_terminals(start as usize, &mut matches);
        } else {
            matches.extend(input.tokens.terminals(start as usize).map(|terminal| (terminal, 1.0)));
        }
        for &(terminal, weight) in &matches {
            let Some(phrase) = self.tables.leaves.get(terminal.index()) else { continue };
            let id = self.activate(phrase);
            let Active { before, after, .. } = self.chart.actives[id];
            if before & self.behind != 0 && after & ahead != 0 {
                self.read(id, penalty(weight) as f64)?;
            }
        }
        self.chart.sweep.matches = matches;
        Ok(())
    }

    /// `=> (t, i, i+1)`, for each terminal `t` that belongs to the token at `i`. Its link pays for it.
    fn scan_anchors(&mut self) -> Result<(), Limit> {
        while let Some((_, terminal)) = self.chart.anchors.pop_if(|&mut (token, _)| token == self.start) {
            self.read(terminal, 0.0)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn read(&mut self, terminal: ActiveId, cost: f64) -> Result<(), Limit> {
        self.entry_mut(terminal, self.start).row = self.chart.rows.single(self.start + 1, cost);
        self.chart.sweep.scanned.push(terminal);
        self.infer(terminal, self.start + 1, cost)
    }

    /// Draws all the consequences of an item that has this cost.
    #[inline(always)]
    fn infer(&mut self, id: ActiveId, end: Position, own: f64) -> Result<(), Limit> {
        if !TAGGED && !self.chart.actives[id].announced {
            self.announce(id)?;
        }
        let Active { mut units, mut pairs, mut wraps, awaited, .. } = self.chart.actives[id];
        while let Some(Unit { target, cost }) = self.chart.units.next(&mut units) {
            self.unit(target, end, own + cost);
        }
        while let Some(Pair { target, right, cost }) = self.chart.pairs.next(&mut pairs) {
            self.pair(target, if TAGGED { own + cost } else { own }, self.row(right, end));
        }
        while let Some(WrapSilent { target, outer, cost }) = self.chart.wraps.next(&mut wraps) {
            self.chart.sweep.wrappings.push(Wrapping { target, outer, under: Under::Silent { cost } });
        }
        if awaited {
            let mut waiting = self.entry(id, end).waiting;
            while let Some((Wait { target, outer, .. }, row)) = self.chart.waiting.next(&mut waiting) {
                match outer {
                    None => self.pair(target, own, row),
                    Some(outer) => self.chart.sweep.wrappings.push(Wrapping { target, outer, under: Under::Row(row) }),
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn may_cost(&self, id: ActiveId, cost: f64) -> bool {
        !TAGGED || cost <= self.chart.actives[id].most
    }

    /// `(B, i, j)`, `A -> B` `=> (A, i, j)`
    #[inline(always)]
    fn unit(&mut self, target: ActiveId, end: Position, cost: f64) {
        self.chart.rows.steps += 1;
        if self.may_cost(target, cost)
            && (!TAGGED || self.chart.actives[target].after & self.ahead(end) != 0)
            && let Some(line) = self.line(target)
        {
            let (changed, target) = (self.chart.rows.offer(line, end, cost), &self.chart.actives[target]);
            if target.rank == self.chart.sweep.rank && changed && target.after & self.ahead(end) != 0 {
                self.chart.sweep.changed = true;
            }
        }
    }

    /// `(B, i, k)`, `(C, k, j)`, `A -> B C` `=> (A, i, j)`, for each `j` of the row
    #[inline(always)]
    fn pair(&mut self, target: ActiveId, cost: f64, row: RowId) {
        if row != RowId::EMPTY
            && self.may_cost(target, cost)
            && let Some(line) = self.line(target)
        {
            let last = self.chart.rows.relax(line, cost, row);
            self.chart.sweep.furthest = self.chart.sweep.furthest.max(last);
        }
    }

    /// `(T, i, p..q, j)`, `(B, p, q)`, `A -> T[B]` `=> (A, i, j)`
    ///
    /// The approach of `T` reaches from `i` to `p`, and only the gaps that `B` can fill are asked for.
    fn wrap(&mut self, Wrapping { target, outer, under }: Wrapping, gap_start: Position) -> Result<(), Limit> {
        if !self.chart.actives[outer].announced || self.chart.actives[target].before & self.behind == 0 {
            return Ok(());
        }
        let around = |run: &mut Self, end, cost| {
            let row = run.demand(outer, run.start, Gap { start: gap_start, end })?;
            run.pair(target, cost, row);
            Ok(())
        };
        match under {
            Under::Silent { cost } => around(self, gap_start, cost),
            Under::Row(row) => {
                let mut ends = self.chart.rows.ends(row, self.end);
                while let Some(end) = ends.next(&self.chart.rows) {
                    around(self, end, self.chart.rows.cost(row, end))?;
                }
                self.spend()
            }
        }
    }
}
