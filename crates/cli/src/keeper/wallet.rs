//! The keeper's key, which signs nothing that the budget cannot pay for.
//!
//! A transaction is charged when it is signed, whether or not it lands. No path can spend without a signature,
//! so no retry, race or lost answer can pass a cap.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    time::Instant,
};

use anchor_spl::associated_token;
use lastcall_client::cost::LAMPORTS_PER_SIGNATURE;
use solana_sdk::{
    message::Message,
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer, SignerError},
};

use super::{
    budget::{Budget, OverCap, Purpose},
    status::Status,
};

pub struct CappedWallet {
    key: Keypair,
    budget: Mutex<Budget>,
    status: Status,
    /// The most that one token account costs, in lamports. Until the node has said, no cap can pay for one.
    account_rent: AtomicU64,
}

/// A signer that charges the wallet's budget for one kind of work on one market.
pub struct WorkSigner {
    pub wallet: Arc<CappedWallet>,
    pub market: Pubkey,
    pub purpose: Purpose,
}

impl CappedWallet {
    pub fn new(key: Keypair, budget: Budget, status: Status) -> Self {
        Self { key, budget: Mutex::new(budget), status, account_rent: u64::MAX.into() }
    }

    pub fn set_account_rent(&self, lamports: u64) {
        self.account_rent.store(lamports, Ordering::Relaxed);
    }

    pub fn address(&self) -> Pubkey {
        self.key.pubkey()
    }

    /// Fails if the caps cannot pay even for the cheapest transaction, which saves preparing the work.
    pub fn check(&self, market: &Pubkey, purpose: Purpose) -> Result<(), SignerError> {
        let checked = self.budget().check(market, purpose, LAMPORTS_PER_SIGNATURE, Instant::now());
        checked.map_err(|cap| self.refuse(cap))
    }

    /// The most priority that one transaction should pay: a quarter of what is left, since work can take several.
    pub fn spare_for_priority(&self, market: &Pubkey, purpose: Purpose) -> u64 {
        let room = self.budget().room_for_priority(market, purpose, Instant::now());
        (room / 4).saturating_sub(LAMPORTS_PER_SIGNATURE)
    }

    fn budget(&self) -> MutexGuard<'_, Budget> {
        self.budget.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn refuse(&self, cap: OverCap) -> SignerError {
        self.status.figures().over_cap += 1;
        SignerError::Custom(cap.to_string())
    }
}

impl Signer for WorkSigner {
    fn try_pubkey(&self) -> Result<Pubkey, SignerError> {
        Ok(self.wallet.address())
    }

    fn try_sign_message(&self, bytes: &[u8]) -> Result<Signature, SignerError> {
        let message =
            bincode::deserialize(bytes).map_err(|error| SignerError::InvalidInput(error.to_string()))?;
        let (wallet, lamports) =
            (&self.wallet, cost(&message, self.wallet.account_rent.load(Ordering::Relaxed)));
        let charged = wallet.budget().charge(self.market, self.purpose, lamports, Instant::now());
        charged.map_err(|cap| wallet.refuse(cap))?;
        wallet.status.figures().spent += lamports;
        wallet.key.try_sign_message(bytes)
    }

    fn is_interactive(&self) -> bool {
        false
    }
}

/// The fee, and the rent of each token account that the message may create.
fn cost(message: &Message, account_rent: u64) -> u64 {
    const SET_COMPUTE_UNIT_LIMIT: u8 = 2;
    const SET_COMPUTE_UNIT_PRICE: u8 = 3;
    let (mut units, mut price, mut new_accounts) = (0, 0, 0);
    for instruction in &message.instructions {
        let program = instruction.program_id(&message.account_keys);
        if *program == solana_compute_budget_interface::ID {
            match instruction.data.split_first() {
                Some((&SET_COMPUTE_UNIT_LIMIT, data)) => units = borsh::from_slice(data).unwrap_or(u32::MAX),
                Some((&SET_COMPUTE_UNIT_PRICE, data)) => price = borsh::from_slice(data).unwrap_or(u64::MAX),
                _ => {}
            }
        } else if [associated_token::ID, solana_system_interface::program::ID].contains(program) {
            new_accounts += 1;
        }
    }
    let priority = u64::try_from((u128::from(units) * u128::from(price)).div_ceil(1_000_000));
    let signatures = LAMPORTS_PER_SIGNATURE * u64::from(message.header.num_required_signatures);
    priority
        .unwrap_or(u64::MAX)
        .saturating_add(signatures)
        .saturating_add(account_rent.saturating_mul(new_accounts))
}

#[cfg(test)]
mod tests {
    use anchor_spl::token;
    use associated_token::spl_associated_token_account::instruction::create_associated_token_account_idempotent;
    use solana_compute_budget_interface::ComputeBudgetInstruction;
    use solana_sdk::{hash::Hash, transaction::Transaction};

    use super::*;

    #[test]
    fn signs_until_fees_and_rent_reach_the_cap() {
        let (key, status) = (Keypair::new(), Status::default());
        let payer = key.pubkey();
        let instructions = [
            ComputeBudgetInstruction::set_compute_unit_limit(200_001),
            ComputeBudgetInstruction::set_compute_unit_price(10_000),
            create_associated_token_account_idempotent(&payer, &payer, &Pubkey::new_unique(), &token::ID),
        ];
        let each = 5_000 + 2_001 + 700_000;
        let wallet = Arc::new(CappedWallet::new(key, Budget::new(u64::MAX, 3 * each - 1), status.clone()));
        wallet.set_account_rent(700_000);
        let signer = WorkSigner { wallet, market: Pubkey::new_unique(), purpose: Purpose::Auction };
        let sign =
            || Transaction::new_with_payer(&instructions, Some(&payer)).try_sign(&[&signer], Hash::default());

        assert_eq!([sign(), sign()], [Ok(()), Ok(())]);
        assert_eq!(sign(), Err(SignerError::Custom(OverCap::Market.to_string())));
        assert_eq!(status.figures().spent, 2 * each);
    }
}
