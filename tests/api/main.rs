//! The public API, through the macro and through tables in memory.

mod actions;
mod conformance;
mod deep;
mod derivations;
mod direct;
mod engines;
mod errors;
mod expansion;
mod hygiene;
mod incremental;
mod input;
mod limits;
mod loading;
mod serialize;
mod tagged;
mod weights;

use std::fs;
use std::path::{Path, PathBuf};

use tag_compiler::{InMemory, ReadOptions, compile, read_str};

tag_macros::tag_grammar! {
    lig Abcd {
        start S;
        S[..]   -> 'a' X[..];
        X[..]   -> Y[.. p] 'd';
        Y[..]   -> 'a' X[..] | 'b' Z[..];
        Z[.. p] -> P[..] 'c';
        P[..]   -> 'b' Z[..];
        P       -> ();
    }

    /// `n + 1` letters have the `n`th Catalan number of derivations.
    lig Pairs {
        start S;
        S -> #[name(leaf)] 'a' | #[name(pair)] S S;
    }

    tag English {
        start S;
        tree transitive: S { NP! VP { V+ NP! } };
        tree name: NP { N+ };
        tree adverb: VP { Adv+ VP* };
        word "likes": transitive;
        word "Kim": name;
        word "Zoë": name;
        word "really": adverb;
    }
}

fn abcd(n: usize) -> String {
    ["a", "b", "c", "d"].map(|letter| letter.repeat(n)).concat()
}

fn in_memory_with(text: &str, options: &ReadOptions) -> InMemory {
    let reading = read_str(text, options);
    assert!(!reading.has_errors(), "{:?} in {text}", reading.diagnostics());
    let (compiled, diagnostics) = compile(&reading.items()[0]);
    compiled.unwrap_or_else(|| panic!("{diagnostics:?} in {text}")).grammar()
}

fn in_memory(text: &str) -> InMemory {
    in_memory_with(text, &ReadOptions::new())
}

fn write(name: &str, text: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text).unwrap();
    path
}

fn texts(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
