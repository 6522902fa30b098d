//! Markets with their books, and what the real auction then does with them.

use bytemuck::bytes_of;
use lastcall_engine::{
    AuctionKind, Fill, Lots, Order, OrderRef, OrderRequest, Phase, Price, Side, Standing, Status,
};
use lastcall_model::life::Dice;
use lastcall_model::sim::{Action, Sim};
use serde_json::{Value, json};

use super::{Selection, bytes, lives, number, numbers, standing_bytes};

/// A larger pair of books would make the file long, and reach nothing new.
const MOST_BOOK_BYTES: usize = 1_500;
const SIDES: [Side; 2] = [Side::Buy, Side::Sell];

#[test]
fn auctions_are_as_committed() {
    let mut selection = Selection::new(2);
    for (seed, mut life) in lives() {
        let mut dice = Dice::new(seed);
        while life.step().is_some() {
            let (market, params) = (&life.sim.market, life.sim.market.state.params);
            let is_small = market.bids.bytes().len() + market.asks.bytes().len() <= MOST_BOOK_BYTES;
            if !is_small || market.queue(Side::Buy).all().next().is_none() {
                continue;
            }
            let mut seen = life.sim.clone();
            // Nobody has cranked, and the reader comes a second after retrieval, or at expiry.
            seen.now = seen.now.max(dice.pick(&[0, 0, 0, 0, params.retrieval + 1, params.expiry]));
            let trial = Trial::run(seen, &mut dice);
            selection.offer(seed, &trial.corners(), || trial.describe());
        }
    }
    selection.check("auctions.json");
}

struct NewBid {
    request: OrderRequest,
    fill: Fill,
    resting: OrderRef,
}

/// One market at three moments.
struct Trial {
    /// What a client reads.
    seen: Sim,
    bid: Option<NewBid>,
    /// With the new bid in it, if there is one.
    placed: Sim,
    settled: Sim,
}

/// What one resting order traded between `placed` and `settled`.
struct Traded {
    side: Side,
    order: Order,
    lots: u64,
    cash: u64,
}

impl Trial {
    fn run(seen: Sim, dice: &mut Dice) -> Self {
        let with_bid = (!seen.has_work() && dice.one_in(2)).then(|| place_bid(&seen, dice)).flatten();
        let (placed, bid) = with_bid.map_or((seen.clone(), None), |(placed, bid)| (placed, Some(bid)));
        let mut settled = placed.clone();
        settled.advance_to(seen.now.max(seen.market.state.params.retrieval));
        Self { seen, bid, placed, settled }
    }

    fn has_begun(&self) -> bool {
        use Phase::*;
        matches!(
            self.seen.market.state.phase(),
            GatheringStock | RankingSellers | FindingPrice | Selling | Settled
        )
    }

    fn is_ahead(&self) -> bool {
        !self.has_begun() && self.settled.market.state.auction.was_held == 1
    }

    fn follows_boundary(&self) -> bool {
        let state = &self.seen.market.state;
        state.phase() != Phase::Open || (state.providers > 0 && state.next_boundary().is_some())
    }

    fn curve_lots(&self) -> u64 {
        self.bid.as_ref().map_or(0, |bid| bid.fill.lots.0 - bid.fill.book_lots.0)
    }

    fn may_have_thawed(&self) -> bool {
        let market = &self.seen.market;
        let has_frozen = market.levels().len() > market.state.pool.active_levels as usize;
        market.levels().iter().any(|level| level.has_thawed == 1) || (has_frozen && self.curve_lots() > 0)
    }

    fn is_foreseeable(&self) -> bool {
        self.is_ahead() && !self.follows_boundary() && !self.may_have_thawed()
    }

    fn trades(&self) -> Vec<Traded> {
        let traded = |side, row, order: &Order| {
            // An ask that sold out for nothing has lost its row.
            let sold_out = Order { filled: order.filled + order.lots.0 as u32, ..*order };
            let ended = self.settled.market.queue(side).all().find(|(other, _)| *other == row);
            let ended = ended.map_or(sold_out, |(_, ended)| *ended);
            let owed =
                self.settled.market.state.order_claim(&ended, side, self.settled.now).cash - order.owed.cash;
            let cash = if side == Side::Buy { order.lots * order.price - owed } else { owed };
            Traded { side, order: *order, lots: (ended.filled - order.filled).into(), cash: cash.0 }
        };
        let resting =
            |side| self.placed.market.queue(side).best_first().map(move |(row, order)| (side, row, order));
        SIDES.into_iter().flat_map(resting).map(|(side, row, order)| traded(side, row, order)).collect()
    }

