//! The model's actions, as instructions to the compiled program.

use lastcall_client::MarketKeys;
pub use lastcall_model::sim::Action;

use super::*;

pub const CLAIM: Action = Action::Claim(Assets::Both);
pub const CRANK: Action = Action::Crank(MAX_CRANK_BUDGET);
pub const REMOVE: Action = exit(ExitKind::Remove, ExitRequest::WHOLE);
pub const LIQUIDATE: Action = exit(ExitKind::Liquidate, ExitRequest::WHOLE);

pub const fn buy(lots: u64) -> Action {
    Action::Trade(Trade::buy(Lots(lots)))
}

pub const fn sell(lots: u64) -> Action {
    Action::Trade(Trade::sell(Lots(lots)))
}

pub const fn spend(cash: u64) -> Action {
    Action::Trade(Trade::spend(Cash(cash)))
}

pub const fn order(side: Side, lots: u64, price: u64) -> OrderRequest {
    OrderRequest::limit(side, Lots(lots), Price(price))
}

pub const fn bid(lots: u64, price: u64) -> Action {
    Action::Place(order(Side::Buy, lots, price))
}

pub const fn ask(lots: u64, price: u64) -> Action {
    Action::Place(order(Side::Sell, lots, price))
}

pub const fn ask_to_auction(lots: u64, price: u64) -> Action {
    Action::PlaceToAuction(order(Side::Sell, lots, price))
}

/// A bid for one lot that lapses after this second.
pub const fn fleeting_bid(price: u64, now: i64) -> Action {
    Action::Place(OrderRequest { good_till: Some(now), ..order(Side::Buy, 1, price) })
}

pub const fn cancel(order: OrderRef) -> Action {
    Action::Cancel(order, Assets::Both)
}

pub const fn claim_order(order: OrderRef) -> Action {
    Action::ClaimOrder(order, Assets::Both)
}

pub fn replacing(cancel: &[OrderRef], place: &[OrderRequest]) -> OrderUpdate {
    let place = place.iter().copied().map(NewOrder::from).collect();
    OrderUpdate { cancel: cancel.to_vec(), place, ..OrderUpdate::default() }
}

/// The first deposit, which sets the ratio.
pub const fn seed(lots: u64, cash: u64) -> Action {
    Action::Deposit(DepositRequest::new(Lots(lots), Cash(cash)))
}

/// At the pool's ratio, whatever that is.
pub const fn stake(lots: u64) -> DepositRequest {
    DepositRequest::new(Lots(lots), Cash::MAX)
}

pub const fn join(lots: u64, floor: u64) -> Action {
    Action::Deposit(DepositRequest { floor: Price(floor), ..stake(lots) })
}

pub const fn vote(billionths: u64) -> Action {
    Action::Vote(Exponent(billionths))
}

pub const fn floor(price: u64) -> Action {
    Action::SetFloor(FloorRequest { floor: Price(price), min_spot: Price::ZERO })
}

pub const fn exit(kind: ExitKind, portion: u32) -> Action {
    Action::RequestExit(ExitRequest { kind, portion, min_spot: Price::ZERO })
}

pub const fn within(change: Change, least: u64, most: u64) -> Action {
    Action::Within(change, SpotBounds { least: Price(least), most: Price(most) })
}

pub trait OnChain {
    /// Signed by the holder, who also pays any rent.
    fn instruction(self, keys: &MarketKeys, holder: &Holder) -> Instruction;
    /// Whether it succeeds, and logs nothing, when there is nothing for it to do.
    fn may_idle(self) -> bool;
    /// A claim that `caller` makes for the holder.
    fn delivery(self, keys: &MarketKeys, caller: Pubkey, holder: &Holder) -> Instruction;
    /// Runs it natively, and returns what the owner's token accounts should gain.
    fn apply(self, engine: &mut OwnedMarket, owner: Pubkey, now: i64) -> lastcall_engine::Result<Gain>;
}

impl OnChain for Action {
    fn instruction(self, keys: &MarketKeys, holder: &Holder) -> Instruction {
        let owner = holder.owner;
        match self {
            Self::Trade(trade) => keys.trade(holder, trade),
            Self::Place(request) => keys.place_order(holder, owner, request),
            Self::PlaceToAuction(request) => keys.place_order_to_auction(holder, owner, request),
            Self::Cancel(order, assets) => keys.cancel_order(holder, order, assets),
            Self::ClaimOrder(order, assets) => keys.claim_order(owner, holder, order, assets),
            Self::Deposit(request) => keys.deposit(holder, owner, request),
            Self::TopUp(request) => keys.top_up(holder, request),
            Self::Vote(vote) => keys.vote(owner, vote),
            Self::SetFloor(request) => keys.set_floor(owner, owner, request),
            Self::RequestExit(request) => keys.request_exit(owner, request),
            Self::Within(change, bounds) => keys.request_within(owner, owner, change, bounds),
            Self::Stay => keys.stay(owner),
            Self::Claim(assets) => keys.claim(owner, holder, assets),
            Self::Crank(budget) => keys.crank(budget),
            Self::Invite => keys.invite(keys.creator, owner),
            Self::PutOut(order) => keys.put_out_order(holder, order),
            Self::ClearLapsed(side, rank) => keys.clear_lapsed(side, rank),
        }
    }

    fn may_idle(self) -> bool {
        matches!(self, Self::Invite | Self::PutOut(_) | Self::ClearLapsed(..))
    }

    fn delivery(self, keys: &MarketKeys, caller: Pubkey, holder: &Holder) -> Instruction {
        match self {
            Self::Claim(assets) => keys.claim(caller, holder, assets),
            Self::ClaimOrder(order, assets) => keys.claim_order(caller, holder, order, assets),
            _ => panic!("only claims can be delivered"),
        }
    }

    fn apply(self, engine: &mut OwnedMarket, owner: Pubkey, now: i64) -> lastcall_engine::Result<Gain> {
        let transfers = self.run(engine, owner.as_array(), now)?.transfers;
        Ok(gain(transfers.received, transfers.paid))
    }
}

pub fn gain(received: Amounts, paid: Amounts) -> Gain {
    Gain {
        cash: i128::from(received.cash.0) - i128::from(paid.cash.0),
        tokens: i128::from(received.tokens.0) - i128::from(paid.tokens.0),
    }
}

pub const fn amounts(cash: u64, tokens: u64) -> Amounts {
    Amounts { cash: Cash(cash), tokens: Tokens(tokens) }
}

/// A last claim for every order and every position, with its owner.
pub fn all_claims(engine: &OwnedMarket) -> Vec<(Pubkey, Action)> {
    let mut claims: Vec<_> = engine.positions().map(|(_, position)| (position.owner.into(), CLAIM)).collect();
    for side in [Side::Buy, Side::Sell] {
        let orders = engine.queue(side).all();
        claims.extend(
            orders
                .map(|(row, order)| (order.owner.into(), claim_order(OrderRef { side, row, id: order.id }))),
        );
    }
    claims
}
