//! A TOML or JSON file as a tree that remembers where each value stood.
//!
//! Recipes and levels are read through this rather than derived deserialisers, because parameters
//! are filled in first and because mistakes inside a rule's text need a place in the file too.

mod parse;

use std::ops::{Range, RangeInclusive};

use super::error::{Error, Result, Span, nearest};
use super::formula::Formula;
use super::geometry::Pos;
use super::grid::Grid;
use super::limits;
use super::scanner::Scanner;

/// The newest `format` that this release reads, and the one it writes.
pub const FORMAT: i64 = 1;

/// The one key of a TOML table that stands for a value which only JSON has, and holds it as JSON text.
pub const JSON_ONLY_KEY: &str = "mossgate:json";

/// How much of a wrong value a message repeats, so that it stays on one line.
const QUOTED_CHARS: usize = 40;

/// The keys and values of a table in a file, in order.
pub type Fields = serde_json::Map<String, serde_json::Value>;

/// A value, and where it stood.
#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// Only JSON has it. As the value of a key it counts as absent, but a custom field keeps it.
    Null,
    Bool(bool),
    Integer(i64),
    /// Too large for `Integer`, as a hash or another program's seed may be.
    Unsigned(u64),
    Float(f64),
    Text(String),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

/// A key of a table, with its value.
#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub key_span: Span,
    pub node: Node,
}

impl Entry {
    /// The key, which must be one character.
    pub fn glyph(&self) -> Result<char> {
        self.key.parse().map_err(|_| self.key_span.error(format!("`{}` is not a single character", self.key)))
    }
}

/// Whole numbers are written without a fraction.
pub fn json_number(number: f64) -> serde_json::Value {
    if number == f64::from(number as i32) { (number as i32).into() } else { number.into() }
}

/// `None` if it has a fraction, or is so large that a float may have rounded it.
pub fn exact_integer(number: f64) -> Option<i64> {
    const MAX_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    (number.fract() == 0.0 && number.abs() <= MAX_EXACT).then_some(number as i64)
}

impl Node {
    /// A table as the text of a file, without the comments that it had.
    pub fn to_toml(&self) -> String {
        toml::to_string(&self.to_json()).unwrap_or_default()
    }

