//! The servers behind one URL can lag each other. No answer may be older than one already seen, unless that one
//! was false, or came from a chain that has since been reset.

use std::sync::atomic::Ordering;

use solana_rpc_client_api::{
    config::{CommitmentConfig, RpcContextConfig},
    response::Response,
};
use solana_sdk::clock::Slot;

use super::Connection;

/// After so many refusals of one read, a slot that no server has come this near to is given up. No server lags by
/// an hour for long, so that takes 2 s. One that lags by a minute is unhealthy, and has 30 s to be taken out.
const GIVE_UP: [(u32, Slot); 2] = [(19, 150), (5, 10_000)];
/// The first refusals are ordinary lag, and worth no request.
const REFUSALS_BEFORE_ASKING: u32 = 3;

/// What one read has learned from being refused for naming too new a slot.
#[derive(Default)]
pub(super) struct Doubt {
    refusals: u32,
    /// The furthest that any server has said it is.
    furthest: Option<Slot>,
}

impl Connection {
    /// Learns the newest slot, so that later reads show what others have just written. It asks twice, since one
    /// server may lag. A node that fails is left for the next read to report.
    pub async fn catch_up(&self) {
        let (first, second) = tokio::join!(self.slot(), self.slot());
        self.saw(first.max(second).unwrap_or_default());
    }

    /// The first read catches up, so that one process sees what the last one wrote.
    pub(super) async fn catch_up_once(&self) {
        self.shared.first_catch_up.get_or_init(|| self.catch_up()).await;
    }

    /// What every attempt at a read asks for.
    pub(super) fn context(&self) -> RpcContextConfig {
        RpcContextConfig {
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: Some(self.shared.newest_slot.load(Ordering::Relaxed)).filter(|slot| *slot > 0),
        }
    }

    /// Makes later reads no older than this slot. Only for a confirmed one: no server need ever reach a slot that was
    /// merely processed.
    pub fn saw(&self, slot: Slot) {
        self.shared.newest_slot.fetch_max(slot, Ordering::Relaxed);
    }

    /// A transaction of this connection's has landed in this slot.
    pub(super) fn wrote_in(&self, slot: Slot) {
        self.shared.last_write.store(slot, Ordering::Relaxed);
        self.saw(slot);
    }

    pub(super) fn value_of<T>(&self, response: Response<T>) -> T {
        self.saw(response.context.slot);
        response.value
    }

    /// Counts one more refusal. Says whether the newest slot was given up, so that the read can now succeed.
    pub(super) async fn reconsider(&self, doubt: &mut Doubt) -> bool {
        doubt.refusals += 1;
        if doubt.refusals < REFUSALS_BEFORE_ASKING {
            return false;
        }
        doubt.furthest = doubt.furthest.max(self.slot().await);
        let rule = GIVE_UP.into_iter().find(|(refusals, _)| doubt.refusals >= *refusals);
        let Some((furthest, (_, lag))) = doubt.furthest.zip(rule) else { return false };
        let within_reach = |slot: &Slot| slot.saturating_sub(furthest) <= lag;
        // A false slot may have hidden a true write, which must still be read.
        let written = Some(self.shared.last_write.load(Ordering::Relaxed)).filter(within_reach);
        let lowered = |newest| (!within_reach(&newest)).then(|| furthest.max(written.unwrap_or_default()));
        let given_up = self.shared.newest_slot.fetch_update(Ordering::Relaxed, Ordering::Relaxed, lowered);
        given_up
            .inspect(|slot| log::warn!("the RPC node is at slot {furthest}, so slot {slot} is given up"))
            .is_ok()
    }

    async fn slot(&self) -> Option<Slot> {
        self.rpc().get_slot_with_commitment(CommitmentConfig::confirmed()).await.ok()
    }
}
