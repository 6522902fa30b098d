use solana_rpc_client_api::{
    config::{CommitmentConfig, RpcAccountInfoConfig, RpcProgramAccountsConfig, UiAccountEncoding},
    filter::{Memcmp, RpcFilterType},
    request::MAX_MULTIPLE_ACCOUNTS,
    response::UiAccount,
};
use solana_sdk::{account::Account, clock::Clock, pubkey::Pubkey, sysvar};

use super::Connection;
use crate::{Error, Result};

impl Connection {
    /// Up to 100 accounts come from one slot, which is never older than this connection's last transaction.
    pub async fn accounts(&self, addresses: &[Pubkey]) -> Result<Vec<Option<Account>>> {
        let mut accounts = Vec::with_capacity(addresses.len());
        for chunk in addresses.chunks(MAX_MULTIPLE_ACCOUNTS) {
            let request = || self.rpc().get_multiple_ui_accounts_with_config(chunk, self.account_config());
            let fetched = self.retry(request).await?.value;
            if fetched.len() != chunk.len() {
                return Err(Error::BadResponse(format!("{} accounts for {}", fetched.len(), chunk.len())));
            }
            for account in fetched {
                accounts.push(account.map(decode).transpose()?);
            }
        }
        Ok(accounts)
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
        let config = RpcProgramAccountsConfig {
            filters: Some(patterns.iter().map(filter).collect()),
            account_config: self.account_config(),
            ..Default::default()
        };
        let fetched =
            self.retry(|| self.rpc().get_program_ui_accounts_with_config(program, config.clone())).await?;
        fetched.into_iter().map(|(address, account)| Ok((address, decode(account)?))).collect()
    }

    /// In lamports.
    pub async fn balance(&self, address: &Pubkey) -> Result<u64> {
        Ok(self.account(address).await?.map_or(0, |account| account.lamports))
    }

    /// The lamports that an account of this size must hold.
    pub async fn rent(&self, bytes: usize) -> Result<u64> {
        self.retry(|| self.rpc().get_minimum_balance_for_rent_exemption(bytes)).await
    }

    /// The chain's clock, which alone decides every deadline. It can be far from this machine's.
    pub async fn clock(&self) -> Result<Clock> {
        Self::read_clock(self.account(&sysvar::clock::ID).await?)
    }

    pub(crate) fn read_clock(account: Option<Account>) -> Result<Clock> {
        account
            .and_then(|account| bincode::deserialize(&account.data).ok())
            .ok_or_else(|| Error::BadResponse("no Clock sysvar".to_owned()))
    }

    fn account_config(&self) -> RpcAccountInfoConfig {
        RpcAccountInfoConfig {
            encoding: Some(UiAccountEncoding::Base64),
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: self.min_context_slot(),
            data_slice: None,
        }
    }
}

fn decode(account: UiAccount) -> Result<Account> {
    let unreadable = || Error::BadResponse("an account is not in base64".to_owned());
    Ok(Account {
        lamports: account.lamports,
        data: account.data.decode().ok_or_else(unreadable)?,
        owner: account.owner.parse().map_err(|_| unreadable())?,
        executable: account.executable,
        rent_epoch: account.rent_epoch,
    })
}
