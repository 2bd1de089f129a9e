//! Names that must differ from one another.

use rustc_hash::FxHashSet;

/// Takes `name`, with underscores added until it is free.
pub(crate) fn claim(taken: &mut FxHashSet<String>, mut name: String) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}
