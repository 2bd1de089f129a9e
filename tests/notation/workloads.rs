//! JSON against serde_json, and XML with matching names.

use serde_json::Value;
use tag_runtime::{ErrorKind, Limits};

use crate::dice::Dice;
use crate::{dice, item, seeds, strategies};

tag_macros::tag_grammar! {
    include "tests/data/workloads/json.tg";
    include "tests/data/workloads/xml.tg";
}

fn space(dice: &mut Dice) -> &'static str {
    dice.pick(&["", "", "", " ", "\n\t", "\r "])
}

fn string(dice: &mut Dice) -> String {
    let pieces = [
        "a", "b", " ", "é", "😀", "\u{7f}", "/", r#"\""#, r"\\", r"\/", r"\b\f", r"\n\r\t", r"\u00e9", r"\uFFFF",
        r"\u0000",
    ];
    format!("\"{}\"", (0..dice.below(4)).map(|_| dice.pick(&pieces)).collect::<String>())
}

fn document(dice: &mut Dice, depth: usize) -> String {
    let item = match dice.below(if depth == 0 { 4 } else { 7 }) {
        0 => dice.pick(&["null", "true", "false"]).to_owned(),
        1 => string(dice),
        2 | 3 => {
            let whole = dice.pick(&["0", "7", "120", "18446744073709551616"]);
            [
                dice.pick(&["", "-"]),
                whole,
                dice.pick(&["", "", ".0", ".25"]),
                dice.pick(&["", "", "e2", "E-07", "e+300"]),
            ]
            .concat()
        }
        4 | 5 => format!(
            "[{}{}]",
            space(dice),
            (0..dice.below(4)).map(|_| document(dice, depth - 1)).collect::<Vec<_>>().join(",")
        ),
        _ => {
            let members = (0..dice.below(4))
                .map(|_| format!("{}{}{}:{}", space(dice), string(dice), space(dice), document(dice, depth - 1)));
            format!("{{{}{}}}", members.collect::<Vec<_>>().join(","), space(dice))
        }
    };
    format!("{}{item}{}", space(dice), space(dice))
}

fn mutation(dice: &mut Dice, text: &str) -> String {
    let mut letters: Vec<_> = text.chars().collect();
    let (at, others) = (dice.below(letters.len()), "[]{},:\"\\ \n\x01\u{a0}-+.019eEuatn".chars().collect::<Vec<_>>());
    match dice.below(4) {
        0 => _ = letters.remove(at),
        1 => letters.insert(at, dice.pick(&others)),
        2 => letters[at] = dice.pick(&others),
        _ => letters.truncate(at),
    }
    letters.into_iter().collect()
}

#[test]
fn json_agrees_with_serde_json() {
    let (mut parser, mut tally) = (Json::parser(), [0; 2]);
    for seed in seeds(1000) {
        let dice = &mut dice(seed);
        let text = document(dice, 3);
        for text in (0..5).map(|_| mutation(dice, &text)).chain([text.clone()]) {
            let expected = serde_json::from_str::<Value>(&text).ok();
            tally[usize::from(expected.is_some())] += 1;
            assert_eq!(parser.evaluate(&text).ok(), expected, "{text:?}");
        }
    }
    assert!(tally.iter().all(|&times| times > 1000), "{tally:?}");
}

#[test]
fn json_places_its_faults() {
    let error = Json::evaluate("[1,\n 1e999]").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.line_column()), (ErrorKind::Action, Some(5..10), Some((2, 2))));
    assert_eq!(Json::evaluate("[tru]").unwrap_err().to_string(), "line 1, column 5: unexpected ']'; expected 'e'");
}

#[test]
fn a_long_repetition_needs_no_deep_stack() {
    let text = format!("[{}0]", "0,".repeat(100_000));
    assert_eq!(Json::evaluate(&text).unwrap().as_array().unwrap().len(), 100_001);
    let derivation = Json::parse(&text).unwrap().only().unwrap();
    let array = derivation.steps().find(|&step| Json::rule(step) == JsonRule::Item_6).unwrap();
    assert_eq!(array.children().filter(|child| child.parent() == Some(array)).count(), 2 * 100_001);
}

#[test]
fn a_flat_file_costs_nothing_for_each_token() {
    let json = format!("[{}0]", r#"{"name": "Zoë", "sizes": [1.5, -20]}, "#.repeat(5000));
    let xml = format!("<list>{}</list>", r#"<item id="1">Zoë<br/></item>"#.repeat(5000));
    let few = Limits::default().with_items(100);
    Json::parser().set_limits(few).recognize(&json).unwrap();
    Xml::parser().set_limits(few).recognize(&xml).unwrap();
    let error = Xml::parser().set_limits(few).recognize(xml.replace("</list>", "</lisp>")).unwrap_err();
    assert_eq!((error.position(), error.expected().count()), (xml.chars().count() - 2, 1));

    let record = Limits::default().with_items(json.len() / 5).with_derivation_size(0);
    assert_eq!(Json::parser().set_limits(record).evaluate(&json).unwrap()[4999]["sizes"][1], -20);
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    Json::recognize(r#"[{"a":"#.repeat(100_000) + "0" + &"}]".repeat(100_000)).unwrap();
    Xml::recognize("<ab>".repeat(100_000) + &"</ab>".repeat(100_000)).unwrap();
}

#[test]
fn both_work_under_every_strategy() {
    let json = [(r#"{"a": [1, true]}"#, true), ("[1,]", false)];
    let xml = [(r#"<ab x="1">t<c/><ba></ba></ab>"#, true), ("<ab></ba>", false), ("<ab></a>", false)];
    // A bottom-up SD-2SA guesses the indices, so it gets fewer to guess among.
    let few_letters = include_str!("../data/workloads/xml.tg").replacen(
        "'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '-' | ':' | '.'",
        "'a'..='c'",
        1,
    );
    for (text, cases) in [(include_str!("../data/workloads/json.tg"), &json[..]), (&few_letters, &xml)] {
        for strategy in strategies() {
            let item = item(text, strategy);
            let (compiled, diagnostics) = tag_compiler::compile(&item);
            assert!(diagnostics.is_empty(), "{diagnostics:?}");
            let mut parser = compiled.unwrap().grammar().parser();
            for &(input, is_sound) in cases {
                assert_eq!(
                    parser.parse(input).is_ok_and(|forest| forest.count() == 1),
                    is_sound,
                    "{input} under {strategy:?}"
                );
            }
        }
    }
}

#[test]
fn xml_expects_the_name_that_was_opened() {
    assert_eq!(
        Xml::recognize("<list><item/></lisp>").unwrap_err().to_string(),
        "line 1, column 19: unexpected 'p'; expected 't'"
    );
}
