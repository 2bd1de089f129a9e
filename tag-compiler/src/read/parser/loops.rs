//! `for c in set { ... }`, whose body is read once for each token.

use super::{Parsed, Parser};
use crate::collections::{Collection, Gather, Set};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::model::Lexeme;
use crate::read::syntax::{Member, Preamble, Turn};
use crate::read::token::Kind;

/// Loops are read by recursion, so no limit can raise this.
const DEEPEST_LOOP: usize = 16;

/// The loops of one item.
#[derive(Default)]
pub(super) struct Loops {
    /// Those that are being read, the innermost last.
    open: Vec<Open>,
    turns: u32,
    /// How many statements and turns the loops have made.
    made: usize,
}

struct Open {
    variable: String,
    token: Member,
    turn: Turn,
    is_first: bool,
}

impl Parser<'_> {
    pub(super) fn starts_loop_at(&self, start: usize) -> bool {
        self.is_keyword_at(start, "for")
            && self.token_at(start + 1).kind == Kind::Ident
            && self.is_keyword_at(start + 2, "in")
    }

    /// The token of the loop whose variable stands here.
    pub(super) fn variable(&self) -> Option<&Member> {
        let open = self.loops.open.iter().rev().find(|open| self.is_keyword(&open.variable))?;
        Some(&open.token)
    }

    /// Whether what is being read has been read before, for another token.
    pub(super) fn is_copy(&self) -> bool {
        self.loops.open.iter().any(|open| !open.is_first)
    }

    /// The turns of the loops that are being read, the innermost last.
    pub(super) fn turns(&self) -> Vec<Turn> {
        self.loops.open.iter().map(|open| open.turn).gather()
    }

    /// Reads a loop, and gives each statement of each turn to `statement`.
    pub(super) fn repeat(
        &mut self,
        preamble: &mut Preamble,
        statement: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let start = self.position;
        self.position += 1;
        let variable = self.identifier("the variable of a loop")?.text;
        self.position += 1;
        let tokens = self.loop_tokens()?;
        let (head, body) = (self.since(start), self.position);
        if !self.opens('{') {
            return Err(self.expected("`{`"));
        } else if self.loops.open.len() == DEEPEST_LOOP {
            return Err(Diagnostic::error(head, format!("loops nest more than {DEEPEST_LOOP} deep")));
        }
        let alternatives = self.siblings(body + 1).filter(|&at| self.is_at(at, ";") || self.is_at(at, "|")).count();
        self.loops.made += tokens.len() * alternatives.max(1);
        let within_limit = |parser: &Self| parser.limits.check(Limit::Copies, parser.loops.made);
        within_limit(self).map_err(|exceeded| exceeded.at(head))?;

        for (rank, token) in tokens.iter().enumerate() {
            self.loops.turns += 1;
            let turn = Turn(self.loops.turns);
            self.loops.open.push(Open { variable: variable.clone(), token: token.clone(), turn, is_first: rank == 0 });
            (self.position, self.faults.repeating) = (body + 1, self.is_copy());
            self.statements(|parser| parser.statement_in_loop(preamble, statement));
            self.loops.open.pop();
            // An inner loop has said so already.
            if within_limit(self).is_err() {
                break;
            }
        }
        (self.position, self.faults.repeating) = (self.tokens.after(body), self.is_copy());
        self.eat(";");
        if !self.is_copy() {
            preamble.loop_tokens.add_all(tokens);
        }
        Ok(())
    }

    fn statement_in_loop(
        &mut self,
        preamble: &mut Preamble,
        statement: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let declares =
            ["start", "token", "type", "context", "family"].iter().any(|word| self.declares_at(self.position, word));
        if self.starts_loop_at(self.position) {
            self.repeat(preamble, statement)
        } else if declares {
            let fault = Diagnostic::error(self.peek().place, format!("`{}` cannot stand in a `for`", self.peek().text));
            Err(fault.hint("a loop holds rules, or trees and their words"))
        } else {
            statement(self)
        }
    }

    /// Each character or word of a set, once.
    fn loop_tokens(&mut self) -> Parsed<Vec<Member>> {
        let not_finite = |place| Diagnostic::error(place, "`for` takes a finite set of characters or words");
        if self.own_tokens {
            return Err(not_finite(self.peek().place).hint("the terminals of this item are patterns"));
        }
        let (mut tokens, mut seen) = (Vec::new(), Set::default());
        for member in self.terminal()?.members {
            let lexemes: Vec<_> = match member.lexeme {
                Lexeme::Chars(first, last) => (first..=last).map(|each| Lexeme::Chars(each, each)).gather(),
                Lexeme::Word(_) => vec![member.lexeme.clone()],
                _ => return Err(not_finite(member.place).hint("`_` stands for any number of words")),
            };
            self.limits.check(Limit::Copies, lexemes.len()).map_err(|exceeded| exceeded.at(member.place))?;
            let new = lexemes.into_iter().filter(|lexeme| seen.insert(lexeme.clone()));
            tokens.add_all(new.map(|lexeme| Member { lexeme, ..member.clone() }));
        }
        Ok(tokens)
    }
}
