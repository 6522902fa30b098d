//! Nothing is done twice, and nothing that landed is reported as failed.

mod answers;
mod cranking;
mod fees;
mod http;
mod node;
mod pacing;
mod reading;
mod signing;
mod slots;

use std::time::Duration;

use lastcall_client::{
    Connection, Error, Receipt, Result, Settings,
    rpc::{CommitmentConfig, Pacing},
};
use node::{Node, START};
use serde_json::json;
use solana_compute_budget_interface::ComputeBudgetInstruction;
use solana_rpc_client_api::request::RpcRequest;
use solana_sdk::{
    instruction::Instruction,
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer},
};

fn wallet() -> Keypair {
    Keypair::new_from_array([7; 32])
}

fn payment() -> [Instruction; 1] {
    [solana_system_interface::instruction::transfer(&wallet().pubkey(), &Pubkey::new_from_array([9; 32]), 1)]
}

async fn pay(connection: Connection) -> Result<Receipt> {
    connection.send(&payment(), &[&wallet()]).await
}

fn impatient() -> Settings {
    Settings { patience: Duration::from_millis(500), ..Default::default() }
}

async fn assert_lands_once(node: &Node, signings: usize) {
    let receipt = tokio::spawn(pay(node.connect())).await.unwrap().unwrap();
    let chain = node.chain();
    assert_eq!(chain.landed.keys().collect::<Vec<_>>(), [&receipt.signature.to_string()]);
    assert_eq!(chain.signings().len(), signings);
}

async fn assert_unknown_and_signed_once(node: &Node) {
    let Err(Error::Unknown { signature, .. }) = pay(node.connect_with(impatient())).await else {
        panic!("the outcome should be unknown");
    };
    let signed: Vec<_> = node.chain().signings().iter().map(|signed| signed.signatures[0]).collect();
    assert_eq!(signed, [signature]);
}

#[tokio::test]
async fn the_compute_limit_follows_the_simulation_and_the_priority_fee_is_set() {
    let node = Node::new(|_| {});
    pay(node.connect_with(Settings { priority_fee: 77, ..Default::default() })).await.unwrap();
    let sent = &node.chain().received[0].message.instructions;
    assert_eq!(sent[0].data, ComputeBudgetInstruction::set_compute_unit_limit(48_000).data);
    assert_eq!(sent[1].data, ComputeBudgetInstruction::set_compute_unit_price(77).data);
}

#[tokio::test]
async fn a_lost_answer_is_not_a_failure() {
    assert_lands_once(&Node::new(|chain| chain.loses_send_answers = true), 1).await;
}

#[tokio::test]
async fn rate_limits_only_delay() {
    let node = Node::new(|chain| chain.is_rate_limited = true);
    pay(node.connect().with_pacing(Pacing::Off)).await.unwrap();
    let chain = node.chain();
    assert_eq!((chain.landed.len(), chain.signings().len()), (1, 1));
}

#[tokio::test]
async fn the_same_bytes_are_resent_until_they_land() {
    let node = Node::new(|chain| chain.congested_until = START + 140);
    assert_lands_once(&node, 1).await;
    assert!(node.chain().received.len() > 5);
}

#[tokio::test]
async fn a_transaction_is_signed_again_once_its_expiry_is_final() {
    let node = Node::new(|chain| chain.lost_signings = 1);
    assert_lands_once(&node, 2).await;
    assert!(node.chain().landed.values().all(|(slot, _)| *slot > START + 150 + 32));
}

#[tokio::test]
async fn an_empty_status_from_a_lagging_node_proves_nothing() {
    for lag in [60, 200, 1_000] {
        let node = Node::new(|chain| (chain.congested_until, chain.status_lag) = (START + 140, lag));
        assert_lands_once(&node, 1).await;
    }
}

#[tokio::test]
async fn a_failure_on_a_losing_fork_is_not_reported() {
    let node = Node::new(|chain| chain.forked_until = START + 20);
    let hasty = Settings { commitment: CommitmentConfig::processed(), ..Default::default() };
    pay(node.connect_with(hasty)).await.unwrap();
    assert_eq!(node.chain().landed.len(), 1);
}

#[tokio::test]
async fn finalized_waits_for_finality() {
    let node = Node::new(|_| {});
    let careful = Settings { commitment: CommitmentConfig::finalized(), ..Default::default() };
    let receipt = pay(node.connect_with(careful)).await.unwrap();
    assert!(node.chain().slot >= receipt.slot + 32);
}

fn after_a_long_outage() -> Node {
    Node::new(|chain| (chain.unreachable_until, chain.blocks_per_poll) = (START + 600, 50))
}

#[tokio::test]
async fn after_a_long_outage_the_history_decides() {
    assert_lands_once(&after_a_long_outage(), 1).await;

    let node = after_a_long_outage();
    node.chain().lost_signings = 1;
    assert_lands_once(&node, 2).await;
}

