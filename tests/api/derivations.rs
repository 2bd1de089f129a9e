//! Derivation trees, derived trees, and the shared forest.

use tag_runtime::{Choice, Derivation, DerivedTree, Error, ErrorKind, Forest, Operation, Piece, Rule, Semiring};

use crate::{Abcd, AbcdRule, English, EnglishRule, Pairs, PairsRule, in_memory, texts};

#[test]
fn results_and_parsers_cross_threads() {
    fn shared<T: Send + Sync + Clone + 'static>() {}
    fn sent<T: Send>() {}
    shared::<(Error, Forest, Derivation, DerivedTree, tag_compiler::InMemory)>();
    sent::<(tag_runtime::Parser<Abcd>, tag_runtime::Incremental<Abcd>)>();
}

#[test]
fn a_lig_derivation_has_rules_spans_and_index_lists() {
    let derivation = Abcd::parse("aabbccdd").unwrap().only().unwrap();
    assert_eq!(derivation.to_string(), "(S_1 a (X_1 (Y_1 a (X_1 (Y_2 b (Z_1 (P_1 b (Z_1 (P_2) c)) c)) d)) d))");
    let lists = "(S a (X (Y[p] a (X[p] (Y[p p] b (Z[p p] (P[p] b (Z[p] (P) c)) c)) d)) d))";
    assert_eq!(format!("{:#}", derivation.derived()), lists);
    let spans: Vec<_> = derivation.steps().map(|step| step.span()).collect();
    assert_eq!(spans, [0..8, 1..8, 1..7, 2..7, 2..6, 3..6, 3..5, 4..5, 4..4]);
    assert_eq!(derivation.steps().map(Abcd::rule).next_back(), Some(AbcdRule::P_2));
}

#[test]
fn fixed_lists_and_several_indices_at_once() {
    let grammar = "lig G { start S; S[..] -> B[q] A[.. p q r]; A[.. q r] -> B[..]; B[p] -> 'p'; B[q] -> 'q'; }";
    let tree = in_memory(grammar).parser().parse("qp").unwrap().only().unwrap().derived();
    assert_eq!(format!("{tree:#}"), "(S (B[q] q) (A[p q r] (B[p] p)))");
    assert_eq!(tree.root().children().last().unwrap().indices().collect::<Vec<_>>(), ["r", "q", "p"]);
}

#[test]
fn a_tag_derivation_has_addresses_gaps_and_dependencies() {
    let text = "Zoë  really likes Kim";
    let derivation = English::parse(text).unwrap().only().unwrap();
    assert_eq!(derivation.to_string(), "(transitive likes (name@1 Zoë) (adverb@2 really) (name@2.2 Kim))");

    let [_, adverb, object] = derivation.root().children().collect::<Vec<_>>()[..] else { panic!("three children") };
    assert_eq!((English::rule(adverb), adverb.span(), adverb.gap()), (EnglishRule::adverb, 1..4, Some(2..4)));
    assert_eq!(&text[adverb.byte_span().unwrap()], "really likes Kim");
    assert_eq!(adverb.attachment().unwrap().operation(), Operation::Adjunction);
    let attachment = object.attachment().unwrap();
    assert_eq!((attachment.operation(), attachment.address().path()), (Operation::Substitution, &[2, 2][..]));
    assert_eq!((object.parent(), derivation.root().attachment()), (Some(derivation.root()), None));

    let links =
        derivation.dependencies().map(|link| (link.dependent().text(), link.head().map(|head| head.position())));
    assert_eq!(links.collect::<Vec<_>>(), [("Zoë", Some(2)), ("really", Some(2)), ("likes", None), ("Kim", Some(2))]);

    let tree = derivation.derived();
    assert_eq!(tree.to_string(), "(S (NP (N Zoë)) (VP (Adv really) (VP (V likes) (NP (N Kim)))))");
    let phrases = tree.nodes().filter(|node| node.label() == "VP");
    let origins: Vec<_> =
        phrases.map(|node| format!("{}@{} {:?}", node.step().rule(), node.address(), node.span())).collect();
    assert_eq!(origins, ["adverb@0 1..4", "transitive@2 2..4"]);
}

#[test]
fn adjunction_at_a_foot_and_at_an_empty_anchor() {
    let grammar = r#"tag G {
        start S;
        tree seed: S { A+ };
        tree outer: S @NA { "o" S* @OA(inner) };
        tree inner: S @NA { S* "i" };
        tree mark: A @NA { "m" A* };
        word (): seed;
    }"#;
    let derivation = in_memory(grammar).parser().parse("o m i").unwrap().only().unwrap();
    assert_eq!(derivation.to_string(), "(seed (outer@0 o (inner@2 i)) (mark@1 m))");
    assert_eq!(derivation.derived().to_string(), "(S o (S (S (A m (A))) i))");
    assert_eq!(
        derivation.steps().map(|step| step.gap()).collect::<Vec<_>>(),
        [None, Some(1..2), Some(1..2), Some(2..2)]
    );
}

