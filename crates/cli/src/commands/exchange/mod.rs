//! The exchange's commands. Each file holds a few, with their arguments.

pub mod asset_flags;
mod balance;
mod claim_report;
mod claims;
pub mod context;
mod create;
mod deposit;
pub mod describe;
mod history;
mod holdings;
mod invite;
mod markets;
mod named_price;
mod orders;
mod parts;
mod replace;
mod requests;
pub mod shortage;
mod simulate;
mod terms;
mod trade;
mod unfilled;
mod upkeep;

use anyhow::Result;
use clap::Subcommand;
use solana_sdk::pubkey::Pubkey;

use crate::{input::MarketAddress, session::Session};

// What traders and providers do. Clap would show a doc comment here in the help.
#[derive(Subcommand)]
pub enum UserCommand {
    /// List the markets
    Markets {
        /// Only this creator's
        #[arg(long, value_name = "ADDRESS")]
        creator: Option<Pubkey>,
    },
    /// Show a market's price, pool and terms
    Market(MarketAddress),
    /// Show the book's depth
    Book {
        #[command(flatten)]
        address: MarketAddress,
        /// Prices to show on each side
        #[arg(long, value_name = "COUNT", default_value_t = 20)]
        depth: usize,
    },
    /// Show the floors, and which are frozen
    Floors(MarketAddress),
    /// Show your positions as a provider
    Positions(holdings::Positions),
    /// Show your orders
    Orders(holdings::Whose),
    /// Show your SOL, and what you hold of the markets' mints
    Balance(holdings::Whose),
    /// Show what has happened in a market, newest first
    History(history::History),

    /// Show what a trade would fill; it needs no funds
    Quote(trade::Quote),
    /// Buy tokens now, at the best of curve and book
    Buy(trade::Buy),
    /// Sell tokens now, at the best of curve and book
    Sell(trade::Sell),
    /// Buy as many tokens as a budget affords
    Spend(trade::Spend),
    /// Offer to buy at a price, until filled or through the closing auction
    Bid(orders::Place),
    /// Offer to sell at a price
    Ask(orders::Ask),
    /// Cancel orders, and take back their escrow
    Cancel(claims::Cancel),
    /// Cancel some orders and place others, all in one transaction
    Replace(replace::Replace),

    /// Join the pool as a provider, with tokens and cash
    Deposit(Box<deposit::Deposit>),
    /// Add to your position
    TopUp(deposit::TopUp),
    /// Vote for the curve's exponent: at once in an invited pool, else at the next boundary
    Vote(requests::Vote),
    /// Set the price below which your cash stops buying: at once, or at the next boundary
    SetFloor(requests::SetFloor),
    /// Take out cash and tokens: at once, or at the next boundary
    Remove(requests::Exit),
    /// Take out cash, and sell the tokens: at once, or at the next boundary
    Liquidate(requests::Liquidate),
    /// Withdraw a removal or liquidation that is still waiting
    Stay(MarketAddress),
    /// Take what you are owed, for positions and orders
    Claim(claims::TakeClaims),
}

// What a market's creator and its keepers do. The help lists these last.
#[derive(Subcommand)]
pub enum OperatorCommand {
    /// Create a market, and make its first deposit
    Create(Box<create::Create>),
    /// Let a wallet provide in your invited pool, for good
    Invite(invite::Invite),
    /// Run the boundary or auction that is due
    Crank(MarketAddress),
    /// Take lapsed orders off the books; their owners can still claim their escrow
    ClearLapsed(MarketAddress),
    /// Pay others what a market owes them
    Deliver(claims::Deliver),
    /// Close a market that owes nothing; nearly all its rent goes to its creator
    Close(upkeep::Close),
}

impl UserCommand {
    pub async fn run(self, session: &Session) -> Result<()> {
        match self {
            Self::Markets { creator } => markets::list(session, creator).await,
            Self::Market(address) => markets::show(session, &address.market).await,
            Self::Book { address, depth } => markets::book(session, &address.market, depth).await,
            Self::Floors(address) => markets::floors(session, &address.market).await,
            Self::Positions(positions) => positions.run(session).await,
            Self::Orders(whose) => holdings::orders(session, &whose).await,
            Self::Balance(whose) => balance::show(session, &whose).await,
            Self::History(history) => history.run(session).await,
            Self::Quote(quote) => quote.run(session).await,
            Self::Buy(buy) => buy.run(session).await,
            Self::Sell(sell) => sell.run(session).await,
            Self::Spend(spend) => spend.run(session).await,
            Self::Bid(order) => order.bid(session).await,
            Self::Ask(order) => order.run(session).await,
            Self::Cancel(cancel) => cancel.run(session).await,
            Self::Replace(replace) => replace.run(session).await,
            Self::Deposit(deposit) => deposit.run(session).await,
            Self::TopUp(top_up) => top_up.run(session).await,
            Self::Vote(vote) => vote.run(session).await,
            Self::SetFloor(floor) => floor.run(session).await,
            Self::Remove(exit) => exit.remove(session).await,
            Self::Liquidate(exit) => exit.run(session).await,
            Self::Stay(address) => requests::stay(session, &address.market).await,
            Self::Claim(claim) => claim.run(session).await,
        }
    }
}

impl OperatorCommand {
    pub async fn run(self, session: &Session) -> Result<()> {
        match self {
            Self::Create(create) => create.run(session).await,
            Self::Invite(invite) => invite.run(session).await,
            Self::ClearLapsed(address) => upkeep::clear_lapsed(session, &address.market).await,
            Self::Crank(address) => upkeep::crank(session, &address.market).await,
            Self::Deliver(deliver) => deliver.run(session).await,
            Self::Close(close) => close.run(session).await,
        }
    }
}
