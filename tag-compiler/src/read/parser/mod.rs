//! One parser for macro tokens, `.tg` files and tulipac files. It recurses only on groups and loops, to a fixed depth.

mod attributes;
mod automaton;
mod features;
mod item;
mod lig;
mod loops;
mod rust;
mod tag;
mod terminal;
mod tulipac;

use self::loops::Loops;
pub(super) use self::tulipac::{part_of, skip_statement};
use super::faults::Faults;
use super::lexer::Dialect;
use super::token::{Kind, Token, Tokens};
use crate::collections::{Collection, Gather, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::Id;
use crate::limits::{Limit, Limits};
use crate::model::{Name, Site};

type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    position: usize,
    dialect: Dialect,
    faults: &'a mut Faults,
    /// Whether the item declares a token type, which makes its terminals patterns.
    own_tokens: bool,
    /// Whether the item has had an action that can fail.
    may_fail: bool,
    /// The names in the item's statements that could not be parsed.
    excused: Set<String>,
    /// Those of the item.
    limits: Limits,
    loops: Loops,
}

impl<'a> Parser<'a> {
    pub(super) fn new(tokens: &'a Tokens<'a>, dialect: Dialect, faults: &'a mut Faults) -> Self {
        let (excused, limits, loops) = Default::default();
        Self { tokens, position: 0, dialect, faults, own_tokens: false, may_fail: false, excused, limits, loops }
    }

