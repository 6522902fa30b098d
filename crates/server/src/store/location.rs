//! Where the database is.

use std::{
    env, fmt,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use lastcall_client::rpc::host_of;
use lastcall_operator::path::{self, expand_home, home};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

/// It is shown without its password, so it has no `Debug`.
#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

impl Location {
    /// Takes a `postgres://` URL, or the path of a SQLite file.
    pub fn parse(typed: &str) -> Result<Self> {
        let typed = typed.trim();
        match typed.split_once("://").map(|(scheme, rest)| (scheme.to_ascii_lowercase(), rest)) {
            Some((scheme, rest)) if ["postgres", "postgresql"].contains(&scheme.as_str()) => {
                // The rest of such a password would be taken for the database's name, which errors show.
                let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
                ensure!(
                    authority.contains('@') || !authority.contains(':') || !rest.contains('@'),
                    "in the database's URL, a password's / ? and # must be written as %2F %3F and %23"
                );
                Ok(Self::Postgres(format!("postgres://{rest}")))
            }
            Some(_) => {
                bail!("the only URLs that name a database begin with postgres://; for SQLite, give a path")
            }
            None => {
                ensure!(!typed.is_empty(), "give the path of a SQLite file, or a postgres:// URL");
                let file = expand_home(Path::new(typed));
                ensure!(
                    path::shown(&file) == file.display().to_string() && !typed.contains("password="),
                    "this may hold a secret, so no file is given its name; a URL must begin with postgres://"
                );
                Ok(Self::Sqlite(file))
            }
        }
    }

    /// A SQLite file in the user's data folder.
    pub fn usual() -> Result<Self> {
        let named = env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
        let folder = named.map_or_else(|| home().map(|home| home.join(".local/share")), Ok)?;
        Ok(Self::Sqlite(folder.join("lastcall/server.sqlite")))
    }

    /// What sqlx takes. It can hold a password.
    pub(super) fn url(&self) -> Result<String> {
        match self {
            Self::Postgres(url) => Ok(url.clone()),
            Self::Sqlite(file) => {
                // An absolute path cannot be taken for `:memory:`, or for one of SQLite's `file:` URIs.
                let file = std::path::absolute(file)?;
                let file = file.to_str().context("the path is not UTF-8")?;
                Ok(format!("sqlite:{}?mode=rw", utf8_percent_encode(file, NON_ALPHANUMERIC)))
            }
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Sqlite(file) => file.display().fmt(formatter),
            Self::Postgres(url) => write!(formatter, "PostgreSQL at {}", host_of(url)),
        }
    }
}