    /// Each provider's position, and the tokens that the auction gave back to it.
    fn sellers(&self) -> Vec<(Standing, u64)> {
        let providers = self.placed.market.positions().filter(|(_, position)| position.is(Status::Providing));
        let sellers = providers.filter_map(|(_, position)| {
            let who = self.placed.who(&position.owner);
            let (before, after) = (self.placed.standing(who).ok()?, self.settled.standing(who).ok()?);
            Some((before, after.claimable.tokens.0.saturating_sub(before.claimable.tokens.0)))
        });
        sellers.collect()
    }

    /// Whether a few providers with risk shared enough lots to measure, and none ran out.
    fn shows_priority(&self) -> bool {
        let (state, sellers) = (&self.settled.market.state, self.sellers());
        let has_stock_left = |(_, returned): &(Standing, u64)| returned / state.params.lot_size.0 >= 2;
        let with_risk = sellers.iter().filter(|(standing, _)| !standing.risk.is_zero()).count();
        let is_shared = with_risk >= 2 && sellers.len() <= 4 && sellers.iter().all(has_stock_left);
        self.is_foreseeable() && self.bid.is_none() && is_shared && state.auction.sold.0 >= 50
    }

    fn corners(&self) -> Vec<(&'static str, bool)> {
        let (state, result) = (&self.placed.market.state, &self.settled.market.state.auction);
        let (retrieval, trades) = (state.params.retrieval, self.trades());
        let any = |side, test: &dyn Fn(&Traded) -> bool| trades.iter().any(|it| it.side == side && test(it));
        let is_partial = |it: &Traded| it.lots > 0 && it.lots < it.order.lots.0;
        let is_lapsed = |it: &Traded| it.order.has_expired(retrieval);
        let loses_tie = |it: &Traded| {
            it.lots < it.order.lots.0
                && !is_lapsed(it)
                && any(it.side, &|older| {
                    older.lots > 0 && older.order.price == it.order.price && older.order.id < it.order.id
                })
        };
        let is_new = |it: &Traded| self.bid.as_ref().is_some_and(|bid| bid.resting.id == it.order.id);
        let new_bid_wins = any(Side::Buy, &|it| is_new(it) && it.lots > 0);
        let buys_asks = self.bid.as_ref().is_some_and(|bid| !bid.fill.book_lots.is_zero());
        let joining = trades.iter().filter(|it| it.order.is_to_auction() && !is_lapsed(it));
        let on_hand =
            state.params.whole_lots(state.pooled.tokens).0 + joining.map(|it| it.order.lots.0).sum::<u64>();
        let supply_shrinks = self.is_ahead() && result.stock.0 < on_hand;
        let has_exit = self.placed.market.positions().any(|(_, position)| position.exit_portion != 0);
        let is_uniform = state.params.auction_kind() == AuctionKind::Uniform;
        let at_reserve = result.last_price == state.params.reserve_price && !result.last_price.is_zero();
        let sells = |is_reached: bool| self.is_foreseeable() && !result.sold.is_zero() && is_reached;
        vec![
            ("uniform, at a losing bid", sells(is_uniform && result.last_price > state.params.reserve_price)),
            ("uniform, at the reserve", sells(is_uniform && at_reserve)),
            ("next-bid, at several prices", sells(!is_uniform && result.first_price > result.last_price)),
            ("next-bid, down to the reserve", sells(!is_uniform && at_reserve)),
            ("a bid wins in part", sells(any(Side::Buy, &is_partial))),
            ("the older of equal bids wins", sells(any(Side::Buy, &loses_tie))),
            ("an ask joins a uniform auction", sells(is_uniform && any(Side::Sell, &|it| it.lots > 0))),
            ("an ask joins a next-bid auction", sells(!is_uniform && any(Side::Sell, &|it| it.lots > 1))),
            ("an ask sells in part", sells(any(Side::Sell, &is_partial))),
            ("an ask stays out", sells(any(Side::Sell, &|it| !it.order.is_to_auction()))),
            ("asks sell with no pool", sells(state.providers == 0 && any(Side::Sell, &|it| it.lots > 0))),
            (
                "past providers' fractions sell",
                sells(state.providers == 0 && state.pooled.tokens >= state.params.lot_size),
            ),
            (
                "frozen stock sells",
                sells(result.sold.0 > state.pool.reserves.lots.whole && !self.placed.frozen().is_empty()),
            ),
            ("providers share by risk", self.shows_priority()),
            ("a bid lapses first", sells(any(Side::Buy, &is_lapsed))),
            ("an ask lapses first", sells(any(Side::Sell, &|it| is_lapsed(it) && it.order.is_to_auction()))),
            (
                "an order lapses after retrieval",
                sells(trades.iter().any(|it| it.lots > 0 && it.order.has_expired(self.seen.now))),
            ),
            ("a new bid wins", sells(new_bid_wins)),
            ("a new bid loses a tie", sells(any(Side::Buy, &|it| is_new(it) && loses_tie(it)))),
            (
                "a new bid buys asks first",
                sells(new_bid_wins && buys_asks && any(Side::Sell, &|it| it.lots > 0)),
            ),
            ("a new bid buys from the curve first", sells(new_bid_wins && self.curve_lots() > 0)),
            ("nothing sells", self.is_foreseeable() && result.sold.is_zero()),
            ("an exit takes stock first", supply_shrinks && has_exit && self.follows_boundary()),
            ("a thaw has freed stock", supply_shrinks && !self.follows_boundary()),
            ("the auction has begun", self.has_begun() && state.phase() != Phase::Settled),
            ("the market is settled", state.phase() == Phase::Settled),
            ("the market expires first", !self.has_begun() && result.was_held == 0),
        ]
    }

