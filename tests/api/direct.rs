//! The direct run, as generated code and as a table, against the L-LIA.

use fastrand::Rng;
use tag_compiler::{InMemory, ReadOptions, Strategy, compile, read_file};
use tag_runtime::{Error, ErrorKind, Limit, Limits, Parser, ReadsText};

use crate::{in_memory, texts};

tag_macros::tag_grammar! {
    include "tests/data/engines/direct.tg";

    lig Lists -> String {
        context log: Vec<char>;
        start S;
        type Mark = ();
        type Digit = u32;
        S -> rows:('[' ' '* Digit* ']')* '/' marks:Mark* '/' kept:Digit ** Digit at:@ '/' text:$(Digit+ 'é'*)
            => format!("{rows:?} {} {kept:?} {at} {text}", marks.len());
        Mark -> 'm' => log.push('m');
        Digit -> digit:'0'..='9' => { log.push(digit); digit as u32 - '0' as u32 };
    }

    lig Spans -> (usize, &'input str, &'input str) {
        start S;
        S -> "say" at:@ text:$(("ha" | "ho")*) last:_ "." =>? if last == "no" { Err("not that") } else { Ok((at, text, last)) };
    }
}

fn tables(name: &str, options: &ReadOptions) -> Parser<InMemory> {
    let reading = read_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/engines/direct.tg"), options);
    compile(reading.items().iter().find(|item| item.name() == name).unwrap()).0.unwrap().grammar().parser()
}

/// All that an error says.
fn report(error: Error) -> String {
    let place = (error.kind(), error.position(), error.span(), error.line_column(), error.found(), error.can_end());
    format!("{place:?} {:?} {error}", texts(error.expected()))
}

fn outcome<G: ReadsText>(parser: &mut Parser<G>, input: &str) -> Result<String, String> {
    let found = parser.parse(input).and_then(|forest| forest.only()).map(|only| only.to_string()).map_err(report);
    assert_eq!(parser.recognize(input).map_err(report).err(), found.clone().err(), "{input}");
    let position = |outcome: Result<(), Error>| outcome.map_err(|error| error.position());
    assert_eq!(position(parser.recognize(input.chars())), position(parser.recognize(input)), "{input}");
    found
}

/// Tries sentences of some `parts` with a few changes. The longer ones have checkpoints before their error.
///
/// `places_errors` says that the run needs no other engine for that. It then gets too few steps for any.
fn compare<G: ReadsText>(mut generated: Parser<G>, name: &str, parts: &[&str], places_errors: bool) {
    let mut direct = tables(name, &ReadOptions::new());
    let mut reference = tables(name, &ReadOptions::new().strategy(Strategy::LLia));
    let (mut random, letters, mut tally) = (Rng::with_seed(1), parts.concat().chars().collect::<Vec<_>>(), [0; 2]);
    for round in 0..300 {
        let count = if round % 30 == 0 { 400 } else { random.usize(..6) };
        let mut input: Vec<_> = (0..count).flat_map(|_| parts[random.usize(..parts.len())].chars()).collect();
        for _ in 0..random.usize(..3) {
            let (at, other) = (random.usize(..=input.len()), letters[random.usize(..letters.len())]);
            let removed = at..input.len().min(at + random.usize(..2));
            input.splice(removed, [other, '?'].into_iter().skip(random.usize(..8) / 7).take(random.usize(..2)));
        }
        let input: String = input.into_iter().collect();
        let expected = outcome(&mut reference, &input);
        if count == 400 && (places_errors || expected.is_ok()) {
            let limits = Limits::default().with_steps(8 * input.len() as u64);
            let [ours, tabled] =
                [generated.set_limits(limits).recognize(&input), direct.set_limits(limits).recognize(&input)];
            assert_eq!([ours, tabled].map(|found| found.map_err(report).err()), [0; 2].map(|_| expected.clone().err()));
        }
        assert_eq!(outcome(generated.set_limits(Limits::default()), &input), expected, "{input}");
        assert_eq!(outcome(direct.set_limits(Limits::default()), &input), expected, "{input}");
        tally[usize::from(expected.is_ok())] += 1;
    }
    assert!(tally.iter().all(|&times| times > 60), "{tally:?}");
}

