//! Context-free analyses. Trimming, lookahead and selection by words each approximate their subject by such a grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::collections::{Collection, Gather, Order};
use crate::ids::IdVec;
use crate::model::{ChildKind, SymbolId, TerminalId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Element {
    Terminal(TerminalId),
    Nonterminal(SymbolId),
}

impl From<SymbolId> for Element {
    fn from(symbol: SymbolId) -> Self {
        Self::Nonterminal(symbol)
    }
}

impl From<&ChildKind> for Element {
    fn from(child: &ChildKind) -> Self {
        match child {
            ChildKind::Terminal(terminal) => Self::Terminal(*terminal),
            ChildKind::Nonterminal(indexed) => Self::Nonterminal(indexed.symbol),
        }
    }
}

impl Element {
    fn nonterminal(&self) -> Option<SymbolId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(symbol) => Some(*symbol),
        }
    }
}

pub(crate) struct Cfg {
    pub(crate) nonterminals: usize,
    pub(crate) rules: Vec<(SymbolId, Vec<Element>)>,
}

/// Sets of terminals, as bits that the caller chooses.
pub(crate) struct Lookahead {
    pub(crate) nullable: IdVec<SymbolId, bool>,
    pub(crate) first: IdVec<SymbolId, u64>,
    pub(crate) follow: IdVec<SymbolId, u64>,
}

/// More needed terminals would hardly prune more, and each costs a test.
const MOST_NEEDS: usize = 3;

impl Cfg {
    pub(crate) fn new(nonterminals: usize) -> Self {
        Self { nonterminals, rules: Vec::new() }
    }

    pub(crate) fn add(&mut self, left: SymbolId, right: impl IntoIterator<Item = Element>) {
        self.rules.push((left, right.into_iter().gather()));
    }

    fn each<T: Clone>(&self, value: T) -> IdVec<SymbolId, T> {
        IdVec::filled(value, self.nonterminals)
    }

    /// For each nonterminal, a rule's number for each time that it stands on that rule's right.
    fn occurrences(&self) -> IdVec<SymbolId, Vec<usize>> {
        let mut occurrences = self.each(Vec::new());
        for (rule, (_, right)) in self.rules.iter().enumerate() {
            right.iter().filter_map(Element::nonterminal).for_each(|symbol| occurrences[symbol].push(rule));
        }
        occurrences
    }

    fn deriving(&self, may_read: bool) -> IdVec<SymbolId, bool> {
        let blocks = |element: &&Element| element.nonterminal().is_some() || !may_read;
        let mut missing: Vec<_> = self.rules.iter().map(|(_, right)| right.iter().filter(blocks).count()).gather();
        let mut ready: Vec<_> = (0..missing.len()).filter(|&rule| missing[rule] == 0).gather();
        let (occurrences, mut deriving) = (self.occurrences(), self.each(false));
        while let Some(rule) = ready.pop() {
            let left = self.rules[rule].0;
            if !std::mem::replace(&mut deriving[left], true) {
                for &parent in &occurrences[left] {
                    missing[parent] -= 1;
                    ready.add_all((missing[parent] == 0).then_some(parent));
                }
            }
        }
        deriving
    }

    pub(crate) fn productive(&self) -> IdVec<SymbolId, bool> {
        self.deriving(true)
    }

    pub(crate) fn nullable(&self) -> IdVec<SymbolId, bool> {
        self.deriving(false)
    }

    /// For each productive nonterminal, the length of its shortest string, and the rule with which that starts.
    pub(crate) fn shortest(&self) -> IdVec<SymbolId, Option<(usize, usize)>> {
        let count = |right: &[Element]| right.iter().filter_map(Element::nonterminal).count();
        let mut missing: Vec<_> = self.rules.iter().map(|(_, right)| count(right)).gather();
        let mut lengths: Vec<_> = self.rules.iter().map(|(_, right)| right.len() - count(right)).gather();
        let complete = (0..missing.len()).filter(|&rule| missing[rule] == 0);
        let mut ready: BinaryHeap<_> = complete.map(|rule| Reverse((lengths[rule], rule))).collect();
        let (occurrences, mut shortest) = (self.occurrences(), self.each(None));
        while let Some(Reverse((length, rule))) = ready.pop() {
            let left = self.rules[rule].0;
            if shortest[left].is_none() {
                shortest[left] = Some((length, rule));
                for &parent in &occurrences[left] {
                    (missing[parent], lengths[parent]) = (missing[parent] - 1, lengths[parent].saturating_add(length));
                    ready.extend((missing[parent] == 0).then_some(Reverse((lengths[parent], parent))));
                }
            }
        }
        shortest
    }

