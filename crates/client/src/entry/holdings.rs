//! A wallet's tickets and passes, across events.

use std::collections::HashMap;

use lastcall_engine::Lots;
use solana_sdk::pubkey::Pubkey;

use super::TicketHolding;
use crate::{Client, Result, token::issuer_of};

impl Client {
    /// The events for which `owner` has tickets, unclaimed ones or a pass, the soonest first. Copies of an issuer's
    /// event are left out. Tickets that no entrance takes are listed once, under one of their markets.
    pub async fn tickets(&self, owner: &Pubkey) -> Result<Vec<TicketHolding>> {
        let (entrances, markets, passes, accounts, stakes) = futures::try_join!(
            self.entrances(None),
            self.markets(),
            self.passes_of(owner),
            self.token_accounts(owner),
            self.portfolio(owner)
        )?;
        // The atoms held and the atoms unclaimed, by mint.
        let mut atoms = HashMap::<Pubkey, [u64; 2]>::new();
        for account in accounts {
            atoms.entry(account.mint.address).or_default()[0] += account.amount;
        }
        for stake in stakes {
            let owed: u64 = stake.orders.iter().map(|order| order.claimable.tokens.0).sum();
            atoms.entry(stake.market.keys.token_mint.address).or_default()[1] += owed;
        }
        let holding = |market, name: &str, starts, organiser, token_mint, lot_size: u64| {
            let [held, unclaimed] = atoms.get(&token_mint).unwrap_or(&[0; 2]).map(|it| Lots(it / lot_size));
            TicketHolding {
                market,
                name: name.to_owned(),
                starts,
                organiser,
                token_mint,
                is_issuers: false,
                entrance: None,
                held,
                unclaimed,
                pass: None,
            }
        };
        let with_entrances = entrances.iter().map(|entrance| {
            let it = &entrance.account;
            TicketHolding {
                pass: passes.iter().find(|pass| pass.account.entrance == entrance.keys.entrance).cloned(),
                entrance: Some(entrance.clone()),
                ..holding(it.market, &it.name, it.starts, it.organiser, it.token_mint, it.lot_size)
            }
        });
        let without = markets.iter().map(|market| {
            let (it, params) = (&market.account, &market.account.state.params);
            holding(
                market.keys.market,
                it.name(),
                params.expiry,
                it.creator,
                it.token_mint,
                params.lot_size.0,
            )
        });
        let has_any = |it: &TicketHolding| it.pass.is_some() || !it.held.is_zero() || !it.unclaimed.is_zero();
        let mut found: Vec<_> = with_entrances.chain(without).filter(has_any).collect();

        let mints: Vec<_> = found.iter().map(|it| it.token_mint).collect();
        for (holding, mint) in found.iter_mut().zip(self.connection.accounts(&mints).await?) {
            holding.is_issuers = mint.as_ref().and_then(issuer_of) == Some(holding.organiser);
        }
        Ok(without_copies(found))
    }
}

fn without_copies(mut found: Vec<TicketHolding>) -> Vec<TicketHolding> {
    found.sort_by_key(|it| (it.entrance.is_none(), !it.is_issuers));
    let mut kept: Vec<TicketHolding> = Vec::new();
    for it in found {
        let outranks = |other: &TicketHolding| it.entrance.is_none() || other.is_issuers && !it.is_issuers;
        if it.pass.is_some() || !kept.iter().any(|other| other.token_mint == it.token_mint && outranks(other))
        {
            kept.push(it);
        }
    }
    kept.sort_by_key(|it| (it.starts, it.market));
    kept
}
