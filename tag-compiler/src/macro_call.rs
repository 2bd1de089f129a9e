//! One call of the macro: its parsers, its faults, and the files that it depends on.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::collections::{Collection, Gather};
use crate::compile::compile;
use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::emit::stub;
use crate::read::{ReadOptions, Sources, read_tokens};
use crate::tables;

/// More warnings than this bury the output of a build. `tagc check` shows them all.
const MOST_WARNINGS: usize = 20;

/// Expands a call of `tag_grammar!`. Faults in the grammar become errors and warnings of the Rust compiler.
///
/// Paths start at the directory that Cargo names in `CARGO_MANIFEST_DIR`.
pub fn expand_macro(input: TokenStream) -> TokenStream {
    let base = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into());
    let reading = read_tokens(input, &ReadOptions::new().base_directory(base));
    let (mut diagnostics, sources) = (reading.diagnostics.clone(), &reading.sources);
    let stubs = reading.failed.iter().map(|(header, rules)| stub(header, &rules.iter().collect()));
    let mut output: TokenStream = stubs.gather();
    for item in &reading.items {
        let (compiled, faults) = compile(item);
        diagnostics.add_all(faults);
        match compiled {
            Some(compiled) => output.add(compiled.to_rust()),
            None => output.add(stub(&item.header, &tables::rules::build(&item.body).names)),
        }
    }

    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    let errors = errors.into_iter().map(|diagnostic| error(diagnostic, sources));
    let unshown = warnings.len().saturating_sub(MOST_WARNINGS);
    let warnings =
        warnings.iter().take(MOST_WARNINGS).enumerate().map(|(rank, diagnostic)| {
            warning(diagnostic, sources, if rank + 1 == MOST_WARNINGS { unshown } else { 0 })
        });
    let paths =
        sources.files().filter_map(|file| std::path::absolute(file.path()).ok()?.into_os_string().into_string().ok());
    quote! {
        #(#errors)*
        #(#warnings)*
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
        #output
    }
}

/// The first and last of the tokens to point at. For a fault in a file, they are its path.
fn spans(diagnostic: &Diagnostic, sources: &Sources) -> (Span, Span) {
    match sources.tokens(diagnostic.place) {
        Some(Place::Tokens(first, last)) => (first, last),
        _ => (Span::call_site(), Span::call_site()),
    }
}

fn text(diagnostic: &Diagnostic, sources: &Sources) -> String {
    // The Rust compiler says itself what is a warning.
    Diagnostic { severity: Severity::Error, ..diagnostic.clone() }.render(sources)
}

/// The compiler underlines from the macro's name to its braces, which is how two spans become one on stable Rust.
fn error(diagnostic: &Diagnostic, sources: &Sources) -> TokenStream {
    let (first, last) = spans(diagnostic, sources);
    let mut message = Literal::string(&text(diagnostic, sources));
    message.set_span(last);
    let (name, arguments) = (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #message }));
    quote!(#name #arguments)
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(diagnostic: &Diagnostic, sources: &Sources, unshown: usize) -> TokenStream {
    let mut note = text(diagnostic, sources);
    if unshown > 0 {
        note += &format!("\n  {unshown} more warnings are not shown; `tagc check` lists them");
    }
    let name = quote_spanned!(spans(diagnostic, sources).0=> GRAMMAR_WARNING);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const GRAMMAR_WARNING: () = ();
            #name
        };
    }
}
