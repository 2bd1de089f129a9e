//! The LR table of a TAG (Nederhof 1998), with substitution and empty leaves.
//!
//! Items have no scope, which makes the state after a node the same from everywhere; the runtime's walk makes the two
//! checks that scopes would have made. An empty leaf is shifted like a terminal, so no reduction is ever predicted.

mod strings;
mod written;

use tag_runtime::__private::{LrGoto, LrNode, LrReduction, LrState, LrTables};
pub(in crate::backend) use written::write_out;

use self::strings::{ClassId, Leaf, Letter, Node, NodeId, Position, StringId, Strings};
use crate::backend::classes::Classes;
use crate::backend::grammar::Grammar;
use crate::backend::shapes::{Shape, Shapes};
use crate::cfg::Element;
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::limits::{Exceeded, Limit, Limits};

ids! {
    /// A state, which is its kernel.
    StateId;
    /// A set of classes, closed under prediction.
    PredictionId;
    /// A row of a table in which equal rows are stored once.
    RowId;
}

/// What some items lead to without predicting.
#[derive(Default)]
struct Closure {
    shifts: Map<Leaf, Vec<Position>>,
    /// The nodes with adjunction that the items stand before.
    nodes: Set<NodeId>,
    /// A string's number, or the number of strings plus a node's.
    reductions: Set<u32>,
    predicts: Set<ClassId>,
}

fn close(strings: &Strings, items: &[Position]) -> Closure {
    let mut closure = Closure::default();
    for &(mut at) in items {
        loop {
            let after = Position(at.0 + 1);
            let node = strings.node_at.get(at.index()).copied().flatten();
            let (leaf, class) = match (strings.letters.get(at.index()), node) {
                (Some(letter), Some(id)) => {
                    let Node { adjoining, optional, .. } = strings.nodes[id];
                    match (letter, adjoining) {
                        (_, None) => {}
                        (Letter::Close, Some(_)) => {
                            closure.reductions.insert(strings.variants.len() as u32 + id.0);
                        }
                        (_, Some([trees, _])) => drop((closure.nodes.insert(id), closure.predicts.insert(trees))),
                    }
                    if !optional {
                        break;
                    }
                    at = after;
                    continue;
                }
                (Some(&Letter::Terminal(leaf)), _) => (leaf, None),
                (Some(Letter::Empty), _) => (strings.empty, None),
                (Some(&(Letter::Substitution(class) | Letter::Foot(class))), _) => (strings.leaf(class), Some(class)),
                _ => {
                    closure.reductions.insert(strings.roots.partition_point(|&root| root < at) as u32 - 1);
                    break;
                }
            };
            closure.shifts.entry(leaf).or_default().push(after);
            closure.predicts.add_all(class);
            break;
        }
    }
    closure
}

/// The items that each class predicts.
fn predicted_items(strings: &Strings, shapes: &Shapes) -> IdVec<ClassId, Vec<Position>> {
    let roots = |set| shapes.members[set].iter().filter_map(|&variant| strings.string_of[variant]);
    let mut items: IdVec<ClassId, Set<Position>> = (strings.classes.iter())
        .map(|&shape| match shapes.shapes[shape] {
            Shape::Trees(set) => roots(set).map(|string| strings.roots[string.index()]).gather(),
            _ => Set::default(),
        })
        .gather();
    for node in strings.nodes.iter() {
        if let Some([_, foot]) = node.adjoining {
            items[foot].insert(node.open);
        }
    }
    items.iter().map(|items| items.iter().map(|before| Position(before.0 + 1)).distinct()).gather()
}

struct Builder<'a> {
    strings: &'a Strings,
    class_closures: IdVec<ClassId, Closure>,
    states: Interner<StateId, Vec<Position>>,
    kernel_items: usize,
    predictions: Interner<PredictionId, Vec<ClassId>>,
    predicted_shifts: IdVec<PredictionId, Map<Leaf, Vec<Position>>>,
    predicted_gotos: Vec<RowId>,
    gotos: Interner<RowId, Vec<LrGoto>>,
}

impl Builder<'_> {
    fn state(&mut self, mut kernel: Vec<Position>) -> StateId {
        kernel.order();
        kernel.dedup();
        let (known, size) = (self.states.len(), kernel.len());
        let state = self.states.intern(kernel);
        self.kernel_items += if state.index() == known { size } else { 0 };
        state
    }

    fn goto_row(&mut self, shifts: Map<Leaf, Vec<Position>>) -> RowId {
        let row = shifts
            .into_sorted()
            .into_iter()
            .map(|(leaf, kernel)| LrGoto { leaf, state: self.state(kernel).0 })
            .gather();
        self.gotos.intern(row)
    }

    fn prediction(&mut self, mut classes: Set<ClassId>) -> PredictionId {
        let mut pending = classes.to_vec();
        while let Some(class) = pending.pop() {
            pending.add_all(self.class_closures[class].predicts.iter().filter(|&&next| classes.insert(next)).copied());
        }
        let id = self.predictions.intern(classes.into_sorted());
        if id.index() == self.predicted_shifts.len() {
            let mut shifts: Map<_, Vec<_>> = Map::default();
            for (leaf, items) in self.predictions[id].iter().flat_map(|&class| self.class_closures[class].shifts.iter())
            {
                shifts.entry(*leaf).or_default().extend_from_slice(items);
                self.kernel_items += items.len();
            }
            self.predicted_shifts.push(shifts.clone());
            let row = self.goto_row(shifts);
            self.predicted_gotos.push(row);
        }
        id
    }
}

