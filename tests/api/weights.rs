//! Weights, and forests with cycles.

use tag_runtime::{ErrorKind, Forest};

use crate::{in_memory, texts};

fn parse(grammar: &str, text: &str) -> Forest {
    in_memory(grammar).parser().parse(text).unwrap()
}

#[test]
fn trees_entries_and_words_all_weigh() {
    let grammar = r#"tag G {
        start S;
        #[weight(0.5)] tree noun: S { N+ (#[weight(4)] "!" | ".") };
        tree verb: S { V+ ("!" | ".") };
        #[weight(0.25)] word "duck": noun;
        #[weight(0.375)] word "duck": verb;
        word "goose": noun;
    }"#;
    let ranked = |text| {
        let shown = |best: tag_runtime::Derivation| format!("{} {}", best.root().rule(), best.weight());
        parse(grammar, text).ranked().map(Result::unwrap).map(shown).collect::<Vec<_>>()
    };
    assert_eq!(ranked("duck ."), ["verb 0.375", "noun 0.125"]);
    assert_eq!(ranked("duck !"), ["noun 0.5", "verb 0.375"]);
    assert_eq!(ranked("goose !"), ["noun 2"]);
    assert_eq!(parse(grammar, "duck !").total_weight().unwrap().to_f64(), 0.875);
}

#[test]
fn of_overlapping_ranges_in_one_set_the_heaviest_counts() {
    let grammar = "lig G { start S; S -> (#[weight(2)] 'a'..='m' | #[weight(3)] 'k'..='z'); }";
    assert_eq!(["a", "l", "z"].map(|text| parse(grammar, text).only().unwrap().weight().to_f64()), [2.0, 3.0, 3.0]);
}

#[test]
fn long_input_does_not_underflow() {
    let forest =
        parse("lig G { start S; S -> () | #[weight(0.002)] S 'a' | #[weight(0.003)] S 'a'; }", &"a".repeat(1000));
    let (best, total) = (forest.best().unwrap().weight(), forest.total_weight().unwrap());
    assert!((best.ln() - 1000.0 * 0.003f64.ln()).abs() < 1e-6);
    assert!((total.ln() - 1000.0 * 0.005f64.ln()).abs() < 1e-6);
    assert!(best < total && total.to_f64() == 0.0);
    assert_eq!(format!("{total:.2}"), "9.33e-2302");
    assert_eq!(format!("{total:.0}"), "9e-2302");
    let nearly_a_power = parse("lig G { start S; S -> #[weight(1e-200)] A; A -> #[weight(9.9999999e-201)] 'a'; }", "a");
    assert_eq!(nearly_a_power.total_weight().unwrap().to_string(), "1.000000e-400");
}

#[test]
fn infinitely_many_derivations_are_listed_fairly() {
    let forest = parse("lig G { start S; S -> A B; A -> A | 'a'; B -> B | 'b'; }", "ab");
    assert_eq!(forest.count().to_string(), "infinite");
    let loops = |derivation: tag_runtime::Derivation| {
        ["A_1", "B_1"].map(|name| derivation.steps().filter(|step| step.rule().name() == name).count())
    };
    for derivations in [forest.derivations(), forest.ranked()] {
        let mut first: Vec<_> = derivations.take(6).map(Result::unwrap).map(loops).collect();
        first.sort_unstable();
        assert_eq!(first, [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [2, 0]]);
    }
    assert_eq!(forest.only().unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(forest.total_weight().unwrap_err().kind(), ErrorKind::Cycle);
}

#[test]
fn only_a_cycle_that_raises_the_weight_is_refused() {
    let forest =
        |back: f64| parse(&format!("lig G {{ start S; S -> 'a' | #[weight(4)] T; T -> #[weight({back})] S; }}"), "a");
    for back in [0.125, 0.25] {
        assert_eq!(texts(forest(back).ranked().take(2).map(Result::unwrap)), ["(S_1 a)", "(S_2 (T_1 (S_1 a)))"]);
    }
    let rising = forest(0.250_001);
    let error = rising.best().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
    assert_eq!(error.to_string(), "no derivation is the best: a cycle raises the weight each time round");
    assert_eq!((rising.ranked().count(), rising.derivations().take(3).flatten().count()), (1, 3));
}

#[test]
fn a_cycle_at_every_token() {
    let grammar = "lig G { start S; S -> () | T 'a' | #[weight(0.25)] T; T -> #[weight(2)] S; }";
    let best = parse(grammar, &"a".repeat(500)).best().unwrap();
    assert_eq!(best.weight().to_f64(), 2f64.powi(500));
}
