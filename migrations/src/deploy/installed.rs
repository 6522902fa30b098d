use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use lastcall_client::Connection;
use solana_loader_v3_interface::{
    get_program_data_address, instruction as loader, state::UpgradeableLoaderState as LoaderState,
};
use solana_sdk::{
    clock::Slot,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};

use super::LOADER;

/// A program as the chain holds it.
pub struct Installed {
    pub address: Pubkey,
    /// Who can upgrade it. `None` is for ever.
    pub authority: Option<Pubkey>,
    pub changed_at: Slot,
    pub lamports: u64,
    /// The program, and zeros up to the room reserved for it.
    pub bytes: Vec<u8>,
}

impl Installed {
    /// `None` if the address is still free.
    pub async fn fetch(connection: &Connection, address: &Pubkey) -> Result<Option<Self>> {
        let data_address = get_program_data_address(address);
        let mut accounts = connection.expected_accounts(&[*address, data_address]).await?;
        let (data, program) = (accounts.pop().flatten(), accounts.pop().flatten());
        let Some(program) = program.filter(|account| !account.data.is_empty()) else {
            return Ok(None);
        };
        ensure!(program.owner == LOADER && program.executable, "{address} is not an upgradeable program");
        let data =
            data.with_context(|| format!("the program at {address} was closed; an address is used once"))?;
        let (Ok(LoaderState::ProgramData { slot, upgrade_authority_address }), Some(bytes)) =
            (bincode::deserialize(&data.data), data.data.get(LoaderState::size_of_programdata_metadata()..))
        else {
            bail!(
                "account {data_address} does not hold the program at {address}, or the RPC node's copy of it is damaged"
            );
        };
        Ok(Some(Self {
            address: *address,
            authority: upgrade_authority_address,
            changed_at: slot,
            lamports: data.lamports,
            bytes: bytes.to_vec(),
        }))
    }

    pub async fn expect(connection: &Connection, address: &Pubkey) -> Result<Self> {
        Self::fetch(connection, address)
            .await?
            .with_context(|| format!("no program is deployed at {address}"))
    }

    pub fn holds(&self, program: &[u8]) -> bool {
        self.bytes.strip_prefix(program).is_some_and(|padding| padding.iter().all(|byte| *byte == 0))
    }

    pub fn check_authority(&self, wallet: &Pubkey) -> Result<()> {
        let address = self.address;
        match self.authority {
            None => bail!("the upgrade authority of {address} was given up: it can never change again"),
            Some(authority) if authority != *wallet => {
                bail!("the upgrade authority of {address} is {authority}, not {wallet}")
            }
            Some(_) => Ok(()),
        }
    }

    /// Hands the power to upgrade to `successor`, or to nobody.
    pub async fn set_authority(
        &self,
        connection: &Connection,
        authority: &Keypair,
        successor: Option<&Pubkey>,
    ) -> Result<()> {
        let instruction = loader::set_upgrade_authority(&self.address, &authority.pubkey(), successor);
        connection.send(&[instruction], &[authority]).await?;
        Ok(())
    }

    /// A program can be called from the slot after its last change.
    pub(super) async fn wait_until_live(&self, connection: &Connection) -> Result<()> {
        let (started, settings) = (Instant::now(), connection.settings());
        while connection.clock().await?.slot <= self.changed_at {
            ensure!(started.elapsed() < settings.patience, "the cluster has stopped making blocks");
            tokio::time::sleep(settings.poll_interval).await;
        }
        Ok(())
    }
}
