//! The trees of an XMG grammar, with or without its lemmas and word forms, as XML or as text.

#![no_main]

use tag_compiler::read_file;
use tag_fuzz::{directory, finish, options, save};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // These names leave it to the content whether a lexicon is XML or text.
    let [_, lemmas, _] = save(input, ["a.xml", "lemmas.lex", "morphs.mph"]);
    let mut options = options();
    if !lemmas.is_empty() {
        options = options.lemmas(directory().join("lemmas.lex")).morphs(directory().join("morphs.mph"));
    }
    finish(&read_file(directory().join("a.xml"), &options));
});
