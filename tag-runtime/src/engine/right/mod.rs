//! Tabulation of right-oriented linear indexed automata in O(n^6) (Nederhof 1999).
//!
//! An item is `(h | t)`. Its *head* `h = X,Y,i,j` says that a stack level made as `X[]` at `i` holds `Y` at `j`. Its
//! *tail* `t` is `-` for the empty list, or `p h'`: `p` on top of a list that the head `h'` can have.

mod automaton;
mod lr;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use self::automaton::RightAutomaton;
pub(crate) use self::automaton::Written;
pub use self::lr::{Lr, LrIndex, LrKey, LrSymbol, LrWalk};
use super::store::{Arena, List, Lists, Map};
use super::tabulation::{Column, Rules, Tabulation};
use super::trace::{self, Traceable, TracedItem, TracedList, TracedSpan, Tracing};
use super::{Specialised, Tabulator};
use crate::forest::{Edge, Node, Part};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Label, Machines, RightMove, Symbol, Terminal};

pub(crate) fn tabulator<A: RightAutomaton>() -> Box<dyn Tabulator> {
    Box::new(Tabulation::<Right<A>>::new())
}

pub(crate) fn trace(
    machines: &Machines,
    tokens: &Tokens,
    meter: &mut Meter,
) -> Result<Vec<TracedItem>, (usize, Limit)> {
    trace::run::<Right<Written<Tracing>>>(machines, tokens, meter)
}

/// The `X` and `i` of some heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FrameId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct TailId(u32);

type Tail = Option<TailId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item<Symbol> {
    frame: FrameId,
    symbol: Symbol,
    tail: Tail,
}

struct Frame<Symbol> {
    entry: Symbol,
    position: u32,
    /// The items that end at `position`, for the pushes that come after them.
    unmoved: List<(Item<Symbol>, Node)>,
}

/// A head on whose list something was put.
struct Head<Symbol> {
    frame: FrameId,
    symbol: Symbol,
    end: u32,
    tails: List<(Tail, Node)>,
    /// Only those at `end`, since no tail comes later.
    takers: List<Partial<Symbol>>,
}

/// An item to be, and the first half of its edge.
type Partial<Symbol> = (Item<Symbol>, Part);

/// The items that left the same lower symbol under one frame. Keeping those with empty lists apart saves a factor n.
struct Below<Symbol> {
    empty: List<Partial<Symbol>>,
    others: List<Partial<Symbol>>,
}

#[derive(Clone, Copy)]
pub(super) struct AfterRead<Symbol> {
    item: Item<Symbol>,
    /// What to push on top of the item, if anything.
    upper: Option<Symbol>,
}

/// The fields of [`RightMove::Pop`] that remain once the lower item is found.
#[derive(Clone, Copy)]
struct Pop<Symbol> {
    lower_inherits: bool,
    to: Symbol,
    read: Option<Terminal>,
    label: Option<Label>,
}

pub(super) struct Right<A: RightAutomaton> {
    frames: Vec<Frame<A::Symbol>>,
    below: Map<(FrameId, A::Key), Below<A::Symbol>>,
    partials: Lists<Partial<A::Symbol>>,
    heads: Vec<Head<A::Symbol>>,
    head_tails: Lists<(Tail, Node)>,
    /// The index and head of each tail.
    tails: Map<(A::Index, u32), ()>,
    // The rest matters only until the column ends.
    beginning: Map<A::Symbol, FrameId>,
    ending: Map<(FrameId, A::Symbol), u32>,
    unmoved: Lists<(Item<A::Symbol>, Node)>,
}

impl<A: RightAutomaton> Default for Right<A> {
    fn default() -> Self {
        Self {
            frames: Vec::new(),
            below: Map::default(),
            partials: Lists::default(),
            heads: Vec::new(),
            head_tails: Lists::default(),
            tails: Map::default(),
            beginning: Map::default(),
            ending: Map::default(),
            unmoved: Lists::default(),
        }
    }
}

impl<A: RightAutomaton> Rules for Right<A> {
    type Item = Item<A::Symbol>;
    type AfterRead = AfterRead<A::Symbol>;
    const TRACES: bool = A::TRACES;

