//! The terms of a TAG for tagged input.
//!
//! The runtime wires them from the top down for each token. So a term is the moves that have been made, whichever tree
//! they belong to, and a tree's label comes only with its *link*: the rule that hands it to the tree of another token.
//! With features the label comes first, since the unifier takes each slot with what came before.
//!
//! A tree at which nothing adjoins is cut at its anchor into two *halves*, which grow apart. Each has one end at the
//! anchor, so the token that a half belongs to adds no position to its items.

use std::rc::Rc;

use tag_runtime::__private::{Role, Spelling};

use super::terms::{Leaf, Rule, Site, TermId, Terms};
use crate::backend::trim::{TreeSet, TreeSetId};
use crate::collections::{Gather, Map, Set};
use crate::ids::{IdVec, Interner};
use crate::model::{
    Label, Move, Node, NodeId, Outward, Piece, Slot, SymbolId, Tag, TerminalId, TreeId, TreeKind, VariantId, WalkId,
};

/// What a token must be, if it is to have some term as a dependent.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    pub(super) tree: TreeId,
    pub(super) terminal: TerminalId,
    /// What the link spells, unless the term does.
    pub(super) label: Option<Label>,
}

pub(super) struct TaggedTerms {
    pub(super) terms: Terms,
    /// Any other term is a [`Role::Part`].
    pub(super) roles: Map<TermId, Role>,
    /// See [`TaggedTables::repeats`](tag_runtime::__private::TaggedTables::repeats).
    pub(super) repeats: Set<TermId>,
    pub(super) wholes: Map<TermId, Whole>,
    /// For each variant, whether it is cut into halves. Those are spelt in preorder.
    pub(super) is_halved: IdVec<VariantId, bool>,
}

/// How a term is made of others. Those made alike are one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Recipe {
    Join(Rule),
    Adjoin(TermId, Site),
    /// Any number of the sisters with this label, the end of their list, and then a term.
    SistersBefore(SymbolId, TermId),
    /// A term, and then any number of sisters. What comes next ends their list.
    SistersAfter(TermId, SymbolId),
    Partner(TreeId, TerminalId),
}

/// The finished trees of a set. Auxiliary trees go by the site that their root leaves.
type Finished = Rc<[(Option<Site>, TermId)]>;

struct Builder<'a> {
    tag: &'a Tag,
    outward: &'a Outward,
    made: TaggedTerms,
    nothing: TermId,
    /// The variants of each set that has no constraint.
    variants: Map<TreeSet, Vec<VariantId>>,
    /// For the label of each list of sisters, the leaf that ends it.
    ends: Map<SymbolId, TermId>,
    /// The label of each term's outermost list, if that is the last thing that it took.
    lists: Map<TermId, SymbolId>,
    sets: Interner<TreeSetId, TreeSet>,
    finished: Map<TreeSetId, Finished>,
    /// For each variant, the terms that it is one choice for.
    targets: IdVec<VariantId, Vec<TermId>>,
    recipes: Map<(Recipe, Role), TermId>,
}

/// Without a `start`, any initial tree makes a sentence.
pub(super) fn terms(tag: &Tag, outward: &Outward, start: Option<SymbolId>) -> TaggedTerms {
    let mut builder = Builder::new(tag, outward);
    builder.made.roles.insert(Terms::START, Role::Sentence);
    // Every tree gets a link, even if no site takes it, since it may be a piece of the input.
    for set in builder.variants.keys().cloned().gather::<Vec<_>>() {
        let is_start =
            !set.auxiliary && start.map_or(!builder.ends.contains_key(&set.label), |start| start == set.label);
        for &(_, trees) in builder.finished(set).iter().filter(|_| is_start) {
            builder.made.terms.add(Terms::START, Rule::sequence(trees, builder.nothing));
        }
    }
    let adjoinable = tag.adjoinable_labels();
    let rules: Vec<_> = tag.variants.ids().map(|variant| builder.variant(variant, &adjoinable)).gather();
    for (rule, targets) in rules.into_iter().zip(builder.targets.iter()) {
        targets.iter().for_each(|&target| builder.made.terms.add(target, rule));
    }
    builder.made
}

