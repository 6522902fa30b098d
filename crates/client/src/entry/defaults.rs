//! What a client fills in for an entrance and its doors.

/// Seconds from an event's start until its passes and doors stop working.
pub const EVENT_LENGTH: i64 = 86_400;
/// Lamports for a door's fees: about 1,800 admissions without a priority fee.
pub const DOOR_FEES: u64 = 10_000_000;
