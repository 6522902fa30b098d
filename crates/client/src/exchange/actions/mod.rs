//! The exchange's calls that send a transaction. Each first tries itself on the fetched market, so most refusals
//! cost nothing and come with their cause.

mod claim_batch;
mod claiming;
mod closing;
mod creating;
mod delivering;
mod depositing;
mod requesting;
mod splitting;
mod trading;

pub(crate) use creating::check_market_name;
pub use creating::{NewMarket, Opening};
pub use delivering::Payout;
