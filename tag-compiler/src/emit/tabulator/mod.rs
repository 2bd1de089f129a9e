//! An automaton as code: a function for each stack symbol, which calls the tabulator's inference rules.

mod left;
mod lr;
mod right;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use tag_runtime::__private::{Index, Label, Machines, Symbol, Terminal};

use super::docs::{Spellings, code_lines};
use super::number;
use crate::backend::Listing;
use crate::collections::{Collection, Gather, Map, Set};
use crate::names::claim;

/// An expression of type `Engine`, and the items that it needs. The tables that the code replaces are emptied.
///
/// Only a small automaton has a listing. A large one keeps its tables, which compile far more quickly.
pub(super) fn write(
    machines: &mut Machines,
    listing: Option<&Listing>,
    spellings: &Spellings,
) -> (TokenStream, TokenStream) {
    let writer = listing.map(|listing| Writer::new(listing, spellings));
    let (tables, code) = match machines {
        Machines { left: Some(tables), .. } => (quote!(LEFT), writer.map(|writer| left::write(&writer, tables))),
        Machines { right: Some(tables), .. } => (quote!(RIGHT), writer.map(|writer| right::write(&writer, tables))),
        _ => (quote!(LR), writer.map(|writer| lr::write(&writer, machines))),
    };
    let Some(code) = code else { return (quote!(__private::Engine::#tables), TokenStream::new()) };
    let items = quote! {
        #[allow(non_snake_case, unreachable_patterns, unused_doc_comments, unused_imports, unused_variables)]
        const __TABULATOR: __private::Engine = {
            use ::core::option::Option::{None, Some};

            #code
        };
    };
    (quote!(__TABULATOR), items)
}

struct Writer<'a> {
    listing: &'a Listing,
    spellings: &'a Spellings<'a>,
    /// The name of each symbol's constant: its own, as far as that suits an identifier.
    constants: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(listing: &'a Listing, spellings: &'a Spellings) -> Self {
        let mut taken = ["SYMBOLS".to_owned()].into_iter().gather();
        let constants = listing.symbols.iter().enumerate().map(|(number, name)| {
            let parts = name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
            let name = parts.gather::<Vec<_>>().join("_").to_uppercase();
            let is_fit = name.starts_with(|first: char| first.is_ascii_alphabetic());
            claim(&mut taken, if is_fit { name } else { format!("SYMBOL_{number}") })
        });
        Self { listing, spellings, constants: constants.gather() }
    }

    fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.listing.symbols.len() as u32).map(Symbol)
    }

    /// `A[..]`, or `A[.. p]`
    fn heir(&self, symbol: Symbol, top: Option<Index>) -> String {
        let top = top.map(|index| format!(" {}", self.listing.indices[index.index()]));
        format!("{}[..{}]", self.listing.symbols[symbol.index()], top.unwrap_or_default())
    }

    /// `A[]`
    fn bare(&self, symbol: Symbol) -> String {
        format!("{}[]", self.listing.symbols[symbol.index()])
    }

    fn transition(&self, from: String, read: Option<Terminal>, to: String, label: Option<Label>) -> String {
        self.spellings.labelled(format!("{from} {} {to}", self.spellings.arrow(read)), label)
    }

    fn constant(&self, symbol: Symbol) -> Ident {
        format_ident!("{}", self.constants[symbol.index()])
    }

    fn function(&self, symbol: Symbol) -> Ident {
        format_ident!("on_{}", self.constants[symbol.index()].to_lowercase())
    }

    /// Calls the function of an item's symbol, if it is one of these.
    fn dispatch(&self, moving: &[Symbol]) -> TokenStream {
        let (constants, functions) =
            (moving.iter().map(|&each| self.constant(each)), moving.iter().map(|&each| self.function(each)));
        quote! {
            match __item.symbol() {
                #(#constants => #functions(__rules, __column, __item),)*
                _ => {}
            }
        }
    }

    fn constants(&self) -> TokenStream {
        let constants = self.symbols().map(|symbol| {
            let (constant, number) = (self.constant(symbol), number(symbol.0));
            quote!(const #constant: Symbol = Symbol(#number);)
        });
        constants.gather()
    }
}

fn terminal(Terminal(terminal): Terminal) -> TokenStream {
    let terminal = number(terminal);
    quote!(Terminal(#terminal))
}

fn index(Index(index): Index) -> TokenStream {
    let index = number(index);
    quote!(Index(#index))
}

fn label(label: Option<Label>) -> TokenStream {
    optional(label.map(|Label(label)| number(label)).map(|label| quote!(Label(#label))))
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

/// A set of lookahead bits.
fn bits(bits: u64) -> Literal {
    format!("{bits:#b}").parse().expect("a binary number is a literal")
}

/// A transition, as the items of one level see it.
#[derive(Clone, Copy)]
struct Arrival {
    from: Symbol,
    to: Symbol,
    /// Whether it always reads a token.
    reads: bool,
    /// Whether it takes one item, and changes nothing but its symbol.
    is_swap: bool,
}

/// The fields of `Known` that say which items have to be looked up.
#[derive(Clone, Copy, Default)]
struct Merging {
    merges: bool,
    recurs: bool,
}

/// A symbol's items merge unless a single swap leads to it. The first item of a level is none of those, unless the level
/// can come back to its symbol without reading.
fn merging(symbols: usize, arrivals: impl IntoIterator<Item = Arrival>) -> Vec<Merging> {
    let (mut merging, mut is_reached) = (vec![Merging::default(); symbols], vec![false; symbols]);
    let mut successors = vec![Vec::new(); symbols];
    for Arrival { from, to, reads, is_swap } in arrivals {
        merging[to.index()].merges |= std::mem::replace(&mut is_reached[to.index()], true) || !is_swap;
        successors[from.index()].add_all((!reads).then_some(to.index()));
    }
    for (symbol, own) in merging.iter_mut().enumerate() {
        let (mut seen, mut pending) = (Set::default(), vec![symbol]);
        while let Some(next) = pending.pop() {
            pending.add_all(successors[next].iter().filter(|&&successor| seen.insert(successor)).copied());
        }
        own.recurs = seen.contains(&symbol);
        own.merges |= own.recurs;
    }
    merging
}

/// A value of type `Known`.
fn known(next: u64, needs: &TokenStream, Merging { merges, recurs }: Merging, slots: [Option<u8>; 2]) -> TokenStream {
    let (next, [frame, popper]) = (bits(next), slots.map(|slot| optional(slot.map(|slot| number(slot.into())))));
    quote!(Known { next: #next, needs: #needs, merges: #merges, recurs: #recurs, frame_slot: #frame, popper_slot: #popper })
}

/// A statement, and the transition that it makes.
type Line = (TokenStream, String);

/// The transitions of a function that matches on two ids.
#[derive(Default)]
struct Arms(Map<(u32, u32), (TokenStream, Vec<Line>)>);

impl Arms {
    fn add(&mut self, ids: (u32, u32), pattern: TokenStream, line: Line) {
        self.0.entry(ids).or_insert((pattern, Vec::new())).1.push(line);
    }

    fn function(self, signature: TokenStream, scrutinee: TokenStream) -> TokenStream {
        let all = self.0.into_sorted();
        let arms = all.iter().map(|(_, (pattern, lines))| {
            let (docs, statements) =
                (code_lines(lines.iter().map(|line| line.1.clone())), lines.iter().map(|line| &line.0));
            quote!(#docs #pattern => { #(#statements)* })
        });
        let body = (!all.is_empty()).then(|| quote!(match #scrutinee { #(#arms)* _ => {} }));
        quote!(fn #signature { #body })
    }
}
