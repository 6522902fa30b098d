//! The commands that a plain market's life does not use.

use anchor_spl::{
    associated_token::get_associated_token_address,
    token::{self, spl_token},
};
use lastcall_migrations::localnet::{CASH_UNIT, Funds};
use serde_json::json;
use solana_sdk::{program_pack::Pack, pubkey::Pubkey};
use solana_system_interface::instruction::create_account_with_seed;
use spl_token::instruction::{AuthorityType, close_account, initialize_account3, set_authority};

use crate::{
    fixture::{localnet, run, wait_until},
    terminal::{RICH, SOL_ONLY, Terminal, atoms},
};

#[test]
#[ignore = "needs a validator"]
fn quotes_equal_fills_across_curve_floors_and_book() {
    run(async {
        let (alice, bob, fan) = tokio::join!(Terminal::new(RICH), Terminal::new(RICH), Terminal::new(RICH));
        let market = alice.create("--reserve-price 1 --retrieval 1d --c 1.37").await;
        alice.run(&format!("deposit {market} 100 --price 50")).await;
        bob.run(&format!("deposit {market} 70 --floor 45")).await;
        bob.run(&format!("bid {market} 3 --price 47")).await;
        bob.run(&format!("ask {market} 2 --price 53")).await;

        for (trade, amount, from_book) in [("sell", "40", "3"), ("buy", "55", "2"), ("spend", "333.33", "0")]
        {
            let line = format!("{trade} {market} {amount}");
            let (quote, before) = (fan.run(&format!("quote {line}")).await, fan.holdings().await);
            assert_eq!(fan.run(&format!("quote {line} --on-chain")).await, quote);
            let (fill, after) = (&fan.run(&line).await["fill"], fan.holdings().await);
            assert_eq!([&fill["tokens"], &fill["cash"]], [&quote["tokens"], &quote["cash"]]);
            assert_eq!(fill["tokens_from_book"], from_book);
            assert_eq!((after.cash - before.cash).abs(), atoms(&quote["cash"]));
            assert_eq!(quote["tokens"], (after.tickets - before.tickets).abs().to_string());
            assert_eq!(fan.run(&format!("floors {market}")).await["floors"][0]["frozen"], trade == "sell");
        }
        fan.is_refused(&format!("quote buy {market} 1 --limit 1 --on-chain"), "Nothing could be filled")
            .await;
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_provider_manages_its_position_and_a_trader_its_orders() {
    run(async {
        let (alice, fan) = tokio::join!(Terminal::new(RICH), Terminal::new(RICH));
        let market = alice.create("--reserve-price 1 --expiry 1d --fee 1 --lot 2 --auction uniform").await;
        let listed = fan.run(&format!("markets --creator {}", alice.wallet)).await;
        assert_eq!(listed["markets"][0]["market"], market.to_string());
        for line in
            ["deposit 80 --cash 4000", "top-up 20", "vote 2", "set-floor 45", "liquidate --percent 30"]
        {
            alice.run(&line.replacen(' ', &format!(" {market} "), 1)).await;
        }
        let positions = alice.run("positions").await;
        assert_eq!(alice.run(&format!("positions {market} --on-chain")).await, positions);
        let position = &positions["positions"][0];
        assert_eq!(
            [&position["tokens"], &position["vote"], &position["next_floor"]["floor"]],
            ["100", "2", "45"]
        );
        assert_eq!([&position["exit"]["kind"], &position["exit"]["percent"]], ["liquidate", "30"]);
        alice.run(&format!("stay {market}")).await;
        assert!(alice.run("positions").await["positions"][0]["exit"].is_null());

        fan.is_refused(&format!("buy {market} 3"), "lots of 2").await;
        fan.run(&format!("buy {market} 20")).await;
        let paid = &alice.run(&format!("claim {market} --only cash")).await["paid"][0];
        assert!((atoms(&paid["cash"]) - 12_500_000).abs() <= 1, "{paid}");

        let before = fan.holdings().await;
        fan.is_refused(&format!("bid {market} 2 --price 999 --post-only"), "would trade at once").await;
        fan.is_refused(&format!("bid {market} 2 --price 9 --fill-or-kill"), "cannot be filled").await;
        let bid = fan.run(&format!("bid {market} 4 --price 155 --good-till 1h")).await;
        fan.run(&format!("ask {market} 6 --price 900")).await;
        alice.run(&format!("sell {market} 2")).await;
        let id = bid["order"].as_str().unwrap();
        assert_eq!(fan.run("orders").await["orders"][0]["claimable_tokens"], "2");
        alice.is_refused(&format!("cancel {market} {id}"), "someone else's").await;
        assert_eq!(fan.run("claim").await["paid"][0]["order"], id);
        assert_eq!(fan.run(&format!("cancel {market} {id}")).await["paid"][0]["cash"], "155");
        assert_eq!(fan.run(&format!("cancel {market} --all")).await["paid"][0]["tokens"], "6");
        assert_eq!(fan.run("orders").await["orders"], json!([]));
        let after = fan.holdings().await;
        assert_eq!((after.cash - before.cash, after.tickets - before.tickets), (-155 * CASH_UNIT as i64, 2));
    });
}

/// Escrows all the wallet's cash in a bid, and returns the emptied account.
async fn bid_everything(bidder: &Terminal, market: Pubkey) -> Pubkey {
    bidder.run(&format!("bid {market} 1 --price 7")).await;
    get_associated_token_address(&bidder.wallet, &localnet().await.faucet.cash_mint)
}

#[test]
#[ignore = "needs a validator"]
fn owners_who_cannot_be_paid_cost_the_keeper_nothing_and_cannot_keep_a_market_open() {
    run(async {
        let mint = localnet().await.faucet.cash_mint;
        let bidder = || Terminal::new(Funds { cash: 7 * CASH_UNIT, ..SOL_ONLY });
        let (creator, operator, plain, closer, giver, hider) = tokio::join!(
            Terminal::new(RICH),
            Terminal::new(SOL_ONLY),
            bidder(),
            bidder(),
            bidder(),
            bidder()
        );
        let market = creator.create("--reserve-price 1 --retrieval 30s --expiry 31s").await;
        let give_away = async |owner: &Terminal| {
            let (account, to, role) =
                (bid_everything(owner, market).await, Pubkey::new_unique(), AuthorityType::AccountOwner);
            let given = set_authority(&token::ID, &account, Some(&to), role, &owner.wallet, &[]);
            owner.client.send(&[given.unwrap()]).await.unwrap();
        };
        let close = async |owner: &Terminal| {
            let closed = close_account(
                &token::ID,
                &bid_everything(owner, market).await,
                &owner.wallet,
                &owner.wallet,
                &[],
            );
            owner.client.send(&[closed.unwrap()]).await.unwrap();
        };
        tokio::join!(bid_everything(&plain, market), close(&closer), give_away(&giver), give_away(&hider));
        let spare = Pubkey::create_with_seed(&giver.wallet, "spare", &token::ID).unwrap();
        let size = spl_token::state::Account::LEN;
        let rent = giver.client.connection().rent(size).await.unwrap();
        let create = create_account_with_seed(
            &giver.wallet,
            &spare,
            &giver.wallet,
            "spare",
            rent,
            size as u64,
            &token::ID,
        );
        let initialize = initialize_account3(&token::ID, &spare, &mint, &giver.wallet).unwrap();
        giver.client.send(&[create, initialize]).await.unwrap();
        wait_until("expiry", async || creator.run(&format!("market {market}")).await["status"] == "expired")
            .await;

        assert_eq!(creator.run(&format!("crank {market}")).await["cranks"].as_array().unwrap().len(), 1);
        operator.run(&format!("keeper --once --creator {}", creator.wallet)).await;
        assert_eq!((plain.holdings().await.cash, closer.holdings().await.cash), (7_000_000, 0));
        assert_eq!(operator.holdings().await.lamports, SOL_ONLY.lamports as i64 - 5_000);
        operator
            .is_refused(
                &format!("keeper --once --market {market} --pay-rent --daily-market-cap 0.001"),
                "cap",
            )
            .await;
        operator.run(&format!("keeper --once --market {market} --pay-rent")).await;
        assert_eq!(closer.holdings().await.cash, 7_000_000);

        let to_spare = format!("deliver {market} --owner {} --cash-account {spare}", giver.wallet);
        operator.is_refused(&to_spare, "only the market's creator").await;
        creator.is_refused(&format!("deliver {market}"), "2 of 2 payments failed").await;
        creator.is_refused(&format!("close {market}"), "still owes").await;
        creator.run(&to_spare).await;
        let held = giver.client.connection().account(&spare).await.unwrap().unwrap();
        assert_eq!(spl_token::state::Account::unpack(&held.data).unwrap().amount, 7_000_000);
        let paid = &creator.run(&format!("deliver {market} --pay-rent")).await["paid"][0];
        assert_eq!([&paid["owner"], &paid["cash"]], [&hider.wallet.to_string(), "7"]);
        assert_eq!(creator.run(&format!("close {market}")).await["rent_left_sol"], "0.00089088");
        creator.is_refused(&format!("market {market}"), "it may have closed").await;
    });
}
