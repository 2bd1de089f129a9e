//! The direct run as code: a function for each state in which a run can come to rest.

mod code;
mod fuse;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tag_runtime::__private::{Repeat, Sort, State};

use self::code::{Call, Code, Key, Number, families};
use self::fuse::{Fuser, StateCode};
use super::docs::{Spellings, code_lines, doc};
use super::number;
use super::recipes::Values;
use crate::backend::{Letter, Slr};
use crate::collections::{Gather, Map, Order};
use crate::model::SymbolId;

/// A table with more entries than this, or whose code would have more calls, is run as a table.
const MOST_ENTRIES: usize = 1 << 17;
const MOST_CALLS: usize = 6000;

/// The method `direct_states` of `Grammar`, unless the table is too large.
pub(super) fn write(slr: &Slr, values: Option<&Values>, spellings: &Spellings) -> Option<TokenStream> {
    if slr.tables.actions.len() > MOST_ENTRIES {
        return None;
    }
    let (looping, others): (Vec<_>, Vec<_>) =
        Fuser::states(slr, values).into_iter().partition(|(_, own)| !own.loops.is_empty());
    let others = families(Key::State, others.into_iter().map(|(state, own)| (vec![state.0], own.code)));
    let others = others.into_iter().map(|(states, code)| (states, StateCode { loops: Vec::new(), code }));
    let mut pieces: Vec<_> = looping.into_iter().map(|(state, own)| (vec![state.0], own)).chain(others).gather();
    pieces.order_by(|(states, _)| states[0]);
    let calls: Vec<_> = pieces.iter().flat_map(|(_, own)| own.code.calls()).gather();
    if calls.is_empty() || calls.len() > MOST_CALLS {
        return None;
    }

    let writer = Writer { slr, spellings, sorts: spellings.sorts(&slr.tables) };
    let nonterminal = |call: &&Call| if let Call::Goto { nonterminal, .. } = **call { Some(nonterminal) } else { None };
    let gotos = calls.iter().filter_map(nonterminal).distinct().into_iter().map(|each| writer.goto(each));
    let functions = pieces.iter().map(|(states, own)| writer.state(states, own));
    let arms = pieces.iter().map(|(states, _)| {
        let (function, states) = (format_ident!("state_{}", states[0]), states.iter().copied().map(number));
        quote!(#(#states)|* => #function(__run, __state)?,)
    });
    Some(quote! {
        /// An LR parser. In its items `+p` pushes an index and `-p` pops one, and `p!` is the last of its list.
        #[allow(unused_doc_comments, unused_imports, unused_variables)]
        fn direct_states<N: __private::Notes>() -> ::core::option::Option<__private::States<N>> {
            use ::core::option::Option::{self, None, Some};
            use __private::{Index, Notes, Repeat, Run, State, Terminal};

            #(#functions)*
            #(#gotos)*

            Some(|__run| {
                let mut __state = __run.state();
                while __run.has_fuel() {
                    __state = match __state.0 {
                        #(#arms)*
                        _ => return None,
                    };
                }
                Some(())
            })
        }
    })
}

struct Writer<'a> {
    slr: &'a Slr,
    spellings: &'a Spellings<'a>,
    /// The tokens of each sort.
    sorts: Vec<Vec<String>>,
}

