//! The run to which all others are compared: it sees every slot as it comes, through a perfect node.

use tokio::sync::OnceCell;

use crate::support::*;

pub struct Unbroken {
    pub midway: Dump,
    pub end: Dump,
}

pub async fn unbroken() -> &'static Unbroken {
    static RUN: OnceCell<Unbroken> = OnceCell::const_new();
    RUN.get_or_init(async || {
        let (node, database) = (Node::at(0).await, TestDatabase::new(Kind::Sqlite).await);
        let _server = Server::following(&node, &database, &[]);
        let follow_to = async |last| {
            let first = node.state().slot + 1;
            for slot in first..=last {
                node.state().slot = slot;
                database.reaches(slot).await;
            }
            database.dump().await
        };
        Unbroken { midway: follow_to(HISTORY.midway).await, end: follow_to(HISTORY.end).await }
    })
    .await
}

/// A node at the end of the history, and a database that a server has filled from it.
pub async fn followed(kind: Kind) -> (Node, TestDatabase) {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(kind).await);
    let server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    database.comes_to(&unbroken().await.end).await;
    assert!(server.stop().await.success());
    (node, database)
}
