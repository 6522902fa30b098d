//! What strangers can do to a market, against the clients' defaults.

use std::sync::{Arc, Mutex};

use futures::{StreamExt, stream};
use lastcall_client::{Client, Event, LastcallError};
use lastcall_engine::{Cash, DepositRequest, Lots, OrderRequest, Price, Side, Trade};
use lastcall_migrations::localnet::CASH_UNIT;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer, SignerError},
};
use tokio::{runtime::Handle, task::block_in_place};

use crate::{
    client::{RICH, balances, open_market, wait_for_time},
    fixture::{localnet, run, run_alone, wait_until},
    terminal::{SOL_ONLY, Terminal},
};

/// A wallet whose first signing is overtaken by a stranger's sale.
struct Overtaken {
    key: Keypair,
    market: Pubkey,
    stranger: Mutex<Option<Client>>,
}

impl Signer for Overtaken {
    fn try_pubkey(&self) -> Result<Pubkey, SignerError> {
        self.key.try_pubkey()
    }

    fn try_sign_message(&self, message: &[u8]) -> Result<Signature, SignerError> {
        if let Some(stranger) = self.stranger.lock().unwrap().take() {
            let crash = Trade::sell(Lots(800));
            block_in_place(|| Handle::current().block_on(stranger.trade(&self.market, &crash))).unwrap();
        }
        self.key.try_sign_message(message)
    }

    fn is_interactive(&self) -> bool {
        false
    }
}

#[test]
#[ignore = "needs a validator"]
fn a_crash_just_before_a_deposit_gets_none_of_it() {
    run(async {
        let net = localnet().await;
        let (stranger, key) = tokio::try_join!(net.new_client(RICH), net.faucet.new_wallet(RICH)).unwrap();
        let market = open_market(&stranger, 3_600, 3_600).await;
        let wallet = Overtaken { key, market, stranger: Mutex::new(Some(stranger)) };
        let provider = Client::new(net.connection.clone(), net.program_id).with_wallet(Arc::new(wallet));

        let request = DepositRequest::new(Lots(100), Cash(5_050 * CASH_UNIT));
        let refused = provider.deposit(&market, &request).await.unwrap_err();
        assert_eq!(refused.reason(), Some(LastcallError::CashBelowBound));
        assert_eq!(balances(&provider, &market).await.tokens.0, RICH.tickets);
    });
}

/// Rests a live bid at 49, and behind it bids at 48 that have lapsed when this returns.
async fn hide_lapsed_bids(stranger: &Client, market: &Pubkey, count: usize) {
    const PER_TRANSACTION: usize = 10;
    let bid = |price| OrderRequest::limit(Side::Buy, Lots(1), Price(price * CASH_UNIT));
    stranger.place_order(market, &bid(49)).await.unwrap();
    let view = stranger.market(market).await.unwrap();
    let (owner, last) = (stranger.owner().unwrap(), view.now + 10 + count as i64 / 40);
    let place = view.keys.place_order(
        &view.keys.holder(owner),
        owner,
        OrderRequest { good_till: Some(last), ..bid(48) },
    );
    let batch = vec![place; PER_TRANSACTION];
    let send = async |_| drop(stranger.send(&batch).await.unwrap());
    stream::iter(0..count / PER_TRANSACTION).for_each_concurrent(50, send).await;
    wait_for_time(stranger, last + 1).await;
}

#[test]
#[ignore = "needs a validator"]
fn lapsed_bids_behind_a_live_one_stop_no_sale_and_the_keeper_clears_them() {
    run_alone(async {
        let net = localnet().await;
        let (stranger, operator) = tokio::join!(net.new_client(RICH), Terminal::new(SOL_ONLY));
        let stranger = &stranger.unwrap();
        let clogged = async |count| {
            let market = open_market(stranger, 3_600, 3_600).await;
            hide_lapsed_bids(stranger, &market, count).await;
            market
        };
        let (for_sale, for_keeper) = tokio::join!(clogged(1_000), clogged(100));

        let view = stranger.market(&for_sale).await.unwrap();
        let sale = Trade::sell(Lots(20));
        assert!(view.engine.quote(&sale, view.now).unwrap().cut_short);
        let quote = operator.run(&format!("quote sell {for_sale} 20 --on-chain")).await;
        let sold = stranger.trade(&for_sale, &sale).await.unwrap();
        assert!(matches!(sold.events.list[..], [Event::LapsedCleared(_), Event::Traded(_)]));
        assert_eq!((sold.fill().unwrap().lots, quote["tokens"].as_str()), (Lots(20), Some("20")));

        let mut keeper = operator.start_keeper(&format!("--market {for_keeper} --once"));
        wait_until("the keeper has finished", async || keeper.process.check_running().is_err()).await;
        assert_eq!(keeper.logged("cleared")[0]["orders"], 100);
        assert_eq!(operator.market(for_keeper).await.orders().count(), 1);
    });
}
