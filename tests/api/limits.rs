//! Limits, and cancelling.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tag_runtime::{ErrorKind, Limit, Limits};

use crate::{Abcd, Pairs, in_memory};

#[test]
fn a_limit_on_parsing_is_named_and_leaves_the_parser_usable() {
    let text = "a".repeat(60);
    let mut parser = Pairs::parser();
    for (limits, limit, wording) in [
        (
            Limits::default().with_items(500),
            Limit::Items,
            "the limit `items` is 500; raise it with `Limits::with_items`",
        ),
        (
            Limits::default().with_steps(500),
            Limit::Steps,
            "the limit `steps` is 500; raise it with `Limits::with_steps`",
        ),
    ] {
        let error = parser.set_limits(limits).parse(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(limit));
        assert!(error.to_string().contains(wording), "{error}");
        assert_eq!(parser.parse("aaa").unwrap().count(), 2);
    }
    parser.set_limits(Limits::default()).recognize(&text).unwrap();
}

#[test]
fn endless_input_meets_the_limit_on_items() {
    let mut parser = Abcd::parser();
    parser.set_limits(Limits::default().with_items(1_000));
    for outcome in [parser.recognize(std::iter::repeat('a')), parser.recognize("a".repeat(5_000))] {
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit(Limit::Items));
    }
    let mut input = parser.incremental().unwrap();
    let error = std::iter::repeat('a').try_for_each(|char| input.push(char)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Items));
    input.rollback(1);
    "bcd".chars().try_for_each(|char| input.push(char)).unwrap();
    assert!(input.can_end());
}

#[test]
fn a_flag_cancels_the_parse() {
    let (flag, text) = (Arc::new(AtomicBool::new(true)), "a".repeat(60));
    let (mut parser, seen) = (Pairs::parser(), flag.clone());
    parser.set_cancel(move || seen.load(Ordering::Relaxed));
    let error = parser.parse(&text).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Limit(Limit::Cancelled), "the parse was cancelled")
    );
    flag.store(false, Ordering::Relaxed);
    parser.parse(&text).unwrap();
}

#[test]
fn listing_stops_only_past_its_limit() {
    let outcomes = |most| {
        let forest = Pairs::parser().set_limits(Limits::default().with_derivations(most)).parse("aaaa").unwrap();
        forest.derivations().map(|derivation| derivation.err().map(|error| error.kind())).collect::<Vec<_>>()
    };
    assert_eq!(outcomes(5), [None; 5]);
    assert_eq!(outcomes(2), [None, None, Some(ErrorKind::Limit(Limit::Derivations))]);
}

#[test]
fn an_ambiguity_is_reported_whatever_the_limit_on_listing() {
    let forest = Pairs::parser().set_limits(Limits::default().with_derivations(0)).parse("aaa").unwrap();
    assert_eq!(forest.only().unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(forest.best().unwrap().steps().count(), 5);
}

#[test]
fn a_derivation_or_count_that_no_memory_holds_is_refused() {
    let doubling: String = (0..80).map(|level| format!("A{level} -> A{0} A{0};", level + 1)).collect();
    let parse =
        |last| in_memory(&format!("lig G {{ start A0; {doubling} A80 -> {last}; }}")).parser().parse("").unwrap();
    let forest = parse("()");
    assert_eq!(forest.count(), 1);
    assert_eq!(forest.only().unwrap_err().kind(), ErrorKind::Limit(Limit::DerivationSize));
    assert_eq!(parse("() | ()").count().to_string(), "more than 10^5000000");

    let small = Abcd::parser().set_limits(Limits::default().with_derivation_size(12)).parse("abcd").unwrap();
    assert_eq!(small.best().unwrap_err().kind(), ErrorKind::Limit(Limit::DerivationSize));
}