    #[inline]
    fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.frames);
        visit(&mut self.below);
        visit(&mut self.partials);
        visit(&mut self.heads);
        visit(&mut self.head_tails);
        visit(&mut self.tails);
    }

    #[inline]
    fn scratch(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.beginning);
        visit(&mut self.ending);
        visit(&mut self.unmoved);
    }

    /// `=> (I,I,0,0 | -)`
    fn start(&mut self, column: &mut Column<Self>) {
        let [start, _] = A::start_and_end(column.machines);
        self.begin_frame(column.by("start"), start);
    }

    fn after_read(&mut self, column: &mut Column<Self>, AfterRead { item, upper }: Self::AfterRead, edge: Edge) {
        match upper {
            Some(upper) => self.push(column, item, upper, edge),
            None => Self::add(column, item, edge),
        }
    }

    fn infer(&mut self, column: &mut Column<Self>, item: Self::Item, node: Node) {
        let (machines, filter) = (column.machines, column.filter);
        let [_, end] = A::start_and_end(machines);
        if item == (Item { frame: FrameId(0), symbol: end, tail: None }) {
            column.accept(node);
        }
        let (mut head, mut pops) = (None, false);
        A::moves(machines, &filter, item.symbol, |action| {
            column.step();
            match action {
                RightMove::Keep { to, read, label } => {
                    let edge = Self::labelled(column, Part::node(node), label);
                    Self::keep(column.by("keep"), Item { symbol: to, ..item }, read, edge);
                }
                RightMove::Put { to, index, label } => {
                    if let (head, true) = *head.get_or_insert_with(|| self.enter_head(column, item, node)) {
                        self.put(column, Item { symbol: to, ..item }, index, head, label);
                    }
                }
                RightMove::Push { lower, upper, read, label } => {
                    let (lower, edge) =
                        (Item { symbol: lower, ..item }, Self::labelled(column, Part::node(node), label));
                    match read {
                        Some(read) => column.by("push").scan(read, AfterRead { item: lower, upper: Some(upper) }, edge),
                        None => self.push(column.by("push"), lower, upper, edge),
                    }
                }
                RightMove::Pop { lower, lower_inherits, to, read, label } => {
                    pops = true;
                    self.pop(column, lower, Pop { lower_inherits, to, read, label }, item, node);
                }
            }
        });
        let frame = &mut self.frames[item.frame.0 as usize];
        if pops && frame.position == column.position {
            self.unmoved.push(&mut frame.unmoved, (item, node));
        }
        if let Some(tail) = item.tail {
            self.take(column, item, tail, node);
        }
    }
}

impl<A: RightAutomaton> Right<A> {
    #[inline]
    fn add(column: &mut Column<Self>, item: Item<A::Symbol>, edge: Edge) {
        if A::admits(column.machines, &column.filter, item.symbol) {
            column.add(item, edge);
        }
    }

    #[inline]
    fn labelled(column: &Column<Self>, part: Part, label: Option<Label>) -> Edge {
        let label = Part::label_if_any(label);
        if A::labels_lead(column.machines) { [label, part] } else { [part, label] }
    }

    /// The edge for `left`, `right` and a label.
    #[inline]
    fn labelled_pair(column: &mut Column<Self>, left: Part, right: Part, label: Option<Label>) -> Edge {
        if label.is_none() {
            return [left, right];
        }
        let both = column.join(left, right);
        Self::labelled(column, both, label)
    }

    /// `(X,Y,i,j | t)`, `Y[..] -z-> Z[..]` `=> (X,Z,i,j+z | t)`
    #[inline]
    fn keep(column: &mut Column<Self>, item: Item<A::Symbol>, read: Option<Terminal>, edge: Edge) {
        match read {
            Some(terminal) => column.scan(terminal, AfterRead { item, upper: None }, edge),
            None => Self::add(column, item, edge),
        }
    }

    /// Files an item under its head. Returns the head, and whether the item is its first.
    fn enter_head(&mut self, column: &mut Column<Self>, item: Item<A::Symbol>, node: Node) -> (u32, bool) {
        let Item { frame, symbol, tail } = item;
        let (number, first) = self.ending.entry((frame, symbol), || self.heads.len() as u32);
        let id = self.ending[number];
        if first {
            self.heads.push(Head { frame, symbol, end: column.position, tails: List::EMPTY, takers: List::EMPTY });
        }
        let head = &mut self.heads[id as usize];
        self.head_tails.push(&mut head.tails, (tail, node));
        let mut takers = head.takers;
        while let Some(taker) = self.partials.next(&mut takers) {
            Self::uncover(column, taker, tail, node);
        }
        (id, first)
    }

    /// `(X,Y,i,j | _)`, `Y[..] -> Z[.. p]` `=> (X,Z,i,j | p X,Y,i,j)`
    ///
    /// The antecedent is no child in the forest: the take that uncovers it fills the hole left here.
    fn put(
        &mut self,
        column: &mut Column<Self>,
        item: Item<A::Symbol>,
        index: A::Index,
        head: u32,
        label: Option<Label>,
    ) {
        let (tail, _) = self.tails.entry((index, head), || ());
        let edge = Self::labelled(column, column.hole(), label);
        Self::add(column.by("put"), Item { tail: Some(TailId(tail as u32)), ..item }, edge);
    }

