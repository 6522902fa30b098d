//! A caller that has only the IDL, through Anchor's `declare_program!`. It reads `tests/idls`.

// The macro writes conditions that only a program declares.
#![allow(unexpected_cfgs)]

use anchor_lang::{self, AccountDeserialize, AnchorDeserialize, InstructionData, declare_program};

use self::lastcall::{accounts, client, events, types};
use crate::support::*;

declare_program!(lastcall);

fn read<T: AccountDeserialize>(market: &LocalMarket, address: Pubkey) -> T {
    T::try_deserialize(&mut &market.chain.data(address)[..]).unwrap()
}

#[test]
fn each_declared_account_has_the_size_of_the_real_one() {
    use ::lastcall::state;
    assert_eq!(size_of::<accounts::Market>(), size_of::<state::Market>());
    assert_eq!(size_of::<accounts::Ladder>(), size_of::<state::Ladder>());
    assert_eq!(size_of::<accounts::Roster>(), size_of::<state::Roster>());
    assert_eq!(size_of::<accounts::Book>(), size_of::<state::Book>());
    assert_eq!(size_of::<accounts::Provider>(), size_of::<state::Provider>());
}

#[test]
fn it_buys_and_reads_the_result_the_event_and_the_accounts() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    market.must("ann", seed(100, 5_000 * USD));
    market.must("bob", bid(7, 20 * USD));
    let (keys, ann, fan) = (market.keys, market.person("ann"), market.person("fan"));

    let request = types::BuyRequest { lots: 3, limit: None, min_lots: 3, max_cash: 200 * USD };
    let data = client::args::Buy { request }.data();
    let instruction = Instruction { data, ..keys.trade(&fan, Trade::buy(Lots(1))) };
    let receipt = market.chain.send(&[instruction]).unwrap();

    let fill: types::Fill = receipt.returned().unwrap();
    let event: events::Traded = receipt.events().pop().unwrap();
    assert_eq!((fill.lots, event.fill.cash), (3, fill.cash));
    assert_eq!(market.gain("fan"), Gain { cash: -i128::from(fill.cash), tokens: 3 });

    let account: accounts::Market = read(&market, keys.market);
    assert_eq!((account.state.held.cash, account.sequence), (market.vaults().cash.0, event.stamp.sequence));
    let provider: accounts::Provider = read(&market, keys.provider(&ann.owner));
    assert_eq!((provider.owner, provider.deposited.tokens), (ann.owner, 100));
    let rows = &market.chain.data(keys.bids)[8 + size_of::<accounts::Book>()..];
    assert_eq!(types::Order::deserialize(&mut &rows[..]).unwrap().price, 20 * USD);
}
