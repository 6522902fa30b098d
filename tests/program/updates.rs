//! Many orders in one instruction.

use lastcall::events::OrdersUpdated;
use lastcall::{Placement, Updated};
use lastcall_engine::Refusal as Cause;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::crowd::{LOWEST_BID, NEARLY_FULL_BOOKS};
use crate::support::*;

fn instruction(market: &mut LocalMarket, who: &str, update: &OrderUpdate) -> Instruction {
    let holder = market.person(who);
    market.keys.update_orders(&holder, holder.owner, update.clone())
}

#[track_caller]
fn updates(market: &mut LocalMarket, who: &str, update: &OrderUpdate) -> Receipt {
    let instruction = instruction(market, who, update);
    market.chain.send(&[instruction]).unwrap()
}

#[track_caller]
fn refuses(market: &mut LocalMarket, update: &OrderUpdate, error: Error) {
    let instruction = instruction(market, "fan", update);
    assert_refused(&mut market.chain, &instruction, error);
}

fn resting(receipt: &Receipt) -> Vec<OrderRef> {
    receipt
        .returned::<Updated>()
        .unwrap()
        .placements
        .iter()
        .filter_map(|placement| placement.resting)
        .collect()
}

fn transfers(receipt: &Receipt) -> usize {
    let call = format!("Program {} invoke [2]", TokenProgram::Token.id());
    receipt.logs.iter().filter(|line| **line == call).count()
}

/// The same changes by the instructions for single orders, and what the owner gains.
fn one_by_one(
    engine: &mut OwnedMarket,
    owner: Pubkey,
    update: &OrderUpdate,
    now: i64,
) -> Result<(Gain, Vec<Placement>), Cause> {
    let (owner, assets) = (owner.as_array(), update.assets);
    let (mut paid, mut received, mut placements) = (Amounts::ZERO, Amounts::ZERO, Vec::new());
    let cancels = update.cancel.iter().map(|order| (*order, true));
    for (order, cancels) in cancels.chain(update.collect.iter().map(|order| (*order, false))) {
        let cancelled =
            if cancels { engine.cancel(owner, order, assets, now) } else { Err(Cause::OrderNotResting) };
        received += match cancelled.or_else(|_| engine.claim_order(owner, order, assets, now)) {
            Err(Cause::OrderNotFound | Cause::NothingToClaim) => Amounts::ZERO,
            outcome => outcome?,
        };
    }
    let mut takers = Vec::new();
    for NewOrder { request, to_auction } in &update.place {
        let placed = engine.place_order(owner, request, *to_auction, now)?;
        takers.extend((!placed.traded.fill.lots.is_zero()).then_some(request.side));
        if takers.contains(&Side::Buy) && takers.contains(&Side::Sell) {
            return Err(Cause::TradesBothWays);
        }
        paid += placed.traded.paid;
        received += placed.traded.received;
        placements.push(Placement { fill: placed.traded.fill, resting: placed.resting });
    }
    Ok((gain(received, paid), placements))
}

fn random_update(dice: &mut ChaCha8Rng, known: &[OrderRef], spot: u64, now: i64) -> OrderUpdate {
    let recent = &known[known.len().saturating_sub(14)..];
    let [cancel, collect] =
        [(); 2].map(|()| recent.iter().copied().filter(|_| dice.random_bool(0.4)).collect());
    let place = (0..dice.random_range(0..7)).map(|_| {
        let (side, cents) = (if dice.random() { Side::Buy } else { Side::Sell }, dice.random_range(0..600));
        let price = if side == Side::Buy { spot * (10_150 - cents) } else { spot * (9_850 + cents) } / 10_000;
        let kind = [OrderKind::PostOnly, OrderKind::FillOrKill].get(dice.random_range(0..40)).copied();
        let request = OrderRequest {
            kind: kind.unwrap_or(OrderKind::Limit),
            good_till: dice.random_bool(0.3).then(|| now + dice.random_range(0..5)),
            ..order(side, dice.random_range(1..9), price)
        };
        NewOrder { request, to_auction: side == Side::Sell && dice.random() }
    });
    let place = place.collect();
    OrderUpdate {
        cancel,
        collect,
        place,
        assets: [Assets::Both, Assets::Both, Assets::Cash, Assets::Tokens][dice.random_range(0..4)],
    }
}

