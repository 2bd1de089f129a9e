//! Words, characters, patterns and sets of them.

use super::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::model::{Lexeme, Weight};
use crate::read::syntax::{Member, Terminal};
use crate::read::token::Kind;

impl Parser<'_> {
    /// Whether a terminal starts here, leaving aside a pattern that starts with a lone identifier.
    pub(super) fn starts_terminal(&self) -> bool {
        match self.peek().kind {
            Kind::Str | Kind::Char(_) | Kind::Number | Kind::OtherLiteral | Kind::Open('(', _) => true,
            Kind::Ident if self.own_tokens && (self.is_keyword("true") || self.is_keyword("false")) => true,
            Kind::Ident if self.variable().is_some() && !self.opens_at(self.position + 1, '[') => true,
            Kind::Ident => self.is_keyword("_") || self.is_at(self.position + 1, "::"),
            _ => self.is("::") || self.own_tokens && self.is("-") && !self.is("->"),
        }
    }

    /// Whether `Name(...)` stands here and may be a pattern.
    pub(super) fn starts_tuple_struct(&self) -> bool {
        let fields = self.position + 1;
        self.own_tokens && self.peek().kind == Kind::Ident && self.opens_at(fields, '(') && !self.is_unit_at(fields)
    }

    pub(super) fn terminal(&mut self) -> Parsed<Terminal> {
        let is_set =
            self.opens('(') && !(self.own_tokens && self.siblings(self.position + 1).any(|at| self.is_at(at, ",")));
        if !is_set {
            return Ok(Terminal { members: vec![self.member(Weight::ONE)?] });
        }
        self.group('(', |parser| {
            let mut members = Vec::new();
            while members.is_empty() || parser.eat("|") {
                let weight = parser.weight_attribute();
                members.push(parser.member(weight)?);
            }
            Ok(Terminal { members })
        })
    }

    /// A terminal in a rule, where parentheses after a path are a group if they cannot be its fields.
    pub(super) fn terminal_before_group(&mut self) -> Parsed<Terminal> {
        let start = self.position;
        self.terminal().or_else(|fault| {
            let in_path = |&at: &usize| self.token_at(at).kind == Kind::Ident || self.is_at(at, ":");
            let end = start + self.siblings(start).take_while(in_path).count();
            if !self.own_tokens
                || end < start + 3
                || self.position != self.tokens.after(end)
                || !self.opens_at(end, '(')
            {
                return Err(fault);
            }
            self.position = end;
            Ok(Terminal { members: vec![self.pattern(start, Weight::ONE)?] })
        })
    }

    /// The pattern from `start` to here.
    fn pattern(&self, start: usize, weight: Weight) -> Parsed<Member> {
        let pattern = Some(self.code(start, "a Rust pattern", syn::Pat::parse_single)?);
        Ok(Member { lexeme: Lexeme::Pattern(self.pattern_text(start)), pattern, weight, place: self.since(start) })
    }

    /// A bare or quoted name, taken as a word.
    pub(super) fn name_as_word(&mut self) -> Parsed<Terminal> {
        let name = self.name("a word")?;
        let member = Member { lexeme: Lexeme::Word(name.text), pattern: None, weight: Weight::ONE, place: name.place };
        Ok(Terminal { members: vec![member] })
    }

    fn member(&mut self, weight: Weight) -> Parsed<Member> {
        let start = self.position;
        if self.own_tokens {
            self.skip_pattern()?;
            return self.pattern(start, weight);
        } else if let Some(token) = self.variable().cloned() {
            self.position += 1;
            let weight = if weight == Weight::ONE { token.weight } else { weight };
            return Ok(Member { weight, place: self.since(start), ..token });
        }
        let lexeme = match self.peek().kind {
            Kind::Str => Lexeme::Word(self.take_name().text),
            Kind::Char(first) => self.characters(first)?,
            _ if self.eat_keyword("_") => Lexeme::UnknownWord,
            _ => {
                let fault = self.expected("a word in double quotes or a character in single quotes");
                let is_pattern = self.starts_terminal() && !self.opens('(');
                return Err(if is_pattern { fault.hint("patterns need a token type: `token Type;`") } else { fault });
            }
        };
        Ok(Member { lexeme, pattern: None, weight, place: self.since(start) })
    }

    fn characters(&mut self, first: char) -> Parsed<Lexeme> {
        let start = self.position;
        self.position += 1;
        if !self.is("..") {
            return Ok(Lexeme::Chars(first, first));
        }
        self.expect("..=")?;
        let Kind::Char(last) = self.peek().kind else { return Err(self.expected("the last character of the range")) };
        self.position += 1;
        if first > last {
            return Err(Diagnostic::error(self.since(start), "this range holds no character").hint("swap its ends"));
        }
        Ok(Lexeme::Chars(first, last))
    }

    fn skip_pattern(&mut self) -> Parsed<()> {
        let is_lone = self.peek().kind == Kind::Ident && !self.starts_terminal() && !self.starts_tuple_struct();
        if is_lone && !self.opens_at(self.position + 1, '{') {
            let hint = "a bare identifier is a nonterminal; write the pattern's path, as in `Token::Plus`";
            return Err(self.expected("a pattern").hint(hint));
        }
        self.skip_simple_pattern()?;
        if self.eat("..=") || self.eat("..") {
            self.skip_simple_pattern()?;
        }
        Ok(())
    }

    fn skip_simple_pattern(&mut self) -> Parsed<()> {
        let is_literal = ["_", "true", "false"].iter().any(|keyword| self.is_keyword(keyword));
        if !is_literal && (self.eat("::") || self.peek().kind == Kind::Ident) {
            self.name("a path")?;
            while self.eat("::") {
                self.name("a path")?;
            }
            if self.opens('{') || self.opens('(') && !self.is_unit_at(self.position) {
                self.skip();
            }
            return Ok(());
        }
        self.eat("-");
        if self.at_end() || matches!(self.peek().kind, Kind::Punct(..)) {
            return Err(self.expected("a pattern"));
        }
        self.skip();
        Ok(())
    }

    /// The pattern from `start` to here, spaced in the usual way whatever its source.
    fn pattern_text(&self, start: usize) -> String {
        let mut text = String::new();
        for position in start..self.position {
            let (before, token) = (self.token_at(position.saturating_sub(1)), self.token_at(position));
            let spaced = match (before.kind, token.kind) {
                _ if position == start => false,
                (Kind::Open('{', _) | Kind::Punct('|' | '@', _), _) => true,
                (_, Kind::Open('{', _) | Kind::Close('}') | Kind::Punct('|' | '@', _)) => true,
                (Kind::Punct(',', _), next) => !matches!(next, Kind::Close(_)),
                (Kind::Punct(':', _), _) => !self.is_at(position - 1, "::") && !self.is_at(position - 2, "::"),
                (Kind::Ident, Kind::Ident) => true,
                _ => false,
            };
            text.push_str(if spaced { " " } else { "" });
            text.push_str(&token.spelling());
        }
        text
    }
}
