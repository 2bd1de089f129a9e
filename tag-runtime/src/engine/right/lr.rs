//! LR parsing of TAG (Nederhof 1998) as a right-oriented automaton, whose transitions are computed from the table.
//!
//! A tree is written as a string of [`LrStep`]s, and an LR item is a position in such a string. The states only
//! predict. What was really read is checked by a *walk* backwards along the string, which pops one cell for each leaf
//! and each adjunction, and takes the place of the paper's cross-section automata.

use core::marker::PhantomData;

use super::{RightAutomaton, RightMove};
use crate::engine::filter::Filter;
use crate::engine::{Machines, Specialised};
use crate::table::{Rows, Table, Wide, tables};
use crate::tokens::Terminal;

tables! {
    /// The compact LR table.
    ///
    /// What a state predicts depends only on a set of *classes*: the trees of one site, or the subtrees that can stand
    /// under one foot. Few such sets occur, so the predicted part of the table is stored once for each.
    pub struct LrTables {
        /// The strings of all trees, end to end, as encoded [`LrStep`]s. Trees of the same shape share one.
        pub steps: Table,
        /// The leaf of the start symbol.
        pub start: u32,
        /// The leaf of the empty string. The leaves below it are classes of terminals.
        pub empty: u32,
        /// For each state, its set of classes.
        pub predictions: Table,
        /// For each state, its row in `gotos`.
        pub own_gotos: Table,
        /// For each set of classes, its row in `gotos`.
        pub predicted_gotos: Table,
        /// Rows of `[leaf, state]`, sorted.
        pub gotos: Rows,
        /// For each state, its row in `sets` of the nodes that its own items stand before.
        pub own_nodes: Table,
        /// For each state, its row in `sets` of reductions.
        pub own_reductions: Table,
        /// Sorted rows of numbers.
        pub sets: Rows,
        /// For each set of classes, its members, sorted.
        pub classes: Rows,
        /// For each node, the classes that predict it.
        pub predictors: Rows,
        /// For each node, `[open, class of the trees that adjoin, foot leaf, state after it, covers the foot]`.
        pub nodes: Rows,
        /// For each reduction, `[string, first position or 0 for a whole tree, last position]`.
        pub reductions: Rows,
        /// For each reduction, the lookahead bits of the terminals that can follow.
        pub next: Wide,
        /// For each string, its variants.
        pub variants: Rows,
        /// For each variant, its terminals from left to right.
        pub terminals: Rows,
        /// For each class of trees, its variants, sorted.
        pub members: Rows,
    }
}

/// One element of the string of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LrStep {
    /// The start of an initial tree, and the leaf for which it substitutes.
    Initial(u32),
    /// The start of an auxiliary tree.
    Auxiliary,
    /// The left side of a node at which trees can adjoin.
    Open(u32),
    /// Its right side, if adjunction is optional.
    Close(u32),
    /// Its right side, if it is obligatory.
    CloseAdjoined(u32),
    /// A terminal, by its rank in the tree.
    Terminal(u32),
    /// The empty string or a substitution site.
    Leaf(u32),
    /// The foot, and its leaf.
    Foot(u32),
}

impl LrStep {
    /// Its entry in [`LrTables::steps`].
    pub fn encode(self) -> u32 {
        match self {
            Self::Initial(leaf) => leaf << 3,
            Self::Auxiliary => 1,
            Self::Open(node) => node << 3 | 2,
            Self::Close(node) => node << 3 | 3,
            Self::CloseAdjoined(node) => node << 3 | 4,
            Self::Terminal(rank) => rank << 3 | 5,
            Self::Leaf(leaf) => leaf << 3 | 6,
            Self::Foot(leaf) => leaf << 3 | 7,
        }
    }

    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            0 => Self::Initial(operand),
            1 => Self::Auxiliary,
            2 => Self::Open(operand),
            3 => Self::Close(operand),
            4 => Self::CloseAdjoined(operand),
            5 => Self::Terminal(operand),
            6 => Self::Leaf(operand),
            _ => Self::Foot(operand),
        }
    }
}

/// A node of a variant, whose subtree was read below a foot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LrIndex {
    variant: u32,
    node: u32,
}

/// What a stack cell has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LrKey {
    /// Nothing: it is the bottom.
    Bottom,
    /// A token.
    Terminal(Terminal),
    /// Any other leaf.
    Leaf(u32),
    /// A node, with the tree adjoined at it.
    Node(LrIndex),
}

