//! The code that takes a token to its terminals.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use tag_runtime::__private::{self as runtime, Definition, Vocabulary};

use super::items::Names;
use super::{named_lifetimes, number};
use crate::model::{Alphabet, Lexeme, Pattern, TokenKind};
use crate::numbering::runtime_lexeme;

/// Beyond so many words, the tables are as fast as a `match` and cheaper to compile.
const MOST_ARMS: usize = 48;

/// An expression of type `Lookup`, and the implementation that says what the grammar reads.
pub(super) fn write(alphabet: &Alphabet, definition: &Definition, names: &Names) -> (TokenStream, TokenStream) {
    let Names { grammar, runtime, .. } = names;
    let vocabulary = &definition.vocabulary;
    let fits_bits = definition.machines.terminals <= u64::BITS as usize;
    let lookup = match alphabet.kind {
        TokenKind::Words if (1..=MOST_ARMS).contains(&alphabet.lexemes.len()) => match_word(alphabet, vocabulary),
        _ => quote!(__private::Lookup::Tables),
    };
    let TokenKind::Own(token) = &alphabet.kind else {
        return (lookup, quote!(impl #runtime::ReadsText for #grammar {}));
    };
    let token = named_lifetimes(token);
    let tests = alphabet.patterns.iter().map(|(lexeme, pattern)| {
        let tests = pattern.choices.iter().map(|choice| {
            let token =
                if Pattern::any_of(vec![choice.clone()]).borrows() { quote!(__token) } else { quote!(*__token) };
            let choice = &choice.tokens;
            quote!(::core::matches!(#token, #choice))
        });
        let (not, number) = (pattern.negated.then(|| quote!(!)), lexeme.0);
        let bits = bits(vocabulary, fits_bits.then_some(runtime_lexeme(*lexeme)));
        quote! {
            if #not(#(#tests)||*) {
                __lexemes.push(#number);
                __terminals |= #bits;
            }
        }
    });
    let reads = quote! {
        impl<'input> #runtime::Reads<#token> for #grammar {
            #[inline]
            #[allow(unreachable_patterns, unused_mut, unused_parens, unused_variables)]
            fn classify(__token: &#token, __lexemes: &mut __private::Vec<::core::primitive::u32>) -> ::core::primitive::u64 {
                let mut __terminals = 0;
                #(#tests)*
                __terminals
            }
        }
    };
    (lookup, reads)
}

/// The terminals of some lexemes.
fn bits(vocabulary: &Vocabulary, lexemes: impl IntoIterator<Item = runtime::Lexeme>) -> Literal {
    let terminals = lexemes.into_iter().flat_map(|lexeme| vocabulary.terminals(lexeme));
    Literal::u64_unsuffixed(terminals.fold(0, |bits, terminal| bits | 1 << terminal.0))
}

fn match_word(alphabet: &Alphabet, vocabulary: &Vocabulary) -> TokenStream {
    let arms = alphabet.lexemes.enumerate().filter_map(|(id, lexeme)| {
        let (Lexeme::Word(word), lexeme) = (lexeme, number(runtime_lexeme(id).0)) else { return None };
        Some(quote!(#word => #lexeme,))
    });
    let unknown =
        vocabulary.unknown_word.map_or_else(|| quote!(return ::core::option::Option::None), |lexeme| number(lexeme.0));
    quote! {
        __private::Lookup::Match(|__word| {
            ::core::option::Option::Some(__private::Lexeme(match __word { #(#arms)* _ => #unknown }))
        })
    }
}
