//! A plain market, and short ways to act in it. Times are seconds from its start.

use lastcall_engine::limits::{BILLION, MAX_EXPONENT, MAX_ORDERS, MIN_EXPONENT};
use lastcall_engine::*;
use lastcall_model::life::rate;
use lastcall_model::sim::{Action, Outcome, START, Sim, Who};

pub const TRADER: Who = 1000;
pub const MAKER: Who = 1001;
pub const WHOLE: u32 = ExitRequest::WHOLE;

/// No fee and c = 1, so that `x · y` is constant.
pub const TERMS: Terms = Terms {
    lot_size: Tokens(1),
    epoch: 100,
    retrieval: START + 1000,
    expiry: START + 1100,
    c: Exponent(BILLION),
    c_min: MIN_EXPONENT,
    c_max: MAX_EXPONENT,
    c_step: None,
    guard: false,
    fee_bps: 0,
    reserve_price: Price(1),
    auction: AuctionKind::NextBid,
    min_deposit: Lots::ONE,
};

/// A market in which provider 0 has made the first deposit.
pub fn pool(terms: Terms, lots: u64, cash: u64) -> Sim {
    let mut sim = Sim::new(&terms);
    sim.must(0, Action::Deposit(DepositRequest::new(Lots(lots), Cash(cash))));
    sim
}

/// An empty book with all its rows. Growing a row at a time would move the whole ranking each time.
pub fn largest_book() -> TableBytes {
    let mut words = vec![0u64; Book::size(MAX_ORDERS).div_ceil(8)];
    let bytes = &mut bytemuck::cast_slice_mut(&mut words)[..Book::size(MAX_ORDERS)];
    Book::absorb_growth(bytes);
    TableBytes::copy_of(bytes)
}

pub fn order(side: Side, lots: u64, price: u64) -> OrderRequest {
    OrderRequest::limit(side, Lots(lots), Price(price))
}

pub fn until(second: i64, request: OrderRequest) -> OrderRequest {
    OrderRequest { good_till: Some(START + second), ..request }
}

pub fn trade(side: Side, lots: u64, limit: Option<u64>) -> Action {
    let (lots, limit, min_lots) = (Lots(lots), limit.map(Price), Lots::ZERO);
    Action::Trade(match side {
        Side::Buy => Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX }),
        Side::Sell => Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO }),
    })
}

pub fn joining(lots: u64, floor: u64) -> Action {
    Action::Deposit(DepositRequest { floor: Price(floor), ..DepositRequest::new(Lots(lots), Cash::MAX) })
}

pub fn exit(kind: ExitKind, portion: u32) -> Action {
    Action::RequestExit(ExitRequest { kind, portion, min_spot: Price::ZERO })
}

pub fn floor(price: u64) -> Action {
    Action::SetFloor(FloorRequest { floor: Price(price), min_spot: Price::ZERO })
}

#[track_caller]
pub fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() <= 1e-13 * expected.abs(), "{got} is not {expected}");
}

pub trait Shorthand {
    fn must(&mut self, who: Who, action: Action) -> Outcome;
    /// Also checks that the refusal changed nothing.
    fn refusal(&mut self, who: Who, action: Action) -> Refusal;
    fn wait(&mut self, until: i64);
    fn next_boundary(&mut self);
    fn spot(&self) -> f64;

    #[track_caller]
    fn buy(&mut self, lots: u64) -> Fill {
        self.must(TRADER, trade(Side::Buy, lots, None)).fill
    }

    #[track_caller]
    fn sell(&mut self, lots: u64) -> Fill {
        self.must(TRADER, trade(Side::Sell, lots, None)).fill
    }

    #[track_caller]
    fn rest(&mut self, request: OrderRequest) -> OrderRef {
        self.must(MAKER, Action::Place(request)).resting.expect("some of the order rests")
    }
}

impl Shorthand for Sim {
    #[track_caller]
    fn must(&mut self, who: Who, action: Action) -> Outcome {
        self.act(who, action).unwrap()
    }

    #[track_caller]
    fn refusal(&mut self, who: Who, action: Action) -> Refusal {
        let before = self.market.clone();
        let refusal = self.act(who, action).unwrap_err();
        assert!(self.market == before, "{refusal:?} changed the market");
        refusal
    }

    fn wait(&mut self, until: i64) {
        self.advance_to(START + until);
    }

    fn next_boundary(&mut self) {
        self.advance_to(self.market.state.next_boundary().expect("a boundary is left"));
    }

    fn spot(&self) -> f64 {
        rate(self.market.state.spot().expect("a provider"))
    }
}
