//! Writes the chart's tables for tagged input, with the links that each tag allows.

use tag_runtime::__private::{Link, PhraseKind, Role, TaggedTables};

use super::tables::{Numbering, witness};
use super::tagged::{self, TaggedTerms, Whole};
use super::{split, with_slots};
use crate::collections::{Gather, Order};
use crate::model::{Body, Outward, SymbolId, Tag, Weight};
use crate::numbering::{runtime_label, runtime_terminal};

/// `body` holds `tag`. Without a `start`, any initial tree makes a sentence.
pub(crate) fn tagged_tables(body: &Body, tag: &Tag, outward: &Outward, start: Option<SymbolId>) -> TaggedTables {
    let TaggedTerms { terms, roles, repeats, wholes, is_halved } = tagged::terms(tag, outward, start);
    let mut phrases = split::phrases(&terms);
    let nothing = phrases.leaf(PhraseKind::Nothing);

    let (tags, mut links) = (tag.written_numbers(), vec![Vec::new(); tag.written_trees().count()]);
    for join in phrases.joins().gather::<Vec<_>>() {
        let Some(&Whole { tree, terminal, label }) = phrases.all[join.left].term.and_then(|term| wholes.get(&term))
        else {
            continue;
        };
        let label = label.map_or(nothing, |label| phrases.leaf(PhraseKind::Label(runtime_label(label))));
        let link = Link { terminal: runtime_terminal(terminal), target: join.target, whole: join.left, label };
        links[tags[tree] as usize].push(link);
    }
    for phrase in phrases.all.iter_mut() {
        phrase.joins.order_by(|join| join.left == join.target || join.right == join.target);
    }

    let numbering @ Numbering { order, numbers } = &Numbering::of(&phrases);
    let role = |phrase| match &phrases.all[witness(&phrases, phrase)] {
        own if matches!(own.kind, PhraseKind::Terminal(_)) => Role::Spine,
        own => own.term.and_then(|term| roles.get(&term).copied()).unwrap_or(Role::Part),
    };
    let renumbered = |link: &Link| {
        let [target, whole, label] = [link.target, link.whole, link.label].map(|phrase| numbers[phrase]);
        Link { target, whole, label, ..*link }
    };
    let has_gains = tag.variants.enumerate().any(|(id, variant)| {
        outward.anchor(id).is_none() && tag.trees[variant.tree].weight.max(variant.weight) > Weight::ONE
    });
    let chart = numbering.tables(&phrases, body, |_| [0; 2]);
    TaggedTables {
        chart: with_slots(chart, tag, outward, |variant| (!is_halved[variant]).then(|| outward.slots(variant))),
        roles: order.iter().map(|&phrase| role(phrase)).collect(),
        repeats: order
            .iter()
            .map(|&phrase| phrases.all[phrase].term.is_some_and(|term| repeats.contains(&term)))
            .collect(),
        links: links.iter().map(|links| links.iter().map(renumbered)).collect(),
        nothing: numbers[nothing],
        has_gains,
    }
}
