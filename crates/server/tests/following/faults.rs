//! Whatever befalls the server or its node, the database comes out as in the unbroken run.

use std::{collections::HashSet, time::Duration};

use lastcall_client::{
    box_office,
    entry::EntranceKeys,
    program,
    record::{Gap, GapCause},
};
use lastcall_server::store::{gaps, get, rows::*};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use solana_sdk::{instruction::Instruction, message::Message, signature::Signature};
use tokio::time::sleep;

use crate::{
    record::{assert_holds, market_row},
    support::*,
    unbroken::{followed, unbroken},
};

on_both_databases!(
    being_killed_at_random_changes_nothing,
    a_node_that_lags_and_drops_changes_nothing,
    a_restart_a_day_late_changes_nothing,
    a_rebuild_changes_nothing,
    a_pruned_node_gives_named_gaps_and_a_better_one_fills_them,
);

async fn being_killed_at_random_changes_nothing(kind: Kind) {
    let (node, database) = (Node::at(0).await, TestDatabase::new(kind).await);
    let (mut random, mut slot) = (ChaCha8Rng::seed_from_u64(kind as u64), 0);
    while slot < HISTORY.end {
        slot = HISTORY.end.min(slot + random.random_range(1..=8));
        node.state().slot = slot;
        node.state().requests.clear();
        let server = Server::following(&node, &database, &[]);
        // A count of requests finds the server at work, however fast the machine is. The pause reaches into a commit.
        let requests = random.random_range(0..45);
        while node.state().requests.len() < requests {
            sleep(Duration::from_millis(1)).await;
        }
        sleep(Duration::from_millis(random.random_range(0..10))).await;
        server.kill().await;
    }
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    database.comes_to(&unbroken().await.end).await;
}

async fn a_node_that_lags_and_drops_changes_nothing(kind: Kind) {
    let (node, database) = (Node::at(kind as u64).await, TestDatabase::new(kind).await);
    node.state().faults.chance = 0.2;
    let _server = Server::following(&node, &database, &["--review-interval", "500ms"]);
    for slot in (2..HISTORY.end).step_by(4).chain([HISTORY.end]) {
        node.state().slot = slot;
        database.reaches(slot).await;
    }
    database.comes_to(&unbroken().await.end).await;
}

async fn a_restart_a_day_late_changes_nothing(kind: Kind) {
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(kind).await);
    let server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.midway).await;
    assert!(server.stop().await.success());
    assert!(!market_row(&database, &HISTORY.gala).await.is_closed);

    node.state().slot = HISTORY.end;
    node.state().requests.clear();
    let _server = Server::following(&node, &database, &[]);
    database.comes_to(&unbroken().await.end).await;
    let fetched = |frame: &&Frame| {
        let signature = frame.signature.to_string();
        node.state()
            .requests
            .iter()
            .any(|(method, params)| method == "getTransaction" && params[0] == signature)
    };
    // The first transaction is fetched again for the old market's facts, if its account is found gone.
    let again = HISTORY.frames[1..].iter().filter(|frame| frame.slot <= HISTORY.midway).filter(fetched);
    assert_eq!(again.count(), 0);
}

async fn a_rebuild_changes_nothing(kind: Kind) {
    let (node, database) = followed(kind).await;
    let feed = database.handle.status().await.unwrap().unwrap().feed;
    database.execute("UPDATE trades SET cash = 1").await;
    let _server = Server::following(&node, &database, &["--rebuild"]);
    database.comes_to(&unbroken().await.end).await;
    assert_eq!(database.handle.status().await.unwrap().unwrap().feed, 2 * feed);
}

async fn a_pruned_node_gives_named_gaps_and_a_better_one_fills_them(kind: Kind) {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(kind).await);
    node.state().faults.first_slot = HISTORY.midway + 1;
    let server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    for keys in [HISTORY.gala, HISTORY.matinee, HISTORY.busy] {
        let record = node.client().record(&keys.market).await.unwrap();
        assert_eq!((record.gaps[0].cause, record.gaps[0].from), (GapCause::Missing, Some(1)));
        assert_holds(&database, &record).await;
    }
    let entrance = EntranceKeys::address(&box_office::ID, &HISTORY.gala.market);
    assert!(
        !get::<EntranceRow>(&mut *database.connection().await, entrance).await.unwrap().unwrap().is_whole()
    );
    server.kill().await;

    node.state().faults.first_slot = 0;
    let _server = Server::following(&node, &database, &[]);
    database.comes_to(&unbroken().await.end).await;
}

