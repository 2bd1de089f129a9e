//! Random tree-adjoining grammars, and what they mean.

use std::collections::BTreeSet;
use std::fmt;

use crate::dice::{Alphabet, Dice, Terminal};
use crate::equations::{EMPTY, Equations, HOLE, Id, START, Term};

const LABELS: [char; 3] = ['S', 'A', 'B'];

/// Trees go by their numbers.
enum Constraint {
    Unmarked,
    Null,
    Selective(Vec<usize>),
    Obligatory(Option<Vec<usize>>),
}

enum Node {
    Empty,
    Terminal(Terminal),
    Substitution(char),
    Foot(char, Constraint),
    Anchor(char, Constraint),
    Inner(char, Constraint, Vec<Node>),
}

impl Node {
    fn anchors(&self) -> usize {
        match self {
            Self::Anchor(..) => 1,
            Self::Inner(_, _, children) => children.iter().map(Self::anchors).sum(),
            _ => 0,
        }
    }
}

/// A word or nothing for each anchor, and the tree or the family that they select.
struct Entry {
    words: Vec<Option<Terminal>>,
    trees: Vec<usize>,
}

pub struct Tag {
    alphabet: Alphabet,
    /// The root label of each tree, and whether it has a foot.
    kinds: Vec<(char, bool)>,
    trees: Vec<Node>,
    entries: Vec<Entry>,
}

/// What differs from one random grammar to the next.
struct Maker<'a, 'b> {
    dice: &'a mut Dice<'b>,
    tag: Tag,
    labels: &'static [char],
    null_chance: usize,
    anchor_chance: usize,
    empty_chance: usize,
    substitution_chance: usize,
}

impl Maker<'_, '_> {
    fn constraint(&mut self, label: char) -> Constraint {
        let size = self.dice.between(1, 2);
        let some = Some(self.dice.some(self.tag.of_kind(label, true), size)).filter(|some| !some.is_empty());
        match (self.dice.chance(self.null_chance), self.dice.below(12), some) {
            (true, ..) => Constraint::Null,
            (_, 7..=9, Some(some)) => Constraint::Selective(some),
            (_, 10, some @ Some(_)) => Constraint::Obligatory(some),
            (_, 11, some) if some.is_some() || self.dice.chance(20) => Constraint::Obligatory(None),
            _ => Constraint::Unmarked,
        }
    }

    fn leaf(&mut self) -> Node {
        let label = self.dice.pick(self.labels);
        let can_be_filled = self.tag.kinds.contains(&(label, false)) || self.dice.chance(20);
        if self.dice.chance(self.empty_chance) {
            Node::Empty
        } else if can_be_filled && self.dice.chance(self.substitution_chance) {
            Node::Substitution(label)
        } else if self.dice.chance(self.anchor_chance) {
            Node::Anchor(label, self.constraint(label))
        } else {
            Node::Terminal(self.tag.alphabet.terminal(self.dice))
        }
    }

    /// A node with children, below which there may have to be a foot.
    fn inner(&mut self, label: char, foot: Option<char>, depth: usize) -> Node {
        let mut children = Vec::from_iter(foot.map(|foot| self.child(Some(foot), depth)));
        for _ in children.len()..self.dice.pick(if foot.is_some() { &[2, 2, 2, 3, 3, 1] } else { &[1, 1, 1, 2, 2, 3] })
        {
            let child = self.child(None, depth);
            children.insert(self.dice.between(0, children.len()), child);
        }
        Node::Inner(label, self.constraint(label), children)
    }

    fn child(&mut self, foot: Option<char>, depth: usize) -> Node {
        if self.dice.chance(if foot.is_some() { [55, 25, 0] } else { [25, 10, 0] }[depth]) {
            let label = self.dice.pick(self.labels);
            return self.inner(label, foot, depth + 1);
        }
        match foot {
            Some(label) if self.dice.chance(30) => Node::Foot(label, self.constraint(label)),
            Some(label) => Node::Foot(label, Constraint::Unmarked),
            None => self.leaf(),
        }
    }

