//! Compiles the equations of a TAG and its lexicon to [`FeatureTables`].

mod lexicon;
mod patterns;
mod solve;

use tag_runtime::__private::{Cell, FeatureTables, Side, StepKind, Value};

use self::lexicon::Lexicon;
use self::solve::{Contradiction, Solution};
use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, Interner, ids};
use crate::model::{
    AtomId, Body, EquationsId, FeatureId, Features, Item, NodeId, NodeKind, NodeRef, Origin, Slot, Tree, TreeId,
    VariantId,
};

ids! {
    /// A pattern or a lexical graph.
    GraphId;
    /// A [`Plan`].
    PlanId;
}

type Graphs = Interner<GraphId, Vec<u32>>;

/// The variants of a tree that have words at the same anchors. They share their steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Plan {
    tree: TreeId,
    /// For each anchor, whether it has a word.
    filled: Vec<bool>,
}

/// A step before its pattern is cut out.
struct Step {
    kind: StepKind,
    node: NodeId,
    /// None if it has no pattern.
    ports: Vec<Cell>,
}

/// The tables of an item's features, if it has any. A tree that contradicts itself gets a warning; a start
/// that does is an error.
pub(crate) fn build(item: &Item, diagnostics: &mut Vec<Diagnostic>) -> Option<FeatureTables> {
    let Body::Tag(tag) = &item.body else { return None };
    let features = tag.features.as_ref()?;

    // The start is the first plan: no variant has it, and no tree has this id.
    let mut plans = Interner::<PlanId, Plan>::default();
    let start = plans.intern(Plan { tree: TreeId(u32::MAX), filled: Vec::new() });
    let plan_of: IdVec<VariantId, PlanId> = (tag.variants.iter())
        .map(|variant| Plan { tree: variant.tree, filled: variant.anchors.iter().map(Option::is_some).collect() })
        .map(|plan| plans.intern(plan))
        .collect();
    let mut graphs = Graphs::default();
    let lexicon = Lexicon::new(tag, features, &plans, &mut graphs);
    let mut builder = Builder { features, graphs, lexicon, steps: Vec::new(), laid: IdVec::default() };

    if let Err(contradiction) = builder.add_start(start) {
        let message = format!("the start features contradict each other: {}", describe(features, &contradiction));
        diagnostics.push(Diagnostic::error(item.header.name.place, message));
        return None;
    }
    let adjoinable = tag.adjoinable_labels();
    let mut warned = None;
    for (id, variant) in tag.variants.enumerate() {
        let (plan, tree, label) = (plan_of[id], &tag.trees[variant.tree], id.0 + 1);
        if plan.0 as usize != builder.laid.len() {
            continue;
        }
        let slots = tag.slots(id, &adjoinable);
        let Err(contradiction) = builder.add_tree(plan, label, tree, &slots) else { continue };
        builder.add_contradiction(plan, label, &contradiction);
        if warned.replace(variant.tree) != Some(variant.tree) {
            let place = tree.nodes[NodeId(contradiction.side.node())].place;
            let message =
                format!("the tree `{}` contradicts itself: {}", tree.name.text, describe(features, &contradiction));
            let hint = "every use of it ends in a feature clash; where nothing can adjoin, top and bottom unify";
            diagnostics.push(Diagnostic::warning(place, message).hint(hint));
        }
    }

    let Builder { graphs, lexicon, steps, laid, .. } = builder;
    let labels = || [start].into_iter().chain(plan_of.iter().copied()).map(|plan| &laid[plan]);
    let mut tables = FeatureTables {
        names: features.names.iter().collect(),
        atoms: features.atoms.iter().collect(),
        graphs: graphs.iter().map(|graph| graph.iter().copied()).collect(),
        first_steps: labels().map(|laid| laid.first_step).collect(),
        steps: steps.iter().map(|step| step.code).collect(),
        step_nodes: steps.iter().map(|step| step.node.0).collect(),
        step_labels: steps.iter().map(|step| step.label).collect(),
        ..FeatureTables::default()
    };
    lexicon.finish(item.alphabet.lexemes.len(), &laid.iter().map(|laid| laid.lexical_step).collect(), &mut tables);
    Some(tables)
}

/// A row of the tables of steps.
struct StepRow {
    code: u32,
    node: NodeId,
    label: u32,
}

/// Where a plan's steps lie.
struct Laid {
    first_step: u32,
    /// The step that takes the entry; failing that, the first.
    lexical_step: u32,
}

struct Builder<'a> {
    features: &'a Features,
    graphs: Graphs,
    lexicon: Lexicon<'a>,
    steps: Vec<StepRow>,
    laid: IdVec<PlanId, Laid>,
}

