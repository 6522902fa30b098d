//! Filling a market faster than transactions can.

use anchor_lang::Discriminator;
use bytemuck::{Pod, Zeroable, bytes_of};
use lastcall::state::{FORMAT_VERSION, Market, Provider, TABLE_OFFSET};
use lastcall_engine::OwnedMarket;
use solana_sdk::pubkey::Pubkey;

use super::LocalMarket;

impl LocalMarket {
    /// Replaces the market's state with `engine`, which is usually [`Self::snapshot`]'s after many native
    /// calls. It writes each position's Provider account, and sets the vaults to what the market holds.
    /// Nobody's wallet is charged.
    pub fn store(&mut self, engine: &OwnedMarket) {
        let keys = self.keys;
        self.write(keys.market, &Market { state: engine.state, ..self.snapshot().account });
        for (address, table) in [
            (keys.ladder, &engine.ladder),
            (keys.roster, &engine.roster),
            (keys.bids, &engine.bids),
            (keys.asks, &engine.asks),
        ] {
            let data = [&self.chain.data(address)[..TABLE_OFFSET], table.bytes()].concat();
            self.chain.set_data(address, keys.program_id, data);
        }
        for (row, position) in engine.positions() {
            let (market, owner) = (keys.market, position.owner.into());
            let provider = Provider { version: FORMAT_VERSION, row, market, owner, ..Provider::zeroed() };
            self.write(keys.provider(&owner), &provider);
        }
        self.chain.set_token_balance(keys.cash_vault, engine.state.held.cash.0);
        self.chain.set_token_balance(keys.token_vault, engine.state.held.tokens.0);
    }

    fn write<T: Discriminator + Pod>(&mut self, address: Pubkey, account: &T) {
        self.chain.set_data(address, self.keys.program_id, [T::DISCRIMINATOR, bytes_of(account)].concat());
    }
}
