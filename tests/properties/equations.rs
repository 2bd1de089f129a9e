//! The common form of a LIG and a TAG in the reference: equations over strings that may have one hole.
//!
//! The ways to unfold the start term are the grammar's derivations, one for one. No automaton is involved.

use crate::dice::{Dice, Terminal};

pub type Id = usize;

pub enum Term {
    Empty,
    Hole,
    Letter(char),
    Choice(Vec<Id>),
    /// One after the other. At most one of them has a hole.
    Concat([Id; 2]),
    /// The first, with the second in its hole.
    Wrap([Id; 2]),
}

impl Term {
    pub fn parts(&self) -> &[Id] {
        match self {
            Self::Empty | Self::Hole | Self::Letter(_) => &[],
            Self::Choice(parts) => parts,
            Self::Concat(parts) | Self::Wrap(parts) => parts,
        }
    }
}

pub const EMPTY: Id = 0;
pub const HOLE: Id = 1;
/// A choice, which each grammar fills.
pub const START: Id = 2;

pub struct Equations {
    pub terms: Vec<Term>,
    /// For each rule or tree, the term that stands for one use of it.
    pub rules: Vec<Id>,
}

impl Equations {
    pub fn new(rules: usize) -> Self {
        let mut equations = Self { terms: vec![Term::Empty, Term::Hole, Term::Choice(Vec::new())], rules: Vec::new() };
        equations.rules = (0..rules).map(|_| equations.add(Term::Choice(Vec::new()))).collect();
        equations
    }

    pub fn add(&mut self, term: Term) -> Id {
        self.terms.push(term);
        self.terms.len() - 1
    }

    pub fn allow(&mut self, choice: Id, alternative: Id) {
        let Term::Choice(alternatives) = &mut self.terms[choice] else { panic!("only a choice has alternatives") };
        alternatives.push(alternative);
    }

    pub fn terminal(&mut self, terminal: &Terminal) -> Id {
        let letters = terminal.0.iter().map(|&letter| self.add(Term::Letter(letter))).collect();
        self.add(Term::Choice(letters))
    }

    pub fn sequence(&mut self, parts: Vec<Id>) -> Id {
        parts.into_iter().reduce(|before, part| self.add(Term::Concat([before, part]))).unwrap_or(EMPTY)
    }

    /// For each term that can be unfolded to the end, a rank above that of the parts which show it.
    fn ranks(&self) -> Vec<Option<usize>> {
        let (mut ranks, mut ranked) = (vec![None; self.terms.len()], 0);
        loop {
            let before = ranked;
            for (id, term) in self.terms.iter().enumerate().rev() {
                let ends = |&part: &Id| ranks[part].is_some();
                let is_new = match term {
                    _ if ends(&id) => false,
                    Term::Choice(alternatives) => alternatives.iter().any(ends),
                    _ => term.parts().iter().all(ends),
                };
                if is_new {
                    ranks[id] = Some(ranked);
                    ranked += 1;
                }
            }
            if ranked == before {
                return ranks;
            }
        }
    }

    /// For each term, whether some derivation of a sentence uses it.
    pub fn useful(&self) -> Vec<bool> {
        let (ranks, mut useful, mut reached) = (self.ranks(), vec![false; self.terms.len()], vec![START]);
        while let Some(id) = reached.pop() {
            if ranks[id].is_some() && !std::mem::replace(&mut useful[id], true) {
                reached.extend(self.terms[id].parts());
            }
        }
        useful
    }

    /// Sentences of a language that is not empty, each made with about so many free choices.
    pub fn samples(&self, dice: &mut Dice, choices: &[usize]) -> Vec<String> {
        let ranks = self.ranks();
        choices.iter().map(|&(mut fuel)| self.unfold(START, &ranks, dice, &mut fuel)).collect()
    }

    fn unfold(&self, id: Id, ranks: &[Option<usize>], dice: &mut Dice, fuel: &mut usize) -> String {
        match &self.terms[id] {
            Term::Empty => String::new(),
            Term::Hole => "*".into(),
            Term::Letter(letter) => letter.to_string(),
            Term::Choice(alternatives) => {
                let mut ending: Vec<_> = alternatives.iter().copied().filter(|&part| ranks[part].is_some()).collect();
                ending.sort_by_key(|&part| ranks[part]);
                let mut choice = 0;
                if ending.len() > 1 && *fuel > 0 {
                    *fuel -= 1;
                    choice = dice.between(usize::from(*fuel > 3), ending.len() - 1);
                }
                self.unfold(ending[choice], ranks, dice, fuel)
            }
            term @ (Term::Concat(parts) | Term::Wrap(parts)) => {
                let (first, mut texts) = (dice.below(2), [String::new(), String::new()]);
                let held_back = dice.pick(&[0, *fuel / 2]);
                *fuel -= held_back;
                texts[first] = self.unfold(parts[first], ranks, dice, fuel);
                *fuel += held_back;
                texts[1 - first] = self.unfold(parts[1 - first], ranks, dice, fuel);
                if let Term::Concat(_) = term { texts.concat() } else { texts[0].replace('*', &texts[1]) }
            }
        }
    }
}
