//! The terms of a TAG. A term is the moves that remain of a walk, whichever tree they belong to.

use tag_runtime::__private::Spelling;

use super::terms::{GuardId, Leaf, Rule, Site, TermId, Terms};
use crate::backend::trim::{TreeSet, TreeSetId, UsefulTrees};
use crate::collections::{Gather, Map};
use crate::ids::IdVec;
use crate::model::{Label, Move, Node, NodeId, Outward, Piece, Slot, Tag, Tree, TreeId, Walk, WalkId};

/// A [`Move`], with terms for its pieces.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Turn {
    Left(TermId),
    Right(TermId),
    Adjoin(Site),
}

/// A [`Walk`], with terms for its pieces.
#[derive(PartialEq, Eq, Hash)]
struct Route {
    label: Option<Label>,
    head: TermId,
    turns: Vec<Turn>,
}

struct Builder<'a> {
    useful: &'a UsefulTrees,
    terms: Terms,
    /// The term of the finished trees of each set. Auxiliary trees go by the site that a chained root leaves.
    finished: IdVec<TreeSetId, Map<Option<Site>, TermId>>,
    /// The term that becomes another by one turn.
    states: Map<(Turn, TermId), TermId>,
    subtrees: Map<Route, TermId>,
}

pub(super) fn terms(tag: &Tag, useful: &UsefulTrees, outward: &Outward) -> Terms {
    let finished = IdVec::filled(Map::default(), useful.sets.len());
    let (states, subtrees) = Default::default();
    let mut builder = Builder { useful, terms: Terms::new(), finished, states, subtrees };
    let ends = builder.ends(tag, outward);
    for (id, variant) in tag.variants.enumerate() {
        let Some(end) = ends[variant.tree] else { continue };
        let (tree, walks) = (&tag.trees[variant.tree], &outward.walks[id]);
        let word = outward.anchor(id).map(|(_, terminal)| terminal);
        let mut subtrees = IdVec::filled(end, walks.len());
        for (number, walk) in walks.enumerate().rev() {
            let route = builder.route(tree, walk, &subtrees);
            if number == WalkId(0) {
                builder.add(&route, end);
            } else {
                let (term, guard) = builder.subtree(route);
                subtrees[number] = term;
                builder.terms.guards[guard].push(word);
            }
        }
    }
    builder.terms
}

impl Builder<'_> {
    fn set(&self, set: Option<TreeSet>) -> TreeSetId {
        set.and_then(|set| self.useful.sets.find(&set)).expect("each site has a set")
    }

    fn site(&self, node: &Node) -> Site {
        let optional = !node.needs_adjunction();
        Site { trees: self.set(TreeSet::adjoining_at(node)), optional }
    }

    /// The term with which each useful tree ends. Trees share one if they can go to the same sites.
    fn ends(&mut self, tag: &Tag, outward: &Outward) -> IdVec<TreeId, Option<TermId>> {
        let mut sets = IdVec::filled(Vec::new(), tag.trees.len());
        for (set, members) in self.useful.members.enumerate() {
            members.iter().filter(|&&tree| self.useful.trees[tree]).for_each(|&tree| sets[tree].push(set));
        }
        let mut kinds = Map::<_, _>::default();
        let ends = sets.enumerate().map(|(tree, sets)| {
            let root = outward.chained[tree].then(|| self.site(&tag.trees[tree].nodes[NodeId(0)]));
            let make = || if sets[0] == UsefulTrees::START { Terms::START } else { self.terms.fresh(None) };
            (!sets.is_empty()).then(|| *kinds.entry((sets, root)).or_insert_with(make))
        });
        let ends = ends.gather();

        let mut members = Map::<_, Vec<_>>::default();
        for &((sets, root), end) in kinds.iter() {
            sets.iter().for_each(|&set| members.entry((set, root)).or_default().push(end));
        }
        for ((set, root), ends) in members {
            let any = if let [only] = ends[..] { only } else { self.union(&ends) };
            self.finished[set].insert(root, any);
        }
        ends
    }

    fn union(&mut self, members: &[TermId]) -> TermId {
        let (union, nothing) = (self.terms.fresh(None), self.terms.label(None));
        members.iter().for_each(|&member| self.terms.add(union, Rule::sequence(member, nothing)));
        union
    }

    fn route(&mut self, tree: &Tree, walk: &Walk, subtrees: &IdVec<WalkId, TermId>) -> Route {
        let piece = |builder: &mut Self, piece| match piece {
            Piece::Slot(Slot::Token(_, terminal)) => builder.terms.leaf(Leaf::Terminal(terminal)),
            Piece::Slot(Slot::Substitution(node) | Slot::Adjunction(node)) => {
                builder.finished[builder.set(TreeSet::substituting_at(&tree.nodes[node]))][&None]
            }
            Piece::Foot => builder.terms.leaf(Leaf::Foot { hole: false }),
            Piece::Subtree(walk) => subtrees[walk],
        };
        let turns = walk.moves.iter().map(|&each| match each {
            Move::Left(left) => Turn::Left(piece(self, left)),
            Move::Right(right) => Turn::Right(piece(self, right)),
            Move::Adjoin(node) => Turn::Adjoin(self.site(&tree.nodes[node])),
        });
        let turns = turns.gather();
        let head = walk.head.map(|head| piece(self, head)).unwrap_or_else(|| self.terms.label(None));
        Route { label: walk.label, head, turns }
    }

    fn subtree(&mut self, route: Route) -> (TermId, GuardId) {
        let term = self.subtrees.get(&route).copied().unwrap_or_else(|| {
            let guard = self.terms.guards.push(Vec::new());
            let term = self.terms.fresh(Some(guard));
            self.add(&route, term);
            self.subtrees.insert(route, term);
            term
        });
        (term, self.terms.all[term].guard.expect("a subtree has a guard"))
    }

    fn add(&mut self, route: &Route, end: TermId) {
        let first = route.turns.iter().rfold(end, |next, &turn| self.state(turn, next));
        let label = self.terms.label(route.label);
        self.terms.add(first, Rule::sequence(label, route.head));
    }

    /// The term that becomes `next` by this turn. In the forest, it always comes before what the turn takes.
    fn state(&mut self, turn: Turn, next: TermId) -> TermId {
        let mut new = Vec::new();
        let wanted = self.intern(turn, next, &mut new);
        while let Some((turn, state)) = new.pop() {
            let reversed = |wraps, left| Rule { wraps, left, right: state, spelling: Spelling::Reversed };
            match turn {
                Turn::Left(piece) => self.terms.add(next, reversed(false, piece)),
                Turn::Right(piece) => self.terms.add(next, Rule::sequence(state, piece)),
                Turn::Adjoin(Site { trees, optional }) => {
                    if optional {
                        let unadjoined = self.terms.label(Some(Label::NO_ADJUNCTION));
                        self.terms.add(next, Rule::sequence(state, unadjoined));
                    }
                    for (root, auxiliary) in self.finished[trees].clone() {
                        let after = root.map_or(next, |site| self.intern(Turn::Adjoin(site), next, &mut new));
                        self.terms.add(after, reversed(true, auxiliary));
                    }
                }
            }
        }
        wanted
    }

    fn intern(&mut self, turn: Turn, next: TermId, new: &mut Vec<(Turn, TermId)>) -> TermId {
        *self.states.entry((turn, next)).or_insert_with(|| {
            let state = self.terms.fresh(self.terms.all[next].guard);
            new.push((turn, state));
            state
        })
    }
}