impl Writer<'_> {
    fn state(&self, states: &[u32], StateCode { loops, code }: &StateCode) -> TokenStream {
        let items = self.slr.kernels[states[0] as usize].iter();
        let docs = code_lines(items.map(|&item| self.slr.spelling(item, |terminal| self.spellings.set(terminal))));
        let kin = (states.len() > 1).then(|| {
            [doc(""), doc(&format!("And {} more states, which differ only in their numbers.", states.len() - 1))]
        });
        let loops = loops.iter().map(|(repeat, bytes)| {
            let repeat = match *repeat {
                Repeat::Silent => quote!(Silent),
                Repeat::Steps => quote!(Steps),
                Repeat::Step(step) => {
                    let step = number(step);
                    quote!(Step(#step))
                }
            };
            let ranges = bytes.chunk_by(|first, second| first + 1 == *second).map(|range| {
                let [first, last] = [range[0], range[range.len() - 1]].map(Literal::byte_character);
                if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
            });
            quote!(__run.repeat(Repeat::#repeat, |__byte| ::core::matches!(__byte, #(#ranges)|*));)
        });
        let (function, kin, body) = (format_ident!("state_{}", states[0]), kin.into_iter().flatten(), self.code(code));
        quote! {
            #docs
            #(#kin)*
            #[inline]
            fn #function<N: Notes>(__run: &mut Run<N>, __state: State) -> Option<State> {
                #(#loops)*
                #body
            }
        }
    }

    fn code(&self, code: &Code) -> TokenStream {
        match code {
            Code::Calls(calls) => {
                let (last, calls) = calls.split_last().expect("a chain makes a move");
                let (last, calls) = (call(last), calls.iter().map(call));
                quote!(#(#calls;)* Some(#last))
            }
            Code::If(key, Number::Is(only), code) => self.arms(*key, [(&[*only][..], &**code)].into_iter()),
            Code::If(key, expected, code) => {
                let (binding, key, expected, code) = (bind(*key), name(*key), lookup(expected), self.code(code));
                quote!(#binding if #key == #expected { #code } else { None })
            }
            Code::Match(key, arms) => self.arms(*key, arms.iter().map(|(values, code)| (&values[..], code))),
        }
    }

    fn arms<'a>(&self, key: Key, arms: impl Iterator<Item = (&'a [u32], &'a Code)>) -> TokenStream {
        let arms = arms.map(|(values, code)| {
            let tokens = || values.iter().flat_map(|&sort| &self.sorts[Sort(sort).index()]).cloned();
            let docs = (key != Key::Top).then(|| doc(&Spellings::few(tokens())));
            let (values, code) = (values.iter().copied().map(number), self.code(code));
            quote!(#docs #(#values)|* => { #code })
        });
        let (binding, key) = (bind(key), name(key));
        quote!(#binding match #key { #(#arms)* _ => None })
    }

    fn goto(&self, nonterminal: u32) -> TokenStream {
        let letter = Letter::Nonterminal(SymbolId(nonterminal));
        let target = |state: State| self.slr.transitions[state.index()].iter().find(|(each, _)| *each == letter);
        let targets = self.slr.states().filter_map(|state| Some((state.0, target(state)?.1.0))).gather();
        let (function, target) = (format_ident!("after_{nonterminal}"), lookup(&Number::By(Key::State, targets)));
        let docs = doc(&format!("The state after `{}`.", self.slr.nonterminal_name(SymbolId(nonterminal))));
        quote! {
            #docs
            #[inline]
            fn #function(__state: State) -> State {
                State(#target)
            }
        }
    }
}

/// Keeps the value of a key, since the moves will change it.
fn bind(key: Key) -> Option<TokenStream> {
    match key {
        Key::Next => Some(quote!(let __next = __run.next().0;)),
        Key::Top => Some(quote!(let __top = __run.top()?.0;)),
        Key::State | Key::Peek(_) => None,
    }
}

fn name(key: Key) -> TokenStream {
    match key {
        Key::State => quote!(__state.0),
        Key::Next => quote!(__next),
        Key::Top => quote!(__top),
        Key::Peek(count) => {
            let count = Literal::usize_unsuffixed(count);
            quote!(__run.peek(#count).0)
        }
    }
}

fn lookup(value: &Number) -> TokenStream {
    let (key, values) = match value {
        Number::Is(plain) => return number(*plain),
        Number::By(key, values) => (name(*key), values),
    };
    let mut keys = Map::<u32, Vec<_>>::default();
    values.iter().for_each(|&(key, value)| keys.entry(value).or_default().push(number(key)));
    let keys = keys.into_sorted();
    let commonest = keys.iter().max_by_key(|(_, keys)| keys.len()).map_or(0, |&(value, _)| value);
    let arms = keys.into_iter().filter(|&(value, _)| value != commonest).map(|(value, keys)| {
        let value = number(value);
        quote!(#(#keys)|* => #value,)
    });
    let commonest = number(commonest);
    quote!(match #key { #(#arms)* _ => #commonest })
}

fn call(call: &Call) -> TokenStream {
    let (method, value, levels) = match *call {
        Call::Place => return quote!(__run.place()),
        Call::Pop => return quote!(__run.pop()),
        Call::Stay => return quote!(__state),
        Call::Record(recipe) => {
            let recipe = recipe.name();
            return quote!(__run.record(&#recipe));
        }
        Call::Shift(ref terminal) => ("shift", typed("Terminal", terminal), None),
        Call::Push(ref index) => ("push", typed("Index", index), None),
        Call::Reduce(ref rule) => ("reduce", lookup(rule), None),
        Call::Enter(ref state) => ("enter", typed("State", state), None),
        Call::Replace(levels, ref state) => ("replace", typed("State", state), Some(levels)),
        Call::Goto { levels, nonterminal } => {
            let (function, under) = (format_ident!("after_{nonterminal}"), Literal::usize_unsuffixed(levels));
            ("replace", quote!(#function(__run.under(#under))), Some(levels))
        }
    };
    let (method, levels) = (format_ident!("{method}"), levels.map(Literal::usize_unsuffixed).into_iter());
    quote!(__run.#method(#(#levels,)* #value))
}

fn typed(id: &str, value: &Number) -> TokenStream {
    let (id, value) = (format_ident!("{id}"), lookup(value));
    quote!(#id(#value))
}
