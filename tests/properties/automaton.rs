//! Random automata, and their runs.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::dice::{Alphabet, Dice, Terminal};
use crate::models::{Draw, Model, START};

const SYMBOLS: [char; 12] = [START, 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'J', 'K', 'L'];

pub struct Automaton<M> {
    alphabet: Alphabet,
    end: char,
    transitions: Vec<(M, Option<Terminal>)>,
}

/// The accepting runs of at most `steps` transitions.
pub struct Runs {
    pub steps: usize,
    /// Whether no run at all is longer.
    pub are_all: bool,
    pub counts: BTreeMap<String, usize>,
}

impl<M: Model> Automaton<M> {
    /// Takes the transitions from a few random walks that end well, since blind ones would seldom accept anything.
    pub fn random(dice: &mut Dice) -> Self {
        let symbols = &SYMBOLS[..dice.pick(&[4, 6, 8, 12])];
        let end = if dice.chance(50) { 'Z' } else { dice.pick(symbols) };
        let mut automaton = Self { alphabet: Alphabet::random(dice), end, transitions: Vec::new() };
        let (reading, mut draw) = (dice.pick(&[35, 60, 85]), Draw { dice, symbols });
        for _ in 0..draw.dice.between(1, 3) {
            let (mut stacks, free_steps) = (M::initial(), draw.dice.between(2, 9));
            for step in 0.. {
                let ending = M::ending(&stacks).filter(|_| step >= free_steps);
                let fits = |form: &M| {
                    let next = form.apply(&stacks)?;
                    (step < free_steps || M::size(&next) < M::size(&stacks)).then_some(next)
                };
                let known: Vec<_> = automaton.transitions.iter().filter_map(|(form, _)| fits(form)).collect();
                if let Some(symbol) = ending {
                    automaton.add(M::finish(symbol, end), reading, draw.dice);
                    break;
                } else if !known.is_empty() && draw.dice.chance(40) {
                    stacks = draw.dice.pick(&known);
                } else {
                    let mut drawn = std::iter::repeat_with(|| M::random(&mut draw, &stacks));
                    let (next, form) = drawn.find_map(|form| Some((fits(&form)?, form))).unwrap();
                    automaton.add(form, reading, draw.dice);
                    if draw.dice.chance(20) {
                        automaton.add(M::random(&mut draw, &stacks), reading, draw.dice);
                    }
                    stacks = next;
                }
            }
        }
        automaton
    }

    fn add(&mut self, form: M, reading: usize, dice: &mut Dice) {
        self.transitions.push((form, dice.chance(reading).then(|| self.alphabet.terminal(dice))));
    }

    /// Follows all runs at once, a step at a time, until it has made about `effort` configurations.
    pub fn runs(&self, effort: usize) -> Runs {
        let mut live = FxHashMap::from_iter([((M::initial(), String::new()), 1)]);
        let (mut runs, mut made) = (Runs { steps: 0, are_all: false, counts: BTreeMap::new() }, 0);
        loop {
            let mut next = FxHashMap::default();
            for ((stacks, read), ways) in live {
                if M::ending(&stacks) == Some(self.end) {
                    *runs.counts.entry(read.clone()).or_default() += ways;
                }
                for (form, terminal) in &self.transitions {
                    let Some(stacks) = form.apply(&stacks) else { continue };
                    let longer =
                        |terminal: &Terminal| terminal.0.iter().map(|letter| format!("{read}{letter}")).collect();
                    for read in terminal.as_ref().map_or_else(|| vec![read.clone()], longer) {
                        *next.entry((stacks.clone(), read)).or_default() += ways;
                    }
                }
            }
            (made, runs.are_all) = (made + next.len(), next.is_empty());
            if runs.are_all || made > effort || runs.steps == 20 {
                return runs;
            }
            (live, runs.steps) = (next, runs.steps + 1);
        }
    }

    /// Whether the transitions with these numbers, in this order, accept the input.
    pub fn is_run(&self, numbers: &[usize], input: &str) -> bool {
        let mut letters = input.chars();
        let stacks = numbers.iter().try_fold(M::initial(), |stacks, &number| {
            let (form, terminal) = &self.transitions[number];
            let reads = terminal.iter().all(|terminal| letters.next().is_some_and(|next| terminal.0.contains(&next)));
            form.apply(&stacks).filter(|_| reads)
        });
        letters.next().is_none() && stacks.is_some_and(|stacks| M::ending(&stacks) == Some(self.end))
    }
}

impl<M: Model> fmt::Display for Automaton<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} Random {{ start {START}; final {};", M::KEYWORD, self.end)?;
        for (form, terminal) in &self.transitions {
            let [from, to] = form.sides();
            let read = terminal.as_ref().map(|terminal| format!("-{}", self.alphabet.text(terminal)));
            writeln!(f, "    {from} {}-> {to};", read.unwrap_or_default())?;
        }
        write!(f, "}}")
    }
}
