//! The rules for pushing and popping indices.
//!
//! The paper's rule for the end of a push joins three items over eight positions. Here it is split in two joins of
//! six, through a *core* (what filled a hole, without its context) and a *mid* (a pushed level with its hole filled).

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::{Caller, Context, Exit, FrameId, Item, Left, LeftColumn, LeftItem, ListState, Suspended, suspend, tables};
use crate::engine::inference::Inference;
use crate::engine::store::{Arena, List, Lists, Map, ids};
use crate::engine::tabulation::Found;
use crate::engine::{TracedSpan, distinct};
use crate::forest::{Node, Part};
use crate::tables::{Index, Label, Symbol};

ids! {
    PopperId => Popper;
    HoleId => Hole;
}

/// A context, counted from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ContextId(NonZeroU32);

impl ContextId {
    /// Its row of slots. That of the empty list comes first.
    #[inline]
    pub(super) fn row(self) -> usize {
        self.0.get() as usize
    }

    #[inline]
    fn index(self) -> usize {
        self.row() - 1
    }
}

/// The pushes that lead to one symbol at one position.
#[derive(Clone, Debug)]
struct Pushed {
    /// The level that they begin.
    frame: FrameId,
    position: u32,
    links: List<Link>,
    /// Only those at `position`, since no link comes later.
    poppers: List<PopperId>,
}

/// A context's list may be `index` on top of a list of the context `below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Link {
    index: Index,
    below: Context,
}

/// A symbol that pops, at one position and in one context.
#[derive(Clone, Debug)]
pub(super) struct Popper {
    context: ContextId,
    source: Symbol,
    lower: Symbol,
    position: u32,
    /// The items that wait for its pops.
    first: Waiting,
    others: List<Waiting>,
    /// Only those at `position`, since no item comes to wait later.
    outcomes: List<Outcome>,
}

/// A popper, and a link of its context.
#[derive(Clone, Copy, Debug)]
pub struct Popping {
    popper: PopperId,
    source: Symbol,
    link: Link,
}

impl Popping {
    /// The symbol that pops, and the index on top of its list.
    #[inline]
    pub fn top(&self) -> (Symbol, Index) {
        (self.source, self.link.index)
    }
}

/// A pop that waits for the end of the level which it began.
#[derive(Clone, Copy, Debug)]
pub(super) struct Popped {
    popper: PopperId,
    index: Index,
    label: Part,
}

/// A level of a two-stack automaton that a push or pop began, and that has ended.
#[derive(Clone, Copy, Debug)]
pub struct Erasure {
    lower: Symbol,
    exit: Symbol,
    of: Erased,
}

#[derive(Clone, Copy, Debug)]
enum Erased {
    Pop(Popped, Exit),
    /// With the list of the item to be.
    Push(Suspended, Mid, ListState),
}

impl Erasure {
    /// The symbol that lay below, and the one with which the level ended.
    #[inline]
    pub fn symbols(&self) -> (Symbol, Symbol) {
        (self.lower, self.exit)
    }
}

/// How a level that a pop began hands back: the symbol, the index that is written back, and the label.
type Handback = (Symbol, Index, Part);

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
#[derive(Clone, Debug)]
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
#[derive(Clone, Debug)]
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

#[derive(Clone, Default)]
pub(super) struct Contexts {
    pushed: Vec<Pushed>,
    links: Lists<Link>,
    pushers: Map<(ContextId, Index), Pushers>,
    suspended: Lists<Suspended>,
    poppers: Vec<Popper>,
    /// The first popper of this column.
    first_popper: u32,
    waiting: Lists<Waiting>,
    holes: Vec<Hole>,
    cores: Lists<Core>,
    /// What some list of each context can come to. A core may have been found in another context, and using it
    /// unchecked would make items that lead nowhere, and errors late.
    possible: Map<(ContextId, ListState), ()>,
    column: ThisColumn,
}