    fn describe(&self) -> Value {
        let (market, now) = (&self.seen.market, self.seen.now);
        let is_live = |order: &Order| !order.has_expired(now) && market.state.phase() != Phase::Settled;
        let queue = |side| -> Value {
            market
                .queue(side)
                .best_first()
                .filter(|(_, it)| is_live(it))
                .map(|(_, it)| number(it.id))
                .collect()
        };
        let claims = |side| {
            market.queue(side).all().map(move |(_, order)| {
                let claim = market.state.order_claim(order, side, now);
                numbers([order.id, claim.cash.0, claim.tokens.0])
            })
        };
        json!({
            "now": number(now),
            "state": bytes(bytes_of(&market.state)),
            "ladder": bytes(market.ladder.bytes()),
            "bids": bytes(market.bids.bytes()),
            "asks": bytes(market.asks.bytes()),
            "queues": { "bids": queue(Side::Buy), "asks": queue(Side::Sell) },
            "claims": SIDES.into_iter().flat_map(claims).collect::<Value>(),
            "isCrankDue": market.state.is_crank_due(now),
            "newBid": self.bid.as_ref().map(|NewBid { request, fill, resting }| json!({
                "id": number(resting.id),
                "lots": number(request.lots.0),
                "price": number(request.price.0),
                "fill": { "lots": number(fill.lots.0), "bookLots": number(fill.book_lots.0), "cutShort": fill.cut_short },
            })),
            "isForeseeable": self.is_foreseeable(),
            "result": self.is_ahead().then(|| self.describe_result()),
        })
    }

    fn describe_result(&self) -> Value {
        let trades = |side| -> Value {
            let trades = self.trades().into_iter().filter(|it| it.side == side && it.lots > 0);
            trades.map(|it| numbers([it.order.id, it.lots, it.cash])).collect()
        };
        let seller =
            |(standing, returned): &(Standing, u64)| json!([standing_bytes(standing), number(returned)]);
        json!({
            "auction": bytes(bytes_of(&self.settled.market.state.auction)),
            "bids": trades(Side::Buy),
            "asks": trades(Side::Sell),
            "sellers": self.shows_priority().then(|| self.sellers().iter().map(seller).collect::<Value>()),
        })
    }
}

/// Places a bid at or just over another order's price. `None` if it is refused, or leaves nothing to rest.
fn place_bid(seen: &Sim, dice: &mut Dice) -> Option<(Sim, NewBid)> {
    let side = dice.pick(&SIDES);
    let (_, other) = dice.pick_any(seen.market.queue(side).best_first())?;
    let stock = seen.market.state.pool.reserves.lots.whole;
    let lots = Lots(dice.between(1, 6) + dice.pick(&[0, stock]));
    let request =
        OrderRequest::limit(Side::Buy, lots, Price(other.price.0.saturating_add(dice.between(0, 1))));
    let mut placed = seen.clone();
    let outcome = placed.act(0, Action::Place(request)).ok()?;
    Some((placed, NewBid { request, fill: outcome.fill, resting: outcome.resting? }))
}
