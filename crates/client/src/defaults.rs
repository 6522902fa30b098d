//! What a client fills in for its user: [`exchange::defaults`](crate::exchange::defaults) and
//! [`entry::defaults`](crate::entry::defaults) together. The programs themselves have no defaults.

pub use crate::{entry::defaults::*, exchange::defaults::*};
