//! All the derivations of one input, shared.

mod shared;

use alloc::sync::Arc;
use core::fmt;
use core::iter::FusedIterator;

pub use self::shared::{Alternative, Choice, Piece, Semiring};
use super::derivation::Detail;
use super::error::Cause;
use super::{Ambiguity, Derivation, Error};
use crate::forest::{Count, Graph, Node, Order, Ranking, Weight, Weighted};
use crate::input::Sentence;
use crate::limits::{Limit, Limits};

/// All the derivations of one input, in polynomial space. There is at least one, and there may be infinitely many.
///
/// It owns a copy of the input's text, so it has no lifetime.
///
/// ```
/// tag_macros::tag_grammar! {
///     lig Sum {
///         start E;
///         E -> #[name(one)] '1' | #[name(add)] #[weight(0.5)] E '+' E;
///     }
/// }
///
/// let forest = Sum::parse("1+1+1")?;
/// assert_eq!(forest.count(), 2);
/// assert_eq!(forest.best()?.weight().to_f64(), 0.25);
/// assert_eq!(forest.total_weight()?.to_f64(), 0.5);
/// for derivation in forest.derivations() {
///     assert_eq!(derivation?.steps().count(), 5);
/// }
/// assert!(forest.only().is_err());
/// # Ok::<(), tag_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Forest {
    pub(crate) graph: Graph,
    pub(crate) sentence: Arc<Sentence>,
    pub(crate) limits: Limits,
}

impl Forest {
    pub(crate) fn new(graph: Graph, sentence: Sentence, limits: Limits) -> Self {
        Self { graph, sentence: Arc::new(sentence), limits }
    }

    /// How many derivations there are. It takes one pass over the forest.
    pub fn count(&self) -> Count {
        Count::of(&self.graph)
    }

    /// Whether there is more than one derivation.
    pub fn is_ambiguous(&self) -> bool {
        self.graph.is_ambiguous()
    }

    /// The one derivation of an unambiguous input.
    ///
    /// # Errors
    /// If there are several, an error that shows two of them and where they part.
    pub fn only(&self) -> Result<Derivation, Error> {
        let mut derivations = self.list(Order::Size, 2);
        let first = derivations.first()?;
        let Some(second) = self.is_ambiguous().then(|| derivations.next()).flatten() else { return Ok(first) };
        let ambiguity = Ambiguity::between(first, second?);
        Err(Error::new(&self.sentence, ambiguity.span().start, Cause::Ambiguous(ambiguity)))
    }

    /// The derivation of greatest weight: the first of [`ranked`](Self::ranked).
    ///
    /// # Errors
    /// If a cycle raises the weight, so that none is the greatest, or if the derivation is past its limit on size.
    pub fn best(&self) -> Result<Derivation, Error> {
        self.list(Order::Weight, 1).first()
    }

    /// The derivations, lazily, those with the fewest rules first. Each comes in its turn, even if there are
    /// infinitely many.
    pub fn derivations(&self) -> Derivations<'_> {
        self.list(Order::Size, self.limits.derivations())
    }

    /// The derivations, lazily, the heaviest first; `take(k)` gives the k best.
    ///
    /// Among equal weights, those with the fewest rules come first. Further ties fall in an order that is the same
    /// on every run, but depends on the strategy. Weights are compared as sums of logarithms, each rounded to 2^-44.
    pub fn ranked(&self) -> Derivations<'_> {
        self.list(Order::Weight, self.limits.derivations())
    }

    /// [`Self::best`], for actions alone.
    pub(crate) fn best_steps(&self) -> Result<Derivation, Error> {
        Derivations { detail: Detail::Steps, ..self.list(Order::Weight, 1) }.first()
    }

    fn list(&self, order: Order, most: usize) -> Derivations<'_> {
        Derivations { forest: self, state: State::Unstarted(order), listed: 0, most, detail: Detail::Full }
    }

    /// The sum of the weights of all the derivations.
    ///
    /// # Errors
    /// If there are infinitely many.
    pub fn total_weight(&self) -> Result<Weight, Error> {
        self.acyclic_order().map(|order| self.weighted().total(order))
    }

    /// The nodes, each after its children.
    fn acyclic_order(&self) -> Result<&[Node], Error> {
        if self.graph.is_cyclic() { Err(self.error(Cause::EndlessSum)) } else { Ok(self.graph.order()) }
    }

    fn weighted(&self) -> Weighted<'_> {
        Weighted { graph: &self.graph, sentence: &self.sentence }
    }

    fn error(&self, cause: Cause) -> Error {
        Error::new(&self.sentence, self.sentence.len(), cause)
    }

    fn exceeded(&self, limit: Limit) -> Error {
        self.error(Cause::Limit { limit, limits: self.limits })
    }
}

impl fmt::Debug for Forest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("tokens", &self.sentence.len()).field("count", &self.count()).finish()
    }
}

/// An iterator over the derivations of a [`Forest`].
///
/// It ends after an error: one of the [`Limits`], or for [`Forest::ranked`] a cycle that raises the weight.
pub struct Derivations<'a> {
    forest: &'a Forest,
    state: State<'a>,
    listed: u32,
    most: usize,
    detail: Detail,
}

enum State<'a> {
    Unstarted(Order),
    Listing(Ranking<'a>),
    Ended,
}

impl Derivations<'_> {
    fn first(&mut self) -> Result<Derivation, Error> {
        self.next().expect("a forest has a derivation")
    }

    fn try_next(&mut self) -> Result<Option<Derivation>, Error> {
        let forest = self.forest;
        let mut ranking = match core::mem::replace(&mut self.state, State::Ended) {
            State::Unstarted(order) => Ranking::new(forest.weighted(), order, &forest.limits)
                .ok_or_else(|| forest.error(Cause::RisingCycle))?,
            State::Listing(ranking) => ranking,
            State::Ended => return Ok(None),
        };
        if self.listed > 0 && !ranking.advance().map_err(|limit| forest.exceeded(limit))? {
            return Ok(None);
        } else if self.listed as usize >= self.most {
            return Err(forest.exceeded(Limit::Derivations));
        }
        let derivation = ranking
            .events(self.listed)
            .and_then(|events| Derivation::decode(&forest.sentence, events, forest.limits, self.detail));
        let derivation = derivation.ok_or_else(|| forest.exceeded(Limit::DerivationSize))?;
        (self.state, self.listed) = (State::Listing(ranking), self.listed + 1);
        Ok(Some(derivation))
    }
}

impl Iterator for Derivations<'_> {
    type Item = Result<Derivation, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().transpose()
    }
}

impl FusedIterator for Derivations<'_> {}

impl fmt::Debug for Derivations<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivations").field("listed", &self.listed).finish_non_exhaustive()
    }
}
