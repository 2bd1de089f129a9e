//! Real input at real length, beside parsers written by hand for one grammar each.

use std::fs::{File, read_to_string};
use std::path::PathBuf;
use std::process::Command;

use tag_runtime::{ErrorKind, Parser, ReadsText};

use crate::corpora::{column, data};
use crate::measure::{Target, child, once, report_cost, row, run, size, time};
use crate::scratch;

include!(concat!(env!("OUT_DIR"), "/weighted.rs"));

const SENTENCES: &str = "corpora/treebank/sentences.txt";
/// We and a baseline take so many turns, so that a slow spell of the machine meets both.
const TURNS: usize = 5;

fn lines(path: &str) -> Vec<String> {
    read_to_string(data(path)).unwrap().lines().map(String::from).collect()
}

/// The logarithm of an input's best weight, or its cost, if it has one; and the seconds that it took.
pub type Answer = (Option<f64>, f64);

pub fn baseline(name: &str) -> PathBuf {
    let (source, binary) = (data(&format!("baselines/{name}.rs")), scratch(name));
    let status = Command::new("rustc").args(["-O", "--edition", "2021", "-o"]).arg(&binary).arg(source).status();
    assert!(status.unwrap().success(), "the baseline `{name}` does not compile");
    binary
}

pub fn by_hand(command: &mut Command, inputs: &str) -> Vec<Answer> {
    let printed = run(command.stdin(File::open(data(inputs)).unwrap()));
    let fields = printed.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    fields.map(|fields| (fields[2].parse().ok(), fields[3].parse().unwrap())).collect()
}

fn ours<G: ReadsText>(mut parser: Parser<G>, inputs: &str) -> Vec<Answer> {
    let answer = |input: &String| {
        let (seconds, best) = once(|| parser.best(input).map(|best| best.weight().ln()));
        assert!(best.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Syntax && error.is_placed()));
        (best.ok(), seconds)
    };
    lines(inputs).iter().map(answer).collect()
}

/// For us and for the baseline, the least seconds for the accepted inputs and for all. Both must give the answers.
pub fn take_turns(answers: &[String], sides: [&mut dyn FnMut() -> Vec<Answer>; 2]) -> [[f64; 2]; 2] {
    let expected: Vec<Option<f64>> = answers.iter().map(|weight| weight.parse().ok()).collect();
    let (mut sides, mut least) = (sides, [[f64::INFINITY; 2]; 2]);
    for _ in 0..TURNS {
        for (side, [accepted, all]) in sides.iter_mut().zip(&mut least) {
            let found = side();
            assert_eq!(found.len(), expected.len());
            for (&(found, _), &expected) in found.iter().zip(&expected) {
                assert!(
                    found.zip(expected).map_or(found == expected, |(found, expected)| (found - expected).abs() < 1e-5)
                );
            }
            *accepted = accepted.min(found.iter().filter(|(best, _)| best.is_some()).map(|(_, seconds)| seconds).sum());
            *all = all.min(found.iter().map(|(_, seconds)| seconds).sum());
        }
    }
    least
}

fn against_hand(work: &str, ours: f64, by_hand: f64, most: f64) {
    row(work, time(ours), format!("by hand {}", time(by_hand)), ours / by_hand, Target::AtMost(most));
}

pub fn treebank() {
    let mut command = Command::new(baseline("treebank"));
    command.arg(data("corpora/treebank/gum.tg"));
    let [ours, hand] = take_turns(
        &column("corpora/treebank/answers.tsv", 2),
        [&mut || ours(Gum::parser(), SENTENCES), &mut || by_hand(&mut command, SENTENCES)],
    );
    against_hand("Treebank TAG, best derivation of the 713 accepted sentences", ours[0], hand[0], 8.0);
    against_hand("The same, all 829, with the exact error of each rejection", ours[1], hand[1], 25.0);

    let cost: Vec<f64> = child(&["forests"]).split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    let measured = format!("{}, {}", time(cost[0]), size(cost[1]));
    row("The same, forest and count: time and memory", measured, "300 MB", cost[1] / 300e6, Target::AtMost(1.0));
}

pub fn forests_child() {
    let (sentences, weights, mut parser) = (lines(SENTENCES), column("corpora/treebank/answers.tsv", 2), Gum::parser());
    report_cost(|| {
        for (sentence, weight) in sentences.iter().zip(&weights) {
            let count = parser.parse(sentence).map(|forest| forest.count()).map_err(|error| error.kind());
            assert_eq!(count.err(), (weight == "none").then_some(ErrorKind::Syntax), "{sentence}");
        }
    });
}

pub fn rna() {
    const SEQUENCES: &str = "corpora/rna/sequences.txt";
    let mut command = Command::new(baseline("rna"));
    let [[_, ours], [_, hand]] = take_turns(
        &column("corpora/rna/answers.tsv", 2),
        [&mut || ours(Rna::parser(), SEQUENCES), &mut || by_hand(&mut command, SEQUENCES)],
    );
    against_hand("RNA with pseudoknots, best derivation of 355 sequences", ours, hand, 300.0);
}
