//! What a run must record so that the actions can follow: as little as will do.
//!
//! A rule that only passes a value on needs no step, and nor does one that adds to a list, since a list's elements stay
//! on their stack. A list or option of tokens that nothing uses is never made.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use tag_runtime::__private::{Label, Repeat, Terminal, Want};

use super::number;
use crate::cfg::Element;
use crate::collections::{Collection, Gather, Set};
use crate::ids::{Id, IdVec, Interner, ids};
use crate::model::{
    Body, Builtin, ChildKind, Interest, Item, Lig, NodeKind, Operand, Outcome, Reduction, Role, Rule, Source, SymbolId,
    Tag, TokenKind, Type, TypeId, Types,
};
use crate::numbering::runtime_terminal;

ids! {
    /// A piece of the code that runs the actions.
    StepId;
    /// A distinct recipe.
    RecipeId;
}

impl RecipeId {
    pub(super) fn name(self) -> Ident {
        format_ident!("__RECIPE_{}", self.0)
    }
}

/// A reduction, for the rules that have the same values on the stacks.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Step {
    /// Its rank in [`Values::reductions`].
    pub(super) reduction: usize,
    /// For each operand, whether a step below has left a value for it.
    pub(super) stacked: Vec<bool>,
    /// Whether its own value goes on a stack.
    pub(super) keeps: bool,
    /// Whether it takes nothing but its last character, so that one step can stand for a run of them.
    pub(super) is_run: bool,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct Recipe {
    step: Option<StepId>,
    wants: Vec<Want>,
    hides: bool,
    is_placed: bool,
    placed_children: usize,
}

pub(super) struct Values {
    /// Each comes after those whose type it needs to have inferred.
    pub(super) reductions: Vec<Reduction>,
    pub(super) types: Types,
    /// The type of the start symbol.
    pub(super) start: TypeId,
    pub(super) steps: Interner<StepId, Step>,
    recipes: Interner<RecipeId, Recipe>,
    /// The recipe of each plain rule or tree.
    rules: Vec<RecipeId>,
    /// Whether a run records them. It does not for a TAG.
    is_direct: bool,
    placed_terminals: Set<Terminal>,
}

impl Values {
    /// `None` unless the grammar has a type or an action.
    pub(super) fn of(item: &Item) -> Option<Self> {
        let values = match &item.body {
            Body::Lig(lig) => Self::of_lig(lig, matches!(item.alphabet.kind, TokenKind::Chars)),
            Body::Tag(tag) => Self::of_tag(tag, item),
            Body::Automaton(_) => return None,
        };
        let has_actions = values.reductions.iter().any(|reduction| reduction.action().is_some());
        let has_types = !values.types.code.is_empty() || item.header.value_type.is_some();
        (has_actions || has_types || item.header.context.is_some()).then_some(values)
    }

    fn new(reductions: Vec<Reduction>, types: Types, start: TypeId, is_direct: bool) -> Self {
        let (steps, recipes, rules, placed_terminals) = Default::default();
        Self { reductions, types, start, steps, recipes, rules, is_direct, placed_terminals }
    }

    fn of_tag(tag: &Tag, item: &Item) -> Self {
        let mut types = Types::new();
        let (reductions, start) = tree_reductions(tag, item, &mut types);
        let mut values = Self::new(reductions, types, start, false);
        let written: Vec<_> = tag.written_trees().map(|(id, _)| id).gather();
        for (id, tree) in tag.trees.enumerate() {
            let Ok(reduction) = written.binary_search(&tree.copy_of.unwrap_or(id)) else {
                values.rules.push(values.recipes.intern(Recipe::default()));
                continue;
            };
            let Reduction { operands, result, .. } = &values.reductions[reduction];
            let stacked = operands.iter().map(|operand| has_value(operand.source)).gather();
            let recipe = values.add(Step { reduction, stacked, keeps: *result != Types::UNIT, is_run: false });
            values.rules.push(values.recipes.intern(recipe));
        }
        values
    }

