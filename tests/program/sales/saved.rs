//! A sale that any release left behind is finished by this one, and pays what that release would have paid.

use std::collections::BTreeMap;
use std::fs;

use box_office::sales::SALES_FORMAT_VERSION;
use lastcall_client::sales::decode_sale;
use lastcall_client::{MarketKeys, decode_market};
use serde::{Deserialize, Serialize};

use super::*;
use crate::support::fixtures::SavedAccount;

const STAGES: [&str; 4] = ["Selling", "Ended", "AfterAuction", "MarketClosed"];

#[derive(Serialize, Deserialize)]
struct Saved {
    time: i64,
    exchange: String,
    sale: String,
    accounts: BTreeMap<String, SavedAccount>,
    /// The cash atoms, tickets and lamports that the organiser is paid from then on.
    paid: [u64; 3],
}

#[test]
fn a_sale_saved_at_each_stage_is_finished_and_pays_what_was_recorded() {
    for stage in STAGES {
        for saved in fixtures::of_every_box_office_format::<Saved>(&format!("{stage}.json")) {
            assert_eq!(finish(&saved), saved.paid, "from {stage}");
        }
    }
}

/// A keeper reprices and a newcomer buys if they still can. The organiser signs nothing.
fn finish(saved: &Saved) -> [u64; 3] {
    let [exchange, box_office, address] =
        [&saved.exchange, &saved.accounts[&saved.sale].owner, &saved.sale].map(|text| text.parse().unwrap());
    let mut chain = fixtures::chain_with_box_office_at(exchange, box_office);
    fixtures::restore(&mut chain, saved.time, &saved.accounts);
    let sale = decode_sale(&chain.data(address)).unwrap();
    let keys = SaleKeys::of(box_office, exchange, address, &sale);
    let cash = Mint { address: sale.cash_mint, program: TokenProgram::Token, decimals: 6 };
    let tickets = Mint { address: sale.token_mint, program: TokenProgram::Token2022, decimals: 0 };
    let mut market = LocalMarket::planned(&chain, cash, tickets);
    let accounts = [cash, tickets].map(|mint| chain.fund(sale.organiser, mint, 0));

    if let Ok(account) = decode_market(&chain.data(sale.market)) {
        (market.keys, market.start) = (MarketKeys::of(exchange, sale.market, &account), sale.opened);
        if !sale.is_over(saved.time) {
            market.set_clock(12 * PERIOD);
            market.reprice(&keys).unwrap();
            market.must("newcomer", buy(9));
        }
        market.advance_to(RETRIEVAL);
    }
    market.close_sale(&keys).unwrap();
    [chain.token_balance(accounts[0]), chain.token_balance(accounts[1]), chain.lamports(sale.organiser)]
}

fn save(show: &Show) -> Saved {
    let (keys, chain) = (show.market.keys, &show.market.chain);
    let mut addresses = vec![show.keys.sale, show.own.cash_account, show.own.token_account];
    addresses.extend([keys.cash_vault, keys.token_vault, keys.cash_mint.address, keys.token_mint.address]);
    addresses.extend(keys.state_accounts());
    let (exchange, sale) = (keys.program_id.to_string(), show.keys.sale.to_string());
    let saved =
        Saved { time: chain.now(), exchange, sale, accounts: fixtures::save(chain, addresses), paid: [0; 3] };
    Saved { paid: finish(&saved), ..saved }
}

/// It has collected once, and has asks that are filled, part filled, delivered and untouched.
fn at_stage(stage: &str) -> Show {
    let mut show = Show::open(100);
    show.market.must("fan", buy(4));
    show.must(show.collect(Assets::Both));
    show.reprice_in(2);
    show.market.must("fan", buy(2));
    show.deliver_claims(show.keeper, show.own);
    show.market.must("fan", buy(7));
    show.market.must("tour", bid(50, 20 * USD));
    match stage {
        "Ended" => _ = show.must(show.keys.end(&show.organiser, Assets::Cash)),
        "AfterAuction" => _ = show.market.advance_to(RETRIEVAL),
        "MarketClosed" => _ = show.market.pay_out().and_then(|()| show.market.close()).unwrap(),
        _ => {}
    }
    show
}

#[test]
#[ignore = "writes tests/fixtures/box-office-format-N, once for each new format"]
fn record_the_box_offices_format() {
    let folder = fixtures::box_office_folder(SALES_FORMAT_VERSION);
    fixtures::begin_recording(&folder);
    for stage in STAGES {
        let text = serde_json::to_string_pretty(&save(&at_stage(stage))).unwrap();
        fs::write(folder.join(format!("{stage}.json")), text + "\n").unwrap();
    }
    fs::write(folder.join("idl.json"), idl::BOX_OFFICE_TEXT).unwrap();
}
