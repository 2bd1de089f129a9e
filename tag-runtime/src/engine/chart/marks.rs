//! Wires the chart for tagged input, from the sentence down.
//!
//! A phrase is active once for each token that it belongs to, its *mark*, so a link knows both its head and its
//! dependent. The links are wired in order of what it costs to reach them from the sentence. That cost lies outside
//! all the items of the phrases that a link is the first to need, which may therefore cost that much less.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::{Range, RangeInclusive};

use super::Run;
use super::extras::{Extra, Opening, Trim, TrimId};
use super::offers::{Candidate, Offer, Offers};
use super::rows::Position;
use super::wiring::{ActiveId, HIGHEST_RANK, Joint, Kind, Lead, Operands, Wired};
use crate::engine::store::Map;
use crate::limits::Limit;
use crate::tables::{Form, Join, Phrase, PhraseFacts, PhraseKind, Role, Spelling, TaggedTables};

/// The token that a phrase belongs to, and where the phrase lies from there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Mark {
    /// The root is at the end of the input.
    token: Position,
    side: Side,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Before,
    After,
    Anywhere,
}

/// What stands for a marked phrase.
#[derive(Clone, Copy)]
struct Instance {
    active: ActiveId,
    trim: Option<TrimId>,
}

impl From<ActiveId> for Instance {
    fn from(active: ActiveId) -> Self {
        Self { active, trim: None }
    }
}

#[derive(Clone, Copy)]
enum Known {
    /// Its operands are being looked at. If one of them has led back to it, it is active already.
    Open(Option<ActiveId>),
    /// `None` if it can have no items.
    Done(Option<Instance>),
}

/// A join whose operands can all have items.
#[derive(Clone, Copy)]
struct Way {
    operands: Operands,
    spelling: Spelling,
    trims: [Option<TrimId>; 2],
    /// That of the left operand.
    role: Role,
}

/// How much the derivations that are looked for may cost.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The tags and heads on the way from the sentence down to any token.
    pub(super) path: f64,
    /// The same, with all the tokens of any item.
    pub(super) item: f64,
}

/// Memory that outlasts a sentence.
#[derive(Default)]
pub(super) struct Marks {
    known: Map<(Phrase, Mark), Known>,
    /// Those of the phrases that are open.
    ways: Vec<Way>,
    /// For each candidate that has been reached, where the ways of its link lie in `linked`.
    reached: Vec<Option<Range<usize>>>,
    linked: Vec<Way>,
    /// The offers that have been taken up, each with its target.
    accepted: Vec<(ActiveId, Offer)>,
    /// Those not yet wired, by the bits of what it costs to reach them.
    agenda: BinaryHeap<Reverse<(u64, usize)>>,
    /// Active phrases that were too deep to be looked into at once. It keeps the call stack short.
    postponed: Vec<(ActiveId, Phrase, Mark)>,
    /// The phrases that have no rank in the tables, and come after all that have.
    unranked: Vec<ActiveId>,
    /// Whether some offer lay beyond the bounds.
    pub(super) has_declined: bool,
}

const DEEPEST: usize = 48;

pub(super) struct Marker<'r, 'a> {
    run: &'r mut Run<'a, true>,
    marks: &'r mut Marks,
    offers: &'r Offers,
    tables: &'a TaggedTables,
    bounds: Bounds,
    /// What it cost to reach the link that is being wired.
    outside: f64,
}

impl<'r, 'a> Marker<'r, 'a> {
    pub(super) fn new(
        run: &'r mut Run<'a, true>,
        marks: &'r mut Marks,
        offers: &'r Offers,
        tables: &'a TaggedTables,
        bounds: Bounds,
    ) -> Self {
        marks.known.clear();
        marks.ways.clear();
        marks.reached.clear();
        marks.reached.resize(offers.candidates.len(), None);
        marks.linked.clear();
        marks.accepted.clear();
        marks.agenda.clear();
        marks.postponed.clear();
        marks.unranked.clear();
        marks.has_declined = false;
        run.chart.extras.clear();
        run.chart.anchors.clear();
        let marker = Self { run, marks, offers, tables, bounds, outside: 0.0 };
        marker.run.chart.lookaheads.clear();
        for position in 0..marker.run.end + 2 {
            let bit = marker.bits(position..=position);
            marker.run.chart.lookaheads.push(bit);
        }
        marker
    }

    /// Wires all that a derivation of the input may need, and gives its phrase.
    pub(super) fn sentence(mut self) -> Result<Option<ActiveId>, Limit> {
        let Some(start) = self.tables.chart.start else { return Ok(None) };
        let sentence = self.instance(start, self.root(), 0)?;
        self.finish().map(|()| sentence.map(|sentence| sentence.active))
    }

