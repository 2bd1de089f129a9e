//! The rules for pushing and popping indices.
//!
//! The paper's rule for the end of a push joins three items over eight positions. Here it is split in two joins of
//! six, through a *core* (what filled a hole, without its context) and a *mid* (a pushed level with its hole filled).

use alloc::vec::Vec;

use super::{Caller, Context, Exit, FrameId, Item, Left, ListState, Suspended};
use crate::engine::store::{Arena, List, Lists, Map, ids};
use crate::engine::tabulation::Column;
use crate::engine::{Specialised, TracedSpan};
use crate::forest::{Node, Part};
use crate::tables::{Index, LeftPop, LeftReturn, Symbol};

ids! {
    PopperId => Popper;
    HoleId => Hole;
}

/// A context's list may be `index` on top of a list of the context `below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Link {
    index: Index,
    below: Context,
}

/// A symbol that pops, at one position and in one context.
#[derive(Debug)]
pub(super) struct Popper {
    context: FrameId,
    source: Symbol,
    lower: Symbol,
    position: u32,
    waiting: List<Waiting>,
    /// Only those at `position`, since no item comes to wait later.
    outcomes: List<Outcome>,
}

#[derive(Clone, Copy, Debug)]
struct Waiting {
    frame: FrameId,
    node: Node,
}

/// What the items at a popper become.
#[derive(Clone, Copy, Debug)]
struct Outcome {
    symbol: Symbol,
    list: ListState,
    after: Part,
}

/// From a pop to the end of its level.
#[derive(Debug)]
pub(super) struct Hole {
    span: TracedSpan,
    /// The index that a two-stack automaton wrote back.
    top: Index,
    after: Part,
    cores: List<Core>,
    /// The ends of pushed levels with this hole; only those where the hole ends, since no core comes later.
    exits: List<Exit>,
}

/// One way to fill a hole: after popping `index`, the rest of the list came to `list`.
#[derive(Clone, Copy, Debug)]
struct Core {
    index: Index,
    list: ListState,
    node: Node,
}

/// The items that pushed one index to begin one context.
#[derive(Debug)]
struct Pushers {
    items: List<Suspended>,
    /// Only those where the context begins, since no item pushes later.
    mids: List<Mid>,
}

/// The end of a pushed level, as the pusher sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct MidKey {
    pushers: u32,
    exit: Symbol,
    top: Index,
    /// What became of the list under the pushed index, if the level got down to it.
    below: Option<ListState>,
}

type Mid = (MidKey, Node);

#[derive(Default)]
pub(super) struct Contexts {
    links: Lists<Link>,
    pushers: Map<(FrameId, Index), Pushers>,
    suspended: Lists<Suspended>,
    poppers: Vec<Popper>,
    waiting: Lists<Waiting>,
    holes: Vec<Hole>,
    cores: Lists<Core>,
    /// What some list of each context can come to. A core may have been found in another context, and using it
    /// unchecked would make items that lead nowhere, and errors late.
    possible: Map<(FrameId, ListState), ()>,
    column: ThisColumn,
}

/// What matters only until the column ends.
#[derive(Default)]
struct ThisColumn {
    links: Map<(FrameId, Link), ()>,
    poppers: Map<(FrameId, Symbol), PopperId>,
    popper_lists: Lists<PopperId>,
    outcomes: Lists<Outcome>,
    /// By source, start, exit, and the rank of the return.
    holes: Map<(Symbol, u32, Symbol, u32), HoleId>,
    /// By hole, the pop's index, target and label, and the exit's own symbol and list.
    cores: Map<(HoleId, Index, Symbol, Part, Symbol, ListState), ()>,
    mids: Map<MidKey, Node>,
    mid_lists: Lists<Mid>,
    /// Joins that wait for an entry in `possible`.
    parked: Map<(FrameId, ListState), List<(Suspended, Mid)>>,
    parked_lists: Lists<(Suspended, Mid)>,
}

impl Contexts {
    #[inline]
    pub(super) fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.links);
        visit(&mut self.pushers);
        visit(&mut self.suspended);
        visit(&mut self.poppers);
        visit(&mut self.waiting);
        visit(&mut self.holes);
        visit(&mut self.cores);
        visit(&mut self.possible);
    }

    #[inline]
    pub(super) fn scratch(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        let column = &mut self.column;
        visit(&mut column.links);
        visit(&mut column.poppers);
        visit(&mut column.popper_lists);
        visit(&mut column.outcomes);
        visit(&mut column.holes);
        visit(&mut column.cores);
        visit(&mut column.mids);
        visit(&mut column.mid_lists);
        visit(&mut column.parked);
        visit(&mut column.parked_lists);
    }

    pub(super) fn span_of(&self, hole: HoleId) -> TracedSpan {
        self.holes[hole].span
    }
}

