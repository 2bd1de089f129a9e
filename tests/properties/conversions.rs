//! Each conversion, printed and read again, keeps the language and the counts.

use tag_compiler::{Strategy, Target, convert};

use crate::automaton::Automaton;
use crate::dice::Dice;
use crate::equations::{Equations, START};
use crate::language::{Answer, Language};
use crate::lig::Lig;
use crate::models::{Epda, Lia, Model, Sd2sa};
use crate::product::{Subject, read, strategies};
use crate::runs::{MOST_STEPS, inputs};
use crate::seeds::{Floors, Tally, for_seeds};
use crate::tag::Tag;

const FLOORS: Floors = &[("unambiguous", 25), ("ambiguous", 10), ("infinite", 3), ("wrong after the first token", 15)];

pub fn converted(text: &str, strategy: Option<Strategy>, target: Target) -> String {
    let (item, diagnostics) = convert(&read(text, strategy).items()[0], target);
    item.unwrap_or_else(|| panic!("to {target:?}: {diagnostics:?}")).to_source().expect("it is no TAG")
}

/// The parser of a converted item. That of a grammar, or of an automaton with exact errors, must have them too.
fn subject(text: &str, strategy: Option<Strategy>, target: Target) -> Subject {
    let mut subject = Subject::new(&converted(text, strategy, target), None);
    subject.name = format!("the conversion to {target:?} with {strategy:?}");
    subject.exact_errors = strategy.is_none_or(Strategy::has_exact_errors);
    assert!(target != Target::Pure || subject.fact("pure") == "yes", "the purified grammar is not pure");
    subject
}

fn check_cases(subjects: &mut [Subject], cases: &[(String, Answer)], tally: &mut Tally) {
    for (input, answer) in cases {
        subjects.iter_mut().for_each(|subject| drop(subject.check(input, answer)));
        tally.answer(input, answer);
    }
}

fn check_grammar(text: &str, equations: &Equations, dice: &mut Dice, tally: &mut Tally) {
    if !equations.useful()[START] {
        return;
    }
    let mut subjects = vec![subject(text, None, Target::Lig), subject(text, None, Target::Pure)];
    subjects.extend(strategies(text).skip(1).map(|strategy| subject(text, strategy, Target::Automaton)));
    // There and back again.
    let strategy = dice.pick(&Vec::from_iter(strategies(text).flatten()));
    subjects.push(subject(&converted(text, Some(strategy), Target::Automaton), None, Target::Lig));
    check_cases(&mut subjects, &Language::of(equations, 1000).cases(dice, 6), tally);
}

/// The automaton's own parser gives the answers, which the tests of runs check.
fn check_model<M: Model>(targets: &[Target]) {
    let tally = for_seeds(25, Automaton::<M>::random, |automaton, dice, tally| {
        let text = automaton.to_string();
        let mut original = Subject::new(&text, None).with_steps(MOST_STEPS / 10);
        original.exact_errors = false;
        let mut subjects: Vec<_> = targets.iter().map(|&target| subject(&text, None, target)).collect();
        let cases = inputs(&automaton.runs(200), dice).into_iter().filter_map(|input| {
            let (found, answer) = (original.try_ask(&input)?.0, subjects[0].ask(&input).0);
            original.judge(&input, &found, &answer);
            Some((input, answer))
        });
        let cases: Vec<_> = cases.collect();
        check_cases(&mut subjects, &cases, tally);
    });
    tally.at_least(FLOORS);
}

#[test]
fn ligs_convert() {
    for_seeds(25, Lig::random, |lig, dice, tally| check_grammar(&lig.to_string(), &lig.equations(), dice, tally))
        .at_least(FLOORS);
}

#[test]
fn tags_convert() {
    for_seeds(25, Tag::random, |tag, dice, tally| check_grammar(&tag.to_string(), &tag.equations(), dice, tally))
        .at_least(FLOORS);
}

#[test]
fn l_lias_convert() {
    check_model::<Lia<true>>(&[Target::Lig, Target::Pure]);
}

#[test]
fn r_lias_convert() {
    check_model::<Lia<false>>(&[Target::Lig, Target::Pure]);
}

#[test]
fn epdas_convert() {
    check_model::<Epda>(&[Target::Lig, Target::Pure]);
}

#[test]
fn sd2sas_convert() {
    check_model::<Sd2sa>(&[Target::Lig, Target::Pure]);
}

#[test]
fn sd2sas_are_printed_as_they_were_read() {
    check_model::<Sd2sa>(&[Target::Automaton]);
}
