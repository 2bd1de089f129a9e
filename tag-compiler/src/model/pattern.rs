//! Rust patterns over the user's tokens, and what their syntax tells.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Expr, Lit, Member, Pat, RangeLimits};

use super::Code;
use crate::collections::Gather;

/// The tokens that match one of some patterns or, if it is negated, none.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) choices: Vec<Code>,
    pub(crate) negated: bool,
}

impl Pattern {
    pub(crate) fn any_of(choices: Vec<Code>) -> Self {
        Self { choices, negated: false }
    }

    /// Whether it is matched against a reference to the token, so that its names borrow. A pattern that says itself
    /// how it binds, or that has no fields, is matched against the token.
    pub(crate) fn borrows(&self) -> bool {
        let has_fields = |code: &Code| any_token(code.tokens.clone(), &|tree| matches!(tree, TokenTree::Group(_)));
        let sets_mode = |tree: &TokenTree| matches!(&*tree.to_string(), "ref" | "mut" | "&");
        self.choices.iter().all(|code| has_fields(code) && !any_token(code.tokens.clone(), &sets_mode))
            && self.parsed().iter().any(|pattern| !bound_names(pattern).is_empty())
    }

    /// Whether its choices bind some names, and all the same.
    pub(crate) fn binds(&self) -> bool {
        let sorted = |pattern| bound_names(pattern).into_iter().distinct();
        let parsed = self.parsed();
        let names: Vec<_> = parsed.iter().map(sorted).gather();
        names.iter().all(|own| !own.is_empty() && *own == names[0])
    }

    /// Whether it has a name in capitals, which may be a constant and so stand for any token.
    pub(crate) fn may_name_constant(&self) -> bool {
        let is_capitals = |name: &str| name.len() > 1 && !name.contains(char::is_lowercase);
        let test = |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if is_capitals(&name.to_string()));
        self.choices.iter().any(|code| any_token(code.tokens.clone(), &test))
    }

    pub(crate) fn outline(&self) -> Outline {
        Outline { choices: self.parsed(), negated: self.negated }
    }

    fn parsed(&self) -> Vec<Pat> {
        let parse = |code: &Code| Pat::parse_single.parse2(code.tokens.clone()).expect("the reader has checked it");
        self.choices.iter().map(parse).gather()
    }
}

fn any_token(tokens: TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens
        .into_iter()
        .any(|tree| test(&tree) || matches!(&tree, TokenTree::Group(group) if any_token(group.stream(), test)))
}

/// The names that a pattern binds. One with a capital letter first is taken for a variant or a constant.
pub(crate) fn bound_names(pattern: &Pat) -> Vec<&syn::Ident> {
    let inner: Vec<&Pat> = match pattern {
        Pat::Ident(name) => name.subpat.iter().map(|(_, inner)| &**inner).gather(),
        Pat::Or(choice) => choice.cases.iter().take(1).gather(),
        Pat::Paren(inner) => vec![&inner.pat],
        Pat::Reference(inner) => vec![&inner.pat],
        Pat::Slice(slice) => slice.elems.iter().gather(),
        Pat::Struct(fields) => fields.fields.iter().map(|field| &*field.pat).gather(),
        Pat::Tuple(tuple) => tuple.elems.iter().gather(),
        Pat::TupleStruct(tuple) => tuple.elems.iter().gather(),
        _ => Vec::new(),
    };
    let own = if let Pat::Ident(name) = pattern { Some(&name.ident) } else { None };
    own.filter(|name| !is_capitalised(name)).into_iter().chain(inner.into_iter().flat_map(bound_names)).gather()
}

fn is_capitalised(name: &syn::Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

/// A [`Pattern`], parsed so that it can be compared with many.
pub(crate) struct Outline {
    choices: Vec<Pat>,
    negated: bool,
}

impl Outline {
    /// False if no token matches both, supposing that unlike names stand for unlike tokens.
    pub(crate) fn may_meet(&self, other: &Self) -> bool {
        match (self.negated, other.negated) {
            (false, false) => self.choices.iter().any(|ours| other.choices.iter().any(|theirs| meet(ours, theirs))),
            (true, false) => !other.choices.iter().all(|theirs| self.choices.iter().any(|ours| covers(ours, theirs))),
            (false, true) => other.may_meet(self),
            (true, true) => true,
        }
    }
}

/// What a pattern asks of a value.
enum Test<'a> {
    Nothing,
    AnyOf(Vec<&'a Pat>),
    /// The last name of a path, or none for a tuple, and the fields that are known by name or rank.
    Variant(Option<&'a syn::Ident>, Vec<(String, &'a Pat)>, bool),
    Numbers(std::ops::RangeInclusive<u128>),
    Text(String),
    Unknown,
}

