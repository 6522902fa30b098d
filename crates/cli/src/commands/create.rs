//! `create`.

use anyhow::{Context, Result, ensure};
use clap::{ArgGroup, Args, ValueEnum};
use lastcall_client::{
    Error, LastcallError, MarketKeys, defaults,
    engine::{AuctionKind, Book, Exponent, Ladder, Roster, State, Terms, Tokens},
    program::state::{MAX_NAME_BYTES, Market, TABLE_OFFSET},
};
use solana_sdk::pubkey::Pubkey;

use super::{markets, optional};
use crate::{
    input::{Number, Percent, Time},
    keeper::token_account_rent,
    output::{Decimal, Record},
    session::Session,
    units::Units,
};

/// Of a new market's seven accounts. A Token-2022 vault can be a few bytes larger.
const ACCOUNT_SIZES: [usize; 7] = [
    8 + size_of::<Market>(),
    TABLE_OFFSET + Ladder::EMPTY_SIZE,
    TABLE_OFFSET + Roster::EMPTY_SIZE,
    TABLE_OFFSET + Book::EMPTY_SIZE,
    TABLE_OFFSET + Book::EMPTY_SIZE,
    anchor_spl::token::TokenAccount::LEN,
    anchor_spl::token::TokenAccount::LEN,
];

#[derive(Args)]
#[command(group = ArgGroup::new("end").args(["retrieval", "expiry"]).multiple(true).required(true))]
pub struct Create {
    /// Up to 64 bytes
    name: String,
    /// The mint of the thing that expires
    #[arg(long, value_name = "ADDRESS")]
    token_mint: Pubkey,
    /// The mint that it is priced in
    #[arg(long, value_name = "ADDRESS")]
    cash_mint: Pubkey,
    /// The lowest bid accepted, and the auction's price when no bid follows; at 0 tokens can go for nothing
    #[arg(long, value_name = "PRICE")]
    reserve_price: Number,
    /// When trading stops and the auction is due [default: an hour before expiry]
    #[arg(long, value_name = "TIME")]
    retrieval: Option<Time>,
    /// When the tokens expire; an auction that has not begun never will [default: an hour after retrieval]
    #[arg(long, value_name = "TIME")]
    expiry: Option<Time>,
    /// The time between boundaries [default: 1h]
    #[arg(long, value_name = "DURATION", value_parser = Time::parse_seconds)]
    epoch: Option<i64>,
    /// Tokens in one lot
    #[arg(long, value_name = "TOKENS", default_value = "1")]
    lot: Number,
    /// The providers' fee on trades with the curve [default: 0.3%]
    #[arg(long, value_name = "PERCENT")]
    fee: Option<Percent>,
    /// What the auction's winners pay [default: next-bid]
    #[arg(long, value_name = "KIND")]
    auction: Option<Auction>,
    /// The smallest deposit [default: one lot]
    #[arg(long, value_name = "TOKENS")]
    min_deposit: Option<Number>,
    /// The curve's first exponent [default: 1]
    #[arg(long)]
    c: Option<Number>,
    /// The lowest vote [default: 0.1]
    #[arg(long, value_name = "C")]
    c_min: Option<Number>,
    /// The highest vote [default: 10]
    #[arg(long, value_name = "C")]
    c_max: Option<Number>,
    /// The largest factor by which one boundary moves c [default: 1.1]
    #[arg(long, value_name = "FACTOR")]
    c_step: Option<Number>,
    /// Let one boundary move c by any factor
    #[arg(long, conflicts_with = "c_step")]
    no_c_step: bool,
    /// Do not hold boundaries to the epoch's average price
    #[arg(long)]
    no_guard: bool,
    /// Fixes the address, so that running this again cannot make a second market [default: random]
    #[arg(long, value_name = "NUMBER")]
    id: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Auction {
    /// Each lot pays the price of the next lot in the book
    NextBid,
    /// Every lot pays the best bid left unserved
    Uniform,
}

impl Create {
    pub async fn run(&self, session: &Session) -> Result<()> {
        ensure!((1..=MAX_NAME_BYTES).contains(&self.name.len()), Error::Rule(LastcallError::InvalidName));
        let client = session.signer()?;
        let (cash, token) = (client.mint(&self.cash_mint).await?, client.mint(&self.token_mint).await?);
        let lot_size = Tokens(self.lot.atoms(token.decimals, "the token")?);
        ensure!(!lot_size.is_zero(), Error::Rule(LastcallError::ZeroLotSize));
        let units = Units { cash_decimals: cash.decimals, token_decimals: token.decimals, lot_size };
        let now = client.connection().clock().await?.unix_timestamp;
        let terms = self.terms(&units, now)?;
        let params = State::new(&terms, now).map_err(Error::from)?.params;

        // Rent is linear in size, with a fixed part for each account.
        let connection = client.connection();
        let (all, each) = tokio::try_join!(connection.rent(ACCOUNT_SIZES.iter().sum()), connection.rent(0))?;
        let rent = all + each * (ACCOUNT_SIZES.len() as u64 - 1);
        // Rounding dust goes to the creator, and a keeper will not pay for an account to put it in.
        let creator = client.owner()?;
        let has_cash_account = connection.account(&cash.mint.associated_account(&creator)).await?.is_some();
        let preview = Record::new()
            .with("name", &*self.name)
            .with("token_mint", self.token_mint)
            .with("cash_mint", self.cash_mint)
            .with("c", Decimal::of_billionths(terms.c.0))
            .and(markets::terms(&params, &units, now))
            .with("rent_sol", Decimal::sol(rent))
            .remark("returned when the market closes")
            .with("cash_account_rent_sol", (!has_cash_account).then(|| Decimal::sol(token_account_rent())))
            .remark("at most, for an account of your own that closing pays into");
        session.confirm(&preview, "Create this market? Its terms can never change.")?;

        let id = self.id.unwrap_or_else(rand::random);
        let keys = MarketKeys::derive(client.program_id(), creator, id, cash.mint, token.mint);
        let mut instructions = vec![keys.create_market(&self.name, terms)];
        if !has_cash_account {
            instructions.push(cash.mint.create_associated_account(&creator, &creator));
        }
        let outcome = client.send(&instructions).await?;
        let done = Record::new().with("market", keys.market).date("retrieval", terms.retrieval, now);
        session.print_outcome(done.date("expiry", terms.expiry, now), &outcome)
    }

