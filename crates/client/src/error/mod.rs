//! Why a call fails. One [`Error`] serves all products, so that a caller has one type to match.

mod decode;
mod refusal;
pub(crate) mod unfit_mint;
mod unwelcome;

pub use box_office::error::BoxOfficeError;
pub use lastcall::error::LastcallError;
use lastcall_engine::Fill;
use solana_rpc_client_api::client_error::Error as RpcError;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Signature, SignerError},
};

pub use self::{decode::DecodeError, refusal::Refusal, unwelcome::Unwelcome};
use crate::{BadName, Decimal, Obstacle, rpc::describe_rpc_error};

pub type Result<T> = std::result::Result<T, Error>;

/// Why a call did not succeed. Only after [`Error::Unknown`] may the action still have happened, and only after
/// [`Error::PartlyFilled`] has some of a trade or an order.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The market's rules refuse this, so it was not sent.
    #[error("{0}")]
    Rule(LastcallError),

    #[error("insufficient funds: this takes {needed} atoms of mint {mint}, and the wallet holds {held}")]
    InsufficientFunds { mint: Pubkey, needed: u64, held: u64 },

    /// The token account in use has too little, and `account`, which is the wallet's too, has enough.
    #[error(
        "insufficient funds: this takes {needed} atoms of mint {mint}, and the token account in use holds {held}. \
         The wallet's account {account} holds enough: name it with `with_token_account`"
    )]
    HeldElsewhere { mint: Pubkey, needed: u64, held: u64, account: Pubkey },

    #[error("the time {time} is in {unit}, and the chain counts seconds: use {seconds}")]
    NotSeconds { time: i64, unit: &'static str, seconds: i64 },

    #[error("token account {account} cannot be paid: {obstacle}")]
    CannotPay { account: Pubkey, obstacle: Obstacle },

    #[error("there is no market of program {program_id} at {address}; it may have closed")]
    NoMarket { address: Pubkey, program_id: Pubkey },

    #[error("there is no market of program {program_id} at {address}, and the node has no record of one")]
    NoRecord { address: Pubkey, program_id: Pubkey },

    /// No call returns this: a lowering's default bound does not rest on spot.
    #[error(
        "spot is under half your floor, in a pool so small that anyone could have put it there: name the least \
         spot at which the lower floor may take effect"
    )]
    #[deprecated(
        since = "0.1.3",
        note = "no call returns this; `MarketView::request_warning` gives the risks"
    )]
    DoubtfulSpot,

    #[error(
        "the pool's price is {spot} atoms a lot, more than 5% from the {price} that was named. Anyone can move it, \
         so wait, or trade it back first"
    )]
    FarFromPrice { price: u64, spot: u64 },

    #[error("the price that a lot is worth must be above zero")]
    ZeroWorth,

    /// The box office's rules for a sale or an entrance refuse this, so it was not sent.
    #[error("{0}")]
    SaleRule(BoxOfficeError),

    #[error("no box office is deployed at {0} on this cluster: check its address")]
    NoBoxOffice(Pubkey),

    #[error("there is no sale of box office {box_office} at {address}; it may have closed")]
    NoSale { address: Pubkey, box_office: Pubkey },

    #[error("this wallet has a sale on that market already, at {0}")]
    SaleExists(Pubkey),

    #[error(
        "this wallet has made an event of that name that starts within an hour of this one, on market {market}: \
         give a new one another name"
    )]
    EventExists { market: Pubkey, starts: i64 },

    #[error(
        "{seats} tickets were issued for an event of that name, which was never opened: ask for that many seats, \
         or name their mint {mint} as an existing one"
    )]
    IssuedOtherwise { mint: Pubkey, seats: u64 },

    #[error(
        "there is no entrance at {0}: its organiser offers no passes, or the event is over and it has closed"
    )]
    NoEntrance(Pubkey),

    #[error("that market has an entrance already, at {0}")]
    EntranceExists(Pubkey),

    #[error("{0} has no pass for this event")]
    NoPass(Pubkey),

    #[error("the key {0} is not a door of this event")]
    NoDoor(Pubkey),

    #[error(
        "this event is a copy. The tickets' issuer has their own, on market {genuine}: get your pass there"
    )]
    CopiedEvent { genuine: Pubkey },

    #[error(transparent)]
    Unwelcome(#[from] Unwelcome),

    #[error("this takes up to {} SOL, and the wallet holds {}", Decimal::sol(*.needed), Decimal::sol(*.held))]
    TooLittleSol { needed: u64, held: u64 },

    #[error("{0} is not a mint")]
    NotAMint(Pubkey),

    /// A market cannot use this mint. `reasons` has the program's error for each extension that it would refuse.
    #[error("a market cannot use mint {mint}. It has {}", unfit_mint::describe(.reasons))]
    UnfitMint { mint: Pubkey, reasons: Vec<LastcallError> },

    #[error("{}", BadName::Blank)]
    BlankName,

    #[error("these changes to orders do not fit in one transaction: send fewer at once")]
    UpdateTooLarge,

    /// Nothing was signed. The client's actions answer this themselves, by sending less at once.
    #[error("this transaction would log more than a node keeps")]
    LogTooLong,

    /// A trade or an order was sent in parts, and one failed after others had landed. Do not send all of it again.
    #[error("only part of this was done{}, and the rest failed: {cause}", describe_fill(.fill))]
    PartlyFilled {
        /// The sum of the parts that landed, unless the node did not give their logs.
        fill: Option<Fill>,
        signatures: Vec<Signature>,
        cause: Box<Error>,
    },

    #[error("this client has no wallet")]
    NoWallet,

    #[error(transparent)]
    Decode(#[from] DecodeError),

    #[error("account {address} is not a Lastcall {kind} account, or the RPC node's copy of it is damaged")]
    BadAccount { address: Pubkey, kind: &'static str },

    /// The chain refused the transaction, and nothing changed.
    #[error("{0}")]
    Refused(Box<Refusal>),

    #[error("the transaction expired before it landed, so nothing changed{}", hint(.cause))]
    NeverLanded { attempts: u32, cause: Option<String> },

    /// The transaction was sent, and the node cannot say what became of it.
    #[error("transaction {signature} may or may not have landed ({cause}); look it up before trying again")]
    Unknown { signature: Signature, cause: String },

    #[error("{}", describe_rpc_error(.0))]
    Rpc(RpcError),

    #[error("the RPC node's answer cannot be read: {0}")]
    BadResponse(String),

    /// The URL is not shown, since it may hold a key.
    #[error("the server's URL must be a whole one that begins with http:// or https://")]
    BadServerUrl,

    #[error("cannot sign: {0}")]
    Signer(SignerError),
}

impl From<SignerError> for Error {
    fn from(error: SignerError) -> Self {
        Self::Signer(error)
    }
}

impl Error {
    /// The program's numbered error, whether it was foreseen here or came from the chain.
    pub fn reason(&self) -> Option<LastcallError> {
        match self {
            Self::Rule(reason) => Some(*reason),
            Self::Refused(refusal) => refusal.reason,
            Self::UnfitMint { reasons, .. } => reasons.first().copied(),
            _ => None,
        }
    }

    /// The box office's numbered error, whether it was foreseen here or came from the chain.
    pub fn sale_reason(&self) -> Option<BoxOfficeError> {
        match self {
            Self::SaleRule(reason) => Some(*reason),
            Self::Refused(refusal) => refusal.sale_reason(),
            _ => None,
        }
    }
}

impl DecodeError {
    /// The error for the account at `address`. One that a later program wrote is not at fault, and stays an
    /// [`Error::Decode`].
    pub fn at(self, address: Pubkey) -> Error {
        match self {
            Self::UnknownVersion { kind, version } if version > decode::known_version(kind) => {
                Error::Decode(self)
            }
            Self::UnknownVersion { kind, .. } | Self::WrongKind(kind) => Error::BadAccount { address, kind },
        }
    }
}

impl From<lastcall_engine::Refusal> for Error {
    fn from(refusal: lastcall_engine::Refusal) -> Self {
        Self::Rule(refusal.into())
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

fn describe_fill(fill: &Option<Fill>) -> String {
    fill.map_or_else(String::new, |fill| format!(", {} lots for {} cash atoms", fill.lots.0, fill.cash.0))
}

fn hint(cause: &Option<String>) -> String {
    match cause {
        Some(cause) => format!(" ({cause})"),
        None => "; a priority fee may help".to_owned(),
    }
}