    /// For each rule, whether some derivation from `start` uses it.
    pub(crate) fn useful_rules(&self, start: SymbolId) -> Vec<bool> {
        let productive = self.productive();
        let mut complete = self.each(Vec::new());
        for (rule, (left, right)) in self.rules.iter().enumerate() {
            if right.iter().filter_map(Element::nonterminal).all(|symbol| productive[symbol]) {
                complete[*left].push(rule);
            }
        }
        let (mut useful, mut reached) = (vec![false; self.rules.len()], vec![start]);
        while let Some(symbol) = reached.pop() {
            for rule in std::mem::take(&mut complete[symbol]) {
                useful[rule] = true;
                reached.add_all(self.rules[rule].1.iter().filter_map(Element::nonterminal));
            }
        }
        useful
    }

    /// FIRST and FOLLOW, where `end` stands for the end of input.
    pub(crate) fn lookahead(&self, starts: &[SymbolId], end: u64, bits: impl Fn(TerminalId) -> u64) -> Lookahead {
        let nullable = self.nullable();
        let is_nullable = |element: &Element| element.nonterminal().is_some_and(|symbol| nullable[symbol]);

        let (mut first, mut feeds) = (self.each(0), self.each(Vec::new()));
        for (left, right) in &self.rules {
            for element in right.iter().take(1 + right.iter().take_while(|element| is_nullable(element)).count()) {
                match *element {
                    Element::Terminal(terminal) => first[*left] |= bits(terminal),
                    Element::Nonterminal(symbol) => feeds[symbol].push(*left),
                }
            }
        }
        spread(&mut first, &feeds);

        let (mut follow, mut feeds) = (self.each(0), self.each(Vec::new()));
        starts.iter().for_each(|&start| follow[start] = end);
        for (left, right) in &self.rules {
            let (mut after, mut last) = (0, true);
            for element in right.iter().rev() {
                let own = match *element {
                    Element::Terminal(terminal) => bits(terminal),
                    Element::Nonterminal(symbol) => {
                        follow[symbol] |= after;
                        feeds[*left].add_all(last.then_some(symbol));
                        first[symbol]
                    }
                };
                (after, last) = if is_nullable(element) { (after | own, last) } else { (own, false) };
            }
        }
        spread(&mut follow, &feeds);
        Lookahead { nullable, first, follow }
    }

    /// For each nonterminal, a few terminals that stand in all that it derives: those of least `rank`.
    pub(crate) fn needs(&self, rank: impl Fn(TerminalId) -> usize) -> IdVec<SymbolId, Vec<TerminalId>> {
        let occurrences = self.occurrences();
        // A greatest fixpoint, in which `None` is the set of all terminals.
        let mut needs = self.each(None::<Vec<TerminalId>>);
        let mut queue: std::collections::VecDeque<_> = (0..self.rules.len()).collect();
        let mut queued = vec![true; self.rules.len()];
        while let Some(rule) = queue.pop_front() {
            queued[rule] = false;
            let (left, right) = &self.rules[rule];
            let parts = right.iter().map(|element| match element {
                Element::Terminal(terminal) => Some(std::slice::from_ref(terminal)),
                Element::Nonterminal(symbol) => needs[*symbol].as_deref(),
            });
            let Some(mut found) = parts.collect::<Option<Vec<_>>>().map(|parts| parts.concat()) else { continue };
            found.retain(|terminal| needs[*left].as_ref().is_none_or(|known| known.contains(terminal)));
            found.order_by(|&terminal| (rank(terminal), terminal));
            found.dedup();
            found.truncate(MOST_NEEDS);
            if needs[*left].as_ref() != Some(&found) {
                needs[*left] = Some(found);
                queue.extend(occurrences[*left].iter().filter(|&&rule| !std::mem::replace(&mut queued[rule], true)));
            }
        }
        needs.iter_mut().map(|needs| needs.take().unwrap_or_default()).gather()
    }
}

/// Makes each set a subset of those that it feeds.
fn spread(sets: &mut IdVec<SymbolId, u64>, feeds: &IdVec<SymbolId, Vec<SymbolId>>) {
    let mut changed: Vec<_> = sets.ids().filter(|&symbol| sets[symbol] != 0).gather();
    while let Some(source) = changed.pop() {
        for &target in &feeds[source] {
            if sets[source] & !sets[target] != 0 {
                sets[target] |= sets[source];
                changed.push(target);
            }
        }
    }
}
