//! Tabulation of right-oriented linear indexed automata in O(n^6) (Nederhof 1999).
//!
//! An item is `(h | t)`. Its *head* `h = X,Y,i,j` says that a stack level made as `X[]` at `i` holds `Y` at `j`. Its
//! *tail* `t` is `-` for the empty list, or `p h'`: `p` on top of a list that the head `h'` can have.

mod automaton;
mod lr;

use alloc::vec::Vec;

use self::automaton::Move;
pub use self::automaton::{RightAutomaton, RightCode, RightColumn, RightItem, RightRules, RightTaking, Target};
pub use self::lr::{Lr, LrIndex, LrKey, LrMoves, LrSymbol, LrWalk};
use super::inference::Inference;
use super::store::{Arena, List, Lists, Map};
use super::tabulation::{Column, Found, Rules};
use super::trace::{self, Traceable, TracedItem, TracedList, TracedSpan};
use crate::forest::{Edge, Node, Part};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Label, Machines, RightMove, Symbol, Terminal};

pub(crate) fn trace(
    machines: &Machines,
    tokens: &Tokens,
    meter: &mut Meter,
) -> Result<Vec<TracedItem>, (usize, Limit)> {
    trace::run(Right::new(RightCode::TABLES), machines, tokens, meter)
}

/// The `X` and `i` of some heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FrameId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct TailId(u32);

type Tail = Option<TailId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item<Symbol> {
    frame: FrameId,
    symbol: Symbol,
    tail: Tail,
}

impl<Symbol> Found<Item<Symbol>> {
    /// The symbol on top of the stack.
    #[inline]
    pub fn symbol(self) -> Symbol {
        self.item.symbol
    }
}

/// An item whose list is `index` on top of one that `head` can have.
#[derive(Clone, Copy, Debug)]
pub struct Taking<Symbol, Index> {
    found: Found<Item<Symbol>>,
    index: Index,
    head: Head,
}

impl<Symbol, Index> Taking<Symbol, Index> {
    /// The symbol on top of the stack, and the index on top of its list.
    #[inline]
    pub fn top(self) -> (Symbol, Index) {
        (self.found.item.symbol, self.index)
    }
}

#[derive(Clone)]
struct Frame<A: RightAutomaton> {
    entry: A::Symbol,
    position: u32,
    /// The pops of the items that end at `position`, for the pushes that come after them.
    unmoved: List<(A::Key, Pop<A::Symbol>)>,
}

/// The number of a head on whose list something was put.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head(u32);

#[derive(Clone)]
struct HeadRecord<Symbol> {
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
#[derive(Clone)]
struct Below<Symbol> {
    empty: List<Partial<Symbol>>,
    others: List<Partial<Symbol>>,
}

#[derive(Clone, Copy)]
pub struct AfterRead<Symbol> {
    item: Item<Symbol>,
    /// What to push on top of the item, if anything.
    upper: Option<Symbol>,
}

/// The upper item of a pop, and all of the transition but its lower symbol.
#[derive(Clone, Copy)]
struct Pop<Symbol> {
    tail: Tail,
    node: Node,
    lower_inherits: bool,
    to: Target<Symbol>,
}

/// The inference rules, and the indexes that their joins need.
#[derive(Clone)]
pub struct Right<A: RightAutomaton> {
    automaton: A,
    frames: Vec<Frame<A>>,
    below: Map<(FrameId, A::Key), Below<A::Symbol>>,
    partials: Lists<Partial<A::Symbol>>,
    heads: Vec<HeadRecord<A::Symbol>>,
    head_tails: Lists<(Tail, Node)>,
    /// The index and head of each tail.
    tails: Map<(A::Index, Head), ()>,
    // The rest matters only until the column ends.
    beginning: Map<A::Symbol, FrameId>,
    ending: Map<(FrameId, A::Symbol), Head>,
    unmoved: Lists<(A::Key, Pop<A::Symbol>)>,
    /// Room for the moves of one symbol, if the automaton computes them.
    computed: Vec<Move<A>>,
}

impl<A: RightAutomaton> Rules for Right<A> {
    type Item = Item<A::Symbol>;
    type AfterRead = AfterRead<A::Symbol>;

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
    fn open(&mut self, column: &mut Column<Self>) {
        if column.position == 0 {
            let [start, _] = A::start_and_end(column.machines);
            self.begin_frame(column.by(Inference::Start), start);
        }
    }

    fn after_read(&mut self, column: &mut Column<Self>, AfterRead { item, upper }: Self::AfterRead, edge: Edge) {
        match upper {
            Some(upper) => self.stack(column, item, upper, edge),
            None => self.add(column, item, edge),
        }
    }