/// What matters only until the column ends.
#[derive(Clone, Default)]
struct ThisColumn {
    pushed: Map<Symbol, ContextId>,
    links: Map<(ContextId, Link), ()>,
    poppers: Map<(ContextId, Symbol), PopperId>,
    popper_lists: Lists<PopperId>,
    outcomes: Lists<Outcome>,
    /// By source, start, exit, and what is handed back.
    holes: Map<(Symbol, u32, Symbol, Handback), HoleId>,
    /// By hole, the pop's index, target and label, and the exit's own symbol and list.
    cores: Map<(HoleId, Index, Symbol, Part, Symbol, ListState), ()>,
    mids: Map<MidKey, Node>,
    mid_lists: Lists<Mid>,
    /// Joins that wait for an entry in `possible`.
    parked: Map<(ContextId, ListState), List<(Suspended, Mid)>>,
    parked_lists: Lists<(Suspended, Mid)>,
}

impl Contexts {
    #[inline]
    pub(super) fn arenas(&mut self, mut visit: impl FnMut(&mut dyn Arena)) {
        visit(&mut self.pushed);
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
        visit(&mut column.pushed);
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

    pub(super) fn open(&mut self) {
        self.first_popper = self.poppers.len() as u32;
    }

    #[inline]
    pub(super) fn frame(&self, context: ContextId) -> FrameId {
        self.pushed[context.index()].frame
    }

    pub(super) fn span_of(&self, hole: HoleId) -> TracedSpan {
        self.holes[hole].span
    }
}

impl Left {
    /// `(_,_,Y,j | d, untouched)`, `Y[..] -> Z[.. p]` `=> (Z,j,Z,j | c, untouched)` and the link `(p, d)` of `c = (Z,j)`.
    /// If the item's list is empty, `d` is `-`.
    ///
    /// Only a two-stack automaton leaves `lower` behind.
    pub fn push(
        &mut self,
        column: &mut LeftColumn,
        found: &LeftItem,
        lower: Option<Symbol>,
        to: Symbol,
        index: Index,
        label: Option<Label>,
    ) {
        let pusher = suspend(column, found, lower.unwrap_or_default(), label);
        let context = self.context(column.by(Inference::Push), to);
        let empty = || Pushers { items: List::EMPTY, mids: List::EMPTY };
        let (pushers, first) = self.contexts.pushers.entry((context, index), empty);
        if first {
            let mut exits = self.frames[self.contexts.frame(context)].exits;
            while let Some(exit) = self.exits.next(&mut exits) {
                self.reach_pushers(column, context, exit, Some(index));
            }
        }
        self.contexts.suspended.push(&mut self.contexts.pushers[pushers].items, pusher);
        let mut mids = self.contexts.pushers[pushers].mids;
        while let Some(mid) = self.contexts.column.mid_lists.next(&mut mids) {
            self.finish_push(column, pusher, mid);
        }

        let link = Link { index, below: self.context_of(&pusher) };
        if self.contexts.column.links.insert((context, link)) {
            self.contexts.links.push(&mut self.contexts.pushed[context.index()].links, link);
            if link.below.is_none() && tables(column).pops_in_place {
                self.make_possible(column, context, ListState::Popped(index));
            }
            let mut poppers = self.contexts.pushed[context.index()].poppers;
            while let Some(popper) = self.contexts.column.popper_lists.next(&mut poppers) {
                self.follow_link(column, popper, self.contexts.poppers[popper].source, link);
            }
        }
    }

    /// The context `(entry, j)`, with the first item of its level.
    fn context(&mut self, column: &mut LeftColumn, entry: Symbol) -> ContextId {
        let new = ContextId(NonZeroU32::MIN.saturating_add(self.contexts.pushed.len() as u32));
        let (number, is_new) = self.contexts.column.pushed.entry(entry, || new);
        if is_new {
            let (frame, position) = (FrameId::next(&self.frames), column.position);
            self.contexts.pushed.push(Pushed { frame, position, links: List::EMPTY, poppers: List::EMPTY });
            self.new_row();
            self.new_frame(position, entry, Some(new));
            self.add_first(column, frame, entry, Some(new));
        }
        self.contexts.column.pushed[number]
    }

