//! Known answers: those in `tests/data/conformance`, the papers' figures, and public corpora.
//!
//! Each row of a `.tsv` file gives a sentence and its number of derivations. For a rejection it also gives the
//! position of the first token with which no sentence can go on, and the tokens that could stand there.

mod answers;
mod generated;
mod in_memory;
