//! The version of all that generated code shares with the runtime: the tables, and the items of `__private`.
//!
//! A release that changes any of it raises the number in both places here. Release 0.1.0 had format 1, and did not say so.

/// The format that this runtime reads, and that the compiler writes.
pub const FORMAT: u32 = 2;

/// Stops the build of a parser that was generated for another format.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_format {
    (2) => {};
    ($other:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in format ",
            $other,
            ", which this version of tag-runtime does not read: ",
            "run `tagc expand` again with the `tagc` of the same version, or give tag-macros that version"
        ));
    };
}
