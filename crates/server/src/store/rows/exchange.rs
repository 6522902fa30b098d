//! Markets, and what happened in them.

use lastcall_client::{
    DecodeError, Snapshot,
    engine::{Amounts, Cash, Tokens},
    record::{MarketFacts, Offer, OrderTotals, Party, Totals, Trade, TradeKind},
};
use solana_sdk::{
    clock::{Slot, UnixTimestamp},
    pubkey::Pubkey,
    signature::Signature,
};

use crate::store::{Fills, Json, table::table};

/// The lengths of the candles that are kept.
pub const CANDLE_SECONDS: [i64; 4] = [60, 900, 3_600, 86_400];

table! {
    /// Every market that there has been.
    #[derive(Default)]
    MarketRow in "markets" [address: Pubkey] {
        /// `None` if the market has closed, and nothing that the node has describes it. So are the six columns after
        /// it, which are worked out from it.
        facts: Option<Json<MarketFacts>>,
        folded_name: Option<String>,
        creator: Option<Pubkey>,
        token_mint: Option<Pubkey>,
        retrieval: Option<UnixTimestamp>,
        /// The address of the creator's sale, which need not exist.
        sale: Option<Pubkey>,
        /// The address of the market's entrance, which need not exist.
        entrance: Option<Pubkey>,
        /// Whether the market has or had that sale or that entrance.
        is_event: bool,
        is_settled: bool,
        is_closed: bool,
        /// The transaction that created the market.
        creation: Option<Signature>,
        created: Option<UnixTimestamp>,
        /// How many of the market's events are counted.
        events: u64,
        /// The latest event that is counted.
        sequence: u64,
        /// The slot of that event.
        slot: Slot,
        /// The market's latest event, by its account or by its closing. `None` if neither has been read.
        true_sequence: Option<u64>,
        /// The latest event from a program that logged no fills, or 0.
        last_unlogged: u64,
        swept_cash: u64,
        swept_tokens: u64,
        /// All of the market's fills. Their `close` is its last price.
        fills: Option<Json<Fills>>,
        /// The auction's fills.
        auction: Option<Json<Fills>>,
    }
}

table! {
    /// The state accounts of a market that has not closed. They are never older than its events that are counted.
    SnapshotRow in "snapshots" [market: Pubkey] {
        account: Vec<u8>,
        ladder: Vec<u8>,
        roster: Vec<u8>,
        bids: Vec<u8>,
        asks: Vec<u8>,
    }
}

table! {
    /// Someone who has an order or a position in a market's snapshot.
    StakeRow in "stakes" [owner: Pubkey, market: Pubkey] {
        /// The owner has an invitation to the pool, and nothing else.
        is_only_invited: bool,
    }
}

table! {
    /// One fill. `place` is its [`Trade::index`].
    TradeRow in "trades" [market: Pubkey, sequence: u64, place: u32] {
        time: UnixTimestamp,
        kind: TradeKind,
        buyer: Party,
        seller: Party,
        lots: u64,
        cash: u64,
        bid: Option<u64>,
        ask: Option<u64>,
        signature: Signature,
    }
}

table! {
    /// The fills of the `seconds` from `start`, if there were any.
    #[derive(Default)]
    CandleRow in "candles" [market: Pubkey, seconds: i64, start: UnixTimestamp] {
        fills: Json<Fills>,
    }
}

table! {
    /// All that a wallet, or a sale, has done in a market.
    #[derive(Default)]
    TotalsRow in "totals" [owner: Pubkey, market: Pubkey] {
        totals: Json<Totals>,
    }
}

table! {
    /// An order as it was placed. [`Offer::after`] brings it up to date, from its [`OrderTotalsRow`].
    OfferRow in "offers" [market: Pubkey, owner: Pubkey, sequence: u64, place: u32] {
        time: UnixTimestamp,
        order_id: Option<u64>,
        offer: Json<Offer>,
    }
}

table! {
    /// What has happened to an order since it came to rest, if anything has.
    #[derive(Default)]
    OrderTotalsRow in "order_totals" [market: Pubkey, order_id: u64] {
        totals: Json<OrderTotals>,
    }
}

table! {
    /// A run of a market's events that are missing, though a later one is counted.
    HoleRow in "holes" [market: Pubkey, to_sequence: u64] {
        from_sequence: u64,
        /// The slot of the event before the run, or 0 if there is none.
        since: Slot,
    }
}

table! {
    /// A transaction that did more than its log holds, and an account that it names, which may be a market.
    CutRow in "cuts" [
        address: Pubkey,
        /// The market's last event in what is left of the log, or [`CutRow::NO_EVENT`].
        sequence: u64,
        signature: Signature,
    ] {}
}

impl MarketRow {
    /// What closing the market paid its creator.
    pub fn swept(&self) -> Amounts {
        Amounts { cash: Cash(self.swept_cash), tokens: Tokens(self.swept_tokens) }
    }

    pub fn last_price(&self) -> Option<u64> {
        self.fills.as_ref().map(|fills| fills.close)
    }
}

impl SnapshotRow {
    /// The accounts were checked before they were stored.
    pub fn decode(&self) -> Result<Snapshot, DecodeError> {
        Snapshot::decode_trusted([&self.account, &self.ladder, &self.roster, &self.bids, &self.asks])
    }
}

impl TradeRow {
    pub fn new(market: Pubkey, trade: &Trade) -> Self {
        let Trade { sequence, index, time, kind, buyer, seller, lots, cash, bid, ask, signature } = *trade;
        Self { market, sequence, place: index, time, kind, buyer, seller, lots, cash, bid, ask, signature }
    }

    pub fn trade(&self) -> Trade {
        let Self { sequence, place, time, kind, buyer, seller, lots, cash, bid, ask, signature, .. } = *self;
        Trade { sequence, index: place, time, kind, buyer, seller, lots, cash, bid, ask, signature }
    }
}

impl OfferRow {
    pub fn new(market: Pubkey, offer: Offer) -> Self {
        let Offer { owner, sequence, index, time, order, .. } = offer;
        Self { market, owner, sequence, place: index, time, order_id: order, offer: Json(offer) }
    }
}

impl CutRow {
    /// Later than any event, so that a reader who skips old events still meets the cut.
    pub const NO_EVENT: u64 = i64::MAX.cast_unsigned();
}
