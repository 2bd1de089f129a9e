//! What the forms in a rule match, and that derivations hide their rewriting.

use tag_runtime::{ErrorKind, Piece};

use crate::{assert_counts, parser};

#[test]
fn each_way_to_divide_the_input_is_a_derivation() {
    assert_counts("lig G { start S; S -> 'a'* 'a'+ 'b'?; }", &[("", 0), ("a", 1), ("aaab", 3), ("abb", 0)]);
    assert_counts("lig G { start S; S -> ('a' | \"aa\")*; }", &[("", 1), ("aaaa", 5)]);
    assert_counts(
        "lig G { start S; S -> 'a' ** ',' ';' 'a' ++ \", \"; }",
        &[(";a", 1), ("a,a;a, a", 1), ("a,;a", 0), ("a;", 0)],
    );
}

#[test]
fn a_group_of_single_terminals_is_a_set() {
    assert_counts("lig G { start S; S -> ('a' | (\"a\" | 'a'..='c') | !'b'); }", &[("a", 1), ("b", 1), ("z", 1)]);
    assert_counts("lig G { start S; S -> ('a' | 'a' => ()); }", &[("a", 2)]);
}

#[test]
fn a_group_may_inherit_the_list() {
    let text = "lig G { start S; S[..] -> ('a' S[.. i] | 'c' (T[..])); T[.. i] -> 'b' T[..]; T -> (); }";
    assert_counts(text, &[("aacbb", 1), ("aacb", 0)]);
    assert_counts("lig G { start S; S -> T[i i]+; T[.. i] -> 'b' T[..]; T -> (); }", &[("bbbb", 1), ("bbb", 0)]);
}

#[test]
fn negation_takes_one_token_of_any_kind() {
    let edges = r"lig G { start S; S -> !('\0'..='a' | 'c'..='\u{D7FF}' | 'x' | '\u{10FFFF}'); }";
    assert_counts(
        edges,
        &[("b", 1), ("\u{E000}", 1), ("\u{10FFFE}", 1), ("a", 0), ("y", 0), ("\u{10FFFF}", 0), ("", 0)],
    );
    let words = r#"lig G { start S; S -> !("a" | "b") T; T -> "c" | !_ "d"; }"#;
    assert_counts(words, &[("c c", 1), ("z c", 1), ("a c", 0), ("z a d", 1), ("z z d", 0)]);
    let patterns = "lig G { token T; start S; S -> !T::End* T::End | T::Start T::Start; }";
    assert_counts(patterns, &[("T::Start !T::End T::End", 1), ("T::End T::End", 0)]);
}

#[test]
fn parentheses_after_a_path_are_a_group_unless_they_can_be_fields() {
    let text = "lig G { token T; start S; S -> T::Open (S T::Comma)* T::Number(_) (1, 2)?; }";
    assert_counts(text, &[("T::Open T::Open T::Number(_) T::Comma T::Number(_)", 1)]);
}

#[test]
fn the_new_keywords_are_still_names() {
    let text = "lig G {
        start for;
        for -> mut x:context in;
        for[..] -> 'f' for[.. in] | 'g' context[..];
        mut -> 'm';
        context -> 'c';
        context[.. in] -> context[..] 'i';
        in -> ();
    }";
    assert_counts(text, &[("mc", 1), ("fgci", 1), ("c", 0)]);
    let trees = r#"tag G { start for; tree context: for { mut! x:context! }; tree mut: mut { "m" }; tree for: context { "c" }; }"#;
    assert_counts(trees, &[("m c", 1)]);
}

#[test]
fn derivations_show_only_the_users_rules() {
    let mut parser =
        parser("lig G { start S; S[..] -> '[' A ** (',' ' '?) (']' T[.. i]); A -> \"no\" | $('a'+); T[i] -> (); }");
    let forest = parser.parse("[no, aa]").unwrap();
    let derivation = forest.only().unwrap();
    assert_eq!(derivation.to_string(), r#"(S_1 "[" (A_1 n o) , " " (A_2 a a) "]" (T_1))"#);
    assert_eq!(format!("{:#}", derivation.derived()), r#"(S "[" (A n o) , " " (A a a) "]" (T[i]))"#);
    let addresses = derivation.root().children().map(|child| child.attachment().unwrap().address().to_string());
    assert_eq!(addresses.collect::<Vec<_>>(), ["2", "2", "3"]);
    let tree = derivation.derived();
    let comma = tree.nodes().find(|node| node.label() == ",").unwrap();
    assert_eq!((comma.step(), comma.address().to_string()), (derivation.root(), "2".to_owned()));

    let pieces = forest.choices().flat_map(|choice| choice.alternatives()).flat_map(|alternative| alternative.pieces());
    let mut rules: Vec<_> =
        pieces.filter_map(|piece| if let Piece::Rule(rule) = piece { Some(rule.name()) } else { None }).collect();
    rules.sort_unstable();
    assert_eq!(rules, ["A_1", "A_2", "S_1", "T_1"]);
}

#[test]
fn an_ambiguity_within_one_rule_is_told_as_such() {
    let error = parser("lig G { start S; S -> 'x' T; T -> 'a'* 'a'*; }").parse("xa").unwrap().only().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Ambiguous, 1));
    assert!(error.to_string().ends_with("can match in several ways within (T_1 a)"), "{error}");
}

#[test]
fn among_equal_weights_the_fewest_of_the_users_rules_win() {
    let mut parser = parser("lig G { start S; S -> A | ('a' 'b'?)*; A -> \"aaa\"; }");
    assert_eq!(parser.best("aaa").unwrap().to_string(), "(S_2 a a a)");
    assert_eq!(parser.parse("aaa").unwrap().best().unwrap().to_string(), "(S_2 a a a)");
}

#[test]
fn the_alternatives_of_a_group_have_weights() {
    let mut parser = parser("lig G { start S; S -> (#[weight(3)] \"aa\" | #[weight(2)] A)*; A -> 'a'; }");
    assert_eq!(parser.best("aa").unwrap().weight().to_f64(), 4.0);
    assert_eq!(parser.parse("aa").unwrap().total_weight().unwrap().to_f64(), 7.0);
}

#[test]
fn an_empty_repetition_lists_each_derivation_in_its_turn() {
    let forest = parser("lig G { start S; S -> ('a'?)* | A; A -> B; B -> 'a'; }").parse("a").unwrap();
    assert_eq!(forest.count().to_string(), "infinite");
    assert!(forest.derivations().take(50).any(|derivation| derivation.unwrap().steps().count() == 3));
}
