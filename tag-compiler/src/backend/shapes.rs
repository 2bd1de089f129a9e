//! A trimmed TAG as a graph of binarised subtrees, each stored once, and the LIG that it stands for.

use super::grammar::{Grammar, Production, bare, heir};
use super::trim::{TreeSet, TreeSetId, UsefulTrees};
use crate::collections::{Gather, Set};
use crate::ids::{Id, IdVec, Interner};
use crate::model::{ChildKind, IndexId, Label, NodeId, NodeKind, SymbolId, Tag, TerminalId, TreeId, VariantId};

/// A shape is also a nonterminal of the LIG.
pub(super) type ShapeId = SymbolId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Terminal(TerminalId),
    Empty,
    /// The foot of any tree with this label.
    Foot(SymbolId),
    /// Any tree of a set.
    Trees(TreeSetId),
    Pair(ShapeId, ShapeId),
    /// A node at which one of `trees`, whose foot is `foot`, can adjoin.
    Site {
        trees: ShapeId,
        foot: ShapeId,
        below: ShapeId,
        optional: bool,
    },
    /// A node whose slot no useful tree can fill.
    Unadjoined(ShapeId),
}

pub(super) struct Shapes {
    /// The parts of a shape come before it; the members of a set need not.
    pub(super) shapes: Interner<ShapeId, Shape>,
    pub(super) has_foot: IdVec<ShapeId, bool>,
    names: IdVec<ShapeId, String>,
    pub(super) start: ShapeId,
    /// The root of each useful variant.
    pub(super) roots: IdVec<VariantId, Option<ShapeId>>,
    pub(super) members: IdVec<TreeSetId, Vec<VariantId>>,
}

impl Shapes {
    pub(super) fn of(tag: &Tag, useful: &UsefulTrees) -> Self {
        let mut variants = IdVec::<TreeId, _>::filled(Vec::new(), tag.trees.len());
        tag.variants.enumerate().for_each(|(id, variant)| variants[variant.tree].push(id));
        let members =
            useful.members.iter().map(|trees| trees.iter().flat_map(|&tree| variants[tree].iter().copied()).gather());
        let mut shapes = Self {
            shapes: Interner::default(),
            has_foot: IdVec::default(),
            names: IdVec::default(),
            start: SymbolId(0),
            roots: IdVec::default(),
            members: members.gather(),
        };
        shapes.start = shapes.trees(tag, useful, UsefulTrees::START);
        let adjoinable = tag.adjoinable_labels();
        for (id, variant) in tag.variants.enumerate() {
            let root = useful.trees[variant.tree].then(|| shapes.add_variant(tag, useful, &adjoinable, id));
            shapes.roots.push(root);
        }
        shapes
    }

    fn add(&mut self, shape: Shape, has_foot: bool, name: impl FnOnce() -> String) -> ShapeId {
        let id = self.shapes.intern(shape);
        if id.index() == self.names.len() {
            self.names.push(name());
            self.has_foot.push(has_foot);
        }
        id
    }

    fn trees(&mut self, tag: &Tag, useful: &UsefulTrees, set: TreeSetId) -> ShapeId {
        let TreeSet { label, auxiliary, .. } = useful.sets[set];
        self.add(Shape::Trees(set), auxiliary, || {
            format!("{}{}", tag.labels[label], if auxiliary { "_aux" } else { "" })
        })
    }

    fn foot(&mut self, tag: &Tag, label: SymbolId) -> ShapeId {
        self.add(Shape::Foot(label), true, || format!("{}_foot", tag.labels[label]))
    }

