//! Derivations, weights and incremental input on the conformance grammars.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;

use tag_compiler::{ReadOptions, Strategy};
use tag_runtime::{Derivation, ErrorKind, Forest};

use crate::{in_memory, in_memory_with, texts};

/// Forests with up to so many derivations are listed in full.
const LISTED: usize = 50;
/// How far larger ones are listed.
const SAMPLED: usize = 8;

struct Case {
    name: String,
    grammar: String,
    /// Each sentence and its number of derivations.
    rows: Vec<(String, String)>,
}

fn cases() -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/conformance");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let cases = paths.filter(|path| path.extension().is_some_and(|extension| extension == "tg")).map(|path| {
        let answers = fs::read_to_string(path.with_extension("tsv")).unwrap();
        let rows = answers.lines().skip(1).map(|line| {
            let mut fields = line.split('\t').map(String::from);
            (fields.next().unwrap(), fields.next().unwrap())
        });
        Case { name: path.display().to_string(), grammar: fs::read_to_string(&path).unwrap(), rows: rows.collect() }
    });
    let cases: Vec<_> = cases.collect();
    assert_eq!(cases.len(), 111);
    cases
}

impl Case {
    fn accepted(&self) -> impl Iterator<Item = &(String, String)> {
        self.rows.iter().filter(|(_, count)| count != "0")
    }

    fn is_lig(&self) -> bool {
        self.grammar.starts_with("pub lig")
    }

    /// The default, and each strategy that takes the grammar.
    fn strategies(&self) -> impl Iterator<Item = ReadOptions> {
        let fitting = Strategy::ALL.iter().filter(|strategy| strategy.takes_lig() || !self.is_lig());
        [ReadOptions::new()].into_iter().chain(fitting.map(|&strategy| ReadOptions::new().strategy(strategy)))
    }

    /// The rules or trees, each with the next of the weights.
    fn weighted_rules(&self, weights: &[f64]) -> Vec<String> {
        let rules = self.grammar.lines().filter(|line| line.contains("->") || line.trim().starts_with("tree "));
        rules.zip(weights.iter().cycle()).map(|(rule, weight)| format!("#[weight({weight})] {rule}")).collect()
    }

    fn with_rules(&self, rules: &[String]) -> String {
        format!("{}\n{}\n}}", self.grammar.lines().take(2).collect::<Vec<_>>().join("\n"), rules.join("\n"))
    }
}

fn listed(derivations: impl Iterator<Item = Result<Derivation, tag_runtime::Error>>) -> Vec<Derivation> {
    derivations.take(LISTED + 1).collect::<Result<_, _>>().unwrap()
}

fn is_close(left: f64, right: f64) -> bool {
    (left / right - 1.0).abs() < 1e-9
}

const WEIGHTS: [f64; 5] = [0.5, 3.0, 0.07, 1.0, 1.1];

/// One test, because parsing under every strategy takes most of the time.
#[test]
fn every_strategy_lists_and_ranks_the_same_derivations() {
    for case in cases() {
        let grammar = case.with_rules(&case.weighted_rules(&WEIGHTS));
        let mut complete_lists = vec![None; case.rows.len()];
        for options in case.strategies() {
            let mut parser = in_memory_with(&grammar, &options).parser();
            for ((sentence, count), complete) in case.accepted().zip(&mut complete_lists) {
                let context = format!("{} on {sentence:?} with {options:?}", case.name);
                let count = count.parse().ok().filter(|&count| count <= LISTED);
                let forest = parser.parse(sentence).unwrap();
                let derivations = listed(forest.derivations().take(count.map_or(SAMPLED, |count| count + 1)));
                let shown: BTreeSet<_> = texts(&derivations).into_iter().collect();
                assert_eq!([derivations.len(), shown.len()], [count.unwrap_or(SAMPLED); 2], "{context}");
                assert!(derivations.is_sorted_by_key(|derivation| derivation.steps().count()), "{context}");
                assert!(derivations.iter().all(|derivation| yields(derivation, sentence)), "{context}");
                if count.is_some() {
                    assert_eq!(*complete.get_or_insert_with(|| shown.clone()), shown, "{context}");
                    check_ranking(&forest, derivations, &context);
                }
            }
        }
    }
}

fn yields(derivation: &Derivation, sentence: &str) -> bool {
    let derived = derivation.derived();
    derived.tokens().map(|token| (token.position(), token.text())).eq(sentence.split_whitespace().enumerate())
}

