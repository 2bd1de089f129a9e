//! Where the compiler's ids meet the runtime's. They differ only for terminals, of which the runtime's first is the
//! end of input.

use tag_runtime::__private::{self as runtime, Index, Lexeme, Symbol, Terminal};

use crate::ids::Id;
use crate::model::{Alphabet, IndexId, Label, LexemeId, SymbolId, TerminalId};

pub(crate) fn runtime_terminal(terminal: TerminalId) -> Terminal {
    Terminal(terminal.0 + 1)
}

/// The terminal must not be [`Terminal::END`].
pub(crate) fn model_terminal(terminal: Terminal) -> TerminalId {
    TerminalId(terminal.0 - 1)
}

/// How many terminals the runtime has.
pub(crate) fn terminal_count(alphabet: &Alphabet) -> usize {
    runtime_terminal(TerminalId::new(alphabet.terminals.len())).index()
}

pub(crate) fn runtime_lexeme(lexeme: LexemeId) -> Lexeme {
    Lexeme(lexeme.0)
}

pub(crate) fn runtime_label(label: Label) -> runtime::Label {
    runtime::Label(label.0)
}

pub(crate) fn runtime_symbol(symbol: SymbolId) -> Symbol {
    Symbol(symbol.0)
}

pub(crate) fn runtime_index(index: IndexId) -> Index {
    Index(index.0)
}
