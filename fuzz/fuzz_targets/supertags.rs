//! A supertagger's inventory of trees.

#![no_main]

use tag_compiler::read_file;
use tag_fuzz::{directory, finish, options, save};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    save(input, ["a.supertags"]);
    finish(&read_file(directory().join("a.supertags"), &options()));
});
