//! Tagged input and sister trees, against a plain enumeration of the derivations and against ordinary input.

use std::fmt;

use tag_compiler::{InMemory, ReadOptions, Strategy, compile, compile_supertags, read_str};
use tag_runtime::{Derivation, Error, ErrorKind, Forest, Limits, Tagged};

use crate::dice::Dice;
use crate::equations::START;
use crate::language::near_miss;
use crate::seeds::{Tally, for_seeds};
use crate::tag::Tag;

const LABELS: [char; 5] = ['S', 'S', 'S', 'S', 'A'];
/// Some are so light that only a wider search finds them.
const WEIGHTS: [f64; 8] = [1.0, 0.9, 0.5, 0.5, 0.13, 0.002, 1e-6, 3.0];
/// Sentences with more derivations are left out.
const MOST: usize = 3000;

#[derive(Clone, PartialEq)]
enum Node {
    Anchor,
    Empty,
    Site(char),
    Foot(char),
    Inner(char, Vec<Node>),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Initial,
    Auxiliary,
    Sister,
}

#[derive(Clone, PartialEq)]
struct Tree {
    kind: Kind,
    label: char,
    children: Vec<Node>,
}

struct Token {
    /// Each is an index into the sentence's trees.
    tags: Vec<(usize, f64)>,
    heads: Option<Vec<(Option<usize>, f64)>>,
}

struct Sentence {
    trees: Vec<Tree>,
    tokens: Vec<Token>,
}

impl Tree {
    fn random(dice: &mut Dice, kinds: &[Kind]) -> Self {
        let (kind, label) = (dice.pick(kinds), dice.pick(&LABELS));
        let mut children = vec![Node::Anchor];
        let foot = (kind == Kind::Auxiliary).then_some(Node::Foot(label));
        let others = [(30, Node::Site(dice.pick(&LABELS))), (15, Node::Empty)];
        let others: Vec<_> = others.into_iter().filter(|(chance, _)| dice.chance(*chance)).collect();
        for leaf in others.into_iter().map(|(_, leaf)| leaf).chain(foot) {
            children.insert(dice.between(0, children.len()), leaf);
        }
        while dice.chance(40) {
            let first = dice.below(children.len());
            let below = children.drain(first..dice.between(first + 1, children.len())).collect();
            children.insert(first, Node::Inner(dice.pick(&LABELS), below));
        }
        Self { kind, label, children }
    }

    fn bracketed(&self) -> String {
        fn write(nodes: &[Node]) -> String {
            let one = |node: &Node| match node {
                Node::Anchor => " <>".to_owned(),
                Node::Empty => " -NONE-".to_owned(),
                Node::Site(label) => format!(" ({label})"),
                Node::Foot(label) => format!(" ({label}*)"),
                Node::Inner(label, children) => format!(" ({label}{})", write(children)),
            };
            nodes.iter().map(one).collect()
        }
        format!("({}{}{})", self.label, if self.kind == Kind::Sister { "*" } else { "" }, write(&self.children))
    }

    fn notation(&self, name: usize, anchor: &str) -> String {
        fn write(nodes: &[Node], anchor: &str) -> String {
            let one = |node: &Node| match node {
                Node::Anchor => format!(" {anchor}"),
                Node::Empty => " ()".to_owned(),
                Node::Site(label) => format!(" {label}!"),
                Node::Foot(label) => format!(" {label}*"),
                Node::Inner(label, children) => format!(" {label} {{{} }}", write(children, anchor)),
            };
            nodes.iter().map(one).collect()
        }
        let sister = if self.kind == Kind::Sister { "sister " } else { "" };
        format!("{sister}tree t{name}: {} {{{} }};\n", self.label, write(&self.children, anchor))
    }
}

impl Sentence {
    fn random(dice: &mut Dice) -> Self {
        use Kind::*;
        let kinds = dice.pick(&[&[Initial, Sister][..], &[Initial, Sister, Auxiliary], &[Initial, Auxiliary]]);
        let (length, head_chance, mut trees) = (dice.pick(&[1, 2, 3, 3, 4, 4]), dice.pick(&[0, 60, 100]), Vec::new());
        let mut token = |dice: &mut Dice| {
            let mut tags = Vec::new();
            for _ in 0..dice.between(1, 3) {
                let tree = Tree::random(dice, kinds);
                let known = trees.iter().position(|known| *known == tree);
                tags.push((known.unwrap_or(trees.len()), dice.pick(&WEIGHTS)));
                trees.extend(known.is_none().then_some(tree));
            }
            let heads = dice.chance(head_chance).then(|| dice.some((0..length).map(Some).chain([None]), length));
            let heads = heads.map(|heads| heads.into_iter().map(|head| (head, dice.pick(&WEIGHTS))).collect());
            Token { tags, heads }
        };
        let tokens = (0..length).map(|_| token(dice)).collect();
        Self { trees, tokens }
    }

