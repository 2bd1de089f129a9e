//! A tree of labels, whatever it came from.

use std::collections::{BTreeSet, HashMap};

use tag_compiler::{ElementaryKind, ElementaryTree};
use tag_runtime::{Clash, Derivation, DerivedNode, DerivedTree, Error, Features, Operation, Step};

use super::matrix::{Value, matrices};
use crate::report::visible;

/// How many indices at the top of a list a label shows.
const SHOWN_INDICES: usize = 8;
const INK: &str = "#24292f";
pub const CLASH: &str = "#cf222e";
/// All are legible on white.
const COLOURS: [&str; 6] = ["#0969da", "#bc4c00", "#1a7f37", "#8250df", "#bf3989", "#7d6608"];

pub struct Picture {
    pub title: Option<String>,
    /// Each before its children.
    pub nodes: Vec<Node>,
}

pub struct Node {
    /// Free of control characters.
    pub text: String,
    pub kind: Kind,
    pub constraint: Option<String>,
    pub children: Vec<usize>,
    /// Whether the line from its parent is dashed.
    pub dashed: bool,
    /// In a derived tree, it tells the elementary trees apart.
    pub colour: &'static str,
    /// What stands below its text, each after `t` for a top, `b` for a bottom, or nothing.
    pub matrices: Vec<(&'static str, Value)>,
    /// What does not unify here. It is free of control characters.
    pub clash: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Substitution,
    Foot,
    Anchor,
    Token,
    Empty,
}

impl Node {
    fn new(text: &str, kind: Kind) -> Self {
        let text = if text == " " { "␣".to_owned() } else { visible(text).into_owned() };
        let (constraint, children, matrices, clash) = Default::default();
        Self { text, kind, constraint, children, dashed: false, colour: INK, matrices, clash }
    }

    /// Whether it belongs on the lowest line, where the words read as a sentence.
    pub fn is_word(&self) -> bool {
        self.kind == Kind::Token
    }

    /// The text with the papers' mark for its kind, and its constraint.
    pub fn label(&self) -> String {
        let mark = match self.kind {
            Kind::Plain | Kind::Token => "",
            Kind::Substitution => "↓",
            Kind::Foot => "*",
            Kind::Anchor => "◇",
            Kind::Empty => "ε",
        };
        match &self.constraint {
            Some(constraint) => format!("{}{mark} {constraint}", self.text),
            None => format!("{}{mark}", self.text),
        }
    }
}

impl Picture {
    /// With `features`, it shows those of these names, or all if there are none.
    pub fn elementary(tree: &ElementaryTree, features: Option<&[String]>) -> Self {
        let nodes = tree.nodes().iter().map(|node| {
            let kind = match node.kind() {
                ElementaryKind::Substitution => Kind::Substitution,
                ElementaryKind::Foot | ElementaryKind::SisterRoot => Kind::Foot,
                ElementaryKind::Anchor => Kind::Anchor,
                ElementaryKind::Terminal => Kind::Token,
                ElementaryKind::Empty => Kind::Empty,
                _ => Kind::Plain,
            };
            let constraint = node.constraint().map(|constraint| visible(constraint).into_owned());
            let clash = features.and(node.contradiction()).map(|clash| visible(&clash.replace('`', "")).into_owned());
            Node { constraint, clash, children: node.children().to_vec(), ..Node::new(node.label(), kind) }
        });
        let mut picture = Self { title: Some(visible(tree.name()).into_owned()), nodes: nodes.collect() };
        if let Some(wanted) = features {
            let sides = tree.nodes().iter().enumerate().flat_map(|(index, node)| {
                let top = if node.bottom().is_some() { "t" } else { "" };
                [(top, node.top()), ("b", node.bottom())].map(|(side, features)| Some((index, side, features?)))
            });
            picture.add_matrices(sides.flatten(), wanted);
        }
        picture
    }

    fn add_matrices<'a>(
        &mut self,
        sides: impl Iterator<Item = (usize, &'static str, &'a Features)>,
        wanted: &[String],
    ) {
        let (places, structures): (Vec<_>, Vec<_>) =
            sides.map(|(index, side, features)| ((index, side), features)).unzip();
        for ((index, side), matrix) in places.into_iter().zip(matrices(&structures, wanted)) {
            self.nodes[index].matrices.extend(matrix.map(|matrix| (side, matrix)));
        }
    }

