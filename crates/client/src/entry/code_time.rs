//! Reading the chain's clock for a pass's code.

use std::{
    sync::{MutexGuard, PoisonError},
    time::{Duration, SystemTime},
};

use solana_sdk::clock::UnixTimestamp;

use crate::{Client, Result, client::SteadyClock};

/// How often a doubted clock is read again. One that has not moved in the 4 s that this takes has stopped.
const POLLS: u32 = 10;
const POLL_INTERVAL: Duration = Duration::from_millis(400);

impl Client {
    /// The time for signing or judging a pass's code. It is the chain's. If the chain's clock stands still, it goes on
    /// by this machine's from where the two last stood, so that a live code stays good and a screenshot goes stale.
    pub async fn code_time(&self) -> Result<UnixTimestamp> {
        let mut reading = self.connection.clock().await?.unix_timestamp;
        if self.steady_clock().doubts(reading, machine_time()) {
            match self.time_after(reading).await? {
                Some(later) => reading = later,
                None => self.steady_clock().stop_at(reading),
            }
        }
        Ok(self.steady_clock().observe(reading, machine_time()))
    }

    /// The chain's first time after `reading`. `None` if its clock has stopped there.
    async fn time_after(&self, reading: UnixTimestamp) -> Result<Option<UnixTimestamp>> {
        for _ in 0..POLLS {
            tokio::time::sleep(POLL_INTERVAL).await;
            let later = self.connection.clock().await?.unix_timestamp;
            if later > reading {
                return Ok(Some(later));
            }
        }
        Ok(None)
    }

    fn steady_clock(&self) -> MutexGuard<'_, SteadyClock> {
        self.steady_clock.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn machine_time() -> UnixTimestamp {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs().cast_signed())
}