    fn tagged(&self) -> Tagged {
        let mut tagged = Tagged::new();
        for (position, Token { tags, heads }) in self.tokens.iter().enumerate() {
            match heads.clone() {
                Some(heads) => tagged.token_with_heads(&position.to_string(), tags.clone(), heads),
                None => tagged.token(&position.to_string(), tags.clone()),
            };
        }
        tagged
    }

    /// A grammar of these trees and some others.
    fn inventory(&self, others: &[Tree]) -> InMemory {
        let texts: Vec<_> = self.trees.iter().chain(others).map(Tree::bracketed).collect();
        let trees: Vec<_> = texts.iter().map(|text| text.parse().unwrap()).collect();
        compile_supertags(texts.iter().map(String::as_str).zip(&trees), Some("S"))
    }

    /// A grammar in which each tree reads just the words that are tagged with it.
    fn notation(&self) -> String {
        let tree = |(number, tree): (usize, &Tree)| {
            let tokens =
                self.tokens.iter().enumerate().filter(|(_, token)| token.tags.iter().any(|tag| tag.0 == number));
            let words: Vec<_> = tokens.map(|(position, _)| format!("\"{position}\"")).collect();
            tree.notation(number, &format!("({})", words.join(" | ")))
        };
        format!("tag G {{ start S;\n{}}}", self.trees.iter().enumerate().map(tree).collect::<String>())
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens.iter().try_for_each(|Token { tags, heads }| {
            let tags: Vec<_> = tags.iter().map(|&(tree, weight)| (self.trees[tree].bracketed(), weight)).collect();
            writeln!(f, "{heads:?} {tags:?}")
        })
    }
}

/// Some part of a derivation.
#[derive(Clone, Default)]
struct Part {
    /// `None` is the foot, which `text` shows as `*`.
    leaves: Vec<Option<usize>>,
    text: String,
    /// Each token, with its tree and its head.
    choices: Vec<(usize, usize, Option<usize>)>,
    cost: f64,
}

impl Part {
    fn leaf(leaf: Option<usize>) -> Self {
        let text = leaf.map_or(" *".to_owned(), |token| format!(" {token}"));
        Self { leaves: vec![leaf], text, ..Self::default() }
    }

    /// The two together, unless that puts some tokens out of order.
    fn with(&self, other: &Self, leaves: Vec<Option<usize>>, text: String) -> Option<Self> {
        let is_in_order = leaves.iter().flatten().is_sorted()
            && leaves.windows(2).all(|pair| pair[0].zip(pair[1]).is_none_or(|(first, second)| first + 1 == second));
        let choices = [&self.choices[..], &other.choices].concat();
        is_in_order.then_some(Self { leaves, text, choices, cost: self.cost + other.cost })
    }

    fn then(&self, next: &Self) -> Option<Self> {
        self.with(next, [&self.leaves[..], &next.leaves].concat(), format!("{}{}", self.text, next.text))
    }

    fn under(&self, auxiliary: &Self) -> Option<Self> {
        let leaves =
            auxiliary.leaves.iter().flat_map(|&leaf| if leaf.is_some() { vec![leaf] } else { self.leaves.clone() });
        self.with(auxiliary, leaves.collect(), auxiliary.text.replace(" *", &self.text))
    }

    /// Those of some tokens that it has not used.
    fn leaves_free(&self, free: &[usize]) -> Vec<usize> {
        free.iter().copied().filter(|&token| self.choices.iter().all(|choice| choice.0 != token)).collect()
    }
}

/// Tries every tree of every free token at every place. It does not share any work.
struct Enumeration<'a> {
    sentence: &'a Sentence,
    heeds_heads: bool,
}

fn cost<T: PartialEq>(guesses: &[(T, f64)], value: T) -> Option<f64> {
    guesses.iter().filter(|guess| guess.0 == value).map(|guess| -guess.1.ln()).min_by(f64::total_cmp)
}

