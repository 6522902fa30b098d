//! What tests of the market's rules share. Nothing here needs Solana, so it builds in seconds.

mod action;
pub mod adversary;
pub mod campaign;
pub mod generated;
pub mod life;
pub mod real;
pub mod reference;
pub mod shadow;
pub mod sim;
