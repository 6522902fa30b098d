//! A signer that takes its time.

use std::{
    sync::atomic::{AtomicU32, Ordering},
    thread,
    time::Duration,
};

use lastcall_client::{Error, Receipt};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Signature, Signer, SignerError},
};

use crate::{node::Node, payment, wallet};

struct Ponderer {
    node: Node,
    blocks: u64,
    prompts: AtomicU32,
}

impl Signer for Ponderer {
    fn try_pubkey(&self) -> Result<Pubkey, SignerError> {
        wallet().try_pubkey()
    }

    fn try_sign_message(&self, message: &[u8]) -> Result<Signature, SignerError> {
        self.prompts.fetch_add(1, Ordering::Relaxed);
        self.node.chain().slot += self.blocks;
        thread::sleep(Duration::from_millis(5));
        wallet().try_sign_message(message)
    }

    fn is_interactive(&self) -> bool {
        true
    }
}

/// The outcome of a payment whose every signing takes so many blocks, and how many there were.
async fn pay_after(blocks: u64, node: &Node) -> (Result<Receipt, Error>, u32) {
    let signer = Ponderer { node: node.clone(), blocks, prompts: 0.into() };
    (node.connect().send(&payment(), &[&signer]).await, signer.prompts.into_inner())
}

#[tokio::test]
async fn one_that_outlasts_the_blockhash_is_told_so_at_once() {
    let node = Node::new(|_| {});
    let (outcome, prompts) = pay_after(150, &node).await;
    assert!(outcome.unwrap_err().to_string().contains("signing took"));
    assert_eq!((prompts, node.chain().received.len()), (1, 0));
}

#[tokio::test]
async fn one_that_leaves_a_few_blocks_has_its_chance_but_is_not_asked_again() {
    pay_after(140, &Node::new(|_| {})).await.0.unwrap();
    let (outcome, prompts) = pay_after(140, &Node::new(|chain| chain.lost_signings = 1)).await;
    assert!(outcome.unwrap_err().to_string().contains("signing took") && prompts == 1);
}

#[tokio::test]
async fn one_that_left_time_enough_is_asked_again() {
    let (outcome, prompts) = pay_after(50, &Node::new(|chain| chain.lost_signings = 1)).await;
    assert!(outcome.is_ok() && prompts == 2);
}
