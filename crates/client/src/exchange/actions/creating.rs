//! Creating a market, and inviting its providers.

use lastcall::state::MAX_NAME_BYTES;
use lastcall_engine::{Amounts, DepositRequest, OwnedMarket, PoolKind, Terms, defaults::with_min_cash};
use solana_sdk::pubkey::Pubkey;

use crate::{
    BadName, Client, Error, LastcallError, Result, Warning, check_name, check_seconds,
    exchange::{MarketKeys, Outcome, defaults::SLIPPAGE_BPS, funding::Outlay},
};

/// A market to create.
#[derive(Clone, Debug)]
pub struct NewMarket {
    pub name: String,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    /// The terms, which can never change. Start from [`crate::defaults::terms`].
    pub terms: Terms,
    /// The id tells apart the markets of one creator, and fixes the address. It is random if left out.
    pub id: Option<u64>,
}

/// What [`Client::create_pool`] would make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opening {
    pub engine: OwnedMarket,
    /// What the first deposit takes from the wallet.
    pub paid: Amounts,
    pub warnings: Vec<Warning>,
}

impl NewMarket {
    /// The market as it would stand after its first deposit, or why it would be refused.
    pub fn preview(
        &self,
        kind: PoolKind,
        creator: &Pubkey,
        first: Option<&DepositRequest>,
        now: i64,
    ) -> Result<Opening> {
        self.check()?;
        let (terms, creator) = (self.terms_of(kind), creator.as_array());
        let mut engine = match kind {
            PoolKind::Invited => OwnedMarket::new_invited(&terms, creator, now)?,
            PoolKind::Open | PoolKind::Fixed => OwnedMarket::new(&terms, now)?,
        };
        let deposited = first.map(|request| engine.deposit(creator, request, now)).transpose()?;
        let is_price_unset = first.is_none() && kind != PoolKind::Invited;
        let warnings = Warning::of_pool(engine.state.params.pool_kind())
            .into_iter()
            .chain(is_price_unset.then_some(Warning::NoFirstDeposit))
            .chain(Warning::of_opening(&engine.state))
            .collect();
        Ok(Opening { engine, paid: deposited.map_or(Amounts::ZERO, |deposited| deposited.paid), warnings })
    }

    fn check(&self) -> Result<()> {
        check_market_name(&self.name)?;
        check_seconds(self.terms.retrieval).and(check_seconds(self.terms.expiry)).map(drop)
    }

    fn terms_of(&self, kind: PoolKind) -> Terms {
        let terms = self.terms;
        if kind == PoolKind::Fixed { Terms { c_min: terms.c, c_max: terms.c, ..terms } } else { terms }
    }
}

impl Client {
    /// Creates a market and makes its first deposit in one transaction, so that nobody else can set its price.
    /// Returns its address.
    ///
    /// A fixed pool ignores `c_min` and `c_max`, and an invited one `epoch`, `c_step` and `guard`. The wallet
    /// also gets an associated account for cash if it has none, since closing pays rounding dust into it. It gets
    /// none for SOL, because its proceeds would then stay wrapped.
    pub async fn create_pool(
        &self,
        new: &NewMarket,
        kind: PoolKind,
        first: Option<&DepositRequest>,
    ) -> Result<(Pubkey, Outcome)> {
        let (keys, terms) = (self.keys_of(new).await?, new.terms_of(kind));
        let (creator, now) = (keys.creator, self.connection.clock().await?.unix_timestamp);
        let opening = new.preview(kind, &creator, first, now)?;
        let mut deposit = Vec::new();
        if let Some(request) = first {
            let request = with_min_cash(&opening.engine.state, *request, SLIPPAGE_BPS);
            let route = self.funded_route(&keys, Outlay::of_deposit(&request, opening.paid), None).await?;
            deposit = route.then(|holder| keys.deposit(holder, creator, request))?;
        }
        opening.warnings.into_iter().for_each(Warning::log);

        let mut instructions = vec![match kind {
            PoolKind::Invited => keys.create_invited_market(&new.name, terms),
            PoolKind::Open | PoolKind::Fixed => keys.create_market(&new.name, terms),
        }];
        if !keys.cash_mint.is_native()
            && self.connection.account(&keys.holder(creator).cash_account).await?.is_none()
        {
            instructions.push(keys.cash_mint.create_associated_account(&creator, &creator));
        }
        instructions.extend(deposit);
        Ok((keys.market, self.send(&instructions).await?))
    }

    /// Creates an empty market with an open pool, whose price is set by whoever deposits first. Returns its address.
    #[deprecated(since = "0.1.3", note = "use `create_pool`, which can make the first deposit too")]
    pub async fn create_market(&self, new: &NewMarket) -> Result<(Pubkey, Outcome)> {
        new.check()?;
        let keys = self.keys_of(new).await?;
        if new.terms.c_min != new.terms.c_max {
            Warning::OpenToVotes.log();
        }
        Warning::NoFirstDeposit.log();
        Ok((keys.market, self.send(&[keys.create_market(&new.name, new.terms)]).await?))
    }

    /// Lets `owner` deposit in an invited pool of the wallet's, for good. Inviting twice changes nothing.
    pub async fn invite(&self, market: &Pubkey, owner: &Pubkey) -> Result<Outcome> {
        let (creator, first) = (self.owner()?, self.market(market).await?);
        Warning::of_partners(&first.engine.state.params).into_iter().for_each(Warning::log);
        self.act_from(first, |mut view| async move {
            view.engine.invite(owner.as_array(), view.now)?;
            if creator != view.keys.creator {
                return Err(Error::Rule(LastcallError::WrongCreator));
            }
            Ok(vec![view.keys.invite(creator, *owner)])
        })
        .await
    }

    async fn keys_of(&self, new: &NewMarket) -> Result<MarketKeys> {
        let cash = self.mint_for_market(&new.cash_mint).await?;
        let tokens = self.mint_for_market(&new.token_mint).await?;
        let id = new.id.unwrap_or_else(rand::random);
        Ok(MarketKeys::derive(self.program_id, self.owner()?, id, cash.mint, tokens.mint))
    }
}

/// Checks a market's name. What the program would refuse gets the program's error.
pub(crate) fn check_market_name(name: &str) -> Result<()> {
    check_name(name, MAX_NAME_BYTES).map_err(|fault| match fault {
        BadName::Blank if !name.is_empty() => Error::BlankName,
        _ => Error::Rule(LastcallError::InvalidName),
    })
}
