//! The box office's events, read from a transaction's logs.

use box_office::events;
use lastcall_engine::Amounts;
use solana_sdk::pubkey::Pubkey;

use super::SaleKeys;
use crate::logs::{decode_event, logged_by};

macro_rules! event_kinds {
    ($($name:ident),+) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum SaleEvent {
            $($name(events::$name),)+
        }

        impl SaleEvent {
            pub(crate) fn decode(bytes: &[u8]) -> Option<Self> {
                None$(.or_else(|| decode_event(bytes).map(Self::$name)))+
            }
        }
    };
}

event_kinds!(
    SaleOpened,
    Repriced,
    Collected,
    SaleEnded,
    SaleClosed,
    Recovered,
    Redeemed,
    Admitted,
    EntranceClosed,
    SeatsRestored
);

/// The box office's events of one transaction, in order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SaleEvents {
    pub list: Vec<SaleEvent>,
    /// False if the logs were cut short or not to be had.
    pub is_complete: bool,
}

impl SaleEvents {
    pub fn from_logs(box_office: &Pubkey, logs: &[String]) -> Self {
        let (lines, is_complete) = logged_by(box_office, logs);
        Self { list: lines.iter().filter_map(|bytes| SaleEvent::decode(bytes)).collect(), is_complete }
    }

    /// What this sale's organiser was paid. `None` if the logs are incomplete.
    pub fn paid(&self, keys: &SaleKeys) -> Option<Amounts> {
        let mut total = Amounts::ZERO;
        for event in &self.list {
            match event {
                SaleEvent::Collected(event) if event.sale == keys.sale => total += event.paid,
                SaleEvent::Recovered(event) if event.sale == keys.sale => {
                    total.cash.0 += if event.mint == keys.cash_mint.address { event.amount } else { 0 };
                    total.tokens.0 += if event.mint == keys.token_mint.address { event.amount } else { 0 };
                }
                _ => {}
            }
        }
        self.is_complete.then_some(total)
    }
}
