//! Analyses the chart's phrases, numbers them, and writes their tables.

use tag_runtime::__private::{ChartTables, Form, Join, Label, Phrase, PhraseFacts, PhraseKind, Terminal, rule_cost};

use super::approaches;
use super::components::components;
use super::phrases::Phrases;
use crate::backend::classes::Classes;
use crate::cfg::{Cfg, Element};
use crate::collections::{Gather, Order};
use crate::ids::{IdVec, Interner, ids};
use crate::model::{Body, Item, RuleId, SymbolId, TreeKind};
use crate::numbering::{model_terminal, runtime_terminal, terminal_count};

ids! {
    /// A set of lookahead bits.
    NeighboursId;
}

/// The numbers that phrases have in the tables, where the silent ones come first.
pub(super) struct Numbering {
    pub(super) order: Vec<Phrase>,
    pub(super) numbers: IdVec<Phrase, Phrase>,
}

impl Numbering {
    pub(super) fn of(phrases: &Phrases) -> Self {
        let mut order: Vec<_> = phrases.all.ids().gather();
        order.order_by(|&phrase| !phrases.all[phrase].is_silent());
        let mut numbers = IdVec::filled(Phrase(0), order.len());
        (0..).zip(&order).for_each(|(number, &phrase)| numbers[phrase] = Phrase(number));
        Self { order, numbers }
    }

    fn join(&self, join: &Join) -> Join {
        let [target, left, right] = [join.target, join.left, join.right].map(|phrase| self.numbers[phrase]);
        Join { target, left, right, ..*join }
    }

    /// The tables that say what the phrases are. `neighbours` gives the entries for what stands before and after one.
    pub(super) fn tables(
        &self,
        phrases: &Phrases,
        body: &Body,
        mut neighbours: impl FnMut(Phrase) -> [u32; 2],
    ) -> ChartTables {
        let (Self { order, numbers }, ranks, costs) = (self, ranks(phrases), silent_costs(phrases, body));
        let facts = order.iter().map(|&phrase| {
            let kind = match phrases.all[phrase].kind {
                PhraseKind::Gapped { approach } => PhraseKind::Gapped { approach: numbers[approach] },
                PhraseKind::BeforeGap(side) => PhraseKind::BeforeGap(numbers[side]),
                PhraseKind::AfterGap(side) => PhraseKind::AfterGap(numbers[side]),
                kind => kind,
            };
            let [before, after] = neighbours(phrase);
            PhraseFacts { kind, rank: ranks[phrase], before, after }
        });
        let silent = order.iter().take_while(|&&phrase| phrases.all[phrase].is_silent());
        ChartTables {
            start: phrases.start.map(|start| numbers[start]),
            empty: phrases.empty.map(|empty| numbers[empty]),
            phrases: facts.collect(),
            joins: order.iter().map(|&phrase| phrases.all[phrase].joins.iter().map(|join| self.join(join))).collect(),
            costs: silent.map(|&phrase| costs.as_ref().map_or(0.0, |costs| costs[phrase]).to_bits()).collect(),
            may_rise: costs.is_none(),
            ..ChartTables::default()
        }
    }
}

