//! Input that comes a token at a time.

use tag_compiler::{InMemory, ReadOptions, load_str};
use tag_runtime::{ErrorKind, Incremental, Limits};

use crate::{Abcd, English, abcd, texts};

#[test]
fn a_failed_push_changes_nothing() {
    let mut input = English::incremental().unwrap();
    input.push("Kim").unwrap();
    let faults = ["Kim", "hates"].map(|word| input.push(word).map_err(|error| (error.kind(), error.position())));
    assert_eq!(faults, [Err((ErrorKind::Syntax, 1)), Err((ErrorKind::UnknownWord, 1))]);
    assert_eq!((input.position(), texts(input.next_tokens())), (1, texts(["likes", "really"])));

    input.push("likes").unwrap();
    assert_eq!(
        input.finish().unwrap_err().to_string(),
        r#"position 2: unexpected end of input; expected "Kim" or "Zoë""#
    );
    input.push(String::from("Zoë")).unwrap();
    assert_eq!(input.finish().unwrap().only().unwrap(), English::parse("Kim likes Zoë").unwrap().only().unwrap());
}

#[test]
fn a_forest_outlives_a_rollback() {
    let mut input = Abcd::incremental().unwrap();
    "abcd".chars().try_for_each(|char| input.push(char)).unwrap();
    let short = input.finish().unwrap();
    input.rollback(9);
    assert_eq!(input.position(), 4);
    input.rollback(1);
    "abbccdd".chars().try_for_each(|char| input.push(char)).unwrap();
    let yields =
        [short, input.finish().unwrap()].map(|forest| texts(forest.only().unwrap().derived().tokens()).concat());
    assert_eq!(yields, ["abcd", "aabbccdd"]);
}

#[test]
fn the_steps_of_a_push_do_not_grow_with_the_input() {
    let mut parser = Abcd::parser();
    parser.set_limits(Limits::default().with_steps(200));
    let mut input = parser.incremental().unwrap();
    for char in abcd(2_000).chars() {
        assert!(input.next_tokens().any(|token| token == tag_runtime::Expected::Char(char)));
        input.push(char).unwrap();
    }
    assert!(input.can_end());
}

#[test]
fn nothing_shows_where_the_tabulator_takes_over() {
    let load = |text: &String| load_str(text, &ReadOptions::new()).unwrap().parser().incremental().unwrap();
    // The first has ever more stacks to end, and the second ever more ways to have come so far.
    for rules in ["S -> 'a' S | 'b' S 'c' | 'a';", "S -> S S | 'a' | 'b' S 'c';"] {
        let texts = ["", "#[strategy(l_lia)]"].map(|strategy| format!("{strategy} lig G {{ start S; {rules} }}"));
        let mut parses = texts.each_ref().map(load);
        let mut compare = |change: &dyn Fn(&mut Incremental<InMemory>) -> bool| {
            let [default, tabulated] = parses.each_mut().map(|parse| {
                let outcome = change(parse);
                (outcome, parse.can_end(), parse.next_tokens().map(|token| token.to_string()).collect::<String>())
            });
            assert_eq!(default, tabulated, "{rules}");
        };
        for char in format!("bacb{}cc", "a".repeat(150)).chars() {
            compare(&|parse| parse.push(char).is_ok());
        }
        for position in [100, 2, 0] {
            compare(&|parse| {
                parse.rollback(position);
                parse.push('c').is_ok()
            });
        }
    }
}

#[test]
fn several_tokens_are_pushed_all_or_none() {
    let mut input = Abcd::incremental().unwrap();
    input.push_all("aab".chars()).unwrap();
    assert_eq!(input.push_all("bcdd".chars()).unwrap_err().position(), 5);
    assert_eq!((input.position(), texts(input.next_tokens())), (3, texts(['b'])));
    input.push_all("bccdd".chars()).unwrap();
    assert!(input.can_end());
}

#[test]
fn forks_go_their_own_ways_on_other_threads() {
    let mut input = Abcd::incremental().unwrap();
    input.push('a').unwrap();
    let (input, endings) = (&input, ["bcd", "abbccdd"]);
    let finish = |ending: &str| {
        let mut fork = input.clone();
        fork.push_all(ending.chars()).unwrap();
        texts(fork.finish().unwrap().only().unwrap().derived().tokens()).concat()
    };
    let found = std::thread::scope(|scope| {
        endings.map(|ending| scope.spawn(move || finish(ending))).map(|thread| thread.join().unwrap())
    });
    assert_eq!((found, input.position()), (["abcd".to_owned(), abcd(2)], 1));
}

#[test]
fn the_next_tokens_come_as_ranges_and_classes() {
    tag_macros::tag_grammar! {
        lig Quoted { start S; S -> '"' (!('"' | '\\' | '\0'..='\x1f') | '\\' ('n' | 'a'..='m'))* '"'; }
        lig Bytes { token u8; start S; S -> 1..=9 0; }
    }
    let mut input = Quoted::incremental().unwrap();
    input.push('"').unwrap();
    let next = input.next_tokens();
    assert_eq!((next.len(), next.clone().take(2).last()), (1_112_032, Some(tag_runtime::Expected::Char('!'))));
    assert_eq!(next.ranges().collect::<Vec<_>>(), [' '..=char::MAX]);
    input.push('\\').unwrap();
    assert_eq!(input.next_tokens().ranges().collect::<Vec<_>>(), ['a'..='n']);
    for token in ['a', 'n', 'o', '"', '\n', '😀'] {
        let has_class = input.class_of(token).is_some_and(|class| input.next_tokens().has_class(class));
        assert_eq!([input.allows(token), has_class], [input.clone().push(token).is_ok(); 2], "{token}");
    }

    let input = English::incremental().unwrap();
    assert_eq!(input.next_tokens().classes().map(Some).collect::<Vec<_>>(), [input.class_of("Kim")]);
    assert_eq!((input.class_of("Zoë"), input.class_of("Sam")), (input.class_of("Kim"), None));
    assert_eq!(["Zoë", "likes", "Sam"].map(|word| input.allows(word)), [true, false, false]);
    assert_eq!([7, 0].map(|byte| Bytes::incremental().unwrap().allows(&byte)), [true, false]);
}

#[test]
fn right_recursion_with_features_stays_linear() {
    tag_macros::tag_grammar! {
        tag Chain {
            start S;
            tree more: S [n=?n] { "a" S! [n=?n] };
            tree last: S [n=one] { "a" };
        }
    }
    let mut parser = Chain::parser();
    parser.set_limits(Limits::default().with_steps(200).with_items(50_000));
    let mut input = parser.incremental().unwrap();
    input.push_all(std::iter::repeat_n("a", 2000)).unwrap();
    assert_eq!(input.finish().unwrap().count(), 1);
}
