//! Trees as strings of letters, in which a position is an LR item.

use tag_runtime::__private::{LrLetter, Terminal};

use crate::backend::classes::Classes;
use crate::backend::shapes::{Shape, ShapeId, Shapes};
use crate::collections::{Collection, Map};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::VariantId;
use crate::numbering::runtime_terminal;

ids! {
    /// The string of all the variants that differ only in terminals of one class.
    StringId;
    /// The place before a letter.
    Position;
    /// A node with an adjunction slot.
    NodeId;
    /// What can be predicted as a whole: a set of trees, or the subtrees under a foot. Each is a shape.
    ClassId;
}

/// What the automaton shifts or reduces to, other than a node.
pub(super) type Leaf = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Letter {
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
    pub(super) letters: IdVec<Position, Letter>,
    /// The node of each `Open` and `Close`.
    pub(super) node_at: IdVec<Position, Option<NodeId>>,
    pub(super) nodes: IdVec<NodeId, Node>,
    /// Where each string starts, and where the last ends.
    pub(super) roots: Vec<Position>,
    pub(super) variants: IdVec<StringId, Vec<VariantId>>,
    pub(super) string_of: IdVec<VariantId, Option<StringId>>,
    /// The terminals of each variant.
    pub(super) terminals: IdVec<VariantId, Vec<Terminal>>,
    pub(super) classes: Interner<ClassId, ShapeId>,
    pub(super) empty: Leaf,
}

impl Strings {
    pub(super) fn of(shapes: &Shapes, terminals: &Classes) -> Self {
        let mut strings = Self {
            letters: IdVec::default(),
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
        strings.append(&[Letter::Root(None), Letter::Substitution(start)]);
        let mut substitutes_for = IdVec::filled(None, shapes.roots.len());
        for (id, shape) in shapes.shapes.enumerate() {
            if let (Shape::Trees(set), false) = (shape, shapes.has_foot[id]) {
                let class = strings.classes.intern(id);
                shapes.members[*set].iter().for_each(|&variant| substitutes_for[variant] = Some(class));
            }
        }
        let mut known = Map::default();
        for (variant, root) in shapes.roots.enumerate() {
            strings.terminals.push(Vec::new());
            let string = root.map(|root| {
                let letters = strings.spell(shapes, terminals, variant, Letter::Root(substitutes_for[variant]), root);
                let string = *known.entry(letters).or_insert_with_key(|letters| strings.append(letters));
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
        first: Letter,
        root: ShapeId,
    ) -> Vec<Letter> {
        // `None` closes a node.
        let (mut letters, mut ahead) = (vec![first], vec![Some(root)]);
        while let Some(next) = ahead.pop() {
            let Some(id) = next else {
                letters.push(Letter::Close);
                continue;
            };
            let mut open = |below, adjoining, optional| {
                ahead.add_all([None, Some(below)]);
                Letter::Open { adjoining, optional, covers_foot: shapes.has_foot[below] }
            };
            letters.push(match shapes.shapes[id] {
                Shape::Terminal(terminal) => {
                    self.terminals[variant].push(runtime_terminal(terminal));
                    Letter::Terminal(terminals.number(terminal))
                }
                Shape::Empty => Letter::Empty,
                Shape::Foot(_) => Letter::Foot(self.classes.intern(id)),
                Shape::Trees(_) => Letter::Substitution(self.classes.intern(id)),
                Shape::Unadjoined(below) => open(below, None, true),
                Shape::Site { trees, foot, below, optional } => {
                    open(below, Some([trees, foot].map(|shape| self.classes.intern(shape))), optional)
                }
                Shape::Pair(left, right) => {
                    ahead.add_all([Some(right), Some(left)]);
                    continue;
                }
            });
        }
        letters
    }

    fn append(&mut self, letters: &[Letter]) -> StringId {
        let string = self.variants.push(Vec::new());
        let mut open_nodes = Vec::new();
        for &letter in letters {
            let at = self.letters.push(letter);
            self.node_at.push(match letter {
                Letter::Open { adjoining, optional, covers_foot } => {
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
                Letter::Close => open_nodes.pop().inspect(|&node| self.nodes[node].close = at),
                _ => None,
            });
        }
        self.roots.push(Position::new(self.letters.len()));
        string
    }

    pub(super) fn leaf(&self, class: ClassId) -> Leaf {
        self.empty + 1 + class.0
    }

    /// The letters as the runtime's walk reads them.
    pub(super) fn for_walks(&self) -> impl Iterator<Item = LrLetter> {
        let mut terminals = 0..;
        self.letters.enumerate().map(move |(at, &letter)| {
            let node = || self.node_at[at].expect("a bracket has a node");
            match letter {
                Letter::Root(class) => {
                    terminals = 0..;
                    class.map_or(LrLetter::Auxiliary, |class| LrLetter::Initial(self.leaf(class)))
                }
                Letter::Open { .. } => LrLetter::Open(node().0),
                Letter::Close if self.nodes[node()].optional => LrLetter::Close(node().0),
                Letter::Close => LrLetter::CloseAdjoined(node().0),
                Letter::Terminal(_) => LrLetter::Terminal(terminals.next().expect("the range has no end")),
                Letter::Empty => LrLetter::Leaf(self.empty),
                Letter::Substitution(class) => LrLetter::Leaf(self.leaf(class)),
                Letter::Foot(class) => LrLetter::Foot(self.leaf(class)),
            }
        })
    }
}
