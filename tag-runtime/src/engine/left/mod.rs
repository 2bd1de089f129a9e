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

pub use self::code::LeftCode;
use self::indices::{Contexts, HoleId, Link, Popped, PopperId};
pub use self::indices::{Erasure, Popping};
use super::Tabulator;
use super::store::{Arena, List, Lists, Map, ids};
use super::tabulation::{Column, Found, Known, Rules, Tabulation, merges};
use super::trace::{self, Inference, Traceable, TracedItem, TracedList};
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

/// The frame that a push began, or `None` for the empty list.
type Context = Option<FrameId>;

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
    pub fn symbol(self) -> Symbol {
        self.item.symbol
    }

    /// Whether its level was given the empty list.
    #[inline]
    pub fn is_at_bottom(self) -> bool {
        self.item.list == ListState::Empty
    }

    /// The item that a swap makes of it, and the edge.
    #[inline]
    fn swapped(self, symbol: Symbol, label: Option<Label>) -> (Item, Edge) {
        (Item { symbol, ..self.item }, [Part::node(self.node), Part::label_if_any(label)])
    }
}

/// The `X`, `i` and `c` of some items.
#[derive(Debug)]
pub(super) struct Frame {
    entry: Symbol,
    position: u32,
    context: Context,
    callers: List<Caller>,
    /// Only those at `position`, since no caller comes later.
    exits: List<Exit>,
    /// The number of an item that a return gave it. The next return is likely to give the same.
    returned: u32,
    /// These are used only if a push began the frame.
    row: u32,
    links: List<Link>,
    poppers: List<PopperId>,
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

    /// The item that a return makes of them, and the edge.
    #[inline]
    fn returned(self, column: &mut LeftColumn, symbol: Symbol, label: Option<Label>) -> (Item, Edge) {
        let Self { caller, exit } = self;
        let list = if exit.item.list == ListState::Empty { caller.list } else { exit.item.list };
        let after = column.join(Part::node(exit.node), Part::label_if_any(label));
        (Item { frame: caller.frame, symbol, list }, [caller.before, after])
    }
}

/// The inference rules, and the indexes that their joins need.
pub struct Left {
    code: LeftCode,
    frames: Vec<Frame>,
    /// The first frame that began in this column.
    first_frame: FrameId,
    callers: Lists<Caller>,
    exits: Lists<Exit>,
    /// The frames that begin in this column, by entry and context. One that a push began has no context in its key.
    beginning: Map<(Symbol, Option<Context>), FrameId>,
    /// A row for the empty list and for each context, which takes the place of hash tables where the symbol has a
    /// [slot](Known::frame_slot). Slots are never cleared, so what one names must be checked.
    rows: Vec<u32>,
    contexts: Contexts,
}

impl Rules for Left {
    type Item = Item;
    type AfterRead = Item;

