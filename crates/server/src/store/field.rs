//! How each Rust value is kept in a column. Both databases have just integers, text and bytes in common.

use std::ops::{Deref, DerefMut};

use lastcall_client::record::{Party, TradeKind};
use serde::{Serialize, de::DeserializeOwned};
use solana_sdk::{pubkey::Pubkey, signature::Signature};
use sqlx::{
    Any, Arguments, Decode, Encode, Row, Type,
    any::{AnyArguments, AnyRow},
    error::BoxDynError,
};

/// A value with a column's form. To use one in a query of your own, bind `value.stored()`.
pub trait Field: Sized {
    type Stored: for<'a> Encode<'a, Any> + for<'a> Decode<'a, Any> + Type<Any> + 'static;

    fn stored(&self) -> Self::Stored;

    fn from_stored(stored: Self::Stored) -> Result<Self, BoxDynError>;

    fn bind(&self, arguments: &mut AnyArguments) -> sqlx::Result<()> {
        arguments.add(self.stored()).map_err(sqlx::Error::Encode)
    }

    fn read(row: &AnyRow, column: &str) -> sqlx::Result<Self> {
        Self::from_stored(row.try_get(column)?)
            .map_err(|source| sqlx::Error::ColumnDecode { index: column.to_owned(), source })
    }
}

/// A value that is kept whole, as JSON, because no query looks inside it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Json<T>(pub T);

impl<T> Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Json<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Serialize + DeserializeOwned> Field for Json<T> {
    type Stored = String;

    fn stored(&self) -> String {
        serde_json::to_string(&self.0).expect("every stored type has text for keys")
    }

    fn from_stored(stored: String) -> Result<Self, BoxDynError> {
        Ok(Self(serde_json::from_str(&stored)?))
    }
}

impl<T: Field> Field for Option<T> {
    type Stored = Option<T::Stored>;

    fn stored(&self) -> Self::Stored {
        self.as_ref().map(T::stored)
    }

    fn from_stored(stored: Self::Stored) -> Result<Self, BoxDynError> {
        stored.map(T::from_stored).transpose()
    }
}

macro_rules! field {
    ($type:ty as $form:ty, |$value:ident| $store:expr, |$stored:ident| $load:expr) => {
        impl Field for $type {
            type Stored = $form;

            fn stored(&self) -> $form {
                let $value = self;
                $store
            }

            fn from_stored($stored: $form) -> Result<Self, BoxDynError> {
                Ok($load)
            }
        }
    };
}

field!(i64 as i64, |value| *value, |stored| stored);
field!(u32 as i64, |value| (*value).into(), |stored| stored.try_into()?);
// The programs' counts and amounts stay under 2^63, and so keep their order. A larger one still keeps its bits.
field!(u64 as i64, |value| value.cast_signed(), |stored| stored.cast_unsigned());
field!(u128 as String, |value| value.to_string(), |stored| stored.parse()?);
field!(bool as i64, |value| (*value).into(), |stored| stored != 0);
// PostgreSQL refuses text that holds a NUL.
field!(String as String, |value| value.replace('\0', "\u{fffd}"), |stored| stored);
field!(Vec<u8> as Vec<u8>, |value| value.clone(), |stored| stored);
field!(Pubkey as Vec<u8>, |value| value.to_bytes().into(), |stored| stored[..].try_into()?);
field!(Signature as Vec<u8>, |value| value.as_ref().into(), |stored| stored[..].try_into()?);
field!(TradeKind as String, |value| value.name().into(), |stored| serde_json::from_value(stored.into())?);
field!(
    Party as Vec<u8>,
    |value| value.owner().map_or_else(|| value.to_string().into(), |owner| owner.stored()),
    |stored| match Pubkey::try_from(&stored[..]) {
        Ok(owner) => Self::Owner(owner),
        Err(_) => str::from_utf8(&stored)?.parse()?,
    }
);
