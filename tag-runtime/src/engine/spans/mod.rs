//! A bottom-up chart for a TAG and at most 63 tokens, in which the ends of an item are the bits of one word.
//!
//! It works on *shapes*: the binarised subtrees of the grammar, each stored once. An entry `(s, i, g, J)` says that
//! the shape `s` spans from `i` to each position in `J`, with the gap `g` under its foot if it has one. Starts are
//! taken from right to left. A shape costs nothing until its *head*, the part that is least often there, is found, so
//! the words of the sentence select the trees.

mod forest;

use alloc::vec::Vec;

use super::Outcome;
use super::store::{Arena, List, Lists, ids};
use crate::input::{Tokens, ones};
use crate::limits::{Limit, Meter};
use crate::tables::{Machines, Role, SpanShape, SpanTables};

/// Positions run from 0 to the number of tokens, and each has a bit.
pub(crate) const MOST_TOKENS: usize = 63;

ids! {
    ActiveId => Active;
    EntryId => Entry;
}

const INACTIVE: ActiveId = ActiveId(u32::MAX);
/// The first entry is a dummy without ends, so that a failed look-up needs no test of its own.
const ABSENT: EntryId = EntryId(0);

/// The span under a foot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Gap {
    start: u8,
    end: u8,
}

/// A shape that this sentence has touched.
#[derive(Debug)]
pub(super) struct Active {
    shape: u32,
    has_foot: bool,
    /// Whether its parents have been told of it.
    announced: bool,
    /// The starts at which it has entries.
    starts: u64,
    /// What follows from its entries.
    uses: List<Use>,
    /// For a choice: the label and shape of each alternative found.
    alternatives: List<(u32, ActiveId)>,
}

/// An inference that a new entry of some shape sets off.
#[derive(Clone, Copy, Debug)]
enum Use {
    Left { pair: u32, right: u32 },
    Right { pair: u32, left: ActiveId },
    Alternative { choice: ActiveId },
    Below { site: ActiveId, trees: ActiveId, foot: ActiveId, optional: bool },
    Adjoined { site: ActiveId, below: ActiveId },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    ends: u64,
    /// The ends whose consequences are still to be drawn.
    fresh: u64,
    active: ActiveId,
    /// Another entry of the same shape and start.
    next: EntryId,
    gap: Gap,
    start: u8,
}

/// The entries of one shape and start.
#[derive(Clone, Copy, Debug)]
struct Row {
    latest: EntryId,
    /// For a shape with a foot: where its square of entries by gap lies in [`Spans::squares`].
    square: u32,
}

#[derive(Default)]
pub(crate) struct Spans {
    /// The number of positions: one more than the tokens.
    width: usize,
    /// The start being worked on.
    start: usize,
    by_shape: Vec<ActiveId>,
    actives: Vec<Active>,
    /// `width` for each active shape.
    rows: Vec<Row>,
    squares: Vec<EntryId>,
    entries: Vec<Entry>,
    agenda: Vec<EntryId>,
    uses: Lists<Use>,
    alternatives: Lists<(u32, ActiveId)>,
    steps: usize,
    numbering: forest::Numbering,
}

pub(crate) fn run(
    spans: &mut Spans,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    let tables = machines.spans.as_ref().expect("this engine is chosen for shapes");
    spans.reset(tables, tokens.len());
    for start in (0..=tokens.len()).rev() {
        spans.fill(tables, tokens, start, meter).map_err(|limit| (0, limit))?;
    }
    let sentence = spans.find(spans.by_shape[tables.start as usize], 0, Gap::default());
    if spans.entries[sentence].ends >> tokens.len() == 0 {
        return Ok(Outcome::Rejected);
    }
    let forest = builds_forest.then(|| spans.forest(tables, sentence, meter)).transpose();
    forest.map(Outcome::Accepted).map_err(|limit| (tokens.len(), limit))
}

impl Spans {
    fn reset(&mut self, tables: &SpanTables, tokens: usize) {
        for active in self.actives.drain(..) {
            self.by_shape[active.shape as usize] = INACTIVE;
        }
        self.by_shape.resize(tables.heads.len(), INACTIVE);
        self.width = tokens + 1;
        self.rows.clear();
        self.squares.clear();
        self.agenda.clear();
        self.uses.truncate(0);
        self.alternatives.truncate(0);
        self.entries.clear();
        self.entries.push(Entry { ends: 0, fresh: 0, active: INACTIVE, next: ABSENT, gap: Gap::default(), start: 0 });
    }

    fn held(&self) -> usize {
        self.entries.len() + (self.rows.len() + self.squares.len()) / 4
    }

