//! Each event says what happened, and nothing depends on one being seen.

use std::collections::BTreeSet;

use anchor_lang::Event;
use lastcall::Placement;
use lastcall::events::buffer::MaxSize;
use lastcall::events::*;

use crate::support::crowd::NEARLY_FULL_BOOKS;
use crate::support::*;

#[derive(Default)]
struct Log {
    kinds: BTreeSet<Vec<u8>>,
    count: u64,
}

impl Log {
    /// The next event, which here has the greatest size that the compiler worked out for its type.
    #[track_caller]
    fn next<E: Event + MaxSize>(&mut self, receipt: &Receipt) -> E {
        let event: E = self.next_of_any_size(receipt);
        assert_eq!(event.data().len(), E::DISCRIMINATOR.len() + E::MAX_SIZE);
        event
    }

    /// The receipt's only numbered event, whose number follows the one before.
    #[track_caller]
    fn next_of_any_size<E: Event>(&mut self, receipt: &Receipt) -> E {
        let [bytes] = &stamped_events(receipt)[..] else { panic!("not one event: {:#?}", receipt.logs) };
        self.count += 1;
        assert_eq!(stamp_of(bytes).sequence, self.count);
        self.kinds.insert(E::DISCRIMINATOR.to_vec());
        let event: E = receipt.events().pop().expect("an event of this type");
        assert_eq!(event.data(), *bytes, "the bytes that Anchor's emit! would log");
        event
    }
}