impl<S: Specialised> Left<S> {
    /// `(_,_,Y,j | d, untouched)`, `Y[..] -> Z[.. p]` `=> (Z,j,Z,j | c, untouched)` and the link `(p, d)` of `c = (Z,j)`.
    /// If the item's list is empty, `d` is `-`.
    pub(super) fn push(&mut self, column: &mut Column<Self>, to: Symbol, index: Index, pusher: Suspended) {
        let context = self.begin_frame(column.by("push"), to, None);
        let empty = || Pushers { items: List::EMPTY, mids: List::EMPTY };
        let (pushers, first) = self.contexts.pushers.entry((context, index), empty);
        if first {
            let mut exits = self.frames[context].exits;
            while let Some(exit) = self.exits.next(&mut exits) {
                self.reach_pushers(column, exit, Some(index));
            }
        }
        self.contexts.suspended.push(&mut self.contexts.pushers[pushers].items, pusher);
        let mut mids = self.contexts.pushers[pushers].mids;
        while let Some(mid) = self.contexts.column.mid_lists.next(&mut mids) {
            self.finish_push(column, pusher, mid);
        }

        let link = Link { index, below: self.context_of(&pusher) };
        if self.contexts.column.links.insert((context, link)) {
            self.contexts.links.push(&mut self.frames[context].links, link);
            if link.below.is_none() && Self::tables(column).pops_in_place {
                self.make_possible(column, context, ListState::Popped(index));
            }
            let mut poppers = self.frames[context].poppers;
            while let Some(popper) = self.contexts.column.popper_lists.next(&mut poppers) {
                self.follow_link(column, popper, link);
            }
        }
    }

    /// Makes `(X,i,Y,j | c, untouched)` wait at the popper `(c,Y,j)` for what its pops lead to.
    pub(super) fn pop(&mut self, column: &mut Column<Self>, item: Item, lower: Symbol, node: Node) {
        let context = self.frames[item.frame].context.expect("a list has a context");
        let Contexts { poppers, column: this_column, waiting, .. } = &mut self.contexts;
        let (number, new) = this_column.poppers.entry((context, item.symbol), || PopperId::next(poppers));
        let popper = this_column.poppers[number];
        if new {
            let (waiting, outcomes) = (List::EMPTY, List::EMPTY);
            poppers.push(Popper { context, source: item.symbol, lower, position: column.position, waiting, outcomes });
        }
        let item = Waiting { frame: item.frame, node };
        waiting.push(&mut poppers[popper].waiting, item);
        let mut outcomes = poppers[popper].outcomes;
        while let Some(outcome) = this_column.outcomes.next(&mut outcomes) {
            Self::resume_after_pop(column, item, outcome);
        }
        if new {
            if self.frames[context].position == column.position {
                this_column.popper_lists.push(&mut self.frames[context].poppers, popper);
            }
            let mut links = self.frames[context].links;
            while let Some(link) = self.contexts.links.next(&mut links) {
                self.follow_link(column, popper, link);
            }
        }
    }

    /// Popper `(c,Y,j)`, link `(p, d)` of `c`, `Y[.. p] -> Z[..]` `=> (Z,j,Z,j | d, untouched)`
    ///
    /// In place, if `d` is `-`: `(X,i,Y,j | c, untouched)` `=> (X,i,Z,j | c, popped p)`
    fn follow_link(&mut self, column: &mut Column<Self>, popper: PopperId, Link { index, below }: Link) {
        let tables = Self::tables(column);
        column.step();
        for LeftPop { to: symbol, label, .. } in tables.pops.find(index.index(), self.contexts.poppers[popper].source) {
            let label = Part::label_if_any(label);
            if below.is_none() && tables.pops_in_place {
                self.announce(column, popper, Outcome { symbol, list: ListState::Popped(index), after: label });
            } else if Self::admits(column, symbol) {
                self.call(column.by("pop"), symbol, below, Caller::Pop { popper, index, label });
            }
        }
    }

    fn announce(&mut self, column: &mut Column<Self>, popper: PopperId, outcome: Outcome) {
        let popper = &mut self.contexts.poppers[popper];
        if popper.position == column.position {
            self.contexts.column.outcomes.push(&mut popper.outcomes, outcome);
        }
        let mut waiting = popper.waiting;
        while let Some(item) = self.contexts.waiting.next(&mut waiting) {
            Self::resume_after_pop(column, item, outcome);
        }
    }

