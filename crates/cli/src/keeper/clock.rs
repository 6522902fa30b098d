//! Follows the chain's clock, by which every task wakes.

use std::time::Instant;

use anyhow::Result;
use lastcall_client::{Connection, Error};
use solana_sdk::{clock::Clock, sysvar};
use tokio::time::sleep;

use super::{
    back_off::BackOff,
    state::{Keeper, LONGEST_RPC_WAIT},
};

impl Keeper {
    pub async fn follow_clock(&self) {
        let (mut back_off, mut slot) = (BackOff::up_to(LONGEST_RPC_WAIT), 0);
        loop {
            match self.poll_clock().await {
                Ok(clock) => {
                    let mut figures = self.status.figures();
                    if clock.slot > slot {
                        figures.last_new_slot = Some(Instant::now());
                    }
                    (slot, figures.chain_time) = (clock.slot, clock.unix_timestamp);
                    self.clock.send_replace(clock.unix_timestamp);
                    back_off.reset();
                }
                Err(error) => self.wait_after(&error, "clock", &mut back_off).await,
            }
            // The jitter lets the first of two keepers finish before the second looks.
            let pause = rand::random_range(self.options.interval / 2..=self.options.interval);
            sleep(pause).await;
        }
    }

    /// Reads the clock, in a request that the cranks' reads of their markets share.
    async fn poll_clock(&self) -> Result<Clock, Error> {
        let mut accounts = self.client.connection().poll_accounts(&[sysvar::clock::ID]).await?;
        Connection::read_clock(accounts.pop().flatten())
    }
}
