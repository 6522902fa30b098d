//! Each error in the box office's IDL is provoked, arrives with its number, name and message, and changes nothing.

use box_office::limits::MAX_SEATS;
use solana_sdk::rent::Rent;

use super::*;

#[test]
fn every_error_in_the_idl_is_provoked() {
    let (chain, idl) = (Chain::start(), idl::of_box_office());
    assert_eq!(idl::items(&idl["errors"]).len(), BoxOfficeError::ALL.len());
    for declared in idl::items(&idl["errors"]) {
        let number = declared["code"].as_u64().unwrap() as u32;
        let mut show = Show::planned(&chain, [TokenProgram::Token; 2]).opened(at_fifty(40));
        let instruction = provoke(BoxOfficeError::from_number(number).unwrap(), &mut show);
        let refusal = refusal_of(&mut show.market.chain, &instruction);
        assert_eq!(
            (refusal.number, refusal.name.as_deref(), Some(refusal.message.as_str())),
            (Some(number), declared["name"].as_str(), declared["msg"].as_str()),
        );
    }
}

#[test]
fn terms_are_judged_at_their_edges() {
    let usual = at_fifty(1);
    let at = |lowest, list, highest| SaleTerms {
        lowest: Price(lowest),
        list: Price(list),
        highest: Price(highest),
        ..usual
    };
    for terms in [usual, at_fifty(MAX_SEATS), at(1, 1, 1), at(1, 2, u64::MAX)] {
        assert_eq!(terms.check(), Ok(()));
    }
    assert_eq!(
        [0, MAX_SEATS + 1].map(|seats| at_fifty(seats).check()),
        [Err(BoxOfficeError::InvalidSeats); 2]
    );
    assert_eq!(
        [at(0, 1, 1), at(2, 1, 3), at(1, 3, 2)].map(|terms| terms.check()),
        [Err(BoxOfficeError::InvalidPrices); 3]
    );
}

#[test]
fn no_sale_opens_twice_or_from_retrieval_on() {
    let mut show = Show::open(40);
    refusal_of(&mut show.market.chain, &show.keys.open(show.organiser.token_account, at_fifty(1)));
    show.market.set_clock(RETRIEVAL);
    assert!(show.market.open_sale("latecomer", at_fifty(1)).unwrap_err().is(Error::TradingClosed));
}

/// There is no catch-all arm, so a new error does not compile until it has its case.
fn provoke(error: BoxOfficeError, show: &mut Show) -> Instruction {
    use BoxOfficeError::*;
    let (keys, other, fan) = (show.keys, show.market.sale_keys("fan"), show.market.person("fan"));
    let swapping = |mut instruction: Instruction, from: Pubkey, to: Pubkey| {
        instruction.accounts.iter_mut().find(|meta| meta.pubkey == from).unwrap().pubkey = to;
        instruction
    };
    let collect = show.collect(Assets::Both);
    match error {
        InvalidSeats => other.open(fan.token_account, at_fifty(0)),
        InvalidPrices => other.open(fan.token_account, SaleTerms { lowest: Price(51 * USD), ..at_fifty(1) }),
        TooFewTickets => {
            show.market.chain.set_token_balance(fan.token_account, 9);
            other.open(fan.token_account, at_fifty(10))
        }
        UnknownFormatVersion => {
            let mut account = show.market.chain.account(keys.sale).unwrap();
            account.data[8] += 1;
            show.market.chain.set_account(keys.sale, account);
            collect
        }
        WrongMarket => swapping(collect, keys.market, fan.owner),
        WrongSaleAccount => swapping(collect, show.own.cash_account, fan.cash_account),
        WrongMint => swapping(collect, keys.cash_mint.address, keys.token_mint.address),
        WrongTokenProgram => swapping(collect, keys.cash_mint.program, anchor_spl::token_2022::ID),
        WrongOrganiser => keys.collect(fan.owner, &fan, Assets::Both),
        WrongDestination => {
            show.market.must("fan", buy(1));
            swapping(collect, show.organiser.cash_account, fan.cash_account)
        }
        AccountInUse => {
            keys.recover(fan.owner, &keys.token_mint, show.own.token_account, show.organiser.token_account)
        }
        AlreadyRepriced => show.reprice(),
        SaleOver => {
            show.must(show.end());
            show.end()
        }
        SaleNotOver => show.close(),
        NotOrganiser => swapping(show.end(), keys.organiser, fan.owner),
        NothingToCollect => collect,
        RentFloatEmpty => {
            show.market.must("fan", buy(1));
            show.deliver_claims(fan.owner, show.own);
            show.market.must("fan", ask(1, 900 * USD));
            show.market.chain.set_lamports(keys.sale, Rent::default().minimum_balance(Sale::SIZE));
            show.market.set_clock(PERIOD);
            show.reprice()
        }
        InvalidEnd | NotMarketCreator | WrongEntrance | WrongPayer | EventOver | EventNotOver
        | EntranceInUse | InvalidPassSeats | TooFewTicketsForPass | NotHolder | InvalidDoorName
        | WrongDoorKey | DoorRevoked | AdmittedMeanwhile | InvalidAdmission | NotTicketOwner
        | PassChanged | InvalidRestoration => crate::entry::provoke(error, &show.market.chain),
    }
}
