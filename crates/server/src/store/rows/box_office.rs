//! Sales and entry. Their events have no numbers, so each row keeps sums that show a lost one beside its account.

use lastcall_client::{
    engine::Amounts,
    entry::{Entrance, decode_entrance},
    record::SaleTotals,
    sales::decode_sale,
};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey, signature::Signature};

use crate::store::{Json, table::table};

table! {
    /// Every sale that there has been. An organiser can open another at the same address, once one has closed.
    #[derive(Default)]
    SaleRow in "sales" [address: Pubkey] {
        /// `None`, like the organiser, if neither the sale's opening nor its account has been read.
        market: Option<Pubkey>,
        organiser: Option<Pubkey>,
        totals: Json<SaleTotals>,
        openings: u64,
        closings: u64,
        /// The atoms of both assets that the sale's collections paid.
        collected: u128,
        /// The same sum, as the sale's closings gave it.
        collected_at_closing: u128,
        /// Whether the events that are counted agree with the account.
        is_whole: bool,
        /// The Sale account, while it is open.
        account: Option<Vec<u8>>,
    }
}

table! {
    /// Every entrance that there has been.
    #[derive(Default)]
    EntranceRow in "entrances" [address: Pubkey] {
        /// `None` if neither the entrance's opening nor its account has been read.
        market: Option<Pubkey>,
        /// The seats of the redemptions that are counted.
        redeemed: u64,
        /// The seats of the admissions that are counted, less those of the restorations.
        taken: i64,
        closings: u64,
        seats_at_closing: u64,
        admitted_at_closing: u64,
        excess_at_closing: u64,
        /// The Entrance account, while it is open.
        account: Option<Vec<u8>>,
    }
}

table! {
    /// Every door that there has been.
    #[derive(Default)]
    DoorRow in "doors" [address: Pubkey] {
        entrance: Pubkey,
        name: String,
        /// The Door account, while it is open.
        account: Option<Vec<u8>>,
    }
}

table! {
    /// A pass that has not closed.
    PassRow in "passes" [address: Pubkey] {
        entrance: Pubkey,
        holder: Pubkey,
        revision: u64,
        account: Vec<u8>,
    }
}

table! {
    /// The seats that a holder has put on a pass, which may have closed since.
    #[derive(Default)]
    RedemptionRow in "redemptions" [holder: Pubkey, entrance: Pubkey] {
        seats: u64,
    }
}

table! {
    /// A door let some of a pass's seats in, or the organiser undid that.
    AdmissionRow in "admissions" [
        entrance: Pubkey,
        /// A restoration has its block's time, which is 0 if the node does not know it.
        time: UnixTimestamp,
        signature: Signature,
        /// The event's place among the box office's events in its transaction.
        place: u32,
    ] {
        is_restoration: bool,
        holder: Pubkey,
        door_number: u32,
        /// The address of the [`DoorRow`].
        door: Option<Pubkey>,
        seats: u32,
        excess: u32,
    }
}

/// An entrance's own counts, as [`Entrance`] defines them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntranceCounts {
    pub seats: u64,
    pub admitted: u64,
    pub excess: u64,
}

impl SaleRow {
    pub(in crate::store) fn atoms(amounts: Amounts) -> u128 {
        u128::from(amounts.cash.0) + u128::from(amounts.tokens.0)
    }

    /// How far the events are from the account: in openings, and in atoms collected.
    pub(in crate::store) fn discrepancy(&self) -> (u64, u128) {
        let open = self.account.as_deref().and_then(|data| decode_sale(data).ok());
        let lives = self.closings + u64::from(open.is_some());
        let collected = self.collected_at_closing + open.map_or(0, |sale| Self::atoms(sale.collected));
        (lives.abs_diff(self.openings).max((lives == 0).into()), collected.abs_diff(self.collected))
    }
}

impl EntranceRow {
    pub fn decode(&self) -> Option<Entrance> {
        decode_entrance(self.account.as_deref()?).ok()
    }

    /// The counts of the account, or those with which it closed. `None` if neither has been read.
    pub fn counts(&self) -> Option<EntranceCounts> {
        let open = self.decode().map(|it| (it.seats, it.admitted, it.excess));
        let (seats, admitted, excess) = open.or((self.closings > 0).then_some((0, 0, 0)))?;
        Some(EntranceCounts {
            seats: seats.saturating_add(self.seats_at_closing),
            admitted: admitted.saturating_add(self.admitted_at_closing),
            excess: excess.saturating_add(self.excess_at_closing),
        })
    }

    /// Whether the stored redemptions and admissions add up to [`Self::counts`].
    pub fn is_whole(&self) -> bool {
        self.discrepancy() == Some((0, 0))
    }

    /// How far the events are from the counts: in seats redeemed, and in seats taken.
    pub(in crate::store) fn discrepancy(&self) -> Option<(u64, u64)> {
        let EntranceCounts { seats, admitted, excess } = self.counts()?;
        Some((
            seats.abs_diff(self.redeemed),
            admitted.wrapping_add(excess).cast_signed().abs_diff(self.taken),
        ))
    }
}
