//! Trades and orders across 300 resting orders.

use lastcall_client::Error as ClientError;
use lastcall_client::defaults::bounded_trade;

use super::*;

const CENT: u64 = USD / 100;
/// 300 asks from 50.00 up, or 300 bids from 49.00 down, a cent apart.
const ALL_ASKS: u64 = 300 * 50 * USD + 44_850 * CENT;
const ALL_BIDS: u64 = 300 * 49 * USD - 44_850 * CENT;

fn asks() -> Stage {
    Stage::new(LocalMarket::open(PLAIN_TERMS)).crowded(300, |number| ask(1, 50 * USD + number * CENT))
}

fn bids() -> Stage {
    Stage::new(LocalMarket::open(PLAIN_TERMS)).crowded(300, |number| bid(1, 49 * USD - number * CENT))
}

fn buying(lots: u64, min_lots: u64, max_cash: u64) -> Trade {
    Trade::Buy(BuyRequest {
        lots: Lots(lots),
        limit: None,
        min_lots: Lots(min_lots),
        max_cash: Cash(max_cash),
    })
}

fn from_the_book(lots: u64, cash: u64) -> Fill {
    Fill { lots: Lots(lots), cash: Cash(cash), book_lots: Lots(lots), cut_short: false }
}

#[test]
fn a_trade_goes_in_parts_that_keep_its_exact_bounds_and_reports_their_sum() {
    let selling = Trade::Sell(SellRequest {
        lots: Lots(300),
        limit: None,
        min_lots: Lots(9),
        min_cash: Cash(ALL_BIDS),
    });
    for (mut stage, trade, cash, gain) in [
        (asks(), buying(300, 0, ALL_ASKS), ALL_ASKS, (-i128::from(ALL_ASKS), 300)),
        (asks(), Trade::spend(Cash(ALL_ASKS)), ALL_ASKS, (-i128::from(ALL_ASKS), 300)),
        (bids(), selling, ALL_BIDS, (ALL_BIDS.into(), -300)),
    ] {
        let outcome = stage.client(async |client, keys| client.trade(&keys.market, &trade).await).unwrap();
        assert_eq!((outcome.fill(), outcome.fee), (Some(from_the_book(300, cash)), Some(3 * 5_000 + 5_000)));
        assert_eq!((stage.recorded_fills(), stage.gain()), ((300, cash), gain));
    }
}

#[test]
fn a_part_gets_only_its_share_of_the_bound() {
    let mut stage = asks();
    let trade = buying(300, 0, ALL_ASKS / 100 * 101);
    stage.client(async |client, keys| client.trade(&keys.market, &trade).await).unwrap();
    let first = buying(96, 96, series(96, 50 * USD, CENT as i64) / 100 * 101);
    let holder = stage.market.person(USER);
    assert_eq!(stage.node.instructions[2].data, stage.market.keys.trade(&holder, first).data);
}

#[test]
fn an_ordinary_trade_is_simulated_and_sent_once() {
    let mut stage = asks();
    stage.client(async |client, keys| client.trade(&keys.market, &Trade::buy(Lots(80))).await).unwrap();
    let asked = |method| stage.node.requests.iter().filter(|asked| *asked == method).count();
    assert_eq!(["getMultipleAccounts", "simulateTransaction", "sendTransaction"].map(asked), [2, 1, 1]);
    assert_eq!(stage.recorded_fills(), (80, series(80, 50 * USD, CENT as i64)));
}

#[test]
fn parts_leave_room_for_a_new_token_account_and_take_the_curve_in_their_stride() {
    let mut stage = Stage::new(pool(PLAIN_TERMS)).crowded(300, |_| ask(2, 60 * USD));
    let tickets = stage.market.person(USER).token_account;
    stage.market.chain.set_lamports(tickets, 0);
    let whole = stage.market.engine().quote(&Trade::buy(Lots(620)), GENESIS_TIME).unwrap();
    assert_eq!((whole.lots, whole.book_lots), (Lots(620), Lots(600)));

    let trade = bounded_trade(Trade::buy(Lots(620)), &whole, 1);
    let outcome =
        stage.client(async |client, keys| client.trade_in_parts(&keys.market, &trade, Lots(1)).await);
    let fill = outcome.unwrap().fill().unwrap();
    assert!((whole.cash.0..=whole.cash.0 + 1).contains(&fill.cash.0), "{fill:?} for {whole:?}");
    assert_eq!(stage.recorded_fills(), (300, 600 * 60 * USD));
    assert_eq!((stage.gain().0, stage.market.chain.token_balance(tickets)), (-i128::from(fill.cash.0), 620));
}

