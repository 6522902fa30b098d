//! The box office: an organiser's paced sale, and the event that it sells.
//!
//! Start with [`Client::create_event`](crate::Client::create_event), and read a sale as a [`SaleView`].
//! [`SaleKeys`] builds bare instructions.

mod event;
mod keys;
mod logs;
mod tickets;
mod view;

pub use box_office::{
    error::BoxOfficeError,
    pricing::{Rung, SaleTerms},
    state::Sale,
};
pub use event::{EventPlan, EventStep, NewEvent, OpenedEvent};
pub use keys::SaleKeys;
pub use logs::{SaleEvent, SaleEvents};
pub use tickets::EventSeed;
pub(crate) use view::decode_account;
pub use view::{ListedSale, SaleFloat, SaleView, decode_sale};
