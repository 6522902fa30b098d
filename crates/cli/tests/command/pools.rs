//! Markets to put on the mock node.

use lastcall_client::{
    defaults,
    engine::{Cash, DepositRequest, Lots, OrderRequest, OwnedMarket, Price, Side, Terms, Tokens},
};
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{EPOCH, START, UNIT},
    terminal::User,
};

/// 100 tickets at 50 each, with no fee, for a day.
pub fn pool(provider: Pubkey) -> OwnedMarket {
    funded(OwnedMarket::new(&terms(), START).unwrap(), provider)
}

pub fn provider_in_a_market() -> (User, Pubkey) {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    (user, market)
}

pub fn invited_pool(creator: Pubkey) -> OwnedMarket {
    funded(OwnedMarket::new_invited(&terms(), creator.as_array(), START).unwrap(), creator)
}

/// Behind a live bid at 49 lie bids at 48 that lapse after the first second. Their owner has no token account.
pub fn clogged_pool(lapsing: usize) -> OwnedMarket {
    let mut market = pool(Pubkey::new_unique());
    let bid = |price, good_till| OrderRequest {
        good_till,
        ..OrderRequest::limit(Side::Buy, Lots(1), Price(price * UNIT))
    };
    for bid in [bid(49, None)].into_iter().chain(vec![bid(48, Some(START)); lapsing]) {
        market.place(&[9; 32], &bid, START).unwrap();
    }
    market
}

fn terms() -> Terms {
    Terms { epoch: EPOCH, fee_bps: 0, ..defaults::terms(Tokens(1), START + 86_400, Price::ZERO) }
}

pub fn funded(mut market: OwnedMarket, provider: Pubkey) -> OwnedMarket {
    market.deposit(provider.as_array(), &DepositRequest::new(Lots(100), Cash(5_000 * UNIT)), START).unwrap();
    market
}