    /// The same for the finished trees of every token, whatever their category.
    pub(super) fn pieces(mut self) -> Result<ActiveId, Limit> {
        let pieces = self.add_unranked(self.tables.nothing, self.root())?;
        for offer in self.offers.headless() {
            let target = self.offers.candidates[offer.candidate].link.target;
            if (self.tables.chart.kind(target), self.role(target)) == (PhraseKind::Solid, Role::Dependents) {
                self.accept(pieces, offer);
            }
        }
        self.finish().map(|()| pieces)
    }

    fn finish(mut self) -> Result<(), Limit> {
        loop {
            if let Some((active, phrase, mark)) = self.marks.postponed.pop() {
                let first = self.find_ways(phrase, mark, 0)?;
                self.wire_ways(active, first);
            } else if let Some(Reverse((outside, next))) = self.marks.agenda.pop() {
                self.outside = f64::from_bits(outside);
                self.link(self.marks.accepted[next])?;
            } else {
                break;
            }
        }
        let chart = &mut *self.run.chart;
        chart.anchors.sort_by_key(|&(token, _)| token);
        let ranks = chart.actives.iter().filter(|active| active.kind == Kind::Solid).map(|active| active.rank);
        let last = ranks.max().map_or(0, |highest| (highest + 1).min(HIGHEST_RANK as u8));
        self.marks.unranked.iter().for_each(|&active| chart.actives[active].rank = last);
        Ok(())
    }

    fn root(&self) -> Mark {
        Mark { token: self.run.end, side: Side::Anywhere }
    }

    #[inline]
    fn role(&self, phrase: Phrase) -> Role {
        self.tables.roles.get(phrase.index())
    }

    /// In place of the classes of tokens, the lookahead bits stand for stretches of positions.
    fn bits(&self, positions: RangeInclusive<Position>) -> u64 {
        let shift = (self.run.end + 1).ilog2().saturating_sub(u64::BITS.ilog2() - 1);
        u64::MAX << (positions.start() >> shift) & u64::MAX >> (u64::BITS - 1 - (positions.end() >> shift))
    }

    /// The lookahead bits that keep a phrase to where its mark and role allow.
    fn neighbours(&self, Mark { token, side }: Mark, role: Role) -> [u64; 2] {
        let end = self.run.end;
        let (starts, ends) = match (role, side) {
            (Role::Sentence, _) => (0..=0, end..=end),
            (Role::LeftHalf, _) => (0..=token, token..=token),
            (_, Side::Before) => (0..=token, 0..=token),
            (_, Side::After) => (token + 1..=end, token + 1..=end),
            (_, Side::Anywhere) => return [u64::MAX; 2],
        };
        [self.bits(starts), self.bits(ends.start() + 1..=ends.end() + 1)]
    }

    fn add(&mut self, phrase: Phrase, kind: Kind, rank: u32, neighbours: [u64; 2]) -> Result<ActiveId, Limit> {
        let active = self.run.add_active(phrase, kind, rank, neighbours);
        self.run.chart.actives[active].most = self.bounds.item - self.outside;
        self.run.meter.spend(1, self.run.chart.held() + self.offers.held()).map(|()| active)
    }

    fn add_unranked(&mut self, phrase: Phrase, mark: Mark) -> Result<ActiveId, Limit> {
        let active = self.add(phrase, Kind::Solid, 0, self.neighbours(mark, Role::Part))?;
        self.marks.unranked.push(active);
        Ok(active)
    }

    /// Makes a solid or gapped phrase active. The latter gets an approach of its own.
    fn activate(&mut self, phrase: Phrase, mark: Mark) -> Result<ActiveId, Limit> {
        let PhraseFacts { kind, rank, .. } = self.tables.chart.phrases.get(phrase.index());
        let kind = match kind {
            PhraseKind::Gapped { .. } => Kind::Gapped { approach: self.add_unranked(phrase, mark)?, group: rank },
            _ => Kind::Solid,
        };
        self.add(phrase, kind, rank, self.neighbours(mark, self.role(phrase)))
    }

