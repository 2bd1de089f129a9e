//! What a derivation, or the pieces of a sentence, say of each token.

use std::fmt::{self, Display};

use tag_runtime::__private::Atom;
use tag_runtime::{Derivation, Operation};

use super::batches::Job;
use super::read::Token;
use super::tags::Tag;

pub struct Analysis<'a> {
    /// Minus the natural logarithm of the weight.
    pub cost: f64,
    /// From left to right. A whole derivation is the only one.
    pub pieces: Vec<Derivation>,
    pub is_whole: bool,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub token: &'a Token,
    /// The number of a token, from 1, or 0 for the root.
    pub head: usize,
    pub relation: Relation,
    /// `None` only for a lone token whose tags were all dropped.
    pub tag: Option<&'a Tag>,
}

/// How a token is joined to its head.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// It has none.
    Top,
    /// It has none, and is in no derivation either.
    Lone,
    Attached(Operation),
    /// It is a further token of its head's tree.
    Partner,
}

/// The likeliest of a token's tags that pass a test, and the first of equals.
fn likeliest(token: &Token, passes: impl Fn(&Tag) -> bool) -> Option<(&Tag, f64)> {
    let tags = token.tags.iter().map(|(tag, probability)| (&**tag, *probability));
    tags.filter(|(tag, _)| passes(tag)).min_by(|(_, first), (_, second)| second.total_cmp(first))
}

impl<'a> Analysis<'a> {
    pub fn of(job: &'a Job, derivation: Derivation) -> Self {
        Self { is_whole: true, ..Self::of_pieces(job, vec![derivation]) }
    }

    /// A token that is in none of the pieces keeps its likeliest tag, and pays for it.
    pub fn of_pieces(job: &'a Job, pieces: Vec<Derivation>) -> Self {
        let lone = |token| Row { token, head: 0, relation: Relation::Lone, tag: None };
        let mut rows: Vec<_> = job.sentence.tokens.iter().map(lone).collect();
        for dependency in pieces.iter().flat_map(Derivation::dependencies) {
            let (step, anchor) = (dependency.step(), dependency.dependent().position());
            for position in step.tokens().map(|token| token.position()) {
                let row = &mut rows[position];
                (row.head, row.relation) = match dependency.head().zip(step.attachment()) {
                    _ if position != anchor => (anchor + 1, Relation::Partner),
                    Some((head, attachment)) => (head.position() + 1, Relation::Attached(attachment.operation())),
                    None => (0, Relation::Top),
                };
                let is_used = |tag: &Tag| job.inventory.index(tag) == Some(step.rule().index());
                row.tag = likeliest(row.token, is_used).map(|(tag, _)| tag);
            }
        }
        let mut cost = pieces.iter().fold(0.0, |cost, piece| cost - piece.weight().ln());
        for row in rows.iter_mut().filter(|row| row.relation == Relation::Lone) {
            if let Some((tag, probability)) = likeliest(row.token, |_| true) {
                (row.tag, cost) = (Some(tag), cost - probability.ln());
            }
        }
        Self { cost, pieces, is_whole: false, rows }
    }

    /// How many tokens have no head.
    pub fn tops(&self) -> usize {
        self.rows.iter().filter(|row| row.head == 0).count()
    }

    /// The label of the node above each token, unless it is a lone one.
    pub fn categories(&self) -> Vec<Option<String>> {
        let mut categories = vec![None; self.rows.len()];
        for tree in self.pieces.iter().map(Derivation::derived) {
            for (token, above) in tree.nodes().filter_map(|node| node.token().zip(node.parent())) {
                categories[token.position()] = Some(above.label().to_owned());
            }
        }
        categories
    }

    /// The derived tree. Pieces stand under a node with the label `top`, and a lone token under one with `X`.
    pub fn derived<'b>(&'b self, top: &'b str) -> impl Display {
        Derived { analysis: self, top }
    }
}

struct Derived<'b, 'a> {
    analysis: &'b Analysis<'a>,
    top: &'b str,
}

impl Display for Derived<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Analysis { pieces, is_whole, rows, .. } = self.analysis;
        if *is_whole {
            return pieces[0].derived().fmt(f);
        }
        let mut pieces = pieces.iter().peekable();
        write!(f, "({}", Atom(self.top))?;
        for (position, row) in rows.iter().enumerate() {
            if let Some(piece) = pieces.next_if(|piece| piece.root().span().start == position) {
                write!(f, " {}", piece.derived())?;
            } else if row.relation == Relation::Lone {
                write!(f, " (X {})", Atom(&row.token.word))?;
            }
        }
        f.write_str(")")
    }
}
