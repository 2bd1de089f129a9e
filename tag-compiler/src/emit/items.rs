//! The public items that every parser has.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use super::ident;
use crate::collections::Gather;
use crate::model::Header;

/// What the generated items are called, and how they are declared.
pub(super) struct Names {
    pub(super) grammar: Ident,
    pub(super) rule_enum: Ident,
    /// The path of `tag_runtime`.
    pub(super) runtime: TokenStream,
    pub(super) visibility: TokenStream,
    /// Each as it was written, and as it reads.
    attributes: Vec<(TokenStream, Attribute)>,
}

/// Each is a `#` and a bracket.
fn attributes(written: &TokenStream) -> Vec<(TokenStream, Attribute)> {
    let tokens: Vec<_> = written.clone().into_iter().gather();
    let read = |tokens: TokenStream| Some((tokens.clone(), Attribute::parse_outer.parse2(tokens).ok()?.pop()?));
    tokens.chunks(2).filter_map(|pair| read(quote!(#(#pair)*))).gather()
}

impl Names {
    pub(super) fn new(header: &Header) -> Self {
        let grammar = ident(&header.name);
        Self {
            rule_enum: format_ident!("{grammar}Rule", span = grammar.span()),
            grammar,
            runtime: header.runtime.as_ref().map_or_else(|| quote!(::tag_runtime), |path| path.tokens.clone()),
            visibility: header.visibility.clone(),
            attributes: attributes(&header.attributes),
        }
    }

    fn attributes(&self, names: &[&str]) -> impl Iterator<Item = &(TokenStream, Attribute)> {
        self.attributes.iter().filter(move |(_, attribute)| names.iter().any(|name| attribute.path().is_ident(name)))
    }

    /// The unit struct, the enum of rules, and a scope of its own for all the rest.
    pub(super) fn assemble(&self, rule_enum: &TokenStream, hidden: &TokenStream) -> TokenStream {
        let Self { grammar, runtime, visibility, attributes, .. } = self;
        let attributes = attributes.iter().map(|(written, _)| written);
        let shared: Vec<_> = self.attributes(&["cfg", "allow"]).map(|(written, _)| written).gather();
        let doc = self.attributes(&["doc"]).next().is_none().then(|| quote!(#[doc = " A generated parser."]));
        let derives = self.derives();
        quote! {
            #doc
            #(#attributes)*
            #[derive(#(#derives),*)]
            #visibility struct #grammar;

            #(#shared)*
            #rule_enum

            #(#shared)*
            #[allow(dead_code, deprecated, unreachable_pub, unused_qualifications, clippy::all, clippy::pedantic)]
            const _: () = {
                use #runtime::__private;

                #hidden
            };
        }
    }

    /// The usual traits of a unit struct, less those that the user derives.
    fn derives(&self) -> Vec<TokenStream> {
        let lists = self
            .attributes(&["derive"])
            .map(|(_, list)| list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated));
        let derived: Vec<Path> = lists.flatten().flatten().gather();
        let usual = [("clone", "Clone"), ("marker", "Copy"), ("fmt", "Debug"), ("default", "Default")];
        let is_derived =
            |name: &str| derived.iter().any(|path| path.segments.last().is_some_and(|last| last.ident == name));
        let missing = usual.into_iter().filter(|(_, name)| !is_derived(name)).map(|(module, name)| {
            let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
            quote!(::core::#module::#name)
        });
        missing.gather()
    }

    /// The functions that start a parse.
    pub(super) fn entries(&self) -> TokenStream {
        let runtime = &self.runtime;
        let input = quote!(impl #runtime::Input<Self, InputMarker>);
        quote! {
            /// Checks that the input is a sentence.
            ///
            /// # Errors
            /// The earliest fault in the input, or the limit that was reached.
            pub fn recognize<InputMarker>(input: #input) -> ::core::result::Result<(), #runtime::Error> {
                Self::parser().recognize(input)
            }

            /// Finds all the derivations of the input.
            ///
            /// # Errors
            /// The earliest fault in the input, or the limit that was reached.
            pub fn parse<InputMarker>(input: #input) -> ::core::result::Result<#runtime::Forest, #runtime::Error> {
                Self::parser().parse(input)
            }

            /// Finds the derivation of greatest weight, without building the forest of the others.
            ///
            /// # Errors
            /// The earliest fault in the input, the limit that was reached, or a cycle that raises the weight.
            pub fn best<InputMarker>(input: #input) -> ::core::result::Result<#runtime::Derivation, #runtime::Error> {
                Self::parser().best(input)
            }

            /// A parser that keeps its limits and scratch memory from one input to the next.
            #[inline]
            #[must_use]
            pub fn parser() -> #runtime::Parser<Self> {
                #runtime::Parser::new(Self)
            }

            /// Starts on input that comes a token at a time.
            ///
            /// # Errors
            /// A limit that is reached before the first token.
            #[inline]
            pub fn incremental() -> ::core::result::Result<#runtime::Incremental<Self>, #runtime::Error> {
                Self::parser().incremental()
            }
        }
    }
}
