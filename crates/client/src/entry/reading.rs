//! Finding entrances, passes and doors.

use solana_sdk::{account::Account, pubkey::Pubkey};

use super::{
    Door, Entrance, EntranceKeys, ListedDoor, ListedEntrance, ListedPass, Pass, decode_door, decode_entrance,
    decode_pass,
};
use crate::{Client, Error, Result, box_office_account::BoxOfficeAccount};

/// After the discriminator and the version, each account has two addresses: a pass its entrance and holder, a door
/// its entrance and key, and an entrance its market and organiser.
const FIRST_ADDRESS: usize = 8 + 1;
const SECOND_ADDRESS: usize = FIRST_ADDRESS + 32;
const ENTRANCE_MINT: usize = SECOND_ADDRESS + 32;

impl Client {
    /// The entrance at this address. It outlasts its market, by whose address [`Self::entrance_of`] still finds it.
    pub async fn entrance(&self, address: &Pubkey) -> Result<ListedEntrance> {
        let account = self.expected_at_box_office(address).await?;
        self.listed_entrance(*address, &account.ok_or(Error::NoEntrance(*address))?)
    }

    pub async fn entrance_of(&self, market: &Pubkey) -> Result<ListedEntrance> {
        self.entrance(&EntranceKeys::address(&self.box_office, market)).await
    }

    /// Every entrance, or one organiser's, the soonest start first.
    pub async fn entrances(&self, organiser: Option<&Pubkey>) -> Result<Vec<ListedEntrance>> {
        self.search_entrances(organiser.map(|it| (SECOND_ADDRESS, it.as_ref()))).await
    }

    /// Every entrance that takes these tickets.
    pub(super) async fn entrances_on(&self, token_mint: &Pubkey) -> Result<Vec<ListedEntrance>> {
        self.search_entrances(Some((ENTRANCE_MINT, token_mint.as_ref()))).await
    }

    async fn search_entrances(&self, also: Option<(usize, &[u8])>) -> Result<Vec<ListedEntrance>> {
        let found = self.search_box_office::<Entrance>(also).await?;
        let listed = found.iter().map(|(address, account)| self.listed_entrance(*address, account));
        let mut entrances = listed.collect::<Result<Vec<_>>>()?;
        entrances.sort_by_key(|it| (it.account.starts, it.keys.entrance));
        Ok(entrances)
    }

    pub async fn pass(&self, entrance: &EntranceKeys, holder: &Pubkey) -> Result<Option<ListedPass>> {
        let address = entrance.pass(holder);
        self.expected_at_box_office(&address).await?.map(|account| listed_pass(address, &account)).transpose()
    }

    /// An event's passes, the oldest first.
    pub async fn passes(&self, entrance: &Pubkey) -> Result<Vec<ListedPass>> {
        self.search_passes(FIRST_ADDRESS, entrance.as_ref()).await
    }

    /// One holder's passes for all events, the oldest first.
    pub async fn passes_of(&self, holder: &Pubkey) -> Result<Vec<ListedPass>> {
        self.search_passes(SECOND_ADDRESS, holder.as_ref()).await
    }

    /// An event's passes whose holders' addresses begin with these bytes.
    pub(super) async fn passes_named(&self, entrance: &Pubkey, holder: &[u8]) -> Result<Vec<ListedPass>> {
        self.search_passes(FIRST_ADDRESS, &[entrance.as_ref(), holder].concat()).await
    }

    pub async fn door(&self, entrance: &EntranceKeys, key: &Pubkey) -> Result<ListedDoor> {
        let address = entrance.door(key);
        listed_door(address, &self.expected_at_box_office(&address).await?.ok_or(Error::NoDoor(*key))?)
    }

    /// An event's doors in the order of their appointment, with the revoked ones.
    pub async fn doors(&self, entrance: &Pubkey) -> Result<Vec<ListedDoor>> {
        let found = self.search_box_office::<Door>(Some((FIRST_ADDRESS, entrance.as_ref()))).await?;
        let mut doors =
            found.iter().map(|(address, it)| listed_door(*address, it)).collect::<Result<Vec<_>>>()?;
        doors.sort_by_key(|door| door.account.number);
        Ok(doors)
    }

    async fn search_passes(&self, offset: usize, bytes: &[u8]) -> Result<Vec<ListedPass>> {
        let found = self.search_box_office::<Pass>(Some((offset, bytes))).await?;
        let mut passes =
            found.iter().map(|(address, it)| listed_pass(*address, it)).collect::<Result<Vec<_>>>()?;
        passes.sort_by_key(|pass| (pass.account.issued, pass.address));
        Ok(passes)
    }

    async fn search_box_office<T: BoxOfficeAccount>(
        &self,
        also: Option<(usize, &[u8])>,
    ) -> Result<Vec<(Pubkey, Account)>> {
        self.accounts_in_format::<T>(&self.box_office, T::FORMAT_VERSION, also).await
    }

    async fn expected_at_box_office(&self, address: &Pubkey) -> Result<Option<Account>> {
        // Someone else may have written it a moment ago, which a server that lags would not show.
        self.connection.catch_up().await;
        Ok(self.connection.account(address).await?.filter(|account| account.owner == self.box_office))
    }

    fn listed_entrance(&self, address: Pubkey, account: &Account) -> Result<ListedEntrance> {
        let account = decode_entrance(&account.data).map_err(|error| error.at(address))?;
        Ok(ListedEntrance { keys: EntranceKeys::of(self.box_office, address, &account), account })
    }
}

fn listed_pass(address: Pubkey, account: &Account) -> Result<ListedPass> {
    Ok(ListedPass::new(address, decode_pass(&account.data).map_err(|error| error.at(address))?))
}

fn listed_door(address: Pubkey, account: &Account) -> Result<ListedDoor> {
    Ok(ListedDoor { address, account: decode_door(&account.data).map_err(|error| error.at(address))? })
}
