//! What people really hold, on the real token programs: SOL, guarded accounts and scaled mints.

use anchor_spl::{
    token::{self, spl_token},
    token_2022::{
        self,
        spl_token_2022::{
            self,
            extension::{ExtensionType, cpi_guard, memo_transfer, scaled_ui_amount},
            instruction as token_instruction, state,
        },
    },
};
use lastcall_client::{Decimal, Error, Mint, MissingAccounts};
use lastcall_engine::{Lots, Trade};
use lastcall_migrations::localnet::{CASH_UNIT, Funds};
use serde_json::Value;
use solana_sdk::{
    native_token::LAMPORTS_PER_SOL,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use solana_system_interface::instruction::{create_account, transfer};

use crate::{
    client::wait_for_time,
    fixture::{localnet, run},
    terminal::{RICH, Terminal, atoms_of},
};

const SOL: Mint = Mint { address: spl_token::native_mint::ID, program: token::ID };
const SOL_2022: Mint = Mint { address: spl_token_2022::native_mint::ID, program: token_2022::ID };
const FUNDS: Funds = Funds { lamports: 20 * LAMPORTS_PER_SOL, ..RICH };

/// The longest name makes the largest transaction.
async fn create(creator: &Terminal, cash: Pubkey, tokens: Pubkey, flags: &str) -> Pubkey {
    let mints = format!("--cash-mint {cash} --token-mint {tokens}");
    creator
        .creates(&format!(
            "create {} {mints} --pool invited --expiry 3h --reserve-price 0 {flags}",
            "x".repeat(64)
        ))
        .await
}

/// 100 tickets at 0.1 SOL.
async fn market_in(sol: Mint, creator: &Terminal) -> Pubkey {
    create(creator, sol.address, localnet().await.faucet.token_mint, "--deposit 100 --price 0.1").await
}

/// `None` without an associated account.
async fn held(user: &Terminal, mint: Mint) -> Option<u64> {
    let accounts = user.client.token_accounts(&user.wallet).await.unwrap();
    accounts.iter().find(|held| held.address == mint.associated_account(&user.wallet)).map(|held| held.amount)
}

async fn lamports(user: &Terminal) -> i64 {
    user.client.connection().balance(&user.wallet).await.unwrap() as i64
}

/// Runs a command that must leave no wrapped account. Returns what it printed, and the lamports that it brought in.
async fn unwrapped(user: &Terminal, sol: Mint, line: &str) -> (Value, i64) {
    let before = lamports(user).await;
    let printed = user.run(&format!("{line} --priority-fee 0")).await;
    assert_eq!(held(user, sol).await, None, "{line}");
    (printed, lamports(user).await - before + 5_000)
}

async fn everything_is_paid_and_received_as(sol: Mint) {
    let (creator, fan) = tokio::join!(Terminal::new(FUNDS), Terminal::new(FUNDS));
    let market = market_in(sol, &creator).await;
    assert_eq!(held(&creator, sol).await, None);

    for (line, sign) in [("buy M 2", -1), ("spend M 0.5", -1), ("sell M 3", 1)] {
        let (printed, gain) = unwrapped(&fan, sol, &line.replace('M', &market.to_string())).await;
        assert_eq!(gain, sign * atoms_of(&printed["fill"]["cash"], 9), "{line}");
    }
    unwrapped(&fan, sol, &format!("bid {market} 2 --price 0.05")).await;
    assert_eq!(unwrapped(&fan, sol, &format!("cancel {market} --all")).await.1, 100_000_000);

    // Two claims in one transaction, which nobody else may deliver as SOL.
    for _ in 0..2 {
        unwrapped(&fan, sol, &format!("ask {market} 1 --price 0.1065")).await;
    }
    unwrapped(&creator, sol, &format!("buy {market} 3")).await;
    creator.is_refused(&format!("deliver {market}"), "does not exist").await;
    assert_eq!(unwrapped(&fan, sol, &format!("claim {market}")).await.1, 213_000_000);

    let (printed, gain) = unwrapped(&creator, sol, &format!("top-up {market} 5")).await;
    assert_eq!(gain, -atoms_of(&printed["cash"], 9));
    creator.run(&format!("remove {market} --percent 50")).await;
    let (printed, gain) = unwrapped(&creator, sol, &format!("claim {market} --only cash")).await;
    assert_eq!(gain, atoms_of(&printed["paid"][0]["cash"], 9));

    let history = fan.run(&format!("history {market} --limit 3")).await;
    assert_eq!([0, 2].map(|at| &history["events"][at]["event"]), ["claim", "remove"]);
}

async fn a_wrapped_account_of_the_users_is_topped_up_and_left_open() {
    let (creator, fan) = tokio::join!(Terminal::new(FUNDS), Terminal::new(FUNDS));
    let market = market_in(SOL, &creator).await;
    fan.run(&format!("ask {market} 1 --price 0.1005")).await;
    creator.run(&format!("buy {market} 1")).await;
    // Whoever delivers makes the account, and closes nothing.
    let payouts = creator.client.deliver(&market, |_| true, MissingAccounts::Create).await.unwrap();
    assert!(payouts.iter().all(|payout| payout.result.is_ok()), "{payouts:?}");
    assert_eq!(held(&fan, SOL).await, Some(100_500_000));

    fan.run(&format!("bid {market} 4 --price 0.05")).await;
    assert_eq!(held(&fan, SOL).await, Some(0));
    // With no bound, all of the wallet's SOL could go, and only 1% over the quote is wrapped.
    let cost = fan.client.trade(&market, &Trade::buy(Lots(1))).await.unwrap().fill().unwrap().cash.0;
    assert_eq!(held(&fan, SOL).await, Some(cost / 10_000 * 100));

    let named = format!("--cash-account {}", SOL.associated_account(&fan.wallet));
    fan.is_refused(&format!("buy {market} 1 {named}"), "insufficient funds").await;
    fan.is_refused(&format!("buy {market} 90"), "apart from SOL for fees and rent").await;
}

async fn sol_can_be_the_tokens_too() {
    let (creator, fan) = tokio::join!(Terminal::new(FUNDS), Terminal::new(Funds { cash: 0, ..FUNDS }));
    let cash = localnet().await.faucet.cash_mint;
    let market = create(&creator, cash, SOL.address, "--lot 0.001 --deposit 10 --price 0.1").await;
    let sold = fan.run(&format!("sell {market} all")).await;
    assert_eq!(sold["fill"]["tokens"], "19.994");
    let (_, gain) = unwrapped(&fan, SOL, &format!("buy {market} 1")).await;
    assert_eq!(gain, LAMPORTS_PER_SOL as i64);
}

async fn closing_pays_the_creator_its_dust_as_sol() {
    let (creator, tickets) = (Terminal::new(FUNDS).await, localnet().await.faucet.token_mint);
    let market = create(&creator, SOL.address, tickets, "--retrieval 20s --deposit 1 --price 1").await;
    let view = creator.market(market).await;
    let vault = &view.keys.cash_vault;
    let sync = token_instruction::sync_native(&SOL.program, vault).unwrap();
    creator.client.send(&[transfer(&creator.wallet, vault, 7), sync]).await.unwrap();
    wait_for_time(&creator.client, view.engine.state.params.retrieval).await;

    unwrapped(&creator, SOL, &format!("claim {market}")).await;
    let (closed, _) = unwrapped(&creator, SOL, &format!("close {market}")).await;
    assert!(atoms_of(&closed["cash"], 9) >= 7, "{closed}");
}

#[test]
#[ignore = "needs a validator"]
fn a_wallet_of_plain_sol_does_everything() {
    run(async {
        let net = localnet().await;
        if net.connection.account(&SOL_2022.address).await.unwrap().is_none() {
            let create = token_instruction::create_native_mint(&token_2022::ID, &net.faucet.key.pubkey());
            net.connection.send(&[create.unwrap()], &[&net.faucet.key]).await.unwrap();
        }
        tokio::join!(
            everything_is_paid_and_received_as(SOL),
            everything_is_paid_and_received_as(SOL_2022),
            a_wrapped_account_of_the_users_is_topped_up_and_left_open(),
            sol_can_be_the_tokens_too(),
            closing_pays_the_creator_its_dust_as_sol(),
        );
    });
}

/// Cash that a wallet shows doubled, of which `owner` holds 10,000 and is every authority.
async fn doubled_cash(owner: &Terminal) -> Mint {
    let (net, key, wallet, program) = (localnet().await, Keypair::new(), &owner.wallet, &token_2022::ID);
    let (mint, faucet) = (Mint { address: key.pubkey(), program: *program }, &net.faucet.key);
    let size =
        ExtensionType::try_calculate_account_len::<state::Mint>(&[ExtensionType::ScaledUiAmount]).unwrap();
    let rent = net.connection.rent(size).await.unwrap();
    let account = mint.associated_account(wallet);
    let instructions = [
        create_account(&faucet.pubkey(), &mint.address, rent, size as u64, program),
        scaled_ui_amount::instruction::initialize(program, &mint.address, None, 2.0).unwrap(),
        token_instruction::initialize_mint2(program, &mint.address, &faucet.pubkey(), Some(wallet), 6)
            .unwrap(),
        mint.create_associated_account(&faucet.pubkey(), wallet),
        token_instruction::mint_to(
            program,
            &mint.address,
            &account,
            &faucet.pubkey(),
            &[],
            10_000 * CASH_UNIT,
        )
        .unwrap(),
    ];
    net.connection.send(&instructions, &[faucet, &key]).await.unwrap();
    mint
}

#[test]
#[ignore = "needs a validator"]
fn token_2022_shows_what_the_node_shows_and_says_why_it_refuses() {
    run(async {
        let (net, user) = (localnet().await, Terminal::new(FUNDS).await);
        let (cash, wallet, program) = (doubled_cash(&user).await, &user.wallet, &token_2022::ID);
        let account = &cash.associated_account(wallet);
        let market = create(&user, cash.address, net.faucet.token_mint, "--deposit 100 --price 50").await;

        let bought = user.run(&format!("buy {market} 1 --max-cash 60")).await;
        assert_eq!(atoms_of(&bought["fill"]["cash_in_wallet"], 6), 2 * atoms_of(&bought["fill"]["cash"], 6));
        let shown = net.connection.rpc().get_token_account_balance(account).await.unwrap();
        let balance = user.run(&format!("balance {market}")).await;
        assert_eq!(balance["cash_in_wallet"], shown.ui_amount_string);
        assert_eq!(balance["cash"], Decimal::new(shown.amount.parse::<u64>().unwrap(), 6u8).to_string());

        let guards = [ExtensionType::MemoTransfer, ExtensionType::CpiGuard];
        let guard = [
            token_instruction::reallocate(program, account, wallet, wallet, &[], &guards),
            memo_transfer::instruction::enable_required_transfer_memos(program, account, wallet, &[]),
            cpi_guard::instruction::enable_cpi_guard(program, account, wallet, &[]),
        ];
        user.client.send(&guard.map(Result::unwrap)).await.unwrap();
        let (buy, sell) = (format!("buy {market} 1"), format!("sell {market} 1"));
        user.is_refused(&buy, "spl-token disable-cpi-guard").await;
        user.is_refused(&buy, "--cash-account").await;
        user.is_refused(&sell, "spl-token disable-required-transfer-memos").await;

        // A bare instruction gets no check beforehand, so this one comes from the token program.
        let keys = user.market(market).await.keys;
        let refused = user.client.send(&[keys.trade(&keys.holder(*wallet), Trade::sell(Lots(1)))]).await;
        let Err(Error::Refused(refusal)) = refused else { panic!("{refused:?}") };
        assert!(refusal.message.contains("requires a memo"), "{refusal}");
        assert_eq!((refusal.program, refusal.reason), (Some(*program), None));

        let freeze = token_instruction::freeze_account(program, account, &cash.address, wallet, &[]);
        user.client.send(&[freeze.unwrap()]).await.unwrap();
        for line in [buy, sell] {
            user.is_refused(&line, "to thaw it").await;
        }
    });
}
