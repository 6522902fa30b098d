//! What every request passes through: it waits its turn, waits again if told to, and fails without a secret.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use async_trait::async_trait;
use serde_json::Value;
use solana_rpc_client::{
    rpc_client::RpcClientConfig,
    rpc_sender::{RpcSender, RpcTransportStats},
};
use solana_rpc_client_api::{client_error::Result, request::RpcRequest};

use super::{
    Lane, RpcClient, Shared,
    fault::{Fault, retry_after, scrub},
    lock,
};

const MAX_ATTEMPTS: u32 = 8;
/// Being told to wait longer means that a quota is used up, which the caller must hear of.
const LONGEST_WAIT: Duration = Duration::from_secs(120);
/// With the default settings, the wait for a node that names none grows from 0.6 s to 9.6 s.
const MAX_DOUBLINGS: u32 = 5;

pub(super) struct Gate {
    shared: Arc<Shared>,
    lane: Lane,
}

impl Gate {
    pub fn client(shared: &Arc<Shared>, lane: Lane) -> Arc<RpcClient> {
        let config = RpcClientConfig::with_commitment(shared.transport.commitment());
        Arc::new(RpcClient::new_sender(Self { shared: shared.clone(), lane }, config))
    }

    fn count(&self, queued: Instant, started: Instant) {
        let mut stats = lock(&self.shared.stats);
        stats.request_count += 1;
        stats.elapsed_time += queued.elapsed();
        stats.rate_limited_time += started - queued;
    }
}

#[async_trait]
impl RpcSender for Gate {
    async fn send(&self, request: RpcRequest, params: Value) -> Result<Value> {
        let Shared { limiter, transport, secrets, settings, .. } = &*self.shared;
        let mut attempts = 0;
        loop {
            let queued = Instant::now();
            let _turn = limiter.turn(self.lane, request).await;
            let started = Instant::now();
            let answer = self.shared.noticing(transport.send(request, params.clone())).await;
            self.count(queued, started);
            let Err(mut error) = answer else { return answer };
            scrub(&mut error, secrets);

            attempts += 1;
            let guess = settings.poll_interval * (1 << attempts.min(MAX_DOUBLINGS));
            let wait = retry_after(&error).filter(|wait| !wait.is_zero()).unwrap_or(guess.min(LONGEST_WAIT));
            if Fault::of(&error) != Fault::TooManyRequests || wait > LONGEST_WAIT {
                return Err(error);
            }
            limiter.pause(wait);
            if wait >= self.shared.long_wait() {
                self.shared.notice_wait();
            }
            if attempts == MAX_ATTEMPTS {
                return Err(error);
            }
        }
    }

    fn get_transport_stats(&self) -> RpcTransportStats {
        lock(&self.shared.stats).clone()
    }

    fn url(&self) -> String {
        self.shared.transport.url()
    }
}