/// The tables for input whose words wire the chart, from the bottom up.
pub(super) fn build(mut phrases: Phrases, item: &Item, classes: &Classes) -> ChartTables {
    approaches::add(&mut phrases);
    let guards: IdVec<_, _> = phrases.guards.ids().map(|guard| phrases.fresh(PhraseKind::Guard, Some(guard))).gather();
    let numbering @ Numbering { order, numbers } = &Numbering::of(&phrases);

    let sides = [true, false].map(|backwards| neighbours(&phrases, classes, backwards));
    let mut neighbours = Interner::<NeighboursId, u64>::default();
    let tables = numbering.tables(&phrases, &item.body, |phrase| {
        sides.each_ref().map(|side| neighbours.intern(side[SymbolId(phrase.0)]).0)
    });

    let (uses, mut heads) = (uses(&phrases), IdVec::filled(Vec::new(), order.len()));
    for join in phrases.joins() {
        let Some(head) = head(&phrases, &uses, join) else { continue };
        let guard = phrases.all[join.target].guard.filter(|&guard| phrases.all[head].guard != Some(guard));
        heads[guard.map_or(head, |guard| guards[guard])].push(join);
    }
    let terminals = terminal_count(&item.alphabet);
    let (mut leaves, mut opened) = (vec![None; terminals], vec![Vec::new(); terminals]);
    for (phrase, definition) in phrases.all.enumerate() {
        if let PhraseKind::Terminal(terminal) = definition.kind {
            leaves[terminal.index()] = Some(numbers[phrase]);
        }
    }
    for (guard, words) in phrases.guards.enumerate().filter(|&(guard, _)| !heads[guards[guard]].is_empty()) {
        for word in words {
            opened[word.map_or(Terminal::END, runtime_terminal).index()].push(numbers[guards[guard]]);
        }
    }
    opened.iter_mut().for_each(Vec::dedup);

    ChartTables {
        heads: order.iter().map(|&phrase| heads[phrase].iter().map(|join| numbering.join(join))).collect(),
        leaves: leaves.into_iter().collect(),
        guards: opened.into_iter().collect(),
        neighbours: neighbours.iter().copied().collect(),
        ..tables
    }
}

/// The phrase whose items show that an operand is there.
pub(super) fn witness(phrases: &Phrases, operand: Phrase) -> Phrase {
    match phrases.all[operand].kind {
        PhraseKind::BeforeGap(side) | PhraseKind::AfterGap(side) => side,
        _ => operand,
    }
}

/// In how many joins each phrase is an operand. The more, the likelier that a sentence has it.
fn uses(phrases: &Phrases) -> IdVec<Phrase, usize> {
    let mut uses = IdVec::filled(0, phrases.all.len());
    phrases.joins().flat_map(|join| [join.left, join.right]).for_each(|operand| uses[witness(phrases, operand)] += 1);
    uses
}

/// The phrase that wires a join when a sentence first has it.
fn head(phrases: &Phrases, uses: &IdVec<Phrase, usize>, join: Join) -> Option<Phrase> {
    let [left, right] = [join.left, join.right].map(|operand| witness(phrases, operand));
    match (join.form, phrases.all[join.target].kind) {
        (Form::Silent, _) => None,
        (Form::Unit, _) => Some(left),
        (Form::WrapSilent, _) => phrases.approach(left),
        (Form::Wrap, PhraseKind::Solid) => Some(right),
        _ => Some(if uses[left] < uses[right] { left } else { right }),
    }
}

/// For each phrase, the operands of its joins that pass a test.
fn operands(phrases: &Phrases, of: impl Fn(&Join) -> [bool; 2]) -> IdVec<Phrase, Vec<Phrase>> {
    let chosen =
        |join: &Join| [join.left, join.right].into_iter().zip(of(join)).filter_map(|(part, is)| is.then_some(part));
    phrases.all.iter().map(|phrase| phrase.joins.iter().flat_map(chosen).gather()).gather()
}

/// See [`PhraseFacts::rank`].
fn ranks(phrases: &Phrases) -> IdVec<Phrase, u32> {
    let firsts = operands(phrases, |join| [matches!(join.form, Form::Unit | Form::Suffix), false]);
    let (mut ranks, mut groups) = (IdVec::filled(0, phrases.all.len()), 1..);
    for component in components(&firsts) {
        let rank = match phrases.all[component[0]].kind {
            PhraseKind::Gapped { .. } => groups.next(),
            _ => component.iter().flat_map(|&member| &firsts[member]).map(|&source| ranks[source] + 1).max(),
        };
        component.into_iter().for_each(|member| ranks[member] = rank.unwrap_or(0));
    }
    ranks
}

