//! What one participant can ask of a market. The model's tests and the compiled program's share it.

use lastcall_engine::{
    Amounts, Assets, Change, DepositRequest, ExitRequest, Exponent, Fill, FloorRequest, OrderRef,
    OrderRequest, OwnedMarket, Owner, Refusal, Side, SpotBounds, Trade, Traded,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Trade(Trade),
    Place(OrderRequest),
    PlaceToAuction(OrderRequest),
    Cancel(OrderRef, Assets),
    ClaimOrder(OrderRef, Assets),
    /// Joins, or tops up.
    Deposit(DepositRequest),
    /// The same to the engine. The program has an instruction for it, which refuses a stranger.
    TopUp(DepositRequest),
    Vote(Exponent),
    SetFloor(FloorRequest),
    RequestExit(ExitRequest),
    /// A vote, a floor or an exit that is refused outside these bounds.
    Within(Change, SpotBounds),
    Stay,
    Claim(Assets),
    /// One crank with this budget.
    Crank(u32),
    /// The creator sends this, and it invites whoever takes the step.
    Invite,
    /// Anyone may send this. Whoever takes the step is the order's owner, and is paid.
    PutOut(OrderRef),
    /// One window of this side's book, from this rank down. It makes no difference who takes the step.
    ClearLapsed(Side, u32),
}

impl Action {
    /// Whether it is a vote, a floor or an exit.
    pub fn is_request(&self) -> bool {
        matches!(self, Self::Vote(_) | Self::SetFloor(_) | Self::RequestExit(_) | Self::Within(..))
    }

    /// Runs it on the native engine. A refusal may leave part of a due crank done.
    pub fn run(self, market: &mut OwnedMarket, owner: &Owner, now: i64) -> Result<Outcome, Refusal> {
        let nothing = |()| Outcome::default();
        match self {
            Self::Trade(trade) => market.trade(&trade, now).map(|traded| Outcome::trading(traded, None)),
            Self::Place(request) | Self::PlaceToAuction(request) => market
                .place_order(owner, &request, matches!(self, Self::PlaceToAuction(_)), now)
                .map(|placed| Outcome::trading(placed.traded, placed.resting)),
            Self::Cancel(order, assets) => market.cancel(owner, order, assets, now).map(Outcome::receiving),
            Self::ClaimOrder(order, assets) => {
                market.claim_order(owner, order, assets, now).map(Outcome::receiving)
            }
            Self::Deposit(request) | Self::TopUp(request) => {
                market.deposit(owner, &request, now).map(|it| Outcome::paying(it.paid))
            }
            Self::Vote(vote) => market.vote(owner, vote, now).map(nothing),
            Self::SetFloor(request) => market.set_floor(owner, &request, now).map(nothing),
            Self::RequestExit(request) => market.request_exit(owner, &request, now).map(nothing),
            Self::Within(change, bounds) => market.request(owner, &change, &bounds, now).map(nothing),
            Self::Stay => market.stay(owner, now).map(nothing),
            Self::Claim(assets) => market.claim(owner, assets, now).map(|it| Outcome::receiving(it.paid)),
            Self::Crank(budget) => {
                market.crank(budget, now);
                Ok(Outcome::default())
            }
            Self::Invite => market.invite(owner, now).map(nothing),
            Self::PutOut(order) => market.put_out(order, now).map(|put_out| {
                assert!(put_out.is_none_or(|it| it.owner == *owner), "another's order was put out");
                Outcome::receiving(put_out.map_or(Amounts::ZERO, |it| it.paid))
            }),
            Self::ClearLapsed(side, rank) => market.clear_lapsed(side, rank, now).map(|_| Outcome::default()),
        }
    }
}

/// What left and what entered the wallet of whoever took a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transfers {
    pub paid: Amounts,
    pub received: Amounts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub transfers: Transfers,
    pub fill: Fill,
    pub resting: Option<OrderRef>,
}

impl Outcome {
    fn paying(paid: Amounts) -> Self {
        Self { transfers: Transfers { paid, received: Amounts::ZERO }, ..Self::default() }
    }

    fn receiving(received: Amounts) -> Self {
        Self { transfers: Transfers { paid: Amounts::ZERO, received }, ..Self::default() }
    }

    fn trading(Traded { fill, paid, received }: Traded, resting: Option<OrderRef>) -> Self {
        Self { transfers: Transfers { paid, received }, fill, resting }
    }
}