#[test]
fn an_order_fills_in_parts_and_rests_as_one() {
    let mut stage = asks();
    let request = order(Side::Buy, 310, 60 * USD);
    let outcome =
        stage.client(async |client, keys| client.place_order(&keys.market, &request).await).unwrap();
    assert_eq!(
        (outcome.fill(), stage.recorded_fills()),
        (Some(from_the_book(300, ALL_ASKS)), (300, ALL_ASKS))
    );
    let engine = stage.market.engine();
    let resting = Vec::from_iter(engine.queue(Side::Buy).best_first().map(|(_, bid)| (bid.id, bid.lots)));
    assert_eq!(resting, [(outcome.resting_order().unwrap().id, Lots(10))]);
    assert_eq!(stage.gain(), (-i128::from(ALL_ASKS + 600 * USD), 300));
}

#[test]
fn no_part_is_sent_of_a_trade_that_would_be_refused_whole() {
    let mut stage = asks();
    for (trade, reason) in [
        (buying(300, 0, ALL_ASKS - 1), Error::CashAboveBound),
        (buying(301, 301, u64::MAX), Error::TooFewLots),
    ] {
        let refused =
            stage.client(async |client, keys| client.trade_in_parts(&keys.market, &trade, Lots(0)).await);
        assert_eq!(refused.unwrap_err().reason().map(u32::from), Some(reason.into()));
    }
    assert!(stage.node.landed.is_empty());
}

/// A stranger buys the next 50 asks once the first part has landed.
fn outrun() -> Stage {
    let mut stage = asks().crowded(50, |_| ask(1, 90 * USD));
    let raid = stage.market.instruction("rival", buy(50));
    stage.node.meddling = Some(Box::new(move |chain, landed| {
        if landed == 1 {
            chain.send(std::slice::from_ref(&raid)).unwrap();
        }
    }));
    stage
}

#[test]
fn when_the_price_moves_between_parts_the_error_says_what_was_filled() {
    let paid = series(96, 50 * USD, CENT as i64);
    let mut stage = outrun();
    let trade = buying(300, 0, ALL_ASKS);
    let error = stage.client(async |client, keys| client.trade(&keys.market, &trade).await).unwrap_err();
    let ClientError::PartlyFilled { fill, signatures, cause } = error else { panic!("{error}") };
    assert_eq!((fill, signatures), (Some(from_the_book(96, paid)), vec![stage.node.landed[0].0]));
    assert_eq!(cause.reason().map(u32::from), Some(Error::CashAboveBound.into()));
    assert_eq!(stage.gain(), (-i128::from(paid), 96));

    let output = outrun().command("buy MARKET 300");
    let done: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &done["fill"]["tokens"]), (Some(3), &Value::from("96")));
    assert!(String::from_utf8_lossy(&output.stderr).contains("only 96 tokens for 4845.6"), "{output:?}");
}

#[test]
fn the_cli_trades_across_300_orders_with_a_whole_record() {
    for (mut stage, line, cash, tickets) in [
        (asks(), "buy MARKET 300", ALL_ASKS, 300),
        (asks(), "spend MARKET 20000", ALL_ASKS, 300),
        (bids(), "sell MARKET 300 --min-tokens 50", ALL_BIDS, -300),
    ] {
        assert_eq!(stage.json(line)["fill"]["tokens"], "300", "{line}");
        let gain = (-i128::from(cash) * i128::signum(tickets), tickets);
        assert_eq!((stage.recorded_fills(), stage.gain()), ((300, cash), gain), "{line}");
    }
}

#[test]
fn what_is_all_or_nothing_goes_whole_with_a_warning() {
    for line in [
        "buy MARKET 300 --min-tokens 300",
        "bid MARKET 300 --price 60 --fill-or-kill",
        "replace MARKET --bid 300@60",
    ] {
        let mut stage = asks();
        let output = stage.command(line);
        assert!(output.status.success(), "{line}: {output:?}");
        assert_eq!(String::from_utf8_lossy(&output.stderr).matches("GapInRecord").count(), 1, "{line}");
        assert_eq!((stage.node.landed.len(), stage.is_any_log_cut()), (1, true), "{line}");
        assert_eq!(stage.gain(), (-i128::from(ALL_ASKS), 300), "{line}");
    }
}
