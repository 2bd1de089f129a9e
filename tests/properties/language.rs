//! The reference: all that a grammar derives up to some length, from which each answer is looked up.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::dice::{Dice, LETTERS};
use crate::equations::{Equations, Id, START, Term};

/// Finite counts are taken modulo 2^128.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(u128),
    Infinite,
}

impl Count {
    fn with(self, other: Self, operation: fn(u128, u128) -> u128) -> Self {
        match (self, other) {
            (Self::Finite(one), Self::Finite(other)) => Self::Finite(operation(one, other)),
            _ => Self::Infinite,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Accepted(Count),
    /// The position, and the letters that could stand there, sorted, after a `$` if the input could have ended.
    Rejected(usize, String),
}

/// Some letters, as the digits of a number. If it is open, more letters follow that are not kept.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Word {
    digits: u32,
    length: u32,
    open: bool,
}

const LONGEST: usize = 12;

impl Word {
    /// Only a prefix is kept, so no letter that is kept may follow one that is not.
    fn then(self, next: Self) -> Option<Self> {
        let digits = (self.digits << (2 * next.length)) | next.digits;
        let word = Self { digits, length: self.length + next.length, open: self.open || next.open };
        if self.open && next.length > 0 { None } else { Some(word) }
    }

    fn text(self) -> String {
        (0..self.length).rev().map(|place| LETTERS[(self.digits >> (2 * place)) as usize % 4]).collect()
    }
}

/// A word, and if there is a hole, the word after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Yield(Word, Option<Word>);

impl Yield {
    fn length(self) -> usize {
        (self.0.length + self.1.map_or(0, |word| word.length)) as usize
    }

    fn concat(self, next: Self) -> Option<Self> {
        let (before, after) = match self.1 {
            None => (self.0.then(next.0)?, next.1),
            Some(after) => (self.0, Some(after.then(next.0)?)),
        };
        before.then(after.unwrap_or_default()).and(Some(Self(before, after)))
    }

    fn wrap(self, inner: Self) -> Option<Self> {
        Self(self.0, None).concat(inner)?.concat(Self(self.1.expect("the outer part has a hole"), None))
    }
}

/// Each pair of a term and a yield of it, with the pairs of which it can be made.
#[derive(Default)]
struct Facts {
    numbers: FxHashMap<(Id, Yield), usize>,
    list: Vec<(Id, Yield)>,
    ways: Vec<Vec<Vec<usize>>>,
    work: usize,
}

impl Facts {
    fn add(&mut self, term: Id, found: Yield, parts: &[usize]) {
        let number = *self.numbers.entry((term, found)).or_insert(self.list.len());
        if number == self.list.len() {
            self.list.push((term, found));
            self.ways.push(Vec::new());
        }
        self.ways[number].push(parts.to_vec());
        self.work += 1;
    }

    /// All the facts of useful terms with at most `horizon` letters.
    fn of(equations: &Equations, useful: &[bool], horizon: usize) -> Self {
        let (mut facts, mut users) = (Self::default(), vec![Vec::new(); useful.len()]);
        let nothing = Word::default();
        for (id, term) in equations.terms.iter().enumerate().filter(|&(id, _)| useful[id]) {
            match *term {
                Term::Empty => facts.add(id, Yield(nothing, None), &[]),
                Term::Hole => facts.add(id, Yield(nothing, Some(nothing)), &[]),
                Term::Letter(letter) => {
                    facts.add(
                        id,
                        Yield(Word { digits: letter as u32 - 'a' as u32, length: 1, open: false }, None),
                        &[],
                    );
                    facts.add(id, Yield(Word { open: true, ..nothing }, None), &[]);
                }
                _ => term.parts().iter().enumerate().for_each(|(side, &part)| users[part].push((id, side))),
            }
        }
        // A fact meets itself and those before it, which are filed by the term that uses them, side and length.
        let mut filed = FxHashMap::<(Id, usize), [Vec<usize>; LONGEST + 1]>::default();
        let mut fact = 0;
        while let Some(&(part, found)) = facts.list.get(fact) {
            for &(user, side) in &users[part] {
                let join = match equations.terms[user] {
                    Term::Concat(_) => Yield::concat,
                    Term::Wrap(_) => Yield::wrap,
                    _ => {
                        facts.add(user, found, &[fact]);
                        continue;
                    }
                };
                filed.entry((user, side)).or_default()[found.length()].push(fact);
                for &other in filed.entry((user, 1 - side)).or_default()[..=horizon - found.length()].iter().flatten() {
                    let pair = if side == 0 { [fact, other] } else { [other, fact] };
                    if let Some(joined) = join(facts.list[pair[0]].1, facts.list[pair[1]].1) {
                        facts.add(user, joined, &pair);
                    }
                }
            }
            fact += 1;
        }
        facts
    }