impl<'a> Builder<'a> {
    fn new(tag: &'a Tag, outward: &'a Outward) -> Self {
        let (mut terms, mut variants, mut ends) = (Terms::new(), Map::<_, Vec<_>>::default(), Map::default());
        for (id, variant) in tag.variants.enumerate() {
            if tag.trees[variant.tree].kind == TreeKind::EndOfSisters {
                ends.insert(tag.root_label(variant.tree), terms.label(Some(Label::of(id))));
            } else {
                variants.entry(TreeSet::around(tag, variant.tree)).or_default().push(id);
            }
        }
        let (nothing, targets) = (terms.label(None), IdVec::filled(Vec::new(), tag.variants.len()));
        let (roles, repeats, wholes, is_halved, lists, sets, finished, recipes) = Default::default();
        let made = TaggedTerms { terms, roles, repeats, wholes, is_halved };
        Self { tag, outward, made, nothing, variants, ends, lists, sets, finished, targets, recipes }
    }

    fn fresh(&mut self, role: Role) -> TermId {
        let term = self.made.terms.fresh(None);
        self.made.roles.insert(term, role);
        if role == Role::Dependents {
            self.made.terms.roots.push(term);
        }
        term
    }

    fn site(&mut self, node: &Node) -> Site {
        let optional = !node.needs_adjunction();
        Site { trees: self.sets.intern(TreeSet::adjoining_at(node).expect("a site allows adjunction")), optional }
    }

    fn finished(&mut self, set: TreeSet) -> Finished {
        let id = self.sets.intern(set);
        if let Some(finished) = self.finished.get(&id) {
            return finished.clone();
        }
        let (tag, set) = (self.tag, self.sets[id].clone());
        let mut groups = Map::<_, Vec<_>>::default();
        for variant in self.variants.get(&set.widened()).cloned().into_iter().flatten() {
            let tree = tag.variants[variant].tree;
            if set.admits(tree) {
                let root = self.outward.chained[tree].then(|| self.site(&tag.trees[tree].nodes[NodeId(0)]));
                groups.entry(root).or_default().push(variant);
            }
        }
        let finished: Finished = groups.into_iter().map(|(root, variants)| (root, self.any_of(&variants))).collect();
        self.finished.insert(id, finished.clone());
        finished
    }

    /// A variant with tokens comes by a link. One without belongs to the token of the tree that it goes into.
    fn any_of(&mut self, variants: &[VariantId]) -> TermId {
        let dependents = self.fresh(Role::Dependents);
        let mut any = dependents;
        for &variant in variants {
            let is_linked = self.outward.anchor(variant).is_some();
            if !is_linked && any == dependents {
                any = self.fresh(Role::Part);
                self.made.terms.add(any, Rule::sequence(dependents, self.nothing));
            }
            self.targets[variant].push(if is_linked { dependents } else { any });
        }
        any
    }

    /// The finished initial trees with this root. A sister tree lacks the rest of its list.
    fn initial(&mut self, label: SymbolId) -> TermId {
        let finished = self.finished(TreeSet::substituting(label));
        finished.first().map_or_else(|| self.fresh(Role::Part), |&(_, trees)| trees)
    }

