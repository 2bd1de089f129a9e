//! The items with a gap, found on demand.
//!
//! An item `(A, i, p..q, j)` says that the phrase `A` spans from `i` to `j`, but for the gap from `p` to `q`. A row has
//! all the ends `j`. It needs only rows that start later, or have a wider gap, or belong to its own group.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::Run;
use super::rows::{Ends, Line, Position, RowId};
use super::wiring::{ActiveId, Kind, Operands, Rack};
use crate::limits::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Gap {
    pub(super) start: Position,
    pub(super) end: Position,
}

/// The rows of one phrase and gap, by their starts: where they begin in [`Gaps::rows`].
#[derive(Clone, Copy)]
pub(super) struct Shelf(NonZeroU32);

/// A row that is asked for.
#[derive(Clone, Copy)]
struct Demand {
    shelf: Shelf,
    active: ActiveId,
    start: Position,
    gap: Gap,
}

/// Why the search for a row stopped.
enum Pause {
    /// This row comes first. Starting again from it keeps the call stack short.
    Deep(Demand),
    Limit(Limit),
}

const DEEPEST: usize = 48;

/// A row that is being found.
#[derive(Clone, Copy)]
struct Member {
    active: ActiveId,
    shelf: Shelf,
    line: Line,
}

/// A join between the lines of two members of one group.
#[derive(Clone, Copy)]
struct Loop {
    into: Line,
    from: Line,
    by: Extension,
}

#[derive(Clone, Copy)]
enum Extension {
    Silent { cost: f64 },
    Suffix(ActiveId),
}

#[derive(Default)]
pub(super) struct Gaps {
    shelves: Vec<Option<Shelf>>,
    /// Each is `None` until it is asked for.
    rows: Vec<Option<RowId>>,
    postponed: Vec<Demand>,
    members: Vec<Member>,
    loops: Vec<Loop>,
}

impl Gaps {
    pub(super) fn reset(&mut self) {
        self.shelves.clear();
        self.rows.clear();
        self.postponed.clear();
        self.members.clear();
        self.loops.clear();
    }

    #[inline]
    pub(super) fn held(&self) -> usize {
        (self.shelves.len() + self.rows.len()) / 2
    }

    #[inline(always)]
    fn place(&mut self, Shelf(first): Shelf, start: Position) -> &mut Option<RowId> {
        &mut self.rows[(first.get() - 1 + start) as usize]
    }
}

