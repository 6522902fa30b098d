//! Finds the markets to keep.

use anyhow::{Result, bail};
use lastcall_client::{Client, Error, ListedMarket, MarketKeys, decode_market};
use solana_sdk::pubkey::Pubkey;
use tracing::warn;

use crate::{input::MarketName, keeper::state::Keeper};

pub async fn addresses_of(names: &[MarketName], client: &Client) -> Result<Vec<Pubkey>> {
    let mut addresses = Vec::new();
    for name in names {
        addresses.push(name.address(client).await?);
    }
    addresses.sort();
    addresses.dedup();
    Ok(addresses)
}

impl Keeper {
    /// The markets to keep. Named ones are fetched by address, which works on nodes that will not list a program's
    /// accounts.
    pub async fn list_markets(&self) -> Result<Vec<ListedMarket>, Error> {
        let (named, creators, program) = (&self.named, &self.options.creators, self.client.program_id());
        if named.is_empty() {
            let mut markets = self.client.markets().await?;
            markets.retain(|market| creators.is_empty() || creators.contains(&market.keys.creator));
            return Ok(markets);
        }
        let accounts = self.client.connection().accounts(named).await?;
        let (mut markets, mut unreadable) = (Vec::new(), None);
        for (address, account) in named.iter().zip(accounts) {
            match account
                .filter(|account| account.owner == program)
                .map(|account| decode_market(&account.data))
            {
                Some(Ok(account)) => {
                    markets.push(ListedMarket { keys: MarketKeys::of(program, *address, &account), account })
                }
                Some(Err(error)) => unreadable = Some(error.at(*address)),
                None => {}
            }
        }
        // A market in a newer format has not closed, but must not hold up the others.
        match unreadable {
            Some(error) if markets.is_empty() => Err(error),
            _ => Ok(markets),
        }
    }

    /// Fails if the keeper is pointed at nothing, since it would otherwise look healthy.
    pub async fn check_found(&self, markets: &[ListedMarket]) -> Result<()> {
        let (named, program) = (&self.named, self.client.program_id());
        for address in
            named.iter().filter(|address| markets.iter().all(|market| market.keys.market != **address))
        {
            if markets.is_empty() {
                bail!(Error::NoMarket { address: *address, program_id: program });
            }
            warn!(market = %address, "no such market");
        }
        if markets.is_empty() && matches!(self.client.connection().account(&program).await, Ok(None)) {
            bail!("no program is deployed at {program} on this cluster: check --program-id and --url");
        }
        Ok(())
    }
}
