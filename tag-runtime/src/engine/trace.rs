//! A record of every inference, for `tagc trace`.

use alloc::vec;
use alloc::vec::Vec;

use super::inference::Inferred;
use super::tabulation::{Rules, Tabulation};
use super::{Sight, Tabulator};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::{Index, Machines, Symbol};

/// A stack level that held `from` at `start` and holds `to` at `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct TracedSpan {
    pub from: Symbol,
    pub start: u32,
    pub to: Symbol,
    pub end: u32,
}

/// What an item knows of its index list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum TracedList {
    Empty,
    /// Left-oriented: it is still the list that a push to this symbol made.
    Pushed {
        symbol: Symbol,
        position: u32,
    },
    /// Left-oriented: its only index was popped.
    Popped(Index),
    /// Left-oriented: its top was popped, and the rest was used within this span.
    Hole(TracedSpan),
    /// Right-oriented: this index, on a list of this head.
    Tail(Index, TracedSpan),
}

/// An item of the chart.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct TracedItem {
    pub span: TracedSpan,
    pub list: TracedList,
    /// Each rule that gave it, with the ranks of its antecedents.
    pub inferences: Vec<(&'static str, Vec<usize>)>,
    /// Whether the forest of the sentence holds it.
    pub useful: bool,
}

pub(super) trait Traceable: Rules {
    /// The symbol and position at which the item began, its symbol now, and its list.
    fn describe(&self, item: Self::Item) -> (Symbol, u32, Symbol, TracedList);
}

/// The whole chart of written-out tables, without filters, in the order in which its items were found.
pub(super) fn run(
    rules: impl Traceable,
    machines: &Machines,
    tokens: &Tokens,
    meter: &mut Meter,
) -> Result<Vec<TracedItem>, (usize, Limit)> {
    let mut tabulation = Tabulation::new(rules);
    tabulation.reset(true);
    tabulation.chart.traces = true;
    for position in 0..=tokens.len() {
        tabulation.extend(machines, tokens, Sight::Blind, meter).map_err(|limit| (position, limit))?;
    }
    let (draft, log) = (&tabulation.chart.draft, &tabulation.chart.log);
    let children = |node| draft.edges(node).flatten().filter_map(|part| part.child());

    let mut useful = vec![false; draft.nodes()];
    let mut reached = Vec::from_iter(tabulation.goal());
    while let Some(node) = reached.pop() {
        if !core::mem::replace(&mut useful[node.index()], true) {
            reached.extend(children(node));
        }
    }

    let mut ranks = vec![None; draft.nodes()];
    let mut items = Vec::new();
    for &Inferred { item, end, node, .. } in log {
        ranks[node.index()].get_or_insert_with(|| {
            let (from, start, to, list) = tabulation.rules.describe(item);
            let span = TracedSpan { from, start, to, end };
            items.push(TracedItem { span, list, inferences: Vec::new(), useful: useful[node.index()] });
            items.len() - 1
        });
    }
    for Inferred { node, edge, cause, .. } in log {
        let mut antecedents = Vec::new();
        let mut parts: Vec<_> = edge.iter().filter_map(|part| part.child()).chain(cause.trigger).collect();
        while let Some(node) = parts.pop() {
            match ranks[node.index()] {
                Some(rank) => antecedents.push(rank),
                None => parts.extend(children(node)),
            }
        }
        meter.spend(antecedents.len(), 0).map_err(|limit| (tokens.len(), limit))?;
        antecedents.sort_unstable();
        antecedents.dedup();
        let rank = ranks[node.index()].expect("each logged item has a rank");
        items[rank].inferences.push((cause.rule.name(), antecedents));
    }
    Ok(items)
}