    fn infer(&mut self, column: &mut Column<Self>, found @ Found { item, node }: Found<Self::Item>) {
        if item.frame == FrameId(0) && item.tail.is_none() && item.symbol == A::start_and_end(column.machines)[1] {
            column.accept(node);
        }
        A::moves(self, column, found);
        if let Some(&((index, head), ())) = item.tail.and_then(|tail| self.tails.get(tail.0 as usize)) {
            A::takes(self, column, Taking { found, index, head });
        }
    }
}

impl<A: RightAutomaton> Right<A> {
    fn new(automaton: A) -> Self {
        let (frames, below, partials, heads, head_tails, tails, beginning, ending, unmoved, computed) =
            Default::default();
        Self { automaton, frames, below, partials, heads, head_tails, tails, beginning, ending, unmoved, computed }
    }

    /// Calls the rule for each move.
    #[inline]
    fn apply_all(
        &mut self,
        column: &mut Column<Self>,
        found: Found<Item<A::Symbol>>,
        all: impl Iterator<Item = Move<A>>,
    ) {
        let mut head = None;
        for action in all {
            column.step();
            match action {
                RightMove::Keep { to, read, label } => self.keep_list(column, found, Target(to, read, label)),
                RightMove::Put { to, index, label } => {
                    if let Some(head) = *head.get_or_insert_with(|| self.enter_head(column, found)) {
                        self.put_index(column, head, index, to, label);
                    }
                }
                RightMove::Push { lower, upper, read, label } => {
                    self.push_level(column, found, Target(lower, read, label), upper);
                }
                RightMove::Pop { lower, lower_inherits, to, read, label } => {
                    self.pop_level(column, found, lower, lower_inherits, Target(to, read, label));
                }
            }
        }
    }

    #[inline]
    fn add(&self, column: &mut Column<Self>, item: Item<A::Symbol>, edge: Edge) {
        match self.automaton.admits(column.machines, &column.filter, item.symbol) {
            true if self.automaton.merges(item.symbol) => _ = column.add(item, edge),
            true => column.append(item, edge),
            false => {}
        }
    }

    /// Adds the item now, or once it has read a token.
    #[inline]
    fn add_after(&self, column: &mut Column<Self>, read: Option<Terminal>, item: Item<A::Symbol>, edge: Edge) {
        match read {
            Some(terminal) if column.sees(terminal) => column.scan(terminal, AfterRead { item, upper: None }, edge),
            Some(_) => {}
            None => self.add(column, item, edge),
        }
    }

