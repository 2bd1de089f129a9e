//! The trees of an XMG grammar, with or without its lemmas and word forms.

#![no_main]

use tag_compiler::read_file;
use tag_fuzz::{directory, finish, options, save};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [_, lemmas, _] = save(input, ["a.xml", "lemmas.xml", "morphs.xml"]);
    let mut options = options();
    if !lemmas.is_empty() {
        options = options.lemmas(directory().join("lemmas.xml")).morphs(directory().join("morphs.xml"));
    }
    finish(&read_file(directory().join("a.xml"), &options));
});
