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

            /// Ignores bytes after the known fields, which a later program may add.
            fn decode(bytes: &[u8]) -> Option<Self> {
                $(if let Some(mut body) = bytes.strip_prefix(events::$name::DISCRIMINATOR) {
                    return events::$name::deserialize(&mut body).ok().map(Self::$name);
                })+
                None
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
        let mut running: Vec<Pubkey> = Vec::new();
        let mut list = Vec::new();
        for line in logs {
            // Short lines still follow the cut, but no longer say reliably who is running.
            if line == "Log truncated" {
                return Self { list, is_complete: false };
            }
            let Some((subject, rest)) = line.strip_prefix("Program ").and_then(|line| line.split_once(' '))
            else {
                continue;
            };
            match subject.parse() {
                Ok(program) if rest.starts_with("invoke [") => running.push(program),
                Ok(_) if rest == "success" => drop(running.pop()),
                _ if subject == "data:" && running.last() == Some(program_id) => {
                    list.extend(BASE64_STANDARD.decode(rest).ok().and_then(|bytes| Event::decode(&bytes)));
                }
                _ => {}
            }
        }
        Self { list, is_complete: !logs.is_empty() }
    }
}
