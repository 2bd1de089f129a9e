//! The public grammars.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::process::Command;

use tag_runtime::{Parser, ReadsText};

use crate::measure::{Target, against_peer, best, best_of, child, figure, once, row, run, time};
use crate::peer::{self, Peer};
use crate::{builds, scratch, workspace};

include!(concat!(env!("OUT_DIR"), "/corpora.rs"));

pub fn data(path: &str) -> PathBuf {
    Path::new(DATA).join(path)
}

pub const SKELETON: &str = "workloads/xtag-skeleton.tag";
pub const XTAG: &str = "corpora/xtag/english.gram";

/// One column of a file with a header.
pub fn column(path: &str, column: usize) -> Vec<String> {
    let text = read_to_string(data(path)).unwrap();
    text.lines().skip(1).map(|row| row.split('\t').nth(column).unwrap().to_owned()).collect()
}

/// The skeleton's sentences of up to this many words.
pub fn sentences(words: usize) -> Vec<String> {
    let mut sentences = column("workloads/xtag-skeleton.tsv", 0);
    sentences.retain(|sentence| sentence.split_whitespace().count() <= words);
    sentences
}

/// One pass with a new parser, so that nothing is remembered from an earlier look at the same sentence.
fn counts<G: ReadsText>(mut parser: Parser<G>, sentences: &[String]) -> Vec<Option<u64>> {
    sentences.iter().map(|sentence| parser.parse(sentence).map_or(Some(0), |forest| forest.count().to_u64())).collect()
}

/// Our seconds and the peer's, which must count alike.
fn race<G: ReadsText>(parser: fn() -> Parser<G>, grammar: &str, sentences: &[String], features: bool) -> (f64, f64) {
    let grammar = read_to_string(data(grammar)).unwrap();
    let (seconds, expected): (Vec<_>, Vec<_>) =
        sentences.iter().map(|sentence| peer::time(&grammar, sentence, features)).unzip();
    assert_eq!(counts(parser(), sentences), expected);
    (best(|| counts(parser(), sentences)), seconds.iter().sum())
}

pub fn xtag() {
    let short = sentences(6);
    let (ours, peer) = race(Skeleton::parser, SKELETON, &short, false);
    against_peer(
        format!("XTAG skeleton, {} sentences of up to six words: forest and count", short.len()),
        ours,
        peer,
        1000.0,
    );
    let whole = best(|| counts(Xtag::parser(), &short));
    let compared = format!("peer on the skeleton {}", time(peer));
    row("Whole XTAG with features, the same sentences", time(whole), compared, peer / whole, Target::AtLeast(200.0));
    let all = column("corpora/xtag/verdicts.tsv", 2);
    figure(
        format!("Whole XTAG with features, all {} sentences", all.len()),
        time(best(|| counts(Xtag::parser(), &all))),
    );
}

pub fn tulipac() {
    fn one<G: ReadsText>(parser: fn() -> Parser<G>, name: &str) {
        let sentences = column(&format!("corpora/tulipac/{name}.tsv"), 0);
        let (ours, peer) = race(parser, &format!("corpora/tulipac/{name}.tag"), &sentences, true);
        against_peer(format!("tulipac {name}.tag with features, {} sentences", sentences.len()), ours, peer, 100.0);
    }
    one(Chasing::parser, "chasing");
    one(English::parser, "english");
    one(SwissGerman::parser, "swiss-german");
}

pub fn first_answer() {
    let sentence = &sentences(6)[0];
    let cut = scratch("cut.tag");
    std::fs::write(&cut, peer::cut(&read_to_string(data(SKELETON)).unwrap(), sentence)).unwrap();
    let commands = [&["first", sentence][..], &["first", sentence, cut.to_str().unwrap()]];
    assert_eq!(child(commands[0]), child(commands[1]));
    let [ours, peer] = commands.map(|arguments| best(|| child(arguments)));
    against_peer("Process start to first answer on the skeleton", ours, peer, 100.0);
}

/// The peer is given the file of its grammar.
pub fn first_answer_child(sentence: &str, grammar: Option<&str>) {
    let count = match grammar {
        Some(path) => peer::count(&Peer::load(&read_to_string(path).unwrap()).chart(sentence, false)),
        None => Skeleton::parse(sentence).unwrap().count().to_u64(),
    };
    println!("{count:?}");
}

pub fn jobs() {
    const COPIES: usize = 20;
    let (tagc, corpus, sentences) = (builds::tagc(workspace()), scratch("corpus.txt"), sentences(usize::MAX));
    std::fs::write(&corpus, (sentences.join("\n") + "\n").repeat(COPIES)).unwrap();
    let [one, two] = ["1", "2"].map(|jobs| {
        best_of(4.0, || {
            once(|| run(Command::new(&tagc).args(["parse", "--json", "--jobs", jobs]).arg(data(SKELETON)).arg(&corpus)))
                .0
        })
    });
    let work = format!("`tagc parse --jobs 2` on the skeleton, {} sentences", COPIES * sentences.len());
    row(work, time(two), format!("one job {}", time(one)), one / two, Target::AtLeast(1.7));
}

pub fn xtag_build() {
    let source = format!(
        "tag_macros::tag_grammar! {{ #[allow(warnings)] tag Xtag from {:?}; }}\n\
         fn main() {{ println!(\"{{}}\", Xtag::parse(\"Srini bought a book\").unwrap().count()); }}",
        data(XTAG)
    );
    let (seconds, binary) = builds::build_afresh(&source);
    assert_eq!(run(&mut Command::new(binary)), "4\n");
    row(
        "First debug build of a crate with the whole XTAG, dependencies included",
        time(seconds),
        "90 s",
        seconds / 90.0,
        Target::AtMost(1.0),
    );
}
