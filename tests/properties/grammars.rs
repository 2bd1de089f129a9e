//! Every strategy against the reference, on random grammars.

use std::collections::BTreeSet;

use tag_compiler::{Diagnostic, Strategy, compile};

use crate::dice::Dice;
use crate::equations::{Equations, START};
use crate::language::{Answer, Count, Language, near_miss};
use crate::lig::Lig;
use crate::product::{Subject, check_all, compare, count, letters, read, strategies};
use crate::seeds::{Floors, Tally, for_seeds};
use crate::tag::Tag;

/// Checks that exactly the useless rules get a warning, and that only an empty language is an error.
fn check_diagnostics(text: &str, equations: &Equations, tally: &mut Tally) {
    let (reading, useful) = (read(text, None), equations.useful());
    let (compiled, diagnostics) = compile(&reading.items()[0]);
    let errors: Vec<_> = diagnostics.iter().filter(|fault| fault.is_error()).map(|fault| fault.message()).collect();
    assert_eq!(errors, Vec::from_iter((!useful[START]).then_some("the language of `Random` is empty")));
    assert_eq!(compiled.is_some(), useful[START]);
    tally.add("empty languages", !useful[START]);
    if useful[START] {
        let rule = |fault: &Diagnostic| fault.location(reading.sources()).unwrap().line() - 2;
        let useless = Vec::from_iter((0..equations.rules.len()).filter(|&rule| !useful[equations.rules[rule]]));
        let unused = diagnostics.iter().filter(|fault| fault.message().ends_with("is in no derivation"));
        assert_eq!(Vec::from_iter(unused.map(rule)), useless, "the rules with a warning, and the useless ones");
        assert!(diagnostics.iter().all(|fault| useless.contains(&rule(fault))), "{diagnostics:?}");
        tally.add("useless rules", useless.len());
        tally.add("useful rules", equations.rules.len() - useless.len());
    }
}

/// Pushes each input in turn, after a rollback to what it shares with the one before.
fn check_incremental(subject: &Subject, language: &Language, cases: &[(String, Answer)]) {
    let (mut parse, mut held) = (subject.grammar.parser().incremental().unwrap(), String::new());
    for (input, exact) in cases {
        held.truncate(held.chars().zip(input.chars()).take_while(|(one, other)| one == other).count());
        parse.rollback(held.len());
        held.extend(input.chars().skip(held.len()).take_while(|&letter| parse.push(letter).is_ok()));
        let next = Answer::Rejected(parse.position(), letters(parse.can_end(), parse.next_tokens()));
        match parse.finish() {
            Ok(forest) if held == *input => subject.judge(input, &Answer::Accepted(count(&forest)), exact),
            _ => subject.judge(input, &next, exact),
        }
        if let Some(exact) = language.answer(&format!("{held}z")) {
            subject.judge(&held, &next, &exact);
        }
    }
}

fn check_answers(text: &str, equations: &Equations, dice: &mut Dice, tally: &mut Tally) {
    if !equations.useful()[START] {
        return;
    }
    let language = Language::of(equations, 2500);
    let cases = language.cases(dice, 10);
    let mut subjects: Vec<_> = strategies(text).map(|strategy| Subject::new(text, strategy)).collect();
    tally.add("sets of derivations", check_all(&mut subjects, &cases));
    // The default has an incremental engine of its own, so it always takes part.
    for rank in [0, dice.below(subjects.len())] {
        check_incremental(&subjects[rank], &language, &cases);
    }
    tally.add("impure grammars", subjects[0].fact("pure") == "no");
    for (input, answer) in &cases {
        tally.answer(input, answer);
        tally.add("sentences of six or more", input.len() >= 6 && matches!(answer, Answer::Accepted(_)));
    }
}

/// Sentences beyond the reference's horizon, and near misses. The plain tabulator of `l_lia` judges the others.
fn check_long(text: &str, equations: &Equations, dice: &mut Dice, tally: &mut Tally) {
    if !equations.useful()[START] {
        return;
    }
    let others = dice.some(strategies(text).skip(2), 2);
    let chosen = [Some(Strategy::LLia), None].into_iter().chain(others);
    let mut subjects: Vec<_> = chosen.map(|strategy| Subject::new(text, strategy).with_steps(100_000)).collect();
    let samples = equations.samples(dice, &[6, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 130]);
    let sentences: BTreeSet<_> = samples.into_iter().map(|sentence| (sentence.len(), sentence)).collect();
    for (length, sentence) in sentences {
        let (kind, asked) = match length {
            ..=7 | 100.. => continue,
            8..=24 => ("sentences of 8 to 24", subjects.len()),
            25..=63 => ("sentences of 25 to 63", 2),
            64.. => ("sentences of 64 or more", 2),
        };
        let Some((answer, agreed @ 1..)) = compare(&mut subjects[..asked], &sentence) else { break };
        assert!(matches!(answer, Answer::Accepted(_)), "{sentence:?} is a sentence, but gets {answer:?}");
        tally.add(kind, true);
        tally.add("ambiguous", answer != Answer::Accepted(Count::Finite(1)));
        tally.add("other strategies", agreed - 1);
        let missed = compare(&mut subjects[..asked], &near_miss(&sentence, dice));
        tally.add("rejected", matches!(missed, Some((Answer::Rejected(..), 1..))));
    }
}

const DIAGNOSTICS: Floors = &[("empty languages", 5), ("useless rules", 100), ("useful rules", 400)];
const ANSWERS: Floors = &[
    ("unambiguous", 150),
    ("ambiguous", 100),
    ("infinite", 15),
    ("unfinished", 200),
    ("wrong after the first token", 200),
    ("sentences of six or more", 100),
    ("sets of derivations", 200),
];
const LONG: Floors = &[
    ("sentences of 8 to 24", 40),
    ("sentences of 25 to 63", 25),
    ("sentences of 64 or more", 8),
    ("ambiguous", 50),
    ("rejected", 50),
    ("other strategies", 70),
];

#[test]
fn warnings_name_the_useless_rules() {
    for_seeds(200, Lig::random, |lig, _, tally| check_diagnostics(&lig.to_string(), &lig.equations(), tally))
        .at_least(DIAGNOSTICS);
}

#[test]
fn warnings_name_the_useless_trees() {
    for_seeds(200, Tag::random, |tag, _, tally| check_diagnostics(&tag.to_string(), &tag.equations(), tally))
        .at_least(DIAGNOSTICS);
}

#[test]
fn ligs_get_the_answers_of_the_reference() {
    for_seeds(120, Lig::random, |lig, dice, tally| check_answers(&lig.to_string(), &lig.equations(), dice, tally))
        .at_least(&[ANSWERS, &[("impure grammars", 40)]].concat());
}

#[test]
fn tags_get_the_answers_of_the_reference() {
    for_seeds(120, Tag::random, |tag, dice, tally| check_answers(&tag.to_string(), &tag.equations(), dice, tally))
        .at_least(ANSWERS);
}

#[test]
fn long_sentences_of_ligs_get_the_answers_of_the_plain_tabulator() {
    for_seeds(60, Lig::random, |lig, dice, tally| check_long(&lig.to_string(), &lig.equations(), dice, tally))
        .at_least(LONG);
}

#[test]
fn long_sentences_of_tags_get_the_answers_of_the_plain_tabulator() {
    for_seeds(60, Tag::random, |tag, dice, tally| check_long(&tag.to_string(), &tag.equations(), dice, tally))
        .at_least(LONG);
}
