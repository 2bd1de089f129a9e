//! Trees as strings of steps, in which a position is an LR item.

use tag_runtime::__private::LrStep;

use crate::backend::classes::{Classes, runtime_terminal};
use crate::backend::shapes::{Shape, ShapeId, Shapes};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::VariantId;

ids! {
    /// The string of all the variants that differ only in terminals of one class.
    StringId;
    /// The place before a step.
    Position;
    /// A node with an adjunction slot.
    NodeId;
    /// What can be predicted as a whole: a set of trees, or the subtrees under a foot. Each is a shape.
    ClassId;
}

/// What the automaton shifts or reduces to, other than a node.
pub(super) type Leaf = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// With the class for which an initial tree substitutes.
    Root(Option<ClassId>),
    /// With the classes of the trees that adjoin and of their foot, if any tree does.
    Open {
        adjoining: Option<[ClassId; 2]>,
        optional: bool,
        covers_foot: bool,
    },
    Close,
    Terminal(Leaf),
    Empty,
    Substitution(ClassId),
    Foot(ClassId),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) string: StringId,
    pub(super) open: Position,
    pub(super) close: Position,
    pub(super) adjoining: Option<[ClassId; 2]>,
    pub(super) optional: bool,
    pub(super) covers_foot: bool,
}

pub(super) struct Strings {
    /// All the strings, end to end. The first is a lone site for the start symbol.
    pub(super) steps: IdVec<Position, Step>,
    /// The node of each `Open` and `Close`.
    pub(super) node_at: IdVec<Position, Option<NodeId>>,
    pub(super) nodes: IdVec<NodeId, Node>,
    /// Where each string starts, and where the last ends.
    pub(super) roots: Vec<Position>,
    pub(super) variants: IdVec<StringId, Vec<VariantId>>,
    pub(super) string_of: IdVec<VariantId, Option<StringId>>,
    /// The terminals of each variant, as the runtime numbers them.
    pub(super) terminals: IdVec<VariantId, Vec<u32>>,
    pub(super) classes: Interner<ClassId, ShapeId>,
    pub(super) empty: Leaf,
}

impl Strings {
    pub(super) fn of(shapes: &Shapes, terminals: &Classes) -> Self {
        let mut strings = Self {
            steps: IdVec::default(),
            node_at: IdVec::default(),
            nodes: IdVec::default(),
            roots: vec![Position(0)],
            variants: IdVec::default(),
            string_of: IdVec::default(),
            terminals: IdVec::default(),
            classes: Interner::default(),
            empty: terminals.end(),
        };
        let start = strings.classes.intern(shapes.start);
        strings.append(&[Step::Root(None), Step::Substitution(start)]);
        let mut substitutes_for = IdVec::filled(None, shapes.roots.len());
        for (id, shape) in shapes.shapes.enumerate() {
            if let (Shape::Trees(set), false) = (shape, shapes.has_foot[id]) {
                let class = strings.classes.intern(id);
                shapes.members[*set].iter().for_each(|&variant| substitutes_for[variant] = Some(class));
            }
        }
        let mut known = rustc_hash::FxHashMap::default();
        for (variant, root) in shapes.roots.enumerate() {
            strings.terminals.push(Vec::new());
            let string = root.map(|root| {
                let steps = strings.spell(shapes, terminals, variant, Step::Root(substitutes_for[variant]), root);
                let string = *known.entry(steps).or_insert_with_key(|steps| strings.append(steps));
                strings.variants[string].push(variant);
                string
            });
            strings.string_of.push(string);
        }
        strings
    }

    fn spell(
        &mut self,
        shapes: &Shapes,
        terminals: &Classes,
        variant: VariantId,
        first: Step,
        root: ShapeId,
    ) -> Vec<Step> {
        // `None` closes a node.
        let (mut steps, mut ahead) = (vec![first], vec![Some(root)]);
        while let Some(next) = ahead.pop() {
            let Some(id) = next else {
                steps.push(Step::Close);
                continue;
            };
            let mut open = |below, adjoining, optional| {
                ahead.extend([None, Some(below)]);
                Step::Open { adjoining, optional, covers_foot: shapes.has_foot[below] }
            };
            steps.push(match shapes.shapes[id] {
                Shape::Terminal(terminal) => {
                    self.terminals[variant].push(runtime_terminal(Some(terminal)).0);
                    Step::Terminal(terminals.number(terminal))
                }
                Shape::Empty => Step::Empty,
                Shape::Foot(_) => Step::Foot(self.classes.intern(id)),
                Shape::Trees(_) => Step::Substitution(self.classes.intern(id)),
                Shape::Unadjoined(below) => open(below, None, true),
                Shape::Site { trees, foot, below, optional } => {
                    open(below, Some([trees, foot].map(|shape| self.classes.intern(shape))), optional)
                }
                Shape::Pair(left, right) => {
                    ahead.extend([Some(right), Some(left)]);
                    continue;
                }
            });
        }
        steps
    }

    fn append(&mut self, steps: &[Step]) -> StringId {
        let string = self.variants.push(Vec::new());
        let mut open_nodes = Vec::new();
        for &step in steps {
            let at = self.steps.push(step);
            self.node_at.push(match step {
                Step::Open { adjoining, optional, covers_foot } => {
                    open_nodes.push(self.nodes.push(Node {
                        string,
                        open: at,
                        close: at,
                        adjoining,
                        optional,
                        covers_foot,
                    }));
                    open_nodes.last().copied()
                }
                Step::Close => open_nodes.pop().inspect(|&node| self.nodes[node].close = at),
                _ => None,
            });
        }
        self.roots.push(Position::new(self.steps.len()));
        string
    }

    pub(super) fn leaf(&self, class: ClassId) -> Leaf {
        self.empty + 1 + class.0
    }

    /// The steps as the runtime's walk reads them.
    pub(super) fn encoded(&self) -> impl Iterator<Item = u32> {
        let mut terminals = 0..;
        self.steps.enumerate().map(move |(at, &step)| {
            let node = || self.node_at[at].expect("a bracket has a node");
            let step = match step {
                Step::Root(class) => {
                    terminals = 0..;
                    class.map_or(LrStep::Auxiliary, |class| LrStep::Initial(self.leaf(class)))
                }
                Step::Open { .. } => LrStep::Open(node().0),
                Step::Close if self.nodes[node()].optional => LrStep::Close(node().0),
                Step::Close => LrStep::CloseAdjoined(node().0),
                Step::Terminal(_) => LrStep::Terminal(terminals.next().expect("the range has no end")),
                Step::Empty => LrStep::Leaf(self.empty),
                Step::Substitution(class) => LrStep::Leaf(self.leaf(class)),
                Step::Foot(class) => LrStep::Foot(self.leaf(class)),
            };
            step.encode()
        })
    }
}
