//! Writes Rust.
//!
//! The output must also work without a macro's hygiene, since it can be checked in. So it names everything by its
//! full path, and what the user's code can see starts with two underscores.

mod actions;
mod direct;
mod docs;
mod evaluate;
mod items;
mod literal;
mod lookup;
mod recipes;
mod rule_enum;
mod stub;
mod tabulator;

use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use tag_runtime::__private::{Definition, Describe, FORMAT};

use self::docs::Spellings;
use self::items::Names;
use self::recipes::Values;
pub(crate) use self::stub::stub;
use crate::backend::Blueprint;
use crate::diagnostic::Place;
use crate::model::{Code, Item, Name};

/// The items of one parser.
pub(crate) fn parser(item: &Item, definition: &Definition, blueprint: &Blueprint) -> TokenStream {
    let names = Names::new(&item.header);
    let Names { grammar, runtime, .. } = &names;
    let (values, spellings) = (Values::of(item), Spellings { alphabet: &item.alphabet, rules: &definition.rules });
    let mut remaining = definition.clone();
    let (tabulator, tabulator_items) =
        tabulator::write(&mut remaining.machines, blueprint.listing.as_ref(), &spellings);
    let tables = literal::write(&remaining.describe());
    let direct = blueprint.direct.as_ref().map(|_| quote!(.with_direct()));
    let states = blueprint.direct.as_ref().and_then(|slr| direct::write(slr, values.as_ref(), &spellings));
    let chart = definition.machines.chart.as_ref().map(|_| quote!(.with_chart()));
    let engine = quote!(const { #tabulator #direct #chart });
    let is_complete =
        definition.features.is_none() && blueprint.direct.as_ref().is_some_and(|slr| slr.tables.is_complete);
    let reserve = is_complete.then(|| {
        quote! {
            #[inline]
            fn reserve() -> ::core::option::Option<__private::Engine> {
                ::core::option::Option::Some(#engine)
            }
        }
    });
    let engine = if is_complete { quote!(__private::Engine::RESERVED) } else { engine };
    let (lookup, reads) = lookup::write(&item.alphabet, definition, &names);
    let unifier = match definition.features {
        Some(_) => quote!(::core::option::Option::Some(__private::Unifier::NEW)),
        None => quote!(::core::option::Option::None),
    };
    let (rule_enum, rule_function) = rule_enum::write(&definition.rules.names, &names);
    let actions = values.map(|values| actions::write(item, &values, &names));
    let entries = names.entries();
    let format = Literal::u32_unsuffixed(FORMAT);
    let hidden = quote! {
        #runtime::__require_format!(#format);

        #tabulator_items

        impl #runtime::Grammar for #grammar {
            fn program(&self) -> __private::Program {
                __private::Program {
                    definition: __private::Handle::Static(&__DEFINITION),
                    engine: #engine,
                    lookup: #lookup,
                    unifier: #unifier,
                }
            }

            #reserve
            #states
        }

        #reads

        impl #grammar {
            #entries
            #rule_function
        }

        #actions

        static __DEFINITION: __private::Definition = #tables;
    };
    names.assemble(&rule_enum, &hidden)
}

fn number(number: u32) -> TokenStream {
    Literal::u32_unsuffixed(number).into_token_stream()
}

/// Where the user's tokens start. Those from a file have the span of the whole call.
fn span(place: Place) -> Span {
    match place {
        Place::Tokens(first, _) => first,
        Place::File { .. } => Span::call_site(),
    }
}

fn ident(name: &Name) -> Ident {
    Ident::new(&name.text, span(name.place))
}

/// The user's type, with `'_` spelled `'input` so that it can stand anywhere in a signature.
fn named_lifetimes(code: &Code) -> TokenStream {
    fn rename(tokens: TokenStream) -> TokenStream {
        let mut after_apostrophe = false;
        let renamed = tokens.into_iter().map(|tree| {
            let is_apostrophe = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '\'');
            match (std::mem::replace(&mut after_apostrophe, is_apostrophe), tree) {
                (true, TokenTree::Ident(name)) if name == "_" => Ident::new("input", name.span()).into(),
                (_, TokenTree::Group(group)) => {
                    let mut renamed = Group::new(group.delimiter(), rename(group.stream()));
                    renamed.set_span(group.span());
                    renamed.into()
                }
                (_, other) => other,
            }
        });
        renamed.collect()
    }
    rename(code.tokens.clone())
}
