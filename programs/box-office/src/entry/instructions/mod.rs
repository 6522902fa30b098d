//! The accounts and handlers of the instructions for entry.

mod admit;
mod checks;
mod close;
mod doors;
mod entrance;
mod redeem;
mod restore;

pub use admit::*;
pub use close::*;
pub use doors::*;
pub use entrance::*;
pub use redeem::*;
pub use restore::*;
