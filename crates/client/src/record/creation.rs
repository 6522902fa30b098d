//! A market's facts from the instruction that created it, for one that closed before the program logged them.

use anchor_lang::{AnchorDeserialize, Discriminator};
use lastcall::instruction::{CreateInvitedMarket, CreateMarket};
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use super::MarketFacts;
use crate::{Client, Result};

/// Places in the accounts of both instructions that create a market.
const CREATOR: usize = 0;
const MARKET: usize = 1;
const CASH_MINT: usize = 8;
const TOKEN_MINT: usize = 9;

impl Client {
    /// `None` if the node lacks this transaction, or it did not create the market.
    pub async fn facts_from_creation(
        &self,
        market: &Pubkey,
        creation: &Signature,
    ) -> Result<Option<MarketFacts>> {
        let Some((landed, Some(calls))) = self.connection.transaction_and_calls(creation).await? else {
            return Ok(None);
        };
        for call in calls.instructions.iter().filter(|call| call.program == self.program_id) {
            // Both take the same arguments.
            let arguments = [CreateMarket::DISCRIMINATOR, CreateInvitedMarket::DISCRIMINATOR]
                .into_iter()
                .find_map(|discriminator| call.data.strip_prefix(discriminator));
            let Some(Ok(CreateMarket { name, terms, .. })) =
                arguments.map(|mut bytes| CreateMarket::deserialize(&mut bytes))
            else {
                continue;
            };
            if call.accounts.len() <= TOKEN_MINT || call.accounts[MARKET] != *market {
                continue;
            }
            let (cash_mint, token_mint) = (call.accounts[CASH_MINT], call.accounts[TOKEN_MINT]);
            let facts = MarketFacts {
                address: *market,
                creator: call.accounts[CREATOR],
                name,
                cash_mint,
                token_mint,
                cash_decimals: self.mint(&cash_mint).await?.decimals,
                token_decimals: self.mint(&token_mint).await?.decimals,
                lot_size: terms.lot_size.0,
                fee_bps: terms.fee_bps,
                start: landed.time.unwrap_or_default(),
                retrieval: terms.retrieval,
                expiry: terms.expiry,
            };
            return Ok(Some(facts).filter(MarketFacts::is_sound));
        }
        Ok(None)
    }
}
