//! Tabulation of left-oriented automata in O(n^6): L-LIA (Nederhof 1999), and with it EPDA and SD-2SA.
//!
//! An item `(X,i,Y,j | c, s)` says that a stack level which began as `X` at `i` holds `Y` at `j`. Its *context* `c` is
//! the push that made the top of the level's list, and `s` is what has become of that list: see [`ListState`].
//!
//! A context is named by the symbol and position that the push led to, not by the pusher. It has a *link* `(p, d)`
//! for each index `p` pushed there onto a list of context `d`. So all the sites at which a tree could adjoin share one
//! parse of that tree, until its foot pops.
//!
//! This file has the rules that leave the list alone; `indices.rs` has those for pushes and pops.

mod indices;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use self::indices::{Contexts, HoleId, Link, PopperId};
use super::store::{Arena, List, Lists, Map, ids};
use super::tabulation::{Column, Rules, Tabulation};
use super::trace::{self, Traceable, TracedItem, TracedList, Tracing};
use super::{Specialised, Tabulator};
use crate::forest::{Edge, Node, Part};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Index, LeftMove, LeftReturn, LeftTables, Machines, Symbol, Terminal};

pub(crate) fn tabulator<S: Specialised>() -> Box<dyn Tabulator> {
    Box::new(Tabulation::<Left<S>>::new())
}

pub(crate) fn trace(
    machines: &Machines,
    tokens: &Tokens,
    meter: &mut Meter,
) -> Result<Vec<TracedItem>, (usize, Limit)> {
    trace::run::<Left<Tracing>>(machines, tokens, meter)
}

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
pub(super) struct Item {
    frame: FrameId,
    symbol: Symbol,
    list: ListState,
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
    /// These are used only if a push began the frame.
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
    Pop { popper: PopperId, index: Index, label: Part },
}

/// An item with which its level can end.
#[derive(Clone, Copy, Debug)]
struct Exit {
    item: Item,
    sealed: Symbol,
    node: Node,
}

pub(super) struct Left<S> {
    frames: Vec<Frame>,
    callers: Lists<Caller>,
    exits: Lists<Exit>,
    /// The frames that begin in this column, by entry and context. One that a push began has no context in its key.
    beginning: Map<(Symbol, Option<Context>), FrameId>,
    contexts: Contexts,
    specialised: PhantomData<fn() -> S>,
}

impl<S> Default for Left<S> {
    fn default() -> Self {
        Self {
            frames: Vec::new(),
            callers: Lists::default(),
            exits: Lists::default(),
            beginning: Map::default(),
            contexts: Contexts::default(),
            specialised: PhantomData,
        }
    }
}

impl<S: Specialised> Rules for Left<S> {
    type Item = Item;
    type AfterRead = Item;
    const TRACES: bool = S::TRACES;

    #[inline]
    fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.frames);
        visit(&mut self.callers);
        self.contexts.arenas(visit);
    }

    #[inline]
    fn scratch(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.exits);
        visit(&mut self.beginning);
        self.contexts.scratch(visit);
    }

    /// `=> (I,0,I,0 | -, empty)`
    fn start(&mut self, column: &mut Column<Self>) {
        let start = Self::tables(column).start;
        self.begin_frame(column.by("start"), start, Some(None));
    }

    fn after_read(&mut self, column: &mut Column<Self>, item: Item, edge: Edge) {
        Self::add(column, item, edge);
    }

    fn infer(&mut self, column: &mut Column<Self>, item: Item, node: Node) {
        S::with_symbol(
            item.symbol.0,
            #[inline(always)]
            |symbol| {
                for action in Self::tables(column).moves.row(symbol as usize) {
                    column.step();
                    self.apply(column, action, item, node);
                }
            },
        );
    }
}

