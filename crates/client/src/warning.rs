//! Risks that do not stop an action. Each product decides when its own apply.

use std::fmt;

/// A risk that a user should hear of before signing. A [`crate::Client`] also writes it to the `log` crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    OpenToVotes,
    NoFirstDeposit,
    DoubtfulLiquidation,
    NotIssuersEvent,
    FarFromEntryPrice,
    LiquidationBecomesRemoval,
    FloorWaitsForSpot,
    MayThawAbovePrice,
    PartnersCanVote,
    TicketsShared,
    TicketsCanBeMinted,
    TicketsCanBeFrozen,
    ReserveAbovePrice,
    AuctionUnderFaceValue,
    TradesWithSelf,
    ErasesOrganisersList,
    GapInRecord,
}

impl Warning {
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
            Self::FarFromEntryPrice => {
                "spot is not within 5% of a price at which you, or else the market's creator, have deposited, and \
                 anyone can move it. Name what a ticket is worth with --price (`deposit_at` in Rust)"
            }
            Self::LiquidationBecomesRemoval => {
                "spot is under the least that this liquidation sells for. Unless that changes before its boundary, \
                 it sells nothing: it is a removal, and your tickets come back to you. If a ticket is worth less \
                 now, say so with --price"
            }
            Self::FloorWaitsForSpot => {
                "spot is under the least at which this floor applies, so it will not act now. The old floor stays \
                 until a boundary at which spot has risen that far. If a ticket is worth less now, say so with \
                 --price"
            }
            Self::MayThawAbovePrice => {
                "your old floor is far above your price. Anyone can lift spot to that floor, and then sell to you \
                 all the way down. It is safer to remove your position, and deposit again with a price"
            }
            Self::PartnersCanVote => {
                "every partner in this pool can vote its price up or down at once, and so take much of what the \
                 others put in, even with one ticket. Provide only beside people whom you would trust with the \
                 funds, or in a pool with no votes, whose c_min equals its c_max"
            }
            Self::TicketsShared => {
                "another event takes tickets of the same mint, and each ticket gets a pass for either. An event \
                 can so have more passes than seats. Each event should have its own tickets"
            }
            Self::TicketsCanBeMinted => {
                "more of these tickets can still be minted, so there may be more tickets than seats"
            }
            Self::TicketsCanBeFrozen => {
                "these tickets can be frozen in your wallet by their mint's freeze authority, so that you can \
                 neither sell nor use them"
            }
            Self::ReserveAbovePrice => {
                "the reserve price is above the opening price. It is the lowest bid that the market will ever \
                 accept, so every bid near that price will be refused, and the auction may sell nothing"
            }
            Self::AuctionUnderFaceValue => {
                "the sale asks one price, but the reserve price is lower, so the closing auction can sell seats \
                 for less. To sell at face value, give the market that price as its reserve too"
            }
            Self::ErasesOrganisersList => {
                "this event is not yours. Closing it erases its organiser's list of who came, for good, and with \
                 it the chance to record admissions that doors have yet to send"
            }
            Self::GapInRecord => {
                "this fills more orders than one transaction's log can list, and cannot be sent in parts. Everyone \
                 is paid in full, but the market's record of trades will have a gap"
            }
            Self::TradesWithSelf => {
                "this trades with an order of your own. For those tickets you pay yourself, and what that order \
                 is owed must then be claimed. To take an order back, cancel it"
            }
        })
    }
}
