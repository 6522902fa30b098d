//! A database that is not this chain's or this version's is refused, and left as it was.

use solana_sdk::{hash::Hash, pubkey::Pubkey};

use crate::{
    support::*,
    unbroken::{followed, unbroken},
};

on_both_databases!(
    a_database_of_something_else_is_refused,
    only_a_prepared_database_of_the_servers_own_is_used
);

async fn a_database_of_something_else_is_refused(kind: Kind) {
    let (node, database) = followed(kind).await;
    let other = Pubkey::new_unique().to_string();
    for flag in ["--program-id", "--box-office-id"] {
        assert_refused(Server::following(&node, &database, &[flag, &other]), "is of other programs").await;
    }

    let genesis = std::mem::replace(&mut node.state().genesis, Hash::new_from_array([2; 32]));
    assert_refused(Server::following(&node, &database, &[]), "its genesis hash is").await;
    node.state().genesis = genesis;
    node.state().frames = &[];
    assert_refused(Server::following(&node, &database, &[]), "the node has never had its market").await;

    node.state().faults.is_down = true;
    assert_refused(Server::following(&node, &database, &["--rebuild"]), "502").await;

    database.execute("UPDATE _sqlx_migrations SET version = 99 WHERE version = 1").await;
    for flags in [&[][..], &["--rebuild"], &["--serve-only"]] {
        assert_refused(Server::following(&node, &database, flags), "is in format 99").await;
    }
    assert_eq!(database.dump().await, unbroken().await.end);
}

async fn only_a_prepared_database_of_the_servers_own_is_used(kind: Kind) {
    let (node, database) = (Node::at(0).await, TestDatabase::new(kind).await);
    assert_refused(Server::serving(&database, &[]), "without --serve-only first").await;
    database.execute("CREATE TABLE trades (note TEXT)").await;
    assert_refused(Server::following(&node, &database, &["--rebuild"]), "another program's tables").await;
}

#[tokio::test]
async fn a_chain_that_is_reset_under_a_running_server_is_not_mixed_in() {
    let (node, database) = followed(Kind::Sqlite).await;
    let server = Server::following(&node, &database, &["--review-interval", "100ms"]);
    server.says("caught up").await;
    node.state().genesis = Hash::new_from_array([2; 32]);
    assert_refused(server, "--rebuild").await;
    assert_eq!(database.dump().await, unbroken().await.end);
}

#[tokio::test]
async fn a_bad_database_is_named_without_its_password() {
    let (node, folder) = (Node::at(0).await, tempfile::tempdir().unwrap());
    let (socket, notes) = (folder.path().display(), folder.path().join("notes.txt"));
    std::fs::write(&notes, "These notes are not a database.").unwrap();
    for (database, cause) in [
        (format!("postgres://me:SECRET@localhost/db?host={socket}"), "cannot open PostgreSQL at localhost"),
        (format!("postgres://me:12/SECRET@localhost/db?host={socket}"), "%2F"),
        ("mysql://me:SECRET@localhost/db".to_owned(), "begin with postgres://"),
        ("me:SECRET@localhost/db".to_owned(), "may hold a secret"),
        ("host=localhost password=SECRET".to_owned(), "may hold a secret"),
        (notes.display().to_string(), "not a database"),
    ] {
        let refusal = Server::start(&["--url", &node.url, "--database", &database]).refusal().await;
        assert!(refusal.contains(cause) && !refusal.contains("SECRET"), "{refusal}");
    }
    assert_eq!(std::fs::read_to_string(notes).unwrap(), "These notes are not a database.");
}

async fn assert_refused(server: Server, cause: &str) {
    let refusal = server.refusal().await;
    assert!(refusal.contains(cause), "{refusal}");
}
