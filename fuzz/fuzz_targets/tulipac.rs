//! A tulipac file, and one that it may include.

#![no_main]

use tag_compiler::read_file;
use tag_fuzz::{directory, finish, may_leave_directory, options, save};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if !save(input, ["a.tag", "b.tag"]).iter().any(|file| may_leave_directory(file, &["include"])) {
        finish(&read_file(directory().join("a.tag"), &options()));
    }
});
