//! Puts the two programs on a localnet.

use std::path::PathBuf;

use anyhow::Result;
use lastcall_client::{Connection, box_office, program};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};

use super::{ValidatorKind, surfpool};
use crate::{
    deploy::Deployment,
    keys,
    program_file::{self, path_from_run},
};

/// A compiled program, and the address that it was built for.
pub struct Build {
    pub address: Pubkey,
    pub file: PathBuf,
    bytes: Vec<u8>,
    /// Agave takes a program only from its address's key, which nobody has for the addresses in the source.
    /// Surfpool needs none, and so gets the usual builds with no second compilation.
    key: Option<Keypair>,
}

impl Build {
    pub async fn exchange(kind: ValidatorKind) -> Result<Self> {
        let key = key_for(kind, keys::localnet_program_key)?;
        let (address, file) = match &key {
            Some(key) => (key.pubkey(), program_file::build(&key.pubkey()).await?),
            None => (program::ID, usual_build("lastcall.so")?),
        };
        Ok(Self { address, bytes: program_file::read(&file, &address)?, file, key })
    }

    pub async fn box_office(kind: ValidatorKind, exchange: &Pubkey) -> Result<Self> {
        let key = key_for(kind, keys::localnet_box_office_key)?;
        let (address, file) = match &key {
            Some(key) => (key.pubkey(), program_file::build_box_office(&key.pubkey(), exchange).await?),
            None => (box_office::ID, usual_build("box_office.so")?),
        };
        Ok(Self { address, bytes: program_file::read_box_office(&file, &address, exchange)?, file, key })
    }

    /// Makes `wallet` the upgrade authority.
    pub async fn deploy(&self, connection: &Connection, wallet: &Keypair) -> Result<()> {
        let (address, bytes) = (self.address, &self.bytes);
        let Some(key) = &self.key else {
            return surfpool::install(connection, &address, bytes, &wallet.pubkey()).await;
        };
        let deployment = Deployment { connection, wallet, address, program_key: Some(key), bytes };
        deployment.execute(&deployment.plan().await?).await?;
        Ok(())
    }
}

fn key_for(kind: ValidatorKind, key_file: fn() -> Result<PathBuf>) -> Result<Option<Keypair>> {
    (kind == ValidatorKind::Agave).then(|| keys::read_or_create(&key_file()?)).transpose()
}

fn usual_build(name: &str) -> Result<PathBuf> {
    Ok(path_from_run("SBF_OUT_DIR")?.join(name))
}
