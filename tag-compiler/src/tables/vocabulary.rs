//! The tables that take a token to its terminals.

use tag_runtime::__private::{self as runtime, Rows, Table, Terminal, Vocabulary};

use super::weights;
use crate::collections::Gather;
use crate::ids::{IdVec, Interner, ids};
use crate::model::{Alphabet, Lexeme, LexemeId, TokenKind, Weight};
use crate::numbering::{runtime_lexeme, runtime_terminal, terminal_count};

ids! {
    /// The lexemes that match the same terminals at the same weights.
    ClassId;
}

pub(super) fn build(alphabet: &Alphabet) -> Vocabulary {
    let mut matches: IdVec<LexemeId, Vec<(Terminal, Weight)>> = IdVec::filled(Vec::new(), alphabet.lexemes.len());
    for (terminal, lexemes) in alphabet.terminals.enumerate() {
        for &(lexeme, weight) in lexemes {
            matches[lexeme].push((runtime_terminal(terminal), weight));
        }
    }
    let mut classes = Interner::<ClassId, &[(Terminal, Weight)]>::default();
    let class_of = matches.iter().map(|terminals| classes.intern(terminals).0).collect();
    let class_rows: Vec<_> = classes.iter().copied().gather();

    let named: Vec<_> =
        alphabet.lexemes.enumerate().filter_map(|(id, lexeme)| Some((name(lexeme)?, runtime_lexeme(id)))).gather();
    let (interval_starts, ascii_intervals, interval_lexemes) = match alphabet.kind {
        TokenKind::Chars => intervals(alphabet),
        TokenKind::Words | TokenKind::Own(_) => Default::default(),
    };
    let mut vocabulary = Vocabulary {
        patterns: matches!(alphabet.kind, TokenKind::Own(_)),
        names: alphabet.lexemes.iter().map(|lexeme| name(lexeme).unwrap_or_default()).collect(),
        buckets: Vocabulary::hash_table(&named),
        unknown_word: alphabet.lexemes.find(&Lexeme::UnknownWord).map(runtime_lexeme),
        interval_starts,
        ascii_intervals,
        interval_lexemes,
        classes: class_of,
        class_terminals: class_rows.iter().map(|row| row.iter().map(|&(terminal, _)| terminal)).collect(),
        weights: weights(class_rows.iter().flat_map(|row| row.iter().map(|&(_, weight)| weight))),
        ..Vocabulary::default()
    };
    add_short_cuts(&mut vocabulary, alphabet);
    vocabulary
}

/// The tables that lead from a class or interval straight to its terminals, and from those that can come next back to tokens.
fn add_short_cuts(vocabulary: &mut Vocabulary, alphabet: &Alphabet) {
    let (sizes, terminals): (Vec<_>, Vec<Vec<_>>) = if vocabulary.reads_chars() {
        let interval = |number| {
            let terminals = vocabulary.interval_lexemes.row(number).flat_map(|lexeme| vocabulary.terminals(lexeme));
            (vocabulary.chars(number).map_or(0, |chars| chars.size_hint().0 as u32), terminals.gather())
        };
        (0..vocabulary.interval_starts.len()).map(interval).unzip()
    } else {
        let mut sorted: Vec<_> =
            alphabet.lexemes.enumerate().map(|(id, lexeme)| (name(lexeme).unwrap_or("_"), id)).gather();
        sorted.sort_unstable();
        vocabulary.sorted = sorted.into_iter().map(|(_, id)| runtime_lexeme(id)).collect();
        let mut sizes = vec![0; vocabulary.class_terminals.len()];
        (0..alphabet.lexemes.len()).for_each(|lexeme| sizes[vocabulary.classes.at(lexeme)] += 1);
        let terminals = (0..sizes.len()).map(|class| vocabulary.class_terminals.row(class).gather()).gather();
        (sizes, terminals)
    };
    if vocabulary.reads_chars() && terminal_count(alphabet) <= 64 {
        let bits = |terminals: &Vec<Terminal>| terminals.iter().fold(0, |bits, terminal| bits | 1 << terminal.0);
        vocabulary.interval_bits = terminals.iter().map(bits).collect();
    }
    let mut classes = vec![Vec::new(); terminal_count(alphabet)];
    for (class, terminals) in (0..).zip(terminals).filter(|&(class, _)| sizes[class as usize] > 0) {
        terminals.into_iter().for_each(|terminal| classes[terminal.index()].push(class));
    }
    (vocabulary.terminal_classes, vocabulary.class_sizes) =
        (classes.into_iter().collect(), sizes.into_iter().collect());
}

fn name(lexeme: &Lexeme) -> Option<&str> {
    match lexeme {
        Lexeme::Word(text) | Lexeme::Pattern(text) => Some(text),
        Lexeme::UnknownWord | Lexeme::Chars(..) => None,
    }
}

fn intervals(alphabet: &Alphabet) -> (Table, Table, Rows<runtime::Lexeme>) {
    let (starts, holders): (Vec<_>, Vec<_>) = alphabet.intervals().into_iter().unzip();
    let ascii = (0..128).map(|char| starts.partition_point(|&start| start <= char) as u32 - 1).collect();
    (
        starts.into_iter().collect(),
        ascii,
        holders.into_iter().map(|ranges| ranges.into_iter().map(runtime_lexeme)).collect(),
    )
}
