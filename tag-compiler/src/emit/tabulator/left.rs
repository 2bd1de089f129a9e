//! The code of a left-oriented automaton.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use tag_runtime::__private::{Index, LeftMove, LeftPop, LeftReturn, LeftTables, Symbol};

use super::{Arms, Arrival, Line, Merging, Writer, bits, index, known, label, merging, optional, terminal};
use crate::collections::{Collection, Gather, Set};
use crate::emit::docs::code_lines;

/// Each context has a row of so many slots at most. The symbols that get none are looked up by hashing.
const MOST_SLOTS: u8 = 16;

struct Left<'a> {
    writer: &'a Writer<'a>,
    tables: &'a LeftTables,
    /// For each symbol, its pops.
    pops: Vec<Vec<(Index, LeftPop)>>,
    merging: Vec<Merging>,
}

pub(super) fn write(writer: &Writer, tables: &mut LeftTables) -> TokenStream {
    let code = Left::new(writer, tables).code();
    let LeftTables { start, end, two_stacks, pops_in_place, tail, .. } = *tables;
    *tables = LeftTables { start, end, two_stacks, pops_in_place, tail, ..LeftTables::default() };
    code
}

impl<'a> Left<'a> {
    fn new(writer: &'a Writer, tables: &'a LeftTables) -> Self {
        let mut pops = vec![Vec::new(); tables.moves.len()];
        for number in 0..tables.pops.len() {
            tables.pops.row(number).for_each(|pop| pops[pop.from.index()].push((Index(number as u32), pop)));
        }
        let mut left = Self { writer, tables, pops, merging: Vec::new() };
        left.merging = merging(tables.moves.len(), left.arrivals());
        left
    }

    fn arrivals(&self) -> Vec<Arrival> {
        let tables = self.tables;
        let exits =
            self.moves().filter_map(|action| if let LeftMove::Exit { sealed } = action { Some(sealed) } else { None });
        let (exits, mut arrivals) = (exits.distinct(), Vec::new());
        for from in self.writer.symbols() {
            let join = |to, reads| Arrival { from, to, reads, is_swap: false };
            let returns =
                |lower: Symbol| tables.returns.row(lower.index()).map(|each| join(each.to, each.read.is_some()));
            for action in tables.moves.row(from.index()) {
                match action {
                    LeftMove::Swap { to, read, .. } | LeftMove::SwapAtBottom { to, read, .. } => {
                        arrivals.push(Arrival { from, to, reads: read.is_some(), is_swap: true });
                    }
                    LeftMove::Push { .. } | LeftMove::Pop { .. } if !tables.two_stacks => {
                        arrivals.add_all(exits.iter().map(|&exit| join(exit, false)));
                    }
                    LeftMove::Call { lower, .. } | LeftMove::Pass { lower, .. } => arrivals.add_all(returns(lower)),
                    LeftMove::Push { lower, .. } | LeftMove::Pop { lower } => arrivals.add_all(returns(lower)),
                    LeftMove::Exit { .. } => {}
                }
            }
            arrivals.add_all(
                self.pops[from.index()].iter().filter(|_| tables.pops_in_place).map(|(_, pop)| join(pop.to, false)),
            );
        }
        arrivals
    }

    fn moves(&self) -> impl Iterator<Item = LeftMove> {
        self.writer.symbols().flat_map(|symbol| self.tables.moves.row(symbol.index()))
    }

