//! Asks the product, and judges what it says.

use std::collections::BTreeSet;
use std::fmt;

use tag_compiler::{InMemory, ReadOptions, Reading, Strategy, compile, read_str};
use tag_runtime::{Error, ErrorKind, ExpectedTokens, Forest, Limits, Parser};

use crate::language::{Answer, Count};

/// The default, and then each strategy that takes the grammar.
pub fn strategies(text: &str) -> impl Iterator<Item = Option<Strategy>> {
    let named = Strategy::ALL.iter().filter(|strategy| strategy.takes_lig() || text.starts_with("tag"));
    [None].into_iter().chain(named.copied().map(Some))
}

pub fn read(text: &str, strategy: Option<Strategy>) -> Reading {
    let reading = read_str(text, &strategy.into_iter().fold(ReadOptions::new(), ReadOptions::strategy));
    assert!(!reading.has_errors(), "{:?} in\n{text}", reading.diagnostics());
    reading
}

/// One parser, which is reused for every input. Each letter of an input is a token.
pub struct Subject {
    /// What a failure calls it.
    pub name: String,
    pub exact_errors: bool,
    facts: Vec<(String, String)>,
    pub grammar: InMemory,
    pub parser: Parser<InMemory>,
}

impl Subject {
    pub fn new(text: &str, strategy: Option<Strategy>) -> Self {
        let reading = read(text, strategy);
        let (compiled, diagnostics) = compile(&reading.items()[0]);
        let compiled = compiled.unwrap_or_else(|| panic!("{diagnostics:?} in\n{text}"));
        Self {
            name: strategy.map_or("the default", Strategy::name).into(),
            exact_errors: strategy.is_none_or(Strategy::has_exact_errors),
            facts: compiled.facts().map(|(name, value)| (name.into(), value.into())).collect(),
            grammar: compiled.grammar(),
            parser: compiled.grammar().parser(),
        }
    }

    pub fn fact(&self, name: &str) -> &str {
        self.facts.iter().find(|fact| fact.0 == name).map_or("", |fact| &fact.1)
    }

    pub fn with_steps(mut self, steps: u64) -> Self {
        self.parser.set_limits(Limits::default().with_steps(steps));
        self
    }

    /// What `parse` says, with which `recognize` must agree. `None` if a limit is reached.
    pub fn try_ask(&mut self, input: &str) -> Option<(Answer, Option<Forest>)> {
        let rejection = |error: &Error| match error.kind() {
            _ if !error.is_placed() => None,
            ErrorKind::Syntax | ErrorKind::UnknownWord => {
                Some(Answer::Rejected(error.position(), letters(error.can_end(), error.expected())))
            }
            ErrorKind::Limit(_) => None,
            _ => panic!("{}, on {input:?}: {error}", self.name),
        };
        let parsed = self.parser.parse(input.chars());
        let answer = parsed.as_ref().map_or_else(rejection, |forest| Some(Answer::Accepted(count(forest))))?;
        match self.parser.recognize(input.chars()) {
            Ok(()) => assert!(parsed.is_ok(), "{self} recognises {input:?} but does not parse it"),
            Err(error) => assert_eq!(rejection(&error)?, answer, "{self}: `recognize` and `parse` on {input:?}"),
        }
        Some((answer, parsed.ok()))
    }

    pub fn ask(&mut self, input: &str) -> (Answer, Option<Forest>) {
        self.try_ask(input).unwrap_or_else(|| panic!("{self} reaches a limit on {input:?}"))
    }

    /// Without exact errors it may stop later than it should, or else expect more.
    pub fn judge(&self, input: &str, found: &Answer, exact: &Answer) {
        let fits = match (found, exact) {
            (Answer::Rejected(stop, expected), Answer::Rejected(position, possible)) if !self.exact_errors => {
                stop > position || stop == position && possible.chars().all(|letter| expected.contains(letter))
            }
            _ => found == exact,
        };
        assert!(fits, "{self} gives {found:?} for {input:?}, and the exact answer is {exact:?}");
    }

    pub fn check(&mut self, input: &str, exact: &Answer) -> Option<Forest> {
        let (found, forest) = self.ask(input);
        self.judge(input, &found, exact);
        forest
    }

    /// The text of each derivation, if there are few. They must differ, and each must derive the input.
    pub fn derivations(&self, input: &str, forest: &Forest) -> Option<BTreeSet<String>> {
        let count = forest.count().to_u64().filter(|&count| count <= 12)?;
        let mut texts = BTreeSet::new();
        for derivation in forest.derivations() {
            let derivation = derivation.unwrap();
            let derived = derivation.derived();
            let leaves: String = derived.tokens().map(|token| token.to_string()).collect();
            assert_eq!(leaves, input, "{self}: the leaves of {derived}");
            assert!(texts.insert(format!("{derivation} {derived}")), "{self} lists {derivation} twice");
        }
        assert_eq!(texts.len() as u64, count, "{self}: the derivations listed for {input:?}");
        Some(texts)
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// Expected tokens, as an [`Answer`] has them.
pub fn letters(can_end: bool, expected: ExpectedTokens) -> String {
    can_end.then(|| "$".into()).into_iter().chain(expected.map(|token| token.to_string())).collect()
}

pub fn count(forest: &Forest) -> Count {
    let append = |number: u128, digit: u8| number.wrapping_mul(10).wrapping_add(u128::from(digit - b'0'));
    match forest.count().to_string().as_str() {
        "infinite" => Count::Infinite,
        digits => Count::Finite(digits.bytes().fold(0, append)),
    }
}

/// Checks that all the subjects give these answers, and the same derivations. Tells how many sets were compared.
pub fn check_all(subjects: &mut [Subject], cases: &[(String, Answer)]) -> usize {
    let mut compared = 0;
    for (input, exact) in cases {
        let mut first = None;
        for subject in &mut *subjects {
            let listed = subject.check(input, exact).and_then(|forest| subject.derivations(input, &forest));
            assert_eq!(*first.get_or_insert_with(|| listed.clone()), listed, "{subject}: derivations of {input:?}");
        }
        compared += usize::from(first.flatten().is_some());
    }
    compared
}

/// Checks the others against the first subject, as far as their limits allow. Gives its answer and how many agreed.
pub fn compare(subjects: &mut [Subject], input: &str) -> Option<(Answer, usize)> {
    let (plain, others) = subjects.split_first_mut()?;
    let (exact, forest) = plain.try_ask(input)?;
    let (derivations, mut agreed) = (forest.and_then(|forest| plain.derivations(input, &forest)), 0);
    for subject in others {
        let Some((found, forest)) = subject.try_ask(input) else { continue };
        subject.judge(input, &found, &exact);
        let listed = forest.and_then(|forest| subject.derivations(input, &forest));
        assert_eq!(listed, derivations, "{subject} and {plain}: derivations of {input:?}");
        agreed += 1;
    }
    Some((exact, agreed))
}
