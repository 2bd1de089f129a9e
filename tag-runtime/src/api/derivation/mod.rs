//! One derivation, in the user's own rules or trees.

mod ambiguity;
mod arena;
mod brackets;
mod derived;
mod features;
mod lay_out;
mod layout;
mod step;
mod walk;

use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::{Drain, Vec};
use core::fmt;
use core::hash::{Hash, Hasher};

pub use self::ambiguity::Ambiguity;
use self::arena::Arena;
pub use self::brackets::Atom;
pub use self::derived::{DerivedNode, DerivedTree};
use self::layout::Layout;
pub use self::step::{Attachment, Operation, Step, Token};
use self::walk::BottomUp;
use super::{Error, Features};
use crate::forest::{Event, Weight};
use crate::input::Sentence;
use crate::limits::{Limits, Meter};
use crate::unify::root_structures;

/// One derivation of the input: a tree of [`Step`]s, each of which uses one of the grammar's rules or trees.
///
/// It displays in brackets, each step as the name of its rule and then its tokens and children. In a TAG the tokens
/// come first, and `@` gives the address at which a child is attached; `@2+1` is a sister after the first child of
/// node 2. A token or name that holds white space, a round or square bracket, a double quote or a backslash is written
/// as a Rust string.
///
/// The derivation of a hand-written automaton is a root, `run`, whose children are the transitions in order.
///
/// Cloning is cheap, and no operation recurses on the depth of the tree.
///
/// ```
/// tag_macros::tag_grammar! {
///     tag English {
///         start S;
///         tree sleeps: S { NP! VP { "sleeps" } };
///         tree kim: NP { "Kim" };
///         tree often: VP { "often" VP* };
///     }
/// }
///
/// let derivation = English::parse("Kim often sleeps")?.only()?;
/// assert_eq!(derivation.to_string(), "(sleeps sleeps (kim@1 Kim) (often@2 often))");
/// assert_eq!(derivation.derived().to_string(), "(S (NP Kim) (VP often (VP sleeps)))");
///
/// let adverbs = derivation.steps().filter(|&step| English::rule(step) == EnglishRule::often);
/// assert_eq!(adverbs.map(|step| step.span()).collect::<Vec<_>>(), [1..3]);
/// # Ok::<(), tag_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Derivation(Arc<Arena>);

/// How much of a derivation is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Full,
    /// No spans and no derived tree, which take most of the time. Actions need neither, but users must not see it.
    Steps,
}

impl Derivation {
    /// `None` if it is past the limit on its size.
    pub(crate) fn decode(sentence: &Arc<Sentence>, events: Vec<Event>, limits: Limits, detail: Detail) -> Option<Self> {
        let mut arena = Arena::decode(sentence, events, limits)?;
        if detail == Detail::Full {
            arena.layout = Layout::of(&arena);
        }
        Some(Self(Arc::new(arena)))
    }

    pub(crate) fn sentence(&self) -> &Sentence {
        &self.0.sentence
    }

