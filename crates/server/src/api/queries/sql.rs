//! Builds a statement. Only this program's own words go into its text, and every value is bound.

use std::fmt::Write;

use sqlx::{
    AnyConnection, Arguments, AssertSqlSafe, FromRow,
    any::{AnyArguments, AnyRow},
};

use crate::store::Field;

/// sqlx's own builder writes `?` for the `Any` driver, which PostgreSQL does not take.
#[derive(Default)]
pub struct Sql {
    text: String,
    arguments: AnyArguments,
}

impl Sql {
    pub fn new(text: &'static str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    pub fn push(&mut self, text: &'static str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    /// Adds `text`, and then a value.
    pub fn bind(&mut self, text: &'static str, value: impl Field) -> &mut Self {
        value.bind(&mut self.arguments).expect("integers, text and bytes can be bound");
        let _ = write!(self.text, "{text}${}", self.arguments.len());
        self
    }

    /// Adds `text`, and then `IN` and these values.
    pub fn among<T: Field>(&mut self, text: &'static str, values: impl IntoIterator<Item = T>) -> &mut Self {
        // PostgreSQL refuses an empty list, and nothing equals NULL.
        let mut values = values.into_iter().peekable();
        self.push(text).push(if values.peek().is_some() { " IN (" } else { " IN (NULL" });
        for (index, value) in values.enumerate() {
            self.bind(if index == 0 { "" } else { ", " }, value);
        }
        self.push(")")
    }

    /// Makes all so far a subquery, which follows `outer`.
    pub fn nest_in(&mut self, outer: &'static str) -> &mut Self {
        self.text = format!("{outer} ({})", self.text);
        self
    }

    pub async fn rows<T>(&mut self, database: &mut AnyConnection) -> sqlx::Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, AnyRow> + Send + Unpin,
    {
        let Self { text, arguments } = std::mem::take(self);
        sqlx::query_as_with(AssertSqlSafe(text), arguments).fetch_all(database).await
    }

    /// The rows of a statement that is not of one whole table.
    pub async fn map<T>(
        &mut self,
        database: &mut AnyConnection,
        read: impl Fn(&AnyRow) -> sqlx::Result<T>,
    ) -> sqlx::Result<Vec<T>> {
        let Self { text, arguments } = std::mem::take(self);
        sqlx::query_with(AssertSqlSafe(text), arguments).fetch_all(database).await?.iter().map(read).collect()
    }
}

/// A caller's number as a bound on a column, none of which holds more than an `i64`.
pub fn clamped(number: u64) -> i64 {
    number.try_into().unwrap_or(i64::MAX)
}
