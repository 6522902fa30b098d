use std::fmt;

use lastcall_engine::PoolKind;

/// A risk that a user should hear of before signing. A [`crate::Client`] also writes it to the `log` crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    OpenToVotes,
    NoFirstDeposit,
    DoubtfulLiquidation,
    NotIssuersEvent,
}

impl Warning {
    /// For creating such a pool, and for each deposit in it.
    pub fn of_pool(kind: PoolKind) -> Option<Self> {
        (kind == PoolKind::Open).then_some(Self::OpenToVotes)
    }

    pub(crate) fn log(self) {
        log::warn!("{self}");
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::OpenToVotes => {
                "this pool is open to anyone's votes, so a stranger can join it, vote the price about and take \
                 part of what its providers put in. Invited and fixed pools prevent that"
            }
            Self::NoFirstDeposit => {
                "anyone can make this pool's first deposit, which sets its price and can pin it there. Make that \
                 deposit together with the market"
            }
            Self::DoubtfulLiquidation => {
                "spot is under half your floor, in a pool so small that anyone could have put it there. A bound \
                 taken from it protects nothing: name the least that you would sell for, or remove instead"
            }
            Self::NotIssuersEvent => {
                "the tickets do not name this event's organiser as their issuer, and anyone can make an event of \
                 anyone's tickets. Check the organiser's address before you burn them"
            }
        })
    }
}