#[test]
fn at_random_it_does_what_the_single_instructions_do_with_one_event_and_one_transfer_of_each_asset() {
    let (mut market, dice) = (pool(PLAIN_TERMS), &mut ChaCha8Rng::seed_from_u64(1));
    market.must("bob", join(300, 48 * USD));
    let (maker, mut known) = (market.person("maker"), Vec::new());
    let (mut refused, mut taken, mut passed_over) = (0, 0, 0);
    for second in 1..=400 {
        market.advance_to(second);
        let lots = dice.random_range(1..12);
        let _ = market.run("fan", if dice.random() { buy(lots) } else { sell(lots) });
        let (before, now, wallet) = (market.engine(), market.chain.now(), market.balances(&maker));
        let update = random_update(dice, &known, before.state.spot().unwrap().fixed().whole, now);
        let (mut engine, instruction) = (before.clone(), instruction(&mut market, "maker", &update));
        let (gained, placements) = match one_by_one(&mut engine, maker.owner, &update, now) {
            Ok(expected) => expected,
            Err(cause) => {
                assert_refused(&mut market.chain, &instruction, cause.into());
                refused += 1;
                continue;
            }
        };

        let receipt = market.chain.send(&[instruction]).unwrap();
        market.assert_matches(&engine);
        let (updated, events) = (receipt.returned::<Updated>().unwrap(), receipt.events::<OrdersUpdated>());
        assert_eq!((gain(updated.paid_out, updated.paid_in), &updated.placements), (gained, &placements));
        assert_eq!((gain(market.balances(&maker), wallet), market.vaults()), (gained, engine.state.held));
        assert_eq!(transfers(&receipt), usize::from(gained.cash != 0) + usize::from(gained.tokens != 0));
        assert_eq!([stamped_events(&receipt).len(), events.len()], [usize::from(engine != before); 2]);
        known.extend(resting(&receipt));
        taken += placements.iter().filter(|placement| !placement.fill.lots.is_zero()).count();
        passed_over +=
            update.cancel.len().saturating_sub(events.first().map_or(0, |event| event.collected.len()));
    }
    assert!(refused > 5 && taken > 50 && passed_over > 50, "{refused} {taken} {passed_over}");
    market.wind_up();
}

#[test]
fn a_maker_with_empty_accounts_requotes_though_one_order_has_filled_and_one_has_gone() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    let quotes = [
        order(Side::Buy, 2, 40 * USD),
        order(Side::Sell, 3, 60 * USD),
        order(Side::Sell, 4, 70 * USD),
        order(Side::Buy, 1, USD),
    ];
    let old = resting(&updates(&mut market, "fan", &replacing(&[], &quotes)));
    market.must("fan", cancel(old[3]));
    market.rests("bob", bid(1, USD));
    market.must("bob", buy(3));
    let fan = market.person("fan");
    for account in [fan.cash_account, fan.token_account] {
        market.chain.set_token_balance(account, 0);
    }

    let receipt = updates(
        &mut market,
        "fan",
        &replacing(&old, &[order(Side::Buy, 5, 52 * USD), order(Side::Sell, 4, 65 * USD)]),
    );
    let event = receipt.events::<OrdersUpdated>().pop().unwrap();
    let collected: Vec<_> = event.collected.iter().map(|it| (it.order, it.amounts, it.cancelled)).collect();
    let expected = [
        (old[0], amounts(80 * USD, 0), true),
        (old[1], amounts(180 * USD, 0), false),
        (old[2], amounts(0, 4), true),
    ];
    assert_eq!((collected, transfers(&receipt)), (expected.to_vec(), 0));
    assert_eq!((event.placed.len(), event.paid_in, event.paid_out), (2, Amounts::ZERO, Amounts::ZERO));
}

