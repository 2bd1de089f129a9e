//! A supertagger's output, as input.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

use super::core::Core;
use super::error::Cause;
use super::{Derivation, Error, ErrorKind, Forest, Parser, ReadsText};
use crate::engine::{self, Goal};
use crate::input::{Guess, Sentence, Tags};
use crate::limits::Limit;
use crate::plan::{Budget, Fault, Misfit, TaggedRunner};
use crate::tables::Definition;

/// A sentence in which each token lists the trees that it may anchor, and perhaps the heads that it may have.
///
/// It is input for a TAG that has the attribute `#[supertags]`. A derivation gives each token one of its trees and one
/// of its heads, and their weights multiply with the grammar's own. A tree is named by its
/// [index](crate::Rule::index), which is also the number of its variant in the grammar's enum of rules.
///
/// Weights need not sum to one. A weight of zero drops its entry, and of a repeated entry the heaviest counts.
///
/// ```
/// use tag_runtime::Tagged;
///
/// tag_macros::tag_grammar! {
///     #[supertags]
///     tag English {
///         start S;
///         tree noun: NP { N+ };
///         tree intransitive: S { NP! VP { V+ } };
///         sister tree adverb: VP { Adv+ };
///     }
/// }
/// use EnglishRule::{adverb, intransitive, noun};
///
/// let mut sentence = Tagged::new();
/// sentence
///     .token("time", [(noun as usize, 0.5), (intransitive as usize, 0.5)])
///     .token("flies", [(noun as usize, 0.75), (intransitive as usize, 0.25)])
///     .token_with_heads("fast", [(adverb as usize, 1.0)], [(Some(1), 0.5), (None, 0.5)]);
///
/// let best = English::parser().best_tagged(&sentence)?;
/// assert_eq!(best.derived().to_string(), "(S (NP (N time)) (VP (V flies) (Adv fast)))");
/// assert_eq!(best.weight().to_f64(), 0.5 * 0.25 * 0.5);
/// # Ok::<(), tag_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tagged {
    text: String,
    trees: Vec<(usize, f64)>,
    heads: Vec<(Option<usize>, f64)>,
    tokens: Vec<TaggedToken>,
}

/// Where the parts of a token lie in a [`Tagged`].
#[derive(Clone, Debug)]
struct TaggedToken {
    text: Range<usize>,
    trees: Range<usize>,
    heads: Option<Range<usize>>,
}

/// Adds to a list, and says where.
fn append<T>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Range<usize> {
    let start = list.len();
    list.extend(more);
    start..list.len()
}

impl Tagged {
    /// A sentence without tokens.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a token that may have any head, at a weight of one.
    pub fn token(&mut self, word: &str, trees: impl IntoIterator<Item = (usize, f64)>) -> &mut Self {
        self.push(word, trees, None)
    }

    /// Adds a token that must have one of these heads: the position of a token, from zero, or `None` for the root.
    ///
    /// The head of a tree's [anchor](crate::Step::anchor) is as [`Derivation::dependencies`] gives it. The head of any
    /// further token of that tree is the anchor, and such a token must list the tree too.
    pub fn token_with_heads(
        &mut self,
        word: &str,
        trees: impl IntoIterator<Item = (usize, f64)>,
        heads: impl IntoIterator<Item = (Option<usize>, f64)>,
    ) -> &mut Self {
        let heads = append(&mut self.heads, heads);
        self.push(word, trees, Some(heads))
    }

    fn push(
        &mut self,
        word: &str,
        trees: impl IntoIterator<Item = (usize, f64)>,
        heads: Option<Range<usize>>,
    ) -> &mut Self {
        let text = self.text.len()..self.text.len() + word.len();
        self.text.push_str(word);
        self.tokens.push(TaggedToken { text, trees: append(&mut self.trees, trees), heads });
        self
    }

    /// The tags of each token, or else the position of the first that has a fault, and that fault.
    fn tags(&self, definition: &Definition) -> Result<Tags, (usize, String)> {
        if definition.machines.tagged.is_none() {
            return Err((0, "tagged input needs a TAG with the attribute `#[supertags]`".into()));
        }
        let (mut tags, length, size) = (Tags::default(), self.tokens.len(), definition.rules.names.len());
        let mut scratch = alloc::vec![0; size.max(length + 1)];
        for (position, token) in self.tokens.iter().enumerate() {
            let (trees, heads) =
                (&self.trees[token.trees.clone()], token.heads.clone().map(|heads| &self.heads[heads]));
            let listed = heads.unwrap_or_default();
            let mut weights = trees.iter().map(|tree| tree.1).chain(listed.iter().map(|head| head.1));
            if let Some(weight) = weights.find(|weight| !(0.0..f64::INFINITY).contains(weight)) {
                return Err((position, format!("the weight {weight} is not a finite number from zero up")));
            } else if let Some((tree, _)) = trees.iter().find(|&&(tree, _)| tree >= size) {
                return Err((position, format!("there is no tree {tree}: the grammar has {size}, counted from zero")));
            } else if let Some(head) = listed.iter().find_map(|(head, _)| head.filter(|&head| head >= length)) {
                return Err((
                    position,
                    format!("there is no head {head}: the input has {length} tokens, counted from zero"),
                ));
            }
            let guess = |value: usize, weight| Guess { value: value as u32, weight };
            let heads = heads.map(|heads| heads.iter().map(|&(head, weight)| guess(head.unwrap_or(length), weight)));
            tags.push(trees.iter().map(|&(tree, weight)| guess(tree, weight)), heads, &mut scratch);
        }
        Ok(tags)
    }
}

