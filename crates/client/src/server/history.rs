//! A market's trades, and a wallet's statement, offers and takings there.

use serde::{Deserialize, Serialize};
use solana_sdk::pubkey::Pubkey;

use super::{
    asking::{Asked, Asking, Unusable, require},
    wire::{Answer, Coverage, MAX_OFFERS, MAX_TRADES, WalletOffers},
};
use crate::{
    Client, Result, decode_market,
    record::{Gap, MarketFacts, Offer, Party, Statement, Takings, Trade, Trades},
    soundness::is_time,
};

/// A wallet's orders in one market, oldest first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Offers {
    pub market: MarketFacts,
    pub is_closed: bool,
    /// The market's latest event that is counted.
    pub sequence: u64,
    pub offers: Vec<Offer>,
    pub gaps: Vec<Gap>,
}

impl Client {
    /// A market's name, units and dates, also after it has closed.
    pub async fn market_facts(&self, market: &Pubkey) -> Result<MarketFacts> {
        match self.ask(|asking| facts(asking, market)).await? {
            Some(facts) => Ok(facts),
            None => Ok(self.record_after(market, u64::MAX).await?.market),
        }
    }

    /// The fills after the event numbered `after`: all of them, or those of one wallet and of its sale.
    pub async fn trades(&self, market: &Pubkey, owner: Option<&Pubkey>, after: u64) -> Result<Trades> {
        match self.ask(|asking| trades(asking, market, owner, after)).await? {
            Some(trades) => Ok(trades),
            None => Ok(self.record_after(market, after).await?.trades(owner)),
        }
    }

    pub async fn statement(&self, market: &Pubkey, owner: &Pubkey) -> Result<Statement> {
        match self.ask(|asking| statement(asking, market, owner)).await? {
            Some(statement) => Ok(statement),
            None => Ok(self.record(market).await?.statement(owner)),
        }
    }

    /// What became of each order that a wallet placed in a market.
    pub async fn offers(&self, market: &Pubkey, owner: &Pubkey) -> Result<Offers> {
        if let Some(offers) = self.ask(|asking| offers(asking, market, owner)).await? {
            return Ok(offers);
        }
        let record = self.record(market).await?;
        let (offers, is_closed) = (record.offers(owner), record.is_closed());
        Ok(Offers { market: record.market, is_closed, sequence: record.sequence, offers, gaps: record.gaps })
    }

    /// The books of an organiser's sale, and the trades that they add up.
    pub async fn takings(&self, market: &Pubkey, organiser: &Pubkey) -> Result<(Takings, Vec<Trade>)> {
        match self.ask(|asking| takings(asking, market, organiser)).await? {
            Some(takings) => Ok(takings),
            None => Ok(self.record(market).await?.takings(organiser)),
        }
    }
}

/// What the node says of a market, by which a server's answer is judged.
struct OnNode {
    address: Pubkey,
    /// Its facts and its latest event, unless it has closed.
    open: Option<(MarketFacts, u64)>,
}

impl OnNode {
    async fn read(client: &Client, address: &Pubkey) -> Result<Self> {
        let account = client.connection.account(address).await?;
        let account = account.filter(|account| account.owner == client.program_id);
        let market = account.and_then(|account| decode_market(&account.data).ok());
        let open = market.map(|market| (MarketFacts::of_account(address, &market), market.sequence));
        Ok(Self { address: *address, open })
    }

    fn is_reached_by(&self, sequence: u64, is_closed: bool) -> bool {
        self.open.as_ref().map_or(is_closed, |(_, latest)| sequence >= *latest)
    }

    /// Whether a gap is only of events after `sequence`, which the node had not shown either when it was asked.
    fn is_later(&self, gap: &Gap, sequence: u64) -> bool {
        self.open.is_some() && gap.from.is_some_and(|from| from > sequence)
    }

    fn check(&self, facts: &MarketFacts) -> Asked<()> {
        let is_same = match &self.open {
            Some((own, _)) => own == facts,
            None => facts.address == self.address && facts.is_sound(),
        };
        require(is_same, "another market, or other terms")
    }
}

async fn facts(asking: Asking<'_>, market: &Pubkey) -> Asked<MarketFacts> {
    #[derive(Deserialize)]
    struct Listing {
        market: MarketFacts,
    }
    let on_node = OnNode::read(asking.client, market).await?;
    if let Some((facts, _)) = on_node.open {
        return Ok(facts);
    }
    let path = format!("/v1/markets/{market}");
    let facts = asking.current::<Listing>(&path, &Vec::new(), |_| true).await?.data.market;
    on_node.check(&facts).map(|()| facts)
}

