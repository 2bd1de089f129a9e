//! Random grammars and automata, against plain references that share no code with the product.
//!
//! `TAG_SEEDS=20 cargo test --release --test properties` tries twenty times as many.

mod automaton;
mod chart;
mod conversions;
mod dice;
mod equations;
mod grammars;
mod language;
mod lig;
mod models;
mod product;
mod runs;
mod seeded;
mod seeds;
mod supertags;
mod tag;
mod traps;
