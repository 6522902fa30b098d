//! The program's events, read from a transaction's logs.

use anchor_lang::{AnchorDeserialize, Discriminator};
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall::events::{self, Stamp};
use solana_sdk::pubkey::Pubkey;

macro_rules! event_kinds {
    ($($name:ident),+) => {
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Event {
            $($name(events::$name),)+
        }

        impl Event {
            pub fn stamp(&self) -> &Stamp {
                match self {
                    $(Self::$name(event) => &event.stamp,)+
                }
            }

            fn decode(bytes: &[u8]) -> Option<Self> {
                None$(.or_else(|| decode_event(bytes).map(Self::$name)))+
            }
        }
    };
}

event_kinds!(
    MarketCreated,
    Traded,
    OrderPlaced,
    OrderCancelled,
    OrderClaimed,
    Deposited,
    Voted,
    FloorRequested,
    ExitRequested,
    ExitWithdrawn,
    Claimed,
    Cranked,
    MarketClosed,
    Invited,
    OrderPutOut,
    LapsedCleared,
    OrdersUpdated
);

/// The events of one transaction, in order.
#[derive(Clone, Debug, Default)]
pub struct Events {
    pub list: Vec<Event>,
    /// False if the logs were cut short or not to be had.
    pub is_complete: bool,
}

impl Events {
    /// Any program can log anything, so a line counts only while `program_id` is the one running.
    pub fn from_logs(program_id: &Pubkey, logs: &[String]) -> Self {
        let (lines, is_complete) = logged_by(program_id, logs);
        Self { list: lines.iter().filter_map(|bytes| Event::decode(bytes)).collect(), is_complete }
    }
}

/// Ignores bytes after the known fields, which a later program may add.
pub(crate) fn decode_event<E: AnchorDeserialize + Discriminator>(bytes: &[u8]) -> Option<E> {
    E::deserialize(&mut bytes.strip_prefix(E::DISCRIMINATOR)?).ok()
}

/// The data that a program logged, and whether that is all of it.
pub(crate) fn logged_by(program_id: &Pubkey, logs: &[String]) -> (Vec<Vec<u8>>, bool) {
    let mut running: Vec<Pubkey> = Vec::new();
    let mut lines = Vec::new();
    for line in logs {
        // Short lines still follow the cut, but no longer say reliably who is running.
        if line == "Log truncated" {
            return (lines, false);
        }
        let Some((subject, rest)) = line.strip_prefix("Program ").and_then(|line| line.split_once(' '))
        else {
            continue;
        };
        match subject.parse() {
            Ok(program) if rest.starts_with("invoke [") => running.push(program),
            Ok(_) if rest == "success" => drop(running.pop()),
            _ if subject == "data:" && running.last() == Some(program_id) => {
                lines.extend(BASE64_STANDARD.decode(rest));
            }
            _ => {}
        }
    }
    (lines, !logs.is_empty())
}
