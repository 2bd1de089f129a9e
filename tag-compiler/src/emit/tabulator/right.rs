//! The code of a right-oriented automaton whose transitions are written out.

use proc_macro2::TokenStream;
use quote::quote;
use tag_runtime::__private::{Label, RightMove, RightTables, RightTake, Symbol, Terminal};

use super::{Arms, Arrival, Line, Merging, Writer, bits, index, known, label, merging, optional, terminal};
use crate::collections::Gather;
use crate::emit::docs::code_lines;

pub(super) fn write(writer: &Writer, tables: &mut RightTables) -> TokenStream {
    let code = Right { writer, tables }.code();
    let RightTables { start, end, labels_lead, .. } = *tables;
    *tables = RightTables { start, end, labels_lead, ..RightTables::default() };
    code
}

struct Right<'a> {
    writer: &'a Writer<'a>,
    tables: &'a RightTables,
}

impl Right<'_> {
    fn code(&self) -> TokenStream {
        let Self { writer, tables } = *self;
        let moving: Vec<_> = writer.symbols().filter(|symbol| !tables.moves.range(symbol.index()).is_empty()).gather();
        let rules = quote!(__rules: &mut RightRules, __column: &mut RightColumn);
        let functions = moving.iter().map(|&symbol| {
            let (docs, body) = self.moves(symbol);
            let function = writer.function(symbol);
            quote!(#docs fn #function(#rules, __item: RightItem) { #body })
        });
        let moves = writer.dispatch(&moving);
        let takes = self.takes().function(quote!(takes(#rules, __taking: RightTaking)), quote!(__taking.top()));
        let (constants, merges) = (writer.constants(), self.merging());
        let symbols = (0..merges.len()).map(|at| known(tables.next.get(at), &quote!(&[]), merges[at], [None; 2]));
        quote! {
            use __private::{Index, Known, Label, RightColumn, RightItem, RightRules, RightTaking, Symbol, Target, Terminal};

            #constants
            #(#functions)*

            fn moves(#rules, __item: RightItem) {
                #moves
            }

            #takes

            const SYMBOLS: &[Known] = &[#(#symbols),*];

            __private::Engine::new(|| RightRules::tabulator(__private::RightCode { symbols: SYMBOLS, moves, takes }))
        }
    }

    fn merging(&self) -> Vec<Merging> {
        let Self { writer, tables } = *self;
        let moves =
            || writer.symbols().flat_map(|from| tables.moves.row(from.index()).map(move |action| (from, action)));
        let mut pushers = vec![Vec::new(); tables.moves.len()];
        for (from, action) in moves() {
            if let RightMove::Push { lower, .. } = action {
                pushers[lower.index()].push(from);
            }
        }
        let join = |from, to, reads| Arrival { from, to, reads, is_swap: false };
        let arrivals = moves().flat_map(|(from, action)| match action {
            RightMove::Keep { to, read, .. } => vec![Arrival { from, to, reads: read.is_some(), is_swap: true }],
            RightMove::Put { to, .. } => vec![join(from, to, false)],
            RightMove::Push { .. } => Vec::new(),
            RightMove::Pop { lower, to, read, .. } => {
                pushers[lower.index()].iter().map(|&from| join(from, to, read.is_some())).gather()
            }
        });
        let takes = writer
            .symbols()
            .flat_map(|from| tables.takes.row(from.index()).map(move |take| join(from, take.to, false)));
        merging(tables.moves.len(), arrivals.chain(takes))
    }

    fn target(&self, to: Symbol, read: Option<Terminal>, recorded: Option<Label>) -> TokenStream {
        let (to, read, label) = (self.writer.constant(to), optional(read.map(terminal)), label(recorded));
        quote!(Target(#to, #read, #label))
    }

    /// Runs the statement if the next token can be read, or else if it suits the symbol.
    fn guarded(&self, symbol: Symbol, read: Option<Terminal>, statement: TokenStream) -> TokenStream {
        let next = bits(self.tables.next.get(symbol.index()));
        let test = read.map(terminal).map_or_else(|| quote!(admits(#next, &[])), |read| quote!(sees(#read)));
        quote!(if __column.#test { #statement })
    }

    /// The doc comment and the body of a symbol's function.
    fn moves(&self, from: Symbol) -> (TokenStream, TokenStream) {
        let (mut lines, mut statements, mut puts) = (Vec::new(), Vec::new(), Vec::new());
        for action in self.tables.moves.row(from.index()) {
            let (statement, line) = self.statement(from, action);
            if matches!(action, RightMove::Put { .. }) { &mut puts } else { &mut statements }.push(statement);
            lines.push(line);
        }
        let puts =
            (!puts.is_empty()).then(|| quote!(if let Some(__head) = __rules.head(__column, __item) { #(#puts)* }));
        (code_lines(lines), quote!(#puts #(#statements)*))
    }

    fn statement(&self, from: Symbol, action: RightMove) -> Line {
        let writer = self.writer;
        let heir = |symbol| writer.heir(symbol, None);
        match action {
            RightMove::Keep { to, read, label } => {
                let target = self.target(to, read, label);
                let statement = self.guarded(to, read, quote!(__rules.keep(__column, __item, #target);));
                (statement, writer.transition(heir(from), read, heir(to), label))
            }
            RightMove::Put { to, index: put, label: recorded } => {
                let (target, top, label) = (writer.constant(to), index(put), label(recorded));
                let statement = self.guarded(to, None, quote!(__rules.put(__column, __head, #top, #target, #label);));
                (statement, writer.transition(heir(from), None, writer.heir(to, Some(put)), recorded))
            }
            RightMove::Push { lower, upper, read, label } => {
                let (target, entry) = (self.target(lower, read, label), writer.constant(upper));
                let statement = self.guarded(upper, read, quote!(__rules.push(__column, __item, #target, #entry);));
                (
                    statement,
                    writer.transition(heir(from), read, format!("{} {}", heir(lower), writer.bare(upper)), label),
                )
            }
            RightMove::Pop { lower, lower_inherits, to, read, label } => {
                let (target, below) = (self.target(to, read, label), writer.constant(lower));
                let statement = quote!(__rules.pop(__column, __item, #below, #lower_inherits, #target););
                let cell = |symbol, inherits| if inherits { heir(symbol) } else { writer.bare(symbol) };
                let stack = format!("{} {}", cell(lower, lower_inherits), cell(from, !lower_inherits));
                (self.guarded(to, read, statement), writer.transition(stack, read, heir(to), label))
            }
        }
    }

    fn takes(&self) -> Arms {
        let (writer, mut arms) = (self.writer, Arms::default());
        for from in writer.symbols() {
            for RightTake { index: taken, to, label: recorded } in self.tables.takes.row(from.index()) {
                let ([source, target], top, label) =
                    ([from, to].map(|symbol| writer.constant(symbol)), index(taken), label(recorded));
                let line = writer.transition(writer.heir(from, Some(taken)), None, writer.heir(to, None), recorded);
                let statement = quote!(__rules.take(__column, __taking, #target, #label););
                arms.add((from.0, taken.0), quote!((#source, #top)), (statement, line));
            }
        }
        arms
    }
}
