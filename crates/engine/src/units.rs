//! One type for each unit, so that only the products that mean something compile.

use core::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use bytemuck::{Pod, Zeroable};

use crate::encoding::{Decode, Encode};

macro_rules! unit {
    ($doc:literal, $name:ident) => {
        #[doc = $doc]
        #[derive(
            Clone,
            Copy,
            Debug,
            Default,
            PartialEq,
            Eq,
            PartialOrd,
            Ord,
            Hash,
            Pod,
            Zeroable,
            borsh::BorshSerialize,
            Decode,
        )]
        #[repr(transparent)]
        pub struct $name(pub u64);

        impl $name {
            pub const ZERO: Self = Self(0);
            pub const MAX: Self = Self(u64::MAX);

            pub const fn is_zero(self) -> bool {
                self.0 == 0
            }
        }

        /// Other languages see a plain `u64`.
        #[cfg(feature = "idl-build")]
        impl anchor_lang::IdlBuild for $name {
            fn create_type() -> Option<anchor_lang::idl::types::IdlTypeDef> {
                use anchor_lang::idl::types::{IdlType, IdlTypeDef, IdlTypeDefTy};
                Some(IdlTypeDef {
                    name: Self::get_full_path(),
                    docs: vec![$doc.into()],
                    serialization: Default::default(),
                    repr: None,
                    generics: vec![],
                    ty: IdlTypeDefTy::Type { alias: IdlType::U64 },
                })
            }
        }
    };
}

unit!("Atoms of cash, the stable asset.", Cash);
unit!("Atoms of the expiring token.", Tokens);
unit!("Whole lots of the expiring token.", Lots);
unit!("Cash atoms per lot.", Price);
unit!("The curve's exponent `c`, or a vote for it, in billionths.", Exponent);

macro_rules! additive {
    ($($name:ident),+) => {$(
        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl SubAssign for $name {
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }
    )+};
}

additive!(Cash, Tokens, Lots);

impl Lots {
    pub const ONE: Self = Self(1);
}

impl Mul<Price> for Lots {
    type Output = Cash;

    /// Saturates, far above the cash limit that then refuses it.
    fn mul(self, price: Price) -> Cash {
        Cash(self.0.saturating_mul(price.0))
    }
}

/// Whoever an order or a position belongs to.
pub type Owner = [u8; 32];

/// Whole atoms of both assets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode, Decode)]
#[repr(C)]
pub struct Amounts {
    pub cash: Cash,
    pub tokens: Tokens,
}

impl Amounts {
    pub const ZERO: Self = Self { cash: Cash::ZERO, tokens: Tokens::ZERO };

    pub const fn of_cash(cash: Cash) -> Self {
        Self { cash, ..Self::ZERO }
    }

    pub const fn of_tokens(tokens: Tokens) -> Self {
        Self { tokens, ..Self::ZERO }
    }

    pub const fn is_zero(self) -> bool {
        self.cash.is_zero() && self.tokens.is_zero()
    }

    /// What is left of each asset once `other` has been set against it.
    pub const fn beyond(self, other: Self) -> Self {
        Self {
            cash: Cash(self.cash.0.saturating_sub(other.cash.0)),
            tokens: Tokens(self.tokens.0.saturating_sub(other.tokens.0)),
        }
    }

    pub const fn only(self, assets: Assets) -> Self {
        match assets {
            Assets::Both => self,
            Assets::Cash => Self::of_cash(self.cash),
            Assets::Tokens => Self::of_tokens(self.tokens),
        }
    }
}

impl AddAssign for Amounts {
    fn add_assign(&mut self, other: Self) {
        self.cash += other.cash;
        self.tokens += other.tokens;
    }
}

impl SubAssign for Amounts {
    fn sub_assign(&mut self, other: Self) {
        self.cash -= other.cash;
        self.tokens -= other.tokens;
    }
}

/// What a claim pays out. One asset can be taken alone, so that a frozen mint does not hold up the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Assets {
    Both,
    Cash,
    Tokens,
}

/// Buyers of tokens, whose orders are bids, or sellers, whose orders are asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Side {
    Buy,
    Sell,
}

impl Side {
    pub const fn opposite(self) -> Self {
        match self {
            Self::Buy => Self::Sell,
            Self::Sell => Self::Buy,
        }
    }

    /// Whether someone on this side, who goes no further than `limit`, takes `price`.
    pub fn accepts<T: PartialOrd>(self, price: T, limit: T) -> bool {
        match self {
            Self::Buy => price <= limit,
            Self::Sell => price >= limit,
        }
    }
}