    #[inline]
    fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.frames);
        visit(&mut self.callers);
        visit(&mut self.rows);
        self.contexts.arenas(visit);
    }

    #[inline]
    fn scratch(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.exits);
        visit(&mut self.beginning);
        self.contexts.scratch(visit);
    }

    /// `=> (I,0,I,0 | -, empty)`
    fn open(&mut self, column: &mut LeftColumn) {
        self.first_frame = FrameId::next(&self.frames);
        self.contexts.open();
        if column.position == 0 {
            let start = tables(column).start;
            self.new_row();
            self.begin_frame(column.by(Inference::Start), start, Some(None));
        }
    }

    fn after_read(&mut self, column: &mut LeftColumn, item: Item, edge: Edge) {
        self.arrive(column, item, edge);
    }

    #[inline]
    fn infer(&mut self, column: &mut LeftColumn, found: LeftItem) {
        (self.code.moves)(self, column, found);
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
        let (frames, callers, exits, beginning, rows, contexts) = Default::default();
        Self { code, frames, first_frame: FrameId(0), callers, exits, beginning, rows, contexts }
    }

    /// `(X,i,Y,j | c,s)`, `Y[..] -> Z[..]` `=> (X,i,Z,j | c,s)`
    pub fn swap(&mut self, column: &mut LeftColumn, found: LeftItem, to: Symbol, label: Option<Label>) {
        let (item, edge) = found.swapped(to, label);
        column.by(Inference::Swap).add(item, edge, true);
    }

    /// The same, if no other transition leads to `Z`. The caller goes on with the new item.
    #[must_use]
    pub fn swap_on(&mut self, column: &mut LeftColumn, found: LeftItem, to: Symbol, label: Option<Label>) -> LeftItem {
        let (item, edge) = found.swapped(to, label);
        column.pass_through(item, edge)
    }

    /// `(X,i,Y,j | c,s)`, `Y[..] -z-> Z[..]` `=> (X,i,Z,j+1 | c,s)`
    pub fn read(&mut self, column: &mut LeftColumn, found: LeftItem, read: Terminal, to: Symbol, label: Option<Label>) {
        let (item, edge) = found.swapped(to, label);
        column.by(Inference::Swap).scan(read, item, edge);
    }

    /// `(_,_,Y,j | _,_)`, `Y[..] -> W[..] Z[]` `=> (Z,j,Z,j | -, empty)`
    pub fn call(&mut self, column: &mut LeftColumn, found: LeftItem, lower: Symbol, to: Symbol, label: Option<Label>) {
        let caller = suspend(column, found, lower, label);
        self.enter(column.by(Inference::Call), to, None, Caller::Call(caller));
    }

    /// `(_,_,Y,j | c, untouched)`, `Y[..] -> W[] Z[..]` `=> (Z,j,Z,j | c, untouched)`
    pub fn pass(&mut self, column: &mut LeftColumn, found: LeftItem, lower: Symbol, to: Symbol, label: Option<Label>) {
        let caller = suspend(column, found, lower, label);
        self.enter(column.by(Inference::Pass), to, self.context_of(&caller), Caller::Call(caller));
    }

    /// Hands the end of a level to all that wait for it. `(I,0,F,n | -, empty)` is the goal.
    pub fn exit(&mut self, column: &mut LeftColumn, Found { item, node }: LeftItem, sealed: Symbol) {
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
        if frame.context == Some(item.frame) {
            return self.leave_context(column, exit);
        }
        let mut callers = frame.callers;
        while let Some(caller) = self.callers.next(&mut callers) {
            self.answer(column, &caller, &exit);
        }
    }

    /// `(X,i,Y,j | c,s)`, `Y -> W Z`, `(Z,j,P,l | _,t)`, `W[..] P[] -> V[..]` `=> (X,i,V,l | c,u)`,
    /// where `u` is `t` if `Z` was given a list, and otherwise `s`.
    pub fn return_to(&mut self, column: &mut LeftColumn, ended: Ended, to: Symbol, label: Option<Label>) {
        let (item, edge) = ended.returned(column, to, label);
        let returned = &mut self.frames[item.frame].returned;
        if !column.by(Inference::Return).add_again(*returned as usize, item, edge) {
            *returned = column.add(item, edge, true) as u32;
        }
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
        let (item, edge) = ended.returned(column, to, label);
        column.by(Inference::Return).scan(read, item, edge);
    }

    #[inline]
    fn known(&self, symbol: Symbol) -> Option<&'static Known> {
        self.code.symbols.get(symbol.index())
    }

    /// Adds an item whose symbol nobody has tested yet.
    fn arrive(&self, column: &mut LeftColumn, item: Item, edge: Edge) {
        let is_admitted = match self.known(item.symbol) {
            Some(known) => column.admits(known.next, known.needs),
            None => column.filter.admits(&tables(column).guards, item.symbol),
        };
        if is_admitted {
            column.add(item, edge, merges(self.code.symbols, item.symbol));
        }
    }

    /// The context of the list that an item has now.
    #[inline]
    fn context_of(&self, item: &Suspended) -> Context {
        if item.list == ListState::Untouched { self.frames[item.frame].context } else { None }
    }

    fn new_row(&mut self) -> u32 {
        let row = self.rows.len();
        self.rows.resize(row + self.code.slots, u32::MAX);
        row as u32
    }

    #[inline]
    fn slot(&self, context: Context, slot: u8) -> usize {
        context.map_or(0, |context| self.frames[context].row as usize) + usize::from(slot)
    }

    /// The frame of `entry` here, in the given context or else as a context of its own.
    #[inline(always)]
    fn begin_frame(&mut self, column: &mut LeftColumn, entry: Symbol, given: Option<Context>) -> FrameId {
        let (new, known) = (FrameId::next(&self.frames), self.known(entry));
        let frame = match given.zip(known.and_then(|known| known.frame_slot)) {
            Some((context, slot)) => {
                let slot = self.slot(context, slot);
                let last = FrameId(self.rows[slot]);
                let is_same = |frame: &Frame| (frame.entry, frame.context) == (entry, context) && context != Some(last);
                let is_current = (self.first_frame.0..new.0).contains(&last.0) && is_same(&self.frames[last]);
                let frame = if is_current { last } else { new };
                self.rows[slot] = frame.0;
                frame
            }
            None => self.look_up_frame(entry, given),
        };
        if frame == new {
            let (context, row) = given.map_or_else(|| (Some(frame), self.new_row()), |context| (context, 0));
            let (callers, exits, links, poppers) = (List::EMPTY, List::EMPTY, List::EMPTY, List::EMPTY);
            let position = column.position;
            self.frames.push(Frame { entry, position, context, callers, exits, returned: 0, row, links, poppers });
            let list = if context.is_some() { ListState::Untouched } else { ListState::Empty };
            column.add(Item { frame, symbol: entry, list }, [Part::NOTHING; 2], known.is_none_or(|known| known.merges));
        }
        frame
    }

    fn look_up_frame(&mut self, entry: Symbol, given: Option<Context>) -> FrameId {
        let (number, _) = self.beginning.entry((entry, given), || FrameId::next(&self.frames));
        self.beginning[number]
    }

    /// Makes the caller wait for the level that begins here as `entry`.
    fn enter(&mut self, column: &mut LeftColumn, entry: Symbol, context: Context, caller: Caller) {
        let frame = self.begin_frame(column, entry, Some(context));
        let Frame { callers, exits, .. } = &mut self.frames[frame];
        let mut exits = *exits;
        self.callers.push(callers, caller);
        while let Some(exit) = self.exits.next(&mut exits) {
            self.answer(column, &caller, &exit);
        }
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

#[inline]
fn suspend(column: &mut LeftColumn, Found { item, node }: LeftItem, lower: Symbol, label: Option<Label>) -> Suspended {
    let before = column.join(Part::node(node), Part::label_if_any(label));
    Suspended { frame: item.frame, list: item.list, lower, before }
}

impl Traceable for Left {
    fn describe(&self, item: Item) -> (Symbol, u32, Symbol, TracedList) {
        let frame = &self.frames[item.frame];
        let list = match item.list {
            ListState::Empty => TracedList::Empty,
            ListState::Untouched => {
                let context = &self.frames[frame.context.expect("a list has a context")];
                TracedList::Pushed { symbol: context.entry, position: context.position }
            }
            ListState::Popped(index) => TracedList::Popped(index),
            ListState::Hole(hole) => TracedList::Hole(self.contexts.span_of(hole)),
        };
        (frame.entry, frame.position, item.symbol, list)
    }
}
