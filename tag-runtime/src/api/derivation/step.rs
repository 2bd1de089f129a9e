//! The nodes of a derivation tree, and its tokens.

use core::fmt;
use core::ops::Range;

use super::arena::{Arena, Entry, NONE};
use super::brackets::{self, Atom};
use super::layout::widen;
use crate::api::{Address, Rule};
use crate::forest::Event;
use crate::input::{Read, Sentence};
use crate::tables::NodeKind;

/// A token of the input. It displays as its text.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    sentence: &'a Sentence,
    read: Read,
}

impl<'a> Token<'a> {
    pub(crate) fn new(sentence: &'a Sentence, read: Read) -> Self {
        Self { sentence, read }
    }

    pub(super) fn at(arena: &'a Arena, entry: u32) -> Option<Self> {
        match arena.entries[entry as usize].event {
            Event::Read(read) => Some(Self::new(&arena.sentence, read)),
            Event::Label(_) => None,
        }
    }

    /// Its index in the input, from zero.
    pub fn position(self) -> usize {
        self.read.position as usize
    }

    /// Its text. For a token of the user's own type, this is the text of the pattern that matched it.
    pub fn text(self) -> &'a str {
        self.sentence.text_as(self.read)
    }

    /// Its bytes, if the input was one text.
    pub fn byte_span(self) -> Option<Range<usize>> {
        self.sentence.bytes(self.position()..self.position() + 1)
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token").field("position", &self.position()).field("text", &self.text()).finish()
    }
}

/// How a step is joined to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// An initial tree fills a substitution site, or a rule of a LIG rewrites a nonterminal.
    Substitution,
    /// An auxiliary tree adjoins at a node.
    Adjunction,
    /// The children of a sister tree's root go among those of a node.
    SisterAdjunction,
}

/// How and where a step is joined to its parent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Attachment {
    operation: Operation,
    address: Address,
    gap: Option<usize>,
}

impl Attachment {
    /// Whether it is substituted or adjoined.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The node of the parent's tree or rule. All that a repetition or group matches has the one address.
    pub fn address(&self) -> &Address {
        &self.address
    }

    /// For a sister tree, how many of that node's own children stand before it.
    pub fn gap(&self) -> Option<usize> {
        self.gap
    }
}

/// One use of a rule or elementary tree in a [`Derivation`](crate::Derivation). It displays as its part of it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub(super) arena: &'a Arena,
    pub(super) entry: u32,
}

impl<'a> Step<'a> {
    pub(super) fn at(arena: &'a Arena, entry: u32) -> Option<Self> {
        let is_rule = matches!(arena.entries[entry as usize].event, Event::Label(_));
        (is_rule && !arena.is_helper(entry)).then_some(Self { arena, entry })
    }

    fn data(self) -> &'a Entry {
        &self.arena.entries[self.entry as usize]
    }

    /// The rule or tree that it uses.
    pub fn rule(self) -> Rule<'a> {
        Rule::of(&self.arena.sentence.definition, self.arena.label(self.entry))
    }

    /// The step to which it is attached, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        let entry = self.arena.layout.owners[self.entry as usize].entry;
        (entry != NONE).then_some(Self { entry, ..self })
    }

    /// The steps attached to it, in the order of their addresses. A sister comes where it stands among the nodes.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.arena.shown_children(self.entry).filter_map(|entry| Self::at(self.arena, entry))
    }

    /// How and where it is attached. The root and the transitions of a run have no such place.
    pub fn attachment(self) -> Option<Attachment> {
        let parent = self.parent().filter(|_| !self.arena.sentence.definition.rules.transitions)?;
        let (node, adjunction) = (self.arena.layout.owners[self.entry as usize].site, self.data().slot.adjunction);
        let nodes = self.arena.nodes(parent.entry);
        let gap =
            self.arena.sentence.definition.rules.is_sister(self.arena.label(self.entry)).then(|| nodes.rank(node));
        let operation = match gap {
            Some(_) => Operation::SisterAdjunction,
            None if adjunction => Operation::Adjunction,
            None => Operation::Substitution,
        };
        Some(Attachment { operation, address: Address::of(nodes, node), gap })
    }

    /// The tokens at the terminals and anchors of its own rule, from left to right.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> + Clone {
        self.arena.shown_children(self.entry).filter_map(|entry| Token::at(self.arena, entry))
    }

    /// The token at its first anchor that is not empty, or else the first of its [`tokens`](Self::tokens).
    pub fn anchor(self) -> Option<Token<'a>> {
        let Self { arena, entry } = self;
        let is_anchor =
            |child: &u32| arena.nodes(entry).kind(arena.entries[*child as usize].slot.node) == NodeKind::Anchor;
        let anchors = arena.sentence.definition.rules.trees.then(|| arena.children(entry).filter(is_anchor));
        anchors.into_iter().flatten().find_map(|child| Token::at(arena, child)).or_else(|| self.tokens().next())
    }

    /// The positions of the tokens that it and the steps below it derive, and of those in its [`gap`](Self::gap).
    pub fn span(self) -> Range<usize> {
        widen(&self.arena.layout.spans[self.entry as usize])
    }

    /// For an auxiliary tree, the positions of the tokens below its foot.
    pub fn gap(self) -> Option<Range<usize>> {
        self.arena.layout.gaps[self.entry as usize].as_ref().map(widen)
    }

    /// The bytes of its [`span`](Self::span), if the input was one text.
    pub fn byte_span(self) -> Option<Range<usize>> {
        self.arena.sentence.bytes(self.span())
    }
}

impl<'a> From<Step<'a>> for Rule<'a> {
    fn from(step: Step<'a>) -> Self {
        step.rule()
    }
}

/// Steps are equal if they are the same node of one derivation.
impl PartialEq for Step<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.arena, other.arena) && self.entry == other.entry
    }
}

impl Eq for Step<'_> {}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arena = self.arena;
        let trees = arena.sentence.definition.rules.trees;
        let token = |entry| Token::at(arena, entry).map(|token| token.text());
        brackets::write(f, self.entry, token, |f, entry, children| {
            let step = Self { arena, entry };
            Atom(step.rule().name()).fmt(f)?;
            children.extend(arena.shown_children(entry));
            if !trees {
                return Ok(());
            }
            children.sort_by_key(|&child| token(child).is_none());
            let Some(Attachment { address, gap, .. }) = step.attachment() else { return Ok(()) };
            write!(f, "@{address}")?;
            gap.map_or(Ok(()), |gap| write!(f, "+{gap}"))
        })
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("rule", &self.rule().name()).field("span", &self.span()).finish_non_exhaustive()
    }
}
