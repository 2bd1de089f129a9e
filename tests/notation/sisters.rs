//! Sister trees.

use tag_compiler::{ElementaryKind, InMemory, ReadOptions, Strategy, compile, read_str};
use tag_runtime::{Operation, Parser};

use crate::{assert_counts, item, parser};

fn under_every_strategy(text: &str, check: impl Fn(&mut Parser<InMemory>)) {
    for strategy in [None].into_iter().chain(Strategy::ALL.iter().copied().map(Some)) {
        println!("{strategy:?}");
        let item = item(text, strategy);
        let (compiled, diagnostics) = compile(&item);
        assert!(diagnostics.is_empty(), "{diagnostics:?}");
        check(&mut compiled.unwrap().grammar().parser());
    }
}

/// Each derivation with its derived tree, sorted.
fn readings(parser: &mut Parser<InMemory>, sentence: &str) -> Vec<String> {
    let Ok(forest) = parser.parse(sentence) else { return Vec::new() };
    let readings = forest.derivations().map(Result::unwrap).map(|each| format!("{each} {}", each.derived()));
    let mut readings: Vec<_> = readings.collect();
    readings.sort();
    assert_eq!(forest.count(), readings.len() as u64);
    readings
}

#[test]
fn sisters_go_into_every_gap_and_stay_flat() {
    let text = r#"tag G { start S;
        tree host: S @NA { V { "v" () N! } };
        tree noun: N { "n" };
        tree wrap: V { "l" V* "r" };
        sister tree adverb: V { "a" };
        sister tree phrase: V { P { "p" } N! };
        sister tree particle: P { "q" };
    }"#;
    under_every_strategy(text, |parser| {
        assert_eq!(
            readings(parser, "a p q n v n a"),
            ["(host v (adverb@1+0 a) (phrase@1+0 p (particle@1+1 q) (noun@2 n)) (noun@1.3 n) (adverb@1+3 a)) \
              (S (V a (P p q) (N n) v (N n) a))"]
        );
        // The gaps on the two sides of an empty leaf are distinct.
        assert_eq!(
            readings(parser, "v a n"),
            [
                "(host v (adverb@1+1 a) (noun@1.3 n)) (S (V v a (N n)))",
                "(host v (adverb@1+2 a) (noun@1.3 n)) (S (V v a (N n)))"
            ]
        );
        // The root of an auxiliary tree is a target.
        assert_eq!(
            readings(parser, "a l v n a r"),
            [
                "(host v (wrap@1 l r (adverb@0+0 a) (adverb@0+2 a)) (noun@1.3 n)) (S (V a l (V v (N n)) a r))",
                "(host v (wrap@1 l r (adverb@0+0 a)) (noun@1.3 n) (adverb@1+3 a)) (S (V a l (V v (N n) a) r))"
            ]
        );
        // That of a sister tree is not, and a sister tree fills no site.
        assert_eq!(readings(parser, "p a n v n"), [""; 0]);
        assert_eq!(parser.recognize("a").unwrap_err().kind(), tag_runtime::ErrorKind::Syntax);
    });
}

#[test]
fn a_target_is_an_inner_node_that_allows_adjunction() {
    let text = r#"tag G { start S; tree t: S { A @NA { "x" } A+ A { "z" } }; word "y": t; sister tree s: A { "s" }; }"#;
    assert_counts(text, &[("s x y z", 0), ("x s y z", 0), ("x y s z", 1), ("x y z s s", 1)]);
}

#[test]
fn a_sister_unifies_with_the_bottom_of_its_target() {
    let text = r#"tag G { start S;
        tree clause: S [] [num=?n] { NP [num=?n] { "sheep" } V+ [num=?n] };
        sister tree determiner: NP [num=?n] { D+ [num=?n] };
        word "graze": clause [num=pl]; word "grazed": clause;
        word "these": determiner [num=pl]; word "this": determiner [num=sg]; word "the": determiner;
    }"#;
    under_every_strategy(text, |parser| {
        let this = parser.parse("the this sheep grazed").unwrap().only().unwrap();
        assert_eq!(this.features().unwrap()[0].to_string(), "[num=sg]");
        assert!(parser.recognize("these the sheep graze").is_ok());
        for clash in ["this sheep graze", "this the these sheep grazed", "this sheep these grazed"] {
            assert!(parser.recognize(clash).unwrap_err().clash().is_some(), "{clash}");
        }
        assert_eq!(
            parser.recognize("this sheep these grazed").unwrap_err().message().to_string(),
            "feature clash at NP (address 1) of `clause`: `num` is `sg` there, but `pl` in the sister `determiner`"
        );
    });
}

#[test]
fn no_helper_shows() {
    let text = r#"tag G { start S; tree t: S { "t" }; #[weight(0.5)] sister tree sister: S { S_sisters { "s" } }; }"#;
    let best = parser(text).best("s t s").unwrap();
    assert_eq!((best.steps().count(), best.weight().to_f64()), (3, 0.25));
    let attachment = best.steps().last().unwrap().attachment().unwrap();
    assert_eq!((attachment.operation(), attachment.gap()), (Operation::SisterAdjunction, Some(1)));
    let heads: Vec<_> = best.dependencies().map(|link| link.head().map(|head| head.position())).collect();
    assert_eq!(heads, [Some(1), None, Some(1)]);

    let trees = item(text, None).elementary_trees();
    assert_eq!(trees.iter().map(|tree| tree.nodes().len()).collect::<Vec<_>>(), [2, 3]);
    let root = &trees[1].nodes()[0];
    assert_eq!((root.kind(), root.label(), root.constraint()), (ElementaryKind::SisterRoot, "S", None));
}

#[test]
fn actions_run_for_sisters_in_their_order() {
    tag_macros::tag_grammar! {
        tag Count -> usize {
            context adverbs: Vec<&'input str>;
            start S;
            tree clause: S { N! "sleeps" };
            tree name: N { "Kim" } => 1;
            for word in ("often" | "badly") {
                sister tree adverb: S { text: word } => adverbs.push(text);
            }
        }
    }
    let mut adverbs = Vec::new();
    assert_eq!(Count::evaluate_with("often Kim badly often sleeps", &mut adverbs).unwrap(), 1);
    assert_eq!(adverbs, ["often", "badly", "often"]);
}

#[test]
fn misshapen_sisters_are_errors() {
    for (statement, message) in [
        (r#"sister tree s: S { "s" S* };"#, "the sister tree `s` has a foot"),
        ("sister tree s: S+;", "the root of the sister tree `s` has no children"),
        (r#"sister tree s: S @OA { "s" };"#, "nothing can adjoin at the root of a sister tree"),
        (r#"sister s: S { "s" };"#, "expected `tree`"),
    ] {
        let reading =
            read_str(&format!(r#"tag G {{ start S; tree t: S {{ "t" }}; {statement} }}"#), &ReadOptions::new());
        let [fault] = reading.diagnostics() else { panic!("{:?}", reading.diagnostics()) };
        assert!(fault.message().starts_with(message), "{fault:?}");
    }
}
