//! Walks and folds over a forest that do not unpack it.

use alloc::vec::Vec;
use core::fmt;

use super::Forest;
use crate::api::{Error, Rule, Token};
use crate::forest::{Edge, Kind, Node, Part};

/// A way to sum over all the derivations of a [`Forest`] without listing them.
///
/// [`Forest::fold`] gives the sum, over the derivations, of the product of the values of their rules and tokens.
/// It groups and orders the terms as it likes, so `plus` and `times` must both be associative and commutative, and
/// `times` must distribute over `plus`.
///
/// ```
/// use tag_runtime::{Rule, Semiring};
///
/// /// The most rules that any derivation uses.
/// struct Longest;
///
/// impl Semiring for Longest {
///     type Value = usize;
///
///     fn one(&mut self) -> usize { 0 }
///     fn rule(&mut self, _: Rule<'_>) -> usize { 1 }
///     fn times(&mut self, left: &usize, right: &usize) -> usize { left + right }
///     fn plus(&mut self, left: usize, right: usize) -> usize { left.max(right) }
/// }
///
/// tag_macros::tag_grammar! {
///     lig Run { start S; S -> 'a' S | 'a' 'a' S | (); }
/// }
///
/// assert_eq!(Run::parse(&"a".repeat(200))?.fold(&mut Longest)?, 201);
/// # Ok::<(), tag_runtime::Error>(())
/// ```
pub trait Semiring {
    /// What is summed.
    type Value;

    /// The product of nothing.
    fn one(&mut self) -> Self::Value;

    /// The value of one use of a rule or tree.
    fn rule(&mut self, rule: Rule<'_>) -> Self::Value;

    /// The value of a token. By default it is [`one`](Self::one).
    fn token(&mut self, token: Token<'_>) -> Self::Value {
        let _ = token;
        self.one()
    }

    /// Joins two parts of the same derivations.
    fn times(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// Joins two alternatives.
    fn plus(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;
}

/// A point in a [`Forest`] at which a derivation takes one of some [`Alternative`]s.
///
/// Start at [`Forest::root`], take one alternative, and do the same at every choice among its pieces: the rules and
/// tokens met are those of one derivation, and each derivation comes about in exactly one way. That is all that is
/// promised. How pieces are grouped and ordered depends on the strategy, and may change in any release.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    forest: &'a Forest,
    node: Node,
}

/// One way to go on at a [`Choice`].
#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    forest: &'a Forest,
    edge: Edge,
}

/// Something that an [`Alternative`] adds to a derivation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Piece<'a> {
    /// One use of a rule or tree.
    Rule(Rule<'a>),
    /// A token of the input.
    Token(Token<'a>),
    /// A further choice, which other alternatives may share.
    Choice(Choice<'a>),
}

impl Forest {
    /// The choice at which every derivation starts.
    pub fn root(&self) -> Choice<'_> {
        Choice { forest: self, node: self.graph.root() }
    }

    /// Every choice once, the root last. Each comes after those among its pieces, unless they lie on a cycle.
    pub fn choices(&self) -> impl DoubleEndedIterator<Item = Choice<'_>> + ExactSizeIterator {
        self.graph.order().iter().map(|&node| Choice { forest: self, node })
    }

    /// Sums over all the derivations, in one pass over the forest.
    ///
    /// # Errors
    /// If there are infinitely many.
    pub fn fold<S: Semiring>(&self, semiring: &mut S) -> Result<S::Value, Error> {
        let order = self.acyclic_order()?;
        let mut values: Vec<Option<S::Value>> = order.iter().map(|_| None).collect();
        for &node in order {
            let mut sum = None;
            for edge in self.graph.edges(node) {
                let leaves = edge.map(|part| match self.piece(part) {
                    Some(Piece::Rule(rule)) => Some(semiring.rule(rule)),
                    Some(Piece::Token(token)) => Some(semiring.token(token)),
                    Some(Piece::Choice(_)) => None,
                    None => Some(semiring.one()),
                });
                let [left, right] = [0, 1].map(|side| {
                    let value = edge[side].child().map_or(&leaves[side], |child| &values[child.index()]);
                    value.as_ref().expect("children come first")
                });
                let product = semiring.times(left, right);
                sum = Some(match sum {
                    Some(sum) => semiring.plus(sum, product),
                    None => product,
                });
            }
            values[node.index()] = sum;
        }
        Ok(values.swap_remove(self.graph.root().index()).expect("a forest has a derivation"))
    }

    fn piece(&self, part: Part) -> Option<Piece<'_>> {
        let definition = &*self.sentence.definition;
        match part.kind() {
            Kind::Node(node) | Kind::Filler(node) => Some(Piece::Choice(Choice { forest: self, node })),
            Kind::Label(label) => definition.rules.is_written(label).then(|| Piece::Rule(Rule::of(definition, label))),
            Kind::Read(read) => Some(Piece::Token(Token::new(&self.sentence, self.graph.reads[read]))),
            Kind::Hole | Kind::Nothing | Kind::Guess(_) => None,
        }
    }
}

impl<'a> Choice<'a> {
    /// A number below that of the forest's choices, which no other of them has.
    pub fn index(self) -> usize {
        self.node.index()
    }

    /// The ways to go on. There is at least one.
    pub fn alternatives(self) -> impl ExactSizeIterator<Item = Alternative<'a>> {
        self.forest.graph.edges(self.node).iter().map(move |&edge| Alternative { forest: self.forest, edge })
    }
}

impl<'a> Alternative<'a> {
    /// What it adds to a derivation.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a>> {
        self.edge.into_iter().filter_map(|part| self.forest.piece(part))
    }
}

impl fmt::Debug for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Choice").field(&self.index()).finish()
    }
}

impl fmt::Debug for Alternative<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.pieces()).finish()
    }
}
