use box_office::entry::Admission;

/// Why a door turns a code away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unwelcome {
    #[error("not a pass")]
    NotAPass,
    #[error("mistyped: a character of the code is wrong, missing or extra")]
    Mistyped,
    #[error("a pass for another event")]
    OtherEvent,
    #[error("forged: the pass's key did not sign this, or its holder has replaced that key")]
    Forged,
    /// The code is too old or too new. `age` is in seconds, and negative for a code from the future.
    #[error("stale: the code's time is {} seconds from the door's", .age.unsigned_abs())]
    Stale { age: i64 },
    #[error("already admitted")]
    AlreadyAdmitted { last: Option<Admission> },
    #[error(
        "not a pass, or the scanner and this computer have different keyboard layouts: set both to US English"
    )]
    KeyboardLayout,
}