    #[inline]
    fn resume_after_pop(column: &mut Column<Self>, item: Waiting, Outcome { symbol, list, after }: Outcome) {
        let rule = if matches!(list, ListState::Popped(_)) { "pop" } else { "end of pop" };
        Self::add(column.by(rule), Item { frame: item.frame, symbol, list }, [Part::node(item.node), after]);
    }

    /// Popper `(c,Y,k)`, `Y[.. p] -> Z[..]`, `(Z,k,P,l | d,s)` `=>` the core `(p,s)` of the hole `h = (Y,k,P,l)`,
    /// and `(X,i,P,l | c, hole h)` for each item `(X,i,Y,k | c, untouched)`.
    ///
    /// A two-stack automaton takes a down-erasure there, which gives the symbol and the hole's top.
    pub(super) fn finish_pop(
        &mut self,
        column: &mut Column<Self>,
        popper: PopperId,
        index: Index,
        label: Part,
        exit: Exit,
    ) {
        let tables = Self::tables(column);
        let Popper { context, source, lower, position, .. } = self.contexts.poppers[popper];
        let erasures = tables.two_stacks.then(|| tables.returns.find(lower.index(), exit.sealed));
        let implicit = (!tables.two_stacks).then_some(LeftReturn {
            exit: exit.sealed,
            to: exit.sealed,
            read: None,
            index: Index::default(),
            label: None,
        });
        for (rank, erasure) in (0..).zip(erasures.into_iter().flatten().chain(implicit)) {
            let Contexts { holes, column: this_column, .. } = &mut self.contexts;
            let (number, new) = this_column.holes.entry((source, position, exit.sealed, rank), || HoleId::next(holes));
            let hole = this_column.holes[number];
            if new {
                let span = TracedSpan { from: source, start: position, to: exit.sealed, end: column.position };
                let after = column.join(column.hole(), Part::label_if_any(erasure.label));
                holes.push(Hole { span, top: erasure.index, after, cores: List::EMPTY, exits: List::EMPTY });
            }
            // An item has the same derivations in every context that has it, so the first stands for them all.
            let Item { frame, symbol, list } = exit.item;
            if this_column.cores.insert((hole, index, self.frames[frame].entry, label, symbol, list)) {
                let node = column.join(label, Part::node(exit.node)).child().unwrap_or(exit.node);
                self.add_core(column, hole, Core { index, list, node });
            }
            let list = ListState::Hole(hole);
            if self.make_possible(column, context, list) {
                self.announce(
                    column,
                    popper,
                    Outcome { symbol: erasure.to, list, after: self.contexts.holes[hole].after },
                );
            }
        }
    }

    fn add_core(&mut self, column: &mut Column<Self>, hole: HoleId, core: Core) {
        self.contexts.cores.push(&mut self.contexts.holes[hole].cores, core);
        let mut exits = self.contexts.holes[hole].exits;
        while let Some(exit) = self.exits.next(&mut exits) {
            self.fill_hole(column, exit, hole, core);
        }
    }

    /// Returns whether this is news.
    fn make_possible(&mut self, column: &mut Column<Self>, context: FrameId, list: ListState) -> bool {
        let new = self.contexts.possible.insert((context, list));
        if new && let Some(number) = self.contexts.column.parked.find(&(context, list)) {
            let mut parked = self.contexts.column.parked[number];
            while let Some((pusher, mid)) = self.contexts.column.parked_lists.next(&mut parked) {
                self.finish_push(column, pusher, mid);
            }
        }
        new
    }

    /// Takes the end of a level that a push began.
    pub(super) fn leave_context(&mut self, column: &mut Column<Self>, exit: Exit) {
        if let ListState::Hole(hole) = exit.item.list
            && self.contexts.holes[hole].span.end == column.position
        {
            self.exits.push(&mut self.contexts.holes[hole].exits, exit);
        }
        self.reach_pushers(column, exit, None);
    }

