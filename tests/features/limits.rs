//! Structures and forests that never end.

use tag_compiler::ReadOptions;
use tag_runtime::{ErrorKind, Limit, Limits};

use crate::{outcome, parser_of, parsers, read};

#[test]
fn a_structure_that_grows_on_a_cycle_reaches_its_limit() {
    let grammar = r#"start S; tree seed: S [n=0] { "a" }; tree grow: S [n=[more=?n]] { S! [n=?n] };"#;
    for mut parser in parsers(grammar) {
        let error = parser.set_limits(Limits::default().with_feature_size(100)).parse("a").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::FeatureSize));
        assert!(error.to_string().contains("the limit `feature_size` is 100"), "{error}");
    }
}

#[test]
fn ever_more_structures_reach_a_limit_and_leave_the_parser_sound() {
    let grammar = r#"start S; tree plain: S { "b" }; tree x: S { X! }; tree seed: X [n=0] { "a" };
        tree left: X [n=[l=?n]] { X! [n=?n] }; tree right: X [n=[r=?n]] { X! [n=?n] };"#;
    let mut parser = parser_of(&read(grammar, &ReadOptions::new()));
    let limits = Limits::default();
    for (limits, limit) in [(limits.with_items(50_000), Limit::Items), (limits.with_steps(50_000), Limit::Steps)] {
        assert_eq!(parser.set_limits(limits).recognize("a").unwrap_err().kind(), ErrorKind::Limit(limit));
        assert_eq!(outcome(&mut parser, "b"), "1");
    }
}

#[test]
fn a_structure_may_grow_with_the_input_once_the_limit_is_raised() {
    let grammar = r#"start S; tree seed: S [n=0] { "a" }; tree grow: S [n=[more=?n]] { "b" S! [n=?n] };"#;
    let mut parser = parser_of(&read(grammar, &ReadOptions::new()));
    let sentence = "b ".repeat(100) + "a";
    parser.set_limits(Limits::default().with_feature_size(200));
    assert_eq!(parser.parse(&sentence).unwrap_err().kind(), ErrorKind::Limit(Limit::FeatureSize));
    let forest = parser.set_limits(Limits::default().with_feature_size(400)).parse(&sentence).unwrap();
    let features = forest.only().unwrap().features().unwrap();
    assert_eq!(features[0].to_string(), format!("[n={}0{}]", "[more=".repeat(100), "]".repeat(100)));
}

#[test]
fn a_deep_derivation_needs_no_stack() {
    let grammar = r#"start S [odd=-]; tree seed: S [odd=-, even=+] { "a" };
        tree flip: S [odd=?e, even=?o] { "b" S! [odd=?o, even=?e] };"#;
    let mut parser = parser_of(&read(grammar, &ReadOptions::new()));
    let sentence = "b ".repeat(30_000) + "a";
    let features = parser.parse(&sentence).unwrap().only().unwrap().features().unwrap();
    assert_eq!(features[0].to_string(), "[even=+, odd=-]");
    assert_eq!(parser.recognize(&sentence[2..]).unwrap_err().kind(), ErrorKind::FeatureClash);
}