    /// The rule by which a variant makes its targets.
    fn variant(&mut self, id: VariantId, adjoinable: &IdVec<SymbolId, bool>) -> Rule {
        let (tag, anchor) = (self.tag, self.outward.anchor(id));
        let tree = tag.variants[id].tree;
        let label = tag.features.is_none().then(|| Label::of(id));
        let mut slots = tag.slots(id, adjoinable);
        slots.truncate(slots.len() - usize::from(tag.trees[tree].kind == TreeKind::Sister));
        let is_plain = label.is_some() && tag.trees[tree].foot.is_none();
        let is_halved = is_plain && anchor.is_some() && !slots.iter().any(|slot| matches!(slot, Slot::Adjunction(_)));
        self.made.is_halved.push(is_halved);
        let Some((node, terminal)) = anchor else {
            return Rule::sequence(self.made.terms.label(label), self.walks(id));
        };
        let body = match slots.iter().position(|&slot| slot == Slot::Token(node, terminal)).filter(|_| is_halved) {
            Some(rank) => self.halves(tree, &slots[..rank], terminal, &slots[rank + 1..]),
            None => Rule::sequence(self.nothing, self.walks(id)),
        };
        self.link(Whole { tree, terminal, label }, body)
    }

    /// The rule by which the token that `body` holds becomes a dependent.
    fn link(&mut self, whole: Whole, body: Rule) -> Rule {
        let term = self.fresh(Role::Spine);
        self.made.terms.add(term, body);
        self.made.wholes.insert(term, whole);
        Rule::sequence(term, self.nothing)
    }

    fn halves(&mut self, tree: TreeId, before: &[Slot], anchor: TerminalId, after: &[Slot]) -> Rule {
        let left = before.iter().rfold(self.nothing, |half, &slot| {
            let recipe = match self.list_at(tree, slot) {
                Some(list) => Recipe::SistersBefore(list, half),
                None => Recipe::Join(Rule::sequence(self.filler(tree, slot), half)),
            };
            self.make(recipe, Role::LeftHalf)
        });
        let anchor = self.made.terms.leaf(Leaf::Terminal(anchor));
        let right = after.iter().fold(anchor, |half, &slot| {
            let recipe = match self.list_at(tree, slot) {
                Some(list) => Recipe::SistersAfter(half, list),
                None => Recipe::Join(Rule::sequence(self.ended(half), self.filler(tree, slot))),
            };
            self.make(recipe, Role::Spine)
        });
        Rule::sequence(left, self.ended(right))
    }

    /// A right half, with the end of its last list of sisters if that is still open.
    fn ended(&mut self, half: TermId) -> TermId {
        self.lists
            .get(&half)
            .map(|list| self.ends[list])
            .map_or(half, |end| self.join(Rule::sequence(half, end), Role::Spine))
    }

    /// The term of a whole variant, from its anchor outwards.
    fn walks(&mut self, id: VariantId) -> TermId {
        let (tag, walks, anchor) = (self.tag, &self.outward.walks[id], self.outward.anchor(id));
        let tree = tag.variants[id].tree;
        let mut subtrees = IdVec::filled(self.nothing, walks.len());
        for (number, walk) in walks.enumerate().rev() {
            let term = |builder: &mut Self, piece| match piece {
                Piece::Slot(slot) => builder.filler(tree, slot),
                Piece::Foot => builder.made.terms.leaf(Leaf::Foot { hole: false }),
                Piece::Subtree(walk) => subtrees[walk],
            };
            let is_whole = number == WalkId(0);
            let (mut state, role) = match anchor.filter(|_| is_whole) {
                Some((_, terminal)) => (self.made.terms.leaf(Leaf::Terminal(terminal)), Role::Spine),
                None => (walk.head.map_or(self.nothing, |head| term(self, head)), Role::Part),
            };
            if tag.features.is_some() {
                let label = self.made.terms.label(walk.label);
                state = self.join(Rule::sequence(label, state), role);
            }
            let own = walk.moves.len() - usize::from(is_whole && tag.trees[tree].kind == TreeKind::Sister);
            for &each in &walk.moves[..own] {
                let recipe = match each {
                    Move::Left(piece) => {
                        Recipe::Join(Rule { spelling: Spelling::Reversed, ..Rule::sequence(term(self, piece), state) })
                    }
                    Move::Right(piece) => Recipe::Join(Rule::sequence(state, term(self, piece))),
                    Move::Adjoin(node) => Recipe::Adjoin(state, self.site(&tag.trees[tree].nodes[node])),
                };
                state = self.make(recipe, role);
            }
            subtrees[number] = state;
        }
        subtrees[WalkId(0)]
    }

