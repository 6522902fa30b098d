//! Logs that are cut, pruned, undone or imitated never give a wrong figure in silence.

use anchor_lang::Discriminator;
use base64::prelude::{BASE64_STANDARD, Engine};
use lastcall::events::{Filled, Traded};
use lastcall_client::record::{Gap, GapCause, Volume};
use lastcall_client::rpc::LandedTransaction;

use super::*;

fn with_asks(count: u64) -> LocalMarket {
    let mut market = recorded(PLAIN_TERMS);
    let asks: Vec<_> = (1..=count).map(|price| order(Side::Sell, 1, price * USD)).collect();
    for some in asks.chunks(MAX_ORDERS_PLACED) {
        market.act("maker", |keys, who| keys.update_orders(who, who.owner, replacing(&[], some))).unwrap();
    }
    market
}

/// A purchase across 150 orders, and the market's transactions with that one's log as a node keeps it.
pub fn cut_purchase() -> (LocalMarket, Vec<LandedTransaction>) {
    let mut market = with_asks(150);
    let purchase = [market.instruction("fan", buy(150))];
    // This bank cuts logs as a cluster does only when it simulates.
    let cut = market.chain.simulate(&purchase).unwrap();
    assert_eq!(cut.events::<Traded>().len(), 1, "the fills pushed the released event out of the log");
    market.chain.send(&purchase).unwrap();
    let mut history = market.chain.history_of(market.keys.market);
    history.last_mut().unwrap().logs = cut.logs;
    (market, history)
}

/// The transactions as a program that logged no fills would have left them.
pub fn without_new_events(mut history: Vec<LandedTransaction>) -> Vec<LandedTransaction> {
    let is_new = |line: &String| {
        let bytes = line.strip_prefix("Program data: ").map(|text| BASE64_STANDARD.decode(text).unwrap());
        bytes.is_some_and(|bytes| UNSTAMPED.iter().any(|it| bytes.starts_with(it)))
    };
    history.iter_mut().for_each(|transaction| transaction.logs.retain(|line| !is_new(line)));
    history
}

#[test]
fn a_cut_log_is_a_gap_and_the_takers_own_total_is_still_right() {
    let (mut market, history) = cut_purchase();
    let record = record_from(&market, &history);
    assert_eq!(record.gaps, [Gap::in_transaction(GapCause::Cut, history.last().unwrap().signature)]);
    let statement = record.statement(&market.person("fan").owner);
    assert_eq!((change_in(&statement), &statement.gaps), (market.gain("fan"), &record.gaps));
    let fills = fills(&market, &record);
    assert_eq!(fills[0], fill(TradeKind::Book, "fan", "unknown", 38, (113..=150).sum::<u64>() * USD));
    assert_eq!(fills.len(), 1 + 112);
    // A node that keeps longer logs has it all.
    assert_eq!(record_of(&market).gaps, []);
}

#[test]
fn fills_past_the_programs_own_limit_are_a_gap_on_any_node() {
    let mut market = with_asks(300);
    let lines = market.must("fan", buy(300)).events::<Filled>();
    assert_eq!((lines.len(), lines.last().unwrap().following), (16, 44));
    let record = record_of(&market);
    assert_eq!(record.gaps.iter().map(|gap| gap.cause).collect::<Vec<_>>(), [GapCause::Cut]);
    assert_eq!(record.statement(&market.person("fan").owner).bought, Volume::new(300, 45_150 * USD));
}

#[test]
fn a_call_whose_accounts_fill_the_heap_still_trades_and_its_fills_are_a_gap() {
    let mut market = with_asks(2);
    let mut padded = market.instruction("fan", buy(2));
    padded.accounts.extend(padded.accounts.clone().into_iter().cycle().take(210));
    let lines = market.chain.send(&[padded]).unwrap().events::<Filled>();
    assert_eq!((lines[0].entries.len(), lines[0].following), (0, 2));
    assert_eq!(record_of(&market).gaps[0].cause, GapCause::Cut);
}

