//! The trees, families and words of a TAG, in both dialects.

use super::item::ItemKind;
use super::{Parsed, Parser};
use crate::collections::Set;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::model::{Name, Weight};
use crate::read::lexer::Dialect;
use crate::read::syntax::{
    Body, Constraint, ConstraintKind, Entry, Form, Labelled, Node, NodeKind, NodeMark, Structure, TagStatement,
    Terminal, Tree,
};
use crate::read::token::Kind;

const KEYWORDS: [&str; 4] = ["tree", "family", "word", "lemma"];

impl Parser<'_> {
    pub(super) fn tag(&mut self) -> Body {
        let (preamble, statements) = self.preamble_and(ItemKind::Tag, Self::tag_statement);
        Body::Tag(preamble, statements)
    }

    /// The statements of a tulipac file, and the names of the trees and families that could not be parsed.
    pub(in crate::read) fn tulipac(mut self, limits: &Limits) -> Option<(Vec<TagStatement>, Set<String>)> {
        let nesting = self.check_nesting(self.tokens.list.len(), limits);
        self.faults.report(nesting)?;
        let mut statements = Vec::new();
        self.statements(|parser| {
            statements.push(if parser.is_keyword_at(parser.position + 1, "include") && parser.eat("#") {
                parser.position += 1;
                TagStatement::Include(parser.name("a path in quotes")?)
            } else {
                parser.tag_statement()?
            });
            Ok(())
        });
        Some((statements, self.excused))
    }

    /// Whether a statement plainly starts here, though no `;` went before.
    pub(super) fn starts_tag_statement(&self) -> bool {
        let first = self.position + usize::from(self.is_native() && self.is_keyword("sister"));
        let declares = KEYWORDS.iter().any(|keyword| self.is_keyword_at(first, keyword)) && self.is_name_at(first + 1);
        match self.dialect {
            Dialect::Native => declares && self.is_at(first + 2, ":") && !self.is_at(first + 2, "::"),
            Dialect::Tulipac => declares || self.is("#"),
        }
    }

    fn is_native(&self) -> bool {
        self.dialect == Dialect::Native
    }

    fn tag_statement(&mut self) -> Parsed<TagStatement> {
        let start = self.position;
        let (site, weight) = (self.site(), self.tag_weight());
        let is_sister = self.is_native() && self.eat_keyword("sister");
        if is_sister && !self.is_keyword("tree") {
            return Err(self.expected("`tree`"));
        }
        let statement = if self.eat_keyword("tree") {
            let name = self.name("the name of a tree")?;
            self.expect(":")?;
            let nodes = self.nodes()?;
            TagStatement::Tree(Tree {
                name,
                is_sister,
                nodes,
                weight,
                action: if self.is_native() { self.action()? } else { None },
                site,
                turns: self.turns(),
                is_copy: self.is_copy(),
            })
        } else if self.eat_keyword("family") {
            if weight != Weight::ONE {
                self.faults.error(self.since(start), "a family has no weight; its trees and words have");
            }
            let name = self.name("the name of a family")?;
            self.expect(":")?;
            TagStatement::Family { name, trees: self.group('{', Self::tree_names)? }
        } else if self.eat_keyword("word") {
            TagStatement::Entry(self.entry(weight)?)
        } else if self.eat_keyword("lemma") {
            let entry = self.entry(weight)?;
            let forms = Some(self.group('{', |parser| Ok(parser.forms()))?);
            self.eat(";");
            return Ok(TagStatement::Entry(Entry { forms, ..entry }));
        } else if self.is_native() {
            return Err(self.expected(
                "`tree`, `sister`, `family`, `word`, `lemma`, `for`, `start`, `token`, `type` or `context`",
            ));
        } else {
            let fault = self.expected("`tree`, `family`, `word`, `lemma` or `#include`");
            return Err(if self.is(";") { fault.hint("tulipac has no semicolons") } else { fault });
        };
        self.end_statement()?;
        Ok(statement)
    }

    fn tag_weight(&mut self) -> Weight {
        if self.is_native() { self.weight_attribute() } else { Weight::ONE }
    }

    fn tree_names(&mut self) -> Parsed<Vec<Name>> {
        if self.at_end() {
            return Err(self.expected("the name of a tree"));
        }
        self.list(|parser| parser.name("the name of a tree"))
    }

    /// The nodes of one tree, in preorder.
    fn nodes(&mut self) -> Parsed<Vec<Node>> {
        let (mut nodes, mut parent) = (Vec::<Node>::new(), None);
        loop {
            let node = self.node(parent)?;
            if let NodeKind::Labelled(labelled) = &node.kind {
                match (labelled.mark, self.eat_open('{')) {
                    (None, true) => parent = Some(nodes.len()),
                    (Some(_), true) => {
                        return Err(Diagnostic::error(
                            node.place,
                            "a node marked `!`, `*` or `+` cannot have children",
                        ));
                    }
                    (_, false) => {}
                }
            }
            nodes.push(node);
            while let Some(inner) = parent.filter(|_| self.at_end()) {
                self.position += 1;
                parent = nodes[inner].parent;
            }
            if parent.is_none() {
                return Ok(nodes);
            }
        }
    }

    fn node(&mut self, parent: Option<usize>) -> Parsed<Node> {
        let binding = if self.is_native() { self.binding()? } else { None };
        let (start, next) = (self.position, self.position + 1);
        let is_decorated = ["!", "*", "+", "@", "."].iter().any(|mark| self.is_at(next, mark))
            || self.opens_at(next, '{')
            || self.opens_at(next, '[')
            || self.is_keyword_at(next, "as") && self.token_at(next + 1).kind == Kind::Ident;
        let is_label = !self.is_native() || self.is_name_at(start) && is_decorated && !self.is_at(next, "..");
        let kind = if !is_label && self.eat_unit() {
            NodeKind::Empty
        } else if !is_label && (self.starts_terminal() || self.starts_tuple_struct()) {
            NodeKind::Terminal(self.terminal()?)
        } else {
            NodeKind::Labelled(Box::new(self.labelled()?))
        };
        Ok(Node { parent, binding, kind, place: self.since(start) })
    }

    fn labelled(&mut self) -> Parsed<Labelled> {
        let label = self.name("a node")?;
        let name = if self.is_native() && self.eat(".") { Some(self.name("the name of a node")?) } else { None };
        let marks = [("!", NodeMark::Substitution), ("*", NodeMark::Foot), ("+", NodeMark::Anchor)];
        let mark = marks.into_iter().find(|(mark, _)| self.eat(mark)).map(|(_, mark)| mark);
        let constraint = self.constraint()?;
        let features = self.node_features()?;
        let names_value =
            self.is_native() && self.token_at(self.position + 1).kind == Kind::Ident && self.eat_keyword("as");
        let adjoined = names_value.then(|| self.value_name()).transpose()?;
        Ok(Labelled { label, name, mark, constraint, features, adjoined })
    }

    fn constraint(&mut self) -> Parsed<Option<Constraint>> {
        let start = self.position;
        if !self.eat("@") {
            return Ok(None);
        }
        let kinds =
            [("NA", ConstraintKind::Null), ("SA", ConstraintKind::Selective), ("OA", ConstraintKind::Obligatory)];
        let Some(kind) = self.choice(&kinds) else {
            if self.is_native() || self.peek().kind != Kind::Ident {
                return Err(self.expected("`NA`, `SA` or `OA`"));
            }
            let message = format!("the annotation `@{}` is unknown and is ignored", self.take_name().text);
            self.faults.guess(Diagnostic::warning(self.since(start), message).hint("write `@NA`, `@OA` or `@SA`"));
            return Ok(None);
        };
        // After `@OA`, parentheses may instead be the next leaf.
        let lists_trees = self.opens('(') && !self.is_unit_at(self.position) && {
            let inside = self.position + 1;
            self.siblings(inside).all(|position| self.is_name_at(position) || self.is_at(position, ","))
        };
        let trees = (kind == ConstraintKind::Selective || kind == ConstraintKind::Obligatory && lists_trees)
            .then(|| self.group('(', Self::tree_names))
            .transpose()?;
        Ok(Some(Constraint { kind, trees, place: self.since(start) }))
    }

    fn entry(&mut self, weight: Weight) -> Parsed<Entry> {
        let words = self.words()?;
        self.expect(":")?;
        let is_family = self.eat("<");
        let target = self.name(if is_family { "the name of a family" } else { "a tree or a `<family>`" })?;
        if is_family {
            self.expect(">")?;
        }
        let features = self.structure()?;
        let mut nodes = Vec::new();
        while self.is_native() && if nodes.is_empty() { self.eat_keyword("where") } else { self.eat(",") } {
            nodes.push((self.name("the name of a node")?, self.node_features()?));
        }
        Ok(Entry { words, target, is_family, features, nodes, forms: None, weight, turns: self.turns() })
    }

    /// What fills each anchor.
    fn words(&mut self) -> Parsed<Vec<Option<Terminal>>> {
        if !self.is_native() {
            return Ok(vec![Some(self.name_as_word()?)]);
        }
        let mut words = Vec::new();
        while words.is_empty() || self.starts_terminal() || self.starts_tuple_struct() {
            words.push(if self.eat_unit() { None } else { Some(self.terminal()?) });
        }
        Ok(words)
    }

    fn forms(&mut self) -> Vec<Form> {
        let mut forms = Vec::new();
        self.statements(|parser| {
            let weight = parser.tag_weight();
            if !parser.eat_keyword("word") {
                return Err(parser.expected("`word`"));
            }
            let start = parser.position;
            let words = parser.words()?;
            let place = parser.since(start);
            let features = match parser.eat(":") {
                true if !parser.opens('[') => return Err(parser.expected("`[`")),
                true => parser.structure()?,
                false => Structure::new(),
            };
            forms.push(Form { words, features, weight, place });
            parser.end_statement()
        });
        forms
    }
}
