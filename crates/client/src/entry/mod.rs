//! Passes and doors: how an event's tickets open its door, once.
//!
//! A fan calls [`Client::redeem`](crate::Client::redeem) and shows a [`PassCode`]. A door calls
//! [`Client::scan`](crate::Client::scan) and [`Client::admit`](crate::Client::admit). [`EntranceKeys`] builds bare
//! instructions.

mod accounts;
mod door_code;
mod keys;
mod pass_code;
mod restoration;

pub use accounts::{
    ListedDoor, ListedEntrance, ListedPass, TicketHolding, decode_door, decode_entrance, decode_pass,
};
pub use box_office::entry::{Admission, Door, Entrance, Pass};
pub use door_code::{DoorCode, NotADoorCode};
pub use keys::EntranceKeys;
pub use pass_code::{CODE_LIFE, PassCode, Unwelcome};
pub use restoration::{Restoration, RestoreStep};
