//! The organiser records what a door could not send.

use box_office::entry::events::Admitted;
use solana_sdk::pubkey::Pubkey;

use super::{Handover, HandoverPlan, UnsentAdmission};
use crate::{
    Client, Receipt, Result,
    entry::EntranceKeys,
    logs::{decode_event, logged_by},
};

/// How much of a pass's history is read. Anyone can name a pass in a transaction, so it can be of any length.
const TRANSACTIONS_READ: usize = 100;

impl Client {
    /// Sorts a handover's admissions into those to record, those that the chain has, and those that it cannot take.
    pub async fn plan_handover(&self, handover: &Handover) -> Result<HandoverPlan> {
        self.connection.catch_up().await;
        let passes = self.passes(&handover.entrance).await?;
        let mut logged = Vec::new();
        for pass in HandoverPlan::passes_in_doubt(handover, &passes) {
            // A node that keeps no history must not strand the other passes. The plan says what it leaves in doubt.
            logged.extend(self.logged_admissions(&pass).await.unwrap_or_default());
        }
        Ok(HandoverPlan::new(handover, &passes, &logged))
    }

    /// Records the plan's pending admissions for the door with this `key`, even if it is revoked or the event is over.
    /// After an error, plan again: what was recorded is then left out.
    pub async fn record_handover(
        &self,
        entrance: &EntranceKeys,
        key: &Pubkey,
        plan: &HandoverPlan,
    ) -> Result<Vec<Receipt>> {
        self.check_organiser(entrance)?;
        let instruction =
            |it: UnsentAdmission| entrance.record_handover(key, it.pass, it.id, it.seats, it.time);
        let mut receipts = Vec::new();
        for round in plan.rounds() {
            receipts.extend(self.send_in_batches(&Vec::from_iter(round.into_iter().map(instruction))).await?);
        }
        Ok(receipts)
    }

    /// The admissions in the pass's latest transactions, which may hold other passes' too.
    async fn logged_admissions(&self, pass: &Pubkey) -> Result<Vec<Admitted>> {
        let mut admissions = Vec::new();
        for listed in self.connection.listed_transactions(pass, None, TRANSACTIONS_READ).await? {
            // A failed transaction keeps the logs of what it then undid.
            if listed.succeeded
                && let Some(landed) = self.connection.landed_transaction(&listed.signature).await?
            {
                let (lines, _) = logged_by(&self.box_office, &landed.logs);
                admissions.extend(lines.iter().filter_map(|bytes| decode_event::<Admitted>(bytes)));
            }
        }
        Ok(admissions)
    }
}
