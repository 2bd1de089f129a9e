//! The tabulators against runs on real stacks, on random automata.

use std::collections::BTreeSet;

use crate::automaton::{Automaton, Runs};
use crate::dice::Dice;
use crate::language::{Answer, Count, near_miss};
use crate::models::{Epda, Lia, Model, Sd2sa};
use crate::product::Subject;
use crate::seeds::{Tally, for_seeds};

const MOST_LISTED: usize = 25;
/// A few automata are so thick with empty moves that a short input takes seconds. Such inputs are passed over.
pub const MOST_STEPS: u64 = 500_000;

/// Some sentences, and a near miss of each.
pub fn inputs(runs: &Runs, dice: &mut Dice) -> BTreeSet<String> {
    let sentences = dice.some(runs.counts.keys().filter(|sentence| sentence.len() <= 10), 8);
    sentences
        .into_iter()
        .flat_map(|sentence| [sentence.clone(), near_miss(sentence, dice)])
        .chain([String::new()])
        .collect()
}

/// The shortest derivations come first, so they must be just the runs that were enumerated, and then longer ones.
fn check_runs<M: Model>(automaton: &Automaton<M>, dice: &mut Dice, tally: &mut Tally) {
    let (runs, mut subject) = (automaton.runs(600), Subject::new(&automaton.to_string(), None).with_steps(MOST_STEPS));
    for input in inputs(&runs, dice) {
        let Some((answer, forest)) = subject.try_ask(&input) else { continue };
        let mut listed = BTreeSet::new();
        for derivation in forest.iter().flat_map(|forest| forest.derivations()).take(MOST_LISTED) {
            let run: Vec<_> = derivation.unwrap().root().children().map(|step| step.rule().index()).collect();
            assert!(automaton.is_run(&run, &input), "the transitions {run:?}, from zero, are no run on {input:?}");
            assert!(listed.insert(run.clone()), "{run:?} is listed twice for {input:?}");
        }
        let enumerated = runs.counts.get(&input).copied().unwrap_or(0);
        let short = listed.iter().filter(|run| run.len() <= runs.steps).count();
        assert_eq!(short, enumerated.min(MOST_LISTED), "the runs of at most {} steps on {input:?}", runs.steps);
        let count = match answer {
            Answer::Rejected(..) => 0,
            Answer::Accepted(Count::Finite(count)) => count,
            Answer::Accepted(Count::Infinite) => u128::MAX,
        };
        assert_eq!(listed.len() as u128, count.min(MOST_LISTED as u128), "the runs listed for {input:?}");
        let least = enumerated as u128;
        assert!(count == least || count > least && !runs.are_all, "{answer:?} for {input:?}, with {least} runs");
        tally.answer(&input, &answer);
        if let Answer::Rejected(position, expected) = answer {
            for sentence in runs.counts.keys() {
                let shared = sentence.chars().zip(input.chars()).take_while(|(one, other)| one == other).count();
                let next = sentence.chars().nth(shared).unwrap_or('$');
                let allows = shared < position || shared == position && expected.contains(next);
                assert!(allows, "{input:?} stops at {position} and expects {expected:?}, though {sentence:?} is good");
            }
        }
    }
}

fn check_model<M: Model>() {
    for_seeds(100, Automaton::<M>::random, check_runs).at_least(&[
        ("unambiguous", 100),
        ("ambiguous", 40),
        ("infinite", 40),
        ("wrong after the first token", 50),
    ]);
}

#[test]
fn l_lias_have_the_runs_of_real_stacks() {
    check_model::<Lia<true>>();
}

#[test]
fn r_lias_have_the_runs_of_real_stacks() {
    check_model::<Lia<false>>();
}

#[test]
fn epdas_have_the_runs_of_real_stacks() {
    check_model::<Epda>();
}

#[test]
fn sd2sas_have_the_runs_of_real_stacks() {
    check_model::<Sd2sa>();
}
