//! The part of the grammar that one sentence uses.
//!
//! A join costs nothing until its *head*, the operand that is least often there, has an item. So the words of the
//! sentence select the trees.

use core::num::NonZeroU32;

use super::Run;
use super::extras::ExtraId;
use super::rows::{Line, Position, Positions, RowId};
use crate::engine::store::{List, ids};
use crate::limits::Limit;
use crate::tables::{Form, Join, Phrase, PhraseKind, Spelling, Terminal};

/// Higher ranks count as this one, as if they lay on a cycle.
pub(super) const HIGHEST_RANK: u32 = 63;

ids! {
    ActiveId => Active;
}

/// A phrase that this sentence has touched.
pub(super) struct Active {
    pub(super) phrase: Phrase,
    pub(super) kind: Kind,
    /// Whether the joins that it heads are wired.
    pub(super) announced: bool,
    /// Whether rows wait for its items.
    pub(super) awaited: bool,
    pub(super) rank: u8,
    /// Where its items of the present start gather, once it has any.
    pub(super) line: Option<Line>,
    /// The starts at which it has items.
    pub(super) starts: Positions,
    /// The lookahead bits of the tokens that can stand before and after it.
    pub(super) before: u64,
    pub(super) after: u64,
    /// On tagged input, an item that costs more is dropped.
    pub(super) most: f64,
    /// What follows from each of its items.
    pub(super) units: List<Unit>,
    pub(super) pairs: List<Pair>,
    pub(super) wraps: List<WrapSilent>,
    /// The joins in which each of its rows waits for a left operand.
    pub(super) waits: List<Wait>,
    /// The joins that make it.
    pub(super) joins: List<Wired>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Terminal(Terminal),
    Solid,
    /// The phrases of a group can each begin with the others.
    Gapped {
        approach: ActiveId,
        group: u32,
    },
    BeforeGap(ActiveId),
    AfterGap(ActiveId),
}

/// A [`Form::Unit`], as its operand sees it.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) target: ActiveId,
    pub(super) cost: f64,
}

/// A [`Form::Pair`], as its left operand sees it.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) target: ActiveId,
    pub(super) right: ActiveId,
    pub(super) cost: f64,
}

/// A [`Form::WrapSilent`], as the approach of `outer` sees it.
#[derive(Clone, Copy)]
pub(super) struct WrapSilent {
    pub(super) target: ActiveId,
    pub(super) outer: ActiveId,
    pub(super) cost: f64,
}

/// A join, as its right operand sees it. If it is a wrap, `left` is the approach of `outer`.
#[derive(Clone, Copy)]
pub(super) struct Wait {
    pub(super) left: ActiveId,
    pub(super) target: ActiveId,
    pub(super) outer: Option<ActiveId>,
}

/// A join, as its target sees it.
#[derive(Clone, Copy)]
pub(super) struct Wired {
    pub(super) operands: Operands,
    pub(super) joint: Joint,
}

/// How the operands of a join become an edge of the forest.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub(super) spelling: Spelling,
    /// Only on tagged input.
    pub(super) extra: Option<ExtraId>,
}

impl From<Spelling> for Joint {
    fn from(spelling: Spelling) -> Self {
        Self { spelling, extra: None }
    }
}

/// A [`Form`] with its operands.
#[derive(Clone, Copy)]
pub(super) enum Operands {
    Unit(ActiveId, Phrase),
    Pair(ActiveId, ActiveId),
    Prefix(ActiveId, ActiveId),
    Suffix(ActiveId, ActiveId),
    Wrap(ActiveId, ActiveId),
    WrapSilent(ActiveId, Phrase),
}

