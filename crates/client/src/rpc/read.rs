use std::sync::atomic::Ordering;

use serde_json::{Value, json};
use solana_rpc_client_api::{
    config::{
        RpcAccountInfoConfig, RpcContextConfig, RpcProgramAccountsConfig, RpcTokenAccountsFilter,
        UiAccountEncoding,
    },
    filter::{Memcmp, RpcFilterType},
    request::{MAX_MULTIPLE_ACCOUNTS, RpcRequest, TokenAccountsFilter},
    response::{OptionalContext, RpcKeyedAccount, UiAccount, UiAccountData},
};
use solana_sdk::{account::Account, clock::Clock, pubkey::Pubkey, sysvar};

use super::{Connection, Lane, fault::Fault};
use crate::{Error, Result, soundness::is_time};

/// In lamports, and a hundred times what an empty account has ever needed. Sums of rents so stay far from overflow.
const MOST_RENT_FOR_A_BYTE: u64 = 100_000_000;

impl Connection {
    /// Never older than anything that this connection has written or read. Up to 100 accounts come from one slot,
    /// unless the node allows fewer in a call.
    pub async fn accounts(&self, addresses: &[Pubkey]) -> Result<Vec<Option<Account>>> {
        let mut accounts = Vec::with_capacity(addresses.len());
        while accounts.len() < addresses.len() {
            let rest = &addresses[accounts.len()..];
            let fetched = self.accounts_at_once(&rest[..self.batch_size(rest.len())]).await?;
            accounts.extend(fetched.into_iter().flatten());
        }
        Ok(accounts)
    }

    /// All from one slot, or `None` if the node will not give so many in one call.
    pub(crate) async fn accounts_at_once(
        &self,
        addresses: &[Pubkey],
    ) -> Result<Option<Vec<Option<Account>>>> {
        let (count, too_many) = (addresses.len(), &self.shared.too_many_accounts);
        if count >= too_many.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let request =
            |context| self.rpc().get_multiple_ui_accounts_with_config(addresses, account_config(context));
        let fetched = match self.read(request).await {
            Err(Error::Rpc(error)) if count > 1 && Fault::of(&error) == Fault::TooLarge => {
                too_many.fetch_min(count, Ordering::Relaxed);
                return Ok(None);
            }
            fetched => self.value_of(fetched?),
        };
        if fetched.len() != count {
            return Err(Error::BadResponse(format!("{} accounts for {count}", fetched.len())));
        }
        fetched.into_iter().map(|account| account.map(decode).transpose()).collect::<Result<_>>().map(Some)
    }

    /// All that are wanted if the node has not refused so many, and otherwise half of what it has refused.
    fn batch_size(&self, wanted: usize) -> usize {
        match self.shared.too_many_accounts.load(Ordering::Relaxed) {
            too_many if wanted < too_many => wanted,
            too_many if too_many > MAX_MULTIPLE_ACCOUNTS => MAX_MULTIPLE_ACCOUNTS,
            too_many => too_many / 2,
        }
    }

    /// As [`Self::accounts`], where a missing one would be reported as such: a server that lags is not believed.
    pub async fn expected_accounts(&self, addresses: &[Pubkey]) -> Result<Vec<Option<Account>>> {
        let accounts = self.accounts(addresses).await?;
        if accounts.iter().all(Option::is_some) {
            return Ok(accounts);
        }
        self.catch_up().await;
        self.accounts(addresses).await
    }

    /// For small accounts that many tasks watch. A paced connection reads them together, about once a second and
    /// ahead of other requests. They need not come from one slot.
    pub async fn poll_accounts(&self, addresses: &[Pubkey]) -> Result<Vec<Option<Account>>> {
        let urgent = &self.in_lane(Lane::Urgent);
        let fetch = |addresses: Vec<Pubkey>| async move { urgent.accounts(&addresses).await };
        self.shared.account_polls.ask(addresses, self.poll_gap(), fetch).await
    }

    pub async fn account(&self, address: &Pubkey) -> Result<Option<Account>> {
        Ok(self.accounts(&[*address]).await?.pop().flatten())
    }

