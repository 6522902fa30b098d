//! JSON as it was written. `serde_json::Value` forgets places, keeps only the last of two equal
//! keys, and turns 0.1 into a float.

use std::cell::Cell;
use std::{fmt, io};

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{FileError, Position};

pub(super) struct Node<'a> {
    /// All of the file that precedes this value.
    before: &'a str,
    pub value: Value<'a>,
}

pub(super) enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    Text(String),
    List(Vec<Node<'a>>),
    /// Keys, which are always `Text`, and their values.
    Object(Vec<(Node<'a>, Node<'a>)>),
}

impl Node<'_> {
    pub fn error(&self, message: impl Into<String>) -> FileError {
        FileError::at(Position::after(self.before), message)
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

pub(super) fn parse(text: &str) -> Result<Node<'_>, FileError> {
    if text.trim().is_empty() {
        return Err(FileError::new("the file is empty"));
    }
    let cursor = Cursor { text, consumed: &Cell::new(0) };
    let mut deserializer = serde_json::Deserializer::from_reader(cursor);
    let root = cursor.deserialize(&mut deserializer);
    root.and_then(|root| deserializer.end().map(|()| root)).map_err(|error| {
        let last_read = text.floor_char_boundary(cursor.consumed.get().saturating_sub(1));
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        FileError::at(Position::after(&text[..last_read]), format!("not valid JSON: {cause}"))
    })
}

/// serde_json reads a stream one byte at a time, so the bytes consumed tell where it is.
#[derive(Clone, Copy)]
struct Cursor<'a, 'count> {
    text: &'a str,
    consumed: &'count Cell<usize>,
}

impl io::Read for Cursor<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(slot), Some(byte)) = (buffer.first_mut(), self.text.as_bytes().get(self.consumed.get()))
        else {
            return Ok(0);
        };
        *slot = *byte;
        self.consumed.set(self.consumed.get() + 1);
        Ok(1)
    }
}

impl<'a, 'de> DeserializeSeed<'de> for Cursor<'a, '_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node<'a>, D::Error> {
        // The last byte consumed is this value's first, or the colon before it.
        let last_read = self.text.floor_char_boundary(self.consumed.get().saturating_sub(1));
        let rest = self.text[last_read..].trim_start_matches([':', ' ', '\t', '\n']);
        let value = deserializer.deserialize_any(ValueVisitor { cursor: self, rest })?;
        Ok(Node { before: &self.text[..self.text.len() - rest.len()], value })
    }
}

struct ValueVisitor<'a, 'count> {
    cursor: Cursor<'a, 'count>,
    /// The file from this value on.
    rest: &'a str,
}

impl<'a> ValueVisitor<'a, '_> {
    fn number(&self) -> Value<'a> {
        let ends_number = |character| !matches!(character, '0'..='9' | '.' | '-' | '+' | 'e' | 'E');
        Value::Number(self.rest.split(ends_number).next().unwrap_or_default())
    }
}

impl<'a, 'de> Visitor<'de> for ValueVisitor<'a, '_> {
    type Value = Value<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'a>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_u64<E>(self, _: u64) -> Result<Value<'a>, E> {
        Ok(self.number())
    }

    fn visit_i64<E>(self, _: i64) -> Result<Value<'a>, E> {
        Ok(self.number())
    }

    fn visit_f64<E>(self, _: f64) -> Result<Value<'a>, E> {
        Ok(self.number())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'a>, E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self.cursor)? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value<'a>, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = access.next_entry_seed(self.cursor, self.cursor)? {
            entries.push(entry);
        }
        Ok(Value::Object(entries))
    }
}
