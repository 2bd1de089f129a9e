//! LR parsing of TAG (Nederhof 1998) as a right-oriented automaton, whose transitions are computed from the table.
//!
//! A tree is written as a string of [`LrLetter`]s, and an LR item is a position in such a string. The states only
//! predict. What was really read is checked by a *walk* backwards along the string, which pops one level for each leaf
//! and each adjunction, and takes the place of the paper's cross-section automata.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::automaton::{Move, RightAutomaton};
use super::{Item, Right, Taking};
use crate::engine::tabulation::{Column, Found, Tabulation};
use crate::engine::{Filter, Tabulator};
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
    /// The state after a leaf.
    pub fn goto(&self, state: u32, leaf: u32) -> Option<u32> {
        let LrState { gotos, prediction, .. } = self.states.get(state as usize);
        let rows = [gotos as usize, self.predicted_gotos.at(prediction as usize)];
        rows.into_iter().find_map(|row| self.gotos.find(row, leaf).next()).map(|goto| goto.state)
    }

    fn stands_before(&self, state: u32, node: u32) -> bool {
        let LrState { nodes, prediction, .. } = self.states.get(state as usize);
        self.sets.contains(nodes as usize, node)
            || self.predictors.row(node as usize).any(|class| self.classes.contains(prediction as usize, class))
    }

    fn enter(&self, below: u32, leaf: u32) -> Option<LrSymbol> {
        self.goto(below, leaf).map(|state| LrSymbol::State { below, state, key: LrKey::Leaf(leaf) })
    }
}

/// The automaton of some [`LrTables`], as functions that call the rules of [`LrMoves`].
///
/// For a small table the compiler writes them, with a function for each state and for each letter.
#[derive(Clone, Copy, Debug)]
pub struct Lr {
    /// Makes the shifts and begins the reductions of a state.
    pub act: fn(&mut LrMoves, u32),
    /// Takes a walk one letter to the left.
    pub walk: fn(&mut LrMoves, LrWalk),
}

#[inline]
fn tables(machines: &Machines) -> &LrTables {
    machines.lr.as_ref().expect("this engine is chosen for an LR table")
}

impl Lr {
    /// Reads the states and letters from the [`LrTables`].
    pub const TABLES: Self = Self { act, walk };

    /// A tabulator that runs this code.
    pub fn tabulator(self) -> Box<dyn Tabulator> {
        Box::new(Tabulation::new(Right::new(self)))
    }

    /// Adds the transitions with `symbol` on top, but for those that take an index.
    pub fn transitions(self, machines: &Machines, filter: &Filter, symbol: LrSymbol, moves: &mut Vec<Move<Self>>) {
        let tables = tables(machines);
        match symbol {
            LrSymbol::State { below, state, key } => {
                moves.push(RightMove::Push { lower: symbol, upper: LrSymbol::Above(state), read: None, label: None });
                if below == 0 && key == LrKey::Leaf(tables.start) {
                    let (lower, to) = ((0, LrKey::Bottom), LrSymbol::Accept);
                    moves.push(RightMove::Pop { lower, lower_inherits: true, to, read: None, label: None });
                }
            }
            LrSymbol::Above(state) => (self.act)(&mut LrMoves { machines, tables, filter, moves }, state),
            LrSymbol::Walk(walk) => (self.walk)(&mut LrMoves { machines, tables, filter, moves }, walk),
            LrSymbol::Accept => {}
        }
    }

    /// An auxiliary tree is done: it adjoins at the node on top of the list, if it may.
    pub fn adjoin(machines: &Machines, symbol: LrSymbol, index: LrIndex) -> Option<(LrSymbol, Label)> {
        let tables = tables(machines);
        let LrSymbol::Walk(LrWalk { below, variant, at, .. }) = symbol else { return None };
        if tables.letters.get(at as usize - 1) != LrLetter::Auxiliary {
            return None;
        }
        let node = tables.nodes.get(index.node as usize);
        (tables.members.contains(node.class as usize, variant) && tables.stands_before(below, index.node)).then(|| {
            (LrSymbol::State { below, state: node.after, key: LrKey::Node(index) }, Label::of_variant(variant))
        })
    }
}

