//! The notation of XTAG's equations and templates.

use crate::diagnostic::Diagnostic;
use crate::model::{Equation, NodeRef, Origin, Value};
use crate::read::builder::TagBuilder;
use crate::read::sources::Text;

/// One item of a list of equations.
pub(super) enum Clause<'a> {
    Equation(Side<'a>, Right<'a>),
    /// `@name` or `<path> = @name`
    Template {
        under: &'a str,
        name: &'a str,
    },
}

/// `NP_0.b:<agr num>` or `<agr num>`
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) node: Option<&'a str>,
    is_bottom: bool,
    pub(super) features: &'a str,
}

pub(super) enum Right<'a> {
    Side(Side<'a>),
    Atoms(Vec<&'a str>),
}

impl<'a> Clause<'a> {
    /// The nodes that it names.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &'a str> {
        let sides = match self {
            Self::Equation(left, Right::Side(right)) => [left.node, right.node],
            Self::Equation(left, Right::Atoms(_)) => [left.node, None],
            Self::Template { .. } => [None, None],
        };
        sides.into_iter().flatten()
    }
}

impl Side<'_> {
    /// A side without `.t` or `.b` speaks of the top.
    pub(super) fn of(self, node: NodeRef) -> Origin {
        if self.is_bottom { Origin::Bottom(node) } else { Origin::Top(node) }
    }
}

/// The equation with both paths under `prefix`, or nothing if `origin` finds no node for a side.
pub(super) fn equation<'a>(
    tag: &mut TagBuilder,
    (left, right): (Side<'a>, &Right<'a>),
    prefix: &[&str],
    mut origin: impl FnMut(&mut TagBuilder, Side<'a>) -> Option<Origin>,
) -> Option<Equation> {
    let mut path = |tag: &mut TagBuilder, side: Side<'a>| {
        let origin = origin(tag, side)?;
        Some(tag.path(origin, prefix.iter().chain([&side.features]).flat_map(|names| names.split_whitespace())))
    };
    let left = path(tag, left)?;
    let value = match right {
        Right::Side(side) => Value::Path(path(tag, *side)?),
        Right::Atoms(atoms) => tag.atoms(atoms),
    };
    Some(Equation { path: left, value })
}

/// Parses clauses separated by commas or white space. `has_nodes` tells whether each side names a node.
pub(super) fn clauses<'a>(text: Text<'a>, part: &'a str, has_nodes: bool) -> Result<Vec<Clause<'a>>, Diagnostic> {
    let (mut cursor, mut clauses) = (Cursor { text, rest: part.trim_start(), has_nodes }, Vec::new());
    while !cursor.rest.is_empty() {
        if !cursor.eat(',') {
            clauses.push(cursor.clause()?);
        }
    }
    Ok(clauses)
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: Text<'a>,
    /// Never starts with white space.
    rest: &'a str,
    has_nodes: bool,
}

impl<'a> Cursor<'a> {
    fn eat(&mut self, mark: char) -> bool {
        let rest = self.rest.strip_prefix(mark);
        self.rest = rest.map_or(self.rest, str::trim_start);
        rest.is_some()
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = self.rest.split_whitespace().next().unwrap_or(self.rest);
        self.text.error(found, format!("expected {what} in this equation"))
    }

    fn word(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        let ends = |next: char| next.is_whitespace() || matches!(next, ':' | '<' | '>' | '=' | '/' | ',');
        let (word, rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.rest = rest.trim_start();
        Ok(word)
    }

    fn clause(&mut self) -> Result<Clause<'a>, Diagnostic> {
        if !self.has_nodes && self.rest.starts_with('@') {
            return Ok(Clause::Template { under: "", name: self.word("a template")? });
        }
        let left = self.side()?;
        if !self.eat('=') {
            return Err(self.expected("`=`"));
        }
        if !self.has_nodes && self.rest.starts_with('@') {
            return Ok(Clause::Template { under: left.features, name: self.word("a template")? });
        }
        let mut ahead = *self;
        if ahead.rest.starts_with('<') || ahead.word("").is_ok() && ahead.eat(':') {
            return Ok(Clause::Equation(left, Right::Side(self.side()?)));
        }
        let mut atoms = Vec::new();
        while atoms.is_empty() || self.eat('/') {
            atoms.push(self.word("a value")?);
        }
        Ok(Clause::Equation(left, Right::Atoms(atoms)))
    }

    fn side(&mut self) -> Result<Side<'a>, Diagnostic> {
        let (mut node, mut is_bottom) = (None, false);
        if self.has_nodes {
            let name = self.word("the name of a node")?;
            is_bottom = name.ends_with(".b");
            node = name.strip_suffix(".b").or(name.strip_suffix(".t")).or(Some(name));
            if !self.eat(':') {
                return Err(self.expected("`:`"));
            }
        }
        let path = self.rest.strip_prefix('<').and_then(|inside| inside.split_once('>'));
        let (features, rest) =
            path.filter(|(features, _)| !features.contains(['<', '='])).ok_or_else(|| self.expected("a `<path>`"))?;
        self.rest = rest.trim_start();
        Ok(Side { node, is_bottom, features })
    }
}
