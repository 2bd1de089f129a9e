//! The engines, each of which runs some tables on tokens and knows no other.
//!
//! Two tabulators, `left` and `right`, serve every strategy, on the one `tabulation`. The fast paths, `direct` and
//! `chart`, give the same derivations.

pub(crate) mod chart;
pub(crate) mod direct;
mod filter;
mod inference;
pub(crate) mod left;
pub(crate) mod right;
mod store;
mod tabulation;
mod trace;

use alloc::vec::Vec;

pub use self::filter::Filter;
pub(crate) use self::filter::{Occurrences, Sight};
pub use self::tabulation::{Known, Tabulator};
pub use self::trace::{TracedItem, TracedList, TracedSpan};
use crate::forest::Graph;
use crate::input::{Sentence, Tokens, ones};
use crate::tables::{Field, Machines, Terminal};

/// One input, with its grammar.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) tokens: &'a Tokens,
    pub(crate) sentence: &'a Sentence,
}

impl<'a> Input<'a> {
    pub(crate) fn machines(self) -> &'a Machines {
        &self.sentence.definition.machines
    }

    /// Whether the last token matches no terminal. Reading stops at such a token.
    pub(crate) fn ends_in_unknown_token(self) -> bool {
        self.tokens.len().checked_sub(1).is_some_and(|last| self.tokens.is_unknown(last))
    }
}

/// What a caller wants to know of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Verdict,
    Forest,
    /// A forest that has the best derivation, and may lack all others.
    Best,
}

/// What an engine found.
pub(crate) enum Outcome {
    /// With a forest, unless only the verdict was asked for.
    Accepted(Option<Graph>),
    /// With the place of the error, if the engine came by it cheaply.
    Rejected(Option<Rejection>),
    GaveUp,
}

/// The place of an error.
pub(crate) struct Rejection {
    pub(crate) position: usize,
    /// Sorted, and so with [`Terminal::END`] first if the input could have ended there.
    pub(crate) expected: Vec<Terminal>,
}

impl Rejection {
    /// Where a run stopped that could have read `readable`, and could have ended if it `accepts`.
    pub(crate) fn of_column(position: usize, readable: &[Terminal], accepts: bool) -> Self {
        Self::new(position, [readable, if accepts { &[Terminal::END] } else { &[] }].concat())
    }

    /// The terminals may come in any order, and more than once.
    pub(crate) fn new(position: usize, expected: Vec<Terminal>) -> Self {
        Self { position, expected: distinct(expected) }
    }
}

/// Some ids in order, each once. A bit set is quicker than sorting, and far less code to link.
fn distinct<T: Field>(mut ids: Vec<T>) -> Vec<T> {
    let mut bits = alloc::vec![0u64; ids.iter().map(|id| id.encode() as usize / 64 + 1).max().unwrap_or(0)];
    for id in ids.drain(..).map(T::encode) {
        bits[id as usize / 64] |= 1 << (id % 64);
    }
    for (index, &word) in bits.iter().enumerate() {
        ones(word).for_each(|bit| ids.push(T::decode((64 * index + bit) as u32)));
    }
    ids
}
