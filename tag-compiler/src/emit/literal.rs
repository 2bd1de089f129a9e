//! Tables as constant expressions.

use proc_macro2::{self as tokens, TokenStream};
use quote::{ToTokens, format_ident, quote};
use tag_runtime::__private::Literal;

pub(super) fn write(literal: &Literal<'_>) -> TokenStream {
    match literal {
        Literal::Bytes(bytes) => {
            let bytes = tokens::Literal::byte_string(bytes);
            quote!(__private::Cow::Borrowed(#bytes))
        }
        Literal::Text(text) => quote!(__private::Cow::Borrowed(#text)),
        Literal::Number(number) => tokens::Literal::u64_unsuffixed(*number).into_token_stream(),
        Literal::Bool(value) => quote!(#value),
        Literal::Id(name, number) => {
            let (name, number) = (format_ident!("{name}"), tokens::Literal::u32_unsuffixed(*number));
            quote!(__private::#name(#number))
        }
        Literal::Constant(name, constant) => {
            let (name, constant) = (format_ident!("{name}"), format_ident!("{constant}"));
            quote!(__private::#name::#constant)
        }
        Literal::Marker => quote!(::core::marker::PhantomData),
        Literal::Option(None) => quote!(::core::option::Option::None),
        Literal::Option(Some(inner)) => {
            let inner = write(inner);
            quote!(::core::option::Option::Some(#inner))
        }
        Literal::Struct(name, fields) => {
            let name = format_ident!("{name}");
            let names = fields.iter().map(|(name, _)| format_ident!("{name}"));
            let values = fields.iter().map(|(_, value)| write(value));
            quote!(__private::#name { #(#names: #values),* })
        }
    }
}