    fn token_at(&self, position: usize) -> &'a Token {
        &self.tokens.list[position.min(self.tokens.list.len() - 1)]
    }

    fn peek(&self) -> &'a Token {
        self.token_at(self.position)
    }

    fn site(&self) -> Site {
        Site::new(self.position)
    }

    /// Reads something if that goes without any fault, and otherwise nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let (start, earlier) = (self.position, std::mem::take(self.faults));
        let value = read(self).ok().filter(|_| self.faults.is_empty());
        *self.faults = earlier;
        if value.is_none() {
            self.position = start;
        }
        value
    }

    /// Steps over a token, or over a whole group.
    fn skip(&mut self) {
        self.position = self.tokens.after(self.position);
    }

    /// From the token at `start` to the last one read.
    fn since(&self, start: usize) -> Place {
        self.token_at(start).place.to(self.token_at(start.max(self.position.saturating_sub(1))).place)
    }

    /// The tokens and groups from `start` to the end of the group that holds them.
    fn siblings(&self, start: usize) -> impl Iterator<Item = usize> + use<'a> {
        let tokens = self.tokens;
        let inside = move |&position: &usize| !matches!(tokens.list[position].kind, Kind::Close(_) | Kind::End);
        std::iter::successors(Some(start).filter(inside), move |&position| Some(tokens.after(position)).filter(inside))
    }

    fn at_end(&self) -> bool {
        matches!(self.peek().kind, Kind::Close(_) | Kind::End)
    }

    /// Whether these punctuation marks stand at `position`, with no space between them.
    fn is_at(&self, position: usize, marks: &str) -> bool {
        marks.bytes().enumerate().all(|(offset, mark)| match self.token_at(position + offset).kind {
            Kind::Punct(found, joint) => found == char::from(mark) && (joint || offset + 1 == marks.len()),
            _ => false,
        })
    }

    fn is(&self, marks: &str) -> bool {
        self.is_at(self.position, marks)
    }

    fn eat(&mut self, marks: &str) -> bool {
        let found = self.is(marks);
        self.position += if found { marks.len() } else { 0 };
        found
    }

    fn expect(&mut self, marks: &str) -> Parsed<()> {
        if self.eat(marks) { Ok(()) } else { Err(self.expected(&format!("`{marks}`"))) }
    }

    fn is_keyword_at(&self, position: usize, keyword: &str) -> bool {
        let token = self.token_at(position);
        token.kind == Kind::Ident && token.text == keyword
    }

    fn is_keyword(&self, keyword: &str) -> bool {
        self.is_keyword_at(self.position, keyword)
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.is_keyword(keyword);
        self.position += usize::from(found);
        found
    }

    /// Reads one of some keywords.
    fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(keyword, _)| self.eat_keyword(keyword)).map(|&(_, value)| value)
    }

    fn opens_at(&self, position: usize, bracket: char) -> bool {
        matches!(self.token_at(position).kind, Kind::Open(found, _) if found == bracket)
    }

    fn opens(&self, bracket: char) -> bool {
        self.opens_at(self.position, bracket)
    }

    fn eat_open(&mut self, bracket: char) -> bool {
        let found = self.opens(bracket);
        self.position += usize::from(found);
        found
    }

    /// Whether `()` stands at `position`.
    fn is_unit_at(&self, position: usize) -> bool {
        self.token_at(position).kind == Kind::Open('(', position + 1)
    }

    fn eat_unit(&mut self) -> bool {
        let found = self.is_unit_at(self.position);
        self.position += if found { 2 } else { 0 };
        found
    }

    /// Reads a group, all of whose content `content` must take.
    fn group<T>(&mut self, bracket: char, content: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let after = self.tokens.after(self.position);
        if !self.eat_open(bracket) {
            return Err(self.expected(&format!("`{bracket}`")));
        }
        let value = content(self)?;
        if !self.at_end() {
            return Err(self.expected(&format!("`{}`", self.token_at(after - 1).spelling())));
        }
        self.position = after;
        Ok(value)
    }

    /// Reads elements separated by commas, up to the end of the group.
    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.at_end() {
            elements.push(element(self)?);
            if !self.at_end() {
                self.expect(",")?;
            }
        }
        Ok(elements)
    }

    fn is_name_at(&self, position: usize) -> bool {
        matches!(self.token_at(position).kind, Kind::Ident | Kind::Str | Kind::Number)
    }

    /// A bare or quoted name.
    fn name(&mut self, what: &str) -> Parsed<Name> {
        if self.is_name_at(self.position) { Ok(self.take_name()) } else { Err(self.expected(what)) }
    }

    fn take_name(&mut self) -> Name {
        let token = self.peek();
        self.position += 1;
        Name { text: token.text.clone(), place: token.place }
    }

    fn path(&mut self) -> Parsed<Name> {
        if self.peek().kind == Kind::Str { Ok(self.take_name()) } else { Err(self.expected("a path in quotes")) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match ["->", "=>", "..", "::"].into_iter().find(|marks| self.is(marks)) {
            Some(marks) => format!("`{marks}`"),
            None if token.kind == Kind::End => "the end".to_owned(),
            None => format!("`{}`", token.spelling()),
        };
        Diagnostic::error(token.place, format!("expected {what}, found {found}"))
    }

    fn end_statement(&mut self) -> Parsed<()> {
        if self.dialect == Dialect::Native { self.expect(";") } else { Ok(()) }
    }

    /// Reads statements up to the end of the group. After a fault it goes on with the next one.
    fn statements(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed<()>) {
        loop {
            self.skip_doc_comments();
            if self.at_end() {
                return;
            }
            let start = self.position;
            match statement(self) {
                Ok(()) => {}
                Err(fault) if self.dialect == Dialect::Tulipac => {
                    let [keyword, name] = [start, start + 1].map(|position| self.token_at(position).text.as_str());
                    self.excused.add_all(skip_statement(self.faults, keyword, name, fault));
                    self.recover(start);
                }
                Err(fault) => {
                    self.faults.push(fault);
                    self.recover(start);
                    let names = (start..self.position).filter(|&position| self.is_name_at(position));
                    let names: Vec<_> = names.map(|position| self.token_at(position).text.clone()).gather();
                    self.excused.add_all(names);
                }
            }
        }
    }

    fn recover(&mut self, start: usize) {
        let failed = std::mem::replace(&mut self.position, start);
        let is_loop = self.starts_loop_at(start);
        loop {
            let ended = self.dialect == Dialect::Native && (self.is(";") || is_loop && self.opens('{'));
            self.skip();
            if self.at_end() || ended || self.position >= failed && self.starts_tag_statement() {
                break;
            }
        }
        if is_loop {
            self.eat(";");
        }
    }

    /// Checks how deeply the brackets nest from here to `end`.
    fn check_nesting(&self, end: usize, limits: &Limits) -> Parsed<()> {
        let mut depth = 0;
        for token in &self.tokens.list[self.position..end] {
            match token.kind {
                Kind::Open(..) => {
                    depth += 1;
                    limits.check(Limit::Nesting, depth).map_err(|exceeded| exceeded.at(token.place))?;
                }
                Kind::Close(_) => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// Fills a slot that may be filled only once.
    fn once<T>(&mut self, slot: &mut Option<T>, value: T, what: &str, start: usize) {
        if slot.is_some() {
            self.faults.error(self.since(start), format!("`{what}` is given twice"));
        } else {
            *slot = Some(value);
        }
    }
}
