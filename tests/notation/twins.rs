//! A grammar in the full notation and its plain twin have the same counts, errors and values.

use std::fmt;

use tag_compiler::{Strategy, compile};
use tag_runtime::{Derivation, Error, Forest};

use crate::{dice, item, random, seeds, strategies, strings};

/// The count, or as much of the error as the strategy makes exact.
fn answer(outcome: &Result<Forest, Error>, strategy: Option<Strategy>) -> String {
    match outcome {
        Ok(forest) => forest.count().to_string(),
        Err(error) if strategy.is_none_or(Strategy::has_exact_errors) => {
            format!("{error:?} {}", error.expected().len())
        }
        Err(_) => "rejected".to_owned(),
    }
}

#[test]
fn counts_and_errors_agree() {
    let (inputs, mut tally) = (strings("abc", 4), [0; 4]);
    for seed in seeds(24) {
        let [new, twin] = random::twins(&mut dice(seed), seed);
        for strategy in strategies() {
            let mut parsers = [&new, &twin].map(|text| compile(&item(text, strategy)).0.unwrap().grammar().parser());
            for input in &inputs {
                let outcomes = parsers.each_mut().map(|parser| parser.parse(input));
                let [ours, theirs] = outcomes.each_ref().map(|outcome| answer(outcome, strategy));
                assert_eq!(ours, theirs, "{input:?} under {strategy:?} in {new}{twin}");
                let Ok(forest) = &outcomes[0] else {
                    tally[0] += 1;
                    continue;
                };
                tally[if ours == "infinite" { 3 } else { 1 + usize::from(forest.is_ambiguous()) }] += 1;
                let best = parsers[0].best(input).unwrap();
                forest.derivations().take(3).for_each(|derivation| check_shown(&derivation.unwrap(), input));
                check_shown(&best, input);
                if ours != "infinite" {
                    assert_eq!(best.steps().count(), forest.best().unwrap().steps().count(), "{input:?} in {new}");
                }
            }
        }
    }
    assert!(tally.iter().all(|&times| times > 300), "rejected, unambiguous, ambiguous and infinite: {tally:?}");
}

/// A derivation holds the whole input, and only the user's rules and nonterminals.
fn check_shown(derivation: &Derivation, input: &str) {
    let is_own = |name: &str| ["N0", "N1", "N2", "E0", "Push", "Pop"].contains(&name);
    let tree = derivation.derived();
    assert!(tree.nodes().all(|node| node.token().is_some() || is_own(node.label())), "{tree}");
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
    assert_eq!(tree.nodes().count(), derivation.steps().count() + input.len());
    for step in derivation.steps() {
        assert!(is_own(step.rule().name().rsplit_once('_').unwrap().0), "{derivation}");
        assert!(step.children().all(|child| child.parent() == Some(step)));
        let below: usize = step.children().map(|child| child.span().len()).sum();
        assert_eq!(step.span().len(), below + step.tokens().count());
    }
    assert_eq!(derivation.fold(|_, below| 1 + below.sum::<usize>()), derivation.steps().count());
}

struct Shown(String);

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn shown(text: impl Into<String>) -> Shown {
    Shown(text.into())
}

/// The marks of the letters that were read for a twin's value.
fn read(value: &str) -> String {
    value.match_indices('#').map(|(at, _)| &value[at..at + 2]).collect()
}

/// A twin's value for `$(...)`.
fn text(value: &str) -> String {
    format!("{}{:?}", read(value), read(value).replace('#', ""))
}

/// A twin's value without the marks of letters, and with numbers for positions.
fn finished(value: &str) -> String {
    let pieces = value.split('#').enumerate();
    pieces.map(|(letters, piece)| piece[usize::from(letters > 0)..].replace('@', &letters.to_string())).collect()
}

/// Actions run only in generated code, so these seeds are in a file. `TAG_OVERWRITE=1` renews it.
const COMPILED: std::ops::Range<u64> = 0..12;

#[test]
fn the_compiled_grammars_are_those_of_the_seeds() {
    for (rank, name) in ["new.tg", "twin.tg"].into_iter().enumerate() {
        let items: String = COMPILED.map(|seed| random::twins(&mut dice(seed), seed)[rank].clone()).collect();
        let text = format!("// Written by tests/notation/twins.rs.\n{items}");
        let path = format!("{}/tests/data/twins/{name}", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("TAG_OVERWRITE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), text);
    }
}

/// The sorted values of all the derivations of an input, if they are few.
type Values = fn(&str) -> Option<Vec<String>>;

macro_rules! values {
    ($finish:expr, $($grammar:ident)*) => {
        [$(|input| {
            let forest = $grammar::parse(input).ok()?;
            forest.count().to_string().parse::<u8>().ok()?;
            let derivations = forest.derivations().map(Result::unwrap);
            let mut values: Vec<_> = derivations.map(|each| $finish($grammar::value_of(&each, input))).collect();
            values.sort();
            Some(values)
        }),*]
    };
}

tag_macros::tag_grammar! { include "tests/data/twins/twin.tg"; }

macro_rules! under {
    ($($module:ident $(#[$strategy:meta])?;)*) => {$(
        mod $module {
            use super::*;

            tag_macros::tag_grammar! { $(#[$strategy])? include "tests/data/twins/new.tg"; }

            #[test]
            fn values_agree() {
                check_values(values!(|value: Shown| value.0, New0 New1 New2 New3 New4 New5 New6 New7 New8 New9 New10 New11));
            }
        }
    )*};
}

under! {
    default;
    l_lia #[strategy(l_lia)];
    r_lia #[strategy(r_lia)];
    sd2sa_top_down #[strategy(sd2sa_top_down)];
    sd2sa_earley #[strategy(sd2sa_earley)];
    sd2sa_bottom_up #[strategy(sd2sa_bottom_up)];
}

fn check_values(new: [Values; COMPILED.end as usize]) {
    let twins: [Values; COMPILED.end as usize] = values!(|value: String| finished(&value), Twin0 Twin1 Twin2 Twin3 Twin4 Twin5 Twin6 Twin7 Twin8 Twin9 Twin10 Twin11);
    let mut compared = 0;
    for (seed, (new, twin)) in new.into_iter().zip(twins).enumerate() {
        for input in strings("abc", 4) {
            let values = new(&input);
            assert_eq!(values, twin(&input), "{input:?} with seed {seed}");
            compared += values.map_or(0, |values| values.len());
        }
    }
    assert!(compared > 500, "only {compared} values");
}
