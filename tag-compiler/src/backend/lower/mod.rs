//! From automata and grammars to the tables that the runtime reads.

pub(super) mod direct;
pub(super) mod left;
pub(super) mod right;
pub(super) mod spans;

use tag_runtime::__private::{Rows, Symbol};

use crate::model::{Label, SymbolId};

/// A label as tables store it.
fn stored(label: Option<Label>) -> u32 {
    label.map_or(0, |label| label.0 + 1)
}

fn sorted_rows<const N: usize>(rows: impl IntoIterator<Item = Vec<[u32; N]>>) -> Rows {
    let sorted = rows.into_iter().map(|mut records| {
        records.sort_unstable();
        records.into_flattened()
    });
    sorted.collect()
}

fn symbol(id: SymbolId) -> Symbol {
    Symbol(id.0)
}
