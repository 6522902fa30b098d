//! Trades and new orders, with whatever must first be moved out of their way.

use lastcall_engine::{Amounts, Assets, OrderRef, OrderRequest, PutOut, Side, Trade};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{
    Client, Outcome,
    cranking::Plan,
    receiving::{Remedy, assets_in},
};
use crate::{Clearing, Holder, LastcallError, MarketView, Result};

/// Someone else filled the book, or was first to the order in the way, or its owner changed its accounts.
const RACES_FOR_ROOM: &[LastcallError] = &[
    LastcallError::BookFull,
    LastcallError::NotWorstOrder,
    LastcallError::OrderNotFound,
    LastcallError::WrongDestination,
];

impl Client {
    /// Buys, sells or spends. [`crate::defaults::bounded_trade`] holds a trade to its quote.
    pub async fn trade(&self, market: &Pubkey, trade: &Trade) -> Result<Outcome> {
        self.act(market, |view| async move {
            let (fill, clearings) = view.plan_trade(trade)?;
            let paid = match trade.side() {
                Side::Buy => Amounts::of_cash(fill.cash),
                Side::Sell => Amounts::of_tokens(view.engine.state.params.tokens(fill.lots)),
            };
            self.check_funds(&view.keys, paid).await?;
            let mut plan = clear_first(&view, &clearings);
            let swap = |holder: &Holder| view.keys.trade(holder, *trade);
            plan.instructions.extend(self.receiving(&view, Some(proceeds(trade.side())), swap).await?);
            Ok(plan)
        })
        .await
    }

    /// Also creates the token account for the order's proceeds, so that a keeper can deliver them. In a full book,
    /// it puts out a worse order, and pays the rent of any token account that its owner lacks.
    pub async fn place_order(&self, market: &Pubkey, request: &OrderRequest) -> Result<Outcome> {
        self.act(market, |view| self.plan_placing(view, request, false)).await
    }

    /// As [`Self::place_order`], for an ask whose unsold lots join the closing auction, at whatever they fetch.
    pub async fn place_order_to_auction(&self, market: &Pubkey, request: &OrderRequest) -> Result<Outcome> {
        self.act(market, |view| self.plan_placing(view, request, true)).await
    }

    /// Takes every lapsed order off both books. Their escrow waits for its claim. After an error, the work so far
    /// is kept.
    pub async fn clear_lapsed(&self, market: &Pubkey) -> Result<Vec<Outcome>> {
        // The crank takes those at the top, and the ranks below count on that.
        let mut outcomes = self.crank(market).await?;
        let view = self.market(market).await?;
        let front = self.front(&view);
        for clearing in [Side::Buy, Side::Sell].into_iter().flat_map(|side| view.clearings(side, 1)) {
            let instructions = front.before([clearing.instruction(&view.keys)]);
            outcomes.push(self.send_with_headroom(&instructions, front.headroom).await?);
        }
        Ok(outcomes)
    }

    async fn plan_placing(&self, view: MarketView, request: &OrderRequest, to_auction: bool) -> Result<Plan> {
        let (owner, keys) = (self.owner()?, &view.keys);
        let order = view.plan_order(&owner, request, to_auction)?;
        self.check_funds(keys, order.placed.traded.paid).await?;
        let place = |holder: &Holder| {
            if to_auction {
                keys.place_order_to_auction(holder, owner, *request)
            } else {
                keys.place_order(holder, owner, *request)
            }
        };
        let placing = self.receiving(&view, Some(proceeds(request.side)), place).await?;

        let mut plan = Plan { races: RACES_FOR_ROOM, ..clear_first(&view, &order.clearings) };
        let (setup, put_out) = match order.put_out {
            Some((worst, put_out)) => self.put_out(&view, worst, put_out).await?,
            None => Default::default(),
        };
        // The order goes with the room that is made for it, or someone else could take that.
        plan.instructions.extend(put_out.into_iter().chain(placing));
        let whole = [&setup[..], &plan.instructions].concat();
        if setup.is_empty() || self.connection.fits(&self.front(&view).before(whole.clone()), &owner) {
            plan.instructions = whole;
        } else {
            plan.groundwork.push(setup);
        }
        Ok(plan)
    }

    /// What makes the accounts of the order's owner ready, and what pays into them.
    async fn put_out(
        &self,
        view: &MarketView,
        order: OrderRef,
        PutOut { owner, paid }: PutOut,
    ) -> Result<(Vec<Instruction>, Option<Instruction>)> {
        let route =
            self.route(view, view.keys.holder(owner.into()), assets_in(paid), Remedy::AnyAccount).await?;
        let mut setup = route.then(|holder| view.keys.put_out_order(holder, order))?;
        let put_out = setup.pop();
        Ok((setup, put_out))
    }
}

/// One clearing always fits beside a trade and a crank. Any before it get transactions of their own.
fn clear_first(view: &MarketView, clearings: &[Clearing]) -> Plan {
    let mut groundwork: Vec<_> =
        clearings.iter().map(|clearing| vec![clearing.instruction(&view.keys)]).collect();
    Plan { instructions: groundwork.pop().unwrap_or_default(), groundwork, races: &[] }
}

fn proceeds(side: Side) -> Assets {
    if side == Side::Buy { Assets::Tokens } else { Assets::Cash }
}