impl Enumeration<'_> {
    /// The finished trees of one token. They have not paid for its head.
    fn anchored(&self, token: usize, head: Option<usize>, fits: impl Fn(&Tree) -> bool, free: &[usize]) -> Vec<Part> {
        let (mut parts, tags) = (Vec::new(), &self.sentence.tokens[token].tags);
        let free: Vec<_> = free.iter().copied().filter(|&other| other != token).collect();
        for (number, tree) in self.sentence.trees.iter().enumerate().filter(|(_, tree)| fits(tree)) {
            let Some(cost) = cost(tags, number) else { continue };
            let own = Part { choices: vec![(token, number, head)], cost, ..Part::default() };
            let below = match tree.kind {
                Kind::Initial => self.node(&Node::Inner(tree.label, tree.children.clone()), token, &free),
                Kind::Auxiliary => self.inner(tree.label, &tree.children, token, &free),
                Kind::Sister => self.row(&tree.children, None, token, &free),
            };
            parts.extend(below.iter().filter_map(|below| own.then(below)));
        }
        parts
    }

    fn attached(&self, kind: Kind, label: char, head: Option<usize>, free: &[usize]) -> Vec<Part> {
        let of_token = |&token: &usize| {
            let heads = self.sentence.tokens[token].heads.as_ref().filter(|_| self.heeds_heads);
            let arc = heads.map_or(Some(0.0), |heads| cost(heads, head))?;
            let parts = self.anchored(token, head, |tree| (tree.kind, tree.label) == (kind, label), free);
            Some(parts.into_iter().map(move |part| Part { cost: part.cost + arc, ..part }))
        };
        free.iter().filter_map(of_token).flatten().collect()
    }

    /// Adds what any number of sisters, or of auxiliary trees, make of some parts.
    fn repeated(&self, mut parts: Vec<Part>, kind: Kind, label: char, token: usize, free: &[usize]) -> Vec<Part> {
        let mut next = 0;
        while let Some(part) = parts.get(next).cloned() {
            let more = self.attached(kind, label, Some(token), &part.leaves_free(free));
            parts.extend(
                more.iter().filter_map(|more| if kind == Kind::Sister { part.then(more) } else { part.under(more) }),
            );
            next += 1;
        }
        parts
    }

    /// Some nodes side by side, and in each gap the sisters of a label.
    fn row(&self, nodes: &[Node], label: Option<char>, token: usize, free: &[usize]) -> Vec<Part> {
        let gap = |parts| match label {
            Some(label) => self.repeated(parts, Kind::Sister, label, token, free),
            None => parts,
        };
        nodes.iter().fold(gap(vec![Part::default()]), |parts, node| {
            let longer = |part: &Part| {
                self.node(node, token, &part.leaves_free(free)).iter().filter_map(|next| part.then(next)).collect()
            };
            gap(parts.iter().flat_map::<Vec<_>, _>(longer).collect())
        })
    }

    fn inner(&self, label: char, children: &[Node], token: usize, free: &[usize]) -> Vec<Part> {
        let parts = self.row(children, Some(label), token, free).into_iter();
        parts.map(|part| Part { text: format!(" ({label}{})", part.text), ..part }).collect()
    }

    fn node(&self, node: &Node, token: usize, free: &[usize]) -> Vec<Part> {
        match node {
            Node::Anchor => vec![Part::leaf(Some(token))],
            Node::Foot(_) => vec![Part::leaf(None)],
            Node::Empty => vec![Part::default()],
            Node::Site(label) => self.attached(Kind::Initial, *label, Some(token), free),
            Node::Inner(label, children) => {
                self.repeated(self.inner(*label, children, token, free), Kind::Auxiliary, *label, token, free)
            }
        }
    }

    /// The derivations of the sentence, the cheapest first.
    fn all(&self) -> Vec<Part> {
        let tokens = Vec::from_iter(0..self.sentence.tokens.len());
        let mut all = self.attached(Kind::Initial, 'S', None, &tokens);
        all.retain(|part| part.leaves.len() == tokens.len());
        all.sort_by(|first, second| first.cost.total_cmp(&second.cost));
        all
    }

    /// Of the best cover of the tokens from `start` on: its pieces, the lone tokens among them, and its cost.
    fn cover(&self, start: usize) -> (usize, usize, f64) {
        let tokens = Vec::from_iter(start..self.sentence.tokens.len());
        let Some(first) = self.sentence.tokens.get(start) else { return (0, 0, 0.0) };
        let pieces = tokens.iter().flat_map(|&token| self.anchored(token, None, |_| true, &tokens));
        let pieces = pieces.filter(|piece| {
            let foot = piece.leaves.iter().position(Option::is_none);
            piece.leaves.contains(&Some(start)) && foot.is_none_or(|foot| foot == 0 || foot + 1 == piece.leaves.len())
        });
        let lone = first.tags.iter().map(|tag| (1, 1, -tag.1.ln()));
        let covers =
            pieces.map(|piece| (piece.choices.len(), 0, piece.cost)).chain(lone).map(|(length, lone, cost)| {
                let rest = self.cover(start + length);
                (rest.0 + 1, rest.1 + lone, rest.2 + cost)
            });
        covers.min_by(|first, second| first.partial_cmp(second).unwrap()).unwrap()
    }
}

