//! The code that specialises the runtime's engines to one automaton.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tag_runtime::__private::Machines;

/// Each arm of a `match` gets its own copy of the inference rules, which pays only while they fit the cache.
const MOST_ARMS: usize = 64;

/// A constant expression of type `Engine`. `runtime` is the path of `tag_runtime::__private`, and `place` is an
/// expression for the static `Machines`.
pub(super) fn write(machines: &Machines, runtime: &TokenStream, place: &TokenStream) -> TokenStream {
    let (tabulator, symbols) = match machines {
        Machines { left: Some(left), .. } => ("left", left.moves.len()),
        Machines { right: Some(right), .. } => ("right", right.moves.len()),
        _ => ("lr", 0),
    };
    let (general, specialised) = (format_ident!("{}", tabulator.to_uppercase()), format_ident!("{tabulator}"));
    let with_symbol = dispatch("with_symbol", symbols);
    let with_rule = dispatch("with_rule", machines.direct.as_ref().map_or(0, |direct| direct.rules.len()));
    let direct = machines.direct.is_some().then(|| quote!(.with_direct()));
    let specialised_direct = machines.direct.is_some().then(|| quote!(.with_specialised_direct::<Automaton>()));
    let chart = machines.chart.is_some().then(|| quote!(.with_chart()));
    quote!({
        #[cfg(debug_assertions)]
        const ENGINE: #runtime::Engine = #runtime::Engine::#general #direct #chart;

        #[cfg(not(debug_assertions))]
        const ENGINE: #runtime::Engine = {
            struct Automaton;

            #[allow(clippy::inline_always, clippy::too_many_lines)]
            impl #runtime::Specialised for Automaton {
                #[inline(always)]
                fn machines(_: &#runtime::Machines) -> &#runtime::Machines {
                    &#place
                }

                #with_symbol
                #with_rule
            }

            #runtime::Engine::#specialised::<Automaton>() #specialised_direct #chart
        };

        ENGINE
    })
}

/// A method that hands each of `count` numbers on as a constant.
fn dispatch(method: &str, count: usize) -> Option<TokenStream> {
    (2..=MOST_ARMS).contains(&count).then(|| {
        let method = format_ident!("{method}");
        let numbers: Vec<_> = (0..count - 1).map(Literal::usize_unsuffixed).collect();
        let last = Literal::usize_unsuffixed(count - 1);
        quote! {
            #[inline(always)]
            fn #method<R>(number: ::core::primitive::u32, mut body: impl ::core::ops::FnMut(::core::primitive::u32) -> R) -> R {
                match number {
                    #(#numbers => body(#numbers),)*
                    _ => body(#last),
                }
            }
        }
    })
}