    fn entries(&mut self, tree: usize) {
        let anchors = self.tag.trees[tree].anchors();
        for _ in 0..self.dice.pick(if anchors == 0 { &[0] } else { &[1, 1, 1, 2, 2, 2, 3, 0] }) {
            let word = |_| (!self.dice.chance(self.empty_chance)).then(|| self.tag.alphabet.terminal(self.dice));
            let words = (0..anchors).map(word).collect();
            let others = self.dice.pick(&[0, 0, 1, 2]);
            let mut trees = self.dice.some((0..self.tag.trees.len()).filter(|&other| other != tree), others);
            trees.push(tree);
            self.tag.entries.push(Entry { words, trees });
        }
    }
}

impl Tag {
    /// Of a few drafts, the first in which most trees are useful, or else the last.
    pub fn random(dice: &mut Dice) -> Self {
        let is_lively = |tag: &Self| {
            let equations = tag.equations();
            let useful = equations.useful();
            4 * equations.rules.iter().filter(|&&tree| useful[tree]).count() >= 3 * tag.trees.len()
        };
        (0..2).map(|_| Self::draft(dice)).find(is_lively).unwrap_or_else(|| Self::draft(dice))
    }

    fn draft(dice: &mut Dice) -> Self {
        let labels = &LABELS[..dice.pick(&[1, 2, 2, 2, 3, 3])];
        let mut kinds = vec![('S', false)];
        kinds.extend((0..dice.between(1, 6)).map(|_| (dice.pick(labels), dice.chance(65))));
        let mut maker = Maker {
            tag: Self {
                alphabet: Alphabet::random(dice),
                kinds: kinds.clone(),
                trees: Vec::new(),
                entries: Vec::new(),
            },
            labels,
            null_chance: dice.pick(&[0, 25, 50]),
            anchor_chance: dice.pick(&[0, 0, 40, 90]),
            empty_chance: dice.pick(&[0, 10, 30]),
            substitution_chance: dice.pick(&[0, 15, 35]),
            dice,
        };
        for &(label, auxiliary) in &kinds {
            let tree = match (maker.dice.chance(5), auxiliary) {
                (true, false) => Node::Anchor(label, maker.constraint(label)),
                _ => maker.inner(label, auxiliary.then_some(label), 0),
            };
            maker.tag.trees.push(tree);
        }
        (0..kinds.len()).for_each(|tree| maker.entries(tree));
        maker.tag
    }

    /// The text of a grammar that has this one's sentences, with their counts, after any `x`s and before any `y`s.
    pub fn padded(&self) -> String {
        let [x, y] = ['x', 'y'].map(|letter| self.alphabet.text(&Terminal(vec![letter])));
        let padding =
            format!("tree x: X {{ {x} X! }}; tree xy: X {{ Y! }}; tree y: Y {{ Y! {y} }}; tree s: Y {{ S! }};");
        self.to_string().replace("start S;", &format!("start X; {padding}"))
    }

    fn of_kind(&self, label: char, auxiliary: bool) -> Vec<usize> {
        (0..self.kinds.len()).filter(|&tree| self.kinds[tree] == (label, auxiliary)).collect()
    }

    /// The tokens that may stand together at a tree's anchors. It is a set, so entries that overlap count once.
    fn fillings(&self, tree: usize) -> BTreeSet<Vec<Option<char>>> {
        let anchors = self.trees[tree].anchors();
        let mut fillings = BTreeSet::from_iter((anchors == 0).then(Vec::new));
        for entry in self.entries.iter().filter(|entry| entry.trees.contains(&tree) && entry.words.len() == anchors) {
            fillings.extend(entry.words.iter().fold(vec![Vec::new()], |starts, word| {
                let tokens = word.as_ref().map_or(vec![None], |word| word.0.iter().copied().map(Some).collect());
                starts.iter().flat_map(|start| tokens.iter().map(|&token| [start, &[token][..]].concat())).collect()
            }));
        }
        fillings
    }