    /// Makes `(X,i,Y,j | c, untouched)` wait at the popper `(c,Y,j)` for what its pops lead to.
    pub fn pop(&mut self, column: &mut LeftColumn, &Found { item, node }: &LeftItem, lower: Option<Symbol>) {
        if item.list != ListState::Untouched {
            return;
        }
        let context = self.frames[item.frame].context.expect("a list has a context");
        let (source, waiting) = (item.symbol, Waiting { frame: item.frame, node });
        if let Some(popper) = self.find_popper(context, source) {
            return self.join_popper(column, popper, waiting);
        }
        let Contexts { pushed, poppers, column: this_column, .. } = &mut self.contexts;
        let (popper, pushed, position) = (PopperId::next(poppers), &mut pushed[context.index()], column.position);
        poppers.push(Popper {
            context,
            source,
            lower: lower.unwrap_or_default(),
            position,
            first: waiting,
            others: List::EMPTY,
            outcomes: List::EMPTY,
        });
        if pushed.position == position {
            this_column.popper_lists.push(&mut pushed.poppers, popper);
        }
        let mut links = pushed.links;
        while let Some(link) = self.contexts.links.next(&mut links) {
            self.follow_link(column, popper, source, link);
        }
    }

    /// The popper of this column. If there is none, the next that is made will be found for it.
    #[inline(always)]
    fn find_popper(&mut self, context: ContextId, source: Symbol) -> Option<PopperId> {
        let Some(slot) = self.known(source).and_then(|known| known.popper_slot) else {
            return self.look_up_popper(context, source);
        };
        let (new, last) = (PopperId::next(&self.contexts.poppers), PopperId(*self.slot(Some(context), slot)));
        let is_same = |popper: &Popper| (popper.context, popper.source) == (context, source);
        if (self.contexts.first_popper..new.0).contains(&last.0) && is_same(&self.contexts.poppers[last]) {
            return Some(last);
        }
        *self.slot(Some(context), slot) = new.0;
        None
    }

    #[inline(never)]
    fn look_up_popper(&mut self, context: ContextId, source: Symbol) -> Option<PopperId> {
        let Contexts { poppers, column, .. } = &mut self.contexts;
        let (number, is_new) = column.poppers.entry((context, source), || PopperId::next(poppers));
        (!is_new).then(|| column.poppers[number])
    }

    #[inline(never)]
    fn join_popper(&mut self, column: &mut LeftColumn, popper: PopperId, item: Waiting) {
        let Popper { others, outcomes, .. } = &mut self.contexts.poppers[popper];
        let mut outcomes = *outcomes;
        self.contexts.waiting.push(others, item);
        while let Some(outcome) = self.contexts.column.outcomes.next(&mut outcomes) {
            self.resume_after_pop(column, item, outcome);
        }
    }

    #[inline]
    fn follow_link(&mut self, column: &mut LeftColumn, popper: PopperId, source: Symbol, link: Link) {
        column.step();
        (self.code.pops)(self, column, &Popping { popper, source, link });
    }

    /// Popper `(c,Y,j)`, link `(p, d)` of `c`, `Y[.. p] -> Z[..]` `=> (Z,j,Z,j | d, untouched)`
    ///
    /// In place, if `d` is `-`: `(X,i,Y,j | c, untouched)` `=> (X,i,Z,j | c, popped p)`
    pub fn pop_to(&mut self, column: &mut LeftColumn, popping: &Popping, to: Symbol, label: Option<Label>) {
        let (Popping { popper, link: Link { index, below }, .. }, label) = (*popping, Part::label_if_any(label));
        if below.is_none() && tables(column).pops_in_place {
            self.announce(column, popper, Outcome { symbol: to, list: ListState::Popped(index), after: label });
        } else if let Some(frame) = self.enter(column, Caller::Pop(Popped { popper, index, label }), to, below) {
            self.add_first(column.by(Inference::Pop), frame, to, below);
        }
    }

