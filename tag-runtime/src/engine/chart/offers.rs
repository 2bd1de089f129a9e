//! Which trees each token is offered by those that may depend on it, and at what cost.
//!
//! Every token pays for one tag and one head, so the cheapest of each can count as nothing. No cost is then negative,
//! and a part of a derivation never costs more than the whole.

use alloc::vec::Vec;

use super::rows::Position;
use crate::engine::Input;
use crate::engine::store::{Arena, List, Lists, Map, ids};
use crate::input::{GuessId, Read, Tags};
use crate::limits::{Limit, Meter};
use crate::tables::{Link, Phrase, TaggedTables, penalty};

ids! {
    CandidateId => Candidate;
}

/// One way to use a token: a tag, and a link of that tree.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) token: Position,
    pub(super) tag: GuessId,
    pub(super) link: Link,
    /// That of the tag, the tree and the word.
    cost: f64,
}

/// A candidate with a head.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) candidate: CandidateId,
    /// `None` if the token lists no heads.
    pub(super) head: Option<GuessId>,
    pub(super) cost: f64,
}

#[derive(Clone, Copy)]
struct Head {
    /// The root is at the end of the input.
    position: Position,
    guess: Option<GuessId>,
    cost: f64,
}

#[derive(Default)]
pub(super) struct Offers {
    pub(super) candidates: Vec<Candidate>,
    /// Whether any token lists its heads. If none does, all offers are made to the root, on behalf of everyone.
    pub(super) has_heads: bool,
    /// The number of tokens.
    end: Position,
    /// Numbers the phrases for which something is offered.
    targets: Map<Phrase, ()>,
    /// For each of those, a list for each head.
    by_head: Vec<List<Offer>>,
    lists: Lists<Offer>,
    heads: Vec<Head>,
}

/// Takes the least of some costs off each of them.
fn reduce<T>(all: &mut [T], cost: impl Fn(&mut T) -> &mut f64) {
    let least = all.iter_mut().map(|each| *cost(each)).fold(f64::INFINITY, f64::min);
    all.iter_mut().for_each(|each| *cost(each) -= least);
}

impl Offers {
    pub(super) fn collect(&mut self, input: Input, tables: &TaggedTables, meter: &mut Meter) -> Result<(), Limit> {
        let tags = input.sentence.tags.as_deref().expect("the input is tagged");
        (self.has_heads, self.end) = (tags.has_heads(), input.tokens.len() as Position);
        self.candidates.clear();
        self.targets.clear();
        self.by_head.clear();
        self.lists.truncate(0);
        for token in 0..self.end {
            let CandidateId(first) = CandidateId::next(&self.candidates);
            self.add_candidates(input, tags, tables, token);
            self.find_heads(tags, token);
            for candidate in first..self.candidates.len() as u32 {
                self.add_offers(CandidateId(candidate));
                meter.spend(self.heads.len(), self.held())?;
            }
        }
        Ok(())
    }

    pub(super) fn held(&self) -> usize {
        4 * (self.candidates.len() + self.lists.len()) + self.by_head.len() / 2
    }

    fn add_candidates(&mut self, input: Input, tags: &Tags, tables: &TaggedTables, token: Position) {
        let first = self.candidates.len();
        for (tag, tree) in tags.trees(token as usize) {
            let links = tables.links.row(tree.value as usize);
            self.candidates.extend(links.filter(|link| input.tokens.matches(token as usize, link.terminal)).map(
                |link| {
                    let word = input.sentence.weight(Read { position: token, terminal: link.terminal });
                    let cost = (penalty(tree.weight) + penalty(word)) as f64 + tables.chart.cost(link.label);
                    Candidate { token, tag, link, cost }
                },
            ));
        }
        reduce(&mut self.candidates[first..], |candidate| &mut candidate.cost);
    }

    fn find_heads(&mut self, tags: &Tags, token: Position) {
        self.heads.clear();
        if let Some(listed) = tags.heads(token as usize) {
            let head = |position, guess, weight| Head { position, guess: Some(guess), cost: penalty(weight) as f64 };
            self.heads.extend(listed.map(|(id, guess)| head(guess.value, id, guess.weight)));
        } else {
            let positions = if self.has_heads { 0 } else { self.end }..=self.end;
            self.heads.extend(positions.map(|position| Head { position, guess: None, cost: 0.0 }));
        }
        self.heads.retain(|head| head.position != token);
        // The top of a piece pays for no head.
        if !tags.in_pieces {
            reduce(&mut self.heads, |head| &mut head.cost);
        }
    }

    fn add_offers(&mut self, candidate: CandidateId) {
        let (Candidate { link, cost, .. }, width) = (self.candidates[candidate], self.end as usize + 1);
        let (target, is_new) = self.targets.entry(link.target, || ());
        if is_new {
            self.by_head.resize((target + 1) * width, List::EMPTY);
        }
        for head in &self.heads {
            let offer = Offer { candidate, head: head.guess, cost: cost + head.cost };
            self.lists.push(&mut self.by_head[target * width + head.position as usize], offer);
        }
    }

    /// What a token, or the root, is offered for a phrase.
    pub(super) fn to(&self, head: Position, phrase: Phrase) -> impl Iterator<Item = Offer> {
        let list = |target| self.by_head[target * (self.end as usize + 1) + head as usize];
        let mut list = self.targets.find(&phrase).map_or(List::EMPTY, list);
        core::iter::from_fn(move || self.lists.next(&mut list))
    }

    /// Every candidate, without a head.
    pub(super) fn headless(&self) -> impl Iterator<Item = Offer> {
        let offer = |(candidate, &Candidate { cost, .. })| Offer { candidate, head: None, cost };
        (0..).map(CandidateId).zip(&self.candidates).map(offer)
    }
}
