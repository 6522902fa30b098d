//! What providers do between boundaries.

mod claim;
mod deposit;
mod earnings;
mod invite;
mod requests;
mod standing;

pub use claim::Claimed;
pub use deposit::{DepositRequest, Deposited};
pub use requests::{ExitRequest, FloorRequest, SpotBounds};
pub use standing::Standing;
