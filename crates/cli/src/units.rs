//! Converts between a market's atoms and the whole units that people use.

use anyhow::{Result, anyhow, ensure};
use lastcall_client::{
    Error,
    engine::{Cash, Lots, Price, Tokens, math::Fixed},
    program::state::Market,
};
use solana_sdk::pubkey::Pubkey;

use crate::{input::Number, output::Decimal};

#[derive(Clone, Copy)]
pub struct Units {
    pub cash_decimals: u8,
    pub token_decimals: u8,
    pub lot_size: Tokens,
}

impl Units {
    pub fn of(market: &Market) -> Self {
        let Market { cash_decimals, token_decimals, state, .. } = *market;
        Self { cash_decimals, token_decimals, lot_size: state.params.lot_size }
    }

    pub fn read_cash(&self, typed: &Number) -> Result<Cash> {
        typed.atoms(self.cash_decimals, "this market's cash").map(Cash)
    }

    pub fn read_price(&self, typed: &Number) -> Result<Price> {
        Ok(Price(self.read_cash(typed)?.0))
    }

    /// People count tokens, and the market counts lots.
    pub fn read_lots(&self, typed: &Number) -> Result<Lots> {
        let atoms = typed.atoms(self.token_decimals, "this market's token")?;
        ensure!(
            atoms.is_multiple_of(self.lot_size.0),
            "{typed} tokens is not a whole number of lots: this market trades in lots of {}",
            self.tokens(self.lot_size)
        );
        Ok(Lots(atoms / self.lot_size.0))
    }

    pub fn cash(&self, cash: Cash) -> Decimal {
        Decimal::new(cash.0, self.cash_decimals)
    }

    pub fn price(&self, price: Price) -> Decimal {
        self.cash(Cash(price.0))
    }

    pub fn tokens(&self, tokens: Tokens) -> Decimal {
        Decimal::new(tokens.0, self.token_decimals)
    }

    /// In tokens.
    pub fn lots(&self, lots: Lots) -> Decimal {
        Decimal::new(u128::from(lots.0) * u128::from(self.lot_size.0), self.token_decimals)
    }

    /// Cash or a price that need not be whole atoms. A small one keeps digits below the atom.
    pub fn rounded_cash(&self, atoms: Fixed) -> Decimal {
        rounded(atoms, self.cash_decimals, if atoms.whole < 100_000 { 6 } else { 0 })
    }

    /// A provider's share, in tokens. A fraction of a ticket is worth showing.
    pub fn rounded_lots(&self, lots: Fixed) -> Decimal {
        rounded(lots.times(self.lot_size.0), self.token_decimals, 6u8.saturating_sub(self.token_decimals))
    }

    pub fn average_price(&self, cash: Cash, lots: Lots) -> Option<Decimal> {
        let bits = Fixed::from_whole(cash.0).bits().checked_div(lots.0.into())?;
        Some(self.rounded_cash(Fixed::from_bits(bits)))
    }

    /// Restates an error's atoms in whole units.
    pub fn explain(&self, error: Error, cash_mint: &Pubkey) -> anyhow::Error {
        let Error::InsufficientFunds { mint, needed, held } = error else { return error.into() };
        let (asset, decimals) =
            if mint == *cash_mint { ("cash", self.cash_decimals) } else { ("tokens", self.token_decimals) };
        let (needed, held) = (Decimal::new(needed, decimals), Decimal::new(held, decimals));
        anyhow!(
            "insufficient funds: this takes {needed} in {asset} (mint {mint}), and the wallet holds {held}"
        )
    }
}

/// To the nearest `extra` decimals beyond the mint's own.
fn rounded(atoms: Fixed, decimals: u8, extra: u8) -> Decimal {
    let scale = 10u128.pow(extra.into());
    let fraction = (u128::from(atoms.fraction) * scale + (1 << 63)) >> 64;
    Decimal::new(u128::from(atoms.whole) * scale + fraction, usize::from(decimals) + usize::from(extra))
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAIRS: Units = Units { cash_decimals: 6, token_decimals: 0, lot_size: Tokens(2) };

    #[test]
    fn tokens_must_make_whole_lots() {
        let read = |typed: &str| PAIRS.read_lots(&typed.parse().unwrap()).map_err(|error| error.to_string());
        assert_eq!(read("6"), Ok(Lots(3)));
        assert!(read("5").unwrap_err().contains("lots of 2"));
    }

    #[test]
    fn inexact_amounts_round_to_the_nearest() {
        let just_under_fifty = Fixed { whole: 49_999_999, fraction: u64::MAX - 9 };
        assert_eq!(PAIRS.rounded_cash(just_under_fifty).to_string(), "50");
        assert_eq!(PAIRS.rounded_cash(Fixed::from_fraction(1 << 62)).to_string(), "0.00000025");
        assert_eq!(PAIRS.rounded_lots(Fixed { whole: 3, fraction: u64::MAX / 3 }).to_string(), "6.666667");
    }
}
