//! The files of an XTAG grammar.

#![no_main]

use tag_compiler::read_file;
use tag_fuzz::{directory, finish, may_leave_directory, options, save};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let names = [
        "a.gram",
        "lex.trees",
        "Tnx0V.trees",
        "templates.lex",
        "morph.flat",
        "syntax_morph.mapping",
        "syntax.flat",
        "defaults.dat",
    ];
    let [index, .., mapping, _, _] = save(input, names);
    if mapping.is_empty() {
        std::fs::remove_file(directory().join("syntax_morph.mapping")).expect("it has just been saved");
    }
    if !may_leave_directory(index, &["defgrammar"]) {
        finish(&read_file(directory().join("a.gram"), &options()));
    }
});
