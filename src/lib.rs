//! This package owns the workspace's `examples/` and `tests/`, and runs the code in the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/features.md")]
struct Features;

#[cfg(doctest)]
#[doc = include_str!("../docs/supertags.md")]
struct Supertags;