impl Operands {
    /// `right` gives the right operand, unless that is silent.
    #[inline(always)]
    pub(super) fn new(join: Join, left: ActiveId, right: impl FnOnce() -> ActiveId) -> Self {
        match join.form {
            Form::Silent => unreachable!("a silent join is never wired"),
            Form::Unit => Self::Unit(left, join.right),
            Form::Pair => Self::Pair(left, right()),
            Form::Prefix => Self::Prefix(left, right()),
            Form::Suffix => Self::Suffix(left, right()),
            Form::Wrap => Self::Wrap(left, right()),
            Form::WrapSilent => Self::WrapSilent(left, join.right),
        }
    }
}

/// Which operand of a [`Form::Pair`] knows of the join: the one that is less often there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lead {
    Left,
    Right,
}

/// The shelves of one phrase and start of the gap, by the end of the gap: where they begin among all shelves.
#[derive(Clone, Copy)]
pub(super) struct Rack(pub(super) NonZeroU32);

/// What the chart has for a phrase at one position.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The items without a gap that start there.
    pub(super) row: RowId,
    /// The rows that start there, and that an item which ends there joins.
    pub(super) waiting: List<(Wait, RowId)>,
    /// The items whose gap starts there.
    pub(super) rack: Option<Rack>,
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    #[inline(always)]
    pub(super) fn entry(&self, active: ActiveId, position: Position) -> &Entry {
        &self.chart.entries[active.index() * (self.end as usize + 1) + position as usize]
    }

    #[inline(always)]
    pub(super) fn entry_mut(&mut self, active: ActiveId, position: Position) -> &mut Entry {
        &mut self.chart.entries[active.index() * (self.end as usize + 1) + position as usize]
    }

    /// The items of a phrase without a gap that have this start.
    #[inline(always)]
    pub(super) fn row(&self, active: ActiveId, start: Position) -> RowId {
        self.entry(active, start).row
    }

    /// The same for any such phrase, active or not.
    #[inline]
    pub(super) fn row_of(&self, phrase: Phrase, start: Position) -> RowId {
        self.chart.by_phrase[phrase.index()].map_or(RowId::EMPTY, |active| self.row(active, start))
    }

    #[inline]
    pub(super) fn activate(&mut self, phrase: Phrase) -> ActiveId {
        self.chart.by_phrase[phrase.index()].unwrap_or_else(|| self.activate_anew(phrase))
    }

    fn activate_anew(&mut self, phrase: Phrase) -> ActiveId {
        let facts = self.tables.phrases.get(phrase.index());
        let kind = match facts.kind {
            PhraseKind::Terminal(terminal) => Kind::Terminal(terminal),
            PhraseKind::Gapped { approach } => Kind::Gapped { approach: self.activate(approach), group: facts.rank },
            PhraseKind::BeforeGap(side) => Kind::BeforeGap(self.activate(side)),
            PhraseKind::AfterGap(side) => Kind::AfterGap(self.activate(side)),
            _ => Kind::Solid,
        };
        let neighbours = [facts.before, facts.after].map(|entry| self.tables.neighbours.get(entry as usize));
        let id = self.add_active(phrase, kind, facts.rank, neighbours);
        self.chart.by_phrase[phrase.index()] = Some(id);
        id
    }

    #[inline]
    pub(super) fn add_active(&mut self, phrase: Phrase, kind: Kind, rank: u32, [before, after]: [u64; 2]) -> ActiveId {
        let chart = &mut *self.chart;
        let id = ActiveId::next(&chart.actives);
        chart.actives.push(Active {
            phrase,
            kind,
            announced: false,
            awaited: false,
            rank: rank.min(HIGHEST_RANK) as u8,
            line: None,
            starts: chart.rows.positions(),
            before,
            after,
            most: f64::INFINITY,
            units: List::EMPTY,
            pairs: List::EMPTY,
            wraps: List::EMPTY,
            waits: List::EMPTY,
            joins: List::EMPTY,
        });
        let blank = Entry { row: RowId::EMPTY, waiting: List::EMPTY, rack: None };
        chart.entries.extend((0..self.end as usize + 1).map(|_| blank));
        chart.rows.steps += 1 + self.end as usize / 16;
        id
    }

    #[inline]
    pub(super) fn announce(&mut self, active: ActiveId) -> Result<(), Limit> {
        self.chart.actives[active].announced = true;
        self.wire_all(self.chart.actives[active].phrase)
    }

    /// Wires the joins that a phrase or a guard heads. Items with a gap are found on demand, so a phrase that has one
    /// is announced as soon as any of its joins is wired.
    #[inline(never)]
    pub(super) fn wire_all(&mut self, head: Phrase) -> Result<(), Limit> {
        let mut next = Some(head);
        while let Some(head) = next {
            for join in self.tables.heads.row(head.index()) {
                if self.may_occur(join.left) && (join.form == Form::Unit || self.may_occur(join.right)) {
                    self.wire(head, join);
                }
                // Each new phrase takes memory in proportion to the input.
                self.meter.spend(1, self.chart.entries.len())?;
            }
            next = self.chart.unannounced.pop();
        }
        Ok(())
    }

    /// False for a terminal that no token matches.
    #[inline(always)]
    fn may_occur(&self, phrase: Phrase) -> bool {
        self.chart.by_phrase[phrase.index()].is_some()
            || !matches!(self.tables.kind(phrase), PhraseKind::Terminal(terminal) if !self.chart.occurrences.has(terminal))
    }

    #[inline]
    fn wire(&mut self, head: Phrase, join: Join) {
        let (target, left) = (self.activate(join.target), self.activate(join.left));
        let operands = Operands::new(join, left, || self.activate(join.right));
        let made = &mut self.chart.actives[target];
        self.chart.wired.push(&mut made.joins, Wired { operands, joint: join.spelling.into() });
        if made.kind == Kind::Solid {
            self.connect(target, operands, if head == join.left { Lead::Left } else { Lead::Right }, 0.0);
        } else if !core::mem::replace(&mut made.announced, true) {
            self.chart.unannounced.push(join.target);
        }
    }

    /// Has the operands of a join pass their items on to a solid target. Only a unit, or a pair that its left operand
    /// leads, can have an `extra` cost.
    #[inline]
    pub(super) fn connect(&mut self, target: ActiveId, operands: Operands, lead: Lead, extra: f64) {
        let (chart, tables) = (&mut *self.chart, self.tables);
        let (Operands::Unit(left, _)
        | Operands::WrapSilent(left, _)
        | Operands::Pair(left, _)
        | Operands::Wrap(left, _)) = operands
        else {
            unreachable!("the others make a gap")
        };
        let approach = if let Kind::Gapped { approach, .. } = chart.actives[left].kind { approach } else { left };
        let cost = |silent| if chart.rows.weighs() { tables.cost(silent) + extra } else { 0.0 };
        let first = &mut chart.actives[approach];
        match operands {
            Operands::Unit(_, silent) => chart.units.push(&mut first.units, Unit { target, cost: cost(silent) }),
            Operands::WrapSilent(outer, silent) => {
                chart.wraps.push(&mut first.wraps, WrapSilent { target, outer, cost: cost(silent) });
            }
            Operands::Pair(_, right) if lead == Lead::Left => {
                chart.pairs.push(&mut first.pairs, Pair { target, right, cost: extra });
            }
            Operands::Pair(_, right) | Operands::Wrap(_, right) => {
                let wait = Wait { left: approach, target, outer: (approach != left).then_some(left) };
                first.awaited = true;
                chart.waits.push(&mut chart.actives[right].waits, wait);
            }
            Operands::Prefix(..) | Operands::Suffix(..) => {}
        }
    }
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    #[inline(always)]
    pub(super) fn extra_cost(&self, joint: Joint) -> f64 {
        joint.extra.filter(|_| TAGGED).map_or(0.0, |extra| self.chart.extras.all[extra].cost)
    }
}
