//! What a fetched Entrance, Pass or Door account must satisfy.

use box_office::{
    entry::{ADMISSIONS_KEPT, Door, ENTRY_FORMAT_VERSION, Entrance, Pass},
    limits::MAX_SEATS,
};
use lastcall::state::MAX_NAME_BYTES;

use crate::{box_office_account::BoxOfficeAccount, soundness::is_time};

impl BoxOfficeAccount for Entrance {
    const KIND: &str = "entrance";
    const FORMAT_VERSION: u8 = ENTRY_FORMAT_VERSION;

    fn is_sound(&self) -> bool {
        self.lot_size > 0
            && is_time(self.starts)
            && Self::check_end(self.starts, self.ends, self.starts).is_ok()
            && self.admitted <= self.seats
            && self.name.len() <= MAX_NAME_BYTES
    }
}

impl BoxOfficeAccount for Pass {
    const KIND: &str = "pass";
    const FORMAT_VERSION: u8 = ENTRY_FORMAT_VERSION;

    fn is_sound(&self) -> bool {
        (1..=MAX_SEATS).contains(&self.seats.into())
            && self.admitted <= self.seats
            && self.admissions.len() <= ADMISSIONS_KEPT.into()
            && self.admissions.iter().all(|admission| admission.seats <= self.seats)
    }
}

impl BoxOfficeAccount for Door {
    const KIND: &str = "door";
    const FORMAT_VERSION: u8 = ENTRY_FORMAT_VERSION;

    fn is_sound(&self) -> bool {
        Self::check_name(&self.name).is_ok()
    }
}
