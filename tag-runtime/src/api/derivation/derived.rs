//! The tree that a derivation builds.

use alloc::sync::Arc;
use alloc::vec::{Drain, Vec};
use core::fmt;
use core::ops::Range;

use super::arena::{Arena, NONE};
use super::brackets::{self, Atom};
use super::layout::{Derived, widen};
use super::{Step, Token};
use crate::api::Address;
use crate::tables::children;

/// The tree that a [`Derivation`](crate::Derivation) builds: its phrase structure, with the tokens as leaves.
///
/// It displays in brackets, as `(S (NP Kim) (VP sleeps))`, with odd tokens quoted as in a derivation. The alternate
/// form, `{:#}`, adds a LIG's index lists: `(X[p p] a)`. An empty leaf is left out, so its parent may have no children.
///
/// Trees are equal if their branching, labels and tokens are, whatever derivations built them.
#[derive(Clone)]
pub struct DerivedTree(pub(super) Arc<Arena>);

impl DerivedTree {
    /// The node above all others.
    pub fn root(&self) -> DerivedNode<'_> {
        DerivedNode { arena: &self.0, index: 0 }
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = DerivedNode<'_>> + ExactSizeIterator + Clone {
        (0..self.0.layout.derived.len() as u32).map(|index| DerivedNode { arena: &self.0, index })
    }

    /// The leaves from left to right, which are the input.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_>> + Clone {
        self.nodes().filter_map(DerivedNode::token)
    }

    /// Computes a value from the bottom up. `combine` gets each node and the values of its children, in order.
    pub fn fold<'a, T>(&'a self, mut combine: impl FnMut(DerivedNode<'a>, Drain<'_, T>) -> T) -> T {
        let mut values = Vec::new();
        for last in self.nodes() {
            let ending = core::iter::successors(Some(last), |node| node.parent());
            for node in ending.take_while(|node| node.data().end == last.index + 1) {
                let first = values.len() - node.children().count();
                let value = combine(node, values.drain(first..));
                values.push(value);
            }
        }
        values.pop().expect("a tree has a root")
    }
}

impl PartialEq for DerivedTree {
    fn eq(&self, other: &Self) -> bool {
        fn outline(node: DerivedNode<'_>) -> (u32, bool, &str) {
            (node.data().end, node.token().is_some(), node.label())
        }
        self.nodes().map(outline).eq(other.nodes().map(outline))
    }
}

impl Eq for DerivedTree {}

impl fmt::Display for DerivedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Debug for DerivedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// A node of a [`DerivedTree`]. It displays as the tree below it.
#[derive(Clone, Copy)]
pub struct DerivedNode<'a> {
    pub(super) arena: &'a Arena,
    pub(super) index: u32,
}

impl<'a> DerivedNode<'a> {
    fn data(self) -> &'a Derived {
        &self.arena.layout.derived[self.index as usize]
    }

    /// Its nonterminal or node label; for a token, the token's text.
    pub fn label(self) -> &'a str {
        self.token().map_or_else(|| self.arena.nodes(self.data().entry).symbol(self.data().node), Token::text)
    }

    /// The token that it is, if it is one.
    pub fn token(self) -> Option<Token<'a>> {
        Token::at(self.arena, self.data().entry)
    }

    /// The node above it, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        let index = self.data().parent;
        (index != NONE).then_some(Self { index, ..self })
    }

    /// The nodes below it, from left to right.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        children(self.index, |index| self.arena.layout.derived[index as usize].end)
            .map(move |index| Self { index, ..self })
    }

    /// The positions of the tokens below it.
    pub fn span(self) -> Range<usize> {
        widen(&self.data().span)
    }

    /// The bytes of its [`span`](Self::span), if the input was one text.
    pub fn byte_span(self) -> Option<Range<usize>> {
        self.arena.sentence.bytes(self.span())
    }

    /// In a LIG, its index list, from the top down.
    pub fn indices(self) -> impl Iterator<Item = &'a str> + Clone {
        let top_of = |list: u32| self.arena.layout.lists.get(list as usize);
        let names = &self.arena.sentence.definition.rules.indices;
        core::iter::successors(top_of(self.data().list), move |top| top_of(top.below))
            .map(|top| names.get(top.index.index()))
    }

    /// The step whose rule or tree it comes from.
    ///
    /// The node at a substitution site is the root of the tree that was substituted. After an adjunction, the upper
    /// node is the root of the auxiliary tree, and the one at its foot is the node at which it adjoined.
    pub fn step(self) -> Step<'a> {
        let (arena, entry) = (self.arena, self.data().entry);
        Step::at(arena, entry).unwrap_or(Step { arena, entry: arena.layout.owners[entry as usize].entry })
    }

    /// Where it stands in the rule or tree of its [`step`](Self::step). A token has the address of its anchor or leaf.
    pub fn address(self) -> Address {
        Address::of(self.arena.nodes(self.step().entry), self.data().node)
    }
}

/// Nodes are equal if they are the same node of one tree.
impl PartialEq for DerivedNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.arena, other.arena) && self.index == other.index
    }
}

impl Eq for DerivedNode<'_> {}

impl fmt::Display for DerivedNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = |index| Self { index, ..*self };
        brackets::write(
            f,
            self.index,
            |index| at(index).token().map(|token| token.text()),
            |f, index, children| {
                children.extend(at(index).children().map(|child| child.index));
                Atom(at(index).label()).fmt(f)?;
                if !f.alternate() || at(index).data().list == NONE {
                    return Ok(());
                }
                let mut indices: Vec<_> = at(index).indices().collect();
                indices.reverse();
                write!(f, "[{}]", indices.join(" "))
            },
        )
    }
}

impl fmt::Debug for DerivedNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DerivedNode").field("label", &self.label()).field("span", &self.span()).finish_non_exhaustive()
    }
}