    #[inline(never)]
    fn announce(&mut self, column: &mut LeftColumn, popper: PopperId, outcome: Outcome) {
        let popper = &mut self.contexts.poppers[popper];
        if popper.position == column.position {
            self.contexts.column.outcomes.push(&mut popper.outcomes, outcome);
        }
        let Popper { first, mut others, .. } = *popper;
        while let Some(item) = self.contexts.waiting.next(&mut others) {
            self.resume_after_pop(column, item, outcome);
        }
        self.resume_after_pop(column, first, outcome);
    }

    #[inline]
    fn resume_after_pop(&self, column: &mut LeftColumn, item: Waiting, Outcome { symbol, list, after }: Outcome) {
        let rule = if matches!(list, ListState::Popped(_)) { Inference::Pop } else { Inference::EndOfPop };
        self.arrive(column.by(rule), Item { frame: item.frame, symbol, list }, [Part::node(item.node), after]);
    }

    /// Takes the end of a level that a pop began. A two-stack automaton needs a down-erasure there.
    pub(super) fn finish_pop(&mut self, column: &mut LeftColumn, popped: Popped, exit: Exit) {
        if tables(column).two_stacks {
            let lower = self.contexts.poppers[popped.popper].lower;
            (self.code.erasures)(self, column, &Erasure { lower, exit: exit.sealed, of: Erased::Pop(popped, exit) });
        } else {
            self.make_hole(column, popped, exit, (exit.sealed, Index::default(), Part::NOTHING));
        }
    }

    /// `(e, W mark P) -> (e, V)`, which writes `index` back after a pop, and must find it on top after a push.
    pub fn erase(
        &mut self,
        column: &mut LeftColumn,
        erasure: &Erasure,
        index: Index,
        to: Symbol,
        label: Option<Label>,
    ) {
        let label = Part::label_if_any(label);
        match erasure.of {
            Erased::Pop(popped, exit) => self.make_hole(column, popped, exit, (to, index, label)),
            Erased::Push(pusher, (key, node), list) if key.top == index => {
                let edge = [pusher.before, column.join(Part::node(node), label)];
                self.arrive(column.by(Inference::EndOfPush), Item { frame: pusher.frame, symbol: to, list }, edge);
            }
            Erased::Push(..) => {}
        }
    }

    /// Popper `(c,Y,k)`, `Y[.. p] -> Z[..]`, `(Z,k,P,l | d,s)` `=>` the core `(p,s)` of the hole `h = (Y,k,P,l)`,
    /// and `(X,i,P,l | c, hole h)` for each item `(X,i,Y,k | c, untouched)`.
    fn make_hole(&mut self, column: &mut LeftColumn, popped: Popped, exit: Exit, back @ (to, top, erased): Handback) {
        let Popped { popper, index, label } = popped;
        let Popper { context, source, position, .. } = self.contexts.poppers[popper];
        let Contexts { holes, column: this_column, .. } = &mut self.contexts;
        let (number, new) = this_column.holes.entry((source, position, exit.sealed, back), || HoleId::next(holes));
        let hole = this_column.holes[number];
        if new {
            let span = TracedSpan { from: source, start: position, to: exit.sealed, end: column.position };
            let after = column.join(column.hole(), erased);
            holes.push(Hole { span, top, after, cores: List::EMPTY, exits: List::EMPTY });
        }
        // An item has the same derivations in every context that has it, so the first stands for them all.
        let Item { frame, symbol, list } = exit.item;
        if this_column.cores.insert((hole, index, self.frames[frame].entry, label, symbol, list)) {
            let node = column.join(label, Part::node(exit.node)).child().unwrap_or(exit.node);
            self.add_core(column, hole, Core { index, list, node });
        }
        let list = ListState::Hole(hole);
        if self.make_possible(column, context, list) {
            self.announce(column, popper, Outcome { symbol: to, list, after: self.contexts.holes[hole].after });
        }
    }