    /// The step from which all others hang.
    pub fn root(&self) -> Step<'_> {
        Step { arena: &self.0, entry: 0 }
    }

    /// Every step, each before its children.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = Step<'_>> + Clone {
        (0..self.0.entries.len() as u32).filter_map(|entry| Step::at(&self.0, entry))
    }

    /// The tree that the derivation builds.
    pub fn derived(&self) -> DerivedTree {
        DerivedTree(self.0.clone())
    }

    /// The product of the weights of its rules, trees and words, and for [tagged](crate::Tagged) input of its tags and
    /// heads.
    pub fn weight(&self) -> Weight {
        let sentence = &self.0.sentence;
        let own = Weight::of(self.0.entries.iter().flat_map(|entry| match entry.event {
            Event::Label(label) => sentence.definition.rules.factors(label),
            Event::Read(read) => [sentence.weight(read), 1.0],
        }));
        let Some(tags) = &sentence.tags else { return own };
        own.times(Weight::of(self.dependencies().flat_map(|Dependency { head, dependent, step }| {
            step.tokens().flat_map(move |token| {
                let head = if token.position() == dependent.position() { head } else { Some(dependent) };
                tags.factors(token.position(), step.rule().index(), head.map(Token::position))
            })
        })))
    }

    /// The features of the root of the derived tree, the start features included.
    ///
    /// There is one structure for each distinct result that some choice of entries and word forms gives: at least
    /// one, and usually only one. They are in the order of their text. Without features it is the empty structure,
    /// as it is for a [piece](crate::Parser::pieces_tagged).
    ///
    /// # Errors
    /// A limit; or its clash, if the parser [was told not to check](crate::Parser::set_features) features.
    pub fn features(&self) -> Result<Vec<Features>, Error> {
        let Arena { sentence, limits, .. } = &*self.0;
        let (Some(tables), false) = (&sentence.definition.features, self.0.is_piece()) else {
            return Ok([Features::empty()].into());
        };
        let structures = root_structures(&self.0.events(), sentence, &mut Meter::new(limits, None))
            .map_err(|fault| Error::unification(sentence, fault, limits))?;
        let mut all: Vec<_> = structures.iter().map(|graph| Features::new(tables, graph)).collect();
        all.sort_by_cached_key(ToString::to_string);
        Ok(all)
    }

    /// Computes a value from the bottom up. `combine` gets each step and the values of its children, in order.
    pub fn fold<'a, T>(&'a self, mut combine: impl FnMut(Step<'a>, Drain<'_, T>) -> T) -> T {
        let mut values = Vec::new();
        let mut entries = BottomUp::new(&self.0);
        for step in core::iter::from_fn(|| entries.next(|_| true)).filter_map(|entry| Step::at(&self.0, entry)) {
            let first = values.len() - step.children().count();
            let value = combine(step, values.drain(first..));
            values.push(value);
        }
        values.pop().expect("a derivation has a root")
    }

    /// For each step that has an [`anchor`](Step::anchor), what it depends on; in the order of those anchors.
    ///
    /// On [tagged](crate::Tagged) input, the trees that are stacked at one node all depend on that node's tree: what
    /// adjoins at the root of an auxiliary tree has the same head as that tree.
    pub fn dependencies(&self) -> impl ExactSizeIterator<Item = Dependency<'_>> {
        let Arena { entries, sentence, .. } = &*self.0;
        // For each step, its own head and that of its children.
        let mut heads = alloc::vec![[None; 2]; entries.len()];
        let mut dependencies = Vec::new();
        for step in self.steps() {
            let head = step.parent().and_then(|parent| {
                let [slot, above] = [step, parent].map(|step| entries[step.entry as usize].slot);
                let is_stacked = sentence.tags.is_some() && slot.adjunction && slot.node == 0 && above.adjunction;
                heads[parent.entry as usize][usize::from(!is_stacked)]
            });
            let anchor = step.anchor();
            heads[step.entry as usize] = [head, anchor.or(head)];
            dependencies.extend(anchor.map(|dependent| Dependency { head, dependent, step }));
        }
        dependencies.sort_unstable_by_key(|dependency| dependency.dependent.position());
        dependencies.into_iter()
    }
}

/// Derivations are equal if they are of one grammar and use its rules in the same way on tokens with the same text.
impl PartialEq for Derivation {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&*self.0, &*other.0);
        ours.sentence.definition == theirs.sentence.definition
            && ours.entries.len() == theirs.entries.len()
            && ours.entries.iter().zip(&theirs.entries).all(|(our, their)| {
                our.key() == their.key()
                    && !matches!(our.event, Event::Read(read) if ours.sentence.text_as(read) != theirs.sentence.text_as(read))
            })
    }
}

impl Eq for Derivation {}

impl Hash for Derivation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.entries.iter().for_each(|entry| entry.key().hash(state));
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The link from the anchor of one step to that of the nearest step above it that has one.
#[derive(Clone, Copy, Debug)]
pub struct Dependency<'a> {
    head: Option<Token<'a>>,
    dependent: Token<'a>,
    step: Step<'a>,
}

impl<'a> Dependency<'a> {
    /// The anchor that is depended on, unless no step above has one.
    pub fn head(self) -> Option<Token<'a>> {
        self.head
    }

    /// The anchor that depends.
    pub fn dependent(self) -> Token<'a> {
        self.dependent
    }

    /// The step of the dependent, whose [`attachment`](Step::attachment) tells an argument from a modifier.
    pub fn step(self) -> Step<'a> {
        self.step
    }
}
