//! The tables of the bottom-up chart.
//!
//! A TAG and a LIG both come down to [`Terms`]: strings with at most one foot, joined side by side or one inside the
//! other. Those are [`split`] by where they have tokens, so that only what really wraps keeps a gap.

mod approaches;
mod components;
mod links;
mod lists;
mod phrases;
mod split;
mod tables;
mod tagged;
mod terms;
mod trees;

use tag_runtime::__private::ChartTables;

pub(crate) use self::links::tagged_tables;
use super::passes::{Passes, Trimmed};
use crate::collections::{Gather, Map};
use crate::model::{Body, Outward, Slot, Tag, VariantId};

/// A LIG needs terms for pairs of a nonterminal and a pop, which can be far more than its rules. Beyond so many rules
/// more than it has, it does without the chart.
const MOST_RULES: usize = 200_000;

impl Passes<'_> {
    /// `outward` is given for a TAG.
    pub(super) fn chart(&self, trimmed: &Trimmed, outward: Option<&Outward>) -> Option<ChartTables> {
        let tables = |terms| tables::build(split::phrases(&terms), self.item, &self.classes);
        let (Body::Tag(tag), Some((useful, _)), Some(outward)) = (&self.item.body, &trimmed.trees, outward) else {
            return lists::terms(&trimmed.grammar, &self.item.header.limits).map(tables);
        };
        Some(with_slots(tables(trees::terms(tag, useful, outward)), tag, outward, |variant| {
            Some(outward.slots(variant))
        }))
    }
}

/// Adds the order in which the forest spells the slots of each variant, which without one is preorder.
fn with_slots(
    tables: ChartTables,
    tag: &Tag,
    outward: &Outward,
    order: impl Fn(VariantId) -> Option<Vec<Slot>>,
) -> ChartTables {
    let adjoinable = tag.adjoinable_labels();
    let slots = tag.variants.ids().map(|variant| {
        let preorder = tag.slots(variant, &adjoinable);
        let Some(order) = order(variant) else { return (0..).take(preorder.len()).gather() };
        let ranks: Map<_, _> = preorder.into_iter().zip(0..).gather();
        order.iter().map(|slot| ranks[slot]).gather()
    });
    // The first label stands for the lack of an adjunction.
    ChartTables {
        slots: [Vec::new()].into_iter().chain(slots).collect(),
        chained: [false].into_iter().chain(tag.variants.iter().map(|variant| outward.chained[variant.tree])).collect(),
        ..tables
    }
}