    /// The program's accounts that hold each of the given byte strings at its offset.
    pub async fn program_accounts(
        &self,
        program: &Pubkey,
        patterns: &[(usize, &[u8])],
    ) -> Result<Vec<(Pubkey, Account)>> {
        let filter = |(offset, bytes): &(usize, &[u8])| {
            RpcFilterType::Memcmp(Memcmp::new_base58_encoded(*offset, bytes))
        };
        let config = |context| RpcProgramAccountsConfig {
            filters: Some(patterns.iter().map(filter).collect()),
            account_config: account_config(context),
            with_context: Some(true),
            ..Default::default()
        };
        self.listing(RpcRequest::GetProgramAccounts, |context| json!([program.to_string(), config(context)]))
            .await
    }

    /// The token accounts that `owner` has of one mint, or of one token program.
    pub async fn token_accounts(
        &self,
        owner: &Pubkey,
        filter: TokenAccountsFilter,
    ) -> Result<Vec<(Pubkey, Account)>> {
        let filter = match filter {
            TokenAccountsFilter::Mint(mint) => RpcTokenAccountsFilter::Mint(mint.to_string()),
            TokenAccountsFilter::ProgramId(program) => RpcTokenAccountsFilter::ProgramId(program.to_string()),
        };
        let params = |context| json!([owner.to_string(), filter, account_config(context)]);
        self.listing(RpcRequest::GetTokenAccountsByOwner, params).await
    }

    async fn listing(
        &self,
        request: RpcRequest,
        params: impl Fn(RpcContextConfig) -> Value,
    ) -> Result<Vec<(Pubkey, Account)>> {
        let listed: Vec<RpcKeyedAccount> =
            match self.read(|context| self.rpc().send(request, params(context))).await? {
                OptionalContext::Context(response) => self.value_of(response),
                OptionalContext::NoContext(listed) => listed,
            };
        let address = |text: &str| text.parse().map_err(|_| Error::BadResponse("a bad address".to_owned()));
        listed.into_iter().map(|entry| Ok((address(&entry.pubkey)?, decode(entry.account)?))).collect()
    }

    /// In lamports.
    pub async fn balance(&self, address: &Pubkey) -> Result<u64> {
        Ok(self.account(address).await?.map_or(0, |account| account.lamports))
    }

    /// The lamports that an account of this size must hold.
    pub async fn rent(&self, bytes: usize) -> Result<u64> {
        let rent = self.retry(|| self.rpc().get_minimum_balance_for_rent_exemption(bytes)).await?;
        if rent / (bytes as u64).saturating_add(1) > MOST_RENT_FOR_A_BYTE {
            return Err(Error::BadResponse(format!("a rent of {rent} lamports for {bytes} bytes")));
        }
        Ok(rent)
    }

    /// The chain's clock, which alone decides every deadline. It can be far from this machine's.
    pub async fn clock(&self) -> Result<Clock> {
        Self::read_clock(self.account(&sysvar::clock::ID).await?)
    }

    /// Decodes the Clock sysvar, for a caller that fetched it with other accounts.
    pub fn read_clock(account: Option<Account>) -> Result<Clock> {
        account
            .and_then(|account| bincode::deserialize(&account.data).ok())
            .filter(|clock: &Clock| clock.unix_timestamp != 0 && is_time(clock.unix_timestamp))
            .ok_or_else(|| {
                Error::BadResponse(format!("account {} is not the Clock sysvar", sysvar::clock::ID))
            })
    }
}

fn account_config(
    RpcContextConfig { commitment, min_context_slot }: RpcContextConfig,
) -> RpcAccountInfoConfig {
    RpcAccountInfoConfig {
        encoding: Some(UiAccountEncoding::Base64),
        commitment,
        min_context_slot,
        data_slice: None,
    }
}

fn decode(account: UiAccount) -> Result<Account> {
    let unreadable = || Error::BadResponse("an account is not in base64".to_owned());
    // Base58 takes quadratic time, and a compressed account can be any size.
    if !matches!(account.data, UiAccountData::Binary(_, UiAccountEncoding::Base64)) {
        return Err(unreadable());
    }
    Ok(Account {
        lamports: account.lamports,
        data: account.data.decode().ok_or_else(unreadable)?,
        owner: account.owner.parse().map_err(|_| unreadable())?,
        executable: account.executable,
        rent_epoch: account.rent_epoch,
    })
}
