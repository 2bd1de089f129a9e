//! Which inference rules apply to which stack symbol.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Ended, Erasure, Left, LeftColumn, LeftItem, Popping, tables};
use crate::engine::Known;
use crate::engine::store::Map;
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

/// The moves of a symbol that has more are filtered once for each column, and not for each item.
const FEW_MOVES: usize = 32;

/// The moves that pass the filter of this column, for the symbols that have many.
#[derive(Clone, Default)]
pub(super) struct Admitted {
    pub(super) rows: Map<Symbol, Range<usize>>,
    pub(super) moves: Vec<LeftMove>,
}

fn moves(rules: &mut Left, column: &mut LeftColumn, item: &LeftItem) {
    let row = tables(column).moves.row(item.symbol().index());
    if row.len() > FEW_MOVES {
        return many_moves(rules, column, item);
    }
    for action in row {
        if passes(column, action) {
            make(rules, column, item, action);
        }
    }
}

#[inline(never)]
fn many_moves(rules: &mut Left, column: &mut LeftColumn, item: &LeftItem) {
    let Admitted { rows, moves } = &mut rules.admitted;
    let (number, _) = rows.entry(item.symbol(), || {
        let start = moves.len();
        moves.extend(tables(column).moves.row(item.symbol().index()).filter(|&action| passes(column, action)));
        start..moves.len()
    });
    for rank in rows[number].clone() {
        column.step();
        make(rules, column, item, rules.admitted.moves[rank]);
    }
}

#[inline(always)]
fn passes(column: &mut LeftColumn, action: LeftMove) -> bool {
    column.step();
    match action {
        LeftMove::Swap { to, read, .. } | LeftMove::SwapAtBottom { to, read, .. } => match read {
            Some(read) => column.sees(read),
            None => admits(column, to),
        },
        LeftMove::Call { to, .. } | LeftMove::Pass { to, .. } | LeftMove::Push { to, .. } => admits(column, to),
        LeftMove::Pop { .. } | LeftMove::Exit { .. } => true,
    }
}

/// Since nothing is known of the symbols, no rule hands an item back.
#[inline(always)]
fn make(rules: &mut Left, column: &mut LeftColumn, item: &LeftItem, action: LeftMove) {
    match action {
        LeftMove::SwapAtBottom { .. } if !item.is_at_bottom() => {}
        LeftMove::Swap { to, read, label } | LeftMove::SwapAtBottom { to, read, label } => match read {
            Some(read) => rules.read(column, item, read, to, label),
            None => rules.swap(column, item, to, label),
        },
        LeftMove::Call { to, lower, label } => _ = rules.call(column, item, lower, to, label),
        LeftMove::Pass { to, lower, label } => _ = rules.pass(column, item, lower, to, label),
        LeftMove::Push { to, index, lower, label } => rules.push(column, item, Some(lower), to, index, label),
        LeftMove::Pop { lower } => rules.pop(column, item, Some(lower)),
        LeftMove::Exit { sealed } => rules.exit(column, item, sealed),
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
