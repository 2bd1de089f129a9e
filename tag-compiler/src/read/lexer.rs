//! Splits the text of a `.tg` or tulipac file into tokens that know their places.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::faults::Faults;
use super::token::{Backing, Kind, Token, Tokens};
use crate::diagnostic::{Diagnostic, FileId, Place};

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// The macro's own notation, whose tokens are Rust's.
    Native,
    /// No semicolons, and quotes without escapes that only ever make names.
    Tulipac,
}

/// Fails at a fault that leaves the extent of a bracket, quote or comment open, and in tulipac at any.
pub(super) fn lex<'a>(
    text: &'a str,
    file: FileId,
    dialect: Dialect,
    faults: &mut Faults,
) -> Result<Tokens<'a>, Diagnostic> {
    let mut lexer = Lexer { text, file, dialect, start: 0, end: 0, list: Vec::new(), open: Vec::new(), faults };
    lexer.run()?;
    Ok(Tokens { list: lexer.list, backing: Backing::Text(text) })
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    dialect: Dialect,
    /// The bytes of the token being read.
    start: usize,
    end: usize,
    list: Vec<Token>,
    open: Vec<usize>,
    faults: &'a mut Faults,
}

impl<'a> Lexer<'a> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.skip_while(char::is_whitespace);
            self.start = self.end;
            let Some(first) = self.rest().chars().next() else { break };
            self.end += first.len_utf8();
            match (first, self.dialect) {
                ('/', _) if self.rest().starts_with('/') => self.line_comment(),
                ('/', _) if self.rest().starts_with('*') => self.block_comment()?,
                ('(' | '[' | '{', _) => self.open(first),
                (')' | ']' | '}', _) => self.close(first)?,
                ('"' | '\'', Dialect::Tulipac) => self.quoted_name(first)?,
                ('<', Dialect::Tulipac) => self.family_name()?,
                ('"', Dialect::Native) => self.quoted_literal('"')?,
                ('\'', Dialect::Native) => self.character_or_lifetime()?,
                ('0'..='9', Dialect::Native) => self.number(),
                _ if first == '_' || first.is_ascii_digit() || is_xid_start(first) => self.word()?,
                _ if PUNCTUATION.contains(first) => {
                    self.push(Kind::Punct(first, self.rest().starts_with(|next| PUNCTUATION.contains(next))), "");
                }
                (_, Dialect::Tulipac) => return Err(self.stray(first)),
                _ => self.faults.push(self.stray(first)),
            }
        }
        if let Some(&open) = self.open.last() {
            let token = &self.list[open];
            return Err(Diagnostic::error(token.place, format!("this `{}` is never closed", token.spelling())));
        }
        self.start = self.text.trim_end().len();
        self.end = self.start;
        self.push(Kind::End, "");
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    fn taken(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    fn place(&self) -> Place {
        Place::in_file(self.file, self.start..self.end)
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.end += self.rest().find(|character| !test(character)).unwrap_or(self.rest().len());
    }

    fn push(&mut self, kind: Kind, text: &str) {
        self.list.push(Token { kind, text: text.to_owned(), place: self.place() });
    }

    fn unclosed(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.place(), format!("this {what} is never closed"))
    }

    fn stray(&self, character: char) -> Diagnostic {
        let message = format!("the character {character:?} (U+{:04X}) cannot stand here", u32::from(character));
        let fault = Diagnostic::error(self.place(), message);
        match character {
            '‘' | '’' | '“' | '”' | '„' => fault.hint("write straight quotes"),
            '→' => fault.hint("write `->`"),
            _ => fault,
        }
    }

    fn open(&mut self, bracket: char) {
        self.open.push(self.list.len());
        self.push(Kind::Open(bracket, 0), "");
    }

    fn close(&mut self, bracket: char) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else {
            return Err(Diagnostic::error(self.place(), format!("this `{bracket}` closes nothing")));
        };
        let close = self.list.len();
        let token = &mut self.list[open];
        match (token.kind, bracket) {
            (Kind::Open(opening @ '(', _), ')')
            | (Kind::Open(opening @ '[', _), ']')
            | (Kind::Open(opening @ '{', _), '}') => {
                token.kind = Kind::Open(opening, close);
            }
            _ => {
                let message = format!("this `{}` is not closed before the next `{bracket}`", token.spelling());
                return Err(Diagnostic::error(token.place, message));
            }
        }
        self.push(Kind::Close(bracket), "");
        Ok(())
    }

    fn line_comment(&mut self) {
        self.skip_while(|character| character != '\n');
        if self.taken().starts_with("///") && !self.taken().starts_with("////") {
            self.doc_comment();
        }
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        self.end += 1;
        let (mut depth, mut end) = (1, self.end);
        while depth > 0 {
            match self.text.as_bytes().get(end..end + 2).ok_or_else(|| self.unclosed("comment"))? {
                b"*/" => (depth, end) = (depth - 1, end + 2),
                b"/*" if self.dialect == Dialect::Native => (depth, end) = (depth + 1, end + 2),
                _ => end += 1,
            }
        }
        self.end = end;
        if self.taken().strip_prefix("/**").is_some_and(|rest| !rest.starts_with(['*', '/'])) {
            self.doc_comment();
        }
        Ok(())
    }

    /// Stands in for the `#[doc = "..."]` that a macro would see. Its text is cut from the file when needed.
    fn doc_comment(&mut self) {
        if self.dialect == Dialect::Native {
            self.push(Kind::Punct('#', false), "");
            self.push(Kind::Open('[', self.list.len() + 2), "");
            self.push(Kind::Ident, "doc");
            self.push(Kind::Close(']'), "");
        }
    }

    /// The text up to a closing mark on the same line.
    fn enclosed(&mut self, closing: char, what: &str) -> Result<&'a str, Diagnostic> {
        let rest = self.rest();
        let length = rest.find([closing, '\n']).filter(|&length| rest[length..].starts_with(closing));
        let length = length.ok_or_else(|| self.unclosed(what))?;
        self.end += length + 1;
        Ok(&rest[..length])
    }

    fn quoted_name(&mut self, quote: char) -> Result<(), Diagnostic> {
        let name = self.enclosed(quote, "quote")?;
        self.push(Kind::Str, name);
        Ok(())
    }

    fn family_name(&mut self) -> Result<(), Diagnostic> {
        let name = self.enclosed('>', "`<`")?;
        self.push(Kind::Punct('<', false), "");
        self.push(Kind::Str, name.trim().trim_matches(['\'', '"']));
        self.push(Kind::Punct('>', false), "");
        Ok(())
    }

    fn word(&mut self) -> Result<(), Diagnostic> {
        self.skip_while(is_xid_continue);
        let after_hashes = self.rest().trim_start_matches('#');
        let hashes = self.rest().len() - after_hashes.len();
        match (self.taken(), hashes, after_hashes.chars().next()) {
            (name, ..) if self.dialect == Dialect::Tulipac => self.push(Kind::Ident, name),
            ("r" | "br" | "cr", _, Some('"')) => {
                let closing = format!("\"{}", "#".repeat(hashes));
                let length = after_hashes[1..].find(&closing).ok_or_else(|| self.unclosed("quote"))?;
                self.end += 2 * closing.len() + length;
                self.literal();
            }
            ("b" | "c", 0, Some(quote @ '"')) | ("b", 0, Some(quote @ '\'')) => {
                self.end += 1;
                self.quoted_literal(quote)?;
            }
            ("r", 1, Some(first)) if first == '_' || is_xid_start(first) => {
                self.end += 1;
                self.skip_while(is_xid_continue);
                self.push(Kind::Ident, &self.taken()[2..]);
            }
            (name, ..) => self.push(Kind::Ident, name),
        }
        Ok(())
    }

    fn number(&mut self) {
        self.skip_while(is_xid_continue);
        let ends_number = |next: char| next == '.' || next == '_' || is_xid_start(next);
        if self.rest().strip_prefix('.').is_some_and(|fraction| !fraction.starts_with(ends_number)) {
            self.end += 1;
            self.skip_while(is_xid_continue);
        }
        let exponent = self.rest().strip_prefix(['+', '-']).filter(|_| self.taken().ends_with(['e', 'E']));
        if exponent.is_some_and(|digits| digits.starts_with(|digit: char| digit.is_ascii_digit())) {
            self.end += 1;
            self.skip_while(is_xid_continue);
        }
        self.push(Kind::Number, self.taken());
    }

    fn character_or_lifetime(&mut self) -> Result<(), Diagnostic> {
        let after_name = self.rest().trim_start_matches(is_xid_continue);
        if after_name.len() < self.rest().len() && !after_name.starts_with('\'') {
            self.push(Kind::Punct('\'', true), "");
            return Ok(());
        }
        self.quoted_literal('\'')
    }

    fn quoted_literal(&mut self, quote: char) -> Result<(), Diagnostic> {
        let mut escaped = false;
        let length = self.rest().find(|character| {
            let closes = !escaped && character == quote;
            escaped = !escaped && character == '\\';
            closes
        });
        self.end += length.ok_or_else(|| self.unclosed("quote"))? + 1;
        self.literal();
        Ok(())
    }

    fn literal(&mut self) {
        let written = self.taken();
        if written.starts_with('"') && !written.contains('\\') {
            return self.push(Kind::Str, &written[1..written.len() - 1]);
        }
        if let Ok(literal) = written.parse() {
            return self.list.push(Token::literal(literal, self.place()));
        }
        let hint = match written.starts_with('\'') && !written.contains('\\') {
            true => "single quotes hold one character; a word stands in double quotes",
            false => "the escapes are Rust's; write a backslash as `\\\\`",
        };
        self.faults.push(Diagnostic::error(self.place(), "this literal is malformed").hint(hint));
        self.push(Kind::Str, "?");
    }
}