    /// The label of the list of sisters that fills a slot, if one does.
    fn list_at(&self, tree: TreeId, slot: Slot) -> Option<SymbolId> {
        let Slot::Substitution(node) = slot else { return None };
        self.tag.trees[tree].nodes[node].kind.label().filter(|label| self.ends.contains_key(label))
    }

    /// What fills a substitution site, or a token's slot other than the anchor's.
    fn filler(&mut self, tree: TreeId, slot: Slot) -> TermId {
        match (slot, self.list_at(tree, slot)) {
            (_, Some(list)) => self.make(Recipe::SistersBefore(list, self.nothing), Role::Part),
            (Slot::Token(_, terminal), _) => self.make(Recipe::Partner(tree, terminal), Role::Partners),
            (Slot::Substitution(node) | Slot::Adjunction(node), _) => {
                self.initial(self.tag.trees[tree].nodes[node].kind.label().expect("a site has a label"))
            }
        }
    }

    fn join(&mut self, rule: Rule, role: Role) -> TermId {
        self.make(Recipe::Join(rule), role)
    }

    fn make(&mut self, recipe: Recipe, role: Role) -> TermId {
        if let Some(&term) = self.recipes.get(&(recipe, role)) {
            return term;
        }
        let term = self.fresh(role);
        self.recipes.insert((recipe, role), term);
        self.define(term, recipe, role);
        term
    }

    fn define(&mut self, term: TermId, recipe: Recipe, role: Role) {
        self.made.terms.all[term].rules = match recipe {
            Recipe::Join(rule) => vec![rule],
            Recipe::Adjoin(below, site) => return self.adjoin(term, below, site, role),
            Recipe::SistersBefore(list, last) => {
                self.note_list(term, list, last);
                vec![Rule::sequence(self.ends[&list], last), Rule::sequence(self.initial(list), term)]
            }
            Recipe::SistersAfter(first, list) => {
                self.note_list(term, list, first);
                let end = self.lists.get(&first).map_or(self.nothing, |earlier| self.ends[earlier]);
                vec![Rule::sequence(first, end), Rule::sequence(term, self.initial(list))]
            }
            Recipe::Partner(tree, terminal) => {
                let token = self.made.terms.leaf(Leaf::Terminal(terminal));
                vec![self.link(Whole { tree, terminal, label: None }, Rule::sequence(self.nothing, token))]
            }
        };
    }

    /// Notes that `term` is `inner` with a list of sisters.
    fn note_list(&mut self, term: TermId, list: SymbolId, inner: TermId) {
        self.lists.insert(term, list);
        if self.lists.get(&inner) == Some(&list) {
            self.made.repeats.insert(term);
        }
    }

    /// Makes `done` of `below` with all that is chained at its site. Each site that a root leaves there
    /// has a term of its own.
    fn adjoin(&mut self, done: TermId, below: TermId, site: Site, role: Role) {
        let first = self.fresh(role);
        self.made.terms.add(first, Rule::sequence(below, self.nothing));
        let (mut open, mut next) = ([(site, first)].into_iter().gather::<Map<_, _>>(), 0);
        while let Some(&(Site { trees, optional }, state)) = open.entries().get(next) {
            if optional {
                let unadjoined = self.made.terms.label(Some(Label::NO_ADJUNCTION));
                self.made.terms.add(done, Rule::sequence(state, unadjoined));
            }
            for &(root, auxiliary) in self.finished(self.sets[trees].clone()).iter() {
                let after = root.map_or(done, |site| *open.entry(site).or_insert_with(|| self.fresh(role)));
                self.made
                    .terms
                    .add(after, Rule { wraps: true, left: auxiliary, right: state, spelling: Spelling::Reversed });
            }
            next += 1;
        }
    }
}