/// A stack symbol. No transition can look at the cell below without popping it, so each knows the state there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum LrSymbol {
    /// An LR state, entered from `below` by reading `key`.
    State {
        below: u32,
        state: u32,
        key: LrKey,
    },
    /// A new cell, which is to shift or reduce.
    Above(u32),
    /// A reduction of a variant that has come back to the position `at`, and ends at `first` or else at the root.
    Walk {
        below: u32,
        variant: u32,
        at: u32,
        first: u32,
    },
    Accept,
}

struct AdjunctionNode {
    open: u32,
    class: u32,
    foot: u32,
    after: u32,
    covers_foot: bool,
}

impl LrTables {
    fn node(&self, node: u32) -> AdjunctionNode {
        let [open, class, foot, after, covers_foot] = self.nodes.records(node as usize).next().expect("a record");
        AdjunctionNode { open, class, foot, after, covers_foot: covers_foot != 0 }
    }

    fn goto(&self, state: u32, leaf: u32) -> Option<u32> {
        let rows = [self.own_gotos.at(state as usize), self.predicted_gotos.at(self.predictions.at(state as usize))];
        rows.into_iter().find_map(|row| self.gotos.find(row, leaf).next()).map(|[_, target]| target)
    }

    fn stands_before(&self, state: u32, node: u32) -> bool {
        let has = |rows: &Rows, row, member| rows.find::<1>(row, member).next().is_some();
        has(&self.sets, self.own_nodes.at(state as usize), node)
            || self
                .predictors
                .row(node as usize)
                .any(|class| has(&self.classes, self.predictions.at(state as usize), class))
    }

    fn enter(&self, below: u32, leaf: u32, key: LrKey) -> Option<LrSymbol> {
        self.goto(below, leaf).map(|state| LrSymbol::State { below, state, key })
    }
}

/// The automaton of some [`LrTables`].
pub struct Lr<S>(PhantomData<S>);

impl<S: Specialised> Lr<S> {
    #[inline(always)]
    fn tables(machines: &Machines) -> &LrTables {
        S::machines(machines).lr.as_ref().expect("this engine is chosen for an LR table")
    }

    /// `Above(q) -z-> State(q, goto(q,z))`, for a terminal or the empty string.
    fn shift(machines: &Machines, filter: &Filter, state: u32, each: &mut impl FnMut(RightMove<Self>)) {
        let tables = Self::tables(machines);
        let terminals =
            filter.readable(machines).map(|read| (read, machines.classes.get(read.0 as usize), LrKey::Terminal(read)));
        for (read, leaf, key) in terminals.chain([(Terminal::END, tables.empty, LrKey::Leaf(tables.empty))]) {
            if let Some(to) = tables.enter(state, leaf, key) {
                each(RightMove::Keep { to, read, label: 0 });
            }
        }
    }

    /// `Above(q) -> Walk(q, u, end of u)`, for each tree or subtree `u` that `q` reduces and the words select.
    fn reduce(tables: &LrTables, filter: &Filter, state: u32, each: &mut impl FnMut(RightMove<Self>)) {
        for reduction in tables.sets.row(tables.own_reductions.at(state as usize)) {
            if !filter.may_precede(tables.next.get(reduction as usize)) {
                continue;
            }
            let [string, first, at] = tables.reductions.records(reduction as usize).next().expect("a record");
            for variant in tables.variants.row(string as usize) {
                if filter.may_occur(tables.terminals.row(variant as usize), 0) {
                    let to = LrSymbol::Walk { below: state, variant, at, first };
                    each(RightMove::Keep { to, read: Terminal::END, label: 0 });
                }
            }
        }
    }

