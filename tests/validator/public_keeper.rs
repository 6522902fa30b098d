//! The keeper, with its default flags, behind a public node's real limits.

use std::{collections::BTreeMap, ffi::OsStr, fs, time::Instant};

use futures::future::try_join_all;
use lastcall_client::{Client, MarketKeys, decode_market, defaults};
use lastcall_engine::{Cash, DepositRequest, Exponent, Lots, Price, Terms, Tokens};
use lastcall_migrations::localnet::{CASH_UNIT, Funds, Process};
use serde_json::{Value, json};
use solana_sdk::{
    instruction::Instruction,
    native_token::LAMPORTS_PER_SOL,
    pubkey::Pubkey,
    signature::{Signer, write_keypair_file},
};
use tempfile::TempDir;

use crate::{
    client::RICH,
    fixture::{binary, localnet, run_alone, wait_until},
    public_node::PublicNode,
};

const BOUNDARIES: u64 = 100;
const AUCTIONS: u64 = 3;

async fn keys(creator: &Client, ids: impl Iterator<Item = u64>) -> Vec<MarketKeys> {
    let faucet = &localnet().await.faucet;
    let mint = async |address| creator.mint(address).await.unwrap().mint;
    let (cash, tickets) = (mint(&faucet.cash_mint).await, mint(&faucet.token_mint).await);
    ids.map(|id| MarketKeys::derive(creator.program_id(), creator.owner().unwrap(), id, cash, tickets))
        .collect()
}

async fn terms(creator: &Client, life: i64) -> Terms {
    defaults::terms(Tokens(1), creator.connection().clock().await.unwrap().unix_timestamp + life, Price::ZERO)
}

async fn send_each(
    creator: &Client,
    markets: &[MarketKeys],
    build: impl Fn(&MarketKeys) -> Vec<Instruction>,
) {
    try_join_all(markets.iter().map(async |keys| creator.send(&build(keys)).await)).await.unwrap();
}

/// Invited pools, in which a vote without a crank leaves one boundary due at once.
async fn with_a_boundary_due(creator: &Client) -> Vec<MarketKeys> {
    let (markets, terms) = (keys(creator, 0..BOUNDARIES).await, terms(creator, 86_400).await);
    send_each(creator, &markets, |keys| {
        let (owner, first) = (keys.creator, DepositRequest::new(Lots(5), Cash(250 * CASH_UNIT)));
        vec![
            keys.create_invited_market("Gig", terms),
            keys.deposit(&keys.holder(owner), owner, first),
            keys.vote(owner, Exponent(2_000_000_000)),
        ]
    })
    .await;
    markets
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_hundred_boundaries_meet_no_refusal_and_auctions_overtake_them() {
    run_alone(async {
        let (net, folder) = (localnet().await, TempDir::new().unwrap());
        let wallet = net.faucet.new_wallet(Funds { lamports: 20 * LAMPORTS_PER_SOL, ..RICH }).await.unwrap();
        let creator = net.client(&wallet);
        let pools = with_a_boundary_due(&creator).await;
        // They fall due once all the boundaries are waiting.
        let (auctions, soon) =
            (keys(&creator, BOUNDARIES..BOUNDARIES + AUCTIONS).await, terms(&creator, 10).await);
        send_each(&creator, &auctions, |keys| vec![keys.create_market("Last", soon)]).await;

        let node = PublicNode::start(&net.validator.url, json!({}));
        let (key_file, log) = (folder.path().join("id.json"), folder.path().join("keeper.log"));
        write_keypair_file(&wallet, &key_file).unwrap();
        let (url, program, address) = (&node.url, net.program_id, wallet.pubkey());
        let flags =
            format!("keeper --output json -u {url} --program-id {program} --creator {address} --keypair");
        let arguments: Vec<&OsStr> = flags.split(' ').map(OsStr::new).chain([key_file.as_os_str()]).collect();
        let started = Instant::now();
        let _keeper =
            Process::start("keeper", binary("lastcall").get_program().as_ref(), &arguments, &log).unwrap();

        let addresses: Vec<Pubkey> = pools.iter().chain(&auctions).map(|keys| keys.market).collect();
        let mut boundaries_left_after_the_auctions = None;
        wait_until("nothing is due", async || {
            let accounts = net.connection.accounts(&addresses).await.unwrap().into_iter().flatten();
            let is_due = |data: &[u8]| decode_market(data).unwrap().state.is_crank_due(soon.retrieval);
            let due: Vec<bool> = accounts.map(|account| is_due(&account.data)).collect();
            let (boundaries, auctions) = due.split_at(pools.len());
            let left = boundaries.iter().filter(|is_due| **is_due).count();
            if !auctions.contains(&true) {
                boundaries_left_after_the_auctions.get_or_insert(left);
            }
            !due.contains(&true)
        })
        .await;

        let (counts, mut by_method) = (node.counts(), BTreeMap::<String, usize>::new());
        counts.log.iter().for_each(|request| *by_method.entry(request.method.clone()).or_default() += 1);
        println!(
            "{:.0?}, {} requests, {} connections, {boundaries_left_after_the_auctions:?} overtaken: {by_method:?}",
            started.elapsed(),
            counts.log.len(),
            counts.peak_connections
        );
        assert_eq!(counts.refusals, 0);
        assert!(counts.peak_connections <= 40);
        assert!(boundaries_left_after_the_auctions.unwrap() >= 30);
        let log = fs::read_to_string(log).unwrap();
        // A validator on a busy machine may take long enough over one request for the keeper to say so.
        let is_calm = |line: Value| line["level"] == "INFO" || line["message"] == "waiting";
        assert!(log.lines().flat_map(serde_json::from_str).all(is_calm), "{log}");
    });
}
