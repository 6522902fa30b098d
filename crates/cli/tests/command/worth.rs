//! A provider is bounded by a price of its own, in the command and in the Rust client, whatever spot has been staged.

use lastcall_client::{Error, defaults, engine::*, program::instruction};
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{START, UNIT},
    pools::pool,
    providing::beside_a_stranger,
    terminal::{User, text},
};

const AT_FIFTY: Amounts = Amounts { cash: Cash(5_000 * UNIT), tokens: Tokens(100) };

/// The creator has deposited 100 tickets at 50, with no floor, and then a stranger has traded.
fn staged(user: &User, creator: Pubkey, trade: Option<Trade>) -> Pubkey {
    let (mut engine, mut chain) = (pool(creator), user.node.chain());
    trade.inspect(|trade| _ = engine.trade(trade, START).unwrap());
    let market = chain.add_market_of(creator, "Gig", engine);
    chain.record_deposit(market, creator, AT_FIFTY);
    market
}

/// Spot is 12.5.
const CRASH: Option<Trade> = Some(Trade::sell(Lots(100)));
/// Spot is 200.
const SPIKE: Option<Trade> = Some(Trade::buy(Lots(50)));

fn exit_bound(user: &User) -> u64 {
    user.node.chain().last_sent::<instruction::RequestExit>().request.min_spot.0
}

fn floor_bound(user: &User) -> u64 {
    user.node.chain().last_sent::<instruction::SetFloor>().request.min_spot.0
}

#[tokio::test]
async fn a_liquidation_is_bound_by_the_named_price_or_else_by_the_entry_price_and_the_floor() {
    let user = User::new();
    let [crashed, spiked] = [CRASH, SPIKE].map(|trade| staged(&user, user.wallet, trade));
    for (market, flags, bound, acts_now) in [
        (crashed, "", 45_000_000, false),
        (crashed, "--price 20", 18_000_000, false),
        (crashed, "--price 10", 11_250_000, true),
        (crashed, "--min-spot 3", 3_000_000, true),
        (crashed, "--price 20 --min-spot 3", 18_000_000, false),
        (spiked, "", 180_000_000, true),
        (spiked, "--price 50", 180_000_000, true),
        (beside_a_stranger(&user, 12), "", 40_500_000, false),
    ] {
        let said = user.sees(&format!("liquidate {market} {flags} --yes"));
        assert!(exit_bound(&user).abs_diff(bound) <= 1, "{flags}: {}", exit_bound(&user));
        assert_eq!(said.contains("it sells nothing"), !acts_now, "{said}");
    }
    user.is_refused(&format!("liquidate {crashed} --price 0 --yes"), "must be above zero");

    let client = user.client();
    let usual = defaults::exit_request(&client.market(&crashed).await.unwrap(), ExitKind::Liquidate, 1);
    client.request_exit(&crashed, &usual).await.unwrap();
    assert_eq!(exit_bound(&user), 45 * UNIT);
    for (price, bound) in [(None, 45), (Some(Price(20 * UNIT)), 18)] {
        client.liquidate(&crashed, ExitRequest::WHOLE, price).await.unwrap();
        assert_eq!(exit_bound(&user), bound * UNIT);
    }
}

#[tokio::test]
async fn a_frozen_lowering_waits_for_the_named_price_or_else_the_old_floor() {
    let user = User::new();
    let market = beside_a_stranger(&user, 12);
    for (flags, bound, waits) in
        [("", 36 * UNIT, true), ("--price 50", 40 * UNIT, true), ("--price 0.5", 400_000, false)]
    {
        let said = user.sees(&format!("set-floor {market} 0 {flags}"));
        assert_eq!((floor_bound(&user), said.contains("it will not act now")), (bound, waits), "{said}");
    }
    let warns =
        |price| user.sees(&format!("set-floor {market} 0 --price {price}")).contains("far above your price");
    assert_eq!([29, 30].map(warns), [true, false]);
    user.client().move_floor(&market, Price::ZERO).await.unwrap();
    assert_eq!(floor_bound(&user), 36 * UNIT);
    user.client().move_floor_at(&market, Price::ZERO, Price(10 * UNIT)).await.unwrap();
    assert_eq!(floor_bound(&user), 8 * UNIT);
}

