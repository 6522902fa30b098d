//! Reads an object's fields by name and type, and words what is wrong with them.

use super::FileError;
use super::decimal::{self, Flaw};
use super::json::{Node, QUOTED_WIDTH, Value};
use crate::text::{self, clipped};

pub(super) struct Object<'a> {
    node: &'a Node<'a>,
    entries: &'a [(Node<'a>, Node<'a>)],
    /// "market", "step 3 (buy)".
    pub place: String,
}

impl<'a> Object<'a> {
    pub fn new(node: &'a Node<'a>, place: String) -> Result<Self, FileError> {
        match &node.value {
            Value::Object(entries) => Ok(Self { node, entries, place }),
            _ => Err(node.error(format!("{place} must be an object in {{ }}, not {}", quoted(node)))),
        }
    }

    /// Refuses any other field, and any that is given twice.
    pub fn allow(&self, names: &[&str]) -> Result<(), FileError> {
        for (index, (key, _)) in self.entries.iter().enumerate() {
            let name = key.as_text().unwrap_or_default();
            let problem = if !names.contains(&name) {
                format!("unknown field {}; {}", quoted(key), hint(name, names))
            } else if self.entries[..index].iter().any(|(earlier, _)| earlier.as_text() == Some(name)) {
                format!("{} is given twice", quoted(key))
            } else {
                continue;
            };
            return Err(key.error(format!("{}: {problem}", self.place)));
        }
        Ok(())
    }

    pub fn required(&self, name: &'static str) -> Result<Field<'_>, FileError> {
        self.find(name).ok_or_else(|| self.node.error(format!("{}: \"{name}\" is missing", self.place)))
    }

    /// A null counts as left out.
    pub fn optional<'s, T>(
        &'s self,
        name: &'static str,
        read: impl FnOnce(&Field<'s>) -> Result<T, FileError>,
    ) -> Result<Option<T>, FileError> {
        self.find(name)
            .filter(|field| !matches!(field.node.value, Value::Null))
            .as_ref()
            .map(read)
            .transpose()
    }

    fn find(&self, name: &'static str) -> Option<Field<'_>> {
        let (_, node) = self.entries.iter().find(|(key, _)| key.as_text() == Some(name))?;
        Some(Field { node, name, place: &self.place })
    }
}

pub(super) struct Field<'a> {
    pub node: &'a Node<'a>,
    name: &'static str,
    place: &'a str,
}

impl<'a> Field<'a> {
    pub fn error(&self, problem: &str) -> FileError {
        self.node.error(format!("{}: \"{}\" is {}, {problem}", self.place, self.name, quoted(self.node)))
    }

    pub fn list(&self) -> Result<&'a [Node<'a>], FileError> {
        match &self.node.value {
            Value::List(items) => Ok(items),
            _ => Err(self.error("but must be a list in [ ]")),
        }
    }

    pub fn boolean(&self) -> Result<bool, FileError> {
        match self.node.value {
            Value::Bool(value) => Ok(value),
            _ => Err(self.error("but must be true or false, without quotes")),
        }
    }

    pub fn text(&self) -> Result<String, FileError> {
        self.node.as_text().map(str::to_owned).ok_or_else(|| self.error("but must be text in quotes"))
    }

    /// Space around a name is dropped: "ana " would be a second person who looks like the first.
    pub fn name(&self) -> Result<String, FileError> {
        match self.text()?.trim() {
            "" => Err(self.error("but must not be blank")),
            name => Ok(name.to_owned()),
        }
    }

    /// The entry of `choices` that the field names.
    pub fn choice<T: Copy>(&self, choices: &[(&'static str, T)]) -> Result<(&'static str, T), FileError> {
        let given = self.name()?;
        choices.iter().copied().find(|(name, _)| *name == given).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
            self.error(&format!("which is unknown; {}", hint(&given, &names)))
        })
    }

    pub fn lots(&self) -> Result<u64, FileError> {
        self.number(0, u64::MAX, "a fraction of a lot; tokens trade whole")
    }

    pub fn whole<T: Copy + Into<u64> + TryFrom<u64>>(&self, max: T) -> Result<T, FileError> {
        let number = self.number(0, max.into(), "but must be a whole number")?;
        Ok(T::try_from(number).unwrap_or(max))
    }

    /// The value times `10^decimals`.
    pub fn scaled(&self, decimals: u8) -> Result<u64, FileError> {
        let places = text::count(decimals.into(), "decimal");
        self.number(decimals, u64::MAX, &format!("but can have at most {places}"))
    }

    fn number(&self, decimals: u8, max: u64, too_precise: &str) -> Result<u64, FileError> {
        let number = match &self.node.value {
            Value::Number(text) => decimal::parse(text, decimals),
            Value::Text(text) => decimal::parse(text, decimals),
            _ => Err(Flaw::NotANumber),
        };
        Err(match number {
            Ok(number) if number <= max => return Ok(number),
            Ok(_) | Err(Flaw::TooLarge) => {
                self.error(&format!("above the limit of {}", text::decimal(max, decimals)))
            }
            Err(Flaw::NotANumber) => self.error("but must be a number in plain digits"),
            Err(Flaw::Comma) => {
                self.error("and a comma is ambiguous; write 1000 for a thousand, 0.5 for a half")
            }
            Err(Flaw::Negative) => self.error("but cannot be negative"),
            Err(Flaw::TooPrecise) => self.error(too_precise),
        })
    }
}

fn quoted(node: &Node) -> String {
    match &node.value {
        Value::Null => "null".to_owned(),
        Value::Bool(value) => value.to_string(),
        Value::Number(text) => clipped(text, QUOTED_WIDTH),
        Value::Text(text) => format!("\"{}\"", clipped(text, QUOTED_WIDTH)),
        Value::List(_) => "a list".to_owned(),
        Value::Object(_) => "an object".to_owned(),
    }
}

fn hint(given: &str, names: &[&str]) -> String {
    let given = clipped(given, QUOTED_WIDTH).to_lowercase();
    let distances = names.iter().map(|name| (strsim::osa_distance(&given, name), name));
    match distances.min().filter(|(distance, name)| distance * 3 <= name.len()) {
        Some((_, name)) => format!("did you mean \"{name}\"?"),
        None => format!("expected one of: {}", names.join(", ")),
    }
}
