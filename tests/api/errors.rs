//! What errors say.

use tag_runtime::{ErrorKind, Expected};

use crate::{Abcd, English, in_memory, texts};

#[test]
fn a_syntax_error_has_its_place_in_bytes_lines_and_columns() {
    let error = English::recognize("Kim\r\n\tlikes Zoë\u{a0}Kim").unwrap_err();
    assert_eq!((error.kind(), error.position(), error.found()), (ErrorKind::Syntax, 3, Some("Kim")));
    assert_eq!((error.span(), error.line_column()), (Some(18..21), Some((2, 12))));
    assert!(error.can_end() && error.expected().len() == 0);
    assert_eq!(error.to_string(), r#"line 2, column 12: unexpected "Kim"; expected end of input"#);
}

#[test]
fn unfinished_input() {
    let error = Abcd::recognize("aab").unwrap_err();
    assert_eq!((error.position(), error.span(), error.found(), error.can_end()), (3, Some(3..3), None, false));
    assert_eq!(error.to_string(), "line 1, column 4: unexpected end of input; expected 'b'");
    assert_eq!(Abcd::recognize("").unwrap_err().expected().collect::<Vec<_>>(), [Expected::Char('a')]);
}

#[test]
fn split_tokens_have_no_span() {
    let error = English::recognize(["Kim", "Kim"]).unwrap_err();
    assert_eq!((error.span(), error.line_column()), (None, None));
    assert_eq!(error.to_string(), r#"position 1: unexpected "Kim"; expected "likes" or "really""#);
}

#[test]
fn the_earliest_fault_wins() {
    let unknown = English::recognize("Kim hates likes").unwrap_err();
    assert_eq!((unknown.kind(), unknown.position(), unknown.found()), (ErrorKind::UnknownWord, 1, Some("hates")));
    assert_eq!(texts(unknown.expected()), ["likes", "really"]);

    let syntax = English::recognize("likes hates").unwrap_err();
    assert_eq!((syntax.kind(), syntax.position()), (ErrorKind::Syntax, 0));

    let trailing = English::recognize("Kim likes Kim too").unwrap_err();
    assert_eq!((trailing.kind(), trailing.position(), trailing.can_end()), (ErrorKind::UnknownWord, 3, true));
}

#[test]
fn a_word_unknown_only_by_its_case_gets_a_hint() {
    let message = English::recognize("ZOË likes Kim").unwrap_err().message().to_string();
    assert_eq!(message, r#"unknown word "ZOË" (the grammar has "Zoë", in other letter case); expected "Kim" or "Zoë""#);
    let message = Abcd::recognize("A").unwrap_err().message().to_string();
    assert_eq!(message, "unexpected 'A' (the grammar has 'a', in other letter case); expected 'a'");
}

#[test]
fn a_long_list_is_shortened_for_people_only() {
    let words: Vec<_> = (100..200).rev().map(|number| format!("\"w{number}\"")).collect();
    let grammar = in_memory(&format!("lig G {{ start S; S -> () | ({}); }}", words.join(" | ")));
    let error = grammar.parser().recognize("x").unwrap_err();
    assert_eq!(texts(error.expected()), texts((100..200).map(|number| format!("w{number}"))));
    assert!(error.to_string().ends_with(r#""w106", "w107", 92 more or end of input"#), "{error}");
}

#[test]
fn ranges_list_their_characters_once() {
    let grammar = in_memory("lig G { start S; S -> 'c'..='f' | 'a'..='d' | '_' | '\\u{d7ff}'..='\\u{e000}'; }");
    let error = grammar.parser().recognize("?").unwrap_err();
    assert_eq!(texts(error.expected()).concat(), "_abcdef\u{d7ff}\u{e000}");
    assert_eq!(error.expected().len(), 9);
    assert!(error.to_string().contains("expected '_', 'a'..='f', "), "{error}");
}

#[test]
fn the_unknown_word_is_expected_as_such() {
    let error = in_memory(r#"lig G { start S; S -> "say" (_ | "yes"); }"#).parser().recognize("say say").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), [Expected::UnknownWord, Expected::Word("yes")]);
    assert!(error.to_string().ends_with(r#"expected an unknown word or "yes""#));
}
