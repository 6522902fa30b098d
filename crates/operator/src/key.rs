//! Reads a key from where `--keypair` says, in the forms that Solana's tools and wallets export.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use anyhow::{Context, Result, anyhow, bail, ensure};
use solana_sdk::signature::Keypair;

use crate::{address, file, path, secret, text};

/// The largest key file, far above any key, even in UTF-16 with a number on each line.
const MAX_BYTES: u64 = 16 << 10;
const FORMS: &str = "a JSON array of 64 bytes, or those bytes in base58";

static HAS_READ_STDIN: AtomicBool = AtomicBool::new(false);

#[derive(Debug, PartialEq, Eq)]
pub enum Source {
    File(PathBuf),
    Stdin,
}

impl Source {
    /// A path, `file:PATH`, `stdin:` or `-`, as the Solana CLI takes them.
    pub fn parse(typed: &Path) -> Result<Self> {
        let text = typed.to_string_lossy();
        let (scheme, rest) = text.split_once(':').unwrap_or_default();
        let file = match (scheme.to_ascii_lowercase().as_str(), &*text) {
            ("stdin", _) | (_, "-") => return Ok(Self::Stdin),
            ("usb", _) => bail!("usb:// is unsupported: hardware wallets are not supported, only key files"),
            ("prompt", _) | (_, "ASK") => bail!(
                "prompt: is unsupported: seed phrases are not supported, only key files, which \
                 `solana-keygen recover` writes"
            ),
            ("file", _) => path::expand_home(Path::new(rest.strip_prefix("//").unwrap_or(rest))),
            _ => path::expand_home(typed),
        };
        ensure!(
            !path::may_be_secret(&file),
            "what stands for the key file's name is not a file, and is not shown in case it is a secret"
        );
        Ok(Self::File(file))
    }

    pub fn read(&self) -> Result<Keypair> {
        let (name, bytes) = match self {
            Self::File(file) => {
                let name = file.display().to_string();
                let bytes = file::read(file, MAX_BYTES);
                (name.clone(), bytes.with_context(|| format!("cannot read the key file {name}"))?)
            }
            Self::Stdin => {
                ensure!(!io::stdin().is_terminal(), "pipe the key in: a terminal would show it");
                ensure!(!HAS_READ_STDIN.swap(true, Ordering::Relaxed), "only one key can come from stdin:");
                (
                    "standard input".to_owned(),
                    file::read_from(io::stdin(), MAX_BYTES).context("cannot read standard input")?,
                )
            }
        };
        decode(&bytes).map_err(|cause| anyhow!("{name} is not a key file, which is {FORMS}: {cause}"))
    }
}

pub fn read(typed: &Path) -> Result<Keypair> {
    Source::parse(typed)?.read()
}

/// As [`read`], with the way out if the file is not there.
pub fn read_wallet(typed: &Path) -> Result<Keypair> {
    read(typed).map_err(|error| {
        let cause = error.downcast_ref().map(io::Error::kind);
        if cause.is_some_and(|cause| cause != io::ErrorKind::FileTooLarge) {
            error.context("name a wallet with --keypair")
        } else {
            error
        }
    })
}

/// A wallet that is read when first needed, and only once, since a pipe gives it only once.
pub struct LazyWallet {
    typed: PathBuf,
    key: OnceLock<Keypair>,
}

impl LazyWallet {
    pub fn new(typed: PathBuf) -> Self {
        Self { typed, key: OnceLock::new() }
    }

    pub fn get(&self) -> Result<&Keypair> {
        match self.key.get() {
            Some(key) => Ok(key),
            None => read_wallet(&self.typed).map(|key| self.key.get_or_init(|| key)),
        }
    }
}

pub(crate) fn came_from_stdin() -> bool {
    HAS_READ_STDIN.load(Ordering::Relaxed)
}

/// Reads a key file's content, which no error quotes.
fn decode(bytes: &[u8]) -> Result<Keypair> {
    let text = text::visible(&text::decode(bytes)?);
    let text = text.trim_matches(['"', '\'', '“', '”', '‘', '’']);
    ensure!(!text.is_empty(), "it is empty");
    if text.contains('[') {
        return decode_array(text);
    }
    Keypair::try_from_base58_string(text).map_err(|_| match text {
        _ if address::parse(text).is_ok() => anyhow!("it holds only 32 bytes, as an address does"),
        _ if !secret::is_among([text]) => anyhow!("it holds something else"),
        _ if text.contains(char::is_whitespace) => {
            anyhow!("it holds several words, and seed phrases are not supported")
        }
        _ => anyhow!("it is damaged, or in another encoding"),
    })
}

fn decode_array(text: &str) -> Result<Keypair> {
    let list = text.strip_prefix('[').context("it has other text before the [")?;
    let list = list.strip_suffix(']').context("it does not end with ]")?.trim_end().trim_end_matches(',');
    let byte = |(index, number): (usize, &str)| {
        number.trim().parse().map_err(|_| anyhow!("item {} is not a plain number from 0 to 255", index + 1))
    };
    let bytes: Vec<u8> = list.split(',').enumerate().map(byte).collect::<Result<_>>()?;
    ensure!(bytes.len() == 64, "its array has a length of {}", bytes.len());
    Keypair::try_from(&bytes[..]).map_err(|_| anyhow!("its two halves do not match, so it is damaged"))
}
