//! Sends a trade or an order as several transactions, if the log of one would not hold its fills.

use std::iter::successors;

use futures::TryFutureExt;
use lastcall_engine::{Lots, limits::ENTRIES_IN_A_LOG};
use solana_sdk::pubkey::Pubkey;

use crate::{
    Client, Error, Result,
    exchange::{MarketView, Outcome, cranking::Plan, parts::Divisible},
};

impl Client {
    /// Sends what `plan` makes of `request`, or of its parts in turn. The first transaction fills at least `at_once`
    /// lots. No part is sent unless a simulation of the whole has just succeeded.
    pub(super) async fn act_in_parts<R: Divisible, F: Future<Output = Result<Plan>>>(
        &self,
        market: &Pubkey,
        request: R,
        at_once: Lots,
        plan: impl Fn(MarketView, R) -> F,
    ) -> Result<Outcome> {
        let (mut done, mut rest) = self.send_next_part(market, request, at_once, &plan).await?;
        let mut signatures = vec![done.signature];
        while let Some(request) = rest {
            let part;
            (part, rest) = match self.send_next_part(market, request, Lots::ZERO, &plan).await {
                Ok(sent) => sent,
                Err(cause) => {
                    return Err(Error::PartlyFilled {
                        fill: done.fill(),
                        signatures,
                        cause: Box::new(cause),
                    });
                }
            };
            signatures.push(part.signature);
            done = done.followed_by(part);
        }
        Ok(done)
    }

    /// Sends all of the request, or else the front of it, and then also gives the rest.
    async fn send_next_part<R: Divisible, F: Future<Output = Result<Plan>>>(
        &self,
        market: &Pubkey,
        request: R,
        at_once: Lots,
        plan: &impl Fn(MarketView, R) -> F,
    ) -> Result<(Outcome, Option<R>)> {
        let send = |request: R, can_shrink: bool| {
            self.act(market, move |view| plan(view, request).map_ok(move |plan| Plan { can_shrink, ..plan }))
        };
        match send(request, true).await {
            Err(Error::LogTooLong) => {}
            sent => return Ok((sent?, None)),
        }
        let (view, trade) = (self.market(market).await?, request.as_trade());
        // If the market has changed so much, the whole has few fills or is refused.
        let Ok(whole) = view.quote(&trade) else { return Ok((send(request, false).await?, None)) };
        // Opening token accounts can take half of the log.
        for orders in successors(Some(ENTRIES_IN_A_LOG as usize), halved) {
            let Some(front) = view.front_of(trade.side(), &whole, orders)? else { continue };
            let Some(part) = request.part(&front, &whole, at_once).filter(|_| front.lots >= at_once) else {
                break;
            };
            match send(part, true).await {
                Err(Error::LogTooLong) => {}
                sent => {
                    let sent = sent?;
                    let rest = request.rest(&part, sent.fill(), &whole);
                    return Ok((sent, Some(rest)));
                }
            }
        }
        Ok((send(request, false).await?, None))
    }
}

fn halved(orders: &usize) -> Option<usize> {
    (*orders > 1).then_some(orders / 2)
}
