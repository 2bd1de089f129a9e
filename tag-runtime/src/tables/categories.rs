//! The categories by which a message sums up the words of a large lexicon.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Describe, Lexeme, Literal, Rules, Table, Terminal, Vocabulary, records, tables};

tables! {
    /// The categories of a lexicon.
    pub struct Categories {
        /// Sorted by label, with the best example first.
        pub all: Table<Category>,
        /// The code that reads them.
        pub summary: Summary,
    }
}

records! {
    /// How a message speaks of all the words of a terminal.
    pub struct Category {
        /// The terminal.
        pub terminal: Terminal,
        /// The label of an anchor at which it stands, or nothing for a word of a tree's own.
        pub label: Option<u32>,
        /// One of its words.
        pub example: Lexeme,
    }
}

impl Categories {
    /// Where more words than this are expected, a message gives their categories.
    pub const MANY: usize = 50;

    /// Each category of some terminals, with an example.
    pub(crate) fn of(&self, vocabulary: &Vocabulary, rules: &Rules, terminals: &[Terminal]) -> Vec<String> {
        self.summary.0(&self.all, vocabulary, rules, terminals)
    }
}

/// Only a grammar that has categories names this code, so no other links it.
#[derive(Clone, Copy, Debug)]
pub struct Summary(fn(&Table<Category>, &Vocabulary, &Rules, &[Terminal]) -> Vec<String>);

impl Summary {
    /// The only one.
    pub const NEW: Self = Self(sum_up);
}

impl Default for Summary {
    fn default() -> Self {
        Self::NEW
    }
}

impl Describe for Summary {
    fn describe(&self) -> Literal<'_> {
        Literal::Constant("Summary", "NEW")
    }
}

fn sum_up(all: &Table<Category>, vocabulary: &Vocabulary, rules: &Rules, terminals: &[Terminal]) -> Vec<String> {
    let mut wanted: Vec<_> =
        (0..all.len()).map(|row| all.get(row)).filter(|row| terminals.contains(&row.terminal)).collect();
    wanted
        .dedup_by(|later, kept| later.label == kept.label && (later.label.is_some() || later.example == kept.example));
    let describe = |Category { label, example, .. }| {
        let example = match vocabulary.unknown_word == Some(example) {
            true => "an unknown word".into(),
            false => format!("{:?}", vocabulary.name(example)),
        };
        match label {
            Some(label) => format!("{} (such as {example})", rules.symbols.get(label as usize)),
            None => example,
        }
    };
    wanted.into_iter().map(describe).collect()
}
