//! Deploys and upgrades with the upgradeable loader. Every step starts from what the chain holds,
//! so a run that was cut short anywhere is finished by running it again.

mod buffer;
mod installed;
mod plan;

use anyhow::{Context, Result, ensure};
pub use buffer::Buffer;
pub use installed::Installed;
use lastcall_client::{Connection, Error};
pub use plan::{Change, Plan, Sol, priority_per_transaction};
use solana_loader_v3_interface::{instruction as loader, state::UpgradeableLoaderState as LoaderState};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use solana_system_interface::instruction as system;

pub const LOADER: Pubkey = Pubkey::from_str_const("BPFLoaderUpgradeab1e11111111111111111111111");

pub struct Deployment<'a> {
    pub connection: &'a Connection,
    /// Pays, and is the upgrade authority.
    pub wallet: &'a Keypair,
    pub address: Pubkey,
    /// The key of `address`. Only the first deployment needs it.
    pub program_key: Option<&'a Keypair>,
    pub bytes: &'a [u8],
}

impl Deployment<'_> {
    /// Carries out a plan, and returns once the chain holds exactly these bytes and can run them.
    pub async fn execute(&self, plan: &Plan) -> Result<()> {
        let buffer = self.buffer();
        // The last transaction of an interrupted run may have landed since the plan was made.
        let installed = Installed::fetch(self.connection, &self.address).await?;
        let is_done = installed.is_some_and(|installed| installed.holds(self.bytes));
        match if is_done { Change::None } else { plan.change } {
            Change::None => {
                buffer.close().await?;
            }
            Change::Deploy => {
                buffer.fill(self.bytes).await?;
                self.deploy().await?;
            }
            Change::Upgrade { extra_bytes } => {
                buffer.fill(self.bytes).await?;
                self.upgrade(extra_bytes).await?;
            }
        }
        let installed = self.installed().await.context("the program was deployed, but cannot be checked")?;
        ensure!(installed.holds(self.bytes), "the bytes on chain differ from the file: deploy again");
        installed.wait_until_live(self.connection).await
    }

    fn buffer(&self) -> Buffer<'_> {
        Buffer::new(self.connection, self.wallet, &self.address)
    }

    async fn installed(&self) -> Result<Installed> {
        Installed::expect(self.connection, &self.address).await
    }

    async fn deploy(&self) -> Result<()> {
        let program_key = self.program_key.context("a first deployment needs the program's key")?;
        let (wallet, size) = (self.wallet.pubkey(), LoaderState::size_of_program());
        let lacking =
            self.connection.rent(size).await?.saturating_sub(self.connection.balance(&self.address).await?);
        let buffer = self.buffer().address;
        let mut instructions = loader::deploy_with_max_program_len(
            &wallet,
            &self.address,
            &buffer,
            &wallet,
            lacking,
            self.bytes.len(),
        )?;
        // `create_account`, which comes first, fails on an address that someone has sent lamports to.
        let create = [
            system::transfer(&wallet, &self.address, lacking),
            system::allocate(&self.address, size as u64),
            system::assign(&self.address, &LOADER),
        ];
        instructions.splice(..1, create);
        self.connection
            .send(&instructions, &[self.wallet, program_key])
            .await
            .map_err(with_loaders_reason)?;
        Ok(())
    }

    async fn upgrade(&self, extra_bytes: u32) -> Result<()> {
        let wallet = self.wallet.pubkey();
        let extend =
            (extra_bytes > 0).then(|| loader::extend_program(&self.address, Some(&wallet), extra_bytes));
        let upgrade = loader::upgrade(&self.address, &self.buffer().address, &wallet, &wallet);
        for instruction in extend.into_iter().chain([upgrade]) {
            // The loader changes a program at most once in a slot.
            self.installed().await?.wait_until_live(self.connection).await?;
            self.connection.send(&[instruction], &[self.wallet]).await.map_err(with_loaders_reason)?;
        }
        Ok(())
    }
}

/// The loader has one error for every fault in a program. Only its log says which.
fn with_loaders_reason(error: Error) -> anyhow::Error {
    let Error::Refused(refusal) = &error else { return error.into() };
    match refusal.logs.iter().rfind(|line| !line.starts_with("Program ")).cloned() {
        Some(reason) => anyhow::Error::new(error).context(format!("the loader says {reason:?}")),
        None => error.into(),
    }
}