impl<S: Specialised> Left<S> {
    #[inline(always)]
    fn tables<'a>(column: &Column<'a, Self>) -> &'a LeftTables {
        S::machines(column.machines).left.as_ref().expect("this engine is chosen for left-oriented tables")
    }

    #[inline(always)]
    fn admits(column: &Column<Self>, symbol: Symbol) -> bool {
        column.filter.admits(&Self::tables(column).guards, symbol)
    }

    #[inline(always)]
    fn add(column: &mut Column<Self>, item: Item, edge: Edge) {
        if Self::admits(column, item.symbol) {
            column.add(item, edge);
        }
    }

    #[inline(always)]
    fn apply(&mut self, column: &mut Column<Self>, action: LeftMove, item: Item, node: Node) {
        let suspend = |column: &mut Column<Self>, lower, label| {
            let before = column.join(Part::node(node), Part::label_if_any(label));
            Suspended { frame: item.frame, list: item.list, lower, before }
        };
        match action {
            LeftMove::SwapAtBottom { .. } if item.list != ListState::Empty => {}
            LeftMove::Swap { to, read, label } | LeftMove::SwapAtBottom { to, read, label } => {
                let edge = [Part::node(node), Part::label_if_any(label)];
                Self::swap(column.by("swap"), Item { symbol: to, ..item }, read, edge);
            }
            LeftMove::Call { to, .. } | LeftMove::Pass { to, .. } | LeftMove::Push { to, .. }
                if !Self::admits(column, to) => {}
            LeftMove::Call { to, lower, label } => {
                let caller = suspend(column, lower, label);
                self.call(column.by("call"), to, None, Caller::Call(caller));
            }
            LeftMove::Pass { to, lower, label } => {
                let caller = suspend(column, lower, label);
                self.call(column.by("pass"), to, self.context_of(&caller), Caller::Call(caller));
            }
            LeftMove::Push { to, index, lower, label } => {
                let caller = suspend(column, lower, label);
                self.push(column, to, index, caller);
            }
            LeftMove::Pop { lower } => {
                if item.list == ListState::Untouched {
                    self.pop(column, item, lower, node);
                }
            }
            LeftMove::Exit { sealed } => {
                if item.list != ListState::Untouched || Self::tables(column).two_stacks {
                    self.exit(column, Exit { item, sealed, node });
                }
            }
        }
    }

    /// The context of the list that an item has now.
    #[inline]
    fn context_of(&self, item: &Suspended) -> Context {
        if item.list == ListState::Untouched { self.frames[item.frame].context } else { None }
    }

    /// `(X,i,Y,j | c,s)`, `Y[..] -z-> Z[..]` `=> (X,i,Z,j+z | c,s)`
    #[inline(always)]
    fn swap(column: &mut Column<Self>, item: Item, read: Option<Terminal>, edge: Edge) {
        match read {
            Some(terminal) => column.scan(terminal, item, edge),
            None => Self::add(column, item, edge),
        }
    }

    /// The frame of `entry` here, in the given context or else as a context of its own.
    fn begin_frame(&mut self, column: &mut Column<Self>, entry: Symbol, given: Option<Context>) -> FrameId {
        let frame = FrameId::next(&self.frames);
        let (number, new) = self.beginning.entry((entry, given), || frame);
        if new {
            let context = given.unwrap_or(Some(frame));
            let (callers, exits, links, poppers) = (List::EMPTY, List::EMPTY, List::EMPTY, List::EMPTY);
            self.frames.push(Frame { entry, position: column.position, context, callers, exits, links, poppers });
            let list = if context.is_some() { ListState::Untouched } else { ListState::Empty };
            column.add(Item { frame, symbol: entry, list }, [Part::NOTHING; 2]);
        }
        self.beginning[number]
    }

    /// `(_,_,Y,j | _,_)`, `Y[..] -> W[..] Z[]` `=> (Z,j,Z,j | -, empty)`
    ///
    /// `(_,_,Y,j | c, untouched)`, `Y[..] -> W[] Z[..]` `=> (Z,j,Z,j | c, untouched)`
    fn call(&mut self, column: &mut Column<Self>, entry: Symbol, context: Context, caller: Caller) {
        let frame = self.begin_frame(column, entry, Some(context));
        self.callers.push(&mut self.frames[frame].callers, caller);
        let mut exits = self.frames[frame].exits;
        while let Some(exit) = self.exits.next(&mut exits) {
            self.answer(column, caller, exit);
        }
    }

    /// Hands the end of a level to all that wait for it. `(I,0,F,n | -, empty)` is the goal.
    fn exit(&mut self, column: &mut Column<Self>, exit: Exit) {
        let id = exit.item.frame;
        if id == FrameId(0) && exit.sealed == Self::tables(column).end {
            column.accept(exit.node);
        }
        let frame = &mut self.frames[id];
        if frame.position == column.position {
            self.exits.push(&mut frame.exits, exit);
        }
        if frame.context == Some(id) {
            return self.leave_context(column, exit);
        }
        let mut callers = frame.callers;
        while let Some(caller) = self.callers.next(&mut callers) {
            self.answer(column, caller, exit);
        }
    }

    #[inline]
    fn answer(&mut self, column: &mut Column<Self>, caller: Caller, exit: Exit) {
        column.step();
        match caller {
            Caller::Call(caller) => Self::return_to(column.by("return"), caller, exit),
            Caller::Pop { popper, index, label } => self.finish_pop(column, popper, index, label, exit),
        }
    }

    /// `(X,i,Y,j | c,s)`, `Y -> W Z`, `(Z,j,P,l | _,t)`, `W[..] P[] -z-> V[..]` `=> (X,i,V,l+z | c,u)`,
    /// where `u` is `t` if `Z` was given a list, and otherwise `s`.
    #[inline]
    fn return_to(column: &mut Column<Self>, caller: Suspended, exit: Exit) {
        let list = if exit.item.list == ListState::Empty { caller.list } else { exit.item.list };
        S::with_symbol(
            caller.lower.0,
            #[inline(always)]
            |lower| {
                let returns = &Self::tables(column).returns;
                for LeftReturn { to, read, label, .. } in returns.find(lower as usize, exit.sealed) {
                    let after = column.join(Part::node(exit.node), Part::label_if_any(label));
                    let item = Item { frame: caller.frame, symbol: to, list };
                    Self::swap(column, item, read, [caller.before, after]);
                }
            },
        );
    }
}

impl<S: Specialised> Traceable for Left<S> {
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