fn test(pattern: &Pat) -> Test<'_> {
    fn ranked<'a>(name: Option<&'a syn::Ident>, fields: impl Iterator<Item = &'a Pat> + Clone) -> Test<'a> {
        let is_rest = |field: &&Pat| matches!(field, Pat::Rest(_));
        let known = fields.clone().take_while(|field| !is_rest(field));
        let has_more = fields.skip_while(|field| !is_rest(field)).count() > 1;
        Test::Variant(name, known.enumerate().map(|(rank, field)| (rank.to_string(), field)).gather(), has_more)
    }
    fn last(path: &syn::Path) -> Option<&syn::Ident> {
        path.segments.last().map(|segment| &segment.ident)
    }
    let bound = |bound: &Expr| if let Expr::Lit(literal) = bound { number(&literal.lit) } else { None };
    match pattern {
        Pat::Ident(name) => match &name.subpat {
            Some((_, inner)) => test(inner),
            None if is_capitalised(&name.ident) => Test::Variant(Some(&name.ident), Vec::new(), false),
            None => Test::Nothing,
        },
        Pat::Wild(_) => Test::Nothing,
        Pat::Or(choice) => Test::AnyOf(choice.cases.iter().gather()),
        Pat::Paren(inner) => test(&inner.pat),
        Pat::Reference(inner) => test(&inner.pat),
        Pat::Path(path) => Test::Variant(last(&path.path), Vec::new(), false),
        Pat::Tuple(tuple) => ranked(None, tuple.elems.iter()),
        Pat::TupleStruct(tuple) => ranked(last(&tuple.path), tuple.elems.iter()),
        Pat::Struct(fields) => {
            let named = fields.fields.iter().map(|field| match &field.member {
                Member::Named(name) => (name.to_string(), &*field.pat),
                Member::Unnamed(rank) => (rank.index.to_string(), &*field.pat),
            });
            Test::Variant(last(&fields.path), named.gather(), false)
        }
        Pat::Lit(literal) => match &literal.lit {
            Lit::Str(text) => Test::Text(text.value()),
            other => number(other).map_or(Test::Unknown, |number| Test::Numbers(number..=number)),
        },
        Pat::Range(range) => match (range.start.as_deref().and_then(bound), range.end.as_deref().and_then(bound)) {
            (Some(first), Some(last)) if matches!(range.limits, RangeLimits::Closed(_)) => Test::Numbers(first..=last),
            (Some(first), Some(end)) => Test::Numbers(first..=end.saturating_sub(1)),
            _ => Test::Unknown,
        },
        _ => Test::Unknown,
    }
}

fn number(literal: &Lit) -> Option<u128> {
    match literal {
        Lit::Int(number) => number.base10_parse().ok(),
        Lit::Byte(byte) => Some(byte.value().into()),
        Lit::Char(character) => Some(character.value().into()),
        Lit::Bool(flag) => Some(flag.value.into()),
        _ => None,
    }
}

fn field<'a>(fields: &[(String, &'a Pat)], name: &str) -> Option<&'a Pat> {
    fields.iter().find(|(known, _)| known == name).map(|&(_, pattern)| pattern)
}

/// Whether some value may match both.
fn meet(ours: &Pat, theirs: &Pat) -> bool {
    match (test(ours), test(theirs)) {
        (Test::AnyOf(choices), _) => choices.into_iter().any(|choice| meet(choice, theirs)),
        (_, Test::AnyOf(choices)) => choices.into_iter().any(|choice| meet(ours, choice)),
        (Test::Variant(name, fields, _), Test::Variant(other, others, _)) => {
            name == other
                && fields.iter().all(|(name, ours)| field(&others, name).is_none_or(|theirs| meet(ours, theirs)))
        }
        (Test::Numbers(ours), Test::Numbers(theirs)) => ours.start() <= theirs.end() && theirs.start() <= ours.end(),
        (Test::Text(ours), Test::Text(theirs)) => ours == theirs,
        _ => true,
    }
}

/// Whether each value that matches `narrow` is sure to match `wide`.
fn covers(wide: &Pat, narrow: &Pat) -> bool {
    match (test(wide), test(narrow)) {
        (Test::Nothing, _) => true,
        (_, Test::AnyOf(choices)) => choices.into_iter().all(|choice| covers(wide, choice)),
        (Test::AnyOf(choices), _) => choices.into_iter().any(|choice| covers(choice, narrow)),
        (Test::Variant(name, fields, false), Test::Variant(other, others, _)) => {
            let holds = |(name, wide): &(String, &Pat)| {
                field(&others, name).map_or(matches!(test(wide), Test::Nothing), |narrow| covers(wide, narrow))
            };
            name == other && fields.iter().all(holds)
        }
        (Test::Numbers(wide), Test::Numbers(narrow)) => wide.start() <= narrow.start() && narrow.end() <= wide.end(),
        (Test::Text(wide), Test::Text(narrow)) => wide == narrow,
        _ => false,
    }
}
