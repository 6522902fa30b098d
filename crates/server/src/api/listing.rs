//! A market as a list shows it, with its event.

use lastcall_client::{
    decode_market,
    engine::PoolKind,
    entry::decode_entrance,
    record::{
        MarketFacts, Volume,
        schema::{Address, Amount},
    },
    sales::decode_sale,
};
use serde::Serialize;
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};
use utoipa::ToSchema;

use super::{
    cards::{Card, Cards},
    queries::{Accounts, Reading, StoredMarket},
    refusal::Result,
    shapes::raw,
};

#[derive(Debug, Serialize, ToSchema)]
pub struct Listing {
    market: MarketFacts,
    stage: Stage,
    /// The market's latest event that is counted.
    sequence: u64,
    /// Null once the market has closed.
    pool: Option<Pool>,
    providers: u32,
    /// Whether every provider is frozen, so that the pool buys nothing.
    is_buy_only: bool,
    /// What one lot costs now, fee included. Null if none can be bought.
    price: Option<Amount>,
    lots_on_sale: Amount,
    last_price: Option<Amount>,
    /// Of all fills, the auction included.
    volume: Volume,
    /// How many fills there have been.
    trades: u64,
    /// Null unless the auction has sold something.
    auction: Option<Auction>,
    /// The creator's sale, until its account closes.
    sale: Option<Sale>,
    /// Null once its account has closed.
    entrance: Option<Entrance>,
    /// Whether the market has, or once had, its creator's sale or an entrance.
    is_event: bool,
    /// What the wallet that was named has in the market.
    pub stake: Option<Stake>,
    /// The Market account in base64, with `accounts=true`.
    account: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Stage {
    Open,
    Auction,
    Settled,
    Expired,
    Closed,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Pool {
    Invited,
    Fixed,
    Open,
}

#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Stake {
    Funds,
    Invitation,
}

#[derive(Debug, Serialize, ToSchema)]
struct Auction {
    sold: Volume,
    last_price: Amount,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Sale {
    address: Address,
    market: Address,
    organiser: Address,
    status: SaleStatus,
    seats: Amount,
    /// The price while sales keep to the plan.
    list: Amount,
    lowest: Amount,
    highest: Amount,
    /// In base64, with `accounts=true`.
    account: Option<String>,
}

/// A sale is `ended` if its organiser stopped it early, and `over` once trading has closed.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum SaleStatus {
    Selling,
    Over,
    Ended,
}

#[derive(Debug, Serialize, ToSchema)]
struct Entrance {
    address: Address,
    starts: i64,
    ends: i64,
    passes: u64,
    /// The seats on all passes.
    seats: u64,
    admitted: u64,
    /// The people beyond their passes' seats whom offline doors let in.
    excess: u64,
    /// In base64, with `accounts=true`.
    account: Option<String>,
}

impl Listing {
    /// The listings of `markets`, in their order, with the stakes of any `owner`.
    pub async fn of_all(
        reading: &mut Reading,
        cards: &Cards,
        markets: &[StoredMarket],
        owner: Option<&Pubkey>,
        with_accounts: bool,
    ) -> Result<Vec<Self>> {
        let addresses: Vec<_> = markets.iter().map(|market| market.address).collect();
        let mut accounts = reading.accounts(&addresses).await?;
        let stakes = match owner {
            Some(owner) => reading.stakes(owner, &addresses).await?,
            None => Default::default(),
        };
        let now = reading.source.time;
        let mut listings = Vec::with_capacity(markets.len());
        for market in markets {
            let accounts = accounts.remove(&market.address).unwrap_or_default();
            let card = match Stage::of(market, now) {
                Stage::Open => cards.get(reading, market).await?,
                _ => Card::default(),
            };
            let stake = stakes.get(&market.address).map(|is_only_invited| match is_only_invited {
                true => Stake::Invitation,
                false => Stake::Funds,
            });
            listings.push(Self { stake, ..Self::new(market, &accounts, card, now, with_accounts)? });
        }
        Ok(listings)
    }

    fn new(
        market: &StoredMarket,
        accounts: &Accounts,
        card: Card,
        now: UnixTimestamp,
        with_accounts: bool,
    ) -> anyhow::Result<Self> {
        let state = accounts.market.as_deref().map(decode_market).transpose()?.map(|account| account.state);
        let sale = market.sale.zip(accounts.sale.as_ref());
        let entrance = market.entrance.zip(accounts.entrance.as_ref());
        let fills = market.fills.clone().unwrap_or_default();
        Ok(Self {
            market: market.facts.clone(),
            stage: Stage::of(market, now),
            sequence: market.sequence,
            pool: state.map(|state| match state.params.pool_kind() {
                PoolKind::Invited => Pool::Invited,
                PoolKind::Fixed => Pool::Fixed,
                PoolKind::Open => Pool::Open,
            }),
            providers: state.map_or(0, |state| state.providers),
            is_buy_only: card.is_buy_only,
            price: card.price.map(Amount::from),
            lots_on_sale: card.lots_on_sale.into(),
            last_price: market.last_price().map(Amount::from),
            volume: fills.volume,
            trades: fills.count,
            auction: market
                .auction
                .as_ref()
                .map(|it| Auction { sold: it.volume, last_price: it.close.into() }),
            sale: sale.map(|(address, bytes)| Sale::new(address, bytes, now, with_accounts)).transpose()?,
            entrance: entrance
                .map(|(address, bytes)| Entrance::new(address, bytes, with_accounts))
                .transpose()?,
            is_event: market.is_event,
            stake: None,
            account: accounts.market.as_ref().and_then(|bytes| raw(with_accounts, bytes)),
        })
    }
}

impl Stage {
    fn of(market: &StoredMarket, now: UnixTimestamp) -> Self {
        match () {
            _ if market.is_closed => Self::Closed,
            _ if now >= market.facts.expiry => Self::Expired,
            _ if market.is_settled => Self::Settled,
            _ if now >= market.facts.retrieval => Self::Auction,
            _ => Self::Open,
        }
    }
}

impl Sale {
    pub fn new(
        address: Pubkey,
        bytes: &[u8],
        now: UnixTimestamp,
        with_account: bool,
    ) -> anyhow::Result<Self> {
        let sale = decode_sale(bytes)?;
        Ok(Self {
            address: Address(address),
            market: Address(sale.market),
            organiser: Address(sale.organiser),
            status: match (sale.ended, sale.is_over(now)) {
                (true, _) => SaleStatus::Ended,
                (_, true) => SaleStatus::Over,
                _ => SaleStatus::Selling,
            },
            seats: sale.terms.seats.0.into(),
            list: sale.terms.list.0.into(),
            lowest: sale.terms.lowest.0.into(),
            highest: sale.terms.highest.0.into(),
            account: raw(with_account, bytes),
        })
    }
}

impl Entrance {
    fn new(address: Pubkey, bytes: &[u8], with_account: bool) -> anyhow::Result<Self> {
        let entrance = decode_entrance(bytes)?;
        Ok(Self {
            address: Address(address),
            starts: entrance.starts,
            ends: entrance.ends,
            passes: entrance.passes,
            seats: entrance.seats,
            admitted: entrance.admitted,
            excess: entrance.excess,
            account: raw(with_account, bytes),
        })
    }
}
