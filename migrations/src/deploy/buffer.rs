use std::io::IsTerminal;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use lastcall_client::{Connection, rpc::FeeQuote};
use solana_loader_v3_interface::{
    instruction::{self as loader, UpgradeableLoaderInstruction},
    state::UpgradeableLoaderState as LoaderState,
};
use solana_sdk::{
    account::Account,
    instruction::{AccountMeta, Instruction},
    pubkey::{MAX_SEED_LEN, Pubkey},
    signature::{Keypair, Signer},
};
use solana_system_interface::instruction as system;

use super::LOADER;

/// As much as fits in a transaction beside the compute budget.
pub(super) const BYTES_PER_WRITE: usize = 950;
const WRITES_AT_ONCE: usize = 96;

/// The account that a program is uploaded to before it goes live.
///
/// Its address follows from the wallet's and the program's. There is no key to lose,
/// so the next run always finds an interrupted upload and its rent.
pub struct Buffer<'a> {
    pub address: Pubkey,
    seed: String,
    connection: &'a Connection,
    wallet: &'a Keypair,
}

impl<'a> Buffer<'a> {
    pub fn new(connection: &'a Connection, wallet: &'a Keypair, program: &Pubkey) -> Self {
        let seed = program.to_string()[..MAX_SEED_LEN].to_owned();
        let address =
            Pubkey::create_with_seed(&wallet.pubkey(), &seed, &LOADER).expect("the seed is short enough");
        Self { address, seed, connection, wallet }
    }

    /// `None` unless an upload has begun.
    pub async fn fetch(&self) -> Result<Option<Account>> {
        let account = self.connection.expected_accounts(&[self.address]).await?.pop().flatten();
        Ok(account.filter(|account| account.owner == LOADER))
    }

    pub async fn quote_priority_fee(&self) -> FeeQuote {
        self.connection.quote_priority_fee(&[self.wallet.pubkey(), self.address]).await
    }

    /// Returns the buffer's rent to the wallet, and says how many lamports that was.
    pub async fn close(&self) -> Result<u64> {
        let Some(account) = self.fetch().await? else { return Ok(0) };
        let wallet = self.wallet.pubkey();
        self.connection.send(&[loader::close(&self.address, &wallet, &wallet)], &[self.wallet]).await?;
        Ok(account.lamports)
    }

    /// Uploads what the buffer lacks, and reads it back.
    pub(super) async fn fill(&self, program: &[u8]) -> Result<()> {
        let mut account = self.fetch().await?;
        if !account.as_ref().is_some_and(|account| suits(account, program)) {
            self.close().await?;
            self.create(program.len()).await?;
            account = None;
        }
        let wallet = self.wallet.pubkey();
        let write = |(offset, bytes): (usize, &[u8])| {
            [loader::write(&self.address, &wallet, offset as u32, bytes.to_vec())]
        };
        let writes: Vec<[Instruction; 1]> =
            lacking(account.as_ref(), program).into_iter().map(write).collect();

        let progress = Progress::new(program.len());
        let mut left = writes.len();
        progress.show(left);
        for group in writes.chunks(WRITES_AT_ONCE) {
            let batch: Vec<&[Instruction]> = group.iter().map(|write| &write[..]).collect();
            self.connection.send_batch(&batch, &[self.wallet]).await?;
            left -= group.len();
            progress.show(left);
        }
        progress.bar.finish_and_clear();

        let uploaded = self.fetch().await?;
        ensure!(
            uploaded.is_some_and(|account| contents(&account) == program),
            "the upload differs from the file"
        );
        Ok(())
    }

    /// Holds the deployed program's rent, which a first deployment moves over.
    async fn create(&self, program_bytes: usize) -> Result<()> {
        let wallet = self.wallet.pubkey();
        let rent = self.connection.rent(LoaderState::size_of_programdata(program_bytes)).await?;
        let size = LoaderState::size_of_buffer(program_bytes) as u64;
        let accounts = vec![AccountMeta::new(self.address, false), AccountMeta::new_readonly(wallet, false)];
        // Unlike `create_account`, these work on an address that someone has sent lamports to.
        let instructions = [
            system::transfer(&wallet, &self.address, rent),
            system::allocate_with_seed(&self.address, &wallet, &self.seed, size, &LOADER),
            Instruction::new_with_bincode(LOADER, &UpgradeableLoaderInstruction::InitializeBuffer, accounts),
        ];
        self.connection.send(&instructions, &[self.wallet]).await?;
        Ok(())
    }
}

fn contents(buffer: &Account) -> &[u8] {
    buffer.data.get(LoaderState::size_of_buffer_metadata()..).unwrap_or_default()
}

/// A buffer cannot change its size.
pub(super) fn suits(buffer: &Account, program: &[u8]) -> bool {
    contents(buffer).len() == program.len()
}

/// The pieces of the program, with their offsets, that a buffer (or a new one, all zeros) does not hold.
pub(super) fn lacking<'p>(buffer: Option<&Account>, program: &'p [u8]) -> Vec<(usize, &'p [u8])> {
    let zeros = vec![0; program.len()];
    let held = buffer.map_or(&zeros[..], contents);
    let pieces = program.chunks(BYTES_PER_WRITE).zip(held.chunks(BYTES_PER_WRITE)).enumerate();
    pieces
        .filter(|(_, (wanted, held))| wanted != held)
        .map(|(index, (wanted, _))| (index * BYTES_PER_WRITE, wanted))
        .collect()
}

/// A bar on a terminal, and plain lines in a log.
struct Progress {
    bar: ProgressBar,
    total: usize,
}

impl Progress {
    fn new(total: usize) -> Self {
        let style =
            ProgressStyle::with_template("Uploading {bar:40} {percent}%").expect("the template is valid");
        Self { bar: ProgressBar::new(total as u64).with_style(style), total }
    }

    fn show(&self, writes_left: usize) {
        let done = self.total.saturating_sub(writes_left * BYTES_PER_WRITE);
        self.bar.set_position(done as u64);
        if !std::io::stderr().is_terminal() {
            eprintln!("Uploading: {}%", done * 100 / self.total);
        }
    }
}
