//! Feature structures and their unification. The compiler and the runtime share this one unifier.
//!
//! A *graph* is some structures, its roots, written as flat words: their number, a cell for each, and then the
//! structures and sets within them. Graphs that mean the same have the same words, and loading one is a copy.

use alloc::vec;
use alloc::vec::Vec;

/// A place in a [`Heap`] that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u32);

impl Cell {
    /// A number below [`Heap::size`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn link(self) -> u32 {
        self.0 << 1 | LINK
    }
}

// An odd word links to another cell. Any other has its kind in the low bits and a number above them.
const LINK: u32 = 1;
const KIND: u32 = 7;
const UNSET: u32 = 0;
const ATOM: u32 = 2;
/// That many atoms follow, sorted: two or more.
const SET: u32 = 4;
/// That many pairs of a feature and its cell follow, sorted. A feature is doubled, so that it is no link.
const STRUCTURE: u32 = 6;

#[inline]
fn word(kind: u32, number: usize) -> u32 {
    (number as u32) << 3 | kind
}

#[inline]
fn number(word: u32) -> usize {
    (word >> 3) as usize
}

/// What a cell holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Nothing is known.
    Unset,
    /// Any one of these atoms.
    Atoms(Vec<u32>),
    /// See [`Heap::features`].
    Structure,
}

/// Two values that do not unify, one from each argument of [`Heap::unify`].
#[derive(Clone, Copy, Debug)]
pub struct Conflict(pub [Cell; 2]);

/// The roots of a graph that was loaded.
#[derive(Clone, Copy, Debug)]
pub struct Roots {
    first: usize,
    /// How many there are.
    pub count: usize,
}

impl Roots {
    /// The root at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Cell {
        debug_assert!(index < self.count);
        Cell::at(self.first + index)
    }

    /// The roots from `start` on.
    #[inline]
    pub fn from(self, start: usize) -> impl ExactSizeIterator<Item = Cell> + Clone {
        (self.first + start..self.first + self.count).map(Cell::at)
    }
}

/// Feature structures that unification changes in place. They may share parts, and may be cyclic.
#[derive(Clone, Debug, Default)]
pub struct Heap {
    words: Vec<u32>,
    agenda: Vec<[Cell; 2]>,
    /// For [`Heap::write`]: how often each cell is reached, or a link to its copy.
    marks: Vec<u32>,
    queue: Vec<(Cell, usize)>,
    /// Whether equal atoms become one when they are unified. Only people care.
    pub(super) joins_atoms: bool,
}

