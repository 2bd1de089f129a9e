//! From the syntax tree to the checked model: resolves names and checks forms.
//!
//! Each resolver goes on after a fault, so its result is good only if it reported no error.

mod automaton;
mod lexicon;
mod lig;
mod tag;

pub(super) use automaton::automaton;
pub(super) use lig::lig;
pub(super) use tag::tag;

use super::builder::unmatchable;
use super::faults::Faults;
use super::syntax::{Member, Preamble, Terminal};
use super::variants::heaviest;
use crate::collections::{Collection, Gather, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Alphabet, Binding, Header, Lexeme, LexemeId, Name, Pattern, TerminalId, TokenKind};

/// What the resolvers of all kinds of item need.
pub(super) struct Scope<'a> {
    pub(super) header: &'a Header,
    pub(super) preamble: &'a Preamble,
    pub(super) faults: &'a mut Faults,
}

impl<'a> Scope<'a> {
    /// Checks the tokens that loops go over, and makes them known.
    fn loop_tokens(&mut self, alphabet: &mut Alphabet) {
        self.faults.repeating = true;
        self.preamble.loop_tokens.iter().for_each(|token| _ = self.lexeme(alphabet, token));
        self.faults.repeating = false;
    }

    /// Checks that the names that one action sees differ.
    fn distinct_values<'n>(&mut self, bindings: impl IntoIterator<Item = &'n Binding>)
    where
        'a: 'n,
    {
        let context = self.header.context.iter().map(|context| &context.name);
        self.distinct("name", context.chain(bindings.into_iter().flat_map(|binding| &binding.names)));
    }

    fn token_kind(&self) -> TokenKind {
        self.preamble.token.clone().map_or(TokenKind::Words, TokenKind::Own)
    }

    /// The first terminal settles whether the parser reads words or characters.
    fn lexeme(&mut self, alphabet: &mut Alphabet, member: &Member) -> LexemeId {
        let is_character = matches!(member.lexeme, Lexeme::Chars(..));
        if is_character && alphabet.lexemes.len() == 0 {
            alphabet.kind = TokenKind::Chars;
        }
        if is_character != matches!(alphabet.kind, TokenKind::Chars) {
            let (this, other) = if is_character { ("character", "words") } else { ("word", "characters") };
            let message = format!("mixed kinds of terminal: this is a {this}, but other terminals are {other}");
            let hint = match member.lexeme {
                Lexeme::UnknownWord => "`_` is the unknown word; any character is `'\\0'..='\\u{10FFFF}'`",
                _ => "a parser reads either characters ('a') or words (\"a\")",
            };
            self.faults.push(Diagnostic::error(member.place, message).hint(hint));
        } else if let Lexeme::Word(word) = &member.lexeme
            && let Some(message) = unmatchable(word)
        {
            let hint = if word.is_empty() { "the empty string is `()`" } else { "input is split at white space" };
            self.faults.push(Diagnostic::error(member.place, message).hint(hint));
        }
        register(alphabet, member)
    }

    fn terminal(&mut self, alphabet: &mut Alphabet, terminal: &Terminal) -> TerminalId {
        let members = terminal.members.iter().map(|member| (self.lexeme(alphabet, member), member.weight)).gather();
        alphabet.terminals.intern(heaviest(members))
    }

    /// The name after `start` or `final`.
    fn declared(&mut self, keyword: &str, name: &'a Option<Name>) -> Option<&'a Name> {
        if name.is_none() && !self.preamble.excused.contains(keyword) {
            let fault = Diagnostic::error(
                self.header.name.place,
                format!("`{}` names no {keyword} symbol", self.header.name.text),
            );
            self.faults.push(fault.hint(format!("add `{keyword} Name;`")));
        }
        name.as_ref()
    }

    /// Reports an undefined name, unless a statement that could not be parsed may have defined it.
    fn undefined<'k>(&mut self, fault: Diagnostic, name: &Name, known: impl IntoIterator<Item = &'k str>) {
        if !self.preamble.excused.contains(&name.text) {
            self.faults.unknown(fault, &name.text, known);
        }
    }

    fn duplicate(&mut self, what: &str, name: &Name) {
        self.faults.error(name.place, format!("the {what} `{}` is defined twice", name.text));
    }

    fn distinct<'n>(&mut self, what: &str, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = Set::default();
        for name in names.into_iter().filter(|name| !seen.insert(&name.text)) {
            self.duplicate(what, name);
        }
    }

    fn error(&mut self, place: Place, message: impl Into<String>, hint: impl Into<String>) {
        self.faults.push(Diagnostic::error(place, message).hint(hint));
    }
}

fn register(alphabet: &mut Alphabet, member: &Member) -> LexemeId {
    let known = alphabet.lexemes.len();
    let lexeme = alphabet.lexemes.intern(member.lexeme.clone());
    if alphabet.lexemes.len() > known {
        alphabet.patterns.add_all(member.pattern.clone().map(|code| (lexeme, Pattern::any_of(vec![code]))));
    }
    lexeme
}

/// The pattern of a terminal, if it binds names.
fn fields(terminal: &Terminal) -> Option<Pattern> {
    let choices: Option<_> = terminal.members.iter().map(|member| member.pattern.clone()).collect();
    choices.map(Pattern::any_of).filter(Pattern::binds)
}

/// `1 anchor`, `2 anchors`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