    /// Finds all entries with this start.
    fn fill(&mut self, tables: &SpanTables, tokens: &Tokens, start: usize, meter: &mut Meter) -> Result<(), Limit> {
        self.start = start;
        if let Some(empty) = tables.empty.checked_sub(1) {
            self.add_to_shape(tables, empty, Gap::default(), 1 << start);
        }
        if start < tokens.len() {
            for leaf in
                tokens.terminals(start).filter_map(|terminal| tables.leaves.get(terminal.0 as usize).checked_sub(1))
            {
                self.add_to_shape(tables, leaf, Gap::default(), 2 << start);
            }
        }
        let mut done = 0;
        while let Some(&id) = self.agenda.get(done) {
            done += 1;
            let Entry { active, gap, .. } = self.entries[id];
            let fresh = core::mem::take(&mut self.entries[id].fresh);
            if !self.actives[active].announced {
                self.announce(tables, active);
            }
            let mut uses = self.actives[active].uses;
            while let Some(inference) = self.uses.next(&mut uses) {
                self.steps += 1;
                self.infer(tables, inference, gap, fresh);
            }
            meter.spend(core::mem::take(&mut self.steps), self.held())?;
        }
        self.agenda.clear();
        Ok(())
    }

    #[inline]
    fn activate(&mut self, tables: &SpanTables, shape: u32) -> ActiveId {
        if self.by_shape[shape as usize] == INACTIVE {
            self.by_shape[shape as usize] = ActiveId::next(&self.actives);
            let has_foot = tables.has_foot(shape);
            let (uses, alternatives) = (List::EMPTY, List::EMPTY);
            self.actives.push(Active { shape, has_foot, announced: false, starts: 0, uses, alternatives });
            self.rows.resize(self.rows.len() + self.width, Row { latest: ABSENT, square: 0 });
        }
        self.by_shape[shape as usize]
    }

    /// Wires up the parents of which a shape is the head, now that it has an entry.
    fn announce(&mut self, tables: &SpanTables, head: ActiveId) {
        self.actives[head].announced = true;
        let shape = self.actives[head].shape;
        for record @ [_, parent, _] in tables.heads.row(shape as usize) {
            match Role::decode(record) {
                Role::Left { right } => self.wire(head, Use::Left { pair: parent, right }),
                role @ (Role::Right { left } | Role::RightOfNullable { left }) => {
                    let left = self.activate(tables, left);
                    self.wire(left, Use::Left { pair: parent, right: shape });
                    if matches!(role, Role::RightOfNullable { .. }) {
                        self.wire(head, Use::Right { pair: parent, left });
                    }
                }
                Role::Alternative { label } => {
                    let choice = self.activate(tables, parent);
                    self.alternatives.push(&mut self.actives[choice].alternatives, (label, head));
                    self.wire(head, Use::Alternative { choice });
                }
                Role::Below { foot } => {
                    let SpanShape::Site { trees, optional, .. } = tables.shape(parent) else { continue };
                    let [site, trees, foot] = [parent, trees, foot].map(|shape| self.activate(tables, shape));
                    self.wire(head, Use::Below { site, trees, foot, optional });
                    self.wire(trees, Use::Adjoined { site, below: head });
                }
            }
        }
    }

    #[inline]
    fn wire(&mut self, active: ActiveId, inference: Use) {
        self.uses.push(&mut self.actives[active].uses, inference);
    }

    #[inline]
    fn row(&self, active: ActiveId, start: usize) -> Row {
        self.rows[active.0 as usize * self.width + start]
    }

    /// Where the entry for a gap lies in the square of a row with this start.
    #[inline]
    fn place(&self, row: Row, start: usize, gap: Gap) -> usize {
        row.square as usize + (gap.start as usize - start) * (self.width - start) + gap.end as usize - start
    }

    /// The entry of a shape, start and gap. A shape without a foot ignores the gap.
    #[inline]
    fn find(&self, active: ActiveId, start: usize, gap: Gap) -> EntryId {
        let Some(&Active { has_foot, .. }) = self.actives.get(active.0 as usize) else { return ABSENT };
        let row = self.row(active, start);
        if !has_foot {
            row.latest
        } else if row.latest == ABSENT || (gap.start as usize) < start {
            ABSENT
        } else {
            self.squares[self.place(row, start, gap)]
        }
    }

    #[inline]
    fn add_to_shape(&mut self, tables: &SpanTables, shape: u32, gap: Gap, ends: u64) {
        if ends != 0 {
            let active = self.activate(tables, shape);
            self.add(active, gap, ends);
        }
    }

