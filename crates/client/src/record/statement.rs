//! What one wallet did in one market.

use lastcall_engine::{Amounts, OwnedMarket};
use serde::{Deserialize, Serialize};
use solana_sdk::pubkey::Pubkey;

#[cfg(feature = "openapi")]
use super::schema;
use super::{
    Gap, MarketFacts, SaleTotals, Sums, Totals, Volume, text,
    totals::{BUY, SELL},
};

const BPS: u128 = 10_000;

/// A wallet's dealings with a market, and with its own sale there. `took_out` less `put_in` is what they did to its
/// token accounts, to the atom. Plain transfers, passes and SOL are not part of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Statement {
    pub market: MarketFacts,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub owner: Pubkey,
    pub is_closed: bool,
    /// The market's latest event that is counted.
    pub sequence: u64,
    /// Purchases, tokens sold, orders' escrow, deposits, and a sale's seats.
    pub put_in: Sums,
    pub took_out: Sums,
    /// What the wallet still has in orders, in the pool and in its sale, claimable or not.
    pub still_in: Sums,
    /// By trades and orders, the auction included.
    pub bought: Volume,
    pub sold: Volume,
    /// The pool's fee on the wallet's own trades with the curve, rounded down.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub fees_paid: u128,
    /// The wallet's part of the pool's fees, as a provider.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub fees_earned: u128,
    /// The tokens that its liquidations sold, and the cash that they fetched.
    pub liquidated: Sums,
    pub auction: AuctionPart,
    /// What the wallet has gained: `took_out` and `still_in`, less `put_in`.
    pub result: Net,
    /// `None` if nothing has traded, so that tokens have no price.
    pub against_holding: Option<AgainstHolding>,
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct AuctionPart {
    /// What the wallet's bids won.
    pub bought: Volume,
    /// What its asks sold.
    pub sold: Volume,
    /// Its tokens that the pool sold, and the cash that they fetched.
    pub as_provider: Sums,
}

/// Atoms gained, or lost if negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Net {
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Gain))]
    pub cash: i128,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Gain))]
    pub tokens: i128,
}

/// How much better off the wallet is than if it had kept what it put in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct AgainstHolding {
    /// The cash atoms at which a lot is valued: the market's last trade, unless the caller names a price.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub price: u64,
    /// In cash atoms, rounded toward zero.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Gain))]
    pub gain: i128,
}

/// One line of a statement, in atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: &'static str,
    pub tokens: Option<i128>,
    pub cash: Option<i128>,
}

/// All that a statement is made from.
#[derive(Clone, Debug)]
pub struct Dealings<'a> {
    pub market: &'a MarketFacts,
    pub owner: Pubkey,
    pub totals: &'a Totals,
    /// The totals of the address of the owner's sale, as a trader.
    pub sale_trading: &'a Totals,
    pub sale: &'a SaleTotals,
    /// The market as it is stored, unless it has closed.
    pub live: Option<&'a OwnedMarket>,
    /// What closing the market paid its creator.
    pub swept: Amounts,
    pub sequence: u64,
    pub last_price: Option<u64>,
    pub gaps: Vec<Gap>,
}

impl Statement {
    pub fn new(dealings: Dealings) -> Self {
        let Dealings { market, owner, totals: own, sale_trading, sale, live, swept, sequence, .. } = dealings;
        let atoms = |cash, lots| Sums { cash, tokens: market.tokens(lots) };
        let both = |part: fn(&Totals) -> Volume| sum([part(own), part(sale_trading)]);
        let (position, open_fees) = live.map(|live| position_of(live, &owner)).unwrap_or_default();
        let sale_paid = sale.paid(&market.cash_mint, &market.token_mint);
        let swept = if owner == market.creator { swept.into() } else { Sums::default() };
        let (bought, sold) = (both(|it| it.traded(BUY)), both(|it| it.traded(SELL)));

        let put_in = sum([
            atoms(own.taken[BUY].cash, own.taken[SELL].lots),
            atoms(own.escrowed.cash, own.escrowed.lots),
            own.deposited,
            atoms(0, sale.stocked_lots),
        ]);
        let took_out = sum([
            atoms(own.taken[SELL].cash, own.taken[BUY].lots),
            own.released,
            own.claimed,
            sale_paid,
            swept,
        ]);
        let in_orders = beyond(
            sum([
                atoms(own.escrowed.cash, own.escrowed.lots),
                atoms(own.filled[SELL].cash, own.filled[BUY].lots),
            ]),
            sum([own.released, atoms(own.filled[BUY].cash, own.filled[SELL].lots)]),
        );
        let by_sale = sale_trading.traded(SELL);
        let in_sale =
            beyond(atoms(by_sale.cash, sale.stocked_lots), sum([sale_paid, atoms(0, by_sale.lots)]));
        // A closed market holds nothing, whatever a record with gaps adds up to. A sale may outlast it.
        let still_in = sum([if live.is_some() { in_orders } else { Sums::default() }, position, in_sale]);

        let fee = u128::from(market.fee_bps);
        let fees_paid = both(|it| it.with_curve[BUY]).cash.saturating_mul(fee) / (BPS + fee)
            + both(|it| it.with_curve[SELL]).cash.saturating_mul(fee) / (BPS - fee);
        let statement = Self {
            market: market.clone(),
            owner,
            is_closed: live.is_none(),
            sequence,
            put_in,
            took_out,
            still_in,
            bought,
            sold,
            fees_paid,
            fees_earned: own.fees_earned.saturating_add(open_fees),
            liquidated: own.liquidated,
            auction: AuctionPart {
                bought: both(|it| it.in_auction[BUY]),
                sold: both(|it| it.in_auction[SELL]),
                as_provider: own.share_of_auction,
            },
            result: Net::between(put_in, sum([took_out, still_in])),
            against_holding: None,
            gaps: dealings.gaps,
        };
        match dealings.last_price {
            Some(price) => statement.valued_at(price),
            None => statement,
        }
    }

