//! The Rust that stands in a grammar: names, types, patterns and expressions.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser as _};

use super::{Parsed, Parser};
use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Action, Binding, Code, Name, bound_names};
use crate::read::token::Kind;

/// syn recurses, so code is weighed first, in the KiB of stack that an unoptimised build may need for each token.
/// This much leaves room on a stack of 2 MiB.
const HEAVIEST: usize = 1280;
/// A token that may start a nested type, pattern, block or item.
const NESTING_WEIGHT: usize = 32;
/// A token that may start a nested operand.
const OPERATOR_WEIGHT: usize = 8;

impl Parser<'_> {
    /// The tokens from `start` to here, once `parse` has accepted them as `what`.
    pub(super) fn code<T>(&self, start: usize, what: &str, parse: fn(ParseStream) -> syn::Result<T>) -> Parsed<Code> {
        if start == self.position {
            return Err(self.expected(what));
        }
        let place = self.since(start);
        self.check_weight(start)?;
        let malformed = |place, cause: String| Diagnostic::error(place, format!("this is not {what}: {cause}"));
        let tokens: TokenStream =
            self.tokens.stream(start..self.position).ok_or_else(|| malformed(place, "bad token".to_owned()))?;
        match parse.parse2(tokens.clone()) {
            Ok(_) => Ok(Code { tokens }),
            Err(error) => {
                let cause = error.to_string();
                let inside = matches!(place, Place::Tokens(..)) && !cause.starts_with("unexpected end");
                Err(malformed(if inside { Place::Tokens(error.span(), error.span()) } else { place }, cause))
            }
        }
    }

    /// Bounds from above how deeply syn would recurse in the tokens from `start` to here.
    fn check_weight(&self, start: usize) -> Parsed<()> {
        #[derive(Clone, Copy, Default)]
        struct Level {
            outside: usize,
            weight: usize,
            /// Commas between generic arguments or a closure's parameters end nothing.
            comma_nests: bool,
        }
        let (mut level, mut outer) = (Level::default(), Vec::new());
        for position in start..self.position {
            let token = self.token_at(position);
            let fresh = Level { outside: level.outside, ..Level::default() };
            match token.kind {
                Kind::Open(..) => {
                    outer.push(Level { weight: level.weight + 1, ..level });
                    level = Level { outside: level.outside + level.weight + NESTING_WEIGHT, ..Level::default() };
                }
                Kind::Close(_) => level = outer.pop().unwrap_or_default(),
                Kind::Punct(';', _) => level = fresh,
                Kind::Punct(',', _) if !level.comma_nests => level = fresh,
                Kind::Punct('=', _) if self.is_at(position, "=>") => level = fresh,
                Kind::Punct('<', _) => {
                    (level.weight, level.comma_nests) = (level.weight + NESTING_WEIGHT + 2 * OPERATOR_WEIGHT, true);
                }
                Kind::Punct('|', _) => (level.weight, level.comma_nests) = (level.weight + OPERATOR_WEIGHT, true),
                Kind::Punct('&' | '*' | '@', _) => level.weight += NESTING_WEIGHT,
                Kind::Punct('-', _) if self.is_at(position, "->") => level.weight += NESTING_WEIGHT,
                Kind::Punct('.' | ':' | ',' | '+' | '?' | '>', false) => level.weight += 1,
                Kind::Punct(..) => level.weight += OPERATOR_WEIGHT,
                Kind::Ident if NESTING_KEYWORDS.contains(&token.text.as_str()) => level.weight += NESTING_WEIGHT,
                _ => level.weight += 1,
            }
            if level.outside + level.weight > HEAVIEST {
                let fault = Diagnostic::error(token.place, "the nesting of this Rust code is too deep for a grammar");
                return Err(fault.hint("move the code into a function or a type alias"));
            }
        }
        Ok(())
    }

    fn skip_to_semicolon(&mut self) {
        while !self.at_end() && !self.is(";") {
            self.skip();
        }
    }

    /// A type that runs to the end of the statement.
    pub(super) fn rust_type(&mut self) -> Parsed<Code> {
        let start = self.position;
        self.skip_to_semicolon();
        self.code(start, "a Rust type", |input| input.parse::<syn::Type>())
    }

    /// `=> expression` or `=>? expression`. A block ends before a `|`; anything else runs to the `;` or `)`.
    pub(super) fn action(&mut self) -> Parsed<Option<Action>> {
        if !self.eat("=>") {
            return Ok(None);
        }
        let (may_fail, start) = (self.eat("?"), self.position);
        self.may_fail |= may_fail;
        if self.opens('{') && self.is_at(self.tokens.after(start), "|") {
            self.skip();
        } else {
            self.skip_to_semicolon();
        }
        let code = self.code(start, "a Rust expression", |input| input.parse::<syn::Expr>());
        code.map(|code| Some(Action { code, may_fail })).map_err(|fault| {
            let stands =
                |marks| self.siblings(start).take_while(|&at| at < self.position).any(|at| self.is_at(at, marks));
            match (stands("->"), stands("|")) {
                (true, _) => fault.hint("is the `;` after the action missing?"),
                (_, true) => fault.hint("an action that another alternative follows stands in braces"),
                _ => fault,
            }
        })
    }

    /// A name that generated code uses as it is.
    pub(super) fn identifier(&mut self, what: &str) -> Parsed<Name> {
        if self.peek().kind != Kind::Ident {
            return Err(self.expected(what));
        }
        let name = self.take_name();
        if name.text == "gen" || syn::parse_str::<syn::Ident>(&name.text).is_err() {
            return Err(Diagnostic::error(
                name.place,
                format!("`{}` is reserved in Rust and cannot be {what}", name.text),
            ));
        }
        Ok(name)
    }

    /// `name:`, `mut name:` or `(a, b):` before a child.
    pub(super) fn binding(&mut self) -> Parsed<Option<Binding>> {
        let is_colon = |at| self.is_at(at, ":") && !self.is_at(at, "::");
        let name = self.position + usize::from(self.starts_mutable());
        let is_name = self.token_at(name).kind == Kind::Ident || self.opens('(');
        if !is_name || !is_colon(self.tokens.after(name)) {
            return Ok(None);
        }
        let binding = self.value_name()?;
        self.position += 1;
        Ok(Some(binding))
    }

    fn starts_mutable(&self) -> bool {
        self.is_keyword("mut") && self.token_at(self.position + 1).kind == Kind::Ident
    }

    /// `name`, `mut name` or `(a, b)`
    pub(super) fn value_name(&mut self) -> Parsed<Binding> {
        let start = self.position;
        let name = if self.opens('(') {
            self.skip();
            None
        } else {
            self.position += usize::from(self.starts_mutable());
            Some(self.identifier("the name of a value")?)
        };
        let (pattern, place) = (self.code(start, "a Rust pattern", syn::Pat::parse_single)?, self.since(start));
        let names = name.map(|name| vec![name]).unwrap_or_else(|| {
            let tuple = syn::Pat::parse_single.parse2(pattern.tokens.clone());
            tuple.iter().flat_map(bound_names).map(|name| Name { text: name.to_string(), place }).gather()
        });
        Ok(Binding { pattern, names, place })
    }
}

/// The keywords after which syn recurses without a bracket.
const NESTING_KEYWORDS: &[&str] =
    &["become", "box", "break", "dyn", "fn", "for", "if", "impl", "let", "match", "return", "while", "yield"];
