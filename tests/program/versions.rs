//! An account in a format that this program does not know is refused by name, wherever it appears.

use std::collections::BTreeSet;

use lastcall::state::FORMAT_VERSION;
use serde_json::Value;

use crate::support::calls::{Call, for_each_call, for_each_sale_call};
use crate::support::*;

const VERSION: usize = 8;

type Visit<'a> = &'a mut dyn FnMut(&mut Chain, &Call);

#[test]
fn an_unknown_version_in_any_account_is_refused_by_name() {
    check_versions(lastcall::ID, FORMAT_VERSION, idl::current(), |visit| for_each_call(visit));
}

#[test]
fn and_so_is_one_at_the_box_office() {
    let version = box_office::state::FORMAT_VERSION;
    check_versions(box_office::ID, version, idl::of_box_office(), |visit| for_each_sale_call(visit));
}

fn check_versions(program: Pubkey, current: u8, idl: Value, calls: fn(Visit)) {
    let mut kinds = BTreeSet::new();
    calls(&mut |chain, call| {
        for meta in &call.honest.accounts {
            let Some(real) = chain.account(meta.pubkey).filter(|real| real.owner == program) else {
                continue;
            };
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
