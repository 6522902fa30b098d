//! A market that is filled natively and stored is the one that transactions would have made.

use lastcall_engine::{Cash, DepositRequest, Lots, OrderRequest, Price, Side, Trade};
use lastcall_sandbox::market::{LocalMarket, PLAIN_TERMS};

#[test]
fn a_stored_market_lives_on_like_a_real_one() {
    let (mut real, mut seeded) = (LocalMarket::open(PLAIN_TERMS), LocalMarket::open(PLAIN_TERMS));
    let mut engine = seeded.snapshot().engine;
    for (name, dollars) in [("a", 30), ("b", 49), ("c", 10)] {
        let price = Price(dollars * 1_000_000);
        let deposit = DepositRequest { floor: price, ..DepositRequest::new(Lots(100), Cash(5_000_000_000)) };
        let bid = OrderRequest::limit(Side::Buy, Lots(7), price);
        real.deposit(name, deposit).unwrap();
        real.place(name, bid).unwrap();
        let owner = seeded.person(name).owner.to_bytes();
        engine.deposit(&owner, &deposit, seeded.start).unwrap();
        engine.place(&owner, &bid, seeded.start).unwrap();
    }
    seeded.store(&engine);

    for market in [&mut real, &mut seeded] {
        market.trade("seller", Trade::sell(Lots(30))).unwrap();
    }
    assert_eq!(seeded.snapshot().engine, real.snapshot().engine);
    assert_eq!(seeded.vaults(), real.vaults());
    seeded.pay_out().unwrap();
    seeded.close().unwrap();
    assert_eq!(seeded.chain.account(seeded.keys.market), None);
}
