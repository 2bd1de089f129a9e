//! Tabulation of left-oriented automata in O(n^6): L-LIA (Nederhof 1999), and with it EPDA and SD-2SA.
//!
//! An item `(X,i,Y,j | c, s)` says that a stack level which began as `X` at `i` holds `Y` at `j`. Its *context* `c` is
//! the push that made the top of the level's list, and `s` is what has become of that list: see [`ListState`].
//!
//! A context is named by the symbol and position that the push led to, not by the pusher. It has a *link* `(p, d)`
//! for each index `p` pushed there onto a list of context `d`. So all the sites at which a tree could adjoin share one
//! parse of that tree, until its foot pops.
//!
//! This file has the rules that leave the list alone; `indices.rs` has those for pushes and pops. A [`LeftCode`] says
//! which rules apply to which symbol.

mod code;
mod indices;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::code::Admitted;
pub use self::code::LeftCode;
use self::indices::{ContextId, Contexts, HoleId, Popped};
pub use self::indices::{Erasure, Popping};
use super::Tabulator;
use super::inference::Inference;
use super::store::{Arena, List, Lists, Map, ids};
use super::tabulation::{Column, Found, Known, Rules, Tabulation};
use super::trace::{self, Traceable, TracedItem, TracedList};
use crate::forest::{Edge, Node, Part};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Index, Label, LeftTables, Machines, Symbol, Terminal};

pub(crate) fn trace(
    machines: &Machines,
    tokens: &Tokens,
    meter: &mut Meter,
) -> Result<Vec<TracedItem>, (usize, Limit)> {
    trace::run(Left::new(LeftCode::TABLES), machines, tokens, meter)
}

/// The column that the rules of [`Left`] fill.
pub type LeftColumn<'a> = Column<'a, Left>;
/// An item on which they work.
pub type LeftItem = Found<Item>;

ids! {
    FrameId => Frame;
}

/// The push that made the top of a list, or `None` for the empty list.
type Context = Option<ContextId>;

/// What a level has done with the list that it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum ListState {
    /// It was given the empty list.
    Empty,
    Untouched,
    /// It popped this index, which was the only one.
    Popped(Index),
    /// It popped an index, and the hole spans all that was done with the rest of the list.
    Hole(HoleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    frame: FrameId,
    symbol: Symbol,
    list: ListState,
}

impl LeftItem {
    /// The symbol on top of the stack.
    #[inline]
    pub fn symbol(&self) -> Symbol {
        self.item.symbol
    }

    /// Whether its level was given the empty list.
    #[inline]
    pub fn is_at_bottom(&self) -> bool {
        self.item.list == ListState::Empty
    }

    /// The item that a swap makes of it, and the edge.
    #[inline]
    fn swapped(&self, symbol: Symbol, label: Option<Label>) -> (Item, Edge) {
        (Item { symbol, ..self.item }, [Part::node(self.node), Part::label_if_any(label)])
    }
}

/// The `X`, `i` and `c` of some items.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    entry: Symbol,
    position: u32,
    context: Context,
    callers: List<Caller>,
    /// Only those at `position`, since no caller comes later.
    exits: List<Exit>,
    /// The number of an item that a return gave it. The next return is likely to give the same.
    returned: u32,
}

/// An item that waits for a level above it to end.
#[derive(Clone, Copy, Debug)]
struct Suspended {
    frame: FrameId,
    list: ListState,
    lower: Symbol,
    before: Part,
}

#[derive(Clone, Copy, Debug)]
enum Caller {
    Call(Suspended),
    Pop(Popped),
}

/// An item with which its level can end.
#[derive(Clone, Copy, Debug)]
struct Exit {
    item: Item,
    sealed: Symbol,
    node: Node,
}

/// A level that has ended, and an item that waited for it.
#[derive(Clone, Copy, Debug)]
pub struct Ended<'a> {
    caller: &'a Suspended,
    exit: &'a Exit,
}

