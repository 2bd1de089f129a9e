//! `tagc generate`.

use std::collections::BTreeSet;

use crate::Folder;

#[test]
fn the_shortest_come_in_order() {
    let folder = Folder::new();
    assert_eq!(folder.run("generate abcd.tg -n 3", "").exits(0).lines(), ["abcd", "aabbccdd", "aaabbbcccddd"]);
    assert_eq!(folder.run("generate twice.tg --count 5", "").lines(), ["", "a a", "b b", "a a a a", "a b a b"]);
    assert_eq!(
        folder.run("generate pairs.tg --min-length 3 --max-length 4", "").exits(0).lines(),
        ["a a a", "a a a a"]
    );
    assert_eq!(folder.run("generate pairs.tg -n 0", "").exits(0).out, "");
}

#[test]
fn they_are_exactly_the_strings_that_parse() {
    let grammar = r#"tag Odd { start S;
        tree seed: S [] [n=even] { () };
        tree a: S [] [n=odd] { "a" S* [n=even] };
        tree b: S [] [n=even] { S* [n=odd] "b" X! };
        tree none: X { () }; tree some: X { "a" "a" }; }"#;
    let folder = Folder::new().with("odd.tg", grammar);
    let spell = |length, bits: usize| (0..length).rev().map(|bit| ["a", "b"][bits >> bit & 1]).collect::<Vec<_>>();
    let strings = (0..=7).flat_map(|length| (0..1 << length).map(move |bits| spell(length, bits).join(" ")));
    let strings: Vec<_> = strings.collect();
    for grammar in ["odd.tg", "odd.tg --no-features", "twice.tg", "dense.tag"] {
        let answers = folder.run(&format!("parse {grammar} --json --keep-empty"), strings.join("\n")).answers();
        let accepted = strings.iter().zip(answers).filter(|(_, answer)| answer["accepted"] == true);
        let accepted: Vec<_> = accepted.map(|(string, _)| string).collect();
        assert_eq!(folder.run(&format!("generate {grammar} -n 999 --max-length 7"), "").exits(0).lines(), accepted);
    }
}

#[test]
fn a_finite_language_ends_under_any_strategy() {
    for flags in ["", "--strategy r_lia", "--strategy lr"] {
        let run = Folder::new().run(&format!("generate agree.tg {flags}"), "").exits(0);
        assert_eq!(run.lines(), ["Zoë sleeps", "she sleeps", "they sleep"]);
    }
}

#[test]
fn random_sentences_are_real_and_follow_the_seed() {
    let folder = Folder::new();
    let run = folder.run("generate twice.tg -n 40 --seed 1 --min-length 3 --max-length 8", "").exits(0);
    assert_eq!(folder.run("parse twice.tg", &run.out).exits(0).lines().len(), 40);
    assert_eq!(run.out.lines().map(|line| line.split(' ').count()).collect::<BTreeSet<_>>(), [4, 6, 8].into());
    assert_eq!(folder.run("generate twice.tg -n 40 --seed 1 --min-length 3 --max-length 8", "").out, run.out);
    assert_ne!(folder.run("generate twice.tg -n 40 --seed 2 --min-length 3 --max-length 8", "").out, run.out);
    let run = folder.run("generate agree.tg -n 200 --random", "").exits(0);
    assert_eq!(run.out.lines().collect::<BTreeSet<_>>(), ["Zoë sleeps", "she sleeps", "they sleep"].into());
}

#[test]
fn random_sentences_keep_within_the_limits_unless_a_length_is_asked_for() {
    let (folder, call) = (Folder::new(), "generate dense.tag -n 30 --seed 1 --limit items=300");
    assert_eq!(folder.run(call, "").exits(0).says("or more are left out").lines().len(), 30);
    folder.run(&format!("{call} --max-length 9"), "").exits(1).says("`items` is 300");
}

#[test]
fn ranges_unknown_words_and_line_breaks_are_filled_in() {
    let folder = Folder::new().with("chars.tg", r"lig C { start S; S -> 'a'..='b' '\n'; }");
    let folder = folder.with("open.tg", r#"lig O { start S; S -> "_" _; }"#);
    assert_eq!(folder.run("generate chars.tg", "").lines(), [r"a\n", r"b\n"]);
    assert_eq!(folder.run("generate chars.tg --json", "").lines(), [r#"["a","\n"]"#, r#"["b","\n"]"#]);
    assert_eq!(folder.run("generate open.tg", "").lines(), ["_ __"]);
}

#[test]
fn a_search_that_cannot_go_on_says_why() {
    let grammar = r#"tag One { start S; tree seed: S [f=x] { "a" }; tree more: S [f=y] { "a" S* }; }"#;
    let folder = Folder::new().with("one.tg", grammar);
    assert_eq!(folder.run("generate one.tg --limit steps=5000", "").exits(1).says("`steps` is 5000").lines(), ["a"]);
    folder.run("generate one.tg --timeout 0.05", "").exits(1).says("raise it with `--timeout`");
    folder.run("generate abcd.tg --max-length 3 --random", "").exits(1).says("no sentence of such a length");
    folder.run("generate abcd.tg --min-length 2 --max-length 1", "").exits(2).says("--min-length");
}
