//! Checks the trees of a TAG in the macro's or tulipac's notation.

use super::{Scope, fields};
use crate::collections::{Gather, Map, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{Id, Interner};
use crate::model::{
    Adjunction, Equation, Name, Node, NodeId, NodeKind, NodeRef, Origin, Path, Site, SymbolId, Tree, TreeId, Value,
    VariableId,
};
use crate::read::builder::{TagBuilder, intern, undefined_label};
use crate::read::faults::Part;
use crate::read::lexer::Dialect;
use crate::read::syntax::{
    self, ConstraintKind, FeatureValue, Labelled, NodeFeatures, NodeMark, Structure, TagStatement, Turn,
};
use crate::read::trees::{assemble, make_sister, root_label};

pub(in crate::read) fn tag(
    scope: Scope,
    statements: &[TagStatement],
    dialect: Dialect,
) -> Option<(TagBuilder, SymbolId)> {
    let mut tag = TagBuilder::new();
    tag.alphabet.kind = scope.token_kind();
    tag.only_selected = dialect == Dialect::Tulipac;
    let ((trees, originals), skipped) = (Default::default(), scope.preamble.skipped.clone());
    let mut resolver = Resolver { scope, dialect, tag, trees, originals, skipped };
    resolver.scope.loop_tokens(&mut resolver.tag.alphabet);
    let mut trees: Vec<_> = statements
        .iter()
        .filter_map(|statement| if let TagStatement::Tree(tree) = statement { Some(tree) } else { None })
        .gather();
    trees.retain(|tree| {
        resolver.scope.faults.repeating = tree.is_copy;
        resolver.tree(tree)
    });
    for (index, tree) in trees.iter().enumerate() {
        resolver.scope.faults.repeating = tree.is_copy;
        resolver.constraints(TreeId::new(index), tree);
    }
    resolver.lexicon(statements);
    resolver.scope.faults.repeating = false;
    resolver.types();
    let start = resolver.start()?;
    Some((resolver.tag, start))
}

pub(super) struct Resolver<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) dialect: Dialect,
    pub(super) tag: TagBuilder,
    /// The trees of each name: all of them, and those that each turn of a loop makes.
    pub(super) trees: Map<(&'a str, Option<Turn>), Vec<TreeId>>,
    /// The first tree that was made of each text.
    originals: Map<Site, TreeId>,
    /// The trees and families of a tulipac grammar that have a flaw.
    skipped: Set<String>,
}

/// Equations that share their variables.
#[derive(Default)]
pub(super) struct Equations {
    pub(super) list: Vec<Equation>,
    variables: Interner<VariableId, String>,
}

impl Equations {
    pub(super) fn add(&mut self, tag: &mut TagBuilder, origin: Origin, structure: &Structure) {
        for (features, value) in structure {
            let path = tag.path(origin, features);
            let value = match value {
                FeatureValue::Atoms(atoms) => tag.atoms(atoms),
                FeatureValue::Variable(name) => Value::Path(Path {
                    origin: Origin::Variable(intern(&mut self.variables, name)),
                    features: Vec::new(),
                }),
            };
            self.list.push(Equation { path, value });
        }
    }

    pub(super) fn add_node(&mut self, tag: &mut TagBuilder, node: NodeRef, features: &NodeFeatures) {
        self.add(tag, Origin::Top(node), &features.top);
        self.add(tag, Origin::Bottom(node), &features.bottom);
    }
}

fn labelled_nodes(tree: &syntax::Tree) -> impl Iterator<Item = (NodeId, &Labelled, Place)> {
    tree.nodes.iter().enumerate().filter_map(|(index, node)| match &node.kind {
        syntax::NodeKind::Labelled(labelled) => Some((NodeId::new(index), &**labelled, node.place)),
        _ => None,
    })
}

fn check_sister_root(tree: &syntax::Tree) -> Result<(), Diagnostic> {
    let Some((_, root, place)) = labelled_nodes(tree).next() else { return Ok(()) };
    let invites = root.constraint.as_ref().is_some_and(|constraint| constraint.kind != ConstraintKind::Null);
    if invites || root.adjoined.is_some() {
        return Err(Diagnostic::error(place, "nothing can adjoin at the root of a sister tree"));
    }
    Ok(())
}

impl<'a> Resolver<'a> {
    /// Reads one part. In tulipac its errors cost only that part, and then there is no result.
    pub(super) fn part<T>(&mut self, part: Part, name: Option<&str>, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (errors, value) = (self.scope.faults.error_count(), read(self));
        let is_skipped = self.dialect == Dialect::Tulipac && self.scope.faults.skip_for_errors(errors, part, name);
        (!is_skipped).then_some(value)
    }

