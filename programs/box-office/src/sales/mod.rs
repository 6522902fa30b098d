//! Sales: an organiser's tickets rest as asks on the exchange, at prices that follow a plan.

mod checked_sale;
pub mod crowd;
pub mod events;
pub mod float;
pub(crate) mod instructions;
pub mod pricing;
mod state;
pub(crate) mod till;
mod transfers;

pub use state::*;
