//! Dense rows of items: a bit for each end and, when the best derivation is wanted, a cost.

use alloc::vec::Vec;
use core::cell::Cell;
use core::num::NonZeroU32;

/// A place between two tokens.
pub(super) type Position = u32;

/// Costs are kept in blocks of this many, so that the inner loop has no remainder.
const LANES: u32 = 4;
const WORD: u32 = u64::BITS;

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Block([f64; LANES as usize]);

const NO_COSTS: Block = Block([f64::INFINITY; LANES as usize]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RowId(NonZeroU32);

impl RowId {
    /// The row without ends.
    pub(super) const EMPTY: Self = Self(NonZeroU32::MIN);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A set of positions, which has storage for them all.
#[derive(Clone, Copy)]
pub(super) struct Positions(u32);

impl Positions {
    #[inline(always)]
    fn word(self, word: u32) -> usize {
        self.0 as usize + word as usize
    }
}

/// A row that is still being filled. It has storage for every end.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) row: RowId,
    pub(super) ends: Positions,
    blocks: u32,
}

/// Only the ends from `first` to `last` need have storage.
#[derive(Clone, Copy)]
struct Row {
    first: Position,
    last: Position,
    /// Where the word of end 0 would lie. It may have wrapped round.
    words: u32,
    /// The same for its block of costs.
    blocks: u32,
}

impl Row {
    #[inline]
    fn word(self, word: u32) -> usize {
        self.words.wrapping_add(word) as usize
    }

    #[inline]
    fn block(self, block: u32) -> usize {
        self.blocks.wrapping_add(block) as usize
    }
}

/// A cursor over some ends of a row, lowest first. It borrows nothing, so the chart may grow meanwhile.
pub(super) struct Ends {
    row: Row,
    /// As [`Row::words`].
    among: u32,
    word: u32,
    bits: u64,
}

impl Ends {
    #[inline(always)]
    pub(super) fn next(&mut self, rows: &Rows) -> Option<Position> {
        while self.bits == 0 {
            self.word = self.word.wrapping_add(1);
            if self.word > self.row.last / WORD {
                return None;
            }
            self.bits = rows.words[self.row.word(self.word)] & rows.words[self.among.wrapping_add(self.word) as usize];
        }
        let end = self.word * WORD + self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        (end <= self.row.last).then_some(end)
    }
}

#[derive(Default)]
pub(super) struct Rows {
    weighs: bool,
    /// The last position.
    end: Position,
    rows: Vec<Row>,
    words: Vec<u64>,
    blocks: Vec<Block>,
    /// The lines that are not in use. They are blank.
    spare: Vec<Line>,
    /// The work done since it was last taken.
    pub(super) steps: usize,
}

impl Rows {
    pub(super) fn reset(&mut self, end: Position, weighs: bool) {
        (self.weighs, self.end, self.steps) = (weighs, end, 0);
        self.rows.clear();
        self.rows.push(Row { first: Position::MAX, last: 0, words: 0, blocks: 0 });
        self.spare.clear();
        self.words.clear();
        self.blocks.clear();
    }

    pub(super) fn weighs(&self) -> bool {
        self.weighs
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The memory in use, in items of eight bytes.
    #[inline]
    pub(super) fn held(&self) -> usize {
        2 * self.rows.len() + self.words.len() + LANES as usize * self.blocks.len()
    }

    #[inline]
    fn get(&self, row: RowId) -> Row {
        self.rows[row.index()]
    }

    #[inline]
    fn push(&mut self, row: Row) -> RowId {
        self.rows.push(row);
        RowId(NonZeroU32::new(self.rows.len() as u32).expect("the limit on items keeps ids small"))
    }

    #[inline]
    pub(super) fn positions(&mut self) -> Positions {
        let positions = Positions(self.words.len() as u32);
        self.words.push(0);
        if self.end >= WORD {
            self.words.resize(positions.word(self.end / WORD) + 1, 0);
        }
        positions
    }

    /// A blank line, for ends from `first` on.
    #[inline]
    pub(super) fn open(&mut self, first: Position) -> Line {
        let line = self.spare.pop().unwrap_or_else(|| self.new_line());
        self.rows[line.row.index()].first = first;
        line
    }

    fn new_line(&mut self) -> Line {
        let (ends, blocks) = (self.positions(), self.blocks.len() as u32);
        if self.weighs {
            self.blocks.resize((blocks + self.end / LANES) as usize + 1, NO_COSTS);
        }
        Line { row: self.push(Row { first: 0, last: self.end, words: ends.0, blocks }), ends, blocks }
    }

    /// A finished row of one item.
    #[inline]
    pub(super) fn single(&mut self, end: Position, cost: f64) -> RowId {
        let row = self.place(end, end);
        self.words.push(1 << (end % WORD));
        if self.weighs {
            let mut block = NO_COSTS;
            block.0[(end % LANES) as usize] = cost;
            self.blocks.push(block);
        }
        row
    }

    /// A row whose storage is to be pushed next.
    #[inline]
    fn place(&mut self, first: Position, last: Position) -> RowId {
        let words = (self.words.len() as u32).wrapping_sub(first / WORD);
        let blocks = (self.blocks.len() as u32).wrapping_sub(first / LANES);
        self.push(Row { first, last, words, blocks })
    }

    /// The first and last end that a row may have.
    #[inline]
    pub(super) fn window(&self, row: RowId) -> (Position, Position) {
        (self.get(row).first, self.get(row).last)
    }

    #[inline]
    pub(super) fn has(&self, row: RowId, end: Position) -> bool {
        let row = self.get(row);
        row.first <= end && end <= row.last && self.words[row.word(end / WORD)] >> (end % WORD) & 1 != 0
    }

    /// The cost of an end that the row has.
    #[inline]
    pub(super) fn cost(&self, row: RowId, end: Position) -> f64 {
        if self.weighs { self.blocks[self.get(row).block(end / LANES)].0[(end % LANES) as usize] } else { 0.0 }
    }

    /// The ends of a row, up to and including `last`.
    #[inline]
    pub(super) fn ends(&self, row: RowId, last: Position) -> Ends {
        self.ends_among(row, Positions(self.get(row).words), last)
    }

    /// Those of them that are among some positions.
    #[inline]
    pub(super) fn ends_among(&self, row: RowId, Positions(among): Positions, last: Position) -> Ends {
        let row = self.get(row);
        Ends { row: Row { last: row.last.min(last), ..row }, among, word: (row.first / WORD).wrapping_sub(1), bits: 0 }
    }

    /// Just this end, if the row has it.
    #[inline]
    pub(super) fn only_end(&self, row: RowId, end: Position) -> Ends {
        let (bits, row) = (u64::from(self.has(row, end)) << (end % WORD), Row { last: end, ..self.get(row) });
        Ends { row, among: row.words, word: end / WORD, bits }
    }

    #[inline(always)]
    pub(super) fn contains(&self, positions: Positions, position: Position) -> bool {
        self.words[positions.word(position / WORD)] >> (position % WORD) & 1 != 0
    }

    /// The first of some positions that is not before `from`.
    #[inline]
    pub(super) fn first_from(&self, positions: Positions, from: Position) -> Option<Position> {
        let (mut word, mut mask) = (from / WORD, u64::MAX << (from % WORD));
        while word <= self.end / WORD {
            let bits = self.words[positions.word(word)] & mask;
            if bits != 0 {
                return Some(word * WORD + bits.trailing_zeros());
            }
            (word, mask) = (word + 1, u64::MAX);
        }
        None
    }

    /// Says whether the position is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, positions: Positions, position: Position) -> bool {
        let (word, bit) = (&mut self.words[positions.word(position / WORD)], 1 << (position % WORD));
        core::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline(always)]
    pub(super) fn cost_in(&self, line: Line, end: Position) -> f64 {
        if self.weighs { self.blocks[(line.blocks + end / LANES) as usize].0[(end % LANES) as usize] } else { 0.0 }
    }

    /// Adds one item to a line, and says whether it is new or cheaper.
    #[inline(always)]
    pub(super) fn offer(&mut self, line: Line, end: Position, cost: f64) -> bool {
        let mut changed = self.insert(line.ends, end);
        if self.weighs {
            let known = &mut self.blocks[(line.blocks + end / LANES) as usize].0[(end % LANES) as usize];
            changed |= cost < *known;
            *known = least(cost, *known);
        }
        changed
    }

    #[inline]
    pub(super) fn remove(&mut self, line: Line, end: Position) {
        self.words[line.ends.word(end / WORD)] &= !(1 << (end % WORD));
        if self.weighs {
            self.blocks[(line.blocks + end / LANES) as usize].0[(end % LANES) as usize] = f64::INFINITY;
        }
    }

    /// Adds all the items of a finished row that is not empty to a line, each dearer by `cost`. Gives the last end.
    ///
    /// This is the inner loop of the chart.
    #[inline(always)]
    pub(super) fn relax(&mut self, line: Line, cost: f64, row: RowId) -> Position {
        let from = self.get(row);
        let mut word = from.first / WORD;
        loop {
            self.words[line.ends.word(word)] |= self.words[from.word(word)];
            if word == from.last / WORD {
                break;
            }
            word += 1;
        }
        self.steps += 1 + ((from.last - from.first) / if self.weighs { 4 * LANES } else { 4 * WORD }) as usize;
        if self.weighs {
            let (first, count) = (from.first / LANES, (from.last / LANES - from.first / LANES) as usize + 1);
            let blocks = Cell::from_mut(&mut self.blocks[..]).as_slice_of_cells();
            let (into, from) =
                (&blocks[(line.blocks + first) as usize..][..count], &blocks[from.block(first)..][..count]);
            for (into, from) in into.iter().zip(from) {
                into.set(Block(core::array::from_fn(|lane| least(cost + from.get().0[lane], into.get().0[lane]))));
                // Without this, LLVM vectorises across blocks, with shuffles, and not within one.
                core::hint::black_box(());
            }
        }
        from.last
    }

    /// Moves the items of a line, none of which ends after `last`, to a row of just their size.
    #[inline]
    pub(super) fn close(&mut self, line: Line, last: Position) -> RowId {
        self.spare.push(line);
        let (mut low, mut high) = (self.get(line.row).first / WORD, last / WORD);
        self.steps += high.saturating_sub(low) as usize / 4;
        while low < high && self.words[line.ends.word(low)] == 0 {
            low += 1;
        }
        while low < high && self.words[line.ends.word(high)] == 0 {
            high -= 1;
        }
        let Some(highest) = self.words[line.ends.word(high)].checked_ilog2() else { return RowId::EMPTY };
        let lowest = core::mem::take(&mut self.words[line.ends.word(low)]);
        let (first, last) = (low * WORD + lowest.trailing_zeros(), high * WORD + highest);
        let row = self.place(first, last);
        self.words.push(lowest);
        for word in low..high {
            let bits = core::mem::take(&mut self.words[line.ends.word(word + 1)]);
            self.words.push(bits);
        }
        if self.weighs {
            for block in line.blocks + first / LANES..line.blocks + last / LANES + 1 {
                let costs = core::mem::replace(&mut self.blocks[block as usize], NO_COSTS);
                self.blocks.push(costs);
            }
        }
        row
    }
}

/// Unlike `f64::min` this is one instruction, because it need not care about NaN.
#[inline(always)]
fn least(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}