fn act(moves: &mut LrMoves, state: u32) {
    let LrMoves { machines, tables, filter, .. } = *moves;
    for read in filter.readable(machines) {
        if let Some(to) = tables.goto(state, machines.classes.get(read.index())) {
            moves.shift(state, read, to);
        }
    }
    if let Some(to) = tables.goto(state, tables.empty) {
        moves.shift_empty(state, to);
    }
    for reduction in tables.sets.row(tables.states.get(state as usize).reductions as usize) {
        if moves.admits(tables.next.get(reduction as usize)) {
            let LrReduction { string, first, last } = tables.reductions.get(reduction as usize);
            for variant in tables.variants.row(string as usize) {
                moves.reduce(LrWalk { below: state, variant, at: last, first });
            }
        }
    }
}

fn walk(moves: &mut LrMoves, walk: LrWalk) {
    let tables = moves.tables;
    match tables.letters.get(walk.at as usize - 1) {
        LrLetter::Terminal(rank) => moves.pass_terminal(walk, rank),
        LrLetter::Leaf(leaf) => moves.pass_leaf(walk, leaf),
        LrLetter::Foot(leaf) => moves.pass_foot(walk, leaf),
        letter @ (LrLetter::Close(node) | LrLetter::CloseAdjoined(node)) => {
            let LrNode { open, covers_foot, .. } = tables.nodes.get(node as usize);
            moves.pass_adjunction(walk, node, open, covers_foot);
            if matches!(letter, LrLetter::Close(_)) {
                moves.enter_node(walk);
            }
        }
        LrLetter::Open(node) => moves.leave_node(walk, node, tables.nodes.get(node as usize).foot),
        LrLetter::Initial(leaf) => moves.substitute(walk, leaf),
        LrLetter::Auxiliary => {}
    }
}

/// The transitions of one symbol, as they are found.
pub struct LrMoves<'a> {
    machines: &'a Machines,
    tables: &'a LrTables,
    filter: &'a Filter<'a>,
    moves: &'a mut Vec<Move<Lr>>,
}

