//! Another program calls this one, with a PDA as the owner.

use anchor_lang::InstructionData;
use lastcall::Updated;
use lastcall_sandbox::chain::read_program;
use solana_sdk::instruction::AccountMeta;

use crate::support::*;

const CALLER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/tests/caller.so");

#[test]
fn a_pda_keeps_orders_and_reads_what_each_update_did() {
    let caller = std::fs::read(CALLER).expect("./run test builds the calling program");
    let chain =
        Chain::with_programs(&[(lastcall::ID, &read_program("lastcall").unwrap()), (caller::ID, &caller)]);
    let mut market = reopen(&chain, PLAIN_TERMS);
    let (owner, bump) = Pubkey::find_program_address(&[caller::MAKER_SEED], &caller::ID);
    market.chain.fund(owner, market.cash_mint, 0);
    market.chain.fund(owner, market.token_mint, 400);
    let (maker, payer) = (market.keys.holder(owner), market.chain.new_wallet());
    let call = |market: &mut LocalMarket, updates: Vec<OrderUpdate>| {
        let mut accounts = market.keys.update_orders(&maker, payer, OrderUpdate::default()).accounts;
        accounts[0].is_signer = false;
        accounts.insert(0, AccountMeta::new_readonly(lastcall::ID, false));
        let mut engine = market.engine();
        for update in &updates {
            engine.update_orders(owner.as_array(), update.changes(), GENESIS_TIME).unwrap();
        }
        let data = caller::instruction::Update { bump, updates }.data();
        let receipt = market.chain.send(&[Instruction { program_id: caller::ID, accounts, data }]).unwrap();
        market.assert_matches(&engine);
        receipt.returned::<Option<Updated>>().flatten().unwrap()
    };
    let asks = |count, lots, from: u64| {
        Vec::from_iter((0..count).map(|step| order(Side::Sell, lots, (from + step) * USD)))
    };

    // Each of the two calls grows the book, and pays its rent.
    let opened = call(&mut market, vec![replacing(&[], &asks(2, 10, 90)), replacing(&[], &asks(20, 19, 50))]);
    assert_eq!((opened.paid_in, market.balances(&maker)), (amounts(0, 380), Amounts::ZERO));

    // With nothing in its accounts, it moves its unsold tickets to new prices and takes the proceeds.
    market.must("fan", buy(20));
    let resting: Vec<_> = opened.placements.iter().map(|placement| placement.resting.unwrap()).collect();
    let moved = call(&mut market, vec![replacing(&resting, &asks(20, 18, 55))]);
    let proceeds = amounts((19 * 50 + 51) * USD, 0);
    assert_eq!((moved.paid_in, moved.paid_out, market.balances(&maker)), (Amounts::ZERO, proceeds, proceeds));
    assert_eq!(market.vaults(), market.engine().state.held);
}
