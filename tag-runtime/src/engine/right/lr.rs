//! LR parsing of TAG (Nederhof 1998) as a right-oriented automaton, whose transitions are computed from the table.
//!
//! A tree is written as a string of [`LrLetter`]s, and an LR item is a position in such a string. The states only
//! predict. What was really read is checked by a *walk* backwards along the string, which pops one level for each leaf
//! and each adjunction, and takes the place of the paper's cross-section automata.

use core::marker::PhantomData;

use super::automaton::{Move, RightAutomaton};
use crate::engine::{Filter, Specialised};
use crate::tables::{Label, LrLetter, LrNode, LrReduction, LrState, LrTables, Machines, RightMove, Terminal};

/// A node of a variant, whose subtree was read below a foot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LrIndex {
    variant: u32,
    node: u32,
}

/// What a stack level has read.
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

/// A stack symbol. No transition can look at the level below without popping it, so each knows the state there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum LrSymbol {
    /// An LR state, entered from `below` by reading `key`.
    State {
        below: u32,
        state: u32,
        key: LrKey,
    },
    /// A new level, which is to shift or reduce.
    Above(u32),
    Walk(LrWalk),
    Accept,
}

/// A reduction of a variant above the state `below`. It has come back to the position `at`, and ends at `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct LrWalk {
    pub below: u32,
    pub variant: u32,
    pub at: u32,
    pub first: u32,
}

impl LrTables {
    fn goto(&self, state: u32, leaf: u32) -> Option<u32> {
        let LrState { gotos, prediction, .. } = self.states.get(state as usize);
        let rows = [gotos as usize, self.predicted_gotos.at(prediction as usize)];
        rows.into_iter().find_map(|row| self.gotos.find(row, leaf).next()).map(|goto| goto.state)
    }

