//! What Lastcall's commands share: reading what a person types and keeps on disk, without ever
//! printing a secret.

pub mod address;
pub mod arguments;
pub mod config;
pub mod fee;
pub mod key;
pub mod path;
pub mod prompt;
mod secret;
pub mod text;
