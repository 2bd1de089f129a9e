//! What a tagger says of each token: the trees that it may anchor, and the heads that it may have.

use alloc::vec::Vec;
use core::ops::Range;

/// A place in [`Tags::guesses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GuessId(pub(crate) u32);

/// A tree or a head, and its weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guess {
    /// The index of the tree; or the position of the head, which for the root is the number of tokens.
    pub(crate) value: u32,
    pub(crate) weight: f64,
}

#[derive(Clone, Debug)]
struct Guesses {
    trees: Range<u32>,
    /// `None` if any head will do, at a weight of one.
    heads: Option<Range<u32>>,
}

/// No token has a value twice, and every weight is finite and above zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tags {
    guesses: Vec<Guess>,
    tokens: Vec<Guesses>,
    /// Whether derivations are pieces of the input, whose top tokens have no head.
    pub(crate) in_pieces: bool,
}

impl Tags {
    /// Adds a token. Weights must be finite and not negative. `latest` is scratch memory with a place for each value.
    pub(crate) fn push(
        &mut self,
        trees: impl Iterator<Item = Guess>,
        heads: Option<impl Iterator<Item = Guess>>,
        latest: &mut [u32],
    ) {
        let guesses = Guesses { trees: self.add(trees, latest), heads: heads.map(|heads| self.add(heads, latest)) };
        self.tokens.push(guesses);
    }

    /// Keeps the heaviest guess at each value, unless it weighs nothing. They stay in their order, so that a tie falls
    /// in the same way however the trees are numbered.
    fn add(&mut self, guesses: impl Iterator<Item = Guess>, latest: &mut [u32]) -> Range<u32> {
        let start = self.guesses.len() as u32;
        for guess in guesses.filter(|guess| guess.weight > 0.0) {
            let place = &mut latest[guess.value as usize];
            match self.guesses.get_mut(*place as usize).filter(|known| *place >= start && known.value == guess.value) {
                Some(known) => known.weight = known.weight.max(guess.weight),
                None => {
                    *place = self.guesses.len() as u32;
                    self.guesses.push(guess);
                }
            }
        }
        start..self.guesses.len() as u32
    }

    #[inline]
    pub(crate) fn weight(&self, GuessId(guess): GuessId) -> f64 {
        self.guesses[guess as usize].weight
    }

    fn among(&self, range: &Range<u32>) -> impl Iterator<Item = (GuessId, Guess)> + Clone + use<'_> {
        range.clone().map(|guess| (GuessId(guess), self.guesses[guess as usize]))
    }

    pub(crate) fn trees(&self, position: usize) -> impl Iterator<Item = (GuessId, Guess)> + Clone {
        self.among(&self.tokens[position].trees)
    }

    /// `None` if any head will do.
    pub(crate) fn heads(&self, position: usize) -> Option<impl Iterator<Item = (GuessId, Guess)> + Clone> {
        self.tokens[position].heads.as_ref().map(|heads| self.among(heads))
    }

    /// Whether any token lists its heads.
    pub(crate) fn has_heads(&self) -> bool {
        self.tokens.iter().any(|token| token.heads.is_some())
    }

    /// What a token weighs with this tree, and with this head.
    pub(crate) fn factors(&self, position: usize, tree: usize, head: Option<usize>) -> [f64; 2] {
        let weight = |range, value: usize| {
            let mut guesses = self.among(range).map(|(_, guess)| guess);
            guesses.find(|guess| guess.value as usize == value).expect("a derivation keeps to the tags").weight
        };
        let Guesses { trees, heads } = &self.tokens[position];
        let heads = heads.as_ref().filter(|_| head.is_some() || !self.in_pieces);
        [weight(trees, tree), heads.map_or(1.0, |heads| weight(heads, head.unwrap_or(self.tokens.len())))]
    }
}
