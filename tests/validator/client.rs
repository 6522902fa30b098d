//! The Rust client against a real node.

use std::{sync::Arc, time::Duration};

use anchor_spl::{
    token::{self, spl_token},
    token_2022::{self, spl_token_2022},
};
use futures::{StreamExt, stream};
use lastcall_client::{
    Client, Connection, Error, Event, LastcallError, MissingAccounts, NewMarket, Obstacle, Payout, Settings,
    defaults,
};
use lastcall_engine::{
    Amounts, Assets, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, Lots, OrderRequest, PoolKind,
    Price, Side, Terms, Tokens, Trade,
};
use lastcall_migrations::localnet::{CASH_UNIT, Funds};
use solana_sdk::{
    native_token::LAMPORTS_PER_SOL,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use solana_system_interface::instruction::create_account;

use crate::fixture::{binary, cargo, localnet, run, run_alone, succeeds, wait_until};

pub const RICH: Funds =
    Funds { lamports: 10 * LAMPORTS_PER_SOL, cash: 1_000_000 * CASH_UNIT, tickets: 1_000 };
pub const CASH_ONLY: Funds = Funds { tickets: 0, ..RICH };
const TICKETS_ONLY: Funds = Funds { cash: 0, ..RICH };

fn price(whole: u64) -> Price {
    Price(whole * CASH_UNIT)
}

/// A market in which `creator` has put 100 tickets at 50.
pub async fn open_market(creator: &Client, epoch: i64, life: i64) -> Pubkey {
    let retrieval = creator.connection().clock().await.unwrap().unix_timestamp + life;
    let terms = Terms { epoch, ..defaults::terms(Tokens(1), retrieval, Price::ZERO) };
    let (market, _) =
        creator.create_pool(&localnet().await.new_market("Test", terms), PoolKind::Open, None).await.unwrap();
    creator.deposit(&market, &DepositRequest::new(Lots(100), Lots(100) * price(50))).await.unwrap();
    market
}

pub async fn balances(client: &Client, market: &Pubkey) -> Amounts {
    let keys = client.market(market).await.unwrap().keys;
    client.balances(&keys, &client.owner().unwrap()).await.unwrap()
}

pub async fn wait_for_time(client: &Client, time: i64) {
    wait_until("the time has come", async || {
        client.connection().clock().await.unwrap().unix_timestamp >= time
    })
    .await;
}

/// Trades, and checks the quote against the event and the token accounts. Returns the transaction's events.
async fn assert_quote_is_fill(client: &Client, market: &Pubkey, trade: Trade) -> Vec<Event> {
    let (quote, mut expected) = (client.quote(market, &trade).await.unwrap(), balances(client, market).await);
    let (cash, tickets) = (Amounts::of_cash(quote.cash), Amounts::of_tokens(Tokens(quote.lots.0)));
    expected += if trade.side() == Side::Buy { tickets } else { cash };
    expected -= if trade.side() == Side::Buy { cash } else { tickets };

    let outcome = client.trade(market, &defaults::bounded_trade(trade, &quote, 0)).await.unwrap();
    assert_eq!(outcome.fill(), Some(quote));
    assert_eq!(balances(client, market).await, expected);
    outcome.events.list
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn quotes_equal_fills_across_orders_and_floors() {
    run(async {
        let net = localnet().await;
        let market = net.open_sample_market().await.unwrap();
        let (buyer, seller) =
            (net.new_client(CASH_ONLY).await.unwrap(), net.new_client(TICKETS_ONLY).await.unwrap());
        let frozen_floors = async || {
            let floors = buyer.market(&market).await.unwrap().floors();
            floors.iter().filter(|floor| floor.is_frozen).count()
        };

        assert_quote_is_fill(&buyer, &market, Trade::buy(Lots(3))).await;
        assert_quote_is_fill(&seller, &market, Trade::sell(Lots(120))).await;
        assert_eq!(frozen_floors().await, 2);
        assert_quote_is_fill(&buyer, &market, Trade::spend(Cash(8_000 * CASH_UNIT))).await;
        assert_eq!(frozen_floors().await, 0);

        let history = buyer.history(&market, None, 2).await.unwrap();
        let older = buyer.history(&market, history.next, 100).await.unwrap();
        let events =
            history.entries.iter().chain(&older.entries).flat_map(|entry| entry.events.list.iter().rev());
        let mut sequence: Vec<u64> = events.map(|event| event.stamp().sequence).collect();
        sequence.sort_unstable();
        assert_eq!(sequence, Vec::from_iter(1..=buyer.market(&market).await.unwrap().account.sequence));
        assert_eq!(older.next, None);
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_due_boundary_is_in_the_quote_and_in_front_of_the_trade() {
    run(async {
        let net = localnet().await;
        let provider = net.new_client(RICH).await.unwrap();
        let market = open_market(&provider, 15, 3_600).await;
        provider.vote(&market, Exponent(1_050_000_000)).await.unwrap();
        let view = provider.market(&market).await.unwrap();
        provider
            .set_floor(&market, &defaults::floor_request(&view, &provider.owner().unwrap(), price(10)))
            .await
            .unwrap();
        provider
            .request_exit(&market, &defaults::exit_request(&view, ExitKind::Remove, ExitRequest::WHOLE))
            .await
            .unwrap();
        provider.stay(&market).await.unwrap();
        let before = view.quote(&Trade::buy(Lots(2))).unwrap();

        wait_for_time(&provider, view.account.state.next_deadline).await;
        assert!(provider.quote(&market, &Trade::buy(Lots(2))).await.unwrap().cash < before.cash);
        let hasty = Settings { patience: Duration::from_secs(1), ..Settings::default() };
        let hasty = Connection::with_settings(&net.validator.url, hasty);
        let waiting = Client::new(hasty, net.program_id).with_wallet(Arc::new(net.wallet.insecure_clone()));
        let gave_up = waiting.without_cranking().trade(&market, &Trade::buy(Lots(2))).await.unwrap_err();
        assert_eq!(gave_up.reason(), Some(LastcallError::CrankDue));

        let events = assert_quote_is_fill(&provider, &market, Trade::buy(Lots(2))).await;
        assert!(matches!(events[..], [Event::Cranked(_), Event::Traded(_)]), "{events:?}");
        assert_eq!(provider.market(&market).await.unwrap().floors()[0].price, price(10));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_large_boundary_gets_transactions_of_its_own_before_the_trade() {
    run_alone(async {
        let net = localnet().await;
        let trader = net.new_client(RICH).await.unwrap();
        let market = open_market(&trader, 20, 3_600).await;
        let join = async |_| {
            let provider = net.new_client(RICH).await.unwrap();
            provider.deposit(&market, &DepositRequest::new(Lots(1), Cash(51 * CASH_UNIT))).await.unwrap();
        };
        stream::iter(0..150).for_each_concurrent(50, join).await;

        wait_for_time(&trader, trader.market(&market).await.unwrap().account.state.next_deadline).await;
        assert_quote_is_fill(&trader, &market, Trade::buy(Lots(20))).await;
        let before_the_trade = &trader.history(&market, None, 2).await.unwrap().entries[1].events.list;
        assert!(matches!(before_the_trade[..], [Event::Cranked(_)]), "{before_the_trade:?}");

        let fees = trader.deliver(&market, |_| true, MissingAccounts::Skip).await.unwrap();
        assert_eq!(obstacles(&fees), []);
        assert_eq!(fees.iter().map(|payout| payout.claims.len()).sum::<usize>(), 151);
        assert!(fees.len() <= 51, "claims should share transactions");
        assert_eq!(trader.market(&market).await.unwrap().claims(), []);
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn token_2022_tickets_trade_from_an_account_that_is_not_the_associated_one() {
    run(async {
        let net = localnet().await;
        let (seller, mint, account) =
            (net.faucet.new_wallet(CASH_ONLY).await.unwrap(), Keypair::new(), Keypair::new());
        let (owner, tickets, held_in) = (seller.pubkey(), mint.pubkey(), account.pubkey());
        let create = |address, size| create_account(&owner, address, LAMPORTS_PER_SOL, size, &token_2022::ID);
        let setup = [
            create(&tickets, 82),
            create(&held_in, 165),
            spl_token_2022::instruction::initialize_mint2(&token_2022::ID, &tickets, &owner, None, 0)
                .unwrap(),
            spl_token_2022::instruction::initialize_account3(&token_2022::ID, &held_in, &tickets, &owner)
                .unwrap(),
            spl_token_2022::instruction::mint_to(&token_2022::ID, &tickets, &held_in, &owner, &[], 50)
                .unwrap(),
        ];
        net.connection.send(&setup, &[&seller, &mint, &account]).await.unwrap();

        let seller = net.client(&seller).with_token_account(tickets, held_in);
        let terms = defaults::terms(
            Tokens(1),
            net.connection.clock().await.unwrap().unix_timestamp + 3_600,
            Price::ZERO,
        );
        let new = NewMarket { token_mint: tickets, ..net.new_market("Test", terms) };
        let (market, _) = seller.create_pool(&new, PoolKind::Open, None).await.unwrap();
        seller.deposit(&market, &DepositRequest::new(Lots(20), Cash(1_000 * CASH_UNIT))).await.unwrap();
        let top_up = defaults::bounded_deposit(&seller.market(&market).await.unwrap(), Lots(10), 1).unwrap();
        seller.deposit(&market, &top_up).await.unwrap();
        assert_eq!(balances(&seller, &market).await.tokens, Tokens(20));
        assert_quote_is_fill(&net.new_client(CASH_ONLY).await.unwrap(), &market, Trade::buy(Lots(2))).await;
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn refusals_come_in_words() {
    run(async {
        let net = localnet().await;
        let (creator, broke) =
            (net.new_client(RICH).await.unwrap(), net.new_client(TICKETS_ONLY).await.unwrap());
        let market = open_market(&creator, 3_600, 3_600).await;
        let keys = creator.market(&market).await.unwrap().keys;

        let zero = Trade::buy(Lots(0));
        let foreseen = creator.trade(&market, &zero).await.unwrap_err();
        let from_chain = creator.send(&[keys.trade(&keys.holder(keys.creator), zero)]).await.unwrap_err();
        assert!(matches!((&foreseen, &from_chain), (Error::Rule(_), Error::Refused(_))));
        for error in [foreseen, from_chain] {
            assert_eq!(error.reason(), Some(LastcallError::ZeroLots));
            assert_eq!(error.to_string(), "The number of lots must be above zero");
        }

        let one = Trade::buy(Lots(1));
        assert!(matches!(broke.trade(&market, &one).await, Err(Error::InsufficientFunds { held: 0, .. })));
        assert!(matches!(broke.trade(&keys.cash_vault, &one).await, Err(Error::NoMarket { .. })));
        let penniless = net.new_client(Funds { lamports: 0, ..RICH }).await.unwrap();
        assert!(penniless.trade(&market, &one).await.unwrap_err().to_string().contains("too little SOL"));
    });
}

fn obstacles(payouts: &[Payout]) -> Vec<Obstacle> {
    let obstacle = |payout: &Payout| match &payout.result {
        Ok(_) => None,
        Err(Error::CannotPay { obstacle, .. }) => Some(*obstacle),
        Err(error) => panic!("{error}"),
    };
    payouts.iter().filter_map(obstacle).collect()
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn claims_are_delivered_past_missing_and_blocked_accounts_until_the_market_closes() {
    run(async {
        let net = localnet().await;
        let members = futures::future::try_join_all(
            [RICH, CASH_ONLY, CASH_ONLY, CASH_ONLY, RICH].map(|funds| net.new_client(funds)),
        );
        let [creator, prompt, absent, blocker, keeper] = &members.await.unwrap()[..] else { unreachable!() };
        let retrieval = net.connection.clock().await.unwrap().unix_timestamp + 20;
        let terms = Terms { expiry: retrieval + 12, ..defaults::terms(Tokens(1), retrieval, price(5)) };
        let (market, _) =
            creator.create_pool(&net.new_market("Test", terms), PoolKind::Open, None).await.unwrap();
        creator.deposit(&market, &DepositRequest::new(Lots(100), Lots(100) * price(50))).await.unwrap();
        let keys = creator.market(&market).await.unwrap().keys;
        let tickets_of = |client: &Client| keys.holder(client.owner().unwrap()).token_account;

        let bid = OrderRequest::limit(Side::Buy, Lots(2), price(20));
        let place = |client| Client::place_order(client, &market, &bid);
        let placed = futures::future::try_join_all([prompt, prompt, prompt, absent, blocker].map(place))
            .await
            .unwrap();
        let cancelled =
            prompt.cancel_order(&market, placed[0].resting_order().unwrap(), Assets::Both).await.unwrap();
        assert_eq!(cancelled.paid(), Some(Amounts::of_cash(Lots(2) * price(20))));
        let [stake] = &keeper.portfolio(&prompt.owner().unwrap()).await.unwrap()[..] else {
            panic!("one market")
        };
        assert_eq!((stake.market.keys.market, stake.orders.len(), stake.position), (market, 2, None));
        assert!(keeper.portfolio(&keys.creator).await.unwrap()[0].position.unwrap().providing);

        let (gone, blocking) = (absent.owner().unwrap(), blocker.owner().unwrap());
        let close = spl_token::instruction::close_account(&token::ID, &tickets_of(absent), &gone, &gone, &[]);
        absent.send(&[close.unwrap()]).await.unwrap();
        let (stranger, kind) = (net.wallet.pubkey(), spl_token::instruction::AuthorityType::AccountOwner);
        let give_away = spl_token::instruction::set_authority(
            &token::ID,
            &tickets_of(blocker),
            Some(&stranger),
            kind,
            &blocking,
            &[],
        );
        blocker.send(&[give_away.unwrap()]).await.unwrap();

        wait_for_time(keeper, retrieval).await;
        assert_eq!(obstacles(&prompt.claim_everything().await.unwrap()), []);
        assert_eq!(balances(prompt, &market).await.tokens, Tokens(4));

        let delivering = keeper.clone();
        let skipped =
            tokio::spawn(async move { delivering.deliver(&market, |_| true, MissingAccounts::Skip).await });
        let skipped = obstacles(&skipped.await.unwrap().unwrap());
        assert!(
            skipped.len() == 2
                && skipped.contains(&Obstacle::Missing)
                && skipped.contains(&Obstacle::Foreign)
        );
        assert_eq!(balances(creator, &market).await.tokens, Tokens(RICH.tickets - 8));
        let created = keeper.deliver(&market, |_| true, MissingAccounts::Create).await.unwrap();
        assert_eq!(obstacles(&created), [Obstacle::Foreign]);
        assert_eq!(balances(absent, &market).await.tokens, Tokens(2));
        let refused = keeper.close_market(&market, MissingAccounts::Skip).await.unwrap_err();
        assert_eq!(refused.reason(), Some(LastcallError::ClaimsOutstanding));

        wait_for_time(creator, terms.expiry).await;
        assert_eq!(
            obstacles(&creator.deliver(&market, |_| true, MissingAccounts::Create).await.unwrap()),
            []
        );
        keeper.close_market(&market, MissingAccounts::Skip).await.unwrap();
        assert!(keeper.markets().await.unwrap().iter().all(|listed| listed.keys.market != market));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn the_example_buys_and_bids() {
    run(async {
        let net = localnet().await;
        let market = open_market(&net.new_client(RICH).await.unwrap(), 3_600, 3_600).await;
        let client = net.client(&net.wallet);
        let before = balances(&client, &market).await;

        succeeds(cargo().args(["build", "--workspace", "--example", "buy_tickets"]));
        let mut example = binary("examples/buy_tickets");
        example
            .args([&net.validator.url, &net.program_id.to_string()])
            .arg(net.wallet_file())
            .arg(market.to_string());
        let printed = succeeds(&mut example);
        assert!(
            printed.contains(&format!("{market} \"Test\"")) && printed.contains("Order 1 rests with 2 lots"),
            "{printed}"
        );
        assert_eq!(balances(&client, &market).await.tokens, before.tokens + Tokens(2));
    });
}