/// Adds vacant entries, and gives one more than the index of the first.
fn reserve<T: Clone>(entries: &mut Vec<Option<T>>, count: Position) -> NonZeroU32 {
    let first = NonZeroU32::MIN.saturating_add(entries.len() as u32);
    entries.resize(entries.len() + count as usize, None);
    first
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    #[inline(always)]
    fn known_shelf(&self, active: ActiveId, gap: Gap) -> Option<Shelf> {
        let Rack(first) = self.entry(active, gap.start).rack?;
        self.chart.gaps.shelves[(first.get() - 1 + gap.end - gap.start) as usize]
    }

    #[inline(always)]
    fn shelf(&mut self, active: ActiveId, gap: Gap) -> Shelf {
        self.known_shelf(active, gap).unwrap_or_else(|| self.add_shelf(active, gap))
    }

    fn add_shelf(&mut self, active: ActiveId, gap: Gap) -> Shelf {
        let known = self.entry(active, gap.start).rack;
        let Gaps { shelves, rows, .. } = &mut self.chart.gaps;
        let rack = known.unwrap_or_else(|| Rack(reserve(shelves, self.end - gap.start + 1)));
        let shelf = Shelf(reserve(rows, gap.start + 1));
        shelves[(rack.0.get() - 1 + gap.end - gap.start) as usize] = Some(shelf);
        self.entry_mut(active, gap.start).rack = Some(rack);
        shelf
    }

    /// The row of a phrase with a gap, once the chart is full. One that nothing asked for is in no derivation.
    #[inline(always)]
    pub(super) fn known_row(&self, active: ActiveId, start: Position, gap: Gap) -> RowId {
        let row = |Shelf(first)| self.chart.gaps.rows[(first.get() - 1 + start) as usize];
        self.known_shelf(active, gap).and_then(row).unwrap_or(RowId::EMPTY)
    }

    /// The phrase that spans all before the gap of this one, unless the gap comes first.
    #[inline]
    pub(super) fn approach(&self, active: ActiveId) -> Option<ActiveId> {
        match self.chart.actives[active].kind {
            Kind::Gapped { approach, .. } | Kind::BeforeGap(approach) => Some(approach),
            _ => None,
        }
    }

    /// Whether a phrase that starts at `start` can have its gap at `gap_start`.
    #[inline(always)]
    fn approaches(&self, active: ActiveId, start: Position, gap_start: Position) -> bool {
        self.approach(active)
            .map_or(start == gap_start, |approach| self.chart.rows.has(self.row(approach, start), gap_start))
    }

    /// The row of a phrase with a gap. All items without one must be known from `start` to the gap, and after it.
    #[inline]
    pub(super) fn demand(&mut self, active: ActiveId, start: Position, gap: Gap) -> Result<RowId, Limit> {
        if let Some(row) = self.plain_row(active, start, gap) {
            return Ok(row);
        }
        let shelf = self.shelf(active, gap);
        self.chart.rows.steps += 1;
        self.chart.gaps.place(shelf, start).map_or_else(|| self.work_off(Demand { shelf, active, start, gap }), Ok)
    }

    /// The row, if it takes no search.
    #[inline(always)]
    fn plain_row(&self, active: ActiveId, start: Position, gap: Gap) -> Option<RowId> {
        if !self.approaches(active, start, gap.start) {
            return Some(RowId::EMPTY);
        }
        let Kind::AfterGap(side) = self.chart.actives[active].kind else { return None };
        Some(self.row(side, gap.end))
    }

    fn work_off(&mut self, mut demand: Demand) -> Result<RowId, Limit> {
        loop {
            match self.recall(demand, 0) {
                Ok(row) => match self.chart.gaps.postponed.pop() {
                    Some(earlier) => demand = earlier,
                    None => return Ok(row),
                },
                Err(Pause::Limit(limit)) => return Err(limit),
                Err(Pause::Deep(first)) => {
                    let chart = &mut *self.chart;
                    chart.gaps.postponed.push(core::mem::replace(&mut demand, first));
                    chart.gaps.loops.clear();
                    for Member { line, .. } in chart.gaps.members.drain(..) {
                        chart.rows.close(line, self.end);
                    }
                }
            }
        }
    }

    /// [`Self::demand`], from within the search for another row.
    #[inline(always)]
    fn operand(&mut self, active: ActiveId, start: Position, gap: Gap, depth: usize) -> Result<RowId, Pause> {
        self.chart.rows.steps += 1;
        if let Some(row) = self.plain_row(active, start, gap) {
            return Ok(row);
        }
        let shelf = self.shelf(active, gap);
        self.recall(Demand { shelf, active, start, gap }, depth + 1)
    }

    #[inline(always)]
    fn recall(&mut self, demand: Demand, depth: usize) -> Result<RowId, Pause> {
        self.chart.gaps.place(demand.shelf, demand.start).map_or_else(|| self.find(demand, depth), Ok)
    }

    /// Finds a row, together with those of its group that it needs.
    fn find(&mut self, demand @ Demand { shelf, active, start, gap }: Demand, depth: usize) -> Result<RowId, Pause> {
        if let Kind::BeforeGap(side) = self.chart.actives[active].kind {
            let cost = self.chart.rows.cost(self.row(side, start), gap.start);
            return Ok(*self.chart.gaps.place(shelf, start).insert(self.chart.rows.single(gap.end, cost)));
        } else if depth > DEEPEST {
            return Err(Pause::Deep(demand));
        }
        let (first, first_loop) = (self.chart.gaps.members.len(), self.chart.gaps.loops.len());
        self.add_member(active, shelf, gap);
        let mut next = first;
        while let Some(&member) = self.chart.gaps.members.get(next) {
            self.apply_joins(member, first, demand, depth)?;
            next += 1;
        }
        self.go_round(first_loop, gap.end).map_err(Pause::Limit)?;
        let chart = &mut *self.chart;
        while chart.gaps.members.len() > first
            && let Some(Member { shelf, line, .. }) = chart.gaps.members.pop()
        {
            *chart.gaps.place(shelf, start) = Some(chart.rows.close(line, self.end));
        }
        self.spend().map_err(Pause::Limit)?;
        Ok(self.chart.gaps.place(shelf, start).unwrap_or(RowId::EMPTY))
    }

    #[inline]
    fn add_member(&mut self, active: ActiveId, shelf: Shelf, gap: Gap) -> Line {
        let line = self.chart.rows.open(gap.end);
        self.chart.gaps.members.push(Member { active, shelf, line });
        line
    }

    /// The line of an operand that is in the member's own group, and so cannot be finished before it.
    #[inline]
    fn fellow(&mut self, member: Member, operand: ActiveId, first: usize, demand: Demand) -> Option<Line> {
        let group = |active: ActiveId| {
            if let Kind::Gapped { group, .. } = self.chart.actives[active].kind { Some(group) } else { None }
        };
        if group(operand) != group(member.active) || !self.approaches(operand, demand.start, demand.gap.start) {
            return None;
        } else if let Some(known) = self.chart.gaps.members[first..].iter().find(|known| known.active == operand) {
            return Some(known.line);
        }
        let shelf = self.shelf(operand, demand.gap);
        self.chart.gaps.place(shelf, demand.start).is_none().then(|| self.add_member(operand, shelf, demand.gap))
    }

    #[inline]
    fn apply_joins(&mut self, member: Member, first: usize, demand: Demand, depth: usize) -> Result<(), Pause> {
        let (Demand { start, gap, .. }, line) = (demand, member.line);
        let mut joins = self.chart.actives[member.active].joins;
        while let Some(join) = self.chart.wired.next(&mut joins) {
            let (inner, by) = match join.operands {
                Operands::Unit(inner, silent) => {
                    (inner, Extension::Silent { cost: self.tables.cost(silent) + self.extra_cost(join.joint) })
                }
                Operands::Suffix(inner, side) => (inner, Extension::Suffix(side)),
                Operands::Prefix(side, inner) => {
                    self.prefix(line, side, inner, demand, depth)?;
                    continue;
                }
                Operands::Wrap(outer, inner) => {
                    self.wrap_gapped(line, outer, inner, demand, depth)?;
                    continue;
                }
                Operands::Pair(..) | Operands::WrapSilent(..) => unreachable!("these make no gap"),
            };
            if let Some(from) = self.fellow(member, inner, first, demand) {
                self.chart.gaps.loops.push(Loop { into: line, from, by });
                continue;
            }
            let row = self.operand(inner, start, gap, depth)?;
            match by {
                Extension::Silent { cost } => self.extend(line, cost, row),
                Extension::Suffix(side) => self.suffix(line, row, side),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn extend(&mut self, line: Line, cost: f64, row: RowId) {
        if row != RowId::EMPTY {
            self.chart.rows.relax(line, cost, row);
        }
    }

    /// `(B, i, k)`, `(C, k, p..q, j)`, `A -> B C` `=> (A, i, p..q, j)`
    #[inline]
    fn prefix(
        &mut self,
        line: Line,
        side: ActiveId,
        inner: ActiveId,
        demand: Demand,
        depth: usize,
    ) -> Result<(), Pause> {
        let sides = self.row(side, demand.start);
        let mut middles = self.middles(sides, inner, demand.gap);
        while let Some(middle) = middles.next(&self.chart.rows) {
            let row = self.operand(inner, middle, demand.gap, depth)?;
            self.extend(line, self.chart.rows.cost(sides, middle), row);
        }
        Ok(())
    }

    /// The ends of a row at which `inner` may start, if it is to have this gap.
    #[inline(always)]
    pub(super) fn middles(&self, row: RowId, inner: ActiveId, gap: Gap) -> Ends {
        match self.approach(inner) {
            Some(approach) => self.chart.rows.ends_among(row, self.chart.actives[approach].starts, gap.start),
            None => self.chart.rows.only_end(row, gap.start),
        }
    }

    /// `(B, i, p..q, k)`, `(C, k, j)`, `A -> B C` `=> (A, i, p..q, j)`
    #[inline]
    fn suffix(&mut self, line: Line, row: RowId, side: ActiveId) {
        let mut middles = self.chart.rows.ends_among(row, self.chart.actives[side].starts, self.end);
        while let Some(middle) = middles.next(&self.chart.rows) {
            self.extend(line, self.chart.rows.cost(row, middle), self.row(side, middle));
        }
    }

    /// `(T, i, k..l, j)`, `(B, k, p..q, l)`, `A -> T[B]` `=> (A, i, p..q, j)`
    ///
    /// This is the one rule that can take O(n^6).
    #[inline]
    fn wrap_gapped(
        &mut self,
        line: Line,
        outer: ActiveId,
        inner: ActiveId,
        demand: Demand,
        depth: usize,
    ) -> Result<(), Pause> {
        let (Some(approach), true) = (self.approach(outer), self.chart.actives[outer].announced) else { return Ok(()) };
        let mut middles = self.middles(self.row(approach, demand.start), inner, demand.gap);
        while let Some(middle) = middles.next(&self.chart.rows) {
            let under = self.operand(inner, middle, demand.gap, depth)?;
            if under == RowId::EMPTY {
                continue;
            }
            let mut ends = self.chart.rows.ends(under, self.end);
            while let Some(end) = ends.next(&self.chart.rows) {
                let gap = Gap { start: middle, end };
                let shelf = self.shelf(outer, gap);
                let row = self.recall(Demand { shelf, active: outer, start: demand.start, gap }, depth + 1)?;
                self.extend(line, self.chart.rows.cost(under, end), row);
            }
        }
        Ok(())
    }

    /// Applies the joins within a group, one end after another, so that each item is final when it is extended.
    fn go_round(&mut self, first: usize, mut from: Position) -> Result<(), Limit> {
        let loops = first..self.chart.gaps.loops.len();
        loop {
            let (rows, all) = (&mut self.chart.rows, &self.chart.gaps.loops[loops.clone()]);
            let Some(end) = all.iter().filter_map(|each| rows.first_from(each.from.ends, from)).min() else { break };
            let mut changed = false;
            for &Loop { into, from, by } in all {
                if let (Extension::Silent { cost }, true) = (by, rows.has(from.row, end)) {
                    changed |= rows.offer(into, end, rows.cost(from.row, end) + cost);
                }
            }
            rows.steps += all.len();
            if changed {
                self.spend()?;
                continue;
            }
            for at in loops.clone() {
                let Loop { into, from, by } = self.chart.gaps.loops[at];
                if let (Extension::Suffix(side), true) = (by, self.chart.rows.has(from.row, end)) {
                    self.extend(into, self.chart.rows.cost(from.row, end), self.row(side, end));
                }
            }
            from = end + 1;
        }
        self.chart.gaps.loops.truncate(first);
        Ok(())
    }
}