    #[inline]
    fn labelled(column: &Column<Self>, part: Part, label: Option<Label>) -> Edge {
        match label.map(Part::label) {
            Some(label) if A::labels_lead(column.machines) => [label, part],
            label => [part, label.unwrap_or(Part::NOTHING)],
        }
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
    fn keep_list(
        &self,
        column: &mut Column<Self>,
        Found { item, node }: Found<Item<A::Symbol>>,
        to: Target<A::Symbol>,
    ) {
        let Target(symbol, read, label) = to;
        let edge = Self::labelled(column, Part::node(node), label);
        self.add_after(column.by(Inference::Keep), read, Item { symbol, ..item }, edge);
    }

    /// Files an item under its head. Gives the head if the item is its first.
    fn enter_head(&mut self, column: &mut Column<Self>, Found { item, node }: Found<Item<A::Symbol>>) -> Option<Head> {
        let Item { frame, symbol, tail } = item;
        let (number, first) = self.ending.entry((frame, symbol), || Head(self.heads.len() as u32));
        let id = self.ending[number];
        if first {
            let (tails, takers) = (List::EMPTY, List::EMPTY);
            self.heads.push(HeadRecord { frame, symbol, end: column.position, tails, takers });
        }
        let head = &mut self.heads[id.0 as usize];
        self.head_tails.push(&mut head.tails, (tail, node));
        let mut takers = head.takers;
        while let Some(taker) = self.partials.next(&mut takers) {
            Self::uncover(column, taker, tail, node);
        }
        first.then_some(id)
    }

    /// `(X,Y,i,j | _)`, `Y[..] -> Z[.. p]` `=> (X,Z,i,j | p X,Y,i,j)`
    ///
    /// The antecedent is no child in the forest: the take that uncovers it fills the hole left here.
    fn put_index(
        &mut self,
        column: &mut Column<Self>,
        head: Head,
        index: A::Index,
        to: A::Symbol,
        label: Option<Label>,
    ) {
        let (tail, _) = self.tails.entry((index, head), || ());
        let item = Item { frame: self.heads[head.0 as usize].frame, symbol: to, tail: Some(TailId(tail as u32)) };
        let edge = Self::labelled(column, column.hole(), label);
        self.add(column.by(Inference::Put), item, edge);
    }

    /// `(X,Y,i,j | p h)`, `Y[.. p] -> Z[..]`, `(h | t)` `=> (X,Z,i,j | t)`
    fn take_index(
        &mut self,
        column: &mut Column<Self>,
        Taking { found, head, .. }: Taking<A::Symbol, A::Index>,
        symbol: A::Symbol,
        label: Option<Label>,
    ) {
        if !self.automaton.admits(column.machines, &column.filter, symbol) {
            return;
        }
        let [left, right] = Self::labelled(column, Part::node(found.node), label);
        let (taker, head) =
            ((Item { symbol, ..found.item }, column.join(left, right)), &mut self.heads[head.0 as usize]);
        if head.end == column.position {
            self.partials.push(&mut head.takers, taker);
        }
        let mut tails = head.tails;
        while let Some((tail, node)) = self.head_tails.next(&mut tails) {
            Self::uncover(column, taker, tail, node);
        }
    }

    #[inline]
    fn uncover(column: &mut Column<Self>, (item, before): Partial<A::Symbol>, tail: Tail, node: Node) {
        let filler = column.filler(node);
        column.by(Inference::Take).add(Item { tail, ..item }, [before, filler]);
    }

    fn begin_frame(&mut self, column: &mut Column<Self>, entry: A::Symbol) -> FrameId {
        let frame = FrameId(self.frames.len() as u32);
        let (number, new) = self.beginning.entry(entry, || frame);
        if new {
            self.frames.push(Frame { entry, position: column.position, unmoved: List::EMPTY });
            self.add(column, Item { frame, symbol: entry, tail: None }, [Part::NOTHING; 2]);
        }
        self.beginning[number]
    }

    /// `(_,Y,_,j | _)`, `Y[..] -z-> R[..] Z[]` `=> (Z,Z,j+z,j+z | -)`
    #[inline]
    fn push_level(
        &mut self,
        column: &mut Column<Self>,
        Found { item, node }: Found<Item<A::Symbol>>,
        Target(symbol, read, label): Target<A::Symbol>,
        upper: A::Symbol,
    ) {
        let (item, edge) =
            (Item { symbol, ..item }, Self::labelled(column.by(Inference::Push), Part::node(node), label));
        match read {
            Some(read) if column.sees(read) => column.scan(read, AfterRead { item, upper: Some(upper) }, edge),
            Some(_) => {}
            None => self.stack(column, item, upper, edge),
        }
    }

    /// Files `lower` under the frame of `upper`.
    fn stack(&mut self, column: &mut Column<Self>, lower: Item<A::Symbol>, upper: A::Symbol, edge: Edge) {
        let (frame, key) = (self.begin_frame(column, upper), A::key(lower.symbol));
        let (number, _) = self.below.entry((frame, key), || Below { empty: List::EMPTY, others: List::EMPTY });
        let Below { empty, others } = &mut self.below[number];
        let lower = (lower, column.join(edge[0], edge[1]));
        self.partials.push(if lower.0.tail.is_none() { empty } else { others }, lower);

        let mut unmoved = self.frames[frame.0 as usize].unmoved;
        while let Some((wanted, pop)) = self.unmoved.next(&mut unmoved) {
            column.step();
            if wanted == key {
                self.combine(column, lower, pop);
            }
        }
    }

    /// Combines an item with all that lie below it and have this key.
    #[inline]
    fn pop_level(
        &mut self,
        column: &mut Column<Self>,
        Found { item: upper, node }: Found<Item<A::Symbol>>,
        key: A::Key,
        lower_inherits: bool,
        to: Target<A::Symbol>,
    ) {
        if lower_inherits && upper.tail.is_some() {
            return;
        }
        let (pop, frame) =
            (Pop { tail: upper.tail, node, lower_inherits, to }, &mut self.frames[upper.frame.0 as usize]);
        if frame.position == column.position {
            self.unmoved.push(&mut frame.unmoved, (key, pop));
        }
        let Some(number) = self.below.find(&(upper.frame, key)) else { return };
        let Below { empty, others } = self.below[number];
        for mut lowers in [empty, if lower_inherits { others } else { List::EMPTY }] {
            while let Some(lower) = self.partials.next(&mut lowers) {
                self.combine(column, lower, pop);
            }
        }
    }

    /// `(X,Y,i,j | t)`, `Y -z-> R Z`, `(Z,U,j+z,m | -)`, `R[..] U[] -y-> V[..]` `=> (X,V,i,m+y | t)`
    ///
    /// `(X,Y,i,j | -)`, `Y -z-> R Z`, `(Z,U,j+z,m | t)`, `R[] U[..] -y-> V[..]` `=> (X,V,i,m+y | t)`
    #[inline]
    fn combine(&self, column: &mut Column<Self>, (lower, before): Partial<A::Symbol>, pop: Pop<A::Symbol>) {
        column.step();
        let Target(to, read, label) = pop.to;
        let (tail, other) = if pop.lower_inherits { (lower.tail, pop.tail) } else { (pop.tail, lower.tail) };
        if other.is_none() {
            let item = Item { frame: lower.frame, symbol: A::pop_target(lower.symbol, to), tail };
            let edge = Self::labelled_pair(column, before, Part::node(pop.node), label);
            self.add_after(column.by(Inference::Pop), read, item, edge);
        }
    }
}

impl Traceable for RightRules {
    fn describe(&self, item: Item<Symbol>) -> (Symbol, u32, Symbol, TracedList) {
        let list = item.tail.and_then(|tail| self.tails.get(tail.0 as usize)).map_or(
            TracedList::Empty,
            |&((index, head), ())| {
                let head = &self.heads[head.0 as usize];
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