    /// The fault of a name that stands for no tree or family.
    pub(super) fn missing(&self, what: &str, name: &Name) -> Diagnostic {
        let state = if self.skipped.contains(&name.text) { "has a flaw" } else { "is undefined" };
        Diagnostic::error(name.place, format!("the {what} `{}` {state}", name.text))
    }

    /// Adds a tree, unless it is skipped.
    fn tree(&mut self, tree: &'a syntax::Tree) -> bool {
        let is_repeated = !tree.is_copy && self.trees.contains_key(&(&*tree.name.text, None));
        let checked = self.part(Part::Tree, Some(&tree.name.text), |resolver| {
            if is_repeated {
                resolver.scope.duplicate("tree", &tree.name);
            }
            resolver.checked(tree)
        });
        let Some(checked) = checked else {
            self.skipped.insert(tree.name.text.clone());
            return false;
        };
        let id = self.tag.trees.push(checked);
        if !tree.is_copy {
            self.originals.insert(tree.site, id);
        }
        for turn in tree.turns.iter().copied().map(Some).chain([None]).filter(|_| !is_repeated) {
            self.trees.entry((&tree.name.text, turn)).or_default().push(id);
        }
        true
    }

    fn checked(&mut self, tree: &syntax::Tree) -> Tree {
        let has_children = |index: usize| tree.nodes.get(index + 1).is_some_and(|next| next.parent == Some(index));
        let nodes: Vec<_> = tree
            .nodes
            .iter()
            .enumerate()
            .map(|(index, node)| (node.parent, self.node(node, has_children(index))))
            .gather();
        let (mut checked, faults) = assemble(tree.name.clone(), nodes, &self.tag.labels);
        if tree.is_sister && faults.is_empty() {
            self.scope.faults.report(make_sister(&mut checked).and_then(|()| check_sister_root(tree)));
        }
        faults.into_iter().for_each(|fault| self.scope.faults.push(fault));

        let adjoined = labelled_nodes(tree).flat_map(|(_, node, _)| &node.adjoined);
        self.scope.distinct_values(tree.nodes.iter().flat_map(|node| &node.binding).chain(adjoined));
        self.scope.distinct("node", labelled_nodes(tree).flat_map(|(_, node, _)| &node.name));

        let mut equations = Equations::default();
        for (id, node, place) in labelled_nodes(tree) {
            if self.dialect == Dialect::Tulipac && matches!(node.mark, Some(NodeMark::Substitution | NodeMark::Foot)) {
                equations.add(&mut self.tag, Origin::Top(NodeRef::Id(id)), &node.features.top);
                if !node.features.bottom.is_empty() {
                    let message = "tulipac ignores the bottom features of a substitution site or foot";
                    self.scope.faults.lose(
                        node.features.bottom.len(),
                        Part::Feature,
                        Diagnostic::warning(place, message),
                    );
                }
            } else {
                equations.add_node(&mut self.tag, NodeRef::Id(id), &node.features);
            }
        }
        checked.equations = self.tag.equations(equations.list);
        (checked.weight, checked.action) = (tree.weight, tree.action.clone());
        checked.copy_of = self.originals.get(&tree.site).copied().filter(|_| tree.is_copy);
        checked
    }

    fn node(&mut self, node: &syntax::Node, has_children: bool) -> Node {
        let (kind, adjunction, name) = match &node.kind {
            syntax::NodeKind::Empty => (NodeKind::Empty, None, None),
            syntax::NodeKind::Terminal(terminal) => {
                (NodeKind::Terminal(self.scope.terminal(&mut self.tag.alphabet, terminal)), None, None)
            }
            syntax::NodeKind::Labelled(labelled) => {
                let kind = self.kind(labelled, has_children, node.place);
                let name = labelled.name.as_ref().map(|name| intern(&mut self.tag.node_names, &name.text));
                (kind, self.adjunction(labelled), name)
            }
        };
        if let (Some(binding), NodeKind::Inner(_) | NodeKind::Foot(_) | NodeKind::Empty) = (&node.binding, kind) {
            let message = "only a terminal, an anchor or a substitution site has a value to name";
            self.scope.error(
                binding.place,
                message,
                "`as name` after a node names the value of the tree adjoined there",
            );
        }
        let fields = if let syntax::NodeKind::Terminal(terminal) = &node.kind { fields(terminal) } else { None };
        Node { kind, children: Vec::new(), adjunction, name, binding: node.binding.clone(), fields, place: node.place }
    }

    fn kind(&mut self, node: &Labelled, has_children: bool, place: Place) -> NodeKind {
        let text = &node.label.text;
        let label = intern(&mut self.tag.labels, text);
        match node.mark {
            Some(NodeMark::Substitution) => NodeKind::Substitution(label),
            Some(NodeMark::Foot) => NodeKind::Foot(label),
            Some(NodeMark::Anchor) => NodeKind::Anchor(label),
            None => {
                if !has_children {
                    let marks = format!("`{text}!` is a substitution site, `{text}*` a foot and `{text}+` an anchor");
                    let hint = match self.dialect {
                        Dialect::Native => format!("{marks}; `{text} {{ () }}` is empty and `\"{text}\"` is a word"),
                        Dialect::Tulipac => marks,
                    };
                    self.scope.error(place, format!("the node `{text}` has neither children nor a mark"), hint);
                }
                NodeKind::Inner(label)
            }
        }
    }

