//! The keeper: cranks when the chain's clock says so, clears lapsed orders, delivers claims, and closes finished
//! markets. It reprices, collects and closes the box office's sales too, and closes passes after their event.
//!
//! Each market has two tasks of its own and each sale one, with their own back-off, so that none waits for another. All share one
//! rate limit, in which auctions go first and deliveries last. Nothing is written to disk.

mod back_off;
mod budget;
mod clock;
mod entry;
mod exchange;
mod funds;
mod log;
mod options;
mod sales;
mod scanning;
mod state;
mod status;
mod wallet;

use std::{sync::Arc, time::Duration};

use anyhow::Result;
use lastcall_client::rpc::Lane;
use lastcall_operator::signal::stop_signal;
use tokio::sync::{Semaphore, watch};
use tracing::{info, warn};

pub use self::options::Options;
use self::{budget::Budget, exchange::listing, state::Keeper, status::Status, wallet::CappedWallet};
use crate::{output::Decimal, session::Session};

/// Markets whose tables are fetched at once.
const READERS: usize = 8;

pub async fn run(session: &Session, options: Options) -> Result<()> {
    let (status, budget) = (Status::default(), Budget::new(options.daily_cap, options.daily_market_cap));
    let wallet = Arc::new(CappedWallet::new(session.config.keypair()?, budget, status.clone()));
    let stop = stop_signal()?;
    log::start(session.format());
    if let Some(port) = options.status_port {
        let patience =
            Duration::from_secs(60).max(options.interval.max(options.scan_interval).saturating_mul(3));
        info!(address = %status.serve(port, patience).await?, "serving /health and /metrics");
    }
    let connection = session.config.connection().with_pacing(options.rate_limit).in_lane(Lane::Urgent);
    let connection = connection.with_wait_notice(|notice| warn!(notice, "waiting"));
    let client = session.config.client(connection);
    let named = listing::addresses_of(&options.markets, &client).await?;
    info!(
        wallet = %wallet.address(),
        program = %client.program_id(),
        daily_cap_sol = %Decimal::sol(options.daily_cap),
        daily_market_cap_sol = %Decimal::sol(options.daily_market_cap),
        pay_rent = options.pay_rent,
        "started"
    );
    let (clock, readers) = (watch::Sender::new(0), Semaphore::new(READERS));
    let keeper = Arc::new(Keeper { options, named, client, wallet, status, clock, readers });
    let work = async {
        if keeper.options.once {
            return keeper.keep_once().await;
        }
        tokio::select! {
            () = keeper.follow_clock() => Ok(()),
            ended = keeper.keep_scanning() => ended,
        }
    };
    // A transaction in flight lands or does not, and the next start finds out which.
    tokio::select! {
        ended = work => ended?,
        () = stop => {}
    }
    info!(spent_sol = %Decimal::sol(keeper.status.figures().spent), "stopped");
    Ok(())
}
