//! What a deployment would change and cost, worked out before anything is sent.

use std::fmt;

use anyhow::{Result, ensure};
use lastcall_client::{Decimal, cost::LAMPORTS_PER_SIGNATURE, rpc::FeeQuote};
use solana_loader_v3_interface::{
    instruction::MINIMUM_EXTEND_PROGRAM_BYTES, state::UpgradeableLoaderState as LoaderState,
};
use solana_sdk::signature::Signer;

use super::{Deployment, Installed, buffer};

/// Above the compute limit of any of the loader's transactions.
const COMPUTE_PER_TRANSACTION: u64 = 10_000;
/// Closing an old buffer, creating the new one, extending, and going live with two signatures.
const SIGNATURES_BESIDE_WRITES: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The chain holds these bytes already.
    None,
    Deploy,
    Upgrade {
        extra_bytes: u32,
    },
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub change: Change,
    /// Stays in the program's accounts.
    pub rent: Sol,
    /// Held by the upload, and returned when the upgrade goes live.
    pub deposit: Sol,
    pub fees: Sol,
    /// Left in an interrupted upload. It counts towards the rent and the deposit.
    pub already_paid: Sol,
    pub bytes_to_upload: usize,
    /// What the wallet must hold now, its own rent included.
    pub required: Sol,
}

impl Change {
    /// The bytes of accounts that the rent pays for.
    pub fn rented_bytes(self, program_bytes: usize) -> usize {
        match self {
            Self::None => 0,
            Self::Deploy => LoaderState::size_of_programdata(program_bytes) + LoaderState::size_of_program(),
            Self::Upgrade { extra_bytes } => extra_bytes as usize,
        }
    }
}

impl Plan {
    /// The part of [`Self::fees`] that pays for priority.
    pub fn priority_fees(&self) -> Sol {
        Sol(self.fees.0 - signatures(self.bytes_to_upload) * LAMPORTS_PER_SIGNATURE)
    }
}

fn signatures(bytes_to_upload: usize) -> u64 {
    bytes_to_upload.div_ceil(buffer::BYTES_PER_WRITE) as u64 + SIGNATURES_BESIDE_WRITES
}

/// The most that one of the loader's transactions pays for priority.
pub fn priority_per_transaction(quote: FeeQuote) -> Sol {
    let lamports = (u128::from(quote.price) * u128::from(COMPUTE_PER_TRANSACTION)).div_ceil(1_000_000);
    Sol(lamports.min(quote.max_lamports.into()) as u64)
}

impl Deployment<'_> {
    pub async fn plan(&self) -> Result<Plan> {
        let connection = self.connection;
        // An older answer would lack the last writes of an interrupted run.
        connection.catch_up().await;
        let upload_rent = connection.rent(LoaderState::size_of_programdata(self.bytes.len())).await?;
        let (change, rent, deposit) = match Installed::fetch(connection, &self.address).await? {
            None => {
                let address = self.address;
                ensure!(
                    self.program_key.is_some(),
                    "nothing is deployed at {address}, and a first deployment needs its key"
                );
                (Change::Deploy, upload_rent + connection.rent(LoaderState::size_of_program()).await?, 0)
            }
            Some(installed) if installed.holds(self.bytes) => (Change::None, 0, 0),
            Some(installed) => {
                installed.check_authority(&self.wallet.pubkey())?;
                let extra_bytes = match self.bytes.len().saturating_sub(installed.bytes.len()) {
                    0 => 0,
                    lacking => u32::try_from(lacking)?.max(MINIMUM_EXTEND_PROGRAM_BYTES),
                };
                let size = LoaderState::size_of_programdata(installed.bytes.len() + extra_bytes as usize);
                let rent = connection.rent(size).await?.saturating_sub(installed.lamports);
                (Change::Upgrade { extra_bytes }, rent, upload_rent)
            }
        };

        let left_over = self.buffer().fetch().await?;
        let already_paid = left_over.as_ref().map_or(0, |account| account.lamports);
        let reusable = left_over.filter(|account| buffer::suits(account, self.bytes));
        let writes =
            if change == Change::None { Vec::new() } else { buffer::lacking(reusable.as_ref(), self.bytes) };
        let bytes_to_upload = writes.iter().map(|(_, bytes)| bytes.len()).sum();
        let priority = priority_per_transaction(self.buffer().quote_priority_fee().await);
        let fees = signatures(bytes_to_upload).saturating_mul(LAMPORTS_PER_SIGNATURE + priority.0);
        Ok(Plan {
            change,
            rent: Sol(rent),
            deposit: Sol(deposit),
            fees: Sol(fees),
            already_paid: Sol(already_paid),
            bytes_to_upload,
            required: Sol(fees
                .saturating_add((rent + deposit).saturating_sub(already_paid) + connection.rent(0).await?)),
        })
    }
}

/// Lamports, shown as SOL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sol(pub u64);

impl fmt::Display for Sol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} SOL", Decimal::sol(self.0))
    }
}
