//! Typed actions: a function for each, and a loop that runs them over a derivation.
//!
//! The loop takes each step after its children, and keeps their values on one stack for each type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rustc_hash::FxHashMap;

use super::items::Names;
use super::{ident, named_lifetimes, span};
use crate::diagnostic::Place;
use crate::ids::{Id, Interner, ids};
use crate::model::{Body, ChildKind, Code, Item, Lig, Name, NodeKind, SymbolId, Tag, TokenKind};

ids! {
    /// One of the types of values, and its stack.
    StackId;
}

/// A rule or tree, as its action sees it.
struct Reduction<'a> {
    /// In the order of the derivation.
    operands: Vec<(Operand, Option<&'a Name>)>,
    action: Option<&'a Code>,
    result: StackId,
    place: Place,
}

#[derive(Clone, Copy)]
enum Operand {
    /// The token at this node, which only an anchor that some entry leaves empty can lack.
    Token {
        node: u32,
        optional: bool,
    },
    Child(StackId),
    /// The tree that may adjoin at this node.
    Adjoined(u32, StackId),
}

/// The distinct types of values. The first is `()`.
struct Stacks {
    spellings: Interner<StackId, String>,
    types: Vec<TokenStream>,
    default: StackId,
}

impl Stacks {
    const UNIT: StackId = StackId(0);

    fn new(default: Option<&Code>) -> Self {
        let mut stacks = Self { spellings: Interner::default(), types: Vec::new(), default: Self::UNIT };
        stacks.add(quote!(()));
        stacks.default = default.map_or(Self::UNIT, |code| stacks.add(named_lifetimes(code)));
        stacks
    }

    fn add(&mut self, tokens: TokenStream) -> StackId {
        let stack = self.spellings.intern(tokens.to_string());
        self.types.extend((stack.index() == self.types.len()).then_some(tokens));
        stack
    }

    /// The stack of each symbol, given those that declare a type.
    fn declare(&mut self, types: &[(SymbolId, Code)]) -> impl Fn(SymbolId) -> StackId + use<> {
        let declared: FxHashMap<_, _> =
            types.iter().map(|(symbol, code)| (*symbol, self.add(named_lifetimes(code)))).collect();
        let default = self.default;
        move |symbol| declared.get(&symbol).copied().unwrap_or(default)
    }

    fn variable(stack: StackId) -> Ident {
        format_ident!("__stack{}", stack.0)
    }
}

