//! Creating an event, which takes all three products: a market, a sale on it, and an entrance. Users find these
//! types in [`sales`](crate::sales).

mod creating;
mod new_event;
mod tickets;

pub use new_event::{EventPlan, EventStep, NewEvent, OpenedEvent};
pub use tickets::EventSeed;