impl Ended<'_> {
    /// The symbol that lay below, and the one with which the level ended.
    #[inline]
    pub fn symbols(self) -> (Symbol, Symbol) {
        (self.caller.lower, self.exit.sealed)
    }

    /// The item that a return makes of them.
    #[inline]
    fn item(self, symbol: Symbol) -> Item {
        let Self { caller, exit } = self;
        Item {
            frame: caller.frame,
            symbol,
            list: if exit.item.list == ListState::Empty { caller.list } else { exit.item.list },
        }
    }

    #[inline]
    fn edge(self, column: &mut LeftColumn, label: Option<Label>) -> Edge {
        [self.caller.before, column.join(Part::node(self.exit.node), Part::label_if_any(label))]
    }
}

/// The inference rules, and the indexes that their joins need.
#[derive(Clone)]
pub struct Left {
    code: LeftCode,
    frames: Vec<Frame>,
    /// The first frame that began in this column.
    first_frame: FrameId,
    callers: Lists<Caller>,
    /// The callers that [await](LeftTables::awaits) one exit of a frame. They are not in its own list.
    awaiting: Map<(FrameId, Symbol), List<Caller>>,
    exits: Lists<Exit>,
    /// The frames that begin in this column, by entry and context, but for those that a push began.
    beginning: Map<(Symbol, Context), FrameId>,
    /// A row for the empty list and for each context, which takes the place of hash tables where the symbol has a
    /// [slot](Known::frame_slot). Slots are never cleared, so what one names must be checked.
    rows: Vec<u32>,
    contexts: Contexts,
    admitted: Admitted,
}

impl Rules for Left {
    type Item = Item;
    type AfterRead = Item;

    #[inline]
    fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.frames);
        visit(&mut self.callers);
        visit(&mut self.awaiting);
        visit(&mut self.rows);
        self.contexts.arenas(visit);
    }

    #[inline]
    fn scratch(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.exits);
        visit(&mut self.beginning);
        visit(&mut self.admitted.rows);
        visit(&mut self.admitted.moves);
        self.contexts.scratch(visit);
    }

    /// `=> (I,0,I,0 | -, empty)`
    fn open(&mut self, column: &mut LeftColumn) {
        self.first_frame = FrameId::next(&self.frames);
        self.contexts.open();
        if column.position == 0 {
            let start = tables(column).start;
            self.new_row();
            let (frame, _) = self.frame(0, start, None);
            self.add_first(column.by(Inference::Start), frame, start, None);
        }
    }

    fn after_read(&mut self, column: &mut LeftColumn, item: Item, edge: Edge) {
        self.arrive(column, item, edge);
    }

    #[inline]
    fn infer(&mut self, column: &mut LeftColumn, found: LeftItem) {
        (self.code.moves)(self, column, &found);
    }
}

#[inline]
fn tables<'a>(column: &LeftColumn<'a>) -> &'a LeftTables {
    column.machines.left.as_ref().expect("this engine is chosen for left-oriented tables")
}

/// The caller of a rule has tested that the column admits the symbol to which it leads, or sees what it reads.
impl Left {
    /// A tabulator that runs this code.
    pub fn tabulator(code: LeftCode) -> Box<dyn Tabulator> {
        Box::new(Tabulation::new(Self::new(code)))
    }

    fn new(code: LeftCode) -> Self {
        let (frames, callers, awaiting, exits, beginning, rows, contexts, admitted) = Default::default();
        Self { code, frames, first_frame: FrameId(0), callers, awaiting, exits, beginning, rows, contexts, admitted }
    }

    /// `(X,i,Y,j | c,s)`, `Y[..] -> Z[..]` `=> (X,i,Z,j | c,s)`
    pub fn swap(&mut self, column: &mut LeftColumn, found: &LeftItem, to: Symbol, label: Option<Label>) {
        let (item, edge) = found.swapped(to, label);
        column.by(Inference::Swap).add(item, edge);
    }

