//! A database that a released server left is opened, and followed on.

use std::{fmt::Write, fs};

use lastcall_server::store::RECORD_TABLES;
use sqlx::{Row, any::AnyRow};

use crate::{support::*, unbroken::unbroken};

const FORMAT_1: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/server-format-1/midway.sql");

on_both_databases!(format_1_is_opened_and_followed_on);

/// The file is SQL for SQLite, and PostgreSQL writes bytes another way.
async fn format_1_is_opened_and_followed_on(kind: Kind) {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(kind).await);
    let sql = fs::read_to_string(FORMAT_1).unwrap();
    let sql = match kind {
        Kind::Sqlite => sql,
        Kind::Postgres => sql.replace("X'", "'\\x"),
    };
    database.execute(&sql).await;
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    database.comes_to(&unbroken().await.end).await;
}

#[tokio::test]
#[ignore = "it writes a fixture"]
async fn record_the_servers_format() {
    assert!(!fs::exists(FORMAT_1).unwrap(), "a released format is never recorded again");
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(Kind::Sqlite).await);
    let server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.midway).await;
    assert!(server.stop().await.success());

    let mut sql = "CREATE TABLE _sqlx_migrations (version BIGINT PRIMARY KEY, description TEXT NOT NULL, \
        installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP, success BOOLEAN NOT NULL, \
        checksum BYTEA NOT NULL, execution_time BIGINT NOT NULL);\n"
        .to_owned();
    for row in database.rows("SELECT version, description, checksum FROM _sqlx_migrations").await {
        let columns = "version, description, checksum, success, execution_time";
        writeln!(sql, "INSERT INTO _sqlx_migrations ({columns}) VALUES ({}, TRUE, 0);", values(&row))
            .unwrap();
    }
    for row in database.rows("SELECT sql FROM sqlite_schema WHERE sql NOT LIKE '%_sqlx_migrations%'").await {
        writeln!(sql, "{};", row.get::<String, _>(0)).unwrap();
    }
    for table in RECORD_TABLES.iter().chain(&["status", "feed", "listings", "pending"]) {
        for row in database.rows(&format!("SELECT * FROM {table}")).await {
            writeln!(sql, "INSERT INTO {table} VALUES ({});", values(&row)).unwrap();
        }
    }
    fs::create_dir_all(FORMAT_1.trim_end_matches("midway.sql")).unwrap();
    fs::write(FORMAT_1, sql).unwrap();
}

fn values(row: &AnyRow) -> String {
    let hex = |bytes: Vec<u8>| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let value = |column| {
        (row.try_get(column).map(|number: i64| number.to_string()))
            .or_else(|_| row.try_get(column).map(|bytes| format!("X'{}'", hex(bytes))))
            .or_else(|_| row.try_get(column).map(|text: String| format!("'{}'", text.replace('\'', "''"))))
            .unwrap_or_else(|_| "NULL".to_owned())
    };
    (0..row.len()).map(value).collect::<Vec<_>>().join(", ")
}
