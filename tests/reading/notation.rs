//! What the notation means.

use std::collections::BTreeMap;

use tag_compiler::{ReadOptions, read_str, read_tokens};

use crate::{assert_counts, parser, read};

/// Checks counts through a text and through macro tokens.
#[track_caller]
fn check(text: &str, cases: &[(&str, u32)]) {
    assert_counts(&read(text), cases);
    assert_counts(&read_tokens(text.parse().unwrap(), &ReadOptions::new()), cases);
}

#[test]
fn keywords_and_quoted_names_are_symbols() {
    let lig = r#"
        //! Inner comments are skipped.
        lig G {
            /// So are those on statements.
            start start;
            start -> type[fn] token "a b"[];
            type[.. fn] -> r#final[..];
            final -> "x"; token -> "y"; "a b" -> Größe; Größe -> r"z";
            /** Even the last. */
        }"#;
    check(lig, &[("x y z", 1), ("x y", 0)]);
    let tag = r#"tag G { start "S'"; tree tree: "S'" { word! "as" as+ }; tree "t 2": word { "w" }; word "v": tree; }"#;
    check(tag, &[("w as v", 1)]);
}

#[test]
fn sets_ranges_and_the_unknown_word() {
    check("lig G { start S; S -> ('a'..='f' | 'c'..='k' | '\\n') 'x'; }", &[("dx", 1), ("\nx", 1), ("lx", 0)]);
    check(r#"lig G { start S; S -> ("a" | _) "b"; }"#, &[("a b", 1), ("new b", 1), ("b b", 0)]);
}

#[test]
fn words_are_composed() {
    check("lig G { start S; S -> \"e\u{301}\" \"o\\u{308}\"; }", &[("é ö", 1)]);
}

#[test]
fn patterns_and_nonterminals_are_told_apart() {
    let text = "lig G { start S; S -> A (T::X | T::Y) Num(_) T::Op('+') -1 0..=9 (); token T; A -> T::Z; }";
    check(text, &[("T::Z T::Y Num(_) T::Op('+') -1 0..=9", 1)]);
}

#[test]
fn the_token_type_may_follow_a_lemma() {
    check("tag G { start S; tree t: S { V+ }; lemma T::A: t { word T::A; } token T; }", &[("T::A", 1)]);
}

#[test]
fn entries_that_overlap_give_one_derivation_of_the_largest_weight() {
    let reading = read(
        r#"tag G { start S; tree t: S { V+ }; family f: { t };
           #[weight(2)] word "a": t; #[weight(0.5)] word ("a" | "b"): <f>;
           #[weight(3)] lemma "l": t { #[weight(4)] word "b"; word "c"; } word (): t; }"#,
    );
    assert_counts(&reading, &[("a", 1), ("b", 1), ("c", 1), ("", 1), ("l", 0)]);
    for (sentence, weight) in [("a", 2.0), ("b", 12.0), ("c", 3.0), ("", 1.0)] {
        let found = parser(&reading).parse(sentence).unwrap().total_weight().unwrap().to_f64();
        assert!((found - weight).abs() < 1e-9, "{sentence:?}: {found}");
    }
}

#[test]
fn a_family_gives_the_trees_that_fit() {
    let text = r#"tag G { start S; tree one: S { V+ }; tree two: S { V+ "it" P+ }; family f: { one, two };
        word "go": <f>; lemma "call" "up": <f> { word "calls"; word "called"; word "rang" "round"; } }"#;
    check(
        text,
        &[("go", 1), ("calls it up", 1), ("called it up", 1), ("rang it round", 1), ("rang it up", 0), ("calls", 0)],
    );
}

#[test]
fn random_entries_for_several_anchors_neither_overlap_nor_lose_a_sequence() {
    const WORDS: [&str; 3] = ["a", "b", "c"];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let (mut text, mut weights) = (String::from("tag G { start S; tree t: S { A+ B+ C+ };"), BTreeMap::new());
        for _ in 0..random.usize(1..8) {
            // Each anchor has a set of words, as bits. The empty set leaves it empty.
            let (sets, weight) = ([(); 3].map(|()| random.usize(0..8)), random.u8(1..3));
            let words =
                sets.map(|set| (0..3).filter(|bit| set >> bit & 1 == 1).map(|bit| WORDS[bit]).collect::<Vec<_>>());
            let written =
                words.each_ref().map(|set| set.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join("|"));
            text += &format!("#[weight({weight})] word ({}): t;", written.join(") ("));
            let [first, second, third] = words.map(|set| if set.is_empty() { vec![""] } else { set });
            for &first in &first {
                for sequence in second.iter().flat_map(|&second| third.iter().map(move |&third| [first, second, third]))
                {
                    weights.entry(sequence).and_modify(|best| *best = weight.max(*best)).or_insert(weight);
                }
            }
        }
        let mut parser = parser(&read(&format!("{text} }}")));
        for sequence in (0..64).map(|digits| [0, 2, 4].map(|shift| ["", "a", "b", "c"][digits >> shift & 3])) {
            let fitting = weights.iter().filter(|(other, _)| other.concat() == sequence.concat());
            let expected = fitting.fold((0, 0.0), |(count, sum), (_, &weight)| (count + 1, sum + f64::from(weight)));
            let found = parser
                .parse(sequence.join(" ").as_str())
                .map(|forest| (forest.count(), forest.total_weight().unwrap()));
            let (count, weight) = found.map_or(("0".to_owned(), 0.0), |(count, sum)| (count.to_string(), sum.to_f64()));
            assert!(count == expected.0.to_string() && (weight - expected.1).abs() < 1e-9, "{sequence:?} in {text}");
        }
    }
}

#[test]
fn features_can_be_dropped_and_the_start_replaced() {
    let text = r#"tag G { start S; tree s: S { N.subject! V+ }; tree n: N+;
        word "they": n [num=pl]; word "runs": s where subject [num=sg]; }"#;
    check(text, &[("they runs", 0)]);
    check(&format!("#[no_features] {text}"), &[("they runs", 1)]);
    assert_counts(&read_str(text, &ReadOptions::new().features(false)), &[("they runs", 1)]);
    assert_counts(&read_str(text, &ReadOptions::new().start("N")), &[("they", 1)]);
}

#[test]
fn automata_of_each_model_run() {
    let cases = [("a b", 1), ("a a b b", 1), ("a b b", 0), ("a a b", 0)];
    let left = r#"l_lia A { start I; final F; I[..] -> F[..] S[]; S[..] -"a"-> S[.. p]; S[.. p] -"b"-> B[..];
        B[.. p] -"b"-> B[..]; _[..] B[] -> _[..]; }"#;
    let right = r#"r_lia A { start I; final F; _[..] -"a"-> _[..] A[]; A[..] -"b"-> S[..]; A[] S[..] -"b"-> S[..];
        I[..] S[] -> F[..]; }"#;
    let embedded = r#"epda A { start I; final F; I -> I [S]; S -"a"-> S A; A -"a"-> A A; A -> B; A B -"b"-> B;
        S B -"b"-> E; I [E] -> F; }"#;
    let driven = r#"sd2sa A { start S; final E; (w, S) -"a"-> (w, S hor S); (w, S, []) -> (e, E);
        (e, S hor E) -"b"-> (e, E); }"#;
    for text in [left, right, embedded, driven] {
        check(text, &cases);
    }
}
