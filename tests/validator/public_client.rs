//! The Rust client behind a public node.
