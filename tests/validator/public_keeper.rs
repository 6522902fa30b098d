//! The keeper behind a public node.
