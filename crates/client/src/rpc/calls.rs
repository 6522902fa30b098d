//! Reads what a past transaction asked for, which matters only where its log does not say enough.

use serde::Deserialize;
use serde_json::Value;
use solana_sdk::{bs58, pubkey::Pubkey, signature::Signature};

use super::{Connection, LandedTransaction};
use crate::{Error, Result};

/// Base58 takes quadratic time. This is more than a transaction can hold, and a longer inner call is left out.
const MAX_DATA_CHARACTERS: usize = 6_000;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Calls {
    /// Every account that the transaction names, those of its lookup tables included.
    pub accounts: Vec<Pubkey>,
    /// Its own instructions, and then those that its programs made.
    pub instructions: Vec<Call>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    pub program: Pubkey,
    pub accounts: Vec<Pubkey>,
    pub data: Vec<u8>,
}

#[derive(Deserialize)]
struct Fetched {
    transaction: Transaction,
    meta: Meta,
}

#[derive(Deserialize)]
struct Transaction {
    message: Message,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Message {
    account_keys: Vec<String>,
    instructions: Vec<Compiled>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Meta {
    loaded_addresses: Option<Loaded>,
    inner_instructions: Option<Vec<Inner>>,
}

#[derive(Default, Deserialize)]
struct Loaded {
    writable: Vec<String>,
    readonly: Vec<String>,
}

#[derive(Deserialize)]
struct Inner {
    instructions: Vec<Compiled>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Compiled {
    program_id_index: u8,
    accounts: Vec<u8>,
    data: String,
}

impl Connection {
    /// As [`Self::transaction`], with its calls unless it has a form that this client does not know.
    pub async fn transaction_and_calls(
        &self,
        signature: &Signature,
    ) -> Result<Option<(LandedTransaction, Option<Calls>)>> {
        let Some(fetched) = self.fetch_transaction::<Value>(signature, "json").await? else {
            return Ok(None);
        };
        let calls = Fetched::deserialize(&fetched).ok().and_then(Calls::of);
        let malformed = |_| Error::BadResponse(format!("transaction {signature} is malformed"));
        let landed = self.landed(signature, Deserialize::deserialize(&fetched).map_err(malformed)?).await;
        Ok(landed.map(|landed| (landed, calls)))
    }
}

impl Calls {
    fn of(Fetched { transaction: Transaction { message }, meta }: Fetched) -> Option<Self> {
        let Loaded { writable, readonly } = meta.loaded_addresses.unwrap_or_default();
        let names = message.account_keys.iter().chain(&writable).chain(&readonly);
        let accounts: Vec<Pubkey> = names.map(|name| name.parse().ok()).collect::<Option<_>>()?;

        let account = |index: &u8| accounts.get(usize::from(*index)).copied();
        let call = |Compiled { program_id_index, accounts, data }| {
            Some(Call {
                program: account(&program_id_index)?,
                accounts: accounts.iter().map(account).collect::<Option<_>>()?,
                data: (data.len() <= MAX_DATA_CHARACTERS).then(|| bs58::decode(data).into_vec().ok())??,
            })
        };
        let inner = meta.inner_instructions.into_iter().flatten().flat_map(|inner| inner.instructions);
        let instructions = message.instructions.into_iter().chain(inner).filter_map(call).collect();
        Some(Self { accounts, instructions })
    }
}