/// The k best must be what comes of sorting all the derivations by a weight that is worked out here.
fn check_ranking(forest: &Forest, mut all: Vec<Derivation>, context: &str) {
    let weight = |derivation: &Derivation| -> f64 {
        derivation.steps().map(|step| WEIGHTS[step.rule().index() % WEIGHTS.len()]).product()
    };
    all.sort_by(|left, right| weight(right).total_cmp(&weight(left)));
    let ranked = listed(forest.ranked());
    let distinct: HashSet<_> = ranked.iter().collect();
    assert_eq!([ranked.len(), distinct.len()], [all.len(); 2], "{context}");
    assert_eq!(distinct, all.iter().collect(), "{context}");
    assert!(
        ranked.iter().zip(&all).all(|(ours, sorted)| is_close(ours.weight().to_f64(), weight(sorted))),
        "{context}"
    );
    assert!(is_close(forest.total_weight().unwrap().to_f64(), all.iter().map(weight).sum()), "{context}");
}

#[test]
fn on_cyclic_forests_the_ranking_misses_no_heavier_derivation() {
    let mut checked = 0;
    for case in cases() {
        let mut parser = in_memory(&case.with_rules(&case.weighted_rules(&[0.5, 0.9, 0.07, 0.3]))).parser();
        for (sentence, _) in case.accepted().filter(|(_, count)| count == "infinite") {
            let forest = parser.parse(sentence).unwrap();
            let ranked = listed(forest.ranked());
            let weights: Vec<f64> = ranked.iter().map(|derivation| derivation.weight().to_f64()).collect();
            assert!(weights.is_sorted_by(|heavier, lighter| *heavier > lighter * 0.999_999), "{}", case.name);
            for derivation in listed(forest.derivations()) {
                let is_light = derivation.weight().to_f64() < weights[LISTED] * 1.000_001;
                assert!(is_light || ranked.contains(&derivation), "{} on {sentence:?}", case.name);
            }
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn rule_order_and_unused_rules_change_no_count_or_best_weight() {
    let summary = |forest: Forest| {
        let best = forest.best().map(|best| format!("{:.6}", best.weight().ln() + 1e-8)).map_err(|error| error.kind());
        assert!(best.is_ok() || best == Err(ErrorKind::Cycle) && forest.count().is_infinite());
        (forest.count(), best)
    };
    let mut random = fastrand::Rng::with_seed(4);
    for case in cases() {
        let mut rules = case.weighted_rules(&[0.5, 2.0, 0.25, 1.0]);
        let mut original = in_memory(&case.with_rules(&rules)).parser();
        rules.push(if case.is_lig() { r#"Unused -> "a" S;"# } else { r#"tree unused: Unused { "a" S! };"# }.into());
        random.shuffle(&mut rules);
        let mut changed = in_memory(&case.with_rules(&rules)).parser();
        for (sentence, _) in &case.rows {
            let [before, after] = [&mut original, &mut changed].map(|parser| parser.parse(sentence).ok().map(summary));
            assert_eq!(before, after, "{} on {sentence:?}", case.name);
        }
    }
}

#[test]
fn at_every_prefix_the_next_tokens_are_those_that_the_batch_parser_expects() {
    for case in cases() {
        for options in case.strategies() {
            let grammar = in_memory_with(&case.grammar, &options);
            let (mut batch, mut input) = (grammar.parser(), grammar.parser().incremental().unwrap());
            let mut pushed: Vec<&str> = Vec::new();
            for (sentence, _) in &case.rows {
                let context = format!("{} on {sentence:?} with {options:?}", case.name);
                let words: Vec<_> = sentence.split_whitespace().collect();
                pushed.truncate(pushed.iter().zip(&words).take_while(|(old, new)| old == new).count());
                input.rollback(pushed.len());
                loop {
                    let stopped = batch.recognize(pushed.iter().chain(&["?"])).unwrap_err();
                    assert_eq!((stopped.position(), input.position()), (pushed.len(), pushed.len()), "{context}");
                    assert_eq!(texts(input.next_tokens()), texts(stopped.expected()), "{context}");
                    let count = batch.parse(&pushed).ok().map(|forest| forest.count());
                    assert_eq!((input.can_end(), stopped.can_end()), (count.is_some(), count.is_some()), "{context}");
                    assert_eq!(input.finish().ok().map(|forest| forest.count()), count, "{context}");

                    let Some(&word) = words.get(pushed.len()) else { break };
                    let fits = stopped.expected().any(|token| token.to_string() == word);
                    assert_eq!(input.push(word).is_ok(), fits, "{context}");
                    if !fits {
                        break;
                    }
                    pushed.push(word);
                }
            }
        }
    }
}