    fn adjunction(&mut self, node: &Labelled) -> Option<Adjunction> {
        let kind = node.constraint.as_ref().map(|constraint| constraint.kind);
        let allowed = match (node.mark, &node.constraint) {
            _ if kind == Some(ConstraintKind::Null) => false,
            (Some(NodeMark::Substitution), Some(constraint)) => {
                let hint = "put the constraint on the root of the tree that is substituted";
                self.scope.error(constraint.place, "nothing can adjoin at a substitution site", hint);
                false
            }
            (Some(NodeMark::Substitution | NodeMark::Foot), None) => false,
            _ => true,
        };
        if let (false, Some(name)) = (allowed, node.adjoined.as_ref().and_then(|binding| binding.names.first())) {
            self.scope.faults.error(name.place, format!("nothing can adjoin here, so `{}` names nothing", name.text));
        }
        let obligatory = kind == Some(ConstraintKind::Obligatory);
        allowed.then(|| Adjunction { obligatory, only: None, binding: node.adjoined.clone() })
    }

    /// The trees that a name stands for within some turns of loops: those of the innermost turn that has any.
    pub(super) fn find_trees(&mut self, name: &Name, turns: &[Turn], hint: Option<String>) -> Option<Vec<TreeId>> {
        let mut scopes = turns.iter().rev().copied().map(Some).chain([None]);
        let trees = scopes.find_map(|turn| self.trees.get(&(name.text.as_str(), turn))).cloned();
        if trees.is_none() {
            let fault = self.missing("tree", name);
            match hint {
                Some(hint) => self.scope.undefined(fault.hint(hint), name, []),
                None => self.scope.undefined(fault, name, self.trees.keys().map(|&(name, _)| name)),
            }
        }
        trees
    }

    /// Resolves the trees that constraints name, once all trees are known.
    fn constraints(&mut self, tree: TreeId, written: &syntax::Tree) {
        for (id, node, _) in labelled_nodes(written) {
            let Some(names) = node.constraint.as_ref().and_then(|constraint| constraint.trees.as_ref()) else {
                continue;
            };
            let named = names.iter().filter_map(|name| {
                self.part(Part::Reference, None, |resolver| {
                    resolver.adjoinable(name, &written.turns, &node.label.text)
                })?
            });
            let only = named.flatten().distinct();
            if let Some(adjunction) = &mut self.tag.trees[tree].nodes[id].adjunction {
                adjunction.only = Some(only);
            }
        }
    }

    fn adjoinable(&mut self, name: &Name, turns: &[Turn], site: &str) -> Option<Vec<TreeId>> {
        let copies = self.find_trees(name, turns, None)?;
        let tree = &self.tag.trees[copies[0]];
        let root = &self.tag.labels[root_label(tree)?];
        let cause = match tree.foot {
            None => "it has no foot".to_owned(),
            Some(_) if root != site => format!("its root is `{root}`"),
            Some(_) => return Some(copies),
        };
        self.scope.faults.error(name.place, format!("the tree `{}` cannot adjoin at `{site}`: {cause}", name.text));
        None
    }

    fn label(&mut self, name: &Name) -> Option<SymbolId> {
        let label = self.tag.labels.find(&name.text);
        if label.is_none() {
            self.scope.undefined(undefined_label(name), name, self.tag.labels.iter().map(String::as_str));
        }
        label
    }

    fn types(&mut self) {
        let types = &self.scope.preamble.types;
        for auxiliary in [false, true] {
            let declared = types.iter().filter(|declared| declared.auxiliary == auxiliary);
            self.scope.distinct("type of", declared.clone().map(|declared| &declared.symbol));
            let list =
                declared.filter_map(|declared| Some((self.label(&declared.symbol)?, declared.code.clone()))).gather();
            *(if auxiliary { &mut self.tag.auxiliary_types } else { &mut self.tag.initial_types }) = list;
        }
    }

    fn start(&mut self) -> Option<SymbolId> {
        let preamble = self.scope.preamble;
        let mut equations = Equations::default();
        equations.add(&mut self.tag, Origin::Top(NodeRef::Id(NodeId(0))), &preamble.start_features);
        self.tag.features.start = self.tag.equations(equations.list);
        let name = self.scope.declared("start", &preamble.start)?;
        if self.dialect == Dialect::Tulipac {
            return Some(intern(&mut self.tag.labels, &name.text));
        }
        self.label(name)
    }
}
