//! The flat list of tokens that the parser reads, whether they come from a file or from a macro call.

use std::ops::Range;

use proc_macro2::{Delimiter, Literal, Spacing, Span, TokenStream, TokenTree};

use super::decode::normalize;
use crate::collections::Map;
use crate::diagnostic::Place;

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// An identifier without its `r#`, the value of a string, or a number or other literal as written.
    pub(super) text: String,
    pub(super) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Ident,
    Str,
    Char(char),
    Number,
    /// A literal that only Rust code has a use for.
    OtherLiteral,
    /// With whether another punctuation mark follows at once.
    Punct(char, bool),
    /// With the position of its [`Kind::Close`].
    Open(char, usize),
    Close(char),
    End,
}

/// Tokens whose brackets match. The last is [`Kind::End`].
pub(super) struct Tokens<'a> {
    pub(super) list: Vec<Token>,
    pub(super) backing: Backing<'a>,
}

/// What Rust code is cut from.
pub(super) enum Backing<'a> {
    Text(&'a str),
    Macro {
        /// The tree that starts at each token.
        trees: Vec<Option<TokenTree>>,
        /// The groups without brackets that `macro_rules!` makes, by their first token and with their end.
        invisible: Map<usize, (usize, TokenTree)>,
    },
}

impl Token {
    pub(super) fn new(kind: Kind, place: Place) -> Self {
        Self { kind, text: String::new(), place }
    }

    pub(super) fn literal(literal: Literal, place: Place) -> Self {
        let (kind, text) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) if string.suffix().is_empty() => (Kind::Str, normalize(&string.value())),
            syn::Lit::Char(character) if character.suffix().is_empty() => {
                (Kind::Char(character.value()), String::new())
            }
            syn::Lit::Int(_) | syn::Lit::Float(_) => (Kind::Number, literal.to_string()),
            _ => (Kind::OtherLiteral, literal.to_string()),
        };
        Self { kind, text, place }
    }

    /// The token as Rust would write it.
    pub(super) fn spelling(&self) -> String {
        match self.kind {
            Kind::Str => format!("{:?}", self.text),
            Kind::Char(character) => format!("{character:?}"),
            Kind::Punct(mark, _) | Kind::Open(mark, _) | Kind::Close(mark) => mark.to_string(),
            Kind::Ident | Kind::Number | Kind::OtherLiteral | Kind::End => self.text.clone(),
        }
    }
}

impl Tokens<'_> {
    pub(super) fn from_macro(stream: TokenStream) -> Self {
        let (mut list, mut trees, mut invisible) = (Vec::<Token>::new(), Vec::new(), Map::default());
        let at = |span| Place::Tokens(span, span);
        let mut rest = stream.into_iter();
        let mut open = Vec::new();
        loop {
            let Some(tree) = rest.next() else {
                let Some((outer, start, group)) = open.pop() else { break };
                rest = outer;
                if let Some((opening, closing)) = brackets(&group) {
                    let start: usize = start;
                    list[start].kind = Kind::Open(opening, list.len());
                    list.push(Token::new(Kind::Close(closing), at(group.span_close())));
                    trees.push(None);
                } else if start < list.len() {
                    invisible.insert(start, (list.len(), group.into()));
                }
                continue;
            };
            let place = at(tree.span());
            list.push(match &tree {
                TokenTree::Group(group) => {
                    open.push((std::mem::replace(&mut rest, group.stream().into_iter()), list.len(), group.clone()));
                    let Some((opening, _)) = brackets(group) else { continue };
                    Token::new(Kind::Open(opening, 0), at(group.span_open()))
                }
                TokenTree::Ident(ident) => {
                    Token { kind: Kind::Ident, text: normalize(ident.to_string().trim_start_matches("r#")), place }
                }
                TokenTree::Punct(mark) => {
                    Token::new(Kind::Punct(mark.as_char(), mark.spacing() == Spacing::Joint), place)
                }
                TokenTree::Literal(literal) => Token::literal(literal.clone(), place),
            });
            trees.push(Some(tree));
        }
        list.push(Token::new(Kind::End, list.last().map_or(at(Span::call_site()), |last| last.place)));
        Self { list, backing: Backing::Macro { trees, invisible } }
    }

    /// The position after the token or bracketed group at `position`.
    pub(super) fn after(&self, position: usize) -> usize {
        match self.list[position].kind {
            Kind::Open(_, close) => close + 1,
            _ => position + 1,
        }
    }

    /// Some whole tokens and groups, for syn and rustc.
    pub(super) fn stream(&self, range: Range<usize>) -> Option<TokenStream> {
        match &self.backing {
            Backing::Text(text) => match self.list[range.start].place.to(self.list[range.end - 1].place) {
                Place::File { start, end, .. } => text[start as usize..end as usize].parse().ok(),
                Place::Tokens(..) => None,
            },
            Backing::Macro { trees, invisible } => {
                let (mut position, mut parts) = (range.start, Vec::new());
                while position < range.end {
                    let (end, tree) = match invisible.get(&position) {
                        Some((end, group)) if *end <= range.end => (*end, group),
                        _ => (self.after(position), trees[position].as_ref()?),
                    };
                    parts.push(tree.clone());
                    position = end;
                }
                Some(parts.into_iter().collect())
            }
        }
    }
}

fn brackets(group: &proc_macro2::Group) -> Option<(char, char)> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::None => None,
    }
}
