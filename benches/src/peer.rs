//! rusty-alto, given its best chance: a lexicon cut to the sentence, and a clock on its chart building alone.

use rusty_alto::{Explicit, InputCodec, Irtg, LanguageCardinality, TulipacInputCodec};

use crate::measure::{best_of, once};

/// The grammar without the `word` lines that the sentence does not use.
pub fn cut(grammar: &str, sentence: &str) -> String {
    let unused = |line: &str| {
        let word = line.strip_prefix("word '").and_then(|rest| rest.split_once("':"));
        word.is_some_and(|(word, _)| !sentence.split_whitespace().any(|token| token == word))
    };
    grammar.lines().filter(|line| !unused(line)).flat_map(|line| [line, "\n"]).collect()
}

pub struct Peer(Irtg);

impl Peer {
    pub fn load(grammar: &str) -> Self {
        Self(TulipacInputCodec::new().read(&mut grammar.as_bytes()).unwrap())
    }

    /// The chart, filtered by features if the grammar has any.
    pub fn chart(&self, sentence: &str, features: bool) -> Explicit {
        let strings = self.0.interpretation_ref("string").unwrap();
        let input = strings.input_erased(strings.parse_object_erased(sentence).unwrap());
        let chart = self.0.parse([input]).unwrap().automaton;
        if features { self.0.filter_non_null(&chart, "ft").unwrap() } else { chart }
    }
}

pub fn count(chart: &Explicit) -> Option<u64> {
    match chart.language_cardinality() {
        LanguageCardinality::Finite(count) => Some(count as u64),
        _ => None,
    }
}

/// The seconds for one sentence, and the number of its derivations.
pub fn time(grammar: &str, sentence: &str, features: bool) -> (f64, Option<u64>) {
    let peer = Peer::load(&cut(grammar, sentence));
    let mut chart = None;
    let seconds = best_of(0.01, || {
        let (seconds, built) = once(|| peer.chart(sentence, features));
        chart = Some(built);
        seconds
    });
    (seconds, chart.as_ref().and_then(count))
}
