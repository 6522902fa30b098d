//! What all of the keeper's tasks share.

use std::{sync::Arc, time::Duration};

use lastcall_client::{Client, Error, rpc::PriorityFee};
use solana_sdk::{pubkey::Pubkey, signature::SignerError};
use tokio::{
    sync::{Semaphore, watch},
    time::sleep,
};
use tracing::warn;

use super::{
    back_off::BackOff,
    budget::Purpose,
    options::Options,
    status::Status,
    wallet::{CappedWallet, WorkSigner},
};
use crate::output::safe;

/// The longest wait before the node is asked again for its clock or its markets.
pub const LONGEST_RPC_WAIT: Duration = Duration::from_secs(30);

pub struct Keeper {
    pub options: Options,
    /// The addresses of `--market`.
    pub named: Vec<Pubkey>,
    /// The client for the few reads that all work waits on. It has no wallet: only [`Self::signing_client`] signs.
    pub client: Client,
    pub wallet: Arc<CappedWallet>,
    pub status: Status,
    /// The chain's time.
    pub clock: watch::Sender<i64>,
    /// Limits how many markets' tables are fetched at once.
    pub readers: Semaphore,
}

impl Keeper {
    /// A client that signs for this work on one market or sale, within the caps.
    pub fn signing_client(&self, market: Pubkey, purpose: Purpose) -> Client {
        let connection = self.client.connection().in_lane(purpose.lane());
        let connection = connection.with_priority_fee(self.priority_fee(&market, purpose));
        let signer = WorkSigner { wallet: self.wallet.clone(), market, purpose };
        let client =
            Client::new(connection, self.client.program_id()).with_box_office(self.client.box_office());
        // Other work leaves cranks to the task that has the budget for them.
        client.without_cranking().with_wallet(Arc::new(signer))
    }

    /// The priority fee for this work. An estimate gives way to the caps, so that it never prices out work that they
    /// could pay for.
    pub fn priority_fee(&self, market: &Pubkey, purpose: Purpose) -> PriorityFee {
        match self.client.connection().priority_fee() {
            PriorityFee::Estimated { max_lamports } => {
                let spare = self.wallet.spare_for_priority(market, purpose);
                PriorityFee::Estimated { max_lamports: max_lamports.min(spare) }
            }
            explicit => explicit,
        }
    }

    /// Logs work that failed, or that a spending cap held back.
    pub fn report(&self, error: &Error, work: &str) {
        if let Error::Signer(SignerError::Custom(cap)) = error {
            warn!(work, cap, "held back by a spending cap");
        } else {
            self.report_failure(error, work);
        }
    }

    pub fn report_failure(&self, error: &Error, work: &str) {
        self.status.figures().errors += 1;
        warn!(work, error = %safe::line(&error.to_string()), "failed");
    }

    pub async fn wait_after(&self, error: &Error, work: &str, back_off: &mut BackOff) {
        self.report_failure(error, work);
        sleep(back_off.after_failure()).await;
    }
}
