//! Feature structures, from the notation to counts, clashes and limits.

mod clashes;
mod corpora;
mod limits;
mod nodes;
mod notation;
mod random;
mod reference;

use tag_compiler::{InMemory, ReadOptions, Reading, Strategy, compile, read_str};
use tag_runtime::{ErrorKind, Parser};

/// The default strategy, and every named one.
fn strategies() -> impl Iterator<Item = ReadOptions> {
    let named = Strategy::ALL.iter().map(|&strategy| ReadOptions::new().strategy(strategy));
    [ReadOptions::new()].into_iter().chain(named)
}

#[track_caller]
fn parser_of(reading: &Reading) -> Parser<InMemory> {
    assert!(!reading.has_errors(), "{:?}", reading.diagnostics());
    let (compiled, diagnostics) = compile(&reading.items()[0]);
    compiled.unwrap_or_else(|| panic!("{diagnostics:?}")).grammar().parser()
}

fn read(statements: &str, options: &ReadOptions) -> Reading {
    read_str(&format!("tag Test {{ {statements} }}"), options)
}

/// A parser of a TAG under each strategy.
fn parsers(statements: &str) -> impl Iterator<Item = Parser<InMemory>> {
    strategies().map(|options| parser_of(&read(statements, &options)))
}

/// The number of derivations, `clash`, or `syntax`. Parsing and recognising must agree.
#[track_caller]
fn outcome(parser: &mut Parser<InMemory>, sentence: &str) -> String {
    let parsed = parser.parse(sentence);
    assert_eq!(
        parser.recognize(sentence).err().map(|error| error.kind()),
        parsed.as_ref().err().map(|error| error.kind())
    );
    match parsed {
        Ok(forest) => forest.count().to_string(),
        Err(error) if error.kind() == ErrorKind::FeatureClash => "clash".into(),
        Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownWord) => "syntax".into(),
        Err(error) => panic!("{sentence}: {error}"),
    }
}

/// Checks the [`outcome`] of each sentence under every strategy.
#[track_caller]
fn check(statements: &str, cases: &[(&str, &str)]) {
    for (mut parser, options) in parsers(statements).zip(strategies()) {
        for (sentence, expected) in cases {
            assert_eq!(outcome(&mut parser, sentence), *expected, "{sentence:?} with {options:?}");
        }
    }
}
