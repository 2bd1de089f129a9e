//! Random linear indexed grammars, and what they mean.

use std::collections::BTreeMap;
use std::fmt;

use crate::dice::{Alphabet, Dice, Terminal};
use crate::equations::{EMPTY, Equations, HOLE, Id, START, Term};

const NONTERMINALS: [char; 6] = ['S', 'A', 'B', 'C', 'D', 'E'];
const INDICES: [char; 3] = ['p', 'q', 'r'];

/// A nonterminal and the indices written at it, the top last.
type Indexed = (char, Vec<char>);

enum Child {
    Terminal(Terminal),
    Fixed(Indexed),
    Heir(Indexed),
}

/// The left side has `..` if there is an heir.
struct Rule {
    left: Indexed,
    right: Vec<Child>,
}

impl Rule {
    fn heir(&self) -> Option<&Indexed> {
        self.right.iter().find_map(|child| if let Child::Heir(heir) = child { Some(heir) } else { None })
    }
}

pub struct Lig {
    alphabet: Alphabet,
    rules: Vec<Rule>,
}

/// What differs from one random grammar to the next.
struct Maker<'a, 'b> {
    dice: &'a mut Dice<'b>,
    lig: Lig,
    nonterminals: &'static [char],
    indices: &'static [char],
    terminal_chance: usize,
    side_chance: usize,
    /// Nonterminals with lists from which a derivation is known to end.
    ending: Vec<Indexed>,
    /// How often a side child is drawn blindly instead.
    wild_chance: usize,
}

impl Maker<'_, '_> {
    fn indexed(&mut self, lengths: &[usize]) -> Indexed {
        let list = (0..self.dice.pick(lengths)).map(|_| self.dice.pick(self.indices)).collect();
        (self.dice.pick(self.nonterminals), list)
    }

    fn add(&mut self, left: Indexed, heir: Option<Indexed>) {
        let mut right = Vec::from_iter(heir.map(Child::Heir));
        for share in [1, 3, 8] {
            if self.dice.chance(self.terminal_chance / share) {
                let terminal = self.lig.alphabet.terminal(self.dice);
                right.insert(self.dice.between(0, right.len()), Child::Terminal(terminal));
            }
            let is_wild = self.dice.chance(self.wild_chance);
            if self.dice.chance(self.side_chance / share) && (is_wild || !self.ending.is_empty()) {
                let side = if is_wild { self.indexed(&[0, 0, 1]) } else { self.dice.pick(&self.ending) };
                right.insert(self.dice.between(0, right.len()), Child::Fixed(side));
            }
        }
        self.lig.rules.push(Rule { left, right });
    }

    /// Adds the rules of one spine, whose list grows and then shrinks. Blind rules would seldom pop what they push.
    fn plant(&mut self, (mut symbol, mut list): Indexed) {
        let (rising, mut met) = (self.dice.below(4), Vec::new());
        for step in 0.. {
            met.push((symbol, list.clone()));
            let is_rising = step < rising;
            if !is_rising && list.len() <= self.dice.pick(&[0, 0, 0, 1, 2]) {
                break;
            }
            let pops = self.dice.pick(if is_rising { &[0, 0, 0, 1] } else { &[1, 1, 1, 2] }).min(list.len());
            let heir = self.indexed(if is_rising { &[0, 1, 1, 1, 2, 3] } else { &[0] });
            self.add((symbol, list.split_off(list.len() - pops)), Some(heir.clone()));
            symbol = heir.0;
            list.extend(heir.1);
        }
        self.add((symbol, list), None);
        self.ending.extend(met.iter().filter(|(_, list)| list.len() <= 2).cloned());
        for _ in 0..self.dice.pick(&[1, 1, 2, 0]) {
            self.pump(&met);
        }
    }

    /// Adds a loop that pushes at one place of a spine, and one that pops the same at a later place.
    fn pump(&mut self, spine: &[Indexed]) {
        let first = self.dice.below(spine.len());
        let (early, late) = (&spine[first], &spine[self.dice.between(first, spine.len() - 1)]);
        let list = self.indexed(&[1, 1, 1, 2, 0]).1;
        self.add((early.0, Vec::new()), Some((early.0, list.clone())));
        self.add((late.0, list), Some((late.0, Vec::new())));
    }
}

/// A step down a spine.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Push(char),
    Pop(char),
    /// The children of a rule, with a hole for the heir.
    Around(Id),
}

/// A graph whose paths are spines. Its first points are the nonterminals, and then comes the end of every spine.
struct Spines {
    steps: Vec<(usize, Step, usize)>,
    balanced: BTreeMap<[usize; 2], Id>,
    equations: Equations,
}

const END: usize = NONTERMINALS.len();

fn point(symbol: char) -> usize {
    NONTERMINALS.iter().position(|&other| other == symbol).unwrap()
}

impl Spines {
    fn fresh(&self) -> usize {
        END + 1 + self.steps.len()
    }

    /// A new point from which the pushes lead to the nonterminal.
    fn entry(&mut self, (symbol, list): &Indexed) -> usize {
        list.iter().rev().fold(point(*symbol), |to, &index| {
            self.steps.push((self.fresh(), Step::Push(index), to));
            self.fresh() - 1
        })
    }

    /// A new point to which the pops lead from the nonterminal.
    fn exit(&mut self, (symbol, list): &Indexed) -> usize {
        list.iter().rev().fold(point(*symbol), |from, &index| {
            self.steps.push((from, Step::Pop(index), self.fresh()));
            self.fresh() - 1
        })
    }

