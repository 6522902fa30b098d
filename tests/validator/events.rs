//! `lastcall event`, and the keeper's care of a sale.

use std::sync::Arc;

use anchor_spl::{
    associated_token::get_associated_token_address,
    token::{self, spl_token},
    token_2022::spl_token_2022::{extension::StateWithExtensions, state::Mint},
};
use lastcall_client::{
    Error, MissingAccounts,
    sales::{EventSeed, NewEvent, SaleTerms},
};
use lastcall_engine::{Assets, BuyRequest, Cash, Lots, Price, Trade};
use lastcall_migrations::localnet::{CASH_UNIT, Funds};
use serde_json::{Value, json};
use solana_sdk::{
    program_pack::Pack,
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer, SignerError},
};
use solana_system_interface::instruction::{create_account_with_seed, transfer};
use tokio::{runtime::Handle, task::block_in_place};

use crate::{
    fixture::{localnet, now, run, run_at_once, wait_until},
    terminal::{RICH, SOL_ONLY, Terminal, atoms, atoms_of},
};

async fn creation(flags: &str) -> String {
    format!("event create Gig --cash-mint {} {flags}", localnet().await.faucet.cash_mint)
}

fn address(printed: &Value) -> Pubkey {
    printed.as_str().unwrap().parse().unwrap()
}

async fn exists(address: &Pubkey) -> bool {
    localnet().await.connection.account(address).await.unwrap().is_some()
}

#[test]
#[ignore = "needs a validator"]
fn an_organiser_with_only_sol_fills_the_house_and_the_keeper_does_the_rest() {
    run_at_once(async {
        let (organiser, fan, operator) =
            tokio::join!(Terminal::new(SOL_ONLY), Terminal::new(RICH), Terminal::new(SOL_ONLY));
        let created =
            organiser.run(&creation("--seats 20 --price 50 --sales-close 60s --starts 90s").await).await;
        assert_eq!(created["transactions"].as_array().unwrap().len(), 2);
        let [market, sale, mint] = ["market", "sale", "token_mint"].map(|field| address(&created[field]));
        let data = localnet().await.connection.account(&mint).await.unwrap().unwrap().data;
        let tickets = StateWithExtensions::<Mint>::unpack(&data).unwrap().base;
        assert_eq!((tickets.supply, tickets.decimals), (20, 0));
        assert!(tickets.mint_authority.is_none() && tickets.freeze_authority.is_none());
        assert!(data.windows(3).any(|text| text == b"Gig"));

        let first = atoms(&fan.run(&format!("buy {market} 3")).await["fill"]["cash"]);
        fan.run(&format!("bid {market} 30 --price 20")).await;
        let shown = fan.run(&format!("event show {market}")).await;
        assert_eq!([&shown["sold"], &shown["unsold"], &shown["tokens_bid_for"]], ["3", "17", "30"]);
        assert_eq!(
            (atoms(&shown["revenue"]), &shown["bids"]),
            (first, &json!([{"price": "20", "tokens": "30"}]))
        );
        assert_eq!(atoms(&organiser.run(&format!("event collect {market}")).await["cash"]), first);
        organiser.is_refused(&format!("event collect {market}"), "NothingToCollect").await;
        organiser.is_refused(&format!("event close {market}"), "SaleNotOver").await;

        let before = operator.holdings().await.lamports;
        let mut keeper = operator.start_keeper(&format!("--market {market}"));
        wait_until("the price has fallen", async || {
            fan.run(&format!("event show {market}")).await["price_now"] == "30"
        })
        .await;
        wait_until("the keeper has finished", async || keeper.process.check_running().is_err()).await;
        assert!(!exists(&sale).await && !exists(&market).await);
        assert_eq!([keeper.logged("closed").len(), keeper.logged("collected").len()], [2, 1]);
        assert_eq!(keeper.logged("failed"), [Value::Null; 0]);
        assert!(before - operator.holdings().await.lamports < 600_000, "the keeper paid more than fees");

        // The auction's 17 seats go at the best bid left unserved.
        let (paid, revenue) = (RICH.cash as i64 - fan.holdings().await.cash, organiser.holdings().await.cash);
        assert_eq!([paid, revenue], [first + 17 * 20 * CASH_UNIT as i64; 2]);
        let held = fan.client.token_accounts(&fan.wallet).await.unwrap();
        assert_eq!(held.iter().find(|account| account.mint.address == mint).unwrap().amount, 20);
        // The mint, its empty account, the closed market's mark and some fees. The entrance is still in use.
        let entrance = fan.client.entrance_of(&market).await.unwrap().keys.entrance;
        let rent = localnet().await.connection.balance(&entrance).await.unwrap() as i64;
        assert!(SOL_ONLY.lamports as i64 - organiser.holdings().await.lamports - rent < 7_000_000);
    });
}

