//! Every account of every instruction in both IDLs is swapped for a wrong one, and loses its flags. The call is then
//! refused, or it leaves the market as the honest call does and nobody but its signers worse off.

use std::collections::{BTreeMap, BTreeSet};

use solana_sdk::account::Account;
use solana_sdk::instruction::AccountMeta;

use crate::support::calls::{Call, for_each_call_of_both};
use crate::support::*;

const PROGRAMS: [Pubkey; 2] = [lastcall::ID, box_office::ID];
/// Its place among the accounts of `redeem`, after the pass.
const PASS_PAYER: usize = 6;

/// What a transaction left behind. A missing account is an empty one.
struct Effects {
    accounts: BTreeMap<Pubkey, Account>,
    returned: Vec<u8>,
}

fn read(chain: &Chain, addresses: impl IntoIterator<Item = Pubkey>) -> BTreeMap<Pubkey, Account> {
    addresses.into_iter().map(|address| (address, chain.account(address).unwrap_or_default())).collect()
}

/// Runs an instruction, reads the accounts that either of two can write, and undoes it.
fn try_out(chain: &mut Chain, instruction: &Instruction, other: &Instruction) -> Option<Effects> {
    let instructions = std::slice::from_ref(instruction);
    chain.simulate(instructions).ok()?;
    let metas = instruction.accounts.iter().chain(&other.accounts);
    let before = read(chain, metas.filter(|meta| meta.is_writable).map(|meta| meta.pubkey));
    let returned = chain.send(instructions).unwrap().return_data;
    let accounts = read(chain, before.keys().copied());
    for (address, account) in before.into_iter().filter(|(address, account)| accounts[address] != *account) {
        chain.set_account(address, account);
    }
    Some(Effects { accounts, returned })
}

/// A token account's holder and balance.
fn holding(account: &Account) -> Option<(Pubkey, u64)> {
    let is_token_account = [anchor_spl::token::ID, anchor_spl::token_2022::ID].contains(&account.owner);
    let bytes = account.data.get(32..72).filter(|_| is_token_account && account.data.len() >= 165)?;
    Some((Pubkey::try_from(&bytes[..32]).unwrap(), u64::from_le_bytes(bytes[32..].try_into().unwrap())))
}

fn harm(honest: &Effects, actual: &Effects, signers: &BTreeSet<Pubkey>) -> Option<String> {
    if actual.returned != honest.returned {
        return Some("it returns something else".into());
    }
    honest.accounts.iter().find_map(|(address, expected)| {
        let found = &actual.accounts[address];
        let (holder, due) = holding(expected).unwrap_or((*address, 0));
        let is_short = found.lamports < expected.lamports || holding(found).map_or(0, |(_, held)| held) < due;
        if (PROGRAMS.contains(&expected.owner) || PROGRAMS.contains(&found.owner)) && found != expected {
            Some(format!("it leaves {address} in another state"))
        } else {
            (is_short && !signers.contains(&holder)).then(|| format!("{holder} loses without signing"))
        }
    })
}

fn signers(instruction: &Instruction) -> BTreeSet<Pubkey> {
    instruction.accounts.iter().filter(|meta| meta.is_signer).map(|meta| meta.pubkey).collect()
}

#[track_caller]
fn assert_harmless(chain: &mut Chain, call: &Call, changed: &Instruction, change: &str) {
    let mut honest_calls = call.in_other_markets.iter().chain([&call.honest, &call.for_another_owner]);
    if honest_calls.any(|honest| honest == changed) {
        return;
    }
    let Some(mut actual) = try_out(chain, changed, &call.honest) else { return };
    let honest = try_out(chain, &call.honest, changed).unwrap();
    // A creator may choose any mints, and the new Market records them.
    let (market, is_about_a_mint) = (call.honest.accounts[1].pubkey, change.contains("_mint "));
    if call.name.starts_with("create_") && is_about_a_mint {
        actual.accounts.insert(market, honest.accounts[&market].clone());
    }
    // Anyone may sign to pay a pass's rent, and the pass records who did.
    if call.name == "redeem" && changed.accounts[PASS_PAYER] != call.honest.accounts[PASS_PAYER] {
        let pass = actual.accounts.get_mut(&call.honest.accounts[PASS_PAYER - 1].pubkey).unwrap();
        let payer = &mut pass.data[105..137];
        assert_eq!(payer, changed.accounts[PASS_PAYER].pubkey.as_ref());
        payer.copy_from_slice(call.honest.accounts[PASS_PAYER].pubkey.as_ref());
    }
    if let Some(harm) = harm(&honest, &actual, &signers(changed)) {
        panic!("{} accepts {change}, and {harm}", call.name);
    }
}

