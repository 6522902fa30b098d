//! What providers do between boundaries.

mod claim;
mod deposit;
mod earnings;
mod requests;
mod standing;

pub use claim::Claimed;
pub use deposit::{DepositRequest, Deposited};
pub use requests::{ExitRequest, FloorRequest};
pub use standing::Standing;
