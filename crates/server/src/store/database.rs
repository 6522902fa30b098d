//! Opening the database, and becoming the one process that writes to it.

use std::{
    fs::{self, File, TryLockError},
    path::Path,
    time::Duration,
};

use anyhow::{Context, Result, anyhow, bail};
use sqlx::{AnyConnection, AnyPool, Executor, any::AnyPoolOptions, migrate::Migrator};

use super::{Location, Unfit, Writer, rows::StatusRow, table::get};

static MIGRATOR: Migrator = sqlx::migrate!();

const MAX_CONNECTIONS: u32 = 8;
const CONNECTING: Duration = Duration::from_secs(5);
/// The key of PostgreSQL's advisory lock, which belongs to one database.
const WRITERS_LOCK: i64 = i64::from_be_bytes(*b"lastcall");

/// A commit survives the process at once, and a power cut within moments. What is lost is fetched again.
const SQLITE_WRITER: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32768; \
    PRAGMA journal_size_limit = 67108864";
/// PostgreSQL frees the lock within half a minute of losing the writer's machine.
const POSTGRES_WRITER: &str =
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3";

/// A handle for reading. Clones share its connections.
#[derive(Clone)]
pub struct Database {
    pool: AnyPool,
    location: Location,
}

impl Database {
    /// Connects, and first creates a SQLite file that does not exist. [`Self::writer`] creates the tables.
    pub async fn create(location: &Location) -> Result<Self> {
        if let Location::Sqlite(file) = location {
            let folder = file.parent().unwrap_or(Path::new(""));
            // Closing a file that this process has open already would drop SQLite's locks on it.
            let created = fs::create_dir_all(folder).and_then(|()| match File::create_new(file) {
                Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => Err(error),
                _ => Ok(()),
            });
            created.with_context(|| format!("cannot create {location}"))?;
        }
        Self::open(location).await
    }

    pub async fn open(location: &Location) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let options = AnyPoolOptions::new()
            .max_connections(MAX_CONNECTIONS)
            .acquire_timeout(CONNECTING)
            .test_before_acquire(matches!(location, Location::Postgres(_)));
        let pool = async { anyhow::Ok(options.connect(&location.url()?).await?) };
        // sqlx's message has its cause in it already.
        let pool = pool.await.map_err(|error| anyhow!("cannot open {location}: {error}"))?;
        Ok(Self { pool, location: location.clone() })
    }

    pub fn pool(&self) -> &AnyPool {
        &self.pool
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// `None` until a follower has reached its node.
    pub async fn status(&self) -> Result<Option<StatusRow>> {
        Ok(get(&mut *self.pool.acquire().await?, 0).await?)
    }

    /// Whether the tables are those of this version. Those of a later one are an error.
    pub async fn is_migrated(&self) -> Result<bool> {
        self.check_version(&mut *self.pool.acquire().await?).await
    }

    /// Takes the right to write, and migrates the tables. `None` if another process has that right.
    ///
    /// The right ends with the [`Writer`] or its process. On PostgreSQL it belongs to the connection that does the
    /// writing, so a writer cannot lose the one and keep the other.
    pub async fn writer(&self) -> Result<Option<Writer>> {
        let mut pooled = self.pool.acquire().await?;
        let (lock, settings) = match &self.location {
            Location::Sqlite(file) => {
                let lock = lock_beside(file).with_context(|| format!("cannot lock {}", self.location))?;
                let Some(lock) = lock else { return Ok(None) };
                (Some(lock), SQLITE_WRITER)
            }
            Location::Postgres(_) => {
                let locking = sqlx::query_scalar("SELECT pg_try_advisory_lock($1)").bind(WRITERS_LOCK);
                let is_locked: bool = locking.fetch_one(&mut *pooled).await?;
                if !is_locked {
                    return Ok(None);
                }
                (None, POSTGRES_WRITER)
            }
        };
        let mut connection = pooled.detach();
        self.check_version(&mut connection).await?;
        connection.execute(settings).await?;
        let migrated = MIGRATOR.run(&mut connection).await;
        migrated.with_context(|| format!("cannot migrate {}", self.location))?;
        Ok(Some(Writer::new(connection, lock)))
    }

    async fn check_version(&self, connection: &mut AnyConnection) -> Result<bool> {
        let listing = match self.location {
            Location::Sqlite(_) => "SELECT name FROM sqlite_schema WHERE type = 'table'",
            Location::Postgres(_) => {
                "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()"
            }
        };
        let tables = sqlx::query_scalar(listing).fetch_all(&mut *connection).await;
        let tables: Vec<String> = tables.with_context(|| format!("cannot read {}", self.location))?;
        if !tables.iter().any(|table| table == "_sqlx_migrations") {
            if tables.is_empty() {
                return Ok(false);
            }
            bail!(Unfit(format!("{} has another program's tables: give the server its own", self.location)));
        }
        let stored: i64 = sqlx::query_scalar("SELECT coalesce(max(version), 0) FROM _sqlx_migrations")
            .fetch_one(connection)
            .await?;
        let known = MIGRATOR.iter().map(|migration| migration.version).max().unwrap_or(0);
        if stored > known {
            bail!(Unfit(format!(
                "{} is in format {stored}, and this server knows formats up to {known}: use a later server",
                self.location
            )));
        }
        Ok(stored == known)
    }
}

/// SQLite locks its own file for one transaction at a time, so the writer locks another.
fn lock_beside(file: &Path) -> std::io::Result<Option<File>> {
    let lock =
        File::options().append(true).create(true).open(file.canonicalize()?.with_added_extension("lock"))?;
    match lock.try_lock() {
        Ok(()) => Ok(Some(lock)),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(error),
    }
}