#[test]
fn an_error_that_was_peeked_past_is_still_exact() {
    compare(Peeks::parser(), "Peeks", &["pak", "qam", "pamzk", "qamzm"], true);
    assert_eq!(
        Peeks::recognize("pam").unwrap_err().to_string(),
        "line 1, column 4: unexpected end of input; expected 'z'"
    );
}

#[test]
fn forks_settle_what_no_lookahead_does() {
    compare(Forks::parser(), "Forks", &["axy", "axxxxxxz", "é", "éé"], true);
}

#[test]
fn lists_are_handed_down() {
    compare(HandedDown::parser(), "HandedDown", &[":;", "a:xa;", "abb:xxxabb;", "ba:xxba;"], true);
}

#[test]
fn lists_are_built_up() {
    compare(BuiltUp::parser(), "BuiltUp", &[":;", "x:a;", "xyy:bba;", "yx:ab;"], false);
}

#[test]
fn the_copies_of_a_loop_share_code() {
    compare(Copies::parser(), "Copies", &["=;", "z=z;", "quick=quick;", "vexing=vexing;"], true);
}

#[test]
fn lists_of_values_come_whole_and_in_order() {
    let (input, mut log) = ("[ 12][][  3]/mm/45678/90éé", Vec::new());
    let expected = "[[1, 2], [], [3]] 2 [4, 6, 8] 21 90éé";
    assert_eq!(Lists::evaluate_with(input, &mut log).unwrap(), expected);
    assert_eq!(log.iter().collect::<String>(), "123mm45678");
    assert_eq!(Lists::value_of_with(&Lists::parse(input).unwrap().only().unwrap(), input, &mut log), expected);

    let (ones, twos) = ("1".repeat(3000), "2".repeat(9000));
    let long = Lists::evaluate_with(&format!("[{ones}][{twos}][3]///0"), &mut log).unwrap();
    assert_eq!(long, format!("{:?} 0 [] 12009 0", [vec![1; 3000], vec![2; 9000], vec![3]]));
}

#[test]
fn actions_on_words_see_their_bytes() {
    assert_eq!(Spans::evaluate(" say\u{a0}ha  ho\n again . ").unwrap(), (6, "ha  ho", "again"));
    assert_eq!(Spans::evaluate("say it .").unwrap(), (4, "", "it"));
    let error = Spans::evaluate("\n say no .  ").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.line_column()), (ErrorKind::Action, Some(2..10), Some((2, 2))));
}

#[test]
fn a_run_that_recognises_alone_still_has_limits() {
    let (mut parser, deep) = (HandedDown::parser(), "a".repeat(100_000));
    for (limits, limit) in
        [(Limits::default().with_items(1000), Limit::Items), (Limits::default().with_steps(100), Limit::Steps)]
    {
        assert_eq!(parser.set_limits(limits).recognize(&deep).unwrap_err().kind(), ErrorKind::Limit(limit));
    }
    let error = parser.set_limits(Limits::default()).set_cancel(|| true).recognize(":;").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Cancelled));
}

#[test]
fn a_huge_derivation_of_nothing_is_left_to_the_other_engines() {
    let doubling: String = (0..60).map(|level| format!("A{level} -> A{0} A{0};", level + 1)).collect();
    let grammar = in_memory(&format!("lig G {{ start S; S -> A0 'a'; {doubling} A60 -> (); }}"));
    grammar.parser().recognize("a").unwrap();
}

#[test]
#[should_panic(expected = "the derivation is of other tokens: they differ at position 1")]
fn a_value_is_never_made_of_another_input() {
    _ = Spans::value_of(&Spans::parse("say ha it .").unwrap().only().unwrap(), "say ho it .");
}
