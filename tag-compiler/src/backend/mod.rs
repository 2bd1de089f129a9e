//! From a checked item to the tables of its automata.

use proc_macro2::TokenStream;
use tag_runtime::__private::Machines;

use crate::diagnostic::Diagnostic;
use crate::model::Item;

/// The automata of one item.
pub(crate) struct Built {
    pub(crate) machines: Machines,
    /// Names and values for `tagc check`: sizes, and whether the grammar was pure.
    pub(crate) facts: Vec<(&'static str, String)>,
}

/// Gives `None` only after adding an error.
pub(crate) fn build(_item: &Item, _diagnostics: &mut Vec<Diagnostic>) -> Option<Built> {
    todo!()
}

/// A constant expression of type `Engine`. `runtime` is the path of `tag_runtime::__private`, and `place` is an
/// expression for the static `Machines`.
pub(crate) fn emit_engine(_machines: &Machines, _runtime: &TokenStream, _place: &TokenStream) -> TokenStream {
    todo!()
}
