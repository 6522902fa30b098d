//! Trades and new orders, with whatever must first be moved out of their way.

use lastcall_engine::{
    Amounts, Assets, Lots, NewOrder, OrderKind, OrderRef, OrderRequest, PutOut, Side, Tokens, Trade,
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use crate::{
    Client, Error, LastcallError, Result, check_seconds,
    exchange::{
        Holder, MarketView, OrderUpdate, Outcome,
        cranking::{Plan, clear_first},
        funding::Outlay,
        parts::worst_fill,
        receiving::{MayCreate, Route, assets_in, either},
    },
};

/// The refusals which mean that someone else filled the book, or was first to the order in the way, or that its owner
/// changed accounts.
const RACES_FOR_ROOM: &[LastcallError] = &[
    LastcallError::BookFull,
    LastcallError::NotWorstOrder,
    LastcallError::OrderNotFound,
    LastcallError::WrongDestination,
];

impl Client {
    /// Buys, sells or spends. [`crate::defaults::bounded_trade`] holds a trade to its quote.
    ///
    /// The trade's `min_lots` fill in one transaction, or nothing does. Beyond them it is sent as by
    /// [`Self::trade_in_parts`].
    pub async fn trade(&self, market: &Pubkey, trade: &Trade) -> Result<Outcome> {
        self.trade_in_parts(market, trade, worst_fill(trade).0).await
    }

    /// As [`Self::trade`], and only `at_once` lots must fill in one transaction.
    ///
    /// A trade with more fills than a log holds, about 100, is sent in parts whose totals keep its bounds. It is first
    /// tried whole in a simulation. If the market then changes and a later part fails, the error is
    /// [`Error::PartlyFilled`]. If `at_once` is too many for one log, it is sent whole, and the record has a gap.
    pub async fn trade_in_parts(&self, market: &Pubkey, trade: &Trade, at_once: Lots) -> Result<Outcome> {
        self.act_in_parts(market, *trade, at_once, |view, part| self.plan_trading(view, part)).await
    }

    /// Places a bid or an ask. It also creates the token account for the order's proceeds, so that a keeper can
    /// deliver them, unless they are SOL. In a full book, it puts out a worse order, and pays the rent of any token
    /// account that its owner lacks. Unless it is fill-or-kill, it is sent in parts as by [`Self::trade_in_parts`].
    pub async fn place_order(&self, market: &Pubkey, request: &OrderRequest) -> Result<Outcome> {
        self.place(market, request, false).await
    }

    /// As [`Self::place_order`], for an ask whose unsold lots join the closing auction, at whatever they fetch.
    pub async fn place_order_to_auction(&self, market: &Pubkey, request: &OrderRequest) -> Result<Outcome> {
        self.place(market, request, true).await
    }

    /// Cancels, collects and places many orders in one transaction, wholly or not at all. It creates token accounts
    /// as [`Self::place_order`] does, but moves nobody else's orders out of the way.
    pub async fn update_orders(&self, market: &Pubkey, update: &OrderUpdate) -> Result<Outcome> {
        self.act(market, |view| async move {
            let (owner, keys) = (self.owner()?, &view.keys);
            let quote = view.quote_update(&owner, update)?;
            let (mut bound, mut due) = (Amounts::ZERO, assets_in(quote.paid_out));
            for NewOrder { request, .. } in &update.place {
                request.good_till.map(check_seconds).transpose()?;
                let most = most_taken(&view, request);
                bound.cash.0 = bound.cash.0.saturating_add(most.cash.0);
                bound.tokens.0 = bound.tokens.0.saturating_add(most.tokens.0);
                due = either(due, Some(proceeds(request.side)));
            }
            let route = self.funded_route(keys, Outlay { quoted: quote.paid_in, bound }, due).await?;
            let instructions = route.then(|holder| keys.update_orders(holder, owner, update.clone()))?;
            if !self.connection.fits(&self.front_crank(&view).before(instructions.clone()), &owner) {
                return Err(Error::UpdateTooLarge);
            }
            Ok(instructions)
        })
        .await
    }

    /// Takes every lapsed order off both books. Their escrow waits for its claim. After an error, the work so far
    /// is kept.
    pub async fn clear_lapsed(&self, market: &Pubkey) -> Result<Vec<Outcome>> {
        // The crank takes the lapsed orders at the top, and the clearings' ranks count on that.
        let mut outcomes = self.crank(market).await?;
        let view = self.market(market).await?;
        let front = self.front_crank(&view);
        for clearing in [Side::Buy, Side::Sell].into_iter().flat_map(|side| view.clearings(side, 1)) {
            let instructions = front.before([clearing.instruction(&view.keys)]);
            outcomes.push(self.send_with(&instructions, front.needs(false)).await?);
        }
        Ok(outcomes)
    }

    async fn plan_trading(&self, view: MarketView, trade: Trade) -> Result<Plan> {
        let (fill, clearings) = view.plan_trade(&trade)?;
        let quoted = match trade.side() {
            Side::Buy => Amounts::of_cash(fill.cash),
            Side::Sell => in_tokens(&view, fill.lots),
        };
        let bound = match trade {
            Trade::Buy(buy) => Amounts::of_cash(buy.max_cash),
            Trade::Spend(spend) => Amounts::of_cash(spend.cash),
            Trade::Sell(sell) => in_tokens(&view, sell.lots),
        };
        let route =
            self.funded_route(&view.keys, Outlay { quoted, bound }, Some(proceeds(trade.side()))).await?;
        let mut plan = clear_first(&view, &clearings);
        plan.instructions.extend(route.then(|holder| view.keys.trade(holder, trade))?);
        Ok(plan)
    }

    async fn place(&self, market: &Pubkey, request: &OrderRequest, to_auction: bool) -> Result<Outcome> {
        let at_once = if request.kind == OrderKind::FillOrKill { request.lots } else { Lots::ZERO };
        self.act_in_parts(market, *request, at_once, |view, part| self.plan_placing(view, part, to_auction))
            .await
    }

    async fn plan_placing(&self, view: MarketView, request: OrderRequest, to_auction: bool) -> Result<Plan> {
        let (owner, keys) = (self.owner()?, &view.keys);
        request.good_till.map(check_seconds).transpose()?;
        let order = view.plan_order(&owner, &request, to_auction)?;
        let outlay = Outlay { quoted: order.placed.traded.paid, bound: most_taken(&view, &request) };
        let place = |holder: &Holder| {
            if to_auction {
                keys.place_order_to_auction(holder, owner, request)
            } else {
                keys.place_order(holder, owner, request)
            }
        };
        let placing = self.funded_route(keys, outlay, Some(proceeds(request.side))).await?.then(place)?;

        let mut plan = Plan { races: RACES_FOR_ROOM, ..clear_first(&view, &order.clearings) };
        let (setup, put_out) = match order.put_out {
            Some((worst, put_out)) => self.put_out(&view, worst, put_out).await?,
            None => Default::default(),
        };
        // The order goes with the room that is made for it, or someone else could take that.
        plan.instructions.extend(put_out.into_iter().chain(placing));
        let whole = [&setup[..], &plan.instructions].concat();
        if setup.is_empty() || self.connection.fits(&self.front_crank(&view).before(whole.clone()), &owner) {
            plan.instructions = whole;
        } else {
            plan.preparation.push(setup);
        }
        Ok(plan)
    }

    /// The instructions that make the token accounts of the order's owner ready, and the one that pays into them.
    async fn put_out(
        &self,
        view: &MarketView,
        order: OrderRef,
        PutOut { owner, paid }: PutOut,
    ) -> Result<(Vec<Instruction>, Option<Instruction>)> {
        let route = self
            .route(view.keys.vaults(), view.keys.holder(owner.into()), assets_in(paid), MayCreate::AnyAccount)
            .await?;
        // Should the order be the wallet's own, its new one does the unwrapping.
        let route = Route { cleanup: Vec::new(), ..route };
        let mut setup = route.then(|holder| view.keys.put_out_order(holder, order))?;
        let put_out = setup.pop();
        Ok((setup, put_out))
    }
}

fn most_taken(view: &MarketView, request: &OrderRequest) -> Amounts {
    match request.side {
        Side::Buy => Amounts::of_cash(request.lots * request.price),
        Side::Sell => in_tokens(view, request.lots),
    }
}

/// Lots as token atoms. It saturates, since a request may name more lots than any mint has.
fn in_tokens(view: &MarketView, lots: Lots) -> Amounts {
    Amounts::of_tokens(Tokens(lots.0.saturating_mul(view.engine.state.params.lot_size.0)))
}

fn proceeds(side: Side) -> Assets {
    if side == Side::Buy { Assets::Tokens } else { Assets::Cash }
}
