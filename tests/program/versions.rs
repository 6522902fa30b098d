//! An account in a format that this program does not know is refused by name, wherever it appears.

use std::collections::BTreeSet;

use lastcall::state::FORMAT_VERSION;

use crate::support::calls::for_each_call;
use crate::support::*;

const VERSION: usize = 8;

#[test]
fn an_unknown_version_in_any_account_is_refused_by_name() {
    let mut kinds = BTreeSet::new();
    for_each_call(|chain, call| {
        for meta in &call.honest.accounts {
            let Some(real) = chain.account(meta.pubkey).filter(|real| real.owner == lastcall::ID) else {
                continue;
            };
            assert_eq!(real.data[VERSION], FORMAT_VERSION);
            kinds.insert(real.data[..VERSION].to_vec());
            for version in [0, FORMAT_VERSION + 1, u8::MAX] {
                let mut unknown = real.clone();
                unknown.data[VERSION] = version;
                chain.set_account(meta.pubkey, unknown);
                let refusal = refusal_of(chain, &call.honest);
                assert_eq!(refusal.name.as_deref(), Some("UnknownFormatVersion"), "{}", call.name);
            }
            chain.set_account(meta.pubkey, real);
        }
    });
    assert_eq!(kinds, idl::items(&idl::current()["accounts"]).iter().map(idl::discriminator).collect());
}
