//! Typed actions, and a loop that runs them over a derivation.
//!
//! The loop takes each step after its children, and keeps their values on one stack for each type but `()`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::evaluate::{self, Signature};
use super::items::Names;
use super::{ident, named_lifetimes, span};
use crate::model::{
    Action, Body, Builtin, Context, Interest, Item, NodeKind, Operand, Outcome, Pattern, Reduction, Source, Tag,
    TokenKind, Type, TypeId, Types,
};

/// `evaluate` and its kin, if the grammar has a type or an action.
pub(super) fn write(item: &Item, names: &Names) -> TokenStream {
    let header = &item.header;
    // Each comes with its number, and after those whose type it needs to have inferred.
    let (reductions, types, start, has_types): (Vec<_>, _, _, _) = match &item.body {
        Body::Lig(lig) => {
            let helpers = lig.helpers.enumerate().map(|(id, reduction)| (lig.helper_number(id), reduction.clone()));
            let written = lig.written.iter().map(|written| written.reduction.clone()).enumerate();
            (helpers.chain(written).collect(), lig.types.clone(), lig.value, !lig.types.code.is_empty())
        }
        Body::Tag(tag) => {
            let mut types = Types::new();
            let (reductions, start) = of_tag(tag, item, &mut types);
            let has_types = !types.code.is_empty();
            (reductions.into_iter().enumerate().collect(), types, start, has_types)
        }
        Body::Automaton(_) => return TokenStream::new(),
    };
    let actions = || reductions.iter().filter_map(|(_, reduction)| reduction.action());
    if actions().next().is_none() && !has_types && header.value_type.is_none() && header.context.is_none() {
        return TokenStream::new();
    }
    let is_text = |reduction: &Reduction| matches!(reduction.outcome, Outcome::Builtin(Builtin::Text));
    let texts: Vec<_> =
        reductions.iter().filter(|(_, reduction)| is_text(reduction)).map(|(number, _)| number).collect();

    let writer = Writer { types: &types, kind: &item.alphabet.kind, context: header.context.as_ref() };
    let stacks = types.all.enumerate().filter(|&(id, _)| id != Types::UNIT).map(|(id, _)| {
        let (stack, r#type) = (stack(id), writer.r#type(id));
        quote!(#[allow(unused_mut)] let mut #stack = __private::Vec::<#r#type>::new();)
    });
    let arms = reductions.iter().filter_map(|(number, reduction)| writer.arm(*number, reduction));
    let last = pop(start);
    let body = quote! {
        #(#stacks)*
        while let ::core::option::Option::Some(__number) = __walk.next(&[#(#texts),*]) {
            match __number {
                #(#arms)*
                _ => {}
            }
        }
        ::core::result::Result::Ok(#last)
    };
    let signature = Signature {
        kind: &item.alphabet.kind,
        token: writer.r#type(Types::TOKEN),
        value: writer.r#type(start),
        context: header.context.as_ref().map(|context| named_lifetimes(&context.code)),
        needs_text: !texts.is_empty(),
        may_fail: actions().any(|action| action.may_fail),
    };
    evaluate::write(names, &signature, &body)
}

fn of_tag(tag: &Tag, item: &Item, types: &mut Types) -> (Vec<Reduction>, TypeId) {
    let [initial, auxiliary] = [&tag.initial_types, &tag.auxiliary_types]
        .map(|declared| types.declare(item.header.value_type.as_ref(), declared));
    // The anchors, by their rank, that some entry leaves empty in a tree or in one of its copies.
    let empty_anchors = tag.variants.iter().flat_map(|variant| {
        let tree = tag.trees[variant.tree].copy_of.unwrap_or(variant.tree);
        variant.anchors.iter().enumerate().filter(|(_, word)| word.is_none()).map(move |(rank, _)| (tree, rank))
    });
    let empty_anchors: rustc_hash::FxHashSet<_> = empty_anchors.collect();
    let reductions = tag.written_trees().map(|(id, tree)| {
        let mut optional_anchors = (0..).map(|rank| empty_anchors.contains(&(id, rank)));
        let mut operands = Vec::new();
        for (id, node) in tree.nodes.enumerate() {
            if let (Some(adjunction), Some(label)) = (&node.adjunction, node.kind.label()) {
                let source = Source::Adjoined { node: id.0, value: auxiliary.of(label) };
                operands.push(Operand { binding: adjunction.binding.clone(), ..source.into() });
            }
            let source = match node.kind {
                NodeKind::Substitution(label) => Source::Child(initial.of(label)),
                NodeKind::Terminal(_) => Source::Token { node: id.0, optional: false },
                NodeKind::Anchor(_) => Source::Token { node: id.0, optional: optional_anchors.next() == Some(true) },
                NodeKind::Inner(_) | NodeKind::Foot(_) | NodeKind::Empty => continue,
            };
            operands.push(Operand { source, binding: node.binding.clone(), fields: node.fields.clone() });
        }
        let result = if tree.foot.is_some() { &auxiliary } else { &initial }.of(tag.root_label(id));
        Reduction::new(operands, tree.action.as_ref(), result, tree.name.place, types)
    });
    (reductions.collect(), initial.of(tag.start))
}

fn stack(id: TypeId) -> Ident {
    format_ident!("__stack{}", id.0)
}

fn pop(id: TypeId) -> TokenStream {
    let stack = stack(id);
    if id == Types::UNIT { quote!(()) } else { quote!(__private::present(#stack.pop())) }
}

struct Writer<'a> {
    types: &'a Types,
    kind: &'a TokenKind,
    context: Option<&'a Context>,
}

impl Writer<'_> {
    fn r#type(&self, id: TypeId) -> TokenStream {
        match (&self.types.all[id], self.kind) {
            (Type::Unit, _) => quote!(()),
            (Type::Declared(_), _) => named_lifetimes(&self.types.code[&id]),
            (Type::Token, TokenKind::Chars) => quote!(::core::primitive::char),
            (Type::Token | Type::Text, TokenKind::Own(token)) => {
                let token = named_lifetimes(token);
                if id == Types::TOKEN { quote!(&'tokens #token) } else { quote!(&'tokens [#token]) }
            }
            (Type::Token | Type::Text, _) => quote!(&'input ::core::primitive::str),
            (Type::Position, _) => quote!(::core::primitive::usize),
            (&Type::Optional(inner), _) => {
                let inner = self.r#type(inner);
                quote!(::core::option::Option<#inner>)
            }
            (&Type::List(inner), _) => {
                let inner = self.r#type(inner);
                quote!(__private::Vec<#inner>)
            }
            (Type::Inferred(_), _) => quote!(_),
        }
    }

    /// The arm of the `match` for one reduction, unless it has nothing to do.
    fn arm(&self, number: usize, reduction: &Reduction) -> Option<TokenStream> {
        let Reduction { operands, outcome, result, place } = reduction;
        // With the span of the rule, so that the Rust compiler blames that for a wrong type.
        let name = |rank: usize| format_ident!("__operand{rank}", span = span(*place));
        let is_used = |rank: usize| match outcome {
            Outcome::Action(_) => operands[rank].binding.is_some() || operands[rank].fields.is_some(),
            Outcome::Builtin(Builtin::Unit | Builtin::Text) => false,
            Outcome::Builtin(Builtin::Operand(only)) => rank == *only,
            Outcome::Builtin(Builtin::Optional | Builtin::List | Builtin::Append) => {
                rank == 0 || rank + 1 == operands.len()
            }
        };
        let fetches = operands.iter().enumerate().rev().filter_map(|(rank, operand)| {
            let (name, fetch) = (name(rank), self.fetch(operand.source));
            let is_stacked = operand.source.child_type().is_some_and(|value| value != Types::UNIT);
            if is_used(rank) { Some(quote!(let #name = #fetch;)) } else { is_stacked.then(|| quote!(let _ = #fetch;)) }
        });
        let fetches: Vec<_> = fetches.collect();
        let (first, last, r#type) = (name(0), name(operands.len().saturating_sub(1)), self.r#type(*result));
        let implied = |value: TokenStream| quote_spanned!(span(*place)=> __private::implied::<#r#type, _>(#value));
        let value = match *outcome {
            Outcome::Action(ref action) => self.action(action, reduction, name),
            Outcome::Builtin(Builtin::Unit) if *result == Types::UNIT && fetches.is_empty() => return None,
            Outcome::Builtin(Builtin::Unit) => implied(quote_spanned!(span(*place)=> ())),
            Outcome::Builtin(Builtin::Operand(rank)) => {
                let name = name(rank);
                let is_tokens = operands[rank].source.child_type().map(|value| self.types.interest(value))
                    == Some(Interest::Tokens);
                let has_siblings = operands.iter().filter(|each| matches!(each.source, Source::Child(_))).count() > 1;
                match self.types.all[*result] {
                    Type::Declared(_) if is_tokens => implied(quote!(#name)),
                    Type::Declared(_) if has_siblings => quote!({
                        #[allow(unused_imports)]
                        use __private::PassOn as _;
                        __private::Wanted::<#r#type>(::core::marker::PhantomData).of(#name)
                    }),
                    _ => quote!(#name),
                }
            }
            Outcome::Builtin(Builtin::Text) if matches!(self.kind, TokenKind::Own(_)) => {
                quote!(&__tokens[__walk.span()])
            }
            Outcome::Builtin(Builtin::Text) => quote!(&__text[__walk.bytes()]),
            Outcome::Builtin(Builtin::Optional) if operands.is_empty() => quote!(::core::option::Option::None),
            Outcome::Builtin(Builtin::Optional) => quote!(::core::option::Option::Some(#first)),
            Outcome::Builtin(Builtin::List) if operands.is_empty() => quote!(__private::Vec::new()),
            Outcome::Builtin(Builtin::List) => quote!(__private::append(__private::Vec::new(), #first)),
            Outcome::Builtin(Builtin::Append) => quote!(__private::append(#first, #last)),
        };
        let (number, stack) = (Literal::usize_unsuffixed(number), stack(*result));
        let keep = (*result != Types::UNIT).then(|| quote!(#stack.push(__value);));
        Some(quote!(#number => { #(#fetches)* let __value: #r#type = #value; #keep }))
    }

    /// The user's code stands in a closure, so that `return` and `?` end only it.
    fn action(&self, action: &Action, reduction: &Reduction, name: impl Fn(usize) -> Ident) -> TokenStream {
        let operands = || reduction.operands.iter().enumerate().map(|(rank, operand)| (name(rank), operand));
        let fields = operands().filter_map(|(name, operand)| Some(bind_fields(operand.fields.as_ref()?, &name)));
        let bindings = operands().filter_map(|(name, operand)| {
            let pattern = &operand.binding.as_ref()?.pattern.tokens;
            Some(quote!(let #pattern = #name;))
        });
        let context = self.context.map(|context| ident(&context.name));
        let context = context.map(|name| quote!(#[allow(unused_variables)] let #name = &mut *__context;));
        let (code, r#type) = (&action.code.tokens, self.r#type(reduction.result));
        let call =
            |r#type: TokenStream| quote!(__private::call(|| -> #r#type { #context #(#fields)* #(#bindings)* #code }));
        if action.may_fail {
            let (call, check) =
                (call(quote!(::core::result::Result<#r#type, _>)), Ident::new("check", span(reduction.place)));
            quote!(__walk.#check(#call)?)
        } else {
            call(r#type)
        }
    }

    fn fetch(&self, source: Source) -> TokenStream {
        match source {
            Source::Token { node, optional } => {
                let borrow = matches!(self.kind, TokenKind::Own(_)).then(|| quote!(&));
                let token = quote!(__walk.token(#node).map(|__position| #borrow __tokens[__position]));
                if optional { token } else { quote!(__private::present(#token)) }
            }
            Source::Child(value) => pop(value),
            Source::Adjoined { node, value } => {
                let value = pop(value);
                quote!(__walk.adjoins(#node).then(|| #value))
            }
            Source::Position { node } => quote!(__walk.offset(#node)),
        }
    }
}

/// Brings into scope the names in the pattern as which a token was read.
fn bind_fields(pattern: &Pattern, token: &Ident) -> TokenStream {
    let choices = pattern.choices.iter().map(|choice| &choice.tokens);
    let value = if pattern.borrows() { quote!(#token) } else { quote!(*#token) };
    quote! {
        #[allow(irrefutable_let_patterns, unreachable_patterns, unused_mut, unused_parens, unused_variables)]
        let (#(#choices)|*) = #value else { __private::mismatched() };
    }
}
