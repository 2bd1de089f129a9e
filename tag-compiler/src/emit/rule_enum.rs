//! The enum of a grammar's rules or trees.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use tag_runtime::__private::Strings;
use unicode_ident::{is_xid_continue, is_xid_start};

use super::items::Names;
use crate::collections::{Gather, Set};
use crate::names::claim;

/// The enum, and the function that gives its variant for a rule.
pub(super) fn write(rules: &Strings, names: &Names) -> (TokenStream, TokenStream) {
    let Names { grammar, rule_enum, runtime, visibility, .. } = names;
    let rules: Vec<&str> = (0..rules.len()).map(|rule| rules.get(rule)).gather();
    let variants = variants(&rules);
    let doc = format!(" The rules or trees of [`{grammar}`], as [`{grammar}::rule`] gives them.");
    let docs = rules.iter().zip(&variants).map(|(rule, variant)| {
        // Backticks and control characters would leave the code span.
        let is_plain = !rule.contains(|char: char| char == '`' || char.is_control());
        if is_plain { format!(" `{rule}`") } else { format!(" `{variant}`") }
    });
    let declaration = quote! {
        #[doc = #doc]
        #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility enum #rule_enum {
            #(#[doc = #docs] #variants,)*
        }
    };
    let function = quote! {
        /// Which rule or tree this is, or this step of a derivation uses.
        ///
        /// # Panics
        /// If it belongs to another grammar.
        #[track_caller]
        pub fn rule<'a>(rule: impl ::core::convert::Into<#runtime::Rule<'a>>) -> #rule_enum {
            const ALL: &[#rule_enum] = &[#(#rule_enum::#variants),*];
            ALL[__private::rule_index(::core::convert::Into::into(rule), &__DEFINITION)]
        }
    };
    (declaration, function)
}

/// Each variant is spelled as its rule is, since a change of case would make names collide. Only a name that is no
/// identifier is changed, and it gives way to those that are.
fn variants(rules: &[&str]) -> Vec<Ident> {
    let spellings: Vec<String> = rules.iter().map(|rule| spelling(rule)).gather();
    let mut taken = Set::default();
    let kept: Vec<bool> =
        rules.iter().zip(&spellings).map(|(rule, name)| rule == name && taken.insert(name.clone())).gather();
    let names = spellings.into_iter().zip(kept).map(|(name, kept)| if kept { name } else { claim(&mut taken, name) });
    // A keyword needs the raw form, and only a word in lower case can be one.
    let is_keyword = |name: &str| {
        name.bytes().all(|byte| byte.is_ascii_lowercase()) && (name == "gen" || syn::parse_str::<Ident>(name).is_err())
    };
    names.map(|name| if is_keyword(&name) { Ident::new_raw } else { Ident::new }(&name, Span::call_site())).gather()
}

fn spelling(rule: &str) -> String {
    let name: String = rule.chars().map(|char| if is_xid_continue(char) { char } else { '_' }).collect();
    match name.as_str() {
        "_" | "self" | "Self" | "super" | "crate" => name + "_",
        "" => "__".to_owned(),
        _ if name.starts_with(|char| char == '_' || is_xid_start(char)) => name,
        _ => format!("_{name}"),
    }
}
