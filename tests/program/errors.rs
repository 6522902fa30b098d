//! Each error in the IDL is provoked, arrives with its number, name and message, and changes nothing.

use crate::support::crowd::{LOWEST_BID, NEARLY_FULL_BOOKS, NEARLY_FULL_ROSTER};
use crate::support::mints::{Extension, Key};
use crate::support::*;

#[test]
fn every_error_in_the_idl_is_provoked() {
    let (chain, idl) = (Chain::start(), idl::current());
    assert_eq!(idl::items(&idl["errors"]).len(), Error::ALL.len());
    for declared in idl::items(&idl["errors"]) {
        let number = declared["code"].as_u64().unwrap() as u32;
        let error = Error::from_number(number).unwrap_or_else(|| panic!("no test provokes {declared}"));
        let mut market = reopen(&chain, PLAIN_TERMS);
        market.must("ann", seed(100, 5_000 * USD));
        let instruction = provoke(error, &mut market);
        let refusal = refusal_of(&mut market.chain, &instruction);
        assert_eq!(
            (refusal.number, refusal.name.as_deref(), Some(refusal.message.as_str())),
            (Some(number), declared["name"].as_str(), declared["msg"].as_str()),
        );
    }
}

/// There is no catch-all arm, so a new error does not compile until it has its case.
fn provoke(error: Error, market: &mut LocalMarket) -> Instruction {
    use Error::*;
    let (keys, ann, fan) = (market.keys, market.person("ann"), market.person("fan"));
    let by_ann = |action: Action| action.instruction(&keys, &ann);
    let by_fan = |action: Action| action.instruction(&keys, &fan);
    let planned = LocalMarket::planned(&market.chain, market.cash_mint, market.token_mint).keys;
    let create = |terms| planned.create_market("Show", terms);
    let purchase = BuyRequest { lots: Lots(2), limit: None, min_lots: Lots::ZERO, max_cash: Cash::MAX };
    let sale = SellRequest { lots: Lots(2), limit: None, min_lots: Lots::ZERO, min_cash: Cash::ZERO };
    let buying = |request| by_fan(Action::Trade(Trade::Buy(request)));
    let placing = |request| by_fan(Action::Place(request));
    let swapping = |from: Pubkey, to: Pubkey| {
        let mut instruction = by_fan(buy(1));
        instruction.accounts.iter_mut().find(|meta| meta.pubkey == from).unwrap().pubkey = to;
        instruction
    };

    match error {
        ZeroLotSize => create(Terms { lot_size: Tokens(0), ..PLAIN_TERMS }),
        InvalidEpoch => create(Terms { epoch: 0, ..PLAIN_TERMS }),
        RetrievalPassed => create(Terms { retrieval: GENESIS_TIME, ..PLAIN_TERMS }),
        InvalidExpiry => create(Terms { expiry: PLAIN_TERMS.retrieval, ..PLAIN_TERMS }),
        ExponentOutOfRange => create(Terms { c: MAX_EXPONENT, ..PLAIN_TERMS }),
        StepBelowOne => create(Terms { c_step: Some(BILLION - 1), ..PLAIN_TERMS }),
        FeeTooHigh => create(Terms { fee_bps: MAX_FEE_BPS + 1, ..PLAIN_TERMS }),
        InvalidMinimumDeposit => create(Terms { min_deposit: Lots(0), ..PLAIN_TERMS }),
        InvalidName => planned.create_market("", PLAIN_TERMS),
        SameMint => creation_with(market, market.cash_mint),
        AddressRetired => {
            market.wind_up();
            keys.create_market("Again", PLAIN_TERMS)
        }

        TransferFeeMint => {
            extended(market, &[Extension::TransferFee { bps: 1, maximum: 1, authority: Key::Set }])
        }
        TransferHookMint => extended(market, &[Extension::Hook { program: Key::Set, authority: Key::Set }]),
        ClosableMint => extended(market, &[Extension::Close(Key::Set)]),
        PermanentDelegateMint => extended(market, &[Extension::Delegate(Key::Set)]),
        PausableMint => extended(market, &[Extension::Pausable(Key::Set)]),
        NonTransferableMint => extended(market, &[Extension::NonTransferable]),
        FrozenByDefaultMint => extended(market, &[Extension::DefaultState(mints::AccountState::Frozen)]),
        UnknownMintExtension => extended(market, &[Extension::Confidential, Extension::ConfidentialSupply]),

        UnknownFormatVersion => {
            let mut data = market.chain.data(keys.market);
            data[8] += 1;
            market.chain.set_data(keys.market, lastcall::ID, data);
            by_fan(buy(1))
        }
        WrongTable => swapping(keys.bids, keys.asks),
        WrongVault => swapping(keys.cash_vault, ann.cash_account),
        WrongMint => swapping(keys.cash_mint.address, keys.token_mint.address),
        WrongTokenProgram => swapping(keys.cash_mint.program, TokenProgram::Token2022.id()),
        WrongProvider => {
            let mut instruction = by_ann(REMOVE);
            instruction.accounts[0].pubkey = fan.owner;
            instruction
        }
        WrongCreator => keys.close_market(fan.owner, &fan),
        VaultAsWallet => swapping(fan.token_account, keys.token_vault),
        WrongDestination => {
            market.must("fan", buy(5));
            CLAIM.delivery(&keys, fan.owner, &Holder { owner: ann.owner, ..fan })
        }

        CrankDue => {
            market.set_clock(EPOCH);
            by_fan(buy(1))
        }
        TradingClosed => {
            market.advance_to(RETRIEVAL);
            by_fan(buy(1))
        }
        NoBoundaryLeft => {
            market.advance_to(RETRIEVAL - 1);
            by_ann(REMOVE)
        }
        CashLimit => by_fan(bid(MAX_LOTS.0, MAX_CASH.0 / MAX_LOTS.0 + USD)),
        TokenLimit => by_fan(ask(MAX_LOTS.0, 90 * USD)),

        ZeroLots => by_fan(buy(0)),
        ZeroCash => by_fan(spend(0)),
        NothingFilled => by_fan(spend(USD)),
        ProceedsRoundToZero => {
            *market = reopen(&market.chain, PLAIN_TERMS);
            market.must("ann", seed(100, 10));
            market.instruction("fan", sell(1))
        }
        TooFewLots => buying(BuyRequest { limit: Some(Price(51 * USD)), min_lots: Lots(2), ..purchase }),
        CashAboveBound => buying(BuyRequest { max_cash: Cash(100 * USD), ..purchase }),
        CashBelowBound => {
            by_fan(Action::Trade(Trade::Sell(SellRequest { min_cash: Cash(100 * USD), ..sale })))
        }

        ZeroPrice => by_fan(ask(1, 0)),
        BidBelowReserve => by_fan(bid(1, PLAIN_TERMS.reserve_price.0 - 1)),
        GoodTillPassed => {
            placing(OrderRequest { good_till: Some(GENESIS_TIME - 1), ..order(Side::Buy, 1, USD) })
        }
        PostOnlyWouldTrade => {
            placing(OrderRequest { kind: OrderKind::PostOnly, ..order(Side::Buy, 1, 60 * USD) })
        }
        NotFullyFilled => {
            placing(OrderRequest { kind: OrderKind::FillOrKill, ..order(Side::Buy, 50, 60 * USD) })
        }
        BookFull => {
            NEARLY_FULL_BOOKS.enter(market);
            market.must("fan", bid(1, USD));
            by_fan(bid(1, USD))
        }
        OrderNotFound => by_fan(cancel(OrderRef { side: Side::Buy, row: u32::MAX, id: 1 })),
        OrderNotResting => {
            let filled = market.rests("fan", bid(1, 50 * USD));
            market.must("ann", sell(1));
            by_fan(cancel(filled))
        }
        NotOrderOwner => by_ann(cancel(market.rests("fan", bid(1, USD)))),
        BidToAuction => by_fan(Action::PlaceToAuction(order(Side::Buy, 1, USD))),
        NotWorstOrder => {
            NEARLY_FULL_BOOKS.enter(market);
            market.must("fan", bid(1, USD));
            by_fan(Action::PutOut(LOWEST_BID))
        }
        TooManyOrders => keys.update_orders(
            &fan,
            fan.owner,
            replacing(&[], &[order(Side::Buy, 1, USD); MAX_ORDERS_PLACED + 1]),
        ),
        TradesBothWays => {
            let round_trip = [order(Side::Sell, 50, USD), order(Side::Buy, 50, 99 * USD)];
            keys.update_orders(&fan, fan.owner, replacing(&[], &round_trip))
        }

        DepositTooSmall => by_fan(join(0, 0)),
        VoteOutOfRange => by_ann(vote(PLAIN_TERMS.c_max.0 + 1)),
        FloorTooPrecise => by_ann(floor(1_001)),
        FloorAboveSpot => by_fan(join(1, 51 * USD)),
        ProviderFrozen => {
            market.must("ann", floor(60 * USD));
            market.advance_to(EPOCH);
            by_ann(Action::TopUp(stake(1)))
        }
        NotAProvider => {
            market.must("ann", REMOVE);
            market.advance_to(EPOCH);
            by_ann(vote(BILLION))
        }
        RosterFull => {
            NEARLY_FULL_ROSTER.enter(market);
            market.must("last", join(1, 0));
            by_fan(join(1, 0))
        }
        InvalidPortion => by_ann(exit(ExitKind::Remove, 0)),
        NotInvited => {
            *market = invited_pool(&market.chain, PLAIN_TERMS);
            market.instruction("fan", join(1, 0))
        }
        PoolIsOpen => by_fan(Action::Invite),
        SpotBelowBound => by_ann(within(Change::Vote(PLAIN_TERMS.c), 51 * USD, u64::MAX)),
        SpotAboveBound => by_ann(within(Change::Vote(PLAIN_TERMS.c), 0, 49 * USD)),

        NothingToClaim => by_ann(CLAIM),
        NotSettled => keys.close_market(fan.owner, &market.person(CREATOR)),
        ClaimsOutstanding => {
            market.advance_to(RETRIEVAL);
            keys.close_market(fan.owner, &market.person(CREATOR))
        }
    }
}

fn creation_with(market: &LocalMarket, token: Mint) -> Instruction {
    LocalMarket::planned(&market.chain, market.cash_mint, token).keys.create_market("Show", PLAIN_TERMS)
}

fn extended(market: &mut LocalMarket, extensions: &[Extension]) -> Instruction {
    let mint = mints::with_extensions(&mut market.chain, 0, extensions);
    creation_with(market, mint)
}
