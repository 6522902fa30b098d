//! JSON as it was written: each value with its place, each number as its digits, and repeated keys kept.

use jsonc_parser::ast::{self, ObjectProp};
use jsonc_parser::common::Ranged;
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

use super::pasted::CURLY_QUOTES;
use super::{FileError, Position};
use crate::text::clipped;

/// How much of a wrong value a message quotes.
pub(super) const QUOTED_WIDTH: usize = 40;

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
    // These two would guess: at `[1 000]`, and at the backslash in "a\z".
    let options = ParseOptions {
        allow_missing_commas: false,
        allow_extended_string_escapes: false,
        ..Default::default()
    };
    let parsed =
        parse_to_ast(text, &CollectOptions::default(), &options).map_err(|error| explain(text, &error))?;
    parsed.value.map(|root| node(text, root)).ok_or_else(|| FileError::new("the file is empty"))
}

/// The parser has bounded the depth.
fn node<'a>(text: &'a str, value: ast::Value<'a>) -> Node<'a> {
    let entry = |ObjectProp { name, value, .. }| {
        let key = Node { before: &text[..name.start()], value: Value::Text(name.into_string()) };
        (key, node(text, value))
    };
    Node {
        before: &text[..value.start()],
        value: match value {
            ast::Value::NullKeyword(_) => Value::Null,
            ast::Value::BooleanLit(literal) => Value::Bool(literal.value),
            ast::Value::NumberLit(literal) => Value::Number(literal.value),
            ast::Value::StringLit(literal) => Value::Text(literal.value.into_owned()),
            ast::Value::Array(list) => {
                Value::List(list.elements.into_iter().map(|item| node(text, item)).collect())
            }
            ast::Value::Object(object) => Value::Object(object.properties.into_iter().map(entry).collect()),
        },
    }
}

fn explain(text: &str, error: &ParseError) -> FileError {
    let (before, rest) = text.split_at(error.range().start);
    let cause = match error.kind() {
        _ if rest.starts_with('`') => {
            "a Markdown fence must open and close, each on a line of its own".to_owned()
        }
        ParseErrorKind::UnexpectedToken | ParseErrorKind::UnexpectedWord => {
            // It may be invisible.
            let found = text[error.range().start..error.range().end].escape_debug().to_string();
            format!("unexpected \"{}\"", clipped(&found, QUOTED_WIDTH))
        }
        ParseErrorKind::MultipleRootJsonValues => "trailing characters".to_owned(),
        ParseErrorKind::NestingDepthExceeded => "recursion limit exceeded".to_owned(),
        kind => kind.to_string().to_lowercase(),
    };
    let position = Position::after(before);
    let line = text.lines().nth(position.line - 1).unwrap_or_default();
    let is_curled = line.contains(CURLY_QUOTES) || rest.starts_with(['‘', '’']);
    let hint = if is_curled { "; this line has a curly quote, and JSON needs straight ones" } else { "" };
    FileError::at(position, format!("not valid JSON: {cause}{hint}"))
}
