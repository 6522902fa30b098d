//! A door that is online. Its key is the client's wallet.

use futures::future::try_join_all;
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};
use solana_system_interface::instruction::transfer;

use super::{EntranceKeys, ListedPass, Scan};
use crate::{Client, Receipt, Result, cost::LAMPORTS_PER_SIGNATURE, exchange::Outcome, rpc::PriorityFee};

impl Client {
    /// The pass that a scanned or typed code stands for, if it has a seat left. Otherwise [`crate::Error::Unwelcome`].
    pub async fn scan(&self, entrance: &EntranceKeys, text: &str) -> Result<ListedPass> {
        let pass = self.identify(entrance, text).await?;
        pass.check_seats_left()?;
        Ok(pass)
    }

    /// As [`Self::scan`], but it also gives a pass that has no seat left.
    pub async fn identify(&self, entrance: &EntranceKeys, text: &str) -> Result<ListedPass> {
        let scan = Scan::read(text, &entrance.entrance);
        let holders = scan.holders();
        if holders.is_empty() {
            // A text that is no code gets its answer without the node, and whatever the time.
            return Ok(scan.identify(&[], 0)?.clone());
        }
        self.connection.catch_up().await;
        let named: Vec<_> =
            holders.iter().map(|holder| self.passes_named(&entrance.entrance, holder)).collect();
        let (passes, now) = futures::try_join!(try_join_all(named), self.code_time())?;
        Ok(scan.identify(&passes.concat(), now)?.clone())
    }

    /// Takes `seats` of a pass. Let nobody in until this returns. If another door has used the pass since it was
    /// read, the refusal is `AdmittedMeanwhile`.
    pub async fn admit(&self, entrance: &EntranceKeys, pass: &ListedPass, seats: u32) -> Result<Outcome> {
        self.admit_with_id(entrance, pass, rand::random(), seats).await
    }

    /// As [`Self::admit`], with a random `id` that the caller keeps. If the outcome is lost, [`Self::identify`] the
    /// next code: a pass that lists the `id` has given those seats, and one that does not can be tried with it again.
    pub async fn admit_with_id(
        &self,
        entrance: &EntranceKeys,
        pass: &ListedPass,
        id: u32,
        seats: u32,
    ) -> Result<Outcome> {
        self.send(&[entrance.admit(self.owner()?, pass.address, id, seats, pass.account.admitted)]).await
    }

    /// Records people who were let in at `time` with no network. Draw `id` at random then, and keep it for every try.
    pub async fn record_admission(
        &self,
        entrance: &EntranceKeys,
        pass: &ListedPass,
        id: u32,
        seats: u32,
        time: UnixTimestamp,
    ) -> Result<Outcome> {
        self.send(&[entrance.record_admission(self.owner()?, pass.address, id, seats, time)]).await
    }

    /// Sends the organiser all that the door has left of its fees. `None` if that would not pay for the transfer.
    pub async fn return_door_fees(&self, organiser: &Pubkey) -> Result<Option<(u64, Receipt)>> {
        let key = self.owner()?;
        let lamports = self.connection.balance(&key).await?.saturating_sub(LAMPORTS_PER_SIGNATURE);
        if lamports == 0 {
            return Ok(None);
        }
        // The balance must come to exactly nothing, so the fee must be known: it pays for no priority.
        let connection = self.connection.clone().with_priority_fee(PriorityFee::Fixed(0));
        let sweep = [transfer(&key, organiser, lamports)];
        Ok(Some((lamports, connection.send(&sweep, &[self.wallet()?]).await?)))
    }
}
