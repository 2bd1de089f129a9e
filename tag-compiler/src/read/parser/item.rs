//! Items, and the statements that all kinds of item share.

use proc_macro2::TokenStream;

use super::loops::Loops;
use super::{Parsed, Parser};
use crate::collections::{Collection, Set};
use crate::diagnostic::Diagnostic;
use crate::model::{Code, Context};
use crate::read::syntax::{Body, Declaration, Foreign, Item, Machine, Preamble, Settings, TypeDeclaration};
use crate::read::token::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ItemKind {
    Lig,
    Tag,
    Automaton(Machine),
}

const ITEM_KINDS: &[(&str, ItemKind)] = &[
    ("lig", ItemKind::Lig),
    ("tag", ItemKind::Tag),
    ("l_lia", ItemKind::Automaton(Machine::LLia)),
    ("r_lia", ItemKind::Automaton(Machine::RLia)),
    ("epda", ItemKind::Automaton(Machine::Epda)),
    ("sd2sa", ItemKind::Automaton(Machine::Sd2sa)),
];

impl Parser<'_> {
    /// All the items and includes, each with the `outer` settings over its own.
    pub(in crate::read) fn declarations(mut self, outer: &Settings) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        self.skip_inner_doc_comments();
        while !self.at_end() {
            let (start, errors) = (self.position, self.faults.error_count());
            let settings = outer.over(self.settings());
            let head = self.position;
            match self.declaration(settings, errors) {
                Ok(declaration) => declarations.push(declaration),
                Err(fault) => {
                    self.faults.push(fault);
                    self.position = head;
                    self.skip_item();
                }
            }
            debug_assert!(self.position > start);
        }
        declarations
    }

    /// Steps past the next `;` or braces.
    fn skip_item(&mut self) {
        while !self.at_end() {
            let last = self.is(";") || self.opens('{');
            self.skip();
            if last {
                self.eat(";");
                break;
            }
        }
    }

    fn declaration(&mut self, settings: Settings, errors_before: usize) -> Parsed<Declaration> {
        if self.eat_keyword("include") {
            let path = self.path()?;
            self.expect(";")?;
            return Ok(Declaration::Include { settings: Box::new(settings), path });
        }
        let visibility = self.visibility()?;
        let Some(kind) = self.choice(ITEM_KINDS) else {
            let fault = self.expected("`lig`, `tag`, `l_lia`, `r_lia`, `epda` or `sd2sa`");
            return Err(match self.peek().text.as_str() {
                "include" => fault.hint("included items keep their own visibility"),
                "start" | "tree" | "word" | "family" => fault.hint("statements stand in an item: `tag Name { ... }`"),
                _ => fault,
            });
        };
        let name = self.identifier("the name of a parser")?;
        let mut item = Item { visibility, ..Item::bare(name, settings) };
        let start = self.position;
        match self.body(kind, &mut item) {
            Ok(body) => item.body = Some(body),
            Err(fault) => {
                self.faults.push(fault);
                self.position = start;
                self.skip_item();
            }
        }
        item.may_fail = std::mem::take(&mut self.may_fail);
        item.has_syntax_errors = self.faults.error_count() > errors_before;
        Ok(Declaration::Item(Box::new(item)))
    }

    fn visibility(&mut self) -> Parsed<TokenStream> {
        let start = self.position;
        if !self.eat_keyword("pub") {
            return Ok(TokenStream::new());
        }
        if self.opens('(') {
            self.skip();
        }
        Ok(self.code(start, "a visibility", |input| input.parse::<syn::Visibility>())?.tokens)
    }

    fn body(&mut self, kind: ItemKind, item: &mut Item) -> Parsed<Body> {
        if kind == ItemKind::Tag && self.eat_keyword("from") {
            return self.foreign().map(Body::Foreign);
        }
        if !matches!(kind, ItemKind::Automaton(_)) && self.eat("->") {
            item.value_type = Some(self.value_type()?);
        }
        if self.opens('{') {
            self.check_nesting(self.tokens.after(self.position), &item.settings.limits)?;
        }
        (self.limits, self.loops) = (item.settings.limits, Loops::default());
        let mut body = self.group('{', |parser| {
            parser.own_tokens = parser.statement_starts().into_iter().any(|start| parser.declares_at(start, "token"));
            Ok(match kind {
                ItemKind::Lig => parser.lig(),
                ItemKind::Tag => parser.tag(),
                ItemKind::Automaton(machine) => parser.automaton(machine),
            })
        })?;
        self.eat(";");
        if let Body::Lig(preamble, _) | Body::Tag(preamble, _) = &mut body {
            item.context = preamble.context.take();
        }
        Ok(body)
    }

    fn value_type(&mut self) -> Parsed<Code> {
        let start = self.position;
        while !self.at_end() && !self.opens('{') && !self.is(";") {
            self.skip();
        }
        self.code(start, "a Rust type", |input| input.parse::<syn::Type>())
    }

    fn foreign(&mut self) -> Parsed<Foreign> {
        let mut foreign = Foreign { path: self.path()?, start: None, lemmas: None, morphs: None };
        if !self.opens('{') {
            self.expect(";")?;
            return Ok(foreign);
        }
        self.group('{', |parser| {
            parser.statements(|parser| {
                let start = parser.position;
                let (slot, value) = if parser.eat_keyword("start") {
                    (&mut foreign.start, parser.name("a category")?)
                } else if parser.eat_keyword("lemmas") {
                    (&mut foreign.lemmas, parser.path()?)
                } else if parser.eat_keyword("morphs") {
                    (&mut foreign.morphs, parser.path()?)
                } else {
                    return Err(parser.expected("`start`, `lemmas` or `morphs`"));
                };
                parser.once(slot, value, &parser.token_at(start).text, start);
                parser.expect(";")
            });
            Ok(())
        })?;
        self.eat(";");
        Ok(foreign)
    }

    /// Where the statements from here on start, after their attributes. Those in a loop stand for the loop.
    pub(super) fn statement_starts(&self) -> Vec<usize> {
        let (mut starts, mut blocks) = (Vec::new(), vec![self.position]);
        while let Some(block) = blocks.pop() {
            let (mut fresh, mut in_head, mut in_lemma) = (true, false, false);
            for position in self.siblings(block) {
                let attribute = self.is_at(position, "#") || self.is_at(position, "!") || self.opens_at(position, '[');
                in_head |= fresh && self.starts_loop_at(position);
                starts.add_all((fresh && !attribute && !in_head).then_some(position));
                let is_body = in_head && self.opens_at(position, '{');
                blocks.add_all(is_body.then_some(position + 1));
                // A lemma needs no `;` after its forms.
                in_lemma |= fresh && self.is_keyword_at(position, "lemma");
                let ends_lemma = in_lemma
                    && self.opens_at(position, '{')
                    && self.is_keyword_at(self.tokens.after(position), "token");
                fresh = fresh && attribute || self.is_at(position, ";") || is_body || ends_lemma;
                in_head &= !fresh;
                in_lemma &= !fresh;
            }
        }
        starts
    }

    /// Whether a keyword starts a declaration at `start`, and is not the first symbol of a rule or transition.
    pub(super) fn declares_at(&self, start: usize, keyword: &str) -> bool {
        let mut before_type =
            self.siblings(start).take_while(|&at| !self.is_at(at, ";") && !self.is_at(at, "=") && !self.is_at(at, "<"));
        self.is_keyword_at(start, keyword) && !before_type.any(|position| self.is_at(position, "->"))
    }

    fn eat_declaration(&mut self, keyword: &str) -> bool {
        self.declares_at(self.position, keyword) && self.eat_keyword(keyword)
    }

    /// Reads an item's statements, leaving those that only its kind has to `statement`.
    pub(super) fn preamble_and<T>(
        &mut self,
        kind: ItemKind,
        mut statement: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> (Preamble, Vec<T>) {
        let (mut preamble, mut statements) = (Preamble::default(), Vec::new());
        self.excused = Set::default();
        self.statements(|parser| {
            let mut read = |parser: &mut Self| statement(parser).map(|read| statements.push(read));
            if !matches!(kind, ItemKind::Automaton(_)) && parser.starts_loop_at(parser.position) {
                parser.repeat(&mut preamble, &mut read)
            } else if parser.shared_statement(kind, &mut preamble)? {
                Ok(())
            } else {
                read(parser)
            }
        });
        preamble.excused = std::mem::take(&mut self.excused);
        (preamble, statements)
    }

    fn shared_statement(&mut self, kind: ItemKind, preamble: &mut Preamble) -> Parsed<bool> {
        let start = self.position;
        let is_automaton = matches!(kind, ItemKind::Automaton(_));
        if self.peek().kind != Kind::Ident {
            return Ok(false);
        } else if self.eat_declaration("start") {
            let name = self.name("the start symbol")?;
            self.once(&mut preamble.start, name, "start", start);
            if kind == ItemKind::Tag {
                preamble.start_features = self.structure()?;
            } else if self.opens('[') {
                return Err(self.expected("`;`").hint("the start symbol always has the empty index list"));
            }
        } else if is_automaton && self.eat_declaration("final") {
            let name = self.name("the final symbol")?;
            self.once(&mut preamble.end, name, "final", start);
        } else if self.eat_declaration("token") {
            let code = self.rust_type()?;
            self.once(&mut preamble.token, code, "token", start);
        } else if !is_automaton && self.is_at(start + 2, ":") && self.eat_keyword("context") {
            let name = self.identifier("the name of the context")?;
            self.expect(":")?;
            let code = self.rust_type()?;
            self.once(&mut preamble.context, Context { name, code }, "context", start);
        } else if !is_automaton && self.eat_declaration("type") {
            let symbol = self.name("a symbol")?;
            let auxiliary = self.eat("*");
            if auxiliary && kind == ItemKind::Lig {
                return Err(Diagnostic::error(self.since(start), "only a TAG has auxiliary trees"));
            }
            self.expect("=")?;
            preamble.types.push(TypeDeclaration { symbol, auxiliary, code: self.rust_type()? });
        } else {
            return Ok(false);
        }
        self.expect(";")?;
        Ok(true)
    }
}