impl Builder<'_> {
    fn add_start(&mut self, plan: PlanId) -> Result<(), Contradiction> {
        let mut solution = Solution::new(&self.features.equations[self.features.start], |_| Some(Side::top(0)))?;
        let root = solution.side(Side::top(0));
        let step = Step { kind: StepKind::Substitute, node: NodeId(0), ports: vec![root] };
        self.lay(plan, 0, solution, &[step], &[root]);
        Ok(())
    }

    fn add_tree(&mut self, plan: PlanId, label: u32, tree: &Tree, slots: &[Slot]) -> Result<(), Contradiction> {
        let mut solution =
            Solution::new(&self.features.equations[tree.equations], |origin| side_in(tree, origin, None))?;
        for (id, node) in tree.nodes.enumerate() {
            if !matches!(node.kind, NodeKind::Substitution(_)) && !slots.contains(&Slot::Adjunction(id)) {
                solution.equate([Side::top(id.0), Side::bottom(id.0)])?;
            }
        }

        let is_anchor = |node: NodeId| matches!(tree.nodes[node].kind, NodeKind::Anchor(_));
        let words = slots.iter().filter_map(|&slot| if let Slot::Token(node, _) = slot { Some(node) } else { None });
        let words: Vec<NodeId> = words.filter(|&node| is_anchor(node)).collect();
        let mut lexical_ports = vec![solution.port(self.lexicon.entry_sides[plan].iter().map(|&side| (side, side)))];
        for word in &words {
            lexical_ports
                .push(solution.port(self.lexicon.form_sides.iter().map(|&side| (side, side.moved_to(word.0)))));
        }

        let mut steps = Vec::new();
        for &slot in slots {
            let (kind, node, ports) = match slot {
                Slot::Adjunction(node) => {
                    (StepKind::Adjoin, node, [Side::top, Side::bottom].map(|side| solution.side(side(node.0))).to_vec())
                }
                Slot::Substitution(node) => (StepKind::Substitute, node, vec![solution.side(Side::top(node.0))]),
                Slot::Token(node, _) if words.last() == Some(&node) => (StepKind::LookUp, node, lexical_ports.clone()),
                Slot::Token(node, _) => {
                    (if is_anchor(node) { StepKind::Keep } else { StepKind::Skip }, node, Vec::new())
                }
            };
            steps.push(Step { kind, node, ports });
        }
        let has_entries = !self.lexicon.wordless[plan].is_empty();
        if has_entries || steps.iter().all(|step| step.ports.is_empty()) {
            // Some pattern must give the interface.
            if !has_entries {
                let no_equations = solve::lexical_graph(&self.features.equations[EquationsId::NONE], |_| None);
                self.lexicon.wordless[plan].insert(self.graphs.intern(no_equations));
            }
            steps.insert(0, Step { kind: StepKind::Begin, node: NodeId(0), ports: lexical_ports });
        }
        let interface = [Side::top(0)].into_iter().chain(tree.foot.map(|foot| Side::bottom(foot.0)));
        let interface: Vec<Cell> = interface.map(|side| solution.side(side)).collect();
        self.lay(plan, label, solution, &steps, &interface);
        Ok(())
    }

    /// Makes a plan clash as it begins.
    fn add_contradiction(&mut self, plan: PlanId, label: u32, contradiction: &Contradiction) {
        self.lexicon.wordless[plan] = [self.graphs.intern(contradiction.graph())].into();
        let mut solution = Solution::default();
        let step = Step { kind: StepKind::Begin, node: NodeId(0), ports: vec![solution.heap.variable()] };
        self.lay(plan, label, solution, &[step], &[]);
    }

    fn lay(&mut self, plan: PlanId, label: u32, mut solution: Solution, steps: &[Step], interface: &[Cell]) {
        let ports: Vec<_> = steps.iter().map(|step| step.ports.clone()).filter(|ports| !ports.is_empty()).collect();
        let mut patterns = patterns::cut(&mut solution.heap, &ports, interface).into_iter();
        let first_step = self.steps.len() as u32;
        for step in steps {
            let pattern = if step.ports.is_empty() { None } else { patterns.next() };
            let code = step.kind.with(pattern.map_or(0, |pattern| self.graphs.intern(pattern).0));
            self.steps.push(StepRow { code, node: step.node, label });
        }
        self.steps.push(StepRow { code: StepKind::End.with(0), node: NodeId(0), label });
        let look_up = steps.iter().position(|step| step.kind == StepKind::LookUp).unwrap_or(0);
        let laid = self.laid.push(Laid { first_step, lexical_step: first_step + look_up as u32 });
        debug_assert_eq!(laid, plan);
    }
}

fn describe(features: &Features, contradiction: &Contradiction) -> String {
    let path: Vec<&str> = contradiction.path.iter().map(|&name| &*features.names[FeatureId(name)]).collect();
    let path = if path.is_empty() { "a value".to_owned() } else { format!("`{}`", path.join(".")) };
    let [first, second] = contradiction.values.each_ref().map(|value| match value {
        Value::Atoms(atoms) => {
            let atoms: Vec<&str> = atoms.iter().map(|&atom| &*features.atoms[AtomId(atom)]).collect();
            format!("`{}`", atoms.join("/"))
        }
        Value::Structure | Value::Unset => "a structure".to_owned(),
    });
    format!("{path} is both {first} and {second}")
}

/// The side of a tree at which a path starts, unless the tree lacks that node.
fn side_in(tree: &Tree, origin: Origin, anchor: Option<NodeId>) -> Option<Side> {
    let (Origin::Top(node) | Origin::Bottom(node)) = origin else { return Some(Side::TREE) };
    let node = match node {
        NodeRef::Id(node) => node,
        NodeRef::Named(name) => tree.nodes.enumerate().find(|(_, node)| node.name == Some(name))?.0,
        NodeRef::Anchor => anchor?,
    };
    let top = matches!(origin, Origin::Top(_)) || matches!(tree.nodes[node].kind, NodeKind::Substitution(_));
    Some(if top { Side::top(node.0) } else { Side::bottom(node.0) })
}
