//! The tokens of a macro call.

#![no_main]

use proc_macro2::TokenStream;
use tag_compiler::read_tokens;
use tag_fuzz::{finish, may_leave_directory, options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(text) = str::from_utf8(input) else { return };
    let Ok(tokens) = text.parse::<TokenStream>() else { return };
    if !text.contains('\0') && !may_leave_directory(input, &["include", "from"]) {
        finish(&read_tokens(tokens, &options()));
    }
});
