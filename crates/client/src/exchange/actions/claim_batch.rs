//! Packs several claims into one transaction's instructions.

use lastcall_engine::{Assets, OrderRef};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use crate::exchange::{Claim, ClaimSource, Holder, MarketKeys, OrderUpdate, cranking::FrontCrank};

/// A claim, and the token accounts that it is paid into.
pub(super) struct RoutedClaim {
    pub claim: Claim,
    pub holder: Holder,
    /// The assets that the holder's accounts can take.
    pub assets: Assets,
    pub setup: Vec<Instruction>,
    pub cleanup: Vec<Instruction>,
}

/// Builds the transactions that pay one market's claims.
pub(super) struct ClaimBatcher {
    pub keys: MarketKeys,
    pub wallet: Pubkey,
    pub front: FrontCrank,
    /// The assets that the caller wants paid.
    pub assets: Assets,
    /// Whether the wallet's own orders are ended too.
    pub cancels: bool,
}

impl ClaimBatcher {
    /// One transaction's instructions. The wallet's own orders share an instruction, and anyone else's need one each.
    pub fn transaction(&self, claims: &[RoutedClaim]) -> Vec<Instruction> {
        let (keys, wallet) = (&self.keys, self.wallet);
        let mut instructions = self.front.before([]);
        let mut own: Vec<((Holder, Assets), Vec<OrderRef>)> = Vec::new();
        for RoutedClaim { claim, holder, assets, setup, .. } in claims {
            add_new(&mut instructions, setup);
            let assets = if *assets == Assets::Both { self.assets } else { *assets };
            match claim.source {
                ClaimSource::Position => instructions.push(keys.claim(wallet, holder, assets)),
                ClaimSource::Order(order) if claim.owner != wallet => {
                    instructions.push(keys.claim_order(wallet, holder, order, assets));
                }
                ClaimSource::Order(order) => {
                    match own.iter_mut().find(|(way, _)| *way == (*holder, assets)) {
                        Some((_, orders)) => orders.push(order),
                        None => own.push(((*holder, assets), vec![order])),
                    }
                }
            }
        }
        for ((holder, assets), orders) in own {
            instructions.push(keys.update_orders(&holder, wallet, self.update(orders, assets)));
        }
        for claim in claims {
            add_new(&mut instructions, &claim.cleanup);
        }
        instructions
    }

    /// The update that collects these orders of the wallet's, or cancels them.
    pub fn update(&self, orders: Vec<OrderRef>, assets: Assets) -> OrderUpdate {
        let (cancel, collect) = if self.cancels { (orders, Vec::new()) } else { (Vec::new(), orders) };
        OrderUpdate { cancel, collect, place: Vec::new(), assets }
    }
}

fn add_new(instructions: &mut Vec<Instruction>, more: &[Instruction]) {
    for instruction in more {
        if !instructions.contains(instruction) {
            instructions.push(instruction.clone());
        }
    }
}