    /// The same, if no other transition leads to `Z`. The caller goes on with the new item.
    #[must_use]
    pub fn swap_on(&mut self, column: &mut LeftColumn, found: &LeftItem, to: Symbol, label: Option<Label>) -> LeftItem {
        let (item, edge) = found.swapped(to, label);
        column.pass_through(item, edge)
    }

    /// `(X,i,Y,j | c,s)`, `Y[..] -z-> Z[..]` `=> (X,i,Z,j+1 | c,s)`
    pub fn read(
        &mut self,
        column: &mut LeftColumn,
        found: &LeftItem,
        read: Terminal,
        to: Symbol,
        label: Option<Label>,
    ) {
        let (item, edge) = found.swapped(to, label);
        column.by(Inference::Swap).scan(read, item, edge);
    }

    /// `(_,_,Y,j | _,_)`, `Y[..] -> W[..] Z[]` `=> (Z,j,Z,j | -, empty)`
    ///
    /// If that item is new, and it is known that nothing else gives it, the caller goes on with it.
    pub fn call(
        &mut self,
        column: &mut LeftColumn,
        found: &LeftItem,
        lower: Symbol,
        to: Symbol,
        label: Option<Label>,
    ) -> Option<LeftItem> {
        if !column.builds_forest() && tables(column).tail == Some(lower) && found.item.list != ListState::Untouched {
            self.swap(column, found, to, label);
            return None;
        }
        let caller = suspend(column.by(Inference::Call), found, lower, label);
        self.descend(column, caller, to, None)
    }

    /// `(_,_,Y,j | c, untouched)`, `Y[..] -> W[] Z[..]` `=> (Z,j,Z,j | c, untouched)`, and otherwise as [`Self::call`].
    pub fn pass(
        &mut self,
        column: &mut LeftColumn,
        found: &LeftItem,
        lower: Symbol,
        to: Symbol,
        label: Option<Label>,
    ) -> Option<LeftItem> {
        let caller = suspend(column.by(Inference::Pass), found, lower, label);
        self.descend(column, caller, to, self.context_of(&caller))
    }

    /// Hands the end of a level to all that wait for it. `(I,0,F,n | -, empty)` is the goal.
    pub fn exit(&mut self, column: &mut LeftColumn, &Found { item, node }: &LeftItem, sealed: Symbol) {
        let (exit, tables) = (Exit { item, sealed, node }, tables(column));
        if item.list == ListState::Untouched && !tables.two_stacks {
            return;
        } else if item.frame == FrameId(0) && sealed == tables.end {
            column.accept(node);
        }
        let frame = &mut self.frames[item.frame];
        if frame.position == column.position {
            self.exits.push(&mut frame.exits, exit);
        }
        let mut callers = frame.callers;
        if let Some(context) = frame.context.filter(|&context| self.contexts.frame(context) == item.frame) {
            return self.leave_context(column, context, exit);
        }
        if !tables.awaits.is_empty() {
            self.answer_awaiting(column, &exit);
        }
        while let Some(caller) = self.callers.next(&mut callers) {
            self.answer(column, &caller, &exit);
        }
    }

    #[inline(never)]
    fn answer_awaiting(&mut self, column: &mut LeftColumn, exit: &Exit) {
        let Some(number) = self.awaiting.find(&(exit.item.frame, exit.sealed)) else { return };
        let mut callers = self.awaiting[number];
        while let Some(caller) = self.callers.next(&mut callers) {
            self.answer(column, &caller, exit);
        }
    }

    /// `(X,i,Y,j | c,s)`, `Y -> W Z`, `(Z,j,P,l | _,t)`, `W[..] P[] -> V[..]` `=> (X,i,V,l | c,u)`,
    /// where `u` is `t` if `Z` was given a list, and otherwise `s`.
    pub fn return_to(&mut self, column: &mut LeftColumn, ended: Ended, to: Symbol, label: Option<Label>) {
        if !column.is_stale(ended.item(to), self.frames[ended.caller.frame].returned as usize) {
            self.add_returned(column, ended, to, label);
        }
    }