    /// What stands for a phrase that is not silent, unless it can have no items.
    fn instance(&mut self, phrase: Phrase, mark: Mark, depth: usize) -> Result<Option<Instance>, Limit> {
        let role = self.role(phrase);
        // Without heads, what does not touch its token is the same for all of them.
        let mark = if self.offers.has_heads || role.touches_token() { mark } else { self.root() };
        let (number, is_new) = self.marks.known.entry((phrase, mark), || Known::Open(None));
        match self.marks.known[number] {
            Known::Done(instance) => return Ok(instance),
            Known::Open(Some(active)) => return Ok(Some(active.into())),
            Known::Open(None) => {}
        }
        let instance = match (self.tables.chart.kind(phrase), role) {
            (PhraseKind::Terminal(terminal), _) => {
                let anchor = self.add(phrase, Kind::Terminal(terminal), 0, [u64::MAX; 2])?;
                self.run.chart.anchors.push((mark.token, anchor));
                Some(anchor.into())
            }
            (PhraseKind::BeforeGap(side), _) => self.beside_gap(side, Kind::BeforeGap, mark, depth)?,
            (PhraseKind::AfterGap(side), _) => self.beside_gap(side, Kind::AfterGap, mark, depth)?,
            _ if !is_new => {
                let active = self.activate(phrase, mark)?;
                self.marks.known[number] = Known::Open(Some(active));
                return Ok(Some(active.into()));
            }
            (_, Role::Dependents | Role::Partners) => self.dependents(phrase, mark)?.map(Instance::from),
            _ if depth > DEEPEST => {
                let active = self.activate(phrase, mark)?;
                self.marks.postponed.push((active, phrase, mark));
                Some(active.into())
            }
            _ => self.compose(phrase, mark, number, depth)?,
        };
        self.marks.known[number] = Known::Done(instance);
        Ok(instance)
    }

    fn beside_gap(
        &mut self,
        side: Phrase,
        kind: fn(ActiveId) -> Kind,
        mark: Mark,
        depth: usize,
    ) -> Result<Option<Instance>, Limit> {
        let Some(Instance { active, trim }) = self.instance(side, mark, depth + 1)? else { return Ok(None) };
        Ok(Some(Instance { active: self.add(side, kind(active), 0, [u64::MAX; 2])?, trim }))
    }

    /// Takes up the offers for a phrase that come from its side and lie within the bounds.
    fn dependents(&mut self, phrase: Phrase, mark: Mark) -> Result<Option<ActiveId>, Limit> {
        let mut target = None;
        for offer in self.offers.to(mark.token, phrase) {
            let is_before = self.offers.candidates[offer.candidate].token < mark.token;
            if mark.side == if is_before { Side::After } else { Side::Before } {
                continue;
            } else if self.outside + offer.cost > self.bounds.path {
                self.marks.has_declined = true;
                continue;
            }
            let active = target.map_or_else(|| self.activate(phrase, mark), Ok)?;
            self.accept(*target.insert(active), offer);
        }
        Ok(target)
    }

    fn accept(&mut self, target: ActiveId, offer: Offer) {
        self.marks.agenda.push(Reverse(((self.outside + offer.cost).to_bits(), self.marks.accepted.len())));
        self.marks.accepted.push((target, offer));
    }

    /// The instance of a phrase that joins make. `number` is its place among those known.
    fn compose(&mut self, phrase: Phrase, mark: Mark, number: usize, depth: usize) -> Result<Option<Instance>, Limit> {
        let first = self.find_ways(phrase, mark, depth)?;
        let active = match (self.marks.known[number], &self.marks.ways[first..]) {
            (Known::Open(Some(active)), _) => active,
            (_, []) => return Ok(None),
            (_, &[Way { operands: Operands::Unit(source, silent), spelling, trims: [inner, _], role }])
                if self.only_copies(self.role(phrase), role, silent) =>
            {
                self.marks.ways.pop();
                let trim = (silent != self.tables.nothing).then_some(Trim { silent, spelling, inner });
                let trim = trim.map(|trim| self.run.chart.extras.add_trim(trim));
                return Ok(Some(Instance { active: source, trim: trim.or(inner) }));
            }
            _ => self.activate(phrase, mark)?,
        };
        self.wire_ways(active, first);
        Ok(Some(active.into()))
    }

    /// Whether a unit gives a phrase all the items of its source, at their own costs.
    fn only_copies(&self, role: Role, source: Role, silent: Phrase) -> bool {
        let has_fewer_ends = role == Role::Sentence || role == Role::LeftHalf && source != role;
        !has_fewer_ends && self.tables.chart.cost(silent) == 0.0
    }

