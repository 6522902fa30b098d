//! Gives the client a market's five accounts, true and damaged. It must accept every true market. Of a damaged one
//! that it accepts, every view, quote and preview must end without a panic.

use std::hint::black_box;

use anchor_lang::Discriminator;
use bytemuck::{Zeroable, bytes_of};
use lastcall_client::{
    MarketKeys, MarketView, Snapshot, defaults,
    engine::{limits::MAX_CRANK_BUDGET, *},
    program::state::{self, FORMAT_VERSION, Market, TableHeader},
};
use lastcall_model::life::Dice;
use solana_sdk::{clock::Clock, pubkey::Pubkey};

use crate::damage;

/// No market of a life needs a hundredth of these.
const MOST_CRANKS: u32 = 2_000;
const STRANGER: Pubkey = Pubkey::new_from_array([0xee; 32]);

type Accounts = [Vec<u8>; 5];

pub fn assert_accepted(market: &OwnedMarket) {
    let decoded = decode(&accounts_of(market));
    assert!(decoded.as_ref() == Ok(market), "a true market was refused, or changed: {:?}", decoded.err());
}

/// Returns how many of the `count` damaged copies were accepted.
pub fn read_damaged(market: &OwnedMarket, now: i64, count: u64, dice: &mut Dice) -> u64 {
    let (stopped, now) = stopped_in_mid_crank(market, now, dice);
    let (true_accounts, earlier) = (accounts_of(&stopped), accounts_of(market));
    let mut accepted = 0;
    for _ in 0..count {
        let mut accounts = true_accounts.clone();
        for _ in 0..dice.magnitude(1, 3) {
            let which = dice.pick(&[0, 0, 0, 1, 2, 2, 3, 4]);
            match dice.between(0, 30) {
                0 => accounts.swap(3, 4),
                1 => accounts[which] = earlier[which].clone(),
                _ => damage::account(&mut accounts[which], dice),
            }
        }
        if let Ok(snapshot) = Snapshot::decode(accounts.each_ref().map(Vec::as_slice)) {
            let state = &snapshot.engine.state;
            let now = dice.pick(&[now, now, state.next_deadline, state.params.retrieval]);
            look_at(snapshot, now, dice);
            accepted += 1;
        }
    }
    accepted
}

/// A life seldom stops within a boundary or the auction, where the most can be wrong.
fn stopped_in_mid_crank(market: &OwnedMarket, now: i64, dice: &mut Dice) -> (OwnedMarket, i64) {
    let mut market = market.clone();
    let now = now.max(dice.pick(&[now, market.state.next_deadline, market.state.params.retrieval]));
    for _ in 0..dice.magnitude(1, 60) {
        market.crank(1, now);
        assert_accepted(&market);
    }
    (market, now)
}

fn accounts_of(market: &OwnedMarket) -> Accounts {
    let account = Market { version: FORMAT_VERSION, state: market.state, ..Market::zeroed() };
    let header = TableHeader { version: FORMAT_VERSION, ..TableHeader::zeroed() };
    let table = |kind: &[u8], table: &TableBytes| [kind, bytes_of(&header), table.bytes()].concat();
    [
        [Market::DISCRIMINATOR, bytes_of(&account)].concat(),
        table(state::Ladder::DISCRIMINATOR, &market.ladder),
        table(state::Roster::DISCRIMINATOR, &market.roster),
        table(state::Book::DISCRIMINATOR, &market.bids),
        table(state::Book::DISCRIMINATOR, &market.asks),
    ]
}

fn decode(accounts: &Accounts) -> std::result::Result<OwnedMarket, lastcall_client::DecodeError> {
    Snapshot::decode(accounts.each_ref().map(Vec::as_slice)).map(|snapshot| snapshot.engine)
}

fn look_at(snapshot: Snapshot, now: i64, dice: &mut Dice) {
    let mut cranked = snapshot.engine.clone();
    let ends = (0..MOST_CRANKS).any(|_| {
        cranked.crank(MAX_CRANK_BUDGET, now);
        !cranked.has_work(now)
    });
    assert!(ends, "the crank does not end");

    let keys = MarketKeys::of(STRANGER, STRANGER, &snapshot.account);
    let view = MarketView::new(keys, snapshot, &Clock { unix_timestamp: now, ..Clock::default() });
    black_box((view.floors(), view.claims(), view.asks_to_auction(), view.is_closable(), view.spot()));
    let owners = view.positions().map(|(owner, _)| owner).chain(view.orders().map(|order| order.owner));
    let owner = dice.pick_any(owners).unwrap_or(STRANGER);
    for side in [Side::Buy, Side::Sell] {
        trade_in(&view, &owner, side, dice);
    }
    provide_in(&view, &owner, dice);
}

fn some_price(view: &MarketView, dice: &mut Dice) -> Price {
    Price(dice.near(view.spot().unwrap_or_default().whole as f64))
}

fn trade_in(view: &MarketView, owner: &Pubkey, side: Side, dice: &mut Dice) {
    let (lots, price) = (Lots(dice.magnitude(1, 5_000_000_000)), some_price(view, dice));
    let trade = match side {
        Side::Buy if dice.one_in(2) => Trade::spend(lots * price),
        Side::Buy => Trade::buy(lots),
        Side::Sell => Trade::sell(lots),
    };
    let own_lots = view.quote(&trade).map(|fill| view.own_lots_in(owner, side, &fill));
    let plan = view.plan_order(owner, &OrderRequest::limit(side, lots, price), false);
    black_box((view.depth(side), view.clearings(side, 1), own_lots.ok(), plan.ok()));

    let mut engine = view.engine.clone();
    for order in view.orders_of(owner).into_iter().filter(|order| order.reference.side == side).take(2) {
        black_box(engine.claim_order(owner.as_array(), order.reference, Assets::Both, view.now).ok());
        black_box(engine.cancel(owner.as_array(), order.reference, Assets::Both, view.now).ok());
    }
    black_box(engine.trade(&trade, view.now).ok());
}

fn provide_in(view: &MarketView, owner: &Pubkey, dice: &mut Dice) {
    let (params, price) = (&view.engine.state.params, some_price(view, dice));
    let lots = Lots(params.min_deposit.0 + dice.magnitude(0, 1_000_000));
    let deposit = defaults::bounded_deposit(view, lots, defaults::SLIPPAGE_BPS);
    let deposit = deposit.unwrap_or(DepositRequest::new(lots, lots * Price(1_000)));
    black_box([owner, &STRANGER].map(|owner| view.quote_deposit(owner, &deposit).ok()));
    black_box(view.engine.clone().claim(owner.as_array(), Assets::Both, view.now).ok());

    let (kind, portion) = (dice.pick(&[ExitKind::Remove, ExitKind::Liquidate]), dice.magnitude(1, 1 << 30));
    let floor = Price(10u64.pow(price.0.max(1).ilog10()));
    for change in [
        Change::Vote(dice.pick(&[params.c_min, params.c_max])),
        Change::Floor(defaults::floor_request(view, owner, floor)),
        Change::Exit(defaults::exit_request(view, kind, (portion as u32).min(ExitRequest::WHOLE))),
    ] {
        black_box((
            view.preview(owner, &change, &SpotBounds::ANY).ok(),
            view.request_warning(owner, &change),
        ));
    }
}