    /// Adds ends to the entry of a shape and gap at the current start.
    #[inline]
    fn add(&mut self, active: ActiveId, gap: Gap, ends: u64) {
        let id = match self.find(active, self.start, gap) {
            ABSENT => self.new_entry(active, gap),
            id => id,
        };
        let entry = &mut self.entries[id];
        let fresh = ends & !entry.ends;
        if fresh != 0 {
            if entry.fresh == 0 {
                self.agenda.push(id);
            }
            entry.ends |= fresh;
            entry.fresh |= fresh;
        }
    }

    fn new_entry(&mut self, active: ActiveId, gap: Gap) -> EntryId {
        let (id, start) = (EntryId::next(&self.entries), self.start);
        let mut row = self.row(active, start);
        self.entries.push(Entry { ends: 0, fresh: 0, active, next: row.latest, gap, start: start as u8 });
        self.actives[active].starts |= 1 << start;
        if self.actives[active].has_foot {
            if row.latest == ABSENT {
                row.square = self.squares.len() as u32;
                self.squares.resize(self.squares.len() + (self.width - start).pow(2), ABSENT);
            }
            let place = self.place(row, start, gap);
            self.squares[place] = id;
        }
        self.rows[active.0 as usize * self.width + start] = Row { latest: id, ..row };
        id
    }

    #[inline]
    fn infer(&mut self, tables: &SpanTables, inference: Use, gap: Gap, fresh: u64) {
        match inference {
            Use::Left { pair, right } => self.extend_right(tables, pair, self.by_shape[right as usize], gap, fresh),
            Use::Right { pair, left } => self.follow_nothing(tables, pair, left, gap, fresh),
            Use::Alternative { choice } => self.add(choice, gap, fresh),
            Use::Below { site, trees, foot, optional } => {
                if optional {
                    self.add(site, gap, fresh);
                }
                self.stand_under_foot(site, trees, foot, gap, fresh);
            }
            Use::Adjoined { site, below } => self.adjoin(site, below, gap, fresh),
        }
    }

    /// `(a,i,g,j)`, `(b,j,h,k)` `=> (Pair(a,b), i, g or h, k)`
    #[inline]
    fn extend_right(&mut self, tables: &SpanTables, pair: u32, right: ActiveId, gap: Gap, middles: u64) {
        let Some(&Active { has_foot, starts, .. }) = self.actives.get(right.0 as usize) else { return };
        let mut ends = 0;
        for middle in ones(middles & starts) {
            let mut id = self.row(right, middle).latest;
            if !has_foot {
                ends |= self.entries[id].ends;
                continue;
            }
            while id != ABSENT {
                let entry = self.entries[id];
                self.steps += 1;
                self.add_to_shape(tables, pair, entry.gap, entry.ends);
                id = entry.next;
            }
        }
        self.add_to_shape(tables, pair, gap, ends);
    }

    /// The same rule when `j` is `i`, and `b` is found after `a`.
    fn follow_nothing(&mut self, tables: &SpanTables, pair: u32, left: ActiveId, gap: Gap, ends: u64) {
        let nothing = Gap { start: self.start as u8, end: self.start as u8 };
        if self.entries[self.find(left, self.start, nothing)].ends >> self.start & 1 != 0 {
            self.add_to_shape(tables, pair, if self.actives[left].has_foot { nothing } else { gap }, ends);
        }
    }

    /// `(below,i,_,l)` `=> (Foot, i, (i,l), l)`: a foot is tried only over what could stand under it.
    ///
    /// Also [`Self::adjoin`] when `k` is `i`, and `below` is found after the tree.
    #[inline]
    fn stand_under_foot(&mut self, site: ActiveId, trees: ActiveId, foot: ActiveId, gap: Gap, ends: u64) {
        let mut adjoined = 0;
        for end in ones(ends) {
            let under = Gap { start: self.start as u8, end: end as u8 };
            self.add(foot, under, 1 << end);
            adjoined |= self.entries[self.find(trees, self.start, under)].ends;
        }
        if adjoined != 0 {
            self.add(site, gap, adjoined);
        }
    }

    /// `(trees, i, (k,l), j)`, `(below, k, g, l)` `=> (Site(trees, below), i, g, j)`
    #[inline]
    fn adjoin(&mut self, site: ActiveId, below: ActiveId, under: Gap, ends: u64) {
        let mut id = self.row(below, under.start as usize).latest;
        while id != ABSENT {
            let entry = self.entries[id];
            self.steps += 1;
            if entry.ends >> under.end & 1 != 0 {
                self.add(site, entry.gap, ends);
            }
            id = entry.next;
        }
    }
}