    fn of_lig(lig: &Lig, reads_chars: bool) -> Self {
        let reductions = lig.helpers.iter().chain(lig.written.iter().map(|written| &written.reduction)).cloned();
        let mut values = Self::new(reductions.gather(), lig.types.clone(), lig.value, true);
        let valued = values.valued(lig);
        let recipes = lig.rules.iter().map(|rule| {
            let Some(number) = reduction_of(lig, rule) else { return Recipe::default() };
            let reduction = &values.reductions[number];
            let stacked = children(reduction, rule)
                .map(|(source, child)| has_value(source) && child.is_some_and(|child| valued[child]));
            let keeps = reduction.result != Types::UNIT && valued[rule.left.symbol];
            let mut step = Step { reduction: number, stacked: stacked.gather(), keeps, is_run: false };
            let last = rule.right.len() as u32;
            step.is_run = reads_chars
                && matches!(rule.right.last(), Some(ChildKind::Terminal(_)))
                && values.wants(&step) == [Want::Child { node: last, rank: 0 }]
                && values.fetched(&step).all(|rank| matches!(reduction.operands[rank].source, Source::Token { .. }));
            let mut recipe = values.add(step);
            for want in recipe.wants.iter_mut().filter(|want| matches!(want, Want::Child { node, .. } if *node > last))
            {
                *want = Want::End;
            }
            recipe
        });
        let recipes: Vec<_> = recipes.gather();
        values.place(lig, recipes);
        values
    }

    /// Whether each nonterminal leaves its value on a stack. Only repetitions and groups of mere tokens may not.
    fn valued(&self, lig: &Lig) -> IdVec<SymbolId, bool> {
        let mut valued = IdVec::filled(true, lig.nonterminals.len());
        for rule in lig.rules.iter() {
            if let Role::Helper { id, .. } = rule.role {
                valued[rule.left.symbol] = self.types.interest(lig.helpers[id].result) == Interest::Value;
            }
        }
        // The user's code is written once, so all the copies of its rule must leave it the same values.
        let mut shared = Set::default();
        saturate(|| {
            let mut changed = false;
            for rule in lig.rules.iter().rev() {
                let Some(number) = reduction_of(lig, rule) else { continue };
                let (reduction, keeps) = (&self.reductions[number], valued[rule.left.symbol]);
                for (rank, (_, child)) in children(reduction, rule).enumerate() {
                    let Some(child) = child else { continue };
                    if is_used(reduction, keeps, rank) || shared.contains(&(number, rank)) {
                        changed |= !std::mem::replace(&mut valued[child], true);
                    }
                    changed |= valued[child] && reduction.action().is_some() && shared.insert((number, rank));
                }
            }
            changed
        });
        valued
    }

    /// Finds the symbols whose start a run must remember, and completes the recipes with them.
    fn place(&mut self, lig: &Lig, recipes: Vec<Recipe>) {
        let key = |child: &ChildKind| Element::from(child);
        let mut placed = Set::default();
        for (rule, recipe) in lig.rules.iter().zip(&recipes) {
            let asked = recipe.wants.iter().filter_map(|want| match *want {
                Want::Start => Some(0),
                Want::Child { node, .. } => Some(node as usize - 1),
                _ => None,
            });
            placed.add_all(asked.chain(recipe.hides.then_some(0)).filter_map(|rank| rule.right.get(rank)).map(key));
        }
        saturate(|| {
            let known = placed.len();
            for rule in lig.rules.iter().rev() {
                let (left, first) = (rule.left.symbol.into(), rule.right.first().map(key));
                // A link has no recipe, so both its sides are placed or neither is.
                if placed.contains(&left)
                    || matches!(rule.role, Role::Link) && first.is_some_and(|first| placed.contains(&first))
                {
                    placed.add_all(first.into_iter().chain([left]));
                }
            }
            placed.len() > known
        });
        for (rule, mut recipe) in lig.rules.iter().zip(recipes) {
            let before = |node: usize| rule.right[..node].iter().filter(|child| placed.contains(&key(child))).count();
            for want in &mut recipe.wants {
                if let Want::Child { node, rank } = want {
                    *rank = before(*node as usize - 1);
                }
            }
            (recipe.is_placed, recipe.placed_children) =
                (placed.contains(&rule.left.symbol.into()), before(rule.right.len()));
            self.rules.push(self.recipes.intern(recipe));
            let terminals =
                rule.right.iter().filter(|child| placed.contains(&key(child))).filter_map(|child| match child {
                    ChildKind::Terminal(terminal) => Some(runtime_terminal(*terminal)),
                    ChildKind::Nonterminal(_) => None,
                });
            self.placed_terminals.add_all(terminals);
        }
    }

