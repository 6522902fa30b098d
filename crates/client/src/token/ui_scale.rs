//! Token-2022 mints whose amounts a wallet multiplies before it shows them. No transfer is affected.

use anchor_spl::token_2022::spl_token_2022::{
    extension::{
        BaseStateWithExtensions, StateWithExtensions, interest_bearing_mint::InterestBearingConfig,
        scaled_ui_amount::ScaledUiAmountConfig,
    },
    state::Mint,
};
use solana_sdk::{account::Account, clock::UnixTimestamp};

use crate::Decimal;

/// How a wallet's figures for a scaled or interest-bearing mint differ from atoms over `10^decimals`, at one
/// moment. The figures are text, for display alone: Token-2022 works them out in floating point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UiScale {
    rule: Rule,
    now: UnixTimestamp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Multiplier(ScaledUiAmountConfig),
    Interest(InterestBearingConfig),
}

impl UiScale {
    /// The mint's scale at `now`. `None` if a wallet shows its amounts as they are, and no change to that is
    /// scheduled.
    pub(crate) fn read(mint: &Account, now: UnixTimestamp) -> Option<Self> {
        let mint = StateWithExtensions::<Mint>::unpack(&mint.data).ok()?;
        let rule = match mint.get_extension() {
            Ok(config) => Rule::Multiplier(*config),
            Err(_) => Rule::Interest(*mint.get_extension().ok()?),
        };
        let scale = Self { rule, now };
        let will_change = scale.next().is_some() || scale.yearly_interest_bps().is_some_and(|rate| rate != 0);
        (will_change || scale.multiplier().as_deref() != Some("1")).then_some(scale)
    }

    /// What a wallet shows for this amount. `None` if it is more than any account can hold.
    pub fn shown(&self, amount: Decimal) -> Option<String> {
        let (atoms, decimals) = (amount.atoms.try_into().ok()?, amount.decimals.try_into().ok()?);
        match self.rule {
            Rule::Multiplier(config) => config.amount_to_ui_amount(atoms, decimals, self.now),
            Rule::Interest(config) => config.amount_to_ui_amount(atoms, decimals, self.now),
        }
    }

    /// What a wallet shows for one whole unit. Interest is given to nine decimals.
    pub fn multiplier(&self) -> Option<String> {
        match self.rule {
            Rule::Multiplier(config) if self.now < config.new_multiplier_effective_timestamp.into() => {
                Some(f64::from(config.multiplier).to_string())
            }
            Rule::Multiplier(config) => Some(f64::from(config.new_multiplier).to_string()),
            Rule::Interest(_) => self.shown(Decimal::of_billionths(1_000_000_000)),
        }
    }

    /// When another multiplier is due to take over, and the scale from then on.
    pub fn next(&self) -> Option<(UnixTimestamp, Self)> {
        let Rule::Multiplier(config) = self.rule else { return None };
        let date = config.new_multiplier_effective_timestamp.into();
        (self.now < date && config.new_multiplier != config.multiplier)
            .then_some((date, Self { now: date, ..*self }))
    }

    /// The rate at which an interest-bearing mint's multiplier compounds.
    pub fn yearly_interest_bps(&self) -> Option<i16> {
        let Rule::Interest(config) = self.rule else { return None };
        Some(config.current_rate.into())
    }
}
