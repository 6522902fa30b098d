//! Converts between a market's atoms and the whole units that people use.

use anyhow::{Result, ensure};
use lastcall_client::{
    Client, Mint, MintInfo, UiScale,
    engine::{Cash, Lots, Price, Tokens, math::Fixed},
    program::state::Market,
    record::MarketFacts,
};

use crate::{
    input::Number,
    output::{Amount, Date, Decimal, Record},
};

/// The whole unit of one mint.
#[derive(Clone, Copy)]
pub struct Unit {
    pub mint: Mint,
    pub decimals: u8,
    scale: Option<UiScale>,
}

/// The whole units of one market's cash and token.
#[derive(Clone, Copy)]
pub struct Units {
    pub cash: Unit,
    pub token: Unit,
    pub lot_size: Tokens,
}

impl Unit {
    fn unscaled(MintInfo { mint, decimals }: MintInfo) -> Self {
        Self { mint, decimals, scale: None }
    }

    pub fn amount(&self, atoms: impl Into<u128>) -> Amount {
        Amount::new(Decimal::new(atoms, self.decimals), self.scale)
    }

    /// An amount rounded to `extra` decimals beyond the mint's own.
    fn rounded(&self, atoms: Fixed, extra: u8) -> Amount {
        let parts = 10u128.pow(extra.into());
        let fraction = (u128::from(atoms.fraction) * parts + (1 << 63)) >> 64;
        let decimals = usize::from(self.decimals) + usize::from(extra);
        Amount::new(Decimal::new(u128::from(atoms.whole) * parts + fraction, decimals), self.scale)
    }

    /// How a wallet multiplies this mint's amounts. Empty for an ordinary mint.
    fn describe_scale(&self, key: &'static str) -> Record {
        let Some(scale) = self.scale else { return Record::new() };
        let interest = scale.yearly_interest_bps().map(|rate| {
            format!("{}{}", if rate < 0 { "-" } else { "" }, Decimal::new(rate.unsigned_abs(), 2u8))
        });
        let scale = Record::new()
            .with("multiplier", scale.multiplier())
            .remark("a wallet shows this many times the amounts that are typed and printed here")
            .with("yearly_interest_percent", interest)
            .with("next_multiplier", scale.next().and_then(|(_, next)| next.multiplier()))
            .with("next_from", scale.next().map(|(date, _)| Date(date)));
        Record::new().with(key, scale)
    }
}

impl Units {
    pub async fn fetch(client: &Client, market: &Market) -> Result<Self> {
        Ok(Self::fetch_all(client, [market]).await?[0])
    }

    pub async fn fetch_all(client: &Client, markets: impl IntoIterator<Item = &Market>) -> Result<Vec<Self>> {
        let unit = |address, program, decimals| {
            Unit::unscaled(MintInfo { mint: Mint { address, program }, decimals })
        };
        let unscaled = |market: &Market| Self {
            cash: unit(market.cash_mint, market.cash_program, market.cash_decimals),
            token: unit(market.token_mint, market.token_program, market.token_decimals),
            lot_size: market.state.params.lot_size,
        };
        Self::with_scales(client, markets.into_iter().map(unscaled).collect()).await
    }

    /// The units of a market that does not exist yet, or no longer.
    pub async fn of_mints(
        client: &Client,
        cash: MintInfo,
        token: MintInfo,
        lot_size: Tokens,
    ) -> Result<Self> {
        let unscaled = Self { cash: Unit::unscaled(cash), token: Unit::unscaled(token), lot_size };
        Ok(Self::with_scales(client, vec![unscaled]).await?[0])
    }

    /// The units of a market that may have closed.
    pub async fn of_facts(client: &Client, market: &MarketFacts) -> Result<Self> {
        let (cash, token) =
            tokio::try_join!(client.mint(&market.cash_mint), client.mint(&market.token_mint))?;
        Self::of_mints(client, cash, token, Tokens(market.lot_size)).await
    }

    async fn with_scales(client: &Client, mut all: Vec<Self>) -> Result<Vec<Self>> {
        let mints: Vec<Mint> = all.iter().flat_map(|units| [units.cash.mint, units.token.mint]).collect();
        let scales = client.ui_scales(&mints).await?;
        for unit in all.iter_mut().flat_map(|units| [&mut units.cash, &mut units.token]) {
            unit.scale = scales.get(&unit.mint.address).copied();
        }
        Ok(all)
    }

    /// How a wallet's figures differ from these, if they do.
    pub fn describe_scales(&self) -> Record {
        self.token.describe_scale("token_scale").and(self.cash.describe_scale("cash_scale"))
    }

    pub fn read_cash(&self, typed: &Number) -> Result<Cash> {
        typed.atoms(self.cash.decimals, "this market's cash").map(Cash)
    }

    pub fn read_price(&self, typed: &Number) -> Result<Price> {
        Ok(Price(self.read_cash(typed)?.0))
    }

    /// Reads a number of tokens, which people count, as the lots that the market counts.
    pub fn read_lots(&self, typed: &Number) -> Result<Lots> {
        let atoms = typed.atoms(self.token.decimals, "this market's token")?;
        ensure!(
            atoms.is_multiple_of(self.lot_size.0),
            "{typed} tokens is not a whole number of lots: this market trades in lots of {}",
            self.tokens(self.lot_size)
        );
        Ok(Lots(atoms / self.lot_size.0))
    }

    pub fn cash(&self, cash: Cash) -> Amount {
        self.cash.amount(cash.0)
    }

    pub fn price(&self, price: Price) -> Amount {
        self.cash(Cash(price.0))
    }

    pub fn tokens(&self, tokens: Tokens) -> Amount {
        self.token.amount(tokens.0)
    }

    /// Lots, shown as tokens.
    pub fn lots(&self, lots: Lots) -> Amount {
        self.token.amount(u128::from(lots.0) * u128::from(self.lot_size.0))
    }

    /// Cash or a price that need not be whole atoms. A small one keeps digits below the atom.
    pub fn rounded_cash(&self, atoms: Fixed) -> Amount {
        self.cash.rounded(atoms, if atoms.whole < 100_000 { 6 } else { 0 })
    }

    /// A provider's share, in tokens. A fraction of a ticket is worth showing.
    pub fn rounded_lots(&self, lots: Fixed) -> Amount {
        self.token.rounded(lots.times(self.lot_size.0), 6u8.saturating_sub(self.token.decimals))
    }

    /// Less than one atom of the token. `None` if that rounds to nothing.
    pub fn token_fraction(&self, atoms: Fixed) -> Option<Amount> {
        let extra = 6u8.saturating_sub(self.token.decimals);
        (extra > 0 && atoms.times(10u64.pow(extra.into())).whole > 0)
            .then(|| self.token.rounded(atoms, extra))
    }

    pub fn average_price(&self, cash: Cash, lots: Lots) -> Option<Amount> {
        let bits = Fixed::from_whole(cash.0).bits().checked_div(lots.0.into())?;
        Some(self.rounded_cash(Fixed::from_bits(bits)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINT: Mint = Mint { address: anchor_spl::token::ID, program: anchor_spl::token::ID };
    const WHOLE: Unit = Unit { mint: MINT, decimals: 0, scale: None };
    const PAIRS: Units = Units { cash: Unit { decimals: 6, ..WHOLE }, token: WHOLE, lot_size: Tokens(2) };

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
