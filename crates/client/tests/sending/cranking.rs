use std::sync::Arc;

use anchor_lang::Discriminator;
use lastcall_client::{
    Client, Error, MarketKeys, Mint, Outcome,
    engine::limits::MAX_CRANK_BUDGET,
    program::{self, instruction::CrankUpTo},
};
use serde_json::json;
use solana_rpc_client_api::request::RpcRequest;
use solana_sdk::{pubkey::Pubkey, transaction::Transaction};

use crate::{
    node::{Node, START, decode, in_context},
    wallet,
};

fn budget(crank: &Transaction) -> u32 {
    let arguments = crank.message.instructions.last().unwrap().data.strip_prefix(CrankUpTo::DISCRIMINATOR);
    u32::from_le_bytes(*arguments.unwrap().first_chunk().unwrap())
}

/// Cranks on a node where any budget over `most` runs out of compute.
async fn crank(most: u32) -> (Node, Result<Outcome, Error>) {
    let node = Node::new(|chain| {
        chain.script = Some(Box::new(move |request, params| {
            let is_too_much =
                request == RpcRequest::SimulateTransaction && budget(&decode(&params[0])) > most;
            let error = json!({ "err": { "InstructionError": [3, "ComputationalBudgetExceeded"] } });
            is_too_much.then(|| Ok(in_context(START, error)))
        }));
    });
    let mint = || Mint { address: Pubkey::new_unique(), program: anchor_spl::token::ID };
    let keys = MarketKeys::derive(program::ID, Pubkey::new_unique(), 0, mint(), mint());
    let client = Client::new(node.connect(), program::ID).with_wallet(Arc::new(wallet()));
    (node, client.crank_once(&keys).await)
}

#[tokio::test]
async fn a_crank_that_runs_out_of_compute_is_halved_until_it_fits() {
    let (node, outcome) = crank(MAX_CRANK_BUDGET / 3).await;
    outcome.unwrap();
    assert_eq!(node.chain().signings().iter().map(budget).collect::<Vec<_>>(), [MAX_CRANK_BUDGET / 4]);
}

#[tokio::test]
async fn a_crank_that_never_fits_is_refused_and_costs_nothing() {
    let (node, outcome) = crank(0).await;
    assert!(matches!(outcome, Err(Error::Refused(refusal)) if refusal.ran_out_of_compute()));
    assert!(node.chain().received.is_empty());
}