fn outline(part: &Part) -> String {
    let mut choices = part.choices.clone();
    choices.sort();
    format!("{} {choices:?}", part.text.trim())
}

fn outline_of(derivation: &Derivation) -> String {
    let choices = derivation
        .dependencies()
        .map(|link| (link.dependent().position(), link.step().rule().index(), link.head().map(|head| head.position())));
    format!("{} {:?}", derivation.derived(), choices.collect::<Vec<_>>())
}

fn sorted(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<_> = texts.collect();
    texts.sort();
    texts
}

#[track_caller]
fn assert_close(found: f64, exact: f64) {
    assert!((found - exact).abs() < 1e-8, "{found}, not {exact}");
}

fn check_tagged(sentence: &Sentence, dice: &mut Dice, tally: &mut Tally) {
    let (all, input) = (Enumeration { sentence, heeds_heads: true }.all(), sentence.tagged());
    let mut parser = sentence.inventory(&[]).parser();
    if all.is_empty() {
        assert_eq!(parser.parse_tagged(&input).unwrap_err().kind(), ErrorKind::Syntax);
        assert_eq!(parser.best_tagged(&input).unwrap_err().kind(), ErrorKind::Syntax);
        return tally.add("rejected", true);
    }
    let (forest, best) = (parser.parse_tagged(&input).unwrap(), parser.best_tagged(&input).unwrap());
    assert_eq!(forest.count(), all.len() as u64);
    assert_close(forest.total_weight().unwrap().ln(), all.iter().map(|part| (-part.cost).exp()).sum::<f64>().ln());
    assert_close(-best.weight().ln(), all[0].cost);
    assert!(all.iter().any(|part| outline(part) == outline_of(&best) && part.cost < all[0].cost + 1e-8), "{best}");

    let ranked: Vec<_> = forest.ranked().take(MOST).map(Result::unwrap).collect();
    ranked.iter().zip(&all).for_each(|(found, exact)| assert_close(-found.weight().ln(), exact.cost));
    if all.len() <= MOST {
        assert_eq!(sorted(ranked.iter().map(outline_of)), sorted(all.iter().map(outline)));
    }

    // Trees that the sentence does not use change nothing, not even how a tie falls.
    let adjoins = sentence.trees.iter().any(|tree| tree.kind == Kind::Auxiliary);
    let kinds = &[Kind::Initial, Kind::Sister, Kind::Auxiliary][..2 + usize::from(adjoins)];
    let mut parser = sentence.inventory(&[(); 6].map(|()| Tree::random(dice, kinds))).parser();
    assert_eq!(parser.best_tagged(&input).unwrap().to_string(), best.to_string());
    let again = parser.parse_tagged(&input).unwrap();
    let again = again.ranked().take(MOST).map(|derivation| derivation.unwrap().to_string());
    assert!(again.eq(ranked.iter().map(ToString::to_string)));

    tally.add("ambiguous", all.len() > 1);
    tally.add("with heads", sentence.tokens.iter().any(|token| token.heads.is_some()));
    tally.add("with a dear best", all[0].cost > 10.0);
    tally.add("without auxiliary trees", !adjoins);
    let wraps = |step: tag_runtime::Step| {
        step.gap().is_some_and(|gap| step.span().start < gap.start && gap.end < step.span().end)
    };
    tally.add("wrapping", ranked.iter().any(|derivation| derivation.steps().any(wraps)));
}

#[test]
fn costs_counts_and_order_are_those_of_the_enumeration() {
    for_seeds(600, Sentence::random, check_tagged).at_least(&[
        ("rejected", 100),
        ("ambiguous", 100),
        ("with heads", 80),
        ("with a dear best", 30),
        ("without auxiliary trees", 60),
        ("wrapping", 10),
    ]);
}

