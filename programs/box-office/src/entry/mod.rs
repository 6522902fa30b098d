//! Entry: fans burn their tickets for passes, and the organiser's doors admit each seat once.

pub mod events;
pub(crate) mod instructions;
mod state;

pub use state::*;
