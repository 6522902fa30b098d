//! What a door says about one line.

use lastcall_client::entry::Unwelcome;
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use super::lines::MAX_LINE_BYTES;
use crate::output::{Date, Record};

pub enum Answer {
    /// Let these people in. `signature` is `None` if an earlier scan took the seats, and could not say so.
    Admit {
        pass: Pubkey,
        seats: u32,
        seats_left: u32,
        signature: Option<Signature>,
    },
    Refused(Unwelcome),
    TooLong,
    /// This scan took no seat.
    TryAgain {
        cause: String,
    },
    /// This scan may have taken seats.
    Unknown {
        pass: Pubkey,
        cause: String,
    },
}

impl Answer {
    pub fn record(&self) -> Record {
        match self {
            Self::Admit { pass, seats, seats_left, signature } => Record::new()
                .with("answer", "admit")
                .optional_remark(signature.is_none().then_some("this finishes an earlier scan of the pass"))
                .with("seats", *seats)
                .with("seats_left", *seats_left)
                .detail("pass", *pass)
                .detail("signature", *signature),
            Self::Refused(reason) => refusal(*reason),
            Self::TooLong => not_admitted(
                "not_a_pass",
                format!("not a pass: the line has over {MAX_LINE_BYTES} bytes"),
                None,
            ),
            Self::TryAgain { cause } => {
                not_admitted("try_again", format!("scan the pass again: {cause}"), None)
            }
            Self::Unknown { pass, cause } => {
                let reason = format!(
                    "its seats may or may not have been taken ({cause}). Let nobody in yet: scan the pass again at \
                     this door, which then finishes the admission"
                );
                not_admitted("unknown", reason, None).detail("pass", *pass)
            }
        }
    }
}

fn refusal(reason: Unwelcome) -> Record {
    let (answer, last) = match reason {
        Unwelcome::AlreadyAdmitted { last } => ("already_admitted", last),
        Unwelcome::Stale { .. } => ("stale", None),
        Unwelcome::Forged => ("forged", None),
        Unwelcome::OtherEvent => ("other_event", None),
        Unwelcome::Mistyped => ("mistyped", None),
        _ => ("not_a_pass", None),
    };
    not_admitted(answer, reason.to_string(), last.map(|admission| Date(admission.time)))
}

fn not_admitted(answer: &str, reason: String, admitted_at: Option<Date>) -> Record {
    Record::new().with("answer", answer).with("reason", reason).with("admitted_at", admitted_at)
}