    pub fn equations(&self) -> Equations {
        let mut equations = Equations::new(self.trees.len());
        for (tree, root) in self.trees.iter().enumerate() {
            for filling in self.fillings(tree) {
                let term = self.term(root, &mut filling.into_iter(), &mut equations);
                equations.allow(equations.rules[tree], term);
            }
        }
        self.of_kind('S', false).into_iter().for_each(|tree| equations.allow(START, equations.rules[tree]));
        equations
    }

    fn term(&self, node: &Node, filling: &mut impl Iterator<Item = Option<char>>, equations: &mut Equations) -> Id {
        let (label, constraint, below) = match node {
            Node::Empty => return EMPTY,
            Node::Terminal(terminal) => return equations.terminal(terminal),
            Node::Substitution(label) => {
                let trees = self.of_kind(*label, false).into_iter().map(|tree| equations.rules[tree]).collect();
                return equations.add(Term::Choice(trees));
            }
            Node::Foot(_, Constraint::Unmarked) => return HOLE,
            Node::Foot(label, constraint) => (label, constraint, HOLE),
            Node::Anchor(label, constraint) => {
                let token = filling.next().unwrap();
                (label, constraint, token.map_or(EMPTY, |letter| equations.add(Term::Letter(letter))))
            }
            Node::Inner(label, constraint, children) => {
                let children = children.iter().map(|child| self.term(child, filling, equations)).collect();
                (label, constraint, equations.sequence(children))
            }
        };
        let adjoining = match constraint {
            Constraint::Null => Vec::new(),
            Constraint::Selective(trees) | Constraint::Obligatory(Some(trees)) => trees.clone(),
            Constraint::Unmarked | Constraint::Obligatory(None) => self.of_kind(*label, true),
        };
        let adjoined = adjoining.into_iter().map(|tree| equations.add(Term::Wrap([equations.rules[tree], below])));
        let alternatives =
            adjoined.chain((!matches!(constraint, Constraint::Obligatory(_))).then_some(below)).collect();
        equations.add(Term::Choice(alternatives))
    }

    fn text(&self, node: &Node) -> String {
        let marked = |constraint: &Constraint| match constraint {
            Constraint::Unmarked => String::new(),
            Constraint::Null => " @NA".into(),
            Constraint::Selective(trees) => format!(" @SA({})", names(trees)),
            Constraint::Obligatory(Some(trees)) => format!(" @OA({})", names(trees)),
            Constraint::Obligatory(None) => " @OA".into(),
        };
        match node {
            Node::Empty => "()".into(),
            Node::Terminal(terminal) => self.alphabet.text(terminal),
            Node::Substitution(label) => format!("{label}!"),
            Node::Foot(label, constraint) => format!("{label}*{}", marked(constraint)),
            Node::Anchor(label, constraint) => format!("{label}+{}", marked(constraint)),
            Node::Inner(label, constraint, children) => {
                let children: Vec<_> = children.iter().map(|child| self.text(child)).collect();
                format!("{label}{} {{ {} }}", marked(constraint), children.join(" "))
            }
        }
    }
}

fn names(trees: &[usize]) -> String {
    trees.iter().map(|tree| format!("t{tree}")).collect::<Vec<_>>().join(", ")
}

/// The trees stand one a line, from the second line on.
impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "tag Random {{ start S;")?;
        for (number, root) in self.trees.iter().enumerate() {
            writeln!(f, "    tree t{number}: {};", self.text(root))?;
        }
        // The reader may refuse a range in an entry, if others select the same tree.
        let alphabet = self.alphabet.without_ranges();
        for (number, Entry { words, trees }) in self.entries.iter().enumerate() {
            let words = words.iter().map(|word| word.as_ref().map_or("()".into(), |word| alphabet.text(word)));
            let words = words.collect::<Vec<_>>().join(" ");
            match trees[..] {
                [tree] => writeln!(f, "    word {words}: t{tree};")?,
                _ => writeln!(f, "    family f{number}: {{ {} }}; word {words}: <f{number}>;", names(trees))?,
            }
        }
        write!(f, "}}")
    }
}
