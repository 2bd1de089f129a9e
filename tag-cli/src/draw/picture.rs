//! A tree of labels, whatever it came from.

use std::collections::HashMap;

use tag_compiler::{ElementaryKind, ElementaryTree};
use tag_runtime::{Derivation, DerivedNode, Operation, Step};

use crate::report::visible;

/// How many indices at the top of a list a label shows.
const SHOWN_INDICES: usize = 8;
const INK: &str = "#24292f";
/// All are legible on white.
const COLOURS: [&str; 6] = ["#0969da", "#bc4c00", "#1a7f37", "#8250df", "#bf3989", "#7d6608"];

pub struct Picture {
    pub title: Option<String>,
    /// In preorder.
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
        Self { text, kind, constraint: None, children: Vec::new(), dashed: false, colour: INK }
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
    pub fn elementary(tree: &ElementaryTree) -> Self {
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
            Node { constraint, children: node.children().to_vec(), ..Node::new(node.label(), kind) }
        });
        Self { title: Some(visible(tree.name()).into_owned()), nodes: nodes.collect() }
    }

    pub fn derived(derivation: &Derivation) -> Self {
        let anchors = derivation.steps().filter_map(Step::anchor).map(|anchor| anchor.position());
        let mut anchors: Vec<_> = anchors.collect();
        anchors.sort_unstable();
        let colours: HashMap<_, _> = anchors.into_iter().zip(COLOURS.into_iter().cycle()).collect();
        let tree = derivation.derived();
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
