//! The forms that the compiler rewrites: repetitions, groups, precedence and loops, and those of actions.

mod determinism;
#[allow(dead_code)]
#[path = "../properties/dice.rs"]
mod dice;
mod faults;
mod loops;
mod precedence;
mod random;
mod rules;
#[path = "../properties/seeded.rs"]
mod seeded;
mod sisters;
mod twins;
mod values;
mod workloads;

use tag_compiler::{InMemory, Item, ReadOptions, Strategy, compile, read_str};
use tag_runtime::{ErrorKind, Parser};

use crate::seeded::{dice, seeds};

#[track_caller]
fn item(text: &str, strategy: Option<Strategy>) -> Item {
    let reading =
        read_str(text, &strategy.map_or_else(ReadOptions::new, |strategy| ReadOptions::new().strategy(strategy)));
    assert!(!reading.has_errors(), "{:?} in {text}", reading.diagnostics());
    reading.items()[0].clone()
}

#[track_caller]
fn parser(text: &str) -> Parser<InMemory> {
    let item = item(text, None);
    let (compiled, diagnostics) = compile(&item);
    compiled.unwrap_or_else(|| panic!("{diagnostics:?} in {text}")).grammar().parser()
}

/// Checks how many derivations each sentence has, also once the grammar has been printed and read again.
#[track_caller]
fn assert_counts(text: &str, cases: &[(&str, u32)]) {
    for text in item(text, None).to_source().into_iter().chain([text.to_owned()]) {
        let mut parser = parser(&text);
        for &(sentence, expected) in cases {
            let count = parser.parse(sentence).map(|forest| forest.count().to_string()).unwrap_or_else(|error| {
                assert!(!matches!(error.kind(), ErrorKind::Limit(_)), "{error}");
                "0".to_owned()
            });
            assert_eq!(count, expected.to_string(), "{sentence:?} in {text}");
        }
    }
}

/// The default, and each strategy that takes a LIG.
fn strategies() -> impl Iterator<Item = Option<Strategy>> {
    [None].into_iter().chain(Strategy::ALL.iter().copied().filter(|strategy| strategy.takes_lig()).map(Some))
}

/// All the strings of some letters, up to a length.
fn strings(letters: &str, longest: usize) -> Vec<String> {
    let longer = |last: &Vec<String>| {
        Some(last.iter().flat_map(|start| letters.chars().map(move |letter| format!("{start}{letter}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}
