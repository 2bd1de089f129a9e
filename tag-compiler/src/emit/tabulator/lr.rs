//! The code of an LR table for a TAG: a function for each state, and an arm for each letter of each tree.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tag_runtime::__private::{Label, LrLetter, LrNode, LrReduction, LrTables, Machines, Terminal};

use super::{Line, Writer, bits, terminal};
use crate::collections::Gather;
use crate::emit::docs::{code_lines, doc};
use crate::emit::number;

struct Lr<'a> {
    writer: &'a Writer<'a>,
    machines: &'a Machines,
    tables: &'a LrTables,
}

pub(super) fn write(writer: &Writer, machines: &Machines) -> TokenStream {
    let tables = machines.lr.as_ref().expect("a parser has one tabulator");
    let lr = Lr { writer, machines, tables };
    let states = || (0..tables.states.len() as u32).map(|state| (state, format_ident!("state_{state}")));
    let functions = states().map(|(state, function)| {
        let (statements, lines): (Vec<_>, Vec<_>) = lr.shifts(state).chain(lr.reductions(state)).unzip();
        let docs = code_lines(lines);
        quote!(#docs fn #function(__moves: &mut LrMoves) { #(#statements)* })
    });
    let arms = states().map(|(state, function)| {
        let state = number(state);
        quote!(#state => #function(__moves),)
    });
    let letters = (0..tables.variants.len()).flat_map(|string| lr.letters(string));
    quote! {
        use __private::{LrMoves, LrWalk, Terminal};

        #(#functions)*

        fn act(__moves: &mut LrMoves, __state: ::core::primitive::u32) {
            match __state {
                #(#arms)*
                _ => {}
            }
        }

        /// A reduction checks what it has read by a walk through its tree, from right to left.
        fn walk(__moves: &mut LrMoves, __walk: LrWalk) {
            match __walk.at {
                #(#letters)*
                _ => {}
            }
        }

        __private::Engine::new(|| __private::Lr { act, walk }.tabulator())
    }
}

impl Lr<'_> {
    fn tree(&self, variant: u32) -> &str {
        self.writer.spellings.rule(Label(variant + 1)).unwrap_or_default()
    }

    fn shifts(&self, state: u32) -> impl Iterator<Item = Line> {
        let reads = (1..self.machines.terminals as u32).map(|read| Some(Terminal(read)));
        reads.chain([None]).filter_map(move |read| {
            let leaf = read.map_or(self.tables.empty, |read| self.machines.classes.get(read.index()));
            let target = self.tables.goto(state, leaf)?;
            let [from, to] = [state, target].map(number);
            let statement = match read.map(terminal) {
                Some(read) => quote!(if __moves.sees(#read) { __moves.shift(#from, #read, #to); }),
                None => quote!(__moves.shift_empty(#from, #to);),
            };
            Some((statement, format!("q{state} {} q{state} q{target}", self.writer.spellings.arrow(read))))
        })
    }

    fn reductions(&self, state: u32) -> impl Iterator<Item = Line> {
        let tables = self.tables;
        tables.sets.row(tables.states.get(state as usize).reductions as usize).flat_map(move |reduction| {
            let LrReduction { string, first, last } = tables.reductions.get(reduction as usize);
            let is_whole = (reduction as usize) < tables.variants.len();
            tables.variants.row(string as usize).map(move |variant| {
                let line =
                    format!("q{state} reduces {}{}", if is_whole { "" } else { "a subtree of " }, self.tree(variant));
                let (next, [below, variant, at, first]) =
                    (bits(tables.next.get(reduction as usize)), [state, variant, last, first].map(number));
                let walk = quote!(LrWalk { below: #below, variant: #variant, at: #at, first: #first });
                (quote!(if __moves.admits(#next) { __moves.reduce(#walk); }), line)
            })
        })
    }

    /// The arms for the positions of one string.
    fn letters(&self, string: usize) -> impl Iterator<Item = TokenStream> {
        let (tables, variant) = (self.tables, self.tables.variants.row(string).next());
        let LrReduction { first, last, .. } = tables.reductions.get(string);
        (first..=last).filter_map(move |at| {
            let call = |rule: &str, operands: &[u32]| {
                let (rule, operands) = (format_ident!("{rule}"), operands.iter().copied().map(number));
                quote!(__moves.#rule(__walk #(, #operands)*);)
            };
            let adjunction = |node: u32| {
                let LrNode { open, covers_foot, .. } = tables.nodes.get(node as usize);
                let [node, open] = [node, open].map(number);
                quote!(__moves.pass_adjunction(__walk, #node, #open, #covers_foot);)
            };
            let (what, statements) = match tables.letters.get(at as usize - 1) {
                LrLetter::Terminal(rank) => ("a terminal", call("pass_terminal", &[rank])),
                LrLetter::Leaf(leaf) => ("a substitution site or the empty string", call("pass_leaf", &[leaf])),
                LrLetter::Foot(leaf) => ("the foot", call("pass_foot", &[leaf])),
                LrLetter::Close(node) => {
                    ("the end of a node", [adjunction(node), call("enter_node", &[])].into_iter().gather())
                }
                LrLetter::CloseAdjoined(node) => ("the end of a node that needs an adjunction", adjunction(node)),
                LrLetter::Open(node) => {
                    ("the start of a node", call("leave_node", &[node, tables.nodes.get(node as usize).foot]))
                }
                LrLetter::Initial(leaf) => ("the start", call("substitute", &[leaf])),
                LrLetter::Auxiliary => return None,
            };
            let (docs, at) = (doc(&format!("In `{}`, {what}.", self.tree(variant?))), number(at));
            Some(quote!(#docs #at => { #statements }))
        })
    }
}
