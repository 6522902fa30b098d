//! What the program does with an instruction, by its own engine. It moves no token and checks no account.

use anchor_lang::Discriminator;
use borsh::BorshDeserialize;
use lastcall_client::{engine::*, program::instruction::*};

pub fn arguments<T: Discriminator + BorshDeserialize>(data: &[u8]) -> Option<T> {
    Some(borsh::from_slice(data.strip_prefix(T::DISCRIMINATOR)?).unwrap())
}

pub fn execute(market: &mut OwnedMarket, data: &[u8], signer: &Owner, now: i64) -> Result<()> {
    macro_rules! dispatch {
        ($($pattern:pat => $action:expr,)+) => {
            $(if let Some($pattern) = arguments(data) {
                return $action.map(drop);
            })+
        };
    }
    if let Some(CrankUpTo { budget, entries }) = arguments(data) {
        market.crank_up_to(budget, entries, now);
        return Ok(());
    }
    dispatch! {
        Sell { request } => market.trade(&Trade::Sell(request), now),
        Deposit { request } => market.deposit(signer, &request, now),
        TopUp { request } => market.deposit(signer, &request, now),
        PlaceOrder { request } => market.place(signer, &request, now),
        PlaceOrderToAuction { request } => market.place_order(signer, &request, true, now),
        PutOutOrder { order } => market.put_out(order, now),
        ClearLapsed { side, rank } => market.clear_lapsed(side, rank, now),
        VoteWithin { vote, bounds } => market.request(signer, &Change::Vote(vote), &bounds, now),
        SetFloorWithin { request, bounds } => market.request(signer, &Change::Floor(request), &bounds, now),
        RequestExitWithin { request, bounds } => market.request(signer, &Change::Exit(request), &bounds, now),
    }
    panic!("the mock node does not know the instruction {data:?}")
}
