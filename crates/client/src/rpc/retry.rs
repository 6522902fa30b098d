use std::{sync::atomic::Ordering, time::Duration};

use solana_rpc_client_api::{
    client_error::{Error as ClientError, ErrorKind},
    custom_error as codes,
    request::RpcError,
};

use super::Connection;
use crate::{Error, Result};

const MAX_ATTEMPTS: u32 = 9;
/// A node that refuses the very first connection is most likely a wrong URL: say so soon.
const MAX_FIRST_CONNECTS: u32 = 3;
const MAX_DOUBLINGS: u32 = 5;

const INTERNAL_ERROR: i64 = -32603;
/// Some providers report their rate limit in the JSON body, under one of these codes.
const RATE_LIMITED: [i64; 2] = [429, -32429];

impl Connection {
    /// Makes a request that is safe to repeat, and repeats it with back-off while the fault may pass.
    pub async fn retry<T, F>(&self, request: impl Fn() -> F) -> Result<T>
    where
        F: Future<Output = std::result::Result<T, ClientError>>,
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
            if failures >= self.attempts_for(&error) {
                return Err(Error::Rpc(error));
            }
            tokio::time::sleep(self.back_off(failures)).await;
        }
    }

    /// Doubles with each failure in a row. The jitter keeps clients that failed together apart.
    pub(super) fn back_off(&self, failures: u32) -> Duration {
        let longest = self.settings.poll_interval / 4 * (1 << failures.min(MAX_DOUBLINGS));
        rand::random_range(longest / 2..=longest)
    }

    fn attempts_for(&self, error: &ClientError) -> u32 {
        let is_first_request = !self.shared.has_answered.load(Ordering::Relaxed);
        match error.kind() {
            ErrorKind::Reqwest(http) if http.is_connect() && is_first_request => MAX_FIRST_CONNECTS,
            kind if may_pass(kind) => MAX_ATTEMPTS,
            _ => 1,
        }
    }
}

fn may_pass(error: &ErrorKind) -> bool {
    match error {
        ErrorKind::Reqwest(http) => match http.status() {
            Some(status) => status.is_server_error() || [408, 429].contains(&status.as_u16()),
            None => !http.is_builder(),
        },
        ErrorKind::RpcError(RpcError::RpcResponseError { code, .. }) => {
            RATE_LIMITED.contains(code)
                || [
                    INTERNAL_ERROR,
                    codes::JSON_RPC_SERVER_ERROR_NODE_UNHEALTHY,
                    codes::JSON_RPC_SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
                    codes::JSON_RPC_SERVER_ERROR_BLOCK_NOT_AVAILABLE,
                    codes::JSON_RPC_SERVER_ERROR_LONG_TERM_STORAGE_UNREACHABLE,
                ]
                .contains(code)
        }
        ErrorKind::Io(_) | ErrorKind::Middleware(_) | ErrorKind::RpcError(RpcError::RpcRequestError(_)) => {
            true
        }
        _ => false,
    }
}

pub(super) fn error_code(error: &ClientError) -> Option<i64> {
    match error.kind() {
        ErrorKind::RpcError(RpcError::RpcResponseError { code, .. }) => Some(*code),
        _ => None,
    }
}
