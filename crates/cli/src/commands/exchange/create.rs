//! `create`.

use anyhow::{Result, bail, ensure};
use clap::Args;
use lastcall_client::{
    Connection, Error, LastcallError, NewMarket,
    cost::LARGEST_TOKEN_ACCOUNT,
    engine::{DepositRequest, Exponent, Lots, OwnedMarket, Tokens, Trade},
    program::state::{Market, Provider, TABLE_OFFSET},
};
use solana_sdk::pubkey::Pubkey;

use super::{asset_flags::TokenAccounts, deposit::JoiningOptions, describe, shortage, terms::TermOptions};
use crate::{
    input::{Number, check_market_name},
    output::{Decimal, Record, pool_name},
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct Create {
    /// Up to 64 bytes
    name: String,
    /// The mint of the thing that expires
    #[arg(long, value_name = "ADDRESS")]
    token_mint: Pubkey,
    /// The mint that it is priced in
    #[arg(long, value_name = "ADDRESS")]
    cash_mint: Pubkey,
    #[command(flatten)]
    terms: TermOptions,
    /// Fixes the address, so that running this again cannot make a second market [default: random]
    #[arg(long, value_name = "NUMBER")]
    id: Option<u64>,
    /// Make the first deposit in the same transaction, so that nobody else can set the price
    #[arg(long, value_name = "TOKENS")]
    deposit: Option<Number>,
    #[command(flatten)]
    joining: JoiningOptions,
    #[command(flatten)]
    accounts: TokenAccounts,
}

impl Create {
    pub async fn run(&self, session: &Session) -> Result<()> {
        check_market_name(&self.name)?;
        let kind = self.terms.kind()?;
        let client = self.accounts.apply(session.signer()?, self.cash_mint, self.token_mint);
        let cash = client.mint_for_market(&self.cash_mint).await?;
        let token = client.mint_for_market(&self.token_mint).await?;
        let lot_size = Tokens(self.terms.lot.atoms(token.decimals, "the token")?);
        ensure!(!lot_size.is_zero(), Error::Rule(LastcallError::ZeroLotSize));
        let units = Units::of_mints(&client, cash, token, lot_size).await?;
        let (connection, creator) = (client.connection(), client.owner()?);
        let now = connection.clock().await?.unix_timestamp;
        let terms = self.terms.read(&units, now)?;
        let Self { cash_mint, token_mint, id, .. } = *self;
        let new = NewMarket { name: self.name.clone(), cash_mint, token_mint, terms, id };
        let first = self.first_deposit(&units, terms.c)?;
        let opening = new.preview(kind, &creator, first.as_ref(), now)?;
        session.warn(opening.warnings);

        let state = &opening.engine.state;
        let pool = Record::new().with("pool", pool_name(state.params.pool_kind()));
        let first_lot = opening.engine.quote(&Trade::buy(Lots::ONE), now).ok().map(|fill| fill.cash);
        let deposit = first.map(|request| {
            Record::new()
                .with("tokens", units.tokens(opening.paid.tokens))
                .with("cash", units.cash(opening.paid.cash))
                .with("spot", describe::spot(state, &units))
                .and(describe::next_lot_cost(first_lot, &units))
                .with("floor", units.price(request.floor))
                .with("vote", Decimal::of_billionths(request.vote.unwrap_or(terms.c).0))
        });
        let gets_cash_account = !cash.mint.is_native()
            && connection.account(&cash.mint.associated_account(&creator)).await?.is_none();
        let cash_account_rent =
            if gets_cash_account { Some(connection.rent(LARGEST_TOKEN_ACCOUNT).await?) } else { None };
        let preview = Record::new()
            .with("name", &*self.name)
            .and(pool.clone())
            .with("token_mint", token_mint)
            .with("cash_mint", cash_mint)
            .and(units.describe_scales())
            .and(self.accounts.describe_sol(&units))
            .with("c", Decimal::of_billionths(terms.c.0))
            .and(describe::terms(&state.params, &units, now))
            .with("deposit", deposit.clone())
            .and(describe_rent(connection, &opening.engine).await?)
            .with("cash_account_rent_sol", cash_account_rent.map(Decimal::sol))
            .remark("at most, for an account of your own that closing pays into");
        session
            .confirm(&client, &[creator], preview, "Create this market? Its terms can never change.")
            .await?;

        let created = client.create_pool(&new, kind, first.as_ref()).await;
        let (market, outcome) = shortage::explained(created, &client, &units).await?;
        let done = Record::new()
            .with("market", market)
            .and(pool)
            .and(units.describe_scales())
            .date("retrieval", terms.retrieval, now)
            .date("expiry", terms.expiry, now)
            .with("deposit", deposit);
        session.print_outcome(done, &outcome)
    }

    fn first_deposit(&self, units: &Units, c: Exponent) -> Result<Option<DepositRequest>> {
        let Some(tokens) = &self.deposit else {
            let flag = self.joining.first_given().or(self.accounts.first_given());
            return flag
                .map_or(Ok(None), |flag| bail!("{flag} is for the first deposit: add --deposit TOKENS"));
        };
        let request = self.joining.opening(units, units.read_lots(tokens)?, c)?;
        self.joining.with_floor_and_vote(request, units).map(Some)
    }
}

async fn describe_rent(connection: &Connection, market: &OwnedMarket) -> Result<Record> {
    let tables = [&market.ladder, &market.roster, &market.bids, &market.asks];
    let sizes: Vec<usize> = tables
        .iter()
        .map(|table| TABLE_OFFSET + table.bytes().len())
        .chain([8 + size_of::<Market>()])
        // A Token-2022 vault can be a few bytes larger.
        .chain([anchor_spl::token::TokenAccount::LEN; 2])
        .chain(market.positions().map(|_| 8 + size_of::<Provider>()))
        .collect();
    // Rent is linear in size, with a fixed part for each account.
    let (all, each) = tokio::try_join!(connection.rent(sizes.iter().sum()), connection.rent(0))?;
    let rent = Decimal::sol(all + each * (sizes.len() as u64 - 1));
    let remark = format!("all but {} comes back by the time the market closes", Decimal::sol(each));
    Ok(Record::new().with("rent_sol", rent).remark(remark))
}