#[tokio::test]
async fn a_deposit_is_held_within_5_percent_of_its_price() {
    let user = User::new();
    let [fair, crashed, spiked] = [None, CRASH, SPIKE].map(|trade| staged(&user, user.wallet, trade));
    let bounds = || {
        let request = user.node.chain().last_sent::<instruction::TopUp>().request;
        [request.min_cash.0, request.max_cash.0]
    };
    for command in ["deposit", "top-up"] {
        for (market, price) in [(crashed, "50"), (spiked, "50"), (fair, "47.6"), (fair, "52.7")] {
            let line = format!("{command} {market} 10 --price {price} --yes");
            user.is_refused(&line, &format!("more than 5% from your price of {price}"));
        }
        user.sees(&format!("{command} {fair} 10 --price 50 --slippage 50 --yes"));
        assert_eq!(bounds(), [475 * UNIT, 525 * UNIT]);
        user.sees(&format!("{command} {fair} 10 --price 48 --yes"));
        assert_eq!(bounds(), [495 * UNIT, 504 * UNIT]);
    }

    let (client, request) = (user.client(), DepositRequest::new(Lots(10), Cash::MAX));
    let refused = client.deposit_at(&spiked, &request, Price(50 * UNIT)).await;
    assert!(matches!(refused, Err(Error::FarFromPrice { .. })), "{refused:?}");
    client.deposit_at(&fair, &request, Price(50 * UNIT)).await.unwrap();
    assert_eq!(bounds(), [495 * UNIT, 525 * UNIT]);

    let terms = defaults::terms(Tokens(1), START + 86_400, Price::ZERO);
    let empty = user.node.chain().add_market("Empty", OwnedMarket::new(&terms, START).unwrap());
    client.deposit_at(&empty, &request, Price(50 * UNIT)).await.unwrap();
    let first = user.node.chain().last_sent::<instruction::Deposit>().request;
    assert_eq!([first.min_cash.0, first.max_cash.0], [495 * UNIT, 500 * UNIT]);
}

#[test]
fn a_deposit_with_no_price_goes_through_and_warns_if_far_from_the_entry_price_or_the_creators() {
    let user = User::new();
    let warns = |market: Pubkey, flags: &str| {
        let sent = user.node.chain().sent.len();
        let said = user.sees(&format!("deposit {market} 1 {flags} --yes"));
        assert_eq!(user.node.chain().sent.len(), sent + 1);
        said.contains("Name what a ticket is worth with --price")
    };
    for creator in [user.wallet, Pubkey::new_unique()] {
        let [fair, crashed, spiked] = [None, CRASH, SPIKE].map(|trade| staged(&user, creator, trade));
        assert_eq!([fair, crashed, spiked].map(|market| warns(market, "")), [false, true, true]);
        assert!(!warns(spiked, "--price 200") && !warns(spiked, "--min-cash 190 --max-cash 210"));

        let at_200 = Amounts { cash: Cash(200 * UNIT), tokens: Tokens(1) };
        user.node.chain().record_deposit(spiked, user.wallet, at_200);
        assert!(!warns(spiked, ""), "the wallet's own entry price comes before the creator's");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_person_is_asked_and_spot_is_no_default() {
    let user = User::new();
    let (crashed, frozen) = (staged(&user, user.wallet, CRASH), beside_a_stranger(&user, 12));
    let sent = || user.node.chain().sent.len();
    for command in ["deposit M 1", "top-up M 1", "liquidate M"] {
        let output = user.types(&command.replace('M', &crashed.to_string()), "\ny\n0\n");
        let words = text(&output).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            words.contains("Spot: 12.5 (") && words.contains("Your entry price: 50 What is a ticket"),
            "{words}"
        );
        assert!(words.contains("was not answered") && !output.status.success() && sent() == 0, "{words}");
    }
    assert!(text(&user.types(&format!("top-up {crashed} 1"), "50\ny\n")).contains("more than 5%"));
    assert!(user.types(&format!("top-up {crashed} 1"), "12,50\ny\n").status.success());
    user.types(&format!("liquidate {crashed}"), "forty\n40\ny\n");
    assert_eq!(exit_bound(&user), 36 * UNIT);
    user.types(&format!("set-floor {frozen} 0"), "40\n");
    assert_eq!(floor_bound(&user), 32 * UNIT);

    for line in
        [format!("liquidate {crashed} --yes"), format!("set-floor {frozen} 46"), format!("remove {crashed}")]
    {
        let output = user.types(&line, "");
        assert!(output.status.success() && !text(&output).contains("worth now?"), "{}", text(&output));
    }
}
