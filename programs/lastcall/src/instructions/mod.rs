//! The handlers. Each opens its accounts, asks the engine, emits its event, and transfers last.

mod cancel_order;
mod claim;
mod claim_order;
mod clear_lapsed;
mod close_market;
mod crank;
mod create_invited_market;
mod create_market;
mod deposit;
mod invite;
mod place_order;
mod put_out_order;
mod quote;
mod request;
mod set_floor;
mod swap;
mod top_up;
mod update_orders;
mod view_position;

pub use cancel_order::*;
pub use claim::*;
pub use claim_order::*;
pub use clear_lapsed::*;
pub use close_market::*;
pub use crank::*;
pub use create_invited_market::*;
pub use create_market::*;
pub use deposit::*;
pub use invite::*;
pub use place_order::*;
pub use put_out_order::*;
pub use quote::*;
pub use request::*;
pub use set_floor::*;
pub use swap::*;
pub use top_up::*;
pub use update_orders::*;
pub use view_position::*;

pub use crate::access::*;