    /// Takes a walk one step to the left.
    fn walk(tables: &LrTables, [below, variant, at, first]: [u32; 4], each: &mut impl FnMut(RightMove<Self>)) {
        let (walk, read) = (|at| LrSymbol::Walk { below, variant, at, first }, Terminal::END);
        let consume = |key, lower_inherits, at| RightMove::Pop {
            lower: (below, key),
            lower_inherits,
            to: walk(at),
            read,
            label: 0,
        };
        match LrStep::decode(tables.steps.get(at as usize - 1)) {
            LrStep::Terminal(rank) => {
                let terminal = tables.terminals.row(variant as usize).nth(rank as usize).expect("a terminal");
                each(consume(LrKey::Terminal(Terminal(terminal)), false, at - 1));
            }
            LrStep::Leaf(leaf) => each(consume(LrKey::Leaf(leaf), false, at - 1)),
            LrStep::Foot(leaf) => each(consume(LrKey::Leaf(leaf), true, at - 1)),
            step @ (LrStep::Close(node) | LrStep::CloseAdjoined(node)) => {
                let AdjunctionNode { open, covers_foot, .. } = tables.node(node);
                each(consume(LrKey::Node(LrIndex { variant, node }), covers_foot, open));
                if matches!(step, LrStep::Close(_)) {
                    each(RightMove::Keep { to: walk(at - 1), read, label: 0 });
                }
            }
            // A subtree is done: it stands for a foot, and its node goes on the list.
            LrStep::Open(node) if at == first => {
                let foot = tables.node(node).foot;
                if let Some(to) = tables.enter(below, foot, LrKey::Leaf(foot)) {
                    each(RightMove::Put { to, index: LrIndex { variant, node }, label: 0 });
                }
            }
            LrStep::Open(_) => each(RightMove::Keep { to: walk(at - 1), read, label: NO_ADJUNCTION }),
            LrStep::Initial(leaf) => {
                if let Some(to) = tables.enter(below, leaf, LrKey::Leaf(leaf)) {
                    each(RightMove::Keep { to, read, label: label_of(variant) });
                }
            }
            LrStep::Auxiliary => {}
        }
    }
}

const NO_ADJUNCTION: u32 = 1;

fn label_of(variant: u32) -> u32 {
    variant + 2
}

impl<S: Specialised> RightAutomaton for Lr<S> {
    type Symbol = LrSymbol;
    type Index = LrIndex;
    type Key = (u32, LrKey);

    fn start_and_end(_: &Machines) -> [LrSymbol; 2] {
        [LrSymbol::State { below: 0, state: 0, key: LrKey::Bottom }, LrSymbol::Accept]
    }

    fn labels_lead(_: &Machines) -> bool {
        true
    }

    fn admits(_: &Machines, _: &Filter, _: LrSymbol) -> bool {
        true
    }

    fn moves(machines: &Machines, filter: &Filter, symbol: LrSymbol, mut each: impl FnMut(RightMove<Self>)) {
        let (tables, read) = (Self::tables(machines), Terminal::END);
        match symbol {
            LrSymbol::State { below, state, key } => {
                each(RightMove::Push { lower: symbol, upper: LrSymbol::Above(state), read, label: 0 });
                if below == 0 && key == LrKey::Leaf(tables.start) {
                    let lower = (0, LrKey::Bottom);
                    each(RightMove::Pop { lower, lower_inherits: true, to: LrSymbol::Accept, read, label: 0 });
                }
            }
            LrSymbol::Above(state) => {
                Self::shift(machines, filter, state, &mut each);
                Self::reduce(tables, filter, state, &mut each);
            }
            LrSymbol::Walk { below, variant, at, first } => Self::walk(tables, [below, variant, at, first], &mut each),
            LrSymbol::Accept => {}
        }
    }

    /// An auxiliary tree is done: it adjoins at the node on top of the list, if it may.
    fn takes(machines: &Machines, symbol: LrSymbol, index: LrIndex, mut each: impl FnMut(LrSymbol, u32)) {
        let tables = Self::tables(machines);
        let LrSymbol::Walk { below, variant, at, .. } = symbol else { return };
        if LrStep::decode(tables.steps.get(at as usize - 1)) != LrStep::Auxiliary {
            return;
        }
        let node = tables.node(index.node);
        if tables.members.find::<1>(node.class as usize, variant).next().is_some()
            && tables.stands_before(below, index.node)
        {
            each(LrSymbol::State { below, state: node.after, key: LrKey::Node(index) }, label_of(variant));
        }
    }

    fn key(lower: LrSymbol) -> (u32, LrKey) {
        let LrSymbol::State { state, key, .. } = lower else { unreachable!("only states push") };
        (state, key)
    }

    fn pop_target(lower: LrSymbol, named: LrSymbol) -> LrSymbol {
        match (lower, named) {
            (LrSymbol::State { below, .. }, LrSymbol::Walk { variant, at, first, .. }) => {
                LrSymbol::Walk { below, variant, at, first }
            }
            _ => named,
        }
    }
}
