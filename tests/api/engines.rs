//! Input on which one engine gives up, or would do needless work.

use tag_compiler::{InMemory, ReadOptions, Strategy, compile, read_file};
use tag_runtime::{ErrorKind, Limit, Limits, Parser, ReadsText};

use crate::{in_memory, texts};

fn parser(path: &str, options: &ReadOptions) -> Parser<InMemory> {
    let reading = read_file(format!("{}/tests/data/{path}", env!("CARGO_MANIFEST_DIR")), options);
    compile(&reading.items()[0]).0.unwrap().grammar().parser()
}

fn dense() -> Parser<InMemory> {
    parser("workloads/dense.tag", &ReadOptions::new())
}

#[test]
fn trees_that_nothing_predicts_do_not_hold_up_a_sentence() {
    let mut parser = parser("engines/unpredicted.tg", &ReadOptions::new());
    parser.set_limits(Limits::default().with_steps(1_000_000));
    for length in [63, 64, 300] {
        let words = vec!["a"; length];
        parser.recognize(&words).unwrap();
        assert_eq!(parser.parse(&words).unwrap().count(), 2);
        assert_eq!(parser.best(&words).unwrap().steps().count(), length + 2);
    }
}

#[test]
fn a_loop_that_reads_nothing_leaves_the_error_exact() {
    let input = "l".repeat(200_000) + "utx";
    for options in [ReadOptions::new(), ReadOptions::new().strategy(Strategy::LLia)] {
        let error = parser("engines/loop.tg", &options).recognize(&input).unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, 200_002));
        assert_eq!(texts(error.expected()), ["y"]);
    }
}

#[test]
fn a_dense_grammar_has_no_cliff_at_a_machine_word() {
    for length in [63, 64, 65] {
        dense().recognize(vec!["a"; length]).unwrap();
    }
}

#[test]
fn an_unknown_word_after_dense_input_is_a_rejection() {
    let error = dense().recognize("a ".repeat(60) + "b").unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::UnknownWord, 60));
}

#[test]
fn an_unknown_word_is_a_rejection_under_any_limit() {
    let mut parser = dense();
    let error = parser.set_limits(Limits::default().with_steps(500)).recognize("a ".repeat(30) + "b").unwrap_err();
    assert_eq!((error.kind(), error.is_placed(), error.position()), (ErrorKind::UnknownWord, false, 30));
    assert!(error.to_string().contains("the limit `steps` is 500"), "{error}");
}

#[test]
fn more_steps_give_first_the_verdict_and_then_the_place() {
    fn outcomes<G: ReadsText>(mut parser: Parser<G>) -> Vec<(ErrorKind, bool, bool)> {
        let outcome = |power: u32| {
            parser.set_limits(Limits::default().with_steps(1u64 << power));
            let error = parser.recognize("a".repeat(3000) + "b").unwrap_err();
            (error.kind(), error.is_placed(), error.can_end())
        };
        let mut outcomes: Vec<_> = (6..20).map(outcome).collect();
        outcomes.dedup();
        outcomes
    }
    tag_macros::tag_grammar! {
        lig Run { start S; S -> 'a' S | 'a' | 'c' 'b'; }
    }
    let undecided = (ErrorKind::Limit(Limit::Steps), true, false);
    for found in
        [outcomes(Run::parser()), outcomes(in_memory("lig Run { start S; S -> 'a' S | 'a' | 'c' 'b'; }").parser())]
    {
        assert_eq!(found, [undecided, (ErrorKind::Syntax, false, false), (ErrorKind::Syntax, true, true)]);
    }
}

#[test]
fn the_best_derivation_needs_no_room_for_a_forest() {
    let mut parser = in_memory("lig G { start S; S -> 'a' | #[weight(0.5)] S S | #[weight(0.3)] S S S; }").parser();
    parser.set_limits(Limits::default().with_items(100_000));
    let input = "a".repeat(151);
    assert!(matches!(parser.parse(&input).unwrap_err().kind(), ErrorKind::Limit(_)));
    assert!((parser.best(&input).unwrap().weight().ln() - 75.0 * 0.3f64.ln()).abs() < 1e-9);
}

/// It has the steps that the direct run takes, and the tabulator would overrun.
fn one_conflict(tokens: usize) -> Parser<InMemory> {
    let mut parser = parser("engines/one-conflict.tg", &ReadOptions::new());
    parser.set_limits(Limits::default().with_steps(tokens as u64));
    parser
}

#[test]
fn a_local_choice_is_settled_by_looking_ahead() {
    let padding = "p".repeat(50_000);
    for middle in ["axy", "axz", "axyaxz"] {
        let input = [&padding, middle, &padding].concat();
        one_conflict(input.len()).recognize(&input).unwrap();
        assert_eq!(one_conflict(input.len()).parse(&input).unwrap().count(), 1);
    }
}

#[test]
fn the_direct_run_places_its_own_errors() {
    for (end, position, expected, can_end) in
        [("q", 0, &["a", "p"][..], true), ("axp", 2, &["y", "z"], false), ("axyax", 5, &["y", "z"], false)]
    {
        let error = one_conflict(100_000).recognize("p".repeat(100_000) + end).unwrap_err();
        assert_eq!((error.position(), error.can_end()), (100_000 + position, can_end), "{error}");
        assert_eq!(texts(error.expected()), expected);
    }
}