    /// The same statement, with a lot valued at a price of your own. Anyone can stage a last trade.
    pub fn valued_at(self, price: u64) -> Self {
        let worth = self.result.tokens.saturating_mul(price.into()) / i128::from(self.market.lot_size);
        let gain = self.result.cash.saturating_add(worth);
        Self { against_holding: Some(AgainstHolding { price, gain }), ..self }
    }

    /// Its figures as a table.
    pub fn items(&self) -> [Item; 13] {
        let net = |name, Net { cash, tokens }| Item { name, tokens: Some(tokens), cash: Some(cash) };
        let sums = |name, sums| net(name, Net::between(Sums::default(), sums));
        let volume =
            |name, it: Volume| sums(name, Sums { cash: it.cash, tokens: self.market.tokens(it.lots) });
        let fees = |name, cash| Item { tokens: None, ..sums(name, Sums { cash, tokens: 0 }) };
        [
            sums("put_in", self.put_in),
            sums("took_out", self.took_out),
            sums("still_in", self.still_in),
            volume("bought", self.bought),
            volume("sold", self.sold),
            fees("fees_paid", self.fees_paid),
            fees("fees_earned", self.fees_earned),
            sums("liquidated", self.liquidated),
            volume("auction_bought", self.auction.bought),
            volume("auction_sold", self.auction.sold),
            sums("auction_as_provider", self.auction.as_provider),
            net("result", self.result),
            Item { name: "against_holding", tokens: None, cash: self.against_holding.map(|it| it.gain) },
        ]
    }
}

impl Totals {
    pub(super) fn traded(&self, side: usize) -> Volume {
        sum([self.taken[side], self.filled[side]])
    }
}

impl Net {
    pub fn between(before: Sums, after: Sums) -> Self {
        let signed = |atoms: u128| i128::try_from(atoms).unwrap_or(i128::MAX);
        Self {
            cash: signed(after.cash) - signed(before.cash),
            tokens: signed(after.tokens) - signed(before.tokens),
        }
    }
}

/// All that a provider has in the market, in whole atoms, and the fees that its position has earned.
fn position_of(live: &OwnedMarket, owner: &Pubkey) -> (Sums, u128) {
    // As of the market's own clock, no new boundary is due. One that is under way is finished on a copy.
    let (owner, clock) = (owner.as_array(), live.state.clock);
    let standing = live.row_of(owner).and_then(|_| {
        live.standing(owner, clock).or_else(|_| {
            let mut cranked = live.clone();
            cranked.crank_fully(clock);
            cranked.standing(owner, clock)
        })
    });
    let Ok(standing) = standing else { return Default::default() };
    let tokens = standing.lots.times(live.state.params.lot_size.0).whole;
    let pooled = Sums { cash: standing.cash.0.into(), tokens: tokens.into() };
    (sum([pooled, standing.claimable.into()]), standing.fees.0.into())
}

fn sum<T: Default + std::ops::AddAssign, const N: usize>(parts: [T; N]) -> T {
    let mut total = T::default();
    for part in parts {
        total += part;
    }
    total
}

fn beyond(sums: Sums, other: Sums) -> Sums {
    Sums { cash: sums.cash.saturating_sub(other.cash), tokens: sums.tokens.saturating_sub(other.tokens) }
}
