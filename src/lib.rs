//! This package only owns the workspace's `examples/` and `tests/`.
