//! Reads the bracketed trees that supertaggers give, as ParTAGe writes them.

use std::str::FromStr;

use super::builder::{TagBuilder, intern};
use super::files::Files;
use super::syntax::{self, Settings};
use super::trees::{assemble, make_sister};
use crate::collections::{Gather, Set};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::model::{Adjunction, Item, Lexeme, Name, Node, NodeKind, SymbolId, Weight};

const ANCHOR: &str = "<>";
const EMPTY: &str = "-NONE-";

/// A tree with one anchor, such as `(S (NP) (VP (V <>)))`. Two are equal if they differ only in their spelling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Supertag {
    /// In preorder, each with the rank of its parent.
    nodes: Vec<(Option<usize>, Kind)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Inner(String),
    SisterRoot(String),
    Site(String),
    Foot(String),
    Anchor,
    Empty,
}

/// The brackets of a text, and what stands between them and white space.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split_whitespace().flat_map(|word| word.split_inclusive(['(', ')']));
    let pieces = pieces.flat_map(|piece| <[_; 2]>::from(piece.split_at(piece.trim_end_matches(['(', ')']).len())));
    pieces.filter(|token| !token.is_empty())
}

impl Kind {
    /// The node that begins with an opening bracket and this label.
    fn of(label: &str, has_children: bool) -> Result<Self, String> {
        let starred = label.strip_suffix('*');
        if ["", "(", ")", ANCHOR].contains(&starred.unwrap_or(label)) {
            return Err("a label must follow each `(`".to_owned());
        }
        Ok(match (starred, has_children) {
            (None, true) => Self::Inner(label.to_owned()),
            (None, false) if label == EMPTY => Self::Empty,
            (None, false) => Self::Site(label.to_owned()),
            (Some(label), true) => Self::SisterRoot(label.to_owned()),
            (Some(label), false) => Self::Foot(label.to_owned()),
        })
    }
}

impl FromStr for Supertag {
    /// What is wrong with the tree.
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut nodes, mut parent, mut tokens) = (Vec::<(Option<usize>, Kind)>::new(), None, tokens(text).peekable());
        while let Some(token) = tokens.next() {
            match (token, parent) {
                (_, None) if !nodes.is_empty() => return Err(format!("`{token}` stands after the end of the tree")),
                ("(", _) => {
                    let label = tokens.next().unwrap_or_default();
                    nodes.push((parent, Kind::of(label, tokens.peek() != Some(&")"))?));
                    parent = Some(nodes.len() - 1);
                }
                (_, None) => break,
                (")", Some(closed)) => parent = nodes[closed].0,
                (ANCHOR, _) => nodes.push((parent, Kind::Anchor)),
                (EMPTY, _) => nodes.push((parent, Kind::Empty)),
                (leaf, _) => return Err(format!("the leaf `{leaf}` is neither `{ANCHOR}` nor `{EMPTY}`")),
            }
        }
        if parent.is_some() {
            return Err("a `(` is never closed".to_owned());
        }
        let tree = Self { nodes };
        tree.check().map(|()| tree)
    }
}

impl Supertag {
    /// Whether it has a foot.
    pub fn is_auxiliary(&self) -> bool {
        self.feet().next().is_some()
    }

    fn kinds(&self) -> impl Iterator<Item = &Kind> {
        self.nodes.iter().map(|(_, kind)| kind)
    }

    fn feet(&self) -> impl Iterator<Item = &String> {
        self.kinds().filter_map(|kind| if let Kind::Foot(label) = kind { Some(label) } else { None })
    }

    fn check(&self) -> Result<(), String> {
        let anchors = self.kinds().filter(|&kind| *kind == Kind::Anchor).count();
        let fault = match (self.kinds().next(), self.feet().next()) {
            (None, _) => "a tree must begin with `(`",
            _ if anchors == 0 => "it has no anchor `<>`",
            _ if anchors == 2 => "it has two anchors",
            _ if anchors > 2 => "it has more than two anchors",
            _ if self.kinds().skip(1).any(|kind| matches!(kind, Kind::SisterRoot(_))) => {
                "only a root can have both a `*` and children"
            }
            _ if self.feet().count() > 1 => "it has more than one foot",
            (Some(Kind::SisterRoot(_)), Some(_)) => "a sister tree cannot have a foot",
            (Some(Kind::Inner(root)), Some(foot)) if root != foot => {
                return Err(format!("the foot `{foot}` is unlike its root `{root}`"));
            }
            _ => return Ok(()),
        };
        Err(fault.to_owned())
    }

    /// Adds the tree to a grammar. Any word may be its anchor.
    fn add(&self, tag: &mut TagBuilder, name: Name) {
        let any_word = vec![(tag.alphabet.lexemes.intern(Lexeme::UnknownWord), Weight::ONE)];
        let any_word = tag.alphabet.terminals.intern(any_word);
        let nodes = self.nodes.iter().map(|(parent, kind)| {
            let kind = match kind {
                Kind::Inner(label) | Kind::SisterRoot(label) => NodeKind::Inner(intern(&mut tag.labels, label)),
                Kind::Site(label) => NodeKind::Substitution(intern(&mut tag.labels, label)),
                Kind::Foot(label) => NodeKind::Foot(intern(&mut tag.labels, label)),
                Kind::Anchor => NodeKind::Terminal(any_word),
                Kind::Empty => NodeKind::Empty,
            };
            let adjunction = matches!(kind, NodeKind::Inner(_)).then_some(Adjunction::FREE);
            (*parent, Node { adjunction, ..Node::plain(kind, name.place) })
        });
        let nodes: Vec<_> = nodes.gather();
        let (mut tree, _) = assemble(name, nodes, &tag.labels);
        if matches!(self.nodes[0].1, Kind::SisterRoot(_)) {
            make_sister(&mut tree).expect("its form was checked");
        }
        tag.trees.push(tree);
    }
}

/// Reads a file with one tree a line. Each tree's text is its name.
pub(super) fn read(files: &mut Files, file: FileId, start: Option<&str>) -> (TagBuilder, SymbolId) {
    let (text, mut tag) = (files.sources.text(file), TagBuilder::new());
    tag.supertags = true;
    let mut known = Set::default();
    for line in text.all.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match line.parse::<Supertag>() {
            Ok(tree) if known.contains(&tree) => files.faults.push(text.error(line, "this tree stands twice")),
            Ok(tree) => {
                tree.add(&mut tag, Name { text: line.to_owned(), place: text.place(line) });
                known.insert(tree);
            }
            Err(fault) => files.faults.push(text.error(line, format!("this is no supertag: {fault}"))),
        }
    }
    let start = intern(&mut tag.labels, start.unwrap_or("ROOT"));
    (tag, start)
}

/// A grammar of some trees, each with its name. It need not have a sentence.
pub(crate) fn inventory<'a>(
    trees: impl IntoIterator<Item = (&'a str, &'a Supertag)>,
    start: &str,
) -> Result<Item, Diagnostic> {
    let (mut tag, place) = (TagBuilder::new(), Place::in_file(FileId(0), 0..0));
    let name = |text: &str| Name { text: text.to_owned(), place };
    trees.into_iter().for_each(|(text, tree)| tree.add(&mut tag, name(text)));
    let start = intern(&mut tag.labels, start);
    tag.finish(syntax::Item::bare(name("Supertags"), Settings::default()).header(), start, false)
}
