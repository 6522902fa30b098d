//! The options of `create` that fix a market's terms.

use anyhow::{Context, Result, bail, ensure};
use clap::{ArgGroup, Args, ValueEnum};
use lastcall_client::{
    defaults,
    engine::{AuctionKind, Exponent, PoolKind, Terms},
};

use crate::{
    input::{Number, Percent, Time, optional},
    units::Units,
};

#[derive(Args)]
#[command(group = ArgGroup::new("end").args(["retrieval", "expiry"]).multiple(true).required(true))]
pub struct TermOptions {
    /// Who may provide, and whether they vote [default: open]
    #[arg(long, value_name = "KIND")]
    pool: Option<Pool>,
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
    pub lot: Number,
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
}

#[derive(Clone, Copy, ValueEnum)]
enum Pool {
    /// Only you and those you invite provide, and votes, floors and exits take effect at once
    Invited,
    /// Anyone provides, and nobody votes
    Fixed,
    /// Anyone provides and votes, so a stranger can take part of the pool
    Open,
}

#[derive(Clone, Copy, ValueEnum)]
enum Auction {
    /// Each lot pays the price of the next lot in the book
    NextBid,
    /// Every lot pays the best bid left unserved
    Uniform,
}

impl TermOptions {
    /// Refuses the options that this kind of pool would ignore.
    pub fn kind(&self) -> Result<PoolKind> {
        let steps = [("--c-step", self.c_step.is_some()), ("--no-c-step", self.no_c_step)];
        let (kind, others, reason) = match self.pool {
            None | Some(Pool::Open) => return Ok(PoolKind::Open),
            Some(Pool::Invited) => (
                PoolKind::Invited,
                [("--epoch", self.epoch.is_some()), ("--no-guard", self.no_guard)],
                "--pool invited, which has no epoch, step or guard",
            ),
            Some(Pool::Fixed) => (
                PoolKind::Fixed,
                [("--c-min", self.c_min.is_some()), ("--c-max", self.c_max.is_some())],
                "--pool fixed, whose c never moves",
            ),
        };
        match others.into_iter().chain(steps).find(|(_, is_given)| *is_given) {
            Some((flag, _)) => bail!("{flag} does not go with {reason}"),
            None => Ok(kind),
        }
    }

    pub fn read(&self, units: &Units, now: i64) -> Result<Terms> {
        let [retrieval, expiry] =
            [self.retrieval, self.expiry].map(|time| time.map(|time| time.resolve(now)));
        let before_expiry = expiry.map(|expiry| expiry.saturating_sub(defaults::AUCTION_WINDOW));
        let default = defaults::terms(
            units.lot_size,
            retrieval.or(before_expiry).context("no end was given")?,
            units.read_price(&self.reserve_price)?,
        );
        let exponent = |typed| Ok::<_, anyhow::Error>(optional(typed, Number::billionths)?.map(Exponent));
        let terms = Terms {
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
        };
        ensure!(
            !matches!(self.pool, Some(Pool::Open)) || terms.c_min != terms.c_max,
            "--c-min and --c-max are equal, which leaves --pool open nothing to vote on: use --pool fixed"
        );
        Ok(terms)
    }
}