    /// The recipe of a step, which is kept only if it has something to do.
    fn add(&mut self, step: Step) -> Recipe {
        let Reduction { operands, outcome, result, .. } = &self.reductions[step.reduction];
        let hides = matches!(outcome, Outcome::Builtin(Builtin::Text));
        let fetched: Vec<_> = self.fetched(&step).gather();
        let only_fetches = |rank: usize, value| fetched == [rank] && operands[rank].source == Source::Child(value);
        let is_idle = match (outcome, &self.types.all[*result]) {
            (Outcome::Action(_), _) => false,
            _ if !step.keeps => fetched.is_empty(),
            (&Outcome::Builtin(Builtin::Operand(rank)), _) => only_fetches(rank, *result),
            (Outcome::Builtin(Builtin::Append), &Type::List(element)) => {
                self.shares_stack(element) && only_fetches(operands.len() - 1, element)
            }
            _ => false,
        };
        if is_idle {
            return Recipe { hides, ..Recipe::default() };
        }
        Recipe { wants: self.wants(&step), hides, step: Some(self.steps.intern(step)), ..Recipe::default() }
    }

    /// Whether the elements of a list lie on the stack of their own type. Otherwise the list has one for them.
    pub(super) fn shares_stack(&self, element: TypeId) -> bool {
        !matches!(self.types.all[element], Type::Unit | Type::List(_))
    }

    /// The ranks of the operands that a step uses or must drop. A list that it adds to stays where it is.
    pub(super) fn fetched(&self, step: &Step) -> impl DoubleEndedIterator<Item = usize> {
        let reduction @ Reduction { operands, outcome, .. } = &self.reductions[step.reduction];
        let first = usize::from(matches!(outcome, Outcome::Builtin(Builtin::Append)));
        (first..operands.len()).filter(move |&rank| step.stacked[rank] || is_used(reduction, step.keeps, rank))
    }

    /// What each of those operands asks of the input, if anything.
    pub(super) fn want(source: Source) -> Option<Want> {
        match source {
            Source::Token { node, optional: true } => Some(Want::Anchor { node }),
            Source::Token { node, .. } | Source::Position { node } => Some(Want::Child { node, rank: 0 }),
            Source::Adjoined { node, .. } => Some(Want::Adjunction { node }),
            Source::Child(_) => None,
        }
    }

    /// Whether a step asks where its rule starts and ends.
    pub(super) fn wants_span(&self, step: &Step) -> bool {
        match &self.reductions[step.reduction].outcome {
            Outcome::Action(action) => action.may_fail,
            Outcome::Builtin(builtin) => *builtin == Builtin::Text,
        }
    }

    fn wants(&self, step: &Step) -> Vec<Want> {
        let operands = &self.reductions[step.reduction].operands;
        let span = self.wants_span(step).then_some([Want::Start, Want::End]).into_iter().flatten();
        let own = self.fetched(step).filter_map(|rank| Self::want(operands[rank].source));
        own.chain(step.is_run.then_some(Want::End)).chain(span).gather()
    }

    /// Whether a run must remember where it read a terminal.
    pub(super) fn places(&self, terminal: Terminal) -> bool {
        self.placed_terminals.contains(&terminal)
    }

    /// The recipe that a run follows at the end of a rule, unless it has nothing to do.
    pub(super) fn recipe(&self, label: Label) -> Option<RecipeId> {
        let id = self.is_direct.then(|| self.rules[label.index()])?;
        let Recipe { step, hides, is_placed, placed_children, .. } = self.recipes[id];
        (step.is_some() || hides || placed_children != usize::from(is_placed)).then_some(id)
    }

    /// What the actions make of a token, if a loop follows these recipes for it.
    pub(super) fn repeat(&self, recipes: impl Iterator<Item = RecipeId>) -> Repeat {
        match recipes.filter_map(|id| self.recipes[id].step).gather::<Vec<_>>()[..] {
            [] => Repeat::Silent,
            [only] if self.steps[only].is_run => Repeat::Step(only.0),
            _ => Repeat::Steps,
        }
    }