#[tokio::test]
async fn a_long_history_is_listed_in_pages_and_a_walk_goes_on_where_it_stopped() {
    const PADDING: usize = 1_200;
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(Kind::Sqlite).await);
    let mut frames = HISTORY.frames.clone();
    let midway = frames.partition_point(|frame| frame.slot <= HISTORY.midway);
    let message = Message::new(&[Instruction::new_with_bytes(program::ID, &[], Vec::new())], None);
    let idle = Frame { message, logs: vec!["Program log: idle".to_owned()], ..frames[midway - 1].clone() };
    let signature = |index: usize| Signature::try_from(index.to_le_bytes().repeat(8)).unwrap();
    frames.splice(
        midway..midway,
        (0..PADDING).map(|index| Frame { signature: signature(index), ..idle.clone() }),
    );
    node.state().frames = frames.leak();

    // The node fails after two pages, of 16 and 128.
    node.state().faults.listings_left = Some(2);
    let server = Server::following(&node, &database, &[]);
    server.says("trying again").await;
    server.kill().await;
    assert!(database.rows("SELECT * FROM pending").await.len() > 128);

    node.state().faults = Faults::default();
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    assert_eq!(database.rows("SELECT * FROM applied").await.len(), HISTORY.frames.len() - 1 + PADDING);
    let mut expected = unbroken().await.end.clone();
    expected.extend(database.dump().await.into_iter().filter(|row| row.starts_with("applied:")));
    database.comes_to(&expected).await;
}

#[tokio::test]
async fn a_node_with_no_history_still_gives_every_open_account() {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(Kind::Sqlite).await);
    node.state().faults.first_slot = HISTORY.end + 1;
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    let mirrored = |dump: &Dump| {
        let is_mirror =
            |row: &&String| ["snapshots:", "stakes:", "passes:"].iter().any(|it| row.starts_with(it));
        dump.iter().filter(is_mirror).cloned().collect::<Dump>()
    };
    assert_eq!(mirrored(&database.dump().await), mirrored(&unbroken().await.end));
    let matinee = market_row(&database, &HISTORY.matinee).await;
    assert!(matinee.is_event && matinee.facts.as_ref().unwrap().name == "Matinée");
    let found = gaps(&mut *database.connection().await, &matinee, 0).await.unwrap();
    assert_eq!(found, [Gap::missing(1, matinee.true_sequence)]);
}

#[tokio::test]
async fn what_the_programs_listings_never_show_is_found_under_its_market_sale_or_entrance() {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(Kind::Sqlite).await);
    let unlisted: HashSet<_> =
        HISTORY.frames.iter().skip(1).step_by(3).map(|frame| frame.signature).collect();
    // A transaction that logs nothing leaves no count wrong, so only a later listing of the program could find it.
    let is_quiet = |frame: &&Frame| !frame.logs.iter().any(|line| line.starts_with("Program data:"));
    let quiet = HISTORY.frames.iter().filter(is_quiet).map(|frame| frame.signature).collect();
    node.state().faults =
        Faults { unlisted: &unlisted - &quiet, refuses_program_accounts: true, ..Faults::default() };
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    database.comes_to(&unbroken().await.end).await;
}

#[tokio::test]
async fn a_market_that_trades_between_any_two_requests_is_stored_without_a_gap() {
    let (node, database) = (Node::at(HISTORY.midway - 12).await, TestDatabase::new(Kind::Sqlite).await);
    let _server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.midway - 12).await;
    // A commit in which the account is ahead of the events leaves a mark.
    database
        .execute(
            "CREATE TABLE marks (sequence); CREATE TRIGGER mark AFTER UPDATE ON markets \
             WHEN new.true_sequence <> new.sequence BEGIN INSERT INTO marks VALUES (new.sequence); END",
        )
        .await;
    node.state().faults.hurries_until = HISTORY.midway;
    database.reaches(HISTORY.midway).await;
    database.comes_to(&unbroken().await.midway).await;
    assert_eq!(database.rows("SELECT * FROM marks").await.len(), 0);
}

#[tokio::test]
async fn a_garbled_transaction_and_a_damaged_account_hold_up_nothing_else() {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(Kind::Sqlite).await);
    let last = HISTORY.frames.last().unwrap();
    assert!(last.message.account_keys.contains(&HISTORY.matinee.market));
    node.state().faults = Faults {
        garbled: [last.signature].into(),
        damaged: [HISTORY.busy.roster].into(),
        ..Faults::default()
    };
    let server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    server.says(&format!("going on without transaction {}", last.signature)).await;
    server.says(&format!("going on without the accounts of market {}", HISTORY.busy.market)).await;

    assert_holds(&database, &node.client().record(&HISTORY.gala.market).await.unwrap()).await;
    let matinee = market_row(&database, &HISTORY.matinee).await;
    let found = gaps(&mut *database.connection().await, &matinee, 0).await.unwrap();
    assert_eq!(found, [Gap::missing(matinee.sequence + 1, Some(matinee.sequence + 1))]);

    let busy = market_row(&database, &HISTORY.busy).await;
    let found = gaps(&mut *database.connection().await, &busy, busy.sequence).await.unwrap();
    assert_eq!(found, [Gap::missing(busy.sequence + 1, None)]);

    node.state().faults = Faults::default();
    database.comes_to(&unbroken().await.end).await;
}

#[tokio::test]
async fn while_its_node_is_down_the_server_answers_and_says_that_it_is_behind() {
    let (node, database) = followed(Kind::Sqlite).await;
    node.state().faults.is_down = true;
    let mut server = Server::following(&node, &database, &["--behind-after", "1"]);
    let mut has_health = async |status| {
        eventually(async || {
            (server.get("/health").await.0 == status).then_some(()).ok_or(format!("no {status}"))
        })
        .await;
        assert!(server.get("/v1/events").await.1.contains("Matinée"));
    };
    has_health(503).await;
    node.state().faults.is_down = false;
    has_health(200).await;
}
