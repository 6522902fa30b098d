use std::{
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use solana_rpc_client_api::{
    client_error::{ErrorKind, Result as RpcResult},
    config::RpcContextConfig,
};

use super::{
    Connection,
    fault::{Fault, scrub},
    lag::Doubt,
};
use crate::{Error, Result};

const MAX_ATTEMPTS: u32 = 9;
/// About 30 s with the default settings, in which a server that lags catches up or is taken out.
const MAX_ATTEMPTS_WHILE_BEHIND: u32 = 20;
/// A node that refuses the very first connection is most likely a wrong URL: say so soon.
const MAX_FIRST_CONNECTS: u32 = 3;
/// Each takes a whole time-out. One that has never answered is more likely the wrong node.
const MAX_SILENCES: u32 = 4;
const MAX_FIRST_SILENCES: u32 = 2;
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

    /// As [`Self::retry`], for a request that names the newest slot. That may change between attempts.
    pub(super) async fn read<T, F>(&self, request: impl Fn(RpcContextConfig) -> F) -> Result<T>
    where
        F: Future<Output = RpcResult<T>>,
    {
        self.catch_up_once().await;
        self.retry(|| request(self.context())).await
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
        let (mut failures, mut silences, mut doubt, began) = (0, 0, Doubt::default(), Instant::now());
        loop {
            let mut error = match request().await {
                Ok(answer) => {
                    self.shared.has_answered.store(true, Ordering::Relaxed);
                    return Ok(answer);
                }
                Err(error) => error,
            };
            let fault = Fault::of(&error);
            if fault == Fault::Behind && self.reconsider(&mut doubt).await {
                continue;
            }
            (failures, silences) = (failures + 1, silences + u32::from(fault == Fault::Silent));
            let counted = if fault == Fault::Silent { silences } else { failures };
            if counted >= self.attempts_for(fault) || failures >= max_attempts {
                // An answer of the wrong shape fails only here, after the gate.
                if matches!(error.kind(), ErrorKind::SerdeJson(_)) {
                    scrub(&mut error, &[]);
                }
                return Err(Error::Rpc(error));
            }
            if failures > BRIEF_ATTEMPTS && began.elapsed() >= self.shared.long_wait() {
                self.shared.notice_wait();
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
        let has_answered = self.shared.has_answered.load(Ordering::Relaxed);
        match fault {
            Fault::CannotConnect if !has_answered => MAX_FIRST_CONNECTS,
            Fault::Silent if !has_answered => MAX_FIRST_SILENCES,
            Fault::Silent => MAX_SILENCES,
            Fault::CannotConnect | Fault::MayPass => MAX_ATTEMPTS,
            Fault::Behind => MAX_ATTEMPTS_WHILE_BEHIND,
            // The gate has waited and repeated already.
            Fault::TooManyRequests | Fault::TooLarge | Fault::Lasting => 1,
        }
    }
}
