//! Entry: the passes and doors by which each of an event's tickets admits one person, once.
//!
//! A fan calls [`Client::redeem`](crate::Client::redeem) and shows a [`PassCode`]. A door calls
//! [`Client::scan`](crate::Client::scan) and [`Client::admit`](crate::Client::admit). [`EntranceKeys`] builds bare
//! instructions.

mod accounts;
mod admitting;
mod code_time;
pub mod defaults;
mod door_code;
mod entrances;
mod handover;
mod holdings;
mod instructions;
mod keys;
mod pass_code;
mod reading;
mod redeeming;
mod restoration;
mod scan;
mod scanned_text;
mod soundness;
mod vetting;

pub use accounts::{
    ListedDoor, ListedEntrance, ListedPass, TicketHolding, decode_door, decode_entrance, decode_pass,
};
pub use box_office::entry::{Admission, Door, Entrance, Pass};
pub use door_code::{DoorCode, NotADoorCode};
pub use handover::{BadHandover, Handover, HandoverPlan, Unrecordable, UnsentAdmission};
pub use keys::EntranceKeys;
pub use pass_code::{CODE_LIFE, PassCode};
pub use restoration::{Restoration, RestoreStep};
pub use scan::Scan;

pub use crate::error::Unwelcome;
