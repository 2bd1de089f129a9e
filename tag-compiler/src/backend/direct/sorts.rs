//! The sorts of tokens. Tokens that match the same terminals are of one sort, and share a column of the table.

use tag_runtime::__private::Sort;

use crate::collections::Gather;
use crate::ids::{IdVec, Interner, ids};
use crate::model::{Alphabet, TerminalId, TokenKind};

ids! {
    /// A sort, counted from [`Sort::UNKNOWN`].
    SetId;
}

pub(super) struct Sorts {
    pub(super) count: usize,
    /// The sort of each word or pattern, or of each interval of characters.
    pub(super) of_tokens: Vec<Sort>,
    /// Among characters, the sort of each byte.
    pub(super) of_bytes: Vec<u8>,
    /// The sorts that match each terminal.
    pub(super) of_terminals: IdVec<TerminalId, Vec<Sort>>,
}

impl Sorts {
    pub(super) fn of(alphabet: &Alphabet) -> Self {
        let (starts, tokens): (Vec<_>, Vec<_>) = match alphabet.kind {
            TokenKind::Chars => alphabet.intervals().into_iter().unzip(),
            _ => (Vec::new(), alphabet.lexemes.enumerate().map(|(lexeme, _)| vec![lexeme]).gather()),
        };
        let (matches, mut sets) = (alphabet.matches(), Interner::<SetId, Vec<TerminalId>>::default());
        let sort = |set: SetId| Sort(Sort::UNKNOWN.0 + set.0);
        sets.intern(Vec::new());
        let of_tokens: Vec<_> = tokens.iter().map(|lexemes| sort(sets.intern(matches(lexemes)))).gather();

        let mut of_terminals = IdVec::filled(Vec::new(), alphabet.terminals.len());
        for (set, terminals) in sets.enumerate() {
            terminals.iter().for_each(|&terminal| of_terminals[terminal].push(sort(set)));
        }
        let of_byte = |byte: u8| {
            let sort = of_tokens[starts.partition_point(|&start| start <= byte.into()) - 1];
            u8::try_from(sort.0).ok().filter(|_| byte.is_ascii()).unwrap_or(Sort::UNCLEAR.0 as u8)
        };
        let of_bytes = (0..=u8::MAX).filter(|_| !starts.is_empty()).map(of_byte).gather();
        Self { count: Sort::UNKNOWN.index() + sets.len(), of_tokens, of_bytes, of_terminals }
    }
}