    /// Adds the ways of a phrase to those of the open ones, and says where they begin.
    fn find_ways(&mut self, phrase: Phrase, mark: Mark, depth: usize) -> Result<usize, Limit> {
        let first = self.marks.ways.len();
        let is_needless = self.run.chart.rows.weighs() && self.tables.repeats.get(phrase.index());
        for join in self.tables.chart.joins.row(phrase.index()) {
            // Any join of a list but the one from its half takes a sister.
            if is_needless && (join.form != Form::Unit || !self.role(join.left).touches_token()) {
                continue;
            }
            // A phrase that only extends itself has nothing to begin with.
            if self.marks.ways.len() > first || join.left != phrase && join.right != phrase {
                let way = self.way(join, mark, depth)?;
                self.marks.ways.extend(way);
            }
        }
        Ok(first)
    }

    fn way(&mut self, join: Join, mark: Mark, depth: usize) -> Result<Option<Way>, Limit> {
        let (phrases, role) = ([join.left, join.right], self.role(join.left));
        let mut marks = [mark; 2];
        if matches!(join.form, Form::Pair | Form::Prefix | Form::Suffix) {
            if role == Role::Spine {
                marks[1].side = Side::After;
            } else if self.role(join.right) == Role::Spine {
                marks[0].side = Side::Before;
            }
        }
        // A phrase that is its own operand becomes active by that, so the other operand must first be known to exist.
        let order: &[usize] = match join.form {
            Form::Unit | Form::WrapSilent => &[0],
            _ if join.left == join.target => &[1, 0],
            _ => &[0, 1],
        };
        let mut found = [None; 2];
        for &operand in order {
            found[operand] = self.instance(phrases[operand], marks[operand], depth + 1)?;
            if found[operand].is_none() {
                return Ok(None);
            }
        }
        let active = |operand: usize| found[operand].expect("it was found").active;
        let trims = found.map(|instance| instance.and_then(|instance| instance.trim));
        Ok(Some(Way { operands: Operands::new(join, active(0), || active(1)), spelling: join.spelling, trims, role }))
    }

    /// The last way wired wins a tie. That is the one without a sister, just as if the list were left out.
    fn wire_ways(&mut self, target: ActiveId, first: usize) {
        (first..self.marks.ways.len()).rev().for_each(|way| self.wire(target, self.marks.ways[way], None, 0.0));
        self.marks.ways.truncate(first);
    }

    /// `(T of d, i, j)`, `d` may have the head `h` `=> (the dependents of h, i, j)`
    fn link(&mut self, (target, offer): (ActiveId, Offer)) -> Result<(), Limit> {
        let Candidate { token, tag, link, .. } = self.offers.candidates[offer.candidate];
        if self.marks.reached[offer.candidate.index()].is_none() {
            let first = self.find_ways(link.whole, Mark { token, side: Side::Anywhere }, 0)?;
            let Marks { ways, linked, reached, .. } = self.marks;
            reached[offer.candidate.index()] = Some(linked.len()..linked.len() + ways.len() - first);
            linked.extend(ways.drain(first..));
        }
        let opening = Opening { tag, head: offer.head, label: link.label };
        for way in self.marks.reached[offer.candidate.index()].clone().into_iter().flatten() {
            self.wire(target, self.marks.linked[way], Some(opening), offer.cost);
        }
        Ok(())
    }

    fn wire(&mut self, target: ActiveId, way: Way, opening: Option<Opening>, cost: f64) {
        let (Way { operands, spelling, trims, role }, chart) = (way, &mut *self.run.chart);
        let extra = (opening.is_some() || trims != [None; 2]).then(|| chart.extras.add(Extra { cost, trims, opening }));
        let made = &mut chart.actives[target];
        made.announced = true;
        chart.wired.push(&mut made.joins, Wired { operands, joint: Joint { spelling, extra } });
        let lead = if role == Role::Dependents { Lead::Right } else { Lead::Left };
        match made.kind {
            Kind::Gapped { approach, .. } => self.extend_approach(approach, operands, cost),
            _ => self.run.connect(target, operands, lead, cost),
        }
    }

    /// Gives an approach what one join of its phrase has before the gap.
    fn extend_approach(&mut self, approach: ActiveId, operands: Operands, cost: f64) {
        let (first, second) = match operands {
            Operands::Prefix(left, right) | Operands::Wrap(left, right) => (left, self.run.approach(right)),
            Operands::Unit(left, _) | Operands::Suffix(left, _) => (left, None),
            Operands::Pair(..) | Operands::WrapSilent(..) => unreachable!("these make no gap"),
        };
        let operands = match (self.run.approach(first).unwrap_or(first), second) {
            (first, None) if first == approach => return,
            (first, None) => Operands::Unit(first, self.tables.nothing),
            (first, Some(second)) => Operands::Pair(first, second),
        };
        self.run.connect(approach, operands, Lead::Left, cost);
    }
}
