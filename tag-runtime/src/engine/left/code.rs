//! Which inference rules apply to which stack symbol.

use super::{Ended, Erasure, Left, LeftColumn, LeftItem, Popping, tables};
use crate::engine::Known;
use crate::tables::{LeftMove, LeftPop, LeftReturn, Symbol};

/// A left-oriented automaton, as functions that call the rules of [`Left`] for its transitions.
///
/// For a small automaton the compiler writes them, with a function for each symbol.
#[derive(Clone, Copy, Debug)]
pub struct LeftCode {
    /// What is known of each symbol, or of none.
    pub symbols: &'static [Known],
    /// The slots in a context's row.
    pub slots: usize,
    /// Makes the moves of the symbol on top.
    pub moves: fn(&mut Left, &mut LeftColumn, &LeftItem),
    /// Makes the returns from a level.
    pub returns: fn(&mut Left, &mut LeftColumn, Ended),
    /// Makes the pops of one index.
    pub pops: fn(&mut Left, &mut LeftColumn, &Popping),
    /// Makes a two-stack automaton's returns from a push or a pop.
    pub erasures: fn(&mut Left, &mut LeftColumn, &Erasure),
}

impl LeftCode {
    /// Reads the transitions from the [`LeftTables`](crate::tables::LeftTables).
    pub const TABLES: Self = Self { symbols: &[], slots: 0, moves, returns, pops, erasures };
}

#[inline]
fn admits(column: &LeftColumn, symbol: Symbol) -> bool {
    column.filter.admits(&tables(column).guards, symbol)
}

/// Since nothing is known of the symbols, no rule hands an item back.
fn moves(rules: &mut Left, column: &mut LeftColumn, item: &LeftItem) {
    for action in tables(column).moves.row(item.symbol().index()) {
        column.step();
        match action {
            LeftMove::SwapAtBottom { .. } if !item.is_at_bottom() => {}
            LeftMove::Swap { to, read, label } | LeftMove::SwapAtBottom { to, read, label } => match read {
                Some(read) if column.sees(read) => rules.read(column, item, read, to, label),
                None if admits(column, to) => rules.swap(column, item, to, label),
                _ => {}
            },
            LeftMove::Call { to, .. } | LeftMove::Pass { to, .. } | LeftMove::Push { to, .. }
                if !admits(column, to) => {}
            LeftMove::Call { to, lower, label } => _ = rules.call(column, item, lower, to, label),
            LeftMove::Pass { to, lower, label } => _ = rules.pass(column, item, lower, to, label),
            LeftMove::Push { to, index, lower, label } => rules.push(column, item, Some(lower), to, index, label),
            LeftMove::Pop { lower } => rules.pop(column, item, Some(lower)),
            LeftMove::Exit { sealed } => rules.exit(column, item, sealed),
        }
    }
}

fn returns(rules: &mut Left, column: &mut LeftColumn, ended: Ended) {
    let (lower, exit) = ended.symbols();
    for LeftReturn { to, read, label, .. } in tables(column).returns.find(lower.index(), exit) {
        match read {
            Some(read) if column.sees(read) => rules.return_reading(column, ended, read, to, label),
            None if admits(column, to) => rules.return_to(column, ended, to, label),
            _ => {}
        }
    }
}

fn pops(rules: &mut Left, column: &mut LeftColumn, popping: &Popping) {
    let (source, index) = popping.top();
    for LeftPop { to, label, .. } in tables(column).pops.find(index.index(), source) {
        if admits(column, to) {
            rules.pop_to(column, popping, to, label);
        }
    }
}

fn erasures(rules: &mut Left, column: &mut LeftColumn, erasure: &Erasure) {
    let (lower, exit) = erasure.symbols();
    for LeftReturn { to, index, label, .. } in tables(column).returns.find(lower.index(), exit) {
        rules.erase(column, erasure, index, to, label);
    }
}
