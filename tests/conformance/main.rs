//! Known answers: those in `tests/data/conformance`, the papers' figures, and public corpora.
//!
//! Each row of a `.tsv` file gives a sentence and its number of derivations. For a rejection it also gives the
//! position of the first token with which no sentence can go on, and the tokens that could stand there.

mod answers;
#[cfg(corpora)]
mod corpora;
mod figures;
mod generated;
mod in_memory;

#[cfg(not(corpora))]
#[test]
#[ignore = "needs TAG_DATA"]
fn corpora() {
    panic!("set TAG_DATA to the folder that holds the public grammars");
}
