//! A market, named by its address, its link or the start of its address.

use std::{collections::BTreeMap, str::FromStr};

use anyhow::{Result, bail};
use clap::Args;
use lastcall_client::{Client, Error, ListedMarket, MarketView};
use lastcall_operator::{
    address::{self, NotAnAddress},
    text,
};
use solana_sdk::pubkey::Pubkey;

const LONGEST_ADDRESS: usize = 44;
const MATCHES_SHOWN: usize = 10;

#[derive(Clone, Debug)]
pub struct MarketName(String);

impl MarketName {
    /// The market's address. If all of it was typed, this costs no request.
    pub async fn address(&self, client: &Client) -> Result<Pubkey> {
        match self.whole_address() {
            Some(address) => Ok(address),
            None => self.only_match(names_of(&client.markets().await?)),
        }
    }

    /// `None` if only the start of an address was typed.
    pub fn whole_address(&self) -> Option<Pubkey> {
        self.0.parse().ok()
    }

    pub async fn view(&self, client: &Client) -> Result<MarketView> {
        match client.market(&self.address(client).await?).await {
            // An address without its last character is usually another valid address.
            Err(absent @ Error::NoMarket { .. }) if self.0.len() < LONGEST_ADDRESS => {
                let longer =
                    client.markets().await.ok().and_then(|markets| self.only_match(names_of(&markets)).ok());
                Ok(client.market(&longer.ok_or(absent)?).await?)
            }
            view => Ok(view?),
        }
    }

    /// The one market among these whose address begins with what was typed.
    pub fn only_match(&self, names: BTreeMap<Pubkey, &str>) -> Result<Pubkey> {
        let Self(start) = self;
        let matches: Vec<_> =
            names.into_iter().filter(|(market, _)| market.to_string().starts_with(start)).collect();
        match matches[..] {
            [(only, _)] => Ok(only),
            [] => bail!(
                "{start} is not an address, and no market's address begins with it: see `lastcall markets`"
            ),
            _ => {
                let named = |(market, name): &(Pubkey, &str)| format!("{market} \"{name}\"");
                let shown: Vec<_> = matches.iter().take(MATCHES_SHOWN).map(named).collect();
                let rest = if matches.len() > MATCHES_SHOWN { ", and others" } else { "" };
                bail!(
                    "{start} is ambiguous, so type more of the address. {} markets begin with it: {}{rest}",
                    matches.len(),
                    shown.join(", ")
                )
            }
        }
    }
}

pub fn names_of(markets: &[ListedMarket]) -> BTreeMap<Pubkey, &str> {
    markets.iter().map(|market| (market.keys.market, market.account.name())).collect()
}

impl From<Pubkey> for MarketName {
    fn from(address: Pubkey) -> Self {
        Self(address.to_string())
    }
}

impl FromStr for MarketName {
    type Err = NotAnAddress;

    fn from_str(typed: &str) -> Result<Self, NotAnAddress> {
        let start = text::visible(typed);
        let is_base58 = |character: char| character.is_ascii_alphanumeric() && !"0OIl".contains(character);
        if !(1..LONGEST_ADDRESS).contains(&start.len()) || !start.chars().all(is_base58) {
            return address::find(&start).map(Self::from);
        }
        Ok(Self(start))
    }
}

// The arguments of a command that takes only a market.
#[derive(Args)]
pub struct MarketAddress {
    /// The market's address, or the start of it
    pub market: MarketName,
}
