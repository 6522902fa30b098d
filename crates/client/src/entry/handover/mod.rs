//! A handover: the admissions that a door could not send, which its organiser then records.

mod file;
mod plan;
mod recording;

pub use file::{BadHandover, Handover, UnsentAdmission};
pub use plan::{HandoverPlan, Unrecordable};