#[test]
fn pieces_are_the_best_cover() {
    let check = |sentence: &Sentence, _: &mut Dice, tally: &mut Tally| {
        let (count, lone, exact) = Enumeration { sentence, heeds_heads: true }.cover(0);
        let pieces = sentence.inventory(&[]).parser().pieces_tagged(&sentence.tagged()).unwrap();
        let is_lone = |position: &usize| pieces.iter().all(|piece| !piece.root().span().contains(position));
        let lone_tokens: Vec<_> = (0..sentence.tokens.len()).filter(is_lone).collect();
        assert_eq!((pieces.len() + lone_tokens.len(), lone_tokens.len()), (count, lone));
        let best_tag = |&token: &usize| sentence.tokens[token].tags.iter().map(|tag| tag.1).fold(0.0, f64::max).ln();
        let logarithms = pieces.iter().map(|piece| piece.weight().ln()).chain(lone_tokens.iter().map(best_tag));
        assert_close(-logarithms.sum::<f64>(), exact);
        tally.add("several pieces", count > 1);
        tally.add("lone tokens", lone > 0);
    };
    for_seeds(400, Sentence::random, check).at_least(&[("several pieces", 40), ("lone tokens", 10)]);
}

#[test]
fn sister_trees_give_the_derivations_of_the_enumeration_under_every_strategy() {
    let check = |sentence: &Sentence, dice: &mut Dice, tally: &mut Tally| {
        let all = Enumeration { sentence, heeds_heads: false }.all();
        let words = Vec::from_iter((0..sentence.tokens.len()).map(|position| position.to_string()));
        for options in [ReadOptions::new(), ReadOptions::new().strategy(dice.pick(Strategy::ALL))] {
            let reading = read_str(&sentence.notation(), &options);
            let compiled = reading.items().first().and_then(|item| compile(item).0);
            let forest = compiled.and_then(|compiled| compiled.grammar().parser().parse(&words).ok());
            let found = forest.iter().flat_map(Forest::derivations).map(|each| each.unwrap().derived().to_string());
            assert_eq!(sorted(found), sorted(all.iter().map(|part| part.text.trim().to_owned())), "{options:?}");
        }
        let has_sister = |part: &Part| part.choices.iter().any(|choice| sentence.trees[choice.1].kind == Kind::Sister);
        tally.add("with sisters", all.iter().any(has_sister));
    };
    for_seeds(400, Sentence::random, check).at_least(&[("with sisters", 60)]);
}

/// This takes in what a tagger's trees never have: constraints, several tokens or none, and cycles.
#[test]
fn every_tag_on_every_token_is_ordinary_input() {
    let check = |tag: &Tag, dice: &mut Dice, tally: &mut Tally| {
        let equations = tag.equations();
        if !equations.useful()[START] {
            return;
        }
        let reading = read_str(&crate::chart::weighted(&tag.to_string(), dice), &ReadOptions::new().supertags(true));
        let (item, limits) = (&reading.items()[0], Limits::default().with_steps(150_000));
        let (trees, mut parser) = (item.elementary_trees().len(), compile(item).0.unwrap().grammar().parser());
        parser.set_limits(limits);
        let sentences = equations.samples(dice, &[0, 2, 4, 7, 12, 70]);
        let misses: Vec<_> = sentences.iter().map(|sentence| near_miss(sentence, dice)).collect();
        for text in sentences.into_iter().chain(misses) {
            let (mut input, lists_heads) = (Tagged::new(), dice.chance(50));
            for word in text.chars().map(String::from) {
                let (tags, heads) = ((0..trees).map(|tree| (tree, 1.0)), (0..text.len()).map(Some).chain([None]));
                match lists_heads {
                    true => input.token_with_heads(&word, tags, heads.map(|head| (head, 1.0))),
                    false => input.token(&word, tags),
                };
            }
            let forests = [parser.parse(text.chars()), parser.parse_tagged(&input)];
            let bests = [parser.best(text.chars()), parser.best_tagged(&input)];
            let is_limit =
                |error: Option<&Error>| error.is_some_and(|error| matches!(error.kind(), ErrorKind::Limit(_)));
            if forests.iter().any(|each| is_limit(each.as_ref().err()))
                || bests.iter().any(|each| is_limit(each.as_ref().err()))
            {
                continue;
            }
            let [exact, found] = forests.map(|forest| forest.ok().map(|forest| forest.count().to_string()));
            assert_eq!(found, exact, "{text:?}");
            match bests.map(|best| best.ok().map(|best| best.weight().ln())) {
                [Some(exact), Some(found)] => assert_close(found, exact),
                [exact, found] => assert_eq!(found, exact, "{text:?}"),
            }
            tally.add("ambiguous", exact.as_ref().is_some_and(|count| count != "1"));
            tally.add("infinite", exact.as_ref().is_some_and(|count| count == "infinite"));
            tally.add("long", exact.is_some() && text.len() > 64);
        }
    };
    for_seeds(100, Tag::random, check).at_least(&[("ambiguous", 100), ("infinite", 10), ("long", 3)]);
}
