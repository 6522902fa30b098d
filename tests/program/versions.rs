//! An account in a format that this program does not know is refused by name, wherever it appears.

use std::collections::BTreeSet;

use anchor_lang::Discriminator;
use box_office::entry::{Door, ENTRY_FORMAT_VERSION, Entrance, Pass};
use box_office::sales::{SALES_FORMAT_VERSION, Sale};
use lastcall::state::FORMAT_VERSION;
use serde_json::Value;

use crate::support::calls::{Call, for_each_call, for_each_sale_call};
use crate::support::*;

const VERSION: usize = 8;

type Visit<'a> = &'a mut dyn FnMut(&mut Chain, &Call);

#[test]
fn an_unknown_version_in_any_account_is_refused_by_name() {
    check_versions(lastcall::ID, |_| FORMAT_VERSION, idl::current(), |visit| for_each_call(visit));
}

#[test]
fn each_part_of_the_box_office_writes_and_demands_its_own_version() {
    let version_of = |kind: &[u8]| match kind {
        Sale::DISCRIMINATOR => SALES_FORMAT_VERSION,
        Entrance::DISCRIMINATOR | Pass::DISCRIMINATOR | Door::DISCRIMINATOR => ENTRY_FORMAT_VERSION,
        _ => panic!("the account {kind:?} belongs to no part"),
    };
    check_versions(box_office::ID, version_of, idl::of_box_office(), |visit| for_each_sale_call(visit));
}

/// `version_of` gives the current format version of the accounts that have a discriminator.
fn check_versions(program: Pubkey, version_of: fn(&[u8]) -> u8, idl: Value, calls: fn(Visit)) {
    let mut kinds = BTreeSet::new();
    calls(&mut |chain, call| {
        for meta in &call.honest.accounts {
            let Some(real) = chain.account(meta.pubkey).filter(|real| real.owner == program) else {
                continue;
            };
            let current = version_of(&real.data[..VERSION]);
            assert_eq!(real.data[VERSION], current);
            kinds.insert(real.data[..VERSION].to_vec());
            for version in [0, current + 1, u8::MAX] {
                let mut unknown = real.clone();
                unknown.data[VERSION] = version;
                chain.set_account(meta.pubkey, unknown);
                let refusal = refusal_of(chain, &call.honest);
                assert_eq!(refusal.name.as_deref(), Some("UnknownFormatVersion"), "{}", call.name);
            }
            chain.set_account(meta.pubkey, real);
        }
    });
    assert_eq!(kinds, idl::items(&idl["accounts"]).iter().map(idl::discriminator).collect());
}
