//! What stands in for a parser after an error.

use proc_macro2::TokenStream;
use quote::quote;
use tag_runtime::__private::Strings;

use super::items::Names;
use super::{named_lifetimes, rule_enum};
use crate::model::Header;

/// The items of a grammar that has errors, so that code which calls them has none of its own. They take any input.
pub(crate) fn stub(header: &Header, rules: &Strings) -> TokenStream {
    let names = Names::new(header);
    let Names { grammar, rule_enum, runtime, .. } = &names;
    let (parameters, value) = match &header.value_type {
        Some(declared) => (quote!('input, 'tokens), named_lifetimes(declared)),
        None => (quote!(Value), quote!(Value)),
    };
    let generics = quote!(<#parameters>);
    let (any, result, error) =
        (quote!(impl ::core::marker::Sized), quote!(::core::result::Result), quote!(#runtime::Error));
    let chosen = if header.may_fail { quote!(#result<#value, #error>) } else { value.clone() };
    let functions = [
        quote!(recognize(_: #any) -> #result<(), #error>),
        quote!(parse(_: #any) -> #result<#runtime::Forest, #error>),
        quote!(best(_: #any) -> #result<#runtime::Derivation, #error>),
        quote!(parser() -> #runtime::Parser<Self>),
        quote!(incremental() -> #result<#runtime::Incremental<Self>, #error>),
        quote!(rule(_: #any) -> #rule_enum),
        quote!(evaluate #generics(_: #any) -> #result<#value, #error>),
        quote!(evaluate_best #generics(_: #any) -> #result<#value, #error>),
        quote!(value_of #generics(_: &#runtime::Derivation, _: #any) -> #chosen),
        quote!(evaluate_with #generics(_: #any, _: #any) -> #result<#value, #error>),
        quote!(evaluate_best_with #generics(_: #any, _: #any) -> #result<#value, #error>),
        quote!(value_of_with #generics(_: &#runtime::Derivation, _: #any, _: #any) -> #chosen),
    ];
    let hidden = quote! {
        impl #runtime::Grammar for #grammar {
            fn program(&self) -> __private::Program { loop {} }
        }

        impl #runtime::ReadsText for #grammar {}

        impl<__Token> #runtime::Reads<__Token> for #grammar {
            fn classify(_: &__Token, _: &mut __private::Vec<::core::primitive::u32>) -> ::core::primitive::u64 { loop {} }
        }

        impl<#parameters, __Input, __Marker, __Context: ?::core::marker::Sized>
            #runtime::Evaluates<__Input, __Marker, #value, __Context> for #grammar
        {
            fn recipes() -> &'static __private::Recipes { loop {} }
            fn run(_: __private::Replay<'_>, _: __Input, _: &mut __Context) -> #result<#value, #error> { loop {} }
        }

        #[allow(missing_docs)]
        impl #grammar {
            #(pub fn #functions { loop {} })*
        }
    };
    names.assemble(&rule_enum::write(rules, &names).0, &hidden)
}