    /// Makes the mids of an exit, for all its pushers or `only` those of one index.
    fn reach_pushers(&mut self, column: &mut Column<Self>, exit: Exit, only: Option<Index>) {
        let wanted = |index| only.is_none_or(|only| only == index);
        match exit.item.list {
            ListState::Hole(hole) => {
                let mut cores = self.contexts.holes[hole].cores;
                while let Some(core) = self.contexts.cores.next(&mut cores) {
                    if wanted(core.index) {
                        self.fill_hole(column, exit, hole, core);
                    }
                }
            }
            ListState::Popped(index) if wanted(index) => {
                self.add_mid(column, exit, index, index, Some(ListState::Empty), Part::NOTHING);
            }
            ListState::Untouched => {
                let mut links = self.frames[exit.item.frame].links;
                let pushed = core::iter::from_fn(|| self.contexts.links.next(&mut links)).map(|link| link.index);
                let mut indices: Vec<_> = pushed.chain(only).filter(|&index| wanted(index)).collect();
                indices.sort_unstable();
                indices.dedup();
                for index in indices {
                    self.add_mid(column, exit, index, index, None, Part::NOTHING);
                }
            }
            ListState::Popped(_) | ListState::Empty => {}
        }
    }

    /// `(Z,j,P,l | (Z,j), hole h)`, core `(p,s)` of `h` `=>` mid `(Z,j,p,P,l,s)`
    #[inline]
    fn fill_hole(&mut self, column: &mut Column<Self>, exit: Exit, hole: HoleId, core: Core) {
        let filler = column.filler(core.node);
        self.add_mid(column, exit, core.index, self.contexts.holes[hole].top, Some(core.list), filler);
    }

    #[inline]
    fn add_mid(
        &mut self,
        column: &mut Column<Self>,
        exit: Exit,
        pushed: Index,
        top: Index,
        below: Option<ListState>,
        filler: Part,
    ) {
        column.step();
        let Some(pushers) = self.contexts.pushers.find(&(exit.item.frame, pushed)) else { return };
        let key = MidKey { pushers: pushers as u32, exit: exit.sealed, top, below };
        let (number, new) = self.contexts.column.mids.entry(key, || column.node());
        let mid = (key, self.contexts.column.mids[number]);
        column.edge(mid.1, [Part::node(exit.node), filler]);
        if new {
            if self.frames[exit.item.frame].position == column.position {
                self.contexts.column.mid_lists.push(&mut self.contexts.pushers[pushers].mids, mid);
            }
            let mut items = self.contexts.pushers[pushers].items;
            while let Some(pusher) = self.contexts.suspended.next(&mut items) {
                self.finish_push(column, pusher, mid);
            }
        }
    }

    /// `(X,i,Y,j | c, untouched)`, `Y[..] -> Z[.. p]`, mid `(Z,j,p,P,l,s)`, `s` possible in `c` `=> (X,i,P,l | c,s)`
    ///
    /// `(X,i,Y,j | c,s)` whose list is empty, `Y[..] -> Z[.. p]`, mid `(Z,j,p,P,l, empty)` `=> (X,i,P,l | c,s)`
    ///
    /// A two-stack automaton takes an up-erasure of the mid's top there, which gives the symbol.
    #[inline]
    fn finish_push(&mut self, column: &mut Column<Self>, pusher: Suspended, mid @ (key, node): Mid) {
        column.step();
        let list = match (self.context_of(&pusher), key.below) {
            (_, None) | (None, Some(ListState::Empty)) | (Some(_), Some(ListState::Untouched)) => pusher.list,
            (None, Some(_)) | (Some(_), Some(ListState::Empty)) => return,
            (Some(context), Some(below)) => {
                if self.contexts.possible.find(&(context, below)).is_none() {
                    return self.park(column, (context, below), pusher, mid);
                }
                below
            }
        };
        let tables = Self::tables(column.by("end of push"));
        if !tables.two_stacks {
            return column.add(Item { frame: pusher.frame, symbol: key.exit, list }, [pusher.before, Part::node(node)]);
        }
        for LeftReturn { to, index: erased, label, .. } in tables.returns.find(pusher.lower.index(), key.exit) {
            if erased == key.top {
                let after = column.join(Part::node(node), Part::label_if_any(label));
                Self::add(column, Item { frame: pusher.frame, symbol: to, list }, [pusher.before, after]);
            }
        }
    }

    /// Keeps a join whose condition may yet come true in this column.
    fn park(&mut self, column: &Column<Self>, condition: (FrameId, ListState), pusher: Suspended, mid: Mid) {
        let decided_at = match condition {
            (_, ListState::Hole(hole)) => self.contexts.holes[hole].span.end,
            (context, _) => self.frames[context].position,
        };
        if decided_at == column.position {
            let ThisColumn { parked, parked_lists, .. } = &mut self.contexts.column;
            let (number, _) = parked.entry(condition, || List::EMPTY);
            parked_lists.push(&mut parked[number], (pusher, mid));
        }
    }
}