    fn add_variant(
        &mut self,
        tag: &Tag,
        useful: &UsefulTrees,
        adjoinable: &IdVec<SymbolId, bool>,
        id: VariantId,
    ) -> ShapeId {
        let variant = &tag.variants[id];
        let tree = &tag.trees[variant.tree];
        let find = |set: Option<TreeSet>| set.and_then(|set| useful.sets.find(&set));
        let mut anchors = variant.anchors.iter().rev();
        // `None` is the empty string, which needs no shape beside a sibling.
        let mut found = IdVec::<NodeId, Option<ShapeId>>::filled(None, tree.nodes.len());
        for (number, node) in tree.nodes.enumerate().rev() {
            let name = |suffix| move || format!("{}_{}{suffix}", tree.name.text, number.0);
            let mut leaf = |terminal| self.add(Shape::Terminal(terminal), false, name(""));
            let mut shape = match node.kind {
                NodeKind::Empty => None,
                NodeKind::Terminal(terminal) => Some(leaf(terminal)),
                NodeKind::Anchor(_) => anchors.next().copied().flatten().map(leaf),
                NodeKind::Foot(label) => Some(self.foot(tag, label)),
                NodeKind::Substitution(_) => {
                    find(TreeSet::substituting_at(node)).map(|set| self.trees(tag, useful, set))
                }
                NodeKind::Inner(_) => {
                    node.children.iter().rev().filter_map(|&child| found[child]).reduce(|right, left| {
                        self.add(Shape::Pair(left, right), self.has_foot[left] || self.has_foot[right], name(""))
                    })
                }
            };
            if let Some(set) = find(TreeSet::adjoining_at(node)).filter(|&set| adjoinable[useful.sets[set].label]) {
                let below = shape.unwrap_or_else(|| self.empty());
                let site = if self.members[set].is_empty() {
                    Shape::Unadjoined(below)
                } else {
                    let optional = !node.needs_adjunction();
                    Shape::Site {
                        trees: self.trees(tag, useful, set),
                        foot: self.foot(tag, useful.sets[set].label),
                        below,
                        optional,
                    }
                };
                shape = Some(self.add(site, self.has_foot[below], name("_top")));
            }
            found[number] = shape;
        }
        found[NodeId(0)].unwrap_or_else(|| self.empty())
    }

    fn empty(&mut self) -> ShapeId {
        self.add(Shape::Empty, false, || "Empty".to_owned())
    }

    /// The label and root of each tree in a set.
    pub(super) fn alternatives(&self, set: TreeSetId) -> impl Iterator<Item = (Label, ShapeId)> {
        self.members[set].iter().filter_map(|&variant| Some((Label::of(variant), self.roots[variant]?)))
    }

    /// The LIG whose lists run down the spines and hold the sites at which the open auxiliary trees adjoined.
    ///
    /// It is pure, since the TAG is trimmed. A production that pushes or pops has one child and no label.
    pub(super) fn to_grammar(&self) -> Grammar {
        let indexed = |shape| if self.has_foot[shape] { heir(shape, None) } else { bare(shape) };
        let child = |shape| match self.shapes[shape] {
            Shape::Terminal(terminal) => ChildKind::Terminal(terminal),
            _ => ChildKind::Nonterminal(indexed(shape)),
        };
        let (mut productions, mut indices) = (Vec::new(), IdVec::<IndexId, _>::default());
        let mut under_foot = Set::default();
        for (id, &shape) in self.shapes.enumerate() {
            let mut add = |left, right, label| productions.push(Production { left, right, label });
            match shape {
                Shape::Terminal(_) | Shape::Foot(_) => {}
                Shape::Empty => add(bare(id), Vec::new(), None),
                Shape::Pair(left, right) => add(indexed(id), vec![child(left), child(right)], None),
                Shape::Trees(set) => {
                    self.alternatives(set).for_each(|(label, root)| add(indexed(id), vec![child(root)], Some(label)))
                }
                Shape::Unadjoined(below) => add(indexed(id), vec![child(below)], Some(Label::NO_ADJUNCTION)),
                Shape::Site { trees, foot, below, optional } => {
                    if optional {
                        add(indexed(id), vec![child(below)], Some(Label::NO_ADJUNCTION));
                    }
                    let site = Some(indices.push(self.names[id].clone()));
                    add(heir(id, None), vec![ChildKind::Nonterminal(heir(trees, site))], None);
                    add(heir(foot, site), vec![ChildKind::Nonterminal(heir(below, None))], None);
                    if matches!(self.shapes[below], Shape::Terminal(_)) && under_foot.insert(below) {
                        add(bare(below), vec![child(below)], None);
                    }
                }
            }
        }
        Grammar { nonterminals: self.names.clone(), indices, start: self.start, productions }
    }
}
