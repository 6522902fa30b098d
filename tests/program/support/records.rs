//! A market's record, from the transactions that its chain has kept.

use lastcall_client::record::{Gathering, MarketFacts, Net, Party, Record, Statement, TradeKind, Volume};
use lastcall_client::rpc::LandedTransaction;

use super::*;

pub fn record_of(market: &LocalMarket) -> Record {
    record_from(market, &market.chain.history_of(market.keys.market))
}

pub fn record_from(market: &LocalMarket, transactions: &[LandedTransaction]) -> Record {
    let address = market.keys.market;
    let mut gathering = Gathering::new(lastcall::ID, box_office::ID, address);
    transactions.iter().for_each(|transaction| gathering.add(transaction));
    let live = market.chain.account(address).map(|_| (market.snapshot(), market.chain.now()));
    let facts = match &live {
        Some((snapshot, _)) => MarketFacts::of_account(&address, &snapshot.account),
        None => gathering.described().expect("a closed market describes itself").clone(),
    };
    gathering.finish(facts, 0, live)
}

/// What a statement says has happened to its owner's token accounts.
pub fn change_in(statement: &Statement) -> Gain {
    let Net { cash, tokens } = Net::between(statement.put_in, statement.took_out);
    Gain { cash, tokens }
}

/// Holds a whole record's fills to figures that do not come from fills: the payments that the wallet got, and the
/// books and the auction as they are stored. `live` is the market, unless it has closed.
#[track_caller]
pub fn assert_fills_explain(record: &Record, owner: &Pubkey, live: Option<&OwnedMarket>) {
    assert_eq!(record.gaps, []);
    let (statement, offers) = (record.statement(owner), record.offers(owner));
    let trades = record.trades(None).trades;
    let total = |is_counted: &dyn Fn(&lastcall_client::record::Trade) -> bool| {
        let mut total = Volume::default();
        trades.iter().filter(|it| is_counted(it)).for_each(|it| total += Volume::new(it.lots, it.cash));
        total
    };
    let party = Party::Owner(*owner);
    assert_eq!(statement.bought, total(&|it| it.buyer == party));
    assert_eq!(statement.sold, total(&|it| it.seller == party && it.kind != TradeKind::Liquidation));

    let has_provided = record.steps.iter().flat_map(|step| &step.facts).any(
        |fact| matches!(fact, lastcall_client::record::Fact::Deposited { owner: provider, .. } if provider == owner),
    );
    if !has_provided && *owner != record.market.creator {
        let tokens = |volume: Volume| record.market.tokens(volume.lots) as i128;
        let cash = statement.sold.cash as i128 - statement.bought.cash as i128;
        assert_eq!(statement.result, Net { cash, tokens: tokens(statement.bought) - tokens(statement.sold) });
    }

    let Some(live) = live else { return };
    let mut in_orders = Amounts::ZERO;
    for side in [Side::Buy, Side::Sell] {
        for (_, order) in live.queue(side).all().filter(|(_, order)| order.owner == owner.to_bytes()) {
            let offer =
                offers.iter().find(|offer| offer.order == Some(order.id)).expect("each order is an offer");
            assert_eq!(offer.filled.lots - offer.at_once.lots, order.filled.into());
            in_orders += order.owed;
            in_orders += order.escrow(side, &live.state.params);
        }
    }
    if !has_provided {
        assert_eq!(statement.still_in, in_orders.into());
    }
    let auction = &live.state.auction;
    assert_eq!(total(&|it| it.kind == TradeKind::Auction), Volume::new(auction.sold.0, auction.revenue.0));
}
