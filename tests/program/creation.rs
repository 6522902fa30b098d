//! Creating a market.

use lastcall_client::MarketKeys;

use crate::support::*;

fn planned() -> LocalMarket {
    let mut chain = Chain::start();
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token2022, 0));
    LocalMarket::planned(&chain, cash, token)
}

#[test]
fn it_records_its_terms_and_addresses() {
    let mut market = planned();
    let terms =
        Terms { c_step: Some(1_100_000_000), guard: true, auction: AuctionKind::Uniform, ..PLAIN_TERMS };
    market.chain.send(&[market.keys.create_market("Café, row 7", terms)]).unwrap();

    let account = market.snapshot().account;
    assert_eq!((account.name(), account.cash_decimals, account.token_decimals), ("Café, row 7", 6, 0));
    assert_eq!(MarketKeys::of(lastcall::ID, market.keys.market, &account), market.keys);
    market.assert_matches(&OwnedMarket::new(&terms, GENESIS_TIME).unwrap());
    for (vault, mint) in [(account.cash_vault, market.cash_mint), (account.token_vault, market.token_mint)] {
        let vault = market.chain.account(vault).unwrap();
        assert_eq!(vault.owner, mint.program.id());
        assert_eq!(vault.data[..64], [mint.address.to_bytes(), market.keys.market.to_bytes()].concat());
    }
}

#[test]
fn one_pair_of_mints_has_many_markets_and_none_can_be_created_twice() {
    let mut market = pool(PLAIN_TERMS);
    let keys = market.keys;
    refusal_of(&mut market.chain, &keys.create_market("Again", NO_FEE));

    let second = MarketKeys::derive(lastcall::ID, keys.creator, u64::MAX, keys.cash_mint, keys.token_mint);
    market.chain.send(&[second.create_market("Second", NO_FEE)]).unwrap();
    market.keys = second;
    market.must("ann", seed(10, 10 * USD));
    assert_eq!(market.vaults(), amounts(10 * USD, 10));
    market.wind_up();
}

#[test]
fn lamports_sent_to_its_addresses_beforehand_stop_nothing() {
    let rent_of = |market: &LocalMarket, addresses: &[Pubkey]| {
        addresses.iter().map(|address| market.chain.lamports(*address)).collect::<Vec<_>>()
    };
    let [clean, gifted] = [0, 1_000].map(|gift| {
        let mut market = planned();
        let (keys, ann) = (market.keys, market.person("ann").owner);
        let addresses =
            [&keys.state_accounts()[..], &[keys.cash_vault, keys.token_vault, keys.provider(&ann)]].concat();
        for address in addresses.iter().filter(|_| gift > 0) {
            market.chain.set_lamports(*address, gift);
        }
        market.chain.send(&[keys.create_market("Show", PLAIN_TERMS)]).unwrap();
        market.must("ann", seed(10, 10 * USD));
        rent_of(&market, &addresses)
    });
    assert_eq!(gifted, clean);
}

#[test]
fn a_name_is_1_to_64_bytes_without_nul() {
    let mut market = planned();
    for name in ["", "a\0b", &"a".repeat(65), &"é".repeat(33)] {
        assert_refused(&mut market.chain, &market.keys.create_market(name, PLAIN_TERMS), Error::InvalidName);
    }
    let longest = "é".repeat(32);
    market.chain.send(&[market.keys.create_market(&longest, PLAIN_TERMS)]).unwrap();
    assert_eq!(market.snapshot().account.name(), longest);
}

type SetPastLimit = fn(&mut Terms, u64);

#[test]
fn each_term_is_accepted_up_to_its_limit_and_no_further() {
    let mut market = planned();
    let limits: [(SetPastLimit, Error); 8] = [
        (|terms, past| terms.epoch = MAX_LIFE + past as i64, Error::InvalidEpoch),
        (|terms, past| terms.epoch = 1 - 2 * past as i64, Error::InvalidEpoch),
        (|terms, past| terms.expiry = GENESIS_TIME + MAX_LIFE + past as i64, Error::InvalidExpiry),
        (|terms, past| terms.c_min = Exponent(MIN_EXPONENT.0 - past), Error::ExponentOutOfRange),
        (|terms, past| terms.c_max = Exponent(MAX_EXPONENT.0 + past), Error::ExponentOutOfRange),
        (|terms, past| terms.c_step = Some(BILLION - past), Error::StepBelowOne),
        (|terms, past| terms.fee_bps = MAX_FEE_BPS + past as u16, Error::FeeTooHigh),
        (|terms, past| terms.min_deposit = Lots(MAX_LOTS.0 + past), Error::InvalidMinimumDeposit),
    ];
    for (set, error) in limits {
        let [at_the_limit, past_it] = [0, 1].map(|past| {
            let mut terms = PLAIN_TERMS;
            set(&mut terms, past);
            market.keys.create_market("Show", terms)
        });
        market.chain.simulate(&[at_the_limit]).unwrap();
        assert_refused(&mut market.chain, &past_it, error);
    }
}
