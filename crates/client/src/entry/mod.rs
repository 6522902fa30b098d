//! Passes and doors: how an event's tickets open its door, once.
//!
//! A fan calls [`Client::redeem`](crate::Client::redeem) and shows a [`PassCode`]. A door calls
//! [`Client::scan`](crate::Client::scan) and [`Client::admit`](crate::Client::admit). [`EntranceKeys`] builds bare
//! instructions.

mod accounts;
mod clock;
mod door_code;
mod handover;
mod handover_plan;
mod keys;
mod pass_code;
mod restoration;
mod scan;
mod scanned_text;

pub use accounts::{
    ListedDoor, ListedEntrance, ListedPass, TicketHolding, decode_door, decode_entrance, decode_pass,
};
pub use box_office::entry::{Admission, Door, Entrance, Pass};
pub(crate) use clock::CodeClock;
pub use door_code::{DoorCode, NotADoorCode};
pub use handover::{BadHandover, Handover, UnsentAdmission};
pub use handover_plan::{HandoverPlan, Unrecordable};
pub use keys::EntranceKeys;
pub use pass_code::{CODE_LIFE, PassCode, Unwelcome};
pub use restoration::{Restoration, RestoreStep};
pub use scan::Scan;