    pub fn derived(tree: &DerivedTree, features: Option<&[String]>) -> Result<Self, Error> {
        let mut picture = Self::bare(tree);
        if let Some(wanted) = features {
            picture.add_derived_matrices(&tree.features()?, wanted);
        }
        Ok(picture)
    }

    /// The derived tree in which two values met, with its features as far as they had been unified.
    pub fn clash(clash: &Clash, wanted: &[String]) -> Result<Self, Error> {
        let (tree, node) = clash.derived()?;
        let mut picture = Self::bare(&tree);
        picture.add_derived_matrices(&clash.features()?, wanted);
        let [own, other] = clash.values().map(|atoms| atoms.map_or("[...]".to_owned(), |atoms| atoms.join("/")));
        let path: Vec<_> = clash.path().collect();
        let note = format!("{}{}{own} ≠ {other}", path.join("."), if path.is_empty() { "" } else { ": " });
        let index = picture.derived_indices()[node];
        (picture.nodes[index].clash, picture.nodes[index].colour) = (Some(visible(&note).into_owned()), CLASH);
        Ok(picture)
    }

    /// Where each node of a derived tree stands among those of its picture, which has empty leaves too.
    fn derived_indices(&self) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&index| self.nodes[index].kind != Kind::Empty).collect()
    }

    fn add_derived_matrices(&mut self, features: &[Features], wanted: &[String]) {
        let sides = self.derived_indices().into_iter().zip(features).map(|(index, features)| (index, "", features));
        self.add_matrices(sides, wanted);
    }

    fn bare(tree: &DerivedTree) -> Self {
        let anchors = tree.nodes().filter_map(|node| node.step().anchor()).map(|anchor| anchor.position());
        let colours: HashMap<_, _> =
            BTreeSet::from_iter(anchors).into_iter().zip(COLOURS.into_iter().cycle()).collect();
        // `None` is the empty leaf below a nonterminal that has no children.
        Self::walk(Some(tree.root()), |node: Option<DerivedNode>, children| {
            let Some(node) = node else { return Node::new("", Kind::Empty) };
            let colour = node.step().anchor().map_or(INK, |anchor| colours[&anchor.position()]);
            if let Some(token) = node.token() {
                return Node { colour, ..Node::new(token.text(), Kind::Token) };
            }
            children.extend(node.children().map(Some));
            children.extend(children.is_empty().then_some(None));
            let mut list: Vec<_> = node.indices().take(SHOWN_INDICES).collect();
            list.extend(node.indices().nth(SHOWN_INDICES).map(|_| ".."));
            list.reverse();
            let list = if list.is_empty() { String::new() } else { format!("[{}]", list.join(" ")) };
            Node { colour, ..Node::new(&format!("{}{list}", node.label()), Kind::Plain) }
        })
    }

    /// As in the XTAG report: a node is `tree[words] (address)`, and the line of a substitution is dashed.
    pub fn derivation(derivation: &Derivation) -> Self {
        Self::walk(derivation.root(), |step: Step, children| {
            children.extend(step.children());
            let words: Vec<_> = step.tokens().map(|token| token.text()).collect();
            let words = if words.is_empty() { String::new() } else { format!("[{}]", words.join(" ")) };
            let attachment = step.attachment();
            let address = attachment.as_ref().map(|place| format!(" ({})", place.address())).unwrap_or_default();
            let dashed = attachment.is_some_and(|place| place.operation() == Operation::Substitution);
            Node { dashed, ..Node::new(&format!("{}{words}{address}", step.rule().name()), Kind::Plain) }
        })
    }

    /// Puts the first child of each node on the right.
    pub fn mirror(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.children.reverse());
    }

    /// The nodes in preorder, as they are drawn: from left to right.
    pub fn drawn_order(&self) -> impl Iterator<Item = usize> {
        let mut pending = vec![0];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&next| pending.extend(self.nodes[next].children.iter().rev()))
        })
    }

    /// Copies a tree. `visit` gives the node for a part of it, and lists that part's children.
    fn walk<T>(root: T, mut visit: impl FnMut(T, &mut Vec<T>) -> Node) -> Self {
        let (mut nodes, mut children) = (Vec::<Node>::new(), Vec::new());
        let mut pending = vec![(root, None::<usize>)];
        while let Some((part, parent)) = pending.pop() {
            let index = nodes.len();
            nodes.push(visit(part, &mut children));
            pending.extend(children.drain(..).rev().map(|child| (child, Some(index))));
            if let Some(parent) = parent {
                nodes[parent].children.push(index);
            }
        }
        Self { title: None, nodes }
    }
}