#[test]
fn any_refusal_undoes_all_of_it() {
    let mut market = pool(PLAIN_TERMS);
    let (own, bobs) = (market.rests("fan", bid(1, 40 * USD)), market.rests("bob", bid(1, 41 * USD)));
    let good = order(Side::Buy, 1, 42 * USD);
    refuses(&mut market, &replacing(&[own, bobs], &[good]), Error::NotOrderOwner);
    refuses(
        &mut market,
        &OrderUpdate { collect: vec![bobs], ..replacing(&[own], &[]) },
        Error::NotOrderOwner,
    );
    refuses(&mut market, &replacing(&[own], &[good, good, order(Side::Sell, 0, USD)]), Error::ZeroLots);
    refuses(&mut market, &replacing(&[own; MAX_ORDERS_COLLECTED + 1], &[]), Error::TooManyOrders);

    let (fan, mut engine) = (market.person("fan"), market.engine());
    let refused = replacing(&[own, bobs], &[]);
    assert_eq!(
        engine.update_orders(fan.owner.as_array(), refused.changes(), GENESIS_TIME),
        Err(Cause::NotOrderOwner)
    );
    market.assert_matches(&engine);
}

#[test]
fn it_waits_for_a_due_crank_and_after_the_auction_only_collects() {
    let mut market = pool(PLAIN_TERMS);
    let unsold = market.rests("fan", ask(2, 90 * USD));
    let (withdrawal, requote) =
        (replacing(&[unsold], &[]), replacing(&[unsold], &[order(Side::Sell, 2, 80 * USD)]));
    market.set_clock(EPOCH);
    refuses(&mut market, &withdrawal, Error::CrankDue);
    refuses(&mut market, &requote, Error::CrankDue);
    market.set_clock(RETRIEVAL);
    refuses(&mut market, &withdrawal, Error::CrankDue);
    market.advance_to(RETRIEVAL);
    refuses(&mut market, &requote, Error::TradingClosed);
    updates(&mut market, "fan", &withdrawal);
    assert_eq!(market.gain("fan"), Gain::default());
}

#[test]
fn the_largest_update_keeps_its_event_and_its_result_and_pays_for_its_new_rows() {
    let mut market = pool(PLAIN_TERMS);
    let bids = [order(Side::Buy, 1, 40 * USD); MAX_ORDERS_PLACED];
    let mut old: Vec<_> =
        (0..3).flat_map(|_| resting(&updates(&mut market, "fan", &replacing(&[], &bids)))).collect();
    old.truncate(MAX_ORDERS_COLLECTED);
    let largest = replacing(&old, &[order(Side::Sell, 1, 60 * USD); MAX_ORDERS_PLACED]);
    let (keys, fan, instruction) =
        (market.keys, market.person("fan").owner, instruction(&mut market, "fan", &largest));
    let lamports =
        |market: &LocalMarket| [fan, keys.asks, keys.bids, keys.market].map(|it| market.chain.lamports(it));

    // This bank cuts logs as a cluster does only when it simulates.
    let receipt = market.chain.simulate(std::slice::from_ref(&instruction)).unwrap();
    let event = receipt.events::<OrdersUpdated>().pop().unwrap();
    assert_eq!([event.collected.len(), event.placed.len()], [MAX_ORDERS_COLLECTED, MAX_ORDERS_PLACED]);
    assert_eq!(resting(&receipt).len(), MAX_ORDERS_PLACED);

    let (before, rent) = (lamports(&market), MAX_ORDERS_PLACED as u64 * 92 * 6_960);
    market.chain.send(&[instruction]).unwrap();
    assert_eq!(lamports(&market), [before[0] - rent, before[1] + rent, before[2], before[3]]);
}

#[test]
fn in_a_full_book_a_maker_can_use_the_rows_that_it_frees() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    NEARLY_FULL_BOOKS.enter(&mut market);
    let (last, new) = (market.rests("fan", bid(1, USD)), order(Side::Buy, 1, 2 * USD));
    refuses(&mut market, &replacing(&[last], &[new, new]), Error::BookFull);
    refuses(&mut market, &replacing(&[LOWEST_BID], &[new]), Error::NotOrderOwner);
    assert_eq!(resting(&updates(&mut market, "fan", &replacing(&[last], &[new])))[0].row, last.row);
}
