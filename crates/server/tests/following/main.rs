//! The real server, following the compiled programs' history into real databases.

#[path = "../support/mod.rs"]
mod support;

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

mod faults;
mod record;
mod refusals;
mod unbroken;
mod writers;