    fn stands_before(&self, state: u32, node: u32) -> bool {
        let LrState { nodes, prediction, .. } = self.states.get(state as usize);
        self.sets.contains(nodes as usize, node)
            || self.predictors.row(node as usize).any(|class| self.classes.contains(prediction as usize, class))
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
    fn shift(machines: &Machines, filter: &Filter, state: u32, each: &mut impl FnMut(Move<Self>)) {
        let tables = Self::tables(machines);
        let terminals = filter
            .readable(machines)
            .map(|read| (Some(read), machines.classes.get(read.index()), LrKey::Terminal(read)));
        for (read, leaf, key) in terminals.chain([(None, tables.empty, LrKey::Leaf(tables.empty))]) {
            if let Some(to) = tables.enter(state, leaf, key) {
                each(RightMove::Keep { to, read, label: None });
            }
        }
    }

    /// `Above(q) -> Walk(q, u, end of u)`, for each tree or subtree `u` that `q` reduces and the words select.
    fn reduce(tables: &LrTables, filter: &Filter, state: u32, each: &mut impl FnMut(Move<Self>)) {
        for reduction in tables.sets.row(tables.states.get(state as usize).reductions as usize) {
            if !filter.may_precede(tables.next.get(reduction as usize)) {
                continue;
            }
            let LrReduction { string, first, last } = tables.reductions.get(reduction as usize);
            for variant in tables.variants.row(string as usize) {
                if filter.may_occur(tables.terminals.row(variant as usize), 0) {
                    let to = LrSymbol::Walk(LrWalk { below: state, variant, at: last, first });
                    each(RightMove::Keep { to, read: None, label: None });
                }
            }
        }
    }

    /// Takes a walk one letter to the left.
    fn walk(tables: &LrTables, LrWalk { below, variant, at, first }: LrWalk, each: &mut impl FnMut(Move<Self>)) {
        let walk = |at| LrSymbol::Walk(LrWalk { below, variant, at, first });
        let consume = |key, lower_inherits, at| RightMove::Pop {
            lower: (below, key),
            lower_inherits,
            to: walk(at),
            read: None,
            label: None,
        };
        match tables.letters.get(at as usize - 1) {
            LrLetter::Terminal(rank) => {
                let terminal = tables.terminals.row(variant as usize).nth(rank as usize).expect("a terminal");
                each(consume(LrKey::Terminal(terminal), false, at - 1));
            }
            LrLetter::Leaf(leaf) => each(consume(LrKey::Leaf(leaf), false, at - 1)),
            LrLetter::Foot(leaf) => each(consume(LrKey::Leaf(leaf), true, at - 1)),
            letter @ (LrLetter::Close(node) | LrLetter::CloseAdjoined(node)) => {
                let LrNode { open, covers_foot, .. } = tables.nodes.get(node as usize);
                each(consume(LrKey::Node(LrIndex { variant, node }), covers_foot, open));
                if matches!(letter, LrLetter::Close(_)) {
                    each(RightMove::Keep { to: walk(at - 1), read: None, label: None });
                }
            }
            // A subtree is done: it stands for a foot, and its node goes on the list.
            LrLetter::Open(node) if at == first => {
                let foot = tables.nodes.get(node as usize).foot;
                if let Some(to) = tables.enter(below, foot, LrKey::Leaf(foot)) {
                    each(RightMove::Put { to, index: LrIndex { variant, node }, label: None });
                }
            }
            LrLetter::Open(_) => {
                each(RightMove::Keep { to: walk(at - 1), read: None, label: Some(Label::NO_ADJUNCTION) })
            }
            LrLetter::Initial(leaf) => {
                if let Some(to) = tables.enter(below, leaf, LrKey::Leaf(leaf)) {
                    each(RightMove::Keep { to, read: None, label: Some(Label::of_variant(variant)) });
                }
            }
            LrLetter::Auxiliary => {}
        }
    }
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

    fn moves(machines: &Machines, filter: &Filter, symbol: LrSymbol, mut each: impl FnMut(Move<Self>)) {
        let tables = Self::tables(machines);
        match symbol {
            LrSymbol::State { below, state, key } => {
                each(RightMove::Push { lower: symbol, upper: LrSymbol::Above(state), read: None, label: None });
                if below == 0 && key == LrKey::Leaf(tables.start) {
                    let lower = (0, LrKey::Bottom);
                    each(RightMove::Pop { lower, lower_inherits: true, to: LrSymbol::Accept, read: None, label: None });
                }
            }
            LrSymbol::Above(state) => {
                Self::shift(machines, filter, state, &mut each);
                Self::reduce(tables, filter, state, &mut each);
            }
            LrSymbol::Walk(walk) => Self::walk(tables, walk, &mut each),
            LrSymbol::Accept => {}
        }
    }

    /// An auxiliary tree is done: it adjoins at the node on top of the list, if it may.
    fn takes(machines: &Machines, symbol: LrSymbol, index: LrIndex, mut each: impl FnMut(LrSymbol, Option<Label>)) {
        let tables = Self::tables(machines);
        let LrSymbol::Walk(LrWalk { below, variant, at, .. }) = symbol else { return };
        if tables.letters.get(at as usize - 1) != LrLetter::Auxiliary {
            return;
        }
        let node = tables.nodes.get(index.node as usize);
        if tables.members.contains(node.class as usize, variant) && tables.stands_before(below, index.node) {
            each(
                LrSymbol::State { below, state: node.after, key: LrKey::Node(index) },
                Some(Label::of_variant(variant)),
            );
        }
    }

    fn key(lower: LrSymbol) -> (u32, LrKey) {
        let LrSymbol::State { state, key, .. } = lower else { unreachable!("only states push") };
        (state, key)
    }

    fn pop_target(lower: LrSymbol, named: LrSymbol) -> LrSymbol {
        match (lower, named) {
            (LrSymbol::State { below, .. }, LrSymbol::Walk(walk)) => LrSymbol::Walk(LrWalk { below, ..walk }),
            _ => named,
        }
    }
}
