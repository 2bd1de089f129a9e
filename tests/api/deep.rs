//! Nothing recurses on the depth of a tree.

use std::thread;

use tag_runtime::{Derivation, Forest};

use crate::{Abcd, abcd};

const DEPTH: usize = 100_000;

tag_macros::tag_grammar! {
    lig Nested -> usize {
        start S;
        S -> '(' depth:S ')' => depth + 1;
        S -> #[weight(2)] 'x' => { 0 } | ('x' | 'y') => 1;
    }

    tag Adjoined {
        start S;
        tree seed: S { () };
        tree wrap: S @NA { "a" S { "b" S* "c" } "d" };
    }
}

fn on_a_small_stack(work: fn()) {
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

/// Builds, folds, prints, clones, compares and drops the best derivation and its tree. Gives their depths.
fn exercise(forest: &Forest) -> (usize, usize) {
    let (derivation, again): (Derivation, _) = (forest.best().unwrap(), forest.clone().best().unwrap());
    let tree = derivation.derived();
    assert!(derivation.clone() == again && tree.clone() == again.derived());
    assert!(derivation.to_string().len() > DEPTH && tree.to_string().len() > DEPTH);
    (derivation.fold(|_, depths| 1 + depths.max().unwrap_or(0)), tree.fold(|_, depths| 1 + depths.max().unwrap_or(0)))
}

#[test]
fn a_deep_lig_derivation() {
    on_a_small_stack(|| {
        let forest = Abcd::parse(abcd(DEPTH / 4)).unwrap();
        assert_eq!(exercise(&forest), (DEPTH + 1, DEPTH + 1));
        let tree = forest.only().unwrap().derived();
        assert_eq!(tree.nodes().find(|node| node.label() == "Z").unwrap().indices().count(), DEPTH / 4);
    });
}

#[test]
fn a_deep_tag_derivation() {
    on_a_small_stack(|| {
        let words = ["a", "b", "c", "d"].into_iter().flat_map(|word| std::iter::repeat_n(word, DEPTH));
        assert_eq!(exercise(&Adjoined::parse(words).unwrap()), (DEPTH + 1, 2 * DEPTH + 1));
    });
}

#[test]
fn deep_actions_and_a_second_reading_at_the_bottom() {
    on_a_small_stack(|| {
        let text = "(".repeat(DEPTH) + "x" + &")".repeat(DEPTH);
        let forest = Nested::parse(&text).unwrap();
        let values: Vec<_> = forest.ranked().map(|derivation| Nested::value_of(&derivation.unwrap(), &text)).collect();
        assert_eq!(values, [DEPTH, DEPTH + 1]);
        assert_eq!(forest.only().unwrap_err().position(), DEPTH);
    });
}
