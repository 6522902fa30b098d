use anchor_lang::prelude::*;
use lastcall_engine::{Fill, OrderRef, OrderRequest, Placed};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Fills, OrderPlaced, emit};

#[derive(Accounts)]
pub struct PlaceOrder<'info> {
    pub owner: Signer<'info>,
    /// Pays the rent of one row for each order that rests and takes its book's last.
    #[account(mut)]
    pub payer: Signer<'info>,
    pub venue: Venue<'info>,
    pub funds: Funds<'info>,
    pub system_program: Program<'info, System>,
}

#[derive(AnchorSerialize, AnchorDeserialize, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// What traded at once.
    pub fill: Fill,
    /// The order, if any of it rests.
    pub resting: Option<OrderRef>,
}

impl PlaceOrder<'_> {
    pub(crate) fn place(&self, request: &OrderRequest, to_auction: bool) -> Result<Placement> {
        let &OrderRequest { side, lots, price, .. } = request;
        let now = now()?;
        let fills = &mut Fills::default();
        let mut market = write_market(&self.venue.market)?;
        let vaults = self.funds.open(&self.venue.market, &market)?;
        let (Placed { traded, resting }, book_size) =
            self.venue.with_exchange(&mut market, fills, |exchange| {
                let placed = exchange
                    .place_order(self.owner.key.as_array(), request, to_auction, now)
                    .map_err(refuse)?;
                Ok((placed, exchange.book(side).wanted_size()))
            })?;
        let stamp = market.stamp(&self.venue.market.key(), now);
        emit(&OrderPlaced { stamp, owner: self.owner.key(), lots, price, fill: traded.fill, side, resting })?;
        fills.emit(&stamp);
        drop(market);

        vaults.collect(traded.paid, &self.owner)?;
        vaults.pay(traded.received, Delivery::Anywhere)?;
        let book = self.venue.book(side);
        if grow_book(book, book_size)? {
            RentPayer::new(&self.payer, &self.venue.market).pay_for([book])?;
        }
        Ok(Placement { fill: traded.fill, resting })
    }
}