    fn terms(&self, units: &Units, now: i64) -> Result<Terms> {
        let [retrieval, expiry] =
            [self.retrieval, self.expiry].map(|time| time.map(|time| time.resolve(now)));
        let before_expiry = expiry.map(|expiry| expiry.saturating_sub(defaults::AUCTION_WINDOW));
        let default = defaults::terms(
            units.lot_size,
            retrieval.or(before_expiry).context("no end was given")?,
            units.read_price(&self.reserve_price)?,
        );
        let exponent = |typed| Ok::<_, anyhow::Error>(optional(typed, Number::billionths)?.map(Exponent));
        Ok(Terms {
            expiry: expiry.unwrap_or(default.expiry),
            epoch: self.epoch.unwrap_or(default.epoch),
            c: exponent(&self.c)?.unwrap_or(default.c),
            c_min: exponent(&self.c_min)?.unwrap_or(default.c_min),
            c_max: exponent(&self.c_max)?.unwrap_or(default.c_max),
            c_step: optional(&self.c_step, Number::billionths)?
                .or(default.c_step)
                .filter(|_| !self.no_c_step),
            guard: default.guard && !self.no_guard,
            fee_bps: optional(&self.fee, Percent::basis_points)?.unwrap_or(default.fee_bps),
            auction: match self.auction {
                None => default.auction,
                Some(Auction::NextBid) => AuctionKind::NextBid,
                Some(Auction::Uniform) => AuctionKind::Uniform,
            },
            min_deposit: optional(&self.min_deposit, |tokens| units.read_lots(tokens))?
                .unwrap_or(default.min_deposit),
            ..default
        })
    }
}
