//! Watches the keeper's balance, and the rent that it may have to pay.

use std::time::{Duration, Instant};

use anyhow::Result;
use lastcall_client::{Error, cost::LARGEST_TOKEN_ACCOUNT};
use tracing::warn;

use super::state::Keeper;
use crate::output::Decimal;

const LOW_BALANCE_REMINDER: Duration = Duration::from_secs(600);
const BETWEEN_READS_OF_RENT: Duration = Duration::from_secs(600);

#[derive(Default)]
pub struct LastChecks {
    rent_read_at: Option<Instant>,
    /// When a low balance was last warned of.
    warned_at: Option<Instant>,
}

impl Keeper {
    /// Reads the balance, and now and then the rate of rent, which a cluster can change.
    pub async fn check_funds(
        &self,
        LastChecks { rent_read_at, warned_at }: &mut LastChecks,
    ) -> Result<(), Error> {
        if rent_read_at.is_none_or(|at| at.elapsed() >= BETWEEN_READS_OF_RENT) {
            self.wallet.set_account_rent(self.client.connection().rent(LARGEST_TOKEN_ACCOUNT).await?);
            *rent_read_at = Some(Instant::now());
        }
        let address = self.wallet.address();
        let balance = self.client.connection().balance(&address).await?;
        let mut figures = self.status.figures();
        (figures.balance, figures.is_balance_low) = (balance, balance < self.options.low_balance);
        if figures.is_balance_low && warned_at.is_none_or(|at| at.elapsed() >= LOW_BALANCE_REMINDER) {
            warn!(wallet = %address, balance_sol = %Decimal::sol(balance), "low balance");
            *warned_at = Some(Instant::now());
        }
        Ok(())
    }
}