    fn add_core(&mut self, column: &mut LeftColumn, hole: HoleId, core: Core) {
        self.contexts.cores.push(&mut self.contexts.holes[hole].cores, core);
        let mut exits = self.contexts.holes[hole].exits;
        while let Some(exit) = self.exits.next(&mut exits) {
            self.fill_hole(column, exit, hole, core);
        }
    }

    /// Returns whether this is news.
    fn make_possible(&mut self, column: &mut LeftColumn, context: ContextId, list: ListState) -> bool {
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
    pub(super) fn leave_context(&mut self, column: &mut LeftColumn, context: ContextId, exit: Exit) {
        if let ListState::Hole(hole) = exit.item.list
            && self.contexts.holes[hole].span.end == column.position
        {
            self.exits.push(&mut self.contexts.holes[hole].exits, exit);
        }
        self.reach_pushers(column, context, exit, None);
    }

    /// Makes the mids of an exit, for all its pushers or `only` those of one index.
    fn reach_pushers(&mut self, column: &mut LeftColumn, context: ContextId, exit: Exit, only: Option<Index>) {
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
                let mut links = self.contexts.pushed[context.index()].links;
                let pushed = core::iter::from_fn(|| self.contexts.links.next(&mut links)).map(|link| link.index);
                for index in distinct(pushed.chain(only).filter(|&index| wanted(index)).collect()) {
                    self.add_mid(column, exit, index, index, None, Part::NOTHING);
                }
            }
            ListState::Popped(_) | ListState::Empty => {}
        }
    }

    /// `(Z,j,P,l | (Z,j), hole h)`, core `(p,s)` of `h` `=>` mid `(Z,j,p,P,l,s)`
    #[inline]
    fn fill_hole(&mut self, column: &mut LeftColumn, exit: Exit, hole: HoleId, core: Core) {
        let filler = column.filler(core.node);
        self.add_mid(column, exit, core.index, self.contexts.holes[hole].top, Some(core.list), filler);
    }

    #[inline]
    fn add_mid(
        &mut self,
        column: &mut LeftColumn,
        exit: Exit,
        pushed: Index,
        top: Index,
        below: Option<ListState>,
        filler: Part,
    ) {
        column.step();
        let context = self.frames[exit.item.frame].context.expect("a push began the level");
        let Some(pushers) = self.contexts.pushers.find(&(context, pushed)) else { return };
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
    fn finish_push(&mut self, column: &mut LeftColumn, pusher: Suspended, mid @ (key, node): Mid) {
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
        if tables(column).two_stacks {
            let erasure = Erasure { lower: pusher.lower, exit: key.exit, of: Erased::Push(pusher, mid, list) };
            (self.code.erasures)(self, column, &erasure);
        } else {
            let item = Item { frame: pusher.frame, symbol: key.exit, list };
            column.by(Inference::EndOfPush).add(item, [pusher.before, Part::node(node)]);
        }
    }

    /// Keeps a join whose condition may yet come true in this column.
    fn park(&mut self, column: &LeftColumn, condition: (ContextId, ListState), pusher: Suspended, mid: Mid) {
        let decided_at = match condition {
            (_, ListState::Hole(hole)) => self.contexts.holes[hole].span.end,
            (context, _) => self.contexts.pushed[context.index()].position,
        };
        if decided_at == column.position {
            let ThisColumn { parked, parked_lists, .. } = &mut self.contexts.column;
            let (number, _) = parked.entry(condition, || List::EMPTY);
            parked_lists.push(&mut parked[number], (pusher, mid));
        }
    }
}
