//! The functions through which users run a grammar's actions.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::items::Names;
use super::named_lifetimes;
use crate::model::TokenKind;

/// What a grammar's actions take and give.
pub(super) struct Signature<'a> {
    pub(super) kind: &'a TokenKind,
    /// The type of a named token.
    pub(super) token: TokenStream,
    pub(super) value: TokenStream,
    pub(super) context: Option<TokenStream>,
    /// Whether some rule has `$(...)`.
    pub(super) needs_text: bool,
    pub(super) may_fail: bool,
}

/// What stands for the input in some item, and the parameters that this needs.
struct Declared {
    generics: TokenStream,
    r#type: TokenStream,
}

/// How the input is declared, and how actions get at it.
struct Input {
    in_function: Declared,
    in_trait: Declared,
    bounds: Option<TokenStream>,
    /// The type of `__tokens`.
    tokens: TokenStream,
    /// `__tokens` and `__text`, made from `__input`.
    arguments: TokenStream,
    /// The methods of `Evaluates` by which the user's own tokens are read in place.
    in_place: Option<TokenStream>,
}

impl Input {
    fn own_tokens(element: &TokenStream, runtime: &TokenStream) -> Self {
        let (tokens, bound) = (quote!(&'tokens [#element]), as_ref(&quote!([#element])));
        let (slice, primitive) = (quote!(::core::convert::AsRef::as_ref(*__input)), quote!(::core::primitive));
        let in_place = quote! {
            #[inline]
            fn own_tokens(__input: &&'tokens __Slice) -> ::core::option::Option<#primitive::usize> {
                ::core::option::Option::Some(#slice.len())
            }

            #[inline]
            fn classify_at(
                __input: &&'tokens __Slice,
                __position: #primitive::usize,
                __lexemes: &mut __private::Vec<#primitive::u32>,
            ) -> #primitive::u64 {
                <Self as #runtime::Reads<#element>>::classify(&#slice[__position], __lexemes)
            }
        };
        Self {
            in_function: Declared { generics: quote!('input, 'tokens), r#type: tokens.clone() },
            in_trait: Declared { generics: quote!('input, 'tokens, __Slice: #bound), r#type: quote!(&'tokens __Slice) },
            bounds: Some(quote!(where #element: 'tokens)),
            tokens,
            arguments: quote!(::core::convert::AsRef::as_ref(__input), ""),
            in_place: Some(in_place),
        }
    }

    /// A text that values may borrow from.
    fn text(token: &TokenStream, runtime: &TokenStream) -> Self {
        let (bound, text) = (as_ref(&quote!(::core::primitive::str)), quote!(::core::convert::AsRef::as_ref(__input)));
        Self {
            in_function: Declared { generics: quote!('input), r#type: quote!(&'input (impl #bound)) },
            in_trait: Declared { generics: quote!('input, __Text: #bound), r#type: quote!(&'input __Text) },
            bounds: None,
            tokens: quote!(__private::Words<#token>),
            arguments: quote!(#runtime::Reread::<#token, _>::reread(__input), #text),
            in_place: None,
        }
    }

    /// A text, or split tokens.
    fn any(token: &TokenStream, runtime: &TokenStream) -> Self {
        let reread = quote!(#runtime::Reread);
        Self {
            in_function: Declared {
                generics: quote!('input, InputMarker),
                r#type: quote!(impl #runtime::Input<Self, InputMarker> + #reread<#token, InputMarker>),
            },
            in_trait: Declared { generics: quote!('input, __Any: #reread<#token, __Marker>), r#type: quote!(__Any) },
            bounds: None,
            tokens: quote!(__private::Words<#token>),
            arguments: quote!(#reread::reread(__input), ""),
            in_place: None,
        }
    }
}

fn as_ref(target: &TokenStream) -> TokenStream {
    quote!(::core::convert::AsRef<#target> + ?::core::marker::Sized)
}

/// `body` finds the value from `__replay`, `__tokens`, `__text` and `__context`.
pub(super) fn write(names: &Names, signature: &Signature, body: &TokenStream) -> TokenStream {
    let Names { grammar, runtime, .. } = names;
    let Signature { value, token, .. } = signature;
    let input = match signature.kind {
        TokenKind::Own(element) => Input::own_tokens(&named_lifetimes(element), runtime),
        _ if signature.needs_text => Input::text(token, runtime),
        _ => Input::any(token, runtime),
    };
    let Input { in_trait: Declared { generics, r#type }, bounds, tokens, arguments, in_place, .. } = &input;
    let context = signature.context.clone().unwrap_or_else(|| quote!(()));
    let result = quote!(::core::result::Result<#value, #runtime::Error>);
    let entries = entries(runtime, signature, &input);
    quote! {
        #[inline]
        #[allow(unused_braces, unused_mut)]
        fn __evaluate<'input, 'tokens>(
            mut __replay: __private::Replay<'_>,
            __tokens: #tokens,
            __text: &'input ::core::primitive::str,
            __context: &mut #context,
        ) -> #result {
            #body
        }

        impl<#generics, __Marker> #runtime::Evaluates<#r#type, __Marker, #value, #context> for #grammar #bounds {
            #[inline]
            fn recipes() -> &'static __private::Recipes {
                &__RECIPES
            }

            #[inline]
            fn run(__replay: __private::Replay<'_>, __input: #r#type, __context: &mut #context) -> #result {
                __evaluate(__replay, #arguments, __context)
            }

            #in_place
        }

        impl #grammar {
            #entries
        }
    }
}

fn entries(runtime: &TokenStream, signature: &Signature, input: &Input) -> TokenStream {
    let Input { in_function: Declared { generics, r#type }, .. } = input;
    let value = &signature.value;
    let (suffix, parameter, argument) = match &signature.context {
        Some(context) => ("_with", Some(quote!(, context: &mut #context)), quote!(context)),
        None => ("", None, quote!(&mut ())),
    };
    let [evaluate, evaluate_best, value_of] =
        ["evaluate", "evaluate_best", "value_of"].map(|name| format_ident!("{name}{suffix}"));
    let result = quote!(::core::result::Result<#value, #runtime::Error>);
    let run = quote!(__private::value_of::<Self, _, _, _, _>(&__DEFINITION, derivation, input, #argument));
    let (chosen, run, errors) = match signature.may_fail {
        true => (&result, run, Some(quote!(#[doc = ""] #[doc = " # Errors"] #[doc = " If an action fails."]))),
        false => (value, quote!(__private::present(#run.ok())), None),
    };
    quote! {
        /// The value of the input's one derivation.
        ///
        /// # Errors
        /// If the input is rejected or ambiguous, and then no action has run; or if an action fails.
        #[inline]
        pub fn #evaluate<#generics>(input: #r#type #parameter) -> #result {
            Self::parser().evaluate_with(input, #argument)
        }

        /// The value of the input's derivation of greatest weight.
        ///
        /// # Errors
        /// If the input is rejected or no derivation is the best, and then no action has run; or if an action fails.
        #[inline]
        pub fn #evaluate_best<#generics>(input: #r#type #parameter) -> #result {
            Self::parser().evaluate_best_with(input, #argument)
        }

        /// Runs the actions of a derivation of the input, each after those of its children, from left to right.
        #errors
        ///
        /// # Panics
        /// If the derivation is of another grammar, or of another input.
        #[inline]
        #[track_caller]
        pub fn #value_of<#generics>(derivation: &#runtime::Derivation, input: #r#type #parameter) -> #chosen {
            #run
        }
    }
}
