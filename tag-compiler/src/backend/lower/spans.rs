//! The tables of a TAG's shapes, for the bottom-up chart of bit rows.

use tag_runtime::__private::{Role, SpanShape, SpanTables};

use crate::backend::grammar::Grammar;
use crate::backend::shapes::{Shape, ShapeId, Shapes};
use crate::ids::IdVec;
use crate::model::Label;
use crate::numbering::runtime_terminal;

/// `grammar` is the LIG of the shapes, and `terminals` counts the end of input.
pub(super) fn tables(shapes: &Shapes, grammar: &Grammar, terminals: usize) -> SpanTables {
    let (nullable, frequency) = (grammar.backbone().nullable(), frequencies(shapes));
    let mut heads = IdVec::filled(Vec::new(), shapes.shapes.len());
    let (mut leaves, mut empty, mut encoded) = (vec![0; terminals], 0, Vec::new());
    for (id, &shape) in shapes.shapes.enumerate() {
        let mut head = |head: ShapeId, role: Role| heads[head].push(role.encode(id.0));
        let shape = match shape {
            Shape::Terminal(terminal) => {
                let terminal = runtime_terminal(terminal).0;
                leaves[terminal as usize] = id.0 + 1;
                SpanShape::Terminal(terminal)
            }
            Shape::Empty => {
                empty = id.0 + 1;
                SpanShape::Silent
            }
            Shape::Foot(_) => SpanShape::Silent,
            Shape::Trees(set) => {
                shapes.alternatives(set).for_each(|(Label(label), root)| head(root, Role::Alternative { label }));
                SpanShape::Choice
            }
            Shape::Unadjoined(below) => {
                head(below, Role::Alternative { label: Label::NO_ADJUNCTION.0 });
                SpanShape::Choice
            }
            Shape::Pair(left, right) => {
                match () {
                    () if nullable[left] => head(right, Role::RightOfNullable { left: left.0 }),
                    () if frequency[left] < frequency[right] => head(left, Role::Left { right: right.0 }),
                    () => head(right, Role::Right { left: left.0 }),
                }
                SpanShape::Pair { left: left.0, right: right.0 }
            }
            Shape::Site { trees, foot, below, optional } => {
                head(below, Role::Below { foot: foot.0 });
                SpanShape::Site { trees: trees.0, below: below.0, optional }
            }
        };
        encoded.extend(shape.encode(shapes.has_foot[id]));
    }
    SpanTables {
        start: shapes.start.0,
        empty,
        leaves: leaves.into_iter().collect(),
        shapes: encoded.into_iter().collect(),
        heads: heads.iter().cloned().collect(),
    }
}

/// A guess at how often a sentence has each shape: seldom if it holds a word, and more often the more pairs it is in.
fn frequencies(shapes: &Shapes) -> IdVec<ShapeId, (bool, usize)> {
    let mut frequency = IdVec::<ShapeId, (bool, usize)>::default();
    for &shape in shapes.shapes.iter() {
        let wordless = match shape {
            Shape::Terminal(_) => false,
            Shape::Empty | Shape::Foot(_) | Shape::Trees(_) => true,
            Shape::Site { below, .. } | Shape::Unadjoined(below) => frequency[below].0,
            Shape::Pair(left, right) => {
                frequency[left].1 += 1;
                frequency[right].1 += 1;
                frequency[left].0 && frequency[right].0
            }
        };
        frequency.push((wordless, 0));
    }
    frequency
}
