//! Input that comes a token at a time.

use tag_runtime::{ErrorKind, Limits};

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
