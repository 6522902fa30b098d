//! One process writes, and any number serve.

use crate::{support::*, unbroken::unbroken};

const WRITING: &str = "following the chain";

on_both_databases!(another_server_takes_over_when_the_writer_dies);

async fn another_server_takes_over_when_the_writer_dies(kind: Kind) {
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(kind).await);
    let mut servers: Vec<_> = (0..3).map(|_| Server::following(&node, &database, &[])).collect();
    database.reaches(HISTORY.midway).await;
    let mut reader = Server::serving(&database, &[]);
    let trades = format!("/v1/markets/{}/trades", HISTORY.gala.market);
    let before = reader.get(&trades).await;
    assert_eq!(before.0, 200);
    for server in &mut servers {
        assert_eq!(server.get(&trades).await, before);
    }

    let refusal = Server::following(&node, &database, &["--rebuild"]).refusal().await;
    assert!(refusal.contains("another process writes to the database"), "{refusal}");
    let writer = only_writer(&mut servers).await;
    servers.remove(writer).kill().await;
    node.state().slot = HISTORY.end;
    database.comes_to(&unbroken().await.end).await;
    only_writer(&mut servers).await;
    assert!(reader.get(&trades).await.1.contains(r#""is_closed":true"#));
}

#[tokio::test]
async fn a_writer_that_has_lost_its_lock_cannot_write() {
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(Kind::Postgres).await);
    let mut ousted = database.handle.writer().await.unwrap().unwrap();
    let server = Server::following(&node, &database, &[]);
    server.says("standing by").await;
    let oust = "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' \
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
    database.execute(oust).await;
    database.reaches(HISTORY.midway).await;
    assert!(ousted.apply(Default::default(), Some(&Default::default())).await.is_err());

    // The server is ousted in its turn, and takes the lock again since nobody else wants it.
    database.execute(oust).await;
    node.state().slot = HISTORY.end;
    database.comes_to(&unbroken().await.end).await;
    assert_eq!(server.log().matches(WRITING).count(), 2);
}

async fn only_writer(servers: &mut [Server]) -> usize {
    let mut writers = Vec::new();
    for (index, server) in servers.iter_mut().enumerate() {
        writers.extend(
            server.get("/metrics").await.1.contains("lastcall_follower_is_writer 1").then_some(index),
        );
    }
    assert_eq!(writers.len(), 1);
    writers[0]
}
