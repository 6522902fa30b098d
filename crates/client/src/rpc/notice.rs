//! Says that a node is keeping its caller waiting.

use std::{
    pin::pin,
    time::{Duration, Instant},
};

use super::{Connection, Shared, host_of, lock};

pub(super) struct Notice {
    pub tell: fn(&str),
    told_at: Option<Instant>,
}

impl Default for Notice {
    fn default() -> Self {
        Self { tell: |words| log::warn!("{words}"), told_at: None }
    }
}

impl Connection {
    /// Says something where the notices of waiting go.
    pub(crate) fn tell(&self, words: &str) {
        let tell = lock(&self.shared.notice).tell;
        tell(words);
    }
}

impl Shared {
    /// A wait is worth a word from here on: 5 s with the default settings.
    pub(super) fn long_wait(&self) -> Duration {
        self.settings.request_timeout / 3
    }

    /// Waits for a request, and says so while that takes long.
    pub(super) async fn noticing<T>(&self, request: impl Future<Output = T>) -> T {
        let mut request = pin!(request);
        loop {
            match tokio::time::timeout(self.long_wait(), &mut request).await {
                Ok(answer) => return answer,
                Err(_) => self.notice_wait(),
            }
        }
    }

    /// However many requests wait, it speaks at most once in each time-out.
    pub(super) fn notice_wait(&self) {
        let mut notice = lock(&self.notice);
        if notice.told_at.is_none_or(|at| at.elapsed() >= self.settings.request_timeout) {
            notice.told_at = Some(Instant::now());
            let tell = notice.tell;
            drop(notice);
            tell(&format!("still waiting for the RPC node at {}", host_of(&self.transport.url())));
        }
    }
}