#[test]
#[ignore = "needs a validator"]
fn creating_goes_on_where_it_stopped_and_issues_nothing_twice() {
    run(async {
        let (net, organiser) = (localnet().await, Terminal::new(SOL_ONLY).await);
        let (client, starts) = (&organiser.client, now().await + 86_400);
        let seeds = [0, 1].map(|number| EventSeed::new(&net.program_id, organiser.wallet, "Gig", number));
        let rent = net.connection.rent(seeds[0].mint_bytes()).await.unwrap();
        client.send(&seeds[0].issue(Lots(400), rent)).await.unwrap();

        let line = creation(&format!("--seats 400 --price 50 --starts @{starts}")).await;
        organiser.is_refused(&line.replace("400", "500"), "400 tickets were issued").await;
        let created = organiser.run(&line).await;
        assert_eq!(created["transactions"].as_array().unwrap().len(), 1);
        assert_eq!(address(&created["token_mint"]), seeds[0].mint().address);
        let again = organiser.run(&line).await;
        assert_eq!((&again["market"], &again["was_open"]), (&created["market"], &json!(true)));
        let a_minute_later = creation(&format!("--seats 400 --price 50 --starts @{}", starts + 60)).await;
        organiser.is_refused(&a_minute_later, "within an hour").await;

        // The next night is another event, though a stranger has foreseen its mint's address.
        let stranger = Terminal::new(SOL_ONLY).await;
        stranger
            .client
            .send(&[transfer(&stranger.wallet, &seeds[1].mint().address, 1_000_000)])
            .await
            .unwrap();
        let next = organiser.run(&creation("--seats 9 --price 50 --starts 2d").await).await;
        assert_eq!(address(&next["token_mint"]), seeds[1].mint().address);
        let listed = stranger.run(&format!("event list --organiser {}", organiser.wallet)).await;
        let markets: Vec<_> =
            listed["sales"].as_array().unwrap().iter().map(|sale| &sale["market"]).collect();
        assert_eq!(markets, [&created["market"], &next["market"]]);
    });
}

#[test]
#[ignore = "needs a validator"]
fn nothing_is_issued_for_an_event_that_could_not_open() {
    run(async {
        let organiser = Terminal::new(Funds { lamports: 50_000_000, ..SOL_ONLY }).await;
        let plain = "--seats 400 --price 50 --starts 1d";
        for (flags, cause) in [
            (plain.to_owned(), "SOL, and the wallet holds 0.05"),
            (format!("{plain} --box-office-id {}", organiser.wallet), "no box office is deployed"),
            (format!("{plain} --lowest 51"), "InvalidPrices"),
            (format!("{plain} --sales-close 2d"), "must come before --starts"),
            (plain.replace("400", "0"), "InvalidSeats"),
            (plain.replace("400", "1.5"), "not a whole number"),
            (plain.replace("1d", "30m"), "which has passed"),
        ] {
            organiser.is_refused(&creation(&flags).await, cause).await;
        }
        let new = NewEvent::new(
            &"x".repeat(65),
            now().await + 86_400,
            localnet().await.faucet.cash_mint,
            SaleTerms::new(Lots(1), Price(1)),
        );
        assert!(organiser.client.create_event(&new).await.unwrap_err().to_string().contains("64 bytes"));
        assert_eq!(organiser.holdings().await.lamports, 50_000_000);
    });
}

