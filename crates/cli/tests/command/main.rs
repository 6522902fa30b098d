//! Runs the built command against a mock RPC node. Tests on a real validator are in `tests/validator`.

mod books;
mod creating;
mod history;
mod holding;
mod keeping;
mod node;
mod outside;
mod pools;
mod program;
mod providing;
mod scaled;
mod settings;
mod showing;
mod spending;
mod terminal;
mod truths;
mod typing;
mod worth;