    pub fn to_json(&self) -> serde_json::Value {
        match &self.value {
            Value::Null => serde_json::Value::Null,
            Value::Unsigned(integer) => (*integer).into(),
            Value::Bool(flag) => (*flag).into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Float(number) => (*number).into(),
            Value::Text(text) => text.as_str().into(),
            Value::List(items) => items.iter().map(Self::to_json).collect(),
            Value::Table(entries) => {
                entries.iter().map(|entry| (entry.key.as_str(), entry.node.to_json())).collect()
            }
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    /// Removes every key whose value is null, for a file that has no custom fields to keep.
    pub fn drop_nulls(&mut self) {
        match &mut self.value {
            Value::List(items) => {
                for item in items {
                    item.drop_nulls();
                }
            }
            Value::Table(entries) => {
                entries.retain(|entry| !entry.node.is_null());
                for entry in entries {
                    entry.node.drop_nulls();
                }
            }
            _ => {}
        }
    }

    /// The value of a whole number, which some programs can only write as `3.0`.
    pub fn whole(&self) -> Option<i64> {
        match self.value {
            Value::Integer(integer) => Some(integer),
            Value::Float(number) => exact_integer(number),
            _ => None,
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.span.error(message)
    }

    /// The place of a byte range of this node's text.
    pub fn span_of(&self, part: Range<usize>) -> Span {
        self.span.narrow(self.text().unwrap_or_default(), part)
    }

    /// An error that says what should have stood here, and what does.
    pub fn expected(&self, wanted: &str) -> Error {
        let found = match &self.value {
            Value::List(_) => "a list".to_owned(),
            Value::Table(_) => "a table".to_owned(),
            _ => self.to_json().to_string().chars().take(QUOTED_CHARS).collect(),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub fn boolean(&self) -> Result<bool> {
        match self.value {
            Value::Bool(flag) => Ok(flag),
            _ => Err(self.expected("true or false")),
        }
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    /// A number, or a formula in quotes that works out to one.
    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let number = self.formula(&[])?.eval(&[]);
        if range.contains(&number) {
            return Ok(number);
        }
        Err(self.expected(&format!("a number from {} to {}", range.start(), range.end())))
    }

    /// A whole number, or a formula in quotes, which is rounded.
    pub fn integer(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let (least, most) = range.into_inner();
        let wrong = || self.expected(&format!("a whole number from {least} to {most}"));
        let number = match &self.value {
            Value::Integer(_) | Value::Text(_) => libm::round(self.formula(&[])?.eval(&[])),
            _ => self.whole().ok_or_else(wrong)? as f64,
        };
        if (least as f64..=most as f64).contains(&number) { Ok(number as usize) } else { Err(wrong()) }
    }

    /// A whole number, or a span such as `"2..5"`.
    pub fn range(&self, most: usize) -> Result<RangeInclusive<usize>> {
        let range = match self.value {
            Value::Text(_) => self.scanner()?.parse_all(Scanner::range)?,
            _ => self.integer(0..=most).map(|count| count..=count)?,
        };
        if *range.end() > most { Err(self.expected(&format!("at most {most}"))) } else { Ok(range) }
    }

    /// A number, or a formula over the named variables.
    pub fn formula(&self, variables: &[&str]) -> Result<Formula> {
        match self.value {
            Value::Integer(integer) => Ok(Formula::Number(integer as f64)),
            Value::Unsigned(integer) => Ok(Formula::Number(integer as f64)),
            Value::Float(number) => Ok(Formula::Number(number)),
            Value::Text(_) => self.scanner()?.parse_all(|scanner| Formula::parse(scanner, variables)),
            _ => Err(self.expected("a number")),
        }
    }

    /// The value that goes with this text in `choices`. `what` names them in an error.
    pub fn choice<T: Copy>(&self, what: &str, choices: &[(&str, T)]) -> Result<T> {
        let name = self.text()?;
        let found = choices.iter().find(|(known, _)| *known == name).map(|(_, value)| *value);
        found.ok_or_else(|| Error::unknown(what, name, choices.iter().map(|choice| choice.0)).at(&self.span))
    }

    /// The items of a list. A lone value stands for a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            Value::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The lines of a picture, given as a list of rows or as one multi-line string.
    pub fn rows(&self) -> Result<Vec<&str>> {
        let too_many = limits::GRID_SIDE.max + 1;
        let rows: Vec<&str> = match &self.value {
            Value::Text(text) => text
                .trim_end()
                .lines()
                .map(str::trim_end)
                .skip_while(|row| row.is_empty())
                .take(too_many)
                .collect(),
            _ => self.items().iter().take(too_many).map(Self::text).collect::<Result<_>>()?,
        };
        let side = rows.iter().map(|row| row.chars().count()).fold(rows.len(), usize::max);
        limits::GRID_SIDE.check(side).map_err(|error| error.at(&self.span))?;
        Ok(rows)
    }

    /// Rows of the same length, at least one glyph in all.
    pub fn grid(&self) -> Result<Grid<char>> {
        let rows: Vec<Vec<char>> = self.rows()?.iter().map(|row| row.chars().collect()).collect();
        let width = rows
            .first()
            .map(Vec::len)
            .filter(|&width| width > 0)
            .ok_or_else(|| self.error("the map is empty"))?;

        match rows.iter().position(|row| row.len() != width) {
            Some(odd) => Err(self.items().get(odd).unwrap_or(self).error(format!(
                "row {} has {} glyphs, and the first has {width}",
                odd + 1,
                rows[odd].len()
            ))),
            None => Ok(Grid::from_rows(&rows, ' ')),
        }
    }

    pub fn glyph(&self) -> Result<char> {
        self.text()?.parse().map_err(|_| self.expected("a single character"))
    }

    /// `[x, y]`.
    pub fn pos(&self) -> Result<Pos> {
        let [x, y] = self.items() else { return Err(self.expected("`[x, y]`")) };
        let most = limits::GRID_SIDE.max;
        Ok(Pos::new(x.integer(0..=most)? as i32, y.integer(0..=most)? as i32))
    }

    pub fn entries(&self) -> Result<&[Entry]> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.expected("a table")),
        }
    }

    /// Checks that this is a table with none but the `known` keys.
    pub fn allow_keys(&self, known: &[&str]) -> Result<&Self> {
        match self
            .entries()?
            .iter()
            .find(|entry| !known.contains(&entry.key.as_str()) && !entry.node.is_null())
        {
            Some(stray) => Err(Error::unknown("key", &stray.key, known.iter().copied()).at(&stray.key_span)),
            None => Ok(self),
        }
    }

    /// The entries other than the `known` ones, to be kept as they are. One that looks like a misspelling
    /// of an absent `optional` key is refused, since ignoring it would change the meaning.
    pub fn custom_fields(&self, known: &[&str], optional: &[&str]) -> Result<Fields> {
        let absent = || optional.iter().copied().filter(|key| self.get(key).is_none());
        let mut fields = Fields::new();
        for entry in self.entries()?.iter().filter(|entry| !known.contains(&entry.key.as_str())) {
            if !entry.node.is_null() && nearest(&entry.key, absent()).is_some() {
                return Err(Error::unknown("key", &entry.key, absent()).at(&entry.key_span));
            }
            fields.insert(entry.key.clone(), entry.node.to_json());
        }
        Ok(fields)
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|entry| entry.key == key).map(|entry| &entry.node).filter(|node| !node.is_null())
    }

    /// The value under `key`, which must be there.
    pub fn require(&self, key: &str) -> Result<&Node> {
        self.entries()?;
        self.get(key).ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    /// Reads `key` if it is there.
    pub fn optional<'a, T>(
        &'a self,
        key: &str,
        read: impl FnOnce(&'a Node) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Reads each item of the list under `key`; an absent list is empty.
    pub fn list_of<'a, T>(&'a self, key: &str, read: impl FnMut(&'a Node) -> Result<T>) -> Result<Vec<T>> {
        self.get(key).map_or(&[][..], Self::items).iter().map(read).collect()
    }

    /// The entries of the table under `key`; an absent table is empty.
    pub fn table(&self, key: &str) -> Result<&[Entry]> {
        self.get(key).map_or(Ok(&[]), Self::entries)
    }

    pub fn scanner(&self) -> Result<Scanner<'_>> {
        Ok(Scanner::new(self.text()?, &self.span))
    }

    /// Checks the `format` key, first of all, since a newer file may hold anything.
    pub fn check_format(&self) -> Result<()> {
        self.read_format(FORMAT).map(drop)
    }

    /// The same, for a kind of file that has formats up to `newest`.
    pub fn read_format(&self, newest: i64) -> Result<i64> {
        let format =
            self.require("format").map_err(|error| error.hint("start the file with `format = 1`"))?;
        match format.whole() {
            Some(newer) if newer > newest => Err(format
                .error(format!("this file is in format {newer}, newer than this mossgate reads ({newest})"))
                .hint("upgrade mossgate to open it")),
            Some(known @ 1..) => Ok(known),
            _ => Err(format.expected("`format = 1`")),
        }
    }
}

#[cfg(test)]
pub fn toml(text: &str) -> Node {
    Node::from_toml(&super::error::Source::new("test.toml", text)).unwrap()
}
