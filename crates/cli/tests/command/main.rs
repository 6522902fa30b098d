//! Runs the built command against a mock RPC node. Tests on a real validator are in `tests/validator`.

mod keeping;
mod node;
mod settings;
mod showing;
mod spending;
mod terminal;
