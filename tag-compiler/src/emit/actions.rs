//! Typed actions, and a loop that runs them over a record.
//!
//! The loop takes each step after its children, and keeps their values on one stack for each type but `()`. The stack of
//! a list's type holds only where the elements of each list start.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::evaluate::{self, Signature};
use super::items::Names;
use super::recipes::{Step, StepId, Values};
use super::{ident, named_lifetimes, number, span};
use crate::collections::{Gather, Order};
use crate::model::{
    Action, Builtin, Context, Interest, Item, Outcome, Pattern, Reduction, Source, TokenKind, Type, TypeId, Types,
};

/// `evaluate` and its kin.
pub(super) fn write(item: &Item, values: &Values, names: &Names) -> TokenStream {
    let (header, types) = (&item.header, &values.types);
    let writer = Writer { values, types, kind: &item.alphabet.kind, context: header.context.as_ref() };
    let stacks = types.all.enumerate().map(|(id, _)| writer.stacks(id));
    let mut steps: Vec<_> = values.steps.enumerate().gather();
    steps.order_by(|(_, step)| step.reduction);
    let arms = steps.into_iter().map(|(id, step)| writer.arm(id, step));
    let last = writer.pop(values.start);
    let body = quote! {
        #(#stacks)*
        while let ::core::option::Option::Some(__step) = __replay.step() {
            match __step {
                #(#arms)*
                _ => {}
            }
        }
        ::core::result::Result::Ok(#last)
    };
    let outcomes = || values.reductions.iter().map(|reduction| &reduction.outcome);
    let signature = Signature {
        kind: &item.alphabet.kind,
        token: writer.r#type(Types::TOKEN),
        value: writer.r#type(values.start),
        context: header.context.as_ref().map(|context| named_lifetimes(&context.code)),
        needs_text: outcomes().any(|outcome| matches!(outcome, Outcome::Builtin(Builtin::Text))),
        may_fail: item.header.may_fail,
    };
    [values.tables(), evaluate::write(names, &signature, &body)].into_iter().gather()
}

fn stack(id: TypeId) -> Ident {
    format_ident!("__stack{}", id.0)
}

struct Writer<'a> {
    values: &'a Values,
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

    /// For a list's type: the stack of its elements, and their type.
    fn elements(&self, id: TypeId) -> Option<(Ident, TypeId)> {
        let Type::List(element) = self.types.all[id] else { return None };
        Some((
            if self.values.shares_stack(element) { stack(element) } else { format_ident!("__elements{}", id.0) },
            element,
        ))
    }

    fn stacks(&self, id: TypeId) -> TokenStream {
        let declare = |name: Ident, r#type: TokenStream| quote!(let mut #name = __private::Vec::<#r#type>::new(););
        match self.elements(id) {
            Some((elements, element)) => {
                let own = (!self.values.shares_stack(element)).then(|| declare(elements, self.r#type(element)));
                own.into_iter().chain([declare(stack(id), quote!(::core::primitive::usize))]).gather()
            }
            None if id == Types::UNIT => TokenStream::new(),
            None => declare(stack(id), self.r#type(id)),
        }
    }

    fn pop(&self, id: TypeId) -> TokenStream {
        let stack = stack(id);
        match self.elements(id) {
            Some((elements, _)) => quote!(__private::list(&mut #stack, &mut #elements)),
            None if id == Types::UNIT => quote!(()),
            None => quote!(__private::present(#stack.pop())),
        }
    }

    /// The arm of the `match` for one step.
    fn arm(&self, id: StepId, step: &Step) -> TokenStream {
        let Reduction { operands, place, .. } = &self.values.reductions[step.reduction];
        // With the span of the rule, so that the Rust compiler blames that for a wrong type.
        let name = |rank: usize| format_ident!("__operand{rank}", span = span(*place));
        let (number, value) = (number(id.0), self.value(step, name));
        let fetched = || self.values.fetched(step).map(|rank| (name(rank), operands[rank].source));
        if step.is_run {
            let character = fetched().map(|(name, _)| name);
            return quote! {
                #number => {
                    let (__start, __end) = (__replay.offset(), __replay.offset());
                    for #(#character)* in __replay.chars(__start, __end) { #value }
                }
            };
        }
        let asked = fetched().filter_map(|(name, source)| self.ask(source).map(|asked| quote!(let #name = #asked;)));
        let span = self
            .values
            .wants_span(step)
            .then(|| quote!(let (__start, __end) = (__replay.offset(), __replay.offset());));
        let popped = fetched().rev().filter_map(|(name, source)| {
            let value = self.pop(source.child_type()?);
            Some(if let Source::Adjoined { .. } = source {
                quote!(let #name = #name.then(|| #value);)
            } else {
                quote!(let #name = #value;)
            })
        });
        quote!(#number => { #(#asked)* #span #(#popped)* #value })
    }

    /// Statements that make a step's value from its operands, and put it on its stack.
    fn value(&self, step: &Step, name: impl Fn(usize) -> Ident + Copy) -> TokenStream {
        let reduction @ Reduction { operands, outcome, result, place } = &self.values.reductions[step.reduction];
        let (last, r#type, stack) = (name(operands.len().saturating_sub(1)), self.r#type(*result), stack(*result));
        let elements = self.elements(*result).map(|(elements, _)| elements);
        let implied = |value: TokenStream| quote_spanned!(span(*place)=> __private::implied::<#r#type, _>(#value));
        let value = match *outcome {
            Outcome::Action(ref action) => self.action(action, reduction, name),
            Outcome::Builtin(_) if !step.keeps => return TokenStream::new(),
            Outcome::Builtin(Builtin::Unit) => implied(quote_spanned!(span(*place)=> ())),
            Outcome::Builtin(Builtin::Operand(rank)) => {
                let name = name(rank);
                let is_tokens = operands[rank].source.child_type().map(|value| self.types.interest(value))
                    == Some(Interest::Tokens);
                let has_siblings = operands.iter().filter(|each| matches!(each.source, Source::Child(_))).count() > 1;
                match self.types.all[*result] {
                    Type::List(_) => return quote!(#stack.push(#elements.len()); #elements.append(&mut { #name });),
                    Type::Declared(_) if is_tokens => implied(quote!(#name)),
                    Type::Declared(_) if has_siblings => quote!({
                        #[allow(unused_imports)]
                        use __private::PassOn as _;
                        __private::Wanted::<#r#type>(::core::marker::PhantomData).of(#name)
                    }),
                    _ => quote!(#name),
                }
            }
            Outcome::Builtin(Builtin::Text) => match self.kind {
                TokenKind::Own(_) => quote!(&__tokens[__start..__end]),
                TokenKind::Chars => quote!(&__text[__start..__end]),
                TokenKind::Words => quote!(__text[__start..__end].trim_end()),
            },
            Outcome::Builtin(Builtin::Optional) if operands.is_empty() => quote!(::core::option::Option::None),
            Outcome::Builtin(Builtin::Optional) => quote!(::core::option::Option::Some(#last)),
            Outcome::Builtin(Builtin::List) if operands.is_empty() => return quote!(#stack.push(#elements.len());),
            Outcome::Builtin(Builtin::List) => return quote!(#stack.push(#elements.len()); #elements.push(#last);),
            Outcome::Builtin(Builtin::Append) => return quote!(#elements.push(#last);),
        };
        let keep = step.keeps.then(|| quote!(#stack.push(__value);));
        quote!(let __value: #r#type = #value; #keep)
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
            quote!(__replay.#check(__start, __end, #call)?)
        } else {
            call(r#type)
        }
    }

    /// Reads from the record what an operand [wants](Values::want).
    fn ask(&self, source: Source) -> Option<TokenStream> {
        let token = match self.kind {
            TokenKind::Chars => quote!(__replay.char(__offset)),
            TokenKind::Words => quote!(__tokens.at(__offset)),
            TokenKind::Own(_) => quote!(&__tokens[__offset]),
        };
        Some(match source {
            Source::Token { optional: true, .. } => quote!(__replay.anchor().map(|__offset| #token)),
            Source::Token { .. } => quote!({ let __offset = __replay.offset(); #token }),
            Source::Position { .. } => quote!(__replay.offset()),
            Source::Adjoined { .. } => quote!(__replay.adjoins()),
            Source::Child(_) => return None,
        })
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