#[test]
#[ignore = "needs a validator"]
fn existing_tickets_sell_for_plain_sol_and_come_back_when_the_sale_ends() {
    run(async {
        let (organiser, fan) = tokio::join!(Terminal::new(RICH), Terminal::new(SOL_ONLY));
        let flags = format!("--price 0.1 --starts 1d --token-mint {}", localnet().await.faucet.token_mint);
        organiser
            .is_refused(&format!("event create Gig --seats 1001 {flags}"), "the wallet holds 1000")
            .await;
        let market = organiser.creates(&format!("event create Gig --seats 600 {flags}")).await;
        let paid = atoms_of(&fan.run(&format!("buy {market} 2")).await["fill"]["cash"], 9);
        fan.is_refused(&format!("event collect {market}"), "it does not exist").await;
        fan.is_refused(&format!("event reprice {market}"), "AlreadyRepriced").await;
        fan.is_refused(&format!("event end {market}"), "there is no sale").await;

        let before = organiser.holdings().await;
        let ended = organiser.run(&format!("event end {market} --priority-fee 0")).await;
        assert_eq!((atoms_of(&ended["cash"], 9), &ended["tokens"]), (paid, &json!("598")));
        let after = organiser.holdings().await;
        assert_eq!((after.lamports - before.lamports, after.tickets), (paid - 5_000, 998));
        assert_eq!(fan.run(&format!("event show {market}")).await["sold"], "2");
        fan.run(&format!("event close {market}")).await;
        assert!(organiser.holdings().await.lamports - after.lamports > 40_000_000);
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_sale_on_a_strangers_market_outlasts_what_its_creator_does() {
    run(async {
        let (creator, organiser, net) = tokio::join!(Terminal::new(RICH), Terminal::new(RICH), localnet());
        let market = creator.create("--pool invited --reserve-price 1 --retrieval 25s --expiry 26s").await;
        let line = format!("event open {market} --seats 7 --price 50 --lowest 50 --highest 50");
        let sale = address(&organiser.run(&line).await["sale"]);
        organiser.is_refused(&line, "a sale on that market already").await;
        creator.run(&format!("buy {market} 3")).await;

        let (wallet, size) = (creator.wallet, spl_token::state::Account::LEN);
        let odd = Pubkey::create_with_seed(&wallet, "odd", &token::ID).unwrap();
        let rent = net.connection.rent(size).await.unwrap();
        let create = create_account_with_seed(&wallet, &odd, &wallet, "odd", rent, size as u64, &token::ID);
        let give =
            spl_token::instruction::initialize_account3(&token::ID, &odd, &net.faucet.cash_mint, &sale);
        creator.client.send(&[create, give.unwrap()]).await.unwrap();
        let expiry = creator.market(market).await.account.state.params.expiry;
        wait_until("the market has expired", async || now().await >= expiry).await;
        creator.run(&format!("crank {market}")).await;
        creator.run(&format!("deliver {market} --owner {sale} --cash-account {odd}")).await;
        creator.run(&format!("deliver {market}")).await;
        creator.run(&format!("close {market}")).await;

        let collected = organiser.run(&format!("event collect {market}")).await;
        assert_eq!([&collected["cash"], &collected["tokens"]], ["150", "4"]);
        let again = organiser.client.collect_sale(&sale, Assets::Both, MissingAccounts::Skip).await;
        assert!(matches!(again, Err(Error::SaleRule(_))));
        creator.run(&format!("keeper --once --creator {}", organiser.wallet)).await;
        assert!(!exists(&sale).await);

        // As if the creator had closed the sale before the organiser looked.
        let (cash, before) = (net.faucet.cash_mint, organiser.holdings().await.cash);
        let own = get_associated_token_address(&wallet, &cash);
        creator
            .client
            .send(&[spl_token::instruction::transfer(&token::ID, &own, &odd, &wallet, &[], 77).unwrap()])
            .await
            .unwrap();
        organiser.is_refused(&format!("event collect {market}"), "lastcall event recover").await;
        let holds = json!([{"account": odd.to_string(), "mint": cash.to_string(), "atoms": "77"}]);
        assert_eq!(organiser.run(&format!("event recover {market}")).await["holds"], holds);
        organiser.run(&format!("event recover {market} --mint {cash}")).await;
        assert_eq!(organiser.holdings().await.cash - before, 77);
    });
}

#[test]
#[ignore = "needs a validator"]
fn the_keeper_reprices_only_the_chosen_organisers_sales_and_only_within_its_caps() {
    run(async {
        let (organiser, squatter, operator) =
            tokio::join!(Terminal::new(SOL_ONLY), Terminal::new(RICH), Terminal::new(SOL_ONLY));
        let market = organiser.create("--pool invited --reserve-price 1 --retrieval 5m").await;
        localnet()
            .await
            .faucet
            .give(&organiser.wallet, Funds { lamports: 0, cash: 0, tickets: 9 })
            .await
            .unwrap();
        let line = format!("event open {market} --seats 9 --price 50");
        let sales =
            [address(&organiser.run(&line).await["sale"]), address(&squatter.run(&line).await["sale"])];
        let listed = async || operator.client.sales_at(&sales).await.unwrap();
        let are_repriced =
            async || listed().await.iter().map(|sale| sale.account.period > 0).collect::<Vec<_>>();
        wait_until("both are due", async || listed().await[1].is_reprice_due(now().await)).await;

        let keeper = format!("keeper --once --creator {}", organiser.wallet);
        operator
            .is_refused(&format!("{keeper} --daily-market-cap 0.000006"), "held back by a spending cap")
            .await;
        assert_eq!(are_repriced().await, [false, false]);
        operator.run(&keeper).await;
        assert_eq!(are_repriced().await, [true, false]);
        operator.run(&format!("event reprice {market} --organiser {}", squatter.wallet)).await;
        assert_eq!(are_repriced().await, [true, true]);
    });
}

/// Lets a rival buy while its owner is signing.
struct Slow {
    key: Keypair,
    rival: Box<dyn Fn() + Send + Sync>,
}

impl Signer for Slow {
    fn try_pubkey(&self) -> Result<Pubkey, SignerError> {
        self.key.try_pubkey()
    }

    fn try_sign_message(&self, message: &[u8]) -> Result<Signature, SignerError> {
        (self.rival)();
        self.key.try_sign_message(message)
    }

    fn is_interactive(&self) -> bool {
        true
    }
}

#[test]
#[ignore = "needs a validator"]
fn a_fan_who_pays_in_sol_gets_in_at_a_price_far_above_the_quote_but_within_their_own_most() {
    run(async {
        let (net, organiser, rival) =
            tokio::join!(localnet(), Terminal::new(SOL_ONLY), Terminal::new(SOL_ONLY));
        let market = organiser.creates("event create Gig --seats 10 --price 0.01 --starts 1d").await;
        let key = net.faucet.new_wallet(SOL_ONLY).await.unwrap();
        let (wallet, runtime) = (key.pubkey(), Handle::current());
        let rival = Box::new(move || {
            block_in_place(|| runtime.block_on(rival.run(&format!("buy {market} 7 --up-to 0.03"))));
        });
        let fan = net.client(&key).with_wallet(Arc::new(Slow { key, rival }));
        let (lots, most) = (Lots(1), 30_000_000);
        let request = BuyRequest { lots, limit: Some(Price(most)), min_lots: lots, max_cash: Cash(most) };
        assert_eq!(fan.trade(&market, &Trade::Buy(request)).await.unwrap().fill().unwrap().cash, Cash(most));
        assert_eq!(fan.token_accounts(&wallet).await.unwrap().len(), 1, "only the ticket's account stays");
    });
}

#[test]
#[ignore = "needs a validator"]
fn the_float_is_shown_and_can_be_added_to_while_the_sale_runs() {
    run(async {
        let organiser = Terminal::new(SOL_ONLY).await;
        let market =
            organiser.creates(&creation("--seats 400 --price 50 --face-value --starts 1d").await).await;
        let show = format!("event show {market}");
        let shown = organiser.run(&show).await;
        assert_eq!([&shown["lowest"], &shown["highest"], &shown["reserve_price"]], ["50"; 3]);
        assert_eq!([&shown["more_can_be_minted"], &shown["can_be_frozen"]], [false; 2]);
        assert_eq!(shown["float_rows"], "261");

        organiser.run(&format!("event fund {market} 0.01")).await;
        let added = atoms_of(&organiser.run(&show).await["float_sol"], 9) - atoms_of(&shown["float_sol"], 9);
        assert_eq!(added, 10_000_000);
        organiser.run(&format!("event end {market}")).await;
        organiser.is_refused(&format!("event fund {market} 0.01"), "SaleOver").await;
    });
}

#[test]
#[ignore = "needs a validator"]
fn an_organiser_is_warned_of_shared_tickets_and_of_a_reserve_that_spoils_the_price() {
    run(async {
        let organiser = Terminal::new(SOL_ONLY).await;
        let warnings = async |line: &str| {
            let (status, printed, complaints) = organiser.attempt(line).await;
            assert!(status.success(), "{complaints}");
            let names = complaints
                .lines()
                .map(|it| serde_json::from_str::<Value>(it).unwrap()["warning"]["name"].take());
            (serde_json::from_str::<Value>(&printed).unwrap(), Value::from_iter(names))
        };
        let (first, warned) =
            warnings(&creation("--seats 9 --price 50 --lowest 50 --highest 50 --starts 1d").await).await;
        assert_eq!(warned, json!(["AuctionUnderFaceValue"]));
        let (market, mint) = (address(&first["market"]), address(&first["token_mint"]));
        organiser.run(&format!("event end {market}")).await;

        let flags = format!("--seats 5 --price 50 --reserve-price 500 --starts 2d --token-mint {mint}");
        assert_eq!(warnings(&creation(&flags).await).await.1, json!(["ReserveAbovePrice", "TicketsShared"]));
        assert_eq!(warnings(&format!("pass get {market} 1")).await.1, json!(["TicketsShared"]));
    });
}