    #[inline(never)]
    fn add_returned(&mut self, column: &mut LeftColumn, ended: Ended, to: Symbol, label: Option<Label>) {
        let (edge, returned) = (ended.edge(column, label), &mut self.frames[ended.caller.frame].returned);
        *returned = column.by(Inference::Return).add_again(ended.item(to), edge, *returned as usize) as u32;
    }

    /// The same by `W[..] P[] -z-> V[..]`, which gives `(X,i,V,l+1 | c,u)`.
    pub fn return_reading(
        &mut self,
        column: &mut LeftColumn,
        ended: Ended,
        read: Terminal,
        to: Symbol,
        label: Option<Label>,
    ) {
        let edge = ended.edge(column, label);
        column.by(Inference::Return).scan(read, ended.item(to), edge);
    }

    #[inline]
    fn known(&self, symbol: Symbol) -> Option<&'static Known> {
        self.code.symbols.get(symbol.index())
    }

    /// Adds an item whose symbol nobody has tested yet.
    fn arrive(&self, column: &mut LeftColumn, item: Item, edge: Edge) {
        match self.known(item.symbol) {
            Some(known) if !column.admits(known.next, known.needs) => {}
            Some(Known { merges: false, .. }) => column.append(item, edge),
            None if !column.filter.admits(&tables(column).guards, item.symbol) => {}
            _ => _ = column.add(item, edge),
        }
    }

    /// The context of the list that an item has now.
    #[inline]
    fn context_of(&self, item: &Suspended) -> Context {
        if item.list == ListState::Untouched { self.frames[item.frame].context } else { None }
    }

    fn new_row(&mut self) {
        self.rows.resize(self.rows.len() + self.code.slots, u32::MAX);
    }

    #[inline]
    fn slot(&mut self, context: Context, slot: u8) -> &mut u32 {
        &mut self.rows[context.map_or(0, ContextId::row) * self.code.slots + usize::from(slot)]
    }

    #[inline(always)]
    fn new_frame(&mut self, position: u32, entry: Symbol, context: Context) {
        self.frames.push(Frame { entry, position, context, callers: List::EMPTY, exits: List::EMPTY, returned: 0 });
    }

    /// The frame of `entry` here, and whether it is new.
    #[inline(always)]
    fn frame(&mut self, position: u32, entry: Symbol, context: Context) -> (FrameId, bool) {
        let new = FrameId::next(&self.frames);
        let frame = match self.known(entry).and_then(|known| known.frame_slot) {
            Some(slot) => {
                let last = FrameId(*self.slot(context, slot));
                if (self.first_frame.0..new.0).contains(&last.0) && self.is_frame_of(last, entry, context) {
                    return (last, false);
                }
                *self.slot(context, slot) = new.0;
                new
            }
            None => self.look_up_frame(entry, context),
        };
        if frame == new {
            self.new_frame(position, entry, context);
        }
        (frame, frame == new)
    }

    /// After a rollback, a slot may name a frame that has come since.
    #[inline(never)]
    fn is_frame_of(&self, id: FrameId, entry: Symbol, context: Context) -> bool {
        (self.frames[id].entry, self.frames[id].context) == (entry, context)
            && context.is_none_or(|context| self.contexts.frame(context) != id)
    }

    #[inline(never)]
    fn look_up_frame(&mut self, entry: Symbol, context: Context) -> FrameId {
        let (number, _) = self.beginning.entry((entry, context), || FrameId::next(&self.frames));
        self.beginning[number]
    }

    /// Puts the first item of a new frame on the agenda.
    #[inline(always)]
    fn add_first(&self, column: &mut LeftColumn, frame: FrameId, entry: Symbol, context: Context) {
        match self.known(entry) {
            Some(Known { recurs: false, .. }) => column.append(first(frame, entry, context), [Part::NOTHING; 2]),
            _ => _ = column.add(first(frame, entry, context), [Part::NOTHING; 2]),
        }
    }

    /// Makes the caller wait for the level that begins here as `entry`. Gives its frame if that is new.
    #[inline(always)]
    fn enter(&mut self, column: &mut LeftColumn, caller: Caller, entry: Symbol, context: Context) -> Option<FrameId> {
        let (frame, is_new) = self.frame(column.position, entry, context);
        if let Caller::Call(Suspended { lower, .. }) = caller
            && let Some(exit) = tables(column).awaited(lower)
        {
            self.await_exit(column, caller, frame, exit);
        } else {
            self.callers.push(&mut self.frames[frame].callers, caller);
            if !is_new {
                self.catch_up(column, frame);
            }
        }
        is_new.then_some(frame)
    }

    #[inline(never)]
    fn await_exit(&mut self, column: &mut LeftColumn, caller: Caller, frame: FrameId, sealed: Symbol) {
        let (number, _) = self.awaiting.entry((frame, sealed), || List::EMPTY);
        self.callers.push(&mut self.awaiting[number], caller);
        let mut exits = self.frames[frame].exits;
        while let Some(exit) = self.exits.next(&mut exits) {
            column.step();
            if exit.sealed == sealed {
                self.answer(column, &caller, &exit);
            }
        }
    }

    /// Answers the latest caller of a frame with the exits that came before it.
    #[inline(never)]
    fn catch_up(&mut self, column: &mut LeftColumn, frame: FrameId) {
        let Frame { mut callers, mut exits, .. } = self.frames[frame];
        let caller = self.callers.next(&mut callers).expect("a caller has just come");
        while let Some(exit) = self.exits.next(&mut exits) {
            self.answer(column, &caller, &exit);
        }
    }

    #[inline(always)]
    fn descend(
        &mut self,
        column: &mut LeftColumn,
        caller: Suspended,
        entry: Symbol,
        context: Context,
    ) -> Option<LeftItem> {
        let frame = self.enter(column, Caller::Call(caller), entry, context)?;
        if self.known(entry).is_some_and(|known| !known.recurs) && column.is_shallow() {
            return Some(column.pass_through(first(frame, entry, context), [Part::NOTHING; 2]));
        }
        self.add_first(column, frame, entry, context);
        None
    }

    #[inline(always)]
    fn answer(&mut self, column: &mut LeftColumn, caller: &Caller, exit: &Exit) {
        column.step();
        match *caller {
            Caller::Call(ref caller) => (self.code.returns)(self, column, Ended { caller, exit }),
            Caller::Pop(popped) => self.finish_pop(column, popped, *exit),
        }
    }
}

#[inline(always)]
fn first(frame: FrameId, entry: Symbol, context: Context) -> Item {
    Item { frame, symbol: entry, list: if context.is_some() { ListState::Untouched } else { ListState::Empty } }
}

#[inline]
fn suspend(
    column: &mut LeftColumn,
    &Found { item, node }: &LeftItem,
    lower: Symbol,
    label: Option<Label>,
) -> Suspended {
    let before = column.join(Part::node(node), Part::label_if_any(label));
    Suspended { frame: item.frame, list: item.list, lower, before }
}

impl Traceable for Left {
    fn describe(&self, item: Item) -> (Symbol, u32, Symbol, TracedList) {
        let frame = &self.frames[item.frame];
        let list = match item.list {
            ListState::Empty => TracedList::Empty,
            ListState::Untouched => {
                let context = &self.frames[self.contexts.frame(frame.context.expect("a list has a context"))];
                TracedList::Pushed { symbol: context.entry, position: context.position }
            }
            ListState::Popped(index) => TracedList::Popped(index),
            ListState::Hole(hole) => TracedList::Hole(self.contexts.span_of(hole)),
        };
        (frame.entry, frame.position, item.symbol, list)
    }
}