impl<G: ReadsText> Parser<G> {
    /// Finds all the derivations of tagged input. [`Forest::ranked`] then gives the k best.
    ///
    /// # Errors
    /// [`ErrorKind::BadTags`]; the limit that was reached; or that no derivation fits. In that case the error is
    /// [placed](Error::is_placed) only if some token fits none of its trees, and nothing is expected.
    pub fn parse_tagged(&mut self, input: &Tagged) -> Result<Forest, Error> {
        self.core().tagged_forest(input, Goal::Forest)
    }

    /// Finds the derivation of greatest weight for tagged input, as [`best`](Self::best) does for any other.
    ///
    /// # Errors
    /// Those of [`parse_tagged`](Self::parse_tagged), or a cycle that raises the weight.
    pub fn best_tagged(&mut self, input: &Tagged) -> Result<Derivation, Error> {
        self.core().tagged_forest(input, Goal::Best)?.best()
    }

    /// Covers tagged input with the fewest pieces, and gives their derivations from left to right.
    ///
    /// A piece is a tree of any category whose sites are all filled, or else a lone token, which has no derivation.
    /// Among the fewest pieces, the fewest lone tokens win, and then the greatest weight. The top token of a piece has
    /// no head and pays for none. An auxiliary tree is a piece only if all its tokens lie on one side of its foot.
    /// Features are ignored.
    ///
    /// # Errors
    /// [`ErrorKind::BadTags`], the limit that was reached, or a cycle that raises the weight.
    pub fn pieces_tagged(&mut self, input: &Tagged) -> Result<Vec<Derivation>, Error> {
        let (graphs, sentence) = self.core().run_tagged(input, true, TaggedRunner::pieces)?;
        let (sentence, limits) = (Arc::new(sentence), self.core().settings.limits);
        graphs.into_iter().map(|graph| Forest { graph, sentence: sentence.clone(), limits }.best()).collect()
    }
}

impl Core {
    fn tagged_forest(&mut self, input: &Tagged, goal: Goal) -> Result<Forest, Error> {
        let unifier = self.runner.unifier();
        let (found, sentence) =
            self.run_tagged(input, false, |runner, input, budget| runner.run(input, goal, unifier, budget))?;
        let (position, message) = match found {
            Ok(graph) => return Ok(Forest::new(graph, sentence, self.settings.limits)),
            Err(Misfit::Token(position)) => {
                (Some(position), format!("{:?} fits none of its tags", sentence.text(position).unwrap_or_default()))
            }
            Err(Misfit::Sentence) => (None, "no derivation fits the tags and heads".into()),
        };
        let is_unknown = position.is_some_and(|position| sentence.lexemes(position).next().is_none());
        let (kind, message) = match is_unknown {
            true => (ErrorKind::UnknownWord, message + ": the word is unknown"),
            false => (ErrorKind::Syntax, message),
        };
        let cause = Cause::Tags { kind, is_placed: position.is_some(), message };
        Err(Error::new(&sentence, position.unwrap_or(sentence.len()), cause))
    }

    /// Reads the input and has `work` done on it. The sentence is given away, so its tags stay with no later input.
    fn run_tagged<T>(
        &mut self,
        input: &Tagged,
        in_pieces: bool,
        work: impl FnOnce(&mut TaggedRunner, engine::Input, Budget) -> Result<T, Fault>,
    ) -> Result<(T, Sentence), Error> {
        let (limits, reader) = (self.settings.limits, self.reset());
        for token in input.tokens.iter().take(reader.room + 1) {
            reader.word(&input.text[token.text.clone()]);
        }
        let sentence = &mut reader.sentence;
        if input.trees.len() + input.heads.len() > limits.items() {
            return Err(Error::limit(sentence, 0, Limit::Items, &limits));
        }
        let mut tags = input.tags(&sentence.definition).map_err(|(position, message)| {
            Error::new(sentence, position, Cause::Tags { kind: ErrorKind::BadTags, is_placed: true, message })
        })?;
        tags.in_pieces = in_pieces;
        sentence.tags = Some(Box::new(tags));

        let memory = self.tagged.take().and_then(|memory| memory.downcast().ok());
        let mut runner: Box<TaggedRunner> = memory.unwrap_or_default();
        let outcome = self.run(|_, input, budget| work(&mut runner, input, budget));
        self.tagged = Some(runner);
        let sentence = self.reader.sentence.take();
        outcome.map(|found| (found, sentence))
    }
}
