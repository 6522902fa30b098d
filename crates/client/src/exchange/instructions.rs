//! A builder for each of the exchange's instructions. Nothing here reads the chain.

use anchor_lang::{InstructionData, ToAccountMetas};
use lastcall::{OrderUpdate, accounts, instruction};
use lastcall_engine::{
    Assets, Change, DepositRequest, ExitRequest, Exponent, FloorRequest, OrderRef, OrderRequest, Side,
    SpotBounds, Terms, Trade,
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::program::ID as SYSTEM_PROGRAM;

use super::{Holder, MarketKeys};
use crate::instruction::build;

impl MarketKeys {
    pub fn create_market(&self, name: &str, terms: Terms) -> Instruction {
        self.build(self.new_market(), instruction::CreateMarket { id: self.id, name: name.to_owned(), terms })
    }

    /// Creates a market with an invited pool, which ignores the epoch, step and guard of `terms`.
    pub fn create_invited_market(&self, name: &str, terms: Terms) -> Instruction {
        let accounts =
            accounts::CreateInvitedMarket { new: self.new_market(), provider: self.provider(&self.creator) };
        self.build(accounts, instruction::CreateInvitedMarket { id: self.id, name: name.to_owned(), terms })
    }

    /// Lets `owner` provide in an invited pool. The market's creator signs.
    pub fn invite(&self, payer: Pubkey, owner: Pubkey) -> Instruction {
        let accounts = accounts::Invite {
            creator: self.creator,
            payer,
            owner,
            market: self.market,
            roster: self.roster,
            provider: self.provider(&owner),
            system_program: SYSTEM_PROGRAM,
        };
        self.build(accounts, instruction::Invite {})
    }

    /// The `buy`, `sell` or `spend` instruction, whichever `trade` is.
    pub fn trade(&self, holder: &Holder, trade: Trade) -> Instruction {
        let accounts = accounts::Swap { owner: holder.owner, venue: self.venue(), funds: self.funds(holder) };
        match trade {
            Trade::Buy(request) => self.build(accounts, instruction::Buy { request }),
            Trade::Sell(request) => self.build(accounts, instruction::Sell { request }),
            Trade::Spend(request) => self.build(accounts, instruction::Spend { request }),
        }
    }

    pub fn quote(&self, trade: Trade) -> Instruction {
        let accounts =
            accounts::Quote { market: self.market, ladder: self.ladder, bids: self.bids, asks: self.asks };
        self.build(accounts, instruction::Quote { trade })
    }

    pub fn place_order(&self, holder: &Holder, payer: Pubkey, request: OrderRequest) -> Instruction {
        self.build(self.placing(holder, payer), instruction::PlaceOrder { request })
    }

    /// Places an ask whose unsold lots join the closing auction.
    pub fn place_order_to_auction(
        &self,
        holder: &Holder,
        payer: Pubkey,
        request: OrderRequest,
    ) -> Instruction {
        self.build(self.placing(holder, payer), instruction::PlaceOrderToAuction { request })
    }

    /// Cancels, collects and places many of `holder`'s orders, with at most one transfer of each asset.
    pub fn update_orders(&self, holder: &Holder, payer: Pubkey, update: OrderUpdate) -> Instruction {
        self.build(self.placing(holder, payer), instruction::UpdateOrders { update })
    }

    /// Returns a full book's worst order to `holder`, its owner, whose accounts must be the associated ones unless
    /// those refuse.
    pub fn put_out_order(&self, holder: &Holder, order: OrderRef) -> Instruction {
        let associated = self.holder(holder.owner);
        let accounts = accounts::PutOutOrder {
            market: self.market,
            book: self.book(order.side),
            funds: self.funds(holder),
            associated_cash: associated.cash_account,
            associated_tokens: associated.token_account,
        };
        self.build(accounts, instruction::PutOutOrder { order })
    }

    /// Takes the lapsed orders among [`lastcall_engine::limits::CLEARING_WINDOW`] off a book, from `rank` down.
    pub fn clear_lapsed(&self, side: Side, rank: u32) -> Instruction {
        let accounts = accounts::ClearLapsed { market: self.market, book: self.book(side) };
        self.build(accounts, instruction::ClearLapsed { side, rank })
    }

    pub fn cancel_order(&self, holder: &Holder, order: OrderRef, assets: Assets) -> Instruction {
        let (owner, book, funds) = (holder.owner, self.book(order.side), self.funds(holder));
        self.build(
            accounts::CancelOrder { owner, market: self.market, book, funds },
            instruction::CancelOrder { order, assets },
        )
    }

    pub fn claim_order(
        &self,
        caller: Pubkey,
        holder: &Holder,
        order: OrderRef,
        assets: Assets,
    ) -> Instruction {
        let (owner, book, funds) = (holder.owner, self.book(order.side), self.funds(holder));
        let accounts = accounts::ClaimOrder { caller, owner, market: self.market, book, funds };
        self.build(accounts, instruction::ClaimOrder { order, assets })
    }

    /// Does work that is due, for roughly `budget` compute units. A transaction with room for 1.4 million fits any
    /// budget.
    pub fn crank(&self, budget: u32) -> Instruction {
        self.build(
            accounts::Crank { venue: self.venue(), roster: self.roster },
            instruction::Crank { budget },
        )
    }

    /// As [`Self::crank`], and stops once it has about `entries` fills to log.
    pub fn crank_up_to(&self, budget: u32, entries: u32) -> Instruction {
        self.build(
            accounts::Crank { venue: self.venue(), roster: self.roster },
            instruction::CrankUpTo { budget, entries },
        )
    }

    pub fn deposit(&self, holder: &Holder, payer: Pubkey, request: DepositRequest) -> Instruction {
        let accounts = accounts::Deposit {
            owner: holder.owner,
            payer,
            venue: self.venue(),
            roster: self.roster,
            provider: self.provider(&holder.owner),
            funds: self.funds(holder),
            system_program: SYSTEM_PROGRAM,
        };
        self.build(accounts, instruction::Deposit { request })
    }

    pub fn top_up(&self, holder: &Holder, request: DepositRequest) -> Instruction {
        let (owner, provider, funds) = (holder.owner, self.provider(&holder.owner), self.funds(holder));
        let accounts = accounts::TopUp { owner, venue: self.venue(), roster: self.roster, provider, funds };
        self.build(accounts, instruction::TopUp { request })
    }

    pub fn claim(&self, caller: Pubkey, holder: &Holder, assets: Assets) -> Instruction {
        let accounts = accounts::Claim {
            caller,
            owner: holder.owner,
            market: self.market,
            ladder: self.ladder,
            roster: self.roster,
            provider: self.provider(&holder.owner),
            funds: self.funds(holder),
        };
        self.build(accounts, instruction::Claim { assets })
    }

    pub fn vote(&self, owner: Pubkey, vote: Exponent) -> Instruction {
        self.build(self.request(owner), instruction::Vote { vote })
    }

    pub fn set_floor(&self, owner: Pubkey, payer: Pubkey, request: FloorRequest) -> Instruction {
        self.build(self.floor_request(owner, payer), instruction::SetFloor { request })
    }

    pub fn request_exit(&self, owner: Pubkey, request: ExitRequest) -> Instruction {
        self.build(self.request(owner), instruction::RequestExit { request })
    }

    /// The `vote_within`, `set_floor_within` or `request_exit_within` instruction. In an invited pool, put a crank
    /// after it.
    pub fn request_within(
        &self,
        owner: Pubkey,
        payer: Pubkey,
        change: Change,
        bounds: SpotBounds,
    ) -> Instruction {
        match change {
            Change::Vote(vote) => self.build(self.request(owner), instruction::VoteWithin { vote, bounds }),
            Change::Floor(request) => {
                self.build(self.floor_request(owner, payer), instruction::SetFloorWithin { request, bounds })
            }
            Change::Exit(request) => {
                self.build(self.request(owner), instruction::RequestExitWithin { request, bounds })
            }
        }
    }

    pub fn stay(&self, owner: Pubkey) -> Instruction {
        self.build(self.request(owner), instruction::Stay {})
    }

    pub fn view_position(&self, owner: Pubkey) -> Instruction {
        let (market, ladder, roster, provider) =
            (self.market, self.ladder, self.roster, self.provider(&owner));
        self.build(accounts::ViewPosition { market, ladder, roster, provider }, instruction::ViewPosition {})
    }

    /// Closes the market. `creator` names the token accounts that get whatever is left in the vaults.
    pub fn close_market(&self, caller: Pubkey, creator: &Holder) -> Instruction {
        let (venue, funds) = (self.venue(), self.funds(creator));
        let accounts =
            accounts::CloseMarket { caller, creator: creator.owner, venue, roster: self.roster, funds };
        self.build(accounts, instruction::CloseMarket {})
    }

    fn new_market(&self) -> accounts::CreateMarket {
        accounts::CreateMarket {
            creator: self.creator,
            market: self.market,
            ladder: self.ladder,
            roster: self.roster,
            bids: self.bids,
            asks: self.asks,
            cash_vault: self.cash_vault,
            token_vault: self.token_vault,
            cash_mint: self.cash_mint.address,
            token_mint: self.token_mint.address,
            cash_program: self.cash_mint.program,
            token_program: self.token_mint.program,
            system_program: SYSTEM_PROGRAM,
        }
    }

    fn placing(&self, holder: &Holder, payer: Pubkey) -> accounts::PlaceOrder {
        let (owner, venue, funds) = (holder.owner, self.venue(), self.funds(holder));
        accounts::PlaceOrder { owner, payer, venue, funds, system_program: SYSTEM_PROGRAM }
    }

    fn floor_request(&self, owner: Pubkey, payer: Pubkey) -> accounts::SetFloor {
        let position = self.request(owner);
        accounts::SetFloor { position, ladder: self.ladder, payer, system_program: SYSTEM_PROGRAM }
    }

    fn venue(&self) -> accounts::Venue {
        accounts::Venue { market: self.market, ladder: self.ladder, bids: self.bids, asks: self.asks }
    }

    fn funds(&self, holder: &Holder) -> accounts::Funds {
        accounts::Funds {
            cash_account: holder.cash_account,
            token_account: holder.token_account,
            cash_vault: self.cash_vault,
            token_vault: self.token_vault,
            cash_mint: self.cash_mint.address,
            token_mint: self.token_mint.address,
            cash_program: self.cash_mint.program,
            token_program: self.token_mint.program,
        }
    }

    fn request(&self, owner: Pubkey) -> accounts::Request {
        accounts::Request { owner, market: self.market, roster: self.roster, provider: self.provider(&owner) }
    }

    fn build(&self, accounts: impl ToAccountMetas, data: impl InstructionData) -> Instruction {
        build(self.program_id, accounts, data)
    }
}