#[tokio::test]
async fn a_node_that_has_forgotten_leaves_the_outcome_unknown() {
    let pruned = after_a_long_outage();
    pruned.chain().first_available_block = START + 100;
    assert_unknown_and_signed_once(&pruned).await;

    let without_history = after_a_long_outage();
    without_history.chain().keeps_no_history = true;
    assert_unknown_and_signed_once(&without_history).await;
}

#[tokio::test]
async fn a_node_without_history_can_still_prove_a_recent_expiry() {
    assert_lands_once(&Node::new(|chain| (chain.keeps_no_history, chain.lost_signings) = (true, 1)), 2).await;
}

#[tokio::test]
async fn an_unreachable_node_or_a_halted_chain_leaves_the_outcome_unknown() {
    assert_unknown_and_signed_once(&Node::new(|chain| chain.unreachable_until = u64::MAX)).await;
    assert_unknown_and_signed_once(&Node::new(|chain| chain.blocks_per_poll = 0)).await;
}

#[tokio::test]
async fn what_never_lands_is_reported_as_such() {
    let node = Node::new(|chain| chain.lost_signings = usize::MAX);
    assert!(matches!(pay(node.connect()).await, Err(Error::NeverLanded { attempts: 3, .. })));
    assert_eq!(node.chain().signings().len(), 3);
}

#[tokio::test]
async fn identical_actions_under_one_blockhash_all_happen() {
    let node = Node::new(|_| {});
    let (shared, separate) = (node.connect(), node.connect());
    tokio::try_join!(pay(shared.clone()), pay(shared), pay(separate)).unwrap();
    let chain = node.chain();
    assert!(
        chain
            .received
            .iter()
            .all(|sent| sent.message.recent_blockhash == chain.received[0].message.recent_blockhash)
    );
    assert_eq!(chain.landed.len(), 3);
}

#[tokio::test]
async fn a_batch_signs_again_only_what_expired() {
    let node = Node::new(|chain| chain.lost_signings = 2);
    let receipts = node.connect().send_batch(&[&payment()[..]; 5], &[&wallet()]).await.unwrap();
    let chain = node.chain();
    assert_eq!((receipts.len(), chain.landed.len(), chain.signings().len()), (5, 5, 7));
}

#[tokio::test]
async fn a_refusal_in_simulation_sends_nothing_and_names_the_inner_cause() {
    let node = Node::new(|chain| {
        chain.simulation_error = json!({ "InstructionError": [3, { "Custom": 1 }] });
        chain.logs = vec![format!("Program {} failed: custom program error: 0x1", anchor_spl::token::ID)];
    });
    let error = pay(node.connect()).await.unwrap_err();
    assert_eq!(error.to_string(), "insufficient funds: the token account holds too little");
    assert!(node.chain().received.is_empty());
}

#[tokio::test]
async fn a_refusal_in_a_block_is_reported_with_its_signature() {
    let node =
        Node::new(|chain| chain.errors_in_block = vec![json!({ "InstructionError": [3, { "Custom": 1 }] })]);
    let Err(Error::Refused(refusal)) = pay(node.connect()).await else { panic!("it should be refused") };
    assert_eq!(refusal.message, "the wallet has too little SOL");
    assert_eq!(node.chain().landed.keys().collect::<Vec<_>>(), [&refusal.signature.unwrap().to_string()]);
}

#[tokio::test]
async fn running_out_of_either_limit_in_a_block_is_tried_again_with_wider_ones() {
    for exhausted in [
        json!({ "InstructionError": [3, "ComputationalBudgetExceeded"] }),
        json!({ "InstructionError": [3, "ProgramFailedToComplete"] }),
        json!("MaxLoadedAccountsDataSizeExceeded"),
    ] {
        let node = Node::new(|chain| chain.errors_in_block = vec![exhausted]);
        pay(node.connect()).await.unwrap();
        let chain = node.chain();
        assert_eq!(chain.landed.values().filter(|(_, error)| error.is_null()).count(), 1);
        let limits = chain.signings().into_iter().map(|signed| {
            let limit =
                |at: usize| u32::from_le_bytes(signed.message.instructions[at].data[1..].try_into().unwrap());
            (limit(0), limit(2) >> 20)
        });
        let [(48_000, 3 | 4), (80_000, 63)] = limits.collect::<Vec<_>>()[..] else { panic!("other limits") };
    }
}

#[tokio::test]
async fn a_read_is_never_older_than_the_last_write() {
    let node = Node::new(|_| {});
    let connection = node.connect();
    let receipt = pay(connection.clone()).await.unwrap();
    connection.balance(&wallet().pubkey()).await.unwrap();
    let (request, params) = node.chain().requests.pop().unwrap();
    assert_eq!(
        (request, &params[1]["minContextSlot"]),
        (RpcRequest::GetMultipleAccounts, &json!(receipt.slot))
    );
}

#[tokio::test]
async fn a_transaction_of_a_future_version_can_be_read() {
    let node = Node::new(|chain| chain.logs = vec!["Program log: hello".into()]);
    let landed = node.connect().transaction(&Signature::default()).await.unwrap().unwrap();
    assert_eq!(landed.logs, ["Program log: hello"]);
}
