//! How far the follower has got, and what it has still to do.

use solana_sdk::{
    clock::{Slot, UnixTimestamp},
    pubkey::Pubkey,
    signature::Signature,
};
use sqlx::error::BoxDynError;

use crate::store::{Field, table::table};

table! {
    /// The only row of its table, from when the follower has first reached its node.
    #[derive(Default)]
    StatusRow in "status" [id: i64] {
        /// The chain's genesis hash.
        chain: String,
        exchange: Pubkey,
        box_office: Pubkey,
        /// Every transaction up to this slot is stored, or lost. It is 0 until the follower first catches up.
        slot: Slot,
        /// The chain's clock in that slot.
        time: UnixTimestamp,
        /// When the follower got that far, in Unix milliseconds by its own machine's clock.
        caught_up_at: Option<i64>,
        /// The id of the latest [`FeedRow`]. It never falls, not even in a rebuild.
        feed: u64,
    }
}

table! {
    /// One of the latest events to be stored. Ids rise by one, in the order of storing.
    FeedRow in "feed" [id: u64] {
        market: Pubkey,
        sequence: u64,
    }
}

table! {
    /// A transaction that is counted.
    AppliedRow in "applied" [signature: Signature] {}
}

table! {
    /// A transaction that the node has listed, and that is not counted yet.
    PendingRow in "pending" [signature: Signature] {
        slot: Slot,
        /// Orders one slot's transactions as they were listed, the oldest first.
        place: i64,
        /// How often the node has failed to give it.
        attempts: u32,
        /// When to ask for it, in Unix milliseconds.
        due: i64,
    }
}

table! {
    /// A walk back through the transactions that name an address.
    #[derive(Default)]
    ListingRow in "listings" [address: Pubkey, purpose: Purpose] {
        /// The oldest slot to list.
        since: Slot,
        /// The newest slot that has been listed.
        top: Slot,
        /// The last transaction listed, while a walk is under way.
        resume_before: Option<Signature>,
        /// What is wrong, for a repair. When that changes, the repair is due again at once.
        symptom: String,
        /// How many walks have failed to cure the symptom.
        attempts: u32,
        /// When to list the next page, in Unix milliseconds.
        due: i64,
    }
}

/// Why an address is listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// To find a program's new transactions.
    #[default]
    Follow,
    /// To find those that a node left out the first time.
    Review,
    /// To find a market's missing events.
    RepairMarket,
    /// To find what a sale or an entrance lacks.
    RepairBoxOffice,
}

impl Field for Purpose {
    type Stored = String;

    fn stored(&self) -> String {
        match self {
            Self::Follow => "follow",
            Self::Review => "review",
            Self::RepairMarket => "repair market",
            Self::RepairBoxOffice => "repair box office",
        }
        .to_owned()
    }

    fn from_stored(stored: String) -> Result<Self, BoxDynError> {
        let all = [Self::Follow, Self::Review, Self::RepairMarket, Self::RepairBoxOffice];
        Ok(all.into_iter().find(|it| it.stored() == stored).ok_or("an unknown purpose")?)
    }
}