impl Heap {
    /// Forgets every cell.
    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
    }

    /// The words in use.
    #[inline]
    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// A new cell of which nothing is known.
    pub fn variable(&mut self) -> Cell {
        self.words.push(UNSET);
        Cell::at(self.size() - 1)
    }

    /// A new choice among atoms, which are sorted. There is at least one.
    pub fn atoms(&mut self, atoms: impl IntoIterator<Item = u32>) -> Cell {
        let cell = self.variable();
        self.words.extend(atoms.into_iter().map(|atom| word(ATOM, atom as usize)));
        self.close_set(cell)
    }

    /// Makes the words after `cell` its atoms.
    fn close_set(&mut self, cell: Cell) -> Cell {
        let atoms = &self.words[cell.index() + 1..];
        self.words[cell.index()] = if let &[only] = atoms { only } else { word(SET, atoms.len()) };
        cell
    }

    /// A new structure. Its features are sorted.
    pub fn structure(&mut self, features: &[(u32, Cell)]) -> Cell {
        let cell = Cell::at(self.size());
        self.words.push(word(STRUCTURE, features.len()));
        for &(feature, value) in features {
            self.words.extend([feature << 1, value.link()]);
        }
        cell
    }

    /// Adds a copy of a graph.
    #[inline]
    pub fn load(&mut self, graph: impl Iterator<Item = u32>) -> Roots {
        let base = self.size();
        let shift = (base as u32) << 1;
        self.words.extend(graph.map(|word| word + (shift & (word & LINK).wrapping_neg())));
        Roots { first: base + 1, count: number(self.words[base]) }
    }

    /// How many roots a graph has.
    pub(super) fn count_roots(graph: &[u32]) -> usize {
        number(graph[0])
    }

    /// The same roots, but for another value at one of them.
    pub(super) fn roots_with(&mut self, roots: Roots, index: usize, value: Cell) -> Roots {
        let first = self.size();
        self.words.extend(roots.from(0).map(Cell::link));
        self.words[first + index] = value.link();
        Roots { first, ..roots }
    }

    /// The one cell that stands for all those unified with this one. Equal atoms usually stay apart.
    #[inline]
    pub fn resolve(&self, cell: Cell) -> Cell {
        self.follow(cell).0
    }

    #[inline]
    fn follow(&self, mut cell: Cell) -> (Cell, u32) {
        loop {
            let word = self.words[cell.index()];
            if word & LINK == 0 {
                return (cell, word);
            }
            cell = Cell(word >> 1);
        }
    }

    /// What is known of a cell.
    pub fn value(&self, cell: Cell) -> Value {
        let (cell, word) = self.follow(cell);
        match word & KIND {
            UNSET => Value::Unset,
            STRUCTURE => Value::Structure,
            _ => Value::Atoms(self.words[atoms_of(cell, word)].iter().map(|&atom| number(atom) as u32).collect()),
        }
    }

    /// Whether the cell holds one atom, which no unification can change.
    pub fn is_atom(&self, cell: Cell) -> bool {
        self.follow(cell).1 & KIND == ATOM
    }

    /// The features of a structure and their resolved cells. Other values have none.
    #[inline]
    pub fn features(&self, cell: Cell) -> impl Iterator<Item = (u32, Cell)> {
        let (cell, word) = self.follow(cell);
        let count = if word & KIND == STRUCTURE { number(word) } else { 0 };
        let places = (0..count).map(move |index| cell.index() + 1 + 2 * index);
        places.map(|place| (self.words[place] >> 1, self.resolve(Cell::at(place + 1))))
    }

    /// Makes a resolved cell stand for `value`, whatever it held.
    #[inline]
    pub fn replace(&mut self, cell: Cell, value: Cell) {
        self.words[cell.index()] = value.link();
    }

    /// Drops all that is known of a resolved cell.
    pub fn forget(&mut self, cell: Cell) {
        self.words[cell.index()] = UNSET;
    }

    /// Makes two values one. After a conflict, the heap serves only to explain it.
    pub fn unify(&mut self, left: Cell, right: Cell) -> Result<(), Conflict> {
        self.agenda.clear();
        self.meet(left, right)?;
        while let Some([left, right]) = self.agenda.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left != right {
                self.merge(left, right)?;
            }
        }
        Ok(())
    }

    /// Unifies two values, or puts them on the agenda if both are structures.
    #[inline]
    fn meet(&mut self, left: Cell, right: Cell) -> Result<(), Conflict> {
        let ((left, left_word), (right, right_word)) = (self.follow(left), self.follow(right));
        match (left_word & KIND, right_word & KIND) {
            _ if left == right => {}
            (_, UNSET) => self.replace(right, left),
            (UNSET, _) => self.replace(left, right),
            (ATOM, ATOM) if left_word == right_word && self.joins_atoms => self.replace(right, left),
            (ATOM, ATOM) if left_word == right_word => {}
            (STRUCTURE, STRUCTURE) => self.agenda.push([left, right]),
            (ATOM, ATOM) | (STRUCTURE, _) | (_, STRUCTURE) => return Err(Conflict([left, right])),
            _ => return self.intersect(left, right),
        }
        Ok(())
    }

    fn intersect(&mut self, left: Cell, right: Cell) -> Result<(), Conflict> {
        let [mut lefts, mut rights] = [left, right].map(|cell| atoms_of(cell, self.words[cell.index()]));
        let both = self.variable();
        while !lefts.is_empty() && !rights.is_empty() {
            let (left_atom, right_atom) = (self.words[lefts.start], self.words[rights.start]);
            if left_atom == right_atom {
                self.words.push(left_atom);
            }
            lefts.start += usize::from(left_atom <= right_atom);
            rights.start += usize::from(right_atom <= left_atom);
        }
        if self.size() == both.index() + 1 {
            return Err(Conflict([left, right]));
        }
        self.close_set(both);
        self.replace(left, both);
        self.replace(right, both);
        Ok(())
    }

    /// Replaces two structures with one that has the features of both.
    fn merge(&mut self, left: Cell, right: Cell) -> Result<(), Conflict> {
        let [mut lefts, mut rights] =
            [left, right].map(|cell| cell.index() + 1..cell.index() + 1 + 2 * number(self.words[cell.index()]));
        if lefts.is_empty() || rights.is_empty() {
            let (empty, other) = if lefts.is_empty() { (left, right) } else { (right, left) };
            self.replace(empty, other);
            return Ok(());
        }
        // Common features go first, since they hold the conflicts and may add sets to the heap.
        let (mut common_lefts, mut common_rights, mut common) = (lefts.clone(), rights.clone(), 0);
        while !common_lefts.is_empty() && !common_rights.is_empty() {
            let (left_feature, right_feature) = (self.words[common_lefts.start], self.words[common_rights.start]);
            if left_feature == right_feature {
                self.meet(Cell::at(common_lefts.start + 1), Cell::at(common_rights.start + 1))?;
                common += 2;
            }
            common_lefts.start += 2 * usize::from(left_feature <= right_feature);
            common_rights.start += 2 * usize::from(right_feature <= left_feature);
        }
        if common == rights.len() {
            self.replace(right, left);
        } else if common == lefts.len() {
            self.replace(left, right);
        } else {
            let both = Cell::at(self.size());
            self.words.push(word(STRUCTURE, (lefts.len() + rights.len() - common) / 2));
            while !lefts.is_empty() || !rights.is_empty() {
                let [left_feature, right_feature] =
                    [&lefts, &rights].map(|rest| if rest.is_empty() { u32::MAX } else { self.words[rest.start] });
                let place = if left_feature <= right_feature { lefts.start } else { rights.start };
                self.words.extend_from_slice(&[left_feature.min(right_feature), Cell::at(place + 1).link()]);
                lefts.start += 2 * usize::from(left_feature <= right_feature);
                rights.start += 2 * usize::from(right_feature <= left_feature);
            }
            self.replace(left, both);
            self.replace(right, both);
        }
        Ok(())
    }

    /// Sets `graph` to the graph with these roots. It leaves out features that are unset and shared with nothing.
    pub fn write(&mut self, roots: impl ExactSizeIterator<Item = Cell> + Clone, graph: &mut Vec<u32>) {
        const ONCE: u32 = 2;
        self.marks.clear();
        self.marks.resize(self.words.len(), 0);
        self.queue.clear();
        let count = |heap: &mut Self, place: Cell| {
            let (cell, word) = heap.follow(place);
            if word & KIND == STRUCTURE && heap.marks[cell.index()] == 0 {
                heap.queue.push((cell, number(word)));
            }
            heap.marks[cell.index()] += ONCE;
        };
        roots.clone().for_each(|root| count(self, root));
        while let Some((structure, features)) = self.queue.pop() {
            (1..=features).for_each(|index| count(self, Cell::at(structure.index() + 2 * index)));
        }

        // Sets and structures wait in the queue, with the place that must link to them.
        let copy = |heap: &mut Self, (cell, word): (Cell, u32), graph: &mut Vec<u32>| {
            let mark = &mut heap.marks[cell.index()];
            if word & KIND == ATOM {
                graph.push(word);
            } else if *mark & LINK != 0 {
                graph.push(*mark);
            } else {
                *mark = Cell::at(graph.len()).link();
                if word != UNSET {
                    heap.queue.push((cell, graph.len()));
                }
                graph.push(UNSET);
            }
        };
        graph.clear();
        graph.push(word(UNSET, roots.len()));
        roots.for_each(|root| copy(self, self.follow(root), graph));
        let mut done = 0;
        while let Some(&(cell, place)) = self.queue.get(done) {
            done += 1;
            let (head, start) = (self.words[cell.index()], graph.len());
            graph[place] = Cell::at(start).link();
            graph.push(head);
            if head & KIND == SET {
                graph.extend_from_slice(&self.words[atoms_of(cell, head)]);
                continue;
            }
            for place in (0..number(head)).map(|index| cell.index() + 1 + 2 * index) {
                let value = self.follow(Cell::at(place + 1));
                if value.1 != UNSET || self.marks[value.0.index()] != ONCE {
                    graph.push(self.words[place]);
                    copy(self, value, graph);
                }
            }
            graph[start] = word(STRUCTURE, (graph.len() - start) / 2);
        }
    }

    /// A shortest way to a conflict: the index of one of `roots`, and features.
    pub fn path(&self, roots: &[Cell], Conflict(ends): Conflict) -> Option<(usize, Vec<u32>)> {
        // Each cell, the feature that led to it, and the index of its parent.
        let mut reached = Vec::with_capacity(self.size().min(256));
        reached.extend(roots.iter().map(|&root| (self.resolve(root), 0, 0)));
        let mut seen = vec![false; self.size()];
        let mut at = 0;
        while !ends.contains(&reached.get(at)?.0) {
            let cell = reached[at].0;
            if !core::mem::replace(&mut seen[cell.index()], true) {
                self.features(cell).for_each(|(feature, value)| reached.push((value, feature, at)));
            }
            at += 1;
        }
        let mut path = Vec::new();
        while at >= roots.len() {
            path.push(reached[at].1);
            at = reached[at].2;
        }
        path.reverse();
        Some((at, path))
    }
}

/// Where the atoms of an atom or a set lie.
#[inline]
fn atoms_of(cell: Cell, word: u32) -> core::ops::Range<usize> {
    let at = cell.index();
    if word & KIND == ATOM { at..at + 1 } else { at + 1..at + 1 + number(word) }
}

#[cfg(test)]
mod tests;