impl LrMoves<'_> {
    /// Whether the next token can be read as this terminal.
    #[inline]
    pub fn sees(&self, terminal: Terminal) -> bool {
        self.filter.can_read(terminal)
    }

    /// Whether the next token has one of these lookahead bits.
    #[inline]
    pub fn admits(&self, next: u64) -> bool {
        self.filter.may_precede(next)
    }

    fn keep(&mut self, to: LrSymbol, read: Option<Terminal>, label: Option<Label>) {
        self.moves.push(RightMove::Keep { to, read, label });
    }

    /// `Above(q) -z-> State(q, goto(q,z))`
    pub fn shift(&mut self, below: u32, read: Terminal, state: u32) {
        self.keep(LrSymbol::State { below, state, key: LrKey::Terminal(read) }, Some(read), None);
    }

    /// The same for the empty string.
    pub fn shift_empty(&mut self, below: u32, state: u32) {
        self.keep(LrSymbol::State { below, state, key: LrKey::Leaf(self.tables.empty) }, None, None);
    }

    /// `Above(q) -> Walk(q, u, end of u)`, for a tree or subtree `u` that `q` reduces, if the words select it.
    pub fn reduce(&mut self, walk: LrWalk) {
        if self.filter.may_occur(self.tables.terminals.row(walk.variant as usize), 0) {
            self.keep(LrSymbol::Walk(walk), None, None);
        }
    }

    /// `State(q, r) Walk(r, u, at) -> Walk(q, u, to)`, if that state was entered by reading `key`.
    fn consume(&mut self, walk: LrWalk, key: LrKey, lower_inherits: bool, to: u32) {
        let (lower, to) = ((walk.below, key), LrSymbol::Walk(LrWalk { at: to, ..walk }));
        self.moves.push(RightMove::Pop { lower, lower_inherits, to, read: None, label: None });
    }

    /// Consumes the terminal that has this rank in the walk's variant.
    pub fn pass_terminal(&mut self, walk: LrWalk, rank: u32) {
        let terminal = self.tables.terminals.row(walk.variant as usize).nth(rank as usize).expect("a terminal");
        self.consume(walk, LrKey::Terminal(terminal), false, walk.at - 1);
    }

    /// Consumes the empty string, or what was substituted.
    pub fn pass_leaf(&mut self, walk: LrWalk, leaf: u32) {
        self.consume(walk, LrKey::Leaf(leaf), false, walk.at - 1);
    }

    /// Consumes the subtree under the foot, and inherits its list.
    pub fn pass_foot(&mut self, walk: LrWalk, leaf: u32) {
        self.consume(walk, LrKey::Leaf(leaf), true, walk.at - 1);
    }

    /// Consumes a node with the tree adjoined at it, and goes on at `open`, before the node.
    pub fn pass_adjunction(&mut self, walk: LrWalk, node: u32, open: u32, covers_foot: bool) {
        self.consume(walk, LrKey::Node(LrIndex { variant: walk.variant, node }), covers_foot, open);
    }

    /// Goes down into a node at which nothing adjoins.
    pub fn enter_node(&mut self, walk: LrWalk) {
        self.keep(LrSymbol::Walk(LrWalk { at: walk.at - 1, ..walk }), None, None);
    }

    /// Comes up out of a node. If the walk began in it, its subtree stands for a foot, and the node goes on the list.
    pub fn leave_node(&mut self, walk: LrWalk, node: u32, foot: u32) {
        if walk.at != walk.first {
            self.keep(LrSymbol::Walk(LrWalk { at: walk.at - 1, ..walk }), None, Some(Label::NO_ADJUNCTION));
        } else if let Some(to) = self.tables.enter(walk.below, foot) {
            self.moves.push(RightMove::Put { to, index: LrIndex { variant: walk.variant, node }, label: None });
        }
    }

    /// An initial tree is done: `Walk(q, u, start of u) -> State(q, goto(q, leaf))`
    pub fn substitute(&mut self, walk: LrWalk, leaf: u32) {
        if let Some(to) = self.tables.enter(walk.below, leaf) {
            self.keep(to, None, Some(Label::of_variant(walk.variant)));
        }
    }
}

impl RightAutomaton for Lr {
    type Symbol = LrSymbol;
    type Index = LrIndex;
    type Key = (u32, LrKey);

    fn start_and_end(_: &Machines) -> [LrSymbol; 2] {
        [LrSymbol::State { below: 0, state: 0, key: LrKey::Bottom }, LrSymbol::Accept]
    }

    fn labels_lead(_: &Machines) -> bool {
        true
    }

    fn admits(&self, _: &Machines, _: &Filter, _: LrSymbol) -> bool {
        true
    }

    /// A new level is the only way to its symbol.
    fn merges(&self, symbol: LrSymbol) -> bool {
        !matches!(symbol, LrSymbol::Above(_))
    }

    fn moves(rules: &mut Right<Self>, column: &mut Column<Right<Self>>, found: Found<Item<LrSymbol>>) {
        let mut moves = core::mem::take(&mut rules.computed);
        rules.automaton.transitions(column.machines, &column.filter, found.symbol(), &mut moves);
        rules.apply_all(column, found, moves.drain(..));
        rules.computed = moves;
    }

    fn takes(rules: &mut Right<Self>, column: &mut Column<Right<Self>>, taking: Taking<LrSymbol, LrIndex>) {
        let (symbol, index) = taking.top();
        if let Some((to, label)) = Self::adjoin(column.machines, symbol, index) {
            rules.take_index(column, taking, to, Some(label));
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
