use std::{sync::atomic::Ordering, time::Duration};

use solana_rpc_client_api::client_error::Result as RpcResult;

use super::{Connection, fault::Fault};
use crate::{Error, Result};

const MAX_ATTEMPTS: u32 = 9;
/// About 30 s with the default settings, in which a server that lags catches up or is taken out.
const MAX_ATTEMPTS_WHILE_BEHIND: u32 = 20;
/// A node that refuses the very first connection is most likely a wrong URL: say so soon.
const MAX_FIRST_CONNECTS: u32 = 3;
const BRIEF_ATTEMPTS: u32 = 2;
const MAX_DOUBLINGS: u32 = 5;

impl Connection {
    /// Makes a request that is safe to repeat, and repeats it with back-off while the fault may pass.
    pub async fn retry<T, F>(&self, request: impl Fn() -> F) -> Result<T>
    where
        F: Future<Output = RpcResult<T>>,
    {
        self.retry_up_to(u32::MAX, request).await
    }

    /// For an answer that the caller can do without.
    pub(super) async fn retry_briefly<T, F>(&self, request: impl Fn() -> F) -> Result<T>
    where
        F: Future<Output = RpcResult<T>>,
    {
        self.retry_up_to(BRIEF_ATTEMPTS, request).await
    }

    async fn retry_up_to<T, F>(&self, max_attempts: u32, request: impl Fn() -> F) -> Result<T>
    where
        F: Future<Output = RpcResult<T>>,
    {
        let mut failures = 0;
        loop {
            let error = match request().await {
                Ok(answer) => {
                    self.shared.has_answered.store(true, Ordering::Relaxed);
                    return Ok(answer);
                }
                Err(error) => error,
            };
            failures += 1;
            if failures >= self.attempts_for(Fault::of(&error)).min(max_attempts) {
                return Err(Error::Rpc(error));
            }
            tokio::time::sleep(self.back_off(failures)).await;
        }
    }

    /// Doubles with each failure in a row. The jitter keeps clients that failed together apart.
    pub(super) fn back_off(&self, failures: u32) -> Duration {
        let longest = self.settings().poll_interval / 4 * (1 << failures.min(MAX_DOUBLINGS));
        rand::random_range(longest / 2..=longest)
    }

    fn attempts_for(&self, fault: Fault) -> u32 {
        match fault {
            Fault::CannotConnect if !self.shared.has_answered.load(Ordering::Relaxed) => MAX_FIRST_CONNECTS,
            Fault::CannotConnect | Fault::MayPass => MAX_ATTEMPTS,
            Fault::Behind => MAX_ATTEMPTS_WHILE_BEHIND,
            // The gate has waited and repeated already.
            Fault::TooManyRequests | Fault::TooLarge | Fault::Lasting => 1,
        }
    }
}
