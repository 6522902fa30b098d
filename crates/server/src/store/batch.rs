//! What the store is given: decoded transactions, and accounts as they stood afterwards.

use std::collections::{BTreeMap, BTreeSet};

use lastcall_client::{
    DecodeError, Snapshot,
    record::{Logged, MarketFacts},
    rpc::{Call, Calls, LandedTransaction},
    sales::{SaleEvent, SaleEvents},
};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey, signature::Signature};

/// One deployment's two programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Programs {
    pub exchange: Pubkey,
    pub box_office: Pubkey,
}

/// All that is stored in one commit. A transaction that is already counted is skipped.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub transactions: Vec<Transaction>,
    /// Markets' accounts, read no earlier than those transactions.
    pub markets: BTreeMap<Pubkey, MarketAccounts>,
    /// The data of sales, entrances, doors and passes. `None` where the box office has no account.
    pub box_office: BTreeMap<Pubkey, Option<Vec<u8>>>,
    /// Facts of markets that have described themselves in no other way.
    pub facts: Vec<MarketFacts>,
}

#[derive(Clone, Debug)]
pub enum MarketAccounts {
    Open(Box<OpenMarket>),
    Closed,
    /// The accounts are in a later format, or garbled.
    Unreadable,
}

#[derive(Clone, Debug)]
pub struct OpenMarket {
    pub(super) data: [Vec<u8>; 5],
    pub(super) snapshot: Snapshot,
}

/// What one transaction did to either program.
#[derive(Clone, Debug, Default)]
pub struct Transaction {
    pub signature: Signature,
    /// Its block's time, if the node knows it.
    pub time: Option<UnixTimestamp>,
    pub logged: Logged,
    pub box_office_events: Vec<SaleEvent>,
    /// Its calls of the box office. No event tells of a new entrance or door.
    pub box_office_calls: Vec<Call>,
    /// The accounts that it passed to the exchange.
    pub exchange_accounts: BTreeSet<Pubkey>,
    /// Every account that it names, if its log was cut.
    pub named_beside_cut: BTreeSet<Pubkey>,
}

impl MarketAccounts {
    /// Checks the data of [`lastcall_client::MarketKeys::state_accounts`].
    pub fn open(data: [Vec<u8>; 5]) -> Result<Self, DecodeError> {
        let snapshot = Snapshot::decode(data.each_ref().map(Vec::as_slice))?;
        Ok(Self::Open(Box::new(OpenMarket { data, snapshot })))
    }

    /// The number of the latest event that these accounts show.
    pub fn sequence(&self) -> Option<u64> {
        match self {
            Self::Open(open) => Some(open.snapshot.account.sequence),
            Self::Closed | Self::Unreadable => None,
        }
    }
}

impl Transaction {
    pub fn decode(programs: &Programs, landed: &LandedTransaction, calls: Option<Calls>) -> Self {
        let mut decoded = Self { signature: landed.signature, time: landed.time, ..Self::default() };
        if !landed.succeeded {
            return decoded;
        }
        decoded.logged = Logged::decode(&programs.exchange, &programs.box_office, landed);
        decoded.box_office_events = SaleEvents::from_logs(&programs.box_office, &landed.logs).list;
        let Some(Calls { accounts, instructions, .. }) = calls else { return decoded };
        if decoded.logged.is_cut {
            decoded.named_beside_cut.extend(accounts);
        }
        for call in instructions {
            if call.program == programs.exchange {
                decoded.exchange_accounts.extend(call.accounts);
            } else if call.program == programs.box_office {
                decoded.box_office_calls.push(call);
            }
        }
        decoded
    }
}

/// The sale or the entrance that an event is about.
pub(super) fn subject_of(event: &SaleEvent) -> Option<Pubkey> {
    Some(match event {
        SaleEvent::SaleOpened(it) => it.sale,
        SaleEvent::Repriced(it) => it.sale,
        SaleEvent::Collected(it) => it.sale,
        SaleEvent::SaleEnded(it) => it.sale,
        SaleEvent::SaleClosed(it) => it.sale,
        SaleEvent::Recovered(it) => it.sale,
        SaleEvent::Redeemed(it) => it.entrance,
        SaleEvent::Admitted(it) => it.entrance,
        SaleEvent::SeatsRestored(it) => it.entrance,
        SaleEvent::EntranceClosed(it) => it.entrance,
        _ => return None,
    })
}