async fn trades(asking: Asking<'_>, market: &Pubkey, owner: Option<&Pubkey>, after: u64) -> Asked<Trades> {
    let on_node = OnNode::read(asking.client, market).await?;
    let path = format!("/v1/markets/{market}/trades");
    let mut query = vec![("after", after.to_string()), ("limit", MAX_TRADES.to_string())];
    query.extend(owner.map(|owner| ("owner", owner.to_string())));
    let is_current = |it: &Answer<Trades>| on_node.is_reached_by(it.data.sequence, it.data.is_closed);
    let first = asking.current(&path, &query, is_current).await?;
    on_node.check(&first.data.market)?;

    let owners = owner.map(|owner| [*owner, asking.client.sale_address(market, owner)]);
    let mut all = Trades { trades: Vec::new(), ..first.data.clone() };
    all.gaps.retain(|gap| !on_node.is_later(gap, all.sequence));
    let take = |page: Trades| {
        require(page.trades.len() <= MAX_TRADES as usize, "too long a page")?;
        for trade in page.trades {
            let last = all.trades.last().map_or((after, u32::MAX), |last| (last.sequence, last.index));
            require(last < (trade.sequence, trade.index), "trades out of order")?;
            require(trade.sequence <= all.sequence && is_time(trade.time), "a trade from the future")?;
            let is_wanted = owners.is_none_or(|owners| owners.iter().any(|it| trade.involves(it)));
            require(is_wanted, "someone else's trade")?;
            all.trades.push(trade);
        }
        Ok(())
    };
    asking.pages(&path, &query, first, take).await?;
    Ok(all)
}

async fn statement(asking: Asking<'_>, market: &Pubkey, owner: &Pubkey) -> Asked<Statement> {
    let sale = asking.client.sale_address(market, owner);
    // A sale pays its organiser without changing the market's sequence.
    let (on_node, slot) = futures::try_join!(OnNode::read(asking.client, market), asking.last_use_of(&sale))?;
    let is_current = |it: &Answer<Statement>| {
        let Statement { sequence, is_closed, ref gaps, .. } = it.data;
        // Beside a later gap, the position is from newer accounts than the totals.
        let is_of_one_moment = !gaps.iter().any(|gap| on_node.is_later(gap, sequence));
        on_node.is_reached_by(sequence, is_closed) && is_of_one_moment && it.source.slot >= slot
    };
    let path = format!("/v1/markets/{market}/statements/{owner}");
    let statement = asking.current(&path, &Vec::new(), is_current).await?.data;
    on_node.check(&statement.market)?;
    require(statement.owner == *owner, "someone else's statement")?;
    Ok(statement)
}

async fn offers(asking: Asking<'_>, market: &Pubkey, owner: &Pubkey) -> Asked<Offers> {
    let on_node = OnNode::read(asking.client, market).await?;
    let path = format!("/v1/wallets/{owner}/offers");
    let query = vec![("market", market.to_string()), ("limit", MAX_OFFERS.to_string())];
    let is_current = |it: &Answer<WalletOffers>| {
        it.data.markets.iter().all(|it| on_node.is_reached_by(it.sequence, it.is_closed))
    };
    let first = asking.current(&path, &query, is_current).await?;
    let Coverage { market, is_closed, sequence, mut gaps } =
        first.data.markets.first().cloned().ok_or(Unusable::LacksMarket)?;
    on_node.check(&market)?;
    gaps.retain(|gap| !on_node.is_later(gap, sequence));

    let mut offers: Vec<Offer> = Vec::new();
    let take = |page: WalletOffers| {
        require(page.offers.len() <= MAX_OFFERS as usize, "too long a page")?;
        for offer in page.offers.into_iter().map(|it| it.offer) {
            let last = offers.last().map_or((sequence, u32::MAX), |last| (last.sequence, last.index));
            require((offer.sequence, offer.index) < last && is_time(offer.time), "offers out of order")?;
            require(offer.owner == *owner, "someone else's offer")?;
            offers.push(offer);
        }
        Ok(())
    };
    asking.pages(&path, &query, first, take).await?;
    offers.reverse();
    Ok(Offers { market, is_closed, sequence, offers, gaps })
}

async fn takings(asking: Asking<'_>, market: &Pubkey, organiser: &Pubkey) -> Asked<(Takings, Vec<Trade>)> {
    let sale = asking.client.sale_address(market, organiser);
    let slot = asking.last_use_of(&sale).await?;
    // Once the trades are current, so is any later answer.
    let Trades { market: facts, sequence, mut trades, .. } = trades(asking, market, Some(&sale), 0).await?;
    let is_current = |it: &Answer<Takings>| it.data.sequence >= sequence && it.source.slot >= slot;
    let path = format!("/v1/markets/{market}/takings/{organiser}");
    let takings = asking.current(&path, &Vec::new(), is_current).await?.data;
    let is_same = (&takings.market, takings.organiser, takings.sale) == (&facts, *organiser, sale);
    require(is_same, "another sale's takings")?;
    if takings.sequence > sequence {
        trades.extend(self::trades(asking, market, Some(&sale), sequence).await?.trades);
    }
    trades.retain(|trade| trade.seller == Party::Owner(sale) && trade.sequence <= takings.sequence);
    let cash: u128 = trades.iter().map(|trade| u128::from(trade.cash)).sum();
    require(
        cash == takings.sold.cash || !takings.gaps.is_empty(),
        "takings that its trades do not add up to",
    )?;
    Ok((takings, trades))
}
