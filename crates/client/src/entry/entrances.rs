//! What an organiser does with an entrance, from opening it to getting the rent back.

use box_office::entry::MAX_DOOR_NAME_BYTES;
use solana_sdk::{clock::UnixTimestamp, instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::instruction::transfer;

use super::{Entrance, EntranceKeys, ListedEntrance, Restoration, RestoreStep, defaults};
use crate::{
    BadName, BoxOfficeError, Client, Error, Receipt, Result, Warning, check_name, check_seconds,
    exchange::Outcome,
};

/// How many instructions about passes fit in a transaction. Closing a pass brings two addresses of its own, and
/// restoring or recording brings one and its arguments.
const PASSES_IN_A_TRANSACTION: usize = 12;
const TRANSACTIONS_AT_ONCE: usize = 16;

impl Client {
    /// Offers passes for a market that the wallet created, until `ends`, or else for a day after its expiry.
    /// [`Self::create_event`] does this itself.
    pub async fn open_entrance(&self, market: &Pubkey, ends: Option<UnixTimestamp>) -> Result<Outcome> {
        self.check_box_office().await?;
        let view = self.market(market).await?;
        let keys = EntranceKeys::derive(self.box_office, &view.keys);
        if keys.organiser != self.owner()? {
            return Err(Error::SaleRule(BoxOfficeError::NotMarketCreator));
        }
        if self.connection.account(&keys.entrance).await?.is_some_and(|it| it.owner == self.box_office) {
            return Err(Error::EntranceExists(keys.entrance));
        }
        let starts = view.account.state.params.expiry;
        let ends = ends.unwrap_or(starts.saturating_add(defaults::EVENT_LENGTH));
        check_seconds(ends)?;
        Entrance::check_end(starts, ends, view.now).map_err(Error::SaleRule)?;
        self.shared_tickets_warning(&view.keys).await.into_iter().for_each(Warning::log);
        self.send(&[keys.open(ends)]).await
    }

    /// Moves the end of an event that runs longer or is postponed.
    pub async fn extend_entrance(&self, entrance: &EntranceKeys, ends: UnixTimestamp) -> Result<Outcome> {
        check_seconds(ends)?;
        self.send_as_organiser(entrance, &[entrance.extend(ends)]).await
    }

    /// Lets `key` admit, and sends it `lamports` for its fees, such as [`defaults::DOOR_FEES`].
    pub async fn appoint_door(
        &self,
        entrance: &EntranceKeys,
        key: Pubkey,
        name: &str,
        lamports: u64,
    ) -> Result<Outcome> {
        check_name(name, MAX_DOOR_NAME_BYTES.into()).map_err(|bad| match bad {
            BadName::Blank if !name.is_empty() => Error::BlankName,
            _ => Error::SaleRule(BoxOfficeError::InvalidDoorName),
        })?;
        let funding = transfer(&entrance.organiser, &key, lamports);
        self.send_as_organiser(entrance, &[entrance.appoint_door(key, name), funding]).await
    }

    /// Stops a door for good. What the door has yet to send can then be recorded only by [`Self::record_handover`].
    pub async fn revoke_door(&self, entrance: &EntranceKeys, key: &Pubkey) -> Result<Outcome> {
        self.door(entrance, key).await?;
        self.send_as_organiser(entrance, &[entrance.revoke_door(key)]).await
    }

    /// Sends a door that is in service more for its fees.
    pub async fn fund_door(&self, entrance: &EntranceKeys, key: &Pubkey, lamports: u64) -> Result<Outcome> {
        if self.door(entrance, key).await?.account.revoked {
            return Err(Error::SaleRule(BoxOfficeError::DoorRevoked));
        }
        self.send(&[transfer(&self.owner()?, key, lamports)]).await
    }

    /// Undoes admissions, so that those seats can be admitted again. A pass that has changed since the plan was made
    /// refuses its transaction. After an error, plan again: what was restored stays so.
    pub async fn restore(&self, entrance: &EntranceKeys, plan: &Restoration) -> Result<Vec<Receipt>> {
        self.check_organiser(entrance)?;
        let instruction =
            |it: &RestoreStep| entrance.restore_seats(&it.door_key, it.pass, it.seats, it.revision);
        self.send_in_batches(&Vec::from_iter(plan.steps.iter().map(instruction))).await
    }

    /// Closes every pass and door of an event that is over, and then its entrance. Each rent goes to whoever paid
    /// it. Open to anyone; after an error, call it again.
    pub async fn close_entrance(&self, entrance: &ListedEntrance) -> Result<Vec<Receipt>> {
        let keys = &entrance.keys;
        if !entrance.account.is_over(self.connection.clock().await?.unix_timestamp) {
            return Err(Error::SaleRule(BoxOfficeError::EventNotOver));
        }
        let (passes, doors) = futures::try_join!(self.passes(&keys.entrance), self.doors(&keys.entrance))?;
        let passes: Vec<_> = passes.iter().map(|it| keys.close_pass(it.address, it.account.payer)).collect();
        let doors: Vec<_> = doors.iter().map(|it| keys.close_door(&it.account.key)).collect();
        let mut receipts = self.send_in_batches(&passes).await?;
        receipts.extend(self.send_in_batches(&doors).await?);
        let Outcome { signature, slot, .. } = self.send(&[keys.close()]).await?;
        receipts.push(Receipt { signature, slot });
        Ok(receipts)
    }

    async fn send_as_organiser(
        &self,
        entrance: &EntranceKeys,
        instructions: &[Instruction],
    ) -> Result<Outcome> {
        self.check_organiser(entrance)?;
        self.send(instructions).await
    }

    /// Sends instructions about passes or doors in as few transactions as they fit.
    pub(super) async fn send_in_batches(&self, instructions: &[Instruction]) -> Result<Vec<Receipt>> {
        let transactions: Vec<_> = instructions.chunks(PASSES_IN_A_TRANSACTION).collect();
        let mut receipts = Vec::new();
        for batch in transactions.chunks(TRANSACTIONS_AT_ONCE) {
            let sent = self.connection.send_batch(batch, &[self.wallet()?]).await;
            receipts.extend(sent.map_err(|error| self.explain(error, batch[0]))?);
        }
        Ok(receipts)
    }

    pub(super) fn check_organiser(&self, entrance: &EntranceKeys) -> Result<()> {
        let is_organiser = self.owner()? == entrance.organiser;
        if is_organiser { Ok(()) } else { Err(Error::SaleRule(BoxOfficeError::WrongOrganiser)) }
    }
}
