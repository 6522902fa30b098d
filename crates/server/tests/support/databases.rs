//! Empty databases of both kinds, and what is in one.

use std::{
    collections::BTreeSet,
    fs,
    os::unix::{
        fs::{MetadataExt, chown},
        process::CommandExt,
    },
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::{
        LazyLock,
        atomic::{AtomicU32, Ordering},
    },
};

use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_server::store::{Database, Location, RECORD_TABLES};
use sqlx::{AnyConnection, AssertSqlSafe, Column, Connection, Row, any::AnyRow};
use tempfile::TempDir;

use super::eventually;

/// PostgreSQL refuses to run as root.
const NOBODY: u32 = 65_534;
/// The cluster listens on a socket in its own folder. It stops, and the folder goes, when this process closes the
/// script's input by ending.
const CLUSTER_SCRIPT: &str = r#"
    trap '' INT
    initdb --pgdata data --username lastcall --auth trust --encoding UTF8 --locale C --no-sync >/dev/null
    postgres -D data -k "$PWD" -c listen_addresses= -c fsync=off -c max_connections=200 2>log &
    read -r _
    kill -QUIT $!
    wait
    rm -rf "$PWD"
"#;

static CLUSTER: LazyLock<(PathBuf, Child)> = LazyLock::new(start_cluster);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Sqlite,
    Postgres,
}

/// Every row of the record's tables, as text.
pub type Dump = BTreeSet<String>;

pub struct TestDatabase {
    /// What `--database` takes.
    pub name: String,
    pub handle: Database,
    _folder: TempDir,
}

impl TestDatabase {
    pub async fn new(kind: Kind) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let name = match kind {
            Kind::Sqlite => folder.path().join("a ?#%.sqlite").display().to_string(),
            Kind::Postgres => create_in_cluster().await,
        };
        let handle = Database::create(&Location::parse(&name).unwrap()).await.unwrap();
        Self { name, handle, _folder: folder }
    }

    pub async fn connection(&self) -> sqlx::pool::PoolConnection<sqlx::Any> {
        self.handle.pool().acquire().await.unwrap()
    }

    pub async fn execute(&self, sql: &str) {
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(self.handle.pool()).await.unwrap();
    }

    pub async fn rows(&self, sql: &str) -> Vec<AnyRow> {
        sqlx::query(AssertSqlSafe(sql)).fetch_all(self.handle.pool()).await.unwrap()
    }

    /// Waits until a follower says that it has everything up to this slot.
    pub async fn reaches(&self, slot: u64) {
        eventually(async || match self.handle.status().await {
            Ok(Some(status)) if status.slot >= slot => Ok(()),
            status => Err(format!("slot {slot} is not reached: {status:?}")),
        })
        .await;
    }

    pub async fn dump(&self) -> Dump {
        let mut dump = Dump::new();
        for table in RECORD_TABLES {
            for row in self.rows(&format!("SELECT * FROM {table}")).await {
                let columns =
                    row.columns().iter().map(|it| format!("{}={}", it.name(), shown(&row, it.ordinal())));
                dump.insert(format!("{table}: {}", columns.collect::<Vec<_>>().join(" ")));
            }
        }
        dump
    }

    /// Waits until the database holds exactly these rows.
    pub async fn comes_to(&self, expected: &Dump) {
        eventually(async || {
            let dump = self.dump().await;
            let [lacking, extra] =
                [expected - &dump, &dump - expected].map(|rows| Vec::from_iter(rows).join("\n"));
            if dump == *expected {
                Ok(())
            } else {
                Err(format!("it lacks\n{lacking}\nand has besides\n{extra}"))
            }
        })
        .await;
    }
}

fn shown(row: &AnyRow, column: usize) -> String {
    let number = row.try_get::<i64, _>(column).map(|number| number.to_string());
    let bytes = |_| row.try_get::<Vec<u8>, _>(column).map(|bytes| BASE64_STANDARD.encode(bytes));
    number.or_else(bytes).or_else(|_| row.try_get(column)).unwrap_or_else(|_| "NULL".to_owned())
}

async fn create_in_cluster() -> String {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let url = |name: &str| format!("postgres://lastcall@localhost/{name}?host={}", CLUSTER.0.display());
    let name = format!("test_{}", COUNT.fetch_add(1, Ordering::Relaxed));
    sqlx::any::install_default_drivers();
    eventually(async || {
        let mut connection = AnyConnection::connect(&url("postgres")).await.map_err(|it| it.to_string())?;
        sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}")))
            .execute(&mut connection)
            .await
            .unwrap();
        Ok(())
    })
    .await;
    url(&name)
}

fn start_cluster() -> (PathBuf, Child) {
    // Debian keeps the server's commands off the path.
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten();
    let mut path: Vec<_> = versions.map(|version| version.unwrap().path().join("bin")).collect();
    path.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    assert!(
        path.iter().any(|it| it.join("initdb").exists()),
        "PostgreSQL is missing: ./run test installs it"
    );

    let folder = tempfile::tempdir().unwrap().keep();
    let mut command = Command::new("sh");
    command
        .args(["-c", CLUSTER_SCRIPT])
        .current_dir(&folder)
        .env("PATH", std::env::join_paths(path).unwrap());
    if folder.metadata().unwrap().uid() == 0 {
        chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
        command.uid(NOBODY).gid(NOBODY);
    }
    let script = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    (folder, script)
}
