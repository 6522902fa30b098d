//! Sales: an organiser sells an event's seats through the box office, at prices that follow a plan.
//!
//! Start with [`Client::create_event`](crate::Client::create_event), and read a sale as a [`SaleView`].
//! [`SaleKeys`] builds bare instructions.

mod actions;
mod float;
mod instructions;
mod keys;
mod logs;
mod reading;
mod recovering;
mod soundness;
mod view;
mod warnings;

pub use box_office::sales::{
    Sale,
    pricing::{Rung, SaleTerms},
};
pub use keys::SaleKeys;
pub use logs::{SaleEvent, SaleEvents};
pub use view::{ListedSale, SaleFloat, SaleView, decode_sale};

pub use crate::{
    BoxOfficeError,
    organising::{EventPlan, EventSeed, EventStep, NewEvent, OpenedEvent},
};