#[test]
fn the_derivation_of_an_automaton_is_its_run() {
    tag_macros::tag_grammar! {
        l_lia Counter {
            start A;
            final B;
            A[..] -'a'-> A[.. p];
            A[..] -> B[..];
            B[.. p] -'b'-> B[..];
        }
    }
    let run = Counter::parse("aabb").unwrap().only().unwrap();
    assert_eq!(run.to_string(), "(run (t1 a) (t1 a) (t2) (t3 b) (t3 b))");
    assert_eq!(run.derived().to_string(), "(run a a b b)");
    let third = run.root().children().nth(2).unwrap();
    assert_eq!((Counter::rule(third), third.span(), third.attachment()), (CounterRule::t2, 2..2, None));
}

#[test]
fn odd_tokens_stay_text() {
    let mut parser = in_memory("lig G { start S; S -> _ | S _; }").parser();
    for (token, shown) in [
        ("(", r#""(""#),
        ("]", r#""]""#),
        ("\"", r#""\"""#),
        ("\\", r#""\\""#),
        ("a b\n", r#""a b\n""#),
        ("", r#""""#),
        ("<é%>", "<é%>"),
    ] {
        let derivation = parser.parse([token]).unwrap().only().unwrap();
        assert_eq!(derivation.to_string(), format!("(S_1 {shown})"));
        assert_eq!(derivation.derived().to_string(), format!("(S {shown})"));
        assert_eq!(texts(derivation.derived().tokens()), [token]);
    }
}

#[test]
fn derivations_of_different_words_differ() {
    let [kim, again, zoe] =
        ["Kim likes Kim", "Kim  likes  Kim", "Zoë likes Kim"].map(|text| English::parse(text).unwrap().only().unwrap());
    assert!(kim == again && kim.derived() == again.derived());
    assert!(kim != zoe && kim.derived() != zoe.derived());
}

#[test]
fn an_ambiguity_shows_two_readings_and_where_they_part() {
    let grammar = in_memory(r#"lig G { start S; S -> "let" E "end"; E -> #[name(n)] "1" | #[name(sub)] E "-" E; }"#);
    let error = grammar.parser().parse("let 1 - 1 - 1 end").unwrap().only().unwrap_err();
    assert_eq!((error.kind(), error.position(), error.span()), (ErrorKind::Ambiguous, 1, Some(4..5)));
    let ambiguity = error.ambiguity().unwrap();
    assert_eq!(ambiguity.span(), 1..6);
    let mut readings = texts(ambiguity.steps());
    let message = format!("line 1, column 5: ambiguous input: it reads as {} and as {}", readings[0], readings[1]);
    assert_eq!(error.to_string(), message);
    readings.sort();
    assert_eq!(readings, ["(sub (n 1) - (sub (n 1) - (n 1)))", "(sub (sub (n 1) - (n 1)) - (n 1))"]);
}

#[test]
fn counts_are_exact_at_any_size() {
    // They lie on both sides of 2^64 and of 2^128.
    for (letters, count) in [
        (37, "11959798385860453492"),
        (38, "45950804324621742364"),
        (70, "337485502510215975556783793455058624700"),
        (71, "1321422108420282270489942177190229544600"),
        (101, "896519947090131496687170070074100632420837521538745909320"),
    ] {
        assert_eq!(Pairs::parse("a".repeat(letters)).unwrap().count().to_string(), count);
    }
}

#[test]
fn a_fold_and_a_walk_see_every_derivation() {
    /// How many derivations there are, and how many uses of `pair` they have together.
    struct Uses;
    impl Semiring for Uses {
        type Value = (u64, u64);
        fn one(&mut self) -> (u64, u64) {
            (1, 0)
        }
        fn rule(&mut self, rule: Rule<'_>) -> (u64, u64) {
            (1, u64::from(Pairs::rule(rule) == PairsRule::pair))
        }
        fn times(&mut self, left: &(u64, u64), right: &(u64, u64)) -> (u64, u64) {
            (left.0 * right.0, left.0 * right.1 + left.1 * right.0)
        }
        fn plus(&mut self, left: (u64, u64), right: (u64, u64)) -> (u64, u64) {
            (left.0 + right.0, left.1 + right.1)
        }
    }
    let forest = Pairs::parse("a".repeat(11)).unwrap();
    assert_eq!(forest.fold(&mut Uses).unwrap(), (16_796, 167_960));

    let mut counts = vec![0u64; forest.choices().len()];
    for choice in forest.choices() {
        let count = |piece| if let Piece::Choice(below) = piece { counts[Choice::index(below)] } else { 1 };
        counts[choice.index()] = choice.alternatives().map(|way| way.pieces().map(count).product::<u64>()).sum();
    }
    assert_eq!(counts[forest.root().index()], 16_796);
}

#[test]
#[should_panic(expected = "belongs to another grammar")]
fn a_rule_of_another_grammar_is_refused() {
    Abcd::rule(Pairs::parse("a").unwrap().only().unwrap().root());
}
