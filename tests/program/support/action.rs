//! One description of an action, for the compiled program and the native engine alike.

use lastcall_client::MarketKeys;
use lastcall_engine::Traded;

use super::*;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Trade(Trade),
    Place(OrderRequest),
    PlaceToAuction(OrderRequest),
    Cancel(OrderRef, Assets),
    ClaimOrder(OrderRef, Assets),
    Deposit(DepositRequest),
    TopUp(DepositRequest),
    Vote(Exponent),
    SetFloor(FloorRequest),
    RequestExit(ExitRequest),
    Within(Change, SpotBounds),
    Stay,
    Claim(Assets),
    Crank(u32),
    /// The creator invites the holder.
    Invite,
    /// Anyone puts out an order of the holder's.
    PutOut(OrderRef),
    ClearLapsed(Side, u32),
}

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

impl Action {
    /// Signed by the holder, who also pays any rent.
    pub fn instruction(self, keys: &MarketKeys, holder: &Holder) -> Instruction {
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

    /// Whether it succeeds, and logs nothing, when there is nothing for it to do.
    pub fn may_idle(self) -> bool {
        matches!(self, Self::Invite | Self::PutOut(_) | Self::ClearLapsed(..))
    }

    /// A claim that `caller` makes for the holder.
    pub fn delivery(self, keys: &MarketKeys, caller: Pubkey, holder: &Holder) -> Instruction {
        match self {
            Self::Claim(assets) => keys.claim(caller, holder, assets),
            Self::ClaimOrder(order, assets) => keys.claim_order(caller, holder, order, assets),
            _ => panic!("only claims can be delivered"),
        }
    }

    /// Runs it natively, and returns what the owner's token accounts should gain.
    pub fn apply(self, engine: &mut OwnedMarket, owner: Pubkey, now: i64) -> lastcall_engine::Result<Gain> {
        let owner = owner.as_array();
        let traded = |traded: Traded| gain(traded.received, traded.paid);
        let received = |amounts| gain(amounts, Amounts::ZERO);
        let nothing = |()| Gain::default();
        match self {
            Self::Trade(trade) => engine.trade(&trade, now).map(traded),
            Self::Place(request) => engine.place(owner, &request, now).map(|placed| traded(placed.traded)),
            Self::PlaceToAuction(request) => {
                engine.place_order(owner, &request, true, now).map(|placed| traded(placed.traded))
            }
            Self::Cancel(order, assets) => engine.cancel(owner, order, assets, now).map(received),
            Self::ClaimOrder(order, assets) => engine.claim_order(owner, order, assets, now).map(received),
            Self::Deposit(request) | Self::TopUp(request) => {
                engine.deposit(owner, &request, now).map(|deposited| gain(Amounts::ZERO, deposited.paid))
            }
            Self::Vote(vote) => engine.vote(owner, vote, now).map(nothing),
            Self::SetFloor(request) => engine.set_floor(owner, &request, now).map(nothing),
            Self::RequestExit(request) => engine.request_exit(owner, &request, now).map(nothing),
            Self::Within(change, bounds) => engine.request(owner, &change, &bounds, now).map(nothing),
            Self::Stay => engine.stay(owner, now).map(nothing),
            Self::Claim(assets) => engine.claim(owner, assets, now).map(|claimed| received(claimed.paid)),
            Self::Crank(budget) => {
                engine.crank(budget, now);
                Ok(Gain::default())
            }
            Self::Invite => engine.invite(owner, now).map(nothing),
            Self::PutOut(order) => {
                engine.put_out(order, now).map(|it| received(it.map_or(Amounts::ZERO, |it| it.paid)))
            }
            Self::ClearLapsed(side, rank) => engine.clear_lapsed(side, rank, now).map(|_| Gain::default()),
        }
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