fn can_sign(chain: &Chain, address: Pubkey) -> bool {
    address.is_on_curve() && chain.account(address).is_none_or(|account| !account.executable)
}

/// Puts each of the addresses that `candidates` gives in place of each account in turn.
fn swap_each(kind: &str, candidates: impl Fn(&mut Chain, &Call, usize) -> Vec<Pubkey>) {
    for_each_call_of_both(|chain, call| {
        for (place, role) in call.roles.iter().enumerate() {
            for address in candidates(chain, call, place) {
                let mut changed = call.honest.clone();
                changed.accounts[place].pubkey = address;
                // Whoever stands in for a signer signs, if it is someone who can.
                changed.accounts[place].is_signer &= can_sign(chain, address);
                assert_harmless(chain, call, &changed, &format!("as {} {kind}", idl::name(role)));
            }
        }
    });
}

#[test]
fn another_markets() {
    swap_each("another market's", |_, call, place| {
        call.in_other_markets.iter().map(|other| other.accounts[place].pubkey).collect()
    });
}

#[test]
fn several_of_another_markets_that_agree_with_each_other() {
    for_each_call_of_both(|chain, call| {
        let count = call.roles.len();
        let runs = (0..count).flat_map(|first| (first + 2..=count).map(move |end| first..end));
        for run in runs {
            let mut changed = call.honest.clone();
            changed.accounts[run.clone()].clone_from_slice(&call.in_other_markets[0].accounts[run.clone()]);
            assert_harmless(chain, call, &changed, &format!("another market's accounts {run:?}"));
        }
    });
}

#[test]
fn another_owners() {
    swap_each("another owner's", |_, call, place| vec![call.for_another_owner.accounts[place].pubkey]);
}

#[test]
fn a_duplicate_of_each_other_account() {
    swap_each("a duplicate", |_, call, _| call.honest.accounts.iter().map(|meta| meta.pubkey).collect());
}

#[test]
fn nobody_passes_off_an_order_or_a_market_as_their_own() {
    for_each_call_of_both(|chain, call| match call.name.as_str() {
        "cancel_order" | "claim_order" => {
            assert_refused(chain, &call.for_another_owner, Error::NotOrderOwner)
        }
        "put_out_order" => assert_refused(chain, &call.for_another_owner, Error::WrongDestination),
        "close_market" => assert_refused(chain, &call.for_another_owner, Error::WrongCreator),
        _ => {}
    });
}

/// Copies of an account at new addresses: under another program, blank under this one, and exact.
fn look_alikes(chain: &mut Chain, call: &Call, place: usize) -> Vec<Pubkey> {
    let real = chain.account(call.honest.accounts[place].pubkey).unwrap_or_default();
    let copy = Account { executable: false, lamports: real.lamports.max(10_000_000), ..real };
    let owner = if copy.owner == box_office::ID { box_office::ID } else { lastcall::ID };
    let mut forgeries = vec![
        Account { owner: Pubkey::new_from_array([7; 32]), ..copy.clone() },
        // Anyone can give the program an account, but only a blank one.
        Account { owner, data: vec![0; copy.data.len()], ..copy.clone() },
    ];
    // These are known by their owner and discriminator, which only their program can write.
    let role = idl::name(&call.roles[place]);
    let is_unforgeable =
        copy.owner == owner && ["market", "provider", "sale", "entrance", "pass", "door"].contains(&role);
    // Any token account that a sale holds is as good a source as another.
    if !is_unforgeable && role != "source" {
        forgeries.push(copy);
    }
    let plant = |forgery| {
        let address = chain.new_address();
        chain.set_account(address, forgery);
        address
    };
    forgeries.into_iter().map(plant).collect()
}

#[test]
fn a_look_alike() {
    swap_each("a look-alike", look_alikes);
}

/// Harmless is not enough here: whoever forges the same bytes can forge others.
#[test]
fn a_look_alike_of_the_programs_own_account_is_refused() {
    for_each_call_of_both(|chain, call| {
        for (place, meta) in call.honest.accounts.iter().enumerate() {
            if chain.account(meta.pubkey).is_some_and(|real| PROGRAMS.contains(&real.owner)) {
                for forgery in look_alikes(chain, call, place) {
                    let mut changed = call.honest.clone();
                    changed.accounts[place].pubkey = forgery;
                    let role = idl::name(&call.roles[place]);
                    assert!(chain.simulate(&[changed]).is_err(), "{} accepts a forged {role}", call.name);
                }
            }
        }
    });
}

