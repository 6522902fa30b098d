//! Which events take a mint's tickets. A copy of an event, or a second one, makes a ticket worth less than it looks.

use solana_sdk::pubkey::Pubkey;

use super::{EntranceKeys, ListedEntrance};
use crate::{Client, Error, Result, Warning, exchange::MarketKeys, token::issuer_of};

impl Client {
    /// The warning for making an event on this market, if another market's event takes the same tickets.
    pub async fn shared_tickets_warning(&self, market: &MarketKeys) -> Option<Warning> {
        self.warn_of_rival(&market.token_mint.address, |other| other.keys.market != market.market).await
    }

    /// Checks an event before tickets are burned for it. Anyone can make an event of anyone's tickets, so one is
    /// refused if the tickets' issuer has their own, and brings a warning unless it is the issuer's only one.
    pub async fn vet_entrance(&self, entrance: &EntranceKeys) -> Result<Option<Warning>> {
        let mint = &entrance.token_mint.address;
        let issuer = self.connection.account(mint).await?.as_ref().and_then(issuer_of);
        let is_issuers = |other: &ListedEntrance| Some(other.keys.organiser) == issuer;
        if issuer == Some(entrance.organiser) {
            return Ok(self.warn_of_rival(mint, |other| is_issuers(other) && other.keys != *entrance).await);
        }
        let events = if issuer.is_some() { self.entrances_on(mint).await? } else { Vec::new() };
        match events.into_iter().find(is_issuers) {
            Some(genuine) => Err(Error::CopiedEvent { genuine: genuine.keys.market }),
            None => Ok(Some(Warning::NotIssuersEvent)),
        }
    }

    /// Warns if a rival event that is not over takes this mint. A node that will not list accounts costs the warning,
    /// and does not stop the action.
    async fn warn_of_rival(
        &self,
        mint: &Pubkey,
        is_rival: impl Fn(&ListedEntrance) -> bool,
    ) -> Option<Warning> {
        let read = futures::try_join!(self.entrances_on(mint), self.connection.clock());
        let (events, clock) =
            read.inspect_err(|error| log::warn!("cannot look for other events on {mint}: {error}")).ok()?;
        let mut live = events.iter().filter(|event| !event.account.is_over(clock.unix_timestamp));
        live.any(is_rival).then_some(Warning::TicketsShared)
    }
}
