//! What a person can do in a market.

use anchor_lang::AnchorDeserialize;
use lastcall::Placement;
use lastcall_client::{Holder, MarketKeys};
use lastcall_engine::{
    Assets, DepositRequest, ExitRequest, Exponent, Fill, FloorRequest, OrderRef, OrderRequest, Standing,
    Trade,
};
use solana_sdk::instruction::Instruction;

use super::LocalMarket;
use crate::chain::{Outcome, Receipt};

impl LocalMarket {
    /// Sends any instruction for someone. The receipt has its compute units and events.
    pub fn act(&mut self, who: &str, build: impl FnOnce(&MarketKeys, &Holder) -> Instruction) -> Outcome {
        let holder = self.person(who);
        self.chain.send(&[build(&self.keys, &holder)])
    }

    pub fn trade(&mut self, who: &str, trade: Trade) -> Outcome<Fill> {
        self.act(who, |keys, holder| keys.trade(holder, trade)).map(returned)
    }

    pub fn quote(&mut self, trade: Trade) -> Outcome<Fill> {
        self.chain.send(&[self.keys.quote(trade)]).map(returned)
    }

    pub fn place(&mut self, who: &str, request: OrderRequest) -> Outcome<Placement> {
        self.act(who, |keys, holder| keys.place_order(holder, holder.owner, request)).map(returned)
    }

    pub fn place_to_auction(&mut self, who: &str, request: OrderRequest) -> Outcome<Placement> {
        self.act(who, |keys, holder| keys.place_order_to_auction(holder, holder.owner, request)).map(returned)
    }

    pub fn cancel(&mut self, who: &str, order: OrderRef) -> Outcome {
        self.act(who, |keys, holder| keys.cancel_order(holder, order, Assets::Both))
    }

    pub fn claim_order(&mut self, who: &str, order: OrderRef) -> Outcome {
        self.act(who, |keys, holder| keys.claim_order(holder.owner, holder, order, Assets::Both))
    }

    /// The creator invites `who`.
    pub fn invite(&mut self, who: &str) -> Outcome {
        self.act(who, |keys, holder| keys.invite(keys.creator, holder.owner))
    }

    /// Joins, or tops up.
    pub fn deposit(&mut self, who: &str, request: DepositRequest) -> Outcome {
        self.act(who, |keys, holder| keys.deposit(holder, holder.owner, request))
    }

    pub fn top_up(&mut self, who: &str, request: DepositRequest) -> Outcome {
        self.act(who, |keys, holder| keys.top_up(holder, request))
    }

    pub fn vote(&mut self, who: &str, vote: Exponent) -> Outcome {
        self.act(who, |keys, holder| keys.vote(holder.owner, vote))
    }

    pub fn set_floor(&mut self, who: &str, request: FloorRequest) -> Outcome {
        self.act(who, |keys, holder| keys.set_floor(holder.owner, holder.owner, request))
    }

    pub fn request_exit(&mut self, who: &str, request: ExitRequest) -> Outcome {
        self.act(who, |keys, holder| keys.request_exit(holder.owner, request))
    }

    pub fn stay(&mut self, who: &str) -> Outcome {
        self.act(who, |keys, holder| keys.stay(holder.owner))
    }

    pub fn claim(&mut self, who: &str) -> Outcome {
        self.act(who, |keys, holder| keys.claim(holder.owner, holder, Assets::Both))
    }

    /// What `view_position` returns.
    pub fn position(&mut self, who: &str) -> Outcome<Standing> {
        self.act(who, |keys, holder| keys.view_position(holder.owner)).map(returned)
    }
}

pub(super) fn returned<T: AnchorDeserialize>(receipt: Receipt) -> T {
    receipt.returned().expect("the instruction returns what it declares")
}
