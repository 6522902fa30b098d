//! What a wallet has in each market.

use axum::extract::State;
use lastcall_client::{
    MarketView, OpenOrder,
    engine::Side,
    entry::decode_pass,
    record::{
        Sums, Volume,
        schema::{self, Address, Amount},
    },
    server::wire::{Answer, MAX_LISTINGS},
};
use serde::{Deserialize, Serialize};
use solana_sdk::pubkey::Pubkey;
use utoipa::{IntoParams, ToSchema};

use crate::api::{
    context::Api,
    listing::Listing,
    request::{Cursor, Limit, List, Path, Query},
    shapes::{Reply, raw},
};

const ORDERS_SHOWN: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Scope {
    All,
    Current,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// The token mints that the wallet holds. Their markets are listed too, while they or their entrances are open.
    #[param(value_type = Option<Vec<Address>>, explode = false, max_items = 100)]
    mints: Option<List<Address>>,
    /// `current` lists only the markets of `mints`, and those where the wallet has an order, a position or a pass.
    /// `all`, the default, adds every market in which it has dealt.
    #[param(inline)]
    scope: Option<Scope>,
    /// Adds the accounts' own bytes.
    #[serde(default)]
    accounts: bool,
    #[param(minimum = 1, maximum = 100, default = 24)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<Address>>,
}

#[derive(Serialize, ToSchema)]
pub struct Holding {
    listing: Listing,
    /// As in the wallet's statement.
    bought: Volume,
    sold: Volume,
    #[serde(flatten)]
    in_market: InMarket,
    /// Null once its account has closed.
    pass: Option<Pass>,
    /// Whether the market's record has gaps, so that `bought` and `sold` may be too low.
    has_gaps: bool,
}

/// What a wallet has in a market's own accounts, after any crank that is due.
#[derive(Default, Serialize, ToSchema)]
struct InMarket {
    /// The lots that rest in its asks.
    on_offer: Amount,
    /// The lots that rest in its bids.
    bid_for: Amount,
    /// The whole lots that its orders can claim.
    unclaimed: Amount,
    /// What its orders and its position can claim.
    claimable: Sums,
    /// The oldest 20 of its orders that rest, or are still owed something.
    orders: Vec<LiveOrder>,
}

#[derive(Serialize, ToSchema)]
struct LiveOrder {
    side: schema::Side,
    id: u64,
    price: Amount,
    /// The lots that can still trade.
    resting: Amount,
    /// The lots that have traded since it came to rest.
    filled: Amount,
    good_till: Option<i64>,
    to_auction: bool,
    claimable: Sums,
}

#[derive(Serialize, ToSchema)]
struct Pass {
    address: Address,
    seats: u32,
    admitted: u32,
    /// The people beyond its seats whom offline doors let in.
    excess: u32,
    /// In base64, with `accounts=true`.
    account: Option<String>,
}

/// A wallet's tickets
///
/// One item for each market, by address. The server does not follow plain transfers, and so does not know what a
/// wallet holds. Read its token accounts from a node, and pass their `mints`.
#[utoipa::path(
    get,
    path = "/v1/wallets/{owner}/tickets",
    params(("owner" = inline(Address), Path), Which),
    responses((status = OK, description = "The answer", body = Answer<Vec<Holding>>))
)]
pub async fn tickets(
    State(api): Api,
    Path(Address(owner)): Path<Address>,
    Query(which): Query<Which>,
) -> Reply<Vec<Holding>> {
    let limit = Limit::new("limit", which.limit, 24, MAX_LISTINGS)?;
    let (mints, with_past) =
        (which.mints.as_deref().unwrap_or_default(), which.scope != Some(Scope::Current));
    let after = which.cursor.map(|Cursor(Address(market))| market);
    let mut reading = api.reader.begin().await?;
    let mut addresses = reading.markets_of(&owner, mints, with_past, after, limit.to_fetch()).await?;
    let next = limit.cut(&mut addresses, |last| Address(*last));

    let markets = reading.markets(&addresses).await?;
    let totals = reading.totals_with_sales(&owner, &addresses).await?;
    let passes = reading.passes(&owner, markets.iter().filter_map(|it| it.entrance).collect()).await?;
    let listings = Listing::of_all(&mut reading, &api.cards, &markets, Some(&owner), which.accounts).await?;
    let gaps = reading.gaps_of_all(&markets).await?;
    let staked = markets.iter().zip(&listings).filter(|(_, listing)| listing.stake.is_some());
    reading.read_ahead(Vec::from_iter(staked.map(|(market, _)| market.address))).await?;
    let mut holdings = Vec::with_capacity(markets.len());
    for ((market, listing), gaps) in markets.iter().zip(listings).zip(gaps) {
        let view = if listing.stake.is_some() { reading.view(&market.address).await? } else { None };
        let (mut bought, mut sold) = (Volume::default(), Volume::default());
        for row in totals.iter().filter(|row| row.market == market.address) {
            bought += row.totals.volume(Side::Buy);
            sold += row.totals.volume(Side::Sell);
        }
        let pass = market.entrance.and_then(|entrance| passes.get(&entrance));
        holdings.push(Holding {
            listing,
            bought,
            sold,
            in_market: view.map(|view| InMarket::of(&owner, &view)).unwrap_or_default(),
            pass: pass.map(|pass| Pass::new(pass.address, &pass.account, which.accounts)).transpose()?,
            has_gaps: !gaps.is_empty(),
        });
    }
    reading.page(holdings, next)
}

impl InMarket {
    fn of(owner: &Pubkey, view: &MarketView) -> Self {
        let (orders, to_auction) = (view.orders_of(owner), view.asks_to_auction());
        let resting = |side| orders.iter().filter(move |it| it.reference.side == side).map(|it| it.resting.0);
        let mut claimable = Sums::default();
        orders.iter().for_each(|order| claimable += order.claimable.into());
        let unclaimed = Amount(claimable.tokens / u128::from(view.engine.state.params.lot_size.0));
        claimable += view.position(owner).map(|position| position.claimable.into()).unwrap_or_default();
        let shown = |order: &OpenOrder| LiveOrder {
            side: if order.reference.side == Side::Buy { schema::Side::Buy } else { schema::Side::Sell },
            id: order.reference.id,
            price: order.price.0.into(),
            resting: order.resting.0.into(),
            filled: order.filled.0.into(),
            good_till: order.good_till,
            to_auction: to_auction.contains(&order.reference),
            claimable: order.claimable.into(),
        };
        Self {
            on_offer: resting(Side::Sell).sum::<u64>().into(),
            bid_for: resting(Side::Buy).sum::<u64>().into(),
            unclaimed,
            claimable,
            orders: orders.iter().take(ORDERS_SHOWN).map(shown).collect(),
        }
    }
}

impl Pass {
    fn new(address: Pubkey, bytes: &[u8], with_account: bool) -> anyhow::Result<Self> {
        let pass = decode_pass(bytes)?;
        Ok(Self {
            address: Address(address),
            seats: pass.seats,
            admitted: pass.admitted,
            excess: pass.excess,
            account: raw(with_account, bytes),
        })
    }
}
