//! What the server's tests share: a history made by the compiled programs, a node that tells it, real databases, and
//! the real command.
// Each test target uses its own part of this.
#![allow(dead_code, unused_imports)]

mod databases;
mod history;
mod node;
mod server;
mod tape;

use std::time::{Duration, Instant};

pub use databases::{Dump, Kind, TestDatabase};
pub use history::{HISTORY, History};
pub use node::{Faults, Node};
pub use server::Server;
pub use tape::Frame;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Waits until `check` passes. After too long it fails with the last complaint.
pub async fn eventually(mut check: impl AsyncFnMut() -> Result<(), String>) {
    let (began, mut pause) = (Instant::now(), Duration::from_millis(5));
    while let Err(complaint) = check().await {
        assert!(began.elapsed() < PATIENCE, "{complaint}");
        tokio::time::sleep(pause).await;
        pause = (pause * 3 / 2).min(Duration::from_millis(250));
    }
}

/// Makes a test on each database from an `async fn(Kind)`.
macro_rules! on_both_databases {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            #[tokio::test]
            async fn on_sqlite() {
                super::$test(crate::support::Kind::Sqlite).await;
            }

            #[tokio::test]
            async fn on_postgres() {
                super::$test(crate::support::Kind::Postgres).await;
            }
        }
    )+};
}
