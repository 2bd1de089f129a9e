//! The default strategy, with its bottom-up chart, against the L-LIA's tabulator: on weighted grammars and long input.

use tag_compiler::Strategy;
use tag_runtime::{Derivation, Error, ErrorKind};

use crate::dice::Dice;
use crate::equations::{Equations, START};
use crate::language::{Answer, near_miss};
use crate::lig::Lig;
use crate::product::Subject;
use crate::seeds::{Floors, Tally, for_seeds};
use crate::tag::Tag;

const STEPS: u64 = 400_000;
/// On both sides of the ends of a row's first two machine words.
const EDGES: [usize; 6] = [63, 64, 65, 127, 128, 129];

/// Gives a weight to the first statement of each line but the first. In some grammars a weight may be above one.
pub fn weighted(text: &str, dice: &mut Dice) -> String {
    let weights = dice.pick(&[[1.0, 0.5, 0.3, 0.07], [1.0, 1.0, 0.5, 0.9], [1.0, 0.3, 2.0, 11.0]]);
    let weigh = |line: &str| match line.strip_prefix("    ").filter(|line| !line.starts_with("family")) {
        Some(statement) => format!("#[weight({})] {statement}\n", dice.pick(&weights)),
        None => format!("{line}\n"),
    };
    text.lines().map(weigh).collect()
}

struct Pair {
    plain: Subject,
    default: Subject,
}

impl Pair {
    fn new(text: &str) -> Self {
        let [plain, default] = [Some(Strategy::LLia), None].map(|named| Subject::new(text, named).with_steps(STEPS));
        Self { plain, default }
    }

    /// False if the tabulator reaches a limit. The default may reach one only then.
    fn check(&mut self, input: &str, tally: &mut Tally) -> bool {
        let Some((exact, forest)) = self.plain.try_ask(input) else { return false };
        let found = self.default.check(input, &exact);
        tally.answer(input, &exact);
        let best = self.default.parser.best(input.chars());
        let Some((forest, found)) = forest.zip(found) else {
            let error = best.expect_err("there is no derivation");
            assert!(matches!(exact, Answer::Rejected(position, _) if position == error.position()), "{input:?}");
            return true;
        };
        let listed = self.plain.derivations(input, &forest);
        assert_eq!(self.default.derivations(input, &found), listed, "the derivations of {input:?}");
        tally.add("sets of derivations", listed.is_some());

        let cost = |best: &Result<Derivation, Error>| best.as_ref().map(|best| best.weight().ln()).map_err(Error::kind);
        for ours in [cost(&best), cost(&found.best())] {
            match (ours, cost(&forest.best())) {
                (Ok(ours), Ok(exact)) => assert!((ours - exact).abs() < 1e-7, "{input:?}: {ours}, not {exact}"),
                both => assert_eq!(both, (Err(ErrorKind::Cycle), Err(ErrorKind::Cycle)), "the best for {input:?}"),
            }
        }
        tally.add("rising cycles", best.is_err());
        if let Ok(best) = best {
            let derived = best.derived();
            assert_eq!(derived.tokens().map(|token| token.to_string()).collect::<String>(), input);
            assert!(listed.is_none_or(|all| all.contains(&format!("{best} {derived}"))), "{best} for {input:?}");
        }
        true
    }
}

/// Sentences of any length that the grammar has, and near misses.
fn check_own(text: &str, equations: &Equations, dice: &mut Dice, tally: &mut Tally) {
    let mut pair = Pair::new(&weighted(text, dice));
    let mut sentences = equations.samples(dice, &[0, 2, 4, 6, 10, 15, 25, 40, 70, 100, 140, 200]);
    sentences.sort_by_key(String::len);
    sentences.dedup();
    for sentence in sentences.iter().filter(|sentence| sentence.len() < 200) {
        if !(pair.check(sentence, tally) && pair.check(&near_miss(sentence, dice), tally)) {
            break;
        }
        tally.add(["up to 63 tokens", "64 to 127 tokens", "128 tokens or more"][(sentence.len() / 64).min(2)], true);
    }
}

/// Short sentences and near misses, however ambiguous, which padding moves to lie at or across an edge.
fn check_padded(padded: &str, equations: &Equations, dice: &mut Dice, tally: &mut Tally) {
    let mut pair = Pair::new(&weighted(padded, dice));
    for sentence in equations.samples(dice, &[2, 5, 8]).iter().filter(|sentence| sentence.len() <= 16) {
        for middle in [sentence, &near_miss(sentence, dice)] {
            let edge = dice.pick(&EDGES);
            let (before, after) = (edge - dice.between(0, middle.len()), dice.pick(&[0, 0, 1, 3]));
            let checked = pair.check(&format!("{}{middle}{}", "x".repeat(before), "y".repeat(after)), tally);
            tally.add(if edge < 100 { "at 64 tokens" } else { "at 128 tokens" }, checked);
        }
    }
}

const ANSWERS: Floors = &[
    ("ambiguous", 40),
    ("infinite", 10),
    ("rising cycles", 1),
    ("unfinished", 10),
    ("wrong after the first token", 40),
    ("sets of derivations", 60),
];
const OWN: Floors = &[("up to 63 tokens", 200), ("64 to 127 tokens", 10), ("128 tokens or more", 5)];
const PADDED: Floors = &[("at 64 tokens", 100), ("at 128 tokens", 100)];

fn if_useful(equations: &Equations, check: impl FnOnce(&Equations)) {
    if equations.useful()[START] {
        check(equations);
    }
}

#[test]
fn sentences_of_ligs() {
    let check = |lig: &Lig, dice: &mut Dice, tally: &mut Tally| {
        if_useful(&lig.equations(), |equations| check_own(&lig.to_string(), equations, dice, tally));
    };
    for_seeds(200, Lig::random, check).at_least(&[ANSWERS, OWN].concat());
}

#[test]
fn sentences_of_tags() {
    let check = |tag: &Tag, dice: &mut Dice, tally: &mut Tally| {
        if_useful(&tag.equations(), |equations| check_own(&tag.to_string(), equations, dice, tally));
    };
    for_seeds(200, Tag::random, check).at_least(&[ANSWERS, OWN].concat());
}

#[test]
fn sentences_of_ligs_at_the_edges_of_machine_words() {
    let check = |lig: &Lig, dice: &mut Dice, tally: &mut Tally| {
        if_useful(&lig.equations(), |equations| check_padded(&lig.padded(), equations, dice, tally));
    };
    for_seeds(200, Lig::random, check).at_least(&[ANSWERS, PADDED].concat());
}

#[test]
fn sentences_of_tags_at_the_edges_of_machine_words() {
    let check = |tag: &Tag, dice: &mut Dice, tally: &mut Tally| {
        if_useful(&tag.equations(), |equations| check_padded(&tag.padded(), equations, dice, tally));
    };
    for_seeds(200, Tag::random, check).at_least(&[ANSWERS, PADDED].concat());
}
