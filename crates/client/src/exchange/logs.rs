//! The exchange's events, read from a transaction's logs.

use lastcall::events::{self, Stamp};
use solana_sdk::pubkey::Pubkey;

use crate::logs::{decode_event, logged_by};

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

            pub(crate) fn decode(bytes: &[u8]) -> Option<Self> {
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
    /// Reads the events that `program_id` itself logged, and no other program's imitation of them.
    pub fn from_logs(program_id: &Pubkey, logs: &[String]) -> Self {
        let (lines, is_complete) = logged_by(program_id, logs);
        Self { list: lines.iter().filter_map(|bytes| Event::decode(bytes)).collect(), is_complete }
    }

    /// Whether the node gave the log's beginning, and had dropped its end.
    pub fn were_cut(&self) -> bool {
        !self.is_complete && !self.list.is_empty()
    }
}
