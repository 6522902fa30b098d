//! A validator on this machine with the program, test money and, on request, the box office, samples and a keeper.

mod agave;
mod faucet;
mod info;
mod ports;
mod process;
mod programs;
mod sample;
mod surfpool;
mod validator;

use std::{
    ffi::OsStr,
    fs::{self, File},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow};
pub use faucet::{CASH_UNIT, Faucet, Funds};
pub use info::{BoxOfficeInfo, Info};
use lastcall_client::{Client, Connection, Settings, box_office};
pub use process::Process;
use solana_sdk::{
    native_token::LAMPORTS_PER_SOL,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
pub use validator::{Validator, ValidatorKind};

use self::programs::Build;
use crate::{keys, program_file};

pub const WALLET_FUNDS: Funds =
    Funds { lamports: 1_000 * LAMPORTS_PER_SOL, cash: 100_000 * CASH_UNIT, tickets: 200 };
const KEEPER_FUNDS: Funds = Funds { lamports: 100 * LAMPORTS_PER_SOL, cash: 0, tickets: 0 };

const WALLET_FILE: &str = "wallet-keypair.json";
const FAUCET_FILE: &str = "faucet-keypair.json";
const KEEPER_FILE: &str = "keeper-keypair.json";

pub fn default_folder() -> Result<PathBuf> {
    Ok(program_file::target_folder()?.join("localnet"))
}

/// Dropping it stops all that it started.
pub struct Localnet {
    pub folder: PathBuf,
    pub connection: Connection,
    pub program_id: Pubkey,
    /// The build that was deployed.
    pub program_file: PathBuf,
    /// Holds [`WALLET_FUNDS`], less any rent that it paid for the programs, and is the upgrade authority.
    pub wallet: Keypair,
    pub faucet: Faucet,
    box_office_id: Option<Pubkey>,
    event: Option<Pubkey>,
    keeper: Option<Process>,
    pub validator: Validator,
    _lock: File,
}

impl Localnet {
    /// Starts a localnet on Agave, as [`Self::start_on`] does.
    pub async fn start(folder: &Path, rpc_port: u16) -> Result<Self> {
        Self::start_on(ValidatorKind::Agave, folder, rpc_port).await
    }

    /// Starts a validator with its state in `folder`, deploys the exchange, and makes the mints and a funded
    /// wallet. Port 0 is any free port.
    pub async fn start_on(kind: ValidatorKind, folder: &Path, rpc_port: u16) -> Result<Self> {
        let folder = std::path::absolute(folder)?;
        let lock = lock(&folder)?;
        Info::remove(&folder);
        let exchange = Build::exchange(kind).await?;

        eprintln!("==> Starting the validator");
        let faucet_key = keys::read_or_create(&folder.join(FAUCET_FILE))?;
        let validator = Validator::start_kind(kind, &folder, rpc_port, &faucet_key.pubkey()).await?;
        // Nothing competes for these blocks, so it pays no priority fee.
        let settings = Settings { poll_interval: kind.poll_interval(), ..Settings::default() };
        let connection = Connection::with_settings(&validator.url, settings);
        let faucet = Faucet::create(&connection, faucet_key).await?;
        let wallet = keys::read_or_create(&folder.join(WALLET_FILE))?;
        faucet.give(&wallet.pubkey(), WALLET_FUNDS).await?;

        eprintln!("==> Deploying the program");
        exchange.deploy(&connection, &wallet).await?;
        Ok(Self {
            folder,
            connection,
            program_id: exchange.address,
            program_file: exchange.file,
            wallet,
            faucet,
            box_office_id: None,
            event: None,
            keeper: None,
            validator,
            _lock: lock,
        })
    }

    /// Deploys the box office, with the same upgrade authority. Clients and a keeper that are made later use it.
    pub async fn deploy_box_office(&mut self) -> Result<Pubkey> {
        let box_office = Build::box_office(self.validator.kind, &self.program_id).await?;
        eprintln!("==> Deploying the box office");
        box_office.deploy(&self.connection, &self.wallet).await?;
        self.box_office_id = Some(box_office.address);
        Ok(box_office.address)
    }

    pub fn client(&self, wallet: &Keypair) -> Client {
        Client::new(self.connection.clone(), self.program_id)
            .with_box_office(self.box_office_id.unwrap_or(box_office::ID))
            .with_wallet(Arc::new(wallet.insecure_clone()))
    }

    /// A client with a new, funded wallet.
    pub async fn new_client(&self, funds: Funds) -> Result<Client> {
        Ok(self.client(&self.faucet.new_wallet(funds).await?))
    }

    pub fn wallet_file(&self) -> PathBuf {
        self.folder.join(WALLET_FILE)
    }

    pub fn keeper_log(&self) -> PathBuf {
        self.folder.join("keeper.log")
    }

    /// Starts `$LASTCALL_CLI keeper` for all markets, with a wallet of its own.
    pub async fn start_keeper(&mut self) -> Result<()> {
        let key_file = self.folder.join(KEEPER_FILE);
        self.faucet.give(&keys::read_or_create(&key_file)?.pubkey(), KEEPER_FUNDS).await?;
        let flags = format!(
            "keeper --rate-limit none --scan-interval 2s --url {} --program-id {} --box-office-id {} --keypair",
            self.validator.url,
            self.program_id,
            self.box_office_id.unwrap_or(box_office::ID)
        );
        let arguments: Vec<&OsStr> = flags.split(' ').map(OsStr::new).chain([key_file.as_os_str()]).collect();
        let cli = program_file::path_from_run("LASTCALL_CLI")?;
        self.keeper = Some(Process::start("keeper", &cli, &arguments, &self.keeper_log())?);
        Ok(())
    }

    /// Writes `localnet.json` and `config.yml`.
    pub fn publish(&self, market: Pubkey) -> Result<Info> {
        let info = Info {
            url: self.validator.url.clone(),
            websocket_url: self.validator.websocket_url.clone(),
            program_id: self.program_id,
            wallet: self.wallet_file(),
            faucet: self.folder.join(FAUCET_FILE),
            cash_mint: self.faucet.cash_mint,
            token_mint: self.faucet.token_mint,
            market,
        };
        let box_office = self
            .box_office_id
            .zip(self.event)
            .map(|(box_office_id, event)| BoxOfficeInfo { box_office_id, event });
        info.write(self.validator.kind, box_office, &self.folder)?;
        Ok(info)
    }

    /// Fails if the validator or the keeper has exited.
    pub fn check_running(&mut self) -> Result<()> {
        self.validator.process.check_running()?;
        self.keeper.as_mut().map_or(Ok(()), Process::check_running)
    }
}

impl Drop for Localnet {
    fn drop(&mut self) {
        Info::remove(&self.folder);
    }
}

fn lock(folder: &Path) -> Result<File> {
    let file = fs::create_dir_all(folder)
        .and_then(|()| File::create(folder.join("localnet.lock")))
        .with_context(|| format!("cannot write in {}", folder.display()))?;
    file.try_lock().map_err(|_| {
        anyhow!(
            "a localnet is running in {} already. Stop it, or pass --dir and --rpc-port",
            folder.display()
        )
    })?;
    Ok(file)
}