    /// The term for the paths that pop just what they push. [`Self::define`] fills it.
    fn balanced(&mut self, from: usize, to: usize) -> Id {
        *self.balanced.entry([from, to]).or_insert_with(|| self.equations.add(Term::Choice(Vec::new())))
    }

    fn whole(&mut self, indexed: &Indexed) -> Id {
        let entry = self.entry(indexed);
        let spine = self.balanced(entry, END);
        self.equations.add(Term::Wrap([spine, EMPTY]))
    }

    /// A balanced path is empty, or starts with a rule, or starts with a push that one pop undoes.
    fn define(&mut self, [from, to]: [usize; 2]) {
        let (term, steps) = (self.balanced(from, to), self.steps.clone());
        if from == to {
            self.equations.allow(term, HOLE);
        }
        for &(_, step, next) in steps.iter().filter(|step| step.0 == from) {
            let beginnings = match step {
                Step::Around(rule) => vec![(rule, next)],
                Step::Push(index) => {
                    let pops = steps.iter().filter(|pop| pop.1 == Step::Pop(index));
                    pops.map(|&(before, _, after)| (self.balanced(next, before), after)).collect()
                }
                Step::Pop(_) => Vec::new(),
            };
            for (beginning, middle) in beginnings {
                let rest = self.balanced(middle, to);
                let path = self.equations.add(Term::Wrap([beginning, rest]));
                self.equations.allow(term, path);
            }
        }
    }
}

impl Lig {
    pub fn random(dice: &mut Dice) -> Self {
        let mut maker = Maker {
            lig: Self { alphabet: Alphabet::random(dice), rules: Vec::new() },
            nonterminals: &NONTERMINALS[..dice.between(3, 6)],
            indices: &INDICES[..dice.pick(&[1, 2, 2, 3])],
            terminal_chance: dice.pick(&[60, 85, 100, 100]),
            side_chance: dice.pick(&[0, 15, 15, 40]),
            ending: Vec::new(),
            wild_chance: 5,
            dice,
        };
        if maker.dice.chance(35) {
            let top = maker.indexed(&[0, 0, 1, 2]);
            maker.plant(top);
        }
        for _ in 0..maker.dice.pick(&[1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 0]) {
            maker.plant(('S', Vec::new()));
        }
        maker.wild_chance = 50;
        for _ in 0..maker.dice.below(4) {
            let (left, heir) = (maker.indexed(&[0, 0, 1, 1, 2]), maker.indexed(&[0, 0, 1, 1, 2]));
            let heir = maker.dice.chance(75).then_some(heir);
            maker.add(left, heir);
        }
        // A nonterminal without a rule would be an error.
        for &symbol in maker.nonterminals {
            if maker.lig.rules.iter().all(|rule| rule.left.0 != symbol) {
                let (left, heir) = (maker.indexed(&[0, 1]), maker.indexed(&[0, 1]));
                maker.add((symbol, left.1), Some(heir));
            }
        }
        maker.lig
    }

    /// The text of a grammar that has this one's sentences, with their counts, after any `x`s and before any `y`s.
    pub fn padded(&self) -> String {
        let [x, y] = ['x', 'y'].map(|letter| self.alphabet.text(&Terminal(vec![letter])));
        self.to_string().replace("start S;", &format!("start X; X -> {x} X | Y; Y -> Y {y} | S;"))
    }

    pub fn equations(&self) -> Equations {
        let mut spines =
            Spines { steps: Vec::new(), balanced: BTreeMap::new(), equations: Equations::new(self.rules.len()) };
        for (rule, term) in self.rules.iter().zip(spines.equations.rules.clone()) {
            let children = rule.right.iter().map(|child| match child {
                Child::Terminal(terminal) => spines.equations.terminal(terminal),
                Child::Fixed(side) => spines.whole(side),
                Child::Heir(_) => HOLE,
            });
            let children = children.chain(rule.heir().is_none().then_some(HOLE)).collect();
            let children = spines.equations.sequence(children);
            spines.equations.allow(term, children);
            let (from, to) = (spines.exit(&rule.left), rule.heir().map_or(END, |heir| spines.entry(heir)));
            spines.steps.push((from, Step::Around(term), to));
        }
        let start = spines.whole(&('S', Vec::new()));
        spines.equations.allow(START, start);
        // Terms are numbered as they are made, so those from `next` on are still to be defined.
        let mut next = 0;
        loop {
            let undefined: Vec<_> = spines.balanced.iter().filter(|entry| *entry.1 >= next).map(|e| *e.0).collect();
            if undefined.is_empty() {
                return spines.equations;
            }
            next = spines.equations.terms.len();
            undefined.into_iter().for_each(|ends| spines.define(ends));
        }
    }
}

/// The rules stand one a line, from the second line on.
impl fmt::Display for Lig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |(symbol, list): &Indexed, inherits: bool| {
            let list: Vec<_> =
                inherits.then(|| "..".into()).into_iter().chain(list.iter().map(char::to_string)).collect();
            format!("{symbol}[{}]", list.join(" "))
        };
        writeln!(f, "lig Random {{ start S;")?;
        for rule in &self.rules {
            write!(f, "    {} ->", text(&rule.left, rule.heir().is_some()))?;
            for child in &rule.right {
                match child {
                    Child::Terminal(terminal) => write!(f, " {}", self.alphabet.text(terminal))?,
                    Child::Fixed(side) => write!(f, " {}", text(side, false))?,
                    Child::Heir(heir) => write!(f, " {}", text(heir, true))?,
                }
            }
            writeln!(f, "{};", if rule.right.is_empty() { " ()" } else { "" })?;
        }
        write!(f, "}}")
    }
}
