//! Runs a property on many seeds, and keeps count of what it met.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::dice::Dice;
use crate::language::{Answer, Count};
use crate::seeded;

/// How often each kind of case must come up.
pub type Floors<'a> = &'a [(&'a str, usize)];

/// How often each kind of case came up.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    pub fn add(&mut self, kind: &'static str, times: impl Into<usize>) {
        *self.0.entry(kind).or_default() += times.into();
    }

    pub fn answer(&mut self, input: &str, answer: &Answer) {
        let kind = match answer {
            Answer::Accepted(Count::Finite(1)) => "unambiguous",
            Answer::Accepted(Count::Finite(_)) => "ambiguous",
            Answer::Accepted(Count::Infinite) => "infinite",
            Answer::Rejected(position, _) if *position == input.len() => "unfinished",
            Answer::Rejected(0, _) => "wrong at once",
            Answer::Rejected(..) => "wrong after the first token",
        };
        self.add(kind, true);
    }

    /// Keeps a property from passing for want of cases.
    #[track_caller]
    pub fn at_least(&self, floors: Floors) {
        println!("{self:?}");
        for (kind, floor) in floors {
            assert!(self.0.get(kind).is_some_and(|times| times >= floor), "fewer than {floor} {kind}: {self:?}");
        }
    }
}

/// Checks one random grammar or automaton for each seed. Of the first few that fail, it shows the shortest.
pub fn for_seeds<T: Display>(
    seeds: u64,
    make: impl Fn(&mut Dice) -> T,
    property: impl Fn(&T, &mut Dice, &mut Tally),
) -> Tally {
    let mut tally = Tally::default();
    let failures = seeded::seeds(seeds).filter_map(|seed| {
        let mut dice = seeded::dice(seed);
        let case = make(&mut dice);
        let panic = catch_unwind(AssertUnwindSafe(|| property(&case, &mut dice, &mut tally))).err()?;
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Some((case.to_string(), seed, message.unwrap_or_default().to_owned()))
    });
    if let Some((text, seed, message)) = failures.take(10).min_by_key(|failure| failure.0.len()) {
        panic!("seed {seed}: {message}\n{text}");
    }
    tally
}