/// A kernel may be large, so memory is bounded too: at this many items for each state that the limit allows.
const ITEMS_PER_STATE: usize = 1000;

/// `grammar` is the LIG of the shapes.
pub(in crate::backend) fn build(
    shapes: &Shapes,
    grammar: &Grammar,
    terminals: &Classes,
    limits: &Limits,
) -> Result<LrTables, Exceeded> {
    let strings = &Strings::of(shapes, terminals);
    let mut builder = Builder {
        strings,
        class_closures: predicted_items(strings, shapes).iter().map(|items| close(strings, items)).gather(),
        states: Interner::default(),
        kernel_items: 0,
        predictions: Interner::default(),
        predicted_shifts: IdVec::default(),
        predicted_gotos: Vec::new(),
        gotos: Interner::default(),
    };
    builder.state(vec![Position(1)]);
    let after_nodes: Vec<_> = (strings.nodes.iter())
        .map(|node| node.adjoining.map_or(0, |_| builder.state(vec![Position(node.close.0 + 1)]).0))
        .gather();
    let mut sets = Interner::<RowId, Vec<u32>>::default();
    let mut rows = Vec::new();
    while rows.len() < builder.states.len() {
        let Closure { mut shifts, nodes, reductions, predicts } =
            close(strings, &builder.states[StateId::new(rows.len())]);
        let prediction = builder.prediction(predicts);
        for (leaf, kernel) in shifts.iter_mut() {
            kernel.add_all(builder.predicted_shifts[prediction].get(leaf).into_iter().flatten().copied());
        }
        rows.push(LrState {
            prediction: prediction.0,
            gotos: builder.goto_row(shifts).0,
            nodes: sets.intern(nodes.into_iter().map(|node| node.0).gather()).0,
            reductions: sets.intern(reductions.into_sorted()).0,
        });
        limits.check(Limit::LrStates, builder.states.len().max(builder.kernel_items / ITEMS_PER_STATE))?;
    }
    Ok(LrTables {
        states: rows.into_iter().collect(),
        sets: sets.iter().cloned().collect(),
        predicted_gotos: builder.predicted_gotos.iter().map(|row| row.0).collect(),
        gotos: builder.gotos.iter().cloned().collect(),
        classes: builder.predictions.iter().map(|classes| classes.iter().map(|class| class.0)).collect(),
        ..builder.describe_trees(shapes, grammar, terminals, &after_nodes)
    })
}

impl Builder<'_> {
    /// The tables that do not depend on the states.
    fn describe_trees(&self, shapes: &Shapes, grammar: &Grammar, terminals: &Classes, after_nodes: &[u32]) -> LrTables {
        let strings = self.strings;
        let mut predictors = IdVec::<NodeId, _>::filled(Vec::new(), strings.nodes.len());
        for (class, closure) in self.class_closures.enumerate() {
            closure.nodes.iter().for_each(|&node| predictors[node].push(class.0));
        }
        let nodes = strings.nodes.iter().zip(after_nodes).map(|(node, &after)| {
            let [class, foot] = node.adjoining.map_or([0; 2], |[trees, foot]| [trees.0, strings.leaf(foot)]);
            LrNode { open: node.open.0, class, foot, after, covers_foot: node.covers_foot }
        });
        let reduction = |string: StringId, start: Position, end: Position| LrReduction {
            string: string.0,
            first: start.0 + 1,
            last: end.0,
        };
        let whole_trees = strings
            .variants
            .ids()
            .map(|string| reduction(string, strings.roots[string.index()], strings.roots[string.index() + 1]));
        let subtrees = strings.nodes.iter().map(|node| reduction(node.string, node.open, node.close));

        let mut cfg = grammar.backbone();
        // A tree that is a lone terminal has no nonterminal in the LIG, yet its reduction needs lookahead.
        for (id, shape) in shapes.shapes.enumerate() {
            if let Shape::Trees(set) = *shape {
                shapes.alternatives(set).for_each(|(_, root)| cfg.add(id, [Element::Nonterminal(root)]));
            }
        }
        let follow = terminals.lookahead(&cfg, &[shapes.start]).follow;
        let after_tree = |string: StringId| {
            strings.variants[string]
                .iter()
                .filter_map(|&variant| shapes.roots[variant])
                .fold(0, |all, root| all | follow[root])
        };
        let after_subtree = |node: &Node| node.adjoining.map_or(0, |[_, foot]| follow[strings.classes[foot]]);
        let members = strings.classes.iter().map(|&shape| match shapes.shapes[shape] {
            Shape::Trees(set) if shapes.has_foot[shape] => shapes.members[set].iter().map(|variant| variant.0).gather(),
            _ => Vec::new(),
        });
        LrTables {
            letters: strings.for_walks().collect(),
            start: strings.leaf(ClassId(0)),
            empty: strings.empty,
            predictors: predictors.iter().cloned().collect(),
            nodes: nodes.collect(),
            reductions: whole_trees.chain(subtrees).collect(),
            next: strings.variants.ids().map(after_tree).chain(strings.nodes.iter().map(after_subtree)).collect(),
            variants: strings.variants.iter().map(|variants| variants.iter().map(|variant| variant.0)).collect(),
            terminals: strings.terminals.iter().cloned().collect(),
            members: members.collect(),
            ..LrTables::default()
        }
    }
}
