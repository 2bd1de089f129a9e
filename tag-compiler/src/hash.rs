//! Hash tables with rustc's hasher.
//!
//! `rustc-hash` has the same aliases behind its feature `std`. With that feature on for the macro alone, Cargo would
//! compile the runtime twice in every user's debug build.

use std::collections::{HashMap, HashSet};

pub use rustc_hash::FxBuildHasher;

pub type FxHashMap<K, V> = HashMap<K, V, FxBuildHasher>;
pub type FxHashSet<T> = HashSet<T, FxBuildHasher>;
