//! A market's whole life through the CLI, cranked only by keepers, in fair weather and foul.
//!
//! The four lives run side by side, since each mostly waits for the chain's clock.

use std::{any::Any, collections::HashSet, panic::AssertUnwindSafe};

use futures::{FutureExt, future::join_all};
use lastcall_client::{Event, MarketKeys, engine::Phase};
use lastcall_migrations::localnet::CASH_UNIT;
use solana_sdk::{pubkey::Pubkey, signature::Signature};
use tokio::sync::OnceCell;

use crate::{
    fixture::{localnet, run, wait_until},
    proxy::Proxy,
    terminal::{Holdings, Keeper, RICH, SOL_ONLY, Terminal},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Weather {
    Fair,
    KeeperKilled,
    TwoKeepers,
    RoughProxy,
}

/// What the organiser, Alice, Bob, the fan, Ann and Ben gain, in cents and tickets.
///
/// Alice and Bob pool 100 tickets and 5,000, as 3 to 2. The fan's 20 tickets cost 1,250 and a fee of 12.50.
/// Bob takes out half, which leaves their risks at 3 to 1. The auction sells Ann 3 tickets for 60, 60 and 55,
/// and Ben one at the reserve of 10.
const GAINS: [(i64, i64); 6] =
    [(0, 0), (89_625, -15), (55_125, -9), (-126_250, 20), (-17_500, 3), (-1_000, 1)];
const ROUNDING_ATOMS: i64 = 4;

async fn live(weather: Weather) {
    let net = localnet().await;
    let proxy = (weather == Weather::RoughProxy).then(|| Proxy::rough(&net.validator.url));
    let url = proxy.as_ref().map_or(&net.validator.url, |proxy| &proxy.url);
    let funds = [SOL_ONLY, RICH, RICH, RICH, RICH, RICH, SOL_ONLY, SOL_ONLY];
    let everyone = join_all(funds.map(|funds| Terminal::through(url, funds))).await;
    let [organiser, alice, bob, fan, ann, ben, operator, rival] = &everyone[..] else { unreachable!() };
    let before = join_all(everyone.iter().map(Terminal::holdings)).await;

    let timing = if proxy.is_some() { "--epoch 15s --retrieval 121s" } else { "--epoch 10s --retrieval 81s" };
    let market = organiser.create(&format!("{timing} --fee 1% --reserve-price 10")).await;
    let keys = organiser.market(market).await.keys;
    let flags = format!("--market {market} --close-early");
    let mut keepers = vec![operator.start_keeper(&flags)];
    keepers.extend((weather == Weather::TwoKeepers).then(|| rival.start_keeper(&flags)));

    let act = async |who: &Terminal, command: &str, arguments: &str| {
        who.run(&format!("{command} {market} {arguments} --no-crank")).await;
    };
    act(alice, "deposit", "60 --price 50").await;
    act(bob, "deposit", "40").await;
    act(fan, "buy", "20").await;
    tokio::join!(
        act(bob, "remove", "--percent 50"),
        act(alice, "vote", "1.05"),
        act(ann, "bid", "3 --price 60"),
        act(ben, "bid", "1 --price 55"),
        act(fan, "ask", "5 --price 500"),
    );
    wait_until("the keeper has delivered Bob's half", async || {
        bob.holdings().await.tickets == 1_000 - 40 + 16
    })
    .await;

    if weather == Weather::KeeperKilled {
        keepers.clear();
        kill_in_mid_auction(operator, market).await;
        keepers.push(operator.start_keeper(&flags));
    }
    for keeper in &mut keepers {
        wait_until("the keeper has finished", async || keeper.process.check_running().is_err()).await;
        assert_eq!(keeper.logged("every market has closed").len(), 1);
    }
    assert_eq!(keepers.iter().map(|keeper| keeper.logged("closed").len()).sum::<usize>(), 1);

    let after = join_all(everyone.iter().map(Terminal::holdings)).await;
    check_gains(&before, &after, &GAINS);
    check_rent_is_back(&keys, &everyone, &before).await;
    let least_rent = net.connection.rent(0).await.unwrap() as i64;
    assert!(
        after[0].lamports + least_rent > before[0].lamports,
        "the organiser gets the rent of others' rows"
    );
    check_only_keepers_cranked(market, [operator, rival]).await;
    if let Some(proxy) = proxy {
        proxy.assert_sends_met_every_fault();
    }
}

/// Leaves the market with some of its bids served, and nobody paid.
async fn kill_in_mid_auction(operator: &Terminal, market: Pubkey) {
    let state = async || operator.market(market).await.account.state;
    wait_until("retrieval", async || operator.market(market).await.is_over()).await;
    let slow: Keeper = operator.start_keeper(&format!("--market {market} --crank-budget 1"));
    wait_until("the auction has sold a lot", async || !state().await.auction.sold.is_zero()).await;
    drop(slow);

    // Whatever was in flight lands meanwhile.
    let connection = operator.client.connection();
    let killed_at = connection.clock().await.unwrap().slot;
    wait_until("a few slots pass", async || connection.clock().await.unwrap().slot > killed_at + 5).await;
    assert_eq!(state().await.phase(), Phase::Selling);
}

pub fn check_gains(before: &[Holdings], after: &[Holdings], expected: &[(i64, i64)]) {
    let gains =
        before.iter().zip(after).map(|(then, now)| (now.cash - then.cash, now.tickets - then.tickets));
    for ((cash, tickets), (cents, expected_tickets)) in gains.clone().zip(expected.iter().copied()) {
        let expected_cash = cents * CASH_UNIT as i64 / 100;
        assert!((cash - expected_cash).abs() <= ROUNDING_ATOMS, "gained {cash} instead of {expected_cash}");
        assert_eq!(tickets, expected_tickets);
    }
    assert_eq!(gains.map(|(cash, _)| cash).sum::<i64>(), 0);
}

/// Every account is gone but the emptied ladder, and all that anyone lost in SOL is its rent and transaction fees.
pub async fn check_rent_is_back(keys: &MarketKeys, everyone: &[Terminal], before: &[Holdings]) {
    let connection = &localnet().await.connection;
    let providers = everyone.iter().map(|person| keys.provider(&person.wallet));
    let accounts: Vec<Pubkey> =
        providers.chain(keys.state_accounts()).chain([keys.cash_vault, keys.token_vault]).collect();
    let left = accounts.iter().zip(connection.accounts(&accounts).await.unwrap());
    let left: Vec<_> = left.filter_map(|(address, account)| Some((*address, account?.lamports))).collect();
    let least_rent = connection.rent(0).await.unwrap();
    assert_eq!(left, [(keys.ladder, least_rent)]);

    let total = |holdings: &[Holdings]| holdings.iter().map(|held| held.lamports).sum::<i64>();
    // The node lists a transaction a moment after it has landed.
    wait_until("the fees account for every lamport lost", async || {
        let lost = total(before) - total(&join_all(everyone.iter().map(Terminal::holdings)).await);
        let fees = 5_000 * connection.signatures(&keys.market, None, 1_000).await.unwrap().len() as i64;
        lost == fees + least_rent as i64
    })
    .await;
}

async fn check_only_keepers_cranked(market: Pubkey, operators: [&Terminal; 2]) {
    let client = &operators[0].client;
    let mut by_keepers: HashSet<Signature> = HashSet::new();
    for operator in operators {
        by_keepers.extend(client.connection().signatures(&operator.wallet, None, 1_000).await.unwrap());
    }
    let mut last = None;
    for entry in client.history(&market, None, 1_000).await.unwrap().entries {
        for event in entry.events.list {
            if let Event::Cranked(cranked) = event {
                assert!(by_keepers.contains(&entry.signature), "a trader cranked in {}", entry.signature);
                last.get_or_insert(cranked);
            }
        }
    }
    let last = last.unwrap();
    assert!(last.phase == Phase::Settled && last.boundaries_run >= 2 && last.c.0 > 1_000_000_000, "{last:?}");
}

fn lives_well(weather: Weather) {
    use Weather::*;
    static ENDS: OnceCell<Vec<Result<(), String>>> = OnceCell::const_new();
    let live_all = async || {
        let start = |weather| AssertUnwindSafe(live(weather)).catch_unwind();
        let ends = join_all([Fair, KeeperKilled, TwoKeepers, RoughProxy].map(start)).await;
        let message = |panic: Box<dyn Any + Send>| {
            panic.downcast::<String>().map_or("it panicked".into(), |text| *text)
        };
        ends.into_iter().map(|end| end.map_err(message)).collect()
    };
    run(async { assert_eq!(ENDS.get_or_init(live_all).await[weather as usize], Ok(())) });
}

#[test]
#[ignore = "needs a validator"]
fn with_one_keeper() {
    lives_well(Weather::Fair);
}

#[test]
#[ignore = "needs a validator"]
fn with_the_keeper_killed_in_mid_auction() {
    lives_well(Weather::KeeperKilled);
}

#[test]
#[ignore = "needs a validator"]
fn with_two_keepers() {
    lives_well(Weather::TwoKeepers);
}

#[test]
#[ignore = "needs a validator"]
fn through_a_proxy_that_drops_delays_and_answers_429() {
    lives_well(Weather::RoughProxy);
}
