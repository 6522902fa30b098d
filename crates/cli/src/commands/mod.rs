//! The commands. Each file holds a few, with their arguments.

mod balance;
mod create;
mod deposit;
mod entry;
mod event;
mod history;
mod holdings;
mod invite;
mod markets;
mod orders;
mod payout_report;
mod payouts;
mod replace;
mod requesting;
mod requests;
mod simulate;
mod terms;
mod trade;
mod unfilled;
mod upkeep;
mod worth;

use anyhow::Result;
use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;
use solana_sdk::pubkey::Pubkey;

use crate::{Cli, config::Options, input::MarketName, keeper, output, session::Session};

#[derive(Subcommand)]
pub enum Command {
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
    Cancel(payouts::Cancel),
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
    Claim(payouts::Collect),

    /// Sell an event's seats from the box office, with no cash of your own
    #[command(subcommand)]
    Event(event::EventCommand),
    /// Turn your tickets into a pass, and show it at the door
    #[command(subcommand)]
    Pass(entry::PassCommand),
    /// Appoint an event's doors, or be one
    #[command(subcommand)]
    Door(entry::DoorCommand),
    /// Follow an event's passes and admissions, export them, and close up afterwards
    #[command(subcommand)]
    Entrance(entry::EntranceCommand),
    /// Create a market, and make its first deposit
    Create(Box<create::Create>),
    /// Let a wallet provide in your invited pool, for good
    Invite(invite::Invite),
    /// Run the boundary or auction that is due
    Crank(MarketAddress),
    /// Take lapsed orders off the books; their owners can still claim their escrow
    ClearLapsed(MarketAddress),
    /// Pay others what a market owes them
    Deliver(payouts::Deliver),
    /// Close a market that owes nothing; nearly all its rent goes to its creator
    Close(upkeep::Close),
    /// Keep cranking, repricing, delivering and closing, for one market or all
    Keeper(keeper::Options),
    /// Print a shell's completion script
    Completion {
        #[arg(short, long, default_value = "bash")]
        shell: Shell,
    },
}

#[derive(clap::Args)]
pub struct MarketAddress {
    /// The market's address, or the start of it
    market: MarketName,
}

impl Command {
    pub async fn run(self, options: Options) -> Result<()> {
        // A broken configuration file must not break a shell's start-up.
        if let Self::Completion { shell } = self {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lastcall", &mut script);
            return output::write_out(&script);
        }
        let session = &Session::new(options)?;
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
            Self::Event(command) => command.run(session).await,
            Self::Pass(command) => command.run(session).await,
            Self::Door(command) => command.run(session).await,
            Self::Entrance(command) => command.run(session).await,
            Self::Create(create) => create.run(session).await,
            Self::Invite(invite) => invite.run(session).await,
            Self::ClearLapsed(address) => upkeep::clear_lapsed(session, &address.market).await,
            Self::Crank(address) => upkeep::crank(session, &address.market).await,
            Self::Deliver(deliver) => deliver.run(session).await,
            Self::Close(close) => close.run(session).await,
            Self::Keeper(options) => keeper::run(session, options).await,
            Self::Completion { .. } => Ok(()),
        }
    }
}

/// Applies `read` to an argument that may have been left out.
fn optional<T, U>(argument: &Option<T>, read: impl FnOnce(&T) -> Result<U>) -> Result<Option<U>> {
    argument.as_ref().map(read).transpose()
}