    fn code(&self) -> TokenStream {
        let writer = self.writer;
        let moving: Vec<_> = writer.symbols().filter(|&symbol| !self.is_stuck(symbol)).gather();
        let functions = moving.iter().map(|&symbol| self.function(symbol));
        let moves = writer.dispatch(&moving);
        let (constants, (symbols, slots), pops) = (writer.constants(), self.known(), self.pops());
        let (returns, erasures) = self.returns();
        quote! {
            use __private::{Ended, Erasure, Index, Known, Label, Left, LeftColumn, LeftItem, Popping, Symbol, Terminal};

            #constants
            #(#functions)*

            fn moves(__rules: &mut Left, __column: &mut LeftColumn, __item: &LeftItem) {
                #moves
            }

            #returns
            #pops
            #erasures

            const SYMBOLS: &[Known] = &[#(#symbols),*];

            __private::Engine::new(|| {
                Left::tabulator(__private::LeftCode { symbols: SYMBOLS, slots: #slots, moves, returns, pops, erasures })
            })
        }
    }

    fn is_stuck(&self, symbol: Symbol) -> bool {
        self.tables.moves.range(symbol.index()).is_empty()
    }

    fn needs(&self, symbol: Symbol) -> TokenStream {
        let needs = self.tables.guards.needs.row(symbol.index()).map(terminal);
        quote!(&[#(#needs),*])
    }

    /// Runs the statements if the rest of the input suits the symbol.
    fn guarded(&self, symbol: Symbol, statements: TokenStream) -> TokenStream {
        let (next, needs) = (bits(self.tables.guards.next.get(symbol.index())), self.needs(symbol));
        quote!(if __column.admits(#next, #needs) { #statements })
    }

    /// What is known of each symbol, and the number of slots. Those go first to the symbols that have a list.
    fn known(&self) -> (Vec<TokenStream>, Literal) {
        let entries = |passes| {
            self.moves().filter_map(move |action| match action {
                LeftMove::Pass { to, .. } if passes => Some((to, 0)),
                LeftMove::Call { to, .. } if !passes => Some((to, 0)),
                _ => None,
            })
        };
        let pops = self.pops.iter().flatten().flat_map(|(_, pop)| [(pop.from, 1), (pop.to, 0)]);
        let (mut slots, mut count) = (vec![[None; 2]; self.merging.len()], 0);
        for (symbol, kind) in pops.chain(entries(true)).chain(entries(false)) {
            if count < MOST_SLOTS && slots[symbol.index()][kind].is_none() {
                (slots[symbol.index()][kind], count) = (Some(count), count + 1);
            }
        }
        let symbols = self.writer.symbols().map(|symbol| {
            let at = symbol.index();
            known(self.tables.guards.next.get(at), &self.needs(symbol), self.merging[at], slots[at])
        });
        (symbols.gather(), Literal::u8_unsuffixed(count))
    }

    fn function(&self, symbol: Symbol) -> TokenStream {
        let (statements, lines): (Vec<_>, Vec<_>) =
            self.tables.moves.row(symbol.index()).map(|action| self.statement(symbol, action)).unzip();
        let (docs, function) = (code_lines(lines), self.writer.function(symbol));
        quote! {
            #docs
            fn #function(__rules: &mut Left, __column: &mut LeftColumn, __item: &LeftItem) {
                #(#statements)*
            }
        }
    }

    fn statement(&self, from: Symbol, action: LeftMove) -> Line {
        let writer = self.writer;
        let (heir, constant) = (|symbol| writer.heir(symbol, None), |symbol| writer.constant(symbol));
        let descend = |rule: &str, lower, to: Symbol, recorded, stack: String| {
            let (rule, [lower, upper], label) = (format_ident!("{rule}"), [lower, to].map(constant), label(recorded));
            let (call, function) =
                (quote!(__rules.#rule(__column, __item, #lower, #upper, #label)), writer.function(to));
            let call = match self.merging[to.index()].recurs || self.is_stuck(to) {
                true => quote!(#call;),
                false => quote!(if let Some(__item) = &#call { #function(__rules, __column, __item); }),
            };
            (self.guarded(to, call), writer.transition(heir(from), None, stack, recorded))
        };
        // Only a two-stack automaton leaves a symbol under a push or pop.
        let left_below = |lower| optional(self.tables.two_stacks.then(|| constant(lower).into_token_stream()));
        match action {
            LeftMove::Swap { to, read, label } => {
                (self.swap(action), writer.transition(heir(from), read, heir(to), label))
            }
            LeftMove::SwapAtBottom { to, read, label } => {
                let swap = self.swap(action);
                (
                    quote!(if __item.is_at_bottom() { #swap }),
                    writer.transition(writer.bare(from), read, writer.bare(to), label),
                )
            }
            LeftMove::Call { to, lower, label } => {
                descend("call", lower, to, label, format!("{} {}", heir(lower), writer.bare(to)))
            }
            LeftMove::Pass { to, lower, label } => {
                descend("pass", lower, to, label, format!("{} {}", writer.bare(lower), heir(to)))
            }
            LeftMove::Push { to, index: pushed, lower, label: recorded } => {
                let (below, upper, top, label) = (left_below(lower), constant(to), index(pushed), label(recorded));
                let statement = self.guarded(to, quote!(__rules.push(__column, __item, #below, #upper, #top, #label);));
                let lower = if self.tables.two_stacks { writer.bare(lower) + " " } else { String::new() };
                (statement, writer.transition(heir(from), None, lower + &writer.heir(to, Some(pushed)), recorded))
            }
            LeftMove::Pop { lower } => {
                let below = left_below(lower);
                (quote!(__rules.pop(__column, __item, #below);), format!("{} pops", heir(from)))
            }
            LeftMove::Exit { sealed } => {
                let sealed = constant(sealed);
                (quote!(__rules.exit(__column, __item, #sealed);), format!("{} ends its level", writer.bare(from)))
            }
        }
    }

    fn swap(&self, action: LeftMove) -> TokenStream {
        let (LeftMove::Swap { to, read, label: recorded } | LeftMove::SwapAtBottom { to, read, label: recorded }) =
            action
        else {
            unreachable!("the move is a swap")
        };
        let (constant, function, label) = (self.writer.constant(to), self.writer.function(to), label(recorded));
        match read.map(terminal) {
            Some(read) => quote!(if __column.sees(#read) { __rules.read(__column, __item, #read, #constant, #label); }),
            None if self.merging[to.index()].merges || self.is_stuck(to) => {
                self.guarded(to, quote!(__rules.swap(__column, __item, #constant, #label);))
            }
            None => self.guarded(
                to,
                quote! {
                    let __item = &__rules.swap_on(__column, __item, #constant, #label);
                    #function(__rules, __column, __item);
                },
            ),
        }
    }

    fn pops(&self) -> TokenStream {
        let (writer, mut arms) = (self.writer, Arms::default());
        for &(popped, LeftPop { from, to, label: recorded }) in self.pops.iter().flatten() {
            let ([source, target], top, label) =
                ([from, to].map(|symbol| writer.constant(symbol)), index(popped), label(recorded));
            let statement = self.guarded(to, quote!(__rules.pop_to(__column, __popping, #target, #label);));
            let line = writer.transition(writer.heir(from, Some(popped)), None, writer.heir(to, None), recorded);
            arms.add((from.0, popped.0), quote!((#source, #top)), (statement, line));
        }
        arms.function(
            quote!(pops(__rules: &mut Left, __column: &mut LeftColumn, __popping: &Popping)),
            quote!(__popping.top()),
        )
    }

    /// The returns from calls, and those from pushes and pops.
    fn returns(&self) -> (TokenStream, TokenStream) {
        let under_indices = self.moves().filter_map(|action| match action {
            LeftMove::Push { lower, .. } | LeftMove::Pop { lower } if self.tables.two_stacks => Some(lower),
            _ => None,
        });
        let (writer, under_indices) = (self.writer, under_indices.gather::<Set<_>>());
        let (mut returns, mut erasures) = (Arms::default(), Arms::default());
        for lower in writer.symbols() {
            for LeftReturn { exit, to, read, index: top, label: recorded } in self.tables.returns.row(lower.index()) {
                let ([below, above, target], label) =
                    ([lower, exit, to].map(|symbol| writer.constant(symbol)), label(recorded));
                let is_erasure = under_indices.contains(&lower);
                let statement = match (read.map(terminal), index(top)) {
                    (_, top) if is_erasure => quote!(__rules.erase(__column, __erasure, #top, #target, #label);),
                    (Some(read), _) => quote! {
                        if __column.sees(#read) { __rules.return_reading(__column, __ended, #read, #target, #label); }
                    },
                    (None, _) => self.guarded(to, quote!(__rules.return_to(__column, __ended, #target, #label);)),
                };
                let stack = format!("{} {}", writer.heir(lower, is_erasure.then_some(top)), writer.bare(exit));
                let line = writer.transition(stack, read, writer.heir(to, None), recorded);
                let arms = if is_erasure { &mut erasures } else { &mut returns };
                arms.add((lower.0, exit.0), quote!((#below, #above)), (statement, line));
            }
        }
        let rules = quote!(__rules: &mut Left, __column: &mut LeftColumn);
        (
            returns.function(quote!(returns(#rules, __ended: Ended)), quote!(__ended.symbols())),
            erasures.function(quote!(erasures(#rules, __erasure: &Erasure)), quote!(__erasure.symbols())),
        )
    }
}
