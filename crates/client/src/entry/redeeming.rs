//! Turning tickets into a pass.

use solana_sdk::pubkey::Pubkey;

use super::{EntranceKeys, ListedEntrance, Pass};
use crate::{Client, Error, Result, Warning, exchange::Outcome};

impl Client {
    /// Burns the wallet's tickets for a pass whose codes `key` signs. **This cannot be undone.** A pass that the
    /// wallet has already gains the seats, and takes that key.
    pub async fn redeem(&self, entrance: &ListedEntrance, seats: u32, key: Pubkey) -> Result<Outcome> {
        let (keys, holder) = (&entrance.keys, self.owner()?);
        self.vet_entrance(keys).await?.into_iter().for_each(Warning::log);
        let pass = self.pass(keys, &holder).await?.map(|pass| pass.account);
        Pass::seats_with(pass.as_ref().map_or(0, |pass| pass.seats), seats).map_err(Error::SaleRule)?;
        let (mint, source) = (keys.token_mint, self.account_for(&keys.token_mint, &holder));
        let held = self.balance_in(&mint, &source).await?;
        let needed = entrance.account.tokens_for(seats).map_or(u64::MAX, |tokens| tokens.0);
        if held < needed {
            return Err(self.shortage(mint.address, needed, held).await);
        }
        let Some(pass) = pass else {
            return self.send(&[keys.redeem(holder, holder, source, seats, key)]).await;
        };
        let mut instructions = vec![keys.add_seats(holder, source, seats)];
        instructions.extend((pass.key != key).then(|| keys.replace_pass_key(holder, key)));
        self.send(&instructions).await
    }

    /// Moves the wallet's pass to another key. The old one's codes are then refused.
    pub async fn replace_pass_key(&self, entrance: &EntranceKeys, key: Pubkey) -> Result<Outcome> {
        let holder = self.owner()?;
        self.pass(entrance, &holder).await?.ok_or(Error::NoPass(holder))?;
        self.send(&[entrance.replace_pass_key(holder, key)]).await
    }
}