    /// Every fact can be made somehow, so one that is met again on the way down has infinitely many ways.
    fn count(&self, fact: usize, counts: &mut [Option<Count>]) -> Count {
        if let Some(count) = counts[fact] {
            return count;
        }
        counts[fact] = Some(Count::Infinite);
        let mut sum = Count::Finite(0);
        for parts in &self.ways[fact] {
            let factors = parts.iter().map(|&part| self.count(part, counts));
            let product = factors.fold(Count::Finite(1), |product, factor| product.with(factor, u128::wrapping_mul));
            sum = sum.with(product, u128::wrapping_add);
        }
        counts[fact] = Some(sum);
        sum
    }
}

/// The sentences, and the prefixes of sentences, of at most `horizon` letters.
pub struct Language {
    horizon: usize,
    sentences: BTreeMap<String, Count>,
    prefixes: BTreeSet<String>,
}

impl Language {
    /// Looks further until a horizon takes `effort` steps, so a sparse language is known far and a dense one is not.
    pub fn of(equations: &Equations, effort: usize) -> Self {
        let (useful, mut horizon) = (equations.useful(), 3);
        let mut facts = Facts::of(equations, &useful, horizon);
        while horizon < LONGEST && facts.work < effort {
            horizon = LONGEST.min(horizon + if facts.work < effort / 4 { 2 } else { 1 });
            facts = Facts::of(equations, &useful, horizon);
        }
        let mut language = Self { horizon, sentences: BTreeMap::new(), prefixes: BTreeSet::new() };
        let mut counts = vec![None; facts.list.len()];
        for (fact, (_, Yield(word, _))) in facts.list.iter().enumerate().filter(|(_, (term, _))| *term == START) {
            language.prefixes.insert(word.text());
            if !word.open {
                language.sentences.insert(word.text(), facts.count(fact, &mut counts));
            }
        }
        language
    }

    /// `None` if the answer lies beyond the horizon.
    pub fn answer(&self, input: &str) -> Option<Answer> {
        if let Some(&count) = self.sentences.get(input) {
            return Some(Answer::Accepted(count));
        }
        let position = (0..=input.len()).rfind(|&length| self.prefixes.contains(&input[..length]))?;
        let read = &input[..position];
        let next = LETTERS.into_iter().filter(|letter| self.prefixes.contains(&format!("{read}{letter}")));
        let expected = self.sentences.contains_key(read).then_some('$').into_iter().chain(next).collect();
        (position < self.horizon).then_some(Answer::Rejected(position, expected))
    }

    /// Inputs with their answers: `each` sentences, and as many near misses, prefixes and continued prefixes.
    pub fn cases(&self, dice: &mut Dice, each: usize) -> Vec<(String, Answer)> {
        let mut inputs = BTreeSet::from([String::new()]);
        for sentence in dice.some(self.sentences.keys(), each) {
            inputs.extend([sentence.clone(), near_miss(sentence, dice)]);
        }
        for prefix in dice.some(&self.prefixes, each) {
            let more: String = (0..dice.between(1, 3)).map(|_| dice.pick(&LETTERS)).collect();
            inputs.extend([prefix.clone(), format!("{prefix}{more}")]);
        }
        let known = inputs.into_iter().filter_map(|input| self.answer(&input).map(|answer| (input, answer)));
        dice.some(known, usize::MAX)
    }
}

/// The sentence with one token added, dropped or changed. No grammar has the token `z`.
pub fn near_miss(sentence: &str, dice: &mut Dice) -> String {
    let start = dice.between(0, sentence.len());
    let end = sentence.len().min(start + dice.below(2));
    format!("{}{}{}", &sentence[..start], dice.pick(&["", "a", "b", "c", "", "a", "b", "z"]), &sentence[end..])
}