/// The least cost of each silent phrase, unless a cycle might lower some cost for ever.
fn silent_costs(phrases: &Phrases, body: &Body) -> Option<IdVec<Phrase, f64>> {
    let costs = phrases.all.iter().map(|phrase| match phrase.kind {
        PhraseKind::Label(label) => label_cost(body, label),
        PhraseKind::Silent => f64::INFINITY,
        _ => 0.0,
    });
    let mut costs: IdVec<Phrase, f64> = costs.gather();
    let any_gain = costs.iter().any(|&cost| cost < 0.0);
    // The operands that span the same tokens as the target. The cycles of approaches spell nothing, and so cost nothing.
    let spells = |join: &Join| phrases.all[join.right].kind != PhraseKind::Nothing;
    let same_span =
        operands(phrases, |join| [matches!(join.form, Form::Unit | Form::Silent), join.form == Form::Silent]);
    let mut component_of = IdVec::filled(None, costs.len());
    for (number, component) in components(&same_span).into_iter().enumerate() {
        component.iter().for_each(|&member| component_of[member] = Some(number));
        let joins = || component.iter().flat_map(|&member| &phrases.all[member].joins);
        let is_within = |phrase| component_of[phrase] == Some(number);
        let beside_cycle = |join: &Join| match join.form {
            Form::Unit => is_within(join.left) && spells(join),
            Form::Silent => is_within(join.left) || is_within(join.right),
            _ => false,
        };
        if any_gain && joins().any(beside_cycle) {
            return None;
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for join in joins().filter(|join| join.form == Form::Silent) {
                let cost = costs[join.left] + costs[join.right];
                changed |= cost < costs[join.target];
                costs[join.target] = cost.min(costs[join.target]);
            }
        }
    }
    Some(costs)
}

fn label_cost(body: &Body, Label(label): Label) -> f64 {
    match body {
        Body::Lig(lig) => match &lig.rules[RuleId(label)] {
            rule if rule.counts() => rule_cost([rule.weight.factor(), 1.0]),
            helper => rule_cost([helper.weight.factor(), 1.0]) - rule_cost([1.0; 2]),
        },
        // The labels before and after those of the variants stand for no rule.
        Body::Tag(tag) => (label.checked_sub(1).and_then(|variant| tag.variants.get(variant as usize)))
            .filter(|variant| tag.trees[variant.tree].kind != TreeKind::EndOfSisters)
            .map_or(0.0, |variant| rule_cost([tag.trees[variant.tree].weight.factor(), variant.weight.factor()])),
        Body::Automaton(_) => unreachable!("an automaton has no chart"),
    }
}

/// For each phrase without a gap, the lookahead bits of what can follow it or, `backwards`, come before it.
///
/// They are those of a context-free grammar in which a phrase with a gap is two: its approach, and all after the gap.
fn neighbours(phrases: &Phrases, classes: &Classes, backwards: bool) -> IdVec<SymbolId, u64> {
    let symbol = |phrase: Phrase| SymbolId(phrase.0);
    let rest = |phrase: Phrase| match phrases.all[phrase].kind {
        PhraseKind::Gapped { .. } => Some(phrase),
        PhraseKind::AfterGap(side) => Some(side),
        _ => None,
    };
    let mut cfg = Cfg::new(phrases.all.len());
    for (phrase, definition) in phrases.all.enumerate() {
        if let PhraseKind::Terminal(terminal) = definition.kind {
            cfg.add(symbol(phrase), [Element::Terminal(model_terminal(terminal))]);
        }
    }
    for Join { target, form, left, right, .. } in phrases.joins() {
        let mut parts = match (form, phrases.all[target].kind) {
            (Form::Silent, _) => continue,
            (Form::Unit, _) => [Some(left), None, None],
            (Form::Pair, _) => [Some(left), Some(right), None],
            (Form::Prefix, _) => [rest(right), None, None],
            (Form::Suffix, _) => [rest(left), Some(right), None],
            (Form::Wrap, PhraseKind::Solid) => [phrases.approach(left), Some(right), Some(left)],
            (Form::Wrap, _) => [rest(right), Some(left), None],
            (Form::WrapSilent, _) => [phrases.approach(left), Some(left), None],
        };
        if backwards {
            parts.reverse();
        }
        cfg.add(symbol(target), parts.into_iter().flatten().map(|part| Element::Nonterminal(symbol(part))));
    }
    classes.lookahead(&cfg, phrases.start.map(symbol).as_slice()).follow
}