#[test]
fn every_event_in_the_idl_is_logged_with_what_happened() {
    let mut chain = Chain::start();
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token, 0));
    let (mut market, mut log) = (LocalMarket::planned(&chain, cash, token), Log::default());
    let (keys, ann, fan) = (market.keys, market.person("ann").owner, market.person("fan").owner);

    let event: MarketCreated = log.next(&chain.send(&[keys.create_market("Show", PLAIN_TERMS)]).unwrap());
    assert_eq!(
        (event.creator, event.stamp.market, event.stamp.time),
        (keys.creator, keys.market, GENESIS_TIME)
    );
    let event: Deposited = log.next(&market.must("ann", seed(100, 5_000 * USD)));
    assert_eq!((event.owner, event.paid), (ann, amounts(5_000 * USD, 100)));
    assert!(event.stamp.spot.whole.abs_diff(50 * USD) <= 1);
    let event: Deposited = log.next(&market.must("ann", Action::TopUp(stake(10))));
    assert_eq!((event.owner, event.paid.tokens), (ann, Tokens(10)));

    for (trade, side) in [(buy(3), Side::Buy), (sell(5), Side::Sell), (spend(110 * USD), Side::Buy)] {
        let receipt = market.must("fan", trade);
        let event: Traded = log.next(&receipt);
        assert_eq!((event.trader, event.side, Some(event.fill)), (fan, side, receipt.returned()));
    }
    let receipt = market.must("fan", bid(9, 52 * USD));
    let event: OrderPlaced = log.next(&receipt);
    assert_eq!(
        (event.owner, event.side, event.lots, event.price),
        (fan, Side::Buy, Lots(9), Price(52 * USD))
    );
    assert_eq!(receipt.returned(), Some(Placement { fill: event.fill, resting: event.resting }));
    let (order, resting) = (event.resting.unwrap(), 9 - event.fill.lots.0);
    log.next::<Traded>(&market.must("ann", sell(1)));
    let event: OrderClaimed = log.next(&market.must("fan", claim_order(order)));
    assert_eq!((event.owner, event.order, event.paid), (fan, order, amounts(0, 1)));
    let event: OrderCancelled = log.next(&market.must("fan", cancel(order)));
    assert_eq!((event.owner, event.order, event.paid), (fan, order, amounts((resting - 1) * 52 * USD, 0)));

    let update = replacing(&[], &[self::order(Side::Buy, 2, USD)]);
    let receipt = market.act("fan", |keys, who| keys.update_orders(who, fan, update)).unwrap();
    let event: OrdersUpdated = log.next_of_any_size(&receipt);
    assert_eq!((event.owner, event.paid_in, event.paid_out), (fan, amounts(2 * USD, 0), Amounts::ZERO));
    log.next::<OrderCancelled>(&market.must("fan", cancel(event.placed[0].resting.unwrap())));

    log.next::<OrderPlaced>(&market.must("fan", fleeting_bid(USD, GENESIS_TIME)));
    market.set_clock(1);
    let receipt = market.must("ann", Action::ClearLapsed(Side::Buy, 0));
    let event: LapsedCleared = log.next(&receipt);
    assert_eq!((event.side, event.orders, receipt.returned()), (Side::Buy, 1, Some(1u32)));
    let [.., (_, claim)] = all_claims(&market.engine())[..] else { panic!("the lapsed bid has no claim") };
    assert_eq!(log.next::<OrderClaimed>(&market.must("fan", claim)).paid, amounts(USD, 0));

    let event: Voted = log.next(&market.must("ann", vote(2 * BILLION)));
    assert_eq!((event.owner, event.vote), (ann, Exponent(2 * BILLION)));
    let request = FloorRequest { floor: Price(USD), min_spot: Price(7) };
    let event: FloorRequested = log.next(&market.must("ann", Action::SetFloor(request)));
    assert_eq!((event.owner, event.request), (ann, request));
    let request = ExitRequest { kind: ExitKind::Liquidate, portion: 5, min_spot: Price(9) };
    let event: ExitRequested = log.next(&market.must("ann", Action::RequestExit(request)));
    assert_eq!((event.owner, event.request), (ann, request));
    assert_eq!(log.next::<ExitWithdrawn>(&market.must("ann", Action::Stay)).owner, ann);

    for (date, boundaries, phase) in [(EPOCH, 1, Phase::Open), (RETRIEVAL, 2, Phase::Settled)] {
        market.set_clock(date + 5);
        let event: Cranked = log.next(&market.must("fan", CRANK));
        assert_eq!((event.date, event.boundaries_run, event.phase), (market.start + date, boundaries, phase));
        assert_eq!(event.c, Exponent(2 * BILLION));
        let owed = market.position("ann").unwrap().claimable;
        let event: Claimed = log.next(&market.must("ann", CLAIM));
        assert_eq!((event.owner, event.paid, event.closed), (ann, owed, phase == Phase::Settled));
    }
    tokens::transfer(&mut chain, fan, token, keys.token_vault, 3);
    let left = market.vaults();
    assert_eq!(log.next::<MarketClosed>(&market.close().unwrap()).swept, left);

    let mut market = reopen(&chain, PLAIN_TERMS);
    NEARLY_FULL_BOOKS.enter(&mut market);
    let (worst, fan) = (market.rests("fan", bid(3, USD)), market.person("fan").owner);
    log.count = 2;
    let event: OrderPutOut = log.next(&market.must("fan", Action::PutOut(worst)));
    assert_eq!((event.owner, event.order, event.paid), (fan, worst, amounts(3 * USD, 0)));

    let mut market = invited_pool(&chain, PLAIN_TERMS);
    log.count = 4;
    let event: Invited = log.next(&market.must("bob", Action::Invite));
    assert_eq!(event.owner, market.person("bob").owner);

    // The record's tests read these.
    log.kinds.extend(UNSTAMPED.map(<[u8]>::to_vec));
    assert_eq!(log.kinds, idl::items(&idl::current()["events"]).iter().map(idl::discriminator).collect());
}

#[test]
fn events_that_vanish_from_a_long_log_lose_nothing_and_leave_a_gap() {
    let mut market = pool(PLAIN_TERMS);
    let actions = [[Action::Stay; 50].as_slice(), &[bid(3, 10 * USD)]].concat();
    let instructions: Vec<_> = actions.iter().map(|&action| market.instruction("ann", action)).collect();
    // This bank cuts logs as a cluster does only when it simulates.
    let receipt = market.chain.simulate(&instructions).unwrap();
    market.chain.send(&instructions).unwrap();
    let seen = receipt.raw_events();
    assert!(
        receipt.logs.iter().any(|line| line == "Log truncated") && receipt.events::<OrderPlaced>().is_empty()
    );
    let gap = market.snapshot().account.sequence - stamp_of(seen.last().unwrap()).sequence;
    assert_eq!(gap as usize, actions.len() - seen.len());

    let engine = market.engine();
    let (row, order) = engine.queue(Side::Buy).all().next().unwrap();
    market.must("ann", cancel(OrderRef { side: Side::Buy, row, id: order.id }));
    assert_eq!(market.gain("ann").cash, -5_000 * i128::from(USD));
}
