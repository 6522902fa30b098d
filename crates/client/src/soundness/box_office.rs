//! What each of the box office's accounts must satisfy.

use box_office::{
    entry::{ADMISSIONS_KEPT, Door, Entrance, Pass},
    pricing::{MAX_SEATS, PERIODS},
    state::Sale,
};
use lastcall::state::MAX_NAME_BYTES;

use super::is_time;

pub trait Sound {
    fn is_sound(&self) -> bool;
}

impl Sound for Sale {
    fn is_sound(&self) -> bool {
        self.terms.check().is_ok()
            && !self.lot_size.is_zero()
            && is_time(self.opened)
            && is_time(self.retrieval)
            && self.opened < self.retrieval
            && self.period < PERIODS
            && self.unsold <= self.terms.seats
    }
}

impl Sound for Entrance {
    fn is_sound(&self) -> bool {
        self.lot_size > 0
            && is_time(self.starts)
            && Self::check_end(self.starts, self.ends, self.starts).is_ok()
            && self.admitted <= self.seats
            && self.name.len() <= MAX_NAME_BYTES
    }
}

impl Sound for Pass {
    fn is_sound(&self) -> bool {
        (1..=MAX_SEATS).contains(&self.seats.into())
            && self.admitted <= self.seats
            && self.admissions.len() <= ADMISSIONS_KEPT.into()
            && self.admissions.iter().all(|admission| admission.seats <= self.seats)
    }
}

impl Sound for Door {
    fn is_sound(&self) -> bool {
        Self::check_name(&self.name).is_ok()
    }
}
