//! Builds a LIG or a TAG and some sentences from the input, and compares all the strategies on them.
#![no_main]
// The property tests use the rest of these modules.
#![allow(dead_code)]

#[path = "../../tests/properties/dice.rs"]
mod dice;
#[path = "../../tests/properties/equations.rs"]
mod equations;
#[path = "../../tests/properties/language.rs"]
mod language;
#[path = "../../tests/properties/lig.rs"]
mod lig;
#[path = "../../tests/properties/product.rs"]
mod product;
#[path = "../../tests/properties/tag.rs"]
mod tag;

use dice::Dice;
use equations::START;
use language::{Answer, Language, near_miss};
use product::{Subject, check_all, compare, strategies};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes.iter().copied());
    let (text, equations) = if dice.chance(50) {
        let lig = lig::Lig::random(dice);
        (lig.to_string(), lig.equations())
    } else {
        let tag = tag::Tag::random(dice);
        (tag.to_string(), tag.equations())
    };
    if std::env::var_os("TAG_SHOW").is_some() {
        eprintln!("{text}");
    }
    if !equations.useful()[START] {
        return;
    }
    let mut subjects: Vec<_> = strategies(&text).map(|strategy| Subject::new(&text, strategy)).collect();
    check_all(&mut subjects, &Language::of(&equations, 300).cases(dice, 3));

    // Beyond the reference's horizon, the default judges the others.
    let mut subjects: Vec<_> = subjects.into_iter().map(|subject| subject.with_steps(20_000)).collect();
    let choices = dice.below(48);
    for sentence in equations.samples(dice, &[choices]) {
        let answer = compare(&mut subjects, &sentence);
        assert!(!matches!(answer, Some((Answer::Rejected(..), _))), "{sentence:?} is a sentence, but gets {answer:?}");
        compare(&mut subjects, &near_miss(&sentence, dice));
    }
});
