//! What Lastcall's commands share: reading what a person types and keeps on disk, without ever
//! printing a secret.

pub mod address;
pub mod arguments;
pub mod config;
pub mod digits;
pub mod echo;
pub mod fee;
pub mod file;
mod home;
pub mod key;
pub mod number;
pub mod pacing;
pub mod path;
pub mod prompt;
mod secret;
pub mod signal;
pub mod text;