/// `evaluate`, `evaluate_best` and `value_of`, if the grammar has a type or an action.
pub(super) fn write(item: &Item, names: &Names) -> TokenStream {
    let mut stacks = Stacks::new(item.header.value_type.as_ref());
    let (reductions, start) = match &item.body {
        Body::Lig(lig) => of_lig(lig, &mut stacks),
        Body::Tag(tag) => of_tag(tag, &mut stacks),
        Body::Automaton(_) => return TokenStream::new(),
    };
    let has_action = reductions.iter().any(|reduction| reduction.action.is_some());
    if !has_action && stacks.types.len() == 1 && item.header.value_type.is_none() {
        return TokenStream::new();
    }
    let (token, element, borrow) = match &item.alphabet.kind {
        TokenKind::Words => (quote!(&'input ::core::primitive::str), None, None),
        TokenKind::Chars => (quote!(::core::primitive::char), None, None),
        TokenKind::Own(code) => {
            let element = named_lifetimes(code);
            (quote!(&'tokens #element), Some(element), Some(quote!(&)))
        }
    };
    let writer = Writer { stacks: &stacks, token: &token, borrow };
    let (functions, arms): (Vec<_>, Vec<_>) =
        reductions.iter().enumerate().map(|(rule, reduction)| writer.rule(rule, reduction)).unzip();
    let (types, variables) = (&stacks.types, stacks.spellings.enumerate().map(|(stack, _)| Stacks::variable(stack)));
    let (value, last) = (&types[start.index()], Stacks::variable(start));
    let tokens = element.as_ref().map_or_else(|| quote!(&[#token]), |element| quote!(&'tokens [#element]));
    let entries = entries(names, value, &token, element.is_some().then_some(&tokens));
    let Names { grammar, runtime, .. } = names;
    quote! {
        #(#functions)*

        #[inline]
        #[track_caller]
        #[allow(unused_mut)]
        fn __evaluate<'input, 'tokens>(__derivation: &#runtime::Derivation, __tokens: #tokens) -> #value {
            #(let mut #variables = __private::Vec::<#types>::new();)*
            for __step in __private::reductions(__derivation, &__DEFINITION, __tokens.len()) {
                match __step.rule().index() {
                    #(#arms)*
                    _ => {}
                }
            }
            __private::present(#last.pop())
        }

        impl #grammar {
            #entries
        }
    }
}

fn of_lig<'a>(lig: &'a Lig, stacks: &mut Stacks) -> (Vec<Reduction<'a>>, StackId) {
    let stack = stacks.declare(&lig.types);
    let reductions = lig.rules.iter().map(|rule| {
        let operands = rule.right.iter().zip(1..).map(|(child, node)| {
            let operand = match &child.kind {
                ChildKind::Terminal(_) => Operand::Token { node, optional: false },
                ChildKind::Nonterminal(indexed) => Operand::Child(stack(indexed.symbol)),
            };
            (operand, child.binding.as_ref())
        });
        Reduction {
            operands: operands.collect(),
            action: rule.action.as_ref(),
            result: stack(rule.left.symbol),
            place: rule.place,
        }
    });
    (reductions.collect(), stack(lig.start))
}

fn of_tag<'a>(tag: &'a Tag, stacks: &mut Stacks) -> (Vec<Reduction<'a>>, StackId) {
    let (initial, auxiliary) = (stacks.declare(&tag.initial_types), stacks.declare(&tag.auxiliary_types));
    let reductions = tag.trees.enumerate().map(|(id, tree)| {
        let variants = tag.variants.split_at(tag.variants.partition_point(|variant| variant.tree < id)).1;
        let variants = variants.iter().take_while(|variant| variant.tree == id);
        let mut optional_anchors = (0..).map(|rank| variants.clone().any(|variant| variant.anchors[rank].is_none()));
        let mut operands = Vec::new();
        for (id, node) in tree.nodes.enumerate() {
            if let (Some(adjunction), Some(label)) = (&node.adjunction, node.kind.label()) {
                operands.push((Operand::Adjoined(id.0, auxiliary(label)), adjunction.binding.as_ref()));
            }
            let operand = match node.kind {
                NodeKind::Substitution(label) => Operand::Child(initial(label)),
                NodeKind::Terminal(_) => Operand::Token { node: id.0, optional: false },
                NodeKind::Anchor(_) => Operand::Token { node: id.0, optional: optional_anchors.next() == Some(true) },
                NodeKind::Inner(_) | NodeKind::Foot(_) | NodeKind::Empty => continue,
            };
            operands.push((operand, node.binding.as_ref()));
        }
        let root = tag.root_label(id);
        let result = if tree.foot.is_some() { auxiliary(root) } else { initial(root) };
        Reduction { operands, action: tree.action.as_ref(), result, place: tree.name.place }
    });
    (reductions.collect(), initial(tag.start))
}

struct Writer<'a> {
    stacks: &'a Stacks,
    /// The type of a bound token, and the `&` that makes one from an element of `__tokens`, if it needs that.
    token: &'a TokenStream,
    borrow: Option<TokenStream>,
}

impl Writer<'_> {
    /// The function that holds a rule's action, and the arm of the `match` that calls it.
    fn rule(&self, rule: usize, reduction: &Reduction<'_>) -> (TokenStream, TokenStream) {
        let here = span(reduction.place);
        let children =
            reduction.operands.iter().enumerate().filter(|(_, (operand, _))| matches!(operand, Operand::Child(_)));
        let passed_through = match children.map(|(rank, _)| rank).collect::<Vec<_>>()[..] {
            [only] if reduction.action.is_none() && reduction.result != Stacks::UNIT => Some(only),
            _ => None,
        };
        let only_child = Ident::new("__child", here);
        let body = match (reduction.action, passed_through) {
            (Some(action), _) => action.tokens.clone(),
            (None, Some(_)) => quote!(#only_child),
            (None, None) => quote_spanned!(here=> ()),
        };

        let (mut parameters, mut arguments, mut fetches) = (Vec::new(), Vec::new(), Vec::new());
        for (rank, &(operand, binding)) in reduction.operands.iter().enumerate().rev() {
            let (r#type, fetch) = self.operand(operand);
            let name = if passed_through == Some(rank) { Some(only_child.clone()) } else { binding.map(ident) };
            if let Some(name) = name {
                let argument = format_ident!("__operand{rank}");
                parameters.push(quote!(#name: #r#type));
                fetches.push(quote!(let #argument = #fetch;));
                arguments.push(argument);
            } else if !matches!(operand, Operand::Token { .. }) {
                fetches.push(quote!(let _ = #fetch;));
            }
        }
        let function = format_ident!("__action{rule}");
        let (result, stack) = (&self.stacks.types[reduction.result.index()], Stacks::variable(reduction.result));
        let declaration = quote! {
            #[inline]
            #[allow(unused_braces)]
            fn #function<'input, 'tokens>(#(#parameters,)* _: ::core::marker::PhantomData<&'tokens &'input ()>) -> #result {
                #body
            }
        };
        let call = quote!(#function(#(#arguments,)* ::core::marker::PhantomData));
        (declaration, quote!(#rule => { #(#fetches)* #stack.push(#call); }))
    }

    /// The type of an operand, and the expression that fetches it.
    fn operand(&self, operand: Operand) -> (TokenStream, TokenStream) {
        let optional = |r#type: &TokenStream| quote!(::core::option::Option<#r#type>);
        match operand {
            Operand::Token { node, optional: may_lack } => {
                let borrow = &self.borrow;
                let token = quote!(__private::token_at(__step, #node).map(|__position| #borrow __tokens[__position]));
                if may_lack {
                    (optional(self.token), token)
                } else {
                    (self.token.clone(), quote!(__private::present(#token)))
                }
            }
            Operand::Child(stack) => {
                let variable = Stacks::variable(stack);
                (self.stacks.types[stack.index()].clone(), quote!(__private::present(#variable.pop())))
            }
            Operand::Adjoined(node, stack) => {
                let variable = Stacks::variable(stack);
                let fetch = quote!(__private::adjoins_at(__step, #node).then(|| __private::present(#variable.pop())));
                (optional(&self.stacks.types[stack.index()]), fetch)
            }
        }
    }
}

/// The public functions. `slice` is the type of the input if the tokens are the user's own.
fn entries(names: &Names, value: &TokenStream, token: &TokenStream, slice: Option<&TokenStream>) -> TokenStream {
    let runtime = &names.runtime;
    let (generics, input, tokens) = match slice {
        Some(slice) => (quote!(<'input, 'tokens>), slice.clone(), quote!(input)),
        None => (
            quote!(<'input, InputMarker>),
            quote!(impl #runtime::Input<Self, InputMarker> + #runtime::Reread<#token, InputMarker>),
            quote!(&#runtime::Reread::reread(input)),
        ),
    };
    let result = quote!(::core::result::Result<#value, #runtime::Error>);
    let forest = quote!(Self::parse(::core::clone::Clone::clone(&input))?);
    quote! {
        /// The value of the input's one derivation.
        ///
        /// # Errors
        /// If the input is rejected or ambiguous. No action has then run.
        #[inline]
        pub fn evaluate #generics(input: #input) -> #result {
            ::core::result::Result::Ok(Self::value_of(&__private::only_steps(&#forest)?, input))
        }

        /// The value of the input's derivation of greatest weight.
        ///
        /// # Errors
        /// If the input is rejected, or no derivation is the best. No action has then run.
        #[inline]
        pub fn evaluate_best #generics(input: #input) -> #result {
            let __best = __private::best_steps(Self::parser(), ::core::clone::Clone::clone(&input))?;
            ::core::result::Result::Ok(Self::value_of(&__best, input))
        }

        /// Runs the actions of a derivation of the input, each after those of its children, from left to right.
        ///
        /// # Panics
        /// If the derivation is of another grammar, or of an input of another length.
        #[inline]
        #[track_caller]
        pub fn value_of #generics(derivation: &#runtime::Derivation, input: #input) -> #value {
            __evaluate(derivation, #tokens)
        }
    }
}