#[test]
fn bounded_cranks_fit_their_logs_and_end_where_one_crank_would() {
    let mut market = recorded(Terms { reserve_price: Price(1), ..PLAIN_TERMS });
    market.must("ann", seed(150, 7_500 * USD));
    market.must("bob", join(150, 0));
    let bids: Vec<_> = (0..480).map(|rank| order(Side::Buy, 1, 49 * USD - rank * 10)).collect();
    for some in bids.chunks(MAX_ORDERS_PLACED) {
        market.act("fan", |keys, who| keys.update_orders(who, who.owner, replacing(&[], some))).unwrap();
    }
    market.must("bob", LIQUIDATE);
    market.must("maker", ask_to_auction(50, 900 * USD));
    market.set_clock(RETRIEVAL);
    let mut at_once = market.engine();
    at_once.crank_fully(market.chain.now());

    let crank = [market.keys.crank_up_to(MAX_CRANK_BUDGET, ENTRIES_IN_A_LOG)];
    while market.engine().has_work(market.chain.now()) {
        let logs = market.chain.simulate(&crank).unwrap().logs;
        assert!(
            logs.iter().map(String::len).sum::<usize>() < 8_500,
            "no room is left for a wallet's own lines"
        );
        market.chain.send(&crank).unwrap();
    }
    market.assert_matches(&at_once);
    let (record, fan) = (record_of(&market), market.person("fan").owner);
    assert_fills_explain(&record, &fan, Some(&at_once));
    assert_eq!(record.statement(&fan).bought.lots, 350);
}

#[test]
fn what_a_node_has_pruned_or_lacks_is_named() {
    let mut market = eventful();
    let history = market.chain.history_of(market.keys.market);
    let last = market.snapshot().account.sequence;
    let some = [&history[2..4], &history[5..history.len() - 1]].concat();
    let expected = [Gap::missing(1, Some(2)), Gap::missing(5, Some(5)), Gap::missing(last, Some(last))];
    assert_eq!(record_from(&market, &some).gaps, expected);

    // Its closing alone still says what the market was.
    finish(&mut market);
    let history = market.chain.history_of(market.keys.market);
    let record = record_from(&market, &history[history.len() - 2..]);
    assert_eq!((&record.market, record.gaps.len()), (&record_of(&market).market, 1));
}

#[test]
fn a_market_that_began_before_fills_were_logged_says_so() {
    let mut market = eventful();
    let record = record_from(&market, &without_new_events(market.chain.history_of(market.keys.market)));
    assert_eq!(record.gaps, [Gap::unlogged()]);
    assert_eq!(change_in(&record.statement(&market.person("fan").owner)), market.gain("fan"));
}

#[test]
fn a_failed_transaction_and_another_programs_lines_count_for_nothing() {
    let mut market = with_asks(2);
    let undone = [buy(1), buy(0)].map(|action| market.instruction("fan", action));
    let logs = market.chain.send(&undone).unwrap_err().logs;
    let discriminator = BASE64_STANDARD.encode(&Filled::DISCRIMINATOR[..6]);
    assert!(logs.iter().any(|line| line.contains(&discriminator)), "the undone purchase logged no fill");
    assert_eq!(record_of(&market).trades(None).trades, []);

    // The same lines, in a transaction that succeeded, from a program that is not the exchange.
    let mut history = market.chain.history_of(market.keys.market);
    let imitation = history.last_mut().unwrap();
    let (real, other) = (lastcall::ID.to_string(), Pubkey::new_unique().to_string());
    (imitation.succeeded, imitation.logs) =
        (true, logs.iter().map(|line| line.replace(&real, &other)).collect());
    let record = record_from(&market, &history);
    assert_eq!((record.trades(None).trades, record.gaps), (vec![], vec![]));
}
