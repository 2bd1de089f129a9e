//! Whether a grammar is deterministic, and if not, where.

use tag_compiler::compile;

use crate::{dice, item, random, seeds, strings};

fn choices(text: &str) -> Vec<String> {
    let item = item(text, None);
    let facts = compile(&item).0.unwrap().determinism();
    let values = |wanted| facts.iter().filter(move |&&(name, _)| name == wanted).map(|(_, value)| value.clone());
    let choices: Vec<_> = values("choice").collect();
    assert_eq!(values("deterministic").collect::<Vec<_>>(), [if choices.is_empty() { "yes" } else { "no" }]);
    choices
}

#[track_caller]
fn assert_choices(statements: &str, expected: &[&str]) {
    assert_eq!(choices(&format!("lig G {{ start S; {statements} }}")), expected);
}

#[test]
fn a_choice_names_two_rules_and_an_input() {
    assert_choices(
        "S -> 'a' | S S;",
        &["after \"aa\", with 'a' next, the parser can end S_2 `S -> S S` or read on in S_1 `S -> 'a'`"],
    );
    assert_choices(
        r#"S -> "x" A | "x" B; A -> (); B -> ();"#,
        &["after \"x\", with the end next, the parser can end A_1 `A -> ()` or end B_1 `B -> ()`"],
    );
    assert_choices(
        "S -> 'a'? 'a'+;",
        &[
            "at the start, with 'a' next, the parser can end a part of S_1 `S -> 'a'? 'a'+` or read on in S_1 `S -> 'a'? 'a'+`",
        ],
    );
    let trees = r#"tag G { start S; tree one: S { "a" }; tree other: S { A! }; tree leaf: A { "a" }; }"#;
    assert_eq!(
        choices(trees),
        ["after \"a\", with the end next, the parser can end the tree `one` or end the tree `leaf`"]
    );
}

#[test]
fn terminals_that_overlap_make_a_choice_only_where_both_can_stand() {
    assert_choices("S -> 'a'..='z' 'x' | '0' 'e';", &[]);
    assert_choices(
        "S -> 'a'..='z' 'x' | 'e' 'x';",
        &[
            "at the start, with 'e' next, the parser can read on in S_1 `S -> 'a'..='z' 'x'` or read on in S_2 `S -> 'e' 'x'`",
        ],
    );
    assert_choices(
        "token T; S -> T::A(0) | T::A(1..=9) | T::B { x: \"y\" } | T::B { x: \"z\" } | !(T::A(_) | T::B { .. });",
        &[],
    );
    for overlapping in
        ["T::A(0) | T::A(n)", "T::A(0..9) | T::A(8)", "T::A(_) | !T::A(0)", "_ | T::B", "T::A(.., 1) | T::A(2, ..)"]
    {
        assert_eq!(choices(&format!("lig G {{ token T; start S; S -> {overlapping}; }}")).len(), 1, "{overlapping}");
    }
}

#[test]
fn a_few_more_tokens_may_decide() {
    assert_choices("S -> 'a'? 'a' 'b';", &[]);
    assert_choices("S -> 'a'..='z' 'x' | 'e' 'y';", &[]);
    let late = |middle: &str| format!("lig G {{ start S; S -> A {middle} 'y' | B {middle} 'z'; A -> 'a'; B -> 'a'; }}");
    assert_eq!(["\"xxx\"", "\"xxxx\"", "'x'+"].map(|middle| choices(&late(middle)).len()), [0, 1, 1]);
    assert_eq!(choices(include_str!("../data/workloads/xml.tg")), [""; 0]);
}

#[test]
fn lists_are_handed_down_or_built_up() {
    assert_choices(
        "S[..] -> 'a' S[.. p] | 'b' S[.. q] | T[..]; T[.. p] -> 'x' T[..]; T[.. q] -> 'x' T[..]; T -> ();",
        &[],
    );
    assert_choices(
        "S[..] -> S[.. p] 'a' | S[.. q] 'b' | T[..]; T[.. p] -> T[..] 'x'; T[.. q] -> T[..] 'y'; T -> ();",
        &[],
    );
}

#[test]
fn index_lists_decide_and_shape_the_input() {
    assert_choices("S[..] -> 'a' S[.. p] 'd' | T[..]; T[.. p] -> 'b' T[..] 'c'; T -> ();", &[]);
    assert_choices("S -> A[p] | A[q]; A[p] -> 'p'; A[q] -> 'q';", &[]);
    assert_choices(
        "S -> P B | P C; P -> A[p p]; A[.. p] -> 'a' A[..]; A -> 'z'; B -> (); C -> ();",
        &["after \"aaz\", with the end next, the parser can end B_1 `B -> ()` or end C_1 `C -> ()`"],
    );
}

#[test]
fn a_long_input_is_cut() {
    let doubling: String = (0..70).map(|level| format!("D{level} -> D{0} D{0};", level + 1)).collect();
    let found = choices(&format!("lig G {{ start S; S -> D0 A | D0 B; A -> (); B -> (); D70 -> 'a'; {doubling} }}"));
    assert!(found[0].starts_with(&format!("after \"...{}\",", "a".repeat(40))), "{found:?}");
}

#[test]
fn a_deterministic_grammar_is_never_ambiguous() {
    let mut deterministic = 0;
    for seed in seeds(150) {
        let [text, _] = random::twins(&mut dice(seed), seed);
        if choices(&text).is_empty() {
            deterministic += 1;
            let mut parser = crate::parser(&text);
            assert!(
                !strings("abc", 4).iter().any(|input| parser.parse(input).is_ok_and(|forest| forest.is_ambiguous())),
                "{text}"
            );
        }
    }
    assert!(deterministic >= 3, "{deterministic}");
}
