//! The paths under which earlier releases exported what is in [`crate::sales`] and [`crate::entry`].

/// The events of both [`crate::sales::events`] and [`crate::entry::events`].
pub mod events {
    pub use crate::entry::events::*;
    pub use crate::sales::events::*;
}

/// An older path to [`crate::sales::float`].
pub mod float {
    pub use crate::sales::float::*;
}

/// An older path to [`crate::sales::pricing`] and [`crate::limits::MAX_SEATS`].
pub mod pricing {
    pub use crate::limits::MAX_SEATS;
    pub use crate::sales::pricing::*;
}

/// An older path to a sale's account, which is in [`crate::sales`].
pub mod state {
    use anchor_lang::prelude::constant;

    pub use crate::sales::float::RENT_FLOAT_BYTES;
    pub use crate::sales::{SALE_SEED, Sale};

    /// Deprecated: Use `SALES_FORMAT_VERSION` or `ENTRY_FORMAT_VERSION`. This one, which they replace, stays 1.
    #[deprecated(
        since = "0.1.3",
        note = "use `sales::SALES_FORMAT_VERSION` or `entry::ENTRY_FORMAT_VERSION`"
    )]
    #[constant]
    pub const FORMAT_VERSION: u8 = 1;
}
