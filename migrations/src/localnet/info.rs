//! The files by which other programs find a running localnet.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use lastcall_operator::file;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use solana_sdk::pubkey::Pubkey;

use super::ValidatorKind;

const INFO_FILE: &str = "localnet.json";
const MAX_INFO_BYTES: u64 = 64 << 10;
const CONFIG_FILE: &str = "config.yml";

/// `localnet.json`, which exists from the moment a localnet is ready until it stops.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Info {
    pub url: String,
    pub websocket_url: String,
    #[serde(with = "base58")]
    pub program_id: Pubkey,
    /// The key file of a funded wallet, which is also the program's upgrade authority.
    pub wallet: PathBuf,
    /// The key file that holds the SOL and is both mints' authority.
    pub faucet: PathBuf,
    #[serde(with = "base58")]
    pub cash_mint: Pubkey,
    #[serde(with = "base58")]
    pub token_mint: Pubkey,
    #[serde(with = "base58")]
    pub market: Pubkey,
}

/// The rest of `localnet.json`, where there is a box office.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BoxOfficeInfo {
    #[serde(with = "base58")]
    pub box_office_id: Pubkey,
    /// The sample event's market.
    #[serde(with = "base58")]
    pub event: Pubkey,
}

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    info: &'a Info,
    #[serde(flatten)]
    box_office: Option<BoxOfficeInfo>,
    validator: ValidatorKind,
}

/// The Solana CLI's configuration, and two more keys that it ignores.
#[derive(Serialize)]
struct Config<'a> {
    json_rpc_url: &'a str,
    websocket_url: &'a str,
    keypair_path: &'a Path,
    address_labels: BTreeMap<String, String>,
    commitment: &'a str,
    lastcall_program_id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    lastcall_box_office_id: Option<String>,
}

impl BoxOfficeInfo {
    pub fn read(folder: &Path) -> Result<Self> {
        read(folder)
    }
}

impl Info {
    pub fn read(folder: &Path) -> Result<Self> {
        read(folder)
    }

    pub fn config_path(folder: &Path) -> PathBuf {
        folder.join(CONFIG_FILE)
    }

    pub(super) fn write(
        &self,
        validator: ValidatorKind,
        box_office: Option<BoxOfficeInfo>,
        folder: &Path,
    ) -> Result<()> {
        let config = Config {
            json_rpc_url: &self.url,
            websocket_url: &self.websocket_url,
            keypair_path: &self.wallet,
            address_labels: BTreeMap::new(),
            commitment: "confirmed",
            lastcall_program_id: self.program_id.to_string(),
            lastcall_box_office_id: box_office.map(|it| it.box_office_id.to_string()),
        };
        fs::write(Self::config_path(folder), serde_yaml_ng::to_string(&config)?)?;
        // Others poll for this file, and must never see half of it.
        let partial = folder.join(INFO_FILE).with_extension("partial");
        fs::write(
            &partial,
            serde_json::to_string_pretty(&Whole { info: self, box_office, validator })? + "\n",
        )?;
        Ok(fs::rename(partial, folder.join(INFO_FILE))?)
    }

    pub(super) fn remove(folder: &Path) {
        let _ = fs::remove_file(folder.join(INFO_FILE));
    }
}

fn read<T: DeserializeOwned>(folder: &Path) -> Result<T> {
    let path = folder.join(INFO_FILE);
    let text =
        file::read(&path, MAX_INFO_BYTES).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(serde_json::from_slice(&text)?)
}

mod base58 {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
    use solana_sdk::pubkey::Pubkey;

    pub fn serialize<S: Serializer>(address: &Pubkey, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(address)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Pubkey, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
