//! What the tests share.

mod action;
pub mod calls;
mod checked;
pub mod crowd;
pub mod fixtures;
pub mod idl;
mod markets;
pub mod mints;
pub mod records;
pub mod show;
pub mod tokens;

pub use action::*;
pub use checked::*;
pub use lastcall::OrderUpdate;
pub use lastcall::error::LastcallError as Error;
pub use lastcall_client::Holder;
pub use lastcall_engine::limits::*;
pub use lastcall_engine::{
    Amounts, Assets, AuctionKind, BuyRequest, Cash, Change, DepositRequest, ExitKind, ExitRequest, Exponent,
    Fill, FloorRequest, Lots, NewOrder, OrderKind, OrderRef, OrderRequest, OwnedMarket, Phase, Price,
    SellRequest, Side, SpendRequest, SpotBounds, Terms, Tokens, Trade,
};
pub use lastcall_sandbox::chain::{Chain, GENESIS_TIME, Mint, Outcome, Receipt, Refusal, TokenProgram};
pub use lastcall_sandbox::market::{CREATOR, Gain, LocalMarket, PLAIN_TERMS};
pub use markets::*;
pub use solana_sdk::instruction::Instruction;
pub use solana_sdk::pubkey::Pubkey;
