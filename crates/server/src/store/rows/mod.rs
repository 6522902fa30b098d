//! A struct for each table's rows. Read any of them with `sqlx::query_as("SELECT * FROM …")`, or by key with
//! [`get`](super::get).

mod box_office;
mod exchange;
mod following;

pub use box_office::{AdmissionRow, DoorRow, EntranceCounts, EntranceRow, PassRow, RedemptionRow, SaleRow};
pub use exchange::{
    CANDLE_SECONDS, CandleRow, CutRow, HoleRow, MarketRow, OfferRow, OrderTotalsRow, SnapshotRow, StakeRow,
    TotalsRow, TradeRow,
};
pub use following::{AppliedRow, FeedRow, ListingRow, PendingRow, Purpose, StatusRow};