    /// `(X,Y,i,j | p h)`, `Y[.. p] -> Z[..]`, `(h | t)` `=> (X,Z,i,j | t)`
    fn take(&mut self, column: &mut Column<Self>, item: Item<A::Symbol>, tail: TailId, node: Node) {
        let ((index, head), ()) = *self.tails.get(tail.0 as usize).expect("a tail is stored");
        let head = &mut self.heads[head as usize];
        A::takes(column.machines, item.symbol, index, |symbol, label| {
            if !A::admits(column.machines, &column.filter, symbol) {
                return;
            }
            let [left, right] = Self::labelled(column, Part::node(node), label);
            let taker = (Item { symbol, ..item }, column.join(left, right));
            if head.end == column.position {
                self.partials.push(&mut head.takers, taker);
            }
            let mut tails = head.tails;
            while let Some((tail, node)) = self.head_tails.next(&mut tails) {
                Self::uncover(column, taker, tail, node);
            }
        });
    }

    #[inline]
    fn uncover(column: &mut Column<Self>, (item, before): Partial<A::Symbol>, tail: Tail, node: Node) {
        let filler = column.filler(node);
        column.by("take").add(Item { tail, ..item }, [before, filler]);
    }

    fn begin_frame(&mut self, column: &mut Column<Self>, entry: A::Symbol) -> FrameId {
        let frame = FrameId(self.frames.len() as u32);
        let (number, new) = self.beginning.entry(entry, || frame);
        if new {
            self.frames.push(Frame { entry, position: column.position, unmoved: List::EMPTY });
            Self::add(column, Item { frame, symbol: entry, tail: None }, [Part::NOTHING; 2]);
        }
        self.beginning[number]
    }

    /// `(_,Y,_,j | _)`, `Y[..] -z-> R[..] Z[]` `=> (Z,Z,j+z,j+z | -)`
    fn push(&mut self, column: &mut Column<Self>, lower: Item<A::Symbol>, upper: A::Symbol, edge: Edge) {
        let (frame, key) = (self.begin_frame(column, upper), A::key(lower.symbol));
        let (number, _) = self.below.entry((frame, key), || Below { empty: List::EMPTY, others: List::EMPTY });
        let Below { empty, others } = &mut self.below[number];
        let lower = (lower, column.join(edge[0], edge[1]));
        self.partials.push(if lower.0.tail.is_none() { empty } else { others }, lower);

        let (machines, filter) = (column.machines, column.filter);
        let mut unmoved = self.frames[frame.0 as usize].unmoved;
        while let Some((upper, node)) = self.unmoved.next(&mut unmoved) {
            A::moves(machines, &filter, upper.symbol, |action| {
                column.step();
                if let RightMove::Pop { lower: wanted, lower_inherits, to, read, label } = action
                    && wanted == key
                {
                    Self::combine(column, lower, Pop { lower_inherits, to, read, label }, upper.tail, node);
                }
            });
        }
    }

    /// Combines an item with all that lie below it and have this key.
    #[inline]
    fn pop(&self, column: &mut Column<Self>, key: A::Key, pop: Pop<A::Symbol>, upper: Item<A::Symbol>, node: Node) {
        if pop.lower_inherits && upper.tail.is_some() {
            return;
        }
        let Some(number) = self.below.find(&(upper.frame, key)) else { return };
        let Below { empty, others } = self.below[number];
        for mut lowers in [empty, if pop.lower_inherits { others } else { List::EMPTY }] {
            while let Some(lower) = self.partials.next(&mut lowers) {
                Self::combine(column, lower, pop, upper.tail, node);
            }
        }
    }

    /// `(X,Y,i,j | t)`, `Y -z-> R Z`, `(Z,U,j+z,m | -)`, `R[..] U[] -y-> V[..]` `=> (X,V,i,m+y | t)`
    ///
    /// `(X,Y,i,j | -)`, `Y -z-> R Z`, `(Z,U,j+z,m | t)`, `R[] U[..] -y-> V[..]` `=> (X,V,i,m+y | t)`
    #[inline]
    fn combine(
        column: &mut Column<Self>,
        (lower, before): Partial<A::Symbol>,
        pop: Pop<A::Symbol>,
        upper: Tail,
        node: Node,
    ) {
        column.step();
        let (tail, other) = if pop.lower_inherits { (lower.tail, upper) } else { (upper, lower.tail) };
        if other.is_none() {
            let item = Item { frame: lower.frame, symbol: A::pop_target(lower.symbol, pop.to), tail };
            let edge = Self::labelled_pair(column, before, Part::node(node), pop.label);
            Self::keep(column.by("pop"), item, pop.read, edge);
        }
    }
}

impl<S: Specialised> Traceable for Right<Written<S>> {
    fn describe(&self, item: Item<Symbol>) -> (Symbol, u32, Symbol, TracedList) {
        let list = item.tail.and_then(|tail| self.tails.get(tail.0 as usize)).map_or(
            TracedList::Empty,
            |&((index, head), ())| {
                let head = &self.heads[head as usize];
                let frame = &self.frames[head.frame.0 as usize];
                TracedList::Tail(
                    index,
                    TracedSpan { from: frame.entry, start: frame.position, to: head.symbol, end: head.end },
                )
            },
        );
        let frame = &self.frames[item.frame.0 as usize];
        (frame.entry, frame.position, item.symbol, list)
    }
}
