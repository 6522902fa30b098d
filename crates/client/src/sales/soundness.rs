//! What a fetched Sale account must satisfy.

use box_office::sales::{SALES_FORMAT_VERSION, Sale, pricing::PERIODS};

use crate::{box_office_account::BoxOfficeAccount, soundness::is_time};

impl BoxOfficeAccount for Sale {
    const KIND: &str = "sale";
    const FORMAT_VERSION: u8 = SALES_FORMAT_VERSION;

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