    /// A constant for each recipe, and `__RECIPES`.
    pub(super) fn tables(&self) -> TokenStream {
        let recipes =
            self.recipes.enumerate().map(|(id, Recipe { step, wants, hides, is_placed, placed_children })| {
                let step = step.map(|step| number(step.0)).map_or_else(|| quote!(None), |step| quote!(Some(#step)));
                let wants = wants.iter().map(|want| match *want {
                    Want::Start => quote!(Start),
                    Want::End => quote!(End),
                    Want::Child { node, rank } => quote!(Child { node: #node, rank: #rank }),
                    Want::Anchor { node } => quote!(Anchor { node: #node }),
                    Want::Adjunction { node } => quote!(Adjunction { node: #node }),
                });
                let (name, children) = (id.name(), Literal::usize_unsuffixed(*placed_children));
                quote! {
                    const #name: __private::Recipe = __private::Recipe {
                        step: ::core::option::Option::#step,
                        wants: &[#(__private::Want::#wants),*],
                        hides: #hides,
                        is_placed: #is_placed,
                        placed_children: #children,
                    };
                }
            });
        let last = self.placed_terminals.iter().max().map_or(0, |last| last.0 + 1);
        let (rules, terminals) =
            (self.rules.iter().map(|id| id.name()), (0..last).map(|each| self.places(Terminal(each))));
        quote! {
            #(#recipes)*

            static __RECIPES: __private::Recipes = __private::Recipes { rules: &[#(#rules),*], terminals: &[#(#terminals),*] };
        }
    }
}

/// Calls `pass` until it changes nothing.
fn saturate(mut pass: impl FnMut() -> bool) {
    while pass() {}
}

fn has_value(source: Source) -> bool {
    source.child_type().is_some_and(|value| value != Types::UNIT)
}

/// Whether a reduction needs the operand of this rank, given whether its own value is kept.
fn is_used(Reduction { operands, outcome, .. }: &Reduction, keeps: bool, rank: usize) -> bool {
    match outcome {
        Outcome::Action(_) => operands[rank].binding.is_some() || operands[rank].fields.is_some(),
        Outcome::Builtin(Builtin::Unit | Builtin::Text) => false,
        Outcome::Builtin(Builtin::Operand(only)) => keeps && rank == *only,
        Outcome::Builtin(Builtin::Optional | Builtin::List | Builtin::Append) => {
            keeps && (rank == 0 || rank + 1 == operands.len())
        }
    }
}

/// The rank of a rule's reduction, with the helpers' first. A link has none.
fn reduction_of(lig: &Lig, rule: &Rule) -> Option<usize> {
    match rule.role {
        Role::Helper { id, .. } => Some(id.index()),
        Role::Written(id) => Some(lig.helpers.len() + id.index()),
        Role::Link => None,
    }
}

/// Each operand, and the nonterminal that it is, if any.
fn children(reduction: &Reduction, rule: &Rule) -> impl Iterator<Item = (Source, Option<SymbolId>)> {
    let mut right = rule.right.iter();
    reduction.operands.iter().map(move |&Operand { source, .. }| {
        let child = if let Source::Position { .. } = source { None } else { right.next() };
        (source, child.and_then(ChildKind::nonterminal).map(|child| child.symbol))
    })
}

fn tree_reductions(tag: &Tag, item: &Item, types: &mut Types) -> (Vec<Reduction>, TypeId) {
    let [initial, auxiliary] = [&tag.initial_types, &tag.auxiliary_types]
        .map(|declared| types.declare(item.header.value_type.as_ref(), declared));
    // The anchors, by their rank, that some entry leaves empty in a tree or in one of its copies.
    let empty_anchors = tag.variants.iter().flat_map(|variant| {
        let tree = tag.trees[variant.tree].copy_of.unwrap_or(variant.tree);
        variant.anchors.iter().enumerate().filter(|(_, word)| word.is_none()).map(move |(rank, _)| (tree, rank))
    });
    let empty_anchors: Set<_> = empty_anchors.gather();
    let reductions = tag.written_trees().map(|(id, tree)| {
        let mut optional_anchors = (0..).map(|rank| empty_anchors.contains(&(id, rank)));
        let mut operands = Vec::new();
        for (id, node) in tree.nodes.enumerate() {
            if let (Some(adjunction), Some(label)) = (&node.adjunction, node.kind.label()) {
                let source = Source::Adjoined { node: id.0, value: auxiliary.of(label) };
                operands.push(Operand { binding: adjunction.binding.clone(), ..source.into() });
            }
            let source = match node.kind {
                NodeKind::Substitution(label) => Source::Child(initial.of(label)),
                NodeKind::Terminal(_) => Source::Token { node: id.0, optional: false },
                NodeKind::Anchor(_) => Source::Token { node: id.0, optional: optional_anchors.next() == Some(true) },
                NodeKind::Inner(_) | NodeKind::Foot(_) | NodeKind::Empty => continue,
            };
            operands.push(Operand { source, binding: node.binding.clone(), fields: node.fields.clone() });
        }
        let result = if tree.foot.is_some() { &auxiliary } else { &initial }.of(tag.root_label(id));
        Reduction::new(operands, tree.action.as_ref(), result, tree.name.place, types)
    });
    (reductions.gather(), initial.of(tag.start))
}
