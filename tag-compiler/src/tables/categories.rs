//! The categories by which a message sums up the words of a large lexicon.

use std::cmp::Reverse;

use tag_runtime::__private::{Categories, Category, Summary};

use crate::collections::{Collection, Gather, Order, Set};
use crate::ids::IdVec;
use crate::model::{Body, Item, Lexeme, LexemeId, NodeKind, SymbolId, TerminalId, TokenKind};
use crate::numbering::{runtime_lexeme, runtime_terminal};

pub(super) fn build(item: &Item) -> Option<Categories> {
    let alphabet = &item.alphabet;
    let (Body::Tag(tag), TokenKind::Words) = (&item.body, &alphabet.kind) else { return None };
    if alphabet.lexemes.len() <= Categories::MANY || tag.lexicon.entries.is_empty() {
        return None;
    }
    let mut uses = Set::<(Option<SymbolId>, TerminalId)>::default();
    for variant in tag.variants.iter() {
        let mut anchors = variant.anchors.iter();
        uses.add_all(tag.trees[variant.tree].nodes.iter().filter_map(|node| match node.kind {
            NodeKind::Anchor(label) => Some((Some(label), (*anchors.next()?)?)),
            NodeKind::Terminal(terminal) => Some((None, terminal)),
            _ => None,
        }));
    }
    let uses = uses.into_sorted();
    let words = |terminal: TerminalId| alphabet.terminals[terminal].iter().map(|&(word, _)| word);

    // The best example is a plain word that has no other category. One that has many uses is likely to be common.
    let mut categories = IdVec::<LexemeId, _>::filled((0, 0, None), alphabet.lexemes.len());
    for (label, word) in uses.iter().flat_map(|&(label, terminal)| words(terminal).map(move |word| (label, word))) {
        let (count, uses, last) = categories[word];
        categories[word] = (count + usize::from(last != label), uses + 1, label);
    }
    let oddness: IdVec<LexemeId, _> = (alphabet.lexemes.enumerate())
        .map(|(id, word)| match word {
            Lexeme::Word(word) => {
                (categories[id].0, !word.chars().all(char::is_lowercase), Reverse(categories[id].1), id)
            }
            _ => (usize::MAX, true, Reverse(0), id),
        })
        .gather();

    let mut rows = Vec::new();
    for (label, terminal) in uses {
        let examples = match label {
            Some(_) => words(terminal).min_by_key(|&word| oddness[word]).as_slice().to_vec(),
            None => words(terminal).gather(),
        };
        rows.add_all(examples.into_iter().map(|example| (label, terminal, example)));
    }
    rows.order_by(|&(label, _, example)| (label.is_none(), label.map(|label| &tag.labels[label]), oddness[example]));
    let record = |(label, terminal, example): (Option<SymbolId>, _, _)| Category {
        terminal: runtime_terminal(terminal),
        label: label.map(|label| label.0),
        example: runtime_lexeme(example),
    };
    Some(Categories { all: rows.into_iter().map(record).collect(), summary: Summary::NEW })
}