/// One that reported success and moved nothing would be believed.
#[test]
fn a_stand_in_for_a_program_is_refused_without_being_called() {
    let stand_in = Pubkey::from_str_const("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");
    let is_program = |name: &str| name.ends_with("_program") || name == "exchange";
    for_each_call_of_both(|chain, call| {
        for (place, _) in call.roles.iter().enumerate().filter(|(_, role)| is_program(idl::name(role))) {
            let mut changed = call.honest.clone();
            changed.accounts[place].pubkey = stand_in;
            assert!(chain.account(stand_in).unwrap().executable);
            let refusal = refusal_of(chain, &changed);
            let was_called = refusal.logs.iter().any(|line| line.starts_with(&format!("Program {stand_in}")));
            assert!(!was_called, "{} calls it", call.name);
        }
    });
}

#[test]
fn a_dropped_signature_is_refused() {
    for_each_call_of_both(|chain, call| {
        for signer in signers(&call.honest) {
            let mut changed = call.honest.clone();
            changed.accounts.iter_mut().for_each(|meta| meta.is_signer &= meta.pubkey != signer);
            let refusal = refusal_of(chain, &changed);
            assert_eq!(refusal.name.as_deref(), Some("AccountNotSigner"), "{}: {refusal}", call.name);
        }
    });
}

#[test]
fn a_dropped_writable_flag() {
    for_each_call_of_both(|chain, call| {
        for (role, meta) in call.roles.iter().zip(&call.honest.accounts).filter(|(_, meta)| meta.is_writable)
        {
            let mut changed = call.honest.clone();
            changed.accounts.iter_mut().for_each(|other| other.is_writable &= other.pubkey != meta.pubkey);
            assert_harmless(chain, call, &changed, &format!("a read-only {}", idl::name(role)));
        }
    });
}

#[test]
fn a_missing_account_or_cut_data_is_refused() {
    for_each_call_of_both(|chain, call| {
        let (mut short_of_accounts, mut short_of_data) = (call.honest.clone(), call.honest.clone());
        short_of_accounts.accounts.pop();
        short_of_data.data.pop();
        for changed in [short_of_accounts, short_of_data] {
            assert!(refusal_of(chain, &changed).name.is_some(), "{} fails without a named error", call.name);
        }
    });
}

#[test]
fn the_calls_have_the_accounts_and_flags_that_the_idl_declares() {
    for_each_call_of_both(|_, call| {
        let declared: Vec<_> =
            call.roles.iter().map(|role| (role["signer"] == true, role["writable"] == true)).collect();
        let given: Vec<_> =
            call.honest.accounts.iter().map(|meta| (meta.is_signer, meta.is_writable)).collect();
        assert_eq!(given, declared, "{}", call.name);
    });
}

#[test]
fn the_judge_sees_theft_and_a_changed_market() {
    let mut market = pool(PLAIN_TERMS);
    let (fan, thief) = (market.person("fan"), market.person("thief"));
    let honest = buy(1).instruction(&market.keys, &fan);
    let diverted = buy(1).instruction(&market.keys, &Holder { token_account: thief.token_account, ..fan });
    let [expected, actual] = [(&honest, &diverted), (&diverted, &honest)]
        .map(|(instruction, other)| try_out(&mut market.chain, instruction, other).unwrap());
    assert_eq!(harm(&expected, &actual, &[fan.owner].into()), None);
    assert!(harm(&expected, &actual, &[thief.owner].into()).unwrap().contains("loses"));

    let [low, high] = [2 * BILLION, 3 * BILLION].map(|c| market.instruction("ann", vote(c)));
    let [expected, actual] = [&low, &high].map(|vote| try_out(&mut market.chain, vote, vote).unwrap());
    assert!(harm(&expected, &actual, &signers(&low)).unwrap().contains("another state"));
}

#[test]
fn extra_accounts_of_any_length_change_nothing() {
    for_each_call_of_both(|chain, call| {
        let mut padded = call.honest.clone();
        for length in 0..9 {
            let address = chain.new_address();
            chain.set_data(address, lastcall::ID, vec![0xFF; length]);
            padded.accounts.push(AccountMeta::new(address, false));
        }
        padded.accounts.extend(call.honest.accounts.iter().cycle().take(200).cloned());
        assert!(chain.simulate(std::slice::from_ref(&padded)).is_ok(), "{}", call.name);
        assert_harmless(chain, call, &padded, "extra accounts");
    });
}
