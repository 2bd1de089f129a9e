//! Drops the rules and trees that no derivation uses, and warns of them.

use super::grammar::Grammar;
use super::lists::Lists;
use super::normal::Normal;
use super::unused;
use crate::cfg::{Cfg, Element};
use crate::collections::{Collection, Gather};
use crate::diagnostic::{Diagnostic, Severity};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::limits::{Exceeded, Limits};
use crate::model::{Header, Lig, Node, NodeKind, Role, RuleId, SymbolId, Tag, TreeId};

pub(super) fn empty_language(header: &Header) -> Diagnostic {
    Diagnostic::error(header.name.place, format!("the language of `{}` is empty", header.name.text))
        .hint("no derivation from the start symbol comes to an end")
}

/// For each production, whether some derivation of a sentence uses it. Each must have a label.
pub(super) fn useful_productions(grammar: &Grammar, limits: &Limits) -> Result<Vec<bool>, Exceeded> {
    let normal = Normal::of(grammar);
    let useful = Lists::inside(&normal, limits)?.useful_productions(&normal, limits)?;
    Ok(normal.productions.iter().zip(useful).filter_map(|(binary, useful)| binary.label.and(Some(useful))).gather())
}

pub(super) fn trim_lig(lig: &Lig, header: &Header, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Diagnostic> {
    let mut grammar = Grammar::of(lig);
    let useful = useful_productions(&grammar, &header.limits).map_err(|limit| limit.at(header.name.place))?;
    if !useful.contains(&true) {
        return Err(unused::explain_emptiness(lig, empty_language(header)));
    }
    warnings.add_all(lig.swallowed.iter().cloned().chain(unused::rules(lig, &useful)));
    grammar.keep(useful);
    for production in &mut grammar.productions {
        production.label.take_if(|label| matches!(lig.rules[RuleId(label.0)].role, Role::Link));
    }
    Ok(grammar)
}

ids! {
    /// The trees that can go to some site.
    TreeSetId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct TreeSet {
    pub(super) label: SymbolId,
    pub(super) auxiliary: bool,
    only: Option<Vec<TreeId>>,
}

impl TreeSet {
    pub(super) fn substituting(label: SymbolId) -> Self {
        Self { label, auxiliary: false, only: None }
    }

    /// All the trees that have the same root as this one, and like it a foot or none.
    pub(super) fn around(tag: &Tag, tree: TreeId) -> Self {
        Self { label: tag.root_label(tree), auxiliary: tag.trees[tree].foot.is_some(), only: None }
    }

    /// The set without its constraint.
    pub(super) fn widened(&self) -> Self {
        Self { only: None, ..*self }
    }

    /// Whether its constraint admits a tree.
    pub(super) fn admits(&self, tree: TreeId) -> bool {
        self.only.as_ref().is_none_or(|only| only.binary_search(&tree).is_ok())
    }

    pub(super) fn substituting_at(node: &Node) -> Option<Self> {
        let NodeKind::Substitution(label) = node.kind else { return None };
        Some(Self::substituting(label))
    }

    pub(super) fn adjoining_at(node: &Node) -> Option<Self> {
        Some(Self { only: node.adjunction.as_ref()?.only.clone(), label: node.kind.label()?, auxiliary: true })
    }

    /// The set of which some tree must go to the node.
    fn required_at(node: &Node) -> Option<Self> {
        if node.needs_adjunction() { Self::adjoining_at(node) } else { Self::substituting_at(node) }
    }
}

/// The trees that some derivation uses.
pub(super) struct UsefulTrees {
    pub(super) trees: IdVec<TreeId, bool>,
    pub(super) sets: Interner<TreeSetId, TreeSet>,
    /// The trees of each set that can be completed.
    pub(super) members: IdVec<TreeSetId, Vec<TreeId>>,
}

impl UsefulTrees {
    /// The set of the start symbol.
    pub(super) const START: TreeSetId = TreeSetId(0);
}

pub(super) fn trim_tag(tag: &Tag, header: &Header, warnings: &mut Vec<Diagnostic>) -> Result<UsefulTrees, Diagnostic> {
    let mut sets = Interner::<TreeSetId, _>::default();
    sets.intern(TreeSet::substituting(tag.start));
    let mut by_root = IdVec::filled([Vec::new(), Vec::new()], tag.labels.len());
    let mut sites = IdVec::<TreeId, Vec<TreeSetId>>::default();
    for (id, tree) in tag.trees.enumerate() {
        by_root[tag.root_label(id)][usize::from(tree.foot.is_some())].push(id);
        let found =
            tree.nodes.iter().filter_map(|node| TreeSet::substituting_at(node).or_else(|| TreeSet::adjoining_at(node)));
        sites.push(found.map(|set| sets.intern(set)).gather());
    }
    let all =
        |set: &TreeSet| set.only.clone().unwrap_or_else(|| by_root[set.label][usize::from(set.auxiliary)].clone());
    let mut members: IdVec<TreeSetId, _> = sets.iter().map(all).gather();
    let mut selected = IdVec::filled(false, tag.trees.len());
    tag.variants.iter().for_each(|variant| selected[variant.tree] = true);

    let of_tree = |tree: TreeId| SymbolId(tree.0);
    let of_set = |set: TreeSetId| SymbolId::new(tag.trees.len() + set.index());
    let required = |node| TreeSet::required_at(node).and_then(|set| sets.find(&set));
    let mut cfg = Cfg::new(tag.trees.len() + sets.len());
    for (id, tree) in tag.trees.enumerate().filter(|&(id, _)| selected[id]) {
        cfg.add(of_tree(id), tree.nodes.iter().filter_map(required).map(|set| Element::Nonterminal(of_set(set))));
    }
    for (set, trees) in members.enumerate() {
        trees.iter().for_each(|&tree| cfg.add(of_set(set), [Element::Nonterminal(of_tree(tree))]));
    }
    let productive = cfg.productive();
    members.iter_mut().for_each(|trees| trees.retain(|&tree| productive[of_tree(tree)]));

    let (mut useful, mut unvisited, mut reached) =
        (IdVec::filled(false, tag.trees.len()), members.clone(), vec![UsefulTrees::START]);
    while let Some(set) = reached.pop() {
        for tree in std::mem::take(&mut unvisited[set]) {
            if !std::mem::replace(&mut useful[tree], true) {
                reached.extend_from_slice(&sites[tree]);
            }
        }
    }

    let mut is_used = useful.clone();
    for (id, tree) in tag.trees.enumerate() {
        is_used[tree.copy_of.unwrap_or(id)] |= useful[id];
    }
    for (id, tree) in tag.written_trees().filter(|&(id, _)| !is_used[id]) {
        let mut unfilled = tree
            .nodes
            .iter()
            .filter_map(|node| Some((node, required(node)?)))
            .filter(|&(_, set)| members[set].is_empty())
            .peekable();
        let hint = match (selected[id], unfilled.peek()) {
            (false, _) => "no word selects it",
            (true, Some(_)) => "it has a site that nothing fills",
            (true, None) => "no tree that a derivation uses has a site for it",
        };
        warnings.push(
            Diagnostic::warning(tree.name.place, format!("the tree `{}` is in no derivation", tree.name.text))
                .hint(hint),
        );
        warnings.add_all(unfilled.map(|(node, set)| {
            let TreeSet { label, auxiliary, .. } = sets[set];
            let kind = if auxiliary { "auxiliary" } else { "initial" };
            Diagnostic::warning(node.place, format!("nothing fills this `{}` site", tag.labels[label]))
                .hint(format!("it needs an {kind} tree with that root which can itself be completed"))
        }));
    }
    if members[UsefulTrees::START].is_empty() {
        if !tag.is_fragment {
            return Err(empty_language(header));
        }
        warnings.push(Diagnostic { severity: Severity::Warning, ..empty_language(header) });
    }
    Ok(UsefulTrees { trees: useful, sets, members })
}
