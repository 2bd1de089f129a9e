//! Random grammars and automata, against plain references that share no code with the product.
//!
//! `TAG_SEEDS=100 cargo test --release --test properties` tries a hundred times as many.

mod automaton;
mod conversions;
mod dice;
mod equations;
mod grammars;
mod language;
mod lig;
mod models;
mod product;
mod runs;
mod seeds;
mod tag;
mod traps;
