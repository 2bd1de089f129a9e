//! The doc comments of generated code, which show the grammar's own symbols and tokens.

use proc_macro2::TokenStream;
use quote::quote;
use tag_runtime::__private::{DirectTables, Label, Rules, Sort, Terminal};

use crate::collections::{Collection, Gather};
use crate::model::{Alphabet, Lexeme, TerminalId, TokenKind};
use crate::numbering::model_terminal;

/// A comment shows at most so many tokens in a line, and so many lines.
const MOST_TOKENS: usize = 6;
const MOST_LINES: usize = 12;

/// One line. Whatever the user's names hold, it stays one line, and opens no block that rustdoc would run.
pub(super) fn doc(text: &str) -> TokenStream {
    let mut line = String::from(if text.is_empty() { "" } else { " " });
    for character in text.trim_start().chars() {
        match character {
            '"' | '\'' | '\\' => line.push(character),
            _ => line.extend(character.escape_debug()),
        }
    }
    let line = line.replace("```", "`\\`\\`").replace("~~~", "~\\~\\~");
    quote!(#[doc = #line])
}

/// A list of transitions or items.
pub(super) fn code_lines(lines: impl IntoIterator<Item = String>) -> TokenStream {
    let lines: Vec<_> = lines.into_iter().gather();
    let more = (lines.len() > MOST_LINES).then(|| format!("- and {} more", lines.len() - MOST_LINES));
    lines.iter().take(MOST_LINES).map(|line| format!("- `{line}`")).chain(more).map(|line| doc(&line)).gather()
}

pub(super) struct Spellings<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) rules: &'a Rules,
}

impl Spellings<'_> {
    pub(super) fn few(mut tokens: impl Iterator<Item = String>) -> String {
        let mut shown: Vec<_> = tokens.by_ref().take(MOST_TOKENS).gather();
        shown.add_all(tokens.next().map(|_| "...".to_owned()));
        shown.join(" | ")
    }

    pub(super) fn set(&self, terminal: TerminalId) -> String {
        let members = &self.alphabet.terminals[terminal];
        let text = Self::few(members.iter().map(|&(lexeme, _)| self.alphabet.lexemes[lexeme].spelling()));
        if members.len() == 1 { text } else { format!("({text})") }
    }

    /// `->`, or `-'a'->`
    pub(super) fn arrow(&self, read: Option<Terminal>) -> String {
        read.map_or_else(|| "->".to_owned(), |read| format!("-{}->", self.set(model_terminal(read))))
    }

    /// The name of the user's rule, tree or transition that a label stands for.
    pub(super) fn rule(&self, label: Label) -> Option<&str> {
        let Rules { trees, names, origins, label_rules, .. } = self.rules;
        let rule = (!trees || label.0 > 0).then(|| label_rules.at(label.index()))?;
        let number = if origins.is_empty() { rule } else { origins.get(rule).number as usize };
        (number < names.len()).then(|| names.get(number))
    }

    /// A transition, and after it the rule that it records.
    pub(super) fn labelled(&self, transition: String, label: Option<Label>) -> String {
        match label.and_then(|label| self.rule(label)) {
            Some(rule) => format!("{transition}  ({rule})"),
            None => transition,
        }
    }

    /// The tokens of each sort.
    pub(super) fn sorts(&self, tables: &DirectTables) -> Vec<Vec<String>> {
        let tokens: Vec<_> = match self.alphabet.kind {
            TokenKind::Chars => {
                let starts: Vec<_> = self.alphabet.intervals().into_iter().map(|(start, _)| start).gather();
                let range = |bounds: &[u32]| {
                    let mut characters = (bounds[0]..bounds[1]).filter_map(char::from_u32);
                    characters
                        .next()
                        .map(|first| Lexeme::Chars(first, characters.next_back().unwrap_or(first)).spelling())
                };
                starts.windows(2).map(range).gather()
            }
            _ => self.alphabet.lexemes.iter().map(|lexeme| Some(lexeme.spelling())).gather(),
        };
        let mut sorts = vec![Vec::new(); tables.sorts];
        sorts[Sort::END.index()].push("The end of input".to_owned());
        for (number, token) in tokens.into_iter().enumerate() {
            sorts[tables.token_sorts.get(number).index()].add_all(token);
        }
        sorts
    }
}
