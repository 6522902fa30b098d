//! Reads and writes whole rows by their keys, many to a statement.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
};

use sqlx::{
    AnyConnection, AssertSqlSafe, FromRow, Result,
    any::{AnyArguments, AnyRow},
};

/// SQLite looks each numbered parameter up in a list, so a longer statement would be slower for each row.
const ROWS_IN_A_STATEMENT: usize = 32;

/// A struct that is one row of a table. [`table!`] declares one.
pub trait Table: for<'r> FromRow<'r, AnyRow> + Clone + PartialEq + Send + Sync + Unpin {
    const NAME: &str;
    const KEY_COLUMNS: &[&str];
    const OTHER_COLUMNS: &[&str];
    type Key: Clone + Ord + Send + Sync;

    fn key(&self) -> Self::Key;
    fn set_key(&mut self, key: Self::Key);
    fn bind_key(key: &Self::Key, arguments: &mut AnyArguments) -> Result<()>;
    fn bind(&self, arguments: &mut AnyArguments) -> Result<()>;
}

/// Declares a table's row: the primary key's columns in brackets, and then the others.
macro_rules! table {
    (
        $(#[$attribute:meta])*
        $row:ident in $name:literal [$($(#[$key_doc:meta])* $key:ident: $key_type:ty),+ $(,)?]
        { $($(#[$doc:meta])* $column:ident: $type:ty),* $(,)? }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $row {
            $($(#[$key_doc])* pub $key: $key_type,)+
            $($(#[$doc])* pub $column: $type,)*
        }

        impl sqlx::FromRow<'_, sqlx::any::AnyRow> for $row {
            fn from_row(row: &sqlx::any::AnyRow) -> sqlx::Result<Self> {
                Ok(Self {
                    $($key: $crate::store::Field::read(row, stringify!($key))?,)+
                    $($column: $crate::store::Field::read(row, stringify!($column))?,)*
                })
            }
        }

        // A key of one column is that column's type, in parentheses.
        #[allow(unused_parens, clippy::double_parens)]
        impl $crate::store::Table for $row {
            const NAME: &str = $name;
            const KEY_COLUMNS: &[&str] = &[$(stringify!($key)),+];
            const OTHER_COLUMNS: &[&str] = &[$(stringify!($column)),*];
            type Key = ($($key_type),+);

            fn key(&self) -> Self::Key {
                ($(self.$key),+)
            }

            fn set_key(&mut self, key: Self::Key) {
                ($(self.$key),+) = key;
            }

            fn bind_key(key: &Self::Key, arguments: &mut sqlx::any::AnyArguments) -> sqlx::Result<()> {
                let ($($key),+) = key;
                $($crate::store::Field::bind($key, arguments)?;)+
                Ok(())
            }

            fn bind(&self, arguments: &mut sqlx::any::AnyArguments) -> sqlx::Result<()> {
                Self::bind_key(&self.key(), arguments)?;
                $($crate::store::Field::bind(&self.$column, arguments)?;)*
                Ok(())
            }
        }
    };
}
pub(super) use table;

pub async fn get<T: Table>(database: &mut AnyConnection, key: T::Key) -> Result<Option<T>> {
    Ok(get_many(database, &[key]).await?.pop())
}

/// The rows that exist, in no particular order.
pub async fn get_many<T: Table>(database: &mut AnyConnection, keys: &[T::Key]) -> Result<Vec<T>> {
    let mut rows = Vec::new();
    for keys in statements(keys) {
        let mut arguments = AnyArguments::default();
        keys.iter().try_for_each(|key| T::bind_key(key, &mut arguments))?;
        let same_key = T::KEY_COLUMNS.iter().map(|column| format!("stored.{column} = wanted.{column}"));
        // A cross join makes SQLite start from the keys. It would scan the table for `(a, b) IN (…)`.
        let sql = format!(
            "WITH wanted ({}) AS (VALUES {}) SELECT stored.* FROM wanted CROSS JOIN {} stored WHERE {}",
            T::KEY_COLUMNS.join(", "),
            placeholders(keys.len(), T::KEY_COLUMNS.len()),
            T::NAME,
            same_key.collect::<Vec<_>>().join(" AND "),
        );
        rows.extend(sqlx::query_as_with(AssertSqlSafe(sql), arguments).fetch_all(&mut *database).await?);
    }
    Ok(rows)
}

/// Inserts rows, or replaces those with the same keys. No two of `rows` may share a key.
pub(crate) async fn put<T: Table>(database: &mut AnyConnection, rows: &[T]) -> Result<()> {
    let columns = [T::KEY_COLUMNS, T::OTHER_COLUMNS].concat();
    let updates: Vec<_> = T::OTHER_COLUMNS.iter().map(|it| format!("{it} = excluded.{it}")).collect();
    let action =
        if updates.is_empty() { "NOTHING".to_owned() } else { format!("UPDATE SET {}", updates.join(", ")) };
    for rows in statements(rows) {
        let mut arguments = AnyArguments::default();
        rows.iter().try_for_each(|row| row.bind(&mut arguments))?;
        let sql = format!(
            "INSERT INTO {} ({}) VALUES {} ON CONFLICT ({}) DO {action}",
            T::NAME,
            columns.join(", "),
            placeholders(rows.len(), columns.len()),
            T::KEY_COLUMNS.join(", "),
        );
        sqlx::query_with(AssertSqlSafe(sql), arguments).execute(&mut *database).await?;
    }
    Ok(())
}

pub(crate) async fn delete<T: Table>(database: &mut AnyConnection, keys: &[T::Key]) -> Result<()> {
    let width = T::KEY_COLUMNS.len();
    for keys in statements(keys) {
        let mut arguments = AnyArguments::default();
        keys.iter().try_for_each(|key| T::bind_key(key, &mut arguments))?;
        let has_key = |row: usize| {
            let numbered = T::KEY_COLUMNS.iter().zip(row * width + 1..);
            numbered.map(|(column, number)| format!("{column} = ${number}")).collect::<Vec<_>>().join(" AND ")
        };
        let wanted: Vec<_> = (0..keys.len()).map(has_key).collect();
        let sql = format!("DELETE FROM {} WHERE {}", T::NAME, wanted.join(" OR "));
        sqlx::query_with(AssertSqlSafe(sql), arguments).execute(&mut *database).await?;
    }
    Ok(())
}

/// Some rows of a table, changed in memory. Saving them writes only what differs.
pub(crate) struct Rows<T: Table> {
    stored: BTreeMap<T::Key, T>,
    pub now: BTreeMap<T::Key, T>,
}

impl<T: Table> Rows<T> {
    pub fn of(stored: Vec<T>) -> Self {
        let stored: BTreeMap<_, _> = stored.into_iter().map(|row| (row.key(), row)).collect();
        Self { now: stored.clone(), stored }
    }

    pub async fn load(database: &mut AnyConnection, keys: BTreeSet<T::Key>) -> Result<Self> {
        Ok(Self::of(get_many(database, &Vec::from_iter(keys)).await?))
    }

    /// The row with this key, which must be one of those that were loaded. A new row starts empty.
    pub fn entry(&mut self, key: T::Key) -> &mut T
    where
        T: Default,
    {
        self.now.entry(key.clone()).or_insert_with(|| {
            let mut row = T::default();
            row.set_key(key);
            row
        })
    }

    pub fn insert(&mut self, row: T) {
        self.now.insert(row.key(), row);
    }

    pub async fn save(self, database: &mut AnyConnection) -> Result<()> {
        let Self { stored, now } = self;
        let gone: Vec<_> = stored.keys().filter(|key| !now.contains_key(key)).cloned().collect();
        delete::<T>(database, &gone).await?;
        let changed: Vec<_> = now.into_values().filter(|row| stored.get(&row.key()) != Some(row)).collect();
        put(database, &changed).await
    }
}

/// Cuts rows into runs of 32, 8 or 1, so that all the statements fit a connection's cache.
fn statements<T>(rows: &[T]) -> Vec<&[T]> {
    let (mut runs, mut rest) = (Vec::new(), rows);
    for length in [ROWS_IN_A_STATEMENT, ROWS_IN_A_STATEMENT / 4, 1] {
        let chunks = rest.chunks_exact(length);
        rest = chunks.remainder();
        runs.extend(chunks);
    }
    runs
}

/// Such as `($1, $2), ($3, $4)`.
fn placeholders(rows: usize, columns: usize) -> String {
    let mut text = "(".to_owned();
    for index in 0..rows * columns {
        let separator = match (index, index % columns) {
            (0, _) => "",
            (_, 0) => "), (",
            _ => ", ",
        };
        let _ = write!(text, "{separator}${}", index + 1);
    }
    text + ")"
}
