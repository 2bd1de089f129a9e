//! The public grammars, which `TAG_DATA` must point to when the tests are built.

use std::path::{Path, PathBuf};

use tag_compiler::{ReadOptions, Strategy, compile, read_file};
use tag_runtime::{Error, ErrorKind, Limits, Parser, ReadsText};

include!(concat!(env!("OUT_DIR"), "/corpora.rs"));

fn data(path: &str) -> PathBuf {
    Path::new(DATA).join(path)
}

/// The sentence and the count of each row.
fn answers(path: &str, columns: [usize; 2]) -> Vec<[String; 2]> {
    let text = std::fs::read_to_string(data(path)).unwrap();
    text.lines().skip(1).map(|row| columns.map(|column| row.split('\t').nth(column).unwrap().to_owned())).collect()
}

/// Returns how many counts were known. The other sentences must only finish.
fn check<G: ReadsText>(parser: &mut Parser<G>, answers: &[[String; 2]]) -> usize {
    for [sentence, known] in answers {
        let count = match parser.parse(sentence) {
            Ok(forest) => forest.count().to_string(),
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => panic!("{sentence}: {error}"),
            Err(_) => "0".to_owned(),
        };
        assert!(known.is_empty() || count == *known, "{sentence}: {count} derivations, not {known}");
    }
    answers.iter().filter(|[_, known]| !known.is_empty()).count()
}

#[test]
#[ignore = "needs TAG_DATA"]
fn skeleton_through_the_macro() {
    let answers = answers("workloads/xtag-skeleton.tsv", [0, 1]);
    assert_eq!((check(&mut Skeleton::parser(), &answers), answers.len()), (230, 256));
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_through_the_macro() {
    let verdicts = |count| answers("corpora/xtag/verdicts.tsv", [2, count]);
    assert_eq!(check(Xtag::parser().set_features(false), &verdicts(4)), 375);
    assert_eq!(check(&mut Xtag::parser(), &verdicts(6)), 375);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn tulipac_through_the_macro() {
    let answers = |name| answers(&format!("corpora/tulipac/{name}.tsv"), [0, 1]);
    assert_eq!(check(&mut Chasing::parser(), &answers("chasing")), 52);
    assert_eq!(check(&mut English::parser(), &answers("english")), 54);
    assert_eq!(check(&mut SwissGerman::parser(), &answers("swiss-german")), 80);
}

fn check_strategy(grammar: &str, strategy: Strategy, answers: &[[String; 2]]) -> usize {
    let reading = read_file(data(grammar), &ReadOptions::new().strategy(strategy));
    check(&mut compile(&reading.items()[0]).0.unwrap().grammar().parser(), answers)
}

fn up_to(words: usize, mut answers: Vec<[String; 2]>) -> Vec<[String; 2]> {
    answers.retain(|[sentence, _]| sentence.split_whitespace().count() <= words);
    answers
}

#[test]
#[ignore = "needs TAG_DATA"]
fn short_sentences_of_the_skeleton_by_each_strategy() {
    let answers = up_to(6, answers("workloads/xtag-skeleton.tsv", [0, 1]));
    for &strategy in Strategy::ALL {
        assert_eq!(check_strategy("workloads/xtag-skeleton.tag", strategy, &answers), 142, "{strategy:?}");
    }
}

/// Offering each end of a level to all its callers would take several times as many.
#[test]
#[ignore = "needs TAG_DATA"]
fn the_bottom_up_strategies_take_few_steps_on_the_skeleton() {
    let mut answers = up_to(4, answers("workloads/xtag-skeleton.tsv", [0, 1]));
    answers.retain(|[_, count]| count != "0");
    for strategy in [Strategy::EpdaBottomUp, Strategy::Sd2saBottomUp] {
        let reading = read_file(data("workloads/xtag-skeleton.tag"), &ReadOptions::new().strategy(strategy));
        let mut parser = compile(&reading.items()[0]).0.unwrap().grammar().parser();
        assert!(check(parser.set_limits(Limits::default().with_steps(400_000)), &answers) > 50);
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn short_sentences_of_xtag_by_each_strategy() {
    let answers = up_to(3, answers("corpora/xtag/verdicts.tsv", [2, 6]));
    for &strategy in Strategy::ALL {
        assert_eq!(check_strategy("corpora/xtag/english.gram", strategy, &answers[..2]), 2, "{strategy:?}");
    }
}

/// The default places errors from its chart, in which a large grammar's trees are merged the most.
#[test]
#[ignore = "needs TAG_DATA"]
fn errors_on_xtag_are_those_of_the_plain_automaton() {
    let options = ReadOptions::new().strategy(Strategy::LLia).features(false);
    let reading = read_file(data("corpora/xtag/english.gram"), &options);
    let (mut plain, mut default) = (compile(&reading.items()[0]).0.unwrap().grammar().parser(), Xtag::parser());
    default.set_features(false);
    let place = |error: Error| (error.position(), error.expected().map(|token| token.to_string()).collect::<Vec<_>>());
    let mut rejected = 0;
    for [sentence, _] in answers("corpora/xtag/verdicts.tsv", [2, 4]).iter().step_by(8) {
        let backwards: Vec<_> = sentence.split(' ').rev().take(3).collect();
        let error = default.recognize(&backwards).err().map(place);
        assert!(error == plain.recognize(&backwards).err().map(place), "{backwards:?}");
        rejected += usize::from(error.is_some());
    }
    assert!(rejected > 5, "only {rejected} were rejected");
}
